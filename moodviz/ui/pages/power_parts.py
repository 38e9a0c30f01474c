"""The controls and tables that the Power page has for spread and for location alike."""

from typing import Any

from moodviz.basics.table_formats import Cell, Tabular
from moodviz.figures.power import Z_95
from moodviz.teaching.populations import POPULATIONS
from moodviz.teaching.power_curves import Study
from moodviz.teaching.sample_size import POWER, SIZES, Needed
from moodviz.ui.widgets import settings, show

LARGEST_SAMPLE, USUAL_SAMPLE = 100, 15
HOW_MANY = f"How many observations for {POWER:.0%} power?"
SEARCHING = "Simulating larger and larger samples"
_REPLICATES = {"1000": "1,000", "5000": "5,000", "20000": "20,000"}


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


def rates(study: Study, column: int) -> None:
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


def size_text(needed: Needed) -> str:
    return f"about {needed.size}" if needed.size else f"over {SIZES[-1]}"


def sample_sizes(study: Study, needed: list[Needed], heading: str = "In each sample") -> None:
    rows: list[list[Cell]] = [
        [each.label, size_text(each), f"{each.false_alarms:.1%}"] for each in needed
    ]
    show.table(Tabular(["Test", heading, _rejects_at(study, 0)], rows), "sample-sizes")
