"""Choosing some of a table's rows by their labels."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from moodviz.basics.formatting import one_line, quoted
from moodviz.basics.table_formats import markdown_text
from moodviz.reading import ChoiceNeededError, Choices
from moodviz.ui.pages.calculator import record
from moodviz.ui.pages.calculator.corrections import MOST_OPTIONS
from moodviz.ui.pages.calculator.roles import Read
from moodviz.ui.widgets import controls


def _labels(read: Read, choices: Choices, column: str) -> Sequence[str]:
    """The reader offers them when it is given none."""
    asked = read(replace(choices, where=((column, ()),)))
    if isinstance(asked, ChoiceNeededError) and asked.option == "where":
        return asked.choices[:MOST_OPTIONS]
    return []


def ask(read: Read, choices: Choices, names: Sequence[str], source: int) -> Choices | None:
    """With the visitor's conditions; None while one lacks its labels."""
    where: dict[str, tuple[str, ...]] = {}
    with controls.row():
        while others := [name for name in names[:MOST_OPTIONS] if name not in where]:
            key = f"where-{source}-{len(where)}"
            column = record.one(
                key,
                "and where" if where else "Only the rows where",
                others,
                format_func=one_line,
                placeholder="Nothing more" if where else "All rows",
                width=190,
            )
            if column is None:
                break
            labels = record.several(
                f"{key}-{column}",
                "is one of",
                _labels(read, choices, column),
                format_func=one_line,
                placeholder="Choose",
                width=280,
            )
            if not labels:
                st.info(markdown_text(f"Choose the labels of {quoted(column)} to keep."), width=280)
                return None
            where[column] = tuple(labels)
    return replace(choices, where=tuple(where.items()))
