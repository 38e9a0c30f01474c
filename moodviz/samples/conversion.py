"""One sample as Python holds it, as floats, with a record of what the floats leave out."""

import datetime
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import listed, quoted
from moodviz.errors import InputError
from moodviz.samples.coded import Ratings, meaning_of
from moodviz.samples.containers import as_pandas, categorical_of, ranks_by_order, values_and_gaps

Sample = Iterable[Any]

_SECONDS = {"W": 604_800, "D": 86_400, "h": 3600, "m": 60, "s": 1} | {
    unit: Fraction(1, 1000**power)
    for power, unit in enumerate(("ms", "us", "ns", "ps", "fs", "as"), start=1)
}
_MONTHS = {"Y": 12, "M": 1}


class Scale(Enum):
    NUMBERS = "numbers"
    SECONDS = "durations"
    MONTHS = "durations in months or years"
    CATEGORIES = "ordered categories"


@dataclass(frozen=True, eq=False)
class Column:
    """One sample. A missing value is NaN."""

    name: str
    floats: Floats
    scale: Scale = Scale.NUMBERS
    inexact: Mapping[int, Fraction] = field(default_factory=dict)  # what floats do not hold
    narrow: Mapping[type, NDArray[np.intp]] = field(default_factory=dict)  # where float32s are
    whole: bool = False  # whether an inexact value was given as an integer
    levels: tuple[Any, ...] = ()  # of categories, for which `floats` count from 1


def _duration(name: str, item: Any) -> tuple[Fraction, Scale]:
    if isinstance(item, datetime.timedelta):
        microseconds = item // datetime.timedelta(microseconds=1)
        nanoseconds = 1000 * microseconds + getattr(item, "nanoseconds", 0)
        return Fraction(nanoseconds, 10**9), Scale.SECONDS
    unit, times = np.datetime_data(item.dtype)
    count = times * int(item.astype(np.int64))
    if unit in _MONTHS:
        return Fraction(count * _MONTHS[unit]), Scale.MONTHS
    if unit not in _SECONDS:
        raise InputError(f"{name} holds durations without a unit. Give them one, such as 's'.")
    return Fraction(count * _SECONDS[unit]), Scale.SECONDS


def _is_missing(item: Any) -> bool:
    # pandas.NA and pandas.NaT go by name, so that pandas need not be imported.
    if item is None or item is np.ma.masked or type(item).__name__ in ("NAType", "NaTType"):
        return True
    if isinstance(item, Decimal):
        return item.is_nan()
    return isinstance(item, float | np.floating | np.timedelta64) and bool(item != item)


def _exact(name: str, position: int, item: Any) -> tuple[Fraction | float, Scale]:
    if isinstance(item, np.timedelta64 | datetime.timedelta):
        return _duration(name, item)
    if not isinstance(item, Real | Decimal | np.bool_):
        dated = isinstance(item, np.datetime64 | datetime.date)
        advice = "Pass numbers, or read text with read_samples."
        raise InputError(
            f"Value {position} of {name} is {quoted(str(item))}, of type {type(item).__name__}, "
            f"not a number. {'Subtract a starting date to get durations.' if dated else advice}"
        )
    if isinstance(item, Rational):
        return Fraction(int(item.numerator), int(item.denominator)), Scale.NUMBERS
    if isinstance(item, np.longdouble) and np.longdouble(f"{item:.15g}") == item:
        return float(item), Scale.NUMBERS  # a short decimal, as it was written down
    if isinstance(item, Decimal | np.longdouble) and abs(item) != math.inf:
        if isinstance(item, Decimal) and item and abs(item.adjusted()) > 400:
            raise _out_of_range(name, position)  # before its digits are written out
        return Fraction(*item.as_integer_ratio()), Scale.NUMBERS
    return float(item), Scale.NUMBERS


def _out_of_range(name: str, position: int) -> InputError:
    return InputError(f"Value {position} of {name} is beyond the range of a float. Rescale it.")


def _holds(value: float, exact: Fraction) -> bool:
    """Whether a float is that number, or stands for it as 0.1 does for a tenth."""
    return value == exact or Fraction(f"{value:.15g}") == exact


