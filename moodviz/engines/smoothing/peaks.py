"""Where a sum's characteristic function may be large: a bound at every node of a grid."""

import math

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.engines import timings
from moodviz.engines.inversion.screen import tangents
from moodviz.engines.smoothing.transforms import SumLine

_OVERSAMPLING = 4
_PLAIN_TANGENT_FROM = 100.0  # variance of the count
_FEW_SCORES = 500


def _tangent(line: SumLine) -> tuple[float, Floats]:
    draws = line.draws
    if line.count_is_fixed and draws.weights.sum() < _PLAIN_TANGENT_FROM:
        return tangents(draws.p, draws.q, line.items.counts, line.items.m)[0]
    return -float(draws.weights.sum()), draws.weights


def usual_bound(line: SumLine) -> float:
    """Roughly the mean of `bounds` where the phases are scattered.

    A bound is exp(level + R), where R is the length of a sum of waves. With scattered phases, R
    has Rayleigh's distribution, with a root mean square of s = √Σ weight². The logarithm of the
    mean of exp(R) is then about s + s² / 5 while s is small.
    """
    if len(line.items.counts) < line.items.total / 4:
        return 0.0  # a few large groups are in phase now and then, and else far from it
    level, weights = _tangent(line)
    spread = float(np.sqrt(weights @ weights))
    log_mean = spread + spread**2 / 5
    rarely_passed = 2.2 * spread  # by R, at one node in exp(2.2²) = 126
    log_bound = level + min(log_mean, rarely_passed)
    return float(np.exp(min(0, log_bound)))  # no characteristic function passes 1


def _waves_by_blocks(turns: Floats, weights: Floats, nodes: int) -> Floats:
    """|Σ weight · exp(2πi j turn)| for each j, written as a block's start plus a place in it."""
    width = math.isqrt(nodes) + 1
    starts = np.exp(2j * np.pi * np.outer(np.arange(0, nodes, width), turns))
    places = np.exp(2j * np.pi * np.outer(turns, np.arange(width)))
    return np.asarray(abs((weights * starts) @ places).ravel()[:nodes])


def _waves_by_fourier(turns: Floats, weights: Floats, nodes: int) -> Floats:
    """A bound on the same, at a cost that does not grow with the number of scores.

    It takes two transforms: of the weights at the nearest points of a grid, and of their
    first-order correction. Taylor's remainder is added.
    """
    length = _OVERSAMPLING << (nodes - 1).bit_length()
    places = turns * length
    offsets, cells = places - np.rint(places), np.rint(places).astype(np.int64) % length
    angles = 2 * np.pi / length * np.arange(nodes)
    total = np.fft.rfft(np.bincount(cells, weights * offsets, length))[:nodes] * (-1j * angles)
    total += np.fft.rfft(np.bincount(cells, weights, length))[:nodes]
    return np.asarray(abs(total) + angles**2 / 2 * float(weights @ offsets**2))


def _by_blocks(line: SumLine, nodes: int) -> bool:
    return len(line.items.scores) < min(_FEW_SCORES, math.sqrt(nodes))


def seconds(line: SumLine, nodes: int) -> float:
    share = 0.3 + 0.7 * len(line.items.scores) / _FEW_SCORES if _by_blocks(line, nodes) else 1
    return timings.SMOOTHING_NODE * nodes * share


def bounds(line: SumLine, period: float, nodes: int) -> Floats:
    """On |values| at t = 2πj / period for j below `nodes`, as `inversion.screen` derives it."""
    level, weights = _tangent(line)
    waves = _waves_by_blocks if _by_blocks(line, nodes) else _waves_by_fourier
    exponents = level + waves(line.items.scores / period, weights, nodes)
    return np.asarray(np.exp(np.clip(exponents, -200, 0)))
