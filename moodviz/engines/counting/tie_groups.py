"""Listing how many of each group of equal scores are drawn.

The numbers j_g drawn from groups of sizes c_g follow the multivariate hypergeometric law:

    P(j_1, …, j_G) = Π C(c_g, j_g) / C(N, size),  where Σ j_g = size,  and the sum is Σ j_g s_g.

The work depends on the number of distinct scores and not on their range, which suits rating
scales and irrational scores. For a single tail, two halves of the groups are listed apart, and
one is sorted and searched: the meeting in the middle of Horowitz and Sahni (1974), Journal of
the ACM 21(2), 277-292. That takes the square root of the work.

    j_g             `taken`       Σ j_g       `drawn`
    Π C(c_g, j_g)   `weights`     Σ j_g s_g   `sums`, which for David's V also holds Σ j_g s_g²
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.counting.plan import Counts, Plan, way_to_count
from moodviz.engines.problems.subsets import (
    SubsetProblem,
    SumProblem,
    VarianceProblem,
    log_binomial,
)
from moodviz.engines.table import Counted, Table

_MOST_GROUPS = 20_000
_MOST_ENTRIES = 1e8
_MOST_KEPT = 3e5  # entries of the second half; more are made again for each query


def _weights(problem: SubsetProblem, count: int) -> Floats:
    """Proportional to the ways of drawing 0, 1, … of a group of `count`."""
    most = min(count, problem.size)
    if problem.countable:
        return np.array([math.comb(count, j) for j in range(most + 1)], dtype=float)
    # Counts would overflow. Every complete choice draws `size` items, so a factor odds**j
    # changes nothing; it puts the peak, scaled to 1, where the probability is.
    odds = problem.size / (problem.total - problem.size)
    j = np.arange(most)
    ratios = odds * (count - j) / (j + 1)
    peak = int((ratios > 1).sum())
    rising = np.cumprod(1 / ratios[:peak][::-1])[::-1]
    return np.concatenate([rising, [1.0], np.cumprod(ratios[peak:])])


def _total_weight(problem: SubsetProblem) -> float:
    """What the weights of all complete choices must add up to, by Vandermonde's identity."""
    if problem.countable:
        return problem.countable
    log_odds = math.log(problem.size / (problem.total - problem.size))
    log_total = problem.log_arrangements + problem.size * log_odds
    for count, groups in zip(*np.unique(problem.counts, return_counts=True), strict=True):
        peak = int(_weights(problem, int(count)).argmax())
        log_total -= groups * (log_binomial(count, peak) + peak * log_odds)
    return math.exp(log_total)


@dataclass(frozen=True, eq=False)
class _Choices:
    """Ways to draw from some of the groups, one entry each."""

    drawn: Ints
    sums: Ints  # a row for each feature
    weights: Floats

    def __getitem__(self, index: Ints | slice) -> "_Choices":
        return _Choices(self.drawn[index], self.sums[:, index], self.weights[index])


def _list_choices(problem: SubsetProblem, groups: list[int]) -> _Choices:
    """Every choice from these groups that the other groups can complete."""
    features, size, remaining = problem.features, problem.size, problem.total
    nothing = np.zeros((len(features), 1), features.dtype)
    live, complete = _Choices(np.zeros(1, np.int32), nothing, np.ones(1)), []
    weights = [_weights(problem, int(problem.counts[group])) for group in groups]
    # A choice that is complete early is set aside, with the weight of taking none from the rest.
    none_later = np.cumprod([1.0] + [ways[0] for ways in weights[:0:-1]])[::-1]
    for group, ways, rest in zip(groups, weights, none_later, strict=False):
        checkpoint()
        count = int(problem.counts[group])
        remaining -= count
        fewest = np.maximum(size - remaining - live.drawn, 0)
        options = np.minimum(count, size - live.drawn) - fewest + 1
        taken = np.arange(options.sum(), dtype=np.int32)
        taken -= np.repeat(np.cumsum(options, dtype=np.int32) - options - fewest, options)
        live = _Choices(
            np.repeat(live.drawn, options) + taken,
            np.repeat(live.sums, options, axis=1) + features[:, [group]] * taken,
            np.repeat(live.weights, options) * ways[taken],
        )
        if (full := live.drawn == size).any():
            complete.append(replace(live[full], weights=live.weights[full] * rest))
            live = live[~full]
    parts = [*complete, live]
    return _Choices(
        np.concatenate([part.drawn for part in parts]),
        np.concatenate([part.sums for part in parts], axis=1),
        np.concatenate([part.weights for part in parts]),
    )


def _count_choices(problem: SubsetProblem, groups: list[int]) -> tuple[float, float]:
    """How many entries `_list_choices` ends with, and how many it handles on the way."""
    size, remaining = problem.size, problem.total
    ways, handled = np.ones(1), 0.0
    for count in problem.counts[groups].tolist():
        remaining -= count
        running = np.cumsum(np.concatenate([ways, np.zeros(min(count, size + 1 - len(ways)))]))
        ways = running.copy()
        ways[count + 1 :] -= running[: -count - 1]
        ways[: max(0, size - remaining)] = 0
        handled += ways[:size].sum()
        if ways.sum() > _MOST_ENTRIES:
            return math.inf, math.inf
    return float(ways.sum()), float(handled + ways.sum())


def _slowdown(problem: SubsetProblem) -> int:
    return timings.BIG_INTEGERS_IN_TIE_GROUPS if problem.scores.dtype == object else 1


