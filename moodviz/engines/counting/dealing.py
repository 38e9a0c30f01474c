"""Dealing the observations into k groups one at a time, and merging the deals that are alike.

A state is what each group holds so far: how many observations, and their summed scores. With r_j
places left in group j and r observations left, the next one goes there with probability r_j / r.
Deals that reach the same state are merged, and so are states that differ only in the order of
equally large groups. The last tie group fills the places that are left. This is the recursion of
Iman, Quade and Alexander (1975), Selected Tables in Mathematical Statistics 3, 329-384.

    a group's count and sums, as the digits of one number   a `word`
    the states   `words`, a row for each group       their probabilities   `chances`
"""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import INT_ROOM, Floats, Ints
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.checks import OutgrownError
from moodviz.engines.counting.plan import Counts, Plan, way_to_count
from moodviz.engines.problems.deals import DealtProblem
from moodviz.engines.table import Table

_BYTES_A_WORD = 14
_MOST_OBSERVATIONS, _MOST_WORDS = 5000, 4e9
# With ties the states can be a third of their estimate, so the count itself keeps to this limit.
_MOST_BYTES = 350 * 2**20
_MOST_SECONDS = 2.5  # no longer than Monte Carlo would take
_CORNERS = 0.75  # the share of a box of sums that can be attained, for each of its dimensions
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def _merged(words: Ints, chances: Floats) -> tuple[Ints, Floats]:
    """Sorted by a hash, equal states are neighbours. A collision can only leave two unmerged."""
    bits = np.uint64(len(chances).bit_length())
    hashes = np.zeros(len(chances), np.uint64)
    for row in words[:-1]:
        np.add(hashes, row, out=hashes, casting="unsafe", dtype=np.uint64)
        hashes *= _MIXER
    # With the position in its last bits, a plain sort does the work of a slower argsort.
    hashes = hashes >> bits << bits | np.arange(len(chances), dtype=np.uint64)
    hashes.sort()
    order = (hashes & np.uint64(2 ** int(bits) - 1)).view(np.int64)
    words = words.take(order, axis=1)
    starts = np.flatnonzero(np.append(True, (words[:-1, 1:] != words[:-1, :-1]).any(axis=0)))
    return words.take(starts, axis=1), np.add.reduceat(chances[order], starts)


@dataclass(frozen=True, eq=False)
class _Deal:
    problem: DealtProblem
    order: Ints  # of the tie groups
    places: list[int]  # the place values in a word: of each sum, and then of the count

    def _one_more(self, words: Ints, chances: Floats, word: int, left: int) -> tuple[Ints, Floats]:
        sizes, parts, weights = self.problem.sizes, [], []
        for j, size in enumerate(sizes):
            free = size - words[j] // self.places[-1]
            can = np.flatnonzero(free)
            part = words.take(can, axis=1)
            part[j] += word
            for i in range(j, j + sizes[j + 1 :].count(size)):  # equal groups stay in order
                part[i], part[i + 1] = np.minimum(*part[i : i + 2]), np.maximum(*part[i : i + 2])
            parts.append(part)
            weights.append(chances[can] * free[can] / left)
        return _merged(np.concatenate(parts, axis=1), np.concatenate(weights))

    def table(self) -> Table:
        problem, places = self.problem, self.places
        sizes, left = np.array(problem.sizes)[:, np.newaxis], problem.total
        of_group = np.array(places[:-1]) @ problem.vectors + places[-1]
        kind = np.int32 if places[-1] * (problem.sizes[-1] + 1) < 2**31 else np.int64
        words: Ints = np.zeros((len(sizes), 1), kind)
        chances: Floats = np.ones(1)
        for group in self.order[:-1].repeat(problem.counts[self.order[:-1]]):
            checkpoint()
            if _BYTES_A_WORD * (len(sizes) + 4) * words.size > _MOST_BYTES:
                raise OutgrownError("There are more states than the memory allows.")
            words, chances = self._one_more(words, chances, int(of_group[group]), left)
            left -= 1
        words = words[:-1] + (sizes[:-1] - words[:-1] // places[-1]) * of_group[self.order[-1]]
        sums = [row % places[a + 1] // places[a] for row in words for a in range(len(places) - 1)]
        if total := problem.countable:
            chances = np.rint(chances * total)
        return problem.table(problem.keys(np.array(sums)), chances, total or 1.0)

    def estimate(self) -> tuple[float, float]:
        """Seconds and bytes. The states are no more than the deals, nor than the possible sums."""
        problem, k = self.problem, len(self.problem.sizes)
        log_alike = sum(math.lgamma(count + 1) for count in Counter(problem.sizes).values())
        with np.errstate(over="ignore"):
            count_vectors = np.ones(1)
            for size in problem.sizes:
                count_vectors = np.convolve(count_vectors, np.ones(size + 1))
        vectors, counts = problem.vectors[:, self.order], problem.counts[self.order]
        log_states, dealt, handled, most = 0.0, 0, 0.0, 0.0
        for group, count in enumerate(counts[:-1].tolist()):
            before, dealt = log_states, dealt + count
            log_sums = math.log(count_vectors[dealt])
            for row in vectors[:, : group + 1]:
                scores = np.sort(row.repeat(counts[: group + 1]))
                step = int(np.gcd.reduce(scores - scores[0])) or 1
                reach = np.append(0, np.cumsum(scores[::-1] - scores)) / step
                typical = np.array(problem.sizes[:-1]) * dealt / problem.total
                log_sums += np.log1p(_CORNERS * np.interp(typical, range(dealt + 1), reach)).sum()
            log_deals = before + math.log(math.comb(count + k - 1, k - 1))
            log_states = min(log_sums, log_deals, problem.log_arrangements)
            # Within a tie group the states grow, so its mean lies between both ends.
            states = math.exp(min(log_states - log_alike, 40))
            moves = k * (math.exp(min(before - log_alike, 40)) + (count - 1) * states / 2 + 1)
            handled += moves
            most = max(most, moves / count, states)
            if handled * k > _MOST_WORDS:
                return math.inf, math.inf
        seconds = (
            timings.DEALING_WORD * (k + 2) * (handled + most) + timings.DEALING_MOVE * k * dealt
        )
        return seconds, _BYTES_A_WORD * (k + 4) * most


def _orders(problem: DealtProblem) -> list[Ints]:
    """Ascending; or with the scores last that lie off the lattice of most, as mid-ranks do."""
    orders = []
    for modulus in (1, 2, 8):
        residues = problem.vectors[-1] % modulus
        off = residues != np.bincount(residues, problem.counts).argmax()
        order = np.argsort(off, kind="stable")
        largest = len(order) - 1 - int(problem.counts[order][::-1].argmax())
        orders += [order, np.append(np.delete(order, largest), order[largest])]
    return list({order.tobytes(): order for order in orders}.values())


@way_to_count(Counts.TABLE, DealtProblem)
def plan_table(problem: DealtProblem) -> Plan[Table] | None:
    """The whole distribution."""
    places = [1]
    for row in problem.vectors:
        places.append(places[-1] * (int(row.max()) * problem.sizes[-1] + 1))
    if problem.total > _MOST_OBSERVATIONS or places[-1] * (problem.sizes[-1] + 1) >= INT_ROOM:
        return None
    deals = [_Deal(problem, order, places) for order in _orders(problem)]
    (seconds, memory), deal = min(((each.estimate(), each) for each in deals), key=lambda e: e[0])
    if seconds > _MOST_SECONDS:
        return None
    return Plan("dealing", seconds, min(memory, _MOST_BYTES), deal.table)
