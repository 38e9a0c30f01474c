"""Counting subsets by their sum, for whole-number scores of moderate range.

Let c_i(k, t) be the number of subsets of k among the first i scores whose sum is t. Then

    c_i(k, t) = c_{i-1}(k, t) + c_{i-1}(k - 1, t - s_i),    P(K = t) = c_N(size, t) / C(N, size).

This is the shift algorithm of Streitberg and Röhmel (1986), which R's coin also uses. For a
single tail, the lower and the upper half of the scores are counted apart, as a and b, and matched:

    C(N, size) · P(K ≤ t) = Σ_k Σ_u a(k, u) · Σ_{v ≤ t - u} b(size - k, v).

    s_i       `scores[item]`, ascending
    c(k, ·)   `rows[k]`, indexed by the *excess* of t over the least sum of k scores
    a, b      `first` and `second` in one of the `shares`

A row grows at its far end only, so it is updated in place. A subset's complement has the
mirrored sum, so rows past half the scores seen need no counting.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.counting.plan import Counts, Plan, way_to_count
from moodviz.engines.problems.subsets import SumProblem, log_binomial
from moodviz.engines.table import Counted, Table

_MOST_STEPS = 3e6
# Counts start at 2**-scale so that they end below the largest float, 2**1024.
_MOST_BITS = 1900
_UNSCALED_BITS = 1000


@dataclass(frozen=True, eq=False)
class _Count:
    """The work of counting the subsets of `fewest` to `most` of some ascending scores."""

    scores: Ints
    fewest: int
    most: int  # at most half of them
    ceiling: int | None = None  # stop at this excess; needs fewest == most

    def _steps(self, item: Ints, k: Ints) -> tuple[Ints, Ints]:
        """Where row k - 1 lands in row k when `item` joins it, and how many of its cells matter."""
        total = len(self.scores)
        before = np.concatenate([[0], np.cumsum(self.scores)])
        shift = self.scores[item] - self.scores[k - 1]
        length = before[item] - before[np.maximum(item - k + 1, 0)] - before[k - 1] + 1
        if self.ceiling is not None:
            rest = before[np.minimum(item + 1 + self.most - k, total)] - before[item + 1]
            still_to_come = rest - (before[self.most] - before[k])
            length = np.minimum(length, self.ceiling - still_to_come - shift + 1)
        highest = (item + 1) // 2 if self.ceiling is None else item + 1
        needed = (k <= highest) & (k + total - item > self.fewest)
        return shift, np.where(needed, np.maximum(length, 0), 0)

    def widths(self) -> Ints:
        """The final length of each row from 0 to `most`."""
        before = np.concatenate([[0], np.cumsum(self.scores)])
        k = np.arange(self.most + 1)
        seen = len(self.scores) - np.maximum(self.fewest - k, 0)
        widths = before[seen] - before[seen - k] - before[k] + 1
        return np.asarray(widths if self.ceiling is None else np.minimum(widths, self.ceiling + 1))

    def estimate(self) -> tuple[float, float]:
        """Seconds and bytes, from a coarse grid of the steps."""
        total = len(self.scores)
        item = ((np.arange(32) + 0.5) * total / 32).astype(int)[:, np.newaxis]
        k = ((np.arange(32) + 0.5) * self.most / 32).astype(int) + 1
        lengths = self._steps(item, k)[1].astype(float)
        step = (
            lengths.mean() * timings.LATTICE_CELL
            + (lengths > 0).mean() * timings.LATTICE_STEP
            + timings.LATTICE_PLANNED_STEP
        )
        cells = float(self.widths().sum(dtype=float))
        planning = 48.0 * total * self.most
        return total * self.most * step + cells * timings.LATTICE_NEW_CELL, 8 * cells + planning

    def passes(self, one: float = 1.0) -> Iterator[list[Floats]]:
        """The rows after each score has joined. They are the same arrays every time."""
        # One block for all rows: it is large enough to get huge pages, and so few page faults.
        ends = np.cumsum(self.widths())
        rows = np.split(np.zeros(ends[-1]), ends[:-1])
        rows[0][0] = one
        sizes = np.arange(self.most, 0, -1)
        shifts, lengths = self._steps(np.arange(len(self.scores))[:, np.newaxis], sizes)
        descending = sizes.tolist()
        for seen, (shift, length) in enumerate(zip(shifts, lengths, strict=True), start=1):
            checkpoint()
            if self.ceiling is None and seen % 2 == 0 and (middle := seen // 2) <= self.most:
                cells = length[-middle]
                rows[middle][:cells] = rows[middle - 1][:cells][::-1]
            for k, start, cells in zip(descending, shift.tolist(), length.tolist(), strict=True):
                if cells:
                    target = rows[k][start : start + cells]
                    target += rows[k - 1][:cells]
            yield rows

    def rows(self, one: float = 1.0) -> list[Floats]:
        *_, rows = self.passes(one)
        return rows


def _applies(problem: SumProblem) -> bool:
    return (
        problem.total * problem.size <= _MOST_STEPS
        and int(problem.scores[-1]) < 2**31
        and problem.log_arrangements < _MOST_BITS * math.log(2)
    )


def _scale(log_largest_count: float) -> int:
    return max(0, int(log_largest_count / math.log(2)) - _UNSCALED_BITS)


def _scaled_total(problem: SumProblem, scale: int) -> float:
    return float(math.comb(problem.total, problem.size) / 2**scale)


@way_to_count(Counts.TABLE, SumProblem)
def plan_table(problem: SumProblem) -> Plan[Table] | None:
    """The whole distribution."""
    if not _applies(problem):
        return None
    count = _Count(problem.every_score(), problem.size, problem.size)
    seconds, memory = count.estimate()
    lowest, highest = problem.bounds

    def build() -> Table:
        scale = _scale(problem.log_arrangements)
        return Table.dense(lowest, count.rows(2.0**-scale)[-1], _scaled_total(problem, scale))

    width = highest - lowest
    return Plan("lattice", seconds + timings.LATTICE_KEY * width, max(memory, 72.0 * width), build)


def plan_end(problem: SumProblem, key: int) -> Plan[Counted] | None:
    """The lower tail as far as `key` alone, which is cheap when the key is near the end."""
    if not _applies(problem):
        return None
    lowest = problem.bounds[0]
    count = _Count(problem.every_score(), problem.size, problem.size, key - lowest)
    seconds, memory = count.estimate()

    def build() -> Counted:
        scale = _scale(problem.log_arrangements)
        counts, total = count.rows(2.0**-scale)[-1], _scaled_total(problem, scale)
        # Everything beyond the key is lumped together one step further on.
        rest = np.maximum(0.0, total - counts.sum())
        return Table.dense(lowest, np.append(counts, rest), total)

    memory += 72.0 * (key - lowest)
    return Plan(f"lattice up to {key}", seconds, memory, build, complete=False)


def _sum_and_mean(row: Floats) -> tuple[float, float]:
    """Of a row's counts, and of the excess that they count."""
    total = float(row.sum())
    # Places as shares of the length, so that the products stay below the largest float.
    places = np.linspace(0, 1, len(row), endpoint=False)
    return total, float(np.einsum("i,i", row, places)) / total * len(row)


