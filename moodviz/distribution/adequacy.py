"""How good the approximating curve is: the true size of the test that relies on it."""

from __future__ import annotations  # so that help() shows the types by their names

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress
from statistics import NormalDist

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.cache import cached
from moodviz.basics.formatting import Interval, percent, probability
from moodviz.basics.options import (
    EXACT_METHODS,
    LOOKUP_METHODS,
    Alternative,
    LookupMethod,
    Method,
    check_choice,
    check_switch,
    significance_level,
)
from moodviz.distribution.approximations import Approximation, in_a_sentence
from moodviz.distribution.null import Null
from moodviz.engines.choice import interval_around, with_tails
from moodviz.engines.curves import Normal
from moodviz.engines.null import NullDistribution
from moodviz.engines.problems.base import Problem
from moodviz.engines.table import Table
from moodviz.statistics import TWO_SAMPLES, Statistic

BRADLEY = 0.1  # adequate: the true size is within this share of alpha


def found_by(method: Method) -> str:
    """For one that is not exact."""
    named = {"smoothed": "smoothing", "monte-carlo": "Monte Carlo"}
    return named.get(method, f"the {in_a_sentence(method)} curve")


def sides(statistic: Statistic, alternative: Alternative) -> tuple[bool, bool]:
    """Whether small and whether large values of the statistic speak for the alternative."""
    if statistic.one_tailed:
        return False, True
    if alternative == "two-sided":
        return True, True
    large = statistic.is_upper_tail(alternative)
    return not large, large


def per_tail(alpha: float, alternative: Alternative, one_tailed: bool = False) -> float:
    return alpha / 2 if alternative == "two-sided" and not one_tailed else alpha


def normal_limits(
    problem: Problem, tail: float, continuity: bool = False
) -> tuple[Fraction, Fraction]:
    """The keys at and beyond which the approximating curve puts `tail` on either side.

    A statistic that cannot vary has no z, and is never rejected. The continuity correction is
    half a step of the lattice, which is half a key.
    """
    if not isinstance(curve := problem.curve, Normal):
        low, high = (Fraction(float(curve.value_above(share))) for share in (1 - tail, tail))
        return (low - problem.offset) / problem.step, (high - problem.offset) / problem.step
    reach = Fraction(-NormalDist().inv_cdf(tail)) * problem.deviation if problem.deviation else 1
    if continuity:
        reach += Fraction(1, 2)
    return problem.moments[0] - reach, problem.moments[0] + reach


@dataclass(frozen=True)
class TrueSize:
    """How often the test that relies on the curve rejects a true null hypothesis."""

    size: float
    tails: tuple[float, float]  # beyond the curve's lower and upper limit, whether used or not
    method: Method
    draws: int | None = None

    @classmethod
    def from_tails(
        cls,
        tails: tuple[float, float],
        used: tuple[bool, bool],
        method: Method,
        draws: int | None = None,
    ) -> TrueSize:
        return cls(math.fsum(compress(tails, used)), tails, method, draws)

    @property
    def interval(self) -> Interval | None:
        return interval_around(self.size, self.method, self.draws)

    def is_adequate(self, alpha: float, tolerance: float = BRADLEY) -> bool | None:
        """Whether it is within the band; None if its Monte Carlo interval is on both sides."""
        low, high = (self.draws and self.interval) or (self.size, self.size)
        if within_band(low, alpha, tolerance) and within_band(high, alpha, tolerance):
            return True
        return None if within_band(min(max(alpha, low), high), alpha, tolerance) else False

    @property
    def as_percent(self) -> str:
        exact = self.method in EXACT_METHODS
        return percent(self.size) if exact else f"about {self.size * 100:.2g}%"

    def __str__(self) -> str:
        text = probability(self.size, self.interval)
        return text if self.method in EXACT_METHODS else f"{text}, by {found_by(self.method)}"


def curve_limits(null: Null, tail: float, continuity: bool = False) -> tuple[Fraction, Fraction]:
    """The same for the null's own curve. One that does not exist rejects nothing."""
    problem = null.problem
    if null.other_curve:
        below_all, above_all = problem.bounds[0] - 1, problem.bounds[1] + 1
        if not null.has_its_curve:
            return Fraction(below_all), Fraction(above_all)
        mean, found = problem.value(problem.moments[0]), null.approximation
        low, high = (found.limit(tail, mean, problem.value(end)) for end in (below_all, above_all))
        return (Fraction(low) - problem.offset) / problem.step, (
            Fraction(high) - problem.offset
        ) / problem.step
    lower, upper = normal_limits(problem, tail)
    if continuity and isinstance(problem.curve, Normal):
        half = half_a_step(null) / problem.step
        return lower - half, upper + half
    if continuity and problem.yates:
        corrected = (math.sqrt(problem.value(upper)) + problem.yates) ** 2
        return lower, (Fraction(corrected) - problem.offset) / problem.step
    return lower, upper


