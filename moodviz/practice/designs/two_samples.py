"""Exercises with two independent samples.

Seeds are printed on handouts, so no story and no throw of the dice is added, removed or moved.
"""

from moodviz.practice.data import (
    independent,
    register,
)
from moodviz.practice.stories import Story

_STORIES = (
    Story(
        "Seedlings were grown in two kinds of compost, and their heights measured in cm.",
        "height", ("peat", "bark"), 180, 1,
    ),
    Story(
        "Two machines fill jars with honey. Some jars from each were weighed, in grams.",
        "weight", ("the new machine", "the old machine"), 450,
    ),
    Story(
        "Batteries of two brands were run in a torch until they failed. The times are in "
        "minutes.",
        "lifetime", ("brand A", "brand B"), 320,
    ),
    Story(
        "Some couriers take the river road and others the ring road. Their trips were timed, "
        "in minutes.",
        "travel time", ("the river road", "the ring road"), 260, 1,
    ),
)  # fmt: skip


register("two-samples", "two independent samples", _STORIES, independent)
