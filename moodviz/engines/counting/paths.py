"""The largest gap between two cdfs, by paths through a lattice.

Go through the pooled values in order. With t of them seen, and i of those in x, the next is in x
with probability (m - i) / (N - t). The gap is looked at only where a tie group ends: Schröer and
Trenkler (1995), Computational Statistics & Data Analysis 20, 185-202.

No float is subtracted, so a far tail keeps its digits.
"""

import math
from dataclasses import dataclass, field
from operator import add

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.checks import FailedCheckError
from moodviz.engines.counting.plan import Counts, Plan, way_to_count
from moodviz.engines.problems.gaps import GapProblem
from moodviz.engines.table import Counted, Table

_SCALE = 1e280  # of the probabilities, so that the smallest stay clear of slow subnormal floats
_NEGLIGIBLE, _STEPS_BETWEEN_TRIMS = 1e-60, 64
_WIDEST = 20  # times √m: beyond that many values of i, all are negligible
_FEW, _MOST_TABLED = 300, 2000  # values


def _next_value(problem: GapProblem, chances: Floats, in_x: Ints, seen: int) -> Floats:
    """The last axis runs over `in_x`, and grows by one."""
    left, for_x = problem.total - seen, problem.m - in_x
    grown = np.zeros((*chances.shape[:-1], len(in_x) + 1))
    grown[..., :-1] = chances * ((left - for_x) / left)
    grown[..., 1:] += chances * (for_x / left)
    return grown


def _sweep(problem: GapProblem, key: int) -> tuple[float, float]:
    """The probability of the paths whose gap stays below the key, and of those that reach it."""
    chances, first, reached = np.array([_SCALE]), 0, 0.0
    every, ends = np.arange(problem.total + 2), set(problem.counts.cumsum().tolist())
    for seen in range(1, problem.total + 1):
        chances = _next_value(problem, chances, every[first : first + len(chances)], seen - 1)
        if seen in ends:
            far = problem.gaps(every[first : first + len(chances)], seen) >= key
            reached += float(chances @ far)
            chances[far] = 0
        if seen % _STEPS_BETWEEN_TRIMS == 0:
            checkpoint()
            if not len(kept := np.flatnonzero(chances > _NEGLIGIBLE)):
                break
            chances, first = chances[kept[0] : kept[-1] + 1], first + int(kept[0])
    stayed = float(chances.sum())
    if abs(stayed + reached - _SCALE) > 1e-9 * _SCALE:
        raise FailedCheckError(f"The paths' total probability is {(stayed + reached) / _SCALE}.")
    return stayed / (stayed + reached), reached / (stayed + reached)


def _count_paths(problem: GapProblem, key: int) -> tuple[float, float]:
    """The same in whole numbers, which is quicker for few values."""
    total, m, ends = problem.total, problem.m, set(problem.counts.cumsum().tolist())
    counts, first, reach = [1], 0, key * math.gcd(m, total)
    for seen in range(1, total + 1):
        counts = list(map(add, [*counts, 0], [0, *counts]))
        least, most = seen - (total - m), m  # values of x among those seen
        if seen in ends and problem.side <= 0:
            least = max(least, (seen * m - reach) // total + 1)
        if seen in ends and problem.side >= 0:
            most = min(most, -((-seen * m - reach) // total) - 1)
        counts, first = counts[max(0, least - first) : max(0, most - first + 1)], max(first, least)
    every = math.comb(total, m)
    return sum(counts) / every, (every - sum(counts)) / every


@dataclass(frozen=True, eq=False)
class _Paths:
    """One sweep for each key that is asked about."""

    problem: GapProblem
    _known: dict[int, tuple[float, float]] = field(default_factory=dict)

    def _split_at(self, key: int) -> tuple[float, float]:
        if key not in self._known:
            split = _count_paths if self.problem.total <= _FEW else _sweep
            self._known[key] = split(self.problem, key)
        return self._known[key]

    def at_most(self, key: int) -> float:
        return self._split_at(key + 1)[0]

    def at_least(self, key: int) -> float:
        return self._split_at(key)[1]

    def exactly(self, key: int) -> float:
        if self.at_least(key) < 0.5:
            return max(0.0, self.at_least(key) - self.at_least(key + 1))
        return max(0.0, self.at_most(key) - self.at_most(key - 1))

    def mass_and_mean(self, scale: int) -> tuple[float, float]:
        """Each sweep checks its own mass, and none finds the mean."""
        return 1.0, math.nan


@way_to_count(Counts.FEW_TAILS, GapProblem)
def plan_tails(problem: GapProblem) -> Plan[Counted]:
    width = min(problem.size, 2 * _WIDEST * math.sqrt(problem.size / 2)) + _STEPS_BETWEEN_TRIMS
    a_value = timings.PATHS_VALUE + timings.PATHS_CELL * width
    a_tie_group = timings.PATHS_TIE_GROUP + timings.PATHS_CELL * width
    seconds = problem.total * a_value + len(problem.counts) * a_tie_group
    if problem.total <= _FEW:
        seconds = problem.total * (timings.PATHS_FEW_VALUE + timings.PATHS_FEW_CELL * problem.size)
    return Plan("paths", 0, 100 * problem.total, lambda: _Paths(problem), seconds)


def _possible_keys(problem: GapProblem) -> Ints:
    in_x, seen = np.arange(problem.m + 1), problem.counts.cumsum()[:, np.newaxis]
    possible = (in_x <= seen) & (seen - in_x <= problem.total - problem.m)
    return np.unique(problem.gaps(in_x, seen)[possible])


def _table(problem: GapProblem) -> Table:
    """chances[g, i]: that i of the values so far are in x, and their largest gap is the gth."""
    keys, in_x = _possible_keys(problem), np.arange(problem.m + 1)
    chances: Floats = np.zeros((len(keys), len(in_x)))
    ends = set(problem.counts.cumsum().tolist())
    chances[0, 0] = _SCALE
    for seen in range(1, problem.total + 1):
        checkpoint()
        chances = _next_value(problem, chances, in_x, seen - 1)[:, :-1]
        if seen in ends:
            now = np.minimum(keys.searchsorted(problem.gaps(in_x, seen)), len(keys) - 1)
            overtaken = np.arange(len(keys))[:, np.newaxis] < now
            chances[now, in_x] += (chances * overtaken).sum(axis=0)
            chances[overtaken] = 0
    attained = chances[:, -1] > 0
    return Table.of(keys[attained], chances[attained, -1], _SCALE)


@way_to_count(Counts.TABLE, GapProblem)
def plan_table(problem: GapProblem) -> Plan[Table] | None:
    if problem.total > _MOST_TABLED:
        return None
    keys = min(problem.bounds[1] + 1, len(problem.counts) * (problem.size + 1))
    cells = keys * (problem.m + 2)
    seconds = problem.total * (timings.PATHS_TABLE_VALUE + timings.PATHS_TABLE_CELL * cells)
    memory = 40 * cells + 40 * len(problem.counts) * problem.m
    return Plan("all paths", seconds, memory, lambda: _table(problem))
