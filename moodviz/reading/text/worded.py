"""Texts with no numbers to show their form: tables and lists of ratings, or of dates."""

import re
from collections import Counter

from moodviz.reading.choices import Choices
from moodviz.reading.dates import are_mostly_dates, is_date
from moodviz.reading.numbers import is_number, is_text
from moodviz.reading.text.code import Listed
from moodviz.reading.text.lines import Lines, split, unquoted
from moodviz.reading.units import is_malformed, without_unit

_SEPARATORS = "\t;|,"
_LABELLED = re.compile(r"([^:,;\t]+):(.+)")
_NUMBERED_WORD = re.compile(r"\d+ ?[-–=.)] ?[^\W\d]\D*|[^\W\d]\D*\(\d+\)")


def _is_a_word(cell: str) -> bool:
    """It holds no number, unless as "1 - never" or a date does."""
    parts = re.split(r'[\s,;|:="]+', cell)
    has_a_number = any(is_number(without_unit(part)) for part in parts)
    return not has_a_number or _NUMBERED_WORD.fullmatch(cell) is not None or is_date(cell)


def _are_words(rows: list[list[str]], choices: Choices) -> bool:
    """Ratings recur, or else they have been named."""
    cells = Counter(cell.casefold() for row in rows for cell in row)
    if not all(_is_a_word(cell) or choices.is_a_level(cell) for cell in cells):
        return False
    words = [cell for cell in cells if is_text(cell)]
    recur = any(cells[word] > 1 for word in words if not is_malformed(word))
    return recur or any(map(choices.is_a_level, words))


def separator_of_a_table(lines: Lines, choices: Choices, alone: bool) -> str | None:
    """If it is a table with a column of ratings and no numbers, whatever its other texts.

    A single sample's table has a header, or it could be a wrapped list.
    """
    for separator in choices.separator or _SEPARATORS + " " * alone:
        header, *rest = rows = [split(line, separator) for line in lines.sample]
        widths = Counter(map(len, rows))
        if not (len(rows) > 2 and len(header) == max(widths) > 1 and 2 * widths[1] < len(rows)):
            continue
        cells = {cell for row in rows for cell in row if not choices.is_a_level(cell)}
        # A number in a part of a cell may only stand beside another separator.
        parts = (
            part for cell in cells for part in re.split(r'[\t;|,"]', cell) if not is_date(cell)
        )
        if any(is_number(without_unit(part)) for part in parts):
            return None
        ratings = [[cell for cell in row if _is_a_word(cell)] for row in rows]
        is_headed = not any({*header} & {*row} for row in rest)
        return separator if _are_words(ratings, choices) and (alone or is_headed) else None
    return None


def _items(text: str, choices: Choices) -> list[str]:
    """A line each, if no line is a list. Spaces part the words only where nothing else does."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    usual = next((each for each in _SEPARATORS if each in text), "" if lines[1:] else " ")
    is_a_column = len(set(lines)) < len(lines) or choices.is_a_level(lines[-1])
    separator = ("" if is_a_column else usual) if choices.separator is None else choices.separator
    return [cell for line in lines for cell in split(line, separator)] if separator else lines


def labelled_words(lines: Lines, choices: Choices) -> list[Listed] | None:
    """A line for each sample, with its name and a colon."""
    if len(lines.sample) < 2 or not all(map(_LABELLED.fullmatch, lines.sample)):
        return None
    found = enumerate(map(_LABELLED.fullmatch, lines.text.split("\n")), start=1)
    lists = [Listed(line[1].strip(), row, _items(line[2], choices)) for row, line in found if line]
    return lists if _are_words([each.words for each in lists], choices) else None


def list_of_words(lines: Lines, choices: Choices) -> list[Listed] | None:
    """One sample. Only the levels can tell its name from its first value."""
    if not _are_words([_items("\n".join(lines.sample), choices)], choices):
        return None
    first, *rest = words = _items(lines.text, choices)
    is_a_value = choices.is_a_level(first) or first in (*rest, *choices.missing_texts)
    has_a_name = choices.header
    if has_a_name is None:
        has_a_name = bool(choices.levels) and is_text(first) and not is_a_value
    return [Listed(first, 1, rest) if has_a_name else Listed("", 1, words)]


def list_of_dates(lines: Lines, choices: Choices) -> list[Listed] | None:
    """One variable, with a date on each line, perhaps under its name."""
    sample = [unquoted(line.strip()) for line in lines.sample]
    if not choices.form.has_variables or not are_mostly_dates(sample):
        return None
    first, *rest = cells = [unquoted(line.strip()) for line in lines.text.strip().split("\n")]
    has_a_name = is_text(first) and not re.search(r"\d", first)
    return [Listed(first, 1, rest) if has_a_name else Listed("", 1, cells)]
