"""The Calculator page."""

import time

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from moodviz.ui.pages.calculator import behind, data_entry, options, output
from moodviz.ui.pages.calculator.work import Work
from moodviz.ui.widgets.frame import frame

_AT_ONCE = 0.1  # seconds


def _show(work: Work, top: DeltaGenerator, middle: DeltaGenerator, bottom: DeltaGenerator) -> None:
    """The chosen test first, the others as they finish, and last whatever is slow to count."""
    with top:
        options.offer_earlier_shift(work.design)
        chosen = output.focus(work.tests, work.design)
        answer, picture = st.container(key="answer").empty(), st.container()
    begun = time.monotonic()
    offers, table = middle.container(), middle.empty()

    def update(with_table: bool = True, if_slow: bool = False) -> None:
        # Every change costs the browser a drawing, so what comes at once is shown at once.
        if if_slow and time.monotonic() < begun + _AT_ONCE:
            return
        analysis = work.so_far()
        for result in analysis.results:
            if result.test == chosen:
                answer.markdown(
                    output.conclusion(analysis, result, chosen in work.unfinished, work.estimate)
                )
        if with_table:
            with table.container():
                output.results(analysis, chosen, work.unfinished, work.estimate)

    work.start(chosen)
    update(with_table=False)
    with picture:
        output.ask_if_paired(work.samples, work.design)
        output.data(work.samples)
    for _ in work.in_turn(chosen):
        update(if_slow=True)
    with offers:
        output.offers(work.so_far(), chosen)
    update(if_slow=True)
    work.find_estimate(chosen)
    for test in sorted(work.unfinished, key=lambda test: (test != chosen, test)):
        update()
        work.finish(test)
    update()
    if (analysis := work.so_far()).results:
        with bottom:
            behind.pairwise(analysis, chosen)
            behind.folds(analysis, chosen, work.estimate)
        behind.offer_files(analysis)


def render() -> None:
    with frame("Calculator", lambda each: each.question) as design, st.container(key="calculator"):
        top, left, rest = st.container(), st.container(), st.container()
        middle, reading, bottom = rest.container(), rest.container(), rest.container()
        with left:
            samples = data_entry.ask(design, messages=top, below=reading)
            tests, settings = options.ask(design, samples)
        if samples is not None and not tests:
            top.info("Choose a test.")
        elif samples is not None:
            _show(Work(samples, tests, settings), top, middle, bottom)
