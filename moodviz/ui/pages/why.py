"""The Distribution page's view of why a sum of scores has its shape."""

import math

import streamlit as st

from moodviz.basics.formatting import quoted
from moodviz.distribution.family import Family
from moodviz.errors import InputError
from moodviz.figures import why as figures
from moodviz.reading.numbers import read_cell
from moodviz.statistics import Sizes
from moodviz.teaching.why import MOST_RANKS, Why
from moodviz.ui.widgets import live, predict, settings, show


def ask_for_a_bar(symbol: str) -> str:
    """A click on the picture sets it too."""
    return settings.text("bar", f"Open the bar at {symbol} =", "", placeholder="the tallest")


def _wanted(text: str) -> float | None:
    if not text.strip():
        return None
    numbers = [value for value in read_cell(text)[1:] if math.isfinite(value)]
    if not numbers:
        raise InputError(f"{quoted(text)} is not a number. Type a value, or leave the box empty.")
    return numbers[0]


def render(family: Family, sizes: Sizes, bar: str) -> None:
    why, statistic = Why(family, sizes, _wanted(bar)), family.statistic
    if not statistic.is_sum:
        raise InputError(
            f"This view is for a sum of scores, and {statistic.symbol} is none. Choose another "
            "test or view."
        )
    if not (why.null.problem.deviation and why.null.has_its_curve):
        show.answer("**Every arrangement gives the same value**, so there is no shape to explain.")
        return
    if predict.is_on():
        predict.ask(
            f"From these scores: which value of {statistic.symbol} comes most often, and why?"
        )
        live.figure(figures.scores(why), "scores", "The score of each rank")
        return
    show.answer("  \n".join(why.sentences()))
    left, right = st.columns(2, gap="medium")
    with left:
        live.figure(figures.scores(why), "scores", "The score of each rank")
        if len(why.scores) <= MOST_RANKS:
            live.figure(figures.arrangements(why), "arrangements", "The ranks in the opened bar")
        else:
            st.caption(f"Arrangements are drawn for at most {MOST_RANKS} values.")
    with right:
        described = f"The distribution of {statistic.symbol}"
        live.figure(figures.distribution(why), "bars-to-open", described, picks=("bar",))
        live.figure(figures.moments(why), "moments", "The skewness and kurtosis at other sizes")
        live.figure(figures.tails(why), "tails", "Each tail over the normal curve's")
