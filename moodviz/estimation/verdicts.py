"""Whether a tail is at most the level. That needs far fewer digits than a p-value does."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from moodviz.engines import budget
from moodviz.engines.counting import counting_seconds
from moodviz.engines.effort import Effort
from moodviz.engines.exact import ExactTails
from moodviz.engines.lookup import SampledTails
from moodviz.engines.problems.subsets import Problem
from moodviz.engines.smoothing import SmoothedTails
from moodviz.errors import TooLargeError

_AT_ONCE = 3e-3  # seconds of counting
_ROUGHLY, _FINELY = 1e-2, 2e-4  # tolerances of a guaranteed bracket
_EQUAL = 1e-11


def _exact(problem: Problem, key: int, upper: bool, effort: Effort | None = None) -> float:
    with ExactTails(problem, 1, effort) as tails:
        return tails.at_least(key - problem.slack) if upper else tails.at_most(key + problem.slack)


def brackets(
    problem: Problem, key: int, upper: bool, patient: bool = True
) -> Iterator[tuple[float, float, str]]:
    """Ever closer ones around a tail, each with what a verdict from it may be called."""
    if problem.log_arrangements > 16 and counting_seconds(problem, 1) > _AT_ONCE:
        for tolerance in (_ROUGHLY, _FINELY):
            with suppress(TooLargeError):
                found = SmoothedTails(problem, Effort(0.1), surely_to=tolerance).tail(key, upper)
                yield found.low, found.high, "exact"
    with suppress(TooLargeError):
        p = _exact(problem, key, upper, None if patient else Effort(budget.QUICK_LOOKUP))
        yield p, p, "exact"
    with suppress(TooLargeError):
        p = SmoothedTails(problem, Effort(budget.SMOOTHING["quick"])).tail(key, upper).value
        yield p, p, "smoothed"
    sampled = SampledTails.of(problem, budget.QUICK_DRAWS / 4)
    p = sampled.at_least(key - problem.slack) if upper else sampled.at_most(key + problem.slack)
    yield p, p, "monte-carlo"


@dataclass
class Verdicts:
    level: Fraction  # of each tail that is used
    rejects_too_small: bool  # a θ at which x is too large
    rejects_too_large: bool
    method: str = "exact"  # the worst that any verdict has needed

    @property
    def bar(self) -> float:
        """A tail that is a count of arrangements can equal the level."""
        return float(self.level) * (1 + _EQUAL)

    def rejects(self, problem: Problem, key: int, upper: bool) -> bool:
        bar = self.bar
        for low, high, method in brackets(problem, key, upper, patient=self.method == "exact"):
            if high <= bar or low > bar:
                if method != "exact" and self.method != "monte-carlo":
                    self.method = method
                return high <= bar
        raise AssertionError("The last bracket is a point.")
