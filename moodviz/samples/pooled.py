"""The samples pooled into groups of tied values."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.basics.options import check_total


def median_of(values: Floats) -> float:
    """NaN if it lies between the two infinities."""
    middle = (len(values) - 1) // 2, len(values) // 2
    low, high = np.partition(values, middle)[list(middle)].tolist()
    return float(low if low == high else low / 2 + high / 2)  # their sum could overflow


def quartiles(values: Floats) -> Floats:
    """The first and third, as R and NumPy interpolate them; beside infinity, the nearest values."""
    with np.errstate(invalid="ignore", over="ignore"):
        found = np.quantile(values, [0.25, 0.75])
    return (
        found if np.isfinite(found).all() else np.quantile(values, [0.25, 0.75], method="nearest")
    )


@dataclass(frozen=True, eq=False)
class Pooled:
    """All samples together, x first."""

    values: Floats  # distinct, ascending
    counts: Ints  # how often each occurs
    group: Ints  # for each observation, its index into `values`
    sizes: tuple[int, ...]
    places: Ints | None = None  # where each observation stood in the data, if not in this order

    @classmethod
    def of(cls, *samples: Floats) -> "Pooled":
        sizes = tuple(map(len, samples))
        check_total(sum(sizes))
        values, group = np.unique(np.concatenate(samples), return_inverse=True)
        return cls(values, np.bincount(group), group, sizes)

    @classmethod
    def untied(cls, *sizes: int) -> "Pooled":
        check_total(sum(sizes))
        order = np.arange(sum(sizes))
        return cls(order + 1.0, np.ones_like(order), order, sizes)

    @classmethod
    def with_ties(cls, tie_sizes: Sequence[int], sizes: tuple[int, ...]) -> "Pooled":
        """A stand-in for data in which so many share the least value, the next, and so on."""
        check_total(sum(sizes))
        levels, counts = np.arange(len(tie_sizes)), np.array(tie_sizes, np.int64)
        return cls(levels + 1.0, counts, levels.repeat(counts), sizes)

    @property
    def m(self) -> int:
        return self.sizes[0]

    @property
    def labels(self) -> Ints:
        """For each observation, the number of its sample, from 0."""
        return np.repeat(np.arange(len(self.sizes), dtype=np.int8), self.sizes)

    @property
    def total(self) -> int:
        return len(self.group)

    @property
    def n(self) -> int:
        return self.total - self.m

    @property
    def blocks(self) -> Ints | None:
        """Each observation's block, from 0, if values are rearranged only within blocks."""
        return None

    @property
    def last_ranks(self) -> Ints:
        return self.counts.cumsum()

    @lazy
    def midranks(self) -> Floats:
        return np.asarray(self.last_ranks - (self.counts - 1) / 2)

    @property
    def tied(self) -> bool:
        return len(self.values) < self.total
