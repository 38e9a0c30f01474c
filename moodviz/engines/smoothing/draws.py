"""The mean of exp(Σ exponents of the drawn items) over all subsets of m, for complex exponents.

With exponents r_i + iφ_i, draw item i independently with probability p_i = logistic(a + r_i).
Then the sum over subsets of m is the coefficient of z^m in Π (1 + z exp(r_i + iφ_i)):

    exp(-a m) · Π (1 + exp(a + r_i)) · mean over u of exp(-i u m) Π (q_i + p_i exp(iu + iφ_i)).

Any a will do. The one that makes m the expected count needs the fewest frequencies u.

    r_i   `real`      p_i, q_i   `Draws.p`, `.q`      the factor before the mean   `Draws.log_scale`
    φ_i   `phases`    exp(iu)    `turns`              the mean over u              `coefficients`
"""

import math
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Complexes, Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.problems.subsets import log_binomial

_BLOCK_CELLS = 2**15


@dataclass(frozen=True, eq=False)
class Items:
    """Groups of equal scores, in order of size so that equal powers are taken together."""

    scores: Floats
    counts: Ints
    m: int

    @classmethod
    def of(cls, scores: Floats, counts: Ints, m: int) -> "Items":
        order = np.argsort(counts, kind="stable")
        return cls(scores[order], counts[order], m)

    @lazy
    def total(self) -> int:
        return int(self.counts.sum())

    @lazy
    def powers(self) -> list[tuple[int, int, int]]:
        """Each size, and where its groups start and end."""
        sizes, starts = (each.tolist() for each in np.unique(self.counts, return_index=True))
        return list(zip(sizes, starts, [*starts[1:], len(self.counts)], strict=True))

    def level(self, real: Floats) -> Floats:
        """For each row of exponents, an a at which the expected count is within 1/4 of m."""
        base = math.log(self.m / (self.total - self.m))
        low, high = base - real.max(axis=-1), base - real.min(axis=-1)
        a = base - real @ self.counts / self.total
        for _ in range(80):
            p = _logistic(a[..., np.newaxis] + real)
            excess = p @ self.counts - self.m
            if (settled := abs(excess) < 0.25).all():
                break
            low, high = np.where(excess < 0, a, low), np.where(excess > 0, a, high)
            newton = a - excess / ((p * (1 - p)) @ self.counts + 1e-12)
            inside = (low < newton) & (newton < high)
            a = np.where(settled, a, np.where(inside, newton, (low + high) / 2))
        return np.asarray(a)

    def draws(self, real: Floats, level: Floats | None = None) -> "Draws":
        a = self.level(real) if level is None else level
        logits = a[..., np.newaxis] + real
        p, q = _logistic(logits), _logistic(-logits)
        log_sum = (np.maximum(logits, 0) - np.log(np.maximum(p, q))) @ self.counts
        return Draws(self, p, q, log_sum - a * self.m - log_binomial(self.total, self.m))


def _logistic(logit: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(np.minimum(-logit, 700))))


@dataclass(frozen=True, eq=False)
class Draws:
    """One set of probabilities for all rows of phases, or a row of them for each."""

    items: Items
    p: Floats
    q: Floats
    log_scale: Floats

    @lazy
    def weights(self) -> Floats:
        """Each group's share of the variance of the count."""
        return np.asarray(self.items.counts * self.p * self.q)

    def steps(self, depth: float) -> int:
        """By Bernstein's inequality the count is this far from m with probability exp(-depth)."""
        variance, items = float(self.weights.sum(axis=-1).max()), self.items
        off = float(abs(self.p @ items.counts - items.m).max())
        reach = off + depth / 3 + math.sqrt(depth**2 / 9 + 2 * depth * variance)
        return min(math.ceil(reach), max(items.m, items.total - items.m) + 1)

    def seconds_a_row(self, depth: float) -> float:
        """At most about 0.65 depth of the frequencies u matter, once the count varies enough."""
        items, wide = self.items, self.weights.sum(axis=-1).min() > 2 * depth
        steps = 0.65 * depth if wide else 0.85 * self.steps(depth)
        factors = len(items.counts) + timings.FACTORS_A_POWER * len(items.powers)
        return (
            len(items.counts) * timings.SMOOTHING_WAVE
            + steps * factors * timings.SMOOTHING_FACTOR
            + timings.SMOOTHING_STEP * self.steps(depth)
        )

    def coefficients(self, phases: Floats, depth: float) -> Complexes:
        """For each row of phases. The error of each is below 3 exp(-depth)."""
        steps = self.steps(depth)
        angles = 2 * np.pi / steps * np.arange(steps)
        turns, back = np.exp(1j * angles), np.exp(-1j * angles * (self.items.m % steps)) / steps
        waves = np.empty(phases.shape, complex)
        np.cos(phases, out=waves.real)
        np.sin(phases, out=waves.imag)
        # Each factor's modulus is at most exp(-pq (1 - cos(u + φ))).
        aligned = np.outer((waves * self.weights).sum(axis=1), turns).real
        rows, us = np.nonzero(aligned - self.weights.sum(axis=-1, keepdims=True) > -depth)
        # A line for each group, so that numpy multiplies whole lines at a time.
        drawn, left = np.ascontiguousarray((waves * self.p).T), np.atleast_2d(self.q).T
        products = np.zeros((len(phases), steps), complex)
        block = max(1, _BLOCK_CELLS // len(drawn))
        for first in range(0, len(rows), block):
            checkpoint()
            row, u = rows[first : first + block], us[first : first + block]
            terms = drawn.take(row, axis=1)
            terms *= turns[u]
            terms += left if self.q.ndim == 1 else left.take(row, axis=1)
            products[row, u] = math.prod(
                terms[start:end].prod(axis=0) ** power for power, start, end in self.items.powers
            )
        return np.asarray((products * back).sum(axis=1))


def blocks(rows: int, width: int) -> list[slice]:
    size = max(1, 4 * _BLOCK_CELLS // width)
    return [slice(start, start + size) for start in range(0, rows, size)]
