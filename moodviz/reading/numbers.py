"""What one cell is: blank, missing, a number under either decimal mark, or text."""

import math
import re
from decimal import Decimal
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats, Ints

BLANK, MISSING, NUMBER, TEXT = range(4)

# A cell's kind, and its value with a decimal point and with a decimal comma (NaN if it has none).
Reading = tuple[int, float, float]

_MISSING = {"NA", "na", "N/A", "n/a", "N.A.", "n.a.", "#N/A", "<NA>"}
_MISSING |= {"NaN", "nan", "NAN", "NULL", "null"}
_PADDING = " \t\n\0\u00a0\u2007\u2009\u202f\u3000\u200b\u200e\u200f"
_PLAIN = str.maketrans(
    dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f'’", " ")
    | {chr(0xFF00 + i): chr(0x20 + i) for i in range(1, 95)}  # full-width forms
)
_SIMPLE = re.compile(r" ?+[+-]?+(?:[1-9]\d{0,19}+|0)(?:[.,]\d{1,24}+)?+", re.ASCII)
_ALL_SIMPLE = re.compile(rf"(?:{_SIMPLE.pattern}\n)++", re.ASCII)
_BATCH = 4096


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:(?:[{other}]\d{{3}})+|(?: \d{{3}})+)(?:[{mark}]\d+)?"
    bare = r"\d+\.|\.\d+|" if mark == "." else ""  # "5." and ".5"; "5," is a list's loose end
    return re.compile(
        rf"[+-]?(?:{grouped}|(?:{bare}\d+(?:[{mark}]\d+)?)(?:[eE][+-]?\d+)?)", re.ASCII
    )


_WITH_POINT, _WITH_COMMA = _grammar(".", ","), _grammar(",", ".")
_INFINITY = re.compile(r"([+-]?)(?:inf(?:inity)?|∞)", re.IGNORECASE)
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


def read_cell(cell: str) -> Reading:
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


def every_digit(text: str, mark: str) -> Decimal:
    """A cell that is a number under that decimal mark, without a float's rounding."""
    plain = (
        trimmed(text).translate(_PLAIN).replace(" ", "").replace("," if mark == "." else ".", "")
    )
    return Decimal(plain.replace(",", "."))


def _read_simple(cells: list[str]) -> tuple[Floats, Floats]:
    """What `read_cell` gives for digits with at most one mark, several times faster."""
    values = np.array("\n".join(cells).replace(",", ".").split("\n"), dtype=float)
    texts = np.array(cells, dtype=bytes)
    point, comma = np.strings.find(texts, b"."), np.strings.find(texts, b",")
    three_decimals = np.strings.str_len(texts) - np.maximum(point, comma) == 4
    as_thousands = three_decimals & (np.abs(values) >= 1) & (np.abs(values) < 1000)
    other = np.where(as_thousands, np.rint(values * 1000), np.nan)
    return np.where(comma < 0, values, other), np.where(point < 0, values, other)


def _all_simple(cells: list[Any]) -> bool:
    """One match for a whole batch, as most batches of a large file allow."""
    if set(map(type, cells)) != {str}:
        return False
    joined = "\n".join(cells) + "\n"
    return joined.count("\n") == len(cells) and _ALL_SIMPLE.fullmatch(joined) is not None


def read_cells(cells: list[Any]) -> tuple[Ints, Floats, Floats]:
    """The three parts of `Reading`, for many cells. A float is a spreadsheet's own number."""
    kinds, (point, comma) = np.full(len(cells), NUMBER, np.int8), np.empty((2, len(cells)))
    is_simple = _SIMPLE.fullmatch
    for start in range(0, len(cells), _BATCH):
        batch = slice(start, start + _BATCH)
        if _all_simple(cells[batch]):
            point[batch], comma[batch] = _read_simple(cells[batch])
            continue
        places, simple = [], []
        for i, cell in enumerate(cells[batch], start):
            if not isinstance(cell, str):
                point[i] = comma[i] = cell
            elif is_simple(cell):
                places.append(i)
                simple.append(cell)
            else:
                kinds[i], point[i], comma[i] = read_cell(cell)
        if simple:
            point[places], comma[places] = _read_simple(simple)
    return kinds, point, comma


def infinity(text: str) -> float | None:
    """The value of "Inf" or "-∞". It stays text until a table is understood: it may be a name."""
    found = _INFINITY.fullmatch(text.translate(_PLAIN))
    if found is None:
        return None
    return -math.inf if found[1] == "-" else math.inf


def is_number(cell: str) -> bool:
    return read_cell(cell)[0] == NUMBER


def is_text(cell: str) -> bool:
    return read_cell(cell)[0] == TEXT


def looks_damaged(text: str) -> bool:
    """Whether text is more likely a value gone wrong (1O, <5, #DIV/0!) than a name."""
    return len(text) < 40 and _DAMAGED.fullmatch(text) is not None
