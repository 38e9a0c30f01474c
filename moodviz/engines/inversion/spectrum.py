"""The inversion formula on a grid of frequencies, with its error.

With f(v) = E[exp(i v S); count = size] under the tilt, whose slope b is negative,

    Σ_{j >= 0} P(count = size, S = s - j) exp(b j)
        = mean over v of f(v) exp(-i v s) / (1 - exp(b + i v)),

apart from copies shifted by multiples of the grid's period. The left side times the tilt's factor
is the tail. Without the denominator the formula gives the probability of s alone.
"""

import math
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Complexes, Floats, Ints, wide
from moodviz.engines.effort import Effort
from moodviz.engines.inversion.characteristic import CountGrid, angles
from moodviz.engines.inversion.nodes import find, shared_lobes
from moodviz.engines.inversion.tilt import Tilt

_AIM = 1e-13  # of the expected result, for each source of error
_LEAST_WEIGHT = 4.0  # variance of the count, below which nothing decays


@dataclass(frozen=True, eq=False)
class Frequencies:
    tilt: Tilt
    cumulative: bool
    period: int
    nodes: Ints
    terms: Complexes  # f(v) times the kernel, with the grid's weights
    error: float  # from everything but the shifted copies
    copies: list[tuple[float, float]]  # Chernoff's bound on those above and below: rate, cumulant

    def probability(self, key: int) -> tuple[float, float]:
        """The probability and its relative error."""
        s = self.tilt.centred(key)
        exponents = [
            cumulant - rate * s - abs(rate) * self.period for rate, cumulant in self.copies
        ]
        if max(exponents) > 0:
            return math.nan, math.inf
        value = float((self.terms * np.exp(-1j * angles(self.nodes, s, self.period))).real.sum())
        error = self.error + 2 * sum(map(math.exp, exponents))
        if not error < value < math.inf:
            return math.nan, math.inf
        return math.exp(self.tilt.log_factor(key) + math.log(value)), error / value


def _period(
    tilt: Tilt, s: int, cumulative: bool, depth: float
) -> tuple[int, list[tuple[float, float]]]:
    """A period that puts the shifted copies below exp(-depth), and is quick to transform."""
    needed, copies = 8.0, []
    for sign in (1, -1):
        rates = math.sqrt(2 * depth) / tilt.deviation * np.array([0.1, 0.25, 0.5, 1.0])
        if cumulative and sign > 0:
            rates = np.unique(np.minimum(rates, -tilt.slope))  # the kernel decays no faster
        bounds = [
            (sign * rate, tilt.cumulant(sign * rate * tilt.scores)) for rate in rates.tolist()
        ]
        lengths = [(cumulant - rate * s + depth) / abs(rate) for rate, cumulant in bounds]
        needed = max(needed, min(lengths))
        copies.append(bounds[int(np.argmin(lengths))])
    unit = 1 << max(0, int(needed).bit_length() - 4)
    return next(f * unit for f in (9, 10, 12, 15, 16) if f * unit > needed), copies


def _count_period(tilt: Tilt, depth: float) -> tuple[int, float]:
    """The same for the count, with the probability that it is that far off."""
    rates = math.sqrt(2 * depth / tilt.weights.sum()) * np.array([-1, -0.6, 0.6, 1])
    cumulants = np.array([tilt.cumulant(rate) - rate * tilt.size for rate in rates])
    lengths = ((cumulants + depth) / np.abs(rates)).reshape(2, 2)
    return math.ceil(lengths.min(axis=1).max()), 2 * math.exp(-depth)


def spectrum_for(tilt: Tilt, key: int, cumulative: bool, effort: Effort) -> Frequencies | None:
    """A spectrum that is accurate around `key`, or None if there is none at a bearable cost."""
    weight, deviation, s = float(tilt.weights.sum()), tilt.deviation, tilt.centred(key)
    if weight < _LEAST_WEIGHT or deviation == 0 or (cumulative and tilt.slope >= 0):
        return None
    z = (s - float((tilt.counts * tilt.p * tilt.scores).sum())) / deviation
    expected = math.exp(-min(z * z / 2, 5)) / (2 * math.pi * math.sqrt(weight) * deviation)
    if cumulative:
        expected /= -math.expm1(tilt.slope)
    allowed = _AIM * min(expected, 1)
    period, copies = _period(tilt, s, cumulative, -math.log(allowed))
    period += -period % shared_lobes(tilt)
    if period >= 2**52:
        return None
    count_period, count_copies = _count_period(tilt, 3 - math.log(allowed))

    def kernel(nodes: Ints) -> Complexes:
        if not cumulative:
            return np.ones(len(nodes), complex)
        return np.asarray(-1 / np.expm1(tilt.slope + 2j * np.pi * nodes / period))

    def gain(nodes: Ints) -> Floats:
        if not cumulative:
            return np.full(len(nodes), 2 / period)
        sine = np.sin(np.pi * nodes / period)
        return np.asarray(
            2 / period / np.sqrt(math.expm1(tilt.slope) ** 2 + 4 * math.exp(tilt.slope) * sine**2)
        )

    found = find(tilt, period, CountGrid.of(count_period, tilt.size), gain, allowed, effort)
    if found is None:
        return None
    nodes = found.nodes
    # Each node stands for its mirror image too, except the two that are their own.
    copies_of_node = np.where((nodes == 0) | (2 * nodes == period), 1, 2)
    rounding = np.finfo(float).eps * (
        tilt.size / 4 + 2 * math.sqrt((wide(tilt.counts) ** 2).sum()) + 20
    )
    error = found.left_out + float((gain(nodes) * (count_copies + rounding * found.moduli)).sum())
    terms = found.values * kernel(nodes) * copies_of_node / period
    return Frequencies(tilt, cumulative, period, nodes, terms, error, copies)
