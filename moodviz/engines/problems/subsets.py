"""What an engine is asked about two samples: a function of the scores that one of them draws.

Of N whole-number scores from 0, k are drawn, and each of the C(N, k) subsets is equally likely.

    s_g `scores`   the distinct scores         N  `total`
    c_g `counts`   how often each occurs       k  `size`, the smaller of m and N - m
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import ClassVar

import numpy as np

from moodviz.basics.arrays import INT_ROOM, Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.engines.problems.base import EXACT_COUNTS, Problem, lie_alike
from moodviz.engines.problems.scores import ScoresProblem


@dataclass(frozen=True, eq=False)
class SubsetProblem(ScoresProblem):
    m: int  # how many of the observations x has
    offset: Fraction
    step: Fraction
    slack: int

    @lazy
    def size(self) -> int:
        """How many scores an engine draws: those of the smaller sample."""
        return min(self.m, self.total - self.m)

    @property
    def log_arrangements(self) -> float:
        return log_binomial(self.total, self.size)

    @lazy
    def countable(self) -> int | None:
        if self.log_arrangements > math.log(EXACT_COUNTS):
            return None
        return math.comb(self.total, self.size)

    def _given(self) -> tuple[object, ...]:
        return *super()._given(), self.m


@dataclass(frozen=True, eq=False)
class SumProblem(SubsetProblem):
    """The key is the sum of the drawn scores."""

    is_linear: ClassVar[bool] = True

    @lazy
    def moments(self) -> tuple[Fraction, Fraction]:
        total, size, first = self.total, self.size, self.power_sum(1)
        squares = self.power_sum(2) - Fraction(first**2, total)
        return Fraction(size * first, total), squares * size * (total - size) / total / (total - 1)

    @lazy
    def bounds(self) -> tuple[int, int]:
        scores = self.every_score()
        return int(scores[: self.size].sum()), int(scores[-self.size :].sum())

    def shape(self) -> tuple[float, float]:
        shares = (self.scores / int(self.scores[-1])).astype(float)
        return shape_of_sum(shares, self.counts, self.size)

    @property
    def is_symmetric(self) -> bool:
        return 2 * self.size == self.total or lie_alike(self.scores, self.counts)

    def attained_bound(self, upper: bool) -> int:
        return self.bounds[upper]

    def mirrored(self) -> tuple["SumProblem", int]:
        """The problem whose key is `pivot - key`, and the pivot: it swaps the tails."""
        top = int(self.scores[-1])
        mirror = replace(self, scores=top - self.scores[::-1], counts=self.counts[::-1])
        return mirror, top * self.size


@dataclass(frozen=True, eq=False)
class VarianceProblem(SubsetProblem):
    """The key is m Σs² - (Σs)² over the m scores of x, a multiple of their variance."""

    @property
    def features(self) -> Ints:
        return np.stack([self.scores, self.scores**2])

    def keys(self, sums: Ints) -> Ints:
        if self.m != self.size:  # y was drawn, and x is the rest
            sums = (self.features @ self.counts)[:, np.newaxis] - sums
        if (self.m * int(self.scores[-1])) ** 2 >= INT_ROOM:
            sums = sums.astype(object)
        return np.asarray(self.m * sums[1] - sums[0] ** 2)

    @lazy
    def moments(self) -> tuple[Fraction, Fraction]:
        # The key is the sum of (s_i - s_j)² over the pairs in x. Its square is a sum over two
        # pairs, which have two, one or no members in common.
        total = self.total
        s1, s2, s3, s4 = map(self.power_sum, (1, 2, 3, 4))
        centre = Fraction(s1, total)
        second = s2 - centre * s1
        fourth = s4 - 4 * centre * s3 + 6 * centre**2 * s2 - 3 * centre**3 * s1
        pairs = total * second
        same = total * fourth + 3 * second**2
        touching = total**2 * fourth + 3 * total * second**2 - 2 * same
        apart = pairs**2 - same - touching

        def all_in_x(members: int) -> Fraction:
            return Fraction(math.perm(self.m, members), max(1, math.perm(total, members)))

        mean = pairs * all_in_x(2)
        return mean, same * all_in_x(2) + touching * all_in_x(3) + apart * all_in_x(4) - mean**2

    @property
    def bounds(self) -> tuple[int, int]:
        return 0, (self.m * int(self.scores[-1])) ** 2 // 4

    def shape(self) -> tuple[float, float]:
        """Roughly: that of the sum of squares about the pooled mean, which the key approaches."""
        squares = (self.scores - np.average(self.scores, weights=self.counts)) ** 2
        if np.ptp(squares) == 0:  # two equal groups, for which the key is a chi-square's mirror
            return -math.sqrt(8), 12.0
        return shape_of_sum(squares, self.counts, self.m)


def smaller_sample(problem: Problem) -> int:
    """Its size, or 0 if the problem is not about two samples' scores."""
    return problem.size if isinstance(problem, SubsetProblem) else 0


def shape_of_sum(scores: Floats, counts: Ints, m: int) -> tuple[float, float]:
    """Skewness and excess kurtosis of the sum of m scores drawn without replacement.

    With n = N - m, and S2, S3 and S4 the scores' sums of powers about their mean, the sum has

        μ2 = mn S2 / (N (N-1)),    μ3 = mn (n-m) S3 / (N (N-1) (N-2)),
        μ4 = mn [(N (N+1) - 6mn) S4 + 3 (m-1) (n-1) S2²] / (N (N-1) (N-2) (N-3)).
    """
    total = int(counts.sum())
    n, centred = total - m, scores - np.average(scores, weights=counts)
    s2, s3, s4 = (float((counts * centred**power).sum()) for power in (2, 3, 4))
    if min(m, n) == 1:  # one score is drawn, or left; μ3 and μ4 above would be 0/0 for N < 4
        second, third, fourth = s2 / total, math.copysign(1, n - m) * s3 / total, s4 / total
    else:
        second = m * n * s2 / math.perm(total, 2)
        third = m * n * (n - m) * s3 / math.perm(total, 3)
        bracket = (total * (total + 1) - 6 * m * n) * s4 + 3 * (m - 1) * (n - 1) * s2**2
        fourth = m * n * bracket / math.perm(total, 4)
    return third / second**1.5, fourth / second**2 - 3


def log_binomial(total: int, size: int) -> float:
    return math.lgamma(total + 1) - math.lgamma(size + 1) - math.lgamma(total - size + 1)
