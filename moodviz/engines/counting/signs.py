"""Counting the ways to give signs to scores, by the sum of those that get a plus.

The number of ways to reach the sum t is the coefficient of z^t in

    Π (1 + z^s_i),

as in Tukey (1949) and Streitberg and Röhmel (1986). `plan_lattice` multiplies that out, for scores
of moderate range. The other plans list the sums themselves, a group of c equal scores giving j of
them in C(c, j) ways; for a single tail they list two halves and match them, as `tie_groups` does.

    s_i   `problem.every_score()`       the coefficients   `ways`
"""

import math

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.counting.plan import Counts, Plan, way_to_count
from moodviz.engines.counting.tie_groups import Halves, Share
from moodviz.engines.problems.signs import SignProblem
from moodviz.engines.table import Counted, Table

# Counts start at 2**-scale so that they end below the largest float, 2**1024.
_MOST_SCORES, _UNSCALED = 1900, 1000
_MOST_BITS = 40  # of the number of entries in a list


@way_to_count(Counts.TABLE, SignProblem)
def plan_lattice(problem: SignProblem) -> Plan[Table] | None:
    """The law is symmetric, so its lower half is counted and mirrored."""
    highest = problem.bounds[1]
    if problem.total > _MOST_SCORES or highest >= 2**31:
        return None
    scores, half = problem.every_score(), highest // 2 + 1
    lengths = np.minimum(np.cumsum(scores) + 1, half)

    def build() -> Table:
        scale = max(0, problem.total - _UNSCALED)
        ways, spare = np.zeros((2, half))
        ways[0] = 2.0**-scale
        for score, length in zip(scores.tolist(), lengths.tolist(), strict=True):
            checkpoint()
            spare[:score] = ways[:score]
            np.add(ways[score:length], ways[: max(0, length - score)], out=spare[score:length])
            ways, spare = spare, ways
        whole = np.concatenate([ways, ways[: highest + 1 - half][::-1]])
        return Table.dense(0, whole, 2.0 ** (problem.total - scale))

    seconds = float(lengths.sum()) * timings.SIGNS_CELL + highest * timings.SIGNS_KEY
    return Plan("signs", seconds + timings.SIGNS_SCORE * problem.total, 72.0 * highest, build)


def _binomial(count: int) -> Floats:
    """C(count, j) / 2^count. Up to 56, each is a float exactly."""
    if count <= _UNSCALED:
        return np.array([math.comb(count, j) / 2**count for j in range(count + 1)])
    j = np.arange((count + 1) // 2, count)
    upper = np.cumprod(np.append(1.0, (count - j) / (j + 1)))
    ways = np.concatenate([upper[::-1][: (count + 1) // 2], upper])
    return np.asarray(ways / ways.sum())


def _listed(problem: SignProblem, groups: list[int]) -> tuple[Ints, Floats]:
    """The sums that these groups can give, ascending, and the probability of each entry."""
    sums, weights = np.zeros(1, problem.scores.dtype), np.ones(1)
    for group in groups:
        checkpoint()
        count = int(problem.counts[group])
        sums = np.add.outer(np.arange(count + 1) * problem.scores[[group]], sums).ravel()
        order = np.argsort(sums, kind="stable")  # which merges the ascending runs
        sums, weights = sums[order], np.outer(_binomial(count), weights).ravel()[order]
    return sums, weights


def _cost(problem: SignProblem, groups: list[int]) -> float:
    """The number of entries, weighted by what their type costs."""
    bits = float(np.log2(problem.counts[groups] + 1.0).sum())
    slowdown = timings.BIG_INTEGERS if problem.scores.dtype == object else 1
    return float(slowdown * 2 ** min(bits, _MOST_BITS))


@way_to_count(Counts.TABLE, SignProblem)
def plan_table(problem: SignProblem) -> Plan[Table] | None:
    if len(problem.scores) > _MOST_BITS:
        return None
    groups = list(range(len(problem.scores)))
    entries = _cost(problem, groups)
    return Plan(
        "signs, listed",
        2 * entries * timings.SIGNS_ENTRY,
        90 * entries,
        lambda: Table.tally(*_listed(problem, groups), 1.0),
    )


@way_to_count(Counts.TAILS, SignProblem)
def plan_halves(problem: SignProblem) -> Plan[Counted] | None:
    if not 2 <= len(problem.scores) <= 2 * _MOST_BITS:
        return None
    halves: list[list[int]] = [[], []]
    for group in np.argsort(-problem.counts).tolist():
        min(halves, key=lambda half: _cost(problem, half)).append(group)
    entries = sum(_cost(problem, half) for half in halves)

    def build() -> Counted:
        share = Share(*_listed(problem, halves[0]), *_listed(problem, halves[1]))
        return Halves([share], float(share.weights.sum() * share.other_weights.sum()), 1.0)

    seconds = entries * timings.SIGNS_ENTRY
    return Plan(
        "signs in halves", seconds, 36 * entries, build, entries * timings.SIGNS_QUERY_MATCH / 2
    )
