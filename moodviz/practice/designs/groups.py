"""Exercises with three or more independent groups.

Seeds are printed on handouts, so no story and no throw of the dice is added, removed or moved.
"""

from moodviz.practice.data import (
    independent,
    register,
)
from moodviz.practice.stories import Story

_STORIES = (
    Story(
        "Separate plots of beans got a low, a medium or a high dose of fertiliser. The yields "
        "are in kg.",
        "yield", ("low", "medium", "high"), 240, 1, several="doses",
    ),
    Story(
        "Loaves from one dough were baked in a cool, a warm or a hot oven. The heights are in "
        "mm.",
        "height", ("cool", "warm", "hot"), 140, several="ovens",
    ),
    Story(
        "Snails were collected on the lower, the middle and the upper shore. The lengths of "
        "their shells are in mm.",
        "length", ("lower", "middle", "upper"), 190, 1, several="parts of the shore",
    ),
)  # fmt: skip


register("groups", "three or more independent groups", _STORIES, independent)
