"""The Distribution page."""

from dataclasses import replace
from itertools import pairwise

import streamlit as st

from moodviz.basics.formatting import listed, probability
from moodviz.distribution.histogram import null_histogram
from moodviz.distribution.null import Null
from moodviz.exports.distributions import distribution_table
from moodviz.exports.offline import offline_page
from moodviz.figures.distribution import four_sizes
from moodviz.figures.sizes import Look, Sliders
from moodviz.statistics import DESIGNS, MOOD, Design, Statistic
from moodviz.teaching.rejection import about_sizes
from moodviz.ui.pages import playground
from moodviz.ui.widgets import controls, live, predict, saving, settings, show, sliders
from moodviz.ui.widgets.frame import Page, frame

FIGURE_1_SIZES = (5, 7, 10, 15)
# An address with view=grow gets the first, like any unknown view, and so has its sliders.
_VIEWS = {
    "pmf": "Probabilities",
    "cdf": "Cumulative",
    "p-values": "p-values",
    "figure-1": "Four sizes",
}
_START = {
    "test": "",
    "view": "pmf",
    "log": "no",
    "alpha": 0.05,
    "sides": "two-sided",
    "equal": "yes",
}


def _introduction(design: Design, statistic: Statistic) -> None:
    st.caption(
        f"{design.data} **{statistic.symbol}** is {statistic.meaning}. "
        f"The picture shows how it varies by chance if {design.hypothesis}."
    )


def _figure_1(statistic: Statistic, count: int) -> None:
    if predict.is_on():
        sizes = listed([*map(str, FIGURE_1_SIZES)], "or")
        predict.ask(f"At which size does the curve first fit {statistic.symbol} well: {sizes}?")
        return
    histograms = {n: null_histogram(Null.of(statistic, (n,) * count)) for n in FIGURE_1_SIZES}
    each = DESIGNS[statistic.design].each
    counted = {size: h for size, h in histograms.items() if not h.draws}
    gaps = [f"{probability(h.gap, h.interval(h.gap))} at {size}" for size, h in counted.items()]
    improves = all(later.gap < earlier.gap for earlier, later in pairwise(counted.values()))
    headline = "improves" if improves else "does not improve at every step"
    show.answer(
        f"**The fit {headline} as the samples grow:** the largest gap between the cdfs is "
        f"{listed(gaps)}."
        if len(gaps) > 1
        else "**Compare the bars with the curve** as the samples grow."
    )
    live.figure(
        four_sizes({f"{each}{size}": h for size, h in histograms.items()}, statistic),
        "figure-1",
        f"The exact and the {statistic.curve_name} distribution at four sample sizes",
    )
    binned = [str(size) for size, histogram in histograms.items() if histogram.binned]
    bins = f" At {listed(binned)} the values are grouped in bins." if binned else ""
    if sampled := [str(size) for size, histogram in histograms.items() if histogram.draws]:
        bins += f" Not exact at {listed(sampled)}: those are random arrangements."
    source = (
        "These are the sizes of Figure 1 in a paper on exact critical values for Mood's test, "
        "which extends Odiase and Ogbonmwan (2005)."
    )
    st.caption((source if statistic is MOOD else "") + bins)


def _on_sliders(page: Page, statistic: Statistic, view: str, log: bool) -> None:
    with page.side:
        null = controls.which_null(page.design, statistic, with_switch=predict.is_on())
        with controls.row():
            alpha, alternative = controls.alpha(), controls.alternative(statistic)
    if predict.is_on():
        predict.ask(
            f"At {null}, what shape has the exact distribution of {statistic.symbol}? Will a test "
            f"that trusts this curve raise false alarms more or less often than α = {alpha:g}?"
        )
        predict.curve(null)
        return
    look = Look(alpha, alternative, view, log)
    shown = Sliders(page.design, null, look, controls.are_linked(page.design))
    sliders.show(shown)
    if view != "p-values":
        page.rest.caption(f"Point at a bar for its tail and its p-values. {about_sizes(statistic)}")
    saving.offer_table(
        "The distribution",
        "-".join(map(str, [statistic.name, *null.sizes])),
        lambda: distribution_table(null),
        lambda: distribution_table(null, as_drawn=True).latex(),
    )
    saving.offer_live_page(
        lambda: offline_page(shown, playground.beside(statistic, alpha, alternative))
    )


def _question(design: Design) -> str:
    return f"How close is the exact distribution to the {controls.curve(design)} curve?"


def render() -> None:
    with frame("Distribution", _question) as page:
        with page.side:
            statistic = controls.which_test(page.design)
            sizes = st.container()
            view = settings.radio("view", "View", _VIEWS, "pmf", width=260)
            log = view in ("pmf", "cdf") and settings.switch("log", "Log scale", False)
            controls.try_this(page.design.prompts.get("Distribution", {}), _START)
            _introduction(page.design, statistic)
        if view == "figure-1":
            with sizes:
                count = controls.sample_count(page.design)
            _figure_1(statistic, count)
        else:
            _on_sliders(replace(page, side=sizes), statistic, view, log)
        with page.rest:
            show.definition(statistic)
