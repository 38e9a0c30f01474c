"""The mathematics of a design: what its arrangements are, and how to list or draw them.

An arrangement gives each pooled value a label. As this class stands, the label is the number of a
sample, and the values are dealt into independent samples of fixed sizes.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import ClassVar

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.engines.exchanges import every_deal
from moodviz.engines.problems.deals import log_multinomial, multinomial
from moodviz.samples.pooled import Pooled
from moodviz.statistics.calculation import Calculation

Sizes = tuple[int, ...]


class Arrangements:
    # What one value of each sample makes, such as a block, which a missing value removes whole.
    # Empty where the samples are independent.
    linked_as: ClassVar[str] = ""

    def pooled(self, samples: Sequence[Floats]) -> Pooled:
        """All the values together, with their ties."""
        return Pooled.of(*samples)

    def untied(self, sizes: Sizes) -> Pooled:
        """A stand-in for any data of those sizes without ties, from which tables are made."""
        return Pooled.untied(*sizes)

    def sizes_of(self, pooled: Pooled) -> Sizes:
        """Those that the number of arrangements depends on."""
        return pooled.sizes

    def arrangements(self, sizes: Sizes) -> int:
        """How many there are."""
        return multinomial(sizes)

    def log_arrangements(self, sizes: Sizes) -> float:
        """The natural logarithm of that, which is quick to find at any size."""
        return log_multinomial(sizes)

    def freedom(self, sizes: Sizes) -> int:
        """The degrees of freedom of the values, about the means that no arrangement changes."""
        return sum(sizes) - 1

    def every(self, pooled: Pooled) -> Ints:
        """A row of labels for each arrangement, by how many differ from the observed ones."""
        rows = every_deal(pooled.sizes)
        return rows[np.argsort(self.stages(pooled, rows), kind="stable")]

    def shuffled(self, pooled: Pooled, count: int, rng: np.random.Generator) -> Ints:
        """A row of labels for each of `count` random arrangements."""
        order = rng.permuted(np.tile(np.arange(pooled.total), (count, 1)), axis=1)
        labels = np.empty(order.shape, np.int8)
        np.put_along_axis(labels, order, pooled.labels, axis=1)
        return labels

    def rearranged(self, pooled: Pooled, labels: Ints) -> Iterator[tuple[Floats, ...]]:
        """For each row of labels, the arguments of a statistic that is a function."""
        by_sample = pooled.values[pooled.group][np.argsort(labels, axis=1, kind="stable")]
        return zip(*np.split(by_sample, np.cumsum(pooled.sizes[:-1]), axis=1), strict=True)

    def stages(self, pooled: Pooled, labels: Ints) -> Ints:
        """For each row of labels, how far it is from the observed one: here, how many differ."""
        return np.asarray((labels != pooled.labels).sum(axis=1))

    def table_sizes(self, statistic: Calculation, count: int, largest: int = 8) -> list[Sizes]:
        """The rows of a table of critical values, where there are `count` sizes."""
        return list(product(range(2, largest + 1), repeat=count))

    def table_row(self, sizes: Sizes) -> Sizes:
        """Under which such a table lists those sizes."""
        return sizes


# Each registered design, by name. A statistic that is a function looks its own up here.
BY_DESIGN: dict[str, Arrangements] = {}
