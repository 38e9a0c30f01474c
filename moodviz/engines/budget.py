"""What there is time for: smoothing, random arrangements, and calls of a user's function."""

import math

from moodviz.engines import monte_carlo
from moodviz.engines.problems.deals import DealtProblem
from moodviz.engines.problems.subsets import Problem, log_binomial

# Estimated seconds. "quick" may try all of its engines in turn, and still ends in about a second.
SMOOTHING = {"auto": 3.0, "quick": 0.35}
QUICK_EXACT, QUICK_LAST_COUNT, QUICK_LOOKUP, QUICK_DRAWS = 0.33, 0.3, 0.2, 0.2
QUADRATIC_LOOKUP, QUADRATIC_DRAWS = 0.9, 0.4  # more, since a quadratic form cannot be smoothed

DRAWS = 99_999
FEWEST_DRAWS = 1_999
_DRAW_SECONDS, _DEALING_SECONDS = 2.5, 1.8

# What a user's function costs is unknown, so these limits count calls.
_CALLS_WHEN_AUTO = 200_000
_CALLS_WHEN_EXACT = 3_000_000
_FUNCTION_DRAWS = 9_999
_FUNCTION_CELLS = 2e8


def plan_draws(
    problem: Problem, seconds: float | None = None, most: int = DRAWS
) -> tuple[monte_carlo.Sampler, int]:
    """How to draw random arrangements, and how many there is time for."""
    seconds = seconds or (_DEALING_SECONDS if isinstance(problem, DealtProblem) else _DRAW_SECONDS)
    sampler = monte_carlo.quickest_sampler(problem)
    return sampler, _round_draws(seconds / sampler.seconds_a_draw, most)


def _round_draws(affordable: float, most: int) -> int:
    """One less than a round number, which makes (hits + 1) / (draws + 1) a short decimal."""
    return next(
        (
            n
            for n in (most, DRAWS, 49_999, 19_999, 9_999, 4_999, 1_999, 999)
            if n <= min(most, affordable)
        ),
        199,
    )


def function_is_enumerable(m: int, n: int, insist: bool) -> bool:
    log_calls = log_binomial(m + n, m)
    most = min(_CALLS_WHEN_EXACT if insist else _CALLS_WHEN_AUTO, _FUNCTION_CELLS / (m + n))
    return log_calls <= math.log(most)


def function_draws(total: int) -> int:
    return _round_draws(_FUNCTION_CELLS / total, _FUNCTION_DRAWS)
