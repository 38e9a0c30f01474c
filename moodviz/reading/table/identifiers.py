"""Columns of numbers that only tell the rows apart."""

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.reading.table.arithmetic import counts_rows
from moodviz.reading.table.body import Body
from moodviz.reading.table.words import (
    ALSO_A_VARIABLE,
    GROUP_NAME,
    INDEX_NAME,
    SURE_INDEX_NAME,
    named_alike,
)

_EXAMINED = 100  # columns
_YEARS = 1500, 2100
# So many numbers in a row that count upwards are no sample, whatever their name.
_WITH_A_SPARE_COLUMN, _BESIDE_OTHER_VALUES, _ANYWHERE = 4, 5, 8


def _numbers(body: Body, column: int) -> Floats:
    values = body.grid.values(column)
    return np.asarray(values[~np.isnan(values)])


def in_equal_steps(values: Floats) -> bool:
    return len(values) > 2 and bool(np.allclose(np.diff(values), values[1] - values[0]))


def counts_upwards(values: Floats) -> bool:
    return len(values) > 1 and values[0] % 1 == 0 and bool((values[1:] == values[:-1] + 1).all())


def are_years(values: Floats) -> bool:
    return bool(len(values) and ((values >= _YEARS[0]) & (values <= _YEARS[1])).all())


def _is_a_numbering(values: Floats, name: str) -> bool:
    """Rising, or 1, 2, 3, … in any order. Unless it is called N, it may also start again."""
    in_any_order = counts_upwards(np.sort(values))
    starts_again = counts_rows(values) and name != "N"
    return bool((np.diff(values) > 0).all()) or in_any_order or starts_again


def _by_its_name(body: Body, column: int, spare: bool) -> bool:
    """Without a `spare` column it takes more to tell: "Case" may stand beside "Control"."""
    values = _numbers(body, column)
    if (values % 1 != 0).any():
        return False
    if not body.given_names:
        return spare and len(values) > 2 and body.grid.counts_up(body.grid.codes[:, column])
    name, distinct = body.given_names[column], len(np.unique(values)) == len(values)
    if not name:
        return counts_upwards(values) or (distinct and spare and column == 0)
    if ALSO_A_VARIABLE.fullmatch(name) and not _is_a_numbering(values, name):
        return False
    # Numbering may start again in each group.
    plausible = counts_upwards(values) or (spare and (distinct or values[0] in (0, 1)))
    if SURE_INDEX_NAME.fullmatch(name):
        plausible = plausible or spare or (distinct and column == 0 and len(values) > 3)
    return plausible and bool(INDEX_NAME.fullmatch(name)) and not GROUP_NAME.fullmatch(name)


def by_its_counting(body: Body, column: int, others: list[int], spare: bool) -> bool:
    """Made-up samples count upwards too. Their names, or the other sample, give them away."""
    values, beside = _numbers(body, column), [_numbers(body, other) for other in others[:5]]
    if len(values) < len(body.grid.codes) or body.grid.from_lists:
        return False
    restarts = counts_rows(values) and values[0] == 1 and (values[1:] == 1).mean() < 0.3
    if not (counts_upwards(values) or (spare and restarts)):
        return False
    names = [body.names[each] for each in (column, *others)]
    lettered = all(len(name) == 1 for name in names)
    if (body.given_names and (named_alike(names) or lettered)) or all(map(in_equal_steps, beside)):
        return False
    if spare:
        return len(values) >= _WITH_A_SPARE_COLUMN
    if values[0] % 100 > 1 and not 1900 < values[0] < 2100:  # heights of 58, 59, 60, …
        return False
    other = beside[0]
    unlike = (other % 1).any() or other.min() > 2 * values.max() or other.max() < values.min() / 2
    return len(values) >= (_BESIDE_OTHER_VALUES if unlike else _ANYWHERE)


def _by_its_twin(body: Body, column: int, found: list[int]) -> bool:
    """Blocks side by side each number their own rows: Mouse, Control, Mouse, Treated."""
    names = body.given_names
    if not (names and names[column] and any(names[other] == names[column] for other in found)):
        return False
    values = _numbers(body, column)
    return bool((values % 1 == 0).all()) and len(np.unique(values)) == len(values)


def identifiers(body: Body, numeric: list[int], needed: int) -> list[int]:
    """Among the `numeric` columns, of which `needed` would give the samples."""
    found = [0] if body.row_names and 0 in numeric else []
    for column in numeric[:_EXAMINED]:
        others = [other for other in numeric if other != column and other not in found]
        if column in found or not others:
            continue
        spare = len(others) >= needed
        first = column < others[0]
        if not (spare or first or body.given_names):
            continue
        if (
            ((first or body.given_names) and _by_its_name(body, column, spare))
            or (first and by_its_counting(body, column, others, spare))
            or (spare and _by_its_twin(body, column, found))
        ):
            found.append(column)
    return found
