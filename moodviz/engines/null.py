"""A null distribution, whichever engine supplies it: tails, with how they were found."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from moodviz.basics.options import Method
from moodviz.engines.problems.base import Problem
from moodviz.engines.table import Table


@dataclass(frozen=True)
class Bracketed:
    """A probability, and limits between which the true one lies."""

    value: float
    low: float
    high: float
    guaranteed: bool  # else the limits are only an estimate, or a confidence interval
    runs: int = 0  # if it was found by splitting

    @classmethod
    def exactly(cls, p: float) -> "Bracketed":
        return cls(p, p, p, guaranteed=True)

    def plus(self, other: "Bracketed", weight: float = 1.0) -> "Bracketed":
        """`weight` times their sum, and at most 1."""
        return Bracketed(
            min(1.0, weight * (self.value + other.value)),
            min(1.0, weight * (self.low + other.low)),
            min(1.0, weight * (self.high + other.high)),
            self.guaranteed and other.guaranteed,
            max(self.runs, other.runs),
        )

    def complement(self) -> "Bracketed":
        low = min(1 - self.high, 1 - 1e-12)  # so that a float still shows it to be a bracket
        return Bracketed(1 - self.value, low, 1 - self.low, self.guaranteed)


class NullDistribution(ABC):
    """The distribution of a problem's key K. Use it in a `with` block, which holds its memory.

    A query that is out of the engine's reach raises `TooLargeError`.
    """

    problem: Problem
    method: Method
    draws: int | None = None  # of random arrangements

    @property
    def table(self) -> Table | None:
        """The whole distribution, if that is what answers the queries."""
        return None

    @abstractmethod
    def at_most(self, key: int) -> float:
        """P(K ≤ key)."""

    @abstractmethod
    def at_least(self, key: int) -> float:
        """P(K ≥ key)."""

    def bracketed(self, key: int, upper: bool) -> Bracketed:
        """One of those two, with its limits."""
        return Bracketed.exactly(self.at_least(key) if upper else self.at_most(key))

    def tail(self, key: int | Fraction, upper: bool, strictly: bool = False) -> Bracketed:
        """All that is at least as extreme as the key; or `strictly` more, leaving out its ties."""
        slack = self.problem.slack
        if upper:
            first = math.floor(key) + slack + 1 if strictly else math.ceil(key) - slack
            return self.bracketed(first, upper=True)
        last = math.ceil(key) - slack - 1 if strictly else math.floor(key) + slack
        return self.bracketed(last, upper=False)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:  # noqa: B027
        """Most engines hold nothing."""


@dataclass(frozen=True, eq=False)
class TabledTails(NullDistribution):
    """From a table of all arrangements, or of `draws` random ones."""

    problem: Problem
    tally: Table
    method: Method = "exact"
    draws: int | None = None

    @property
    def table(self) -> Table:
        return self.tally

    def at_most(self, key: int) -> float:
        return self.tally.at_most(key)

    def at_least(self, key: int) -> float:
        return self.tally.at_least(key)
