"""The names above a table's values, and the titles above them."""

import numpy as np

from moodviz.errors import InputError
from moodviz.reading.choices import Choices
from moodviz.reading.grid import Grid
from moodviz.reading.ledger import Ledger
from moodviz.reading.numbers import NUMBER, TEXT
from moodviz.reading.table.body import Body, distinct_names
from moodviz.reading.table.start import Top, first_values, numbers_are_names
from moodviz.reading.table.words import INDEX_NAME, UNIT
from moodviz.reading.units import is_limit

_MOST_HEADER_ROWS = 4


def _header_rows(top: Top, start: int) -> list[int]:
    """The rows of names just above the values, the best first: the nearest that is not units."""
    width = int(top.filled[start:].max())
    rows = [
        row
        for row in reversed(range(max(0, start - _MOST_HEADER_ROWS), start))
        if top.filled[row] >= min(2, width)
        or (width == 2 and not top.grid.codes[row, 0])
        or (row == start - 1 and top.grid.has_row_names)
    ]

    def is_units(row: int) -> bool:
        cells = top.grid.texts(row, 50)
        return all(map(UNIT.fullmatch, cells)) or len(set(cells)) == 1 < len(cells)

    if not rows or (all(map(is_units, rows)) and len(rows) > 1):
        return rows[::-1]
    return sorted(rows, key=is_units)


def _is_one_name_short(names: list[str], values: Grid) -> bool:
    """R gives its column of row names no cell in the header."""
    last = int(np.flatnonzero(values.codes.any(axis=0))[-1])
    if not last or any(names[last:]) or not all(names[:last]):
        return False
    first, kinds = values.codes[:, 0], values.rows(slice(2000)).kinds
    if values.has_row_names:
        return True
    if INDEX_NAME.fullmatch(names[0]) or len(np.unique(first)) < len(first) or not first.all():
        return False
    if values.counts_up(first):
        return True
    # Else the extra cell may be a remark, or among commas the end of a number such as 8,400.
    numbers = values.values(0)
    whole = bool(((numbers >= 0) & (numbers % 1 == 0)).all()) and values.separator in ("\t", " ")
    full = values.codes[:, last].all() and (kinds[:, last] == NUMBER).any()
    return bool(full and (whole or (kinds[:, 0] == TEXT).all()))


def _repeat(names: list[str]) -> bool:
    return len(set(filter(None, names))) < len(list(filter(None, names)))


def _under(upper: list[str], names: list[str]) -> list[str]:
    """Names that repeat, joined to the heading that spans them: "Treated weight"."""
    joined, heading = [], ""
    for above, name in zip(upper, names, strict=True):
        heading = above or heading
        joined.append(f"{heading} {name}".strip() if name else above)
    return joined


def _first_row_of_words(top: Top, choices: Choices) -> int | None:
    """Of a table in which ratings come before any number. Shorter rows above it are titles."""
    end = int(top.has_numbers.argmax()) if top.has_numbers.any() else len(top.kinds)
    codes = top.grid.codes[:end][top.kinds[:end] == TEXT].tolist()
    words = list(map(top.grid.vocabulary.text, codes))
    recur = len(set(words)) < len(words) and not all(map(is_limit, words[len(words) // 2 :]))
    if any(map(choices.is_a_level, words)) or (recur and not top.has_numbers.any()):
        return int((top.filled >= min(2, top.filled.max())).argmax())
    return None


def find_body(grid: Grid, choices: Choices, ledger: Ledger) -> Body:
    if grid.from_lists:
        if grid.row_numbers[0]:
            return Body(grid, None)
        ledger.mark("name", 0)
        return Body(grid.rows(slice(1, None)), [grid.vocabulary.text(c) for c in grid.codes[0]])
    top, header = Top(grid), choices.header
    if (first := _first_row_of_words(top, choices)) is not None:
        cells = grid.codes[first]
        is_named = not np.isin(cells[cells > 0], grid.codes[first + 1 :]).any()
        rows = [first] if (is_named if header is None else header) else []
        start = first + len(rows)
    elif header is None:
        start = first_values(top)
        rows = _header_rows(top, start)
        if not rows and numbers_are_names(top, start):
            rows, start = [start], start + 1
    else:
        short = not grid.codes[0, 0] or grid.has_row_names
        start = int((top.filled >= min(2, top.filled.max() - short)).argmax())
        start = min(start, int(top.has_numbers.argmax()))
        rows, start = ([start], start + 1) if header else ([], start)
    if start >= len(grid.codes):
        raise InputError("There are no values below the header.")
    ledger.mark("name", grid.row_numbers[rows[:1]])
    ledger.skip_rows(grid, [row for row in range(start) if row not in rows[:1]], "above the values")
    values = grid.rows(slice(start, None))
    if not rows:
        return Body(values, None, row_names=grid.has_row_names)
    names, *others = ([grid.vocabulary.text(code) for code in grid.codes[row]] for row in rows)
    if _is_one_name_short(names, values):
        ledger.notes.append("The header is one name short, so it starts at the second column.")
        ledger.shift_right(grid.row_numbers[rows[0]])
        return Body(values, ["", *names[:-1]], row_names=True)
    if not names[-1] and all(names[:-1]) and values.codes[:, -1].all():
        ledger.notes.append(
            "The last column has no name. Check that the names stand over the right ones."
        )
    if others and _repeat(names) and not _repeat(joined := _under(others[0], names)):
        names, others = joined, [distinct_names(names), *others]
    return Body(values, names, others, grid.has_row_names and not names[0])
