"""Where a table's values start. RULES says how, in order; each moves the start or leaves it."""

from collections.abc import Callable

import numpy as np

from moodviz.basics.arrays import Bools, Floats, Ints
from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading.choices import ChoiceNeededError
from moodviz.reading.dates import is_date
from moodviz.reading.grid import Grid
from moodviz.reading.not_numbers import limit_error
from moodviz.reading.numbers import MISSING, NUMBER, TEXT, looks_damaged
from moodviz.reading.table.evidence import shape
from moodviz.reading.table.words import GROUP_NAME, INDEX_NAME
from moodviz.reading.units import are_classes, is_limit, is_malformed

_LONGEST_PREAMBLE = 120  # rows
_PROFILED = 2000  # rows
_EXAMINED = 50  # columns


class Top:
    """The first rows of a grid."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid.rows(slice(_PROFILED))
        self.kinds = self.grid.kinds
        self.filled = (self.grid.codes > 0).sum(axis=1)
        self.has_numbers = (self.kinds == NUMBER).any(axis=1)

    def number_columns(self, start: int) -> Bools:
        return np.asarray((self.kinds[start:] == NUMBER).any(axis=0))

    def over_numbers(self, row: int, start: int) -> list[int]:
        """The filled columns of a row that have numbers from `start` on."""
        found = np.flatnonzero(self.number_columns(start) & (self.grid.codes[row] > 0))
        return list(found[:_EXAMINED].tolist())

    def label_in(self, row: int, start: int) -> int | None:
        """The column in which a row has one of the labels that occur from `start` on."""
        again = (self.grid.codes[start:] == self.grid.codes[row]).any(axis=0)
        found = again & (self.kinds[row] == TEXT) & ~self.number_columns(start)
        return int(found.argmax()) if found.any() else None

    def holds_malformed_values(self, row: int, start: int) -> bool:
        """Whether a row without numbers has missing, damaged or censored ones instead."""
        columns = self.over_numbers(row, start)
        texts = [self.grid.text(row, c) for c in columns if self.kinds[row, c] != MISSING]
        if not columns or not texts:
            return bool(columns)
        if all(map(is_limit, texts)) and not are_classes(texts):
            return True
        # "10 mg, 20 mg" on top of a table are names; under its names they are values.
        headed = row > 0 and self.filled[row - 1] >= self.filled[row]
        malformed = len(texts) < len(columns) or any(map(looks_damaged, texts))
        return malformed and bool(headed or len(columns) == 1)

    def is_detail(self, row: int, header: int) -> bool:
        """Whether a row with numbers, above a header, is something like "Rows: 40"."""
        codes, numbers = self.grid.codes, self.grid.row_numbers
        column = int((codes[row] > 0).argmax())
        shorter = self.filled[row] < self.filled[header]
        apart = numbers[header] - numbers[row] > header - row
        if self.kinds[row, column] != TEXT:
            earlier_header = (self.filled[:row] >= self.filled[header]) & ~self.has_numbers[:row]
            wordy = (self.kinds[row] == TEXT)[self.number_columns(header)].any()
            return bool((shorter or wordy) and (apart or (shorter and not earlier_header.any())))
        set_off = (
            shorter
            or apart
            or self.grid.text(row, column).endswith(":")
            or self.number_columns(header)[column]
        )
        return bool(set_off and codes[row, column] not in codes[header:, column])


def _first_row_with_numbers(top: Top, start: int) -> int:
    if top.has_numbers.any():
        return int(top.has_numbers.argmax())
    row = min(1, len(top.filled) - 1)
    text = top.grid.texts(row, 1)[0]
    if is_limit(text):
        raise limit_error(text, f"row {top.grid.row_numbers[row]}")
    raise InputError(
        f"There are no numbers: row {top.grid.row_numbers[row]} starts with {quoted(text)}."
    )


def _past_a_preamble(top: Top, start: int) -> int:
    """Go past each row of words that has only details above it, as "Skip 8" is above "Y1 Y2"."""
    with_numbers = np.flatnonzero(top.has_numbers)
    for row in range(start + 1, min(_LONGEST_PREAMBLE, int(with_numbers[-1]))):
        if top.has_numbers[row] or top.filled[row] < 2:
            continue
        above, after = with_numbers[with_numbers < row], int(with_numbers[with_numbers > row][0])
        if _looks_like_a_table(top, above):
            break
        if top.label_in(row, after) is not None or top.holds_malformed_values(row, after):
            continue
        if all(top.is_detail(detail, row) for detail in above[above >= start]):
            start = after
    return start


def _looks_like_a_table(top: Top, rows: Ints) -> bool:
    """Three rows running with two numbers each, in the same columns, are not a preamble."""
    numbers = top.kinds[rows] == NUMBER
    alike = (numbers[1:] == numbers[:-1]).all(axis=1) & (numbers[1:].sum(axis=1) > 1)
    return bool((alike[1:] & alike[:-1]).any())


def _label_is_a_name(top: Top, row: int, column: int) -> bool:
    """As "treatment" is above control, control, treatment, treatment. Asks if nothing tells."""
    codes = top.grid.codes[row:, column]
    sizes = np.unique(codes[1:], return_counts=True)[1]
    in_runs = np.count_nonzero(np.diff(codes[1:])) == len(sizes) - 1 > 0
    if (
        (in_runs and codes[0] != codes[1])
        or np.count_nonzero(~(top.grid.codes[row + 1 :] == top.grid.codes[row]).any(axis=0)) > 2
        or (len(sizes) > 1 and len(set(sizes.tolist())) == 1)
        or GROUP_NAME.fullmatch(top.grid.text(row, column))
    ):
        return True
    word = top.grid.text(row, top.over_numbers(row, row + 1)[0])
    question = (
        f"{quoted(word)} in row {top.grid.row_numbers[row]} could be a name, or a mistyped value."
    )
    raise ChoiceNeededError(question, "header", ["yes", "no"])


def _has_a_date_like_the_next(top: Top, row: int) -> bool:
    filled = np.flatnonzero(top.grid.codes[row])[:_EXAMINED].tolist()
    return any(
        is_date(top.grid.text(row, c)) and is_date(top.grid.text(row + 1, c)) for c in filled
    )


def _back_over_malformed_rows(top: Top, start: int) -> int:
    """Rows such as "NA, NA", "<0.2, <0.2" and "control, oops" belong to the values below them."""
    while start > 0 and not top.has_numbers[row := start - 1]:
        if not (top.holds_malformed_values(row, start) or _has_a_date_like_the_next(top, row)):
            if (column := top.label_in(row, start)) is None:
                break
            could_name = (
                top.over_numbers(row, start) and not (top.filled[:row] >= top.filled[row]).any()
            )
            if could_name and _label_is_a_name(top, row, column):
                break
        start = row
    return start


RULES: list[Callable[[Top, int], int]] = [
    _first_row_with_numbers,
    _past_a_preamble,
    _back_over_malformed_rows,
]


def first_values(top: Top) -> int:
    start = 0
    for rule in RULES:
        start = rule(top, start)
    return start


def _unlike_the_rest(first: Floats, rest: Floats) -> bool:
    """Whether a first row of whole numbers could name the columns, above the other values."""
    if len(first) < 2 or len(rest) < 6 or (first % 1 != 0).any():
        return False
    least, greatest = float(rest.min()), float(rest.max())
    span, share_of_fractions = greatest - least, (rest % 1 != 0).mean()
    rises, counts_up = (np.diff(first) > 0).all(), (np.diff(first) == 1).all()

    are_years = ((first >= 1900) & (first <= 2100)).all() and (abs(rest - 2000) > 500).all()

    # 0, 1, 2 or 1, 2, 3, above values that could not be such numbers.
    gap = least - first[-1]
    stand_apart = (
        share_of_fractions == 1
        or least > 50
        or (first[0] == 0 and gap > 1 + span / 3)
        or (first[0] == 1 and len(first) > 2 and gap > 1)
    )
    number_the_columns = first[0] in (0, 1) and counts_up and stand_apart

    # 0, 10, 50, above values that mostly have decimals.
    one_is_far = (np.maximum(least - first, first - greatest) > 2 * span).any()
    are_doses = rises and share_of_fractions > 0.7 and (one_is_far or len(first) > 2)

    return bool(are_years or number_the_columns or are_doses)


def numbers_are_names(top: Top, row: int) -> bool:
    """Whether a first row with numbers names the columns, as ",0,1" does. Asks about years."""
    grid, below = top.grid, slice(row + 1, None)
    columns = np.flatnonzero(top.kinds[row] == NUMBER)[:_EXAMINED].tolist()
    if len(grid.codes) - row < 3 or not columns:
        return False
    values = np.column_stack([grid.values(column)[row:] for column in columns])
    first, rest = values[0], values[1:][~np.isnan(values[1:])]
    corner, numbered = grid.text(row, 0), grid.counts_up(grid.codes[below, 0])
    rows_are_named = numbered or bool((top.kinds[below, 0] == TEXT).all())
    ascending = len(first) > 1 and bool((first[1:] > first[:-1]).all())
    if rows_are_named and (not corner or INDEX_NAME.fullmatch(corner)):
        if grid.counts_up(grid.codes[row, 1 : top.filled[below].max()]) or (corner and ascending):
            return True
        doubtful = ascending
    else:
        # As in "Control, 10, 50".
        worded = top.kinds[row, 0] == TEXT and not is_malformed(corner)
        # Or as "Time (hour), 0, 6" above Rat-1, Rat-2, …
        shapes = {shape(grid.text(each, 0)) for each in range(row + 1, min(len(grid.codes), 50))}
        is_odd = top.number_columns(row + 1)[0] or (
            len(shapes) == 1 and shape(corner) not in shapes
        )
        doubtful = ascending and (top.kinds[row, 0] == TEXT if numbered else worded and is_odd)
    if doubtful or _unlike_the_rest(first, rest):
        question = (
            f"The first row, {quoted(', '.join(grid.texts(row, 6)))}, could be names or values."
        )
        raise ChoiceNeededError(question, "header", ["yes", "no"])
    return False
