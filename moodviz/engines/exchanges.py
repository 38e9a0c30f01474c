"""The exchange enumeration of Odiase and Ogbonmwan (2005), doi:10.22237/jmasm/1114907340.

Stage i exchanges i values of x with i values of y. Within a stage the positions in x run
through their combinations in lexicographic order, and for each of those the positions in y.
"""

from __future__ import annotations  # so that help() shows the types by their names

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.samples.conversion import Sample
from moodviz.samples.observations import observations

_BLOCK_CELLS = 2**16


@dataclass(frozen=True)
class Arrangement:
    """One way to deal the observations into two samples of the original sizes."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    exchanged: int  # how many values of each sample have changed sides


def exchange_blocks(m: int, n: int) -> Iterator[tuple[int, Ints]]:
    """Each stage in blocks, a row an arrangement: the indices of its x and then of its y."""
    rows = max(1, _BLOCK_CELLS // (m + n))
    for stage in range(min(m, n) + 1):
        swaps = (
            from_x + from_y
            for from_x in combinations(range(m), stage)
            for from_y in combinations(range(m, m + n), stage)
        )
        while block := list(islice(swaps, rows)):
            positions = np.array(block, dtype=np.int64)
            order = np.tile(np.arange(m + n), (len(block), 1))
            np.put_along_axis(order, positions, np.roll(positions, stage, axis=1), axis=1)
            yield stage, order


def every_deal(sizes: Sequence[int]) -> Ints:
    """A row for each way to deal places into groups of these sizes, with each place's group."""
    last = len(sizes) - 1
    rows = np.full((1, sum(sizes)), last, np.int8)
    for label, size in enumerate(sizes[:-1]):
        free = np.nonzero(rows == last)[1].reshape(len(rows), -1)
        picks = np.array(list(combinations(range(free.shape[1]), size)))
        rows = rows.repeat(len(picks), axis=0)
        np.put_along_axis(rows, free[:, picks].reshape(-1, size), label, axis=1)
    return rows


def _arrangements(x: Floats, y: Floats) -> Iterator[Arrangement]:
    pooled, m = np.concatenate([x, y]), len(x)
    for stage, order in exchange_blocks(m, len(y)):
        for row in pooled[order].tolist():
            yield Arrangement(tuple(row[:m]), tuple(row[m:]), stage)


def exchanges(x: Sample, y: Sample) -> Iterator[Arrangement]:
    """Every way to deal the values into two samples of the same sizes, starting with the observed.

    Parameters
    ----------
    x, y : array_like
        The samples.

    Returns
    -------
    iterator of Arrangement
        Each has its `x` and `y`, and how many values of each were `exchanged`: first 0, then 1,
        and so on. They are made as they are needed.

    References
    ----------
    Odiase and Ogbonmwan (2005), Journal of Modern Applied Statistical Methods 4(1),
    doi:10.22237/jmasm/1114907340.

    Examples
    --------
    >>> [each.x for each in exchanges([1, 2], [3])]
    [(1.0, 2.0), (3.0, 2.0), (1.0, 3.0)]
    """
    data = observations(x, y)
    data.require_unchanged("Listing the arrangements")
    return _arrangements(data.x, data.y)
