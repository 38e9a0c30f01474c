"""The distribution of a sum of products Σ a·b, over all the ways to pair the a's with the b's.

Equal a's make a group. The b's are dealt into the groups one at a time, and what the rest can add
depends only on how full each group is. A filling is coded as one number, with a digit a group.
Van de Wiel and Di Bucchianico (2001), Journal of Statistical Planning and Inference 92, 133-145.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.counting.fillings import fillings_by_level, log_fillings
from moodviz.engines.counting.plan import Counts, Plan, way_to_count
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

    def cost(self, b: Ints, fillings: Floats) -> tuple[float, float]:
        """Of `counted`: its seconds and its bytes."""
        widths = 1 + np.cumsum(np.sort(abs(b)) * float(self.a[-1]))
        cells = widths * fillings[1 : len(b) + 1]
        with_room = np.minimum(np.arange(1, len(b) + 1), 0.8 * len(self.sizes))
        a_value = timings.PRODUCTS_VALUE + timings.PRODUCTS_MOVE * len(self.sizes)
        seconds = timings.PRODUCTS_CELL * float(cells @ with_room) + len(b) * a_value
        return seconds, 28 * float(cells.max())

    def whole(self) -> Table:
        """The b's are measured from their middle, which keeps the range of the sums narrow."""
        _, counts, least = self.counted(self.b - (middle := _middle(self.b)))
        return Table.dense(least + middle * int(self.a @ self.sizes), counts[0], self.deals)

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
    seconds, memory = dealing.cost(dealing.b - _middle(dealing.b), fillings)
    return Plan("dealing products", seconds, memory, dealing.whole)


def _dealing(problem: ProductProblem) -> Dealing:
    """Either variable can make the groups."""
    both = (
        Dealing(problem.scores, problem.counts, problem.every_other),
        Dealing(problem.others, problem.other_counts, problem.every_score()),
    )
    return min(both, key=lambda each: log_fillings(each.sizes))


@way_to_count(Counts.TABLE, ProductProblem)
def plan_listing(problem: ProductProblem) -> Plan[Table] | None:
    dealing = _dealing(problem)
    if log_multinomial(dealing.sizes.tolist()) > math.log(1e8):
        return None
    steps = math.exp(log_fillings(dealing.sizes)) * len(dealing.sizes)
    a_deal = timings.PRODUCTS_LISTED_DEAL + timings.PRODUCTS_LISTED_VALUE * len(dealing.b)
    seconds = timings.PRODUCTS_LISTED_STEP * steps + a_deal * dealing.deals
    return Plan("listing products", seconds, 64 * dealing.deals, dealing.listed)


@way_to_count(Counts.TABLE, ProductProblem)
def plan_table(problem: ProductProblem) -> Plan[Table] | None:
    """For whole scores."""
    if problem.slack:
        return None
    dealing = _dealing(problem)
    return plan_whole(
        Dealing(dealing.a.astype(np.int64), dealing.sizes, dealing.b.astype(np.int64))
    )
