"""The figure with sliders. One frame comes with the page, and others as the browser asks."""

import time
from itertools import count

import streamlit as st

from moodviz.basics import stopping
from moodviz.figures.sizes import Sliders
from moodviz.statistics import Sizes
from moodviz.ui.server import turns
from moodviz.ui.widgets import live

_KEY = "sizes"
_BATCH_SECONDS = 0.2
_replies = count()  # the browser reacts only to data that differs from the last


def _asked_for(sliders: Sliders) -> list[Sizes]:
    """The browser names each as "5,7"."""
    wanted = st.session_state.pop("wanted-frames", None)
    try:
        every = [tuple(map(int, key.split(","))) for key in wanted or ()]
    except (AttributeError, TypeError, ValueError):
        return []
    return [values for values in every if sliders.reaches(values)]


def _batch(sliders: Sliders, wanted: list[Sizes]) -> dict[Sizes, str]:
    """The first, and as many more as can be made without keeping anyone's page waiting."""
    frames, end = {}, time.monotonic() + _BATCH_SECONDS
    with stopping.watched_by(lambda: "page" in st.session_state):
        for values in wanted:
            frames[values] = sliders.frame(values)
            if time.monotonic() > end or turns.are_taken():
                break
    return frames


@st.fragment
def _supplied(sliders: Sliders, heard: object) -> None:
    """What the browser sends reruns this function alone."""
    if live.heard(_KEY) != heard:  # new sizes, which the whole page must follow
        st.rerun()
    wanted = _asked_for(sliders)
    data = sliders.data(_batch(sliders, wanted or [sliders.values]))
    data |= {"reply": next(_replies), "isBusy": bool(wanted) and turns.are_taken()}
    live.show(_KEY, data, lambda keys: st.session_state.update({"wanted-frames": keys}))


def show(sliders: Sliders) -> None:
    st.session_state.pop("wanted-frames", None)
    _supplied(sliders, live.heard(_KEY))
