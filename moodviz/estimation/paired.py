"""Inverting a test for pairs: the θ about which the differences may lie symmetrically.

The sign test's interval runs between two order statistics. For the other tests, with zeros ranked
as Pratt (1959, JASA 54, 655-667) does, each tail of the test on d - θ is monotone in θ, so
bisection finds the ends. The signed-rank test changes only at a step, which is a Walsh average
(d_i + d_j) / 2, i ≤ j. The steps' median is the estimate.

Every interval is closed. Under ties an end can be a value that the test itself rejects; leaving it
out would lose the coverage, because on a rating scale the true centre is often that very value.

The differences are held as whole `numbers`, so twice a step is a whole `s`. The gap after it is
tested at s + 1/2.
"""

import math
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from statistics import NormalDist
from typing import ClassVar

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.basics.stopping import checkpoint
from moodviz.errors import InputError
from moodviz.estimation.search import boundary
from moodviz.estimation.steps import Found
from moodviz.estimation.verdicts import Verdicts
from moodviz.samples.decimals import as_whole_numbers
from moodviz.statistics import PAIRS, Statistic
from moodviz.statistics.designs import SIGN
from moodviz.statistics.scoring import Scored

MOST_TESTED = 2000  # pairs; beyond, the normal curve decides
_DIGITS = 1e-5  # of the standard error


@dataclass(frozen=True, eq=False)
class Differences:
    test: str
    numbers: Ints  # ascending, in whole units
    unit: Fraction
    is_one_sample: bool
    is_ratio: ClassVar[bool] = False
    least: ClassVar[float] = -math.inf

    @classmethod
    def of(cls, statistic: Statistic, d: Floats, is_one_sample: bool) -> "Differences":
        values = np.union1d(d, [0.0])
        whole = as_whole_numbers(values, terms=8)
        numbers = (
            whole.numbers[values.searchsorted(np.sort(d))] - whole.numbers[values.searchsorted(0)]
        )
        largest = max(abs(int(numbers[0])), abs(int(numbers[-1])))
        if largest > 1e140:
            raise InputError("The values span too many orders of magnitude for an estimate.")
        numbers = numbers.astype(np.int64 if largest < 2**59 else object)
        return cls(statistic.name, numbers, whole.unit, is_one_sample)

    @property
    def statistic(self) -> Statistic:
        return PAIRS.tests[self.test]

    @property
    def total(self) -> int:
        return len(self.numbers)

    @lazy
    def floats(self) -> Floats:
        return self.numbers.astype(float)

    @lazy
    def error(self) -> float:
        """About the standard error, in whole units."""
        spread = np.ptp(np.quantile(self.floats, [0.25, 0.75])) or np.ptp(self.floats)
        return float(spread or abs(self.floats[0]) or 1) / math.sqrt(self.total)

    def reported(self, theta: float | Fraction) -> float:
        return float(Fraction(theta) * self.unit) if math.isfinite(theta) else float(theta)

    def scored(self, rest: Floats | Ints) -> Scored:
        """From d - θ, or from a multiple of it."""
        if self.statistic.on_ranks:  # which needs only the order of the sizes
            rank = np.unique(np.append(0, abs(rest)), return_inverse=True)[1][1:]
            rest = np.where(rest < 0, -rank, rank)
        return self.statistic.scored(PAIRS.pooled([rest.astype(float)]))

    def z(self, rest: Floats | Ints) -> float:
        """The same for the normal curve. `rest` ascends."""
        sizes, signs = abs(rest), (rest > 0).astype(float) - (rest < 0)
        if not self.statistic.on_ranks:
            signs = rest.astype(float)
        elif self.statistic is not SIGN:
            ordered = np.sort(sizes, kind="stable")  # which merges the two runs
            signs *= ordered.searchsorted(sizes) + ordered.searchsorted(sizes, "right") + 1
        return float(signs.sum() / math.sqrt(signs @ signs)) if signs.any() else 0.0

    def rejects(self, rest: Floats | Ints, verdicts: Verdicts, too_small: bool) -> bool:
        checkpoint()
        if not (verdicts.rejects_too_small if too_small else verdicts.rejects_too_large):
            return False
        z, level = self.z(rest) * (1 if too_small else -1), float(verdicts.level)
        if self.total > MOST_TESTED:
            return z >= -NormalDist().inv_cdf(level)
        # Hoeffding: no sum of random signs has more than exp(-z²/2) beyond z.
        if math.exp(-z * z / 2) < 0.99 * (level if z > 0 else 1 - level):
            return z > 0
        scored = self.scored(rest)
        return verdicts.rejects(scored.problem, scored.observed, upper=too_small)


