"""The distributions of Friedman's and Page's statistics, a block at a time.

Friedman's does not care which treatment has which total, so the state is the totals in ascending
order: Kendall and Babington Smith (1939), Annals of Mathematical Statistics 10, 275-287. Page's is
a sum over the blocks, each of which is a small sum of products, so their laws are convolved.
"""

import math
from itertools import pairwise

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.counting import products
from moodviz.engines.counting.plan import Counts, Plan, way_to_count
from moodviz.engines.exchanges import every_deal
from moodviz.engines.problems.blocks import FriedmanProblem, PageProblem
from moodviz.engines.problems.deals import log_multinomial
from moodviz.engines.table import Table

_CHUNK = 2**18  # states times orders
_MOST_BLOCKS, _MOST_KINDS, _LOG_MOST_ORDERS = 50_000, 2000, math.log(5e5)


def _orders(block: Ints) -> Ints:
    """A column for each distinct order of its scores."""
    scores, counts = np.unique(block, return_counts=True)
    return np.asarray(scores[every_deal(counts.tolist())].T.astype(np.int32))


def _sorted(totals: list[Ints]) -> list[Ints]:
    """Each place across the arrays, by a bubble sort. NumPy's is slow on so many short rows."""
    for end in range(len(totals), 1, -1):
        for i, j in pairwise(range(end)):
            totals[i], totals[j] = (
                np.minimum(totals[i], totals[j]),
                np.maximum(totals[i], totals[j]),
            )
    return totals


def _add_block(totals: Ints, chances: Floats, orders: Ints) -> tuple[Ints, Floats]:
    """`totals` has a column for each state.

    Ascending totals s_0, s_1, … are numbered Σ C(s_j + j, j + 1), without the last, which follows
    from the others. That numbering leaves few gaps.
    """
    k, reach = len(totals), int(totals.max() + orders.max())
    terms = [np.arange(reach + 1)]
    for _ in range(k - 2):
        terms.append(np.cumsum(terms[-1]))
    grown = np.zeros(math.comb(reach + k - 1, k - 1))
    stride = max(1, max(_CHUNK, len(grown) // 4) // orders.shape[1])
    for start in range(0, len(chances), stride):
        checkpoint()
        some = slice(start, start + stride)
        new = _sorted([np.add.outer(totals[j, some], orders[j]).ravel() for j in range(k)])
        numbers = sum(each[total] for each, total in zip(terms, new, strict=False))
        grown += np.bincount(numbers, chances[some].repeat(orders.shape[1]), len(grown))
    rest = attained = np.flatnonzero(grown)
    new_totals = np.zeros((k, len(attained)), np.int32)
    for j in reversed(range(k - 1)):
        new_totals[j] = terms[j].searchsorted(rest, "right") - 1
        rest = rest - terms[j][new_totals[j]]
    new_totals[-1] = totals[:, 0].sum() + orders[:, 0].sum() - new_totals.sum(axis=0)
    return new_totals, grown[attained] / orders.shape[1]


def _in_order(problem: FriedmanProblem) -> list[tuple[Ints, int]]:
    """The kinds of block that vary, and how many there are of each.

    Those with even scores come first, so that the states stay on a coarser lattice for longer.
    """
    kinds = [(kind, n) for kind, n in zip(problem.kinds, problem.counts.tolist(), strict=True)]
    varying = [(kind, n) for kind, n in kinds if kind.any()]
    return sorted(varying, key=lambda each: (bool((each[0] % 2).any()), -len(set(each[0]))))


def _friedman(problem: FriedmanProblem) -> Table:
    totals: Ints = np.zeros((problem.treatments, 1), np.int32)
    chances: Floats = np.ones(1)
    for kind, times in _in_order(problem):
        orders = _orders(kind)
        for _ in range(times):
            totals, chances = _add_block(totals, chances, orders)
    return Table.tally(problem.keys_of_totals(totals.T), chances, 1.0)


@way_to_count(Counts.TABLE, FriedmanProblem)
def plan_friedman(problem: FriedmanProblem) -> Plan[Table] | None:
    """The totals fill a permutohedron, whose volume is k^(k - 2) times its edge^(k - 1)."""
    k, seconds, memory = problem.treatments, 0.0, 0.0
    if problem.blocks > _MOST_BLOCKS or len(problem.counts) > _MOST_KINDS:
        return None
    states, edge, reach, spacing = 1.0, 0.0, 0, 0
    for kind, times in _in_order(problem):
        log_orders = log_multinomial(np.unique(kind, return_counts=True)[1].tolist())
        if log_orders > _LOG_MOST_ORDERS:
            return None
        orders, spacing = math.exp(log_orders), math.gcd(spacing, *kind.tolist())
        width = float(kind.std() / np.arange(k).std())
        for _ in range(times):
            is_first = reach == 0
            edge += width
            reach += int(kind[-1])  # the largest total so far
            cells = math.comb(reach + k - 1, k - 1)
            if cells > 1e8 or seconds > 10:
                return None
            adding = timings.FRIEDMAN_TOTAL * k * states * orders
            seconds += timings.FRIEDMAN_BLOCK + adding + timings.FRIEDMAN_CELL * cells
            memory = max(memory, (16 + 2 * k) * cells + 40 * k * max(orders, _CHUNK))
            filled = k ** (k - 2) * (edge / spacing + 1) ** (k - 1) / math.factorial(k)
            states = 1 if is_first else min(filled, states * orders, cells)
    return Plan("sorted totals", seconds, memory, lambda: _friedman(problem))


def _dealing(kind: Ints) -> products.Dealing:
    return products.Dealing(*np.unique(kind, return_counts=True), b=np.arange(len(kind)))


def _page(problem: PageProblem) -> Table:
    chances, least = np.ones(1), 0
    for kind, times in zip(problem.kinds, problem.counts.tolist(), strict=True):
        block = _dealing(kind).whole()
        law = np.bincount(block.keys - block.keys[0], block.probabilities)
        for _ in range(times):
            checkpoint()
            chances, least = np.convolve(chances, law), least + int(block.keys[0])
    return Table.dense(least, chances, 1.0)


@way_to_count(Counts.TABLE, PageProblem)
def plan_page(problem: PageProblem) -> Plan[Table] | None:
    if len(problem.counts) > _MOST_KINDS:
        return None
    each = [products.plan_whole(_dealing(kind)) for kind in problem.kinds]
    if not all(each):
        return None
    width, plans = problem.bounds[1] - problem.bounds[0] + 1, [*filter(None, each)]
    a_key = timings.PAGE_PAIR_OF_KEYS * width + timings.PAGE_KEY_AND_BLOCK * problem.blocks
    convolving = width * a_key + timings.PAGE_BLOCK * problem.blocks
    seconds, memory = sum(plan.seconds for plan in plans), max(plan.memory for plan in plans)
    return Plan("convolution", seconds + convolving, memory + 60 * width, lambda: _page(problem))
