"""Pairs, or one sample against a value. Each difference that is not 0 takes either sign."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.samples.pooled import Pooled
from moodviz.statistics.arrangements import Arrangements, Sizes
from moodviz.statistics.calculation import Calculation


class PairArrangements(Arrangements):
    """The differences' sizes are pooled. A label is 0 for plus, 1 for minus, 2 for neither."""

    def pooled(self, samples: Sequence[Floats]) -> Pooled:
        (d,) = samples
        places = [np.flatnonzero(each) for each in (d > 0, d < 0, d == 0)]
        pooled = Pooled.of(*(abs(d[each]) for each in places))
        return replace(pooled, places=np.concatenate(places))

    def untied(self, sizes: Sizes) -> Pooled:
        return Pooled.untied(sizes[0], 0, 0)

    def sizes_of(self, pooled: Pooled) -> Sizes:
        return (pooled.total - pooled.sizes[2],)

    def arrangements(self, sizes: Sizes) -> int:
        return 1 << sizes[0]

    def log_arrangements(self, sizes: Sizes) -> float:
        return sizes[0] * math.log(2)

    def freedom(self, sizes: Sizes) -> int:
        return sizes[0]

    def _flipped(self, pooled: Pooled, flips: Ints) -> Ints:
        return np.asarray(pooled.labels ^ np.pad(flips, [(0, 0), (0, pooled.sizes[2])]), np.int8)

    def every(self, pooled: Pooled) -> Ints:
        (n,) = self.sizes_of(pooled)
        flips = 1 - np.indices((2,) * n, np.int8).reshape(n, 2**n).T
        return self._flipped(pooled, flips[np.argsort(flips.sum(axis=1), kind="stable")])

    def shuffled(self, pooled: Pooled, count: int, rng: np.random.Generator) -> Ints:
        return self._flipped(pooled, rng.random((count, *self.sizes_of(pooled))) < 0.5)

    def rearranged(self, pooled: Pooled, labels: Ints) -> Iterator[tuple[Floats, ...]]:
        """The differences with their new signs, in the order of the pairs."""
        d = pooled.values[pooled.group] * np.where(labels == 1, -1, 1)
        return zip(d if pooled.places is None else d[:, np.argsort(pooled.places)])

    def table_sizes(self, statistic: Calculation, count: int, largest: int = 50) -> list[Sizes]:
        return [(n,) for n in range(1, largest + 1)]
