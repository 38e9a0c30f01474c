"""Workbooks from other programs, and files that only look like tables."""

import io
import re
import zipfile

import pytest
from files import book, lists, read

import moodviz
from moodviz import InputError, TooLargeError
from moodviz.reading import grid

ROWS = [["a", "b"], [1.5, 3], [2.5, 9], ["#N/A", 5], [7, 0.5]]


def rewritten(data, change):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)))
    return file.getvalue()


def test_a_strict_workbook_with_a_missing_value():
    def strict(xml):
        usual = rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006"
        return re.sub(usual, rb"purl.oclc.org/ooxml/\1", xml)

    assert lists(read(rewritten(book(Sheet=ROWS), strict))) == ([1.5, 2.5, 7], [3, 9, 5, 0.5])


def test_a_shared_formula_that_was_never_calculated_is_no_blank():
    def shared(xml):
        first = b'<f t="shared" ref="B2:B3" si="0">A2*2</f><v>3</v>'
        return xml.replace(b"<v>3</v>", first).replace(b"<v>9</v>", b'<f t="shared" si="0"/>')

    with pytest.raises(InputError, match=r"row 3, column 2.* never calculated"):
        read(rewritten(book(Sheet=[*ROWS[:3], ROWS[4]]), shared))


@pytest.mark.parametrize(
    ("name", "start", "kind"),
    [
        ("a.pzfx", b'<?xml version="1.0"?>\n<GraphPadPrismFile><d>1</d>', "a Prism file"),
        ("a.pzf", b"PCFFGRA4\0\0\1", "a Prism file"),
        ("a.prism", b"PK\3\4\x14\0\0\0", "a Prism file"),
        ("a.sav", b"$FL2@(#) IBM SPSS STATISTICS\0\0", "an SPSS file"),
        ("a.dta", b"<stata_dta><header><release>118", "a Stata file"),
        ("old.dta", b"\x72\2\1\0\3\0", "a Stata file"),
        ("a.xls", b"\xef\xbb\xbf<html xmlns:x='urn'><table><tr><td>1</td>", "a web page"),
        ("b.xls", "<TABLE><TR><TD>1".encode("utf-16"), "a web page"),
        ("c.xls", b'<?xml version="1.0"?>\n<Workbook><Cell>1</Cell>', "XML"),
    ],
)
def test_a_file_of_another_program_is_named_with_the_way_out(tmp_path, name, start, kind):
    (tmp_path / name).write_bytes(start)
    with pytest.raises(InputError, match=f"This is {kind}.*(?i:csv)"):
        moodviz.read_samples(tmp_path / name)


def test_text_that_is_only_named_like_one_is_read(tmp_path):
    (tmp_path / "a.dta").write_text("a b\n1.5 2\n3 4.5\n2 7\n")
    assert moodviz.read_samples(tmp_path / "a.dta").names == ("a", "b")


def test_the_limit_on_distinct_cells_is_named(monkeypatch):
    monkeypatch.setattr(grid, "_MOST_DISTINCT", 5)
    with pytest.raises(TooLargeError, match="more than 5 distinct cells"):
        read("a,b\n1,2\n3,4\n5,6")
