"""Asking what to do where a subject has several values in one sample, and keying the cells so."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import listed, quoted
from moodviz.reading.choices import NO_IDENTIFIER, REPLICATES, SEPARATE, ChoiceNeededError, Choices
from moodviz.reading.grid import Picked, Subjects
from moodviz.reading.ledger import Ledger
from moodviz.reading.table.columns import Columns
from moodviz.reading.table.repeats import By, Rows, repeating_subjects, surely_subjects, with_trials
from moodviz.reading.table.subjects import check_filled
from moodviz.reading.table.words import PLACE_NAME

_AS_INDEPENDENT = (
    "If those are one subject's values, testing them as independent can make p far too small. For "
    "one value a subject, set replicates to mean or median."
)


def _an_example(rows: Rows, by: By, picked: Sequence[Picked]) -> str:
    """The subject that has the most values in one sample, in words."""
    labels, most = rows.labels(by), []
    for sample, own in zip(picked, rows.members, strict=False):
        named = own[labels[own] != ""]
        _, first, times = np.unique(labels[named], return_index=True, return_counts=True)
        most += [(times.max(), named[first[times.argmax()]], sample.name)] if len(named) else []
    (count, row, name), body = max(most, key=lambda each: each[0]), rows.columns.body
    columns = " with ".join(quoted(body.names[column]) for column in by)
    who = " with ".join(quoted(body.grid.text(row, column)) for column in by)
    return f"{columns} has {who} more than once in {quoted(name)} ({count:,} times)"


def _ask_or_warn(
    rows: Rows, by: By, picked: Sequence[Picked], choices: Choices, notes: list[str]
) -> None:
    """Samples side by side have their rows matched already, so there it takes more to ask."""
    example, columns = _an_example(rows, by, picked), rows.columns
    is_given = columns.given_identifier is not None
    are_side_by_side = len(rows.members) == 1 and columns.samples == 2
    if not choices.form.has_treatments or (
        are_side_by_side and not (is_given or surely_subjects(rows, by))
    ):
        notes.append(f"{example}. {_AS_INDEPENDENT}")
        return
    question = f"{example}, so it is unclear which values are {choices.form.row}s."
    if not is_given and all(rows.called(column, PLACE_NAME) for column in by):
        names = [columns.body.names[column] for column in by]
        raise ChoiceNeededError(question, "identifier", [*names, NO_IDENTIFIER])
    answers = [each for each in REPLICATES if each != "mean" or not choices.levels]
    raise ChoiceNeededError(question, "replicates", answers)


def _numbered_in_order(labels: Subjects) -> Subjects:
    """Each label, with the number of times that it has come before."""
    order = np.argsort(labels, kind="stable")
    before = np.empty(len(labels), int)
    before[order] = np.arange(len(labels)) - labels[order].searchsorted(labels[order])
    return np.char.add(np.char.add(labels, "\n"), before.astype(str))


def with_replicates(
    columns: Columns,
    picked: Sequence[Picked],
    members: Sequence[Ints] | None,
    used: list[int],
    choices: Choices,
    ledger: Ledger,
) -> list[Picked] | None:
    """The samples, with a subject for each cell; None if the rows can be read as they stand.

    `members` has each group's rows, or is None for whole columns. The subjects' columns are added
    to `used`.
    """
    if choices.identifier == NO_IDENTIFIER and columns.given_identifier is None:
        return None
    own_rows = members or [np.arange(len(columns.codes))] * len(picked)
    filled = [own[sample.codes > 0] for sample, own in zip(picked, own_rows, strict=True)]
    rows = Rows(
        columns, filled if members else filled[:1], tuple(used), choices.form.matches_subjects
    )
    needs_keys = choices.form.matches_subjects and (members is not None or columns.samples == 1)
    is_long = choices.form.has_treatments and members is not None
    by_any_column = is_long or choices.replicates is not None
    if (by := repeating_subjects(rows, by_any_column)) is None:
        return None
    ledger.has_replicates = True
    if choices.replicates is None:
        _ask_or_warn(rows, by, picked, choices, ledger.notes)
        return None
    if choices.replicates == SEPARATE:
        ledger.notes.append("Took each of a subject's replicates as a subject of its own.")
        if not needs_keys:
            return None
        by = (with_trials(rows, by) if members else None) or by
    labels, names = rows.labels(by), listed([quoted(columns.body.names[c]) for c in by])
    for sample, own in zip(picked, own_rows, strict=True):
        check_filled(names, labels[own], sample)
    for column in by:
        ledger.mark("label", columns.body.grid.row_numbers[np.concatenate(own_rows)], column)
    used += by
    keys = [labels[own] for own in own_rows]
    if choices.replicates == SEPARATE:
        in_order = ", and a subject's replicates in their order" if rows.repeat(by) else ""
        ledger.notes.append(f"Matched the values by {names}{in_order}.")
        keys = list(map(_numbered_in_order, keys))
    else:
        lower = " Of two middle ratings, that is the lower." if choices.levels else ""
        ledger.notes.append(f"Took the {choices.replicates} of the values of each {names}.{lower}")
    return [
        replace(sample, keys=own, identified=True, has_replicates=choices.replicates != SEPARATE)
        for sample, own in zip(picked, keys, strict=True)
    ]
