"""What the problems of blocks, of two variables and of two cdfs have in common."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.engines.problems.base import Problem

_LOG_MOST_COUNTED = math.log(1e12)  # up to here, a probability gives its count back


@dataclass(frozen=True, eq=False, kw_only=True)
class ShuffledProblem(Problem):
    """Its key is no function of one sample's sums, so it draws its own random arrangements."""

    offset: Fraction = Fraction(0)
    step: Fraction = Fraction(1)
    slack: int = 0

    @abstractmethod
    def random_keys(self, draws: int, rng: np.random.Generator) -> Ints: ...

    @property
    @abstractmethod
    def cost_of_a_draw(self) -> tuple[float, int]:
        """Seconds, and cells of memory."""

    @abstractmethod
    def _arrangements(self) -> int: ...

    @lazy
    def countable(self) -> int | None:
        return self._arrangements() if self.log_arrangements < _LOG_MOST_COUNTED else None


def shuffled_rows(values: Ints | Floats, draws: int, rng: np.random.Generator) -> Ints:
    """`draws` copies of the values, each in a random order along its last axis."""
    return np.asarray(rng.permuted(np.broadcast_to(values, (draws, *values.shape)), axis=-1))
