"""The characteristic function φ of count and sum, and its coefficient f at the sample size."""

from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Complexes, Floats, Ints, wide
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.inversion.tilt import Tilt

MOST_FACTORS = 3e8  # of φ, in one spectrum: about a second and a half
STEPS_A_NODE = 30  # about how many frequencies of the count matter at one of the sum
BLOCK_CELLS = 2**14


def angles(nodes: Ints, scores: Ints | int, period: int) -> Floats:
    """2π · nodes · scores / period, reduced exactly: the products can pass 2**63."""
    nodes = wide(nodes)
    quotient = np.rint(nodes * (scores / period)).astype(np.int64)
    return np.asarray((nodes * scores - quotient * period) * (2 * np.pi / period))


def factors(tilt: Tilt) -> int:
    """The cost of one value of φ."""
    return len(tilt.scores) + timings.FACTORS_A_POWER * len(np.unique(tilt.counts))


@dataclass(frozen=True, eq=False)
class CountGrid:
    """The frequencies u of the count."""

    turns: Complexes  # exp(i u)
    weights: Complexes  # exp(-i u size), over the number of frequencies

    @classmethod
    def of(cls, period: int, size: int) -> "CountGrid":
        steps = np.arange(period, dtype=np.int64)
        turns, back = (np.exp(1j * angles(steps, times, period)) for times in (1, -size))
        return cls(turns, back / period)

    def coefficients(self, phi: Complexes) -> Floats:
        """For each row of φ: the real and imaginary part of f, and the size of its terms."""
        terms = phi * self.weights
        return np.stack([terms.real.sum(axis=1), terms.imag.sum(axis=1), np.abs(terms).sum(axis=1)])


class Characteristic:
    def __init__(self, tilt: Tilt, period: int) -> None:
        self.items, self.period = tilt.part(np.argsort(tilt.counts, kind="stable")), period
        self.weights = self.items.weights
        self.powers, self.starts = np.unique(self.items.counts, return_index=True)

    def at(self, nodes: Ints, turns: Complexes, depths: Floats) -> tuple[Complexes, Floats]:
        """φ, a row a node. It is left 0 where it is below exp(-depth), and bounded in sum."""
        waves = np.exp(1j * angles(nodes[:, np.newaxis], self.items.scores, self.period))
        log_bounds = np.outer((waves * self.weights).sum(axis=1), turns).real - self.weights.sum()
        wanted = log_bounds > -depths[:, np.newaxis]
        skipped = np.exp(np.where(wanted, -np.inf, np.maximum(log_bounds, -200))).sum(axis=1)
        waves *= self.items.p
        node, step = np.nonzero(wanted)
        phi = np.zeros(wanted.shape, np.complex128)
        block = max(1, BLOCK_CELLS // len(self.weights))
        for first in range(0, len(node), block):
            checkpoint()
            at = node[first : first + block], step[first : first + block]
            terms = waves[at[0]]
            terms *= turns[at[1], np.newaxis]
            terms += self.items.q
            phi[at] = (np.multiply.reduceat(terms, self.starts, axis=1) ** self.powers).prod(axis=1)
        return phi, skipped

    def blocks(self, nodes: int, steps: int) -> list[slice]:
        size = max(1, BLOCK_CELLS // max(len(self.weights), steps))
        return [slice(start, start + size) for start in range(0, nodes, size)]
