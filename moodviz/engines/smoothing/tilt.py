"""The real part b of θ. It moves the weight to the observed value, so far tails keep digits."""

import math
from dataclasses import dataclass

import numpy as np

from moodviz.basics.lazy import lazy
from moodviz.engines import timings
from moodviz.engines.effort import Effort
from moodviz.engines.smoothing.transforms import Line, Transform

_MOST_STEPS = 14


@dataclass(frozen=True, eq=False)
class Tilted:
    """The standardised key's law, weighted by exp(b X)."""

    transform: Transform
    line: Line
    origin: float  # the line's value at t = 0
    mean: float
    deviation: float

    @property
    def b(self) -> float:
        return self.line.b

    def log_chernoff(self, x: float) -> float:
        """log M(b) - b x, which bounds the log of the tail beyond x."""
        return self.line.log_scale + math.log(self.origin) - self.b * x

    @lazy
    def _further(self) -> tuple[float, float]:
        """A steeper tilt, and its log M."""
        b = self.b + math.copysign(min(4 / self.deviation, 2 * abs(self.b)), self.b)
        line = self.transform.line(b)
        origin = abs(line.values(np.zeros(1))[0]) + 30 * math.exp(-line.depth)
        return b, line.log_scale + math.log(origin)

    @lazy
    def _end(self) -> float:
        problem = self.transform.problem
        return problem.z(problem.bounds[self.b > 0])

    def copies(self, x: float, period: float) -> float:
        """Bounds the tails whole periods inwards and outwards, as the formula weights them."""
        logs = [-abs(self.b) * period]
        if period <= abs(self._end - x):
            b, log_m = self._further
            logs.append(log_m - b * x - abs(b - self.b) * period)
        return 2 * sum(math.exp(min(log, 0)) for log in logs)

    def period(self, x: float, log_error: float) -> float:
        """The least at which `copies` is that small."""
        inwards, to_the_end = -log_error / abs(self.b), 1.001 * abs(self._end - x)
        if inwards >= to_the_end:
            return inwards
        b, log_m = self._further
        return max(inwards, min(to_the_end, (log_m - b * x - log_error) / abs(b - self.b)))


def _tilted(
    transform: Transform, b: float, deviation: float, mean: float, effort: Effort
) -> Tilted | None:
    """The mean and deviation come from log M at a small t, near guesses of both."""
    line, t = transform.line(b), np.array([0, 0.1 / deviation])
    if not effort.affords(2 * line.seconds(t) + timings.SMOOTHING_LINE):
        effort.seconds = 0
        return None
    origin, near = line.values(t)
    if not (origin.real > 1e4 * math.exp(-line.depth) and 0 < abs(near) < origin.real):
        return None
    change = np.log(near / origin.real * np.exp(-1j * t[1] * mean))
    if change.real >= 0:  # the tilted law is one atom, to within rounding
        return None
    mean, deviation = mean + change.imag / t[1], math.sqrt(-2 * change.real) / t[1]
    return Tilted(transform, line, float(origin.real), float(mean), float(deviation))


def towards(transform: Transform, target: float, effort: Effort) -> Tilted | None:
    """Newton's steps, kept within what is known. The last tilt is valid even if it falls short."""
    side = math.copysign(1, target)
    low, high, slope = 0.0, math.inf, min(abs(target), 6.0)
    best, mean, deviation = None, side * slope, 1.0
    for _ in range(_MOST_STEPS):
        tilted = _tilted(transform, side * slope, deviation, mean, effort)
        if not effort.seconds:
            break
        if tilted is None:
            high, slope = slope, (low + slope) / 2
            continue
        if best is None or tilted.log_chernoff(target) < best.log_chernoff(target):
            best = tilted
        short, deviation = abs(target) - side * tilted.mean, tilted.deviation
        if (abs(short) < 0.6 * deviation and slope * deviation > 0.3) or best.log_chernoff(
            target
        ) < -800:
            break
        low, high = (slope, high) if short > 0 else (low, slope)
        newton = min(slope + short / deviation**2, 4 * slope)
        moved = newton if low < newton < high else (low + min(high, 4 * slope)) / 2
        mean = tilted.mean + side * math.copysign(
            min(abs(moved - slope) * deviation**2, abs(short)), moved - slope
        )
        slope = moved
    return best
