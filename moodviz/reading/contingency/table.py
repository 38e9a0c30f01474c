"""A table of counts among its titles, names and totals."""

import re
from dataclasses import replace

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import listed, quoted
from moodviz.errors import InputError
from moodviz.reading.choices import NO_IDENTIFIER, ChoiceNeededError, Choices
from moodviz.reading.contingency.data import Counts
from moodviz.reading.contingency.totals import PERCENTAGE, Lines, totals_among
from moodviz.reading.grid import Grid
from moodviz.reading.ledger import UNUSED_COLUMN, Ledger
from moodviz.reading.numbers import NUMBER, TEXT
from moodviz.reading.table.body import Body
from moodviz.reading.table.where import only_where
from moodviz.reading.table.words import GROUP_NAME, INDEX_NAME
from moodviz.samples.tables import LARGEST_TOTAL, WHAT_COUNTS_ARE, is_a_count

_OF_LABELS = re.compile(r"(dose|year|age|grade|stage|level|score|day|week)\b.*", re.IGNORECASE)
_BOTH_HEADINGS = re.compile(r"([^\\/]*?) *[\\/] *([^\\/]*)")


def count_in(grid: Grid, row: int, column: int, choices: Choices) -> int:
    """1,200 is twelve hundred. 1.200 could be, so that is asked."""
    code, text = grid.codes[row, column], grid.text(row, column)
    point, comma = grid.vocabulary.with_point[code], grid.vocabulary.with_comma[code]
    place = f"row {grid.row_numbers[row]}, column {column + 1}"
    if "." in text and point != comma and is_a_count(comma) and not choices.decimal:
        question = (
            f"Is the point in {quoted(text)}, in {place}, a decimal one? If it marks thousands, "
            "the decimal mark is the comma."
        )
        raise ChoiceNeededError(question, "decimal", ["point", "comma"])
    value = comma if choices.decimal_mark == "," or np.isnan(point) else point
    if not code:
        raise InputError(f"There is no count in {place}. If it is 0, write 0.")
    if not is_a_count(value) or value in choices.missing_numbers:
        raise InputError(f"{quoted(text)} in {place} is not a count. {WHAT_COUNTS_ARE}")
    return int(min(value, 10 * LARGEST_TOTAL))


def _rises_evenly(values: Ints) -> bool:
    steps = np.diff(values)
    return bool(len(steps) and steps[0] > 0 and (steps == steps[0]).all())


def _numbers_are_names(grid: Grid, row: int, end: int) -> bool:
    """Whether the first row with numbers is a header, as 2019 and 2020 can be."""
    kinds, below = grid.kinds[row], grid.kinds[row + 1 : end]
    if len(below) < 2:
        return False
    filled, text = (grid.codes[row : row + 2] > 0).sum(axis=1), grid.text(row, 0)
    is_short = filled[0] == filled[1] - 1 and kinds[0] != TEXT and (below > 0).all()
    has_words = (kinds[1:] == TEXT).any() and not (below[:, 1:] == TEXT).any()
    if (
        is_short
        or has_words
        or "\\" in text
        or (kinds[0] == TEXT and (below[:, 0] == NUMBER).all())
    ):
        return True
    values = grid.vocabulary.rough(grid.codes[row, 1:])
    are_years = ((values >= 1900) & (values <= 2100)).all() and (np.diff(values) > 0).all()
    are_steps = _rises_evenly(values) and (len(values) > 2 or values.tolist() in ([0, 1], [1, 2]))
    if kinds[0] == TEXT and (are_years or are_steps):
        question = f"Row {grid.quoted_row(row)} could hold the columns' names, or counts."
        raise ChoiceNeededError(question, "header", ["yes", "no"])
    return False


def _rows_of_counts(grid: Grid, choices: Choices) -> tuple[int, int]:
    """The first, and the one after the last. Rows with a mistyped or blank count are kept."""
    filled, numbers = (grid.codes > 0).sum(axis=1), (grid.kinds == NUMBER).sum(axis=1)
    with_counts = np.flatnonzero((numbers > 1) | ((numbers > 0) & (filled >= filled.max())))
    if len(with_counts) < 2:
        for row in np.flatnonzero(filled > 1)[-1:].tolist():
            if len(filled) > 1 and grid.text(row, 1)[:1].isdigit():
                count_in(grid, row, 1, choices)  # which refuses such as "2 (20%)"
        raise InputError(
            "A table of counts has at least two rows and two columns of numbers, with each row on "
            "a line of its own. Or give two columns of labels, with a line for each subject."
        )
    first, end = int(with_counts[0]), int(with_counts[-1]) + 1
    is_short = (numbers > 0) & (filled > 1) & ~(grid.kinds[:, 1:] == TEXT).any(axis=1)
    while end < len(filled) and (filled[end] >= filled[end - 1] or is_short[end]):
        end += 1
    while first > 1 and is_short[first - 1] and filled[first - 2] > 1:
        first -= 1
    return first, end


def _span(grid: Grid, choices: Choices) -> tuple[int | None, int, int]:
    """The header, if any; the first row of counts; and the row after the last."""
    (first, end), filled = _rows_of_counts(grid, choices), (grid.codes > 0).sum(axis=1)
    above = [row for row in range(first) if filled[row] >= max(2, filled[first] - 1)]
    # A row of units repeats itself, as a row of names does not.
    above = [row for row in above if len({*grid.texts(row, 3)[-2:]}) > 1] or above
    if grid.from_frame:
        return 0, 1, len(filled)
    if choices.header is False:
        return None, first, end
    if not above and (choices.header or _numbers_are_names(grid, first, end)):
        return first, first + 1, end
    is_short = above and filled[first] < filled[above[-1]] and _numbers_are_names(grid, first, end)
    return (first, first + 1, end) if is_short else (above[-1] if above else None, first, end)


