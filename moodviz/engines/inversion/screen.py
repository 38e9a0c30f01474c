"""Finding the frequencies that matter, with a bound on the sum of all the others.

Write w = pq for an item and θ for its phase. Its factor of the characteristic function has the
modulus sqrt(1 - 2w(1 - cos θ)), and the logarithm of that lies below each of its tangents in
cos θ. So at a frequency v of the sum, whatever the frequency of the count,

    log |φ| <= level + |Σ weight · exp(i v score)|,

where the tangent at cos θ = 1 gives weight = w and level = -Σ w. The bound is near 0 only where
most scores are in phase: around v = 0, and around the lobes that ties and few scores add.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.effort import Effort
from moodviz.engines.inversion.tilt import Tilt

# Evaluations of one score at one frequency that bisection may spend: about a second.
_MOST_EVALUATIONS = 8e7
_RADII = (0.7, 1.0, 1.5, 2.2, 3.3, 5.0, 7.5, 11.0)
_BLOCK_CELLS = 2**16
_LEAF = 2  # nodes in an interval that is split no further


@dataclass(frozen=True, eq=False)
class Screened:
    nodes: Ints  # k, for the frequencies 2πk / period from 0 to π
    dropped: float  # bounds the other nodes' sum in the inversion formula


# The most that a node can add to the formula, per unit of |φ|. It never rises with k.
Gain = Callable[[Ints], Floats]


def tangents(
    p: Floats, q: Floats, counts: Ints, size: int, radii: Sequence[float] = _RADII
) -> list[tuple[float, Floats]]:
    """The (level, weights) that are best for scattered phases, and for partly aligned ones.

    Only the coefficient at count = size is wanted, and Cauchy's estimate bounds that on a circle
    of any radius. A wider circle is much tighter when one sample is small.
    """
    candidates = []
    for radius in radii:
        scale = q + radius * p
        w = radius * p * q / scale**2
        for cosine in (0.0, 0.3, 0.7):
            squared = 1 - 2 * w * (1 - cosine)
            terms = np.log(scale) + np.log(squared) / 2 - w * cosine / squared
            level = float((counts * terms).sum()) - size * np.log(radius)
            candidates.append((float(level), counts * w / squared))
    return [
        min(candidates, key=lambda c: c[0] + 2 * float(np.sqrt((c[1] ** 2).sum()))),
        min(candidates, key=lambda c: c[0] + 0.45 * float(c[1].sum())),
    ]


def _tangents_of(tilt: Tilt) -> list[tuple[float, Floats]]:
    """Of a part of the items, only on the unit circle, where the others' factor is at most 1."""
    return tangents(tilt.p, tilt.q, tilt.counts, tilt.size, _RADII if tilt.complete else [1.0])


def usual_bound(tilt: Tilt) -> float:
    """The bound on |φ| where the phases are scattered, as they are at most frequencies."""
    level, weights = _tangents_of(tilt)[0]
    return float(np.exp(min(0, level + np.sqrt((weights**2).sum()))))


