"""Two independent samples. The values are dealt into samples of the observed sizes."""

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.engines.exchanges import exchange_blocks
from moodviz.samples.pooled import Pooled
from moodviz.statistics.arrangements import Arrangements, Sizes
from moodviz.statistics.calculation import Calculation


class TwoSampleArrangements(Arrangements):
    def every(self, pooled: Pooled) -> Ints:
        """In the order of the exchange enumeration."""
        blocks = exchange_blocks(pooled.m, pooled.n)
        in_y = np.concatenate([np.argsort(order, axis=1) >= pooled.m for _, order in blocks])
        return in_y.view(np.int8)

    def stages(self, pooled: Pooled, labels: Ints) -> Ints:
        return super().stages(pooled, labels) // 2

    def table_sizes(self, statistic: Calculation, count: int, largest: int = 15) -> list[Sizes]:
        """Swapping the samples changes David's test, so it has the rows with n > m too."""
        swaps = statistic.is_sum or statistic.one_tailed
        sizes = range(1, largest + 1)
        return [(m, n) for m in sizes[1:] for n in sizes if n <= m or not swaps]
