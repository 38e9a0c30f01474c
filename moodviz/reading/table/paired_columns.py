"""Pairs whose members stand in two columns, of one table or of two."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from moodviz.reading.choices import NO_IDENTIFIER, Choices
from moodviz.reading.grid import Picked
from moodviz.reading.pairing import like_subjects, may_identify
from moodviz.reading.table.columns import Columns
from moodviz.reading.table.subjects import (
    checked_labels,
    labels_of,
    likely_columns,
    name_once,
    names_pairs,
    other_labels,
    possible_columns,
    unused_columns,
)
from moodviz.reading.table.words import INDEX_NAME, SURE_INDEX_NAME


def with_own_subjects(
    columns: Columns, sample: Picked, used: list[int], choices: Choices
) -> Picked:
    """The one sample of a file, with the identifiers beside it. Sure ones join `used`."""
    names, filled = columns.body.names, sample.codes > 0
    given = columns.given_identifier
    if given is None and choices.identifier is not None:
        return sample
    if given is None:
        sample = replace(sample, beside=other_labels(columns, used))
    for other in possible_columns(columns, used) if given is None else [given]:
        labels = labels_of(columns, other)
        if other == given or SURE_INDEX_NAME.fullmatch(names[other]):
            keys = checked_labels(columns, other, labels, sample)
            used.append(other)
            return replace(sample, keys=keys, identified=True, keyed_by=names[other])
        if name_once(labels[filled]) and not columns.body.grid.counts_up(columns.codes[:, other]):
            sure = other in likely_columns(columns, used)
            used += [other] * sure
            return replace(sample, keys=labels, identified=sure, keyed_by=names[other])
        if columns.body.grid.counts_up(columns.codes[:, other]) and sample.keys is None:
            sample = replace(sample, keys=labels, keyed_by=names[other])
    return sample


def _named_twins(columns: Columns, used: Sequence[int]) -> list[int] | None:
    """A column of identifiers before each of two samples, as in id, pre, id, post."""
    names, likely = columns.body.given_names, likely_columns(columns, used)
    own = [max((other for other in likely if other < column), default=-1) for column in used]
    if not names or min(own) < 0 or own[0] == own[1]:
        return None
    alike = used[0] - own[0] == used[1] - own[1] and all(
        INDEX_NAME.fullmatch(names[column]) for column in own
    )
    if names[own[0]] != names[own[1]] and not alike:
        return None
    if np.array_equal(labels_of(columns, own[0]), labels_of(columns, own[1])):
        return None
    return own if all(names_pairs(columns, column) for column in own) else None


def _other_twins(columns: Columns, used: Sequence[int]) -> list[int] | None:
    """Two columns that stand alike to the samples, and list the same subjects in another order.

    They could as well be players and their opponents, so it takes `identifier` to use them.
    """
    unused = unused_columns(columns, used)
    for first in unused:
        own = [first, first + used[1] - used[0]]
        if own[1] in unused:
            x, y = (labels_of(columns, column) for column in own)
            are_twins = own[0] < used[0] < own[1] or used[0] < own[0] < used[1]  # in two blocks
            could_be = first in columns.text or are_twins or (name_once(x) and name_once(y))
            if could_be and like_subjects(x, y, first not in columns.text) and (x != y).any():
                if columns.given_identifier is None:
                    raise may_identify(columns.body.names[first])
                if columns.given_identifier in own:
                    return own
    return None


def paired_columns(
    columns: Columns, picked: Sequence[Picked], used: list[int], choices: Choices
) -> list[Picked]:
    """Two columns are paired row by row, unless each has its own identifiers."""
    if choices.identifier == NO_IDENTIFIER:
        return list(picked)
    own = _named_twins(columns, used) or _other_twins(columns, used)
    if own is None:
        return list(picked)
    names, keys = columns.body.names, [labels_of(columns, column) for column in own]
    used += own
    return [
        replace(p, keys=checked_labels(columns, c, k, p), identified=True, keyed_by=names[c])
        for p, c, k in zip(picked, own, keys, strict=True)
    ]
