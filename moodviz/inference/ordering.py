"""Samples that were read, in the order in which a test takes them."""

from typing import TypeVar

from moodviz.reading import Data
from moodviz.statistics import Aspect, Statistic

_Data = TypeVar("_Data", bound=Data)


def as_taken_by(statistic: Statistic, data: _Data) -> tuple[_Data, list[str]]:
    """And a note on that order, if it needs one. Tests of trend and of change alone mind it."""
    if statistic.compares is Aspect.CHANGE:
        return data.with_answers_aligned()
    if not statistic.is_of_trend or data.trend_order is None:
        return data, []
    note = data.trend_order.note
    return data.along_the_trend(), [note] if note else []
