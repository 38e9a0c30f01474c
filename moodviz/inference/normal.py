"""The normal approximation: z, its continuity correction, and when it cannot be trusted."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from moodviz.engines.curves import Normal
from moodviz.engines.problems.base import Problem

_UNSAFE = 0.1  # the share by which the next term of Edgeworth's series changes a tail
_FLAT_OR_PEAKED = 1.0  # excess kurtosis; short of this, it alone gives no warning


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


def is_unsafe(skewness: float, kurtosis: float, z: float) -> bool:
    """Whether the distribution's shape is likely to put the tail out by a tenth or more.

    Edgeworth's series multiplies a far tail by about 1 + skewness z³/6 + kurtosis z⁴/24. It is
    judged between z = 2 and 4, where decisions are made.
    """
    z = min(max(abs(z), 2.0), 4.0)
    from_kurtosis = abs(kurtosis) * z**4 / 24 if abs(kurtosis) > _FLAT_OR_PEAKED else 0.0
    return abs(skewness) * z**3 / 6 + from_kurtosis > _UNSAFE
