"""An OpenDocument spreadsheet. calamine reads the values, once a scan has found it small enough.

A few bytes can repeat a cell a billion times, so the scan counts cells before any is made.
"""

from xml.parsers import expat

from moodviz.reading.workbooks.book import Book, Sheet, by_calamine, check_rectangle

_CELLS = ("table:table-cell", "table:covered-table-cell")


class _Scan:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.faulty, self.is_error = range(0), False  # the columns of the current cell, if it is so
        self.rows = range(1, 1)  # of the current element, which may stand for several
        self.column = self.declared_columns = self.width = self.area = self.earlier_area = 0

    def element(self, tag: str, attributes: dict[str, str]) -> None:
        hidden = attributes.get("table:visibility", "visible") != "visible"
        if tag in _CELLS:
            self._cell(attributes)
        elif tag == "text:p" and not self.is_error:  # a formula that has its result, which is ""
            self._fault("")
        elif tag == "table:table-row":
            repeats = max(1, int(attributes.get("table:number-rows-repeated", 1)))
            self.rows, self.column = range(self.rows.stop, self.rows.stop + repeats), 0
            if hidden:
                self.sheets[-1].hidden_rows.append(self.rows)
        elif tag == "table:table-column":
            start = self.declared_columns
            self.declared_columns += int(attributes.get("table:number-columns-repeated", 1))
            if hidden:
                self.sheets[-1].hidden_columns.append(range(start, self.declared_columns))
        elif tag == "table:table":
            style = attributes.get("table:style-name")
            self.sheets.append(Sheet(attributes["table:name"], style in self.hidden_styles))
            self.rows, self.declared_columns, self.width = range(1, 1), 0, 0
            self.earlier_area = self.area  # calamine loads all sheets at once
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def _cell(self, attributes: dict[str, str]) -> None:
        sheet, start = self.sheets[-1], self.column
        self.faulty = range(0)
        self.column += max(1, int(attributes.get("table:number-columns-repeated", 1)))
        if (spanned := int(attributes.get("table:number-rows-spanned", 1))) > 1:
            sheet.merged.append((start, self.rows.start, self.rows.start + spanned - 1))
        if not any(key.endswith(("value", "value-type", "formula")) for key in attributes):
            return
        self.width = max(self.width, self.column)
        self.area = self.earlier_area + self.width * self.rows[-1]
        check_rectangle(self.area)
        self.is_error = attributes.get("calcext:value-type") == "error"
        formula = attributes.get("table:formula", "").removeprefix("of:")
        if self.is_error or (formula and "office:value-type" not in attributes):
            self.faulty = range(start, self.column)
            self._fault("#ERROR!" if self.is_error else formula)

    def text(self, text: str) -> None:
        if self.is_error and text.strip():
            self._fault(text)  # such as #N/A

    def _fault(self, text: str) -> None:
        for row in self.rows if self.faulty else ():
            self.sheets[-1].faults.setdefault(row, {}).update(dict.fromkeys(self.faulty, text))


def open_book(data: bytes, parts: dict[str, bytes]) -> Book:
    scan, parser = _Scan(), expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = scan.element, scan.text
    parser.Parse(parts["content.xml"], True)
    return by_calamine(data, scan.sheets)
