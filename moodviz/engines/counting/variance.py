"""Counting subsets by their sum and sum of squares together, for David's V and Cucconi's C.

The key is K = m Σs² - (Σs)², so the recursion of `lattice` (Streitberg and Röhmel, 1986) runs in
two coordinates. With c_i(k, t, q) the number of subsets of k among the first i scores that have
the sum t and the sum of squares q,

    c_i(k, t, q) = c_{i-1}(k, t, q) + c_{i-1}(k - 1, t - s_i, q - s_i²).

    c(k, ·, ·)   `Row.counts[a, x]`, one `Row` for each k
    t            `sums[a]`
    q            `squares[a] + 2x`: t and q have the same parity, which halves the table

While counting, scores are measured from their middle as e, and e(e - 1)/2 stands in for s².
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.counting.plan import Counts, Plan, way_to_count
from moodviz.engines.problems.deals import DealtProblem
from moodviz.engines.problems.subsets import SubsetProblem, VarianceProblem
from moodviz.engines.table import Table

_MOST_SCORES = 400


@dataclass(frozen=True, eq=False)
class Row:
    """counts[a, x] subsets have the sum sums[a] and the sum of squares squares[a] + 2x."""

    sums: Ints
    squares: Ints
    counts: Floats

    def complement(self, scores: Ints) -> "Row":
        squares = (scores**2).sum() - self.squares[::-1] - 2 * (self.counts.shape[1] - 1)
        return Row(scores.sum() - self.sums[::-1], squares, self.counts[::-1, ::-1])

    def moments(self) -> tuple[float, float, float, float]:
        """The number of subsets, and their mean Σs, (Σs)² and Σs²."""
        by_sum, by_x = self.counts.sum(axis=1), self.counts.sum(axis=0)
        count = by_sum.sum()
        squares = (by_sum * self.squares).sum() + 2 * (by_x * np.arange(len(by_x))).sum()
        first, second = ((by_sum * self.sums**power).sum() for power in (1, 2))
        return count, first / count, second / count, squares / count


class Pass:
    """The work of counting the subsets of `fewest` to `most` of some scores."""

    def __init__(self, scores: Ints, fewest: int, most: int) -> None:
        self.fewest, self.most, self.total = fewest, most, len(scores)
        self.middle = int(scores[0] + scores[-1]) // 2
        e = scores - self.middle
        # From the middle outwards, so that the occupied part of each row grows slowly.
        self.items = np.stack([e, e * (e - 1) // 2], axis=1)[np.argsort(e * (e - 1))]
        # The least and greatest sums of k among the first i items, in both coordinates.
        self.low = np.zeros((self.total + 1, most + 1, 2), np.int64)
        self.high = np.zeros_like(self.low)
        for i in range(1, self.total + 1):
            ordered, k = np.sort(self.items[:i], axis=0), min(i, most)
            self.low[i, 1 : k + 1] = np.cumsum(ordered[:k], axis=0)
            self.high[i, 1 : k + 1] = np.cumsum(ordered[::-1][:k], axis=0)
        sizes = np.arange(most + 1)
        last_needed = self.total - np.maximum(fewest - sizes, 0)
        self.origins = self.low[last_needed, sizes]
        self.shapes = self.high[last_needed, sizes] - self.origins + 1

    def estimate(self) -> tuple[float, float]:
        i, k = np.ogrid[: self.total, : self.most]
        needed = (k <= i) & (k + self.total - i >= self.fewest)
        moved = ((self.high - self.low + 1)[:-1, :-1].prod(axis=2) * needed).sum(dtype=float)
        cells = self.shapes.prod(axis=1).sum(dtype=float)
        seconds = (
            moved * timings.VARIANCE_CELL
            + cells * timings.VARIANCE_NEW_CELL
            + timings.VARIANCE_STEP * needed.sum()
        )
        return float(seconds), float(8 * cells)

    def box(self, counts: Floats, seen: int, k: int) -> Floats:
        """The part of row k that the first `seen` scores can fill."""
        (a, x), (b, y) = (end[seen, k] - self.origins[k] for end in (self.low, self.high))
        return counts[a : b + 1, x : y + 1]

    def passes(self) -> Iterator[list[Floats]]:
        """The counts after each score has joined, for up to half of those seen.

        A subset's complement has the mirrored sums. The arrays are the same every time.
        """
        counts = [np.zeros(shape) for shape in self.shapes]
        counts[0][0, 0] = 1
        for i, item in enumerate(self.items):
            checkpoint()
            starts = (self.low[i] - self.origins).tolist()
            targets = (self.low[i, :-1] + item - self.origins[1:]).tolist()
            extents = (self.high[i] - self.low[i] + 1).tolist()
            half = (i + 1) // 2
            if i % 2 and max(1, self.fewest - self.total + i + 1) <= half <= self.most:
                self.box(counts[half], i, half)[:] = self.box(counts[half - 1], i, half - 1)[
                    ::-1, ::-1
                ]
            for k in range(min(half, self.most) - 1, max(0, self.fewest - self.total + i) - 1, -1):
                (a, x), (b, y), (height, width) = starts[k], targets[k], extents[k]
                target = counts[k + 1][b : b + height, y : y + width]
                target += counts[k][a : a + height, x : x + width]
            yield counts

    def rows(self) -> list[Row]:
        *_, counts = self.passes()
        return [self.row(k, table) for k, table in enumerate(counts)]

    def row(self, k: int, counts: Floats) -> Row:
        e = self.origins[k, 0] + np.arange(len(counts))
        squares = 2 * self.origins[k, 1] + e * (1 + 2 * self.middle) + k * self.middle**2
        return Row(e + k * self.middle, squares, counts)


def applies(problem: SubsetProblem) -> bool:
    """Whether the key is a function of the sum and the sum of squares of one subset."""
    if problem.total > _MOST_SCORES or (
        isinstance(problem, DealtProblem) and len(problem.sizes) > 2
    ):
        return False
    return len(problem.features) == 2 and np.array_equal(problem.features[1], problem.scores**2)


@way_to_count(Counts.TABLE, VarianceProblem, DealtProblem)
def plan_table(problem: VarianceProblem | DealtProblem) -> Plan[Table] | None:
    """The whole distribution."""
    if not applies(problem):
        return None
    count = Pass(problem.every_score(), problem.size, problem.size)
    seconds, memory = count.estimate()
    cells = float(count.shapes[-1].prod())

    def build() -> Table:
        row = count.rows()[-1]
        a, x = np.nonzero(row.counts)
        keys = problem.keys(np.stack([row.sums[a], row.squares[a] + 2 * x]))
        total = math.comb(problem.total, problem.m)
        if isinstance(problem, DealtProblem):
            return problem.table(keys, row.counts[a, x], total)
        return Table.dense(0, np.bincount(keys, row.counts[a, x]).astype(float), total)

    is_sorted = isinstance(problem, DealtProblem)
    a_cell = timings.VARIANCE_SORTED_CELL if is_sorted else timings.VARIANCE_BINNED_CELL
    return Plan("variance", seconds + a_cell * cells, max(memory, 48 * cells), build)
