"""What lies behind the Calculator's results, folded away; and what can be saved of them."""

from dataclasses import replace
from functools import partial

import streamlit as st

from moodviz.basics.cache import kept_for
from moodviz.basics.table_formats import markdown_text
from moodviz.estimation import Estimate
from moodviz.estimation.beside import about_the_interval, can_be_quoted
from moodviz.exports import details, sentences
from moodviz.exports.report import html_report
from moodviz.exports.snippet import python_snippet
from moodviz.figures.estimate import not_rejected
from moodviz.inference.analysis import Analysis
from moodviz.inference.results import Result
from moodviz.inference.working import Working
from moodviz.inference.working.ranks import ranks_table
from moodviz.statistics import MEDIAN
from moodviz.ui.pages.calculator import paper
from moodviz.ui.server import worker
from moodviz.ui.server.session import remembered
from moodviz.ui.widgets import live, saving, settings, show

_MOST_ROWS = 500


def _median_test(analysis: Analysis, result: Result) -> None:
    samples = analysis.samples
    table = remembered("median-table", (samples, result), lambda: analysis.median_table(result))
    st.markdown(sentences.TWO_MOOD_TESTS)
    first, second, third = st.container(), *st.columns(2, gap="medium")
    with first:
        show.table(details.two_by_two(table, samples.names), "median-table")
        st.caption(f"How many values lie strictly {table.rule} the pooled median.")
    with second:
        show.table(details.tail_tables(table), "tables-in-the-tail")
        cut = f" Only the first {len(table.tail)} of {table.tables_in_tail:,} are listed." * (
            table.tables_in_tail > len(table.tail)
        )
        st.caption(
            "The observed table and each more extreme one with the same margins. "
            f"They add up to the exact one-sided p-value (Fisher's test).{cut}"
        )
    with third:
        show.table(details.chi_square(table), "chi-square")
        st.caption("For comparison only: poor when a cell's expected count is below 5.")


def _steps(analysis: Analysis, result: Result) -> None:
    show.definition(result.definition)
    alpha = analysis.settings.alpha
    steps = remembered(
        "working", (analysis.samples, result, alpha), lambda: _working(result, alpha)
    )
    show.working(steps)


def _working(result: Result, alpha: float) -> Working:
    with kept_for(worker.OWN_DATA_SECONDS):
        return result.working(alpha)


def _offer_working(analysis: Analysis, result: Result) -> None:
    def ranks() -> str:
        return ranks_table(result, analysis.pooled(result)).csv()

    files = [saving.File("CSV", "moodviz-ranks-and-scores.csv", "text/csv", ranks)]
    if result.pooled:

        def latex() -> str:
            return _working(result, analysis.settings.alpha).latex()

        files.append(saving.File("LaTeX", "moodviz-by-hand.tex", "application/x-tex", latex))
    saving.offer("The ranks, and the working by hand", *files)


def _several(analysis: Analysis) -> None:
    st.markdown(sentences.SEVERAL_TESTS)
    show.table(details.adjusted(analysis), "adjusted-p-values")


def _interval(analysis: Analysis, found: Estimate) -> None:
    inputs = analysis.samples, found
    show.working(remembered("interval-working", inputs, found.working))
    figure = remembered(
        "interval-figure", inputs, lambda: worker.on_samples(analysis.samples, not_rejected, found)
    )
    live.figure(figure, "interval", "The p-value against the supposed difference")
    st.caption(found.how_supposed)


def _by_hand(analysis: Analysis, result: Result, found: Estimate | str | None) -> None:
    st.markdown(markdown_text(sentences.evidence(result)))
    if result.warning:
        st.markdown(markdown_text(result.warning))
    if result.pooled:
        _steps(analysis, result)
    if found:
        st.markdown("**Where the interval comes from**")
        if isinstance(found, str):
            st.caption(markdown_text(found))
        elif can_be_quoted(found, result):
            claim, interval = found.in_words(result.called)
            about = " ".join([f"{claim} ({interval}).", *about_the_interval(found, result)])
            st.markdown(markdown_text(about))
            _interval(analysis, found)
        else:
            st.caption("There is none: a ratio of spreads needs samples with one centre.")
    for each in analysis.results:
        if each.test == MEDIAN.name and each.definition.is_sum:
            st.markdown("**The median test as a table**")
            _median_test(analysis, each)
    if len(analysis.results) > 1:
        st.markdown("**Several tests on the same data**")
        _several(analysis)
    st.markdown("**The same in Python**")
    st.caption(analysis.settings.in_words(analysis.design))
    if analysis.samples.total <= _MOST_ROWS:
        st.code(python_snippet(analysis), language="python", wrap_lines=True)


def folds(analysis: Analysis, chosen: str, found: Estimate | str | None) -> None:
    if not (result := analysis.result_of(chosen)):
        return
    content = partial(paper.present, result, analysis.settings.alpha, found)
    show.fold("For a paper: a paragraph and a figure", "paper", content)
    is_open = settings.stored_switch("working", False) | settings.stored_switch("interval", False)
    content = partial(_by_hand, analysis, result, found)
    show.fold("By hand", "working", content, open_at_first=is_open)
    _offer_working(analysis, result)


def offer_files(analysis: Analysis, chosen: str) -> None:
    chosen_first = sorted(analysis.results, key=lambda result: result.test != chosen)
    analysis = replace(analysis, results=tuple(chosen_first))

    def report() -> str:
        return worker.on_samples(analysis.samples, html_report, analysis)

    saving.offer(
        "The whole analysis",
        saving.File("Report", "moodviz-report.html", "text/html", report),
        saving.File(
            "Python", "moodviz-analysis.py", "text/x-python", partial(python_snippet, analysis)
        ),
    )
