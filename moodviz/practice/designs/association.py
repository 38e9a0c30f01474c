"""Exercises with two different variables from each subject.

Seeds are printed on handouts, so no story and no throw of the dice is added, removed or moved.
"""

from moodviz.practice.data import (
    Recipe,
    Samples,
    another,
    register,
    with_a_tie,
)
from moodviz.practice.dice import Dice
from moodviz.practice.stories import Story

_STORIES = (
    Story(
        "In each of several ponds, the depth was measured in cm and the tadpoles were counted.",
        "", ("depth", "the number of tadpoles"), 130, row="Pond",
    ),
    Story(
        "For each of several days, a café noted the temperature in °C, and its sales of soup "
        "in litres.",
        "", ("temperature", "the sale of soup"), 160, 1, row="Day",
    ),
    Story(
        "Each student's minutes of revision and minutes in the exam were recorded.",
        "", ("revision time", "exam time"), 140, row="Student",
    ),
)  # fmt: skip


def _drawn(recipe: Recipe, dice: Dice) -> Samples:
    x, y = list[int](), list[int]()
    for _ in range(dice.between(6, 8)):
        x.append(another(lambda: 2 * dice.bell() + dice.between(0, 1), x))
        y.append(another(lambda: recipe.effect * x[-1] // 3 + 3 * dice.bell() // 2, y))
    return [with_a_tie(each, dice) for each in (x, y)] if recipe.ties else [x, y]


register("association", "two different variables from each subject", _STORIES, _drawn)