def _from_items(name: str, items: Iterable[Any]) -> Column:
    floats, scales, inexact, whole = [], set(), {}, False
    narrow: dict[type, list[int]] = {}
    for index, item in enumerate(items):
        if isinstance(item, list | tuple | np.ndarray) and np.shape(item) == (1,):
            item = item[0]  # a row of a single column
        if _is_missing(item):
            floats.append(math.nan)
            continue
        exact, scale = _exact(name, index + 1, item)
        try:
            floats.append(float(exact))
        except OverflowError:
            raise _out_of_range(name, index + 1) from None
        scales.add(scale)
        if isinstance(exact, Fraction) and not _holds(floats[-1], exact):
            inexact[index] = exact
            whole |= isinstance(item, Integral) and scale is Scale.NUMBERS
        if isinstance(item, np.float32 | np.float16):
            narrow.setdefault(type(item), []).append(index)
    if len(scales) > 1:
        raise InputError(f"{name} mixes {listed(sorted(s.value for s in scales))}. Use one unit.")
    places = {kind: np.array(indices) for kind, indices in narrow.items()}
    return Column(name, np.array(floats), next(iter(scales), Scale.NUMBERS), inexact, places, whole)


def _from_array(name: str, array: NDArray[Any], missing: NDArray[np.bool_]) -> Column:
    """Plain numbers all at once, and anything else one by one."""
    kind = array.dtype.kind
    if kind == "f" and array.itemsize <= 8:
        narrow = {array.dtype.type: np.arange(len(array))} if array.itemsize < 8 else {}
        return Column(name, np.where(missing, np.nan, array.astype(float)), narrow=narrow)
    if kind in "biu" and np.all(np.abs(array.astype(float)) < 2**53):
        return Column(name, np.where(missing, np.nan, array.astype(float)))
    if kind == "m" and (unit := _SECONDS.get(np.datetime_data(array.dtype)[0])):
        missing = missing | np.isnat(array)
        counts = np.where(missing, 0, array.astype(np.int64))
        common = int(np.gcd.reduce(counts)) or 1  # pandas counts whole days in nanoseconds
        step = Fraction(unit) * common * np.datetime_data(array.dtype)[1]
        multiples = counts // common * float(step.numerator)
        if np.all(np.abs(multiples) < 1e15):
            seconds = multiples / step.denominator
            return Column(name, np.where(missing, np.nan, seconds), Scale.SECONDS)
    return _from_items(
        name, (None if gone else item for item, gone in zip(array, missing, strict=True))
    )


def column_of(name: str, sample: Any) -> Column:
    if type(sample) is np.ndarray and sample.dtype == np.float64 and sample.ndim == 1:
        return Column(name, sample.copy())
    if isinstance(ratings := meaning_of(sample), Ratings) and sample.ndim == 1:
        return Column(name, np.array(sample, float), Scale.CATEGORIES, levels=ratings.levels)
    sample = as_pandas(sample)
    if isinstance(sample, str | bytes | Mapping | set) or not hasattr(sample, "__iter__"):
        raise InputError(
            f"{name} must be a list, array or Series of numbers, not {type(sample).__name__}."
        )
    if not hasattr(sample, "__array__"):
        items = list(sample)
        kinds = set(map(type, items))
        if kinds <= {float, int, np.float64} and all(
            abs(i) < 2**53 for i in items if type(i) is int
        ):
            return Column(name, np.array(items, dtype=float))
        return _from_items(name, items)

    shape = np.shape(sample)
    if len(shape) != 1 and shape[1:] != (1,):
        raise InputError(f"{name} must have one dimension, or one column; its shape is {shape}.")
    if len(shape) == 2 and hasattr(sample, "iloc"):
        sample = sample.iloc[:, 0]
    categorical = categorical_of(sample)
    if ranks_by_order(categorical):
        ranks = np.where(categorical.codes < 0, np.nan, categorical.codes + 1.0)
        return Column(name, ranks, Scale.CATEGORIES, levels=tuple(categorical.categories))
    if categorical is not None and categorical.categories.inferred_type == "string":
        raise InputError(
            f"The categories of {name} have no order. Give them one with "
            "pandas.Categorical(values, categories=[...], ordered=True)."
        )
    return _from_array(name, *values_and_gaps(sample))
