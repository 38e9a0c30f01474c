"""The kinds of statistic, and how each turns pooled observations into a problem for the engines."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.cache import CACHE
from moodviz.basics.options import (
    Ties,
)
from moodviz.errors import InputError
from moodviz.samples.decimals import WholeNumbers, as_whole_numbers
from moodviz.samples.pooled import Pooled
from moodviz.statistics.calculation import Aspect as Aspect
from moodviz.statistics.scoring import (
    Scored,
    from_zero,
    quadratic_form,
    shared_among_ties,
    sum_of_scores,
    sum_of_signed,
    variance_of_scores,
    whole_scores,
)
from moodviz.statistics.statistic import Statistic as Statistic
from moodviz.statistics.words import (
    MeanDifferenceWords,
    QuadraticFormWords,
    RankScoreWords,
    SignedMeanWords,
    SignedRankWords,
    VarianceWords,
)

_MOST_REMEMBERED = 200  # observations
_EXACT_SUMS = 2**52
_FOR_A_SUM = ("edgeworth", "saddlepoint")  # curves


class TieRule(Enum):
    """Which score a group of tied values gets."""

    CHOSEN = "as the `ties` option says"
    MIDRANK = "the score of its mid-rank"
    AVERAGE = "the average of the scores of its ranks"
    FIRST_RANK = "the score of its lowest rank"
    LAST_RANK = "the score of its highest rank"


@dataclass(frozen=True, kw_only=True)
class RankStatistic(Statistic, RankScoreWords):
    """The sum over x of a score that depends on the rank alone."""

    score: Callable[[Floats, int], Floats]  # of the ranks and N
    denominator: int | None = 4  # a hint: scores times this are whole. It is checked before use
    tie_rule: TieRule = TieRule.CHOSEN
    has_estimate: bool = True
    other_curves: tuple[str, ...] = _FOR_A_SUM
    sums_can_tie: bool = True  # False if only the same scores ever have the same sum

    def _averages(self, ties: Ties) -> bool:
        return self.tie_rule is TieRule.AVERAGE or (
            self.tie_rule is TieRule.CHOSEN and ties == "average-scores"
        )

    def whole_scores(self, pooled: Pooled, ties: Ties) -> WholeNumbers:
        """For each tie group."""
        total, averaged = pooled.total, self._averages(ties)
        if self.tie_rule is TieRule.LAST_RANK:
            ranks = pooled.last_ranks.astype(float)
        elif self.tie_rule is TieRule.FIRST_RANK:
            ranks = pooled.last_ranks - pooled.counts + 1.0
        else:
            ranks = np.arange(1.0, total + 1) if averaged else pooled.midranks
        real = np.asarray(self.score(ranks, total), float)
        if real.shape != ranks.shape or not np.isfinite(real).all():
            raise InputError(f"The score of {self.name!r} must give each rank a finite number.")
        whole = whole_scores(real, total, self.denominator, self.sums_can_tie)
        return shared_among_ties(whole, pooled) if averaged and pooled.tied else whole

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        if pooled.tied or pooled.total > _MOST_REMEMBERED:
            return self._summed(pooled, ties)
        # Without ties the problem depends on the sizes alone, and only the places are new.
        entry = "untied", self, pooled.sizes
        known = CACHE.get(entry, lambda: self._summed(Pooled.untied(*pooled.sizes), ties))
        return Scored(known.problem, known.place[pooled.group], pooled.sizes)

    def _summed(self, pooled: Pooled, ties: Ties) -> Scored:
        whole = self.whole_scores(pooled, ties)
        tolerance = 2 * min(pooled.m, pooled.n) * whole.tolerance
        constant = Fraction(self.constant(pooled.m))
        return sum_of_scores(whole.numbers, pooled, whole.unit, tolerance, constant)

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        whole = self.whole_scores(pooled, ties)
        return np.asarray(whole.numbers * float(whole.unit.numerator) / whole.unit.denominator)


@dataclass(frozen=True, kw_only=True)
class PairCount(RankStatistic):
    """The ranks of x add up to 1 + 2 + … + m, and one more for each y below a value of x."""

    def constant(self, m: int) -> int:
        return -m * (m + 1) // 2


@dataclass(frozen=True, kw_only=True)
class RankVariance(Statistic, VarianceWords):
    """The sample variance of the ranks of x. Both tie conventions give mid-ranks."""

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        return variance_of_scores((2 * pooled.midranks).astype(np.int64), pooled, Fraction(1, 2))

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return pooled.midranks


@dataclass(frozen=True, kw_only=True)
class MeanDifference(Statistic, MeanDifferenceWords):
    """With the grand total fixed, the difference of the means rises with the sum of x."""

    other_curves: tuple[str, ...] = (*_FOR_A_SUM, "t")

    def whole_scores(self, pooled: Pooled, ties: Ties) -> WholeNumbers:
        """For a quadratic form, which ignores their origin and unit. Its sums must fit 64 bits."""
        numbers = from_zero(as_whole_numbers(pooled.values, pooled.total).numbers)
        if int(numbers[-1]) * pooled.total < _EXACT_SUMS:
            return WholeNumbers(numbers.astype(np.int64), Fraction(1))
        return whole_scores((numbers / numbers[-1]).astype(float), pooled.total)

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        m, n = pooled.m, pooled.n
        whole = as_whole_numbers(pooled.values, min(m, n))
        grand_total = whole.unit * int(whole.numbers.astype(object) @ pooled.counts)
        return sum_of_scores(
            whole.numbers,
            pooled,
            unit=whole.unit * Fraction(m + n, m * n),
            tolerance=whole.tolerance,
            shift=-grand_total / n,
        )

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return pooled.values


@dataclass(frozen=True, kw_only=True)
class QuadraticForm(Statistic, QuadraticFormWords):
    """How far the samples' sums of one or two scores lie from their means, all in one number."""

    parts: tuple[RankStatistic | MeanDifference, ...]
    scale: Fraction = Fraction(1)
    rises_with_x: bool = True
    evenly_spaced: bool = False
    is_sum: bool = False
    curve: str = "chi-square"
    one_tailed: bool = True

    def two_sided_form(self, pooled: Pooled) -> Statistic | None:
        """With two groups and one score, the form is z²."""
        return self.parts[0] if self.has_one_score and len(pooled.sizes) == 2 else None

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        rows = [from_zero(part.whole_scores(pooled, ties).numbers) for part in self.parts]
        # Beside the ranks, a parabola in them gives the same form as their squares, which
        # `engines.counting.variance` counts quickly.
        if len(rows) == 2 and _on_a_parabola(*rows):
            rows[1] = rows[0] ** 2
        return quadratic_form(np.stack(rows), pooled, self.scale)

    @property
    def has_one_score(self) -> bool:
        return len(self.parts) == 1

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return self.parts[-1].group_scores(pooled, ties)


