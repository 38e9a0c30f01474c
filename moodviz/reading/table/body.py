"""The rows of a table that hold values, and the names of its columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import quoted
from moodviz.basics.lazy import lazy
from moodviz.reading.choices import Pick, position_of
from moodviz.reading.grid import Grid, Picked
from moodviz.reading.table.words import UNIT
from moodviz.reading.units import with_unit


@dataclass(frozen=True, eq=False)
class Body:
    grid: Grid
    given_names: list[str] | None  # "" for a column that the header leaves blank
    other_names: Sequence[list[str]] = ()  # from further header rows; they can be picked too
    row_names: bool = False  # the first column names the rows, as R's does
    is_filtered: bool = False  # whether some rows were chosen by their labels
    constant: Sequence[int] = ()  # the columns that this has left with a single label

    @lazy
    def kinds(self) -> Ints:
        return self.grid.kinds

    @lazy
    def names(self) -> list[str]:
        return distinct_names(self.given_names or [""] * self.grid.codes.shape[1])

    def position(self, pick: Pick) -> int:
        """A name from the header goes before one from its other rows, and before "Column 2"."""
        numbered = distinct_names([""] * len(self.names))
        for names in (self.names, *self.other_names, numbered) if isinstance(pick, str) else ():
            if str(pick).strip().casefold() in {name.casefold() for name in names if name}:
                return position_of(pick, names, "column")
        return position_of(pick, self.names, "column")

    def heading(self, column: int) -> str:
        """Its name, with the unit that another row of the header gives it."""
        name = self.given_names[column] if self.given_names else ""
        units = (names[column] for names in self.other_names if UNIT.fullmatch(names[column]))
        return with_unit(name, next(units, "").strip("[](){}<>-–—"))

    def cells(self, name: str, rows: Ints | int, columns: Ints | int, **more: Any) -> Picked:
        """Those at some rows and columns, which broadcast, as one sample."""
        down, across = (each.ravel() for each in np.broadcast_arrays(rows, columns))
        grid, where = self.grid, (self.grid.row_numbers[down], across)

        def place(i: int) -> str:
            return self.place(down[i], across[i])

        codes = grid.codes[down, across]
        return Picked(name, grid.vocabulary, codes, place, grid.separator, where, **more)

    def place(self, row: int, column: int) -> str:
        name = self.given_names[column] if self.given_names else ""
        if self.grid.from_lists:
            place = self.grid.row_numbers[row] - self.grid.from_frame  # whose values start in row 2
            return f"place {place} of {quoted(name) if name else 'the list'}"
        named = f" ({quoted(name)})" if name else ""
        return f"row {self.grid.row_numbers[row]}, column {column + 1}{named}"

    def filled_down(self, column: int) -> Ints:
        """A column's cells, with a merged cell's label in every row that it spans."""
        codes, numbers = self.grid.codes[:, column].copy(), self.grid.row_numbers
        for first, last in ((a, b) for c, a, b in self.grid.merged if c == column):
            start, end = numbers.searchsorted([first, last + 1])
            if start < end and numbers[start] == first:
                codes[start:end] = codes[start]
        return np.asarray(codes)


def distinct_names(given: Sequence[str]) -> list[str]:
    """So that each column can be picked."""
    names: dict[str, None] = {}
    for i, name in enumerate(given, start=1):
        name = name or f"Column {i}"
        while name in names:
            name = f"{name} (column {i})"
        names[name] = None
    return list(names)
