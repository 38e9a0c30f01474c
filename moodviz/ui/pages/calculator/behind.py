"""What lies behind the Calculator's results, folded away; and what can be saved of them."""

from dataclasses import replace
from functools import partial

import streamlit as st

from moodviz.basics.cache import kept_for
from moodviz.basics.table_formats import markdown_text
from moodviz.estimation import Estimate
from moodviz.exports import details, sentences
from moodviz.exports.report import html_report
from moodviz.exports.results import pairwise_table
from moodviz.exports.snippet import python_snippet
from moodviz.figures.estimate import not_rejected
from moodviz.inference.analysis import Analysis
from moodviz.inference.results import Result, pairwise_beside
from moodviz.inference.working import Working
from moodviz.inference.working.ranks import ranks_table
from moodviz.statistics import MEDIAN
from moodviz.ui.server import worker
from moodviz.ui.server.session import remembered
from moodviz.ui.widgets import live, saving, settings, show

_MOST_ROWS, _MOST_GROUPS_AT_ONCE = 500, 6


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


def by_hand(analysis: Analysis, chosen: str) -> None:
    if not (result := analysis.result_of(chosen)):
        return

    def ranks() -> str:
        return ranks_table(result, analysis.pooled(result)).csv()

    files = [saving.File("CSV", "moodviz-ranks-and-scores.csv", "text/csv", ranks)]
    if result.pooled:
        is_open = settings.stored_switch("working", False)
        show.fold("By hand", "working", partial(_steps, analysis, result), open_at_first=is_open)

        def latex() -> str:
            return _working(result, analysis.settings.alpha).latex()

        files.append(saving.File("LaTeX", "moodviz-by-hand.tex", "application/x-tex", latex))
    saving.offer("The ranks, and the working by hand", *files)


def _several(analysis: Analysis) -> None:
    st.markdown(sentences.SEVERAL_TESTS)
    show.table(details.adjusted(analysis), "adjusted-p-values")


def _for_a_paper(analysis: Analysis, chosen: str) -> None:
    if result := analysis.result_of(chosen):
        st.markdown(markdown_text(sentences.evidence(result)))
    st.caption(analysis.settings.in_words(analysis.design))
    if analysis.samples.total <= _MOST_ROWS:
        st.code(python_snippet(analysis), language="python")


def _interval(analysis: Analysis, found: Estimate) -> None:
    inputs = analysis.samples, found
    figure = remembered(
        "interval-figure", inputs, lambda: worker.on_samples(analysis.samples, not_rejected, found)
    )
    live.figure(figure, "interval", "The p-value against the supposed difference")
    what, variable = ("slope", "y") if found.parameter == "slope" else ("difference", "x")
    st.caption(
        f"Suppose a {what}, take it out of {variable}, and test what is left. The interval holds "
        f"every {what} that the test then does not reject."
    )


def _each_pair(analysis: Analysis, result: Result) -> None:
    data = analysis.samples
    inputs = (
        data,
        result.design,
        result.test,
        result.ties,
        result.median_rule,
        result.center,
        result.round_to,
    )
    found = remembered("pairwise", inputs, lambda: worker.on_samples(data, pairwise_beside, result))
    if isinstance(found, str):
        st.caption(markdown_text(found))
        return
    table = pairwise_table(found)
    pairs = f"pair of {analysis.design.member}s"
    show.html_table(table.html(), f"each {pairs}", "moodviz-short")
    saving.offer_table(f"Each {pairs}", "pairwise", lambda: table)
    st.caption(sentences.about_pairwise(found, analysis.settings.alpha))


def pairwise(analysis: Analysis, chosen: str) -> None:
    if (result := analysis.result_of(chosen)) and result.has_pairwise:
        few = len(result.sizes) <= _MOST_GROUPS_AT_ONCE
        content = partial(_each_pair, analysis, result)
        show.fold(
            f"Which {analysis.design.member}s differ?",
            f"pairwise-{few}",
            content,
            open_at_first=few,
        )


def folds(analysis: Analysis, chosen: str, found: Estimate | str | None) -> None:
    if isinstance(found, Estimate):
        label, is_open = "Where the interval comes from", settings.stored_switch("interval", False)
        show.fold(label, "interval", partial(_interval, analysis, found), open_at_first=is_open)
    for result in analysis.results:
        if result.test == MEDIAN.name and result.definition.is_sum:
            show.fold(
                "The median test as a table", "median", partial(_median_test, analysis, result)
            )
    if len(analysis.results) > 1:
        show.fold("Several tests on the same data", "several", partial(_several, analysis))
    label = "A sentence for a paper, and the same in Python"
    show.fold(label, "python", partial(_for_a_paper, analysis, chosen))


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
