"""A table in long form: a line for each combination of labels, with its count."""

import math
import re

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading.choices import NO_IDENTIFIER, ChoiceNeededError, Choices
from moodviz.reading.contingency.table import count_in
from moodviz.reading.contingency.totals import TOTAL
from moodviz.reading.grid import Grid
from moodviz.reading.ledger import Ledger
from moodviz.reading.numbers import NUMBER
from moodviz.reading.table.body import Body

_PLAINLY_NAMED = re.compile(r"counts?|freq|frequency", re.IGNORECASE)
_NAMED = re.compile(
    rf"({_PLAINLY_NAMED.pattern}|n|number|cases|size|total|anzahl)\.?", re.IGNORECASE
)


def _share_of_combinations(codes: Ints) -> float:
    """Of those that the columns' labels could make; 0 if one comes twice.

    A column that has another cell in every row only tells the rows apart.
    """
    distinct = np.array([len(np.unique(column)) for column in codes.T])
    repeats = distinct < len(codes)
    if (repeats & (distinct > 1)).sum() < 2 or len(np.unique(codes[:, repeats], axis=0)) < len(
        codes
    ):
        return 0.0
    return len(codes) / math.prod(distinct[repeats].tolist())


def is_in_long_form(grid: Grid) -> bool:
    """Even if its labels are numbers: each combination has a line, or the header says so."""
    has_a_count = grid.kinds[:, -1] == NUMBER
    words = (text for row in np.flatnonzero(~has_a_count)[:5] for text in grid.texts(row, 100)[-1:])
    is_a_line = has_a_count & (grid.codes > 0).all(axis=1)  # a total has a blank
    share = _share_of_combinations(grid.codes[is_a_line, :-1]) if is_a_line.any() else 0
    return share == 1 or (share > 0 and any(map(_PLAINLY_NAMED.fullmatch, words)))


def column_of_frequencies(body: Body, choices: Choices) -> int | None:
    """Both its name and the other columns must speak for it. Else the user is asked."""
    if choices.frequencies is not None:
        return None if choices.frequencies == NO_IDENTIFIER else body.position(choices.frequencies)
    picked, codes = [body.position(pick) for pick in choices.columns or ()], body.grid.codes
    spare = [
        column
        for column in range(len(body.names))
        if column not in picked and (body.kinds[:, column] == NUMBER).mean() > 0.5
    ]
    named = [column for column in spare if _NAMED.fullmatch(body.names[column])]
    fitting = [
        column
        for column in (spare if len(codes) <= 20_000 else ())
        if column in named or not body.grid.counts_up(codes[:, column])
        if _share_of_combinations(np.delete(codes, column, axis=1)) >= 0.5
    ]
    if len(named) == 1 and named[0] in fitting:
        return named[0]
    if doubtful := [body.names[column] for column in sorted({*named, *fitting})]:
        question = "Does a column say how many subjects each row stands for?"
        raise ChoiceNeededError(question, "frequencies", [*doubtful, NO_IDENTIFIER])
    return None


def frequencies_in(body: Body, column: int, choices: Choices, ledger: Ledger) -> Ints:
    grid = body.grid
    ledger.notes.append(f"Each row counts as often as {quoted(body.names[column])} says.")
    return np.array([count_in(grid, row, column, choices) for row in range(len(grid.codes))])


def without_a_last_total(body: Body, column: int, choices: Choices, ledger: Ledger) -> Body:
    grid, last = body.grid, len(body.grid.codes) - 1
    totals = [row for row in range(last + 1) if any(map(TOTAL.fullmatch, grid.texts(row, 100)))]
    if not totals:
        return body
    *counts, given = (count_in(grid, row, column, choices) for row in range(last + 1))
    if totals != [last] or given != sum(counts):
        raise InputError(
            f"Row {grid.quoted_row(totals[0])} is named as a total, but is not the sum of all the "
            "other rows. Check it, or take the totals out."
        )
    ledger.mark("aside", grid.row_numbers[last], reason="as a total")
    ledger.notes.append("Checked the total, and left it out.")
    return Body(grid.rows(slice(last)), body.given_names)
