"""The Distribution page."""

from typing import Any

import streamlit as st

from moodviz.basics.cache import cached
from moodviz.basics.formatting import big_count, listed, number, probability
from moodviz.basics.options import Alternative
from moodviz.distribution.histogram import Histogram, null_histogram
from moodviz.distribution.null import Null
from moodviz.distribution.tail_ratios import tail_ratios
from moodviz.exports.distributions import distribution_table
from moodviz.figures import growth
from moodviz.figures.distribution import Region, exact_beside_curve, four_sizes
from moodviz.figures.tail_ratios import ratios_along_the_tail
from moodviz.figures.template import Spec
from moodviz.statistics import DESIGNS, MOOD, Design, Statistic
from moodviz.teaching import quoting
from moodviz.teaching.rejection import Rejection, about_sizes
from moodviz.teaching.survey import growing_sizes
from moodviz.ui.widgets import controls, saving, settings, show
from moodviz.ui.widgets.frame import frame

FIGURE_1_SIZES = (5, 7, 10, 15)
_LARGEST_GROWN = 30
_VIEWS = {
    "pmf": "Probabilities",
    "cdf": "Cumulative",
    "p-values": "p-values",
    "grow": "Drag m = n",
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
_FOUND_BY = {
    "exact": "Exact probabilities over {} equally likely arrangements, found by counting.",
    "inversion": (
        "Exact probabilities over {} equally likely arrangements, found by numerical inversion, "
        "to nine digits."
    ),
    "smoothed": (
        "Not exact: counting {} arrangements would be slow, so the probabilities are smoothed, "
        "to two digits or better."
    ),
    "monte-carlo": "Not exact: counting {} arrangements would be slow, so these are random ones.",
}


def _introduction(design: Design, statistic: Statistic) -> None:
    st.caption(
        f"{design.data} **{statistic.symbol}** is {statistic.meaning}. "
        f"The picture shows how it varies by chance if {design.hypothesis}."
    )


def _how_drawn(histogram: Histogram, statistic: Statistic) -> str:
    count = (
        f"{histogram.arrangements:,}"
        if histogram.arrangements
        else big_count(histogram.log10_arrangements)
    )
    parts = [_FOUND_BY[histogram.method].format(count)]
    if histogram.binned:
        why = "too many to draw" if statistic.evenly_spaced else "unevenly spaced"
        parts.append(
            f"The values are {why}, so they are grouped in bins {number(histogram.width, 4)} wide."
        )
    if not histogram.complete:
        parts.append("The far ends of the tails are not drawn.")
    if histogram.deviation:
        parts.append(
            f"The {statistic.curve} density is multiplied by the bars' spacing to fit their axis."
        )
    if histogram.deviation and not histogram.draws:  # whose gap would be mostly their own noise
        where = "" if histogram.listed else " at the bins' edges"
        parts.append(
            f"The largest gap between the two cdfs{where} is "
            f"{probability(histogram.gap, histogram.interval(histogram.gap))}."
        )
    return " ".join(parts)


def _figure_1(statistic: Statistic, count: int) -> None:
    histograms = {n: null_histogram(Null.of(statistic, (n,) * count)) for n in FIGURE_1_SIZES}
    each = DESIGNS[statistic.design].each
    counted = {size: h for size, h in histograms.items() if not h.draws}
    gaps = [f"{probability(h.gap, h.interval(h.gap))} at {size}" for size, h in counted.items()]
    show.answer(
        f"**The fit improves as the samples grow:** the largest gap between the cdfs is "
        f"{listed(gaps)}."
        if len(gaps) > 1
        else "**Compare the bars with the curve** as the samples grow."
    )
    show.figure(
        four_sizes({f"{each}{size}": h for size, h in histograms.items()}, statistic),
        "figure-1",
        f"The exact and the {statistic.curve} distribution at four sample sizes",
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


@cached
def _frame(null: Null, alpha: float, alternative: Alternative) -> list[Spec]:
    histogram, sizes = null_histogram(null, growth.MOST_BARS), f"{null.design.each}{null.sizes[0]}"
    return growth.frame(histogram, sizes, Rejection.of(null, alpha, alternative))


def _growth(statistic: Statistic, count: int, alpha: float, alternative: Alternative) -> None:
    design, frames = DESIGNS[statistic.design], {}
    with show.progress("Counting each size") as progress:
        for size in growing_sizes(statistic, _LARGEST_GROWN):
            null = Null.of(statistic, (size,) * count)
            frames[size] = _frame(null, alpha, alternative)
            progress(size / _LARGEST_GROWN)
    show.answer(
        f"**Drag the slider, or press Play,** and watch it settle on the {statistic.curve} curve.",
        about_sizes(statistic),
    )
    title = f"{statistic.label}: {statistic.symbol} as the samples grow"
    figure = growth.growth(
        frames, null_histogram(null), title, design.each, controls.first_size(design)
    )
    show.figure(figure, "growth", "The distribution at each sample size, on a slider")


def _one_size(rejection: Rejection, cumulative: bool, log: bool) -> None:
    histogram, statistic, null = rejection.histogram(), rejection.statistic, rejection.null
    ratios = tail_ratios(null, rejection.alternative)
    if log and ratios:
        show.answer(quoting.far_tail(ratios, statistic.curve))
    elif histogram.deviation:
        show.answer(rejection.verdict(), about_sizes(statistic))
    else:
        show.answer(
            "**Every arrangement gives the same value**, so there is nothing to approximate."
        )
    look: dict[str, Any] = {"cumulative": cumulative, "log": log, "error": True, "height": 410}
    figure = exact_beside_curve(histogram, statistic, str(null), Region.of(rejection), **look)
    show.figure(
        figure,
        "distribution",
        f"The distribution of {statistic.symbol} and the {statistic.curve} curve",
    )
    if ratios and not log:
        st.markdown(quoting.how_far_out(ratios, statistic.curve))
    st.caption(_how_drawn(histogram, statistic))
    saving.offer_table(
        "The distribution",
        "-".join(map(str, [statistic.name, *null.sizes])),
        lambda: distribution_table(null),
        lambda: distribution_table(null, as_drawn=True).latex(),
    )


def _p_values(null: Null, alternative: Alternative) -> None:
    ratios, curve = tail_ratios(null, alternative), null.statistic.curve
    show.answer(f"**{quoting.how_far_out(ratios, curve)}**")
    if ratios:
        title = f"{null.statistic.label}: how far off the {curve} p-value is"
        figure = ratios_along_the_tail({str(null): ratios}, curve, title)
        show.figure(figure, "tail-ratios", f"The {curve} p-value over the exact one")
        st.caption(
            f"Above 1 the {curve} p-value is too large, and understates the evidence. Below 1 it "
            "is too small, and overstates it."
        )


def _question(design: Design) -> str:
    return f"How close is the exact distribution to the {controls.curve(design)} curve?"


def render() -> None:
    with frame("Distribution", _question) as design:
        introduction, top = st.container(), controls.row()
        with top:
            statistic = controls.which_test(design)
        with introduction:
            _introduction(design, statistic)
        with controls.row():
            views = _VIEWS | {"grow": f"Drag {design.each.removesuffix(' = ')}"}
            view = settings.radio("view", "View", views, "pmf", label_visibility="collapsed")
            log = view in ("pmf", "cdf") and settings.switch("log", "Log scale", False)
            controls.try_this(design.prompts.get("Distribution", {}), _START, width="content")
        if view == "figure-1":
            with top:
                count = controls.sample_count(design)
            _figure_1(statistic, count)
        elif view == "grow":
            with top:
                count = controls.sample_count(design)
                alpha, alternative = controls.alpha(), controls.alternative(statistic)
            _growth(statistic, count, alpha, alternative)
        else:
            with top:
                null = controls.which_null(statistic)
                alpha, alternative = controls.alpha(), controls.alternative(statistic)
            if view == "p-values":
                _p_values(null, alternative)
            else:
                _one_size(Rejection.of(null, alpha, alternative), view == "cdf", log)
        show.definition(statistic)
