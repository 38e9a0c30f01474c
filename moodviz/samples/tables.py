"""A table of counts: its checks, its margins, and its subjects pooled."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Self

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.options import MOST_GROUPS
from moodviz.errors import InputError, TooLargeError
from moodviz.samples.pooled import Pooled

LARGEST_TOTAL = 100_000_000
MOST_LISTED = 10_000  # subjects
WHAT_COUNTS_ARE = "Counts are whole numbers from 0 up, not shares or percentages."
_SHAPE = "A table of counts is a list of rows, such as [[3, 1], [1, 3]]."


def is_a_count(value: Any) -> bool:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return bool(is_number and 0 <= value < math.inf and value % 1 == 0)


def counts_in(rows: Any) -> Ints:
    """As whole numbers, if they make a table of at least 2 × 2."""

    def items(given: Any) -> list[Any]:
        if isinstance(given, str | bytes | dict | set) or not isinstance(given, Iterable):
            raise InputError(_SHAPE)
        return list(given.tolist() if isinstance(given, np.ndarray) and given.ndim else given)

    try:
        table = [items(row) for row in items(rows)]
    except TypeError:
        raise InputError(_SHAPE) from None
    for i, row in enumerate(table, start=1):
        if len(row) != len(table[0]):
            raise InputError(f"Row {i} has {len(row)} counts, but the first has {len(table[0])}.")
        for j, value in enumerate(row, start=1):
            if not is_a_count(value):
                raise InputError(
                    f"{value!r:.40} in row {i}, column {j} is not a count. {WHAT_COUNTS_ARE}"
                )
    shape = len(table), len(table[0]) if table else 0
    if min(shape) < 2:
        raise InputError(
            f"A table needs at least two rows and two columns. This one is {shape[0]} × {shape[1]}."
        )
    if max(shape) > MOST_GROUPS:
        raise TooLargeError(
            f"The table is {shape[0]:,} × {shape[1]:,}, and the limit is {MOST_GROUPS} rows and "
            f"{MOST_GROUPS} columns. Merge some."
        )
    if sum(int(value) for row in table for value in row) > LARGEST_TOTAL:
        raise TooLargeError(
            f"The counts add up to more than {LARGEST_TOTAL:,}, which is the limit."
        )
    return np.array(table, np.int64)


def expected_counts(table: Ints) -> Floats:
    """If rows and columns are independent: the row's total times the column's, over the whole."""
    return np.asarray(np.outer(table.sum(axis=1), table.sum(axis=0)) / max(table.sum(), 1))


@dataclass(frozen=True, eq=False, kw_only=True)
class CrossTable(Pooled):
    """Each row is a sample, and each subject's value is the number of its column.

    Only pictures need the subjects one by one, so beyond `MOST_LISTED`, `group` is empty.
    """

    table: Ints

    @classmethod
    def of_counts(cls, table: Ints) -> Self:
        rows, columns = table.sum(axis=1), table.sum(axis=0)
        times = table.ravel() * (rows.sum() <= MOST_LISTED)
        group = np.tile(np.arange(len(columns)), len(rows)).repeat(times.astype(np.intp))
        return cls(np.arange(1.0, len(columns) + 1), columns, group, (*rows.tolist(),), table=table)

    @classmethod
    def with_margins(cls, rows: Sequence[int], columns: Sequence[int]) -> Self:
        """The table that is filled from the top left."""
        ends = np.minimum.outer(
            *(np.cumsum([0, *each], dtype=np.int64) for each in (rows, columns))
        )
        return cls.of_counts(np.diff(np.diff(ends, axis=0), axis=1))

    @property
    def total(self) -> int:
        return sum(self.sizes)

    @property
    def margins(self) -> tuple[Ints, Ints]:
        return self.table.sum(axis=1), self.table.sum(axis=0)

    def tables_of(self, labels: Ints) -> Ints:
        """For each row of labels, the counts: by row, column and arrangement."""
        in_column = (self.group[:, np.newaxis] == np.arange(len(self.values))).astype(np.int64)
        return np.array([((labels == row) @ in_column).T for row in range(len(self.sizes))])
