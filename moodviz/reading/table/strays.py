"""Columns of numbers that may be no sample. `doubt` gives the first reason to ask."""

import re
from itertools import permutations

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import quoted
from moodviz.reading.choices import Choices
from moodviz.reading.table.arithmetic import last_place
from moodviz.reading.table.columns import Columns
from moodviz.reading.table.identifiers import by_its_counting, in_equal_steps
from moodviz.reading.table.words import SUMMARY, named_alike

_FEWEST_ROWS, _PROFILED, _EXAMINED, _MOST_COMBINED = 4, 2000, 101, 12


def _table(columns: Columns, among: list[int]) -> Floats:
    return np.column_stack([columns.values(each)[:_PROFILED] for each in among[:_EXAMINED]])


def _matches(column: Floats, computed: Floats, error: float) -> bool:
    close = np.allclose(column, computed, 1e-6, min(error, float(np.ptp(column)) / 100))
    return len(column) >= _FEWEST_ROWS and bool(np.ptp(column) and close)


def _is_a_named_summary(table: Floats, name: str) -> bool:
    """Whether the last column is called a summary, and is roughly one of each row."""
    table = table[np.isfinite(table).all(axis=1)]
    data, last = table[:, :-1], table[:, -1]
    is_named = any(map(SUMMARY.fullmatch, [name, *re.split(r"[\W_]+", name)]))
    if len(last) < 2 or not np.ptp(last) or not is_named:
        return False
    summaries = (
        data.mean(axis=1),
        data.sum(axis=1),
        np.median(data, axis=1),
        data.std(axis=1, ddof=1),
    )
    return any(np.allclose(last, each, 0.02, np.ptp(last) / 10) for each in summaries)


def without_summaries(columns: Columns, choices: Choices) -> list[int]:
    """The columns of numbers, less any last ones that summarise each row of several groups."""
    numeric, names = columns.numeric, columns.body.names
    widths = range(max(2, len(numeric) - 4), min(len(numeric), _EXAMINED))
    for first, rest in ((numeric[:w], numeric[w:]) for w in widths if choices.form.takes_all):
        if all(_is_a_named_summary(_table(columns, [*first, c]), names[c]) for c in rest):
            return first
    return numeric


def _follows_from_those_before(table: Floats) -> int | None:
    """One of the last columns that is the mean or the sum of all before it."""
    table = table[np.isfinite(table).all(axis=1)]
    for place in range(max(2, len(table.T) - 4), len(table.T)) if len(table) else ():
        data, own = table[:, :place], table[:, place]
        # It may have been computed before the others were rounded.
        error, theirs = (min(map(last_place, x[:30].ravel().tolist())) / 1.99 for x in (own, data))
        is_mean = _matches(own, data.mean(axis=1), error + theirs)
        if is_mean or _matches(own, data.sum(axis=1), error + place * theirs):
            return place
    return None


def _follows_from_two(table: Floats) -> int | None:
    """A column that is the difference, sum, mean or ratio of two others, or a relative change."""
    table = table[np.isfinite(table).all(axis=1)][:30, :_MOST_COMBINED].T
    if len(table.T) < _FEWEST_ROWS or all(map(in_equal_steps, table)):  # as made-up numbers are
        return None
    errors = [min(map(last_place, each.tolist())) for each in table]
    for i, j, k in permutations(reversed(range(len(table))), 3):
        a, b, divisor = table[j], table[k], np.where(table[k], table[k], np.nan)
        computed = a - b, a + b, (a + b) / 2, a / divisor, 100 * (a - b) / divisor
        if any(_matches(table[i], each, errors[i]) for each in computed):
            return i
    return None


def _unlike(own: Floats, others: list[Floats]) -> bool:
    """Whether a column has far fewer values than the rest, or whole ones, or of another size."""
    if len(own) < _FEWEST_ROWS or not all(map(len, others)):
        return bool(len(own) <= 2 and np.median([*map(len, others)]) > 2 * len(own))
    size = np.median(abs(own))
    far = [each for each in others if not size / 3 <= np.median(abs(each)) <= 3 * size]
    rest = np.concatenate(far if len(far) >= max(len(others) / 2, min(len(others), 2)) else [own])
    is_far = max(own.min() - rest.max(), rest.min() - own.max()) > rest.std() / 2
    return is_far or (not (own % 1).any() and all((each % 1 > 0).mean() > 0.6 for each in others))


def doubt(columns: Columns, samples: list[int], choices: Choices) -> str | None:
    body, grid, spare = columns.body, columns.body.grid, len(samples) > 2
    if len(samples) < 2 or (grid.from_lists and not grid.from_frame):
        return None
    table, names = _table(columns, samples), [quoted(body.names[column]) for column in samples]
    if (derived := _follows_from_two(table)) is None:
        derived = _follows_from_those_before(table)
    if derived is not None:
        return f"{names[derived]} follows from other columns, and may be no sample."
    if choices.identifier is not None:  # then the user has said which columns are no samples
        return None
    present = [each[np.isfinite(each)] for each in table.T]
    are_alike = body.given_names and named_alike([body.names[column] for column in samples])
    named = {*filter(columns.given_name, samples)}.union(*columns.spans.values())
    for i, (column, own) in enumerate(zip(samples, present, strict=False)):
        if spare and named and column not in named:
            return f"Column {column + 1} has no name, and may be no sample."
        numbers_rows = len(own) > 5 and (np.diff(np.sort(own)) == 1).all()
        if by_its_counting(body, column, [c for c in samples if c != column], spare):
            return f"{names[i]} counts upwards, and may only number the rows."
        # Two samples have no column to spare, but the first of a pair may only label the second.
        just_two = not (choices.form.matches_subjects or choices.form.takes_all)
        may_label = i == 0 and not just_two and not (own % 1).any()
        is_exposed = not are_alike and (spare or (may_label and len(np.unique(own)) == len(table)))
        if is_exposed and (numbers_rows or _unlike(own, present[:i] + present[i + 1 :])):
            return f"{names[i]} is unlike the other columns, and may be no sample."
    return None
