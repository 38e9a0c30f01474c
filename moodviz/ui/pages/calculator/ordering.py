"""Putting things in order: the words of a rating, and the groups of a trend."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from moodviz.basics.formatting import first_of, listed, one_line, quoted
from moodviz.basics.table_formats import markdown_text
from moodviz.reading import ChoiceNeededError, Choices, Data
from moodviz.reading.choices import BY_GROUP
from moodviz.statistics import Design
from moodviz.ui.pages.calculator import record
from moodviz.ui.server.session import remembered

_LOOK: dict[str, Any] = {"format_func": one_line}


def _named(items: Sequence[str]) -> str:
    return listed(first_of(items, 8, quoted))


def levels(asked: ChoiceNeededError, choices: Sequence[Choices]) -> list[Choices] | None:
    """With the visitor's order of the words; None until each has a place or is left out."""
    question, words = st.empty(), list(asked.choices)
    first, second = st.columns([2, 1])
    with first:
        label = "The ratings, from least to most"
        ordered = record.several(
            "levels", label, words, placeholder="Pick the least first", **_LOOK
        )
    others = [word for word in words if word not in ordered]
    with second:
        label = "Leave out as missing"
        missing = record.several("no-levels", label, others, placeholder="Nothing", **_LOOK)
    if unplaced := [word for word in others if word not in missing]:
        said = f"Still to place: {_named(unplaced)}." if ordered else asked.question
        question.info(markdown_text(said))
    elif len(ordered) < 2:
        question.info("At least two of the words have to be ratings.")
    else:
        return [replace(c, levels=(*ordered,), missing=(*c.missing, *missing)) for c in choices]
    return None


def trend(data: Data, design: Design) -> Data | None:
    """With the visitor's order of the groups; None while that lacks one."""
    doubt = data.trend_order.doubt if data.trend_order else ""
    usual = first = [] if doubt else list(data.along_the_trend().names)
    is_arbitrary = bool(data.trend_order and data.trend_order.is_arbitrary)
    rated = [word for word in record.picks("levels") if word in data.names]
    if is_arbitrary and len(rated) > 1:  # the groups are the ratings that were put in order
        first = rated
    chosen = record.several(
        "trend",
        "Order of the trend",
        usual or data.names,
        first,
        help=f"To move a {design.member} to the end, remove it and pick it again.",
        placeholder=f"Pick the first {design.member}",
        **_LOOK,
    )
    if unplaced := [name for name in data.names if name not in chosen]:
        advice = f"Add {_named(unplaced)} to the order of the trend, or leave out those rows."
        st.info(markdown_text(f"{doubt} {advice}"))
        return None
    if chosen == usual:
        if is_arbitrary and chosen != rated:
            st.warning("This is only the order in which they first appear. Is it the one you mean?")
        return data
    return remembered("trend-order", (data, *chosen), lambda: data.with_trend_order(chosen))


def as_first_listed(data: Data) -> Data:
    """Sorting a table's rows must not turn "WT smaller" into "KO smaller", or reverse a trend."""
    roles = [preview.roles or {} for preview in data.previews]
    if [each.get("layout") for each in roles] != [BY_GROUP]:
        return data
    names, order = st.session_state.get("groups-as-listed", ((), None))
    if names == data.names or sorted(names) != sorted(data.names):
        st.session_state["groups-as-listed"] = data.names, data.trend_order
        return data
    return remembered("as-first-listed", (data, names), lambda: data.listed_as(names, order))
