"""The kinds of statistic that rank within blocks, and add up each treatment's ranks."""

from abc import abstractmethod
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.options import Ties
from moodviz.engines.problems.blocks import (
    BlockProblem,
    FriedmanProblem,
    PageProblem,
    least_squares,
)
from moodviz.samples.linked import Blocked
from moodviz.samples.pooled import Pooled
from moodviz.statistics.kinds import Statistic
from moodviz.statistics.scoring import Computed, Scored
from moodviz.statistics.words import RankTotalWords, WeightedTotalWords


@dataclass(frozen=True, kw_only=True)
class OfRankTotals(Statistic):
    is_sum: bool = False
    design: str = "blocks"

    @abstractmethod
    def _problem(self, kinds: Ints, counts: Ints, unit: Fraction) -> BlockProblem:
        """Each rank is its block's least, plus `unit` times its score."""

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        assert isinstance(pooled, Blocked)
        doubled = np.rint(2 * pooled.as_table(pooled.midranks)).astype(np.int64)
        scores = doubled - doubled.min(axis=1, keepdims=True)
        factor = int(np.gcd.reduce(scores, axis=None)) or 1
        scores //= factor
        kinds, counts = _distinct_rows(np.sort(scores, axis=1))
        problem = self._problem(kinds, counts, Fraction(factor, 2))

        def to_keys(labels: Ints) -> Ints:
            totals = [(labels == j) @ scores.T.ravel() for j in range(problem.treatments)]
            return problem.keys_of_totals(np.column_stack(totals))

        return Computed.of(problem, pooled, to_keys)

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return pooled.midranks


def _distinct_rows(rows: Ints) -> tuple[Ints, Ints]:
    rows = rows[np.lexsort(rows.T)]
    starts = np.flatnonzero(np.append(True, (rows[1:] != rows[:-1]).any(axis=1)))
    return rows[starts], np.diff(starts, append=len(rows))


@dataclass(frozen=True, kw_only=True)
class SpreadOfTotals(OfRankTotals, RankTotalWords):
    """Friedman's Q."""

    def _problem(self, kinds: Ints, counts: Ints, unit: Fraction) -> BlockProblem:
        plain, k = FriedmanProblem(kinds, counts), kinds.shape[1]
        if not (squares := plain.sum_of_squares()):
            return plain
        least = least_squares(plain.grand_total, k) - Fraction(plain.grand_total**2, k)
        scale = (k - 1) / squares
        return FriedmanProblem(kinds, counts, offset=scale * least, step=2 * scale)


@dataclass(frozen=True, kw_only=True)
class WeightedTotals(OfRankTotals, WeightedTotalWords):
    """Page's L."""

    def _problem(self, kinds: Ints, counts: Ints, unit: Fraction) -> BlockProblem:
        k, blocks = kinds.shape[1], int(counts.sum())
        # The mean of L is the same whatever the ties, and that places the keys.
        mean_key = Fraction(int(kinds.sum(axis=1) @ counts) * (k - 1), 2)
        offset = Fraction(blocks * k * (k + 1) ** 2, 4) - unit * mean_key
        return PageProblem(kinds, counts, offset=offset, step=unit)
