"""From whole-number scores of the pooled observations to the smallest equivalent problem."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import INT_ROOM, Bools, Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.deals import DealtProblem
from moodviz.engines.problems.signs import SignProblem
from moodviz.engines.problems.subsets import SubsetProblem, SumProblem, VarianceProblem
from moodviz.samples.decimals import WholeNumbers, on_a_grid
from moodviz.samples.pooled import Pooled

_ROUNDED_BITS = 46  # of the largest score: its last seven may be a score function's own rounding


def whole_scores(
    real: Floats, total: int, denominator: int | None = None, sums_can_tie: bool = True
) -> WholeNumbers:
    """Scores as whole numbers, so that sums which are equal compare as equal.

    `total` is the most scores that will be added up. The tolerance is that of a single score.
    """
    largest = float(np.abs(real).max())
    if not sums_can_tie:
        # Rounded once, the same scores have the same sum in any order, which floats do not.
        scale = 2 ** min(48, 61 - int(largest * total).bit_length())
        return WholeNumbers(np.rint(real * scale).astype(np.int64), Fraction(1, scale))
    if denominator and largest * denominator * total < INT_ROOM:
        numbers = np.rint(real * denominator)
        if (numbers == real * denominator).all():
            return WholeNumbers(numbers.astype(np.int64), Fraction(1, denominator))
    values = np.union1d(real, [0.0])
    if grid := on_a_grid(values, error=4 * math.ulp(largest)):  # as r / (N + 1) is
        numbers = grid.numbers[values.searchsorted(real)] - grid.numbers[values.searchsorted(0)]
        return WholeNumbers(numbers, grid.unit)
    exponent = math.frexp(largest)[1] - min(_ROUNDED_BITS, 61 - total.bit_length())
    numbers = np.rint(np.ldexp(real, -exponent)).astype(np.int64)
    return WholeNumbers(numbers, Fraction(2) ** exponent, tolerance=1)


@dataclass(frozen=True, eq=False)
class Scored:
    """A problem, and the place of each observation in it."""

    problem: Problem
    place: Ints  # for each observation, x first, its index into `problem.scores`
    sizes: tuple[int, ...]

    def keys(self, in_x: Bools) -> Ints:
        """The keys of arrangements: one row each, True for the observations that go to x."""
        assert isinstance(self.problem, SubsetProblem)
        drawn = in_x if self.problem.m == self.problem.size else ~in_x
        return self.problem.keys(self.problem.features[:, self.place] @ drawn.T)

    def keys_of(self, labels: Ints) -> Ints:
        """The same from the number of the sample that each observation goes to."""
        return self.keys(labels == 0)

    @property
    def value(self) -> float:
        """Of the statistic, as observed."""
        return self.problem.value(self.observed)

    @lazy
    def observed(self) -> int:
        labels = np.repeat(np.arange(len(self.sizes), dtype=np.int8), self.sizes)
        return int(self.keys_of(labels[np.newaxis])[0])


@dataclass(frozen=True, eq=False)
class Computed(Scored):
    """For a statistic that computes its keys from the labels in its own way."""

    to_keys: Callable[[Ints], Ints]
    labels: Ints  # as observed

    @classmethod
    def of(cls, problem: Problem, pooled: Pooled, to_keys: Callable[[Ints], Ints]) -> "Computed":
        return cls(problem, pooled.group, pooled.sizes, to_keys, pooled.labels)

    def keys(self, in_x: Bools) -> Ints:
        return self.to_keys((~in_x).astype(np.int8))

    def keys_of(self, labels: Ints) -> Ints:
        return self.to_keys(labels)

    @lazy
    def observed(self) -> int:
        return int(self.to_keys(self.labels[np.newaxis])[0])


@dataclass(frozen=True, eq=False)
class _Signs(Scored):
    """The first sample holds the positive differences. A zero has the place -1, and no score."""

    def keys(self, in_x: Bools) -> Ints:
        assert isinstance(self.problem, SignProblem)
        return np.asarray(np.append(self.problem.scores, 0)[self.place] @ in_x.T)


@dataclass(frozen=True, eq=False)
class _Dealt(Scored):
    def keys_of(self, labels: Ints) -> Ints:
        assert isinstance(self.problem, DealtProblem)
        features, by_size = self.problem.features[:, self.place], np.argsort(self.sizes)
        if len(labels) == 1 and (np.diff(labels) >= 0).all():  # one pass, however many groups
            sums = np.add.reduceat(features, np.cumsum([0, *self.sizes[:-1]]), axis=1)
            return self.problem.keys(sums.T[by_size[:-1]].reshape(-1, 1))
        return self.problem.keys(np.concatenate([features @ (labels == j).T for j in by_size[:-1]]))


def _reduced(scores: Ints, pooled: Pooled) -> tuple[Ints, Ints, Ints, int]:
    """Distinct scores from 0 with no common factor; their counts, the places, and the factor."""
    distinct, index = np.unique(scores - scores.min(), return_inverse=True)
    factor = int(np.gcd.reduce(distinct)) or 1
    distinct //= factor
    fits = int(distinct[-1]) * min(pooled.m, pooled.n) < INT_ROOM
    place = index[pooled.group]
    return distinct.astype(np.int64 if fits else object), np.bincount(place), place, factor


def sum_of_scores(
    scores: Ints, pooled: Pooled, unit: Fraction, tolerance: int = 0, shift: Fraction = Fraction(0)
) -> Scored:
    """The statistic `shift + unit * Σ scores of x`, given a score for each tie group.

    `tolerance` is how far two sums of scores that should be equal can differ through rounding.
    """
    size = min(pooled.m, pooled.n)
    if pooled.m > pooled.n:
        # Draw y instead: the sum over x is the grand total plus the sum of y's negated scores.
        shift += unit * int(scores.astype(object) @ pooled.counts)
        scores = -scores
    distinct, counts, place, factor = _reduced(scores, pooled)
    offset = shift + unit * size * int(scores.min())
    problem = SumProblem(distinct, counts, pooled.m, offset, unit * factor, tolerance // factor)
    return Scored(problem, place, pooled.sizes)


def variance_of_scores(scores: Ints, pooled: Pooled, unit: Fraction) -> Scored:
    """The statistic that is the sample variance of `unit * scores` in x."""
    distinct, counts, place, factor = _reduced(scores, pooled)
    m = pooled.m
    step = (unit * factor) ** 2 / (m * (m - 1))
    problem = VarianceProblem(distinct, counts, m, Fraction(0), step, 0)
    return Scored(problem, place, pooled.sizes)


def sum_of_signed(
    scores: Ints, pooled: Pooled, unit: Fraction, tolerance: int = 0, shift: Fraction = Fraction(0)
) -> Scored:
    """The statistic `shift + unit * Σ scores of the positive differences`. Zeros score 0."""
    distinct, index = np.unique(np.append(scores, 0), return_inverse=True)
    distinct, place = distinct[1:], index[pooled.group] - 1
    factor = int(np.gcd.reduce(distinct)) if len(distinct) else 1
    counts = np.bincount(place[place >= 0], minlength=len(distinct))
    fits = int((distinct // factor).astype(object) @ counts) < INT_ROOM
    reduced = (distinct // factor).astype(np.int64 if fits else object)
    problem = SignProblem(reduced, counts, shift, unit * factor, tolerance // factor)
    return _Signs(problem, place, pooled.sizes)


def from_zero(scores: Ints) -> Ints:
    """Without a common factor too. A quadratic form is the same for these."""
    scores = scores - scores.min()
    return np.asarray(scores // (np.gcd.reduce(scores) or 1))


def quadratic_form(vectors: Ints, pooled: Pooled, scale: Fraction = Fraction(1)) -> Scored:
    """`scale` times Q, given one or two rows of scores, with a column for each tie group."""
    _, first, index = np.unique(vectors[0], return_index=True, return_inverse=True)
    place = index[pooled.group]
    problem = DealtProblem.of(vectors[:, first], np.bincount(place), pooled.sizes, scale)
    return _Dealt(problem, place, pooled.sizes)


def shared_among_ties(scores: WholeNumbers, pooled: Pooled) -> WholeNumbers:
    """Each tie group's mean of the scores of its ranks, in a finer unit.

    The common denominator of many unequal groups can overflow. A power of two then takes its
    place, and the means are rounded.
    """
    counts = pooled.counts
    sums = np.add.reduceat(scores.numbers, pooled.last_ranks - counts)
    needed = math.lcm(*np.unique(counts // np.gcd(sums, counts)).tolist())
    room = max(1, INT_ROOM // (max(1, int(np.abs(scores.numbers).max())) * pooled.total))
    finer = needed if needed <= room else 1 << (room.bit_length() - 1)
    whole, rest = np.divmod(sums, counts)
    shared = whole * finer + (rest * finer + counts // 2) // counts
    error = scores.tolerance * finer + (0 if needed <= room else 1)
    return WholeNumbers(shared, scores.unit / finer, error)