def by_transform(tilt: Tilt, period: int, gain: Gain, allowed: float, most: int) -> Screened:
    """Bound every node at once with an FFT, and keep up to `most` of the largest."""
    bound = np.zeros(period // 2 + 1, np.float32)
    for level, weights in _tangents_of(tilt):
        checkpoint()
        comb = np.zeros(period, np.float32)
        np.add.at(comb, tilt.scores % period, weights)
        single_precision = 1e-5 * float(weights.sum())
        np.minimum(
            bound, np.abs(np.fft.rfft(comb)) + np.float32(level + single_precision), out=bound
        )
    terms = np.empty(len(bound))
    for start in range(0, len(bound), _BLOCK_CELLS):
        nodes = np.arange(start, min(start + _BLOCK_CELLS, len(bound)), dtype=np.int64)
        terms[nodes] = np.exp(bound[nodes], dtype=float) * gain(nodes)
    rest = max(0, len(terms) - most)
    order = np.argpartition(terms, rest)
    largest = order[rest:][np.argsort(terms[order[rest:]])]
    terms_kept = terms[largest]
    terms[largest] = 0
    running = terms.sum() + np.append(0.0, np.cumsum(terms_kept))
    # Where the remainder alone is more than is allowed, there is no use in going far below it.
    cut = int(running.searchsorted(max(allowed, 1.5 * running[0]), "right")) - 1
    return Screened(np.sort(largest[cut:]), float(running[cut]))


class _Windows:
    """The scores cut into windows so narrow that no phase turns much within one interval.

    Σ w - |Σ w exp(i v s)| over all scores is at least its sum over the windows.
    """

    def __init__(self, tilt: Tilt, period: int, half_width: float) -> None:
        window = (tilt.scores - tilt.scores[0]) // int(min(period / (8 * half_width), 2**62) + 1)
        starts = np.flatnonzero(np.append(True, np.diff(window) > 0))
        lengths = np.diff(np.append(starts, len(window)))
        weights = tilt.weights
        totals = np.add.reduceat(weights, starts)
        inner = (tilt.scores - np.repeat(tilt.scores[starts], lengths)).astype(float)
        inner -= np.repeat(np.add.reduceat(weights * inner, starts) / (totals + 1e-300), lengths)
        # A window with one score proves nothing. The most telling ones go first.
        worth = (totals - np.maximum.reduceat(weights, starts)) / lengths
        order = np.argsort(-worth, kind="stable")[: np.count_nonzero(worth)]
        self.lengths = lengths[order]
        # What the deficit comes to, window by window, where the phases are scattered.
        self.usual = np.cumsum((totals - np.sqrt(np.add.reduceat(weights**2, starts)))[order])
        self.ends = np.cumsum(self.lengths)
        members = np.arange(self.lengths.sum()) + np.repeat(
            starts[order] - self.ends + self.lengths, self.lengths
        )
        self.turns = inner[members] / period
        self.weights = weights[members]
        self.swing = 2 * np.pi * half_width * self.turns
        # Taylor's remainder over the interval, and rounding of the phases.
        self.margin = self.weights * (self.swing**2 / 2 + 1e-5 + 2e-15 * np.abs(inner[members]))

    def deficits(self, middles: Floats, first: int, last: int) -> Floats:
        """For each interval, a lower bound on the deficit of windows `first` to `last`."""
        starts = self.ends[first:last] - self.lengths[first:last]
        part = slice(starts[0], self.ends[last - 1])
        starts = starts - starts[0]
        weights = self.weights[part].astype(np.float32)
        slopes = (self.weights[part] * self.swing[part]).astype(np.float32)
        sure = np.add.reduceat(self.weights[part] - self.margin[part], starts)
        found = []
        block = max(1, _BLOCK_CELLS // len(weights))
        for start in range(0, len(middles), block):
            checkpoint()
            turns = np.multiply.outer(middles[start : start + block], self.turns[part])
            phases = (2 * np.pi * (turns - np.rint(turns))).astype(np.float32)
            cos, sin = np.cos(phases), np.sin(phases)
            real, imaginary, slope_cos, slope_sin = (
                np.add.reduceat(wave * factor, starts, axis=1)
                for factor in (weights, slopes)
                for wave in (cos, sin)
            )
            # The larger of the linear approximation's two ends.
            squared = real**2 + imaginary**2 + slope_cos**2 + slope_sin**2
            largest = np.sqrt(squared + 2 * np.abs(imaginary * slope_cos - real * slope_sin))
            found.append(np.maximum(sure - largest, 0).sum(axis=1))
        return np.concatenate(found)


def _can_finish(tilt: Tilt, period: int, depth: float) -> bool:
    """Whether intervals as fine as the budget allows would usually show a deficit of `depth`."""
    for scores in (150, 600, 2400):
        intervals = min(_MOST_EVALUATIONS / 2 / min(scores, len(tilt.scores)), period / 2 / _LEAF)
        windows = _Windows(tilt, period, period / 4 / intervals)
        if (windows.usual[windows.ends - windows.lengths < scores] >= depth).any():
            return True
    return False


def by_bisection(
    tilt: Tilt, period: int, gain: Gain, allowed: float, most: int, effort: Effort
) -> Screened | None:
    """Split the frequencies into ever smaller intervals, dropping those that are negligible."""
    if not _can_finish(tilt, period, -np.log(allowed)):
        return None
    width = 1 << (period // 2).bit_length()
    starts, dropped, spent = np.zeros(1, np.int64), 0.0, 0.0
    while width > _LEAF:
        parts = 4 if len(starts) <= 4 and width >= 4 * _LEAF else 2
        width //= parts
        starts = (starts[:, np.newaxis] + width * np.arange(parts, dtype=np.int64)).ravel()
        starts = starts[starts <= period // 2]
        if len(starts) > _MOST_EVALUATIONS / 20:
            return None
        windows = _Windows(tilt, period, (width - 1) / 2)
        terms = width * gain(starts)
        threshold = allowed / max(200, len(starts))
        if windows.usual.max(initial=0) < 0.8 * np.log(terms.min() / threshold):
            continue  # the windows are too narrow to drop anything yet
        first, scores = 0, 256
        while first < len(windows.ends) and len(starts):
            last = min(max(first + 1, int(windows.ends.searchsorted(scores))), len(windows.ends))
            evaluations = len(starts) * float(windows.lengths[first:last].sum())
            spent += evaluations
            seconds = (
                timings.INVERSION_SCREENED_SCORE * evaluations
                + timings.INVERSION_SCREENED_INTERVAL * len(starts)
            )
            if spent > _MOST_EVALUATIONS or not effort.affords(seconds):
                return None
            terms *= np.exp(-windows.deficits(starts + (width - 1) / 2, first, last))
            negligible = terms <= threshold
            dropped += float(terms[negligible].sum())
            starts, terms = starts[~negligible], terms[~negligible]
            first, scores = last, 2 * scores
    nodes = (starts[:, np.newaxis] + np.arange(width, dtype=np.int64)).ravel()
    return Screened(nodes[nodes <= period // 2], dropped) if len(nodes) <= most else None
