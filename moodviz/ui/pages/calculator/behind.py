"""What lies behind the Calculator's results, folded away; and what can be saved of them."""

from functools import partial

import streamlit as st

from moodviz.basics.formatting import number
from moodviz.estimation import Estimate
from moodviz.exports import details, sentences
from moodviz.exports.report import html_report
from moodviz.exports.results import pairwise_table
from moodviz.exports.snippet import python_snippet
from moodviz.figures.estimate import not_rejected
from moodviz.inference.analysis import Analysis
from moodviz.inference.results import Result
from moodviz.inference.working.ranks import ranks_table
from moodviz.statistics import MEDIAN
from moodviz.ui.server import worker
from moodviz.ui.server.session import remembered
from moodviz.ui.widgets import saving, settings, show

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


def _null_distribution(analysis: Analysis, result: Result) -> None:
    inputs = analysis.samples, result
    show.definition(result.definition)
    figure = remembered(
        "null-figure",
        inputs,
        lambda: worker.on_samples(analysis.samples, details.observed_on_null, analysis, result),
    )
    if figure:
        show.figure(
            figure,
            "null-distribution",
            f"The observed {result.definition.symbol} on its null distribution",
        )
    else:
        st.caption(
            f"This p-value comes from the {result.curve} curve, so it has no distribution to draw."
        )
    show.table(ranks_table(result, analysis.pooled(result), _MOST_ROWS), "ranks-and-scores")


def _several(analysis: Analysis) -> None:
    st.markdown(sentences.SEVERAL_TESTS)
    show.table(details.adjusted(analysis), "adjusted-p-values")


def _snippet(analysis: Analysis) -> None:
    st.caption(analysis.settings.in_words(analysis.design))
    if analysis.samples.total <= _MOST_ROWS:
        st.code(python_snippet(analysis), language="python")


def _interval(analysis: Analysis, found: Estimate) -> None:
    inputs = analysis.samples, found
    figure = remembered(
        "interval-figure", inputs, lambda: worker.on_samples(analysis.samples, not_rejected, found)
    )
    show.figure(figure, "interval", "The p-value against the supposed difference")
    st.caption(
        "Suppose a difference, take it out of x, and test what is left. The interval holds every "
        "difference that the test then does not reject."
    )


def _each_pair(analysis: Analysis, result: Result) -> None:
    data = analysis.samples
    inputs = data, result.test, result.ties, result.median_rule, result.center, result.round_to
    found = remembered(
        "pairwise", inputs, lambda: worker.on_samples(data, type(result).pairwise, result)
    )
    table = pairwise_table(found)
    show.html_table(table.html(), "each pair of groups", "moodviz-short")
    saving.offer_table("Each pair of groups", "pairwise", lambda: table)
    st.caption(sentences.about_pairwise(found, analysis.settings.alpha))


def pairwise(analysis: Analysis, chosen: str) -> None:
    for result in analysis.results:
        if result.test == chosen and result.has_pairwise:
            few = len(result.sizes) <= _MOST_GROUPS_AT_ONCE
            content = partial(_each_pair, analysis, result)
            show.fold("Which groups differ?", f"pairwise-{few}", content, open_at_first=few)


def folds(analysis: Analysis, chosen: str, found: Estimate | str | None) -> None:
    if isinstance(found, Estimate):
        label, is_open = "Where the interval comes from", settings.stored_switch("interval", False)
        show.fold(label, "interval", partial(_interval, analysis, found), open_at_first=is_open)
    for result in analysis.results:
        if result.test == chosen:
            label = f"Behind {result.definition.symbol} = {number(result.statistic)}"
            show.fold(
                f"{label}: its distribution, and the ranks",
                "behind",
                partial(_null_distribution, analysis, result),
            )
    for result in analysis.results:
        if result.test == MEDIAN.name and result.definition.is_sum:
            show.fold(
                "The median test as a table", "median", partial(_median_test, analysis, result)
            )
    if len(analysis.results) > 1:
        show.fold("Several tests on the same data", "several", partial(_several, analysis))
    show.fold("Conventions, and the same in Python", "python", partial(_snippet, analysis))


def offer_files(analysis: Analysis) -> None:
    def report() -> str:
        return worker.on_samples(analysis.samples, html_report, analysis)

    saving.offer(
        "The whole analysis",
        saving.File("Report", "moodviz-report.html", "text/html", report),
        saving.File(
            "Python", "moodviz-analysis.py", "text/x-python", partial(python_snippet, analysis)
        ),
    )
