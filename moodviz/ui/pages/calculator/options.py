"""The Calculator's choice of tests and conventions."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from moodviz.basics.formatting import quoted
from moodviz.basics.options import (
    ALTERNATIVES,
    MOST_DECIMALS,
    MedianRule,
    MethodRequest,
    Ties,
    TwoSided,
    Zeros,
)
from moodviz.errors import InputError
from moodviz.exports.table_formats import markdown_text
from moodviz.inference.analysis import Settings
from moodviz.inference.calls import OPTIONS
from moodviz.inference.conventions import SOFTWARE, Continuity, Conventions
from moodviz.reading import Data
from moodviz.reading.numbers import read_cell
from moodviz.statistics import (
    PAIRS,
    TWO_SAMPLES,
    Design,
)
from moodviz.ui.widgets import controls, settings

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
    "quick": "Quick: smoothed if counting is slow",
    "exact": "Exact or nothing",
    "monte-carlo": "Monte Carlo",
    "normal": "Normal or chi-square approximation",
}


_MEDIAN_RULES: dict[MedianRule, str] = {
    "below": "Values below the median",
    "above": "Values above the median",
}
_ZEROS: dict[Zeros, str] = {
    "drop": "Dropped before ranking",
    "pratt": "Ranked, then left out (Pratt)",
}
_CONTINUITY: dict[Continuity, str] = {
    "none": "None",
    "wilcoxon": "For Wilcoxon's test",
    "all": "For every rank test",
}


def _adopt_chosen_software() -> None:
    """A choice in the menu, or in the address, sets the conventions."""
    software = settings.stored("software", _OWN, lambda name: name if name in SOFTWARE else None)
    if software in SOFTWARE and software != st.session_state.get("matched-software"):
        chosen = SOFTWARE[software].conventions
        settings.choose(
            ties=chosen.ties,
            two=chosen.two_sided,
            correction="yes" if chosen.tie_correction else "no",
            median=chosen.median_rule,
            continuity=chosen.continuity,
        )


def _notice_new_data(samples: Data | None) -> None:
    """A rounding, and a value to test against, suited the data that they were chosen for."""
    if samples is None:
        return
    fingerprint = hash(tuple(sample.tobytes() for sample in samples.samples))
    if st.session_state.get("last-data", fingerprint) != fingerprint:
        if (text := _shift_text()) != "0":
            st.session_state["earlier-shift"] = text
        settings.choose(round="", shift="0")
    st.session_state["last-data"] = fingerprint


def stored_conventions(design: Design) -> Conventions:
    """Those that the design has; the others keep their defaults."""
    stored: dict[str, Callable[[], Any]] = {
        "ties": lambda: settings.stored_choice("ties", _TIES, "midrank"),
        "two_sided": lambda: settings.stored_choice("two", _TWO_SIDED, "double"),
        "tie_correction": lambda: settings.stored_switch("correction", True),
        "median_rule": lambda: settings.stored_choice("median", _MEDIAN_RULES, "below"),
        "continuity": lambda: settings.stored_choice("continuity", _CONTINUITY, "none"),
    }
    return Conventions(**{name: stored[name]() for name in stored if name in OPTIONS[design.name]})


def _convention_controls(design: Design) -> None:
    """A control for each convention that the design has."""
    if "ties" in (offered := OPTIONS[design.name]):
        tip = "The two agree when there are no ties."
        settings.menu("ties", "Tied values get", _TIES, "midrank", help=tip)
    if "two_sided" in offered:
        tip = "The two agree when the distribution is symmetric."
        settings.menu("two", "A two-sided p-value is", _TWO_SIDED, "double", help=tip)
    if "tie_correction" in offered:
        tip = "Off: the normal approximation uses the mean and variance of untied ranks."
        settings.switch("correction", "z allows for ties", True, help=tip)
    if "median_rule" in offered:
        tip = "The two agree unless a value equals the pooled median."
        settings.menu("median", "The median test counts", _MEDIAN_RULES, "below", help=tip)
    if "continuity" in offered:
        tip = "Moves the statistic half a step towards its mean, for the normal curve only."
        settings.menu("continuity", "Continuity correction", _CONTINUITY, "none", help=tip)


def _software_menu(conventions: Conventions) -> None:
    """It shows whichever software the conventions match, so the two cannot disagree."""
    matched = st.session_state["matched-software"] = conventions.software or _OWN
    settings.choose(software=matched)
    menu = {name: each.label for name, each in SOFTWARE.items()} | (
        {_OWN: "My own conventions"} if matched == _OWN else {}
    )
    tip = "Takes on that software's conventions, and says what it prints for your data."
    settings.menu("software", "Match other software", menu, matched, help=tip)


def _conventions(design: Design) -> MethodRequest:
    if design is TWO_SAMPLES:
        _adopt_chosen_software()
        _software_menu(stored_conventions(design))
    with st.expander("Conventions and method"):
        if design is PAIRS:
            tip = "Textbooks and SciPy drop them. coin follows Pratt, as R 4.6 does below 50 pairs."
            settings.menu("zeros", "Differences of 0 are", _ZEROS, "drop", help=tip)
        _convention_controls(design)
        tip = "Where an exact p-value is out of reach, the default smooths or samples, and says so."
        return settings.menu("method", "Method", _METHODS, "auto", help=tip)


def _shift_text() -> str:
    if earlier_name := settings.stored("against", "", str):
        settings.choose(shift=earlier_name, against="")
        settings.keep_out_of_address("against")
    return settings.stored("shift", "0", str).strip() or "0"


def _tested_against() -> float:
    """The value that one sample, or the differences of pairs, are compared with."""
    text = _shift_text()
    _, point, comma = read_cell(text)
    readings = {
        value for value in ((point, comma) if "," in text else (point,)) if math.isfinite(value)
    }
    if len(readings) != 1:
        settings.keep_out_of_address("shift")
        raise InputError(f"The value to test against, {quoted(text)}, is not one plain number.")
    return readings.pop()


def _shift_control() -> None:
    if _shift_text() != "0":
        st.session_state.pop("earlier-shift", None)
    tip = "The supposed centre of the differences x − y, or of a single sample."
    settings.text("shift", "Test against", "0", help=tip)


def offer_earlier_shift(design: Design) -> None:
    if design is PAIRS and (text := st.session_state.get("earlier-shift")):
        with controls.row():
            st.caption("The data changed, so the test is against 0 again.", width="content")
            label = markdown_text(f"Test against {text} as before")
            st.button(label, on_click=settings.choose, kwargs={"shift": text})


def chosen_tests(design: Design) -> list[str]:
    return settings.stored_list("tests", design.tests, design.default_tests, design.other_names)


def usual_focus(tests: list[str], design: Design) -> str:
    usual = next(iter(design.tests))
    return usual if usual in tests or not tests else tests[0]


def focus(design: Design) -> str:
    """The test that the conclusion is drawn from."""
    tests = chosen_tests(design)
    return settings.stored_choice("focus", tests, usual_focus(tests, design))


def question(design: Design, samples: Data | None) -> Settings:
    """All that decides a p-value, as the Calculator's controls have it."""
    offered, of_pairs = OPTIONS[design.name], design is PAIRS
    _notice_new_data(samples)
    sides = ALTERNATIVES if "alternative" in offered else ()
    return Settings(
        alternative=settings.stored_choice("sides", sides, "two-sided"),
        conventions=stored_conventions(design),
        centred="center" in offered and settings.stored_switch("centre", False),
        round_to=settings.stored("round", None, settings.whole_in(-MOST_DECIMALS, MOST_DECIMALS)),
        zeros=settings.stored_choice("zeros", _ZEROS if of_pairs else (), "drop"),
        shift=_tested_against() if of_pairs else 0.0,
    )


def ask(design: Design, samples: Data | None) -> tuple[list[str], Settings]:
    _notice_new_data(samples)
    menu = controls.labels(design.tests, design)
    tests = settings.several("tests", "Tests", menu, design.default_tests, design.other_names)
    offered = OPTIONS[design.name]
    with controls.row():
        alpha = controls.alpha()
        if "alternative" in offered:
            controls.alternative(None)
    if "center" in offered:
        tip = (
            "Subtracts each sample's own median before the tests of spread. "
            "Their p-values become approximate, and on skewed data far too small."
        )
        settings.switch("centre", "Centre on the medians", False, help=tip)
    if design is PAIRS:
        _shift_control()
    method = _conventions(design)
    return tests, replace(question(design, samples), method=method, alpha=alpha)