@dataclass(frozen=True, eq=False)
class _Halves:
    """The lower and the upper half of the scores, counted apart and matched for each query."""

    # For each way to share the subset between the halves: its least sum and the two rows.
    shares: list[tuple[int, Floats, Floats]]
    total: float

    def mass_and_mean(self, scale: int) -> tuple[float, float]:
        mass = mean = 0.0
        for least, first, second in self.shares:
            (a, a_mean), (b, b_mean) = _sum_and_mean(first), _sum_and_mean(second)
            mass += a * b / self.total
            mean += a * b / self.total * (least + a_mean + b_mean) / scale
        return mass, mean

    @staticmethod
    def _matches(first: Floats, second: Floats, excess: int) -> float:
        """The sum of first[i] * second[j] over i + j = excess."""
        low, high = max(0, excess - len(second) + 1), min(len(first), excess + 1)
        if low >= high:
            return 0.0
        return float(np.einsum("i,i", first[low:high], second[excess - low :: -1][: high - low]))

    @classmethod
    def _up_to(cls, first: Floats, second: Floats, excess: int) -> float:
        if excess < 0:
            return 0.0
        running = np.cumsum(first[: excess + 1])
        all_of_first = second[: max(0, excess - len(running) + 1)].sum() * running[-1]
        return cls._matches(running, second, excess) + float(all_of_first)

    def at_most(self, key: int) -> float:
        return sum(self._up_to(a, b, key - least) for least, a, b in self.shares) / self.total

    def at_least(self, key: int) -> float:
        counts = (
            self._up_to(a[::-1], b[::-1], least + len(a) + len(b) - 2 - key)
            for least, a, b in self.shares
        )
        return sum(counts) / self.total

    def exactly(self, key: int) -> float:
        return sum(self._matches(a, b, key - least) for least, a, b in self.shares) / self.total


