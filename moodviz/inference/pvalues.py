"""From a null distribution and an observed value to the lower, upper and two-sided p-value."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import SMALLEST_P
from moodviz.basics.options import Alternative, Method, TwoSided
from moodviz.engines import checks, monte_carlo
from moodviz.engines.counting import counting_seconds, whole_table
from moodviz.engines.curves import ChiSquare
from moodviz.engines.exact import ExactTails
from moodviz.engines.problems.subsets import Problem
from moodviz.engines.smoothing import Bracketed, SmoothedTails
from moodviz.inference.normal import Standardised
from moodviz.inference.results import PValue, Result
from moodviz.statistics import Statistic

_AT_ONCE = 0.02  # seconds of counting


@dataclass(frozen=True)
class Tails:
    """P-values in the direction of the statistic. Each includes the observed value."""

    lower: PValue
    upper: PValue
    both: PValue
    method: Method
    draws: int | None = None
    guaranteed: bool | None = None  # whether a smoothed p-value's bracket is

    def for_test(self, statistic: Statistic | None) -> dict[Alternative, PValue]:
        """A test with one tail has only the default alternative."""
        if statistic and statistic.one_tailed:
            return {"two-sided": self.upper}
        return self.by_alternative(statistic.rises_with_x if statistic else True)

    def by_alternative(self, rises_with_x: bool) -> dict[Alternative, PValue]:
        less, greater = (self.lower, self.upper) if rises_with_x else (self.upper, self.lower)
        return {"less": less, "greater": greater, "two-sided": self.both}


@dataclass(frozen=True)
class Limits:
    """What counts as at least as extreme as the observed value, ties included."""

    at_most: float
    at_least: float
    far_below: float  # with `far_above`: at least as far from the mean
    far_above: float
    further_below: float  # with `further_above`: what lies past these is not a tie
    further_above: float

    @classmethod
    def of_key(cls, problem: Problem, key: int) -> "Limits":
        mean: Fraction = problem.moments[0]
        slack, distance = problem.slack, abs(key - mean)
        below, above = math.floor(mean - distance), math.ceil(mean + distance)
        further = math.ceil(mean - distance) - slack, math.floor(mean + distance) + slack
        return cls(key + slack, key - slack, below + slack, above - slack, *further)

    @classmethod
    def of_value(cls, value: float, mean: float, tolerance: float) -> "Limits":
        distance = abs(value - mean) - tolerance
        further = mean - distance - 2 * tolerance, mean + distance + 2 * tolerance
        return cls(value + tolerance, value - tolerance, mean - distance, mean + distance, *further)


@dataclass(frozen=True)
class Rule:
    """A mid-p is the mean of the tails with the observed value and without it."""

    two_sided: TwoSided = "double"
    mid_p: bool = False


def _mid_p(
    tail: Callable[[int, bool], Bracketed], problem: Problem, key: int, rule: Rule
) -> list[list[Bracketed]]:
    """For the lower, upper and two-sided mid-p: the terms, each of which counts a half."""
    limits, past = Limits.of_key(problem, key), 1 + 2 * problem.slack

    def halves(key: int, upper: bool) -> list[Bracketed]:
        return [tail(key, upper), tail(key + (past if upper else -past), upper)]

    lower, upper = halves(key, False), halves(key, True)
    if rule.two_sided == "double":
        return [lower, upper, 2 * min(lower, upper, key=lambda terms: sum(t.value for t in terms))]
    mirror = 2 * problem.moments[0] - key
    if limits.far_below >= limits.far_above:  # at the mean: all is as far, and the rest further
        return [lower, upper, [Bracketed(1, 1, 1, True), lower[1], upper[1]]]
    above = mirror > key
    nearest = math.ceil(mirror) if above else math.floor(mirror)
    far = (
        halves(nearest, above) if nearest == mirror or problem.slack else [tail(nearest, above)] * 2
    )
    return [lower, upper, (lower if above else upper) + far]


def counted(p: float, arrangements: int | None) -> PValue:
    p = checks.probability(p)
    if arrangements is None:
        return PValue(max(p, SMALLEST_P))
    count = round(p * arrangements)
    return PValue(count / arrangements, count)


def doubled(p: float) -> float:
    # A bound stays the same bound: what is shown for it has room for a factor of two.
    return p if p <= SMALLEST_P else min(1.0, 2 * checks.probability(p))


def _exact_mid_p(tails: ExactTails, key: int, rule: Rule) -> Tails:
    def tail(key: int, upper: bool) -> Bracketed:
        slack = tails.problem.slack
        p = tails.at_least(key - slack) if upper else tails.at_most(key + slack)
        return Bracketed(p, p, p, guaranteed=True)

    with tails:
        terms = _mid_p(tail, tails.problem, key, rule)
    lower, upper, both = (counted(min(1.0, sum(t.value for t in each) / 2), None) for each in terms)
    return Tails(lower, upper, both, tails.method)


def exact(tails: ExactTails, key: int, rule: Rule) -> Tails:
    if rule.mid_p:
        return _exact_mid_p(tails, key, rule)
    problem, two_sided = tails.problem, rule.two_sided
    limits = Limits.of_key(problem, key)
    with tails:
        lower, upper = tails.both(key)
        if two_sided == "double":
            both = doubled(min(lower, upper))
        elif limits.far_below >= limits.far_above:
            both = 1.0
        else:
            if key < problem.moments[0]:
                parts = lower, tails.at_least(int(limits.far_above))
            else:
                parts = tails.at_most(int(limits.far_below)), upper
            both = sum(part for part in parts if part > SMALLEST_P)
        arrangements = problem.countable if tails.method == "exact" else None
        lower_p, upper_p, both_p = (counted(p, arrangements) for p in (lower, upper, both))
        return Tails(lower_p, upper_p, both_p, tails.method)


def least_possible(result: Result) -> float | None:
    """The smallest p-value that any arrangement of these data gives, if that is quick to count."""
    problem = result.problem
    if problem is None or result.method != "exact" or counting_seconds(problem) > _AT_ONCE:
        return None
    keys, rule = whole_table(problem).keys, Rule(result.two_sided, result.mid_p)
    at_the_ends = (exact(ExactTails(problem), int(key), rule) for key in (keys[0], keys[-1]))
    return min(each.for_test(result.definition)[result.alternative].value for each in at_the_ends)


def smoothed(tails: SmoothedTails, key: int, rule: Rule) -> Tails:
    problem, limits = tails.problem, Limits.of_key(tails.problem, key)
    if rule.mid_p:
        terms, weight = _mid_p(tails.tail, problem, key, rule), 0.5
    else:
        lower, upper = tails.tail(key, upper=False), tails.tail(key, upper=True)
        parts = [min(lower, upper, key=lambda tail: tail.value)] * 2
        if rule.two_sided == "distance" and key < problem.moments[0]:
            parts = [lower, tails.tail(int(limits.far_above) + problem.slack, upper=True)]
        elif rule.two_sided == "distance":
            parts = [upper, tails.tail(int(limits.far_below) - problem.slack, upper=False)]
        terms, weight = [[lower], [upper], parts], 1.0

    def added(found: list[Bracketed]) -> PValue:
        p, low, high = (
            min(1.0, weight * sum(getattr(f, end) for f in found))
            for end in ("value", "low", "high")
        )
        if all(f.high <= SMALLEST_P for f in found):
            p = high = SMALLEST_P
        return PValue(p, interval=(low, high))

    guaranteed = all(term.guaranteed for each in terms for term in each)
    lower_p, upper_p, both_p = map(added, terms)
    return Tails(lower_p, upper_p, both_p, "smoothed", guaranteed=guaranteed)


def _hits(values: Floats | Ints, limits: Limits, mid_p: bool) -> list[float]:
    """In the lower tail, the upper tail and both. Under mid-p a tie with a limit counts a half."""
    far = (values <= limits.far_below) | (values >= limits.far_above)
    lower, upper = values <= limits.at_most, values >= limits.at_least
    hits = [float(np.count_nonzero(each)) for each in (lower, upper, far)]
    if not mid_p:
        return hits
    further = (values < limits.further_below) | (values > limits.further_above)
    strictly = [int(np.count_nonzero(each)) for each in (~upper, ~lower, further)]
    return [(a + b) / 2 for a, b in zip(hits, strictly, strict=True)]


def enumerated(values: Floats, limits: Limits, rule: Rule) -> Tails:
    """From the statistic of every arrangement."""
    lower, upper, far = _hits(values, limits, rule.mid_p)
    both = min(len(values), 2 * min(lower, upper)) if rule.two_sided == "double" else far
    lower_p, upper_p, both_p = (
        PValue(hits / len(values), None if rule.mid_p else int(hits))
        for hits in (lower, upper, both)
    )
    return Tails(lower_p, upper_p, both_p, "exact")


def sampled(values: Floats | Ints, limits: Limits, rule: Rule) -> Tails:
    """From the statistic of random arrangements."""
    draws = len(values)

    def estimated(hits: float, times: int = 1) -> PValue:
        low = monte_carlo.interval(math.floor(hits), draws)[0]
        high = monte_carlo.interval(math.ceil(hits), draws)[1]
        # The observed arrangement is one more draw, which ties with itself.
        p = min(1.0, times * (hits + (0.5 if rule.mid_p else 1)) / (draws + 1))
        count = None if rule.mid_p else min(draws, times * int(hits))
        return PValue(p, count, (min(1.0, times * low), min(1.0, times * high)))

    lower, upper, far = _hits(values, limits, rule.mid_p)
    both = estimated(min(lower, upper), 2) if rule.two_sided == "double" else estimated(far)
    return Tails(estimated(lower), estimated(upper), both, "monte-carlo", draws)


def normal(standardised: Standardised) -> Tails:
    lower, upper = standardised.tails
    lower_p, upper_p, both_p = (
        counted(p, None) for p in (lower, upper, doubled(min(lower, upper)))
    )
    return Tails(lower_p, upper_p, both_p, "normal")


def by_curve(problem: Problem, value: float, standardised: Standardised) -> Tails:
    """From the curve that approximates the statistic."""
    if not isinstance(curve := problem.curve, ChiSquare):
        return normal(standardised)
    lower, upper = (counted(float(tail(np.array(value))), None) for tail in (curve.cdf, curve.sf))
    return Tails(lower, upper, upper, curve.name)
