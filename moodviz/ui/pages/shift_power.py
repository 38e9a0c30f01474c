"""The Power page, for the tests of location."""

import streamlit as st

from moodviz.basics.cache import CACHE, cached
from moodviz.figures import power as figures
from moodviz.statistics import WILCOXON, Design
from moodviz.statistics.designs.controls import Prompts
from moodviz.teaching import shift_lessons
from moodviz.teaching.populations import POPULATIONS
from moodviz.teaching.sample_size import sizes_for_shift
from moodviz.teaching.shift_power import SHIFTS, ShiftPowerStudy, simulate_shift_power
from moodviz.ui.pages import power_parts
from moodviz.ui.pages.power_parts import LARGEST_SAMPLE, USUAL_SAMPLE
from moodviz.ui.widgets import controls, predict, settings, show
from moodviz.ui.widgets.frame import Page

_USUAL_SHIFT = 0.75
_START = {"population": "normal", "effect": 0.5, "alpha": 0.05, "sides": "two-sided"}

_simulate = cached(simulate_shift_power)


def _has_differences(design: Design) -> bool:
    return len(design.size_controls) == 1


def _prompts(design: Design) -> Prompts:
    def each(size: int) -> dict[str, object]:
        return {control.key: size for control in design.size_controls}

    usual = each(20 if _has_differences(design) else 30)
    prompts = {
        "Wilcoxon loses little on normal data": usual,
        "Wilcoxon wins on heavy tails": usual | {"population": "heavy-tailed"},
    }
    if _has_differences(design):
        return prompts | {
            "Skew changes the hypothesis": usual | {"population": "skewed"},
            "Five pairs are too few": each(5) | {"effect": 1.5},
        }
    return prompts | {"A small attained size costs power": each(4) | {"effect": 1.5}}


def _sizes(design: Design) -> tuple[int, int | None]:
    if not _has_differences(design):
        return controls.separate_sizes(design, LARGEST_SAMPLE, USUAL_SAMPLE)
    (size,) = design.size_controls
    return settings.whole(size.key, size.label, 2, LARGEST_SAMPLE, USUAL_SAMPLE, width=146), None


def _how_many(study: ShiftPowerStudy, shift: float) -> None:
    setting = study.n is None, shift, study.population, study.alpha, study.alternative
    with show.progress(power_parts.SEARCHING) as progress:
        needed = CACHE.get(
            ("sizes for a shift", setting), lambda: sizes_for_shift(study, shift, progress)
        )
    st.markdown(shift_lessons.sample_size(study, needed, shift))
    if study.n is None:
        power_parts.sample_sizes(study, needed, "Number of pairs")
    else:
        power_parts.sample_sizes(study, needed)
    st.caption(shift_lessons.about_sample_sizes(study))


def _caption(study: ShiftPowerStudy) -> str:
    description = POPULATIONS[study.population].description
    if study.n is None:
        drawn = f"sets of {study.m} pairs; the differences are {description}"
        tests = "t is the one-sample test of the differences."
    else:
        drawn = f"pairs of samples; the populations are {description}"
        tests = (
            "t is the pooled test, the median test is the sign test's counterpart, and normal "
            "scores are van der Waerden's."
        )
    return (
        f"Each point is {study.replicates:,} simulated {drawn}. Bars and ± are 95% intervals for "
        "the simulation error. All tests see the same data, so a gap between two can be real "
        "although their bars overlap. The rank tests use exact, conservative critical values, "
        "approximated where the size is marked 'about'. An attained size below α costs power. "
        f"The size of t is α for normal data only. Here {tests}"
    )


def _explain(study: ShiftPowerStudy) -> None:
    for note in study.notes:
        st.markdown(note)
    st.caption(_caption(study))


def render(page: Page, design: Design) -> None:
    with page.side:
        of_what = " of the differences" if _has_differences(design) else ""
        population = power_parts.population(f"Population{of_what}")
        with controls.row():
            m, n = _sizes(design)
        with controls.row():
            alpha, alternative = controls.alpha(), controls.alternative(WILCOXON)
        tip = (
            f"How far x is moved up, in standard deviations{of_what}; down, if that is the "
            "alternative."
        )
        distance = settings.steps("effect", "Shift to find", SHIFTS[1:], _USUAL_SHIFT, help=tip)
        controls.try_this(_prompts(design), _START)
        with st.expander("Simulation"):
            draws = power_parts.draws()

    # Subtracted from 0, because a negated 0 prints as -0.
    shifts = tuple(0 - shift for shift in SHIFTS) if alternative == "less" else SHIFTS
    column = SHIFTS.index(distance)
    power_parts.Comparison(
        simulate=lambda: _simulate(
            m, n, shifts, population=population, alpha=alpha, alternative=alternative, **draws
        ),
        column=column,
        prediction="Which test will find this shift most often, and how far behind are the others?",
        lesson=shift_lessons.lesson,
        curves_show="How often each test rejects, against the shift",
        populations=figures.shifted_populations(
            population, shifts[column], of_pairs=n is None, alone=predict.is_on()
        ),
        populations_show="The densities with and without the shift",
        below_the_table=_explain,
        how_many=lambda study: _how_many(study, shifts[column]),
    ).present(page)
