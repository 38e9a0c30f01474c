"""The median test as a 2 × 2 table."""

import math
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import SMALLEST_P
from moodviz.basics.options import MedianRule
from moodviz.engines.counting import whole_table
from moodviz.engines.curves import after_yates
from moodviz.engines.problems.tables import ChiSquareProblem, CornerProblem
from moodviz.samples.pooled import Pooled, median_of
from moodviz.statistics import MEDIAN, statistic_named

MOST_TAIL_TABLES = 200


@dataclass(frozen=True)
class MedianTable:
    rule: MedianRule  # on which side of the median values are counted
    pooled_median: float
    m: int
    n: int
    x_counted: int
    y_counted: int
    # From the observed table outwards, with the same margins: x's count, and the probability.
    tail: tuple[tuple[int, float], ...]
    tables_in_tail: int  # of which `tail` holds the first

    def chi_square(self, yates: bool = False) -> tuple[float, float]:
        """Pearson's statistic and its p-value, which is two-sided."""
        counted = self.x_counted + self.y_counted
        if counted == 0:
            return math.nan, 1.0
        problem = ChiSquareProblem.of(*_margins(self.m, self.n, counted))
        cells = [
            [self.x_counted, self.m - self.x_counted],
            [self.y_counted, self.n - self.y_counted],
        ]
        plain = problem.value(int(problem.keys_of_tables(np.array(cells)[..., np.newaxis])[0]))
        statistic = float(after_yates(plain, problem.yates if yates else 0))
        return statistic, max(SMALLEST_P, float(problem.curve.sf(np.array(statistic))))


def _margins(m: int, n: int, counted: int) -> tuple[Ints, Ints]:
    return np.array([m, n], np.int64), np.array([counted, m + n - counted], np.int64)


def median_table(x: Floats, y: Floats, rule: MedianRule = "below") -> MedianTable:
    pooled, statistic = Pooled.of(x, y), statistic_named(MEDIAN.name, rule)
    is_counted = statistic.group_scores(pooled)[pooled.group] > 0
    of_x, of_y = int(is_counted[: len(x)].sum()), int(is_counted[len(x) :].sum())
    problem = CornerProblem(*_margins(len(x), len(y), of_x + of_y))
    table, is_upper = whole_table(problem), of_x > problem.moments[0]
    outwards = (
        range(of_x, problem.bounds[1] + 1) if is_upper else range(of_x, problem.bounds[0] - 1, -1)
    )
    tail = tuple((a, max(table.exactly(a), SMALLEST_P)) for a in outwards[:MOST_TAIL_TABLES])
    median = median_of(np.concatenate([x, y]))
    return MedianTable(rule, median, len(x), len(y), of_x, of_y, tail, len(outwards))
