"""The account of a file: what each filled cell was taken for, and the notes that say so."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal

import numpy as np

from moodviz.basics.arrays import Bools, Ints
from moodviz.basics.formatting import first_of, listed, number, one_line, quoted
from moodviz.reading.grid import Cell, Grid, Row
from moodviz.reading.numbers import is_text

Role = Literal["x", "y", "value", "name", "label", "aside", "undecided"]

_FIRST_ROWS, _LAST_ROWS, _MIDDLE_ROWS = 12, 6, 4
_FIRST_COLUMNS, _LAST_COLUMNS, _USED_COLUMNS = 8, 2, 3
UNUSED_COLUMN = "in a column that is not used"
_NOT_ASKED_FOR = "not among the rows to read"


@dataclass(frozen=True)
class Shown:
    text: str
    role: Role
    reason: str = ""  # why it was set aside


@dataclass(frozen=True)
class Preview:
    """The first and last rows and columns of a file, with what each cell was taken for."""

    source: str
    columns: tuple[int, ...]  # counted from 1
    rows: dict[int, dict[int, Shown]]  # filled cells by row and column
    cut_after: frozenset[int]  # the rows after which some are not shown
    names: tuple[str, ...]  # of all the columns, as they are picked
    # Of a table that holds all the samples: what each column holds, and the options found so far.
    offers: Mapping[str, str] | None = None
    roles: Mapping[str, Any] | None = None
    has_replicates: bool = False  # whether a subject has several values in one sample
    identifiers: tuple[str, ...] = ()  # the columns of numbers that only tell the rows apart

    @property
    def has_names_both_ways(self) -> bool:
        """Whether words stand above its last two rows, and each of those starts with another."""
        rows = [[is_text(cell.text) for cell in cells.values()] for cells in self.rows.values()]
        starts = {next(iter(cells.values())).text for cells in self.rows.values() if cells}
        has_a_header = any(len(row) > 1 and all(row) for row in rows[:-2])
        return has_a_header and len(starts) == len(rows) and all(any(row[:1]) for row in rows[-2:])


class Ledger:
    """Rows are given by their numbers in the file, and columns by position from 0."""

    def __init__(self, source: str, first_row: int = 1) -> None:
        self.source, self.first_row = source, first_row
        self.notes: list[str] = []
        self.names: Sequence[str] = ()
        self.offers: dict[str, str] = {}
        self.roles: dict[str, Any] = {}
        self.has_replicates = False
        self.identifiers: tuple[str, ...] = ()
        self._grid: Grid | None = None
        self._entries: list[tuple[Role, str]] = [("undecided", "")]
        self._marks: Ints = np.zeros((0, 0), np.int8)  # for each cell, one of the entries
        self._outside: dict[int, Sequence[Cell]] = {}

    def within(self, rows: Iterable[Row], first: int, last: int | None) -> Iterator[Row]:
        """The rows from `first` to `last`. The nearest of the others are kept, to be shown."""
        before: deque[Row] = deque(maxlen=_LAST_ROWS)
        filled = (row for row in rows if any(cell != "" for cell in row[1]))
        for row in filled:
            if row[0] < first:
                before.append(row)
            elif last is None or row[0] <= last:
                yield row
            else:
                self._outside.update([row, *islice(filled, _LAST_ROWS - 1)])
                break
        self._outside.update(before)

    def open(self, grid: Grid) -> Grid:
        self._grid, self._marks = grid, np.zeros(grid.codes.shape, np.int8)
        return grid

    def mark(
        self,
        role: Role,
        rows: Ints | int | None = None,
        columns: Ints | int | None = None,
        reason: str = "",
    ) -> None:
        """None means all. A cell keeps the first mark that it gets."""
        assert self._grid is not None
        if (role, reason) not in self._entries:
            self._entries.append((role, reason))
        where = (
            slice(None) if rows is None else self._grid.row_numbers.searchsorted(rows),
            slice(None) if columns is None else columns,
        )
        marks = self._marks[where]
        self._marks[where] = np.where(marks > 0, marks, self._entries.index((role, reason)))

    def skip_rows(self, grid: Grid, rows: Sequence[int], reason: str) -> None:
        """Set some of a grid's rows aside, by position, with a note that quotes them."""
        if not rows:
            return
        self.mark("aside", grid.row_numbers[list(rows)], reason=reason)
        shown = first_of(rows, 5, grid.quoted_row)
        self.notes.append(f"Skipped row{'s' * (len(rows) > 1)} {listed(shown)} {reason}.")

    def shift_right(self, row_number: int) -> None:
        """Show a header over the columns that it names."""
        assert self._grid is not None
        row = self._grid.codes[self._grid.row_numbers.searchsorted(row_number)]
        row[:] = np.roll(row, 1)

    def close(self) -> None:
        """Whatever no rule has spoken for is set aside, and not in silence."""
        assert self._grid is not None
        left = (self._marks == 0) & (self._grid.codes > 0)
        if left.any():
            row, column = divmod(int(left.argmax()), left.shape[1])
            self.notes.append(
                f"Did not use {quoted(self._grid.text(row, column))} in row "
                f"{self._grid.row_numbers[row]}, column {column + 1}, "
                f"or {left.sum() - 1:,} other cells outside the samples."
            )
            self.mark("aside", reason="outside the samples")

    def _having(self, *roles: Role) -> Bools:
        return np.array([role in roles for role, _ in self._entries])[self._marks]

    def preview(self) -> Preview | None:
        if (grid := self._grid) is None:
            return None
        used = self._having("x", "y", "value", "label")
        rows = _ends(len(used), _FIRST_ROWS, _LAST_ROWS, ~used.any(axis=1), _MIDDLE_ROWS)
        columns = _ends(
            used.shape[1], _FIRST_COLUMNS, _LAST_COLUMNS, used.any(axis=0), _USED_COLUMNS
        )
        shown = {
            int(grid.row_numbers[row]): {
                column + 1: Shown(
                    one_line(grid.text(row, column)), *self._entries[self._marks[row, column]]
                )
                for column in columns
                if grid.codes[row, column]
            }
            for row in rows
        }
        for row_number, cells in self._outside.items():
            shown[row_number] = {
                column + 1: Shown(_as_text(cells[column]), "aside", _NOT_ASKED_FOR)
                for column in columns
                if column < len(cells) and cells[column] != ""
            }
        cut = frozenset(int(grid.row_numbers[row]) for row in rows[:-1] if row + 1 not in rows)
        numbers, by_row = tuple(column + 1 for column in columns), dict(sorted(shown.items()))
        found = (*self.names,), self.offers, self.roles, self.has_replicates, self.identifiers
        return Preview(self.source, numbers, by_row, cut, *found)


def _as_text(cell: Cell) -> str:
    return one_line(cell) if isinstance(cell, str) else number(cell, 15)


def _ends(count: int, first: int, last: int, notable: Bools | np.bool, most: int) -> list[int]:
    """The first and last of some positions, and a few notable ones between them."""
    between = np.flatnonzero(np.asarray(notable)[first:])[:most] + first
    return sorted({*range(min(first, count)), *between.tolist(), *range(count)[-last:]})
