"""One sheet of an xlsx workbook as a grid."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from moodviz.errors import InputError, MoodvizError, TooLargeError
from moodviz.formatting import quoted
from moodviz.reading.choices import ChoiceNeededError, Pick, position_of
from moodviz.reading.grid import Cell, Grid, Row
from moodviz.reading.source import MAX_BYTES, MAX_MEGABYTES

_LAST_ROW = 2**20  # of any spreadsheet
_ROWS_TO_SAMPLE = 200
_UNCALCULATED = re.compile(rb"</(?:\w+:)?f>\s*(?:<(?:\w+:)?v\s*/>|<(?:\w+:)?v></|</(?:\w+:)?c>)")


def is_workbook(data: bytes | str) -> bool:
    return isinstance(data, bytes) and data.startswith(b"PK\x03\x04")


def _inspect(data: bytes) -> bool:
    """Refuse what is too large once unpacked. Returns whether a formula may lack its result."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        # zipfile reads no more than a part declares, so the declared sizes can be trusted.
        if sum(part.file_size for part in parts) > MAX_BYTES:
            raise TooLargeError(
                f"The workbook is larger than {MAX_MEGABYTES} MB once unpacked. "
                "Save the two samples as CSV."
            )
        return any(_UNCALCULATED.search(archive.read(p)) for p in parts if "sheets/" in p.filename)


def _open(data: bytes, results: bool) -> Any:
    import openpyxl  # slow to import, and only workbooks need it

    book = openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=results, keep_links=False
    )
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs declare a wrong range, which would cut data off
    return book


def _cell(value: object) -> Cell:
    if type(value) in (float, int):
        return float(value)  # type: ignore[arg-type]
    return "" if value is None else str(value)


def _rows(sheet: Any, formulas: Any) -> Iterator[Row]:
    rows = sheet.iter_rows(values_only=True)
    if formulas is not None:
        # A formula that was never calculated is text, and so an error if it is among the values.
        rows = (
            [
                f.value if c.value is None and c.data_type == "n" else c.value
                for c, f in zip(*pair, strict=True)
            ]
            for pair in zip(sheet.iter_rows(), formulas.iter_rows(), strict=True)
        )
    for row_number, row in zip(range(1, _LAST_ROW + 1), rows, strict=False):
        yield row_number, list(map(_cell, row))


def _has_numbers(sheet: Any) -> bool:
    for row_number, cells in _rows(sheet, None):
        if any(isinstance(cell, float) or cell.strip("+-., ")[:1].isdigit() for cell in cells):
            return True
        if row_number > _ROWS_TO_SAMPLE:
            return True  # it may have some further down
    return False


def _sheet_index(book: Any, sheet: Pick | None, notes: list[str]) -> int:
    names = [each.title for each in book.worksheets]
    if sheet is not None:
        return position_of(sheet, names, "sheet")
    if len(names) == 1:
        return 0
    used = [i for i, each in enumerate(book.worksheets) if _has_numbers(each)] or [0]
    if len(used) > 1:
        question = f"The workbook has {len(used)} sheets with numbers."
        raise ChoiceNeededError(question, "sheet", [names[i] for i in used])
    notes.append(f"Read the sheet {quoted(names[used[0]])}; the others have no numbers.")
    return used[0]


def workbook_grid(data: bytes, sheet: Pick | None, notes: list[str]) -> Grid:
    try:
        uncalculated = _inspect(data)
        with warnings.catch_warnings():
            warnings.filterwarnings(
                "ignore", module="openpyxl"
            )  # about styles, which do not matter
            book = _open(data, results=True)
            index = _sheet_index(book, sheet, notes)
            formulas = _open(data, results=False).worksheets[index] if uncalculated else None
            return Grid.of(_rows(book.worksheets[index], formulas))
    except MoodvizError:
        raise
    except Exception as error:  # a damaged archive fails in any number of ways inside the parser
        raise InputError(
            "This is not an xlsx workbook, or it is damaged. Save it again as xlsx or CSV."
        ) from error
