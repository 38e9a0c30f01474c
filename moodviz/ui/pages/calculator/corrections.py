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
    SEVERAL_PICKS,
    row_range,
)
from moodviz.reading.source import ENCODINGS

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
}
_WORDS = {
    "layout": {
        "columns": "Columns",
        "rows": "Rows",
        BY_GROUP: "A group column and a value column",
        "counts": "A frequency table",
    },
    "identifier": {NO_IDENTIFIER: "There is none"},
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
_MOST_OPTIONS = 2000


def menu(option: str, label: str, choices: Sequence[str], key: str, **look: Any) -> str | None:
    words = _WORDS.get(option, {})
    return st.selectbox(
        label,
        choices[:_MOST_OPTIONS],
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


def picks(choices: Choices, names: Sequence[str], key: str, alone: bool) -> Choices:
    """The columns to use, once the file has shown which it has."""
    if len(names) < 2:
        return choices
    key = f"{key}-{choices.layout}-{hash(tuple(names))}"
    if choices.matches_subjects:
        label, options = LABELS["identifier"], [*names, NO_IDENTIFIER]
        choices = replace(choices, identifier=menu("identifier", label, options, f"{key}-id"))
    if choices.layout == BY_GROUP:
        for option, label in (("group", "Groups from"), ("value", "Values from")):
            if pick := menu(option, label, names, f"{key}-{option}"):
                choices = answered(choices, option, [pick])
        return choices
    if alone and choices.takes_all:
        look: dict[str, Any] = {"placeholder": "All", "persist_state": "session"}
        some = st.multiselect(
            "Take the groups from", names[:_MOST_OPTIONS], key=f"{key}-all", **look
        )
        return answered(choices, "columns", some) if len(some) > 1 else choices
    labels = ["Take x from", "Take y from"] if alone else ["Take the values from"]
    chosen = list(filter(None, (menu("columns", each, names, f"{key}-{each}") for each in labels)))
    if 0 < len(chosen) < len(labels):
        st.caption("Pick both to apply them.")
    return answered(choices, "columns", chosen) if len(chosen) == len(labels) else choices
