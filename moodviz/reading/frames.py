"""A pandas DataFrame as a grid. Its names are known, and its index is no part of it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading.choices import Choices
from moodviz.reading.grid import Cell, Grid, Picked
from moodviz.reading.source import too_many_values
from moodviz.samples.conversion import ranks_by_order

_MOST_CELLS = 27_000_000


def _seconds(duration: Any) -> str:
    places = 3 * ("s", "ms", "us", "ns").index(duration.unit)
    return f"{Decimal(int(duration.asm8.astype(np.int64))).scaleb(-places).normalize():f} s"


def _cell(value: Any) -> Cell:
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    if isinstance(value, timedelta) and hasattr(value, "unit"):
        return _seconds(value)
    # As text, a float32 has its short decimals and a large integer all its digits.
    return str(value)


def _cells(column: Any) -> list[Cell]:
    narrow = str(column.dtype).lower() in ("float16", "float32")
    values = (
        column.to_numpy(str(column.dtype).lower(), na_value=np.nan) if narrow else column.tolist()
    )
    return ["" if gap else _cell(v) for v, gap in zip(values, column.isna().tolist(), strict=True)]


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


def _keeps_order(column: Any, position: int, sample: Picked) -> bool:
    if sample.repeats is None:
        return not np.any(sample.cells[1] == position)
    # A frequency table ranks its labels by their rows.
    labelled = column.cat.categories.inferred_type == "string"
    return bool(labelled and column.cat.codes.is_monotonic_increasing)


def check_orders(frame: Any, picked: Sequence[Picked]) -> None:
    """Ordered categories may name the groups. As values, they would lose their order."""
    frame = frame.to_frame() if frame.ndim == 1 else frame
    for position, (name, column) in enumerate(frame.items()):
        if ranks_by_order(column.dtype) and not all(
            _keeps_order(column, position, sample) for sample in picked
        ):
            raise InputError(
                f"{quoted(str(name))} holds ordered categories, whose order would be lost here. "
                "Pass each sample to the test as a Series, or replace the column by its .cat.codes."
            )
