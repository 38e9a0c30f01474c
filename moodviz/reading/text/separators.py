"""Working out what separates the cells of a text."""

import re
from collections import Counter

from moodviz.basics.formatting import quoted
from moodviz.reading.choices import DELIMITERS, ChoiceNeededError
from moodviz.reading.numbers import NUMBER, TEXT, is_number, is_text, read_cell
from moodviz.reading.text.lines import split, unquoted
from moodviz.reading.units import quantity, without_unit

# Numbers that a wrong separator has left stuck together, or stuck to the right one.
_RUN_ON = re.compile(r'(?=.*\d)(?=.*[,;|\s])[-+\d.,;|\s"eE]+')
_NAMES = {separator: name for name, separator in DELIMITERS.items()}


def _merit(sample: list[str], separator: str) -> float | None:
    """How cleanly a separator frees the numbers; None if it divides nothing."""
    rows = [split(line, separator) for line in sample]
    # A title such as "Table 3" is no evidence for spaces.
    start = next((i for i, line in enumerate(sample[:10]) if re.search(r"[,;|\t]", line)), 0)
    bare = [list(map(without_unit, cells)) for cells in rows[start:]]
    data = [cells for cells in bare if any(map(is_number, cells))]
    if not data or not any(len(cells) > 1 for cells in rows):
        return None
    merit = 0.0 if any(len(cells) > 1 for cells in data) else -0.25
    numbers = [sum(map(is_number, cells)) for cells in data]
    usual = sorted(numbers)[len(numbers) // 2]
    for cells, count in zip(data, numbers, strict=True):
        if any(is_text(cell) and _RUN_ON.fullmatch(cell) for cell in cells):
            merit -= 1
        elif usual > 2 and count <= usual / 2 and sum(map(is_text, cells)) >= count:
            continue  # a detail above the table, such as "Version 3.1"
        elif separator == "," and any(" " in cell and is_number(cell) for cell in cells):
            merit += 0.5  # "1,5 200,5" is two numbers rather than three
        else:
            merit += 1
    width = Counter(map(len, data)).most_common(1)[0][0]
    has_header = any(
        len(cells) == width > 1
        and all(map(is_text, cells))
        and list(map(without_unit, cells)) not in data[-1:]
        for cells in rows[:10]
    )
    return merit + 1.25 * has_header


def best_separator(sample: list[str]) -> str:
    """The separator that reads best, the less common one in a draw; "" if there is none."""
    merits = {s: merit for s in _NAMES if s and (merit := _merit(sample, s)) is not None}
    return max(merits, key=merits.__getitem__, default="")


def _one_number_a_line(sample: list[str]) -> tuple[list[str], list[str]] | None:
    """The opening lines of text and the rest, if no line of the rest has several numbers."""
    lines = [unquoted(line.strip()) for line in sample]
    if len({found[1] for found in map(quantity, lines) if found}) == 1:
        lines = list(map(without_unit, lines))
    kinds = [read_cell(line)[0] for line in lines]
    start = next(
        (i for i, line in enumerate(lines) if kinds[i] != TEXT or _RUN_ON.fullmatch(line)),
        len(lines),
    )
    rest = zip(lines[start:], kinds[start:], strict=True)
    if NUMBER not in kinds or any(kind == TEXT and _RUN_ON.fullmatch(line) for line, kind in rest):
        return None
    if kinds.count(NUMBER) < kinds[start:].count(TEXT):
        return None
    numbers = [line for line, kind in zip(lines, kinds, strict=True) if kind == NUMBER]
    return lines[:start], numbers


def _count_up(cells: list[str]) -> bool:
    start = cells[:50]
    return any(start == [str(i) for i in range(first, first + len(start))] for first in (0, 1))


def _ask(line: str, separator: str) -> ChoiceNeededError:
    question = (
        f"{quoted(line)} could be one number, or numbers with a {_NAMES[separator]} between them."
    )
    return ChoiceNeededError(question, "delimiter", ["none", _NAMES[separator]])


def separator_for_two(sample: list[str]) -> str:
    """For a text that holds both samples."""
    separator = best_separator(sample)
    column = _one_number_a_line(sample)
    if column is None or not separator:
        return separator
    opening, numbers = column
    divided = [line for line in numbers if separator in line]
    if not divided:
        return separator if any('"' in line for line in sample[len(opening) :]) else ""
    if any(len(split(line, separator)) > 1 for line in opening[-3:]):
        return separator
    # "10,8" could be one value. Two samples are expected, so it takes a sign of that to ask.
    if opening or any(re.search(rf"{separator}0\d", line) for line in divided):
        raise _ask(divided[0], separator)
    return separator


def separator_for_one(sample: list[str], typed: bool, given: str | None) -> str | None:
    """For a text that holds one sample. None means a plain list, with no columns."""
    separator = given or best_separator(sample)
    if not given and (column := _one_number_a_line(sample)):
        opening, numbers = column
        if any(" " in line for line in numbers) and len(numbers) > 1:
            raise _ask(next(line for line in numbers if " " in line), " ")
        with_comma = [line for line in numbers if "," in line]
        if opening and with_comma == numbers and re.search(r",\S", opening[-1]):
            return ","
        numbered = with_comma == numbers and _count_up([line.partition(",")[0] for line in numbers])
        lists = len(with_comma) > 1 and all(re.fullmatch(r"\d{3}(,\d{3}){2,}", n) for n in numbers)
        if lists or (numbered and len(numbers) > 3 and not typed):
            raise _ask(with_comma[0], ",")
        if len(numbers) > 1 or not re.search("[, ]", numbers[0]):
            return ""
    if not separator:
        return None
    rows = [list(map(without_unit, split(line, separator))) for line in sample]
    data = [cells for cells in rows if any(map(is_number, cells))]
    width = max(map(len, data), default=0)
    if (
        any(is_text(cell) and _RUN_ON.fullmatch(cell) for cells in data for cell in cells)
        or len(data) < 2
    ):
        return None
    headed = len(rows[0]) in (width, width - 1) and len(rows[0]) > 1 and all(map(is_text, rows[0]))
    labelled = all(any(map(is_text, cells)) for cells in data)
    numbered = width == 2 < len(data) and _count_up([cells[0] for cells in data])
    block = separator == "\t" or (not typed and all(len(cells) == width for cells in data))
    return separator if headed or labelled or numbered or block else None
