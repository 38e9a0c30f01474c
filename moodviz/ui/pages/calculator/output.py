"""The Calculator's conclusion, its data, and the table of all its tests."""

from typing import Any

import numpy as np
import streamlit as st

from moodviz.basics.formatting import counted, listed
from moodviz.basics.notes import note_of_kind
from moodviz.basics.table_formats import markdown_text
from moodviz.estimation import Estimate
from moodviz.estimation.beside import about_the_interval
from moodviz.exports import sentences
from moodviz.exports.data import sample_lines
from moodviz.exports.results import notes_by_test, results_table, results_with_estimates
from moodviz.figures.data import data_figure, most_points
from moodviz.inference.analysis import Analysis
from moodviz.inference.results import Result
from moodviz.inference.verdict import verdict
from moodviz.reading import Data
from moodviz.statistics import BROWN_FORSYTHE, JOINT_TESTS, Aspect, Design, Statistic
from moodviz.ui.pages.calculator import options
from moodviz.ui.server import worker
from moodviz.ui.server.session import remembered
from moodviz.ui.widgets import controls, settings, show


def data(samples: Data) -> None:
    lines = [*sample_lines(samples), *samples.notes]
    if max(map(len, samples.samples)) > (most := most_points(samples)):
        lines.append(f"At most {most} values of each sample are drawn. The tests use them all.")
    if any(np.isinf(sample).any() for sample in samples.samples):
        lines.append("Infinite values are not drawn.")
    figure = remembered("data-figure", samples, lambda: data_figure(samples))
    show.figure(figure, "data", "The samples on one axis, with their medians and ties")
    st.text("\n".join(lines))


def ask_if_paired(samples: Data, design: Design) -> None:
    if design.if_paired and (doubt := sentences.pairing_warning(samples)):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(f"**Are these pairs?** {doubt}")
            label = f"Test {'them' if len(samples.samples) == 2 else 'two'} as pairs"
            st.button(label, on_click=controls.switch_design, args=[design.if_paired])


def focus(tests: list[str], design: Design) -> str:
    """A change of focus carries over to the other pages."""
    if len(tests) > 1:
        labels, usual = controls.labels(tests, design), options.usual_focus(tests, design)
        settings.radio("focus", "Conclusion from", labels, usual, label_visibility="collapsed")
    chosen = options.focus(design)
    if st.session_state.get("last-focus", next(iter(design.tests))) != chosen:
        settings.choose(test=chosen)
    st.session_state["last-focus"] = chosen
    return chosen


def conclusion(
    analysis: Analysis, result: Result, unfinished: bool, found: Estimate | str | None
) -> str:
    parts = [
        f"**{verdict(result, analysis.settings.alpha)}**",
        sentences.evidence(result),
    ]
    if isinstance(found, Estimate) and sentences.can_be_quoted(found, result):
        parts.insert(1, sentences.estimate_beside_verdict(found, result, analysis.settings.alpha))
    if unfinished:
        parts.append("*Trying for the exact p-value…*")
    return " ".join(parts)


def _offer_rounding(analysis: Analysis) -> None:
    suggested = [r.suggested_round_to for r in analysis.results if r.suggested_round_to is not None]
    if suggested:
        st.warning(
            "Some values differ by no more than rounding noise, as computed ones often do. "
            "That can break ties and change p."
        )
        label = f"Round to {counted(max(suggested), 'decimal')}"
        st.button(label, on_click=settings.choose, kwargs={"round": max(suggested)})
    if (decimals := analysis.settings.round_to) is not None:
        label = f"Undo rounding to {counted(decimals, 'decimal')}"
        st.button(label, on_click=settings.choose, kwargs={"round": ""})


def _offer_other_median_rule(analysis: Analysis) -> None:
    for result in analysis.results:
        if note_of_kind("blind-median", result.notes):
            other = "above" if result.median_rule == "below" else "below"
            st.warning(
                f"No value lies {result.median_rule} the median, so the median test is blind."
            )
            label = f"Count the values {other} it"
            st.button(label, on_click=settings.choose, kwargs={"median": other})


def _offer_remedies(analysis: Analysis, warning: str) -> None:
    """`tests/inference/test_remedies.py` holds each of these to what is said of it here."""
    joint = [each for each in JOINT_TESTS.values() if each.name in analysis.design.tests]
    advice = " Centring on the medians also removes the shift, but fails on skewed data."
    if joint:
        advice += " Lepage's and Cucconi's tests look for a difference of either kind."
    st.warning(warning + advice)
    shown = [result.test for result in analysis.results]

    def use(test: Statistic, label: str, **look: Any) -> None:
        choices = {"tests": ",".join([*shown, test.name]), "focus": test.name}
        st.button(label, on_click=settings.choose, kwargs=choices, **look)

    with controls.row():
        use(BROWN_FORSYTHE, "Use the Brown–Forsythe test", type="primary")
        st.button("Centre on the medians", on_click=settings.choose, kwargs={"centre": "yes"})
        for test in joint:
            use(test, f"Use {test.title}")


def offers(analysis: Analysis, chosen: str) -> None:
    """Warnings, each with a button that acts on it."""
    _offer_rounding(analysis)
    _offer_other_median_rule(analysis)
    for result in analysis.results:
        if result.test == chosen and result.warning:
            _offer_remedies(analysis, result.warning)


def results(
    analysis: Analysis, chosen: str, unfinished: set[str], found: Estimate | str | None
) -> None:
    for refusal in analysis.refusals:
        show.error(refusal)
    if not analysis.results:
        return
    if other := analysis.counterparts.get(chosen):
        st.info(markdown_text(other.sentence))
    show.table(
        results_table(analysis.results),
        "results",
        lambda: worker.on_samples(analysis.samples, results_with_estimates, analysis),
    )
    notes = notes_by_test(analysis.results)
    of_spread = analysis.design.tests[chosen].compares is Aspect.SPREAD
    for result in analysis.results:
        label = result.definition.label
        if result.test == chosen and found:
            notes += [found] if isinstance(found, str) else about_the_interval(found, result)
        if result.test != chosen and (other := analysis.counterparts.get(result.test)):
            notes.append(f"{label}: {other.sentence}")
        if result.test != chosen and result.warning and of_spread:
            notes.append(f"{label}: the shift between the samples distorts this test.")
        if result.test != chosen and result.pvalue_interval:
            notes.append(f"{label}: {result.how_found()}.")
        if result.alternative != analysis.settings.alternative:
            notes.append(f"{label} has no one-sided form, and looks in every direction.")
    if unfinished:
        notes.append(
            f"Still counting: {listed(sorted(analysis.design.tests[t].label for t in unfinished))}."
        )
    if notes:
        st.caption("  \n".join(map(markdown_text, notes)))
    else:
        st.empty()  # in place of the notes on a quick answer, which would stay on the page
