"""The Calculator's pictures, its notes and warnings, and the table of all its tests."""

from typing import Any

import numpy as np
import streamlit as st

from moodviz.basics.formatting import counted, listed
from moodviz.basics.notes import kind_of, note_of_kind
from moodviz.basics.table_formats import Tabular, markdown_text
from moodviz.estimation import Estimate
from moodviz.estimation.beside import about_the_interval
from moodviz.exports import details, sentences
from moodviz.exports.data import summary_table
from moodviz.exports.results import (
    about_the_order,
    notes_by_test,
    results_table,
    results_with_estimates,
)
from moodviz.figures.data import data_as_tested, most_points
from moodviz.inference.analysis import Analysis
from moodviz.inference.locations import ENOUGH_TO_CENTRE
from moodviz.inference.results import Result
from moodviz.inference.verdict import NOTES, decide
from moodviz.reading import Data
from moodviz.statistics import BROWN_FORSYTHE, Aspect, Design
from moodviz.teaching import in_hand
from moodviz.ui.pages.calculator import roles
from moodviz.ui.pages.calculator.answer import Answer, estimate_to_show
from moodviz.ui.pages.calculator.wording import for_the_page
from moodviz.ui.server import worker
from moodviz.ui.server.session import remembered
from moodviz.ui.widgets import controls, live, saving, settings, show


def data(analysis: Analysis, chosen: str) -> None:
    samples, result = analysis.samples, analysis.result_of(chosen)
    inputs = samples, chosen, analysis.settings
    figure, shows = remembered("data-figure", inputs, lambda: data_as_tested(analysis, result))
    live.figure(figure, "data", shows)
    about_the_data(samples)


def about_the_data(samples: Data) -> None:
    lines = [for_the_page(note) for note in samples.notes if kind_of(note) != "likely-code"]
    if max(map(len, samples.samples)) > (most := most_points(samples)):
        lines.append(f"At most {most} values of each sample are drawn. The tests use them all.")
    if any(np.isinf(sample).any() for sample in samples.samples):
        lines.append("Infinite values are not drawn.")
    summary = remembered("summary", samples, lambda: summary_table(samples))
    show.table(summary, "summary-of-the-data", kind="moodviz-small")
    if lines:
        st.text("\n".join(lines))


def null_distribution(analysis: Analysis, chosen: str) -> None:
    if not (result := analysis.result_of(chosen)):
        return
    figure = remembered(
        "null-figure",
        (analysis.samples, result),
        lambda: worker.on_samples(analysis.samples, details.observed_on_null, analysis, result),
    )
    if figure:
        description = f"The observed {result.definition.symbol} on its null distribution"
        live.figure(figure, "null-distribution", description)
    else:
        st.caption("This p-value comes from a curve, so it has no distribution to draw.")


def about_the_curves(analysis: Analysis, chosen: str) -> None:
    if not (result := analysis.result_of(chosen)):
        return
    inputs = result, analysis.settings.alpha
    lines = remembered(
        "about-the-curves",
        (analysis.samples, *inputs),
        lambda: worker.on_samples(analysis.samples, in_hand.about_the_curves, *inputs),
    )
    if lines:
        st.caption(" ".join(lines))
    if own := result.own_table():
        show.table(own[0], str(own[0].header[0]).lower(), kind="moodviz-small")
        st.caption(own[1])


def _about_the_estimate(result: Result, alpha: float, found: Estimate | str | None) -> list[str]:
    if not (shown := estimate_to_show(result, found)):
        return []
    lines = about_the_interval(shown, result)
    if not Answer.of(result, alpha, shown).has_estimate:
        claim, interval = shown.in_words(result.called)
        lines.insert(0, f"{claim} ({interval}){sentences.rejected_end(shown, result, alpha)}.")
    return lines


def notes(analysis: Analysis, chosen: str, found: Estimate | str | None) -> None:
    """On the chosen test and its estimate, less what the verdict or a notice has said."""
    if result := analysis.result_of(chosen):
        alpha = analysis.settings.alpha
        caution = decide(result, alpha).caution
        said = {"noise", "blind-median", *([NOTES[caution]] if caution in NOTES else [])}
        every = [*result.notes, *_about_the_estimate(result, alpha, found)]
        lines = [note for note in every if kind_of(note) not in said]
        if result.alternative != analysis.settings.alternative:
            lines.append("This test has no one-sided form, and looks in every direction.")
        if lines:
            st.caption("  \n".join(markdown_text(for_the_page(line)) for line in lines))


