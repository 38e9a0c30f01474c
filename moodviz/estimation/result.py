"""An estimate with its interval, and the sentence that reports it."""

from __future__ import annotations  # so that help() shows the types by their names

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from moodviz.basics.frames import Tabulated
from moodviz.basics.notes import note_of_kind
from moodviz.basics.options import Alternative
from moodviz.estimation.paired import Differences
from moodviz.estimation.slopes import Slopes
from moodviz.estimation.supposing import Supposing
from moodviz.statistics.designs import SIGNED_RANK


@dataclass(frozen=True)
class Estimate(Tabulated):
    """An end that the data do not bound is 0, -inf or inf. What they do not define is NaN."""

    test: str
    parameter: Literal["shift", "scale ratio", "slope"]
    value: float
    low: float
    high: float
    confidence_level: float
    alternative: Alternative
    center: str | float | None
    method: str  # "exact", or else "smoothed", "monte-carlo", "normal" or "approximate"
    notes: tuple[str, ...]
    supposing: Supposing | Differences | Slopes = field(repr=False, compare=False)
    # The interval is closed, so under ties it can end at "no difference" though that is rejected.
    rejects_null_end: bool = field(default=False, repr=False)
    # Of a slope: the height of its line where x is 0 or the first date; and "year" or "day".
    intercept: float | None = field(default=None, repr=False, kw_only=True)
    per: str | None = field(default=None, repr=False, kw_only=True)

    @property
    def null_value(self) -> float:
        return 1.0 if self.parameter == "scale ratio" else 0.0

    @property
    def is_exact(self) -> bool:
        return self.method == "exact" and (
            self.parameter != "scale ratio" or isinstance(self.center, float)
        )

    @property
    def is_open(self) -> bool:
        """Whether the data bound the interval on neither side."""
        return (self.low, self.high) == (self.supposing.least, math.inf)

    def _text(self, value: float) -> str:
        """To a few digits of the interval's width, and never rounded to no difference."""
        width = self.high - self.low
        size = min(abs(value), width) if 0 < width < math.inf else abs(value) / 10
        if not 0 < size < math.inf:
            return f"{value + 0.0:g}"
        places = (1 if self.null_value else 2) - math.floor(math.log10(size))
        while round(value, places) == self.null_value != value:
            places += 1
        return f"{round(value, places):,.15g}".replace("-", "−", value < 0)

    @property
    def is_one_sample(self) -> bool:
        return isinstance(self.supposing, Differences) and self.supposing.is_one_sample

    @property
    def _rests_on_pratt(self) -> bool:
        """The usual signed-rank test drops zeros, and need not reject what the interval does."""
        return self.test == SIGNED_RANK.name and note_of_kind("zeros", self.notes) is not None

    def _claim(self) -> str:
        if self.is_one_sample:
            if self.value == 0 and self.rejects_null_end and not self._rests_on_pratt:
                return "x tends to one side of 0, but ties make the estimate of its centre coarse"
            return f"The centre of x is about {self._text(self.value)}"
        if self.parameter == "slope":
            if note_of_kind("flat-median", self.notes):
                return "A median slope tells nothing here, since so many values of y are equal"
            per = f" a {self.per}" if self.per else ""
            return f"Theil and Sen's slope is {self._text(self.value)}{per}"
        if math.isnan(self.value):
            return f"These data give no estimate of the {self.parameter}"
        if math.isnan(self.low):
            return f"No single {self.parameter} fits these data, as often happens with many ties"
        if self.value == self.null_value and self.rejects_null_end and not self._rests_on_pratt:
            return f"x and y differ, but ties make the estimate of the {self.parameter} coarse"
        if self.is_open:
            return f"The {self.parameter} remains open"
        if self.parameter == "scale ratio":
            if self.value in (0, math.inf):
                return (
                    f"x is {'more' if self.value else 'less'} spread out than y, by a factor that "
                    "the data do not bound"
                )
            if self.value == 1:
                return "x is about as spread out as y"
            return f"x is about {self._text(self.value)} times as spread out as y"
        if math.isinf(self.value):
            side = "higher" if self.value > 0 else "lower"
            return f"x is {side} than y, by an amount that the data do not bound"
        if self.value == 0:
            return "x is about level with y"
        return (
            f"x is about {self._text(abs(self.value))} {'higher' if self.value > 0 else 'lower'} "
            "than y"
        )

    def _interval(self) -> str:
        name = (
            f"{'' if self.is_exact else 'approximate '}{100 * self.confidence_level:.10g}% interval"
        )
        if self.parameter == "shift" and not self.is_one_sample:
            name += " for x − y:"
        if math.isnan(self.low):
            return f"the {name.rstrip(':')} is empty"
        no_low, no_high = self.low == self.supposing.least, self.high == math.inf
        if no_low and no_high:
            return f"{name.rstrip(':')}: the data bound it on neither side"
        if no_low or no_high:
            end = f"up to {self._text(self.high)}" if no_low else f"from {self._text(self.low)} up"
            unbounded = f"the data set no {'lower' if no_low else 'upper'} end"
            return f"{name} {end}; {unbounded if self.alternative == 'two-sided' else 'one-sided'}"
        return f"{name} {self._text(self.low)} to {self._text(self.high)}"

    def in_words(self) -> tuple[str, str]:
        """The estimate, and its interval."""
        if note_of_kind("flat-median", self.notes):
            return self._claim(), "it is 0, whatever the trend"
        end = f", with {self.null_value:g} itself rejected" if self.rejects_null_end else ""
        if end and self._rests_on_pratt:
            end += " if zeros are ranked, as Pratt does"
        return self._claim(), self._interval() + end

    def __str__(self) -> str:
        claim, interval = self.in_words()
        return f"{claim} ({interval})."

    def _columns(self) -> dict[str, Any]:
        names = (
            "test",
            "parameter",
            "value",
            "low",
            "high",
            "confidence_level",
            "alternative",
            "center",
            "method",
            "is_exact",
        )
        of_a_slope = ("intercept", "per") if self.parameter == "slope" else ()
        return {name: [getattr(self, name)] for name in (*names, *of_a_slope)}


_Estimator = TypeVar("_Estimator", bound=Callable[..., Estimate])
ESTIMATORS: dict[str, Callable[..., Estimate]] = {}  # by design


def estimator_of(design: str) -> Callable[[_Estimator], _Estimator]:
    """Registers the function whose estimate is shown beside that design's tests."""

    def register(function: _Estimator) -> _Estimator:
        ESTIMATORS[design] = function
        return function

    return register
