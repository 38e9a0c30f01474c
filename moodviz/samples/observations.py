"""The samples as floats that have the order and the ties of what was given."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import zip_longest
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import counted, listed, quoted
from moodviz.basics.notes import Note
from moodviz.basics.options import NanPolicy, check_total
from moodviz.errors import InputError, NeedsNumbersError, NoValuesError
from moodviz.samples.coded import Ratings, Timeline, coded, meaning_of
from moodviz.samples.conversion import Column, Sample, Scale, column_of
from moodviz.samples.decimals import plainly_written
from moodviz.samples.narrow import in_steps_of, offset_beside, widened
from moodviz.samples.times import as_elapsed

_UNITS = {Scale.SECONDS: "seconds", Scale.MONTHS: "months"}


@dataclass(frozen=True, eq=False)
class Observations:
    samples: tuple[Floats, ...]
    names: tuple[str, ...]
    scale: Scale
    shifted: bool  # a common offset was subtracted, because floats could not hold the digits
    rounded: bool  # some integers lost their last digits, though none of their order
    notes: tuple[str, ...]
    offset: float  # a shift or a centre, read as the values were, so that it can tie with them
    timelines: tuple[Timeline | None, ...] = ()  # of two variables, for each that is dates
    ratings: tuple[Ratings | None, ...] = ()  # for each sample that is ordered categories

    def as_given(self, samples: Sequence[Floats]) -> list[Floats] | None:
        """Those samples with their words or dates; None if they are no longer the user's values."""
        if self.shifted or self.rounded:
            return None
        meanings = zip_longest(samples, self.ratings, self.timelines)
        return [coded(sample, ratings or timeline) for sample, ratings, timeline in meanings]

    @property
    def x(self) -> Floats:
        return self.samples[0]

    @property
    def y(self) -> Floats:
        return self.samples[1]

    def require_numbers(self, user: str, infinite: bool = False) -> None:
        """For what calculates with the values themselves, and not with their ranks."""
        if self.scale is Scale.CATEGORIES:
            raise NeedsNumbersError(
                f"{user} needs distances between values, and ordered categories have none. "
                "A test of their ranks alone needs none; for pairs, that is the sign test."
            )
        if self.rounded:
            raise InputError(
                f"{user} needs every digit, and these integers have more digits than a float can "
                "hold. Convert them to floats, or compare two samples by a rank test as it is (if "
                "they are pairs, by the sign test)."
            )
        for name, sample in zip(self.names, self.samples, strict=True):
            if not infinite and np.isinf(sample).any():
                raise InputError(
                    f"Value {int(np.isinf(sample).argmax()) + 1} of {name} is infinite. {user} "
                    "needs finite values; a rank test takes it as the extreme rank."
                )

    def require_unchanged(self, user: str, infinite: bool = False) -> None:
        """For what may depend on the values' offset."""
        self.require_numbers(user, infinite)
        if self.shifted:
            raise InputError(
                "The values have more digits than a float can hold. "
                "Subtract a common offset from both samples first."
            )


def _on_one_list_of_levels(columns: list[Column]) -> tuple[list[Column], str]:
    """One sample may lack some of the other's categories, but must not order them differently."""
    levels = max((column.levels for column in columns), key=len)
    number, renumbered = {level: i + 1.0 for i, level in enumerate(levels)}, []
    for column in columns:
        numbers = np.array([number.get(level, np.nan) for level in column.levels])
        if np.isnan(numbers).any() or (np.diff(numbers) < 0).any():
            names = listed([each.name for each in columns])
            raise InputError(f"{names} must have the same categories, in the same order.")
        codes = np.nan_to_num(column.floats).astype(int)
        renumbered.append(replace(column, floats=np.append(np.nan, numbers)[codes]))
    shown = [quoted(str(level)) for level in levels]
    order = " < ".join(shown if len(shown) <= 7 else [*shown[:3], "…", shown[-1]])
    return renumbered, f"The categories were ranked in their order: {order}."


def _with_every_digit(columns: list[Column]) -> tuple[list[Column], bool]:
    """Where a common offset crowds out the digits that differ, subtract it before rounding."""
    starts = np.cumsum([0, *(len(column.floats) for column in columns)]).tolist()
    given = {
        start + i: exact
        for start, column in zip(starts, columns, strict=False)
        for i, exact in column.inexact.items()
        if not math.isnan(column.floats[i])
    }
    if not given:
        return columns, False
    floats = np.concatenate([column.floats for column in columns])
    exact = {
        i: given.get(i) or Fraction(repr(value) if plainly_written(value) else value)
        for i, value in enumerate(floats.tolist())
        if math.isfinite(value)
    }
    # A computed float, such as 1/3, may stand for any number that rounds to it.
    definite = [i for i in exact if i in given or plainly_written(floats[i]) or floats[i] % 1 == 0]
    offset = min(exact.values(), key=abs)
    shifted = 1000 * (max(exact.values()) - min(exact.values())) < abs(offset)
    if shifted:
        stands_for = {floats[i]: exact[i] for i in definite}
        exact |= {i: stands_for.get(floats[i], exact[i]) for i in exact.keys() - definite}
        exact = {i: value - offset for i, value in exact.items()}
        floats[list(exact)] = list(map(float, exact.values()))

    first_with: dict[float, Fraction] = {}
    for i in definite:
        if first_with.setdefault(floats[i], exact[i]) != exact[i]:
            which = bisect_right(starts, i) - 1
            column, index = columns[which], i - starts[which]
            raise InputError(
                f"Value {index + 1} of {column.name} has more digits than a float can hold, and "
                "they matter here. Round the values, or subtract a common offset from both samples."
            )
    parts = np.split(floats, starts[1:-1])
    return [replace(c, floats=part) for c, part in zip(columns, parts, strict=True)], shifted


