"""Power curves, and the populations behind them."""

import numpy as np

from moodviz.figures.template import (
    NEUTRAL,
    NORMAL,
    SAMPLES,
    SERIES,
    SERIES_SYMBOLS,
    Spec,
    axis,
    figure,
    hover,
    line,
)
from moodviz.statistics import SPREAD_TESTS
from moodviz.teaching.populations import POPULATIONS
from moodviz.teaching.power import PowerStudy
from moodviz.teaching.power_curves import BROWN_FORSYTHE, F_TEST, T_TEST, Z_95
from moodviz.teaching.shift_power import ShiftPowerStudy


def _titles(study: PowerStudy | ShiftPowerStudy) -> tuple[str, str]:
    """Of the figure, and of its horizontal axis."""
    if isinstance(study, PowerStudy):
        shift = f", shift {study.shift:g}" if study.shift else ""
        title = f"Power at {study.m} + {study.n}, {study.population}{shift}"
        return title, "Ratio of scales, x to y"
    what = "Power" if study.nulls_hold else "Rejections"
    sizes = f"with {study.m} pairs" if study.n is None else f"at {study.m} + {study.n}"
    return f"{what} {sizes}, {study.population}", "Shift, in standard deviations"


def power_curves(study: PowerStudy | ShiftPowerStudy, with_sizes: bool = True) -> Spec:
    """The legend can do without the tests' attained sizes where a table has them."""
    ends = [float(study.effects[0]), float(study.effects[-1])]
    usual = SPREAD_TESTS if isinstance(study, PowerStudy) else ()
    tests = [*dict.fromkeys([*usual, *(c.test for c in study.curves if c.test != T_TEST)])]
    traces = []
    for curve in study.curves:
        if curve.test in (F_TEST, T_TEST):
            colour, symbol, dash = NEUTRAL, "x", "dot"
        elif curve.test == BROWN_FORSYTHE:
            colour, symbol, dash = SERIES[-1], "cross", "dashdot"
        else:
            index = tests.index(curve.test) % len(SERIES)
            colour, symbol, dash = SERIES[index], SERIES_SYMBOLS[index], "solid"
        if curve.critical == "normal":
            colour, symbol, dash = NORMAL, f"{symbol}-open", "dash"
        name = curve.label if curve.null_holds else f"{curve.label} (another null)"
        if with_sizes and curve.size is not None:
            name += f" (size {curve.size_text})"
        margins = Z_95 * curve.standard_error
        texts = [
            f"<b>{curve.label}</b><br>{study.effect} {effect:g}: {power:.1%} ± {margin:.1%}"
            for effect, power, margin in zip(study.effects, curve.power, margins, strict=True)
        ]
        traces.append(
            line(
                study.effects,
                curve.power,
                name,
                {"color": colour, "width": 2.5, "dash": dash},
                mode="lines+markers",
                marker={"symbol": symbol, "size": 8},
                error_y={"array": margins, "thickness": 1.2, "width": 7},
                **hover(texts),
            )
        )
    traces.append(
        line(
            ends,
            [study.alpha] * 2,
            f"α = {study.alpha:g}",
            {"color": NEUTRAL, "width": 1, "dash": "dash"},
        )
    )
    title, horizontal = _titles(study)
    vertical = axis("Share rejected", range=[0, 1.02], tickformat=".0%")
    return figure(
        traces,
        title,
        440,
        xaxis=axis(horizontal),
        yaxis=vertical,
        hovermode="closest",
    )


def _densities(
    name: str, ratio: float, shift: float, title: str, labels: tuple[str, str], alone: bool
) -> Spec:
    """They are larger where they stand `alone`, without the power curves."""
    density, reach = POPULATIONS[name].density, 3.2 * max(ratio, 1)
    grid = np.linspace(min(-3.2, shift - reach), max(3.2, shift + reach), 500)
    traces = [
        line(
            grid,
            density((grid - shift) / ratio) / ratio,
            labels[0],
            {"color": SAMPLES[0], "width": 3},
            fill="tozeroy",
            fillcolor="rgba(0, 158, 115, 0.18)",
        ),
        line(grid, density(grid), labels[1], {"color": SAMPLES[1], "width": 3, "dash": "dash"}),
    ]
    return figure(
        traces,
        title,
        420 if alone else 260,
        xaxis=axis("Value"),
        yaxis=axis("Density", rangemode="tozero"),
    )


def populations(name: str, ratio: float, shift: float, alone: bool = False) -> Spec:
    labels = f"x: scale {ratio:g}, shift {shift:g}", "y: scale 1"
    return _densities(name, ratio, shift, "The two populations", labels, alone)


def shifted_populations(name: str, shift: float, of_pairs: bool, alone: bool = False) -> Spec:
    if of_pairs:
        title, labels = "The differences, x − y", (f"shift {shift:g}", "shift 0")
    else:
        title, labels = "The two populations", (f"x: shift {shift:g}", "y")
    return _densities(name, 1, shift, title, labels, alone)