@way_to_count(Counts.TAILS, SumProblem)
def plan_halves(problem: SumProblem) -> Plan[Counted] | None:
    """Single tails, at a fraction of the whole distribution's cost."""
    if not _applies(problem) or problem.total < 8:
        return None
    scores, size = problem.every_score(), problem.size
    halves = np.array_split(scores, 2)
    counts = [_Count(half, 0, min(size, len(half) // 2)) for half in halves]
    seconds, memory = np.sum([count.estimate() for count in counts], axis=0)

    def build() -> Counted:
        # The products of the halves' counts must fit, and so must each half's own. With a small
        # sample beside a large one, a half has nearly as many subsets as the whole.
        in_a_half = log_binomial(len(halves[0]), counts[0].most)
        scale = max(_scale(problem.log_arrangements) // 2, _scale(in_a_half))
        sides = []
        for half, count in zip(halves, counts, strict=True):
            rows = count.rows(2.0**-scale)
            rows += [rows[len(half) - k][::-1] for k in range(len(rows), size + 1)]
            sides.append(list(zip([0, *np.cumsum(half).tolist()], rows, strict=False)))
        shares = [
            (least + other, a, b)
            for (least, a), (other, b) in zip(sides[0], sides[1][::-1], strict=True)
        ]
        return _Halves(shares, _scaled_total(problem, 2 * scale))

    query = timings.LATTICE_HALVES_QUERY_BYTE * memory + timings.LATTICE_HALVES_QUERY_ROW * size
    return Plan("lattice in halves", seconds, memory, build, query)


def plan_exchanges(x: Ints, y: Ints) -> Plan[Callable[[float], float]] | None:
    """The share of all exchanges of k scores of x for k of y in which Σx - Σy ≤ kθ, for any θ.

    Both are ascending. That share is the upper tail of the mean difference between x - θ and y.
    """
    size = min(len(x), len(y))
    if max(np.ptp(x), np.ptp(y)) >= 2**31 or log_binomial(len(x) + len(y), size) > 690:
        return None
    counts = [_Count(each - each[0], 0, max(1, min(size, len(each) // 2))) for each in (x, y)]
    seconds, memory = np.sum([count.estimate() for count in counts], axis=0)

    def build() -> Callable[[float], float]:
        sides = []
        for scores, count in zip((x, y), counts, strict=True):
            rows = count.rows()
            sides.append(rows + [rows[len(scores) - k][::-1] for k in range(len(rows), size + 1)])
        # The least difference of k: the lowest of x less the highest of y.
        least = [0, *np.cumsum(x[:size] - y[::-1][:size]).tolist()]
        total = float(math.comb(len(x) + len(y), size))
        return lambda theta: (
            sum(
                _Halves._up_to(a, b[::-1], math.floor(k * theta) - least[k])
                for k, (a, b) in enumerate(zip(*sides, strict=False))
            )
            / total
        )

    query = timings.LATTICE_EXCHANGES_QUERY_BYTE * memory
    return Plan("exchanges", seconds, memory, build, query) if size > 1 else None


def nested_tables(scores: Ints, most: int) -> Iterator["Prefix"]:
    """Count ascending scores once, pausing after each: one pass serves every sample size."""
    before = [0, *np.cumsum(scores).tolist()]
    for seen, rows in enumerate(_Count(scores, 0, most).passes(), start=1):
        yield Prefix(seen, before, rows)


@dataclass(frozen=True, eq=False)
class Prefix:
    """The counts over the first `seen` scores, valid until the pass moves on."""

    seen: int
    before: list[int]
    rows: list[Floats]

    def table(self, size: int) -> Table:
        """The distribution of the sum of `size` of those scores, at most half of them."""
        width = self.before[self.seen] - self.before[self.seen - size] - self.before[size] + 1
        return Table.dense(self.before[size], self.rows[size][:width], math.comb(self.seen, size))
