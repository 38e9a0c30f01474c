"""David's V for every pair of untied sample sizes, from one pass of `variance`'s recursion.

The ranks join from the middle outwards, so those seen are always consecutive, and the key does not
depend on where they start. After N of them, row k holds the law for k + (N - k), and its complement
that for (N - k) + k.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.engines.counting.variance import Pass, Row


def _at_most(row: Row, lines: slice, m: int, keys: Ints) -> Floats:
    """How many subsets in some lines have at most each of the ascending keys, in one sweep."""
    counts = row.counts[lines]
    height, width = counts.shape
    least = (m * row.squares - row.sums**2)[lines, np.newaxis]
    cuts = np.clip((keys - least) // (2 * m) + 1, 0, width)
    starts = (
        np.column_stack([np.zeros(height, int), cuts]) + width * np.arange(height)[:, None]
    ).ravel()
    inside, parts = starts < counts.size, np.zeros(len(starts))
    parts[inside] = np.add.reduceat(counts.reshape(-1), starts[inside])
    parts[np.diff(starts, append=counts.size) == 0] = 0  # reduceat has no empty sums
    return np.asarray(parts.reshape(height, -1).sum(axis=0).cumsum()[:-1])


def _cdf(row: Row, ranks: Ints, m: int, keys: Ints) -> Floats:
    """Mirroring the ranks keeps the key, so half of the lines tell all."""
    first, last = (int(row.sums.searchsorted(end.sum())) for end in (ranks[:m], ranks[-m:]))
    middle = (first + last + 1) // 2
    found = 2 * _at_most(row, slice(first, middle), m, keys)
    if (last - first) % 2 == 0:
        found += _at_most(row, slice(middle, middle + 1), m, keys)
    return found / float(math.comb(len(ranks), m))


def cdfs(size: int) -> Iterator[tuple[int, int, Callable[[Ints], Floats]]]:
    """m, n, and P(K ≤ keys) for ascending keys. Each is valid until the pass moves on."""
    count = Pass(np.arange(2 * size), size, size)
    for seen, counts in enumerate(count.passes(), start=1):
        ranks = np.sort(count.items[:seen, 0]) + count.middle
        for k in range(max(2, seen - size), seen // 2 + 1):
            row = count.row(k, counts[k])
            yield k, seen - k, partial(_cdf, row, ranks, k)
            if 2 * k < seen:
                yield seen - k, k, partial(_cdf, row.complement(ranks), ranks, seen - k)
        if seen > size:
            counts[seen - size - 1] = np.zeros((0, 0))  # its memory is no longer needed
