"""The p-values of a value of a statistic, without the data behind it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from moodviz.basics.cache import cached
from moodviz.basics.formatting import SMALLEST_P
from moodviz.basics.options import EXACT_METHODS
from moodviz.distribution.null import Null
from moodviz.distribution.rough_limits import curve_or_draws
from moodviz.distribution.untied import keys_at
from moodviz.engines.choice import answer, for_critical_values
from moodviz.engines.counting import counting_seconds, whole_table
from moodviz.engines.null import NullDistribution
from moodviz.inference import pvalues
from moodviz.inference.normal import Standardised, curve_tails
from moodviz.inference.pvalues import PValues

_AT_ONCE = 0.25  # seconds of counting


@dataclass(frozen=True)
class Lookup:
    attainable: bool
    found: PValues
    by_curve: PValues
    neighbours: tuple[float, ...]  # the nearest attainable values, where those are at hand
    is_outside: bool  # of the range that the statistic has


@cached
def value_range(null: Null) -> tuple[float, float] | None:
    """The least and the greatest value, where those are quick to find."""
    problem = null.problem
    low, high = problem.attained_bound(upper=False), problem.attained_bound(upper=True)
    if low is None or high is None:
        if counting_seconds(problem) > _AT_ONCE:
            return None
        low, high = whole_table(problem).keys[[0, -1]].tolist()
    return problem.value(low), problem.value(high)


@cached
def look_up(null: Null, value: float, rounding: float = 0.0) -> Lookup:
    """`rounding` is how far `value` may be from what it stands for, as 9.467 is from 9.4666…"""
    problem = null.problem
    lowest, highest = problem.bounds
    first = min(max(keys_at(problem, value - rounding)[0], lowest), highest + 1)
    last = min(max(keys_at(problem, value + rounding)[1], lowest - 1), highest)
    deviation = float(problem.deviation * problem.step)
    z = (value - problem.value(problem.moments[0])) / deviation if deviation else math.nan
    by_curve = pvalues.by_curve(*curve_tails(problem, value, Standardised(z)), null.statistic.curve)
    if null.other_curve:
        curve = null.approximation
        by_curve = pvalues.by_curve(curve.cdf(value), curve.at_least(value), null.statistic.curve)

    def work(tails: NullDistribution) -> Lookup:
        lower, upper = tails.bracketed(last, upper=False), tails.bracketed(first, upper=True)
        near = min(lower.value, upper.value)
        without = tails.at_most(first - 1) if near < upper.value else tails.at_least(last + 1)
        # Only an exact law shows which points of its lattice are empty.
        exact = tails.method in EXACT_METHODS
        attainable = first <= last and (near > without or near == SMALLEST_P or not exact)
        neighbours: tuple[float, ...] = ()
        if not attainable and exact and tails.table:
            index = int(tails.table.keys.searchsorted(first))
            neighbours = tuple(
                problem.values(tails.table.keys[max(index - 1, 0) : index + 1]).tolist()
            )
        is_outside = first > highest or last < lowest or (exact and near == 0)
        found = pvalues.from_tails(lower, upper, found_by=tails)
        if (rule := null.statistic.two_sided_rule) and first == last:
            found = pvalues.at(tails, first, pvalues.Rule(rule))
        return Lookup(attainable, found, by_curve, neighbours, is_outside)

    # As for the critical values beside it. At a level of 0, a curve replaces only a few draws.
    last_resort = partial(curve_or_draws, statistic=null.statistic, level=Fraction(0))
    return answer(problem, for_critical_values(problem, 4, "quick", False, last_resort), work)
