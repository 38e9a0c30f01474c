"""What the recipes for small samples of whole numbers around 0 share.

Seeds are printed on handouts, so every throw of the dice must stay as and where it is.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate, pairwise

from moodviz.practice.dice import Dice
from moodviz.practice.stories import STORIES, Story
from moodviz.statistics import Aspect, Statistic

Samples = list[list[int]]


@dataclass(frozen=True)
class Recipe:
    statistic: Statistic
    count: int  # of samples
    effect: int  # from 0 to 4; negative if it is in the direction of "less"
    ties: bool
    columns: int = 0  # of a table of counts


def another(draw: Callable[[], int], taken: list[int]) -> int:
    value = draw()
    while value in taken:
        value = draw()
    return value


def with_a_tie(values: list[int], dice: Dice, owners: list[int] | None = None) -> list[int]:
    """Two neighbours in the order become equal: of different owners, if there are any."""
    order = sorted(range(len(values)), key=values.__getitem__)
    close = [(i, j) for i, j in pairwise(order) if values[i] != values[j]]
    i, j = dice.pick([(i, j) for i, j in close if not owners or owners[i] != owners[j]] or close)
    return [values[i] if place == j else value for place, value in enumerate(values)]


def shares_of_the_effect(recipe: Recipe, dice: Dice) -> list[int]:
    """How much of the effect each sample gets, in halves."""
    if recipe.count == 2:
        return [2, 0]
    rising = list(range(recipe.count))
    return rising if recipe.statistic.compares is Aspect.TREND else dice.shuffled(rising)


def independent(recipe: Recipe, dice: Dice) -> Samples:
    least, most = (4, 5) if recipe.count > 2 else (5, 7)
    more = 2 if recipe.statistic.name == "median" else 0  # it has few values, and so needs more
    sizes = [dice.between(least, most) + more for _ in range(recipe.count)]
    aspect, levels = recipe.statistic.compares, shares_of_the_effect(recipe, dice)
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

        values.append(another(draw, values))
    for _ in range(2 if recipe.ties else 0):
        values = with_a_tie(values, dice, owners)
    return [values[start:end] for start, end in pairwise([0, *accumulate(sizes)])]


DRAWN: dict[str, Callable[[Recipe, Dice], Samples]] = {}  # by design
KINDS_OF_DATA: dict[str, str] = {}  # by design; each follows "There are"


def register(
    design: str,
    kind_of_data: str,
    stories: tuple[Story, ...],
    draw: Callable[[Recipe, Dice], Samples],
) -> None:
    """Gives each rank test of that design its exercises."""
    KINDS_OF_DATA[design], STORIES[design], DRAWN[design] = kind_of_data, stories, draw
