"""One table in each kind of workbook, with what its cells alone do not show."""

import io
import struct
import zipfile

import pytest
import xlsxwriter
import xlwt
from files import lists, read
from reference import DATA

import moodviz

# The groups' cells are merged, row 3 is hidden, and so is a first sheet with other numbers.
ROWS = [["dose", "w"], [5, 4.1], [None, 5.3], [None, 4.8], [10, 6.2], [None, 7.4]]
MERGED = [(1, 3), (4, 5)]


def xlsx(error=False, formulas=()):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        old, sheet = book.add_worksheet("Old"), book.add_worksheet("New")
        old.write_row(0, 0, [1, 2, 3])
        sheet.activate()
        old.hide()
        for first, last in MERGED:
            sheet.merge_range(first, 0, last, 0, "")
        for i, row in enumerate(ROWS):
            sheet.write_row(i, 0, row)
        sheet.set_row(2, options={"hidden": True})
        for formula in [("B4", "=1/0", None, "#DIV/0!")] if error else formulas:
            sheet.write(*formula)
    return file.getvalue()


def xls(error=False):
    book, file = xlwt.Workbook(), io.BytesIO()
    old, sheet = book.add_sheet("Old"), book.add_sheet("New", cell_overwrite_ok=True)
    old.write(0, 0, 1)
    old.visibility = 1
    for i, (_, value) in enumerate(ROWS):
        sheet.write(i, 1, value)
    for first, last in [(0, 0), *MERGED]:
        sheet.write_merge(first, last, 0, 0, ROWS[first][0])
    sheet.row(2).hidden = 1
    if error:
        sheet.row(3).set_cell_error(1, "#DIV/0!")
    book.save(file)
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def ods(error=False, repeats=1):
    def cell(value, row, column):
        if value is None:
            return "<table:covered-table-cell/>"
        kind = f'"float" office:value="{value}"' if row else '"string"'
        if error and (row, column) == (3, 1):
            kind, value = '"string" office:string-value="" calcext:value-type="error"', "#DIV/0!"
        span = next((b - a + 1 for a, b in MERGED if (a, 0) == (row, column)), 1)
        return (
            f'<table:table-cell office:value-type={kind} table:number-rows-spanned="{span}">'
            f"<text:p>{value}</text:p></table:table-cell>"
        )

    marks = {2: 'table:visibility="collapse"', 5: f'table:number-rows-repeated="{repeats}"'}
    rows = [
        f"<table:table-row {marks.get(i, '')}>{cell(a, i, 0)}{cell(b, i, 1)}</table:table-row>"
        for i, (a, b) in enumerate(ROWS)
    ]
    with zipfile.ZipFile(DATA / "awkward" / "two_columns.ods") as model:
        parts = {name: model.read(name) for name in model.namelist()}
    spaces = " ".join(
        f'xmlns:{n}="urn:{n}"' for n in ("office", "table", "text", "style", "calcext")
    )
    parts["content.xml"] = (
        f'<office:document-content {spaces}><style:style style:name="off">'
        '<style:table-properties table:display="false"/></style:style><office:body>'
        f'<office:spreadsheet><table:table table:name="Old" table:style-name="off">{rows[1]}'
        f'</table:table><table:table table:name="New">{"".join(rows)}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped(parts)


def xlsb(error=False, last_row=5):
    def record(kind, content=b""):
        head = [kind] if kind < 128 else [kind & 127 | 128, kind >> 7]
        return bytes([*head, len(content)]) + content

    def text(string):
        return struct.pack("<I", len(string)) + string.encode("utf-16-le")

    def sheet(rows, merged=()):
        data = record(129) + record(148, struct.pack("<4I", 0, 5, 0, 1)) + record(145)
        for i, row in enumerate(rows):
            flags = 0x1000 if i == 2 else 0
            data += record(0, struct.pack("<2I2HB4x", last_row if i == 5 else i, 0, 300, flags, 0))
            for j, value in enumerate(row):
                place = struct.pack("<2I", 999 if last_row > 5 else j, 0)
                if error and (i, j) == (3, 1):
                    data += record(3, place + b"\x07")
                elif value is not None:
                    data += (
                        record(5, place + struct.pack("<d", value))
                        if i
                        else record(6, place + text(value))
                    )
        ranges = b"".join(record(176, struct.pack("<4I", *each, 0, 0)) for each in merged)
        return data + record(146) + ranges + record(130)

    links = "".join(
        f'<Relationship Id="r{i}" Type="x/worksheet" Target="worksheets/sheet{i}.bin"/>'
        for i in (1, 2)
    )
    entries = (
        record(156, struct.pack("<2I", name == "Old", i) + text(f"r{i}") + text(name))
        for i, name in enumerate(("Old", "New"), start=1)
    )
    return zipped(
        {
            "xl/workbook.bin": record(131) + b"".join(entries) + record(144) + record(132),
            "xl/_rels/workbook.bin.rels": f"<Relationships>{links}</Relationships>",
            "xl/worksheets/sheet1.bin": sheet(ROWS[:2]),
            "xl/worksheets/sheet2.bin": sheet(ROWS, MERGED),
        }
    )


@pytest.mark.parametrize("write", [xlsx, xls, ods, xlsb])
def test_merged_groups_hidden_rows_hidden_sheets_and_errors(write):
    samples = read(write())
    assert (lists(samples), samples.names) == (([4.1, 5.3, 4.8], [6.2, 7.4]), ("dose 5", "dose 10"))
    assert samples.notes[:2] == (
        'Read the sheet "New", not the hidden "Old".',
        "One row (3) is hidden in the workbook, and was included.",
    )
    assert read(write(), columns=[1, 2]).x.tolist() == [5, 10]  # a merged value counts once
    assert read(write(), rows=(1, 5)).y.tolist() == [6.2]
    with pytest.raises(moodviz.InputError, match=r'"#(DIV/0|ERROR)!" in row 4, column 2'):
        read(write(error=True))


def test_a_formula_stored_as_0_is_not_a_value():
    with pytest.raises(moodviz.InputError, match=r'"=B2\*2" in row 4.* never calculated'):
        read(xlsx(formulas=[("B4", "=B2*2")]))
    assert read(xlsx(formulas=[("B4", "=B2*2", None, 8.2), ("B3", "=0")])).x.tolist() == [
        4.1,
        0,
        8.2,
    ]
    below = read(xlsx(formulas=[("A7", "Mittel"), ("B7", "=AVERAGE(B2:B6)")]))
    assert below.y.tolist() == [6.2, 7.4]


@pytest.mark.parametrize("make", [lambda: ods(repeats=10**9), lambda: xlsb(last_row=10**6)])
def test_a_small_file_that_spans_too_many_cells_is_refused(make):
    with pytest.raises(moodviz.TooLargeError, match="spans more than"):
        read(make())


def test_a_formula_over_its_column_is_a_summary_however_round_its_result():
    assert (
        read(xlsx(formulas=[("B7", "=ROUND(AVERAGE(B2:B6),0)", None, 6)]))
        .notes[2]
        .endswith("as a summary of the values.")
    )


def test_an_old_workbooks_uncalculated_formula_is_not_a_blank():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("S")
    for i, value in enumerate([1, 2, xlwt.Formula("1+2")]):
        sheet.write(i, 0, 5)
        sheet.write(i, 1, value)
    book.save(file)
    with pytest.raises(moodviz.InputError, match=r"row 3, column 2.* never calculated"):
        read(file.getvalue())
