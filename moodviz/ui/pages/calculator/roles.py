"""Asking which column of a table is which. What the reader is sure of is chosen already."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from moodviz.basics.formatting import one_line
from moodviz.basics.table_formats import markdown_text
from moodviz.errors import MoodvizError
from moodviz.reading import ChoiceNeededError, Choices, Data
from moodviz.reading.choices import BY_GROUP
from moodviz.statistics import DESIGNS, Design
from moodviz.ui.pages.calculator import record
from moodviz.ui.pages.calculator.corrections import FORMS
from moodviz.ui.widgets import controls

Read = Callable[[Choices], Data | MoodvizError]

_OF_COLUMNS = ("columns", BY_GROUP)  # the layouts in which columns have roles
_ROLES = ("layout", "columns", "group", "value")


@dataclass(frozen=True)
class _Table:
    """What the reader has made of it so far."""

    offers: Mapping[str, str]
    known: Mapping[str, Any]
    asked: ChoiceNeededError | None  # about the roles

    @classmethod
    def of(cls, outcome: Data | MoodvizError) -> "_Table":
        preview = next(iter(getattr(outcome, "previews", ())), None)
        asked = outcome if isinstance(outcome, ChoiceNeededError) else None
        offers, known = (preview.offers or {}, preview.roles or {}) if preview else ({}, {})
        return cls(offers, known, asked if asked and asked.option in _ROLES else None)

    @property
    def has_spare_columns(self) -> bool:
        filled = sum(kind != "empty" for kind in self.offers.values())
        return filled > max(2, len(self.known.get("columns", ())))

    def described(self, name: str) -> str:
        return f"{one_line(name, 40)} ({one_line(self.offers[name], 44)})"

    def menu(self, label: str, known: str | None) -> str | None:
        look: dict[str, Any] = {"placeholder": "Choose", "width": 330}
        names = list(self.offers)
        return record.one(label, label, names, known, format_func=self.described, **look)


def has_spare_columns(outcome: Data | MoodvizError) -> bool:
    return _Table.of(outcome).has_spare_columns


def _form_of(design: Design) -> str:
    """The design whose answer about the table's form serves this one."""
    return str(st.session_state.get("forms", {}).get(design.label, design.label))


def offer_design(label: str, design: Design, other: str) -> None:
    """A button for the same samples under another design. The menu of designs asks anew."""

    def switch() -> None:
        st.session_state.setdefault("forms", {})[DESIGNS[other].label] = _form_of(design)
        controls.switch_design(other)

    st.button(label, on_click=switch)


def offer_all(count: int, design: Design) -> None:
    if design.with_more_samples:
        offer_design(f"Compare all {count:,}", design, design.with_more_samples)


def two_labels(design: Design) -> tuple[str, str]:
    return design.two_picks or (f"First {design.member}, x", f"Second {design.member}, y")


def _form(table: _Table, key: str) -> str | None:
    others = table.asked.choices if table.asked and table.asked.option == "layout" else ()
    forms, known = list(dict.fromkeys([*_OF_COLUMNS, *others])), table.known.get("layout")
    look: dict[str, Any] = {"format_func": FORMS.__getitem__, "horizontal": True}
    return record.one(key, "What does the table have?", forms, known, st.radio, **look)


def _samples(table: _Table, design: Design) -> dict[str, Any] | None:
    known = tuple(table.known.get("columns", ()))
    if design.takes_many:
        look: dict[str, Any] = {"placeholder": "Choose two or more", "format_func": table.described}
        key = f"columns-{design.label}"
        picks = record.several(key, "Which columns?", list(table.offers), known, **look)
    else:
        st.markdown("**Which two columns?**", width="content")
        labels = zip(two_labels(design), [*known, None, None], strict=False)
        picks = list(filter(None, [table.menu(label, name) for label, name in labels]))
        if table.asked and table.asked.count == 2 and len(table.asked.choices) > 2:
            offer_all(len(table.asked.choices), design)
    if picks and tuple(picks) == known:
        return {}
    return {"columns": tuple(picks)} if len(picks) > 1 else None


def _values_and_groups(table: _Table) -> dict[str, Any] | None:
    st.markdown("**Which values, and which groups?**", width="content")
    labels = {"value": "The values", "group": "The groups"}
    picks = {role: table.menu(label, table.known.get(role)) for role, label in labels.items()}
    if None in picks.values():
        return None
    return {} if picks.items() <= table.known.items() else picks


def ask(
    read: Read,
    choices: Choices,
    design: Design,
    above: DeltaGenerator,
    folded: DeltaGenerator,
) -> Choices | None:
    """With the visitor's answers; None while one is missing.

    The questions stand `above` the result, unless the table has just the columns that are needed.
    """
    table = _Table.of(read(choices))
    if len(table.offers) < 2 or table.known.get("layout", BY_GROUP) not in _OF_COLUMNS:
        return choices
    if not (table.asked or table.known):  # it has failed for another reason
        return choices
    place = above if table.asked or table.has_spare_columns else folded
    with place, st.container(key="roles"):
        reason = st.empty()
        layout: Any = choices.layout or _form(table, f"form-{_form_of(design)}")
        if layout and layout != table.known.get("layout"):
            table = _Table.of(read(choices := replace(choices, layout=layout)))
        said: dict[str, Any] | None = {} if layout else None
        if layout in _OF_COLUMNS:
            with controls.row():
                is_long = layout == BY_GROUP
                said = _values_and_groups(table) if is_long else _samples(table, design)
    if said is None:
        why = table.asked.question if table.asked else "Say which column is which."
        (reason if place is above else above).info(markdown_text(why))
        return None
    return replace(choices, layout=layout, **said) if said else choices
