"""Small samples of whole numbers around 0, for each design.

Seeds are printed on handouts, so every throw of the dice must stay as and where it is.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate, pairwise

from moodviz.practice.dice import Dice
from moodviz.statistics import Aspect, Statistic

Samples = list[list[int]]


@dataclass(frozen=True)
class Recipe:
    statistic: Statistic
    count: int  # of samples
    effect: int  # from 0 to 4; negative if it is in the direction of "less"
    ties: bool


def _another(draw: Callable[[], int], taken: list[int]) -> int:
    value = draw()
    while value in taken:
        value = draw()
    return value


def _with_a_tie(values: list[int], dice: Dice, owners: list[int] | None = None) -> list[int]:
    """Two neighbours in the order become equal: of different owners, if there are any."""
    order = sorted(range(len(values)), key=values.__getitem__)
    close = [(i, j) for i, j in pairwise(order) if values[i] != values[j]]
    i, j = dice.pick([(i, j) for i, j in close if not owners or owners[i] != owners[j]] or close)
    return [values[i] if place == j else value for place, value in enumerate(values)]


def _levels(recipe: Recipe, dice: Dice) -> list[int]:
    """How much of the effect each sample gets, in halves."""
    if recipe.count == 2:
        return [2, 0]
    rising = list(range(recipe.count))
    return rising if recipe.statistic.compares is Aspect.TREND else dice.shuffled(rising)


def _independent(recipe: Recipe, dice: Dice) -> Samples:
    least, most = (4, 5) if recipe.count > 2 else (5, 7)
    more = 2 if recipe.statistic.name == "median" else 0  # it has few values, and so needs more
    sizes = [dice.between(least, most) + more for _ in range(recipe.count)]
    aspect, levels = recipe.statistic.compares, _levels(recipe, dice)
    if aspect is Aspect.BOTH:
        aspect = dice.pick([Aspect.LOCATION, Aspect.SPREAD])
    values: list[int] = []
    owners = [j for j, size in enumerate(sizes) for _ in range(size)]
    for level in (levels[j] for j in owners):
        shift, scale = 2 * level * recipe.effect, 2
        if aspect is Aspect.SPREAD:
            is_wide = (level == 2) == (recipe.effect > 0)
            shift, scale = 0, 2 + 2 * abs(recipe.effect) * is_wide

        def draw(shift: int = shift, scale: int = scale) -> int:
            return shift + (scale * dice.bell() + dice.between(0, scale - 1)) // 2

        values.append(_another(draw, values))
    for _ in range(2 if recipe.ties else 0):
        values = _with_a_tie(values, dice, owners)
    return [values[start:end] for start, end in pairwise([0, *accumulate(sizes)])]


def _pairs(recipe: Recipe, dice: Dice) -> Samples:
    """With ties, two differences have one size, and one more is 0."""
    differences: list[int] = []
    for _ in range(dice.between(9, 11) if recipe.statistic.name == "sign" else dice.between(7, 9)):
        taken = [0, *differences, *(-d for d in differences)]
        differences.append(_another(lambda: dice.bell() + 2 * recipe.effect, taken))
    if recipe.ties:
        sizes = _with_a_tie([abs(d) for d in differences], dice)
        signed = [size if d > 0 else -size for size, d in zip(sizes, differences, strict=True)]
        differences = dice.shuffled([*signed, 0])
    second = [2 * dice.bell() for _ in differences]
    return [[y + d for y, d in zip(second, differences, strict=True)], second]


def _blocks(recipe: Recipe, dice: Dice) -> Samples:
    levels, rows = _levels(recipe, dice), []
    for block in range(dice.between(4, 6)):
        base, row = 2 * dice.bell(), list[int]()
        for level in levels:
            row.append(base + level * recipe.effect + dice.bell() // 2)
            while row[-1] in row[:-1]:
                row[-1] += dice.pick([-1, 1])
        rows.append(_with_a_tie(row, dice) if recipe.ties and block < 2 else row)
    return [list(column) for column in zip(*dice.shuffled(rows), strict=True)]


def _association(recipe: Recipe, dice: Dice) -> Samples:
    x, y = list[int](), list[int]()
    for _ in range(dice.between(6, 8)):
        x.append(_another(lambda: 2 * dice.bell() + dice.between(0, 1), x))
        y.append(_another(lambda: recipe.effect * x[-1] // 3 + 3 * dice.bell() // 2, y))
    return [_with_a_tie(each, dice) for each in (x, y)] if recipe.ties else [x, y]


DRAWN: dict[str, Callable[[Recipe, Dice], Samples]] = {
    "two-samples": _independent,
    "groups": _independent,
    "pairs": _pairs,
    "blocks": _blocks,
    "association": _association,
}
