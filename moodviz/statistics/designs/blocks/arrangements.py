"""Blocks: each subject gets every treatment. The values are shuffled within each subject."""

import math
from collections.abc import Iterator, Sequence
from typing import ClassVar

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.options import (
    check_total,
)
from moodviz.engines.exchanges import every_deal
from moodviz.samples.linked import Blocked
from moodviz.samples.pooled import Pooled
from moodviz.statistics.arrangements import Arrangements, Sizes
from moodviz.statistics.calculation import Calculation


class BlockArrangements(Arrangements):
    """There are b blocks and k treatments. Each treatment is a sample of b, so `pooled.m` is b.

    A row of labels is a k × b table, written out row by row: the treatment that the first
    treatment's value gets in each block, then that which the second's gets, and so on.
    """

    linked_as: ClassVar[str] = "block"

    def pooled(self, samples: Sequence[Floats]) -> Pooled:
        return Blocked.of(*samples)

    def untied(self, sizes: Sizes) -> Pooled:
        check_total(sum(sizes))
        return Blocked.of(*(np.full(size, j + 1.0) for j, size in enumerate(sizes)))

    def arrangements(self, sizes: Sizes) -> int:
        return int(math.factorial(len(sizes)) ** sizes[0])

    def freedom(self, sizes: Sizes) -> int:
        return sizes[0] * (len(sizes) - 1)

    def log_arrangements(self, sizes: Sizes) -> float:
        return sizes[0] * math.lgamma(len(sizes) + 1)

    def every(self, pooled: Pooled) -> Ints:
        orders = every_deal([1] * len(pooled.sizes))  # the k! orders of one block
        # An arrangement picks one of those for each block.
        picks = np.indices((len(orders),) * pooled.m).reshape(pooled.m, -1).T
        rows = orders[picks].transpose(0, 2, 1).reshape(len(picks), -1)
        return np.asarray(rows[np.argsort(self.stages(pooled, rows), kind="stable")])

    def shuffled(self, pooled: Pooled, count: int, rng: np.random.Generator) -> Ints:
        orders = np.tile(np.arange(len(pooled.sizes), dtype=np.int8), (count, pooled.m, 1))
        return rng.permuted(orders, axis=2).transpose(0, 2, 1).reshape(count, pooled.total)

    def rearranged(self, pooled: Pooled, labels: Ints) -> Iterator[tuple[Floats, ...]]:
        """Each treatment's values, in the order of the blocks."""
        columns = pooled.values[pooled.group].reshape(1, -1, pooled.m)
        sources = np.argsort(labels.reshape(len(labels), -1, pooled.m), axis=1)
        return map(tuple, np.take_along_axis(columns, sources, axis=1))

    def stages(self, pooled: Pooled, labels: Ints) -> Ints:
        moved = (labels != pooled.labels).reshape(len(labels), len(pooled.sizes), pooled.m)
        return np.asarray(moved.any(axis=1).sum(axis=1))

    def table_sizes(self, statistic: Calculation, count: int, largest: int = 20) -> list[Sizes]:
        return [(blocks,) * count for blocks in range(2, largest + 1)]
