"""One value for each subject, from its replicates."""

from decimal import Decimal, InvalidOperation, localcontext

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.errors import InputError
from moodviz.reading.grid import Picked

_DIGITS = 60


def _mean(values: list[float]) -> float:
    """In decimals, so that equal means tie, whatever the order of their values."""
    with localcontext(prec=_DIGITS):
        return float(sum(Decimal(repr(value)) for value in values) / len(values))


def _median(values: list[float]) -> float:
    ascending = sorted(values)
    return _mean([ascending[(len(values) - 1) // 2], ascending[len(values) // 2]])


def _lower_median(values: list[float]) -> float:
    """Nothing lies between two ratings."""
    return sorted(values)[(len(values) - 1) // 2]


def one_for_each_subject(sample: Picked, cells: Floats, how: str) -> Floats:
    """The "mean" or "median" stands in a subject's first cell, and NaN in its others."""
    assert sample.keys is not None
    places: dict[object, list[int]] = {}
    for place in np.flatnonzero(~np.isnan(cells)).tolist():
        places.setdefault(sample.keys[place], []).append(place)
    average = _lower_median if sample.meaning else _mean if how == "mean" else _median
    found = np.full(len(cells), np.nan)
    for own in places.values():
        try:
            found[own[0]] = average(cells[own].tolist())
        except InvalidOperation:
            where = sample.place(own[0])
            raise InputError(f"The subject in {where} has both infinities, so no {how}.") from None
    return found
