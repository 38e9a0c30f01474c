"""What every page has around it: the menu, the question, the footer, and errors as messages."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.errors import StreamlitAPIException

from moodviz import __version__
from moodviz.basics import stopping
from moodviz.errors import MoodvizError
from moodviz.figures.encoding import BROWSER
from moodviz.statistics import Design
from moodviz.statistics.designs.registry import usual_design
from moodviz.ui.server import janitor
from moodviz.ui.server.turns import turn
from moodviz.ui.widgets import controls, messages, predict, saving, settings, show

PAGES = {
    "Distribution": "app.py",
    "Playground": "pages/6_Playground.py",
    "Critical values": "pages/1_Critical_values.py",
    "Calculator": "pages/2_Calculator.py",
    "Permutations": "pages/3_Permutations.py",
    "Normal approximation": "pages/4_Normal_approximation.py",
    "Power": "pages/5_Power.py",
    "Practice": "pages/7_Practice.py",
}
_STYLE = "".join(
    folder.joinpath("style.css").read_text(encoding="utf-8")
    for folder in (files(__package__), BROWSER)
)
_SCRIPT = (files(__package__) / "page.js").read_text(encoding="utf-8")


@dataclass(frozen=True)
class Page:
    """Its answer and main picture come first, and are what a page writes by default.

    On a wide screen the controls stand at the `side`. On a phone they come before the `rest`.
    """

    design: Design
    top: DeltaGenerator
    side: DeltaGenerator
    rest: DeltaGenerator


def _menu(page: str) -> DeltaGenerator:
    """Returns the menu to save from, which is filled last."""
    row: dict[str, Any] = {"horizontal": True, "vertical_alignment": "center", "gap": "xsmall"}
    with st.container(key="menu", **row):
        st.markdown("**moodviz**", width="content")
        # A page that is run as the main script, as AppTest can do, has no others to link to.
        with st.container(key="links", **row), suppress(StreamlitAPIException):
            for label, script in PAGES.items():
                st.page_link(script, label=f"**{label}**" if label == page else label)
        return st.popover("Save", icon=":material/download:", type="tertiary")


def lead_on(uses: dict[str, str]) -> None:
    """Links to other pages, by their words."""
    with st.container(key="uses", horizontal=True), suppress(StreamlitAPIException):
        for words, page in uses.items():
            st.page_link(PAGES[page], label=words)


@contextmanager
def frame(
    name: str,
    question: str | Callable[[Design], str],
    every_design: bool = True,
    can_predict: bool = True,
    explains_designs: bool = False,
) -> Iterator[Page]:
    janitor.watch()
    # Any use of the session's state raises, once the visitor has changed a control or left.
    with turn(), stopping.watched_by(lambda: "page" in st.session_state):
        st.set_page_config(page_title=f"{name} · moodviz", layout="wide")
        st.html(f"<style>{_STYLE}</style>")
        with st.container(key="script"):
            st.html(f"<script>{_SCRIPT}</script>", unsafe_allow_javascript=True)
            messages.run_again_on_reconnecting()
        settings.begin(name)
        saving.begin()
        # One pixel high until the style sheet opens it, so that nothing shows unstyled.
        with st.container(height=1, border=False, key="page"):
            save = _menu(name)
            with st.container(horizontal=True, vertical_alignment="center", key="question"):
                title = st.container()
                if can_predict:
                    predict.switch()
                design = controls.which_design(explains_designs) if every_design else usual_design()
            title.title(question if isinstance(question, str) else question(design), anchor=False)
            with st.container(key="stage"):
                page = Page(design, *(st.container(key=key) for key in ("top", "side", "rest")))
            with page.top:
                try:
                    yield page
                except MoodvizError as error:
                    show.error(error)
            with save, st.container(key="save-menu"):
                saving.menu()
            st.container(key="footer").caption(
                "This page's address holds its settings, and never your data. moodviz "
                f"{__version__}"
            )
        settings.finish()