@way_to_count(Counts.TABLE, SumProblem, VarianceProblem)
def plan_table(problem: SubsetProblem) -> Plan[Table] | None:
    """The whole distribution, of a sum or of a variance."""
    if len(problem.scores) > _MOST_GROUPS:
        return None
    groups = np.argsort(problem.counts).tolist()
    entries, handled = _count_choices(problem, groups)

    def build() -> Table:
        choices = _list_choices(problem, groups)
        return Table.tally(problem.keys(choices.sums), choices.weights, _total_weight(problem))

    seconds = _slowdown(problem) * (
        handled * timings.TIE_GROUPS_ENTRY + entries * timings.TIE_GROUPS_SORTED_ENTRY
    )
    memory = 110 * entries * math.sqrt(_slowdown(problem))
    return Plan("groups", seconds + timings.TIE_GROUP * len(groups), memory, build)


def _sorted(choices: _Choices, size: int) -> tuple[_Choices, list[int]]:
    """In order of number drawn and then of sum, with the index at which each number starts."""
    order = np.argsort(choices.drawn, kind="stable")
    starts = np.searchsorted(choices.drawn[order], np.arange(size + 2)).tolist()
    for start, stop in pairwise(starts):
        checkpoint()
        if stop - start > 1:
            part = order[start:stop]
            order[start:stop] = part[np.argsort(choices.sums[0, part])]
    return choices[order], starts


@dataclass(frozen=True, eq=False)
class Share:
    """One way to share the subset between the halves: the sums and weights of both."""

    sums: Ints  # ascending
    weights: Floats
    other_sums: Ints
    other_weights: Floats

    def weight(self, key: int, side: int) -> float:
        """Of the key and everything below it (-1), the key alone (0), or the key and above (1)."""
        sums, wanted = self.sums, key - self.other_sums
        running = np.zeros(len(sums) + 1)
        if side < 0:
            self.weights.cumsum(out=running[1:])
            found = running[sums.searchsorted(wanted, "right")]
        elif side > 0:
            self.weights[::-1].cumsum(out=running[-2::-1])
            found = running[sums.searchsorted(wanted)]
        else:
            starts = np.flatnonzero(np.append(True, sums[1:] != sums[:-1]))
            index = np.minimum(sums[starts].searchsorted(wanted), len(starts) - 1)
            found = np.add.reduceat(self.weights, starts)[index] * (sums[starts][index] == wanted)
        return float((found * self.other_weights).sum())


@dataclass(frozen=True, eq=False)
class _Shares:
    """One half is sorted for look-up. The other is made as needed, from all but its last group."""

    size: int
    first: _Choices
    first_starts: list[int]
    second: _Choices
    second_starts: list[int]
    last_score: Ints  # of one element
    last_weights: Floats

    def __iter__(self) -> Iterator[Share]:
        for k, (start, stop) in enumerate(pairwise(self.first_starts)):
            checkpoint()
            if start < stop:
                wanted = self.size - k
                fewest = max(0, wanted - len(self.last_weights) + 1)
                other = self.second[self.second_starts[fewest] : self.second_starts[wanted + 1]]
                taken = wanted - other.drawn
                yield Share(
                    self.first.sums[0, start:stop],
                    self.first.weights[start:stop],
                    other.sums[0] + taken * self.last_score,
                    other.weights * self.last_weights[taken],
                )


@dataclass(frozen=True, eq=False)
class Halves:
    shares: Iterable[Share]
    total: float
    expected_total: float

    def mass_and_mean(self, scale: int) -> tuple[float, float]:
        moment = 0.0
        for s in self.shares:
            moment += s.other_weights.sum() * (s.sums / scale * s.weights).sum()
            moment += s.weights.sum() * (s.other_sums / scale * s.other_weights).sum()
        return self.total / self.expected_total, float(moment / self.total)

    def _probability(self, key: int, side: int) -> float:
        return sum(share.weight(key, side) for share in self.shares) / self.total

    def at_most(self, key: int) -> float:
        return self._probability(key, -1)

    def at_least(self, key: int) -> float:
        return self._probability(key, 1)

    def exactly(self, key: int) -> float:
        return self._probability(key, 0)


@way_to_count(Counts.TAILS, SumProblem)
def plan_halves(problem: SumProblem) -> Plan[Counted] | None:
    """Single tails of a sum, by meeting in the middle."""
    if not 3 <= len(problem.scores) <= _MOST_GROUPS:
        return None
    last, *others = np.argsort(problem.counts)[::-1].tolist()
    first, second = others[::2], others[1::2]
    stored = np.array([_count_choices(problem, half) for half in (first, second)])
    entries, handled = stored.sum(axis=0)
    matches = _count_choices(problem, [*second, last])[0]

    def build() -> Counted:
        shares: Iterable[Share] = _Shares(
            problem.size,
            *_sorted(_list_choices(problem, first), problem.size),
            *_sorted(_list_choices(problem, second), problem.size),
            problem.scores[[last]],
            _weights(problem, int(problem.counts[last])),
        )
        if matches <= _MOST_KEPT:
            shares = list(shares)
        total = float(sum(s.weights.sum() * s.other_weights.sum() for s in shares))
        return Halves(shares, total, _total_weight(problem))

    slowdown = _slowdown(problem)
    seconds = slowdown * (
        handled * timings.TIE_GROUPS_ENTRY + entries * timings.TIE_GROUPS_SORTED_ENTRY
    )
    return Plan(
        "groups in halves",
        seconds + timings.TIE_GROUP * len(problem.scores),
        (20 * entries + 45 * stored[:, 0].max()) * math.sqrt(slowdown),
        build,
        slowdown * matches * timings.TIE_GROUPS_QUERY_MATCH
        + timings.TIE_GROUPS_QUERY_SPLIT * problem.size,
    )
