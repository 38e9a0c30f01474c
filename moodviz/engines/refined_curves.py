"""Curves that improve on the textbook's, or that other software uses in its place."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.engines.curves import Normal

# scipy.special is slow to import, and most requests do without, so the methods import it.
_STANDARD = Normal(0.0, 1.0)


@dataclass(frozen=True)
class Edgeworth:
    """The normal curve, corrected for the skewness γ and the excess kurtosis κ:

        F(z) = Φ(z) − φ(z) [γ/6 He₂(z) + κ/24 He₃(z) + γ²/72 He₅(z)],

    with Hermite's polynomials He. It is no distribution: far out, a tail can be negative.
    """

    mean: float
    deviation: float
    skewness: float
    kurtosis: float
    name: ClassVar[str] = "edgeworth"
    label: ClassVar[str] = "Edgeworth"
    least: ClassVar[float] = -math.inf

    def _z(self, values: Floats) -> Floats:
        return np.clip((values - self.mean) / self.deviation, -50, 50)  # beyond that, φ is 0

    def _correction(self, z: Floats, derivative: int = 0) -> Floats:
        """φ times the bracket. Differentiating φ Heₖ gives −φ Heₖ₊₁."""
        weights = [0, 0, self.skewness / 6, self.kurtosis / 24, 0, self.skewness**2 / 72]
        bracket = np.polynomial.hermite_e.hermeval(z, [0] * derivative + weights)
        return np.asarray(_STANDARD.density(z) * bracket)

    def cdf(self, values: Floats) -> Floats:
        return _STANDARD.cdf(z := self._z(values)) - self._correction(z)

    def sf(self, values: Floats) -> Floats:
        return _STANDARD.sf(z := self._z(values)) + self._correction(z)

    def density(self, values: Floats) -> Floats:
        z = self._z(values)
        return (_STANDARD.density(z) + self._correction(z, derivative=1)) / self.deviation


@dataclass(frozen=True)
class StudentT:
    """The statistic, on its own scale, if its t had Student's distribution.

    The data have `total` degrees of freedom. With z for the statistic in standard deviations,
    r = z/√total is a correlation, and t = r √((total − 1)/(1 − r²)).
    """

    mean: float
    deviation: float
    total: int
    name: ClassVar[str] = "t"
    least: ClassVar[float] = -math.inf

    @property
    def label(self) -> str:
        return f"Student's t, {self.total - 1} df"

    def _r(self, values: Floats) -> Floats:
        return np.clip((values - self.mean) / self.deviation / math.sqrt(self.total), -1, 1)

    def _t(self, values: Floats) -> Floats:
        r = self._r(values)
        with np.errstate(divide="ignore"):
            return np.asarray(r * np.sqrt((self.total - 1) / (1 - r * r)))

    def cdf(self, values: Floats) -> Floats:
        from scipy.special import stdtr

        return np.asarray(stdtr(self.total - 1, self._t(values)))

    def sf(self, values: Floats) -> Floats:
        from scipy.special import stdtr

        return np.asarray(stdtr(self.total - 1, -self._t(values)))

    def density(self, values: Floats) -> Floats:
        """(1 + r)/2 has a beta distribution."""
        half = (self.total - 1) / 2
        scale = 2 * self.deviation * math.sqrt(self.total)
        return _beta_density((1 + self._r(values)) / 2, half, half) / scale


@dataclass(frozen=True)
class FisherF:
    """A statistic Q with `freedom` of the data's `total` degrees, if F had its usual distribution.

    F = (Q/freedom) / ((total − Q)/(total − freedom)), so Q/total has a beta distribution.
    """

    freedom: int
    total: int
    name: ClassVar[str] = "f"
    least: ClassVar[float] = 0.0

    @property
    def label(self) -> str:
        return f"F, {self.freedom} and {self.total - self.freedom} df"

    @property
    def mean(self) -> float:
        return float(self.freedom)

    @property
    def deviation(self) -> float:
        return math.sqrt(2 * self.freedom * (self.total - self.freedom) / (self.total + 2))

    @property
    def _shapes(self) -> tuple[float, float]:
        return self.freedom / 2, (self.total - self.freedom) / 2

    def cdf(self, values: Floats) -> Floats:
        from scipy.special import betainc

        return np.asarray(betainc(*self._shapes, np.clip(values / self.total, 0, 1)))

    def sf(self, values: Floats) -> Floats:
        from scipy.special import betaincc

        return np.asarray(betaincc(*self._shapes, np.clip(values / self.total, 0, 1)))

    def density(self, values: Floats) -> Floats:
        return _beta_density(values / self.total, *self._shapes) / self.total


def _beta_density(x: Floats, a: float, b: float) -> Floats:
    inside = (x > 0) & (x < 1)
    x = np.where(inside, x, 0.5)
    log_beta = math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)
    return np.where(inside, np.exp((a - 1) * np.log(x) + (b - 1) * np.log1p(-x) - log_beta), 0.0)
