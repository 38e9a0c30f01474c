"""The distribution of a sum of products Σ a·b, over all the ways to pair the a's with the b's.

Equal a's make a group. The b's are dealt into the groups one at a time, and what the rest can add
depends only on how full each group is. A filling is coded as one number, with a digit a group.
Van de Wiel and Di Bucchianico (2001), Journal of Statistical Planning and Inference 92, 133-145.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.stopping import checkpoint
from moodviz.engines.counting.fillings import fillings_by_level, log_fillings
from moodviz.engines.counting.plan import Plan
from moodviz.engines.problems.deals import log_multinomial, multinomial
from moodviz.engines.problems.pairings import ProductProblem
from moodviz.engines.table import Table


@dataclass(frozen=True, eq=False)
class Dealing:
    a: Ints  # of each group, ascending from 0
    sizes: Ints
    b: Ints  # every one, ascending

    @property
    def digits(self) -> Ints:
        """What one more value in each group adds to a filling's code."""
        return np.cumprod([1, *(self.sizes[:-1] + 1)])

    @property
    def deals(self) -> int:
        return multinomial(self.sizes.tolist())

    def filled(self, codes: Ints) -> Ints:
        return np.asarray(codes[:, np.newaxis] // self.digits % (self.sizes + 1))

    def counted(self, b: Ints) -> tuple[Ints, Floats, int]:
        """Deal these b's: the fillings' codes, counts[filling, sum - least], and that least sum."""
        codes, counts, least = np.zeros(1, np.int64), np.ones((1, 1)), 0
        for value in sorted(b.tolist(), key=abs):  # the narrow steps first
            checkpoint()
            products, has_room = self.a * value, self.filled(codes) < self.sizes
            least, gains = least + int(products.min()), products - products.min()
            later = np.unique((codes[:, np.newaxis] + self.digits)[has_room])
            grown = np.zeros((len(later), counts.shape[1] + gains.max()))
            for j, gain in enumerate(gains.tolist()):
                rows = later.searchsorted(codes[has_room[:, j]] + self.digits[j])
                grown[rows, gain : gain + counts.shape[1]] += counts[has_room[:, j]]
            codes, counts = later, grown
        return codes, counts, least

    def cost(self, b: Ints, fillings: Floats) -> tuple[float, float, float]:
        """Of `counted`: its seconds, its bytes, and the number of sums that it ends with."""
        widths = 1 + np.cumsum(np.sort(abs(b)) * float(self.a[-1]))
        cells = widths * fillings[1 : len(b) + 1]
        with_room = np.minimum(np.arange(1, len(b) + 1), 0.8 * len(self.sizes))
        seconds = 3e-9 * float(cells @ with_room) + len(b) * (1e-4 + 2e-5 * len(self.sizes))
        return seconds, 28 * float(cells.max()), float(widths[-1])

    def whole(self) -> Table:
        """The b's are measured from their middle, which keeps the range of the sums narrow."""
        _, counts, least = self.counted(self.b - (middle := _middle(self.b)))
        return Table.dense(least + middle * int(self.a @ self.sizes), counts[0], self.deals)

    def by_halves(self) -> Table:
        """Each filling by the lower b's leaves one for the higher b's. Their sums are convolved."""
        lower, higher = np.array_split(self.b, 2)
        codes, first, least = self.counted(lower - _middle(lower))
        _, second, also_least = self.counted(higher - _middle(higher))
        second, taken = second[::-1], self.filled(codes) @ self.a
        shifts = _middle(lower) * taken + _middle(higher) * (self.a @ self.sizes - taken)
        # both[u, v] counts the deals whose sum is u + v above the least.
        both = np.zeros((np.ptp(shifts) + first.shape[1], second.shape[1]))
        for shift in np.unique(shifts):
            checkpoint()
            start, rows = shift - shifts.min(), shifts == shift
            both[start : start + first.shape[1]] += first[rows].T @ second[rows]
        counts = np.zeros(sum(both.shape))
        for v, column in enumerate(both.T):
            counts[v : v + len(column)] += column
        return Table.dense(least + also_least + int(shifts.min()), counts, self.deals)

    def listed(self) -> Table:
        """For scores whose sums hardly ever coincide: the sum of every deal."""
        sums = {0: np.zeros(1)}
        for value in self.b.tolist():
            checkpoint()
            codes, grown = np.array([*sums]), defaultdict(list)
            for row, j in zip(*np.nonzero(self.filled(codes) < self.sizes), strict=True):
                grown[codes[row] + self.digits[j]].append(sums[codes[row]] + self.a[j] * value)
            sums = {code: np.concatenate(parts) for code, parts in grown.items()}
        keys, counts = np.unique(np.rint(*sums.values()).astype(np.int64), return_counts=True)
        return Table.of(keys, counts.astype(float), self.deals)


def _middle(b: Ints) -> int:
    return int(b[len(b) // 2])


def plan_whole(dealing: Dealing) -> Plan[Table] | None:
    fillings = fillings_by_level(dealing.sizes)
    if fillings is None:
        return None
    seconds, memory, _ = dealing.cost(dealing.b - _middle(dealing.b), fillings)
    return Plan("dealing products", seconds, memory, dealing.whole)


def _plan_halves(dealing: Dealing) -> Plan[Table] | None:
    fillings = fillings_by_level(dealing.sizes)
    if fillings is None:
        return None
    halves = np.array_split(dealing.b, 2)
    seconds, memory, widths = np.transpose([dealing.cost(b - _middle(b), fillings) for b in halves])
    rows, taken = fillings[len(halves[0])], float(dealing.a[-1]) * len(halves[0]) / 2 + 1
    cells = (taken * np.ptp([*map(_middle, halves)]) + widths[0]) * widths[1]
    matching = widths.prod() * (6e-11 * rows + 3e-9 * min(taken, rows)) + 6e-9 * cells
    most = max(memory.max() + 8 * rows * widths[0], 8 * (rows * widths.sum() + 2 * cells))
    return Plan("products by halves", seconds.sum() + matching, most, dealing.by_halves)


def _plan_listing(dealing: Dealing) -> Plan[Table] | None:
    if log_multinomial(dealing.sizes.tolist()) > math.log(1e8):
        return None
    steps = math.exp(log_fillings(dealing.sizes)) * len(dealing.sizes)
    seconds = 2e-6 * steps + (1e-7 + 1e-9 * len(dealing.b)) * dealing.deals
    return Plan("listing products", seconds, 64 * dealing.deals, dealing.listed)


def plans(problem: ProductProblem) -> Iterator[Plan[Table] | None]:
    """Either variable can make the groups."""
    both = (
        Dealing(problem.scores, problem.counts, problem.every_other),
        Dealing(problem.others, problem.other_counts, problem.every_score()),
    )
    dealing = min(both, key=lambda each: log_fillings(each.sizes))
    yield _plan_listing(dealing)
    if not problem.slack:
        dealing = Dealing(dealing.a.astype(np.int64), dealing.sizes, dealing.b.astype(np.int64))
        yield plan_whole(dealing)
        yield _plan_halves(dealing)
