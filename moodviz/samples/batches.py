"""Many samples as the rows of a table, without losing what NumPy drops when it stacks them."""

import math
from typing import Any

import numpy as np

from moodviz.errors import InputError
from moodviz.samples.containers import (
    as_pandas,
    categorical_of,
    ranks_by_order,
    values_and_gaps,
)

_PLAIN = {float, int, *(np.dtype(code).type for code in "d" + np.typecodes["AllInteger"])}


def _is_nested(part: Any) -> bool:
    return isinstance(part, list | tuple) or np.ndim(part) > 0


def _pieces(given: Any) -> list[Any]:
    """A DataFrame's columns, or the innermost lists and arrays."""
    if hasattr(given, "columns"):
        return [column for _, column in given.items()]
    if isinstance(given, list | tuple) and len(given) and _is_nested(given[0]):
        return [piece for part in given for piece in _pieces(part)]
    return [given]


def _types(piece: Any) -> set[Any]:
    if isinstance(piece, list | tuple):
        return set(map(type, piece))
    dtype = getattr(piece, "dtype", None)
    return {dtype.type if isinstance(dtype, np.dtype) and not np.ma.isMaskedArray(piece) else None}


def _cells(given: Any) -> Any:
    """As nested lists, in which every value keeps its own type, and a missing one is None."""
    if hasattr(given, "columns"):
        return [*zip(*map(_cells, _pieces(given)), strict=True)]
    if isinstance(given, list | tuple) or np.ndim(given) > 1:
        return [_cells(part) for part in given]
    if not _is_nested(given):
        return None if given is np.ma.masked else given
    return [None if gap else value for value, gap in zip(*values_and_gaps(given), strict=True)]


def _stacked(given: Any) -> Any:
    """NumPy may stack values of one float type, and integers that a float holds."""
    if isinstance(given, np.ndarray):
        return given
    types = set().union(*map(_types, _pieces(given)))
    if types <= _PLAIN or types in ({np.float32}, {np.float16}):
        array = np.asarray(given)
        if array.dtype != float or not (np.isfinite(array) & (abs(array) >= 2**53)).any():
            return array
    array = np.array(_cells(given), dtype=object)
    if any(isinstance(cell, list) for cell in array.flat):
        raise ValueError("their samples differ in length")
    return array


def _in_order(table: Any, given: Any) -> Any:
    """Ordered categories get their order back."""
    found = [categorical_of(piece) for piece in _pieces(given)]
    if not any(map(ranks_by_order, found)):
        return table
    if any(each is None or each.dtype != found[0].dtype for each in found):
        raise InputError(
            "Some samples are ordered categories, so all need the same categories, in the same "
            "order. Give them one type, or test them one by one."
        )
    return [type(found[0])(row, dtype=found[0].dtype) for row in table]


def rows_of(given: tuple[Any, Any], axis: int) -> tuple[list[Any], tuple[int, ...]]:
    """Both as tables with a sample in each row, and the shape of the results."""
    if not isinstance(axis, int | np.integer):
        raise InputError(f"axis must be a whole number, not {axis!r}.")
    given = as_pandas(given[0]), as_pandas(given[1])
    frames = [each for each in given if hasattr(each, "columns") and hasattr(each, "axes")]
    labels = [list(each.axes[1 - axis % 2]) for each in frames]
    if len(labels) == 2 and labels[0] != labels[1] and set(labels[0]) == set(labels[1]):
        raise InputError("X and Y have the same labels in different orders. Put them in one order.")
    try:
        arrays = [a if a.ndim == 1 else np.moveaxis(a, axis, -1) for a in map(_stacked, given)]
        shape = np.broadcast_shapes(*(each.shape[:-1] for each in arrays))
    except InputError:
        raise
    except np.exceptions.AxisError:
        raise InputError(f"X and Y must both have an axis {axis}.") from None
    except (ValueError, TypeError) as error:
        raise InputError(
            f"X and Y must be arrays that agree in every axis but {axis}: {error}. Pad shorter "
            "samples with NaN, and pass nan_policy='omit'."
        ) from None
    if math.prod(shape) == 0:
        raise InputError("There are no samples to test.")
    positions = [np.arange(math.prod(a.shape[:-1])).reshape(a.shape[:-1]) for a in arrays]
    tables = [
        a.reshape(p.size, a.shape[-1])[np.broadcast_to(p, shape).ravel()]
        for a, p in zip(arrays, positions, strict=True)
    ]
    return [_in_order(table, each) for table, each in zip(tables, given, strict=True)], shape
