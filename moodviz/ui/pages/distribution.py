"""The Distribution page."""

from itertools import pairwise

import streamlit as st

from moodviz.basics.formatting import listed, probability
from moodviz.distribution.family import Family
from moodviz.distribution.histogram import null_histogram
from moodviz.distribution.null import Null
from moodviz.errors import InputError
from moodviz.exports.distributions import distribution_table
from moodviz.exports.offline import offline_page
from moodviz.figures.distribution import four_sizes
from moodviz.figures.sizes import Look, Sliders
from moodviz.statistics import DESIGNS, MOOD, Design, Statistic
from moodviz.teaching.rejection import about_false_alarms
from moodviz.ui.pages import playground, why
from moodviz.ui.widgets import controls, exploring, live, predict, saving, settings, show, sliders
from moodviz.ui.widgets.exploring import Explored
from moodviz.ui.widgets.frame import Page, frame, lead_on

FIGURE_1_SIZES = (5, 7, 10, 15)
# An address with view=grow gets the first, like any unknown view, and so has its sliders.
_VIEWS = {
    "pmf": "Probabilities",
    "cdf": "Cumulative",
    "p-values": "p-values",
    "figure-1": "Four sizes",
    "why": "Why this shape?",
}
_START = {
    "test": "",
    "view": "pmf",
    "log": "no",
    "alpha": 0.05,
    "sides": "two-sided",
    "equal": "yes",
    "bar": "",
    **exploring.START,
}
_USES = {
    "Learn the idea": "Permutations",
    "Look up a p-value": "Critical values",
    "Test my data": "Calculator",
}


def _introduction(statistic: Statistic, view: str) -> None:
    finds = statistic.finds or f"of a difference in **{statistic.compares.value}**"
    link, _, sought = finds.partition(" ")
    does = "looks for" if link == "of" else "asks whether"
    picture = f" The picture shows how its statistic, {statistic.symbol}, varies by chance alone."
    has_it = view != "p-values"
    st.markdown(f"{statistic.title} {does} {sought}.{picture if has_it else ''}")


def _views(statistic: Statistic) -> dict[str, str]:
    """One that was chosen stays, so that it can say why it does not apply."""
    has_why = statistic.is_sum or settings.peek("view") == "why"
    return {view: label for view, label in _VIEWS.items() if view != "why" or has_why}


def _figure_1(family: Family, count: int) -> None:
    statistic = family.statistic
    if family.scores:
        raise InputError("Typed scores are for one number of values. Choose another view.")
    if predict.is_on():
        sizes = listed([*map(str, FIGURE_1_SIZES)], "or")
        predict.ask(f"At which size does the curve first fit {statistic.symbol} well: {sizes}?")
        return
    histograms = {n: null_histogram(family.at((n,) * count)) for n in FIGURE_1_SIZES}
    each = DESIGNS[statistic.design].each
    counted = {size: h for size, h in histograms.items() if not h.draws}
    gaps = [f"{probability(h.gap, h.interval(h.gap))} at {size}" for size, h in counted.items()]
    improves = all(later.gap < earlier.gap for earlier, later in pairwise(counted.values()))
    headline = "improves" if improves else "does not improve at every step"
    show.answer(
        f"**The fit {headline} as the samples grow:** the largest gap between the cdfs is "
        f"{listed(gaps)}. This is for {family.for_what_data}."
        if len(gaps) > 1
        else "**Compare the bars with the curve** as the samples grow."
    )
    live.figure(
        four_sizes({f"{each}{size}": h for size, h in histograms.items()}, statistic),
        "figure-1",
        f"The exact and the {family.curve_name} distribution at four sample sizes",
    )
    binned = [str(size) for size, histogram in histograms.items() if histogram.binned]
    bins = f" At {listed(binned)} the values are grouped in bins." if binned else ""
    if sampled := [str(size) for size, histogram in histograms.items() if histogram.draws]:
        bins += f" Not exact at {listed(sampled)}: those are random arrangements."
    source = (
        "These are the sizes of Figure 1 in a paper on exact critical values for Mood's test, "
        "which extends Odiase and Ogbonmwan (2005)."
    )
    st.caption((source if family == Family(MOOD) else "") + bins)


def _on_sliders(page: Page, explored: Explored, null: Null, look: Look) -> None:
    statistic = explored.statistic
    if predict.is_on():
        predict.ask(
            f"At {null}, what shape has the exact distribution of {statistic.symbol}? Will a test "
            "that trusts this curve raise false alarms more or less often than "
            f"α = {look.alpha:g}?"
        )
        predict.curve(null)
        return
    is_linked = controls.are_linked(page.design)
    shown = Sliders(page.design, null, look, is_linked, explored.family.ties, explored.is_fixed)
    sliders.show(shown)
    if look.view != "p-values":
        pointing = "Point at a bar for its tail and its p-values."
        page.rest.caption(f"{pointing} {about_false_alarms(statistic)}")
    saving.offer_table(
        "The distribution",
        "-".join(map(str, [statistic.name, *null.sizes, *(["tied"] if null.tie_sizes else [])])),
        lambda: distribution_table(null),
        lambda: distribution_table(null, as_drawn=True).latex(),
    )
    saving.offer_live_page(
        lambda: offline_page(shown, playground.beside(statistic, look.alpha, look.alternative))
    )


def _question(design: Design) -> str:
    return f"How close is the exact distribution to the {exploring.curve_name(design)} curve?"


def render() -> None:
    with frame("Distribution", _question) as page:
        design, errors = page.design, st.container()
        with page.side:
            test, for_sizes, for_views, for_more = (st.container() for _ in range(4))
            with test:
                explored, fold = exploring.ask(design, errors, for_more, has_bars=True)
            statistic = explored.statistic
            with for_views:
                view = settings.radio("view", "View", _views(statistic), "pmf", width=300)
                log = view in ("pmf", "cdf") and settings.switch("log", "Log scale", False)
                controls.try_this(design.prompts.get("Distribution", {}), _START)
            with fold:
                tip = "Close or uneven values are grouped in bins. Without, each has its own line."
                bins = view not in ("pmf", "cdf") or settings.switch("bins", "Bins", True, help=tip)
                controls.try_this(design.prompts.get("Exploring", {}), _START, "try-this-too")
            st.caption(f"{design.data} **{statistic.symbol}** is {statistic.meaning}.")
            lead_on(_USES)
        if view != "why":
            _introduction(statistic, view)
        if view == "figure-1":
            with for_sizes:
                count = controls.sample_count(design)
            explored.check()
            _figure_1(explored.family, count)
        elif view == "why":
            with for_sizes:
                sizes, bar = explored.ask_for_sizes(), why.ask_for_a_bar(statistic.symbol)
            if explored.at(sizes):
                why.render(explored.family, sizes, bar)
        else:
            with for_sizes:
                sizes = explored.ask_for_sizes(with_switch=predict.is_on())
                with controls.row():
                    alpha, alternative = controls.alpha(), controls.alternative(statistic)
            if null := explored.at(sizes):
                look = Look(alpha, alternative, view, log, explored.further_curves, bins)
                _on_sliders(page, explored, null, look)
        page.rest.caption(f"In symbols, {show.formula(statistic)}")
