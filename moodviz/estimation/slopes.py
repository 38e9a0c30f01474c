"""Theil and Sen's slope, and the interval of the slopes β that Kendall's test does not reject.

Two points with different x are concordant in x and y - βx if their own slope exceeds β. So the
test changes only at the slopes between two points, and the interval runs between two of those.
Theil (1950), Indagationes Mathematicae 12, 85-91; Sen (1968), JASA 63, 1379-1389.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from statistics import NormalDist
from typing import ClassVar

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.lazy import lazy
from moodviz.engines import quantiles
from moodviz.engines.counting import counting_seconds
from moodviz.engines.exact import ExactTails
from moodviz.engines.problems.base import Problem
from moodviz.errors import InputError
from moodviz.estimation.many_slopes import ManySlopes
from moodviz.samples.linked import Bivariate
from moodviz.samples.pooled import median_of
from moodviz.statistics import Statistic
from moodviz.statistics.designs.association.tests import KENDALL
from moodviz.statistics.scoring import Computed, Scored

_MOST_POINTS_LISTED = 2000
_QUICK_SECONDS = 0.2


def slopes_between(x: Floats, y: Floats) -> Floats | ManySlopes:
    """Of every two points whose x differ, ascending."""
    with np.errstate(all="ignore"):
        width, steepest = np.ptp(x), np.ptp(y) / np.diff(np.unique(x)).min(initial=math.inf)
    if not np.isfinite([width, steepest]).all():
        raise InputError("A slope needs finite values, whose differences have a finite ratio.")
    if len(x) > _MOST_POINTS_LISTED:
        return ManySlopes.of(x, y)
    first, second = np.nonzero(x[:, np.newaxis] < x)
    return np.sort((y[second] - y[first]) / (x[second] - x[first]))


def median_slope(slopes: Floats | ManySlopes) -> float:
    middle = {(slopes.size - 1) // 2, slopes.size // 2}
    return median_of(np.array([slopes[k] for k in middle]))


def intercept_of(x: Floats, y: Floats, slope: float) -> float:
    """The line then has half of the points on either side."""
    return median_of(np.asarray(y - slope * x))


@dataclass(frozen=True, eq=False)
class Slopes:
    x: Floats
    slopes: Floats | ManySlopes
    statistic: ClassVar[Statistic] = KENDALL
    is_ratio: ClassVar[bool] = False
    least: ClassVar[float] = -math.inf
    unit: ClassVar[Fraction] = Fraction(1)

    @lazy
    def _untied(self) -> Bivariate:
        """Between two slopes, y - βx has no ties but those of repeated points."""
        return Bivariate.of_pairs(self.x, np.arange(float(len(self.x))))

    @lazy
    def problem(self) -> Problem:
        """Its key is the number of slopes above β."""
        return KENDALL.scored(self._untied).problem

    @lazy
    def is_counted(self) -> bool:
        """Else the normal curve decides."""
        return counting_seconds(self.problem) <= _QUICK_SECONDS

    def left_out(self, level: Fraction) -> int:
        """How many slopes lie beyond an end of the interval; -1 if there is no such end."""
        if not self.is_counted:
            reach = -NormalDist().inv_cdf(float(level)) * float(self.problem.deviation)
            return max(-1, math.floor(self.slopes.size / 2 - reach - 0.5))
        with ExactTails(self.problem) as tails:
            return quantiles.Tail(tails, upper=False).reaching(level, strictly=True) - 1

    # For the picture of p against β.

    @lazy
    def error(self) -> float:
        tenth = self.slopes.size // 10
        return float(self.slopes[-1 - tenth] - self.slopes[tenth]) / len(self.x) or 1.0

    def reported(self, slope: float) -> float:
        return slope

    def _key(self, slope: float) -> int:
        return self.slopes.size - int(self.slopes.searchsorted(slope, "right"))

    def z(self, slope: float) -> float:
        return self.problem.z(self._key(slope))

    def scored(self, slope: float) -> Scored:
        return Computed.of(self.problem, self._untied, lambda _: np.array([self._key(slope)]))
