"""The inversion formula, cut off at a finite frequency, and what the cut can change.

Beyond x on the side of b, for X with the generating function M, and θ_j = b + 2πij / period,

    tail(x) = Σ_j M(θ_j) exp(-θ_j x) / (period · θ_j · sign b),

apart from copies of the tail a period away, which Chernoff's bound limits. Keeping |j| < J with
the weights of Vaaler (1985), Bulletin of the AMS 12(2), theorem 19, errs by no more than

    Σ_j M(θ_j) exp(-θ_j x) (1 + b / θ_j) (1 - |j| / J) / (2J),

whatever atoms the law has. For a sum, `peaks` bounds each M(θ_j) that is not evaluated, and the
bracket is then guaranteed. Otherwise j runs until the terms die, and the error is estimated.
"""

import math
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Complexes, Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.engines import timings
from moodviz.engines.effort import Effort
from moodviz.engines.smoothing import peaks
from moodviz.engines.smoothing.tilt import Tilted
from moodviz.engines.smoothing.transforms import SumLine

_FEW_NODES, _MOST_NODES, _PROBES, _ROUNDING = 2**14, 2**19, 48, 1e-8
# Unevaluated terms have scattered phases, so they add up like the root of their squares. This
# many times that root covers bad luck.
_SAFETY = 2.2
_MOST_BUNCHING = 8  # with more, counting shows errors near or past the estimate
_MOST_PHASE_ERROR = 0.01  # at the last node; with more, rounding could hide a peak from its bound


@dataclass(frozen=True, eq=False)
class Spectrum:
    tilted: Tilted
    period: float
    t: Floats
    terms: Complexes  # of the formula, without exp(-θ x), in units of M(b)
    cut_terms: Complexes  # of Vaaler's bound, or of the blur's effect, likewise
    left_out: float
    guaranteed: bool

    def tail(self, x: float) -> tuple[float, float]:
        """The probability beyond x, and its error."""
        log_unit = self.tilted.log_chernoff(x)
        if log_unit > 30:
            return math.nan, math.inf
        waves, unit = np.exp(-1j * self.t * x), math.exp(log_unit)
        value, cut = (float((terms * waves).real.sum()) for terms in (self.terms, self.cut_terms))
        # Moving a sum by δ changes M(θ) by |θ| δ M(b), and no node weighs over 16 / (period |θ|).
        moved = 16 * len(self.t) / self.period * self.tilted.transform.rounding
        error = unit * (abs(cut) + self.left_out + moved) + self.tilted.copies(x, self.period)
        return unit * value, error + _ROUNDING * abs(unit * value)


def _kernel(tilted: Tilted, period: float, j: Ints, step: float = 0.0) -> Complexes:
    """Each node stands for its mirror image too. On a lattice, a sinh takes the place of θ."""
    theta = tilted.b + 2j * np.pi / period * j
    if step:
        theta = 2 * np.sinh(theta * step / 2) / step
    return np.asarray(np.where(j == 0, 1, 2) * math.copysign(1, tilted.b) / (period * theta))


def _vaaler(share: Floats) -> Floats:
    return np.asarray((1 - share) * np.cos(np.pi * share) / np.sinc(share) + share)


def guaranteed(
    tilted: Tilted, period: float, step: float, tolerance: float, allowed: float, effort: Effort
) -> Spectrum | None:
    """`step` is the lattice's. `allowed` is the error that the unevaluated nodes may add."""
    line = tilted.line
    assert isinstance(line, SumLine)
    count = min(_MOST_NODES, math.ceil(abs(tilted.b) * period / (0.7 * tolerance)))
    whole = period < 2 * count * step  # then the lattice has no higher frequencies to cut off
    if whole:
        count = math.ceil(period / step / 2) + 1
        period = (2 * count - 1) * step
    hopeless = 10 * peaks.usual_bound(line) / tilted.origin > allowed and count > _FEW_NODES
    blurred = 2 * np.pi * count / period * tilted.transform.rounding > _MOST_PHASE_ERROR
    if hopeless or blurred or not effort.affords(peaks.seconds(line, count)):
        return None
    j = np.arange(count)
    gains = 1 / np.maximum(j, 0.5) * (0.5 if whole else 1 / np.pi) + 2 / count
    most = peaks.bounds(line, period, count) / tilted.origin * gains
    thresholds = allowed * 0.5 ** np.arange(22)
    limit = next((t for t in thresholds if most[most <= t].sum() <= allowed), 0.0)
    j = j[most > limit]
    t = 2 * np.pi / period * j
    if len(j) == 0 or j[0] != 0 or not effort.affords(line.seconds(t)):
        return None
    values, kernel = (
        line.values(t) / tilted.origin,
        _kernel(tilted, period, j, step if whole else 0),
    )
    cut = np.zeros(len(j), complex)
    if not whole:
        cut = (
            np.where(j == 0, 0.5, 1)
            * (1 + tilted.b / (tilted.b + 1j * t))
            * (1 - j / count)
            / count
        )
        kernel *= _vaaler(j / count)
    skipped = 3 * math.exp(-line.depth) / tilted.origin * float((abs(kernel) + abs(cut)).sum())
    left_out = float(most[most <= limit].sum()) + skipped
    return Spectrum(tilted, period, t, values * kernel, values * cut, left_out, guaranteed=True)


