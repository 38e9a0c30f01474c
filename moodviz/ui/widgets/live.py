"""The Streamlit component that draws every figure. Its modules are in `figures/browser/`.

Python counts, and the browser looks up what it was sent. It sends back the settings that a visitor
has made in a figure, and may ask for more of the frames that its sliders can reach.
"""

import hashlib
import secrets
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component

from moodviz.figures.encoding import BROWSER, plain
from moodviz.ui.widgets import saving, settings
from moodviz.ui.widgets.messages import messages

_PLOTLY = Path(plotly.__file__).with_name("package_data")
_component = st.components.v2.component(
    "moodviz",
    html='<p class="moodviz-missing" aria-live="polite"></p><div class="moodviz"></div>',
    js=Path(__file__).with_name("loader.js").read_text(encoding="utf-8"),
    isolate_styles=False,
)


@cache
def _version() -> str:
    """It is part of each address, so that no browser keeps a module of another release."""
    sources = b"".join(path.read_bytes() for path in sorted(BROWSER.iterdir()))
    return hashlib.sha256(sources + plotly.__version__.encode()).hexdigest()[:10]


@cache
def _served(name: str, folder: Path) -> str:
    """Streamlit serves the folder of a component of its older kind, which need never be shown."""
    return f"component/{declare_component(f'{name}-{_version()}', path=folder).name}/"


def _sent(key: str, name: str) -> Any:
    """A message can arrive after its figure has left the page, and is then lost with it."""
    return st.session_state.get(key, {}).get(name)


def _take_settings(key: str) -> None:
    sent = _sent(key, "chosen") or {}
    settings.take(sent.get("settings", {}))
    messages().has_a_figure_spoken = True
    st.session_state[f"heard-{key}"] = sent.get("token")


def heard(key: str) -> object:
    """The token of the last settings that came from that figure."""
    return st.session_state.get(f"heard-{key}")


def show(key: str, data: dict[str, Any], on_wanted: Callable[[object], None] | None = None) -> None:
    """`data` names its view, and holds no arrays. `on_wanted` gets what the browser asks for."""
    shared = {
        "module": _served("figures", BROWSER) + "mount.js",
        "plotly": _served("plotly", _PLOTLY) + "plotly.min.js",
        "image": saving.image_format(),
        "heard": heard(key),
        "session": st.session_state.setdefault("session", secrets.token_hex(4)),
    }
    _component(
        key=key,
        data=data | shared,
        on_chosen_change=lambda: _take_settings(key),
        on_wanted_change=lambda: on_wanted and on_wanted(_sent(key, "wanted")),
    )


def figure(spec: dict[str, Any], name: str, description: str, picks: Sequence[str] = ()) -> None:
    """A click on a point sets the controls that `picks` names: one to its x, any other to its y."""
    data = {"view": "figure", "spec": spec, "name": name, "description": description}
    show(name, plain(data | {"picks": [*picks]}))
