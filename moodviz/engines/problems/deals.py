"""What an engine is asked about k groups, and about two sums at once: a quadratic form.

N observations, each with a vector a of one or two whole-number scores, are dealt into groups of
sizes n_j. With T_j the sum of a over group j, and ā and S the mean and covariance of all N vectors
(divisor N - 1),

    Q = Σ_j (T_j - n_j ā)' S⁻¹ (T_j - n_j ā) / n_j.

One score gives the statistic of Kruskal and Wallis (1952), JASA 47, 583-621. Two scores and two
groups give that of Lepage (1971), Biometrika 58, 213-217. A score that is constant, or a linear
function of the other, is left out, and takes its degrees of freedom with it.

    a   `vectors`, a column for each distinct one     n_j   `sizes`, ascending     S⁻¹   `inverse`

The statistic is `scale` · Q. Its key counts the steps of Q's own lattice. Where that is too fine
for a float to tell, the key is Q in fixed point, and `slack` covers the rounding.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations, product

import numpy as np

from moodviz.basics.arrays import INT_ROOM, Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.engines.curves import ChiSquare
from moodviz.engines.problems.subsets import SubsetProblem, shape_of_sum
from moodviz.engines.table import Table

_MOST_COUNTED = 10**13  # up to here, a product of N probabilities gives its count back
_MOST_STEPS = 2**40  # of a lattice that floats resolve with digits to spare
_EQUAL = Fraction(1, 2**38)  # values of Q this close tie, where its lattice is finer
_MOST_IN_INTEGERS = 5000  # distinct vectors
_CHUNK = 65_536

Matrix = list[list[Fraction]]


def multinomial(sizes: Sequence[int]) -> int:
    return math.prod(math.comb(sum(sizes[: j + 1]), size) for j, size in enumerate(sizes))


def log_multinomial(sizes: Sequence[int]) -> float:
    return math.lgamma(sum(sizes) + 1) - sum(math.lgamma(size + 1) for size in sizes)


def _common_step(numbers: Iterable[Fraction]) -> Fraction:
    numerators, denominators = zip(*(each.as_integer_ratio() for each in numbers), strict=True)
    return Fraction(math.gcd(*numerators), math.lcm(*denominators))


def _mean_and_covariance(vectors: Ints, counts: Ints) -> tuple[list[Fraction], Matrix]:
    total, rows = int(counts.sum()), range(len(vectors))
    sums, products = np.zeros(len(rows), object), np.zeros((len(rows), len(rows)), object)
    for start in range(0, len(counts), _CHUNK):
        part = vectors[:, start : start + _CHUNK].astype(object)
        weighted = part * counts[start : start + _CHUNK]
        sums, products = sums + weighted.sum(axis=1), products + weighted @ part.T
    mean = [Fraction(each, total) for each in sums]
    return mean, [[(products[a, b] - sums[a] * mean[b]) / (total - 1) for b in rows] for a in rows]


def _inverse(covariance: Matrix) -> Matrix:
    """Of as many of the scores as are independent: both, the first, or none."""
    if len(covariance) == 2:
        (a, b), (_, c) = covariance
        if determinant := a * c - b * b:
            return [[c / determinant, -b / determinant], [-b / determinant, a / determinant]]
    return [[1 / covariance[0][0]]] if covariance[0][0] else []


@dataclass(frozen=True, eq=False)
class DealtProblem(SubsetProblem):
    """x is the smallest group, and `scores` the first row of `vectors`.

    With two groups this is a problem of subsets, and the engines for those serve it.
    """

    vectors: Ints
    sizes: tuple[int, ...]
    mean: list[Fraction]
    inverse: Matrix
    scale: Fraction

    @classmethod
    def of(
        cls, vectors: Ints, counts: Ints, sizes: Sequence[int], scale: Fraction = Fraction(1)
    ) -> "DealtProblem":
        mean, covariance = _mean_and_covariance(vectors, counts)
        inverse, total, sizes = _inverse(covariance), sum(sizes), tuple(sorted(sizes))
        # Q = Σ_j T_j' S⁻¹ T_j / n_j - N ā' S⁻¹ ā, and every T_j is whole.
        cells = list(product(range(len(inverse)), repeat=2))
        terms = [inverse[a][b] * (1 + (a != b)) / size for a, b in cells for size in set(sizes)]
        step, slack = _common_step(terms) if terms else Fraction(1), 0
        offset = -total * sum(mean[a] * inverse[a][b] * mean[b] for a, b in cells) % step
        if total > _MOST_STEPS * step:
            offset, step = Fraction(0), Fraction(2 ** total.bit_length(), 2**60)
            slack = math.ceil(_EQUAL / step)
        return cls(
            vectors[0], counts, sizes[0], scale * offset, scale * step, slack,
            vectors[: max(1, len(inverse))], sizes, mean, inverse, scale,
        )  # fmt: skip

    @property
    def features(self) -> Ints:
        return self.vectors

    def keys(self, sums: Ints) -> Ints:
        """From the sums of each group but the last, group after group."""
        width, rows = len(self.vectors), range(len(self.inverse))
        q, rest = np.zeros(sums.shape[1:]), list(self.vectors @ self.counts)
        for j, size in enumerate(self.sizes):
            own = sums[j * width : (j + 1) * width] if j * width < len(sums) else rest
            rest = [rest[a] - own[a] for a in rows]
            # The whole part first, so that long sums keep their last digits.
            expected = [divmod(size * self.mean[a], 1) for a in rows]
            excess = [own[a] - np.int64(expected[a][0]) - float(expected[a][1]) for a in rows]
            for a, b in product(rows, repeat=2):
                q += float(self.inverse[a][b] / size) * excess[a] * excess[b]
        keys = np.rint((q - float(self.offset / self.scale)) / float(self.step / self.scale))
        return np.asarray(np.clip(keys, 0, INT_ROOM).astype(np.int64))

    def table(self, keys: Ints, weights: Floats, total: float) -> Table:
        """Keys that only rounding parts become one value."""
        found = Table.tally(keys, weights, total)
        if not self.slack:
            return found
        first = np.append(True, np.diff(found.keys) > self.slack // 16)
        merged = np.bincount(first.cumsum()[found.keys.searchsorted(keys)] - 1, weights)
        return Table.of(found.keys[first], merged.astype(float), total)

    @property
    def freedom(self) -> int:
        return (len(self.sizes) - 1) * len(self.inverse)

    @property
    def curve(self) -> ChiSquare:
        return ChiSquare(max(1, self.freedom), float(self.scale))

    @property
    def log_arrangements(self) -> float:
        return log_multinomial(self.sizes)

    @lazy
    def countable(self) -> int | None:
        return multinomial(self.sizes) if self.log_arrangements < math.log(_MOST_COUNTED) else None

    def _given(self) -> tuple[object, ...]:
        return self.scores, self.counts, self.vectors[1:], self.sizes, self.scale

    @property
    def bounds(self) -> tuple[int, int]:
        """Q is N - 1 times a share of the variance."""
        return 0, math.ceil(self.scale * (self.total - 1) / self.step) + self.slack

    def _squared_leverages(self) -> Fraction:
        """Σ h² over the observations, with h = (a - ā)' S⁻¹ (a - ā) / (N - 1)."""
        kind = Fraction if len(self.counts) <= _MOST_IN_INTEGERS else float
        rows, vectors = (
            range(len(self.inverse)),
            self.vectors.astype(object if kind is Fraction else float),
        )
        excess = [vectors[a] - kind(self.mean[a]) for a in rows]
        h = sum(excess[a] * excess[b] * kind(self.inverse[a][b]) for a, b in product(rows, rows))
        return Fraction((h * h * self.counts).sum()) / (self.total - 1) ** 2

    def _variance(self) -> Fraction:
        """Of Q, by Kazi-Aoual et al. (1995), Computational Statistics & Data Analysis 20, 643."""
        n = self.total

        def spread(rank: int) -> int:
            return rank * (n - 1 - rank)

        def peakedness(rank: int, squared_leverages: Fraction) -> Fraction:
            return n * (n + 1) * squared_leverages - (n - 1) * rank * (rank + 2)

        groups, scores = len(self.sizes) - 1, len(self.inverse)
        of_groups = sum((n - size) ** 2 * Fraction(1, size * n * n) for size in self.sizes)
        first = Fraction(2 * spread(groups) * spread(scores), (n + 1) * (n - 2))
        second = peakedness(groups, Fraction(of_groups)) * peakedness(
            scores, self._squared_leverages()
        )
        return max(Fraction(0), first + second * (n - 1) / ((n + 1) * n * (n - 2) * (n - 3)))

    @lazy
    def moments(self) -> tuple[Fraction, Fraction]:
        mean = (self.scale * self.freedom - self.offset) / self.step
        if not self.freedom or len(self.sizes) == self.total:
            return mean, Fraction(0)
        if self.total > 3:
            return mean, self._variance() * (self.scale / self.step) ** 2
        # The formula is 0/0 here, where one of three observations stands alone.
        alone = self.keys(np.repeat(self.vectors, self.counts, axis=1)).tolist()
        return mean, Fraction(sum((a - b) ** 2 for a, b in permutations(alone, 2)), 18)

    def shape(self) -> tuple[float, float]:
        """The smallest group's sum is the furthest from normal, so its shape stands for all."""
        shapes = [shape_of_sum(row / row.max(), self.counts, self.m) for row in self.vectors]
        return max(shapes, key=lambda shape: abs(shape[0]) + abs(shape[1]))
