"""Many samples as the rows of a table, without losing what NumPy drops when it stacks them."""

import math
from typing import Any

import numpy as np

from moodviz.errors import InputError
from moodviz.samples.conversion import ranks_by_order


def _types(given: Any) -> set[Any]:
    """Of a DataFrame's columns, or of whatever nested lists hold."""
    if hasattr(given, "columns") and hasattr(given, "dtypes"):
        return set(given.dtypes)
    if not isinstance(given, list | tuple):
        return {getattr(given, "dtype", float)}
    if set(map(type, given)) <= {float, int}:
        return {float}
    return set().union(*map(_types, given))


def _cells(given: Any) -> Any:
    """As nested lists, in which every value keeps its own type."""
    if hasattr(given, "columns") and hasattr(given, "iloc"):
        return given.astype(object).to_numpy().tolist()
    if hasattr(given, "to_pylist"):
        return given.to_pylist()
    return [_cells(part) for part in given] if np.iterable(given) else given


def _array(given: Any, axis: int) -> Any:
    """With the samples along the last axis. Masks, and the digits of each sample's type, stay."""
    types = _types(given)
    if len(types) > 1 and {"float16", "float32"} & {str(each).lower() for each in types}:
        raise InputError(
            "Some samples are float32 and some are not, so ties could be lost. Give them one type."
        )
    masked = isinstance(given, list | tuple) and any(map(np.ma.isMaskedArray, given))
    array = np.ma.array(given) if masked else np.asanyarray(given)
    if array is not given and (
        (array.dtype == float and (np.isfinite(array) & (abs(array) >= 2**53)).any())
        or (array.dtype.kind == "m" and len(types) > 1)
    ):  # integers may have been rounded, or numbers taken for durations
        array = np.array(_cells(given), dtype=object)
    return array if array.ndim == 1 else np.moveaxis(array, axis, -1)


def _in_order(table: Any, given: Any) -> Any:
    """Ordered categories get their order back."""
    types = _types(given)
    if not any(map(ranks_by_order, types)):
        return table
    if len(types) > 1:
        raise InputError(
            "Some samples are ordered categories, so all need the same categories, in the same "
            "order. Give them one type, or test them one by one."
        )
    import pandas as pd  # slow to import, and already loaded if there are categories

    (dtype,) = types
    return [pd.Categorical(row, dtype=dtype) for row in table]


def rows_of(given: tuple[Any, Any], axis: int) -> tuple[list[Any], tuple[int, ...]]:
    """Both as tables with a sample in each row, and the shape of the results."""
    if not isinstance(axis, int | np.integer):
        raise InputError(f"axis must be a whole number, not {axis!r}.")
    labels = [list(each.axes[1 - axis % 2]) for each in given if hasattr(each, "columns")]
    if len(labels) == 2 and labels[0] != labels[1] and set(labels[0]) == set(labels[1]):
        raise InputError("X and Y have the same labels in different orders. Put them in one order.")
    try:
        arrays = [_array(each, axis) for each in given]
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
