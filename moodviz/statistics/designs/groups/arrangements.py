"""Several independent groups. The values are dealt into groups of the observed sizes."""

from itertools import combinations_with_replacement

from moodviz.statistics.arrangements import Arrangements, Sizes
from moodviz.statistics.calculation import Calculation

_MOST_UNEQUAL = 5  # groups in a table of unequal sizes


class GroupArrangements(Arrangements):
    def table_sizes(self, statistic: Calculation, count: int, largest: int = 8) -> list[Sizes]:
        sizes = range(1 + (count > 3), largest + 1)
        if count > _MOST_UNEQUAL:
            return [(size,) * count for size in sizes]
        rows = map(self.table_row, combinations_with_replacement(sizes, count))
        return sorted(row for row in rows if row[0] > 1)

    def table_row(self, sizes: Sizes) -> Sizes:
        """The order of the groups does not matter, so the largest comes first."""
        return tuple(sorted(sizes, reverse=True))
