"""The Calculator page."""

import time

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from moodviz.reading import Data
from moodviz.statistics import Design
from moodviz.ui.pages.calculator import behind, data_entry, options, ordering, output, record
from moodviz.ui.pages.calculator.answer import answer
from moodviz.ui.pages.calculator.work import Work
from moodviz.ui.server.session import remembered
from moodviz.ui.widgets import controls, predict, show
from moodviz.ui.widgets.frame import frame

_AT_ONCE = 0.1  # seconds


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
            shown = answer(result, work.settings.alpha, chosen in work.unfinished, work.estimate)
            said.markdown(shown, unsafe_allow_html=True)

    work.start(chosen)
    update()
    with doubts:
        output.ask_if_paired(work.samples, work.design)
        output.offer_rounding(work.so_far())
    with right:
        output.data(work.so_far(), chosen)
    with left:
        output.null_distribution(work.so_far(), chosen)
    work.find_estimate(chosen)
    if chosen in work.unfinished:
        update()
        work.finish(chosen)
    update()
    with right:
        output.notes(work.so_far(), chosen, work.estimate)
    with below:
        output.cautions(work.so_far(), chosen)
        behind.pairwise(work.so_far(), chosen)
        behind.by_hand(work.so_far(), chosen)
        are_asked_for = options.other_tests(work.design) != list(work.design.default_tests)
        with st.expander("Every p-value, and other tests", are_asked_for and len(work.tests) > 1):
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


def render() -> None:
    with frame("Calculator", lambda each: each.question) as page:
        messages, top = st.container(), st.container()
        below, reading = page.rest.container(), page.rest.container()
        record.begin()
        with page.side:
            chosen = options.which_focus(page.design)
            samples = data_entry.ask(page.design, messages, below=reading)
            tests, settings = options.ask(page.design)
            controls.try_this(page.design.prompts.get("Calculator", {}))
        if samples is not None and any(page.design.tests[test].is_of_trend for test in tests):
            with messages:
                samples = _in_order(samples, page.design, chosen)
        with messages:
            record.say_what_lapsed()
        if samples is not None and predict.is_on():
            title = page.design.tests[chosen].title_in_a_sentence
            with top:
                predict.ask(f"Will {title} reject at α = {settings.alpha:g}? Guess its p-value.")
                predict.data(samples)
                output.about_the_data(samples)
        elif samples is not None:
            _show(Work(samples, tests, settings), chosen, top, below)
