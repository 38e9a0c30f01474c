"""Columns of numbers that are labels, such as 1 and 2."""

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.reading.table.columns import Columns
from moodviz.reading.table.words import named_alike

_USUAL = ([0, 1], [1, 2], [-1, 1])


def may_be_codes(columns: Columns, column: int) -> bool:
    """Whether it has a few values that recur or stand in runs, beside a more varied column."""
    values = columns.values(column)
    filled = ~np.isnan(values)
    levels, sizes = np.unique(values[filled], return_counts=True)
    varied = max(map(columns.count_labels, columns.numeric[:100]))
    if not 1 < len(levels) < varied:
        return False
    if filled.mean() <= 0.8:  # perhaps on the first row of each group only
        return bool(filled[0] and np.diff([*np.flatnonzero(filled), len(filled)]).min() > 1)
    in_runs = np.count_nonzero(np.diff(values[filled])) == len(levels) - 1 and sizes.min() > 1
    recur = varied >= max(6, 2 * len(levels)) and (sizes.min() > 1 or sizes.mean() >= 4)
    return bool(in_runs or recur or (levels.tolist() in _USUAL and filled.all()))


def _two_sure_codes(codes: Floats, other: Floats) -> bool:
    """Such as 0 and 1 beside many values, or two years that each have their run of rows."""
    levels, sizes = np.unique(codes, return_counts=True)
    varied, in_runs = len(np.unique(other[~np.isnan(other)])), np.count_nonzero(np.diff(codes)) == 1
    if levels.tolist() in _USUAL:
        return len(codes) >= 6 and varied > (4 if in_runs else 7)
    unlike = (levels % 1 == 0).all() and ((other % 1 > 0).any() or levels[0] > 1900)
    return bool(in_runs and unlike and sizes.min() > 2 and varied > 4)


def coded_column(columns: Columns) -> tuple[int | None, bool]:
    """One that may code the groups, and whether it surely does."""
    numeric, body = columns.numeric[:100], columns.body
    merged = [c for c in numeric if (body.filled_down(c) != columns.codes[:, c]).any()]
    if len(numeric) > 1 and len(merged) == 1:
        return merged[0], True
    alike = body.given_names and named_alike([body.names[column] for column in numeric[:3]])
    if len(numeric) < 2 or alike or len(columns.codes) < 3:
        return None, False
    named = [c for c in numeric if columns.named_as_group(c) and columns.is_grouping(c)]
    # Beside "baseline", "treatment" may be codes or a second measurement: its values must tell.
    if len(named) == 1 and "baseline" not in (body.names[c].casefold() for c in numeric):
        few = columns.count_labels(named[0]) <= max(2, len(columns.codes) / 2)
        if few and not (columns.values(named[0]) % 1 > 0).any():
            return named[0], True
    codes, other, *more = sorted(numeric, key=columns.count_labels)
    if not more and _two_sure_codes(columns.values(codes), columns.values(other)):
        return codes, True
    is_a_table = body.grid.from_frame or not body.grid.from_lists
    suspects = (column for column in numeric if is_a_table and may_be_codes(columns, column))
    return next(suspects, None), False