def half_a_step(null: Null) -> Fraction:
    """The continuity correction. As in a test of data, ties do not change it."""
    return null.with_ties(()).problem.step / 2


def size_beyond(
    problem: Problem,
    limits: tuple[Fraction, Fraction],
    used: tuple[bool, bool],
    method: LookupMethod,
) -> TrueSize:
    def work(law: NullDistribution) -> TrueSize:
        tails = law.at_most(math.floor(limits[0])), law.at_least(math.ceil(limits[1]))
        return TrueSize.from_tails(tails, used, law.method, law.draws)

    return with_tails(problem, 2, method, work)


@cached
def true_size(
    null: Null,
    alpha: float,
    alternative: Alternative,
    continuity: bool = False,
    method: LookupMethod = "quick",
) -> TrueSize:
    statistic = null.statistic
    limits = curve_limits(null, per_tail(alpha, alternative, statistic.one_tailed), continuity)
    return size_beyond(null.problem, limits, sides(statistic, alternative), method)


def normal_size(
    m: int,
    n: int,
    alpha: float = 0.05,
    test: str = "mood",
    alternative: Alternative = "two-sided",
    *,
    continuity: bool = False,
    method: LookupMethod = "exact",
    tie_sizes: Iterable[int] | None = None,
    scores: Iterable[float] | None = None,
    curve: str | None = None,
) -> float:
    """How often the normal approximation rejects a true null hypothesis: its true size.

    Parameters
    ----------
    m, n : int
        The sizes of x and y.
    alpha : float, default 0.05
        The level that the test claims. If it is two-sided, that is the total of both tails.
    test : str, default "mood"
        Any rank test of two samples, such as "wilcoxon" or "mann-whitney-u".
    alternative : {"two-sided", "less", "greater"}
    continuity : bool, default False
        Whether the test has a continuity correction.
    method : {"exact", "auto", "quick"}
        "exact" raises `TooLargeError` where it cannot be exact. There "auto" gives an approximate
        answer, and "quick" does so wherever counting would be slow.
    tie_sizes : list of int, optional
        How many share the least value, the next, and so on. They add up to all the values.
    scores : list of float, optional
        In place of a test, one for each of the m + n ranks. The statistic is their sum over x.
    curve : str, optional
        In place of the textbook's: "edgeworth" or "saddlepoint", for a sum of scores. Those have
        the continuity correction built in.

    Returns
    -------
    float
        A probability. If it is approximate, it has two digits or more.

    References
    ----------
    docs/teaching.md says when moodviz calls a true size adequate (Bradley's criterion).

    Examples
    --------
    >>> round(normal_size(5, 5), 4)
    0.0635
    """
    check_choice("method", method, LOOKUP_METHODS)
    null = Null.checked(TWO_SAMPLES, (m, n), test, tie_sizes, scores)
    null = null if curve is None else null.with_curve(curve)
    null.statistic.check_alternative(alternative)
    check_switch("continuity", continuity)
    return true_size(
        null, float(significance_level(alpha)), alternative, bool(continuity), method
    ).size


def curve_cdf(problem: Problem, keys: Ints, other: Approximation | None = None) -> Floats:
    if other:
        return np.asarray(other.cdf(problem.values(keys)))
    if not isinstance(curve := problem.curve, Normal):
        return np.asarray(curve.cdf(float(problem.offset) + float(problem.step) * keys))
    return Normal(0, 1).cdf(problem.z_scores(keys))  # the keys keep digits that the values lose


def largest_gap(table: Table, problem: Problem, other: Approximation | None = None) -> float:
    """The greatest distance between the exact cdf and the curve, on either side of each step."""
    if not problem.deviation:
        return math.nan
    # Where a tail is below 1e-9 for both, so is the gap.
    start, stop = table.below.searchsorted([1e-9, 1 - 1e-9])
    start = max(start - 1, 0)
    keys, steps = table.keys[start:stop], table.below[start : stop + 1]
    at = before = curve_cdf(problem, keys, other)
    if other and other.half_step:  # which makes the curve a staircase too
        before = curve_cdf(problem, keys - 1, other)
    return float(max(abs(steps[1:] - at).max(), abs(before - steps[:-1]).max()))


def within_band(size: float, alpha: float, tolerance: float = BRADLEY) -> bool:
    return abs(size - alpha) <= alpha * tolerance * (1 + 1e-12)


def adequate_from(sizes: dict[int, float], alpha: float, tolerance: float = BRADLEY) -> int | None:
    """The sample size from which every true size is within the band; None if the last is not.

    The true size is not monotone, so the first one inside the band is not the answer.
    """
    found = None
    for size in sorted(sizes, reverse=True):
        if not within_band(sizes[size], alpha, tolerance):
            break
        found = size
    return found
