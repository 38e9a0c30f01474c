"""Tables whose cells are separated by spaces, where names and empty cells take more care."""

import re
from collections import Counter
from collections.abc import Iterator

from moodviz.errors import InputError
from moodviz.reading.grid import Row
from moodviz.reading.numbers import is_number, is_text
from moodviz.reading.text.lines import WORD, Lines, split, unquoted
from moodviz.reading.units import is_limit, without_unit

_EXAMINED = 200  # words of a line, to tell a title from values


def _as_number(word: str) -> str:
    """Where "12%" and "<0.2" stand, a number could."""
    return "0" if is_limit(word) and word[-1].isdigit() else without_unit(word)


def _header_cells(line: str, words: list[str], width: int) -> list[str] | None:
    """A line of names as `width` cells, though names may have spaces: "Mine 1 Mine 2"."""
    by_gaps = re.split(" {2,}", line.strip())
    each = len(words) // width
    evenly = [" ".join(words[i : i + each]) for i in range(0, len(words), max(each, 1))]
    for cells in (words, by_gaps, evenly if 1 < each <= 3 else []):
        # R leaves out the name of its column of row numbers.
        if len(cells) in (width, width - 1) and all(is_text(cell.split(" ")[0]) for cell in cells):
            return cells
    return None


def _aligned(line: str, model: str, width: int, row_number: int) -> list[str]:
    """A row with empty cells, placed by where its words stand under those of a full row."""
    single = line.split(" ")
    if len(single) == width and "  " not in model:
        return single
    middles = [sum(word.span()) for word in WORD.finditer(model)]
    cells = [""] * width
    for word in WORD.finditer(line):
        column = min(range(width), key=lambda i: abs(middles[i] - sum(word.span())))
        if word.start() == 0:
            column = 0
        if cells[column]:
            raise InputError(
                f"Row {row_number} has fewer cells than the others, and spaces do not show which "
                "is empty. Write NA in it, or separate the cells with commas or tabs."
            )
        cells[column] = unquoted(word[0])
    return cells


def spaced_rows(lines: Lines, notes: list[str]) -> Iterator[Row]:
    sample = [list(map(_as_number, split(line, " "))) for line in lines.sample]
    data = [words for words in sample if any(map(is_number, words))] or sample
    labels = sorted(sum(map(is_text, words)) for words in data)[(len(data) - 1) // 2]
    widths = Counter(len(words) for words in data if sum(map(is_text, words)) <= labels)
    width = max(width for width, rows in widths.items() if rows > 1 or max(widths.values()) < 3)
    in_columns = len(data) > 2 and width <= 50
    seen = Counter(tuple(filter(is_text, words)) for words in data)
    opening, model, placed = True, "", 0
    for row_number, line in enumerate(lines.each(" "), start=1):
        line = line.expandtabs()
        words = WORD.findall(line)
        if '"' in line:
            words = list(map(unquoted, words))
        if not words:
            continue
        if opening:
            start = list(map(_as_number, words[:_EXAMINED]))
            texts, numbers = tuple(filter(is_text, start)), sum(map(is_number, start))
            wordy = len(texts) > labels and len(texts) >= numbers and len(words) != width
            if texts and (not numbers or (wordy and seen[texts] < 2)):
                yield row_number, _header_cells(line, words, width) or [line.strip()]
                continue
            opening = bool(texts) and not labels  # as "SKIP 9" is, above plain numbers
        if len(words) == width:
            model = line
        elif (
            len(words) < width
            and in_columns
            and model
            and not any(is_text(_as_number(w)) for w in words)
        ):
            words, placed = _aligned(line, model, width, row_number), placed + 1
        elif len(words) < width and in_columns and line[0] == " " and not labels:
            words, placed = [""] * (width - len(words)) + words, placed + 1
        elif in_columns and labels:
            words = _with_one_label(words, width)
        yield row_number, words
    if placed:
        notes.append("Some rows have empty cells. Their values were placed by where they stand.")


def _with_one_label(words: list[str], width: int) -> list[str]:
    """Join the words of a label such as "New drug", in a table whose other labels have one."""
    texts = [i for i, word in enumerate(words) if is_text(word)]
    if len(words) > width and len(texts) == len(words) - width + 1 == texts[-1] - texts[0] + 1:
        return [
            *words[: texts[0]],
            " ".join(words[texts[0] : texts[-1] + 1]),
            *words[texts[-1] + 1 :],
        ]
    return words
