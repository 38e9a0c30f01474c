"""Keeping only the rows that have certain labels in certain columns."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from moodviz.basics.arrays import Bools, Ints
from moodviz.basics.formatting import counted, first_of, listed, quoted
from moodviz.errors import InputError
from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.dates import DAY_FIRST, date_in
from moodviz.reading.ledger import Ledger
from moodviz.reading.numbers import read_cell
from moodviz.reading.table.body import Body
from moodviz.reading.table.words import spelling_aside

_MOST_LISTED = 12


def _value(label: str) -> object:
    """2011.0 is 2011, and a date needs no "00:00:00"."""
    _, point, comma = read_cell(label)
    numbers = (value for value in (point, comma) if abs(value) < 1e15)
    return next(numbers, date_in(label, DAY_FIRST) or label)


def _found(wanted: str, labels: Collection[str]) -> list[str]:
    """The labels that it stands for. If there is none, it may be several with commas between."""
    for spelling in (_value, spelling_aside):
        meant = spelling(wanted)
        if alike := [label for label in labels if spelling(label) == meant]:
            return alike
    parts = [_found(part.strip(), labels) for part in wanted.split(",")] if "," in wanted else []
    return [label for part in parts for label in part] if all(parts) else []


def _chosen(body: Body, column: int, wanted: Sequence[str], notes: list[str]) -> list[str]:
    """The labels of that column that are wanted."""
    labels, name = body.grid.distinct_texts(column), quoted(body.names[column])
    if not wanted:
        raise ChoiceNeededError(f"No label of {name} is chosen.", "where", labels, or_more=True)
    chosen: dict[str, None] = {}
    for each in wanted:
        if not (found := _found(each, labels)):
            known = listed(first_of(labels, _MOST_LISTED, quoted)) or "nothing"
            raise InputError(f"No row has {quoted(each)} in {name}. It has {known}.")
        chosen |= dict.fromkeys(found)
    # NORTH may be a slip for north, but AA is not Aa.
    spellings = set(map(spelling_aside, chosen))
    if alike := [a for a in labels if a not in chosen and spelling_aside(a) in spellings]:
        others = listed(first_of(alike, 6, quoted))
        notes.append(f"{name} also has {others}, left out. If that is the same label, list it too.")
    return list(chosen)


def _rows_with(body: Body, column: int, labels: Collection[str]) -> Bools:
    cells = body.grid.codes[:, column]
    codes = [c for c in np.unique(cells).tolist() if body.grid.vocabulary.text(c) in labels]
    return np.isin(cells, codes)


def _with_merged_cells_filled(body: Body) -> Body:
    """A merged cell's label is in its first row alone, which may not be kept."""
    codes: Ints = body.grid.codes.copy() if body.grid.merged else body.grid.codes
    for column in {column for column, *_ in body.grid.merged if column < codes.shape[1]}:
        codes[:, column] = body.filled_down(column)
    return replace(body, grid=replace(body.grid, codes=codes))


def only_where(body: Body, choices: Choices, ledger: Ledger) -> Body:
    """A column that then has one label in every row can play no other part."""
    if not choices.where:
        return body
    body = _with_merged_cells_filled(body)
    columns, said = [body.position(pick) for pick, _ in choices.where], []
    kept = np.ones(len(body.grid.codes), bool)
    for column, (_, wanted) in zip(columns, choices.where, strict=True):
        labels = _chosen(body, column, wanted, ledger.notes)
        kept &= _rows_with(body, column, set(labels))
        said.append(f"{quoted(body.names[column])} is {listed(first_of(labels, 6, quoted), 'or')}")
    if not kept.any():
        raise InputError(f"There is no row where {listed(said)}.")
    share = f"{kept.sum():,} of {counted(len(kept), 'row')}"
    ledger.notes.append(f"Kept {share}, where {listed(said)}.")
    if blank := int((body.grid.codes[:, columns] == 0).any(axis=1).sum()):
        ledger.notes.append(f"Among those left out, {counted(blank, 'row')} had a blank there.")
    ledger.mark("aside", body.grid.row_numbers[~kept], reason="not among the chosen rows")
    grid = body.grid.rows(np.flatnonzero(kept))
    constant = [c for c in columns if len(set(map(_value, grid.distinct_texts(c)))) == 1]
    for column in constant:
        ledger.mark("label", grid.row_numbers, column)
    return replace(body, grid=grid, constant=constant, is_filtered=True)
