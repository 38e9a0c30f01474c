"""The Playground page."""

from typing import Any

import streamlit as st

from moodviz.basics.options import Alternative
from moodviz.distribution.null import Null
from moodviz.exports.offline import offline_page
from moodviz.figures.playground import playground_data, without_answers
from moodviz.figures.sizes import Look, Sliders
from moodviz.statistics import Aspect, Design, Statistic
from moodviz.statistics.designs.registry import usual_design
from moodviz.teaching.playground import LARGEST, SMALLEST, Positions, first_samples, from_address
from moodviz.ui.widgets import controls, live, predict, saving, settings, show
from moodviz.ui.widgets.frame import frame

_USUAL_SIZE = 6
_USUAL_LOCATION = "wilcoxon"


def _tests_of(aspect: Aspect, design: Design) -> list[str]:
    return [name for name in design.rank_tests if design.tests[name].compares is aspect]


def _which_tests(design: Design) -> tuple[Statistic, Statistic]:
    """The test that other pages show takes the side on which it belongs."""
    spread, location = (_tests_of(aspect, design) for aspect in (Aspect.SPREAD, Aspect.LOCATION))
    if (carried := settings.peek("test")) in location:
        settings.adjust(location=carried, test="")
    labels = controls.labels(spread, design), controls.labels(location, design)
    return (
        design.tests[settings.menu("test", "Test of spread", labels[0], spread[0])],
        design.tests[settings.menu("location", "Test of location", labels[1], _USUAL_LOCATION)],
    )


def _samples(m: int, n: int) -> Positions:
    texts = settings.stored("x", "", str), settings.stored("y", "", str)
    samples = from_address(texts, m, n) or first_samples(m, n)
    if samples == first_samples(m, n):
        for key in "xy":
            settings.keep_out_of_address(key)
    return samples


def beside(statistic: Statistic, alpha: float, alternative: Alternative) -> dict[str, Any]:
    """The Playground as it opens, with that test if it has a place for it."""
    design = usual_design()
    tests = [next(iter(design.tests.values())), design.tests[_USUAL_LOCATION]]
    for side, aspect in enumerate((Aspect.SPREAD, Aspect.LOCATION)):
        if statistic.name in _tests_of(aspect, design):
            tests[side] = design.tests[statistic.name]
    samples = first_samples(_USUAL_SIZE, _USUAL_SIZE)
    return playground_data((tests[0], tests[1]), samples, alpha, alternative)


def render() -> None:
    with frame("Playground", "What does a rank test see?", every_design=False) as page:
        with page.side, st.container(key="under-the-lessons"):
            tests = _which_tests(page.design)
            with controls.row():
                m, n = controls.separate_sizes(page.design, LARGEST, _USUAL_SIZE, SMALLEST)
            with controls.row():
                alpha, alternative = controls.alpha(), controls.alternative(None)
        data = playground_data(tests, _samples(m, n), alpha, alternative)
        live.show("playground", without_answers(data) if predict.is_on() else data)
        if predict.is_on():
            predict.reveal_button()
            return
        with page.rest:
            for statistic in tests:
                show.definition(statistic)
            st.caption(
                "The bars count the ways to deal the ranks into two samples of these sizes. No two "
                "dots can have the same value here; the Calculator takes ties."
            )
        look = Look(alpha, alternative)
        sliders = Sliders(page.design, Null.of(tests[0], (m, n)), look, is_linked=m == n)
        saving.offer_live_page(lambda: offline_page(sliders, data))
