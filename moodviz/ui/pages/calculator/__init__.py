"""The Calculator page."""

import time
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from moodviz.reading import Data
from moodviz.samples.pooled import Pooled
from moodviz.statistics import Design, Statistic
from moodviz.ui.pages.calculator import (
    behind,
    comparisons,
    data_entry,
    options,
    ordering,
    output,
    record,
    which_test,
)
from moodviz.ui.pages.calculator.answer import Answer
from moodviz.ui.pages.calculator.work import Work
from moodviz.ui.server.session import remembered
from moodviz.ui.widgets import controls, exploring, predict, show
from moodviz.ui.widgets.frame import frame

_AT_ONCE = 0.1  # seconds


def _keep_ties(design: Design, data: Data | None, as_tested: Pooled | None = None) -> None:
    example = data_entry.chosen_example(design)
    label = example.label if example else ""
    exploring.keep_ties(design, data.samples if data else (), label, as_tested)


def _show(work: Work, chosen: str, top: DeltaGenerator, below: DeltaGenerator) -> None:
    """The chosen test first, with its pictures. Then the others, and last what is slow to count."""
    with top:
        said, doubts = st.container(key="answer").empty(), st.container()
        left, right = st.columns([4, 3], gap="medium")

    def update() -> None:
        if isinstance(result := work.outcome(chosen), str):
            with said:
                show.error(result)
        else:
            shown = Answer.of(result, work.settings.alpha, work.estimate, chosen in work.unfinished)
            said.markdown(shown.html(), unsafe_allow_html=True)

    work.start(chosen)
    update()
    with doubts:
        output.warn_of_codes(work.samples)
        output.offer_other_designs(work.samples, work.design)
        output.offer_rounding(work.so_far())
        output.offer_remedies(work.so_far(), chosen)
    with right:
        output.data(work.so_far(), chosen)
    result = work.so_far().result_of(chosen)
    picture_waits = chosen in work.unfinished and result is not None and result.is_by_curve
    if not picture_waits:
        with left:
            output.null_distribution(work.so_far(), chosen)
    if result and result.definition.is_distribution_free:  # rounding or a shift changes the ties
        _keep_ties(work.design, work.samples, result.pooled)
    work.find_estimate(chosen)
    if chosen in work.unfinished:
        update()
        work.finish(chosen)
    update()
    with right:
        output.notes(work.so_far(), chosen, work.estimate)
    with left:
        if picture_waits:
            output.null_distribution(work.so_far(), chosen)
        output.about_the_curves(work.so_far(), chosen)
    with below:
        output.other_software(work.so_far(), chosen)
        compared = comparisons.present(work.so_far(), chosen)
        place = st.empty()
    begun = time.monotonic()
    for _ in work.others_in_turn(chosen):
        # Every change costs the browser a drawing, so what comes at once is shown at once.
        if time.monotonic() > begun + _AT_ONCE:
            with place.container():
                output.results(work.so_far(), chosen, work.unfinished)
    with place.container():
        output.results(analysis := work.so_far(), chosen, work.unfinished)
    if analysis.results:
        analysis = replace(analysis, comparisons=compared)
        with below:
            behind.folds(analysis, chosen, work.estimate)
        behind.offer_files(analysis, chosen)


def _in_order(samples: Data, design: Design, chosen: str) -> Data | None:
    """Under a test of trend, the pictures and tables follow its order too."""
    ordered = ordering.trend(samples, design)
    data_entry.keep(design, ordered)
    if ordered is None or not design.tests[chosen].is_of_trend:
        return ordered
    return remembered("along-the-trend", ordered, ordered.along_the_trend)


def _ask_first(samples: Data, design: Design) -> None:
    which_test.ask(design)
    output.warn_of_codes(samples)
    output.offer_other_designs(samples, design)
    predict.data(samples)
    output.about_the_data(samples)


def _ask_for_a_guess(samples: Data, chosen: Statistic, alpha: float) -> None:
    predict.ask(f"Will {chosen.title_in_a_sentence} reject at α = {alpha:g}? Guess its p-value.")
    output.warn_of_codes(samples)
    predict.data(samples)
    output.about_the_data(samples)


def render() -> None:
    with frame("Calculator", which_test.heading, explains_designs=True) as page:
        design, messages, top = page.design, st.container(), st.container()
        below, reading = page.rest.container(), page.rest.container()
        record.begin()
        with page.side:
            chosen = which_test.menu(design)
            samples = data_entry.ask(design, messages, below=reading)
            settings = options.ask(design, chosen, samples)
            controls.try_this(design.prompts.get("Calculator", {}))
        tests = [*which_test.other_tests(design), chosen.name] if chosen else []
        with messages:
            if samples and chosen and any(design.tests[test].is_of_trend for test in tests):
                samples = _in_order(samples, design, chosen.name)
            record.say_what_lapsed()
        _keep_ties(design, samples)
        if samples is None:
            return
        if chosen is None:
            with top:
                _ask_first(samples, design)
        elif predict.is_on():
            with top:
                _ask_for_a_guess(samples, chosen, settings.alpha)
        else:
            _show(Work(samples, list(dict.fromkeys(tests)), settings), chosen.name, top, below)
