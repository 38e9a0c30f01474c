"""How good the approximating curve is: the true size of the test that relies on it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress
from statistics import NormalDist

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.cache import cached
from moodviz.basics.formatting import Interval
from moodviz.basics.options import (
    LOOKUP_METHODS,
    Alternative,
    LookupMethod,
    Method,
    check_choice,
    check_switch,
    significance_level,
)
from moodviz.distribution.null import Null
from moodviz.engines.choice import with_tails
from moodviz.engines.curves import Normal
from moodviz.engines.null import NullDistribution
from moodviz.engines.problems.subsets import Problem
from moodviz.engines.table import Table
from moodviz.statistics import TWO_SAMPLES, Statistic

BRADLEY = 0.1  # adequate: the true size is within this share of alpha


def sides(statistic: Statistic, alternative: Alternative) -> tuple[bool, bool]:
    """Whether small and whether large values of the statistic speak for the alternative."""
    if statistic.one_tailed:
        return False, True
    if alternative == "two-sided":
        return True, True
    large = (alternative == "greater") == statistic.rises_with_x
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


def true_tails(
    law: NullDistribution | Table, problem: Problem, tail: float, continuity: bool = False
) -> tuple[float, float]:
    """The exact probabilities of those two regions."""
    lower, upper = normal_limits(problem, tail, continuity)
    return law.at_most(math.floor(lower)), law.at_least(math.ceil(upper))


def size_from(tails: tuple[float, float], statistic: Statistic, alternative: Alternative) -> float:
    return math.fsum(compress(tails, sides(statistic, alternative)))


@dataclass(frozen=True)
class TrueTails:
    tails: tuple[float, float]
    method: Method
    draws: int | None


@cached
def true_tails_at(null: Null, tail: float, continuity: bool, method: LookupMethod) -> TrueTails:
    problem = null.problem

    def work(law: NullDistribution) -> TrueTails:
        return TrueTails(true_tails(law, problem, tail, continuity), law.method, law.draws)

    return with_tails(problem, 2, method, work)


def normal_size(
    m: int,
    n: int,
    alpha: float = 0.05,
    test: str = "mood",
    alternative: Alternative = "two-sided",
    *,
    continuity: bool = False,
    method: LookupMethod = "exact",
) -> float:
    """How often the normal approximation rejects a true null hypothesis at level `alpha`.

    A two-sided `alpha` is the total of both tails. `continuity` is as in `two_sample_test`.
    With `method` "auto" or "quick", as in `critical_values`, the size may have only two digits.
    """
    check_choice("method", method, LOOKUP_METHODS)
    null = Null.checked(TWO_SAMPLES, (m, n), test)
    statistic = null.statistic
    statistic.check_alternative(alternative)
    check_switch("continuity", continuity)
    tail = per_tail(float(significance_level(alpha)), alternative, statistic.one_tailed)
    found = true_tails_at(null, tail, bool(continuity), method)
    return size_from(found.tails, statistic, alternative)


def normal_cdf(z: Floats) -> Floats:
    from scipy.special import ndtr  # slow to import, and most requests do without

    return np.asarray(ndtr(z))


def curve_cdf(problem: Problem, keys: Ints) -> Floats:
    if not isinstance(curve := problem.curve, Normal):
        return np.asarray(curve.cdf(float(problem.offset) + float(problem.step) * keys))
    return normal_cdf(problem.z_scores(keys))  # from the keys, which keep digits that values lose


def largest_gap(table: Table, problem: Problem) -> float:
    """The greatest distance between the exact cdf and the curve, on either side of each step."""
    if not problem.deviation:
        return math.nan
    # Where a tail is below 1e-9 for both, so is the gap.
    start, stop = table.below.searchsorted([1e-9, 1 - 1e-9])
    start = max(start - 1, 0)
    normal = curve_cdf(problem, table.keys[start:stop])
    steps = table.below[start : stop + 1]
    return float(max((steps[1:] - normal).max(), (normal - steps[:-1]).max()))


def within_band(size: float, alpha: float, tolerance: float = BRADLEY) -> bool:
    return abs(size - alpha) <= alpha * tolerance * (1 + 1e-12)


def judged(
    size: float, interval: Interval | None, alpha: float, tolerance: float = BRADLEY
) -> bool | None:
    """Whether a true size is within the band; None if its Monte Carlo interval is on both sides."""
    low, high = interval or (size, size)
    if within_band(low, alpha, tolerance) and within_band(high, alpha, tolerance):
        return True
    return None if within_band(min(max(alpha, low), high), alpha, tolerance) else False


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
