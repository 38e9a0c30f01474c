"""What every counting engine offers: an estimate made before any work, and then a law.

Estimates are counts of operations times the constants of `timings`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Generic, TypeVar

from moodviz.engines.problems.base import Problem

_Law = TypeVar("_Law", covariant=True)


@dataclass(frozen=True)
class Plan(Generic[_Law]):
    engine: str
    seconds: float  # to build the law
    memory: float  # bytes at the peak
    build: Callable[[], _Law]
    query_seconds: float = 0.0  # for each probability afterwards
    complete: bool = True  # False if it counts the lower end alone

    def cost(self, queries: int) -> float:
        return self.seconds + queries * self.query_seconds


Planner = Callable[[Any], Plan[Any] | None]  # from a problem of its kind; None if it does not apply
_Planner = TypeVar("_Planner", bound=Planner)


class Counts(IntEnum):
    """What a way of counting gives. The ways are tried in this order."""

    FEW_TAILS = 0  # any tail, and for a few of them sooner than a table
    TABLE = 1  # the whole distribution
    TAILS = 2  # any tail, where a table may be out of reach


_WAYS: list[tuple[Counts, tuple[type[Problem], ...], Planner]] = []


def way_to_count(what: Counts, *kinds: type[Problem]) -> Callable[[_Planner], _Planner]:
    """Registers a function that plans to count those kinds of problem."""

    def register(planner: _Planner) -> _Planner:
        _WAYS.append((what, kinds, planner))
        _WAYS.sort(key=lambda way: (way[0], way[2].__module__))  # whatever was imported first
        return planner

    return register


def plans_for(problem: Problem, *wanted: Counts) -> Iterator[Plan[Any] | None]:
    for what, kinds, planner in _WAYS:
        if what in wanted and isinstance(problem, kinds):
            yield planner(problem)
