"""The saddlepoint curve of a sum of scores, in Lugannani and Rice's form.

Let each of the N scores a be taken by the toss of a coin with the chance p. The number taken, and
their sum, then have the cumulant generating function

    K(s, t) = Σ log(1 − p + p exp(s + t a)).

For pairs, p = 1/2 and s = 0. For two samples the number taken must be k, and p = k/N: that is
Skovgaard's double saddlepoint (1987, Journal of Applied Probability 24, 875-887). At the sum x, let
(s, t) maximise s k + t x − K. Then

    w = sign(t) √(2 (s k + t x − K)),    u = (2/h) sinh(t h/2) √v,
    P(sum ≥ x) ≈ 1 − Φ(w) + φ(w) (1/u − 1/w),

where v is K_tt for pairs, and (K_ss K_tt − K_st²)/K_ss(0, 0) for two samples. The sums lie
on a lattice with the step h, and the caller takes x half a step inwards: that is Skovgaard's second
continuity correction.
"""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.lazy import lazy
from moodviz.engines.curves import Normal
from moodviz.engines.problems.signs import SignProblem
from moodviz.engines.problems.subsets import SumProblem

_STANDARD = Normal(0.0, 1.0)
_MOST_SOLVED = 400  # values; the others are interpolated
_NEAR_THE_MEAN = 0.01  # deviations, within which 1/u − 1/w has lost its digits
_SLOPE_OVER = 0.03  # deviations on either side
_MOST_STEPS = 200
_FINE_LATTICE = 1000  # steps in a standard deviation


