"""The Calculator's choice of tests and conventions."""

import math
from typing import Any

import streamlit as st

from moodviz.basics.formatting import quoted
from moodviz.basics.options import MOST_DECIMALS, MedianRule, MethodRequest, Ties, TwoSided, Zeros
from moodviz.errors import InputError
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


def rounding(samples: Data | None) -> int | None:
    """The decimals to round to. They suited the data that they were chosen for, and no other."""
    if samples is not None:
        fingerprint = hash(tuple(sample.tobytes() for sample in samples.samples))
        if st.session_state.get("rounded-data", fingerprint) != fingerprint:
            settings.choose(round="")
        st.session_state["rounded-data"] = fingerprint
    return settings.stored("round", None, settings.whole_in(-MOST_DECIMALS, MOST_DECIMALS))


def _convention_controls(design: Design) -> Conventions:
    """A control for each convention that the design has."""
    found: dict[str, Any] = {}
    if "ties" in (offered := OPTIONS[design.name]):
        tip = "The two agree when there are no ties."
        found["ties"] = settings.menu("ties", "Tied values get", _TIES, "midrank", help=tip)
    if "two_sided" in offered:
        tip = "The two agree when the distribution is symmetric."
        label = "A two-sided p-value is"
        found["two_sided"] = settings.menu("two", label, _TWO_SIDED, "double", help=tip)
    if "tie_correction" in offered:
        tip = "Off: the normal approximation uses the mean and variance of untied ranks."
        found["tie_correction"] = settings.switch("correction", "z allows for ties", True, help=tip)
    if "median_rule" in offered:
        tip = "The two agree unless a value equals the pooled median."
        label = "The median test counts"
        found["median_rule"] = settings.menu("median", label, _MEDIAN_RULES, "below", help=tip)
    if "continuity" in offered:
        tip = "Moves the statistic half a step towards its mean, for the normal curve only."
        label = "Continuity correction"
        found["continuity"] = settings.menu("continuity", label, _CONTINUITY, "none", help=tip)
    return Conventions(**found)


def _software_menu(conventions: Conventions) -> None:
    """It shows whichever software the conventions match, so the two cannot disagree."""
    matched = st.session_state["matched-software"] = conventions.software or _OWN
    settings.choose(software=matched)
    menu = {name: each.label for name, each in SOFTWARE.items()} | (
        {_OWN: "My own conventions"} if matched == _OWN else {}
    )
    tip = "Takes on that software's conventions, and says what it prints for your data."
    settings.menu("software", "Match other software", menu, matched, help=tip)


def _conventions(design: Design) -> tuple[Conventions, MethodRequest, Zeros]:
    if design is TWO_SAMPLES:
        _adopt_chosen_software()
    place, zeros = st.container(), next(iter(_ZEROS))
    with st.expander("Conventions and method"):
        if design is PAIRS:
            tip = "Textbooks, R and SciPy drop them. coin follows Pratt."
            zeros = settings.menu("zeros", "Differences of 0 are", _ZEROS, zeros, help=tip)
        conventions = _convention_controls(design)
        tip = "Where an exact p-value is out of reach, the default smooths or samples, and says so."
        method = settings.menu("method", "Method", _METHODS, "auto", help=tip)
    if design is TWO_SAMPLES:
        with place:
            _software_menu(conventions)
    return conventions, method, zeros


def tested_against() -> float:
    """The value that one sample, or the differences of pairs, are compared with."""
    text = settings.stored("against", "0", str).strip() or "0"
    settings.keep_out_of_address("against")  # it says something of the data
    _, point, comma = read_cell(text)
    readings = {
        value for value in ((point, comma) if "," in text else (point,)) if math.isfinite(value)
    }
    if len(readings) != 1:
        raise InputError(f"The value to test against, {quoted(text)}, is not one plain number.")
    return readings.pop()


def ask(design: Design, samples: Data | None) -> tuple[list[str], Settings]:
    menu = controls.labels(design.tests, design)
    tests = settings.several("tests", "Tests", menu, design.default_tests, design.other_names)
    offered = OPTIONS[design.name]
    with controls.row():
        alpha = controls.alpha()
        alternative = controls.alternative(None) if "alternative" in offered else "two-sided"
    tip = (
        "Subtracts each sample's own median before the tests of spread. "
        "Their p-values become approximate."
    )
    centred = "center" in offered and settings.switch(
        "centre", "Centre on the medians", False, help=tip
    )
    if design is PAIRS:
        tip = "The supposed centre of the differences x − y, or of a single sample."
        settings.text("against", "Test against", "0", help=tip)
    conventions, method, zeros = _conventions(design)
    shift = tested_against() if design is PAIRS else 0.0
    return tests, Settings(
        alternative, conventions, centred, method, alpha, rounding(samples), zeros, shift
    )
