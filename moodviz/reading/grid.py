"""A file's cells as a table of small integers, so that each distinct cell is examined once."""

import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np
from numpy.typing import NDArray

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import number, quoted
from moodviz.basics.lazy import lazy
from moodviz.basics.options import MAX_VALUES
from moodviz.errors import InputError, TooLargeError
from moodviz.reading.numbers import BLANK, MISSING, NUMBER, TEXT, read_cells, trimmed
from moodviz.reading.source import too_many_values
from moodviz.reading.units import quantity
from moodviz.samples.coded import Meaning

# Room for a header, and for row numbers and identifiers beside a full set of values.
MOST_ROWS = MAX_VALUES + 1000
_MOST_DISTINCT = 3 * MOST_ROWS
_MOST_CELLS = 27_000_000
_CHECKED_EVERY = 2000  # cells

Cell = str | float
Subjects = NDArray[np.str_]  # what each row's subject is called; "" where it is not
Row = tuple[int, Sequence[Cell]]  # its number in the file, and its cells


def as_name(cell: Cell) -> str:
    """Trimmed, and the same however its accents were stored."""
    if not isinstance(cell, str):
        return number(cell, 15)
    return " ".join(unicodedata.normalize("NFC", trimmed(cell)).split())


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """The distinct cells of a file. Cell 0 is the empty one."""

    cells: list[Cell]
    kinds: Ints
    with_point: Floats
    with_comma: Floats
    units: Sequence[str] = ()  # of each cell, once they are taken off

    def text(self, code: int) -> str:
        return as_name(self.cells[code])

    def rough(self, codes: Ints) -> Floats:
        """Values good enough to tell what part cells play. The decimal mark is settled later."""
        point, comma = self.with_point[codes], self.with_comma[codes]
        return np.asarray(np.where(np.isnan(point) | (abs(comma) < abs(point)), comma, point))

    @lazy
    def without_units(self) -> "Vocabulary":
        """The same cells, with "12%" as the number 12 and the unit "%"."""
        cells, units = list(self.cells), [""] * len(self.cells)
        for code in np.flatnonzero(self.kinds == TEXT).tolist():
            if found := quantity(str(cells[code])):
                cells[code], units[code] = found
        changed = [code for code, unit in enumerate(units) if unit]
        readings = self.kinds.copy(), self.with_point.copy(), self.with_comma.copy()
        for whole, part in zip(readings, read_cells([cells[c] for c in changed]), strict=True):
            whole[changed] = part
        return Vocabulary(cells, *readings, units)


@dataclass(frozen=True, eq=False)
class Picked:
    """The cells of one sample, not yet read as numbers."""

    name: str
    vocabulary: Vocabulary
    codes: Ints
    place: Callable[[int], str]  # of an index into `codes`, in words
    separator: str = ""
    cells: tuple[Ints | int, Ints | int] = (0, 0)  # for the ledger: row numbers, and columns
    repeats: Ints | None = None  # how often each value counts, if not once
    # Cells of two samples with the same key are a pair. Without keys, they are paired in order.
    keys: Ints | Subjects | None = None
    keyed_by: str = ""  # the column of keys, where each sample has its own
    grouped: bool = False  # whether its rows were picked out by their labels
    identified: bool = False  # whether a column of identifiers stands beside it
    beside: Sequence[tuple[str, Subjects | Floats]] = ()  # other columns that may name subjects
    narrow: type | None = None  # float32 or float16, if a DataFrame held its values so
    has_replicates: bool = False  # whether the cells that share a key are to become one value
    variable: str = ""  # the heading of its column
    label: str = ""  # its cell in the group column
    category: int | None = None  # that label's place, if a DataFrame has them as ordered categories
    meaning: Meaning | None = None  # of its numbers, if its cells were ratings or dates

    def distinct_texts(self, *kinds: int) -> dict[int, str]:
        """Its cells of those kinds by their codes, in order of appearance."""
        codes = self.codes[np.isin(self.vocabulary.kinds[self.codes], kinds)]
        return {code: self.vocabulary.text(code) for code in dict.fromkeys(codes.tolist())}

    def recoded(self, numbers: Mapping[int, float], meaning: Meaning) -> "Picked":
        """With numbers in place of the cells that have those codes. NaN is a missing one."""
        old, codes = self.vocabulary, list(numbers)
        cells = [numbers.get(code, cell) for code, cell in enumerate(old.cells)]
        kinds, point, comma = old.kinds.copy(), old.with_point.copy(), old.with_comma.copy()
        point[codes] = comma[codes] = list(numbers.values())
        kinds[codes] = np.where(np.isnan(point[codes]), MISSING, NUMBER)
        return replace(self, vocabulary=Vocabulary(cells, kinds, point, comma), meaning=meaning)


