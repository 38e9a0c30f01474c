"""The k-th least slope between two of n points, without listing all n(n - 1)/2.

Put the points in order of y - βx. As β rises past the slope between two points, they change places.
So the slopes between two values of β are the inversions between two orders. A random sample of them
shows where the k-th lies, which narrows the range, until few enough are left to list. Chance
decides only how soon. Dillencourt, Mount and Netanyahu (1992), International Journal of
Computational Geometry and Applications 2, 1-27.
"""

import math
import sys
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.stopping import checkpoint
from moodviz.estimation.inversions import count_inversions, inversions_at

_MOST_LISTED, _DRAWN = 1_000_000, 100_000  # slopes
_SAME_SLOPE = 8 * sys.float_info.epsilon  # relatively: the rounding of a computed one
_LEAST_SLOPE = 1e-150  # that is not 0, where x and y are at most 1


def _halves(a: Floats | float) -> tuple[Floats, Floats]:
    """Two floats of 26 bits that add up to it, so that their products are exact."""
    spread = np.asarray(a) * (2.0**27 + 1)
    high = spread - (spread - a)
    return high, a - high


def _exact_product(a: float, b: Floats) -> tuple[Floats, Floats]:
    """The rounded product, and its error. Dekker (1971), Numerische Mathematik 18, 224-242."""
    (a_high, a_low), (b_high, b_low), product = _halves(a), _halves(b), a * b
    return product, a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low


def _exact_sum(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """The rounded sum, and its error."""
    total = a + b
    of_b = total - a
    return total, (a - (total - of_b)) + (b - of_b)


@dataclass(frozen=True)
class _Cut:
    order: Ints  # of the points, by y - βx
    below: int  # the number of slopes that are less than β


@dataclass(frozen=True, eq=False)
class ManySlopes:
    """Stands for the ascending array of the slopes between every two points whose x differ."""

    x: Floats  # ascending, and where they tie, y is
    y: Floats
    unit: float  # of a slope. x and y have been scaled, without rounding, to at most 1
    size: int

    @classmethod
    def of(cls, x: Floats, y: Floats) -> "ManySlopes":
        order = np.lexsort((y, x))
        x_power, y_power = (math.frexp(float(np.abs(each).max()))[1] for each in (x, y))
        ties = np.unique(x, return_counts=True)[1].astype(np.int64)
        count = (len(x) ** 2 - int(ties @ ties)) // 2
        unit = float(np.ldexp(1.0, y_power - x_power))
        return cls(np.ldexp(x[order], -x_power), np.ldexp(y[order], -y_power), unit, count)

    def _cut_beside(self, slope: float, side: int) -> _Cut:
        """Just below that slope (-1) or just above it (1).

        y - βx gets twice a float's digits, or rounding would decide the order of near neighbours.
        """
        checkpoint()
        beta = slope + side * max(_SAME_SLOPE * abs(slope), _LEAST_SLOPE)
        product, product_error = _exact_product(beta, self.x)
        height, error = _exact_sum(self.y, -product)
        height, error = _exact_sum(height, error - product_error)
        order = np.lexsort((error, height))
        return _Cut(order, count_inversions(order))

    def _between(self, low: _Cut, high: _Cut, wanted: Ints) -> Floats:
        """Some of the slopes between two cuts, ascending."""
        place_in_low = np.argsort(low.order)
        first, second = (
            low.order[each] for each in inversions_at(place_in_low[high.order], wanted)
        )
        return np.sort((self.y[second] - self.y[first]) / (self.x[second] - self.x[first]))

    def __getitem__(self, k: int) -> float:
        k, rng = k % self.size, np.random.default_rng(0)
        low = _Cut(np.arange(len(self.x)), 0)
        high = _Cut(np.argsort(-self.x, kind="stable"), self.size)
        while (left := high.below - low.below) > _MOST_LISTED:
            drawn = self._between(low, high, rng.integers(left, size=_DRAWN, dtype=np.int64))
            # Three standard errors either way from where the k-th is expected among them.
            expected, margin = (k - low.below) / left * _DRAWN, 1.5 * math.sqrt(_DRAWN)
            for place in np.clip([expected - margin, expected + margin], 0, _DRAWN - 1):
                slope = float(drawn[int(place)])
                if k >= (above := self._cut_beside(slope, 1)).below:
                    low = max(low, above, key=lambda cut: cut.below)
                elif k < (under := self._cut_beside(slope, -1)).below:
                    high = min(high, under, key=lambda cut: cut.below)
                else:  # it is that very slope, which ties can give to millions of pairs
                    return slope * self.unit
        return float(self._between(low, high, np.arange(left))[k - low.below]) * self.unit

    def searchsorted(self, slope: float, side: str) -> int:
        """How many are less than that slope; or on its "right", at most that."""
        return self._cut_beside(slope / self.unit, 1 if side == "right" else -1).below
