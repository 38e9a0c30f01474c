"""Putting sentences, figures and tables on a page."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from moodviz.basics.table_formats import Tabular, markdown_text
from moodviz.distribution.critical_values import Progress
from moodviz.inference.working import Working
from moodviz.inference.working.steps import typeset
from moodviz.statistics import Statistic
from moodviz.ui.widgets import saving

_FIRST_REPORT, _BETWEEN_REPORTS = 0.2, 0.3  # seconds


def answer(markdown: str) -> None:
    """The sentence that answers the page's question. It must hold no text of the user's."""
    with st.container(key="answer"):
        st.markdown(markdown)


def error(problem: Exception | str) -> None:
    st.error(markdown_text(str(problem)))


def html_table(html: str, description: str, kind: str = "") -> None:
    st.html(
        f'<div class="moodviz-table {kind}" tabindex="0" role="region" '
        f'aria-label="{escape(description)}">{html}</div>'
    )


def table(
    content: Tabular, name: str, data: Callable[[], Tabular] | None = None, kind: str = ""
) -> None:
    """A table that can be saved. `data` is a fuller version for the spreadsheet."""
    title = name.replace("-", " ")
    html_table(content.html(), title, kind)
    saving.offer_table(title.capitalize(), name, data or (lambda: content), content.latex)


def fold(label: str, key: str, content: Callable[[], None], open_at_first: bool = False) -> None:
    """The content is made only while it is open, because figures cost time even when hidden."""
    first = st.session_state.setdefault(f"opens-{key}", open_at_first)
    box = st.expander(label, first, key=f"fold-{key}", on_change="rerun")
    if box.open:
        with box:
            content()


def working(steps: Working) -> None:
    for place, step in enumerate(steps, start=1):
        st.markdown(f"**{place}. {step.title}.** {markdown_text(step.text)}")
        if step.table:
            html_table(step.table.html(), f"The table of step {place}", "moodviz-narrow")
        if step.equations:
            st.markdown("  \n".join(f"${typeset(line)}$" for line in step.equations))


def formula(statistic: Statistic) -> str:
    where = "$r_i$ is a rank among all $N = m + n$ values" if "r_i" in statistic.formula else ""
    where = statistic.where or where
    return f"${statistic.formula}$." + (f" Here {where}." if where else "")


def definition(statistic: Statistic) -> None:
    compared = " and ".join(f"{word}s" for word in statistic.compares.value.split(" or "))
    does = f"uses {statistic.symbol}," if statistic.finds else f"compares {compared} by"
    st.caption(f"{statistic.title} {does} {statistic.meaning}: {formula(statistic)}")


@contextmanager
def progress(text: str, meanwhile: Callable[[], None] | None = None) -> Iterator[Progress]:
    """A bar that appears only if the work takes long. Under it `meanwhile` shows what is ready."""
    place, due = st.empty(), time.monotonic() + _FIRST_REPORT

    @cache
    def bar() -> DeltaGenerator:
        if meanwhile is None:
            return place
        with place.container(key="meanwhile"):
            above = st.empty()
            meanwhile()
        return above

    def report(done: float) -> None:
        nonlocal due
        if time.monotonic() > due:
            bar().progress(min(done, 1.0), text)
            due = time.monotonic() + _BETWEEN_REPORTS

    yield report
    place.empty()
