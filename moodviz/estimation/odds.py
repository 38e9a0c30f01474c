"""The odds ratio ψ of a 2 × 2 table, with the interval that inverts the exact test.

Given the totals, a count K has a distribution that depends on ψ alone: P(K = k) is in proportion to
w(k) ψᵏ, where w is its distribution at ψ = 1. The estimate is the ψ at which K's mean is the
observed count, and each end of the interval leaves α/2 in a tail. See Cornfield (1956), Proceedings
of the Third Berkeley Symposium 4, 135-148.
"""

from __future__ import annotations  # so that help() shows the types by their names

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import number
from moodviz.basics.names import Names
from moodviz.basics.options import Alternative, share_left_out
from moodviz.engines.problems.tables import CornerProblem, log_factorial
from moodviz.errors import InputError
from moodviz.estimation.curve import p_curve
from moodviz.estimation.result import Estimate, estimator_of
from moodviz.inference.counts import as_counts
from moodviz.inference.ordering import as_taken_by
from moodviz.inference.pipeline import requested
from moodviz.inference.working import Step, Working
from moodviz.inference.working.steps import equation, figure
from moodviz.reading import Counts
from moodviz.statistics import COUNTS, Aspect

_FURTHEST = 100.0  # of log ψ; the counts allow no more than 40
_POINTS = 101


@dataclass(frozen=True, eq=False)
class _Count:
    """K. Its methods take log ψ."""

    values: Ints
    log_weights: Floats
    observed: int

    @classmethod
    def of(cls, table: Ints, are_paired: bool) -> _Count:
        if are_paired:
            values = np.arange(table[0, 1] + table[1, 0] + 1)
            return cls(values, -log_factorial(values) - log_factorial(values[::-1]), table[0, 1])
        problem = CornerProblem(table.sum(axis=1), table.sum(axis=0))
        return cls(*problem.log_weights(around=table[0, 0]), table[0, 0])

    def _probabilities(self, t: float) -> Floats:
        logs = self.log_weights + t * (self.values - self.observed)
        weights = np.exp(logs - logs.max())
        return np.asarray(weights / weights.sum())

    def excess_of_the_mean(self, t: float) -> float:
        return float(self._probabilities(t) @ (self.values - self.observed))

    def at_least(self, t: float) -> float:
        return float(self._probabilities(t)[self.values >= self.observed].sum())

    def at_most(self, t: float) -> float:
        return float(self._probabilities(t)[self.values <= self.observed].sum())


def _root(function: Callable[[float], float]) -> float:
    from scipy.optimize import brentq  # slow to import, and most requests do without

    return math.exp(brentq(function, -_FURTHEST, _FURTHEST, xtol=1e-13))


def _text(ratio: float) -> str:
    """Three digits, and more if it would else be shown as 1."""
    if ratio == math.inf:
        return "infinity"
    digits = next((d for d in range(3, 12) if float(f"{ratio:.{d}g}") != 1), 3)
    return number(float(f"{ratio:.{digits}g}"), 12)


@dataclass(frozen=True)
class OddsRatio(Estimate):
    """An `Estimate` of an odds ratio. It is 0 or infinite where a count is 0."""

    supposing: Any = field(repr=False, compare=False)
    counts: Counts = field(repr=False, compare=False, kw_only=True)

    @property
    def are_paired(self) -> bool:
        return COUNTS.tests[self.test].compares is Aspect.CHANGE

    @property
    def null_value(self) -> float:
        return 1.0

    @property
    def is_open(self) -> bool:
        return (self.low, self.high) == (0, math.inf)

    @property
    def estimator(self) -> str:
        return "paired odds ratio" if self.are_paired else "conditional odds ratio"

    @property
    def label(self) -> str:
        return COUNTS.tests[self.test].label

    @property
    def how_supposed(self) -> str:
        return (
            "Suppose an odds ratio, and find how far out the observed count then lies. The "
            "interval holds every ratio that is not rejected."
        )

    def _compared(self, names: Names | None) -> str:
        called = self.counts.table_names
        if names and names.are_own and not names.unit:  # the user may have renamed the rows
            called = replace(called, rows=names.samples)
        if self.are_paired:
            return f"from {called.row(0)} to {called.column(1)}, against the reverse"
        return f"{called.column(0)}, for {called.row(0)} against {called.row(1)}"

    def _interval(self, of: str = "") -> str:
        one_sided = "" if self.alternative == "two-sided" else "one-sided "
        level = f"{100 * self.confidence_level:.10g}%"
        return f"{one_sided}{level} interval {_text(self.low)} to {_text(self.high)}"

    def in_words(self, names: Names | None = None) -> tuple[str, str]:
        if math.isnan(self.value):
            return "These data give no estimate of the odds ratio", self._interval()
        claim = f"The {self.estimator} ({self._compared(names)}) is {_text(self.value)}"
        return claim, self._interval()

    def in_short(self, names: Names) -> tuple[str, str]:
        if math.isnan(self.value):
            return self.in_words(names)
        return f"Odds ratio = {_text(self.value)}", f"{self._compared(names)}; {self._interval()}"

    def for_a_paper(self, names: Names) -> str:
        claim, interval = self.in_words(names)
        interval = interval.replace("% interval", "% exact confidence interval")
        return f"{claim.replace(') is ', ') was ')} ({interval})."

    def working(self) -> Working:
        (a, b), (c, d) = self.counts.table.tolist()
        formula, top, bottom, numbers = "AD/(BC)", a * d, b * c, f"{a} × {d}/({b} × {c})"
        text = (
            "The simple ratio is that of the odds in the two rows. The conditional one is the "
            "likeliest given the totals. It lies a little nearer to 1, and takes a computer."
        )
        if self.are_paired:
            formula, top, bottom, numbers = "b/c", b, c, f"{b}/{c}"
            text = "It is the ratio of the two kinds of change."
        lines = (equation(formula, numbers, figure(top / bottom)),) if bottom else ()
        share = (1 - self.confidence_level) / (2 if self.alternative == "two-sided" else 1)
        ends = (
            f"At an end, the observed count is just in a tail of {share:.6g}. That gives the "
            f"{self._interval()}. Counts move in whole steps, so its confidence is at least that."
        )
        return Working([Step("The estimate", text, lines), Step("The interval", ends)])


