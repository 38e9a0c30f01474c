"""An estimate with its interval, and the sentence that reports it."""

from __future__ import annotations  # so that help() shows the types by their names

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from moodviz.basics.frames import Tabulated
from moodviz.basics.names import Names
from moodviz.basics.notes import note_of_kind
from moodviz.basics.options import Alternative
from moodviz.estimation.by_hand import working_of
from moodviz.estimation.paired import Differences
from moodviz.estimation.slopes import Slopes
from moodviz.estimation.supposing import Supposing
from moodviz.inference.working import Working
from moodviz.statistics import MANN_WHITNEY_U, WILCOXON
from moodviz.statistics.designs import SIGN, SIGNED_RANK


@dataclass(frozen=True)
class Estimate(Tabulated):
    """An end that the data do not bound is 0, -inf or inf. What they do not define is NaN."""

    test: str
    parameter: Literal["shift", "scale ratio", "slope", "odds ratio"]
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

    @property
    def label(self) -> str:
        """Of its test."""
        return self.supposing.statistic.label

    @property
    def how_supposed(self) -> str:
        what, variable = ("slope", "y") if self.parameter == "slope" else ("difference", "x")
        return (
            f"Suppose a {what}, take it out of {variable}, and test what is left. The interval "
            f"holds every {what} that the test then does not reject."
        )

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

    def _claim(self, names: Names) -> str:
        x, y = names.x, names.y
        if self.is_one_sample:
            if self.value == 0 and self.rejects_null_end and not self._rests_on_pratt:
                coarse = "ties make the estimate of its centre coarse"
                return f"{x} tends to one side of 0, but {coarse}"
            return f"The centre of {x} is about {self._text(self.value)}"
        if self.parameter == "slope":
            if note_of_kind("flat-median", self.notes):
                return f"A median slope tells nothing here, since so many values of {y} are equal"
            per = f" a {self.per}" if self.per else ""
            return f"Theil and Sen's slope is {self._text(self.value)}{per}"
        if math.isnan(self.value):
            return f"These data give no estimate of the {self.parameter}"
        if math.isnan(self.low):
            return f"No single {self.parameter} fits these data, as often happens with many ties"
        if self.value == self.null_value and self.rejects_null_end and not self._rests_on_pratt:
            coarse = f"ties make the estimate of the {self.parameter} coarse"
            return f"{x} and {y} differ, but {coarse}"
        if self.is_open:
            return f"The {self.parameter} remains open"
        if self.parameter == "scale ratio":
            if self.value in (0, math.inf):
                factor = "by a factor that the data do not bound"
                return f"{x} is {'more' if self.value else 'less'} spread out than {y}, {factor}"
            if self.value == 1:
                return f"{x} is about as spread out as {y}"
            return f"{x} is about {self._text(self.value)} times as spread out as {y}"
        if math.isinf(self.value):
            side = "higher" if self.value > 0 else "lower"
            return f"{x} is {side} than {y}, by an amount that the data do not bound"
        if self.value == 0:
            return f"{x} is about level with {y}"
        return (
            f"{x} is about {self._text(abs(self.value))} {'higher' if self.value > 0 else 'lower'} "
            f"than {y}"
        )

    def _interval(self, of: str = "") -> str:
        name = (
            f"{'' if self.is_exact else 'approximate '}{100 * self.confidence_level:.10g}% interval"
        )
        if of:
            name += f" for {of}:"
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

    def _rejected_end(self) -> str:
        end = f", with {self.null_value:g} itself rejected" if self.rejects_null_end else ""
        return end + (" if zeros are ranked, as Pratt does" if end and self._rests_on_pratt else "")

    def in_words(self, names: Names | None = None) -> tuple[str, str]:
        """The estimate, and its interval."""
        names = names or Names()
        if note_of_kind("flat-median", self.notes):
            return self._claim(names), "it is 0, whatever the trend"
        is_a_shift = self.parameter == "shift" and not self.is_one_sample
        of = f"{names.x} − {names.y}" if is_a_shift else ""
        return self._claim(names), self._interval(of) + self._rejected_end()

    @property
    def estimator(self) -> str:
        """Its usual name."""
        if self.parameter != "shift":
            return "Theil–Sen slope" if self.parameter == "slope" else "ratio of spreads"
        what = "" if self.is_one_sample else " difference"
        if self.test == SIGN.name:
            return f"median{what}"
        if not self.supposing.statistic.on_ranks:
            return f"mean{what}"
        if self.test not in (SIGNED_RANK.name, WILCOXON.name, MANN_WHITNEY_U.name):
            return "shift"
        return "Hodges–Lehmann centre" if self.is_one_sample else "Hodges–Lehmann shift"

    @property
    def _is_plain(self) -> bool:
        """Whether its value says all that `_claim` would."""
        is_coarse = self.value == self.null_value and self.rejects_null_end
        is_found = self.supposing.least < self.value < math.inf and not math.isnan(self.low)
        is_flat = note_of_kind("flat-median", self.notes)
        return is_found and not (self.is_open or is_coarse or is_flat)

    def _quantity(self, names: Names) -> tuple[str, str]:
        """What is estimated, and its value with any unit."""
        value = self._text(self.value)
        if self.parameter == "scale ratio":
            return f"{names.x} / {names.y}", value
        if self.parameter == "slope":
            return f"{names.y} on {names.x}", value + (f" a {self.per}" if self.per else "")
        what = names.x if self.is_one_sample else f"{names.x} − {names.y}"
        return what, f"{value} {names.unit}".strip()

    def in_short(self, names: Names) -> tuple[str, str]:
        """As a figure, and its label."""
        if not self._is_plain:
            return self._claim(names), self.in_words(names)[1]
        what, value = self._quantity(names)
        figure = f"Slope = {value}" if self.parameter == "slope" else f"{what} = {value}"
        name = self.estimator[0].upper() + self.estimator[1:]
        return figure, f"{name}; {self._interval()}{self._rejected_end()}"

    def for_a_paper(self, names: Names) -> str:
        if not self._is_plain:
            return "{} ({}).".format(*self.in_words(names))
        what, value = self._quantity(names)
        interval = self._interval().replace("% interval", "% confidence interval")
        return f"The {self.estimator} ({what}) was {value} ({interval}{self._rejected_end()})."

    def working(self) -> Working:
        """The interval by hand, as steps, with the confidence that it attains."""
        return working_of(self)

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
