"""Subjects that have several rows in one sample, and the columns that show it.

Site and subject can name a subject together, while subject and trial name one of its replicates.
Their cells can be the very same, so it is their names that tell the two apart.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.reading.grid import Subjects
from moodviz.reading.table.columns import Columns
from moodviz.reading.table.identifiers import counts_upwards
from moodviz.reading.table.subjects import MOST_COMPARED, possible_columns, subjects_in
from moodviz.reading.table.words import (
    PERSON_NAME,
    PLACE_NAME,
    SUBJECT_NAME,
    SURE_INDEX_NAME,
    TRIAL_NAME,
)

By = tuple[int, ...]  # the columns whose labels, together, name something

_NEARLY_ALL = 0.9
_NO_SUBJECTS = re.compile("sex|gender", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Rows:
    """The rows of each sample of a table. Of samples side by side, one stands for all."""

    columns: Columns
    members: Sequence[Ints]  # those that hold a value
    used: Sequence[int]  # the columns of the values, after that of the groups if there is one
    are_matched: bool  # whether a subject has to be in several samples

    def labels(self, by: By) -> Subjects:
        """A row's is "" if any of those columns is blank."""
        group = self.used[0] if len(self.members) > 1 else None
        each = [subjects_in(self.columns, column, group) for column in by]
        joined = reduce(lambda a, b: np.char.add(np.char.add(a, "\n"), b), each)
        return np.where(np.all([part != "" for part in each], axis=0), joined, "")

    def times(self, by: By) -> Ints:
        """How many rows each label has in each sample that it is in."""
        labels = self.labels(by)
        named = (labels[rows][labels[rows] != ""] for rows in self.members)
        return np.concatenate([np.unique(each, return_counts=True)[1] for each in named])

    def are_shared(self, by: By) -> bool:
        """Whether the first two samples have most of their labels in common, if they have to."""
        if not self.are_matched or len(self.members) < 2:
            return True
        labels = self.labels(by)
        first, second = (np.setdiff1d(labels[rows], [""]) for rows in self.members[:2])
        return 2 * len(np.intersect1d(first, second)) > min(len(first), len(second))

    def repeat(self, by: By) -> bool:
        # Most tables have no cell twice, which is far quicker to see than what their labels are.
        cells = [self.columns.codes[rows, by[0]] for rows in self.members]
        if all(len(np.unique(each)) == len(each) for each in cells):
            return False
        return bool(self.times(by).max(initial=0) > 1)

    def called(self, column: int, usual: re.Pattern[str]) -> bool:
        return usual.fullmatch(self.columns.given_name(column)) is not None


def _named_as_subjects(rows: Rows, among: list[int]) -> list[int]:
    """Beside "patient", a column such as "id" or "rater" is something else."""
    people = [column for column in among if rows.called(column, PERSON_NAME)]
    return people or [
        c for c in among if rows.called(c, SUBJECT_NAME) and not rows.called(c, PLACE_NAME)
    ]


def _counts_from_one(rows: Rows, column: int) -> bool:
    values = np.unique(rows.columns.values(column))
    return values[0] in (0, 1) and counts_upwards(values[~np.isnan(values)])


def _name_subjects_together(rows: Rows, both: By, named: list[int]) -> bool:
    """Else the second only numbers the trials of the first."""
    if named:
        return any(c in named for c in both) and any(rows.called(c, PLACE_NAME) for c in both)
    return any(rows.called(c, PLACE_NAME) for c in both) or not _counts_from_one(rows, both[1])


def _could_be_subjects(rows: Rows, by: By) -> bool:
    """Without a name to go by. Ages recur too, but not nearly all of them."""
    if len(by) == 1 and rows.called(by[0], _NO_SUBJECTS):
        return False
    are_words = all(column in rows.columns.text for column in by)
    return are_words or bool((rows.times(by) > 1).mean() >= _NEARLY_ALL)


def repeating_subjects(rows: Rows, by_any_column: bool) -> By | None:
    """The columns that name the subjects, if some subject has several rows in one sample.

    They have to be called so, unless `by_any_column`, or a column of trials stands beside them.
    """
    if (given := rows.columns.given_identifier) is not None:
        return (given,) if rows.repeat((given,)) else None
    every = possible_columns(rows.columns, rows.used)
    others = [column for column in every if not rows.called(column, TRIAL_NAME)]
    named = [column for column in _named_as_subjects(rows, others) if rows.are_shared((column,))]
    if not (named or by_any_column or others != every):
        return None
    singles = [(column,) for column in named or others[:MOST_COMPARED]]
    pairs = combinations(sorted(others[:MOST_COMPARED]), 2)
    units = singles + [both for both in pairs if _name_subjects_together(rows, both, named)]
    if not all(rows.repeat(by) or not rows.are_shared(by) for by in units):
        return None
    likely = [by for by in units if rows.are_shared(by) and (named or _could_be_subjects(rows, by))]
    return max(likely, key=lambda by: len(rows.times(by)), default=None)


def surely_subjects(rows: Rows, by: By) -> bool:
    """Whether a name leaves no doubt: theirs, or that of a column of trials."""
    is_named = any(rows.called(c, PERSON_NAME) or rows.called(c, SURE_INDEX_NAME) for c in by)
    others = possible_columns(rows.columns, rows.used)
    return is_named or any(rows.called(column, TRIAL_NAME) for column in others)


def with_trials(rows: Rows, subjects: By) -> By | None:
    """Those columns and one more, if that tells each subject's rows apart."""
    others = possible_columns(rows.columns, [*rows.used, *subjects])[:MOST_COMPARED]
    each = ((*subjects, column) for column in others)
    return next((by for by in each if not rows.repeat(by) and rows.are_shared(by)), None)
