"""Putting sentences, figures and tables on a page."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from moodviz.basics.table_formats import Tabular, markdown_text
from moodviz.distribution.critical_values import Progress
from moodviz.figures.template import Spec
from moodviz.statistics import Statistic
from moodviz.ui.widgets import saving, settings


class _Finished(go.Figure):  # type: ignore[misc]
    """Hands Streamlit a figure as it is. Given the dictionary, it would validate all of it."""

    def __init__(self, spec: Spec) -> None:
        super().__init__(layout={"template": {}})
        object.__setattr__(self, "spec", spec)  # Plotly refuses attributes that it does not know

    def to_dict(self) -> Spec:
        return dict(self.spec)


def answer(markdown: str, terms: str | None = None) -> None:
    """The sentence that answers the page's question. It must hold no text of the user's."""
    with st.container(key="answer"):
        st.markdown(markdown, help=terms)


def error(problem: Exception | str) -> None:
    st.error(markdown_text(str(problem)))


def figure(spec: Spec, name: str, description: str, **events: Any) -> None:
    image = settings.stored(
        "image", "png", lambda text: text if text in saving.IMAGE_FORMATS else None
    )
    config = {
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {
            "format": image,
            "filename": f"moodviz-{name}",
            "width": 1000,
            "scale": 2 if image == "png" else 1,
        },
    }
    # A chart that keeps its key keeps its old frames too, so an animation goes without one.
    key = None if "frames" in spec else name
    height = spec["layout"]["height"]  # holds its room while Plotly loads
    st.plotly_chart(
        _Finished(spec), height=height, key=key, config=config, alt=description, **events
    )


def html_table(html: str, description: str, kind: str = "") -> None:
    st.html(
        f'<div class="moodviz-table {kind}" tabindex="0" role="region" '
        f'aria-label="{escape(description)}">{html}</div>'
    )


def table(content: Tabular, name: str, data: Callable[[], Tabular] | None = None) -> None:
    """A table that can be saved. `data` is a fuller version for the spreadsheet."""
    title = name.replace("-", " ")
    html_table(content.html(), title)
    saving.offer_table(title.capitalize(), name, data or (lambda: content), content.latex)


def fold(label: str, key: str, content: Callable[[], None], open_at_first: bool = False) -> None:
    """The content is made only while it is open, because figures cost time even when hidden."""
    first = st.session_state.setdefault(f"opens-{key}", open_at_first)
    box = st.expander(label, first, key=f"fold-{key}", on_change="rerun")
    if box.open:
        with box:
            content()


def definition(statistic: Statistic) -> None:
    where = "$r_i$ is a rank among all $N = m + n$ values" if "r_i" in statistic.formula else ""
    where = statistic.where or where
    symbols = f" Here {where}." if where else ""
    compared = " and ".join(f"{word}s" for word in statistic.compares.value.split(" or "))
    st.caption(
        f"{statistic.title} compares {compared} by {statistic.meaning}: "
        f"${statistic.formula}$.{symbols}"
    )


@contextmanager
def progress(text: str) -> Iterator[Progress]:
    """A bar that appears only if there is work to report."""
    place, shown = st.empty(), time.monotonic()

    def report(done: float) -> None:
        nonlocal shown
        if time.monotonic() > shown + 0.3:
            shown = time.monotonic()
            place.progress(min(done, 1.0), text)

    yield report
    place.empty()