@dataclass(frozen=True, eq=False)
class Saddlepoint:
    problem: SumProblem | SignProblem
    name: ClassVar[str] = "saddlepoint"
    label: ClassVar[str] = "Saddlepoint"
    least: ClassVar[float] = -math.inf

    @lazy
    def mean(self) -> float:
        return self.problem.value(self.problem.moments[0])

    @lazy
    def deviation(self) -> float:
        return float(self.problem.deviation * self.problem.step)

    @lazy
    def _step(self) -> float:
        """Of the lattice, in standard deviations. A finer one than this is no different."""
        return max(float(1 / self.problem.deviation), 1e-100)

    @lazy
    def _scores(self) -> Floats:
        """In standard deviations of their sum. For two samples they are centred."""
        top = int(self.problem.scores[-1])
        scores = (self.problem.scores / top).astype(float) * float(top / self.problem.deviation)
        if isinstance(self.problem, SumProblem):
            scores -= np.average(scores, weights=self.problem.counts)
        return np.asarray(scores)

    @lazy
    def _last_inside(self) -> tuple[float, float]:
        """An extreme sum has no saddlepoint, so this is the z half a step short of each.

        Where the lattice is too fine to matter, the step is that to the next attainable sum.
        """
        low, high = map(self.problem.z, self.problem.bounds)
        if self.problem.deviation < _FINE_LATTICE:
            return low + self._step / 2, high - self._step / 2
        if isinstance(self.problem, SignProblem):
            return low + self._scores[0] / 2, high - self._scores[0] / 2
        ends, size = self.problem.counts.cumsum(), self.problem.size
        gaps = np.diff(self._scores)  # each lies after that many of the ascending scores

        def least_exchange(cut: int) -> float:
            beside = gaps[ends[:-1] == cut]
            within = int(ends.searchsorted(cut))  # else the cut divides this group of equal scores
            return float(beside[0] if len(beside) else gaps[max(within - 1, 0) : within + 1].min())

        return low + least_exchange(size) / 2, high - least_exchange(int(ends[-1]) - size) / 2

    @np.errstate(all="ignore")
    def _solved(self, z: Floats) -> tuple[Floats, Floats]:
        """w and 1/u − 1/w, by Newton's method. NaN where one wild score leaves it no digits."""
        from scipy.special import expit  # slow to import, and most requests do without

        a, counts, total = self._scores, self.problem.counts.astype(float), self.problem.total
        has_fixed_size = isinstance(self.problem, SumProblem)
        p = self.problem.size / total if isinstance(self.problem, SumProblem) else 0.5
        x, odds = z + p * (a @ counts), math.log(p / (1 - p))
        s, t = np.zeros(len(z)), np.zeros(len(z))
        for _ in range(_MOST_STEPS):
            logits = odds + s[:, np.newaxis] + t[:, np.newaxis] * a
            chances = expit(logits)
            spread = chances * expit(-logits) * counts
            k_ss, k_st, k_tt = spread.sum(axis=1), spread @ a, spread @ a**2
            short_of_k, short_of_x = p * total - chances @ counts, x - chances @ (counts * a)
            if has_fixed_size:
                determinant = k_ss * k_tt - k_st**2
                v = determinant / (total * p * (1 - p))
                ds = (k_tt * short_of_k - k_st * short_of_x) / determinant
                dt = (k_ss * short_of_x - k_st * short_of_k) / determinant
            else:
                v, ds, dt = k_tt, 0 * s, short_of_x / k_tt
            # Twice the gain that a full step promises. A large one is damped, so that it is safe.
            promise = ds * short_of_k + dt * short_of_x
            if promise.max(initial=0) < 1e-20:
                break
            share = 1 / (1 + np.sqrt(np.abs(promise) / np.maximum(k_ss, 1)))
            s, t = s + share * ds, t + share * dt
        cumulant = (np.logaddexp(0, logits) + math.log1p(-p)) @ counts
        w = np.sign(t) * np.sqrt(2 * np.maximum(s * p * total + t * x - cumulant, 0))
        u = 2 / self._step * np.sinh(t * self._step / 2) * np.sqrt(v)
        return np.where(abs(promise) < 1e-8, w, np.nan), 1 / u - 1 / w

    def _parts(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        """z, and the same two at it."""
        z = (np.asarray(values, float) - self.mean) / self.deviation
        inside = np.clip(z, *self._last_inside)
        knots = np.unique(inside)
        if len(knots) > _MOST_SOLVED:
            knots = np.linspace(knots[0], knots[-1], _MOST_SOLVED)
        low, high = map(self.problem.z, self.problem.bounds)
        near = min(_NEAR_THE_MEAN, -low / 2, high / 2)
        knots = np.union1d(knots[abs(knots) > near], [-near, near])
        w, rest = (np.interp(inside, knots, each) for each in self._solved(knots))
        return z, w, rest

    def _or_else(self, tail: Floats, z: Floats, below_all: float, above_all: float) -> Floats:
        low, high = map(self.problem.z, self.problem.bounds)
        return np.where(z < low - 1e-9, below_all, np.where(z > high + 1e-9, above_all, tail))

    def cdf(self, values: Floats) -> Floats:
        z, w, rest = self._parts(values)
        return self._or_else(
            _STANDARD.cdf(w) - _STANDARD.density(w) * rest, z, below_all=0.0, above_all=1.0
        )

    def sf(self, values: Floats) -> Floats:
        z, w, rest = self._parts(values)
        return self._or_else(
            _STANDARD.sf(w) + _STANDARD.density(w) * rest, z, below_all=1.0, above_all=0.0
        )

    def density(self, values: Floats) -> Floats:
        """The slope of the tails. NaN where there is no saddlepoint, so that no line is drawn."""
        z = (np.asarray(values, float) - self.mean) / self.deviation
        low, high = self._last_inside
        ends = self.mean + self.deviation * np.clip([z - _SLOPE_OVER, z + _SLOPE_OVER], low, high)
        below, above = self.cdf(ends), self.sf(ends)
        rise = np.where(z < 0, below[1] - below[0], above[0] - above[1])
        with np.errstate(invalid="ignore"):
            return np.where((low <= z) & (z <= high), rise / (ends[1] - ends[0]), np.nan)
