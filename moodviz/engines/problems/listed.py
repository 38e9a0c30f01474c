"""The problem of any statistic at all: its value on every arrangement, or on random ones.

This is the definition of a permutation test, with nothing to shorten it:

    P(T ≥ t) = #{arrangements with T ≥ t - ε} / #{arrangements},

where ε allows for the rounding of T. The mean and variance are those of the list, so the statistic
needs no formula for them.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import INT_ROOM, Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.engines.curves import Curve
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.scores import power_sum
from moodviz.engines.problems.subsets import shape_of_sum
from moodviz.engines.table import Table

_LAST_BITS = 1e-14
_LARGEST_SHARE = 1e-4
_STEPS_IN_A_TOLERANCE = 64


def tolerance(values: Floats, observed: float, data: Floats) -> float:
    """How close two of a function's values must be to count as equal.

    Rounding inside the function is unknown. It is taken to be the last bits of the value itself,
    and of the data where an offset cancels; but never more than a small share of the typical
    distance between values.
    """
    distances = np.abs(values[np.isfinite(values)] / 2 - observed / 2)
    if not math.isfinite(observed) or not len(distances):
        return 0.0
    size, width = float(np.abs(data).max()), float(np.ptp(data / 2))
    typical = 2 * float(np.quantile(distances, 0.75))
    if typical <= _LAST_BITS * max(100 * abs(observed), size):  # most arrangements may be tied
        typical = 2 * float(distances.max())
    cancelled = max(1.0, size / width) if width else 1.0
    return min(_LAST_BITS * (abs(observed) + typical * cancelled), _LARGEST_SHARE * typical)


def may_lose_digits(data: Floats) -> bool:
    """Whether neighbouring values usually differ in digits that sums of floats round away."""
    gaps = np.diff(np.unique(data / 2))
    return len(gaps) > 0 and bool(np.median(gaps) < 100 * _LAST_BITS * np.abs(data).max())


@dataclass(frozen=True)
class Ruler:
    """Turns values into keys: whole steps from the least. Infinities go far beyond the ends."""

    least: float
    greatest: float
    step: Fraction
    slack: int

    @classmethod
    def of(cls, values: Floats, tolerance: float, step: Fraction | None) -> "Ruler":
        """`step` is one that the values are said to keep to. It is used only if they do."""
        finite = values[np.isfinite(values)]
        least, greatest = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 0.0)
        if step and np.allclose(steps := (finite - least) / float(step), steps.round(), 0, 1e-6):
            return cls(least, greatest, step, slack=0)
        step = Fraction(2) ** math.frexp(tolerance or 1.0)[1] / _STEPS_IN_A_TOLERANCE
        return cls(least, greatest, step, slack=int(Fraction(tolerance) / step))

    def keys(self, values: Floats) -> Ints:
        least, is_finite = Fraction(self.least), np.isfinite(values)
        top = round((Fraction(self.greatest) - least) / self.step)
        finite, beyond = np.where(is_finite, values, self.least), top + 2 * self.slack + 1
        if top < INT_ROOM / 4 and float(self.step) > 1e-300 and self.greatest - self.least < 1e308:
            keys = np.rint((finite - self.least) / float(self.step)).astype(np.int64)
        else:
            keys = np.array([round((Fraction(v) - least) / self.step) for v in finite], object)
        keys[values == math.inf], keys[values == -math.inf] = beyond, top - beyond
        return np.asarray(keys)


@dataclass(frozen=True, eq=False)
class ListedProblem(Problem):
    keys: Ints  # distinct and ascending
    counts: Ints  # how many of the listed arrangements have each
    offset: Fraction
    step: Fraction
    slack: int
    log_all: float  # of the number of all arrangements
    is_sample: bool  # whether those that are listed were drawn at random
    is_finite: bool  # else the statistic has no mean
    own_curve: Curve | None

    def __setstate__(self, state: dict[str, object]) -> None:
        """Earlier releases pickled the keys as `scores`."""
        vars(self).update({"keys": state.get("scores")} | state)

    @property
    def listed(self) -> int:
        return int(self.counts.sum())

    @lazy
    def table(self) -> Table:
        return Table.of(self.keys, self.counts.astype(float), self.listed)

    @property
    def log_arrangements(self) -> float:
        return self.log_all

    @lazy
    def countable(self) -> int | None:
        return None if self.is_sample else self.listed

    def _given(self) -> tuple[object, ...]:
        return self.keys, self.counts, self.is_sample

    @lazy
    def moments(self) -> tuple[Fraction, Fraction]:
        mean = Fraction(power_sum(self.keys, self.counts, 1), self.listed)
        if self.bounds[1] - self.bounds[0] <= 2 * self.slack:  # it varies by its rounding alone
            return mean, Fraction(0)
        return mean, Fraction(power_sum(self.keys, self.counts, 2), self.listed) - mean**2

    @property
    def bounds(self) -> tuple[int, int]:
        return int(self.keys[0]), int(self.keys[-1])

    @property
    def curve(self) -> Curve:
        return self.own_curve or super().curve

    def z(self, key: int | Fraction) -> float:
        return super().z(key) if self.is_finite else math.nan

    def shape(self) -> tuple[float, float]:
        """Only the normal curve is checked."""
        shares = (self.keys / int(self.keys[-1])).astype(float)
        return (0.0, 0.0) if self.own_curve else shape_of_sum(shares, self.counts, 1)
