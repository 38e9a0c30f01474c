"""What an engine is asked about two cdfs: the largest gap between them.

If i of the t lowest of N pooled values belong to x, the cdf of x exceeds that of y there by

    i/m - (t - i)/n = (iN - tm) / (mn).

The cdfs can be compared only where a group of tied values ends. `counts` has those groups' sizes.
The key is the largest |iN - tm| / gcd(m, n). With a `side` of 1 or -1, only that sign counts.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

import numpy as np

from moodviz.basics.arrays import Ints, wide
from moodviz.basics.lazy import lazy
from moodviz.engines import timings
from moodviz.engines.curves import Kolmogorov
from moodviz.engines.problems.shuffled import ShuffledProblem
from moodviz.engines.problems.subsets import log_binomial


@dataclass(frozen=True, eq=False)
class GapProblem(ShuffledProblem):
    counts: Ints
    m: int
    side: int
    has_moments: ClassVar[bool] = False

    @lazy
    def total(self) -> int:
        return int(self.counts.sum())

    @property
    def size(self) -> int:
        """Of the smaller sample."""
        return min(self.m, self.total - self.m)

    @property
    def log_arrangements(self) -> float:
        return log_binomial(self.total, self.size)

    def gaps(self, in_x: Ints, seen: Ints | int) -> Ints:
        """In keys, where that many of the lowest values are seen and that many of them are x's."""
        excess = (wide(in_x) * self.total - np.int64(self.m) * seen) // math.gcd(self.m, self.total)
        return np.asarray(np.maximum(self.side * excess, 0) if self.side else abs(excess))

    def keys_of_counts(self, in_x: Ints) -> Ints:
        """From a row for each arrangement: how many of each tie group x has."""
        return np.asarray(self.gaps(in_x.cumsum(axis=1), self.counts.cumsum()).max(axis=1))

    def _given(self) -> tuple[object, ...]:
        return self.counts, self.m, self.side

    def _arrangements(self) -> int:
        return math.comb(self.total, self.size)

    def random_keys(self, draws: int, rng: np.random.Generator) -> Ints:
        if 10 * len(self.counts) < self.total:
            return self.keys_of_counts(rng.multivariate_hypergeometric(self.counts, self.m, draws))
        taken = rng.multivariate_hypergeometric(self.counts, self.m, draws, method="count")
        return self.keys_of_counts(taken)

    @property
    def cost_of_a_draw(self) -> tuple[float, int]:
        groups = len(self.counts)
        drawing = min(timings.DRAW_GAP_BY_GROUP * groups, timings.DRAW_GAP_BY_VALUE * self.total)
        return drawing + timings.DRAW_GAP * groups, groups

    @property
    def curve(self) -> Kolmogorov:
        return Kolmogorov(math.sqrt(1 / self.m + 1 / (self.total - self.m)), not self.side)

    @lazy
    def moments(self) -> tuple[Fraction, Fraction]:
        """Those of the limiting curve. They only guide searches, and place a picture."""
        if not self.bounds[1]:
            return Fraction(0), Fraction(0)
        mean, deviation = Fraction(self.curve.mean), Fraction(self.curve.deviation)
        return mean / self.step, (deviation / self.step) ** 2

    @lazy
    def bounds(self) -> tuple[int, int]:
        """The gap is largest when x has all the lowest values, or all the highest."""
        seen = self.counts.cumsum()
        ends = np.array([np.minimum(seen, self.m), np.maximum(seen - self.total + self.m, 0)])
        return 0, int(self.gaps(ends, seen).max())

    def shape(self) -> tuple[float, float]:
        return 0.0, 0.0
