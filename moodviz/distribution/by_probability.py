"""A two-sided test that rejects the least probable values, as Fisher's does.

Its two tails need not hold half of α each.
"""

from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.engines.counting import whole_table
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.tables import EQUALLY_PROBABLE
from moodviz.statistics import Statistic

_ROUNDING = 1e-11


def two_sided_pvalues(probabilities: Floats) -> Floats:
    """For each value: the probability of all that are no more probable."""
    ascending = np.sort(probabilities)
    as_probable = ascending.searchsorted(probabilities * (1 + EQUALLY_PROBABLE), "right")
    return np.asarray(np.minimum(ascending.cumsum()[as_probable - 1], 1))


def levels_of_the_tails(
    statistic: Statistic, problem: Problem, level: Fraction, is_two_sided: bool
) -> tuple[Fraction, Fraction]:
    """What the lower and the upper tail may hold, where an even share would be `level`."""
    if not (is_two_sided and statistic.two_sided_rule):
        return level, level
    probabilities = whole_table(problem).probabilities
    rejected = probabilities * (two_sided_pvalues(probabilities) <= 2 * level * (1 + _ROUNDING))
    mode = int(probabilities.argmax())
    lower, upper = (
        Fraction(max(part.sum() * (1 + _ROUNDING), 1e-305))
        for part in (rejected[:mode], rejected[mode + 1 :])
    )
    return lower, upper