def _check_size(rows: int, columns: int, distinct: int) -> None:
    if rows > MOST_ROWS:
        raise too_many_values()
    if distinct > _MOST_DISTINCT or rows * columns > _MOST_CELLS:
        limit = f"{_MOST_CELLS:,} cells, counting empty ones"
        limit = f"{_MOST_DISTINCT:,} distinct cells" if distinct > _MOST_DISTINCT else limit
        raise TooLargeError(
            f"The table has more than {limit}. Save the samples alone in a new file."
        )


@dataclass(frozen=True, eq=False)
class Grid:
    vocabulary: Vocabulary
    codes: Ints  # rows by columns; empty rows are left out
    row_numbers: Ints
    separator: str
    has_row_names: bool = False  # the way the text is written shows that its first column does
    from_lists: bool = False  # row 0 has their names, if any, and each column is one of them
    from_frame: bool = False  # these lists are the columns of a DataFrame, so they have rows
    index_columns: Sequence[int] = ()  # the named levels of that DataFrame's index, as labels
    measured: tuple[int, ...] = ()  # the columns whose cells are numbers once their unit is off
    # A workbook's cells that are merged downwards: the column, and the first and last row number.
    merged: Sequence[tuple[int, int, int]] = ()
    summaries: Collection[tuple[int, int]] = ()  # its formulas over their own column: row, column
    index_words: Mapping[int, str] = field(default_factory=dict)  # a DataFrame's "Total", by row
    categories: Mapping[int, Sequence[str]] = field(default_factory=dict)  # ordered, by column

    @classmethod
    def of(cls, rows: Iterable[Row], separator: str = "") -> "Grid":
        known: dict[Cell, int] = defaultdict(count(1).__next__, {"": 0})
        flat, lengths, numbers = array("i"), array("i"), array("i")
        code, widest, next_check = known.__getitem__, 0, 0
        for row_number, cells in rows:
            if (length := len(cells)) > cells.count(""):
                flat.extend(map(code, cells))
                lengths.append(length)
                numbers.append(row_number)
                if length > widest or len(flat) > next_check:
                    widest, next_check = max(widest, length), len(flat) + _CHECKED_EVERY
                    _check_size(len(lengths), widest, len(known))
        _check_size(len(lengths), widest, len(known))
        distinct = list(known)
        known.clear()
        vocabulary = Vocabulary(distinct, *read_cells(distinct))
        codes = np.zeros((len(lengths), widest), np.int32)
        codes[np.arange(widest) < np.array(lengths)[:, np.newaxis]] = flat
        codes[vocabulary.kinds[codes] == BLANK] = 0
        if not codes.any():
            raise InputError("There is no data: it is empty.")
        return cls(vocabulary, codes, np.array(numbers), separator).rows(
            np.flatnonzero(codes.any(axis=1))
        )

    @property
    def kinds(self) -> Ints:
        kinds = np.asarray(self.vocabulary.kinds[self.codes])
        for column in self.measured:
            kinds[:, column] = self.vocabulary.without_units.kinds[self.codes[:, column]]
        return kinds

    def values(self, column: int) -> Floats:
        """Roughly, and NaN where a cell is not a number."""
        vocabulary = self.vocabulary.without_units if column in self.measured else self.vocabulary
        return vocabulary.rough(self.codes[:, column])

    def with_missing(self, texts: Collection[str]) -> "Grid":
        kinds = self.vocabulary.kinds.copy()
        for code in np.flatnonzero(kinds == TEXT).tolist() if texts else ():
            if self.vocabulary.text(code) in texts:
                kinds[code] = MISSING
        return replace(self, vocabulary=replace(self.vocabulary, kinds=kinds))

    def rows(self, which: Ints | slice) -> "Grid":
        return replace(self, codes=self.codes[which], row_numbers=self.row_numbers[which])

    def text(self, row: int, column: int) -> str:
        return self.vocabulary.text(self.codes[row, column])

    def texts(self, row: int, most: int | None = None) -> list[str]:
        """The filled cells of a row."""
        return [self.vocabulary.text(code) for code in self.codes[row][self.codes[row] > 0][:most]]

    def distinct_texts(self, column: int) -> list[str]:
        """The filled cells of a column, each once, in order of appearance."""
        codes = filter(None, dict.fromkeys(self.codes[:, column].tolist()))
        return list(dict.fromkeys(map(self.vocabulary.text, codes)))

    def quoted_row(self, row: int) -> str:
        """Its number, and its first cells."""
        return f"{self.row_numbers[row]} ({quoted(', '.join(self.texts(row, 6)))})"

    def counts_up(self, codes: Ints) -> bool:
        """Whether cells are 1, 2, 3, … or 0, 1, 2, …"""
        values = self.vocabulary.with_point[codes]
        return len(values) > 0 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())