def warn_of_codes(samples: Data) -> None:
    if doubts := [note for note in samples.notes if kind_of(note) == "likely-code"]:
        st.warning(markdown_text(" ".join(map(for_the_page, doubts))))


def offer_other_designs(samples: Data, design: Design) -> None:
    for other, doubt in sentences.other_designs(samples, design):
        with st.container(horizontal=True, vertical_alignment="center"):
            kind = other.label.lower()
            st.warning(f"**Are these {kind}?** {doubt}")
            roles.offer_design(f"Test them as {kind}", design, other.name)


def offer_rounding(analysis: Analysis) -> None:
    suggested = [r.suggested_round_to for r in analysis.results if r.suggested_round_to is not None]
    if suggested:
        st.warning(
            "Some values differ by no more than rounding noise, as computed ones often do. "
            "That can break ties and change p."
        )
        label = f"Round to {counted(max(suggested), 'decimal')}"
        st.button(label, on_click=settings.choose, kwargs={"round": max(suggested)})
    if (decimals := analysis.settings.round_to) is not None:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(f"The values are rounded to {counted(decimals, 'decimal')} before the test.")
            st.button("Undo rounding", on_click=settings.choose, kwargs={"round": ""})


def _offer_other_median_rule(result: Result) -> None:
    if note_of_kind("blind-median", result.notes):
        other = "above" if result.median_rule == "below" else "below"
        st.warning(f"No value lies {result.median_rule} the median, so the median test is blind.")
        label = f"Count the values {other} it"
        st.button(label, on_click=settings.choose, kwargs={"median": other})


def _offer_under_a_shift(result: Result, design: Design) -> None:
    """The verdict has said what is wrong. `tests/inference/test_remedies.py` tries the remedies."""

    def use(test: str, label: str, **look: Any) -> None:
        st.button(label, on_click=settings.choose, kwargs={"focus": test}, **look)

    with controls.row():
        for test in design.first_questions.values():
            if design.tests[test].compares is Aspect.LOCATION:
                use(test, "Ask which is larger", type="primary", help=design.tests[test].title)
        if min(result.sizes) >= ENOUGH_TO_CENTRE:
            use(BROWN_FORSYTHE.name, "Compare the spreads by the Brown–Forsythe test")


def offer_remedies(analysis: Analysis, chosen: str) -> None:
    if result := analysis.result_of(chosen):
        _offer_other_median_rule(result)
        if result.warning:
            _offer_under_a_shift(result, analysis.design)


def other_software(analysis: Analysis, chosen: str) -> None:
    if other := analysis.counterparts.get(chosen):
        st.info(markdown_text(other.sentence))


def results(analysis: Analysis, chosen: str, unfinished: set[str]) -> None:
    """The table, where there is more than the answer. It can be saved in any case."""

    def with_estimates() -> Tabular:
        return worker.on_samples(analysis.samples, results_with_estimates, analysis)

    if len(analysis.results) > 1:
        show.table(results_table(analysis.results), "results", with_estimates)
    elif analysis.results:
        table = results_table(analysis.results)
        saving.offer_table("Results", "results", with_estimates, table.latex)
    others = [result for result in analysis.results if result.test != chosen]
    lines = [*analysis.refusals, *map(for_the_page, notes_by_test(others))]
    for result in others:
        label = result.definition.label
        if other := analysis.counterparts.get(result.test):
            lines.append(f"{label}: {other.sentence}")
        if order := about_the_order(result):
            lines.append(f"{label}: {order}")
        if result.warning:
            lines.append(f"{label}: the shift between the samples distorts this test.")
        if result.pvalue_interval:
            lines.append(f"{label}: {result.how_found()}.")
        if result.alternative != analysis.settings.alternative:
            lines.append(f"{label} has no one-sided form, and looks in every direction.")
    if unfinished:
        lines.append(
            f"Still counting: {listed(sorted(analysis.design.tests[t].label for t in unfinished))}."
        )
    if lines:
        st.caption("  \n".join(map(markdown_text, lines)))
    else:
        st.empty()  # in place of the notes on a quick answer, which would stay on the page
