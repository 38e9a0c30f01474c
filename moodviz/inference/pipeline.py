"""A statistic and its tails on prepared samples: exact, smoothed, sampled or normal."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from moodviz.basics import memory, options
from moodviz.basics.arrays import Floats
from moodviz.basics.notes import Note
from moodviz.basics.options import CURVES, Center, MedianRule, MethodRequest, Ties, TwoSided
from moodviz.distribution.null import Null
from moodviz.engines import budget, function, monte_carlo
from moodviz.engines.effort import Effort
from moodviz.engines.exact import ExactTails
from moodviz.engines.problems.subsets import Problem
from moodviz.engines.smoothing import SmoothedTails
from moodviz.errors import InputError, TooLargeError
from moodviz.inference import normal, pvalues
from moodviz.inference.locations import shift_warning
from moodviz.inference.normal import Standardised
from moodviz.samples.pooled import Pooled
from moodviz.statistics import DESIGNS, MEDIAN, Aspect, Statistic

_MOST_KEPT_SCORES = 50_000
BYTES_A_VALUE = 200  # while ranking and scoring

_SAMPLED = "An exact p-value is out of reach for these data, so it is a Monte Carlo estimate."
_SAMPLED_TO_BE_QUICK = "No other answer is quick for these data, so p is a Monte Carlo estimate."
TOO_LARGE_TO_SAMPLE = (
    "These samples are too large both for an exact p-value and for enough Monte Carlo draws, "
    "so it comes from the {} approximation."
)
_CONSTANT = "Every arrangement gives the same statistic, so p is 1{}."
_NO_STEP = "This statistic has no fixed step, so there is no continuity correction."
_FEW_DIGITS = (
    "The values differ only in digits that the function's own arithmetic may round away, which "
    "can make or break ties. Subtract a common offset, or use a named test."
)


@dataclass(frozen=True, kw_only=True)
class Request:
    """The options that shape an outcome, checked."""

    ties: Ties = "midrank"
    two_sided: TwoSided = "double"
    center: Center | None = None
    method: MethodRequest = "auto"
    tie_correction: bool = True
    continuity: bool = False
    median_rule: MedianRule = "below"
    round_to: int | None = None
    shift: float = 0.0
    mid_p: bool = False
    rng: np.random.Generator

    def __post_init__(self) -> None:
        options.check_choice("ties", self.ties, options.TIES)
        options.check_choice("two_sided", self.two_sided, options.TWO_SIDED)
        options.check_choice("center", self.center, (None, "median"))
        options.check_choice("method", self.method, options.METHODS)
        options.check_choice("median_rule", self.median_rule, options.MEDIAN_RULES)
        options.check_switch("tie_correction", self.tie_correction)
        options.check_switch("continuity", self.continuity)
        options.check_switch("mid_p", self.mid_p)
        options.check_decimals(self.round_to)

    @property
    def rule(self) -> pvalues.Rule:
        return pvalues.Rule(self.two_sided, bool(self.mid_p))


@dataclass(frozen=True)
class Outcome:
    statistic: float
    standardised: Standardised
    tails: pvalues.Tails
    by_curve: pvalues.Tails
    notes: list[str]
    normal_is_unsafe: bool = False
    problem: Problem | None = None  # for a picture, unless it is too large to carry about
    warning: str | None = None


def _repeatable(
    problem: Problem, key: int, request: Request
) -> Iterator[Callable[[], pvalues.Tails]]:
    """The engines that draw no random numbers, in the order in which a method tries them."""
    method, sides = request.method, request.rule
    if method in ("auto", "exact"):
        yield lambda: pvalues.exact(ExactTails(problem), key, sides)
    if method == "quick":
        yield lambda: pvalues.exact(ExactTails(problem, 2, Effort(budget.QUICK_EXACT)), key, sides)
    if method in ("auto", "quick"):
        effort = Effort(budget.SMOOTHING[method])
        yield lambda: pvalues.smoothed(SmoothedTails(problem, effort), key, sides)
    if method == "quick":
        effort = Effort(budget.QUICK_LAST_COUNT)
        yield lambda: pvalues.exact(ExactTails(problem, 2, effort, invert=False), key, sides)


def tails_of(
    problem: Problem, key: int, by_curve: pvalues.Tails, request: Request
) -> tuple[pvalues.Tails, list[str]]:
    if request.method == "normal":
        return by_curve, []
    for engine in _repeatable(problem, key, request):
        try:
            return engine(), []
        except TooLargeError:
            if request.method == "exact":
                raise
    asked_for = request.method == "monte-carlo"
    if request.method == "quick":
        sampler, draws = budget.plan_draws(problem, budget.QUICK_DRAWS)
    else:
        sampler, draws = budget.plan_draws(problem)
    if not asked_for and draws < budget.FEWEST_DRAWS:
        return by_curve, [TOO_LARGE_TO_SAMPLE.format(by_curve.method)]
    keys = monte_carlo.random_keys(problem, sampler, draws, request.rng)
    tails = pvalues.sampled(keys, pvalues.Limits.of_key(problem, key), request.rule)
    return tails, [] if asked_for else [
        _SAMPLED_TO_BE_QUICK if request.method == "quick" else _SAMPLED
    ]


def _standardised(
    statistic: Statistic, pooled: Pooled, problem: Problem, key: int, request: Request
) -> Standardised:
    if statistic.one_tailed:
        return Standardised(math.nan)
    null, correction = problem, Fraction(0)
    if (
        statistic.on_ranks
        and problem.deviation
        and (request.continuity or not request.tie_correction)
    ):
        untied = Null.of(statistic, DESIGNS[statistic.design].sizes_of(pooled)).problem
        null = problem if request.tie_correction else untied
        correction = untied.step / 2 if request.continuity else correction
    return Standardised.of(problem.offset + problem.step * key, null, correction)


def _shape_warning(skewness: float, kurtosis: float, z: float, curve: str = "normal") -> str | None:
    if math.isnan(z) or not normal.is_unsafe(skewness, kurtosis, z):
        return None
    whose = (
        "The statistic's" if curve == "normal" else "For the smallest sample, the summed scores'"
    )
    return (
        f"{whose} distribution is far from normal (skewness {skewness:.2f}, excess "
        f"kurtosis {kurtosis:.2f}), so the {curve} p-value is unreliable. Monte Carlo does not "
        "depend on that shape."
    )


def _other_rule(rule: MedianRule) -> str:
    """The median test is blind when the median is the least value, or the greatest."""
    end, other = ("least", "above") if rule == "below" else ("greatest", "below")
    return Note.of(
        "blind-median",
        f"The pooled median is the {end} value, so nothing lies {rule} it. Count the values "
        f"{other} it instead: median_rule='{other}' (--median-rule {other}).",
    )


def of_statistic(statistic: Statistic, samples: Sequence[Floats], request: Request) -> Outcome:
    with memory.reserve(BYTES_A_VALUE * sum(map(len, samples))):
        pooled = DESIGNS[statistic.design].pooled(samples)
        scored = statistic.scored(pooled, request.ties)
        problem, key = scored.problem, scored.observed
        standardised = _standardised(statistic, pooled, problem, key, request)
        exposed = statistic.compares is Aspect.SPREAD and not request.center
        shifted = shift_warning(pooled) if exposed else None
    value, warning = problem.value(key), None
    by_curve = pvalues.by_curve(problem, value, standardised)
    # No curve approximates a statistic that cannot vary: its whole mass lies in the tail.
    fallback = by_curve if problem.deviation else pvalues.by_curve(problem, 0.0, standardised)
    tails, notes = tails_of(problem, key, fallback, request)
    if not problem.deviation:
        notes.append(_CONSTANT.format("" if statistic.one_tailed else " and z is undefined"))
        if statistic.name == MEDIAN.name and len(pooled.values) > 1 and not value:
            notes.append(_other_rule(request.median_rule))
    elif tails.method in CURVES:
        warning = _shape_warning(*problem.shape(), problem.z(key), tails.method)
        notes += [warning] if warning else []
    if request.continuity and (statistic.one_tailed or not statistic.on_ranks):
        notes.append(_NO_STEP)
    if statistic.one_tailed and not request.tie_correction and pooled.tied:
        notes.append("This statistic always allows for ties.")
    kept = problem if len(problem.scores) <= _MOST_KEPT_SCORES else None
    return Outcome(value, standardised, tails, by_curve, notes, warning is not None, kept, shifted)


def of_function(test: function.Function, x: Floats, y: Floats, request: Request) -> Outcome:
    method, data = request.method, np.concatenate([x, y])
    enumerable = budget.function_is_enumerable(len(x), len(y), insist=method == "exact")
    if method == "exact" and not enumerable:
        raise TooLargeError(
            f"Samples of {len(x):,} and {len(y):,} have too many arrangements to call a function "
            "on each. Use method='monte-carlo', or one of the named tests."
        )
    observed = function.observed_value(test, x, y)
    complete = enumerable and method != "monte-carlo"
    if complete:
        values = function.every_value(test, x, y)
    else:
        values = function.random_values(test, x, y, budget.function_draws(len(data)), request.rng)
    mean, deviation = function.mean_and_deviation(values)
    finite = math.isfinite(observed) and math.isfinite(mean)
    if not finite and (request.two_sided == "distance" or method == "normal"):
        raise InputError(
            "The test function is infinite for some arrangements, so it has no mean. "
            "Use two_sided='double' and a method other than 'normal'."
        )
    tolerance = function.tolerance(values, observed, data)
    z = (observed - mean) / deviation if finite and deviation > tolerance else math.nan

    notes = [] if complete else ["The mean and variance behind z are estimated from the draws."]
    if function.may_lose_digits(data):
        notes.append(_FEW_DIGITS)
    if request.continuity:
        notes.append(_NO_STEP)
    standardised = Standardised(z)
    by_curve = pvalues.normal(standardised)
    if method == "normal":
        scores = (values - mean) / (deviation or 1.0)
        warning = _shape_warning(float((scores**3).mean()), float((scores**4).mean()) - 3, z)
        notes += [warning] if warning else []
        return Outcome(observed, standardised, by_curve, by_curve, notes, bool(warning))
    if method != "monte-carlo" and not complete:
        notes.insert(0, _SAMPLED)
    count = pvalues.enumerated if complete else pvalues.sampled
    tails = count(values, pvalues.Limits.of_value(observed, mean, tolerance), request.rule)
    return Outcome(observed, standardised, tails, by_curve, notes)