def _on_a_parabola(x: Ints, y: Ints) -> bool:
    """Whether the second divided differences of a few points are all equal, and not 0."""
    if not 3 <= len(x) <= 1000:
        return False
    slopes = np.diff(y).astype(object) * Fraction(1) / np.diff(x).astype(object)
    bends = set(np.diff(slopes) / (x[2:] - x[:-2]).astype(object))
    return len(bends) == 1 and 0 not in bends


@dataclass(frozen=True, kw_only=True)
class SignedRanks(Statistic, SignedRankWords):
    """The sum, over the positive differences, of a score of the rank of their size."""

    score: Callable[[Floats], Floats]  # twice that of a mid-rank is whole
    compares: Aspect = Aspect.LOCATION
    rises_with_x: bool = True
    smallest_m: int = 0
    has_estimate: bool = True
    design: str = "pairs"
    other_curves: tuple[str, ...] = _FOR_A_SUM

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        doubled = np.rint(2 * self.group_scores(pooled)).astype(np.int64)
        return sum_of_signed(doubled, pooled, Fraction(1, 2))

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return np.where(pooled.values > 0, self.score(pooled.midranks), 0)


@dataclass(frozen=True, kw_only=True)
class SignedMean(Statistic, SignedMeanWords):
    """The mean difference is (2 Σ positive sizes - Σ all sizes) / n."""

    compares: Aspect = Aspect.LOCATION
    rises_with_x: bool = True
    smallest_m: int = 0
    on_ranks: bool = False
    evenly_spaced: bool = False
    is_sum: bool = False
    has_estimate: bool = True
    design: str = "pairs"
    other_curves: tuple[str, ...] = (*_FOR_A_SUM, "t")

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        values = np.union1d(pooled.values, [0.0])
        whole = as_whole_numbers(values, pooled.total)
        sizes = (whole.numbers - whole.numbers[0])[values.searchsorted(pooled.values)]
        unit, every = whole.unit / pooled.total, int(sizes.astype(object) @ pooled.counts)
        return sum_of_signed(sizes, pooled, 2 * unit, whole.tolerance, shift=-unit * every)

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return pooled.values
