"""Data whose rows belong together, pooled: blocks of treatments, and two variables."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.basics.options import check_total
from moodviz.samples.pooled import Pooled


@dataclass(frozen=True, eq=False)
class Blocked(Pooled):
    """A sample for each treatment. Values are ordered, tied and ranked within their block only.

    So `values` has the first block's distinct values, then the second's, and so on.
    """

    @classmethod
    def of(cls, *samples: Floats) -> Self:
        check_total(sum(map(len, samples)))
        table = np.column_stack(samples)
        order = np.argsort(table, axis=1, kind="stable")
        ascending = np.take_along_axis(table, order, axis=1)
        is_new = np.insert(ascending[:, 1:] != ascending[:, :-1], 0, True, axis=1)
        group = np.empty(table.shape, np.intp)
        np.put_along_axis(group, order, is_new.cumsum().reshape(table.shape) - 1, axis=1)
        sizes = (len(table),) * len(samples)
        return cls(ascending[is_new], np.bincount(group.ravel()), group.T.ravel(), sizes)

    @property
    def last_ranks(self) -> Ints:
        return np.asarray((self.counts.cumsum() - 1) % len(self.sizes) + 1)

    def as_table(self, of_groups: Floats) -> Floats:
        """From a number for each of `values`, such as its rank, to a row for each block."""
        return np.asarray(of_groups[self.group].reshape(len(self.sizes), -1).T)

    @property
    def blocks(self) -> Ints:
        return np.tile(np.arange(self.m), len(self.sizes))


@dataclass(frozen=True, eq=False, kw_only=True)
class Bivariate(Pooled):
    """The values of y, in ascending order of their x. A label is an x's place in that order."""

    x: Pooled

    @classmethod
    def of_pairs(cls, x: Floats, y: Floats) -> Self:
        order = np.argsort(x, kind="stable")
        own = Pooled.of(y[order])
        return cls(own.values, own.counts, own.group, own.sizes, order, x=Pooled.of(x[order]))

    @lazy
    def labels(self) -> Ints:
        return np.arange(self.total, dtype=np.int32)

    @property
    def tied(self) -> bool:
        return super().tied or self.x.tied
