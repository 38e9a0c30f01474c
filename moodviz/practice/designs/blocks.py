"""Exercises with three or more values from each subject.

Seeds are printed on handouts, so no story and no throw of the dice is added, removed or moved.
"""

from moodviz.practice.data import (
    Recipe,
    Samples,
    register,
    shares_of_the_effect,
    with_a_tie,
)
from moodviz.practice.dice import Dice
from moodviz.practice.stories import Story

_STORIES = (
    Story(
        "Each typist copied a page in silence, with soft music and with loud music, in a "
        "random order. The times are in seconds.",
        "typing time", ("silence", "soft", "loud"), 300, row="Typist", several="kinds of sound",
    ),
    Story(
        "Each field was divided into four strips, which were watered 1, 2, 3 or 4 times a "
        "week. The yields are in kg.",
        "yield", ("once", "twice", "3 times", "4 times"), 420, 1, row="Field",
        several="amounts of water",
    ),
    Story(
        "Each cyclist rode one hill with soft, medium and hard tyres, in a random order. The "
        "times are in seconds.",
        "climbing time", ("soft", "medium", "hard"), 210, row="Cyclist", several="tyres",
    ),
)  # fmt: skip


def _drawn(recipe: Recipe, dice: Dice) -> Samples:
    levels, rows = shares_of_the_effect(recipe, dice), []
    for block in range(dice.between(4, 6)):
        base, row = 2 * dice.bell(), list[int]()
        for level in levels:
            row.append(base + level * recipe.effect + dice.bell() // 2)
            while row[-1] in row[:-1]:
                row[-1] += dice.pick([-1, 1])
        rows.append(with_a_tie(row, dice) if recipe.ties and block < 2 else row)
    return [list(column) for column in zip(*dice.shuffled(rows), strict=True)]


register("blocks", "three or more values from each subject", _STORIES, _drawn)
