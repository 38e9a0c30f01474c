"""The Calculator's choice of tests and conventions."""

import streamlit as st

from moodviz.analysis import Settings
from moodviz.conventions import SOFTWARE, Conventions
from moodviz.options import MethodRequest, Ties, TwoSided
from moodviz.statistics import DEFAULT_TESTS, STATISTICS
from moodviz.ui import controls, settings

_OWN = "own"
_TIES: dict[Ties, str] = {
    "midrank": "The score of their mid-rank",
    "average-scores": "The average of their scores",
}
_TWO_SIDED: dict[TwoSided, str] = {
    "double": "Twice the smaller tail",
    "distance": "As far from the mean",
}
_METHODS: dict[MethodRequest, str] = {
    "auto": "Exact where possible",
    "exact": "Exact or nothing",
    "monte-carlo": "Monte Carlo",
    "normal": "Normal approximation",
}


def _adopt(software: str) -> None:
    if software in SOFTWARE:
        chosen = SOFTWARE[software].conventions
        settings.choose(
            ties=chosen.ties,
            two=chosen.two_sided,
            correction="yes" if chosen.tie_correction else "no",
        )


def _conventions() -> tuple[Conventions, MethodRequest]:
    place = st.container()
    with st.expander("Conventions and method"):
        conventions = Conventions(
            settings.menu(
                "ties",
                "Tied values get",
                _TIES,
                "midrank",
                help="The two agree when there are no ties.",
            ),
            settings.menu(
                "two",
                "A two-sided p-value is",
                _TWO_SIDED,
                "double",
                help="The two agree when the distribution is symmetric.",
            ),
            settings.switch(
                "correction",
                "z allows for ties",
                True,
                help="Off: the normal approximation uses the mean and variance of untied ranks.",
            ),
        )
        method = settings.menu(
            "method",
            "Method",
            _METHODS,
            "auto",
            help=(
                "Where an exact p-value is out of reach, "
                "the default falls back to Monte Carlo and says so."
            ),
        )
    with place:
        # The menu shows whichever software the conventions match, so the two cannot disagree.
        matched = next(
            (name for name, each in SOFTWARE.items() if each.conventions == conventions), _OWN
        )
        settings.choose(software=matched)
        menu = {name: each.label for name, each in SOFTWARE.items()} | (
            {_OWN: "My own conventions"} if matched == _OWN else {}
        )
        settings.menu(
            "software",
            "Match other software",
            menu,
            matched,
            then=_adopt,
            help="Sets how ties are scored and how a two-sided p-value is defined.",
        )
        if matched in SOFTWARE and SOFTWARE[matched].remark:
            st.caption(SOFTWARE[matched].remark)
    return conventions, method


def ask() -> tuple[list[str], Settings]:
    tests = settings.several("tests", "Tests", controls.labels(STATISTICS), DEFAULT_TESTS)
    with controls.row():
        alpha, alternative = controls.alpha(), controls.alternative(None)
    tip = (
        "Subtracts each sample's own median before the tests of spread. "
        "Their p-values become approximate."
    )
    centred = settings.switch("centre", "Centre on the medians", False, help=tip)
    conventions, method = _conventions()
    return tests, Settings(alternative, conventions, centred, method, alpha)
