"""What pandas, Arrow and masked arrays hold, as NumPy arrays in which nothing is lost."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from moodviz.errors import InputError


def as_pandas(given: Any) -> Any:
    """A Polars or Arrow table as a pandas one with the same types. Anything else stays as it is."""
    if hasattr(given, "iloc") or not hasattr(type(given), "columns"):
        return given
    import narwhals
    import pandas as pd

    try:
        table = narwhals.from_native(given, eager_only=True)
    except TypeError:
        raise InputError(
            f"This {type(given).__name__} is not a table in memory. Convert it to a pandas, Polars "
            "or Arrow one, as collect() does for a lazy frame."
        ) from None
    return table.to_arrow().to_pandas(types_mapper=pd.ArrowDtype)


def _from_dictionary(array: Any) -> Any:
    try:
        return array.to_pandas().array
    except (ValueError, TypeError, NotImplementedError):  # its levels include a null, or repeat
        if array.type.ordered:
            raise InputError("Ordered categories must be distinct, and none missing.") from None
        return array.cast(array.type.value_type).dictionary_encode().to_pandas().array


def categorical_of(sample: Any) -> Any:
    """A pandas Categorical, if the sample is one or is an Arrow dictionary; else None."""
    array = getattr(sample, "array", sample)
    if hasattr(getattr(array, "dtype", None), "pyarrow_dtype"):
        array = array.__arrow_array__()
    if hasattr(getattr(array, "type", None), "index_type"):
        array = _from_dictionary(array)
    return array if hasattr(array, "categories") else None


def ranks_by_order(categorical: Any) -> bool:
    """Ordered categories count by their order. Numbers in their own order stay numbers."""
    if categorical is None or not categorical.ordered:
        return False
    levels = categorical.categories
    numeric = levels.inferred_type in ("integer", "floating", "decimal", "timedelta64", "boolean")
    return not (numeric and levels.is_monotonic_increasing)


def values_and_gaps(sample: Any) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """Of one column: its values in their own type, and which of them a mask or a null hides."""
    if (categorical := categorical_of(sample)) is not None:
        levels, codes = np.asarray(categorical.categories), np.asarray(categorical.codes)
        return levels[codes] if len(levels) else np.zeros(len(codes)), codes < 0
    dtype = getattr(sample, "dtype", None)
    plain = getattr(dtype, "numpy_dtype", getattr(dtype, "subtype", None))  # or sparse
    if plain is not None and getattr(dtype, "kind", "O") in "biuf":
        # With a missing value, NumPy would get pandas's integers as floats, already rounded.
        return sample.to_numpy(dtype=plain, na_value=plain.type(0)), np.asarray(sample.isna())
    array = np.asarray(sample).ravel()
    as_list = getattr(sample, "to_pylist", None) or getattr(sample, "to_list", None)
    if as_list and array.dtype == float and np.ndim(sample) == 1 and (abs(array) >= 2**53).any():
        array = np.array(as_list(), dtype=object)  # Arrow and Polars round theirs the same way
    masked = isinstance(sample, np.ma.MaskedArray)
    return array, np.ma.getmaskarray(sample if masked else array).ravel()
