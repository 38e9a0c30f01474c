"""The lists that a visitor types for a distribution: its scores, and the sizes of its ties."""

import math
import re

from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.statistics import Sizes
from moodviz.ui.widgets import settings

_MOST_TIED = 100_000


def _words(text: str, what: str) -> list[str]:
    if len(text) >= settings.LONGEST:
        raise InputError(f"The {what} must fit in {settings.LONGEST - 1:,} characters.")
    parts = re.split(r"[\s;]+", text.strip(" ,;()[]").replace("−", "-"))
    if parts[1:] and (mixed := [part for part in parts if "," in part.strip(",")]):
        raise InputError(
            f"{quoted(mixed[0])} could be one number or two. Write decimals with a point, and "
            f"put the same mark between all the {what}."
        )
    return [word for part in parts for word in part.split(",") if word]


def _score(word: str) -> float:
    """A decimal or a fraction. NaN if it is neither."""
    above, line, below = word.partition("/")
    try:
        return float(above) / (float(below) if line else 1)
    except (ValueError, ZeroDivisionError):
        return math.nan


def scores(text: str) -> tuple[float, ...]:
    words = _words(text, "scores")
    for rank, word in enumerate(words, start=1):
        if not abs(_score(word)) < 1e100:
            raise InputError(f"The score of rank {rank}, {quoted(word)}, is not a number.")
    if len(words) < 2:
        raise InputError("Type a score for each rank, from the lowest up, as in 1 2 4 8 16 32.")
    return tuple(map(_score, words))


def tie_sizes(text: str) -> Sizes:
    how = "Type how many share the least value, the next, and so on, as in 3 5 4."
    words = _words(text, "tie sizes")
    for word in words:
        if not (word.isascii() and word.isdecimal() and 1 <= float(word) <= _MOST_TIED):
            raise InputError(f"{quoted(word)} is not the size of a tie. {how}")
    if not words:
        raise InputError(how)
    return tuple(map(int, words))
