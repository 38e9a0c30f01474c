"""Checking the two samples, and pooling them into groups of tied values."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from moodviz.arrays import Floats, Ints
from moodviz.errors import InputError
from moodviz.formatting import counted, quoted
from moodviz.options import NanPolicy, check_total

Sample = Iterable[Any]


def _number(name: str, position: int, item: object) -> float:
    if item is None or type(item).__name__ == "NAType":  # pandas.NA, without importing pandas
        return np.nan
    if not isinstance(item, Real | Decimal | np.bool_):
        raise InputError(
            f"Value {position} of {name} is {quoted(str(item))}, of type {type(item).__name__}, "
            "not a number. Pass numbers, or read text with read_samples."
        )
    try:
        value = float(item)
    except OverflowError:
        value = np.inf
    if isinstance(item, Integral) and value != int(item):
        raise InputError(
            f"Value {position} of {name} has more digits than a float can hold. "
            "Subtract a common offset from both samples first."
        )
    return value


def _floats(name: str, sample: Sample) -> Floats:
    if isinstance(sample, str | bytes | Mapping | set) or not isinstance(sample, Iterable):
        raise InputError(
            f"{name} must be a list, array or Series of numbers, not {type(sample).__name__}."
        )
    if isinstance(sample, np.ma.MaskedArray):
        sample = sample.tolist()  # masked entries become None
    if hasattr(sample, "__array__"):
        array = np.asarray(sample)
    else:
        items = list(sample)
        plain = set(map(type, items)) <= {float}
        array = np.fromiter(items, float if plain else object, len(items))
    if array.ndim != 1:
        raise InputError(f"{name} must have one dimension; its shape is {array.shape}.")
    if array.dtype.kind == "f":
        # Through text, a float32 0.1 becomes 0.1 and not 0.10000000149.
        return (array.astype(str) if array.itemsize < 8 else array).astype(float)
    if array.dtype.kind in "biu" and np.all(np.abs(array.astype(float)) < 2**53):
        return array.astype(float)
    if array.dtype.kind in "mM":
        raise InputError(f"{name} holds dates or durations. Convert them to numbers first.")
    return np.array([_number(name, i, item) for i, item in enumerate(array, start=1)])


def as_sample(name: str, sample: Sample, nan_policy: NanPolicy) -> tuple[Floats, list[str]]:
    """The sample as finite floats, with a note if missing values were left out."""
    values = _floats(name, sample)
    if np.isinf(values).any():
        position = int(np.isinf(values).argmax()) + 1
        raise InputError(f"Value {position} of {name} is infinite. Correct it or remove it.")
    notes = []
    if (missing := np.isnan(values)).any():
        if nan_policy == "raise":
            raise InputError(
                f"Value {int(missing.argmax()) + 1} of {name} is missing (NaN). "
                "Remove it, or pass nan_policy='omit'."
            )
        values = values[~missing]
        notes.append(f"Left out {counted(int(missing.sum()), 'missing value')} of {name}.")
    if len(values) == 0:
        raise InputError(f"{name} has no values. Each sample needs at least one.")
    return values, notes


def median_of(values: Floats) -> float:
    return float(np.median(values / 2) * 2)  # halved: the middle two must not overflow in a sum


@dataclass(frozen=True, eq=False)
class Pooled:
    """Both samples together, x first."""

    values: Floats  # distinct, ascending
    counts: Ints  # how often each occurs
    group: Ints  # for each observation, its index into `values`
    m: int

    @classmethod
    def of(cls, x: Floats, y: Floats) -> "Pooled":
        check_total(len(x) + len(y))
        values, group, counts = np.unique(
            np.concatenate([x, y]), return_inverse=True, return_counts=True
        )
        return cls(values, counts, group, len(x))

    @classmethod
    def untied(cls, m: int, n: int) -> "Pooled":
        check_total(m + n)
        order = np.arange(m + n)
        return cls(order + 1.0, np.ones_like(order), order, m)

    @property
    def total(self) -> int:
        return len(self.group)

    @property
    def n(self) -> int:
        return self.total - self.m

    @property
    def last_ranks(self) -> Ints:
        return np.cumsum(self.counts)

    @property
    def midranks(self) -> Floats:
        return np.asarray(self.last_ranks - (self.counts - 1) / 2)

    @property
    def tied(self) -> bool:
        return len(self.values) < self.total
