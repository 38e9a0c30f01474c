"""The controls with which a visitor says how to read their data."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from moodviz.basics.table_formats import markdown_text
from moodviz.reading import Choices
from moodviz.reading.choices import (
    BY_GROUP,
    DECIMALS,
    DELIMITERS,
    FREQUENCIES,
    LAYOUTS,
    NO_IDENTIFIER,
    SEPARATE,
    SEVERAL_PICKS,
    YES_OR_NO,
    row_range,
)
from moodviz.reading.dates import DAY_FIRST, MONTH_FIRST
from moodviz.ui.pages.calculator import record
from moodviz.ui.widgets import controls, settings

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
    "missing": "Codes for missing",
    "columns": "Column",
    "group": "Group column",
    "value": "Value column",
    "identifier": "Column of identifiers",
    "replicates": "Of each subject's values, take",
    "dates": "Dates are written",
    "totals": "The row or column in doubt holds",
    "frequencies": "Column of counts",
}
FORMS = {
    "columns": "A column for each sample",
    BY_GROUP: "A column of values, and one of groups",
    "rows": "A row for each sample",
    FREQUENCIES: "A frequency table",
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
    "frequencies": {NO_IDENTIFIER: "None: a row is one subject"},
    "totals": {"yes": "Totals", "no": "Counts"},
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
_AUTOMATIC = "automatic"


def _in_words(option: str, name: str) -> str:
    return _WORDS.get(option, {}).get(name, name)


def menu(option: str, label: str, choices: Sequence[str], key: str, **look: Any) -> str | None:
    look = {"placeholder": "Automatic", "format_func": partial(_in_words, option), **look}
    return record.one(key, label, list(choices[:MOST_OPTIONS]), **look)


def answered(choices: Choices, option: str, picks: Sequence[str]) -> Choices:
    value: Any = picks[0]
    if option in SEVERAL_PICKS:
        value = tuple(picks)
    elif option in YES_OR_NO:
        value = value == "yes"
    elif option == "rows":
        value = row_range(value)
    return replace(choices, **{option: value})


def _setting(option: str, names: Sequence[str], key: str) -> str | None:
    """One that quotes no data, and so is kept in the address."""
    options = {_AUTOMATIC: "Automatic"} | {name: _in_words(option, name) for name in names}
    label = "Layout" if option == "layout" else LABELS[option]
    tip = "Set this only if the data was misread."
    pick = settings.menu(key, label, options, _AUTOMATIC, help=tip)
    return None if pick == _AUTOMATIC else pick


def _key(option: str, source: int = 0) -> str:
    return f"read-{option}" + (f"-{source + 1}" if source else "")


def missing_codes() -> tuple[str, ...]:
    tip = "Cells to leave out, besides blank ones and NA. Put spaces between several."
    look: dict[str, Any] = {"placeholder": "Such as -99", "help": tip, "longest": settings.LONGEST}
    codes = settings.text(_key("missing"), LABELS["missing"], "", **look)
    return tuple(code.rstrip(",;") or code for code in codes.split())


def text_format() -> Choices:
    """What holds for every file."""
    choices = Choices()
    with controls.row():
        for option, names in _FORMAT.items():
            with st.container(width=210):
                pick = _setting(option, names, _key(option))
            if pick:
                choices = answered(choices, option, [pick])
    return choices


def extent(choices: Choices, source: int, alone: bool) -> Choices:
    """The rows and the layout of one file."""
    tip = "As numbered in the grid, header included."
    look: dict[str, Any] = {"placeholder": "All, or such as 3-20", "help": tip}
    rows = settings.text(_key("rows", source), "Rows to read", "", **look)
    layout = _setting("layout", LAYOUTS if alone else [FREQUENCIES], _key("layout", source))
    choices = replace(choices, rows=row_range(rows.strip() or None))
    return answered(choices, "layout", [layout]) if layout else choices


def say_what_is_set() -> None:
    """These controls are folded away, and outlast the data that they were set for."""
    keys = [key for key in settings.in_the_address() if key.startswith("read-")]
    options = {key: key.split("-")[1] for key in keys if key != _key("missing")}
    if options:
        said = [
            f"{LABELS[option]}: {_in_words(option, settings.peek(key))}."
            for key, option in options.items()
        ]
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(markdown_text(f"Read as you set it. {' '.join(said)}"), width="content")
            cleared = dict.fromkeys(options, "")
            st.button("Read it automatically", on_click=settings.choose, kwargs=cleared)


def picks(choices: Choices, names: Sequence[str], source: int, holds_all: bool) -> Choices:
    """The identifiers, and a file's one sample, once it has shown which columns it has."""
    if len(names) < 2:
        return choices
    if choices.form.matches_subjects:
        label, options = LABELS["identifier"], [*names, NO_IDENTIFIER]
        choices = replace(choices, identifier=menu("identifier", label, options, f"id-{source}"))
    pick = None if holds_all else menu("columns", "Take the values from", names, f"values-{source}")
    return answered(choices, "columns", [pick]) if pick else choices
