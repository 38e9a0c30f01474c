"""From a null distribution and an observed value to the lower, upper and two-sided p-value.

Each tail includes the observed value. A two-sided p-value is twice the smaller tail, or the
probability of lying at least as far from the mean, or for Fisher's test that of the values that are
no more probable. A mid-p is the mean of a p-value with the observed value and without it.
"""

import math
from dataclasses import dataclass

from moodviz.basics.cache import CACHE
from moodviz.basics.formatting import SMALLEST_P
from moodviz.basics.options import Alternative, Method, TwoSided
from moodviz.engines import checks, monte_carlo
from moodviz.engines.counting import counting_seconds, whole_table
from moodviz.engines.exact import ExactTails
from moodviz.engines.null import Bracketed, NullDistribution
from moodviz.inference.outcome import Outcome, PValue
from moodviz.statistics import Statistic

_AT_ONCE = 0.02  # seconds of counting


@dataclass(frozen=True)
class Rule:
    two_sided: TwoSided = "double"
    mid_p: bool = False
    upper_only: bool = False  # then that tail stands in for the lower, which is not counted


@dataclass(frozen=True)
class PValues:
    """In the direction of the statistic."""

    lower: PValue
    upper: PValue
    both: PValue
    method: Method
    draws: int | None = None
    guaranteed: bool | None = None  # whether a smoothed p-value's bracket is

    def for_test(self, statistic: Statistic) -> dict[Alternative, PValue]:
        """A test with one tail has only the one alternative."""
        if statistic.one_tailed:
            return {statistic.tail_of: self.upper}
        if statistic.rises_with_x:
            return {"less": self.lower, "greater": self.upper, "two-sided": self.both}
        return {"less": self.upper, "greater": self.lower, "two-sided": self.both}


def _pvalue(share: Bracketed, times: int, null: NullDistribution | None, mid_p: bool) -> PValue:
    """`times` that share of the arrangements, with the count or the interval that it has."""
    if share.runs:
        p, low, high = (min(1.0, times * each) for each in (share.value, share.low, share.high))
        return PValue(max(p, SMALLEST_P), interval=(low, max(high, SMALLEST_P)), runs=share.runs)
    if null and (draws := null.draws):
        hits = round(2 * share.value * draws) / 2  # under mid-p, a tie is half a hit
        low = monte_carlo.interval(math.floor(hits), draws)[0]
        high = monte_carlo.interval(math.ceil(hits), draws)[1]
        # The observed arrangement is one more draw, which ties with itself.
        p = monte_carlo.estimate(hits - 0.5 if mid_p else hits, draws)
        count = None if mid_p else min(draws, times * int(hits))
        return PValue(min(1.0, times * p), count, (min(1.0, times * low), min(1.0, times * high)))
    p, high = (min(1.0, times * checks.probability(each)) for each in (share.value, share.high))
    if share.high <= 2 * SMALLEST_P:  # a bound stays the same bound, which has room for that factor
        p = high = SMALLEST_P
    if null and null.method == "smoothed":
        return PValue(p, interval=(min(1.0, times * share.low), high))
    if null and null.method == "exact" and not mid_p and (total := null.problem.countable):
        return PValue(round(p * total) / total, round(p * total))
    return PValue(p)


def from_tails(
    lower: Bracketed,
    upper: Bracketed,
    as_far: Bracketed | None = None,
    *,
    found_by: NullDistribution | Method,
    mid_p: bool = False,
) -> PValues:
    """The two-sided p-value is `as_far` if that is given, else twice the smaller tail."""
    both, times = (as_far, 1) if as_far else (min(lower, upper, key=lambda tail: tail.value), 2)
    null, method = (None, found_by) if isinstance(found_by, str) else (found_by, found_by.method)
    return PValues(
        lower=_pvalue(lower, 1, null, mid_p),
        upper=_pvalue(upper, 1, null, mid_p),
        both=_pvalue(both, times, null, mid_p),
        method=method,
        draws=null.draws if null else None,
        guaranteed=lower.guaranteed and upper.guaranteed and both.guaranteed
        if method == "smoothed"
        else None,
    )


def at(null: NullDistribution, key: int, rule: Rule) -> PValues:
    def tails(strictly: bool) -> list[Bracketed]:
        if rule.upper_only:
            return [null.tail(key, True, strictly)] * 2
        lower, upper = (null.tail(key, upper, strictly) for upper in (False, True))
        if rule.two_sided == "double":
            return [lower, upper]
        mirror = null.problem.opposite(key)
        opposite = null.tail(mirror, upper=mirror > key, strictly=strictly)
        return [lower, upper, opposite.plus(lower if mirror > key else upper)]

    found = tails(strictly=False)
    if rule.mid_p:
        found = [a.plus(b, weight=0.5) for a, b in zip(found, tails(strictly=True), strict=True)]
    return from_tails(*found, found_by=null, mid_p=rule.mid_p)


def by_curve(lower: float, upper: float, curve: str) -> PValues:
    return from_tails(Bracketed.exactly(lower), Bracketed.exactly(upper), found_by=curve)


def smaller_tail(result: Outcome) -> tuple[bool, Alternative]:
    """Whether it is the statistic's upper tail, and the one-sided alternative it belongs to."""
    less, greater = (result.pvalues[each].value for each in ("less", "greater"))
    side: Alternative = "greater" if greater < less else "less"
    return result.definition.is_upper_tail(side), side


def least_possible(result: Outcome) -> float | None:
    """The smallest p-value that any arrangement of these data gives, if that is quick to count."""
    problem = result.problem
    if problem is None or result.method != "exact" or counting_seconds(problem) > _AT_ONCE:
        return None
    rule = Rule(result.two_sided, result.mid_p)

    def at_both_ends() -> list[PValues]:
        with ExactTails(problem) as null:
            return [at(null, key, rule) for key in whole_table(problem).keys[[0, -1]].tolist()]

    found = CACHE.get(("p at both ends", problem.fingerprint, rule), at_both_ends)
    return min(each.for_test(result.definition)[result.alternative].value for each in found)
