"""Pairs in a table with a group column: which row of one group goes with which of the other."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import listed, quoted
from moodviz.reading.choices import NO_IDENTIFIER, ChoiceNeededError, Choices
from moodviz.reading.grid import Picked, Subjects
from moodviz.reading.ledger import Ledger
from moodviz.reading.pairing import like_subjects
from moodviz.reading.table.columns import Columns
from moodviz.reading.table.subjects import (
    MOST_COMPARED,
    checked_labels,
    likely_columns,
    name_once,
    other_labels,
    possible_columns,
    subjects_in,
)
from moodviz.reading.table.words import INDEX_NAME, SURE_INDEX_NAME


def _pairing(labels: Subjects, members: Sequence[Ints]) -> set[tuple[int, int]] | None:
    """The rows that it pairs; None unless it names most subjects once in each group."""
    first, second = (labels[rows] for rows in members)
    if not (name_once(first) and name_once(second)):
        return None
    shared, *places = np.intersect1d(first, second, return_indices=True)
    rows = (each[place].tolist() for each, place in zip(members, places, strict=True))
    return set(zip(*rows, strict=True)) if 2 * len(shared) > min(map(len, members)) else None


def _speaks_against_order(name: str, first: Subjects, second: Subjects) -> bool:
    shared = INDEX_NAME.fullmatch(name) and len(np.intersect1d(first, second)) > 1
    names_subjects = shared or like_subjects(first, second) or SURE_INDEX_NAME.fullmatch(name)
    return bool(names_subjects) and not np.array_equal(first, second)


def _found_keys(
    columns: Columns, members: Sequence[Ints], used: Sequence[int]
) -> tuple[tuple[int, ...], Subjects | None]:
    """The column that pairs two groups, or two that do so together. Asks where that is in doubt."""
    names, likely = columns.body.names, likely_columns(columns, used)
    single = {c: subjects_in(columns, c, used[0]) for c in possible_columns(columns, used)}
    keys: dict[tuple[int, ...], Subjects] = {(c,): labels for c, labels in single.items()}
    pairings = {by: found for by in keys if (found := _pairing(keys[by], members))}
    for a, b in combinations(list(single)[:MOST_COMPARED], 2) if not pairings else ():
        keys[a, b] = np.char.add(np.char.add(single[a], "\n"), single[b])
        if (a in likely or b in likely) and (found := _pairing(keys[a, b], members)):
            pairings[a, b] = found
    in_order = set(zip(*(rows.tolist() for rows in members), strict=False))
    sure = {by: found for by, found in pairings.items() if by[0] in likely or found == in_order}
    first = next(iter(sure), ())
    if sure and all(found == sure[first] for found in sure.values()):
        return first, keys[first]
    doubtful = [column for by in pairings for column in by] or [
        column
        for column, labels in single.items()
        if _speaks_against_order(names[column], *(labels[rows] for rows in members))
    ]
    if not doubtful:
        return (), None
    raise ChoiceNeededError(
        "It is unclear which values are pairs: a column may identify them, or else their order.",
        "identifier",
        [*(names[column] for column in dict.fromkeys(doubtful)), NO_IDENTIFIER],
    )


def paired_groups(
    columns: Columns,
    picked: Sequence[Picked],
    members: Sequence[Ints],
    used: list[int],
    choices: Choices,
    ledger: Ledger,
) -> list[Picked]:
    """The groups, with a key for each cell if a column gives one. That column joins `used`.

    `used` holds the group column, then the value column.
    """
    by: tuple[int, ...] = ()
    keys = None
    if columns.given_identifier is not None:
        by = (columns.given_identifier,)
        keys = subjects_in(columns, by[0], used[0])
        for sample, rows in zip(picked, members, strict=True):
            checked_labels(columns, by[0], keys[rows], sample)
    elif choices.identifier is None:
        by, keys = _found_keys(columns, members[:2], used)
        for sample, rows in zip(picked[2:], members[2:], strict=True):
            if keys is not None:  # only the first two groups chose them
                checked_labels(columns, by[0], keys[rows], sample)
        others = other_labels(columns, [*used, *by])
        picked = [
            replace(sample, beside=[(other, cells[rows]) for other, cells in others])
            for sample, rows in zip(picked, members, strict=True)
        ]
    what, verb = f"{choices.form.row}s", "Matched" if choices.form.takes_all else "Paired"
    if keys is None:
        in_order = f"so they were {verb.lower()} in their order"
        ledger.notes.append(f"No column identifies the {what}, {in_order}.")
        return list(picked)
    names = listed([quoted(columns.body.names[c]) for c in by])
    ledger.notes.append(f"{verb} the values by {names}.")
    for column in by:
        ledger.mark("label", columns.body.grid.row_numbers[np.concatenate(members)], column)
    used += by
    return [replace(p, keys=keys[m], identified=True) for p, m in zip(picked, members, strict=True)]


def hinted_groups(
    columns: Columns, picked: Sequence[Picked], members: Sequence[Ints], used: Sequence[int]
) -> list[Picked]:
    """Two groups that are read as independent, with keys if they plainly share an identifier."""
    for column in likely_columns(columns, used):
        first, second = keys = [columns.body.filled_down(column)[rows] for rows in members]
        once = all(each.all() and np.bincount(each).max() == 1 for each in keys)
        if once and 2 * np.isin(first, second).sum() > min(len(first), len(second)):
            return [replace(p, keys=k, identified=True) for p, k in zip(picked, keys, strict=True)]
    return list(picked)
