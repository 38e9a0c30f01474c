"""What every engine is asked: the distribution of a whole-number key over all arrangements.

A statistic is `offset + step * K`, where the key K is a whole number and the step is positive.
Engines see keys alone, so that "equal" and "at least as extreme" are comparisons of integers.
"""

import hashlib
import math
from abc import ABC, abstractmethod
from fractions import Fraction
from typing import ClassVar

import numpy as np

from moodviz.basics.arrays import INT_ROOM, Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.engines.curves import Curve, Normal

# Up to here a float holds every count exactly, and a probability gives its count back.
EXACT_COUNTS = 10**15


class Problem(ABC):
    """Each kind is a frozen dataclass with these three fields, and those that its engines need."""

    offset: Fraction
    step: Fraction
    slack: int  # keys this close are equal; 0 unless the scores had to be rounded
    is_linear: ClassVar[bool] = False  # whether the key is a plain sum of scores
    has_moments: ClassVar[bool] = True  # else `moments` are only roughly right

    @property
    @abstractmethod
    def moments(self) -> tuple[Fraction, Fraction]:
        """The mean and variance of the key."""

    @property
    @abstractmethod
    def bounds(self) -> tuple[int, int]:
        """No key lies outside these."""

    @abstractmethod
    def shape(self) -> tuple[float, float]:
        """The skewness and the excess kurtosis of a key that can vary, beyond its curve's."""

    def exact_shape(self) -> tuple[float, float]:
        """The same, for a statistic that has Edgeworth's series, where `shape` is only rough."""
        return self.shape()

    @property
    @abstractmethod
    def log_arrangements(self) -> float: ...

    @property
    @abstractmethod
    def countable(self) -> int | None:
        """The number of arrangements, if it is small enough for counts to be exact."""

    @abstractmethod
    def _given(self) -> tuple[object, ...]:
        """All that the distribution of the keys depends on. Its longest array comes first."""

    @property
    def curve(self) -> Curve:
        return Normal(self.value(self.moments[0]), float(self.deviation * self.step))

    @property
    def is_symmetric(self) -> bool:
        """Whether the key's distribution is known to be, about its mean."""
        return False

    def opposite(self, key: int) -> Fraction:
        """What is just as extreme as a key, on the other side: here, as far from the mean."""
        return 2 * self.moments[0] - key

    @property
    def yates(self) -> float:
        """By how much a continuity correction lowers the root of a chi-square statistic."""
        return 0.0

    def attained_bound(self, upper: bool) -> int | None:
        """The least or the greatest key, where that is known without counting."""
        return None

    @property
    def length(self) -> int:
        """Of its arrays, and so a measure of the memory that it takes."""
        return len(np.asarray(self._given()[0]))

    @lazy
    def fingerprint(self) -> tuple[object, ...]:
        """Equal for problems whose keys have the same distribution."""
        return type(self), self.slack, *map(_hashable, self._given())

    def value(self, key: int | Fraction) -> float:
        return float(self.offset + self.step * key)

    def values(self, keys: Ints) -> Floats:
        """`value` for many keys at once, rounded the same way."""
        denominator = math.lcm(self.offset.denominator, self.step.denominator)
        start, step = int(self.offset * denominator), int(self.step * denominator)
        largest = abs(start) + step * max(1, int(np.abs(keys).max(initial=0)))
        if max(largest, denominator) < 2**53:
            return np.asarray((start + step * keys) / denominator, dtype=float)
        if largest < INT_ROOM and denominator.bit_count() == 1 and denominator < INT_ROOM:
            return np.asarray((start + step * keys) / float(denominator), dtype=float)
        return np.asarray((start + step * keys.astype(object)) / denominator, dtype=float)

    @lazy
    def deviation(self) -> Fraction:
        """The key's standard deviation. Keys can be too large for a float to hold."""
        return Fraction(math.isqrt(int(self.moments[1] * 4**80)), 2**80)

    def z_scores(self, keys: Ints) -> Floats:
        mean = self.moments[0]
        if keys.dtype == object:
            return np.array([self.z(key) for key in keys])
        return np.asarray((keys - math.floor(mean) - float(mean % 1)) / float(self.deviation))

    def z(self, key: int | Fraction) -> float:
        return float((key - self.moments[0]) / self.deviation) if self.deviation else math.nan


def lie_alike(scores: Ints | Floats, counts: Ints) -> bool:
    """Whether ascending scores, with their counts, look the same from either end."""
    gaps = np.diff(scores)
    return bool((gaps == gaps[::-1]).all() and (counts == counts[::-1]).all())


def _hashable(part: object) -> object:
    if not isinstance(part, np.ndarray):
        return part
    cells = repr(part.tolist()).encode() if part.dtype == object else part.tobytes()
    return part.shape, hashlib.sha256(cells).digest()
