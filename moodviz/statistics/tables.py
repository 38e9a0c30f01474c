"""The kinds of statistic for a table of counts."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.basics.options import Alternative, Ties, TwoSided
from moodviz.engines.problems.tables import (
    ChiSquareProblem,
    CornerProblem,
    ProbabilityProblem,
    TableProblem,
)
from moodviz.errors import InputError
from moodviz.samples.pooled import Pooled
from moodviz.samples.tables import CrossTable
from moodviz.statistics.calculation import Aspect
from moodviz.statistics.scoring import Scored, sum_of_signed
from moodviz.statistics.statistic import Statistic


@dataclass(frozen=True, eq=False)
class _ScoredTable(Scored):
    problem: TableProblem
    pooled: CrossTable

    def keys_of(self, labels: Ints) -> Ints:
        return self.problem.keys_of_tables(self.pooled.tables_of(labels))

    @lazy
    def observed(self) -> int:
        return int(self.problem.keys_of_tables(self.pooled.table[..., np.newaxis])[0])


@dataclass(frozen=True, kw_only=True)
class OfCounts(Statistic):
    """Nothing is ranked, yet the totals alone decide its distribution."""

    on_ranks: bool = False
    is_sum: bool = False
    rises_with_x: bool = True
    smallest_m: int = 0
    has_estimate: bool = True

    @property
    def is_distribution_free(self) -> bool:
        return True

    @property
    def adds_values(self) -> bool:
        return False

    @property
    def can_be_corrected(self) -> bool:
        return True

    @property
    def is_slow(self) -> bool:
        return False

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return pooled.values


@dataclass(frozen=True, kw_only=True)
class OfATable(OfCounts):
    design: str = "counts"
    compares: Aspect = Aspect.ASSOCIATION
    finds: str = "of an association in a table"

    @abstractmethod
    def _problem(self, rows: Ints, columns: Ints) -> TableProblem: ...

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        assert isinstance(pooled, CrossTable)
        return _ScoredTable(self._problem(*pooled.margins), pooled.group, pooled.sizes, pooled)

    def check_alternative(self, alternative: Alternative) -> None:
        if self.one_tailed and alternative in ("less", "greater"):
            raise InputError(
                "Only Fisher's test of a 2 × 2 table has a one-sided form. Leave the alternative "
                "at two-sided."
            )
        super().check_alternative(alternative)


@dataclass(frozen=True, kw_only=True)
class OverTheCells(OfATable):
    one_tailed: bool = True
    evenly_spaced: bool = False
    curve: str = "chi-square"

    def for_sizes(self, sizes: tuple[int, ...]) -> Statistic:
        """Only a 2 × 2 table, which has three sizes, has an odds ratio."""
        return self if len(sizes) == 3 else replace(self, has_estimate=False)


@dataclass(frozen=True, kw_only=True)
class PearsonsChiSquare(OverTheCells):
    def _problem(self, rows: Ints, columns: Ints) -> TableProblem:
        return ChiSquareProblem.of(rows, columns)


@dataclass(frozen=True, kw_only=True)
class Improbability(OverTheCells):
    def _problem(self, rows: Ints, columns: Ints) -> TableProblem:
        return ProbabilityProblem.of(rows, columns)


@dataclass(frozen=True, kw_only=True)
class Corner(OfATable):
    if_larger: Statistic  # than 2 × 2
    two_sided_rule: TwoSided | None = "probability"

    def _problem(self, rows: Ints, columns: Ints) -> TableProblem:
        return CornerProblem(rows, columns)

    def for_sizes(self, sizes: tuple[int, ...]) -> Statistic:
        """A 2 × 2 table has three sizes."""
        return self if len(sizes) == 3 else self.if_larger.for_sizes(sizes)


@dataclass(frozen=True, kw_only=True)
class Changes(OfCounts):
    """Of the subjects whose two answers differ, those who changed in one direction."""

    design: str = "paired-counts"
    compares: Aspect = Aspect.CHANGE

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        return sum_of_signed((pooled.values > 0).astype(np.int64), pooled, Fraction(1))
