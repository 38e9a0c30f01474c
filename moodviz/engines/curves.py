"""The curves that approximate a statistic's distribution in large samples."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from moodviz.basics.arrays import Floats

_UNSAFE = 0.1  # the share by which the next term of Edgeworth's series changes a tail
_FLAT_OR_PEAKED = 1.0  # excess kurtosis; short of this, it alone gives no warning

# scipy.special is slow to import, and most requests do without, so the methods import it.


@dataclass(frozen=True)
class Normal:
    mean: float
    deviation: float
    name: ClassVar[str] = "normal"
    label: ClassVar[str] = "Normal"
    least: ClassVar[float] = -math.inf

    def cdf(self, values: Floats) -> Floats:
        from scipy.special import ndtr

        return np.asarray(ndtr((values - self.mean) / self.deviation))

    def sf(self, values: Floats) -> Floats:
        return self.cdf(2 * self.mean - values)

    def density(self, values: Floats) -> Floats:
        z = (values - self.mean) / self.deviation
        return np.asarray(np.exp(-(z**2) / 2) / (self.deviation * math.sqrt(2 * math.pi)))


@dataclass(frozen=True)
class ChiSquare:
    """The law of `scale` times a chi-square variable."""

    freedom: int
    scale: float = 1.0
    name: ClassVar[str] = "chi-square"
    least: ClassVar[float] = 0.0

    @property
    def label(self) -> str:
        return f"Chi-square, {self.freedom} df"

    @property
    def mean(self) -> float:
        return self.scale * self.freedom

    @property
    def deviation(self) -> float:
        return self.scale * math.sqrt(2 * self.freedom)

    def cdf(self, values: Floats) -> Floats:
        from scipy.special import chdtr

        return np.asarray(chdtr(self.freedom, np.maximum(values, 0) / self.scale))

    def sf(self, values: Floats) -> Floats:
        from scipy.special import chdtrc

        return np.asarray(chdtrc(self.freedom, np.maximum(values, 0) / self.scale))

    def density(self, values: Floats) -> Floats:
        """NaN below 0, so that no line is drawn there."""
        x, half = np.where(values > 0, values, np.nan) / (2 * self.scale), self.freedom / 2
        return np.asarray(np.exp((half - 1) * np.log(x) - x - math.lgamma(half)) / (2 * self.scale))

    def value_above(self, tail: float) -> float:
        from scipy.special import chdtri

        return self.scale * float(chdtri(self.freedom, tail))


@dataclass(frozen=True)
class Kolmogorov:
    """The law of `scale` times the largest gap of a Brownian bridge, on one side or on either."""

    scale: float
    is_two_sided: bool = True
    name: ClassVar[str] = "kolmogorov"
    label: ClassVar[str] = "Kolmogorov"
    least: ClassVar[float] = 0.0

    @property
    def mean(self) -> float:
        return self.scale * math.sqrt(math.pi / 2) * (math.log(2) if self.is_two_sided else 0.5)

    @property
    def deviation(self) -> float:
        square = self.scale**2 * (math.pi**2 / 12 if self.is_two_sided else 0.5)
        return math.sqrt(square - self.mean**2)

    def cdf(self, values: Floats) -> Floats:
        return 1 - self.sf(values)

    def sf(self, values: Floats) -> Floats:
        from scipy.special import kolmogorov

        t = np.maximum(values, 0) / self.scale
        return np.asarray(kolmogorov(t) if self.is_two_sided else np.exp(-2 * t * t))

    def density(self, values: Floats) -> Floats:
        half = 1e-5 * self.scale
        return np.maximum(self.sf(values - half) - self.sf(values + half), 0) / (2 * half)

    def value_above(self, tail: float) -> float:
        from scipy.special import kolmogi

        return self.scale * (kolmogi(tail) if self.is_two_sided else math.sqrt(-math.log(tail) / 2))


class SciPyCurve:
    """A statistic's own curve, given as a continuous distribution of `scipy.stats`."""

    def __init__(self, name: str, frozen: Any) -> None:
        self.name, self.label = name, name.capitalize()
        self.mean, self.deviation = float(frozen.mean()), float(frozen.std())
        self.least = float(frozen.support()[0])
        self.cdf, self.sf, self.density = frozen.cdf, frozen.sf, frozen.pdf
        self.value_above = frozen.isf


Curve = Normal | ChiSquare | Kolmogorov | SciPyCurve


def is_unsafe(skewness: float, kurtosis: float, z: float) -> bool:
    """Whether the distribution's shape is likely to put the tail out by a tenth or more.

    Edgeworth's series multiplies a far tail by about 1 + skewness z³/6 + kurtosis z⁴/24. It is
    judged between z = 2 and 4, where decisions are made.
    """
    z = min(max(abs(z), 2.0), 4.0)
    from_kurtosis = abs(kurtosis) * z**4 / 24 if abs(kurtosis) > _FLAT_OR_PEAKED else 0.0
    return abs(skewness) * z**3 / 6 + from_kurtosis > _UNSAFE


def after_yates(values: Any, by: float) -> Any:
    """Of a chi-square statistic, with its root lowered by so much, but not below 0."""
    return np.maximum(np.sqrt(np.maximum(values, 0)) - by, 0) ** 2 if by else values
