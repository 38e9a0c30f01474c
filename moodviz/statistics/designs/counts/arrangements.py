"""A table of counts. The labels of one variable are shuffled against those of the other.

That deals the subjects into the rows, as for independent samples, and both margins stay.

The sizes of a 2 × 2 table are its two row totals and its first column's. Those of a larger table
are its row totals, a 0, and its column totals.
"""

from collections.abc import Sequence

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.errors import InputError
from moodviz.samples.pooled import Pooled
from moodviz.samples.tables import CrossTable
from moodviz.statistics.arrangements import Arrangements, Sizes
from moodviz.statistics.calculation import Calculation


def sizes_from(rows: Sequence[int], columns: Sequence[int]) -> Sizes:
    return (*rows, columns[0]) if len(rows) == len(columns) == 2 else (*rows, 0, *columns)


def margins_from(sizes: Sizes) -> tuple[Sizes, Sizes]:
    if len(sizes) == 3:
        return sizes[:2], (sizes[2], sizes[0] + sizes[1] - sizes[2])
    return sizes[: sizes.index(0)], sizes[sizes.index(0) + 1 :]


class CountArrangements(Arrangements):
    def pooled(self, samples: Sequence[Floats]) -> Pooled:
        return CrossTable.of_counts(np.array(samples, np.int64))

    def untied(self, sizes: Sizes) -> Pooled:
        rows, columns = margins_from(sizes)
        if columns[-1] < 1:
            raise InputError(
                f"The first column cannot hold {columns[0]:,} when the rows hold {sum(rows):,} in "
                "all: some must be left for the second. Make k less than m + n."
            )
        return CrossTable.with_margins(rows, columns)

    def sizes_of(self, pooled: Pooled) -> Sizes:
        return sizes_from(pooled.sizes, pooled.counts.tolist())

    def arrangements(self, sizes: Sizes) -> int:
        return super().arrangements(margins_from(sizes)[0])

    def log_arrangements(self, sizes: Sizes) -> float:
        return super().log_arrangements(margins_from(sizes)[0])

    def freedom(self, sizes: Sizes) -> int:
        return super().freedom(margins_from(sizes)[0])

    def table_sizes(self, statistic: Calculation, count: int, largest: int = 8) -> list[Sizes]:
        """Any table can be turned so that m ≥ n and the first column is the smaller."""
        return [
            (m, n, k)
            for m in range(2, largest + 1)
            for n in range(2, m + 1)
            for k in range(1, (m + n) // 2 + 1)
        ]
