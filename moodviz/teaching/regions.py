"""The keys at which a rank test rejects, for deciding many simulated samples at once."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from moodviz.basics.arrays import Bools, Ints
from moodviz.basics.options import LookupMethod, Method
from moodviz.distribution.adequacy import normal_limits, sides
from moodviz.distribution.critical_values import SEARCHES, level_of_a_tail, one_side
from moodviz.distribution.untied import keys_at
from moodviz.engines import quantiles
from moodviz.engines.choice import with_tails
from moodviz.engines.null import NullDistribution
from moodviz.engines.problems.base import Problem
from moodviz.teaching.rejection import Rejection


@dataclass(frozen=True)
class Region:
    """A test rejects at keys up to `lower` and from `upper` on."""

    test: str
    critical: Literal["exact", "normal"]
    lower: float
    upper: float
    size: float
    method: Method

    def rejects(self, keys: Ints) -> Bools:
        return (keys <= self.lower) | (keys >= self.upper)

    def rejections(self, keys: Ints) -> int:
        return int(np.count_nonzero(self.rejects(keys)))


def exact_region(
    test: str,
    problem: Problem,
    level: float,
    used: tuple[bool, bool],
    method: LookupMethod,
    as_printed: bool = False,
) -> Region:
    """The largest with at most `level` in each tail that is `used`, the lower first.

    `as_printed` rounds an approximate critical value outwards, as a table of them does.
    """

    def end(tails: NullDistribution, upper: bool) -> tuple[float, float]:
        never = math.inf if upper else -math.inf
        if not used[upper]:
            return never, 0.0
        tail = quantiles.Tail(tails, upper)
        value, size = one_side(tail, level_of_a_tail(level), "conservative", as_printed)
        if value is None:
            return never, size
        first, last = keys_at(problem, value)
        return first if upper else last, size

    def both(tails: NullDistribution) -> Region:
        (lower, lower_size), (upper, upper_size) = end(tails, False), end(tails, True)
        return Region(test, "exact", lower, upper, lower_size + upper_size, tails.method)

    return with_tails(problem, quantiles.queries(problem, SEARCHES), method, both)


def normal_region(rejection: Rejection) -> Region:
    """Where the same test rejects by the normal curve."""
    low, high = normal_limits(rejection.null.problem, rejection.values.alpha)
    (if_small, if_large), found = (
        sides(rejection.statistic, rejection.alternative),
        rejection.true_size(),
    )
    lower, upper = (
        math.floor(low) if if_small else -math.inf,
        math.ceil(high) if if_large else math.inf,
    )
    return Region(rejection.values.test, "normal", lower, upper, found.size, found.method)
