"""Whether a tail is at most the level. That needs far fewer digits than a p-value does."""

from dataclasses import dataclass
from fractions import Fraction

from moodviz.engines import choice
from moodviz.engines.null import NullDistribution
from moodviz.engines.problems.base import Problem
from moodviz.errors import TooLargeError

_EQUAL = 1e-11


def rough_tail(problem: Problem, key: int, upper: bool) -> float:
    """To about two digits, for a picture."""
    engines = [*choice.for_a_sure_verdict(problem, patient=False), *choice.FOR_A_ROUGH_VERDICT]
    return choice.answer(problem, engines, lambda null: null.tail(key, upper).value)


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
        def surely(null: NullDistribution) -> bool:
            tail = null.tail(key, upper)
            if tail.low <= self.bar < tail.high:
                raise TooLargeError("The bracket holds the level.")
            return tail.high <= self.bar

        def roughly(null: NullDistribution) -> bool:
            rejects = null.tail(key, upper).value <= self.bar
            if self.method != "monte-carlo":
                self.method = null.method
            return rejects

        try:
            engines = choice.for_a_sure_verdict(problem, patient=self.method == "exact")
            return choice.answer(problem, engines, surely)
        except TooLargeError:
            return choice.answer(problem, choice.FOR_A_ROUGH_VERDICT, roughly)
