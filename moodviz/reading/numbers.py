"""What one cell is: blank, missing, a number under either decimal mark, or text."""

import math
import re

BLANK, MISSING, NUMBER, TEXT = range(4)

# A cell's kind, and its value with a decimal point and with a decimal comma (NaN if it has none).
Reading = tuple[int, float, float]

_MISSING = {
    "NA",
    "na",
    "N/A",
    "n/a",
    "N.A.",
    "n.a.",
    "#N/A",
    "<NA>",
    "NaN",
    "nan",
    "NAN",
    "NULL",
    "null",
}
_PADDING = " \t\n\0\u00a0\u2007\u2009\u202f\u3000\u200b\u200e\u200f"
_PLAIN = str.maketrans(
    dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f'’", " ")
    | {chr(0xFF00 + i): chr(0x20 + i) for i in range(1, 95)}  # full-width forms
)
_SIMPLE = re.compile(r"[+-]?(\d+)(?:([.,])(\d+))?", re.ASCII)


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:(?:[{other}]\d{{3}})+|(?: \d{{3}})+)(?:[{mark}]\d+)?"
    bare = r"\d+\.|\.\d+|" if mark == "." else ""  # "5." and ".5"; "5," is a list's loose end
    return re.compile(
        rf"[+-]?(?:{grouped}|(?:{bare}\d+(?:[{mark}]\d+)?)(?:[eE][+-]?\d+)?)", re.ASCII
    )


_WITH_POINT, _WITH_COMMA = _grammar(".", ","), _grammar(",", ".")
_DAMAGED = re.compile(
    r"#[A-Z/0]+[!?]|[+-]?(inf(inity)?|∞)"
    r"|((about|approx|ca|circa|c)\.? ?|[<>≤≥~=$€£*(] ?)*[+−-]?\.?\d([^a-z]*[a-z]){0,3}[^a-z]*",
    re.IGNORECASE,
)


def trimmed(cell: str) -> str:
    return cell.strip(_PADDING)


def _value(text: str) -> float:
    value = float(text)
    lost = value == 0 and text.lower().partition("e")[0].strip("+-0.")
    return value if math.isfinite(value) and not lost else math.nan


def read_cell(cell: str | float) -> Reading:
    if not isinstance(cell, str):  # a spreadsheet's own number
        return (NUMBER, cell, cell) if math.isfinite(cell) else (TEXT, math.nan, math.nan)
    if len(cell) < 300 and (simple := _SIMPLE.fullmatch(cell)):
        whole, mark, fraction = simple.groups()
        if not mark:
            return NUMBER, float(cell), float(cell)
        could_be_thousands = len(fraction) == 3 and len(whole) <= 3 and whole[0] != "0"
        other = float(cell.replace(mark, "")) if could_be_thousands else math.nan
        if mark == ".":
            return NUMBER, float(cell), other
        return NUMBER, other, float(cell.replace(",", "."))
    text = trimmed(cell)
    if not text or text in _MISSING:
        return MISSING if text else BLANK, math.nan, math.nan
    if not text.isascii() or "'" in text:
        text = text.translate(_PLAIN)
    point = comma = math.nan
    if _WITH_POINT.fullmatch(text):
        point = _value(text.replace(",", "").replace(" ", ""))
    if _WITH_COMMA.fullmatch(text):
        comma = _value(text.replace(".", "").replace(" ", "").replace(",", "."))
    return TEXT if math.isnan(point) and math.isnan(comma) else NUMBER, point, comma


def is_number(cell: str) -> bool:
    return read_cell(cell)[0] == NUMBER


def is_text(cell: str) -> bool:
    return read_cell(cell)[0] == TEXT


def looks_damaged(text: str) -> bool:
    """Whether text is more likely a value gone wrong (1O, <5, #DIV/0!) than a name."""
    return len(text) < 40 and _DAMAGED.fullmatch(text) is not None
