"""The ranks that an exercise asks for, and those that the usual slips give instead."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from moodviz.practice.problems import Exercise
from moodviz.statistics import ASSOCIATION, BLOCKS, PAIRS, RankStatistic
from moodviz.statistics.designs import SIGN

Rows = list[list[float]]  # one for each box that the student fills
Ranker = Callable[[Sequence[float]], list[float]]

MID_RANKS = "mid-ranks", "Tied values share the mean of the ranks that they take up."
EACH_BY_ITSELF = (
    "each by itself",
    "That comes from ranking each sample by itself. Rank all the values together.",
)
KEPT_ZEROS = "zeros", "That keeps the difference of 0. Leave it out first, so that n is one less."


def mid_ranks(values: Sequence[float]) -> list[float]:
    return [sum(v < a for v in values) + (sum(v == a for v in values) + 1) / 2 for a in values]


def _in_turn(values: Sequence[float]) -> list[float]:
    return [sum(v < a for v in values) + values[: i + 1].count(a) for i, a in enumerate(values)]


# What is done with ties by someone who forgets mid-ranks.
WITHOUT_MID_RANKS: tuple[Ranker, ...] = (
    _in_turn,
    lambda values: _in_turn(values[::-1])[::-1],
    lambda values: [sum(v < a for v in values) + 1 for a in values],
    lambda values: [sum(v <= a for v in values) for a in values],
    lambda values: [len({v for v in values if v <= a}) for a in values],
)


def differences(exercise: Exercise) -> list[float]:
    return [round(x - y, 9) for x, y in zip(*exercise.samples, strict=True)]


def _together(exercise: Exercise, rank: Ranker) -> Rows:
    ranks = rank([value for sample in exercise.samples for value in sample])
    return [ranks[a:b] for a, b in pairwise([0, *accumulate(map(len, exercise.samples))])]


def each_by_itself(exercise: Exercise, rank: Ranker = mid_ranks) -> Rows:
    return [rank(sample) for sample in exercise.samples]


def ranked(exercise: Exercise, rank: Ranker = mid_ranks) -> Rows:
    """As the design has it."""
    if exercise.design is PAIRS:
        return [rank([abs(d) for d in differences(exercise) if d])]
    if exercise.design is BLOCKS:
        blocks = map(rank, zip(*exercise.samples, strict=True))
        return [list(column) for column in zip(*blocks, strict=True)]
    return (each_by_itself if exercise.design is ASSOCIATION else _together)(exercise, rank)


@dataclass(frozen=True)
class Ranks:
    prompt: str
    boxes: list[str]
    right: Rows
    slips: list[tuple[str, str, Rows]]  # the name, what to say, and what it gives
    keeps_order: bool = True  # else a box may list its numbers in any order


def _of_pairs(exercise: Exercise, slips: list[tuple[str, str, Rows]]) -> Ranks:
    d = differences(exercise)
    if exercise.statistic is SIGN:
        turned = "other sample", "Those are y − x. Take y from x.", [[-each for each in d]]
        return Ranks("Find each difference x − y.", ["The differences, in order"], [d], [turned])
    signed = "signed order", "Rank the differences by their size alone, without their signs."
    slips += [
        (*KEPT_ZEROS, [mid_ranks([abs(each) for each in d])]),
        (*KEPT_ZEROS, [[r for r, a in zip(mid_ranks([*map(abs, d)]), d, strict=True) if a]]),
        (*signed, [mid_ranks([each for each in d if each])]),
    ]
    prompt = "Rank the differences x − y by their size, with 1 for the smallest."
    return Ranks(prompt, ["The ranks, pair by pair"], ranked(exercise), slips)


def ranks_of(exercise: Exercise) -> Ranks:
    downwards = ranked(exercise, lambda values: mid_ranks([-value for value in values]))
    slips = [(*MID_RANKS, ranked(exercise, rank)) for rank in WITHOUT_MID_RANKS]
    slips.append(("downwards", "Those run from the largest. Give 1 to the smallest.", downwards))
    if exercise.design is PAIRS:
        return _of_pairs(exercise, slips)
    boxes, right = [f"Ranks of {label}" for label in exercise.labels], ranked(exercise)
    separately, together = each_by_itself(exercise), _together(exercise, mid_ranks)
    if exercise.design is ASSOCIATION:
        slips.append(("together", "That ranks x and y together. Rank each by itself.", together))
        return Ranks("Rank each variable, with 1 for its smallest value.", boxes, right, slips)
    if exercise.design is BLOCKS:
        row = exercise.story.row.lower()
        within = f"Rank the {len(right)} values of each {row} among themselves."
        slips.append((EACH_BY_ITSELF[0], f"That ranks down each column. {within}", separately))
        slips.append(("together", f"That ranks the whole table at once. {within}", together))
        prompt = (
            f"Rank the values, with 1 for the smallest. List each column's ranks, {row} by {row}."
        )
        return Ranks(prompt, boxes, right, slips)
    slips.insert(0, (*EACH_BY_ITSELF, separately))
    if isinstance(statistic := exercise.statistic, RankStatistic) and statistic.evenly_spaced:
        scores = [statistic.score(np.array(row), sum(map(len, right))).tolist() for row in right]
        slips.append(("scores", "Those are the test's scores. First give the plain ranks.", scores))
    prompt = "Give each value its ordinary rank, with 1 for the smallest."
    return Ranks(prompt, boxes, right, slips, keeps_order=False)
