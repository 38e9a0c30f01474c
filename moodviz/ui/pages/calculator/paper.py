"""The paragraph and the figure for a paper, with the visitor's own labels."""

from dataclasses import replace

import streamlit as st

from moodviz.errors import InputError
from moodviz.estimation import Estimate
from moodviz.estimation.beside import can_be_quoted
from moodviz.figures.encoding import plain
from moodviz.figures.paper import LARGEST_MM, SMALLEST_MM, Look, for_a_paper
from moodviz.inference.paper import paragraph
from moodviz.inference.results import Result
from moodviz.reading.forms import FORMS
from moodviz.statistics import DESIGNS
from moodviz.ui.pages.calculator import record
from moodviz.ui.widgets import controls, live, settings, show

_MOST_RENAMED = 8  # samples


def _renamed(result: Result) -> Result:
    """A label belongs to the name that it replaces, so other data do not inherit it."""
    form, names, variable = FORMS[DESIGNS[result.design].reads], result.names, result.variable
    with controls.row():
        if not form.has_variables:
            label, usual = "What was measured", variable or "Such as IL-6 (pg/mL)"
            typed = record.text(f"variable-{variable}-{names}", label, placeholder=usual, width=300)
            variable = typed or variable
        if len(names) <= _MOST_RENAMED:
            names = tuple(
                record.text(f"name-{j}-{name}", f"Name {j}", placeholder=name, width=145) or name
                for j, name in enumerate(names, start=1)
            )
    return replace(result, names=names, variable=variable)


def _look(result: Result) -> Look:
    usual, has_groups = Look(), not FORMS[DESIGNS[result.design].reads].has_variables
    with controls.row():
        x_label = record.text("x-label", "Under the names", width=300) if has_groups else ""
        width, height = (
            settings.whole(key, f"{key.capitalize()}, mm", SMALLEST_MM, LARGEST_MM, size, width=145)
            for key, size in (("width", round(usual.width)), ("height", round(usual.height)))
        )
    show_p = settings.switch("show-p", "Show the p-value", True)
    return Look(width=width, height=height, x_label=x_label or None, show_p=show_p)


def present(result: Result, alpha: float, found: Estimate | str | None) -> None:
    said = st.container()
    figure, labels = st.columns(2, gap="medium")
    with labels:
        result, look = _renamed(result), _look(result)
    quoted = found if isinstance(found, Estimate) and can_be_quoted(found, result) else None
    said.code(paragraph(result, alpha, quoted), language=None, wrap_lines=True)
    with figure:
        try:
            if result.data:
                live.show(
                    "paper",
                    plain({"view": "paper", "spec": for_a_paper(result.data, result, look)}),
                )
        except InputError as error:
            show.error(error)
