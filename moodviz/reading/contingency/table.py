"""A table of counts among its titles, names and totals."""

import re
from dataclasses import dataclass, replace

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import listed, quoted
from moodviz.errors import InputError
from moodviz.reading.choices import NO_IDENTIFIER, ChoiceNeededError, Choices
from moodviz.reading.contingency.data import Counts
from moodviz.reading.grid import Grid
from moodviz.reading.ledger import Ledger
from moodviz.reading.numbers import NUMBER, TEXT
from moodviz.reading.table.body import Body
from moodviz.reading.table.where import only_where
from moodviz.reading.table.words import GROUP_NAME, INDEX_NAME
from moodviz.samples.tables import LARGEST_TOTAL, WHAT_COUNTS_ARE, is_a_count

_TOTAL = re.compile(
    r"((grand|row|col|column) ?)?(totals?|sums?|all|overall|summe|gesamt|somme|suma|soma|totale"
    r"|totaal|σ|∑)[:.]?",
    re.IGNORECASE,
)
_OF_LABELS = re.compile(r"(dose|year|age|grade|stage|level|score|day|week)\b.*", re.IGNORECASE)
_BOTH_HEADINGS = re.compile(r"([^\\/]*?) *[\\/] *([^\\/]+)")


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
    if body.has_row_names or (body.kinds[:, 0] == TEXT).mean() >= 0.5:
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


@dataclass(frozen=True)
class _Lines:
    """The rows of a table, or its columns."""

    word: str
    names: list[str]
    counts: Ints  # a row for each

    @property
    def ends_in_a_sum(self) -> bool:
        return len(self.counts) > 2 and bool(
            (self.counts[-1] == self.counts[:-1].sum(axis=0)).all()
        )

    def named_total(self) -> int | None:
        """The first or the last, if it is named so. It must then be right."""
        for place in (len(self.names) - 1, 0):
            if _TOTAL.fullmatch(self.names[place]):
                given, sums = self.counts[place], np.delete(self.counts, place, axis=0).sum(axis=0)
                if (wrong := np.flatnonzero(given != sums)).size:
                    raise InputError(
                        f"The {self.word} {quoted(self.names[place])} has {given[wrong[0]]:,} "
                        f"where the counts add up to {sums[wrong[0]]:,}. Check them."
                    )
                return place
        return None


def _totals(rows: _Lines, columns: _Lines, choices: Choices) -> list[int | None]:
    """The row and the column that hold totals. A line with another name never does."""
    found = [rows.named_total(), columns.named_total()]
    likely = [each.ends_in_a_sum and not each.names[-1] for each in (rows, columns)]
    is_sure = all(a or b is not None for a, b in zip(likely, found, strict=True))
    for side, each in enumerate((rows, columns)):
        if found[side] is None and likely[side] and choices.totals is not False:
            if not (is_sure or choices.totals):
                question = f"The last {each.word} is the sum of the others. Does it hold totals?"
                raise ChoiceNeededError(question, "totals", ["yes", "no"])
            found[side] = len(each.names) - 1
    return found


def _headings(corner: str) -> tuple[str, str]:
    both = _BOTH_HEADINGS.fullmatch(corner)
    return (both[1], both[2]) if both else (corner, "")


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

    counts = np.array(
        [
            [count_in(body, row, column, choices) for column in range(start, width)]
            for row in range(len(body.codes))
        ],
        np.int64,
    )
    names = [body.text(row, 0) if start else "" for row in range(len(counts))]
    rows = _Lines("row", names, counts)
    columns = _Lines("column", (header or [""] * width)[start:width], counts.T)
    total_row, total_column = _totals(rows, columns, choices)
    aside = []
    if total_row is not None:
        ledger.mark("aside", body.row_numbers[total_row], reason="as a total")
        aside.append("a row")
    if total_column is not None:
        ledger.mark("aside", body.row_numbers, start + total_column, "as a total")
        aside.append("a column")
    if aside:
        ledger.notes.append(f"Checked {listed(aside)} of totals, and left the totals out.")
    ledger.mark("name" if start else "value", body.row_numbers, 0)
    ledger.mark("value", body.row_numbers)

    kept_rows = [i for i in range(len(rows.names)) if i != total_row]
    kept_columns = [j for j in range(len(columns.names)) if j != total_column]
    found = Counts.of(
        counts[np.ix_(kept_rows, kept_columns)],
        names=[rows.names[i] for i in kept_rows],
        column_names=[columns.names[j] for j in kept_columns],
    )
    return replace(found, headings=_headings(header[0])) if header and start else found
