"""Predict first: a page shows its question and its data, and neither finds nor sends its answer."""

import streamlit as st

from moodviz.distribution.null import Null
from moodviz.figures.data import data_figure
from moodviz.figures.distribution import curve_alone
from moodviz.reading import Data
from moodviz.ui.widgets import live, settings, show

_KEY = "reveal"


def is_on() -> bool:
    return not settings.stored_switch(_KEY, True)


def switch() -> None:
    tip = "Keeps the answer back, on every page, until you reveal it."
    settings.switch(_KEY, "Predict first", True, is_reversed=True, help=tip, width="content")


def reveal_button() -> None:
    st.button("Reveal the answer", type="primary", on_click=settings.choose, kwargs={_KEY: "yes"})


def curve(null: Null) -> None:
    described = f"The {null.curve_name} curve, without the exact distribution"
    live.figure(curve_alone(null), "curve", described)


def data(samples: Data) -> None:
    live.figure(data_figure(samples, with_estimate=False), "data", "The data")


def ask(question: str) -> None:
    show.answer(f"**Predict first.** {question}")
    reveal_button()
