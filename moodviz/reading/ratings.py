"""Values that are saved as words, such as none, mild and severe."""

import math
from collections.abc import Sequence
from itertools import islice

from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading.choices import MOST_LEVELS, ChoiceNeededError, Choices
from moodviz.reading.grid import Picked
from moodviz.reading.not_numbers import first_cell
from moodviz.reading.numbers import NUMBER, TEXT, infinity, is_text
from moodviz.reading.units import is_limit, is_malformed
from moodviz.samples.coded import Ratings


def _could_be_ratings(words: list[str], others: list[str]) -> bool:
    """Among numbers, a single word is a slip, and so is "<5" or "1O"."""
    if not 2 <= len(words) <= MOST_LEVELS - len(others) or all(map(is_limit, words)):
        return False
    is_unfinished = any(word.startswith(("=", "#", "..", "…")) for word in words)
    return not is_unfinished and not (others and any(map(is_malformed, words)))


def _ratings_in(samples: Sequence[Picked]) -> list[str]:
    """The distinct cells of samples that share a scale, if they seem to be ratings."""
    if not any((each.vocabulary.kinds[each.codes] == TEXT).any() for each in samples):
        return []
    found: dict[str, str] = {}
    for sample in samples:
        for text in islice(sample.distinct_texts(NUMBER, TEXT).values(), MOST_LEVELS + 1):
            found.setdefault(text.casefold(), text)
    words = [text for text in found.values() if is_text(text) and infinity(text) is None]
    others = [text for text in found.values() if text not in words]
    return list(found.values()) if _could_be_ratings(words, others) else []


def ask_for_levels(samples: Sequence[Picked], each_has_its_own: bool) -> None:
    scales = [[sample] for sample in samples] if each_has_its_own else [list(samples)]
    if not (rated := [(scale, found) for scale in scales if (found := _ratings_in(scale))]):
        return
    first = next(each for each in rated[0][0] if each.distinct_texts(TEXT))
    cell = first_cell(first, first.vocabulary.kinds[first.codes] == TEXT)
    question = f"{cell} is not a number. If these are ratings, put them in order."
    words = list({word.casefold(): word for _, found in rated for word in found}.values())
    raise ChoiceNeededError(question, "levels", words, 2, or_more=True)


def has_levels(sample: Picked, choices: Choices) -> bool:
    return any(map(choices.is_a_level, sample.distinct_texts(TEXT).values()))


def as_ratings(sample: Picked, choices: Choices, only_its_own: bool) -> Picked:
    """Two variables can have their scales in one list, since each takes `only_its_own` levels."""
    texts = sample.distinct_texts(NUMBER, TEXT)
    for code, text in texts.items():
        is_missing = sample.vocabulary.with_point[code] in choices.missing_numbers
        if not (choices.is_a_level(text) or is_missing):
            raise InputError(
                f"{first_cell(sample, sample.codes == code)} is not among the levels. Add it to "
                "them, or to missing to leave it out."
            )
    present = {text.casefold() for text in texts.values()}
    levels = [each for each in choices.levels if each.casefold() in present or not only_its_own]
    places = {level.casefold(): float(place) for place, level in enumerate(levels, start=1)}
    numbers = {code: places.get(text.casefold(), math.nan) for code, text in texts.items()}
    return sample.recoded(numbers, Ratings(tuple(levels)))


def in_words(ratings: Ratings) -> str:
    return f"Counted the ratings from 1, in the order {' < '.join(map(quoted, ratings.levels))}."
