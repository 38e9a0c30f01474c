"""Two columns of labels, with a row for each subject or for each combination, counted."""

from collections.abc import Sequence

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import counted, first_of, listed, quoted
from moodviz.basics.options import MOST_GROUPS
from moodviz.errors import InputError
from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.contingency import frequencies as long_form
from moodviz.reading.contingency.data import Counts
from moodviz.reading.grid import Grid
from moodviz.reading.ledger import UNUSED_COLUMN, Ledger
from moodviz.reading.numbers import BLANK, MISSING, NUMBER, TEXT
from moodviz.reading.table.body import Body
from moodviz.reading.table.where import only_where
from moodviz.reading.table.words import spelling_aside

_EXAMINED = 2000  # rows
_ELSE = " If the file is a table of counts already, set layout (--layout) to rows."


def _main_rows(grid: Grid) -> Grid:
    """Without the titles and the header."""
    top = grid.rows(slice(_EXAMINED))
    filled = (top.codes > 0).sum(axis=1)
    return top.rows(np.flatnonzero(filled >= np.median(filled[-10:]))[1:])


def has_a_row_a_subject(grid: Grid) -> bool:
    """Or a combination. Two columns of words say so; else two must keep repeating a few numbers."""
    rows = _main_rows(grid)
    has_a_corner = any("\\" in grid.text(row, 0) for row in range(min(3, len(grid.codes))))
    if len(rows.codes) < 2 or has_a_corner:
        return False
    if long_form.is_in_long_form(grid.rows(slice(_EXAMINED))):
        return True
    distinct = np.array([len(np.unique(column[column > 0])) for column in rows.codes.T])
    has_words = ((rows.kinds == TEXT).mean(axis=0) > 0.5) & ~(rows.kinds == NUMBER).any(axis=0)
    repeats = (distinct > 0) & (distinct <= len(rows.codes) / 2.5)
    are_repeated_words = has_words & (distinct < len(rows.codes))
    is_a_named_table = has_words[0] and not are_repeated_words[0] and len(rows.codes) <= 12
    counts = (rows.kinds[:, 1:-1] == NUMBER).all(axis=0)
    if is_a_named_table and len(counts) > 1 and counts.all() and not repeats[1:-1].any():
        return False  # even if its last column has remarks
    return bool(
        has_words.sum() > 1
        or are_repeated_words.any()
        or (repeats.sum() > 1 and not is_a_named_table)
    )


def _header_and_start(grid: Grid, choices: Choices) -> tuple[int | None, int]:
    """The first full row is the header, unless one of its cells is a number or comes again."""
    if grid.from_frame:
        return 0, 1
    filled = (grid.codes[:_EXAMINED] > 0).sum(axis=1)
    width = int(np.median(filled[-10:]))
    first = int((filled >= width).argmax())

    def could_be_names(row: int) -> bool:
        recurs = ((grid.codes[row + 1 :] == grid.codes[row]) & (grid.codes[row] > 0)).any()
        return not (recurs or (grid.kinds[row] == NUMBER).any())

    if first and filled[first - 1] == width - 1 > 1 and not could_be_names(first):
        first -= 1  # R and pandas write nothing above the rows' names
    is_header = could_be_names(first) if choices.header is None else choices.header
    return (first, first + 1) if is_header else (None, first)


def _body(grid: Grid, choices: Choices, ledger: Ledger) -> Body:
    at, start = _header_and_start(grid, choices)
    ledger.skip_rows(grid, [row for row in range(start) if row != at], "above the labels")
    rows = grid.rows(slice(start, None))
    if at is None:
        return Body(rows, None)
    ledger.mark("name", grid.row_numbers[at])
    names = [grid.vocabulary.text(code) for code in grid.codes[at]]
    if not names[-1] and all(names[:-1]) and rows.codes[:, -1].all():  # as R writes it
        ledger.shift_right(int(grid.row_numbers[at]))
        names = ["", *names[:-1]]
    return Body(rows, names)


def _two_columns(body: Body, choices: Choices, frequencies: int | None) -> list[int]:
    if choices.columns:
        picked = [body.position(pick) for pick in choices.columns]
        if not len(set(picked)) == len(picked) == 2:
            raise InputError("Pick two different columns of labels: for the rows, and the columns.")
        return picked
    others = [c for c in range(len(body.names)) if c != frequencies and c not in body.constant]
    # A column that has another cell in every row only tells the subjects apart.
    likely = [c for c in others if len(body.grid.distinct_texts(c)) < len(body.grid.codes)]
    has_other_numbers = len(body.grid.codes) <= 20 and any(
        (body.kinds[:, c] == NUMBER).all() and not body.grid.counts_up(body.grid.codes[:, c])
        for c in others
    )
    if len(likely) == 2 and (frequencies is not None or not has_other_numbers):
        return likely
    if len(others) == 2 and (len(likely) == 2 or frequencies is not None):
        return others
    if len(others) <= 2:
        raise InputError(
            "The file seems to have a row for each subject, but not two columns of labels that "
            f"repeat.{_ELSE}"
        )
    question = "The file seems to have a row for each subject. Which two columns hold the labels?"
    raise ChoiceNeededError(question, "columns", [body.names[c] for c in others], 2, advice=_ELSE)


