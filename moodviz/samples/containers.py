"""What pandas, Polars, Arrow and masked arrays hold, as NumPy arrays in which nothing is lost."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from moodviz.errors import InputError


def _library_of(given: Any) -> str:
    return type(given).__module__.partition(".")[0]


def _from_arrow(table: Any) -> Any:
    """pandas has no type for Arrow's views of text, so those become plain text first."""
    import pandas as pd
    import pyarrow as pa

    for i, field in enumerate(table.schema):
        if str(field.type) == "string_view":
            table = table.set_column(i, field.name, table.column(i).cast(pa.large_string()))
    return table.to_pandas(types_mapper=pd.ArrowDtype)


def _table_as_pandas(given: Any) -> Any:
    import narwhals
    import pandas as pd

    try:
        table = narwhals.from_native(given, eager_only=True)
    except TypeError:
        raise InputError(
            f"This {type(given).__name__} is not a table in memory. Convert it to a pandas, Polars "
            "or Arrow one, as collect() does for a lazy frame."
        ) from None
    # Arrow lacks Polars's integers of 128 bits, so they come over as Python's.
    wide = [name for name, kind in table.schema.items() if "Int128" in str(kind)]
    as_text = [narwhals.col(name).cast(narwhals.String) for name in wide]
    frame = _from_arrow((table.with_columns(as_text) if wide else table).to_arrow())
    for name in wide:
        frame[name] = pd.Series(table[name].to_list(), dtype=object)
    return frame


def as_pandas(given: Any) -> Any:
    """A Polars or Arrow table or column as a pandas one, with its types. Anything else stays."""
    library, kind = _library_of(given), type(given).__name__
    if library == "polars" and kind == "Series":
        return _table_as_pandas(given.to_frame()).iloc[:, 0].rename(given.name or None)
    if library == "pyarrow" and (kind == "RecordBatch" or kind.endswith("Array")):
        import pyarrow as pa

        if kind == "RecordBatch":
            return _from_arrow(pa.Table.from_batches([given]))
        return _from_arrow(pa.table({"": given})).iloc[:, 0].rename(None)
    if hasattr(given, "iloc") or not hasattr(type(given), "columns"):
        return given
    return _table_as_pandas(given)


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
    masked = isinstance(sample, np.ma.MaskedArray)
    return array, np.ma.getmaskarray(sample if masked else array).ravel()
