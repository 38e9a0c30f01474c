"""Counting the tables that have given margins.

A 2 × 2 table is decided by its corner. A larger one is filled a column at a time. Later
columns need to know only how much of each row is used (Mehta and Patel, 1983, JASA 78,
427-434). For a tail, the columns are filled from both ends, and the two halves are matched.

Each column is weighted as if its subjects chose their rows freely, with the chances rᵢ/N. Those
weights cannot overflow, and for the tables that meet the row totals they are in proportion to the
probabilities.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.counting.plan import Counts, Plan, way_to_count
from moodviz.engines.problems.tables import (
    CellSumProblem,
    ChiSquareProblem,
    CornerProblem,
    ProbabilityProblem,
    TableProblem,
    log_factorial,
)
from moodviz.engines.table import Counted, Table

_BYTES_A_PART = 48
_AT_A_TIME = 2**19  # parts
_LARGEST_COLUMN = 20_000


def _distinct(keys: Ints, weights: Floats, total: float, slack: int) -> Table:
    """Keys that differ only by their rounding become one."""
    table = Table.tally(keys[weights > 0], weights[weights > 0], total)
    # Rounding moves a key by far less than the slack, so that no chain of them is merged.
    starts = np.flatnonzero(np.append(True, np.diff(table.keys) > slack // 8))
    merged = np.add.reduceat(table.probabilities, starts)
    return Table.of(table.keys[starts], merged, 1 / table.mass)


@way_to_count(Counts.TABLE, CornerProblem, ChiSquareProblem)
def plan_by_the_corner(problem: TableProblem) -> Plan[Table] | None:
    if not problem.is_two_by_two:
        return None

    def build() -> Table:
        corner = CornerProblem(problem.rows, problem.columns)
        corners, logs = corner.log_probabilities
        keys = problem.keys_of_tables(corner.tables_of(corners))
        return _distinct(keys, np.exp(logs), 1.0, problem.slack)

    count = 40 * math.sqrt(problem.total)
    return Plan("corner", count * timings.TABLES_PART, count * _BYTES_A_PART, build)


@dataclass
class _Parts:
    """Ways to fill some columns. `used` has how much of each row they take, as one number."""

    used: Ints
    keys: Ints
    weights: Floats

    def merge(self) -> None:
        """Into the order of `used` and then of the keys, each pair once. One array at a time."""
        order = np.lexsort((self.keys, self.used))
        self.used = self.used[order]
        self.keys = self.keys[order]
        self.weights = self.weights[order]
        del order
        is_new = (self.used[1:] != self.used[:-1]) | (self.keys[1:] != self.keys[:-1])
        starts = np.flatnonzero(np.append(True, is_new))
        self.used = self.used[starts]
        self.keys = self.keys[starts]
        self.weights = np.add.reduceat(self.weights, starts)


@dataclass(frozen=True, eq=False)
class _Filling:
    """Of a problem's table, or if `is_turned`, of that table with its rows as columns."""

    problem: CellSumProblem
    is_turned: bool

    @property
    def rows(self) -> Ints:
        return self.problem.columns if self.is_turned else self.problem.rows

    @property
    def columns(self) -> Ints:
        return self.problem.rows if self.is_turned else self.problem.columns

    @property
    def applies(self) -> bool:
        is_numbered = np.log(self.rows + 1.0).sum() < 62 * math.log(2)
        return bool(is_numbered and np.sort(self.columns)[-2] <= _LARGEST_COLUMN)

    @lazy
    def _places(self) -> Ints:
        """Of each row's digit in `used`."""
        return np.cumprod([1, *(self.rows[:-1] + 1).tolist()], dtype=np.int64)

    @property
    def all_used(self) -> int:
        return int(self.rows @ self._places)

    def _by_row(self, used: Ints) -> Ints:
        return np.asarray(used // self._places[:, np.newaxis] % (self.rows[:, np.newaxis] + 1))

    def ways(self, total: int) -> float:
        """In how many ways the rows can share that total."""
        total = min(total, self.problem.total - total)
        if total > _LARGEST_COLUMN:
            return math.inf
        ways = np.append(1.0, np.zeros(total))
        for row in self.rows.tolist():
            up_to = ways.cumsum()
            ways = up_to - np.append(np.zeros(row + 1), up_to)[: total + 1]
        return max(1.0, float(ways[total]))

    def _log_chances(self, counts: Ints) -> Floats:
        """Multinomial, for counts by row and by way."""
        shares = np.log(self.rows / self.problem.total)
        return np.asarray(
            log_factorial(counts.sum(axis=0)) + shares @ counts - log_factorial(counts).sum(axis=0)
        )

    @property
    def whole_weight(self) -> float:
        return float(np.exp(self._log_chances(self.rows[:, np.newaxis]))[0])

    def _as_parts(self, column: int, counts: Ints) -> _Parts:
        row = np.arange(len(self.rows))[:, np.newaxis]
        score = self.problem.scores
        scores = score(column, row, counts) if self.is_turned else score(row, column, counts)
        keys = scores.sum(axis=0)
        return _Parts(self._places @ counts, keys, np.exp(self._log_chances(counts)))

    def _every_way(self, column: int) -> Ints:
        """By row and by way."""
        counts, left = np.empty((0, 1), np.int64), self.columns[[column]]
        for row, later in zip(self.rows, self.problem.total - self.rows.cumsum(), strict=True):
            least = np.maximum(left - later, 0)
            choices = (np.minimum(left, row) - least + 1).astype(np.intp)
            whose = np.arange(len(left)).repeat(choices)
            taken = least[whose] + np.arange(len(whose)) - (choices.cumsum() - choices)[whose]
            counts, left = np.vstack([counts[:, whose], taken]), left[whose] - taken
        return counts

    def _with_column(self, parts: _Parts, column: int) -> _Parts:
        counts = self._every_way(column)
        own, found, some = self._as_parts(column, counts), [], max(1, _AT_A_TIME // counts.shape[1])
        for start in range(0, len(parts.used), some):
            checkpoint()
            room = self.rows[:, np.newaxis] - self._by_row(parts.used[start : start + some])
            old, new = np.nonzero((counts[:, np.newaxis] <= room[:, :, np.newaxis]).all(axis=0))
            old += start
            keys, weights = parts.keys[old] + own.keys[new], parts.weights[old] * own.weights[new]
            found.append((parts.used[old] + own.used[new], keys, weights))
        return _Parts(*map(np.concatenate, zip(*found, strict=True)))

    def filled(self, columns: Sequence[int]) -> _Parts:
        parts = _Parts(np.zeros(1, np.int64), np.zeros(1, np.int64), np.ones(1))
        for column in columns:
            parts = self._with_column(parts, column)
            parts.merge()
        return parts

    def whole(self, columns: Sequence[int]) -> Table:
        """The last of those columns takes what the others leave."""
        parts = self._with_column(self.filled(columns[:-2]), columns[-2])
        for start in range(0, len(parts.used), _AT_A_TIME):
            checkpoint()
            some = slice(start, start + _AT_A_TIME)
            last = self._as_parts(columns[-1], self._by_row(self.all_used - parts.used[some]))
            parts.keys[some] += last.keys
            parts.weights[some] *= last.weights
        return _distinct(parts.keys, parts.weights, self.whole_weight, self.problem.slack)


@dataclass(frozen=True, eq=False)
class _Halves:
    """A part of one half goes with every part of the other that uses the rest of the rows."""

    # For each such match: the one half's keys and weights; the other's keys and two running sums.
    matched: list[tuple[Ints, Floats, Ints, Floats, Floats]]
    total: float  # what the weights should add up to

    @classmethod
    def of(cls, filling: _Filling, first: Sequence[int], second: Sequence[int]) -> "_Halves":
        few, many, matched = filling.filled(first), filling.filled(second), []
        used, starts = np.unique(few.used, return_index=True)
        rest = filling.all_used - used
        spans = many.used.searchsorted(rest), many.used.searchsorted(rest, "right")
        for own, start, end in zip(pairwise([*starts, len(few.used)]), *spans, strict=True):
            weights, at = many.weights[start:end], slice(*own)
            # Each from its own end, which keeps the digits of a far tail.
            below, above = (
                np.append(0, weights.cumsum()),
                np.append(weights[::-1].cumsum()[::-1], 0),
            )
            matched.append((few.keys[at], few.weights[at], many.keys[start:end], below, above))
        return cls(matched, filling.whole_weight)

    @lazy
    def _mass(self) -> float:
        return float(sum(weights.sum() * below[-1] for _, weights, _, below, _ in self.matched))

    def at_most(self, key: int) -> float:
        found = (
            weights @ below[others.searchsorted(key - keys, "right")]
            for keys, weights, others, below, _ in self.matched
        )
        return float(sum(found) / self._mass)

    def at_least(self, key: int) -> float:
        found = (
            weights @ above[others.searchsorted(key - keys)]
            for keys, weights, others, _, above in self.matched
        )
        return float(sum(found) / self._mass)

    def exactly(self, key: int) -> float:
        return max(0.0, self.at_least(key) - self.at_least(key + 1))

    def mass_and_mean(self, scale: int) -> tuple[float, float]:
        return float(self._mass / self.total), math.nan  # these problems have no known mean


def _fillings(problem: CellSumProblem) -> list[_Filling]:
    both = (_Filling(problem, is_turned) for is_turned in (False, True))
    return [each for each in both if each.applies and not problem.is_two_by_two]


def _ways_by_column(filling: _Filling) -> dict[int, float]:
    """The fewest first. The product of some is at least the number of parts that they make."""
    ways = dict(enumerate(map(filling.ways, filling.columns.tolist())))
    return dict(sorted(ways.items(), key=lambda item: item[1]))


def _plan_whole(filling: _Filling) -> Plan[Table]:
    ways = _ways_by_column(filling)
    parts = math.prod([*ways.values()][:-1])
    seconds = parts * (timings.TABLES_PART + timings.TABLES_LAST_CELL * len(filling.rows))
    return Plan("columns", seconds, parts * _BYTES_A_PART, lambda: filling.whole([*ways]))


@way_to_count(Counts.TABLE, ChiSquareProblem, ProbabilityProblem)
def plan_whole(problem: CellSumProblem) -> Plan[Table] | None:
    return min(map(_plan_whole, _fillings(problem)), key=lambda plan: plan.seconds, default=None)


def _plan_halves(filling: _Filling) -> Plan[Counted]:
    """The columns are shared out so that the halves have about as many parts."""
    halves: list[list[int]] = [[], []]
    parts = [1.0, 1.0]
    for column, ways in reversed(_ways_by_column(filling).items()):
        smaller = parts.index(min(parts))
        halves[smaller].insert(0, column)
        parts[smaller] *= ways
    few, many = halves if parts[0] <= parts[1] else halves[::-1]
    matches = filling.ways(int(filling.columns[few].sum()))
    return Plan(
        "columns from both ends",
        sum(parts) * timings.TABLES_PART + 3 * matches * timings.TABLES_MATCH,
        sum(parts) * _BYTES_A_PART + 700 * matches,
        lambda: _Halves.of(filling, few, many),
        query_seconds=matches * timings.TABLES_MATCH + min(parts) * timings.TABLES_SEARCH,
    )


@way_to_count(Counts.TAILS, ChiSquareProblem, ProbabilityProblem)
def plan_halves(problem: CellSumProblem) -> Plan[Counted] | None:
    return min(map(_plan_halves, _fillings(problem)), key=lambda plan: plan.cost(2), default=None)
