"""What every page has around it: the menu, the question, the footer, and errors as messages."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.resources import files

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.errors import StreamlitAPIException

from moodviz import __version__
from moodviz.basics import stopping
from moodviz.errors import MoodvizError
from moodviz.statistics import Design
from moodviz.statistics.registry import usual_design
from moodviz.ui.server import janitor
from moodviz.ui.server.turns import turn
from moodviz.ui.widgets import controls, saving, settings, show

PAGES = {
    "Distribution": "app.py",
    "Critical values": "pages/1_Critical_values.py",
    "Calculator": "pages/2_Calculator.py",
    "Permutations": "pages/3_Permutations.py",
    "Normal approximation": "pages/4_Normal_approximation.py",
    "Power": "pages/5_Power.py",
}
_STYLE = (files(__package__) / "style.css").read_text(encoding="utf-8")
_SCRIPT = (files(__package__) / "page.js").read_text(encoding="utf-8")


def _menu(page: str) -> DeltaGenerator:
    """Returns the menu to save from, which is filled last."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="menu"):
        st.markdown("**moodviz**", width="content")
        # A page that is run as the main script, as AppTest can do, has no others to link to.
        with suppress(StreamlitAPIException):
            for label, script in PAGES.items():
                st.page_link(script, label=f"**{label}**" if label == page else label)
        return st.popover("Save", icon=":material/download:", type="tertiary")


@contextmanager
def frame(
    page: str, question: str | Callable[[Design], str], every_design: bool = True
) -> Iterator[Design]:
    janitor.watch()
    # Any use of the session's state raises, once the visitor has changed a control or left.
    with turn(), stopping.watched_by(lambda: "page" in st.session_state):
        st.set_page_config(page_title=f"{page} · moodviz", layout="wide")
        st.html(f"<style>{_STYLE}</style>")
        with st.container(key="script"):
            st.html(f"<script>{_SCRIPT}</script>", unsafe_allow_javascript=True)
        settings.begin(page)
        saving.begin()
        # One pixel high until the style sheet opens it, so that nothing shows unstyled.
        with st.container(height=1, border=False, key="page"):
            save = _menu(page)
            with st.container(horizontal=True, vertical_alignment="center", key="question"):
                title = st.container()
                design = controls.which_design() if every_design else usual_design()
            title.title(question if isinstance(question, str) else question(design), anchor=False)
            with st.container():
                try:
                    yield design
                except MoodvizError as error:
                    show.error(error)
            with save:
                saving.menu()
            st.caption(
                "This page's address holds its settings, and never your data. moodviz "
                f"{__version__}"
            )
        settings.finish()
