"""Frequency tables: values or ordered labels, then a column of counts for each sample."""

from dataclasses import replace

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import listed, quoted
from moodviz.basics.options import MAX_VALUES
from moodviz.errors import InputError
from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.grid import Grid, Picked
from moodviz.reading.ledger import Ledger
from moodviz.reading.numbers import BLANK, NUMBER, TEXT
from moodviz.reading.source import too_many_values
from moodviz.reading.table.columns import Columns
from moodviz.reading.table.words import INDEX_NAME
from moodviz.reading.values import values_of

HINT = "If the numbers say how often each row's value occurs, set layout to counts."
_MOST_LEVELS_HINTED = 15


def _level_column(columns: Columns) -> int:
    return int(columns.codes.any(axis=0).argmax()) + (
        columns.body.row_names and 0 in columns.identifiers
    )


def upright(grid: Grid, choices: Choices, notes: list[str]) -> Grid:
    """A frequency table may run across: its values on top, and a labelled row for each sample."""
    rows, width = grid.codes.shape
    if choices.layout != "counts" or not 3 <= rows <= _MOST_LEVELS_HINTED or width < 3:
        return grid
    kinds, labels = grid.kinds, [grid.text(row, 0) for row in range(1, rows)]
    top = grid.vocabulary.rough(grid.codes[0, 1:])
    values_on_top = width > 3 and (kinds[0, 1:] == NUMBER).all() and (np.diff(top) > 0).all()
    picked = choices.columns and set(choices.columns) <= set(labels)
    if not (kinds[1:, 0] == TEXT).all() or not (
        picked or (values_on_top and (rows == 3 or choices.form.takes_all))
    ):
        return grid
    notes.append("The table runs across, so its rows are counted as columns.")
    return Grid(grid.vocabulary, grid.codes.T.copy(), np.arange(1, width + 1), grid.separator)


def could_be_counts(columns: Columns) -> bool:
    """A few distinct levels, in order if they are numbers, beside columns of whole numbers."""
    body, level = columns.body, _level_column(columns)
    others = [column for column in columns.numeric if column != level]
    rows = len(columns.codes)
    if not 2 <= rows <= _MOST_LEVELS_HINTED or len(others) < columns.samples:
        return False
    if len(np.unique(columns.codes[:, level])) < rows or INDEX_NAME.fullmatch(body.names[level]):
        return False
    levels = columns.values(level)
    ordered = (levels[1:] > levels[:-1]).all() or (levels[1:] < levels[:-1]).all()
    counts = np.nan_to_num([columns.values(column) for column in others[:20]])
    return bool((ordered or level in columns.text) and ((counts >= 0) & (counts % 1 == 0)).all())


def _counts(columns: Columns, column: int, choices: Choices, notes: list[str]) -> Ints:
    cells, blank = columns.picked(column), columns.body.kinds[:, column] == BLANK
    own_notes: list[str] = []
    counts = values_of(cells, [cells], replace(choices, nan_policy="omit", missing=()), own_notes)
    notes += [note for note in own_notes if not note.startswith("Left out")]
    counts[blank] = 0
    if (wrong := ~(np.isfinite(counts) & (counts >= 0) & (counts == np.floor(counts)))).any():
        row = int(wrong.argmax())
        raise InputError(
            f"{quoted(columns.body.grid.text(row, column))} in {cells.place(row)} is not a count. "
            "Counts are whole numbers from 0 up."
        )
    if counts.max() > MAX_VALUES:
        raise too_many_values()
    return counts.astype(np.int64)


def _levels(columns: Columns, column: int, choices: Choices, notes: list[str]) -> Picked:
    """The column's own numbers, or 1, 2, … for its labels unless `levels` will order them."""
    levels, kinds = columns.picked(column), columns.body.kinds[:, column]
    if (kinds == BLANK).any():
        raise InputError(
            f"The counts have no value in {levels.place(int((kinds == BLANK).argmax()))}."
        )
    if choices.levels or not (kinds == TEXT).any():
        return levels
    named = np.isin(kinds, (NUMBER, TEXT))
    labels = [levels.vocabulary.text(code) for code in levels.codes[named].tolist()]
    if len(set(labels)) < len(labels):
        raise InputError(
            f"A label occurs twice in {quoted(levels.name)}. A frequency table has one row for "
            "each value, and a column of counts for each sample."
        )
    if columns.samples == 1:
        raise InputError(
            "Put the counts of labels in one table, so that both samples share their order."
        )
    shown = [f"{quoted(label)} as {i}" for i, label in enumerate(labels[:8], start=1)]
    notes.append(f"Counted {listed(shown + ['so on'] * (len(labels) > 8))}.")
    ranks = Grid.of(
        [(1, [float(r) if n else "NA" for r, n in zip(named.cumsum(), named, strict=True)])]
    )
    return replace(levels, vocabulary=ranks.vocabulary, codes=ranks.codes[0])


def counted_samples(columns: Columns, choices: Choices, name: str, ledger: Ledger) -> list[Picked]:
    body, level, wanted = columns.body, _level_column(columns), columns.samples
    filled = np.flatnonzero((body.kinds == NUMBER).any(axis=0)).tolist()
    chosen = [column for column in filled if column > level]
    if choices.columns:
        chosen = [body.position(pick) for pick in choices.columns[: None if wanted == 2 else 1]]
        if wanted == 2:
            choices.check_picked(chosen, "column")
    if len(chosen) < wanted or level in chosen:
        raise InputError(
            "A frequency table has the values in its first column, then a column of counts for "
            "each sample."
        )
    if len(chosen) > wanted and not (wanted == 2 and choices.form.takes_all):
        question = (
            f"There are {len(chosen):,} columns of counts. If the rows are the samples, name two "
            "of those instead."
        )
        raise ChoiceNeededError(question, "columns", [body.names[c] for c in chosen], wanted)
    levels = _levels(columns, level, choices, ledger.notes)
    ledger.notes.append(f"Read a frequency table of the values in {quoted(levels.name)}.")
    ledger.mark("label", body.grid.row_numbers, level)
    columns.set_aside_unused([level, *chosen], ledger)
    return [
        replace(
            levels,
            name=body.names[column] if wanted == 2 else name,
            cells=(body.grid.row_numbers, column),
            repeats=_counts(columns, column, choices, ledger.notes),
        )
        for column in chosen
    ]
