"""The arrangements that give a statistic a certain value."""

from collections.abc import Iterator
from itertools import accumulate, combinations, islice

import numpy as np

from moodviz.basics.stopping import checkpoint
from moodviz.distribution.null import Null
from moodviz.engines.problems.signs import SignProblem
from moodviz.engines.problems.subsets import SumProblem
from moodviz.errors import InputError
from moodviz.statistics import TWO_SAMPLES
from moodviz.statistics.scoring import Scored

Places = tuple[int, ...]  # in the order of the ranks, from 0
_AT_A_TIME = 10_000


def _subsets(scores: list[int], size: int | None, low: int, high: int) -> Iterator[list[int]]:
    """The places of each subset of that size, or of any, whose sum lies from `low` to `high`.

    It decides on the scores from the largest down, and turns back where the rest cannot get there.
    """
    order = sorted(range(len(scores)), key=scores.__getitem__)
    up_to = [0, *accumulate(scores[place] for place in order)]
    taken: list[int] = []
    fruitless, found = set[tuple[int, int, int]](), 0
    # Each entry: how many scores are left, how many are taken, their sum, the place just taken,
    # and, on coming back to it, how many subsets had been found on leaving it.
    stack: list[tuple[int, int, int, int | None, int | None]] = [(len(scores), 0, 0, None, None)]
    while stack:
        left, count, total, newly_taken, found_before = stack.pop()
        state = left, count if size else 0, total
        if found_before is not None:  # all that follows from this state has been tried
            if found == found_before:
                fruitless.add(state)
                checkpoint()
            continue
        taken[count - (newly_taken is not None) :] = [] if newly_taken is None else [newly_taken]
        least, most = 0, up_to[left]
        if size is not None:
            if not 0 <= (needed := size - count) <= left:
                continue
            least, most = up_to[needed], up_to[left] - up_to[left - needed]
        if total + least > high or total + most < low or state in fruitless:
            continue
        if not left:
            found += 1
            yield sorted(taken)
            continue
        place = order[left - 1]
        stack.append((left, count, total, None, found))
        stack.append((left - 1, count, total, None, None))
        stack.append((left - 1, count + 1, total + scores[place], place, None))


def _by_trying_all(scored: Scored, first: int, last: int) -> Iterator[Places]:
    m, total = scored.sizes[0], sum(scored.sizes)
    every = combinations(range(total), m)
    while some := list(islice(every, _AT_A_TIME)):
        labels = np.ones((len(some), total), np.int8)
        np.put_along_axis(labels, np.array(some), 0, axis=1)
        keys = scored.keys_of(labels)
        yield from (some[i] for i in np.flatnonzero((first <= keys) & (keys <= last)))


def places_of_x(null: Null, first: int, last: int) -> Iterator[Places]:
    """For each arrangement with a key from `first` to `last`. Of pairs, those with a plus sign."""
    scored = null.statistic.scored(null.pooled)
    if isinstance(problem := scored.problem, SignProblem):
        return map(tuple, _subsets(problem.scores[scored.place].tolist(), None, first, last))
    if null.design is not TWO_SAMPLES:
        raise InputError("Arrangements are listed only for two samples, and for pairs.")
    if not isinstance(problem, SumProblem):
        return _by_trying_all(scored, first, last)
    drawn = _subsets(problem.scores[scored.place].tolist(), problem.size, first, last)
    if problem.size == problem.m:
        return map(tuple, drawn)
    return (tuple(sorted({*range(problem.total)} - {*of_y})) for of_y in drawn)
