"""Names for the array types, and the one way an array is protected from its readers."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Complexes = NDArray[np.complex128]
Bools = NDArray[np.bool_]
# int64, or Python integers (dtype object) where int64 would overflow.
Ints = NDArray[Any]

INT_ROOM = 2**62

_Array = TypeVar("_Array", bound=NDArray[Any])


def read_only(array: _Array) -> _Array:
    """Cached arrays are shared between callers, so nobody may write to them."""
    array.setflags(write=False)
    return array


def wide(numbers: Ints) -> Ints:
    """For a product. Counts and places have 32 bits on some machines, as in a browser."""
    return numbers.astype(np.int64, copy=False)
