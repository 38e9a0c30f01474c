"""What every counting engine offers: an estimate made before any work, and then a law.

Estimates are counts of operations times constants measured with the benchmark. They do not
look at a clock, so the same data gets the same engine on every machine.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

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
