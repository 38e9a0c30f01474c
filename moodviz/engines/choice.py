"""Which engine answers. Each purpose lists its engines in order, and `answer` tries them.

All times are estimated seconds, from counts of operations. No clock is read, so the same data gets
the same engine on every machine.
"""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar

import numpy as np

from moodviz.basics.cache import CACHE
from moodviz.basics.formatting import Interval
from moodviz.basics.options import LookupMethod, Method, MethodRequest, Seed
from moodviz.engines import monte_carlo
from moodviz.engines.counting import counting_seconds
from moodviz.engines.effort import Effort
from moodviz.engines.exact import ExactTails
from moodviz.engines.null import NullDistribution, TabledTails
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.deals import DealtProblem
from moodviz.engines.problems.listed import ListedProblem
from moodviz.engines.problems.subsets import smaller_sample
from moodviz.engines.smoothing import RoughTails, SmoothedTails, rough_limits
from moodviz.errors import TooLargeError

Engine = Callable[[Problem], NullDistribution]
_T = TypeVar("_T")

FEWEST_DRAWS = 1_999  # for a p-value, unless Monte Carlo was asked for
FEW_DRAWS = 9_999  # with no more than these, a curve is usually better
_MOST_LOOKUP_DRAWS = 199_999
_TO_COUNT_CRITICAL_VALUES = 2.0  # seconds
_QUICK_INVERSION_FROM = 40  # values in a sample; with fewer it would only spend its time and fail


def answer(
    problem: Problem, engines: Iterable[Engine], work: Callable[[NullDistribution], _T]
) -> _T:
    """Does `work` with the first engine that can answer all of its queries."""
    refusal = TooLargeError("No engine applies.")
    for engine in engines:
        try:
            with engine(problem) as null:
                return work(null)
        except TooLargeError as error:
            refusal = TooLargeError(*error.args)  # without the traceback, which holds the memory
    raise refusal


def _exact(seconds: float = math.inf, queries: int = 2, invert: bool = True) -> Engine:
    return lambda problem: ExactTails(problem, queries, Effort(seconds), invert)


def _smoothed(seconds: float, surely_to: float | None = None) -> Engine:
    return lambda problem: SmoothedTails(problem, Effort(seconds), surely_to)


def _seeded(problem: Problem, seconds: float) -> TabledTails:
    """The same draws every time, so that a page always shows the same numbers."""
    return monte_carlo.sampled(problem, seconds, np.random.default_rng(0), most=_MOST_LOOKUP_DRAWS)


def seconds_to_draw(problem: Problem, method: str) -> float:
    """For a p-value."""
    if method == "quick":
        return 0.2
    return 1.8 if isinstance(problem, DealtProblem) else 2.5


def for_a_pvalue(problem: Problem, method: MethodRequest, rng: Seed) -> list[Engine]:
    """The quick method may try all of its engines in turn, and still ends in about a second.

    Where they all decline, `inference/beyond_counting.py` takes over.
    """
    # Without tables, so that a seed gives what it always gave.
    seconds = seconds_to_draw(problem, method)
    plain: Engine = partial(monte_carlo.sampled, seconds=seconds, rng=rng, tables=False)
    if_listed = [plain] if isinstance(problem, ListedProblem) else []  # it holds its own draws
    match method:
        case "exact":
            return [_exact()]
        case "auto":
            return [_exact(), _smoothed(3.0), *if_listed]
        case "quick":
            return [_exact(0.33), _smoothed(0.35), _exact(0.3, invert=False), *if_listed]
    return [plain]


def _seconds_for_many(problem: Problem) -> float:
    return 0.4 if isinstance(problem, DealtProblem) else 0.2


def drawn_for_many_tails(problem: Problem) -> TabledTails:
    entry = "sampled", problem.fingerprint, problem.offset, problem.step
    return CACHE.get(entry, lambda: _seeded(problem, _seconds_for_many(problem)))


def for_many_tails(problem: Problem, queries: int, method: LookupMethod) -> list[Engine]:
    """For a picture, which needs fewer digits than a p-value."""
    if method == "exact":
        return [_exact(queries=queries)]
    exact = _exact(queries=queries)
    if method == "quick":
        # A quadratic form cannot be smoothed, so its other engines get more time.
        seconds = 0.9 if isinstance(problem, DealtProblem) else 0.2
        exact = _exact(seconds, queries, smaller_sample(problem) >= _QUICK_INVERSION_FROM)
    counted = _exact(_TO_COUNT_CRITICAL_VALUES, queries, invert=False)
    draws_are_rough = (
        not isinstance(problem, ListedProblem)  # which holds its own draws
        and monte_carlo.affordable_draws(problem, _seconds_for_many(problem)) < FEWEST_DRAWS
    )
    return [exact, RoughTails, *([counted] if draws_are_rough else []), drawn_for_many_tails]


def for_critical_values(
    problem: Problem, queries: int, method: LookupMethod, patient: bool, last_resort: Engine
) -> list[Engine]:
    """The same, but a longer count comes before the last resort; if `patient`, before smoothing."""
    exact, *rough = for_many_tails(problem, queries, method)
    if not rough:
        return [exact]
    counted = _exact(_TO_COUNT_CRITICAL_VALUES, queries, invert=False)
    return [exact, *([counted, RoughTails] if patient else [RoughTails, counted]), last_resort]


def for_a_survey(is_quick_to_count: bool) -> list[Engine]:
    """Of hundreds of sizes. What is too lumpy to smooth is small enough to count."""
    return [ExactTails] if is_quick_to_count else [RoughTails, ExactTails]


def for_a_sure_verdict(problem: Problem, patient: bool) -> list[Engine]:
    """Whether a tail exceeds a level. A wide but guaranteed bracket usually settles that."""
    counted = _exact(math.inf if patient else 0.2, queries=1)
    if problem.log_arrangements > 16 and counting_seconds(problem, 1) > 3e-3:
        return [_smoothed(0.1, surely_to=1e-2), _smoothed(0.1, surely_to=2e-4), counted]
    return [counted]


FOR_A_ROUGH_VERDICT: list[Engine] = [_smoothed(0.35), partial(_seeded, seconds=0.05)]


def with_tails(
    problem: Problem, queries: int, method: LookupMethod, work: Callable[[NullDistribution], _T]
) -> _T:
    return answer(problem, for_many_tails(problem, queries, method), work)


def interval_around(p: float, method: Method, draws: int | None) -> Interval | None:
    """For a probability from `with_tails`, unless it is exact."""
    if draws:
        return monte_carlo.interval(round(p * draws), draws)
    return rough_limits(p) if method == "smoothed" else None
