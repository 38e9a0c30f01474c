"""The p-values of a value of a statistic, without the data behind it."""

import math
from dataclasses import dataclass

from moodviz.basics.cache import cached
from moodviz.basics.formatting import SMALLEST_P
from moodviz.basics.options import EXACT_METHODS, Method
from moodviz.distribution.null import Null
from moodviz.distribution.untied import keys_at
from moodviz.engines.counting import counting_seconds, whole_table
from moodviz.engines.lookup import AnyTails, draws_of, interval_around, with_tails
from moodviz.inference import pvalues
from moodviz.inference.normal import Standardised
from moodviz.inference.results import PValue

_AT_ONCE = 0.25  # seconds of counting


@dataclass(frozen=True)
class Lookup:
    attainable: bool  # without ties
    at_most: PValue
    at_least: PValue
    two_sided: PValue  # twice the smaller tail
    by_curve: pvalues.Tails
    method: Method
    neighbours: tuple[float, ...]  # the nearest attainable values, where those are at hand
    is_outside: bool  # of the range that untied data can give


@cached
def value_range(null: Null) -> tuple[float, float] | None:
    """The least and the greatest value without ties, where those are quick to find."""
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

    def work(tails: AnyTails) -> Lookup:
        lower, upper = tails.at_most(last), tails.at_least(first)
        near = min(lower, upper)
        without = tails.at_most(first - 1) if lower < upper else tails.at_least(last + 1)
        # Only an exact law shows which points of its lattice are empty.
        exact = tails.method in EXACT_METHODS
        attainable = first <= last and (near > without or near == SMALLEST_P or not exact)
        neighbours: tuple[float, ...] = ()
        if not attainable and exact and tails.table:
            index = int(tails.table.keys.searchsorted(first))
            neighbours = tuple(
                problem.values(tails.table.keys[max(index - 1, 0) : index + 1]).tolist()
            )

        def found(p: float, times: int = 1) -> PValue:
            if interval := interval_around(p, tails.method, draws_of(tails)):
                low, high = (min(1.0, times * end) for end in interval)
                return PValue(min(1.0, times * p), interval=(low, high))
            arrangements = problem.countable if tails.method == "exact" else None
            p = pvalues.doubled(p) if times == 2 else p
            return pvalues.counted(p, arrangements)

        normal = pvalues.by_curve(problem, value, Standardised(z))
        return Lookup(
            attainable=attainable,
            at_most=found(lower),
            at_least=found(upper),
            two_sided=found(near, 2),
            by_curve=normal,
            method=tails.method,
            neighbours=neighbours,
            is_outside=first > highest or last < lowest or (exact and near == 0),
        )

    return with_tails(problem, 4, "quick", work)
