"""The normal approximation: z and its continuity correction."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from moodviz.engines.curves import Normal
from moodviz.engines.problems.base import Problem


def upper_tail(z: float) -> float:
    """P(Z >= z) for a standard normal Z."""
    return math.erfc(z / math.sqrt(2)) / 2


@dataclass(frozen=True)
class Standardised:
    """A statistic in standard deviations from its mean; NaN if it cannot vary."""

    plain: float
    correction: float = 0.0  # for continuity, in the same units

    @classmethod
    def of(cls, value: Fraction, null: Problem, correction: Fraction) -> "Standardised":
        """By the mean and variance of the statistic under `null`."""
        if not null.deviation:
            return cls(math.nan)
        plain = null.z((value - null.offset) / null.step)
        return cls(plain, float(correction / (null.step * null.deviation)))

    @property
    def z(self) -> float:
        """Moved towards the mean by the correction, but not past it."""
        if abs(self.plain) <= self.correction:
            return 0.0
        return self.plain - math.copysign(self.correction, self.plain)

    @property
    def tails(self) -> tuple[float, float]:
        """The lower and the upper. Each is widened by the correction, as in R and SciPy."""
        if math.isnan(self.plain):
            return 1.0, 1.0  # an undefined z is no evidence of anything
        return upper_tail(-self.plain - self.correction), upper_tail(self.plain - self.correction)


def curve_tails(problem: Problem, value: float, standardised: Standardised) -> tuple[float, float]:
    """The lower and the upper, by the curve that approximates the statistic."""
    if isinstance(curve := problem.curve, Normal):
        return standardised.tails
    return float(curve.cdf(np.array(value))), float(curve.sf(np.array(value)))
