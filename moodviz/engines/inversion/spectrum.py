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
from numpy.typing import NDArray

from moodviz import memory
from moodviz.arrays import Floats, Ints
from moodviz.engines.inversion import screen
from moodviz.engines.inversion.tilt import Tilt

Complexes = NDArray[np.complex128]

_AIM = 1e-13  # of the expected result, for each source of error
_HOPELESS = 1e-9
_LEAST_WEIGHT = 4.0  # variance of the count, below which nothing decays
_ALWAYS_TRANSFORM = 2**17
_LONGEST_TRANSFORM = 2**24
_WEIGHT_FOR_BISECTION = 90.0
_MOST_FACTORS = 3e8  # of the characteristic function: about a second and a half
_FACTORS_A_POWER = 20  # what raising to a tie group's size costs
_BLOCK_CELLS = 2**14


def _angles(nodes: Ints, scores: Ints | int, period: int) -> Floats:
    """2π · nodes · scores / period, reduced exactly: the products can pass 2**63."""
    quotient = np.rint(nodes * (scores / period)).astype(np.int64)
    return np.asarray((nodes * scores - quotient * period) * (2 * np.pi / period))


@dataclass(frozen=True, eq=False)
class Spectrum:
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
        value = float((self.terms * np.exp(-1j * _angles(self.nodes, s, self.period))).real.sum())
        error = self.error + 2 * sum(map(math.exp, exponents))
        if value <= error:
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


def _coefficients(
    tilt: Tilt, nodes: Ints, period: int, count_period: int, depths: Floats
) -> tuple[Complexes, Floats, Floats]:
    """f at each node, the mean modulus of its terms, and a bound on the terms left out."""
    order = np.argsort(tilt.counts, kind="stable")
    scores, p, q, weights = (a[order] for a in (tilt.scores, tilt.p, tilt.q, tilt.weights))
    powers, starts = np.unique(tilt.counts[order], return_index=True)
    steps = np.arange(count_period)
    turns = np.exp(
        2j * np.pi * np.where(2 * steps > count_period, steps - count_period, steps) / count_period
    )
    back = np.exp(-1j * _angles(steps, tilt.size, count_period))
    values = np.zeros(len(nodes), np.complex128)
    moduli, skipped = np.zeros((2, len(nodes)))
    pairs = max(1, _BLOCK_CELLS // len(scores))
    block = max(1, _BLOCK_CELLS // max(len(scores), count_period))
    for start in range(0, len(nodes), block):
        part = slice(start, start + block)
        waves = np.exp(1j * _angles(nodes[part, np.newaxis], scores, period))
        log_bounds = np.outer((waves * weights).sum(axis=1), turns).real - weights.sum()
        wanted = log_bounds > -depths[part, np.newaxis]
        skipped[part] = np.exp(np.where(wanted, -np.inf, np.maximum(log_bounds, -200))).sum(axis=1)
        waves *= p
        node, step = np.nonzero(wanted)
        phi = np.zeros(wanted.shape, np.complex128)
        for first in range(0, len(node), pairs):
            at = node[first : first + pairs], step[first : first + pairs]
            factors = waves[at[0]]
            factors *= turns[at[1], np.newaxis]
            factors += q
            phi[at] = (np.multiply.reduceat(factors, starts, axis=1) ** powers).prod(axis=1)
        values[part], moduli[part] = (phi * back).sum(axis=1), np.abs(phi).sum(axis=1)
    return np.asarray(values / count_period), moduli / count_period, skipped / count_period


def _screened(
    tilt: Tilt, period: int, gain: screen.Gain, allowed: float, steps: int
) -> screen.Screened | None:
    weight = float(tilt.weights.sum())
    factors = len(tilt.scores) + _FACTORS_A_POWER * len(np.unique(tilt.counts))
    most = int(_MOST_FACTORS / (factors * min(steps, 30) + 12 * steps))
    small_sample = weight < _WEIGHT_FOR_BISECTION and period <= _LONGEST_TRANSFORM
    if period <= _ALWAYS_TRANSFORM or small_sample:
        if period // 2 > most and screen.usual_bound(tilt) > allowed * _HOPELESS / _AIM:
            return None
        with memory.reserve(22 * period):
            # These spectra fall off slowly, and each further digit costs many more nodes.
            return screen.by_transform(tilt, period, gain, 30 * allowed, most)
    with memory.reserve(2**27 + 100 * len(tilt.scores)):
        return screen.by_bisection(tilt, period, gain, allowed, most)


def spectrum_for(tilt: Tilt, key: int, cumulative: bool) -> Spectrum | None:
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

    screened = _screened(tilt, period, gain, allowed, count_period)
    if screened is None or screened.dropped > _HOPELESS * expected or len(screened.nodes) == 0:
        return None
    nodes, gains = screened.nodes, gain(screened.nodes)
    depths = np.log(gains * len(nodes) / allowed)
    values, moduli, skipped = _coefficients(tilt, nodes, period, count_period, depths)
    # Each node stands for its mirror image too, except the two that are their own.
    copies_of_node = np.where((nodes == 0) | (2 * nodes == period), 1, 2)
    rounding = np.finfo(float).eps * (tilt.size / 4 + 2 * math.sqrt((tilt.counts**2).sum()) + 20)
    error = screened.dropped + float((gains * (skipped + count_copies + rounding * moduli)).sum())
    terms = values * kernel(nodes) * copies_of_node / period
    return Spectrum(tilt, cumulative, period, nodes, terms, error, copies)
