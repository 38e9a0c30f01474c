"""What an engine is asked about pairs: the sum of the scores that get a plus sign.

Each of N positive scores is counted or not, and all 2^N ways are equally likely.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

from moodviz.basics.lazy import lazy
from moodviz.engines.problems.base import EXACT_COUNTS
from moodviz.engines.problems.scores import ScoresProblem


@dataclass(frozen=True, eq=False)
class SignProblem(ScoresProblem):
    offset: Fraction
    step: Fraction
    slack: int
    is_linear: ClassVar[bool] = True

    @property
    def log_arrangements(self) -> float:
        return self.total * math.log(2)

    @lazy
    def countable(self) -> int | None:
        return 1 << self.total if self.total < EXACT_COUNTS.bit_length() else None

    @lazy
    def moments(self) -> tuple[Fraction, Fraction]:
        return Fraction(self.bounds[1], 2), Fraction(self.power_sum(2), 4)

    @lazy
    def bounds(self) -> tuple[int, int]:
        return 0, self.power_sum(1)

    def attained_bound(self, upper: bool) -> int:
        return self.bounds[upper]

    @property
    def is_symmetric(self) -> bool:
        return True

    def shape(self) -> tuple[float, float]:
        squares = (self.scores / int(self.scores[-1])).astype(float) ** 2
        return 0.0, float(-2 * (squares**2 @ self.counts) / (squares @ self.counts) ** 2)
