"""The Calculator's choice of tests and conventions."""

import math
from dataclasses import replace

import streamlit as st

from moodviz.basics.formatting import one_line, quoted
from moodviz.basics.names import Names
from moodviz.basics.options import ALTERNATIVES, MOST_DECIMALS, MethodRequest
from moodviz.basics.table_formats import markdown_text
from moodviz.errors import InputError
from moodviz.inference.analysis import Settings
from moodviz.inference.conventions import SOFTWARE, Conventions
from moodviz.reading import Data
from moodviz.reading.numbers import read_cell
from moodviz.statistics import Aspect, Design, Statistic
from moodviz.statistics.options import SHARED_OPTIONS, Option
from moodviz.ui.pages.calculator import data_entry, which_test
from moodviz.ui.widgets import controls, settings

_OWN = "own"
_METHODS: dict[MethodRequest, str] = {
    "auto": "Exact where possible",
    "quick": "Quick: smoothed if counting is slow",
    "exact": "Exact or nothing",
    "monte-carlo": "Monte Carlo",
    "normal": "The usual curve, such as the normal",
}


def _adopt_chosen_software() -> None:
    """A choice in the menu, or in the address, sets the conventions."""
    software = settings.stored("software", _OWN, lambda name: name if name in SOFTWARE else None)
    if software in SOFTWARE and software != st.session_state.get("matched-software"):
        chosen = SOFTWARE[software].conventions
        settings.adjust(
            ties=chosen.ties,
            two=chosen.two_sided,
            correction="yes" if chosen.tie_correction else "no",
            median=chosen.median_rule,
            continuity=chosen.continuity,
        )


def _controlled(design: Design) -> list[Option]:
    """Those of the design's shared options that have a control of their own."""
    return [each for name, each in SHARED_OPTIONS.items() if each.label and name in design.options]


def stored_conventions(design: Design) -> Conventions:
    found = {each.name: controls.stored_option(each) for each in _controlled(design)}
    if "continuity" in design.options:
        found["continuity"] = settings.stored_choice("continuity", design.corrections, "none")
    return Conventions(**found)


def _tests_against_a_value(design: Design) -> bool:
    return 1 in design.samples and "shift" in design.options


def _has_sides(design: Design) -> bool:
    return "alternative" in design.options and any(t.has_sides for t in design.tests.values())


def _software_menu(conventions: Conventions) -> None:
    """It shows whichever software the conventions match, so the two cannot disagree."""
    matched = st.session_state["matched-software"] = conventions.software or _OWN
    settings.adjust(software=matched)
    menu = {name: each.label for name, each in SOFTWARE.items()} | (
        {_OWN: "My own conventions"} if matched == _OWN else {}
    )
    tip = "Takes on that software's conventions, and says what it prints for your data."
    settings.menu("software", "Match other software", menu, matched, help=tip)


def _conventions(design: Design, chosen: Statistic | None) -> MethodRequest:
    if vars(Conventions()).keys() <= design.option_names:  # other software differs in all of them
        _adopt_chosen_software()
        _software_menu(stored_conventions(design))
    with st.expander("Other tests, conventions and method"):
        menu, name = controls.labels(design.tests, design), chosen.name if chosen else ""
        tip = "They are listed under the answer, and are in the report."
        settings.several(
            "tests", "Tests to list", menu, (), design.other_names, help=tip,
            then=lambda _: settings.choose(focus=name),  # else the first of these would answer
        )  # fmt: skip
        for option in (*design.own_options, *_controlled(design)):
            controls.option(option)
        if "continuity" in design.options:
            tip = "Moves the statistic half a step towards its mean, for the curve only."
            settings.menu(
                "continuity", "Continuity correction", design.corrections, "none", help=tip
            )
        tip = "Where an exact p-value is out of reach, the default smooths or samples, and says so."
        return settings.menu("method", "Method", _METHODS, "auto", help=tip)


def _usual_shift(design: Design) -> str:
    example = data_entry.chosen_example(design)
    return example.against if example else "0"


def _shift_text(design: Design) -> str:
    if earlier_name := settings.stored("against", "", str):
        settings.adjust(shift=earlier_name, against="")
        settings.keep_out_of_address("against")
    return settings.stored("shift", _usual_shift(design), lambda text: text.strip() or None)


def _tested_against(design: Design) -> float:
    """The value that one sample, or the differences of pairs, are compared with."""
    text = _shift_text(design)
    _, point, comma = read_cell(text)
    readings = {
        value for value in ((point, comma) if "," in text else (point,)) if math.isfinite(value)
    }
    if len(readings) != 1:
        settings.keep_out_of_address("shift")
        raise InputError(f"The value to test against, {quoted(text)}, is not one plain number.")
    return readings.pop()


def _shift_control(design: Design, samples: Data | None) -> None:
    tip = "The supposed centre of the differences x − y, or of a single sample."
    settings.text("shift", "Test against", _usual_shift(design), help=tip)
    if samples and len(samples.samples) == 2:
        x, y = Names.of(samples.names).samples
        st.caption(markdown_text(f"This is {x} − {y}. It is negative if {y} is the larger."))


def question(design: Design) -> Settings:
    """All that decides a p-value, as the Calculator's controls have it."""
    return Settings(
        alternative=settings.stored_choice(
            "sides", ALTERNATIVES if _has_sides(design) else (), "two-sided"
        ),
        conventions=stored_conventions(design),
        centred="center" in design.options and settings.stored_switch("centre", False),
        round_to=settings.stored("round", None, settings.whole_in(-MOST_DECIMALS, MOST_DECIMALS)),
        shift=_tested_against(design) if _tests_against_a_value(design) else 0.0,
        own=tuple((each.name, controls.stored_option(each)) for each in design.own_options),
        design=design.name,
    )


def _sides(design: Design, chosen: Statistic, samples: Data | None) -> None:
    if chosen.has_sides and _has_sides(design):
        names = Names.of(samples.names) if samples else Names()
        controls.alternative(chosen, of_data=True, x=one_line(names.x, 14))
    elif others := [t for t in which_test.other_tests(design) if design.tests[t].has_sides]:
        controls.alternative(design.tests[others[0]] if design.takes_many else None)


def ask(design: Design, chosen: Statistic | None, samples: Data | None) -> Settings:
    if _tests_against_a_value(design):
        _shift_control(design, samples)
    with controls.row():
        alpha = controls.alpha()
        if chosen:
            _sides(design, chosen, samples)
    tests = [design.tests[name] for name in which_test.other_tests(design)] + [chosen]
    if "center" in design.options and any(t and t.compares is Aspect.SPREAD for t in tests):
        tip = (
            "Subtracts each sample's own median before the tests of spread. "
            "Their p-values become approximate, and on skewed data far too small."
        )
        settings.switch("centre", "Centre on the medians", False, help=tip)
    method = _conventions(design, chosen)
    which_test.offer_the_usual_set(design, chosen)
    return replace(question(design), method=method, alpha=alpha)
