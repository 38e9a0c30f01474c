"""Many arrangements of one problem at once, and how a swap changes each one's key.

An arrangement gives each of N places a label. The places hold the scores, ascending within each
block, and a move swaps the labels of two places in a block. A problem that has no blocks is one.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import singledispatch
from typing import Self

import numpy as np
from numpy.typing import NDArray

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.engines import timings
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.blocks import FriedmanProblem, PageProblem, least_squares
from moodviz.engines.problems.deals import DealtProblem
from moodviz.engines.problems.pairings import ConcordanceProblem, ProductProblem
from moodviz.engines.problems.signs import SignProblem
from moodviz.engines.problems.subsets import SubsetProblem, SumProblem, VarianceProblem

_SWAPS_A_PLACE, FEWEST_SWAPS = 0.6, 50  # at each level
_SPARE = 8  # swaps drawn for each that is wanted

Bools = NDArray[np.bool_]
Swaps = list[tuple[int, int]]


@dataclass
class Population:
    """Each array has a column for each arrangement."""

    labels: Ints | Floats  # a row for each place
    keys: Floats
    sums: Floats  # rows that the key is made of, if it needs any

    def copies_of(self, columns: Ints) -> "Population":
        return Population(*(each.take(columns, axis=-1) for each in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Walk(ABC):
    scores: Floats  # a row for each place, and a column for each of its scores
    labels: Ints | Floats  # of one arrangement
    block: int  # places in each

    @abstractmethod
    def population(self, labels: Ints | Floats) -> Population: ...

    @abstractmethod
    def swap(
        self, each: Population, i: int, j: int, allowed: Bools, above: Floats, sign: int
    ) -> None:
        """Swaps two places wherever that is `allowed`, and `sign` × the key then stays `above`."""

    @property
    @abstractmethod
    def cost_of_a_swap(self) -> tuple[float, float]:
        """Seconds for the whole population, and for each arrangement."""

    @property
    def swaps_a_level(self) -> int:
        return max(FEWEST_SWAPS, round(_SWAPS_A_PLACE * len(self.labels)))

    def using(self, rng: np.random.Generator) -> Self:
        """For a walk whose moves need more chance than a coin's."""
        return self

    def at_random(self, count: int, rng: np.random.Generator) -> Population:
        blocks = self.labels.reshape(-1, self.block)
        shuffled = rng.permuted(np.broadcast_to(blocks, (count, *blocks.shape)), axis=-1)
        return self.population(np.ascontiguousarray(shuffled.reshape(count, -1).T))

    @lazy
    def _ties_of_places(self) -> tuple[Ints, Ints]:
        """For each place, the first of its block that has its score, and how many have."""
        is_first = np.append(True, (self.scores[1:] != self.scores[:-1]).any(axis=1))
        is_first[:: self.block] = True
        firsts, tie = np.flatnonzero(is_first), is_first.cumsum() - 1
        return firsts[tie], np.bincount(tie)[tie]

    def swaps(self, count: int, rng: np.random.Generator) -> Swaps:
        """Far out in a tail only near neighbours can swap, so all scales of distance are tried.

        A swap of equal scores would change nothing, so spare ones are drawn. Each place stands for
        any that ties with it: else the few at the edge of a large tie would do all the swapping.
        """
        tried = _SPARE * count
        distance = (self.block ** rng.random(tried)).astype(np.int64)
        start = self.block * rng.integers(len(self.labels) // self.block, size=tried)
        first = rng.integers(self.block, size=tried)
        places = start + np.sort([first, (first + distance) % self.block], axis=0)
        firsts, sizes = (each[places] for each in self._ties_of_places)
        i, j = (firsts + rng.integers(sizes))[:, firsts[0] != firsts[1]][:, :count]
        return list(zip(i.tolist(), j.tolist(), strict=True))


def _accepted(keys: Floats, allowed: Bools, above: Floats, sign: int) -> Bools:
    return np.asarray(allowed & (keys > above if sign > 0 else keys < -above))


def _exchange(labels: Ints | Floats, i: int, j: int, difference: Ints | Floats) -> None:
    """`difference` is the label at j less that at i, or 0 where they stay."""
    labels[i] += difference
    labels[j] -= difference


@dataclass(frozen=True, eq=False)
class Products(Walk):
    """The key is the sum of each place's score times its label."""

    def population(self, labels: Ints | Floats) -> Population:
        return Population(labels, self.scores[:, 0] @ labels, np.empty((0, labels.shape[1])))

    def swap(
        self, each: Population, i: int, j: int, allowed: Bools, above: Floats, sign: int
    ) -> None:
        difference = each.labels[j] - each.labels[i]
        gain = (self.scores[i, 0] - self.scores[j, 0]) * difference
        accepted = _accepted(each.keys + gain, allowed, above, sign)
        each.keys += gain * accepted
        _exchange(each.labels, i, j, difference * accepted)

    @property
    def cost_of_a_swap(self) -> tuple[float, float]:
        return timings.SWAP, timings.SWAP_PRODUCT


@dataclass(frozen=True, eq=False)
class TwoSums(Walk):
    """One sample has the label 1. With s its two sums of scores, the key is s'As + b's + c."""

    a: Floats
    b: Floats
    c: float

    def _keys(self, sums: Floats) -> Floats:
        return np.asarray((sums * (self.a @ sums)).sum(axis=0) + self.b @ sums + self.c)

    def population(self, labels: Ints | Floats) -> Population:
        sums = self.scores.T @ labels
        return Population(labels, self._keys(sums), sums)

    def swap(
        self, each: Population, i: int, j: int, allowed: Bools, above: Floats, sign: int
    ) -> None:
        difference, step = each.labels[j] - each.labels[i], self.scores[i] - self.scores[j]
        # The sums move by difference × step, and the square of the difference is 0 or 1.
        slope = (2 * self.a @ step) @ each.sums + self.b @ step
        gain = difference * (slope + difference * (step @ self.a @ step))
        accepted = _accepted(each.keys + gain, allowed, above, sign)
        each.keys += gain * accepted
        difference *= accepted
        each.sums += step[:, np.newaxis] * difference
        _exchange(each.labels, i, j, difference)

    @property
    def cost_of_a_swap(self) -> tuple[float, float]:
        return 2 * timings.SWAP, timings.SWAP_TWO_SUMS


@dataclass(frozen=True, eq=False)
class Squares(Walk):
    """The labels are groups. With T their sums of scores, the key is Σ weight × T² + constant."""

    weights: Floats
    constant: float

    def population(self, labels: Ints | Floats) -> Population:
        count, groups = labels.shape[1], len(self.weights)
        sums, columns = np.zeros((groups, count)), np.arange(count)
        for score, group in zip(self.scores[:, 0], labels, strict=True):
            sums[group, columns] += score
        return Population(labels, self.weights @ sums**2 + self.constant, sums)

    def swap(
        self, each: Population, i: int, j: int, allowed: Bools, above: Floats, sign: int
    ) -> None:
        step, count = self.scores[j, 0] - self.scores[i, 0], len(each.keys)
        columns = np.flatnonzero(allowed & (each.labels[i] != each.labels[j]))
        gains, loses = (each.labels[place].take(columns).astype(np.int64) for place in (i, j))
        sums, up, down = each.sums.reshape(-1), gains * count + columns, loses * count + columns
        keys = each.keys.take(columns)
        keys += self.weights.take(gains) * (step * step + 2 * step * sums.take(up))
        keys += self.weights.take(loses) * (step * step - 2 * step * sums.take(down))
        kept = np.flatnonzero(sign * keys > above.take(columns))
        columns = columns.take(kept)
        each.keys[columns] = keys.take(kept)
        sums[up.take(kept)] += step
        sums[down.take(kept)] -= step
        each.labels[i][columns], each.labels[j][columns] = loses.take(kept), gains.take(kept)

    @property
    def cost_of_a_swap(self) -> tuple[float, float]:
        return 5 * timings.SWAP, timings.SWAP_SQUARES


@dataclass(frozen=True, eq=False)
class Concordances(Walk):
    """The labels are the ranks of a second variable, and the key is (S + comparable) / stride."""

    comparable: int
    stride: int

    def _ties(self, place: int) -> tuple[int, int]:
        """The first place with that one's score, and the place after the last."""
        scores = self.scores[:, 0]
        return int(scores.searchsorted(scores[place])), int(
            scores.searchsorted(scores[place], "right")
        )

    def population(self, labels: Ints | Floats) -> Population:
        excess = np.zeros(labels.shape[1])
        for place, label in enumerate(labels):
            excess += np.sign(labels[self._ties(place)[1] :] - label).sum(axis=0, dtype=np.int32)
        keys = (excess + self.comparable) / self.stride
        return Population(labels, keys, np.empty((0, len(keys))))

    def swap(
        self, each: Population, i: int, j: int, allowed: Bools, above: Floats, sign: int
    ) -> None:
        """Only the places from i to j matter: twice if strictly between, and once if tied."""
        (first, after_i), (before_j, end), labels = self._ties(i), self._ties(j), each.labels
        between = labels[first:end]
        change = np.sign(between - labels[j]) - np.sign(between - labels[i])
        change[after_i - first : before_j - first] *= 2
        gain = change.sum(axis=0, dtype=np.int16 if end - first < 8000 else np.int32) / self.stride
        accepted = _accepted(each.keys + gain, allowed, above, sign)
        each.keys += gain * accepted
        _exchange(labels, i, j, (labels[j] - labels[i]) * accepted)

    @property
    def cost_of_a_swap(self) -> tuple[float, float]:
        places, distinct = len(self.labels), len(np.unique(self.scores))
        between = places / np.log(places + 1) + 2 * places / distinct
        a_place = timings.SWAP_COMPARED_BYTE * self.labels.itemsize
        return 3 * timings.SWAP, timings.SWAP_PRODUCT + float(between) * a_place


def _column(scores: Ints | Floats) -> Floats:
    return scores.astype(float).reshape(-1, 1)


def _drawn(problem: SubsetProblem, size: int) -> Ints:
    return (np.arange(problem.total) < size).astype(np.int8)


@singledispatch
def walk_of(problem: Problem) -> Walk | None:
    """A new kind of problem registers its own. One without has no splitting."""
    return None


@walk_of.register
def _(problem: SumProblem) -> Walk:
    return Products(_column(problem.every_score()), _drawn(problem, problem.size), problem.total)


@walk_of.register
def _(problem: SignProblem) -> Walk:
    """A block has two places, worth nothing and the score, and one of them is taken."""
    scores = np.column_stack([np.zeros(problem.total), problem.every_score()])
    return Products(_column(scores), np.tile(np.array([0, 1], np.int8), problem.total), 2)


@walk_of.register
def _(problem: ProductProblem) -> Walk:
    return Products(
        _column(problem.every_score()), problem.every_other.astype(float), problem.total
    )


@walk_of.register
def _(problem: PageProblem) -> Walk:
    k, blocks = problem.treatments, problem.kinds.repeat(problem.counts, axis=0)
    return Products(_column(blocks), np.tile(np.arange(k, dtype=np.int8), len(blocks)), k)


@walk_of.register
def _(problem: FriedmanProblem) -> Walk:
    k, blocks = problem.treatments, problem.kinds.repeat(problem.counts, axis=0)
    labels = np.tile(np.arange(k, dtype=np.int8), len(blocks))
    least = least_squares(problem.grand_total, k)
    return Squares(_column(blocks), labels, k, np.full(k, 0.5), -least / 2)


@walk_of.register
def _(problem: VarianceProblem) -> Walk:
    scores = problem.every_score().astype(float)
    scores -= scores.mean()  # which leaves a variance as it is, and keeps its digits
    both, labels = np.column_stack([scores, scores**2]), _drawn(problem, problem.m)
    return TwoSums(both, labels, problem.total, np.diag([-1.0, 0]), np.array([0.0, problem.m]), 0)


@walk_of.register
def _(problem: DealtProblem) -> Walk | None:
    centred = problem.vectors.T.astype(float) - np.array(
        problem.mean[: len(problem.vectors)], float
    )
    scores, sizes = centred.repeat(problem.counts, axis=0), np.array(problem.sizes)
    inverse = np.array(problem.inverse, float) * float(problem.scale / problem.step)
    constant = -float(problem.offset / problem.step)
    if len(sizes) == 2:  # the other sample's sums are the negatives of this one's
        a, b = inverse * (1 / sizes).sum(), np.zeros(len(inverse))
        return TwoSums(scores, _drawn(problem, sizes[0]), problem.total, a, b, constant)
    if len(inverse) > 1:
        return None
    labels = np.arange(len(sizes), dtype=np.int8).repeat(sizes)
    return Squares(scores, labels, problem.total, inverse[0, 0] / sizes, constant)


@walk_of.register
def _(problem: ConcordanceProblem) -> Walk:
    """The variable with more ties gives the labels, which keeps them small and the swaps short."""
    of_labels, of_places = sorted((problem.counts, problem.other_counts), key=len)
    kind = np.min_scalar_type(-len(of_labels))
    labels = np.arange(len(of_labels)).astype(kind).repeat(of_labels)
    scores = _column(np.arange(len(of_places)).repeat(of_places))
    return Concordances(scores, labels, problem.total, problem.comparable(), problem.stride)
