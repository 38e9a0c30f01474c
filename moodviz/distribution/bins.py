"""How a statistic's values are grouped into bars, for every figure.

Values lie on a lattice of whole-number keys. Each bin must hold the same number of its points, or
the fuller bins stand out as spikes. The bins also overhang both ends equally, so that a symmetric
distribution looks symmetric.
"""

import math
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import INT_ROOM, Ints

_MOST_LATTICE_BINS, _MOST_UNEVEN_BINS = 400, 60


@dataclass(frozen=True)
class Bins:
    first: int  # the first key of the first bin
    width: int  # in keys
    count: int

    @classmethod
    def over(cls, lowest: int, highest: int, most: int) -> "Bins":
        """The narrowest that cover those keys with about `most` bins, or fewer."""
        points = highest - lowest + 1
        width = -(-points // most)
        if points % 2 == 1 and width % 2 == 0:  # the middle point needs the middle of a bin
            width += 1
        count = -(-points // width)
        if (count * width - points) % 2 == 1:
            count += 1
        return cls(lowest - (count * width - points) // 2, width, count)

    @classmethod
    def for_keys(cls, keys: Ints, evenly_spaced: bool, most_bars: int) -> "Bins":
        """For these distinct ascending keys: one bar each, if the lattice has few enough points."""
        lowest, highest = int(keys[0]), int(keys[-1])
        if evenly_spaced and highest - lowest < most_bars:
            return cls(lowest, 1, highest - lowest + 1)
        # A lattice that is mostly empty, as under ties, is binned like uneven values.
        if evenly_spaced and len(keys) > most_bars:
            return cls.over(lowest, highest, min(_MOST_LATTICE_BINS, most_bars))
        return cls.over(lowest, highest, min(_MOST_UNEVEN_BINS, 4 + 2 * math.isqrt(len(keys))))

    @property
    def edges(self) -> Ints:
        """The first key of each bin, and the key after the last."""
        edges = [self.first + self.width * i for i in range(self.count + 1)]
        return np.array(edges, dtype=np.int64 if edges[-1] < INT_ROOM else object)

    def index(self, keys: Ints) -> Ints:
        return np.asarray(self.edges.searchsorted(keys, "right") - 1)
