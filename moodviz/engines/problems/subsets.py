"""What an engine is asked: the distribution of a whole-number key over all subsets of one size.

Of N whole-number scores, k are drawn, and each of the C(N, k) subsets is equally likely. A
statistic is `offset + step * K`, where the key K is a whole number and the step is positive.
Engines see keys alone, so that "equal" and "at least as extreme" are comparisons of integers.
`signs` and `deals` ask the same about other kinds of arrangement.

    s_g `scores`   the distinct scores         N  `total`
    c_g `counts`   how often each occurs       k  `size`, the smaller of m and N - m
"""

import hashlib
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from typing import ClassVar

import numpy as np

from moodviz.basics.arrays import INT_ROOM, Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.engines.curves import Curve, Normal

# Up to here a float holds every count exactly, and a probability gives its count back.
EXACT_COUNTS = 10**15
_CHUNK = 65_536


@dataclass(frozen=True, eq=False)
class Problem(ABC):
    scores: Ints  # distinct and ascending, from 0
    counts: Ints  # how many observations have each score
    m: int  # how many of them x has
    offset: Fraction
    step: Fraction
    slack: int  # keys this close are equal; 0 unless the scores had to be rounded
    is_linear: ClassVar[bool] = False  # whether the key is a plain sum of scores
    has_moments: ClassVar[bool] = True  # else `moments` are only roughly right

    @property
    def features(self) -> Ints:
        """One row for each quantity that is summed over the drawn scores: usually they alone."""
        return self.scores[np.newaxis]

    def keys(self, sums: Ints) -> Ints:
        """The keys of arrangements, from a column of summed features for each."""
        return np.asarray(sums[0])

    @property
    @abstractmethod
    def moments(self) -> tuple[Fraction, Fraction]:
        """The mean and variance of the key."""

    @property
    @abstractmethod
    def bounds(self) -> tuple[int, int]:
        """No key lies outside these."""

    @abstractmethod
    def shape(self) -> tuple[float, float]:
        """The skewness and the excess kurtosis of a key that can vary, beyond its curve's."""

    @property
    def curve(self) -> Curve:
        return Normal(self.value(self.moments[0]), float(self.deviation * self.step))

    def attained_bound(self, upper: bool) -> int | None:
        """The least or the greatest key, where that is known without counting."""
        return None

    @lazy
    def total(self) -> int:
        return int(self.counts.sum())

    @lazy
    def size(self) -> int:
        """How many scores an engine draws: those of the smaller sample."""
        return min(self.m, self.total - self.m)

    @property
    def log_arrangements(self) -> float:
        return log_binomial(self.total, self.size)

    @lazy
    def countable(self) -> int | None:
        """The number of arrangements, if it is small enough for counts to be exact."""
        if self.log_arrangements > math.log(EXACT_COUNTS):
            return None
        return math.comb(self.total, self.size)

    @lazy
    def fingerprint(self) -> tuple[object, ...]:
        """Equal for problems whose keys have the same distribution."""
        boxed = self.scores.dtype == object
        digest = hashlib.sha256(
            repr(self.scores.tolist()).encode() if boxed else self.scores.tobytes()
        )
        digest.update(self.counts.tobytes())
        return type(self), digest.digest(), self.slack, *self._beside_the_scores()

    def _beside_the_scores(self) -> tuple[object, ...]:
        """What else the distribution of the keys depends on."""
        return (self.m,)

    def every_score(self) -> Ints:
        return np.repeat(self.scores, self.counts)

    def power_sum(self, power: int) -> int:
        if power <= 2 and len(self.scores) > _CHUNK and self.scores.dtype != object:
            # Python's integers are slow, and products of 16-bit digits fit NumPy's.
            digits = {bit: self.scores >> bit & 0xFFFF for bit in (0, 16, 32)} | {
                48: self.scores >> 48
            }
            digits = {bit: each for bit, each in digits.items() if each.any()}
            return sum(
                int(math.prod(digits[bit] for bit in bits) @ self.counts) << sum(bits)
                for bits in product(digits, repeat=power)
            )
        return sum(
            int(self.scores[i : i + _CHUNK].astype(object) ** power @ self.counts[i : i + _CHUNK])
            for i in range(0, len(self.scores), _CHUNK)
        )

    def value(self, key: int | Fraction) -> float:
        return float(self.offset + self.step * key)

    def values(self, keys: Ints) -> Floats:
        """`value` for many keys at once, rounded the same way."""
        denominator = math.lcm(self.offset.denominator, self.step.denominator)
        start, step = int(self.offset * denominator), int(self.step * denominator)
        largest = abs(start) + step * max(1, int(np.abs(keys).max(initial=0)))
        if max(largest, denominator) < 2**53:
            return np.asarray((start + step * keys) / denominator, dtype=float)
        if largest < INT_ROOM and denominator.bit_count() == 1 and denominator < INT_ROOM:
            return np.asarray((start + step * keys) / float(denominator), dtype=float)
        return np.asarray((start + step * keys.astype(object)) / denominator, dtype=float)

    @lazy
    def deviation(self) -> Fraction:
        """The key's standard deviation. Keys can be too large for a float to hold."""
        return Fraction(math.isqrt(int(self.moments[1] * 4**80)), 2**80)

    def z_scores(self, keys: Ints) -> Floats:
        mean = self.moments[0]
        if keys.dtype == object:
            return np.array([self.z(key) for key in keys])
        return np.asarray((keys - math.floor(mean) - float(mean % 1)) / float(self.deviation))

    def z(self, key: int | Fraction) -> float:
        return float((key - self.moments[0]) / self.deviation) if self.deviation else math.nan


@dataclass(frozen=True, eq=False)
class SumProblem(Problem):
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

    def attained_bound(self, upper: bool) -> int:
        return self.bounds[upper]

    def mirrored(self) -> tuple["SumProblem", int]:
        """The problem whose key is `pivot - key`, and the pivot: it swaps the tails."""
        top = int(self.scores[-1])
        mirror = replace(self, scores=top - self.scores[::-1], counts=self.counts[::-1])
        return mirror, top * self.size


@dataclass(frozen=True, eq=False)
class VarianceProblem(Problem):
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
