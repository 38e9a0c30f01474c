"""The cells of an xlsx workbook, from whichever of two parsers suits it.

calamine is several times faster. But it reads an error or an uncalculated formula as an empty
cell, and allocates the whole rectangle that a sheet spans; such workbooks go to openpyxl.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any
from xml.etree import ElementTree

from moodviz.reading.workbooks.book import (
    LARGEST_RECTANGLE,
    Book,
    Sheet,
    by_calamine,
    related_parts,
)

_RESULT = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^>]*/>)\s*<(?:\w+:)?v>([^<]+)")
_OVER_ITS_COLUMN = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^>]*><f[^<]*\(\$?\1\$?\d+:\$?\1\$?\d')
_HIDDEN = re.compile(rb"""<(?:\w+:)?(row|col) ([^>]*\bhidden=["'](?:1|true)[^>]*)>""")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})""")
_UNCALCULATED = re.compile(
    rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^>]*/>)\s*(?:<(?:\w+:)?v\s*/>|<(?:\w+:)?v></|</(?:\w+:)?c>)"
)
# Error cells; cells without a plain address, which `_rectangle` would miss; a huge string count.
_UNUSUAL = [
    re.compile(pattern)
    for pattern in (
        rb""" t=["']e["']""",
        rb'<c(?! r="[A-Z]{1,3}\d{1,7}")[\s>]',
        rb":c[\s>]",
        rb"uniqueCount=.\d{8}",
    )
]
_STRICT = re.compile(rb"purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument)")
_COLUMN, _ROW = re.compile(rb'<c r="([A-Z]+)'), re.compile(rb'<c r="[A-Z]+(\d+)')


def _column(letters: bytes) -> int:
    """1 for A, 27 for AA."""
    return sum((letter - ord("@")) * int(26**place) for place, letter in enumerate(letters[::-1]))


def _rectangle(xml: bytes) -> int:
    """How many cells lie between A1 and the farthest one."""
    columns = max(map(_column, set(_COLUMN.findall(xml))), default=0)
    return int(columns * max(map(int, _ROW.findall(xml)), default=0))


def _sheet(name: str, hidden: bool, xml: bytes) -> Sheet:
    sheet = Sheet(name, hidden)
    for kind, attributes in _HIDDEN.findall(xml) if b"hidden=" in xml else ():
        at = {key: int(n) for key, n in re.findall(rb"\b(r|min|max)=.(\d{1,7})", attributes)}
        if kind == b"row" and b"r" in at:
            sheet.hidden_rows.append(range(at[b"r"], at[b"r"] + 1))
        elif kind == b"col":
            sheet.hidden_columns.append(range(at[b"min"] - 1, at[b"max"]))
    sheet.merged = [
        (_column(c) - 1, int(first), int(last)) for c, first, last in _MERGED.findall(xml)
    ]
    if b"<f" in xml:
        sheet.summaries = {(int(row), _column(c) - 1) for c, row in _OVER_ITS_COLUMN.findall(xml)}
    return sheet


def _transitional(parts: dict[str, bytes]) -> bytes:
    """The workbook in the usual namespaces. openpyxl does not know those of Strict Open XML."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, xml in parts.items():
            archive.writestr(name, _STRICT.sub(rb"schemas.openxmlformats.org/\1/2006", xml))
    return file.getvalue()


def _by_openpyxl(data: bytes, sheets: list[Sheet], uncalculated: set[float | None]) -> Book:
    """A formula whose stored result is in `uncalculated` is text, and so an error among values."""
    import openpyxl  # slow to import, and few files need it

    warnings.filterwarnings("ignore", module="openpyxl.(styles|reader|worksheet._reader)")

    def load(results: bool) -> Any:
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=results, keep_links=False
        )
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # a wrongly declared range would cut data off
        return book

    results = load(results=True)
    formulas = load(results=False) if uncalculated else None

    def values(sheet: Sheet) -> Iterator[Iterable[object]]:
        if formulas is None:
            yield from results[sheet.name].iter_rows(values_only=True)
            return
        rows = zip(results[sheet.name].iter_rows(), formulas[sheet.name].iter_rows(), strict=True)
        for row, sources in rows:
            yield [
                source.value if cell.data_type == "n" and cell.value in uncalculated else cell.value
                for cell, source in zip(row, sources, strict=True)
            ]

    return Book(sheets, values)


def open_book(data: bytes, parts: dict[str, bytes]) -> Book:
    workbook, paths = parts["xl/workbook.xml"], related_parts(parts["xl/_rels/workbook.xml.rels"])
    sheets, results = [], set()
    uncalculated: set[float | None] = set()
    for entry in ElementTree.fromstring(workbook).iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in entry.attrib.items() if key.endswith("}id"))
        if link not in paths:  # a chart
            continue
        xml = parts[paths[link]]
        sheets.append(_sheet(entry.attrib["name"], entry.get("state", "visible") != "visible", xml))
        if b"f>" in xml:
            stored = _RESULT.findall(xml)
            results.update(stored)
            if _UNCALCULATED.search(xml):
                uncalculated.add(None)
            if len(stored) > 1 and set(stored) == {b"0"}:
                sheets[-1].notes.append("Every formula's result is 0: was the sheet calculated?")
    # A program that cannot calculate stores 0, and asks for a calculation when the file is opened.
    if results == {b"0"} and re.search(rb"""fullCalcOnLoad=["'](1|true)""", workbook):
        uncalculated.add(0)
    plain = not uncalculated and all(
        not any(pattern.search(xml) for pattern in _UNUSUAL)
        and _rectangle(xml) <= LARGEST_RECTANGLE
        for xml in parts.values()
    )
    if plain:
        return by_calamine(data, sheets)
    is_strict = _STRICT.search(workbook)
    return _by_openpyxl(_transitional(parts) if is_strict else data, sheets, uncalculated)
