"""Exercises with two values from each subject.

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
        "Each runner ran 800 m once in new shoes and once in old ones. The times are in "
        "seconds.",
        "running time", ("new shoes", "old shoes"), 170, row="Runner",
    ),
    Story(
        "Each water sample was halved, and two laboratories measured its nitrate, in mg/l.",
        "the reading", ("laboratory A", "laboratory B"), 210, 1, row="Sample",
    ),
    Story(
        "Each volunteer's reaction time was measured in the morning and in the evening, in ms.",
        "reaction time", ("the morning", "the evening"), 280, row="Volunteer",
    ),
)  # fmt: skip


def _drawn(recipe: Recipe, dice: Dice) -> Samples:
    """With ties, two differences have one size, and one more is 0."""
    differences: list[int] = []
    for _ in range(dice.between(9, 11) if recipe.statistic.name == "sign" else dice.between(7, 9)):
        taken = [0, *differences, *(-d for d in differences)]
        differences.append(another(lambda: dice.bell() + 2 * recipe.effect, taken))
    if recipe.ties:
        sizes = with_a_tie([abs(d) for d in differences], dice)
        signed = [size if d > 0 else -size for size, d in zip(sizes, differences, strict=True)]
        differences = dice.shuffled([*signed, 0])
    second = [2 * dice.bell() for _ in differences]
    return [[y + d for y, d in zip(second, differences, strict=True)], second]


register("pairs", "two values from each subject", _STORIES, _drawn)
