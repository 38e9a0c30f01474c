"""The columns of a table that may name its subjects, and their labels."""

from collections.abc import Sequence

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading.grid import Picked, Subjects
from moodviz.reading.numbers import NUMBER, TEXT
from moodviz.reading.table.columns import Columns
from moodviz.reading.table.words import INDEX_NAME

_EXAMINED, MOST_COMPARED = 100, 6  # columns


def names_pairs(columns: Columns, column: int) -> bool:
    """Whether it has more labels than any of them has rows, as subjects do and groups do not."""
    sizes = np.unique(columns.codes[:, column], return_counts=True)[1]
    return bool(len(sizes) > sizes.max())


def likely_columns(columns: Columns, used: Sequence[int]) -> list[int]:
    """Those that are called identifiers come first."""
    names = (columns.body.given_names or [])[:_EXAMINED]
    named = [column for column, name in enumerate(names) if INDEX_NAME.fullmatch(name)]
    every = dict.fromkeys([*named, *columns.text[:_EXAMINED], *columns.identifiers])
    return [column for column in every if column not in used]


def possible_columns(columns: Columns, used: Sequence[int]) -> list[int]:
    """Other whole numbers may be identifiers too, or may be measurements."""
    whole = [c for c in columns.numeric[:_EXAMINED] if not (columns.values(c) % 1 > 0).any()]
    every = dict.fromkeys([*likely_columns(columns, used), *whole])
    return [column for column in every if column not in used]


def labels_of(columns: Columns, column: int) -> Subjects:
    """Spelt one way: 01 is 1, and P1 is p1 unless that gives a name to more than two rows."""
    if column not in columns.spelt:
        columns.spelt[column] = _spelt_one_way(columns, column)
    return columns.spelt[column]


def _spelt_one_way(columns: Columns, column: int) -> Subjects:
    vocabulary, codes = columns.body.grid.vocabulary, columns.body.filled_down(column)
    if codes[0] and (codes == 0).mean() >= 1 / 4:  # given on the first row of each subject
        codes = codes[np.maximum.accumulate(np.arange(len(codes)) * (codes > 0))]
    distinct, index = np.unique(codes, return_inverse=True)
    named = np.isin(vocabulary.kinds[distinct], (NUMBER, TEXT))
    texts = [vocabulary.text(c)[:100] if ok else "" for c, ok in zip(distinct, named, strict=True)]
    plain = np.array([t.lstrip("0") or "0" if t.isdigit() else t.casefold() for t in texts])[index]
    exact = np.array(texts)[index]
    most = [np.unique(each, return_counts=True)[1].max() for each in (plain, exact)]
    return exact if most[0] > max(2, most[1]) else plain


def subjects_in(columns: Columns, column: int, group: int | None) -> Subjects:
    """Its labels, without the group's where all of them end or begin so: P01_pre, P01_post."""
    labels = labels_of(columns, column)
    if group is None or column not in columns.text:
        return labels
    if columns.body.grid.text(0, group).lower() in labels[0].lower():
        groups = np.char.lower(labels_of(columns, group))
        for has, without in (
            (np.char.endswith, str.removesuffix),
            (np.char.startswith, str.removeprefix),
        ):
            if has(lower := np.char.lower(labels), groups).all():
                return np.array(list(map(without, lower.tolist(), groups.tolist())))
    return labels


def name_once(labels: Subjects) -> bool:
    return bool((labels != "").all() and len(np.unique(labels)) == len(labels))


def check_filled(name: str, labels: Subjects, sample: Picked) -> None:
    if (blank := np.flatnonzero((sample.codes > 0) & (labels == ""))).size:
        raise InputError(f"The value in {sample.place(int(blank[0]))} has no identifier in {name}.")


def checked_labels(columns: Columns, column: int, labels: Subjects, sample: Picked) -> Subjects:
    """An identifier for each filled cell of a sample, or an error that says where it fails."""
    filled, name = sample.codes > 0, quoted(columns.body.names[column])
    check_filled(name, labels, sample)
    distinct, times = np.unique(labels[filled], return_counts=True)
    if times.max(initial=0) > 1:
        twice = quoted(str(distinct[times.argmax()]))
        raise InputError(f"{name} has {twice} more than once in {quoted(sample.name)}.")
    return labels


def unused_columns(columns: Columns, used: Sequence[int]) -> list[int]:
    every = dict.fromkeys([*likely_columns(columns, used), *columns.numeric[:_EXAMINED]])
    return [column for column in every if column not in used][:MOST_COMPARED]


def other_labels(columns: Columns, used: Sequence[int]) -> list[tuple[str, Subjects | Floats]]:
    return [
        (columns.body.names[c], labels_of(columns, c) if c in columns.text else columns.values(c))
        for c in unused_columns(columns, used)
    ]
