"""Exercises with a table of counts. Each sample is a row.

Seeds are printed on handouts, so no story and no throw of the dice is added, removed or moved.
"""

from moodviz.practice.data import Recipe, Samples, register
from moodviz.practice.dice import Dice
from moodviz.practice.stories import Story

_STORIES = (
    Story(
        "Cuttings were dipped in a rooting powder or in water, at random. A month later each was "
        "checked for roots.",
        "rooting", ("powder", "water"), 0, several="the kind of dip",
        columns=("rooted", "failed"),
    ),
    Story(
        "Patients were given a new cream or the usual one, at random, and were seen after a week.",
        "healing", ("new", "usual"), 0, several="the kind of cream",
        columns=("healed", "not healed"),
    ),
    Story(
        "Customers were sent a letter or an email, at random. The shop noted what each did next.",
        "the response", ("letter", "email"), 0, several="the kind of message",
        columns=("ordered", "enquired", "no reply"),
    ),
)  # fmt: skip


def _drawn(recipe: Recipe, dice: Dice) -> Samples:
    """Fisher's rows are equal, so that doubling a tail gives its two-sided p-value too."""
    is_small = recipe.statistic.has_sides
    size = dice.between(6, 9)
    rows = []
    for direction in (1, -1):
        row = [0] * recipe.columns
        for _ in range(size if is_small else 10 * dice.between(2, 4)):
            is_first = dice.between(1, 100) <= 100 // recipe.columns + 7 * direction * recipe.effect
            row[0 if is_first else dice.between(1, recipe.columns - 1)] += 1
        rows.append(row)
    totals = [sum(column) for column in zip(*rows, strict=True)]
    # Chi-square's expected counts are at least 5, as textbooks ask.
    is_fit = min(totals) * min(map(sum, rows)) >= (1 if is_small else 5 * sum(totals))
    return rows if is_fit else _drawn(recipe, dice)


register("counts", "counts of subjects, by two kinds of category", _STORIES, _drawn)