class _Guide:
    """The size of the terms past any node, from a sample of them, taken where peaks may be."""

    def __init__(self, lines: list[SumLine], period: float, count: int, deviation: float) -> None:
        self.lines, self.period, self.count = lines, period, count
        self.safety = _SAFETY * math.sqrt(period / deviation)  # the nodes of one peak are in phase
        self.origins = np.array([[line.values(np.zeros(1))[0].real] for line in lines])
        self.bounds = np.array([peaks.bounds(line, period, count) for line in lines])

    def _sum_of_squares(self, j: Ints, weights: Floats) -> float:
        """Of the values at those nodes, as a mean over the lines."""
        running = np.cumsum(weights * (self.bounds[:, j] / self.origins) ** 2) / len(self.lines)
        if running[-1] < 1e-18:
            return float(running[-1])
        found = running.searchsorted((np.arange(_PROBES) + 0.5) / _PROBES * running[-1])
        lines, probes, shares = found // len(j), j[found % len(j)], 0.0
        for i in np.unique(lines).tolist():
            values = self.lines[i].values(2 * np.pi / self.period * probes[lines == i])
            shares += float((abs(values / self.bounds[i, probes[lines == i]]) ** 2).sum())
        return float(running[-1] * shares / _PROBES)

    @lazy
    def _atom(self) -> float:
        """The mean square at high frequencies is the probability of a typical atom."""
        j = np.arange(self.count // 2, self.count)
        return self._sum_of_squares(j, np.full(len(j), 1 / len(j)))

    def error_past(self, first: int, to_the_end: bool) -> float:
        j = np.arange(first, self.count)
        squares = self._sum_of_squares(j, 1 / (np.pi * j) ** 2) if len(j) else 0.0
        if to_the_end:
            return self.safety * math.sqrt(squares)
        beyond = self._atom / (np.pi**2 * self.count)
        return self.safety * math.sqrt(squares + beyond) + 3 * self._atom


def _bunching(values: Complexes, nodes_a_deviation: float) -> float:
    """How many times more nodes a peak spans than a normal law's, as when outliers split a law.

    Every peak repeats the one at 0. Ordinary laws stay below the 1.5 that the safety allows for.
    """
    squares = 2 * float((abs(values) ** 2).sum()) - 1
    return max(1.0, 2 * math.sqrt(math.pi) * squares / nodes_a_deviation / 1.5)


def estimated(
    tilted: Tilted,
    period: float,
    step: float,
    allowed: float,
    effort: Effort,
    reach: int,
    wary: bool = False,
) -> Spectrum | None:
    """The best within the effort. Peaks are looked for up to the node `reach`.

    `wary` allows for a lattice whose peak lies further out. Its step is below period / reach, and
    it moves a tail by less than the density times that step, however outliers bunch the law.
    """
    line, spacing = tilted.line, 2 * np.pi / period
    last = math.ceil(period / step / 2) if period < 1e9 * step else 10**9
    reach = min(reach, last, math.ceil(period / line.grain / 8) if line.grain else last)
    guide, allowed = None, max(allowed, 0.1 * line.blur / tilted.deviation)
    if reach > 20:
        lines = line.guides
        reach = min(reach, max(2**11, 2**18 // len(lines) // 2)) if len(lines) > 1 else reach
        seconds = sum(peaks.seconds(each, reach) + timings.SMOOTHING_GUIDE for each in lines)
        if not effort.affords(seconds + line.guide.seconds(np.ones(4 * _PROBES))):
            return None
        guide = _Guide(lines, period, reach, tilted.deviation)
    values, error = np.zeros(0, complex), math.inf
    count = math.ceil(period / tilted.deviation) + 2
    # The nodes are laid out before the effort can judge them, so their number needs a limit too.
    while error > allowed and len(values) < last and min(count, last) <= 4 * _MOST_NODES:
        t = spacing * np.arange(len(values), min(count, last))
        if not effort.affords(line.seconds(t)):
            break
        values = np.concatenate([values, line.values(t) / tilted.origin])
        bunching = _bunching(values, period / tilted.deviation) if wary else 1.0
        if bunching > _MOST_BUNCHING:
            return None
        ending = np.arange(len(values) - max(2, len(values) // 5), len(values))
        error = 2 * float((abs(values[ending]) / (np.pi * np.maximum(ending, 1))).sum())
        count += count // 2
        if guide and error < 30 * allowed:
            wider = math.sqrt(bunching)
            # A split law has many near peaks, which draw the probes from the far ones.
            starts = (1, 8) if wider > 1 else (1,)
            further = wider * max(guide.error_past(k * len(values), reach == last) for k in starts)
            error += further
            if (
                further > allowed
                and wider * guide.error_past(8 * len(values), reach == last) > 0.7 * further
            ):
                break  # what remains lies too far out
        elif guide:
            error += 30 * error
    if not math.isfinite(error):
        return None
    j = np.arange(len(values))
    terms, density = values * _kernel(tilted, period, j, step), values * np.where(j, 2, 1) / period
    error += 10 * math.exp(-line.depth) / tilted.origin
    blur = line.blur + (period / reach if wary and reach < last else 0)
    return Spectrum(tilted, period, spacing * j, terms, blur * density, error, guaranteed=False)
