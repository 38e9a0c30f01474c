"""The controls with which a visitor says how to read their data."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from moodviz.reading import Choices
from moodviz.reading.choices import (
    BY_GROUP,
    DECIMALS,
    DELIMITERS,
    LAYOUTS,
    NO_IDENTIFIER,
    SEPARATE,
    SEVERAL_PICKS,
    row_range,
)
from moodviz.reading.dates import DAY_FIRST, MONTH_FIRST

# The library takes any name that Python knows.
ENCODINGS = {
    "utf-8": "Unicode",
    "utf-16": "Unicode",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "euc-jp": "Japanese",
    "gbk": "Simplified Chinese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "iso-8859-2": "Central European",
    "iso-8859-15": "Western",
    "koi8-r": "Cyrillic",
    "mac-roman": "Western, old Macs",
    "cp437": "Western, DOS",
    "cp850": "Western, DOS",
    "cp852": "Central European, DOS",
    "cp866": "Cyrillic, DOS",
}

LABELS = {
    "layout": "The samples are in",
    "header": "The first row holds",
    "delimiter": "Between values",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "sheet": "Sheet",
    "rows": "Rows",
    "columns": "Column",
    "group": "Group column",
    "value": "Value column",
    "identifier": "Column of identifiers",
    "replicates": "Of each subject's values, take",
    "dates": "Dates are written",
}
FORMS = {
    "columns": "A column for each sample",
    BY_GROUP: "A column of values, and one of groups",
    "rows": "A row for each sample",
    "counts": "A frequency table",
}
_WORDS = {
    "layout": FORMS,
    "identifier": {NO_IDENTIFIER: "There is none"},
    "replicates": {
        "mean": "The mean",
        "median": "The median",
        SEPARATE: "All, as separate subjects",
    },
    "dates": {DAY_FIRST: "Day first: 31/12/2020", MONTH_FIRST: "Month first: 12/31/2020"},
    "header": {"yes": "Names", "no": "Values"},
    "delimiter": {name: name.capitalize() for name in DELIMITERS}
    | {"none": "Nothing: one number a line"},
    "decimal": {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"},
    "encoding": {name: f"{script} ({name})" for name, script in ENCODINGS.items()},
}
_FORMAT = {
    "header": ("yes", "no"),
    "delimiter": tuple(DELIMITERS),
    "decimal": tuple(DECIMALS),
    "encoding": tuple(ENCODINGS),
}
MOST_OPTIONS = 2000


def menu(option: str, label: str, choices: Sequence[str], key: str, **look: Any) -> str | None:
    words = _WORDS.get(option, {})
    return st.selectbox(
        label,
        choices[:MOST_OPTIONS],
        index=None,
        format_func=lambda name: words.get(name, name),
        key=key,
        persist_state="session",
        placeholder=look.pop("placeholder", "Automatic"),
        **look,
    )


def answered(choices: Choices, option: str, picks: Sequence[str]) -> Choices:
    value: Any = picks[0]
    if option in SEVERAL_PICKS:
        value = tuple(picks)
    elif option == "header":
        value = value == "yes"
    elif option == "rows":
        value = row_range(value)
    return replace(choices, **{option: value})


def text_format(key: str) -> Choices:
    """What holds for every file."""
    choices = Choices()
    with st.expander("Read it differently"):
        for option, names in _FORMAT.items():
            tip = "Set this only if the data was misread."
            if pick := menu(option, LABELS[option], names, f"{key}-{option}", help=tip):
                choices = answered(choices, option, [pick])
    return choices


def extent(choices: Choices, key: str, alone: bool) -> Choices:
    """The rows, the layout and the codes for missing, of one file."""
    rows = st.text_input(
        "Rows to read",
        placeholder="All, or such as 3-20",
        help="As numbered in the grid, header included.",
        key=f"{key}-rows",
        persist_state="session",
    )
    codes = st.text_input(
        "Codes for missing",
        placeholder="Such as -99",
        help="Cells to leave out, besides blank ones and NA. Put spaces between several.",
        key=f"{key}-missing",
        persist_state="session",
    )
    layout = menu("layout", "Layout", LAYOUTS if alone else ["counts"], f"{key}-layout")
    missing = tuple(code.rstrip(",;") or code for code in codes.split())
    choices = replace(choices, rows=row_range(rows.strip() or None), missing=missing)
    return answered(choices, "layout", [layout]) if layout else choices


def picks(choices: Choices, names: Sequence[str], key: str, holds_all: bool) -> Choices:
    """The identifiers, and a file's one sample, once it has shown which columns it has."""
    if len(names) < 2:
        return choices
    key = f"{key}-{choices.layout}-{hash(tuple(names))}"
    if choices.form.matches_subjects:
        label, options = LABELS["identifier"], [*names, NO_IDENTIFIER]
        choices = replace(choices, identifier=menu("identifier", label, options, f"{key}-id"))
    pick = None if holds_all else menu("columns", "Take the values from", names, f"{key}-values")
    return answered(choices, "columns", [pick]) if pick else choices
