"""Samples whose cells are no numbers, but stand for some."""

from collections.abc import Sequence

from moodviz.errors import InputError
from moodviz.reading import dated, ratings
from moodviz.reading.choices import Choices
from moodviz.reading.grid import Picked
from moodviz.samples.coded import Ratings


def with_meaning(sample: Picked, choices: Choices, notes: list[str]) -> Picked:
    """Samples share their scale. Of two variables, each has its own, and may be dates."""
    own_scale = choices.form.has_variables
    may_be_numbers = own_scale or choices.is_a_level(sample.label)  # the levels are the groups'
    if choices.levels and (not may_be_numbers or ratings.has_levels(sample, choices)):
        return ratings.as_ratings(sample, choices, own_scale)
    return dated.as_dates(sample, choices, notes) if own_scale else sample


def check_meanings(samples: Sequence[Picked], choices: Choices, notes: list[str]) -> None:
    """Asks about words that have none yet, and says what the ratings count as."""
    found = [sample.meaning for sample in samples if isinstance(sample.meaning, Ratings)]
    notes += map(ratings.in_words, found)
    if choices.levels and not (found or choices.is_a_level(samples[0].label)):
        raise InputError("Neither variable has any of the levels. Check their spelling.")
    if not choices.levels:
        ratings.ask_for_levels(samples, choices.form.has_variables)