class _Steps:
    """Twice each Walsh average, without listing them."""

    def __init__(self, data: Differences) -> None:
        self.data, self.d = data, data.numbers
        self.count = math.comb(data.total + 1, 2)

    def up_to(self, s: int) -> int:
        singles = int((2 * self.d).searchsorted(s, "right"))
        return (
            int(self.d.searchsorted(s - self.d[::-1], "right").sum(dtype=np.int64)) + singles
        ) // 2

    def around(self, s: int) -> tuple[int, int]:
        """The last step up to s, and the first after it. Both must exist."""
        other = self.d[::-1]
        place = self.d.searchsorted(s - other, "right")
        below, above = place > 0, place < len(other)
        return (
            int((other[below] + self.d[place[below] - 1]).max()),
            int((other[above] + self.d[place[above]]).min()),
        )

    def first(self, holds: Callable[[int], bool]) -> Fraction | float:
        """The θ from which on something holds, given a test of the gap after any s."""
        low, high = 2 * int(self.d[0]), 2 * int(self.d[-1])
        if holds(low - 1) or not holds(high):
            return -math.inf if holds(low - 1) else math.inf
        close = _DIGITS * self.data.error if self.data.total > MOST_TESTED else 0
        while high - low > close:
            before, after = self.around((low + high) // 2)
            low, high = (low, before) if holds(before) else (after, high)
        return Fraction(high, 2)


def _by_steps(data: Differences, verdicts: Verdicts) -> list[Fraction | float]:
    """The estimate and the ends."""
    steps = _Steps(data)
    middle = [
        steps.first(lambda s, k=k: steps.up_to(s) >= k)  # type: ignore[misc]
        for k in {(steps.count + 1) // 2, steps.count // 2 + 1}
    ]

    def rejects(twice_s: int, too_small: bool) -> bool:
        return data.rejects(4 * data.numbers - twice_s, verdicts, too_small)

    low = steps.first(lambda s: not rejects(2 * s + 1, too_small=True))
    high = steps.first(lambda s: rejects(2 * s + 1, too_small=False))
    return [sum(middle) / len(middle), low, high]


def _order_statistics(data: Differences, verdicts: Verdicts) -> list[Fraction | float]:
    """The median, and the k-th values from each end, where P(Binomial(n, 1/2) < k) ≤ the level."""
    from scipy.special import bdtr  # slow to import, and most requests do without

    d, n = data.numbers, data.total
    k = bisect_right(range(n), verdicts.bar, key=lambda count: bdtr(count, n, 0.5))
    return [
        Fraction(int(d[(n - 1) // 2]) + int(d[n // 2]), 2),
        Fraction(int(d[k - 1])) if k and verdicts.rejects_too_small else -math.inf,
        Fraction(int(d[n - k])) if k and verdicts.rejects_too_large else math.inf,
    ]


def _of_the_mean(data: Differences, verdicts: Verdicts) -> list[Fraction | float]:
    mean = Fraction(int(data.numbers.astype(object).sum()), data.total)
    origin = math.floor(mean)
    near = (data.numbers - origin).astype(float)
    grain = 2.0 ** math.floor(math.log2(data.error * _DIGITS / 100))

    def end(too_small: bool) -> Fraction | float:
        used = verdicts.rejects_too_small if too_small else verdicts.rejects_too_large
        if not used or Fraction(1, 2 ** min(data.total, 1000)) > verdicts.level:
            return -math.inf if too_small else math.inf

        def before(t: float) -> bool:  # on a grid, so that sums are whole and small
            return data.rejects(np.rint((near - t) / grain), verdicts, too_small) == too_small

        guess = float(mean - origin) + (-2 if too_small else 2) * data.error
        found = sum(boundary(before, guess, data.error, _DIGITS * data.error)) / 2
        if not math.isfinite(found):
            return found
        places = 4 - math.floor(math.log10(data.reported(data.error)))
        return round((origin + Fraction(found)) * data.unit, places) / data.unit

    return [mean, end(too_small=True), end(too_small=False)]


def invert(data: Differences, verdicts: Verdicts) -> Found:
    if not data.statistic.on_ranks:
        find = _of_the_mean
    else:
        find = _order_statistics if data.statistic is SIGN else _by_steps
    value, low, high = map(data.reported, find(data, verdicts))
    rejects_null_end = (
        data.statistic.on_ranks
        and 0 in (low, high)
        and any(data.rejects(data.numbers, verdicts, too_small) for too_small in (True, False))
    )
    by_curve = data.total > MOST_TESTED and data.statistic is not SIGN
    method = "normal" if by_curve else verdicts.method
    return Found(value, low, high, method, rejects_null_end=rejects_null_end)
