"""The samples under a supposed θ: x - θ beside y, or (x - c) / θ beside y - c."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.basics.options import Ties
from moodviz.errors import InputError
from moodviz.samples.centring import middle_values
from moodviz.samples.decimals import as_whole_numbers
from moodviz.samples.pooled import Pooled
from moodviz.statistics import STATISTICS, Aspect, RankStatistic, Statistic, TieRule
from moodviz.statistics.scoring import Scored


@dataclass(frozen=True, eq=False)
class Side:
    """One sample's distinct values, ascending, less its centre and in whole units."""

    numbers: Ints  # 0 where infinite
    floats: Floats
    counts: Ints


@dataclass(frozen=True, eq=False)
class Supposing:
    """Two samples, ready to be tested under any supposed shift or ratio of scales θ."""

    test: str
    ties: Ties
    x: Side
    y: Side
    unit: Fraction
    tolerance: int  # differences this close are equal

    @classmethod
    def of(
        cls, statistic: Statistic, x: Floats, y: Floats, ties: Ties, center: str | float | None
    ) -> "Supposing":
        both = np.concatenate([x, y])
        if np.isinf(both).all():
            raise InputError("Every value is infinite, so there is nothing to estimate.")
        if statistic.compares is Aspect.LOCATION:
            centres = [
                np.full(2, np.sort(both[np.isfinite(both)])[np.isfinite(both).sum() // 2])
            ] * 2
        elif isinstance(center, float):
            centres = [np.full(2, center)] * 2
        else:
            centres = [middle_values(each if center else both) for each in (x, y)]
        values = np.unique(np.concatenate([both[np.isfinite(both)], *centres]))
        whole, sides = as_whole_numbers(values, terms=4), []
        for sample, centre in zip((x, y), centres, strict=True):
            distinct, counts = np.unique(sample, return_counts=True)
            finite, numbers = np.isfinite(distinct), np.zeros(len(distinct), whole.numbers.dtype)
            # Doubled, so that a median between two values is whole too.
            numbers[finite] = 2 * whole.numbers[values.searchsorted(distinct[finite])]
            numbers[finite] -= whole.numbers[values.searchsorted(centre)].sum()
            if numbers.dtype == object and max(map(abs, numbers)) > 1e300:
                raise InputError("The values span too many orders of magnitude for an estimate.")
            sides.append(Side(numbers, np.where(finite, numbers.astype(float), distinct), counts))
        return cls(statistic.name, ties, sides[0], sides[1], whole.unit / 2, 2 * whole.tolerance)

    @property
    def statistic(self) -> Statistic:
        return STATISTICS[self.test]

    @property
    def is_ratio(self) -> bool:
        return self.statistic.compares is Aspect.SPREAD

    @property
    def least(self) -> float:
        return 0.0 if self.is_ratio else -math.inf

    @property
    def m(self) -> int:
        return int(self.x.counts.sum())

    @property
    def total(self) -> int:
        return self.m + int(self.y.counts.sum())

    def reported(self, theta: float | int) -> float:
        """A shift in the data's own unit."""
        return float(
            theta if self.is_ratio or not math.isfinite(theta) else Fraction(theta) * self.unit
        )

    def moved(self, theta: float) -> Floats:
        return self.x.floats / theta if self.is_ratio else self.x.floats - theta

    def scored(self, x: Floats | Ints, y: Floats | Ints) -> Scored:
        """From anything that orders the distinct values of each sample."""
        samples = x.repeat(self.x.counts).astype(float), y.repeat(self.y.counts).astype(float)
        return self.statistic.scored(Pooled.of(*samples), self.ties)

    def scores(self, below: Ints, tied: Ints) -> Floats:
        """Of groups with so many values below them and in them. Large means that x is too large."""
        statistic = self.statistic
        assert isinstance(statistic, RankStatistic)
        if self.ties == "midrank" and statistic.tie_rule is not TieRule.AVERAGE:
            scores = self._by_half_rank[2 * below + tied - 1]
        else:
            scores = (self._running[below + tied] - self._running[below]) / tied
        return np.asarray(scores if statistic.rises_with_x else -scores)

    @lazy
    def _by_half_rank(self) -> Floats:
        assert isinstance(self.statistic, RankStatistic)
        return self.statistic.score(np.arange(2, 2 * self.total + 1) / 2, self.total)

    @lazy
    def _running(self) -> Floats:
        assert isinstance(self.statistic, RankStatistic)
        return np.append(
            0, self.statistic.score(np.arange(1.0, self.total + 1), self.total).cumsum()
        )

    def standardised(self, of_x: Floats, of_y: Floats) -> tuple[Floats, Floats]:
        """The sum over x less its mean, and its deviation, from a score for each distinct value."""
        m, total = self.m, self.total
        mean = (of_x @ self.x.counts + of_y @ self.y.counts) / total
        of_x, of_y = of_x - np.expand_dims(mean, -1), of_y - np.expand_dims(mean, -1)
        squares = of_x**2 @ self.x.counts + of_y**2 @ self.y.counts
        return of_x @ self.x.counts, np.sqrt(squares * m * (total - m) / total / (total - 1))
