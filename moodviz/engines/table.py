"""What counting gives: any probability of a key, or a table of them all."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from moodviz.basics.arrays import Floats, Ints, read_only


class Counted(Protocol):
    """Probabilities of a problem's keys. Each tail is summed from its own end."""

    def at_most(self, key: int) -> float: ...

    def at_least(self, key: int) -> float: ...

    def exactly(self, key: int) -> float: ...

    def mass_and_mean(self, scale: int) -> tuple[float, float]:
        """What was counted, over the number of arrangements; and the mean of key / scale."""


@dataclass(frozen=True, eq=False)
class Table:
    """A whole distribution: every attainable key with its probability."""

    keys: Ints
    probabilities: Floats
    below: Floats  # below[i] is the probability of keys[:i]
    above: Floats  # above[i] is the probability of keys[i:]
    mass: float = 1.0  # the weights' sum, over what it should have been

    @classmethod
    def of(cls, keys: Ints, weights: Floats, total: float) -> "Table":
        """From distinct ascending keys, with weights that should add up to `total`."""
        # Each from its own end: 1 - cdf loses tails below 1e-16.
        below = np.concatenate([[0.0], np.cumsum(weights)])
        above = np.concatenate([np.cumsum(weights[::-1])[::-1], [0.0]])
        mass = float(weights.sum())
        return cls(
            keys=read_only(keys),
            probabilities=read_only(weights / mass),
            below=read_only(below / below[-1]),
            above=read_only(above / above[0]),
            mass=mass / total,
        )

    @classmethod
    def tally(cls, keys: Ints, weights: Floats, total: float) -> "Table":
        """From keys in any order, adding up those that are equal."""
        order = np.argsort(keys)
        keys = keys[order]
        starts = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))
        return cls.of(keys[starts], np.add.reduceat(weights[order], starts), total)

    @classmethod
    def dense(cls, first: int, weights: Floats, total: float) -> "Table":
        """From a weight for each whole number from `first` on, zero where none is attained."""
        attained = np.flatnonzero(weights)
        return cls.of(first + attained, weights[attained], total)

    def mass_and_mean(self, scale: int) -> tuple[float, float]:
        return self.mass, float((self.keys / scale * self.probabilities).sum())

    def at_most(self, key: int) -> float:
        return float(self.below[self.keys.searchsorted(key, "right")])

    def at_least(self, key: int) -> float:
        return float(self.above[self.keys.searchsorted(key)])

    def exactly(self, key: int) -> float:
        index = self.keys.searchsorted(key)
        found = index < len(self.keys) and self.keys[index] == key
        return float(self.probabilities[index]) if found else 0.0
