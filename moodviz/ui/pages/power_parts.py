"""What the Power page has for spread and for location alike: its controls, and its skeleton."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from moodviz.basics.table_formats import Cell, Tabular
from moodviz.figures.power import power_curves
from moodviz.figures.template import Spec
from moodviz.teaching.populations import POPULATIONS
from moodviz.teaching.power import PowerStudy
from moodviz.teaching.power_curves import Z_95, Study
from moodviz.teaching.sample_size import POWER, Needed, size_text
from moodviz.teaching.shift_power import ShiftPowerStudy
from moodviz.ui.widgets import live, predict, settings, show
from moodviz.ui.widgets.frame import Page

LARGEST_SAMPLE, USUAL_SAMPLE = 100, 15
_HOW_MANY = f"How many observations for {POWER:.0%} power?"
SEARCHING = "Simulating larger and larger samples"
_REPLICATES = {"1000": "1,000", "5000": "5,000", "20000": "20,000"}

_Study = TypeVar("_Study", bound=PowerStudy | ShiftPowerStudy)


def population(label: str = "Population") -> str:
    names = {name: each.label for name, each in POPULATIONS.items()}
    return settings.menu("population", label, names, "normal")


def draws() -> dict[str, Any]:
    """The arguments of a simulation that say which samples it draws."""
    tip = "Four times as many halve the error."
    replicates = settings.menu("replicates", "Replicates a point", _REPLICATES, "5000", help=tip)
    seed = settings.whole("seed", "Seed", 0, 9999, 0, help="The same seed gives the same curves.")
    return {"replicates": int(replicates), "rng": seed}


def _rejects_at(study: Study, column: int) -> str:
    return f"Rejects at {study.effect} {study.effects[column]:.3g}"


def _every_point(study: Study) -> Tabular:
    rows: list[list[Cell]] = [
        [curve.label, curve.size, *point]
        for curve in study.curves
        for point in zip(
            study.effects.tolist(), curve.power.tolist(), curve.standard_error.tolist(), strict=True
        )
    ]
    share = "power" if all(curve.null_holds for curve in study.curves) else "share rejected"
    return Tabular(["test", "attained size", study.effect, share, "standard error"], rows)


def _rates(study: Study, column: int) -> None:
    """At the study's first point, where there is nothing to find, and at that of interest."""
    rows: list[list[Cell]] = [
        [
            curve.label,
            curve.size_text,
            *(f"{curve.power[i]:.1%} ± {Z_95 * curve.standard_error[i]:.1%}" for i in (0, column)),
        ]
        for curve in study.curves
    ]
    headings = [
        "Test",
        "False alarms (attained size)",
        *(_rejects_at(study, i) for i in (0, column)),
    ]
    show.table(Tabular(headings, rows), "power", lambda: _every_point(study))


def sample_sizes(study: Study, needed: list[Needed], heading: str = "In each sample") -> None:
    rows: list[list[Cell]] = [
        [each.label, size_text(each), f"{each.false_alarms:.1%}"] for each in needed
    ]
    show.table(Tabular(["Test", heading, _rejects_at(study, 0)], rows), "sample-sizes")


@dataclass(frozen=True, kw_only=True)
class Comparison(Generic[_Study]):
    """Of some tests, at the settings that the visitor chose."""

    simulate: Callable[[], _Study]
    column: int  # the point of the study that is of interest
    prediction: str  # what a class is asked before it sees the answer
    lesson: Callable[[_Study, int], str]
    curves_show: str
    populations: Spec
    populations_show: str
    below_the_table: Callable[[_Study], None]
    how_many: Callable[[_Study], None]

    def present(self, page: Page) -> None:
        if predict.is_on():
            predict.ask(self.prediction)
            live.figure(self.populations, "populations", self.populations_show)
            return
        study = self.simulate()
        show.answer(self.lesson(study, self.column))
        left, right = st.columns([5, 2], gap="medium")
        with left:
            live.figure(power_curves(study, with_sizes=False), "power", self.curves_show)
        with right:
            live.figure(self.populations, "populations", self.populations_show)
        with page.rest:
            _rates(study, self.column)
            self.below_the_table(study)
            show.fold(_HOW_MANY, "how-many", lambda: self.how_many(study))
