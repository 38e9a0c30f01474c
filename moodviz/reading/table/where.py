"""Keeping only the rows that have certain labels in certain columns."""

from collections.abc import Sequence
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

_MOST_LISTED = 12


def _spelling_aside(label: str) -> object:
    """North is north, 2011.0 is 2011, and a date needs no "00:00:00"."""
    _, point, comma = read_cell(label)
    numbers = (value for value in (point, comma) if abs(value) < 1e15)
    return next(numbers, date_in(label, DAY_FIRST) or label.casefold())


def _found(wanted: str, labels: dict[str, list[int]]) -> list[str]:
    """The labels that it stands for. If there is none, it may be several with commas between."""
    if wanted in labels:
        return [wanted]
    meant = _spelling_aside(wanted)
    if alike := [label for label in labels if _spelling_aside(label) == meant]:
        return alike
    parts = [_found(part.strip(), labels) for part in wanted.split(",")] if "," in wanted else []
    return [label for part in parts for label in part] if all(parts) else []


def _rows_with(body: Body, column: int, wanted: Sequence[str], notes: list[str]) -> Bools:
    cells, name = body.grid.codes[:, column], quoted(body.names[column])
    labels: dict[str, list[int]] = {}  # in order of appearance, each with the cells that spell it
    for code in filter(None, dict.fromkeys(cells.tolist())):
        labels.setdefault(body.grid.vocabulary.text(code), []).append(code)
    if not wanted:
        raise ChoiceNeededError(f"No label of {name} is chosen.", "where", [*labels], or_more=True)
    chosen = []
    for each in wanted:
        if not (found := _found(each, labels)):
            known = listed(first_of(list(labels), _MOST_LISTED, quoted)) or "nothing"
            raise InputError(f"No row has {quoted(each)} in {name}. It has {known}.")
        chosen += found
    notes.append(f"{name} is {listed(first_of([*dict.fromkeys(chosen)], 6, quoted), 'or')}")
    return np.isin(cells, [code for label in chosen for code in labels[label]])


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
    body, said = _with_merged_cells_filled(body), list[str]()
    columns = [body.position(pick) for pick, _ in choices.where]
    tests = zip(columns, choices.where, strict=True)
    kept = np.all([_rows_with(body, column, wanted, said) for column, (_, wanted) in tests], axis=0)
    if not kept.any():
        raise InputError(f"There is no row where {listed(said)}.")
    share = f"{kept.sum():,} of {counted(len(kept), 'row')}"
    ledger.notes.append(f"Kept {share}, where {listed(said)}.")
    if blank := int((body.grid.codes[:, columns] == 0).any(axis=1).sum()):
        ledger.notes.append(f"Among those left out, {counted(blank, 'row')} had a blank there.")
    ledger.mark("aside", body.grid.row_numbers[~kept], reason="not among the chosen rows")
    grid = body.grid.rows(np.flatnonzero(kept))
    constant = [c for c in columns if len(set(map(_spelling_aside, grid.distinct_texts(c)))) == 1]
    for column in constant:
        ledger.mark("label", grid.row_numbers, column)
    return replace(body, grid=grid, constant=constant, is_filtered=True)
