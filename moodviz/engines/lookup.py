"""Many tails of one law, for a picture or a critical value: exact, smoothed, or sampled."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Protocol, TypeVar

import numpy as np

from moodviz.basics.cache import CACHE
from moodviz.basics.formatting import Interval
from moodviz.basics.options import LookupMethod, Method
from moodviz.engines import budget, monte_carlo
from moodviz.engines.effort import Effort
from moodviz.engines.exact import ExactTails
from moodviz.engines.problems.deals import DealtProblem
from moodviz.engines.problems.subsets import Problem
from moodviz.engines.smoothing import FAINT, ROUGH_ERROR, RoughTails
from moodviz.engines.table import Table
from moodviz.errors import TooLargeError

_T = TypeVar("_T")
_QUICK_INVERSION_FROM = 40
_MOST_DRAWS = 199_999


class AnyTails(Protocol):
    @property
    def problem(self) -> Problem: ...

    @property
    def method(self) -> Method: ...

    @property
    def table(self) -> Table | None:
        """The whole distribution, if that is what answers the queries."""

    def at_most(self, key: int) -> float: ...

    def at_least(self, key: int) -> float: ...


@dataclass(frozen=True, eq=False)
class SampledTails:
    problem: Problem
    table: Table
    draws: int
    method: Method = "monte-carlo"

    @classmethod
    def of(cls, problem: Problem, seconds: float) -> "SampledTails":
        """Always from the same seed, so that a page shows the same numbers every time."""
        sampler, draws = budget.plan_draws(problem, seconds, _MOST_DRAWS)
        keys = monte_carlo.random_keys(problem, sampler, draws, np.random.default_rng(0))
        return cls(problem, Table.tally(keys, np.ones(draws), draws), draws)

    def at_most(self, key: int) -> float:
        return self.table.at_most(key)

    def at_least(self, key: int) -> float:
        return self.table.at_least(key)


def draws_of(tails: AnyTails) -> int | None:
    return tails.draws if isinstance(tails, SampledTails) else None


def interval_around(p: float, method: Method, draws: int | None) -> Interval | None:
    """For a probability from `with_tails`, unless it is exact."""
    if draws:
        return monte_carlo.interval(round(p * draws), draws)
    error = ROUGH_ERROR * max(min(p, 1 - p), FAINT)
    return (max(0.0, p - error), min(1.0, p + error)) if method == "smoothed" else None


def with_tails(
    problem: Problem, queries: int, method: LookupMethod, work: Callable[[AnyTails], _T]
) -> _T:
    """Does `work` with the first engine that can answer all of its queries."""
    seconds, draw_seconds = budget.QUICK_LOOKUP, budget.QUICK_DRAWS
    if isinstance(problem, DealtProblem):
        seconds, draw_seconds = budget.QUADRATIC_LOOKUP, budget.QUADRATIC_DRAWS
    effort = Effort(seconds) if method == "quick" else None
    # For a small sample, inversion would spend its effort only to step aside.
    invert = method != "quick" or problem.size >= _QUICK_INVERSION_FROM
    try:
        with ExactTails(problem, queries, effort, invert) as tails:
            return work(tails)
    except TooLargeError:
        if method == "exact":
            raise
    with suppress(TooLargeError):
        return work(RoughTails(problem))
    return work(
        CACHE.get(
            ("sampled", problem.fingerprint, problem.offset, problem.step),
            lambda: SampledTails.of(problem, draw_seconds),
        )
    )
