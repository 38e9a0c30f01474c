"""Tables with a group column and a value column."""

from dataclasses import replace

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import counted, listed, quoted
from moodviz.errors import InputError
from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.grid import Picked
from moodviz.reading.ledger import Ledger
from moodviz.reading.table.columns import MOST_GROUPS, Columns
from moodviz.reading.table.paired_groups import hinted_groups, paired_groups
from moodviz.reading.table.replicates import with_replicates
from moodviz.reading.table.roles import group_and_value
from moodviz.reading.table.words import spelling_aside


def _check_spelling(labels: list[str], sizes: list[int], notes: list[str]) -> None:
    """A mistyped label would make one more group. But AA, Aa and aa are three."""
    known: dict[str, int] = {}
    for i, label in enumerate(labels):
        j = known.setdefault(spelling_aside(label), i)
        both = f"{quoted(labels[j])} and {quoted(label)}"
        if j != i and 3 * min(sizes[i], sizes[j]) <= max(sizes[i], sizes[j]):
            raise InputError(
                f"{both} look like one label. Spell them alike, or if they are two groups, name "
                "every group in groups (--groups)."
            )
        if j != i:
            notes.append(f"Read {both} as different groups.")
    if max(sizes) > 3 and (lone := [quoted(labels[i]) for i, n in enumerate(sizes) if n == 1]):
        notes.append(f"Only one row has the label {listed(lone[:5], 'or')}: check its spelling.")


def _group(columns: Columns, group: int, value: int, label: str, rows: Ints) -> Picked:
    """A label that is a number says little without its column's name."""
    body = columns.body
    prefix = f"{body.names[group]} " if group not in columns.text and body.given_names else ""
    categories, cell = body.grid.categories.get(group, ()), body.grid.text(rows[0], group)
    category = categories.index(cell) if cell in categories else None
    return replace(columns.picked(value, prefix + label, rows), label=label, category=category)


def grouped_samples(columns: Columns, choices: Choices, ledger: Ledger) -> list[Picked]:
    body, notes = columns.body, ledger.notes
    names, rows = body.names, body.grid.row_numbers
    group, value = group_and_value(columns, choices, ledger)
    found = columns.labels(group, choices.groups or ())
    if found is None or len(found[0]) < 2:
        many = f"more than {MOST_GROUPS:,} labels" if found is None else "fewer than two labels"
        raise InputError(f"The group column {quoted(names[group])} has {many}.")
    labels, of_row = found
    if choices.groups is None and len(labels) > 2 and not choices.form.takes_all:
        question = f"{quoted(names[group])} has {len(labels)} groups."
        raise ChoiceNeededError(question, "groups", labels, 2)
    wanted = list(range(len(labels)))
    if choices.groups:
        wanted = choices.positions(choices.groups, labels, "group")
    unlabelled = np.flatnonzero((of_row < 0) & (columns.codes[:, value] > 0))
    if len(unlabelled) >= len(of_row) / 3:
        raise InputError(
            f"Many values have no group, starting at {columns.body.place(unlabelled[0], group)}. "
            "Fill in the group on every row. If a group is called NA, name them all in groups."
        )
    notes.append(
        f"Read the values in {quoted(names[value])} by the groups in {quoted(names[group])}."
    )
    if len(unlabelled):
        notes.append(f"Left out {counted(len(unlabelled), 'row')} with a blank or NA group.")
    if others := int(np.count_nonzero((of_row >= 0) & ~np.isin(of_row, wanted))):
        notes.append(f"Left out {counted(others, 'row')} of other groups.")
    ledger.mark("label", rows[np.isin(of_row, wanted)], group)
    ledger.mark("aside", rows[of_row < 0], reason="without a group")
    ledger.mark("aside", rows[~np.isin(of_row, wanted)], reason="of another group")
    members = [np.flatnonzero(of_row == i) for i in wanted]
    if choices.form.takes_all and not choices.groups:
        _check_spelling(labels, [len(each) for each in members], notes)
    picked = [
        _group(columns, group, value, labels[i], own)
        for i, own in zip(wanted, members, strict=True)
    ]
    used = [group, value]
    if keyed := with_replicates(columns, picked, members, used, choices, ledger):
        picked = keyed
    elif choices.form.matches_subjects:
        picked = paired_groups(columns, picked, members, used, choices, ledger)
    else:
        picked[:2] = hinted_groups(columns, picked[:2], members[:2], used)
    columns.set_aside_unused(used, ledger)
    return picked
