"""The distribution of Kendall's S, and so of Jonckheere's J. Call one variable's ties the groups.

If the other variable has no ties, the concordant pairs have the generating function

    Π_{i ≤ N} (1 - q^i)  /  Π_groups Π_{r ≤ size} (1 - q^r).

Harding (1984), Applied Statistics 33, 1-6. Otherwise its tied values are dealt into the groups, a
tie at a time and in ascending order. What they add depends only on how full each group is.
"""

import math

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.counting.fillings import fewer_fillings_first, fillings_by_level
from moodviz.engines.counting.plan import Counts, Plan, way_to_count
from moodviz.engines.problems.deals import multinomial
from moodviz.engines.problems.pairings import ConcordanceProblem, untied_pairs
from moodviz.engines.table import Table

Filling = tuple[int, ...]


def _lower_half(sizes: list[int], degree: int) -> Floats:
    """The probabilities of 0 to degree / 2 concordant pairs. The upper half mirrors them.

    Dividing by 1 - q^r loses digits for r > 1, so then the counts are exact integers.
    """
    is_exact = max(sizes) > 1
    counts = np.zeros(degree // 2 + 1, object if is_exact else float)
    counts[0], seen, reach = 1, 0, 0
    for size in sizes:
        for r in range(1, size + 1):
            checkpoint()
            seen += 1
            reach += seen - r  # the degree so far
            used = counts[: reach + 1]
            used[seen:] = used[seen:] - used[:-seen]
            for start in range(r):
                used[start::r] = np.cumsum(used[start::r])
            if not is_exact:
                used /= seen
    return np.asarray(counts / multinomial(sizes) if is_exact else counts, float)


def _by_generating_function(sizes: list[int], degree: int) -> Table:
    half = _lower_half(sizes, degree)
    return Table.dense(0, np.concatenate([half, half[: degree + 1 - len(half)][::-1]]), 1.0)


@way_to_count(Counts.TABLE, ConcordanceProblem)
def plan_untied(problem: ConcordanceProblem) -> Plan[Table] | None:
    if not problem.has_an_untied_side:
        return None
    groups, n = min(problem.counts, problem.other_counts, key=len), problem.total
    degree = problem.comparable()  # of the generating function
    if len(groups) == n:
        seconds_a_coefficient, bytes_a_coefficient = timings.CONCORDANCE_FLOAT, 8.0
    else:
        bits = n * math.log2(len(groups) + 1)  # of the largest count, which is an exact integer
        seconds_a_coefficient = timings.CONCORDANCE_INTEGER + timings.CONCORDANCE_INTEGER_BIT * bits
        bytes_a_coefficient = 40 + bits / 7
    # Each value updates the lower half of the coefficients so far: 0.4 of them all, on average.
    updating = (0.4 * seconds_a_coefficient * degree + timings.CONCORDANCE_VALUE) * n
    dividing = timings.CONCORDANCE_RUNNING_SUM * int(groups @ groups)
    seconds = updating + dividing + timings.CONCORDANCE_KEY * degree
    memory = (1.5 * bytes_a_coefficient + 40) * degree
    sizes = sorted(groups.tolist(), reverse=True)
    return Plan(
        "Gaussian binomials", seconds, memory, lambda: _by_generating_function(sizes, degree)
    )


def _deal_one_tie(known: dict[Filling, Floats], sizes: Filling, tie: int) -> dict[Filling, Floats]:
    """known[filling][v] counts the deals in which twice J is v so far.

    A new value scores 2 for each earlier value in a lower group, and 1 if that is of its own tie.
    """
    level, finished = sum(next(iter(known))), dict[Filling, Floats]()
    for j, size in enumerate(sizes):
        checkpoint()
        unfinished, places_above = dict[Filling, Floats](), sum(sizes[j + 1 :])
        for filling, counts in known.items():
            below, above = sum(filling[:j]), sum(filling[j + 1 :])
            dealt = below + filling[j] + above - level
            left = tie - dealt
            for taken in range(
                max(0, left - places_above + above), min(left, size - filling[j]) + 1
            ):
                new = (*filling[:j], filling[j] + taken, *filling[j + 1 :])
                grown = finished if taken == left else unfinished
                if new not in grown:
                    grown[new] = np.zeros(len(counts) + 2 * taken * (below + above))
                gain, ways = taken * (2 * below - dealt), float(math.comb(left, taken))
                grown[new][gain : gain + len(counts)] += counts if ways == 1 else ways * counts
        known = unfinished
    return finished


def _by_dealing(problem: ConcordanceProblem, groups: Ints, ties: Ints) -> Table:
    sizes = tuple(groups.tolist())
    known: dict[Filling, Floats] = {(0,) * len(sizes): np.ones(1)}
    for tie in ties.tolist():
        known = _deal_one_tie(known, sizes, tie)
    # Twice J is S plus the number of pairs from different groups.
    first = problem.comparable() - untied_pairs(groups)
    return Table.dense(first, known[sizes], multinomial(sizes))


@way_to_count(Counts.TABLE, ConcordanceProblem)
def plan_tied(problem: ConcordanceProblem) -> Plan[Table] | None:
    groups, ties = fewer_fillings_first(problem.counts, problem.other_counts)
    fillings = None if problem.has_an_untied_side else fillings_by_level(groups)
    if fillings is None:
        return None
    # The range of twice J grows with the square of the share that has been dealt.
    share_dealt = np.linspace(0, 1, len(fillings))
    cells = fillings * (share_dealt**2 * 2 * untied_pairs(groups) + 1)
    a_step = timings.CONCORDANCE_TIED_FILLING * fillings + timings.CONCORDANCE_TIED_CELL * cells
    seconds, most = 0.0, 0.0
    for start, tie in zip(np.cumsum(ties) - ties, ties, strict=True):
        levels = slice(start, start + tie + 1)
        # A filling takes up to what is left of the tie. The last group has no choice.
        choices = np.minimum(np.arange(tie + 1, 0, -1), groups.mean() + 1)
        steps = (len(groups) - 1) * choices / 2 + 1
        seconds += float(steps @ a_step[levels])
        most = max(most, float((8 * cells[levels] + 400 * fillings[levels]).sum()))
    return Plan("dealing ties", seconds, 2 * most, lambda: _by_dealing(problem, groups, ties))