def _present(column: Column, nan_policy: NanPolicy, notes: list[str]) -> Floats:
    """The values that are not missing."""
    name, missing = column.name, np.isnan(column.floats)
    if missing.any():
        if nan_policy == "raise":
            raise InputError(
                f"Value {int(missing.argmax()) + 1} of {name} is missing (NaN). "
                "Remove it, or pass nan_policy='omit'."
            )
        notes.append(f"Left out {counted(int(missing.sum()), 'missing value')} of {name}.")
    if missing.all():
        raise NoValuesError(f"{name} has no values. Each sample needs at least one.")
    return column.floats[~missing]


def _whole_rows(
    columns: list[Column], nan_policy: NanPolicy, row: str, notes: list[str]
) -> list[Column]:
    """Where one member of a `row`, such as a pair, is missing, the others are made so too."""
    first = columns[0]
    if other := next((each for each in columns if len(each.floats) != len(first.floats)), None):
        raise InputError(
            f"{row.capitalize()}s need samples of one length, but {first.name} has "
            f"{counted(len(first.floats), 'value')} and {other.name} has {len(other.floats):,}. "
            "Mark a missing member with NaN, or test them as independent samples."
        )
    for column in columns:
        _present(column, nan_policy, [])
    broken = np.isnan([column.floats for column in columns]).any(axis=0)
    if broken.all():
        raise InputError(f"Every {row} has a missing member, so there is nothing to test.")
    if broken.any():
        what = row if columns[1:] else "missing value"
        why = " with a missing member" if columns[1:] else ""
        notes.append(f"Left out {counted(int(broken.sum()), what)}{why}.")
    return [replace(column, floats=np.where(broken, np.nan, column.floats)) for column in columns]


def observations(
    x: Sample, y: Sample, nan_policy: NanPolicy = "raise", offset: Any = 0
) -> Observations:
    return observations_of({"x": x, "y": y}, nan_policy, offset=offset)


def observations_of(
    given: Mapping[str, Sample], nan_policy: NanPolicy, linked_as: str = "", offset: Any = 0
) -> Observations:
    """The samples without their missing values, with a note for each thing that was done.

    If the values at one place belong together, `linked_as` says what they make, such as a pair.
    """
    columns = [column_of(name, sample) for name, sample in given.items()]
    notes: list[str] = []
    if linked_as:
        columns = _whole_rows(columns, nan_policy, linked_as, notes)
    check_total(sum(len(_present(c, nan_policy, [] if linked_as else notes)) for c in columns))
    return _on_one_scale(columns, notes, offset)


def two_variables(given: Mapping[str, Sample], nan_policy: NanPolicy) -> Observations:
    """Linked as pairs, but each on a scale of its own, which may be dates."""
    notes: list[str] = []
    given = {name: as_elapsed(name, sample) for name, sample in given.items()}
    timelines = tuple(
        m if isinstance(m, Timeline) else None for m in map(meaning_of, given.values())
    )
    columns = _whole_rows([column_of(*each) for each in given.items()], nan_policy, "pair", notes)
    x, y = (_on_one_scale([column], []) for column in columns)
    check_total(2 * len(x.x))
    scale = Scale.CATEGORIES if Scale.CATEGORIES in (x.scale, y.scale) else Scale.NUMBERS
    notes += [f"{each.names[0]}: {note}" for each in (x, y) for note in each.notes]
    shifted, rounded = x.shifted or y.shifted, x.rounded or y.rounded
    ratings = tuple(next(iter(each.ratings), None) for each in (x, y))
    return Observations(
        (x.x, y.x), tuple(given), scale, shifted, rounded, tuple(notes), 0, timelines, ratings
    )


def _on_one_scale(columns: list[Column], notes: list[str], offset: Any = 0) -> Observations:
    first, scale = columns[0].name, columns[0].scale
    if other := next((column for column in columns if column.scale is not scale), None):
        raise InputError(
            f"{first} holds {scale.value} and {other.name} holds {other.scale.value}. "
            "Give both alike."
        )
    ratings: tuple[Ratings, ...] = ()
    if scale is Scale.CATEGORIES:
        levels = max((column.levels for column in columns), key=len)
        ratings = (Ratings(tuple(map(str, levels))),) * len(columns)
        columns, order = _on_one_list_of_levels(columns)
        notes.append(Note.of("categories", order))
    if scale in _UNITS:
        notes.append(f"The durations were measured in {_UNITS[scale]}.")
    meant = widened(columns)
    offset = offset_beside(offset, columns, meant)
    columns, shifted = _with_every_digit(in_steps_of(offset, meant))
    samples = tuple(column.floats[~np.isnan(column.floats)] for column in columns)
    rounded = not shifted and any(column.whole for column in columns)
    names = tuple(column.name for column in columns)
    return Observations(
        samples, names, scale, shifted, rounded, tuple(notes), offset, ratings=ratings
    )


def numbers(name: str, given: Sample) -> Floats:
    """An argument that is a list of numbers, none of them missing."""
    column = widened([column_of(name, given)])[0]
    if column.scale is not Scale.NUMBERS:
        raise InputError(f"{name} must be numbers, not {column.scale.value}.")
    return _present(column, "raise", [])
