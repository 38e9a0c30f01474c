"""A pandas DataFrame as a grid. Its names are known, and a named index is a column of labels."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading.choices import Choices
from moodviz.reading.grid import Cell, Grid, Picked, as_name
from moodviz.reading.numbers import NUMBER
from moodviz.reading.source import too_many_values
from moodviz.reading.table.words import SUMMARY
from moodviz.samples.containers import categorical_of, ranks_by_order, values_and_gaps
from moodviz.samples.conversion import column_of
from moodviz.samples.narrow import widened

_MOST_CELLS = 27_000_000


def _exact_cell(number: Decimal) -> Cell:
    """As a float if one holds it, else with all its digits. Neither has a decimal mark to doubt."""
    if not number.is_finite():
        return str(number)
    if Decimal(f"{float(number):.15g}") == number:
        return float(number)
    sign, digits, exponent = number.as_tuple()
    return "-" * sign + "".join(map(str, digits)) + (f"e{exponent}" if exponent else "")


def _seconds(duration: Any) -> Cell:
    import pandas as pd  # already loaded, since there is a DataFrame

    duration = pd.Timedelta(duration)
    places = 3 * ("s", "ms", "us", "ns").index(duration.unit)
    return _exact_cell(Decimal(int(duration.asm8.astype(np.int64))).scaleb(-places))


def _cell(value: Any) -> Cell:
    if isinstance(value, float | np.float32 | np.float16) and math.isfinite(value):
        return float(value if isinstance(value, float) else str(value))  # its short decimals
    # As text, a large integer has all its digits.
    return _exact_cell(value) if isinstance(value, Decimal) else str(value)


def _narrow_type(column: Any) -> type | None:
    kind: type = values_and_gaps(column)[0].dtype.type
    return kind if kind in (np.float16, np.float32) else None


def _holds_durations(column: Any) -> bool:
    if column.dtype != object:
        return bool(column.dtype.kind == "m")
    present = column.dropna()
    return len(present) > 0 and all(isinstance(value, timedelta) for value in present)


def cells_of(column: Any) -> list[Cell]:
    values = values_and_gaps(column)[0] if _narrow_type(column) else column.tolist()
    cell = _seconds if _holds_durations(column) else _cell
    return ["" if gap else cell(v) for v, gap in zip(values, column.isna().tolist(), strict=True)]


def _summary_words(index: Any, first: int) -> dict[int, str]:
    """By row number, the labels such as Total, mean or All, at any level of the index."""
    found: dict[int, str] = {}
    for labels in map(index.get_level_values, range(index.nlevels)):
        for row, label in enumerate(labels if labels.dtype.kind == "O" else (), start=first):
            if isinstance(label, str) and (label == "All" or SUMMARY.fullmatch(label)):
                found[row] = label
    return found


def _categories(column: Any) -> list[str]:
    """Ordered ones, spelt as their cells are."""
    if not ranks_by_order(categorical := categorical_of(column)):
        return []
    return list(map(as_name, cells_of(categorical.categories)))


def _order_lost(name: Any) -> InputError:
    return InputError(
        f"{quoted(str(name))} holds ordered categories, whose order would be lost here. "
        "Pass each sample to the test as a Series, or list the categories in levels."
    )


def frame_grid(frame: Any, choices: Choices) -> Grid:
    """Rows count as in a file with one row of names, so the values start in row 2."""
    first, last = choices.rows or (2, None)
    first = max(first, 2)
    frame = frame.iloc[first - 2 : None if last is None else last - 1]
    if frame.size > _MOST_CELLS:
        raise too_many_values()
    names = [" ".join(map(str, n)) if isinstance(n, tuple) else str(n) for n in frame.columns]
    columns = [frame.iloc[:, i] for i in range(len(names))]
    # The index comes last, so that the columns keep their positions.
    levels = [name for name in frame.index.names if name is not None and str(name) not in names]
    index_columns = range(len(names), len(names) + len(levels))
    columns += map(frame.index.get_level_values, levels)
    names += map(str, levels)
    rows = zip(*map(cells_of, columns), strict=True)
    grid = Grid.of(chain([(0, names)], enumerate(rows, start=first)), ",")
    ordered = [name for name, column in frame.items() if ranks_by_order(categorical_of(column))]
    if ordered and not choices.levels and not (grid.kinds[1:] == NUMBER).any():
        raise _order_lost(ordered[-1])
    if len(grid.codes) < 2:
        raise InputError(f"The DataFrame has no values{' in those rows' if choices.rows else ''}.")
    words = _summary_words(frame.index, first)
    return replace(
        grid,
        from_lists=True,
        from_frame=True,
        index_words=words,
        index_columns=index_columns,
        categories={i: found for i, column in enumerate(columns) if (found := _categories(column))},
    )


def _keeps_order(categorical: Any, position: int, sample: Picked) -> bool:
    if sample.repeats is None:
        return not np.any(sample.cells[1] == position)
    # A frequency table ranks its labels by their rows.
    labelled = categorical.categories.inferred_type == "string"
    return bool(labelled and (np.diff(categorical.codes) >= 0).all())


def _check_durations(frame: Any, picked: Sequence[Picked], notes: list[str]) -> None:
    timed = [i for i, (_, column) in enumerate(frame.items()) if _holds_durations(column)]
    notes += [f"Read the durations in {quoted(str(frame.columns[i]))} as seconds." for i in timed]
    holding = {bool(np.isin(sample.cells[1], timed).any()): sample.name for sample in picked}
    if len(holding) > 1:
        raise InputError(
            f"{quoted(holding[True])} holds durations and {quoted(holding[False])} holds numbers. "
            "Give both alike."
        )


def with_types(
    frame: Any, picked: Sequence[Picked], choices: Choices, notes: list[str]
) -> list[Picked]:
    """Ordered categories may name the groups. As values, they need `levels`."""
    for position, (name, column) in enumerate(() if choices.levels else frame.items()):
        categorical = categorical_of(column)
        if ranks_by_order(categorical) and not all(
            _keeps_order(categorical, position, sample) for sample in picked
        ):
            raise _order_lost(name)
    _check_durations(frame, picked, notes)

    def typed(sample: Picked) -> Picked:
        if sample.repeats is not None or np.any(sample.cells[1] >= frame.shape[1]):  # the index
            return sample
        kinds = {_narrow_type(frame.iloc[:, i]) for i in np.unique(sample.cells[1])}
        return replace(sample, narrow=kinds.pop() if len(kinds) == 1 else None)

    return [typed(sample) for sample in picked]


def as_meant(picked: Sequence[Picked], values: list[Floats]) -> list[Floats]:
    """Narrow floats were read as they print. They may stand for thirds, as they do in a test."""
    columns = [
        column_of(sample.name, cells.astype(sample.narrow or float))
        for sample, cells in zip(picked, values, strict=True)
    ]
    return [column.floats for column in widened(columns)]
