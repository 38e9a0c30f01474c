"""Subtracting each sample's median, or a shift, without making or breaking a tie."""

from collections.abc import Sequence

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.errors import InputError
from moodviz.samples.decimals import as_whole_numbers


def kept_apart(ascending: Floats) -> Floats:
    """Where neighbours have become the same float, move the later one up by its last bit."""
    bits = np.abs(ascending).view(np.int64)
    order = np.where(ascending < 0, -bits, bits)  # neighbouring floats differ by 1
    steps = np.arange(len(order))
    order = np.maximum.accumulate(order - steps) + steps
    return np.asarray(np.copysign(np.abs(order).view(np.float64), order))


def _subtracted(samples: Sequence[Floats], offsets: Sequence[Floats]) -> list[Floats]:
    """Each sample less the mean of its two `offsets`."""
    values, ends = np.unique(np.concatenate([*samples, *offsets])), np.cumsum([*map(len, samples)])
    finite, position = np.isfinite(values), values.searchsorted(np.concatenate(samples))
    whole = as_whole_numbers(values[finite], terms=4)
    numbers = np.zeros(len(values), whole.numbers.dtype)
    numbers[finite] = whole.numbers
    doubled = np.concatenate(
        [
            2 * numbers[sample] - numbers[values.searchsorted(pair)].sum()
            for sample, pair in zip(np.split(position, ends[:-1]), offsets, strict=True)
        ]
    )
    centred, moved = values[position], finite[position]  # infinite values stay as they are
    keys, place = np.unique(doubled[moved], return_inverse=True)

    # Values of different samples are tied within the tolerance. Two of one sample never are.
    joined = np.diff(keys) <= whole.tolerance
    for own in map(np.unique, np.split(place, moved.cumsum()[ends[:-1] - 1])):
        joined[own[:-1][np.diff(own) == 1]] = False
    joined[1:] &= ~joined[:-1]
    starts = np.append(True, ~joined)

    half = whole.unit / 2
    nearest = keys[starts].astype(object) * half.numerator / half.denominator
    levels = kept_apart(nearest.astype(float))
    centred[moved] = levels[np.cumsum(starts)[place] - 1]
    return np.split(centred, ends[:-1])


def middle_values(sample: Floats) -> Floats:
    """The two whose mean is the median."""
    middle = np.sort(sample)[[(len(sample) - 1) // 2, len(sample) // 2]]
    if np.isinf(middle).any():
        raise InputError("A sample's median is infinite, so the samples cannot be centred.")
    return middle


def minus_medians(*samples: Floats) -> list[Floats]:
    """Each sample less its own median. 10.8 - 10.7 ties with 0.3 - 0.2, and 2/3 - 1/3 with 1/3."""
    return _subtracted(samples, [middle_values(sample) for sample in samples])


def centred(samples: Sequence[Floats], center: str | None, distances: bool) -> Sequence[Floats]:
    """As they are; or less their own medians; or their distances from those."""
    if not (center or distances):
        return samples
    about_zero = minus_medians(*samples)
    return [np.abs(sample) for sample in about_zero] if distances else about_zero


def minus_shift(x: Floats, y: Floats, shift: float) -> list[Floats]:
    """x less the shift, beside y: 0.3 - 0.1 ties with 0.2."""
    return _subtracted([x, y], [np.full(2, shift), np.zeros(2)])
