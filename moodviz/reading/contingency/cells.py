"""The cells of a text, a workbook or a DataFrame that holds counts or labels."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from moodviz.errors import InputError
from moodviz.reading.choices import Choices
from moodviz.reading.contingency.printed import printed_rows
from moodviz.reading.frames import cells_of
from moodviz.reading.grid import Grid, Row
from moodviz.reading.ledger import Ledger
from moodviz.reading.numbers import is_number
from moodviz.reading.source import Source, decode, refuse_foreign
from moodviz.reading.text import code, printed
from moodviz.reading.text.contents import only_rows
from moodviz.reading.text.lines import Lines, split
from moodviz.reading.workbooks.sheet import is_workbook, workbook_grid

_OF_AN_R_MATRIX = re.compile(r"\[\d+,\]|\[,\d+\]")
_LABELLED = re.compile(r"(?m)^ *([^\t,;:|\n]+?) *: +(?=[-\d][-\d\t ,;.]*$)")
_THOUSANDS = re.compile(r"(?<![\d,])\d{1,3}(,\d{3})+(?![\d,])")


def of_a_frame(frame: Any) -> Grid:
    """An index that has a name, or words, is the first column, as in pandas's crosstab."""
    index = frame.index
    levels = [
        index.get_level_values(i)
        for i, name in enumerate(index.names)
        if name is not None or index.nlevels > 1 or index.dtype.kind not in "iu"
    ]
    headings = ["" if each.name is None else str(each.name) for each in levels]
    if len(levels) == 1 and frame.columns.name is not None:
        headings = [f"{headings[0]} \\ {frame.columns.name}"]
    names = [" ".join(map(str, n)) if isinstance(n, tuple) else str(n) for n in frame.columns]
    columns = [*levels, *(frame.iloc[:, i] for i in range(len(names)))]
    rows = enumerate(zip(*map(cells_of, columns), strict=True), start=2)
    grid = Grid.of(chain([(1, [*headings, *names])], rows), ",")
    return replace(grid, from_frame=True, has_row_names=len(levels) == 1)


def _separator(sample: list[str]) -> str:
    """The first that divides most lines. A comma that only marks thousands does not count."""
    for separator in "\t;|,":
        lines = sample
        if separator == "," and all(re.search(r"\d +\d", line) for line in sample[-2:]):
            lines = [_THOUSANDS.sub("0", line) for line in sample]
        divided = sum(len(split(line, separator)) > 1 for line in lines)
        if divided >= max(2, len(lines) / 4) or divided == len(lines):
            return separator
    return " "


def _counts_at_the_end(words: list[str]) -> int:
    return next((i for i, word in enumerate(reversed(words)) if not is_number(word)), len(words))


def _spaced_rows(lines: Lines) -> Iterator[Row]:
    """A row's name may have several words. In a header, wider gaps tell such names apart."""
    ends = [_counts_at_the_end(split(line, " ")) for line in lines.sample]
    width = min((end for end in ends if end > 1), default=0)
    for number, line in enumerate(lines.each(" "), start=1):
        words, by_gaps = split(line, " "), re.split(" {2,}", line.strip())
        start = len(words) - _counts_at_the_end(words)
        are_cells = start == len(words) or _counts_at_the_end(by_gaps) >= width
        if 0 < width <= len(by_gaps) and are_cells:
            yield number, by_gaps
        elif start and len(words) - start > 1:
            yield number, [" ".join(words[:start]), *words[start:]]
        else:
            yield number, words


def _of_a_text(text: str, choices: Choices, ledger: Ledger) -> Grid:
    if choices.rows:
        text = only_rows(text, *choices.rows, ledger)
    text = _OF_AN_R_MATRIX.sub("", printed.without_console_marks(text, ledger.notes))
    if (lists := code.json_table(text) or code.lists_in(text)) and len(lists) > 1:
        are_named = all(each.name for each in lists)
        rows = ([each.name, *each.words] if are_named else each.words for each in lists)
        return Grid.of(enumerate(rows, start=1), ",")
    lines = Lines.of(text, ledger.notes)
    if not choices.separator and (aligned := printed_rows(lines.text)):
        return Grid.of(aligned, " ")
    separator = choices.separator or lines.declared_separator or _separator(lines.sample)
    lines = Lines.of(_LABELLED.sub(rf'"\1"{separator}', lines.text), [])
    return Grid.of(_spaced_rows(lines) if separator == " " else lines.rows(separator), separator)


def _without_margins(grid: Grid) -> Grid:
    """Without the columns that hold nothing, or only titles. Those move to the first that stays."""
    codes, is_alone = grid.codes.copy(), (grid.codes > 0).sum(axis=1) == 1
    used = (codes if is_alone.all() else codes[~is_alone]).any(axis=0)
    titles = np.flatnonzero(is_alone & codes[:, ~used].any(axis=1))
    codes[titles, used.argmax()] = codes[titles].max(axis=1)
    return replace(grid, codes=codes[:, used], merged=())


def grid_of(source: Source, choices: Choices, ledger: Ledger) -> Grid:
    refuse_foreign(source)
    if source.frame is not None:
        if choices.rows:
            raise InputError("rows is for a file. Pass the rows of the DataFrame that you want.")
        return of_a_frame(source.frame)
    if isinstance(source.data, bytes) and is_workbook(source.data):
        grid = workbook_grid(source.data, choices, ledger)
    elif choices.sheet is not None:
        raise InputError("A sheet was named, but this is a text file, not a workbook.")
    else:
        grid = _of_a_text(decode(source.data, choices.encoding, ledger.notes), choices, ledger)
    return _without_margins(grid)
