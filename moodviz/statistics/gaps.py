"""The test of Kolmogorov and Smirnov: the largest gap between the cdfs of two samples."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Self

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.options import Alternative, Ties
from moodviz.engines.problems.gaps import GapProblem
from moodviz.samples.pooled import Pooled
from moodviz.statistics.kinds import Aspect, Statistic
from moodviz.statistics.scoring import Computed, Scored

# The larger sample's cdf is the lower one.
_SIGNS: dict[Alternative, int] = {"two-sided": 0, "less": 1, "greater": -1}


@dataclass(frozen=True, eq=False)
class Cdfs:
    """The share of each sample at or below each distinct value, and where their gap is largest."""

    values: Floats
    x: Floats
    y: Floats
    widest: int


@dataclass(frozen=True, kw_only=True)
class LargestGap(Statistic):
    @property
    def has_sides(self) -> bool:
        return True

    def is_upper_tail(self, side: Alternative) -> bool:
        """Each side has a gap of its own, and a large one speaks for it."""
        return True

    def for_side(self, alternative: Alternative) -> Self:
        if alternative == self.tail_of:
            return self
        high, low = "xy" if alternative == "less" else "yx"
        return replace(
            self,
            tail_of=alternative,
            formula=rf"D = \max_t\, (F_{high}(t) - F_{low}(t))",
            meaning=f"the most by which the cdf of {high} exceeds that of {low}",
        )

    def _problem(self, pooled: Pooled) -> GapProblem:
        m, n = pooled.sizes
        step = Fraction(math.gcd(m, n), m * n)
        return GapProblem(pooled.counts, m, _SIGNS[self.tail_of], step=step)

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        problem, ascending = self._problem(pooled), np.argsort(pooled.group, kind="stable")
        starts = pooled.last_ranks - pooled.counts

        def to_keys(labels: Ints) -> Ints:
            in_x = (labels[:, ascending] == 0).astype(np.int64)
            return problem.keys_of_counts(np.add.reduceat(in_x, starts, axis=1))

        return Computed.of(problem, pooled, to_keys)

    def cdfs(self, pooled: Pooled) -> Cdfs:
        seen = pooled.last_ranks
        in_x = np.bincount(pooled.group[: pooled.m], minlength=len(seen)).cumsum()
        widest = int(self._problem(pooled).gaps(in_x, seen).argmax())
        return Cdfs(pooled.values, in_x / pooled.m, (seen - in_x) / pooled.n, widest)

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return pooled.midranks


# Smirnov (1939), Bulletin Mathématique de l'Université de Moscou 2(2), 3-14.
KOLMOGOROV_SMIRNOV = LargestGap(
    name="kolmogorov-smirnov",
    label="Kolmogorov–Smirnov",
    title="The Kolmogorov–Smirnov test",
    symbol="D",
    formula=r"D = \max_t |F_x(t) - F_y(t)|",
    meaning="the largest gap between the cdfs of x and y",
    where="$F_x(t)$ is the share of x at or below $t$",
    compares=Aspect.ANY,
    rises_with_x=True,
    is_sum=False,
    one_tailed=True,
    curve="kolmogorov",
)