@p_curve.register
def _(estimate: OddsRatio) -> tuple[Floats, Floats, bool]:
    count: _Count = estimate.supposing
    marks = np.log(
        [m for m in (1, estimate.value, estimate.low, estimate.high) if 0 < m < math.inf]
    )
    margin = 0.3 * np.ptp(marks) or 1
    logs = np.sort([*np.linspace(marks.min() - margin, marks.max() + margin, _POINTS), *marks])
    upper, lower = (np.array(list(map(tail, logs))) for tail in (count.at_least, count.at_most))
    two_sided = np.minimum(1, 2 * np.minimum(lower, upper))
    return (
        np.exp(logs),
        {"greater": upper, "less": lower}.get(estimate.alternative, two_sided),
        False,
    )


@estimator_of("paired-counts")
@estimator_of("counts")
def count_estimate(
    table: Any,
    test: str = "fisher",
    confidence_level: float = 0.95,
    alternative: Alternative = "two-sided",
) -> Estimate:
    """The conditional odds ratio of a 2 × 2 table, with its exact interval.

    Parameters
    ----------
    table : as in `count_test`
    test : {"fisher", "chi-square", "mcnemar"}
        The first two give the odds of the first column in the first row, over those in the second
        row. For McNemar's test it is the top right count over the bottom left.
    confidence_level : float, default 0.95
    alternative : {"two-sided", "less", "greater"}
        "greater" gives a lower end only, and "less" an upper.

    Returns
    -------
    Estimate
        With `value`, `low` and `high`, as R's `fisher.test` gives them.

    References
    ----------
    Cornfield (1956), Proceedings of the Third Berkeley Symposium 4, 135-148.

    Examples
    --------
    >>> found = count_estimate([[3, 1], [1, 3]])
    >>> round(found.value, 3), round(found.low, 4), round(found.high)
    (6.408, 0.2117, 626)
    """
    statistic = COUNTS.statistic(test)
    _, request = requested(COUNTS, "fisher", alternative=alternative)
    level = float(share_left_out(confidence_level)) / (2 if alternative == "two-sided" else 1)
    given, notes = as_counts(table)
    counts, moved = as_taken_by(statistic, given)
    if counts.table.shape != (2, 2):
        raise InputError("Only a 2 × 2 table has an odds ratio. A larger one has Cramér's V.")
    COUNTS.for_test(statistic).tested(counts.samples, statistic, request)  # which checks them
    count = _Count.of(counts.table, are_paired=statistic.compares is Aspect.CHANGE)
    is_least, is_greatest = (count.values[[0, -1]] == count.observed).tolist()
    if is_least or is_greatest:
        value = math.nan if is_least and is_greatest else 0.0 if is_least else math.inf
    else:
        value = _root(count.excess_of_the_mean)
    has_low, has_high = (
        alternative != "less" and not is_least,
        alternative != "greater" and not is_greatest,
    )
    return OddsRatio(
        test=statistic.name,
        parameter="odds ratio",
        value=1.0 if abs(value - 1) < 1e-11 else value,
        low=_root(lambda t: count.at_least(t) - level) if has_low else 0.0,
        high=_root(lambda t: count.at_most(t) - level) if has_high else math.inf,
        confidence_level=float(confidence_level),
        alternative=alternative,
        center=None,
        method="exact",
        notes=(*notes, *moved),
        supposing=count,
        counts=counts,
    )
