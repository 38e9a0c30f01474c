"""A pandas DataFrame as a grid. Its names are known, and its index is no part of it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading.choices import Choices
from moodviz.reading.grid import Cell, Grid, Picked
from moodviz.reading.source import too_many_values
from moodviz.samples.containers import categorical_of, ranks_by_order, values_and_gaps
from moodviz.samples.conversion import column_of
from moodviz.samples.narrow import widened

_MOST_CELLS = 27_000_000


def _seconds(duration: Any) -> str:
    import pandas as pd  # already loaded, since there is a DataFrame

    duration = pd.Timedelta(duration)
    places = 3 * ("s", "ms", "us", "ns").index(duration.unit)
    return f"{Decimal(int(duration.asm8.astype(np.int64))).scaleb(-places).normalize():f}"


def _cell(value: Any) -> Cell:
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    # As text, a float32 has its short decimals and a large integer all its digits.
    return str(value)


def _narrow_type(column: Any) -> type | None:
    kind: type = values_and_gaps(column)[0].dtype.type
    return kind if kind in (np.float16, np.float32) else None


def _cells(column: Any) -> list[Cell]:
    values = values_and_gaps(column)[0] if _narrow_type(column) else column.tolist()
    cell = _seconds if column.dtype.kind == "m" else _cell
    return ["" if gap else cell(v) for v, gap in zip(values, column.isna().tolist(), strict=True)]


def frame_grid(frame: Any, choices: Choices) -> Grid:
    """`rows` counts as in the file that `to_csv` would write, where the names are row 1."""
    frame = frame.to_frame() if frame.ndim == 1 else frame
    if choices.rows:
        first, last = choices.rows
        frame = frame.iloc[max(first - 2, 0) : None if last is None else last - 1]
    if frame.size > _MOST_CELLS:
        raise too_many_values()
    names = [" ".join(map(str, n)) if isinstance(n, tuple) else str(n) for n in frame.columns]
    rows = zip(*(_cells(frame.iloc[:, i]) for i in range(len(names))), strict=True)
    return replace(Grid.of(chain([(0, names)], enumerate(rows, start=1)), ","), from_lists=True)


def _keeps_order(categorical: Any, position: int, sample: Picked) -> bool:
    if sample.repeats is None:
        return not np.any(sample.cells[1] == position)
    # A frequency table ranks its labels by their rows.
    labelled = categorical.categories.inferred_type == "string"
    return bool(labelled and (np.diff(categorical.codes) >= 0).all())


def with_types(frame: Any, picked: Sequence[Picked], notes: list[str]) -> list[Picked]:
    """Ordered categories may name the groups. As values, they would lose their order."""
    frame = frame.to_frame() if frame.ndim == 1 else frame
    for position, (name, column) in enumerate(frame.items()):
        if column.dtype.kind == "m":
            notes.append(f"Read the durations in {quoted(str(name))} as seconds.")
        categorical = categorical_of(column)
        if ranks_by_order(categorical) and not all(
            _keeps_order(categorical, position, sample) for sample in picked
        ):
            raise InputError(
                f"{quoted(str(name))} holds ordered categories, whose order would be lost here. "
                "Pass each sample to the test as a Series, or replace the column by its codes."
            )

    def typed(sample: Picked) -> Picked:
        if sample.repeats is not None:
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
