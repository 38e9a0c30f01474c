"""The Power page, for the tests of spread."""

from typing import Any

import streamlit as st

from moodviz.basics.cache import CACHE, cached
from moodviz.basics.options import Center
from moodviz.figures import power as figures
from moodviz.statistics import MOOD, SPREAD_TESTS, Design
from moodviz.teaching import spread_lessons
from moodviz.teaching.populations import POPULATIONS
from moodviz.teaching.power import RATIOS, PowerStudy, simulate_power
from moodviz.teaching.sample_size import sizes_for_power
from moodviz.ui.pages import power_parts
from moodviz.ui.widgets import controls, predict, settings, show
from moodviz.ui.widgets.frame import Page

_SHIFTS = tuple(step / 4 for step in range(-8, 9))
_START = {
    "m": 15, "n": 15, "population": "normal", "shift": 0, "ratio": 2, "alpha": 0.05,
    "sides": "two-sided", "normal": "no", "centred": "no", "compare": ",".join(SPREAD_TESTS),
}  # fmt: skip
_PROMPTS = {
    "A shift fools Mood's test": _START
    | {"m": 8, "n": 24, "shift": 1.5, "sides": "greater", "compare": "mood,david"},
    "Centring fails on skewed data": _START
    | {"m": 50, "n": 50, "population": "skewed", "shift": 1, "centred": "yes", "compare": "mood"},
    "Heavy tails break the F test": _START | {"population": "heavy-tailed"},
    "The normal approximation at 5 + 5": _START
    | {"m": 5, "n": 5, "normal": "yes", "compare": "mood"},
}

_simulate = cached(simulate_power)


def _how_many(study: PowerStudy, column: int, tests: tuple[str, ...]) -> None:
    ratio = float(study.ratios[column])
    setting = ratio, study.population, study.shift, study.alpha, study.alternative, tests
    center: Center | None = "median" if any(curve.centred for curve in study.curves) else None
    with show.progress(power_parts.SEARCHING) as progress:
        needed = CACHE.get(
            ("sample sizes", setting, center), lambda: sizes_for_power(*setting, progress, center)
        )
    st.markdown(spread_lessons.sample_size(needed, ratio, study.alpha))
    power_parts.sample_sizes(study, needed)
    st.caption("Simulated for equal samples, and good to about 5%.")


def _simulation(design: Design) -> dict[str, Any]:
    """The arguments of `simulate_power` that few visitors change."""
    tests = settings.several(
        "compare",
        "Rank tests",
        controls.labels(SPREAD_TESTS, design),
        SPREAD_TESTS,
        help="The F test and the Brown–Forsythe test are always shown.",
    )
    tip = "The same tests, at the normal approximation's critical values."
    normal = settings.switch("normal", "Add normal approximations", False, help=tip)
    tip = "The rank tests see each sample less its own median."
    centred = settings.switch("centred", "Centre on the medians", False, help=tip)
    return {
        "tests": tuple(tests),
        "normal": normal,
        "center": "median" if centred else None,
        **power_parts.draws(),
    }


def _explain(study: PowerStudy) -> None:
    st.caption(
        f"Each point is {study.replicates:,} simulated pairs of samples; the populations "
        f"are {POPULATIONS[study.population].description}. Bars and ± are 95% intervals for the "
        "simulation error. A rank test's attained size holds for any two identical "
        "populations, unless it is centred; it is counted exactly, or marked 'about'. The "
        "F test's size is α for normal ones only. "
        "Here Brown–Forsythe is a t test on the distances from each median."
    )


def render(page: Page) -> None:
    with page.side:
        population = power_parts.population()
        with controls.row():
            m, n = controls.separate_sizes(
                page.design, power_parts.LARGEST_SAMPLE, power_parts.USUAL_SAMPLE
            )
        with controls.row():
            alpha, alternative = controls.alpha(), controls.alternative(MOOD)
        with controls.row():
            tip = (
                "How many times wider x's population is than y's; narrower, "
                "if that is the alternative."
            )
            factor = settings.steps(
                "ratio", "Ratio of scales", RATIOS[1:], 2.0, help=tip, width=146
            )
            tip = "In standard deviations of y."
            shift = settings.steps("shift", "Shift of x", _SHIFTS, 0.0, help=tip, width=146)
        controls.try_this(_PROMPTS)
        with st.expander("Tests and simulation"):
            simulation = _simulation(page.design)

    ratios = tuple(1 / ratio for ratio in RATIOS) if alternative == "less" else RATIOS
    column = RATIOS.index(factor)

    def simulate() -> PowerStudy:
        return _simulate(
            m, n, ratios, population=population, shift=shift, alpha=alpha, alternative=alternative,
            brown_forsythe=True, method="quick", **simulation,
        )  # fmt: skip

    power_parts.Comparison(
        simulate=simulate,
        column=column,
        prediction=(
            f"With samples of {m} and {n} from these populations, which test will reject most "
            "often? Which will raise too many false alarms when the spreads are equal?"
        ),
        lesson=spread_lessons.lesson,
        curves_show="The power of each test against the ratio of scales",
        populations=figures.populations(population, ratios[column], shift, alone=predict.is_on()),
        populations_show="The densities of the two populations",
        below_the_table=_explain,
        how_many=lambda study: _how_many(study, column, simulation["tests"]),
    ).present(page)
