"""The tails behind critical values that can be neither counted nor smoothed.

They are the curve's if its shape is safe and random arrangements cannot tell that it is wrong: its
error is then no greater than theirs. Otherwise they are those of the random arrangements.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from moodviz.distribution.approximations import Approximation, approximation
from moodviz.engines import monte_carlo, quantiles
from moodviz.engines.choice import FEW_DRAWS, drawn_for_many_tails
from moodviz.engines.curves import is_unsafe
from moodviz.engines.null import NullDistribution, TabledTails
from moodviz.engines.problems.base import Problem
from moodviz.engines.refined_curves import Edgeworth
from moodviz.engines.table import Table
from moodviz.statistics import Statistic

_CHECKED_AT = tuple(Fraction(1, each) for each in (10, 20, 40, 100, 200, 1000, 2000))


@dataclass(eq=False)
class CurveTails(NullDistribution):
    problem: Problem
    curve: Approximation

    def __post_init__(self) -> None:
        self.method = self.curve.name

    def at_most(self, key: int) -> float:
        low, high = self.problem.bounds
        inside = low <= key < high
        return float(self.curve.cdf(self.problem.value(key)) if inside else key >= high)

    def at_least(self, key: int) -> float:
        low, high = self.problem.bounds
        inside = low < key <= high
        return float(self.curve.at_least(self.problem.value(key)) if inside else key <= low)


def _best_curve(problem: Problem, statistic: Statistic) -> CurveTails:
    if Edgeworth.name in statistic.curves:
        return CurveTails(problem, approximation(Edgeworth.name, problem, total_freedom=0))
    return CurveTails(problem, Approximation(problem.curve, half_step=float(problem.step) / 2))


def _with_their_mirrors(drawn: TabledTails) -> TabledTails:
    """In a symmetric distribution, each draw tells of both tails."""
    problem, table = drawn.problem, drawn.table
    keys = np.concatenate([table.keys, round(2 * problem.moments[0]) - table.keys])
    counts = np.tile(np.rint(table.probabilities * (drawn.draws or 0)), 2)
    return TabledTails(problem, Table.tally(keys, counts, counts.sum()), drawn.method, drawn.draws)


def _agree(curve: CurveTails, drawn: TabledTails, one_tailed: bool) -> bool:
    draws = drawn.draws or 0
    for upper in (True,) if one_tailed else (False, True):
        for level in _CHECKED_AT:
            key = quantiles.Tail(curve, upper).reaching(level)
            found, expected = (each.tail(key, upper).value for each in (drawn, curve))
            if monte_carlo.contradicts(round(found * draws), draws, expected):
                return False
    return True


def curve_or_draws(problem: Problem, statistic: Statistic, level: Fraction) -> NullDistribution:
    """For tails down to that level. Below those that are checked, a curve needs large samples."""
    drawn = drawn_for_many_tails(problem)
    if problem.deviation and (level >= min(_CHECKED_AT) or (drawn.draws or 0) <= FEW_DRAWS):
        curve = _best_curve(problem, statistic)
        if not is_unsafe(*problem.shape(), z=3) and _agree(curve, drawn, statistic.one_tailed):
            return curve
    return _with_their_mirrors(drawn) if problem.is_symmetric else drawn