def _labels(body: Body, column: int, choices: Choices, notes: list[str]) -> tuple[list[str], Ints]:
    """In the order of numbers or of the alphabet; and each row's place among them, or -1."""
    vocabulary, name = body.grid.vocabulary, quoted(body.names[column])
    codes, rows = np.unique(body.grid.codes[:, column], return_inverse=True)
    keys: dict[int, tuple[bool, float, str, str]] = {}
    for i, (code, value) in enumerate(zip(codes, vocabulary.rough(codes).tolist(), strict=True)):
        text, is_number = vocabulary.text(code), vocabulary.kinds[code] == NUMBER
        if vocabulary.kinds[code] not in (BLANK, MISSING) and value not in choices.missing_numbers:
            keys[i] = (
                (False, value, "", f"{value:.15g}")
                if is_number
                else (True, 0, text.casefold(), text)
            )
    order = {key: place for place, key in enumerate(sorted(set(keys.values())))}
    labels = [key[-1] for key in order]
    if not labels:
        raise InputError(f"The column {name} has no labels.")
    if len(labels) > MOST_GROUPS:
        raise InputError(
            f"{name} has {len(labels):,} different values, and a table takes {MOST_GROUPS} labels "
            "at most. If they are measurements, choose another design."
        )
    spellings = list(map(spelling_aside, labels))
    if alike := [a for a, b in zip(labels, spellings, strict=True) if spellings.count(b) > 1]:
        notes.append(f"{name} has {listed(first_of(alike, 6, quoted))}, each counted by itself.")
    places = [order[keys[i]] if i in keys else -1 for i in range(len(codes))]
    return labels, np.array(places)[rows]


def _in_both(rows: Sequence[str], columns: Sequence[str]) -> list[str] | None:
    """Of two answers to one question, one may never have been given on one occasion."""
    fewer, more = sorted((rows, columns), key=len)
    return list(more) if len(more) == 2 and {*fewer} < {*more} else None


def counted_labels(grid: Grid, choices: Choices, ledger: Ledger) -> Counts:
    body = _body(grid, choices, ledger)
    ledger.names = body.names
    frequencies = long_form.column_of_frequencies(body, choices)
    if frequencies is not None:
        body = long_form.without_a_last_total(body, frequencies, choices, ledger)
    body = only_where(body, choices, ledger)
    picked, numbers = _two_columns(body, choices, frequencies), body.grid.row_numbers
    (rows, down), (columns, across) = (_labels(body, c, choices, ledger.notes) for c in picked)
    times = np.ones(len(numbers), np.int64)
    if frequencies is not None:
        times = long_form.frequencies_in(body, frequencies, choices, ledger)
    if (lacks := (down < 0) | (across < 0)).any():
        if choices.nan_policy == "raise":
            raise InputError(
                f"Row {numbers[lacks][0]} lacks a label. Set nan_policy to omit to leave it out."
            )
        ledger.mark("aside", numbers[lacks], reason="missing")
        ledger.notes.append(
            f"Left out {counted(int(times[lacks].sum()), 'subject')} without a label."
        )
    for column in picked:
        ledger.mark("label", numbers, column)
    if frequencies is not None:
        ledger.mark("value", numbers, frequencies)
    ledger.mark("aside", numbers, reason=UNUSED_COLUMN)

    table = np.zeros((len(rows), len(columns)), np.int64)
    np.add.at(table, (down[~lacks], across[~lacks]), times[~lacks])
    if both := _in_both(rows, columns):
        whole = np.zeros((2, 2), np.int64)
        whole[np.ix_([*map(both.index, rows)], [*map(both.index, columns)])] = table
        table, rows, columns = whole, both, both
    first, second = (body.names[column] for column in picked)
    ledger.notes.append(
        f"Counted {counted(int(table.sum()), 'subject')} by {quoted(first)}, in the rows, and "
        f"{quoted(second)}."
    )
    headings = (first, second) if body.given_names else ("", "")
    return Counts.of(table, names=rows, column_names=columns, headings=headings)
