"""One sheet of a workbook as a grid."""

from dataclasses import replace

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import first_of, listed, quoted
from moodviz.errors import InputError, MoodvizError
from moodviz.reading.choices import ChoiceNeededError, Choices, Pick, position_of
from moodviz.reading.grid import Grid
from moodviz.reading.ledger import Ledger
from moodviz.reading.workbooks import ods, xls, xlsb, xlsx
from moodviz.reading.workbooks.book import Book, Sheet, unpacked

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_BY_MAIN_PART = {
    "xl/workbook.xml": xlsx.open_book,
    "xl/workbook.bin": xlsb.open_book,
    "content.xml": ods.open_book,
}
_ROWS_TO_SAMPLE = 200


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


def _open(data: bytes) -> Book:
    if data.startswith(_OLD_OFFICE):
        return xls.open_book(data)
    parts = unpacked(data)
    # With two main parts, calamine might open the one that was not scanned.
    (open_book,) = (opener for name, opener in _BY_MAIN_PART.items() if name in parts)
    return open_book(data, parts)


def _has_numbers(book: Book, sheet: Sheet) -> bool:
    for row_number, cells in book.rows(sheet):
        if any(not isinstance(cell, str) or cell.strip("+-., $€£")[:1].isdigit() for cell in cells):
            return True
        if row_number > _ROWS_TO_SAMPLE:
            return True  # it may have some further down
    return False


def _chosen(book: Book, pick: Pick | None, notes: list[str]) -> Sheet:
    sheets = book.sheets
    if pick is not None:
        return sheets[position_of(pick, [sheet.name for sheet in sheets], "sheet")]
    if len(sheets) == 1:
        return sheets[0]
    numeric = [sheet for sheet in sheets if _has_numbers(book, sheet)] or sheets[:1]
    shown = [sheet for sheet in numeric if not sheet.hidden] or numeric
    if len(shown) > 1:
        question = f"The workbook has {len(shown)} sheets with numbers."
        raise ChoiceNeededError(question, "sheet", [sheet.name for sheet in shown])
    hidden = [quoted(sheet.name) for sheet in numeric if sheet is not shown[0]][:5]
    others = (
        f", not the hidden {listed(hidden, 'or')}" if hidden else "; the others have no numbers"
    )
    notes.append(
        f"Read the {'hidden ' if shown[0].hidden else ''}sheet {quoted(shown[0].name)}{others}."
    )
    return shown[0]


def _note_hidden(
    noun: str, hidden: list[range], filled: Ints, offset: int, notes: list[str]
) -> None:
    among = np.zeros(len(filled), bool)
    for span in hidden:
        among[slice(*filled.searchsorted([min(span.start, 2**30), min(span.stop, 2**30)]))] = True
    if found := (filled[among] + offset).tolist():
        which = listed(first_of(found, 5))
        notes.append(
            f"One {noun} ({which}) is hidden in the workbook, and was included."
            if len(found) == 1
            else f"{len(found):,} {noun}s ({which}) are hidden in the workbook, and were included."
        )


def _grid(data: bytes, choices: Choices, ledger: Ledger) -> Grid:
    book = _open(data)
    sheet = _chosen(book, choices.sheet, ledger.notes)
    rows = book.rows(sheet)
    grid = Grid.of(ledger.within(rows, *choices.rows) if choices.rows else rows)
    ledger.notes += sheet.notes
    _note_hidden("row", sheet.hidden_rows, grid.row_numbers, 0, ledger.notes)
    _note_hidden(
        "column", sheet.hidden_columns, np.flatnonzero(grid.codes.any(axis=0)), 1, ledger.notes
    )
    return replace(
        grid, merged=[each for each in sheet.merged if each[1] < each[2]], summaries=sheet.summaries
    )


def workbook_grid(data: bytes, choices: Choices, ledger: Ledger) -> Grid:
    try:
        return _grid(data, choices, ledger)
    except (MoodvizError, KeyboardInterrupt):
        raise
    # A damaged archive fails in any number of ways inside a parser, a panic in Rust among them.
    except BaseException as error:
        raise InputError(
            "This is not a workbook, or it is damaged or has a password. Save it as xlsx or CSV."
        ) from error
