"""Finding the key at which a tail reaches a level, whichever engine supplies the tail."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from statistics import NormalDist

from moodviz.basics.options import EXACT_METHODS
from moodviz.engines.null import NullDistribution
from moodviz.engines.problems.base import Problem

# Beyond exact counts, a probability this close to a level is taken to equal it. That happens at
# a level of one half in a symmetric distribution.
_EQUAL = 1e-12


def queries(problem: Problem, searches: int) -> int:
    """About how many probabilities that many searches ask for."""
    return searches * (int(problem.deviation).bit_length() + 1)


@dataclass(frozen=True)
class Tail:
    """One end of a distribution. Keys are negated at the upper end, so both read as the lower."""

    tails: NullDistribution
    upper: bool

    def _signed(self, key: int) -> int:
        return -key if self.upper else key

    def _up_to(self, position: int) -> float:
        return self.tails.at_least(-position) if self.upper else self.tails.at_most(position)

    def beyond(self, key: int) -> float:
        """The probability of everything more extreme than the key."""
        return self._up_to(self._signed(key) - self.tails.problem.slack - 1)

    def first_key(self, reached: Callable[[float], bool], near: float) -> int:
        """Going inwards, the first attainable key whose tail has `reached` about `near`."""
        if table := self.tails.table:
            keys = table.keys[::-1] if self.upper else table.keys
            running = table.above[-2::-1] if self.upper else table.below[1:]
            return int(keys[min(bisect_left(running, True, key=reached), len(keys) - 1)])
        mean, deviation = self.tails.problem.moments[0], self.tails.problem.deviation
        lowest, highest = sorted(map(self._signed, self.tails.problem.bounds))
        z = Fraction(NormalDist().inv_cdf(min(max(near, 1e-4), 0.5)))
        # Start at the normal guess and stay close: far tails can cost more than near ones.
        low = high = min(max(self._signed(round(mean)) + round(z * deviation), lowest), highest)
        stride = max(1, round(deviation / 32))
        while low >= lowest and reached(self._up_to(low)):
            low, high, stride = max(low - stride, lowest - 1), low, 2 * stride
        while high < highest and not reached(self._up_to(high)):
            low, high, stride = high, min(high + stride, highest), 2 * stride
        # A smooth curve places a key no closer than this.
        near_enough = max(1, int(deviation / 10**6)) if self.tails.method == "smoothed" else 1
        while high - low > near_enough:
            middle = (low + high) // 2
            low, high = (low, middle) if reached(self._up_to(middle)) else (middle, high)
        return self._signed(high)

    def reaching(self, level: Fraction, strictly: bool = False) -> int:
        """The first key whose tail is at least `level`, or strictly more."""
        near, arrangements = float(level), self.tails.problem.countable
        if arrangements:
            # level * arrangements is sometimes a whole number, so counts are compared.
            whole, rest = divmod(level.numerator * arrangements, level.denominator)
            bar = (whole + (0.5 if strictly or rest else -0.5)) / arrangements
        else:
            bar = near * (1 + _EQUAL if strictly else 1 - _EQUAL)
        return self.first_key(lambda p: p > bar, near)

    def before(self, key: int) -> int | None:
        """The attainable key next to this one on the outside, if there is one."""
        outside = self.beyond(key)
        if outside == 0:
            return None
        if self.tails.method not in (*EXACT_METHODS, "monte-carlo"):  # a smooth tail has no gaps
            return self._signed(self._signed(key) - 1)
        arrangements = self.tails.problem.countable
        bar = outside - (0.5 / arrangements if arrangements else outside * _EQUAL / 10)
        return self.first_key(lambda p: p > bar, outside)
