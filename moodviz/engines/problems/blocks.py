"""What an engine is asked about blocks: the totals of k treatments, over b blocks of scores.

Each block deals its k scores to the treatments, and all (k!)^b ways are equally likely. With R_j
the total of treatment j, and S the sum of the scores' squared distances from their block's mean,

    Friedman (1937), JASA 32, 675-701:   Q = (k - 1) Σ (R_j - R̄)² / S
    Page (1963), JASA 58, 216-230:       L = Σ j R_j

Only the kinds of block matter: `kinds` has a row of ascending scores from 0 for each, and `counts`
says how many blocks are of that kind. Without ties there is one kind.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Ints, wide
from moodviz.basics.lazy import lazy
from moodviz.engines import timings
from moodviz.engines.curves import ChiSquare
from moodviz.engines.problems.shuffled import ShuffledProblem, shuffled_rows


@dataclass(frozen=True, eq=False)
class BlockProblem(ShuffledProblem):
    kinds: Ints
    counts: Ints

    @property
    def treatments(self) -> int:
        return int(self.kinds.shape[1])

    @lazy
    def blocks(self) -> int:
        return int(self.counts.sum())

    @abstractmethod
    def keys_of_totals(self, totals: Ints) -> Ints:
        """From a row of the k totals for each arrangement."""

    @lazy
    def grand_total(self) -> int:
        return int(self.kinds.sum(axis=1) @ wide(self.counts))

    @lazy
    def squares(self) -> list[Fraction]:
        """Each kind's part of S."""
        sums, squares = self.kinds.sum(axis=1).tolist(), (self.kinds**2).sum(axis=1).tolist()
        return [b - Fraction(a * a, self.treatments) for a, b in zip(sums, squares, strict=True)]

    def sum_of_squares(self, power: int = 1) -> Fraction:
        """S; or the sum of a power of each block's part of it."""
        parts = zip(self.counts.tolist(), self.squares, strict=True)
        return Fraction(sum(times * each**power for times, each in parts))

    def _given(self) -> tuple[object, ...]:
        return self.kinds, self.counts

    @property
    def log_arrangements(self) -> float:
        return self.blocks * math.lgamma(self.treatments + 1)

    def _arrangements(self) -> int:
        return int(math.factorial(self.treatments) ** self.blocks)

    def random_keys(self, draws: int, rng: np.random.Generator) -> Ints:
        blocks = self.kinds.repeat(self.counts, axis=0)
        return self.keys_of_totals(shuffled_rows(blocks, draws, rng).sum(axis=1))

    @property
    def cost_of_a_draw(self) -> tuple[float, int]:
        a_block = timings.DRAW_BLOCK + timings.DRAW_BLOCK_VALUE * self.treatments
        return self.blocks * a_block, self.blocks * self.treatments

    def shape(self) -> tuple[float, float]:
        """That of one treatment's total. Its cumulants are sums over the blocks."""
        centred = self.kinds - self.kinds.mean(axis=1, keepdims=True)
        second, third, fourth = ((centred**power).mean(axis=1) for power in (2, 3, 4))
        variance, excess = second @ self.counts, (fourth - 3 * second**2) @ self.counts
        return float(third @ self.counts / variance**1.5), float(excess / variance**2)


def least_squares(total: int, parts: int) -> int:
    """The least sum of squares of that many whole numbers with that total."""
    each, rest = divmod(total, parts)
    return rest * (each + 1) ** 2 + (parts - rest) * each**2


@dataclass(frozen=True, eq=False)
class FriedmanProblem(BlockProblem):
    """The key is half of what Σ R_j² exceeds its least value by. That excess is always even."""

    def keys_of_totals(self, totals: Ints) -> Ints:
        each, rest = divmod(self.grand_total, self.treatments)
        return np.asarray((((totals.astype(np.int64) - each) ** 2).sum(axis=1) - rest) // 2)

    @lazy
    def moments(self) -> tuple[Fraction, Fraction]:
        """Q has the mean k - 1, and the variance 2(k - 1)(1 - Σ S_i² / S²) over the blocks i."""
        if not (squares := self.sum_of_squares()):
            return Fraction(0), Fraction(0)
        variance = 2 * (self.treatments - 1) * (1 - self.sum_of_squares(2) / squares**2)
        return (self.treatments - 1 - self.offset) / self.step, variance / self.step**2

    @lazy
    def bounds(self) -> tuple[int, int]:
        """Q is greatest when all the blocks agree."""
        return 0, int(self.keys_of_totals((self.counts @ self.kinds)[np.newaxis])[0])

    @property
    def curve(self) -> ChiSquare:
        return ChiSquare(self.treatments - 1)


@dataclass(frozen=True, eq=False)
class PageProblem(BlockProblem):
    """The key is Σ j R_j, with j counted from 0."""

    def keys_of_totals(self, totals: Ints) -> Ints:
        return np.asarray(wide(totals) @ np.arange(self.treatments))

    @lazy
    def moments(self) -> tuple[Fraction, Fraction]:
        k = self.treatments
        return Fraction(self.grand_total * (k - 1), 2), self.sum_of_squares() * k * (k + 1) / 12

    @lazy
    def bounds(self) -> tuple[int, int]:
        rising = self.counts @ self.kinds
        low, high = self.keys_of_totals(np.array([rising[::-1], rising])).tolist()
        return low, high

    def attained_bound(self, upper: bool) -> int:
        return self.bounds[upper]

    @property
    def is_symmetric(self) -> bool:
        """Turning every block round mirrors L."""
        return True

    def shape(self) -> tuple[float, float]:
        return 0.0, super().shape()[1]
