"""Single tails of David's V or Cucconi's C, from two halves of the scores counted by `variance`.

With a and b the counts of the halves, by number drawn, sum t and sum of squares q,

    C(N, m) · P(tail) = Σ_k Σ a(k, t, q) · b(m - k, t', q'),

over the q + q' that the tail holds at the sum t + t'. That is all up to a limit, or all from one,
so running totals of b do the innermost sum. In the code a and b are the two `Row`s of a share.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from moodviz.basics.arrays import Bools, Floats, Ints
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.checks import probability
from moodviz.engines.counting.plan import Counts, Plan, way_to_count
from moodviz.engines.counting.variance import Pass, Row, applies
from moodviz.engines.problems.deals import DealtProblem
from moodviz.engines.problems.subsets import VarianceProblem
from moodviz.engines.table import Counted

_CELLS_AT_ONCE = 2**19  # more than this are matched line by line, which keeps them in the cache


def _extents(counts: Floats) -> tuple[Ints, Ints]:
    """The first and the last occupied cell of each line."""
    occupied = counts > 0
    return occupied.argmax(axis=1), counts.shape[1] - 1 - occupied[:, ::-1].argmax(axis=1)


def _pairs(
    first: Floats, second: Floats, limits: Ints, wanted: Bools, exactly: bool = False
) -> float:
    """The sum of first[a, x] * second[b, y] over wanted[a, b] and x + y <= limits[a, b], or =."""
    (low, high), (other_low, other_high) = _extents(first), _extents(second)
    totals = np.outer(first.sum(axis=1), second.sum(axis=1))
    # Most pairs of lines lie wholly on one side of their limit. Only the rest need their cells.
    wanted = wanted & (totals > 0) & (limits >= np.add.outer(low, other_low))
    past = wanted & (limits > np.add.outer(high, other_high))
    found = 0.0 if exactly else float(totals[past].sum())
    wanted &= ~past
    if not wanted.any():
        return found
    width, other_width = first.shape[1], second.shape[1]
    padded = np.zeros((len(second), other_width + 2 * (width - 1)))
    padded[:, width - 1 : width - 1 + other_width] = second
    if not exactly:
        np.cumsum(padded[:, width - 1 :], axis=1, out=padded[:, width - 1 :])
    windows = sliding_window_view(padded, width, axis=1)
    if np.count_nonzero(wanted) * width < _CELLS_AT_ONCE:
        facing = windows[np.nonzero(wanted)[1], limits[wanted]]
        return found + float(np.einsum("ij,ij", first[:, ::-1][np.nonzero(wanted)[0]], facing))
    for a in np.flatnonzero(wanted.any(axis=1)):
        b = np.flatnonzero(wanted[a])
        facing = windows[b, limits[a, b], width - 1 - high[a] : width - low[a]]
        found += np.einsum("j,j", facing.sum(axis=0), first[a, low[a] : high[a] + 1][::-1])
    return found


@dataclass(frozen=True, eq=False)
class _Halves:
    """The lower and the upper half of the scores, counted apart and matched for each query."""

    m: int
    shares: list[tuple[Row, Row]]
    total: float

    def mass_and_mean(self, scale: int) -> tuple[float, float]:
        mass = mean = 0.0
        for first, second in self.shares:
            a, a_sum, a_sum_squared, a_squares = first.moments()
            b, b_sum, b_sum_squared, b_squares = second.moments()
            sum_squared = a_sum_squared + 2 * a_sum * b_sum + b_sum_squared
            mass += a * b / self.total
            mean += a * b / self.total * (self.m * (a_squares + b_squares) - sum_squared) / scale
        return mass, mean

    def _limits(self, a: Row, b: Row, key: int) -> tuple[Ints, Ints]:
        """The greatest x + y whose key is at most `key`, and by how much that key falls short."""
        sums, squares = np.add.outer(a.sums, b.sums), np.add.outer(a.squares, b.squares)
        return np.divmod(key + sums**2 - self.m * squares, 2 * self.m)

    def at_most(self, key: int) -> float:
        found = 0.0
        for a, b in self.shares:
            checkpoint()
            limits, short = self._limits(a, b, key)
            found += _pairs(a.counts, b.counts, limits, short >= 0)
        return float(found / self.total)

    def at_least(self, key: int) -> float:
        found = 0.0
        for a, b in self.shares:
            checkpoint()
            limits, short = self._limits(a, b, key - 1)
            mirrored = a.counts.shape[1] + b.counts.shape[1] - 3 - limits
            found += _pairs(a.counts[:, ::-1], b.counts[:, ::-1], mirrored, short >= 0)
        return float(found / self.total)

    def exactly(self, key: int) -> float:
        found = 0.0
        for a, b in self.shares:
            checkpoint()
            limits, short = self._limits(a, b, key)
            found += _pairs(a.counts, b.counts, limits, short == 0, exactly=True)
        return float(found / self.total)


@dataclass(frozen=True, eq=False)
class _EllipseHalves:
    """For a quadratic form. At each Σs, the keys below a limit belong to one interval of Σs²."""

    problem: DealtProblem
    shares: list[tuple[Row, Row]]
    total: float

    def mass_and_mean(self, scale: int) -> tuple[float, float]:
        """The mean of David's key checks the same counts, and is carried over as a ratio."""
        problem = self.problem
        mass, mean = _Halves(problem.m, self.shares, self.total).mass_and_mean(1)
        david = VarianceProblem(
            problem.scores, problem.counts, problem.m, Fraction(), Fraction(), 0
        )
        return mass, float(problem.moments[0] / scale) * (mean + 1) / float(david.moments[0] + 1)

    def _interval(self, key: int) -> tuple[Ints, Ints]:
        """For each Σs, the last Σs² before that interval and the first after it, by bisection."""
        problem = self.problem
        sums, top = np.arange(problem.m * problem.scores[-1] + 1), problem.power_sum(2) + 1
        slope = float(-problem.inverse[0][1] / problem.inverse[1][1])
        mean = [float(problem.m * each) for each in problem.mean]
        least = np.floor(mean[1] + slope * (sums - mean[0])).astype(np.int64)
        ends = []
        for inner, outer in (
            (least + 1, np.minimum(least, -1)),
            (least, np.maximum(least + 1, top)),
        ):
            while (wide := abs(inner - outer) > 1).any():
                middle = (inner + outer) // 2
                reached = problem.keys(np.stack([sums, middle])) >= key
                outer = np.where(wide & reached, middle, outer)
                inner = np.where(wide & ~reached, middle, inner)
            ends.append(outer)
        return ends[0], ends[1]

    def at_least(self, key: int) -> float:
        (before, after), found = self._interval(key), 0.0
        for a, b in self.shares:
            checkpoint()
            sums, squares = np.add.outer(a.sums, b.sums), np.add.outer(a.squares, b.squares)
            every = np.ones(sums.shape, bool)
            found += _pairs(a.counts, b.counts, (before[sums] - squares) // 2, every)
            mirrored = a.counts.shape[1] + b.counts.shape[1] - 2 + (squares - after[sums]) // 2
            found += _pairs(a.counts[:, ::-1], b.counts[:, ::-1], mirrored, every)
        return float(found / self.total)

    def at_most(self, key: int) -> float:
        return probability(1 - self.at_least(key + 1))

    def exactly(self, key: int) -> float:
        return self.at_least(key) - self.at_least(key + 1)


@way_to_count(Counts.TAILS, VarianceProblem, DealtProblem)
def plan_halves(problem: VarianceProblem | DealtProblem) -> Plan[Counted] | None:
    """Single tails, at a fraction of the whole distribution's cost."""
    if problem.total < 8 or not applies(problem):
        return None
    halves = np.array_split(problem.every_score(), 2)
    counts = [Pass(half, 0, min(problem.size, len(half) // 2)) for half in halves]
    seconds, memory = np.sum([count.estimate() for count in counts], axis=0)
    m, (lower, upper) = problem.m, map(len, halves)
    splits = [(k, m - k) for k in range(max(0, m - upper), min(m, lower) + 1)]
    shapes = np.array(
        [
            [counts[0].shapes[min(k, lower - k)], counts[1].shapes[min(j, upper - j)]]
            for k, j in splits
        ],
        dtype=float,
    )
    pairs, cells = shapes[:, :, 0].prod(axis=1), shapes.prod(axis=2).sum(axis=1)
    a_pair = timings.VARIANCE_QUERY_PAIR + timings.VARIANCE_QUERY_PAIR_CELL * shapes[:, 0, 1]
    each_split = pairs * a_pair + timings.VARIANCE_QUERY_CELL * cells + timings.VARIANCE_QUERY_SPLIT
    query = each_split.sum()

    def build() -> Counted:
        rows = [count.rows() for count in counts]

        def row(side: int, k: int) -> Row:
            if k < len(rows[side]):
                return rows[side][k]
            return rows[side][len(halves[side]) - k].complement(halves[side])

        shares = [(row(0, k), row(1, j)) for k, j in splits]
        total = float(math.comb(problem.total, m))
        if isinstance(problem, DealtProblem):
            return _EllipseHalves(problem, shares, total)
        return _Halves(m, shares, total)

    scratch = 60 * pairs.max() + 24 * cells.max()
    return Plan("variance in halves", seconds, memory + scratch, build, query)