def _has_row_names(body: Grid, header: list[str] | None, choices: Choices) -> bool:
    width = int(np.flatnonzero(body.codes.any(axis=0))[-1]) + 1
    if body.has_row_names or (body.kinds[:, 0] == TEXT).mean() >= 0.5 or not body.codes[:, 0].any():
        return True
    if header is not None and (not header[0] or "\\" in header[0] or not header[width - 1]):
        return True
    if choices.identifier is not None:
        return choices.identifier != NO_IDENTIFIER
    if header is None or width < 3:
        return False
    first = body.values(0)[body.kinds[:, 0] == NUMBER]
    is_named_so = any(each.fullmatch(header[0]) for each in (_OF_LABELS, GROUP_NAME, INDEX_NAME))
    rises = (np.diff(first) > 0).all() and (len(first) > 2 or first.tolist() in ([0, 1], [1, 2]))
    if is_named_so or rises:
        question = (
            f"Do the numbers under {quoted(header[0])} identify the rows, or are they counts?"
        )
        raise ChoiceNeededError(question, "identifier", [header[0], NO_IDENTIFIER])
    return False


def _headings(corner: str) -> tuple[str, str]:
    both = _BOTH_HEADINGS.fullmatch(corner)
    return (both[1], both[2]) if both else (corner, "")


def _without_percentages(names: dict[int, str], notes: list[str]) -> dict[int, str]:
    """Of the rows or the columns, by their places."""
    kept = {place: name for place, name in names.items() if not PERCENTAGE.fullmatch(name)}
    if len(kept) < len(names):
        left_out = listed([quoted(name) for place, name in names.items() if place not in kept])
        if len(kept) < 2:
            raise InputError(f"There are percentages in {left_out}. {WHAT_COUNTS_ARE}")
        notes.append(f"Left out the percentages: {left_out}.")
    return kept


def _without_remarks(body: Grid, columns: dict[int, str], ledger: Ledger) -> dict[int, str]:
    """A last column that has words, and no digit."""
    last = max(columns, default=0)
    has_a_digit = re.search(r"\d", " ".join(body.distinct_texts(last)))
    if len(columns) < 3 or has_a_digit or not (body.kinds[:, last] == TEXT).any():
        return columns
    ledger.mark("aside", body.row_numbers, last, UNUSED_COLUMN)
    ledger.notes.append(f"Left out column {last + 1}, which has words and no counts.")
    return {place: name for place, name in columns.items() if place != last}


def _without_totals(
    body: Grid, rows: dict[int, str], columns: dict[int, str], choices: Choices, ledger: Ledger
) -> Counts:
    """The rows and the columns are named by their places in the body."""
    counts = np.array([[count_in(body, i, j, choices) for j in columns] for i in rows], np.int64)
    down = Lines("row", [*rows.values()], counts)
    across = Lines("column", [*columns.values()], counts.T)
    total_row, total_column = totals_among(down, across, choices.totals)
    numbers, aside = body.row_numbers[[*rows]], []
    if total_row is not None:
        if len(rows) > 2:
            ledger.mark("aside", numbers[total_row], reason="as a total")
            aside.append("a row")
        down = down.without_total(total_row, ledger.notes)
    across = replace(across, counts=down.counts.T)
    if total_column is not None:
        if len(columns) > 2:
            ledger.mark("aside", numbers, [*columns][total_column], "as a total")
            aside.append("a column")
        across = across.without_total(total_column, ledger.notes)
    if aside:
        ledger.notes.append(f"Checked {listed(aside)} of totals, and left the totals out.")
    for column in columns:
        ledger.mark("value", numbers, column)
    return Counts.of(across.counts.T, names=down.names, column_names=across.names)


def counts_with_names(grid: Grid, choices: Choices, ledger: Ledger) -> Counts:
    at, first, end = _span(grid, choices)
    ledger.skip_rows(grid, [row for row in range(first) if row != at], "above the counts")
    ledger.skip_rows(grid, range(end, len(grid.codes)), "below the counts")
    body, header = grid.rows(slice(first, end)), None
    if at is not None:
        header = [grid.vocabulary.text(code) for code in grid.codes[at]]
        ledger.mark("name", grid.row_numbers[at])
    start = int(_has_row_names(body, header, choices))
    width = int(np.flatnonzero(body.codes.any(axis=0))[-1]) + 1
    if header and start and header[0] and not header[width - 1] and all(header[: width - 1]):
        header = ["", *header[:-1]]  # as R writes it, with no cell above the rows' names
        ledger.shift_right(int(grid.row_numbers[at]))
    if header and any(header[width:]):
        ledger.notes.append("The header has more words than there are columns, so it is not used.")
        header = None
    body = only_where(Body(body, header), choices, ledger).grid

    down = {row: body.text(row, 0) if start else "" for row in range(len(body.codes))}
    across = {column: header[column] if header else "" for column in range(start, width)}
    across = _without_remarks(body, across, ledger)
    rows = _without_percentages(down, ledger.notes)
    columns = _without_percentages(across, ledger.notes)
    found = _without_totals(body, rows, columns, choices, ledger)
    if start:
        ledger.mark("name", body.row_numbers, 0)
    ledger.mark("aside", body.row_numbers, reason="as a percentage")
    return replace(found, headings=_headings(header[0])) if header and start else found
