"""Which groups differ? The choice of comparisons, their table, and what they find."""

from typing import Any

import streamlit as st

from moodviz.basics.formatting import one_line
from moodviz.basics.options import Alternative
from moodviz.basics.table_formats import markdown_text
from moodviz.exports import sentences
from moodviz.exports.results import pairwise_table
from moodviz.inference.analysis import Analysis
from moodviz.inference.pairwise import BY_PAIR, DUNN, can_be_by_dunn
from moodviz.inference.results import Result, pairwise_beside
from moodviz.ui.pages.calculator import record
from moodviz.ui.server import worker
from moodviz.ui.server.session import remembered
from moodviz.ui.widgets import controls, saving, settings, show

_MOST_GROUPS_AT_ONCE = 6
_PROCEDURES = {BY_PAIR: "Each two by themselves", DUNN: "Dunn's, on the joint ranks"}
_WHICH = (
    "Choose before you look at the results. Each two by themselves is exact, and the usual choice. "
    "Dunn's is approximate, but can find differences where samples are too small for that."
)
_USUAL = {"procedure": BY_PAIR, "control": None, "alternative": "two-sided"}


def _ask(result: Result) -> dict[str, Any]:
    """The arguments of `pairwise` that are not its defaults."""
    with controls.row():
        procedure = BY_PAIR
        if can_be_by_dunn(result):
            procedure = settings.menu(
                "procedure", "Comparisons", _PROCEDURES, BY_PAIR, help=_WHICH, width=240
            )
        look: dict[str, Any] = {"placeholder": "None: all pairs", "format_func": one_line}
        control = record.one("control", "Control", result.names, width=200, **look)
        other = "the control" if control else "y"
        sides: dict[Alternative, str] = {
            "two-sided": "Two-sided",
            "less": f"x less than {other}",
            "greater": f"x greater than {other}",
        }
        side = settings.menu("pair_sides", "Direction", sides, "two-sided", width=240)
    chosen = {"procedure": procedure, "control": control, "alternative": side}
    return {name: value for name, value in chosen.items() if value != _USUAL[name]}


def _show(analysis: Analysis, result: Result, options: dict[str, Any]) -> None:
    data, alpha = analysis.samples, analysis.settings.alpha
    prepared = result.ties, result.median_rule, result.center, result.round_to
    inputs = data, result.design, result.test, *prepared, *options.items()
    found = remembered(
        "pairwise", inputs, lambda: worker.on_samples(data, pairwise_beside, result, options)
    )
    if isinstance(found, str):
        st.caption(markdown_text(found))
        return
    said = markdown_text(sentences.which_differ(found, alpha))
    if found.least_possible > alpha and can_be_by_dunn(result):
        said += " Dunn's comparisons, or those with a control only, have more room."
    st.markdown(said)
    table, pairs = pairwise_table(found), f"pair of {analysis.design.member}s"
    show.html_table(table.html(), f"each {pairs}", "moodviz-short")
    saving.offer_table(f"Each {pairs}", "pairwise", lambda: table)
    st.caption(sentences.how_compared(found))


def present(analysis: Analysis, chosen: str) -> dict[str, dict[str, Any]]:
    """Returns what was chosen, by test, for the script and the report."""
    if not ((result := analysis.result_of(chosen)) and result.has_pairwise):
        return {}
    question = f"Which {analysis.design.member}s differ?"
    if len(result.sizes) <= _MOST_GROUPS_AT_ONCE:
        st.markdown(f"**{question}**")
    elif not settings.switch("pairwise", question, False):
        return {}
    _show(analysis, result, options := _ask(result))
    return {chosen: options}
