"""What float32 and float16 values stand for. They have too few digits to be taken as they are."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.samples.conversion import Column, column_of
from moodviz.samples.decimals import CHANCE_FIT, WholeNumbers, may_be_written, on_a_grid

_MOST_EXAMINED = 1000
_MOST_PARTS = 3600  # of a unit, as seconds are of an hour


def _printed(values: Floats, kind: type) -> Floats:
    return np.asarray(values.astype(kind).astype(str).astype(float))


def _has_digits(values: Floats, kind: type, digits: int) -> bool:
    some = _printed(values[:: 1 + len(values) // _MOST_EXAMINED], kind)
    return all(float(f"{value:.{digits}g}") == value for value in some.tolist())


def _as_fractions(values: Floats, kind: type) -> Floats | None:
    """With the least common denominator that fits to the last bit, unless chance explains it."""
    errors = np.abs(values) * float(np.finfo(kind).eps)
    denominators = np.arange(1.0, _MOST_PARTS + 1)
    for i in np.argsort(errors)[:_MOST_EXAMINED]:
        misses = abs(np.rint(values[i] * denominators) / denominators - values[i])
        denominators = denominators[misses <= errors[i]]
        if len(denominators) == 0:
            return None
    parts = denominators[0]
    numerators = np.rint(values * parts)
    fits = (abs(numerators / parts - values) <= errors).all() and (np.diff(numerators) > 0).all()
    # Values that differ by a whole number fit or fail together, and a whole number always fits.
    remainders, first = np.unique(numerators % parts, return_index=True)
    chance = parts * np.minimum(1, 2 * parts * errors[first[remainders > 0]]).prod()
    return np.asarray(numerators / parts) if fits and chance < CHANCE_FIT else None


def _points(first: float, grid: WholeNumbers, error: float) -> Floats:
    """A grid that passes through 0, or lies evenly about it, still does."""
    step = float(grid.unit)
    start = round(2 * first / step) / 2
    if abs(start * step - first) <= error:
        return np.asarray((start + grid.numbers) * step)
    return np.asarray(first + grid.numbers * step)


def _meant(values: Floats, kind: type, others: Floats) -> Floats:
    """Distinct ascending values of one type, by the first reading that fits them all."""
    digits = np.finfo(kind).precision
    last_bit = float(np.abs(values).max()) * float(np.finfo(kind).eps)
    if _has_digits(values, kind, digits):  # short decimals: 0.1, not 0.10000000149
        return _printed(values, kind)
    coarse = 2.0 ** np.ceil(np.log2(8 * last_bit))
    if (values % min(coarse, 1) == 0).all():  # whole numbers, or multiples of 1/1024, say
        return values
    fractions = _as_fractions(values, kind)  # thirds, say
    if len(others):  # floats of another type, with which either reading may tie
        readings = [each for each in (fractions, _printed(values, kind)) if each is not None]
        return max(readings, key=lambda reading: int(np.isin(reading, others).sum()))
    if fractions is not None:
        return fractions
    if _has_digits(values, kind, digits + 1):
        return _printed(values, kind)
    # Multiples of π, say; or differences of such, which keep the error of larger values.
    for error in (2 * last_bit, 8 * last_bit) if len(values) > 2 else ():
        if grid := on_a_grid(values, error):
            return _points(values[0], grid, error)
    return values


def widened(columns: list[Column]) -> list[Column]:
    """The samples with each narrow float replaced by the number that it stands for."""
    if not any(column.narrow for column in columns):
        return columns
    before = np.concatenate([column.floats for column in columns])
    starts = np.cumsum([0, *(len(column.floats) for column in columns)])
    after, finite = before.copy(), np.isfinite(before)
    for kind in {kind for column in columns for kind in column.narrow}:
        narrow = np.zeros(len(before), bool)
        for start, column in zip(starts, columns, strict=False):
            narrow[start + column.narrow.get(kind, np.empty(0, int))] = True
        values, index = np.unique(before[narrow & finite], return_inverse=True)
        if len(values):
            after[narrow & finite] = _meant(values, kind, before[finite & ~narrow])[index]
    changed = finite & (before != after)
    if np.isin(before[changed], before[~changed]).any():  # the data holds their long forms too
        return columns
    return [
        replace(c, floats=f) for c, f in zip(columns, np.split(after, starts[1:-1]), strict=True)
    ]


def offset_beside(offset: Any, given: list[Column], meant: list[Column]) -> float:
    """A shift or a centre, read so that it can tie with the values, but never changes them."""
    if not offset:
        return 0.0
    for before, after in zip(given, meant, strict=True):
        for kind, places in before.narrow.items():
            with np.errstate(over="ignore"):
                same = places[before.floats[places] == kind(float(offset))]
            if len(same) and np.isfinite(after.floats[same[0]]):
                return float(after.floats[same[0]])
    own = column_of("offset", [offset])
    if not own.narrow:
        return float(own.floats[0])
    *together, beside = widened([*given, own])
    pairs = zip(together, meant, strict=True)
    agree = all(np.array_equal(a.floats, b.floats, equal_nan=True) for a, b in pairs)
    return float((beside if agree else widened([own])[0]).floats[0])


def in_steps_of(offset: float, columns: list[Column]) -> list[Column]:
    """Narrow floats give their grid's step roughly. A shift of whole steps gives it exactly."""
    if not offset or not all(column.narrow for column in columns):
        return columns
    values = np.unique(np.concatenate([column.floats for column in columns]))
    values = values[np.isfinite(values)]
    if len(values) < 3 or may_be_written(values):
        return columns
    size = float(abs(values).max())
    grid = on_a_grid(values, error=4 * np.spacing(size))
    if grid is None or not (steps := round(Fraction(offset) / grid.unit)):
        return columns
    last_bit = size * min(float(np.finfo(kind).eps) for c in columns for kind in c.narrow)
    if not np.spacing(size) < abs(steps * grid.unit - offset) <= last_bit:
        return columns
    points = _points(values[0], replace(grid, unit=Fraction(offset) / steps), 2 * last_bit)
    return [
        replace(
            c, floats=np.where(np.isfinite(c.floats), np.interp(c.floats, values, points), c.floats)
        )
        for c in columns
    ]
