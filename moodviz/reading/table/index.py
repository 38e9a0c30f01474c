"""Rows that a DataFrame's index calls Total, mean, All or the like."""

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import listed, quoted
from moodviz.reading.grid import Grid
from moodviz.reading.table.arithmetic import ColumnSummaries, best_match
from moodviz.reading.table.evidence import MOST_ROWS
from moodviz.reading.table.words import ALSO_NAMES

_MOST_WEIGHED = 200
_SELDOM = 0.5  # beside such a label, any match will do that ties do not explain


def summaries_by_index(grid: Grid, values: Floats) -> list[int]:
    """The last rows on the index's word; others if they summarise all rows or the block above."""
    named = np.isin(grid.row_numbers, list(grid.index_words))
    words = {row: grid.index_words[grid.row_numbers[row]] for row in np.flatnonzero(named).tolist()}
    plain = np.flatnonzero(~named)
    everything = [ColumnSummaries(column) for column in values[plain].T]

    last = [word.casefold() for row, word in words.items() if len(plain) > 1 and row > plain[-1]]
    sure = len(set(last)) == len(last) <= MOST_ROWS and not set(last) <= ALSO_NAMES
    found = list(words)[-len(last) :] if sure else []
    start, block = 0, everything
    for row in list(words)[: len(words) - len(found)][:_MOST_WEIGHED]:
        if row > start:
            block = [ColumnSummaries(column) for column in values[start:row].T]
        start = row + 1
        matches = (best_match(columns, values[row]) for columns in (everything, block))
        if any(match and match[0] < _SELDOM for match in matches):
            found.append(row)

    return sorted(found)


def note_index_words(grid: Grid, notes: list[str]) -> None:
    """About such rows as remain."""
    rows = grid.row_numbers[np.isin(grid.row_numbers, list(grid.index_words))]
    if words := list(dict.fromkeys(quoted(grid.index_words[int(row)]) for row in rows)):
        notes.append(f"Read what the index calls {listed(words)} as data. Drop it if it is not.")
