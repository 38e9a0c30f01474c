"""Two variables, measured on the same subjects. One is shuffled against the other."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.engines.exchanges import every_deal
from moodviz.samples.linked import Bivariate
from moodviz.samples.pooled import Pooled
from moodviz.statistics.arrangements import Arrangements, Sizes
from moodviz.statistics.calculation import Calculation


class AssociationArrangements(Arrangements):
    """The values of y are pooled. A label says which x a value goes with."""

    def pooled(self, samples: Sequence[Floats]) -> Pooled:
        return Bivariate.of_pairs(*samples)

    def untied(self, sizes: Sizes) -> Pooled:
        ranks = Pooled.untied(*sizes).values
        return Bivariate.of_pairs(ranks, ranks)

    def arrangements(self, sizes: Sizes) -> int:
        return math.factorial(sizes[0])

    def log_arrangements(self, sizes: Sizes) -> float:
        return math.lgamma(sizes[0] + 1)

    def every(self, pooled: Pooled) -> Ints:
        rows = every_deal([1] * pooled.total)
        return np.asarray(rows[np.argsort(self.stages(pooled, rows), kind="stable")])

    def shuffled(self, pooled: Pooled, count: int, rng: np.random.Generator) -> Ints:
        return rng.permuted(np.tile(pooled.labels, (count, 1)), axis=1)

    def rearranged(self, pooled: Pooled, labels: Ints) -> Iterator[tuple[Floats, ...]]:
        """x as it was given, and y in its new order."""
        assert isinstance(pooled, Bivariate)
        assert pooled.places is not None
        as_given = np.argsort(pooled.places)
        rows = pooled.values[pooled.group][np.argsort(labels, axis=1)[:, as_given]]
        return ((pooled.x.values[pooled.x.group[as_given]], y) for y in rows)

    def table_sizes(self, statistic: Calculation, count: int, largest: int = 40) -> list[Sizes]:
        return [(n,) for n in range(2, largest + 1)]
