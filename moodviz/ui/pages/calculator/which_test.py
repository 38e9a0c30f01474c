"""Which test answers. With the visitor's own data none does, until they have said what they ask."""

import streamlit as st

from moodviz.basics.formatting import listed
from moodviz.statistics import Design, Statistic
from moodviz.statistics.words import QUESTIONS
from moodviz.ui.pages.calculator import data_entry
from moodviz.ui.widgets import controls, settings

_NOT_CHOSEN = ""


def other_tests(design: Design) -> list[str]:
    return settings.stored_list("tests", design.tests, (), design.other_names)


def _take_from_the_address(design: Design) -> None:
    """Other pages' addresses name their test as `test`, and any may use another of its names."""
    named = settings.peek("focus") or st.query_params.get("test", "")
    if (name := design.other_names.get(named, named)) in design.tests:
        settings.adjust(focus=name)


def _usual(design: Design) -> str:
    """The test where the visitor has chosen none."""
    tests, first = other_tests(design), next(iter(design.tests))
    if tests:
        return first if first in tests else tests[0]
    return _NOT_CHOSEN if design.first_questions and data_entry.is_own(design) else first


def focus(design: Design) -> Statistic | None:
    """The test that the answer comes from; None until the visitor has said what they ask."""
    _take_from_the_address(design)
    return design.tests.get(settings.stored_choice("focus", design.tests, _usual(design)))


def heading(design: Design) -> str:
    chosen = focus(design)
    return design.questions.get(chosen.compares, design.question) if chosen else design.question


def _forms(design: Design, test: Statistic) -> list[Statistic]:
    """The statistics of one test, such as U and W, the best known first."""
    same = [each for each in design.tests.values() if each.usual_name == test.usual_name]
    return sorted(same, key=lambda each: not each.is_best_known)


def entries(design: Design, chosen: Statistic | None) -> dict[str, str]:
    """One for each test, under the question that it answers if the design has more than one."""
    has_several = len({test.compares for test in design.tests.values()}) > 1
    order, found = list(QUESTIONS), {}
    for test in sorted(
        design.tests.values(), key=lambda test: (order.index(test.compares), not test.is_best_known)
    ):
        forms = _forms(design, test)
        if test is (chosen if chosen in forms else forms[0]):
            label = " or ".join(each.label for each in forms)
            found[test.name] = f"{QUESTIONS[test.compares]} {label}" if has_several else label
    return found


def _choose_a_form(design: Design, chosen: Statistic) -> None:
    if len(forms := _forms(design, chosen)) > 1:
        settings.adjust(statistic=chosen.name)
        options = {each.name: each.symbol for each in forms}
        tip = "They differ by a constant, and give the same p-value."
        settings.radio(
            "statistic", "Statistic", options, chosen.name, help=tip,
            then=lambda name: settings.choose(focus=name),
        )  # fmt: skip


def menu(design: Design) -> Statistic | None:
    """A change of test carries over to the other pages."""
    chosen = focus(design)
    options = ({} if chosen else {_NOT_CHOSEN: "Not chosen yet"}) | entries(design, chosen)
    settings.menu("focus", "Test", options, _usual(design))
    if chosen:
        _choose_a_form(design, chosen)
        if st.session_state.get("last-focus", next(iter(design.tests))) != chosen.name:
            settings.adjust(test=chosen.name)
        st.session_state["last-focus"] = chosen.name
    return chosen


def offer_the_usual_set(design: Design, chosen: Statistic | None) -> None:
    if len(design.default_tests) > 1 and not other_tests(design):
        labels = [design.tests[name].label for name in design.default_tests]
        asked = {"tests": ",".join(design.default_tests), "focus": chosen.name if chosen else ""}
        st.button(f"Run {listed(labels)} together", on_click=settings.choose, kwargs=asked)


def ask(design: Design) -> None:
    with st.container(key="answer"):
        st.markdown("**What do you want to know?** The question decides the test.")
    with controls.row():
        for question, test in design.first_questions.items():
            tip = design.tests[test].title
            st.button(question, on_click=settings.choose, kwargs={"focus": test}, help=tip)
