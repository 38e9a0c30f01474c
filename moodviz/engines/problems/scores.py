"""What the problems about sums of scores share: N observations, each with a whole-number score."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.lazy import lazy
from moodviz.engines.problems.base import Problem

_CHUNK = 65_536


def power_sum(values: Ints, counts: Ints, power: int) -> int:
    """Σ count · value^power, exactly."""
    if power <= 2 and len(values) > _CHUNK and values.dtype != object:
        # Python's integers are slow, and products of 16-bit digits fit NumPy's.
        digits = {bit: values >> bit & 0xFFFF for bit in (0, 16, 32)} | {48: values >> 48}
        digits = {bit: each for bit, each in digits.items() if each.any()}
        return sum(
            int(math.prod(digits[bit] for bit in bits) @ counts) << sum(bits)
            for bits in product(digits, repeat=power)
        )
    return sum(
        int(values[i : i + _CHUNK].astype(object) ** power @ counts[i : i + _CHUNK])
        for i in range(0, len(values), _CHUNK)
    )


@dataclass(frozen=True, eq=False)
class ScoresProblem(Problem):
    scores: Ints  # distinct and ascending
    counts: Ints  # how many observations have each score

    @property
    def features(self) -> Ints:
        """One row for each quantity that is summed over the drawn scores: usually they alone."""
        return self.scores[np.newaxis]

    def keys(self, sums: Ints) -> Ints:
        """The keys of arrangements, from a column of summed features for each."""
        return np.asarray(sums[0])

    @lazy
    def total(self) -> int:
        return int(self.counts.sum())

    def _given(self) -> tuple[object, ...]:
        return self.scores, self.counts

    def every_score(self) -> Ints:
        return np.repeat(self.scores, self.counts)

    def power_sum(self, power: int) -> int:
        return power_sum(self.scores, self.counts, power)
