"""The kinds of statistic that compare two orders: correlations, and a trend over groups."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.options import Ties
from moodviz.engines.problems.pairings import (
    ConcordanceProblem,
    PairingProblem,
    ProductProblem,
    TrendProblem,
    untied_pairs,
)
from moodviz.samples.decimals import as_whole_numbers
from moodviz.samples.linked import Bivariate
from moodviz.samples.pooled import Pooled
from moodviz.statistics.kinds import Statistic
from moodviz.statistics.scoring import Computed, Scored, from_zero

_WHOLE_FLOATS = 2**53  # below this, floats add whole numbers exactly
_LARGEST_SUM, _SLACK = 2**50, 16  # of products that are not whole, and their sum's rounding


def _root(square: Fraction | int) -> Fraction:
    """Exact if it is rational, and else to more digits than a float has."""
    top, bottom = Fraction(square).as_integer_ratio()
    return Fraction(math.isqrt(top * bottom << 160), bottom << 80)


def _scored_by(problem: PairingProblem, pooled: Pooled, of_labels: Ints | Floats) -> Scored:
    """`of_labels` has the first variable's score for each label."""
    ascending = np.argsort(pooled.group, kind="stable")
    return Computed.of(
        problem, pooled, lambda labels: problem.keys_of_rows(of_labels[labels[:, ascending]])
    )


@dataclass(frozen=True, kw_only=True)
class Correlation(Statistic):
    is_sum: bool = False
    rises_with_x: bool = True
    smallest_m: int = 2
    design: str = "association"

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return pooled.midranks if self.on_ranks else pooled.values


@dataclass(frozen=True, kw_only=True)
class ProductMoment(Correlation):
    """Pearson's r of the values, or of their ranks. It rises with the sum of their products."""

    @property
    def is_slow(self) -> bool:
        return True

    def _whole_scores(self, variable: Pooled) -> Ints:
        if self.on_ranks:
            return from_zero(np.rint(2 * variable.midranks).astype(np.int64))
        return from_zero(as_whole_numbers(variable.values, variable.total).numbers)

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        assert isinstance(pooled, Bivariate)
        n, whole = pooled.total, [self._whole_scores(each) for each in (pooled.x, pooled)]
        if is_exact := n * max(int(each[-1]) for each in whole) ** 2 < _WHOLE_FLOATS:
            a, b = (each.astype(float) for each in whole)
        else:
            a, b = ((each / each[-1]).astype(float) * math.sqrt(_LARGEST_SUM / n) for each in whole)
        problem = ProductProblem(a, pooled.x.counts, b, pooled.counts)
        mean, variance = problem.moments
        step = 1 / _root(variance * (n - 1))  # since r has the mean 0, and the variance 1/(n - 1)
        problem = replace(problem, offset=-mean * step, step=step, slack=0 if is_exact else _SLACK)
        return _scored_by(problem, pooled, a[pooled.x.group])


@dataclass(frozen=True, kw_only=True)
class Concordance(Correlation):
    """Kendall's tau-b: S over the geometric mean of each variable's number of untied pairs."""

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        assert isinstance(pooled, Bivariate)
        x, y = pooled.x.counts, pooled.counts
        problem = ConcordanceProblem(np.arange(len(x)), x, np.arange(len(y)), y)
        root = _root(untied_pairs(x) * untied_pairs(y))
        problem = replace(problem, offset=-problem.comparable() / root, step=problem.stride / root)
        return _scored_by(problem, pooled, pooled.x.group)


@dataclass(frozen=True, kw_only=True)
class RisingPairs(Statistic):
    """Jonckheere's J. Of P pairs from different groups, (P + S) / 2 rise, with Kendall's S."""

    is_sum: bool = False
    rises_with_x: bool = True

    @property
    def is_slow(self) -> bool:
        return True

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        sizes, groups = np.array(pooled.sizes), np.arange(len(pooled.sizes))
        values = np.arange(len(pooled.counts)), pooled.counts
        problem = TrendProblem(groups, sizes, *values)
        offset = Fraction(untied_pairs(sizes) - problem.comparable(), 2)
        problem = replace(problem, offset=offset, step=Fraction(problem.stride, 2))
        return _scored_by(problem, pooled, groups)

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return pooled.midranks
