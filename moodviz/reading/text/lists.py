"""One sample written as a plain list: numbers with spaces, commas, semicolons or line ends."""

import re
from itertools import islice, pairwise

import numpy as np

from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.grid import MOST_ROWS, Grid, Picked
from moodviz.reading.ledger import Ledger
from moodviz.reading.numbers import is_number, is_text
from moodviz.reading.source import too_many_values
from moodviz.reading.text.lines import unquoted
from moodviz.reading.units import is_malformed, quantity, without_unit

# A comma with no space beside it stays inside its word, for now.
_WITH_COMMAS = re.compile(r"[^ \t\n;,]+(?:,[^ \t\n;,]+)*")
_WITHOUT_COMMAS = re.compile(r"[^ \t\n;,]+")
_BRACKETED = re.compile(r"\s*(?:\[(.*)\]|c?\((.*)\))\s*", re.DOTALL)
_EMPTY_CELL = re.compile(r"[,;\t] *(?=[,;\t]+ *[^\s,;])")
_SAMPLED = 2000


def _commas_separate(text: str, choices: Choices, notes: list[str]) -> bool:
    if choices.separator is not None or choices.decimal_mark == ",":
        return choices.separator == ","
    words = [word[0][:400] for word in islice(_WITH_COMMAS.finditer(text), _SAMPLED)]
    joined = [word for word in words if "," in word]
    possible = [word for word in joined if is_number(without_unit(word))]
    if not joined:
        return False
    if not possible:
        return True
    loose_commas = re.search(r",[ \t]|[ \t],|,\n+\S", text) is not None
    if len(words) == 1 and words[0].count(",") > 1:
        notes.append(
            f"Read {quoted(words[0])} as a list, not as one number with thousands separators."
        )
        return True
    if len(possible) == len(joined) and len(words) > 1 and not (loose_commas and joined != words):
        return False
    if text.strip().count("\n") == len(words) - 1 > 0 and possible == joined[-1:]:
        return True  # a wrapped list, whose last line happens to hold two values
    question = f"{quoted(possible[0])} could be one number, or numbers with a comma between them."
    raise ChoiceNeededError(question, "delimiter", ["space", "comma"])


def _opening_name(text: str, typed: bool) -> tuple[str, int]:
    """A name before the values, and where they start.

    In a box, a word among the numbers is a slip unless a colon, a tab or a line end sets it off.
    """
    ends = r"[:=\t\n]" if typed else r"[:=\t\n,;]| (?=[+-]?\.?\d)"
    found = re.match(rf'\s*("?[^\W\d][^\n]{{0,200}}?)(?:{ends})', text)
    if found and is_text(name := unquoted(found[1].strip())) and not is_malformed(name):
        words = _WITHOUT_COMMAS.findall(name)
        if sum(map(is_number, words)) < min(2, len(words)):
            return name, found.end()
    return "", 0


def _with_units_joined(words: list[str]) -> list[str]:
    """Spaces part "5 kg" into two words."""
    numbers, units = words[::2], words[1::2]
    if len(numbers) == len(units) > 1 and len(set(units)) < 4 and all(map(is_text, set(units))):
        joined = [f"{number} {unit}" for number, unit in zip(numbers, units, strict=True)]
        if all(map(quantity, joined[:50])):
            return joined
    return words


def _words(text: str, word: re.Pattern[str]) -> list[str]:
    words = [unquoted(found[0]) for found in islice(word.finditer(text), MOST_ROWS + 1)]
    if len(words) > MOST_ROWS:
        raise too_many_values()
    return _with_units_joined(words)


def words_of(texts: list[str], choices: Choices, notes: list[str]) -> list[list[str]]:
    """Of several lists that are written in one way."""
    commas = _commas_separate("\n".join(texts), choices, notes)
    return [_words(text, _WITHOUT_COMMAS if commas else _WITH_COMMAS) for text in texts]


def listed_sample(
    text: str, default_name: str, typed: bool, choices: Choices, ledger: Ledger
) -> Picked:
    name, start = ("", 0) if choices.header is False else _opening_name(text, typed)
    if name:
        ledger.notes.append(f"Took {quoted(name)} as the name of the sample.")
    first_line = 1 + text.count("\n", 0, start)
    text = text[start:]
    if bracketed := _BRACKETED.fullmatch(text):
        text = bracketed[1] or bracketed[2] or ""
    word = _WITHOUT_COMMAS if _commas_separate(text, choices, ledger.notes) else _WITH_COMMAS
    if not (words := _words(text, word)):
        raise InputError("There is no data: it has no numbers.")
    lines = text[:_SAMPLED].split("\n")
    top, *rest = [line.split() for line in lines if line.strip()] or [[]]
    if (
        len(rest) == 1
        and len(top) == len(rest[0]) > 2
        and all(word.isdecimal() for word in top)
        and all(int(a) < int(b) for a, b in pairwise(top))
    ):
        ledger.notes.append(
            "Both lines were read as values. If the first holds names, as R prints them, remove it."
        )
    grid = Grid.of([(first_line, words + [""] * len(_EMPTY_CELL.findall(text)))])
    grid = ledger.open(grid.with_missing(choices.missing_texts))

    def place(index: int) -> str:
        found = next(islice(word.finditer(text), index * (2 if " " in words[0] else 1), None))
        line = first_line + text.count("\n", 0, found.start())
        column = len(word.findall(text, text.rfind("\n", 0, found.start()) + 1, found.end()))
        return f"row {line}, column {column}"

    cells = first_line, np.arange(grid.codes.shape[1])
    return Picked(name or default_name, grid.vocabulary, grid.codes[0], place, cells=cells)
