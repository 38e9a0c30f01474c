"""The interval's ends by bisection. The mean difference's p-value is monotone in θ.

A rank test with too many steps to list is nearly so, and its interval is called approximate.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from statistics import NormalDist

import numpy as np

from moodviz.basics.stopping import checkpoint
from moodviz.engines import quantiles
from moodviz.engines.choice import with_tails
from moodviz.engines.counting import lattice
from moodviz.engines.null import NullDistribution
from moodviz.engines.problems.subsets import log_binomial
from moodviz.estimation.steps import Found
from moodviz.estimation.supposing import Supposing
from moodviz.estimation.verdicts import Verdicts

_DIGITS = 1e-5  # of the standard error
_MOST_TESTED, _MOST_WITH_A_LAW = 1000, 50_000  # values
_COUNTING_SECONDS, _COUNTING_BYTES = 2.0, 250 * 2**20
_FURTHEST = 1e18  # standard errors


def boundary(
    holds: Callable[[float], bool], guess: float, stride: float, least: float
) -> tuple[float, float]:
    """Two close values, between which `holds` stops being true. Infinite if it never does."""
    low = high = guess
    first = stride
    while not holds(low):
        low, high, stride = low - stride, low, 4 * stride
        if stride > _FURTHEST * first:
            return -math.inf, -math.inf
    while holds(high):
        low, high, stride = high, high + stride, 4 * stride
        if stride > _FURTHEST * first:
            return math.inf, math.inf
    while high - low > least and low < (middle := low / 2 + high / 2) < high:
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low, high


class Search:
    """It moves along t, which is the shift, or the logarithm of the ratio."""

    def __init__(self, supposing: Supposing) -> None:
        self.supposing, self.z = supposing, cache(self._z)
        x, y = (side.floats[np.isfinite(side.floats)] for side in (supposing.x, supposing.y))
        # Within the samples: a large shift between them says nothing of how well it is known.
        x_middle, y_middle = (float(np.median(each)) if len(each) else 0.0 for each in (x, y))
        both = np.concatenate([x - x_middle, y - y_middle])
        spread = float(np.ptp(np.quantile(both, [0.25, 0.75])) or np.ptp(both) or 1.0)
        self.guess = 0.0 if supposing.is_ratio else x_middle - y_middle
        smaller = min(supposing.m, supposing.total - supposing.m)
        self.error = (1.0 if supposing.is_ratio else spread) / math.sqrt(smaller)

    def theta(self, t: float) -> float:
        return (
            math.exp(min(max(t, -700), 700))
            if self.supposing.is_ratio and math.isfinite(t)
            else max(t, self.supposing.least)
        )

    def _z(self, t: float) -> float:
        checkpoint()
        supposing = self.supposing
        with np.errstate(over="ignore"):
            values = supposing.moved(self.theta(t)), supposing.y.floats
        if supposing.statistic.on_ranks:
            scores = []
            for own, other, mine, theirs in (
                (supposing.x, supposing.y, *values),
                (supposing.y, supposing.x, *values[::-1]),
            ):
                running, place = np.append(0, other.counts.cumsum()), theirs.searchsorted(mine)
                nearest = np.minimum(place, len(theirs) - 1)
                tied = own.counts + other.counts[nearest] * (theirs[nearest] == mine)
                scores.append(
                    supposing.scores(own.counts.cumsum() - own.counts + running[place], tied)
                )
            values = scores[0], scores[1]
        excess, deviation = supposing.standardised(*values)
        return float(excess / deviation) if deviation else 0.0

    def _step_from(self, theta: float) -> float:
        """The least difference or ratio that is at least θ."""
        supposing = self.supposing
        x, y, found = supposing.x.floats, supposing.y.floats, [math.inf]
        x, y = x[np.isfinite(x)], y[np.isfinite(y)]
        pairs = (
            [(x[x > 0], y[y > 0]), (-x[x < 0][::-1], -y[y < 0][::-1])]
            if supposing.is_ratio
            else [(x, y)]
        )
        for a, b in pairs:
            place = b.searchsorted(a / theta if supposing.is_ratio else a - theta, "right") - 1
            a, b = a[place >= 0], b[place[place >= 0]]
            found.append(float((a / b if supposing.is_ratio else a - b).min(initial=math.inf)))
        return min(found)

    def crossing(
        self, holds: Callable[[float], bool], guess: float, digits: float, stride: float = 0.1
    ) -> float:
        """The t at which it stops holding: for a rank test, at the step that lies there."""
        low, high = boundary(holds, guess, stride * self.error, digits * self.error)
        if not (self.supposing.statistic.on_ranks and math.isfinite(low)):
            return self.theta(low / 2 + high / 2)
        return self._step_from(self.theta(low))


def _critical_z(supposing: Supposing, theta: float, level: Fraction) -> list[float]:
    """How far out x is too large, and too small, under the null law at θ."""
    problem = supposing.scored(supposing.moved(theta), supposing.y.floats).problem

    def work(tails: NullDistribution) -> list[float]:
        keys = (
            quantiles.Tail(tails, upper).reaching(level, strictly=True) for upper in (True, False)
        )
        return [abs(problem.z(key)) + 1e-9 for key in keys]

    found = (
        with_tails(problem, quantiles.queries(problem, 2), "quick", work)
        if problem.deviation
        else [0.0, 0.0]
    )
    return found if supposing.statistic.rises_with_x else found[::-1]


def _mean_rejects(search: Search, verdicts: Verdicts, too_small: bool) -> Callable[[float], bool]:
    """Whether the mean difference rejects a θ as too small, or as too large."""
    supposing, sign = search.supposing, 1 if too_small else -1
    sides = supposing.x, supposing.y
    if not supposing.tolerance and max(abs(side.floats).max() for side in sides) < 2**50:
        x, y = (np.sort(sign * s.numbers.astype(np.int64).repeat(s.counts)) for s in sides)
        # Short decimals lie on a lattice, on which one count serves every θ.
        unit = int(np.gcd.reduce(np.r_[x, y] - x[0])) or 1
        plan = lattice.plan_exchanges((x - x[0]) // unit, (y - x[0]) // unit)
        if plan and plan.cost(25) <= _COUNTING_SECONDS and plan.memory <= _COUNTING_BYTES:
            tail = plan.build()
            return lambda t: tail(sign * t / unit) <= verdicts.bar
    grain = 2.0 ** math.floor(math.log2(search.error * _DIGITS / 100))

    def rejects(t: float) -> bool:
        moved, y = np.rint(supposing.moved(t) / grain), np.rint(supposing.y.floats / grain)
        scored = supposing.scored(moved, y)  # on a grid, so that sums are whole and small
        return verdicts.rejects(scored.problem, scored.observed, too_small)

    return rejects


def _mean_by_testing(search: Search, verdicts: Verdicts, value: float) -> list[float]:
    supposing, low, high = search.supposing, -math.inf, math.inf
    if log_binomial(supposing.total, supposing.m) < -math.log(verdicts.level) - 1e-9:
        return [low, high]  # even the observed arrangement alone is too likely
    if verdicts.rejects_too_small:
        rejects = _mean_rejects(search, verdicts, too_small=True)
        low = search.crossing(rejects, value - 2 * search.error, _DIGITS, stride=1)
    if verdicts.rejects_too_large:
        rejects = _mean_rejects(search, verdicts, too_small=False)
        high = search.crossing(
            lambda t: not rejects(t), value + 2 * search.error, _DIGITS, stride=1
        )
    return [low, high]


def invert(supposing: Supposing, verdicts: Verdicts) -> Found:
    search, x, y = Search(supposing), supposing.x, supposing.y
    if supposing.statistic.on_ranks:
        first = search.crossing(lambda t: search.z(t) > 1e-12, search.guess, 1e-6, stride=4)
        near = (
            (math.log(first) if supposing.is_ratio else first)
            if supposing.least < first < math.inf
            else 0.0
        )
        last = search.crossing(lambda t: search.z(t) > -1e-12, near, 1e-6, stride=1e-6)
        value = first / 2 + last / 2
    else:
        means = (
            Fraction(int(s.numbers.astype(object) @ s.counts), int(s.counts.sum())) for s in (x, y)
        )
        value = near = float(next(means) - next(means))
    if not supposing.statistic.on_ranks and supposing.total <= _MOST_TESTED:
        ends = _mean_by_testing(search, verdicts, value)
        method, rejects_null = verdicts.method, False
    else:
        limits, method = [-NormalDist().inv_cdf(float(verdicts.level))] * 2, "normal"
        if supposing.total <= _MOST_WITH_A_LAW:
            theta = search.theta(
                near + search.error * 1e-7
            )  # beside the step, whose ties are not typical
            limits, method = _critical_z(supposing, theta, verdicts.level), "approximate"
        ends = [
            search.crossing(lambda t, z=z: search.z(t) > z, near, 1e-4, stride=2)  # type: ignore[misc]
            for z in (limits[0], -limits[1])
        ]
        null = search.theta(0.0)
        rejects_null = (
            verdicts.rejects_too_small and ends[0] == null and search.z(0.0) > limits[0]
        ) or (verdicts.rejects_too_large and ends[1] == null and search.z(0.0) < -limits[1])
    low, high = map(supposing.reported, ends)
    if not supposing.statistic.on_ranks:
        places = 4 - math.floor(math.log10(supposing.reported(search.error)))
        low, high = (round(end, places) + 0.0 if math.isfinite(end) else end for end in (low, high))
    return Found(supposing.reported(value), low, high, method, rejects_null_end=rejects_null)
