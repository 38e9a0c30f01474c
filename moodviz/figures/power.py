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
from moodviz.teaching.power import BROWN_FORSYTHE, F_TEST, PowerStudy

Z_95 = 1.96


def power_curves(study: PowerStudy, with_sizes: bool = True) -> Spec:
    """The legend can do without the tests' attained sizes where a table has them."""
    ends = [float(study.ratios[0]), float(study.ratios[-1])]
    tests = [*dict.fromkeys([*SPREAD_TESTS, *(curve.test for curve in study.curves)])]
    traces = []
    for curve in study.curves:
        if curve.test == F_TEST:
            colour, symbol, dash = NEUTRAL, "x", "dot"
        elif curve.test == BROWN_FORSYTHE:
            colour, symbol, dash = SERIES[-1], "cross", "dashdot"
        else:
            index = tests.index(curve.test) % len(SERIES)
            colour, symbol, dash = SERIES[index], SERIES_SYMBOLS[index], "solid"
        if curve.critical == "normal":
            colour, symbol, dash = NORMAL, f"{symbol}-open", "dash"
        margins = Z_95 * curve.standard_error
        texts = [
            f"<b>{curve.label}</b><br>ratio {ratio:g}: {power:.1%} ± {margin:.1%}"
            for ratio, power, margin in zip(study.ratios, curve.power, margins, strict=True)
        ]
        traces.append(
            line(
                study.ratios,
                curve.power,
                f"{curve.label} (size {curve.size_text})"
                if with_sizes and curve.size is not None
                else curve.label,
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
    title = f"Power at {study.m} + {study.n}, {study.population}" + (
        f", shift {study.shift:g}" if study.shift else ""
    )
    vertical = axis("Share rejected", range=[0, 1.02], tickformat=".0%")
    return figure(
        traces,
        title,
        440,
        xaxis=axis("Ratio of scales, x to y"),
        yaxis=vertical,
        hovermode="closest",
    )


def populations(name: str, ratio: float, shift: float) -> Spec:
    density, reach = POPULATIONS[name].density, 3.2 * max(ratio, 1)
    grid = np.linspace(min(-3.2, shift - reach), max(3.2, shift + reach), 500)
    traces = [
        line(
            grid,
            density((grid - shift) / ratio) / ratio,
            f"x: scale {ratio:g}, shift {shift:g}",
            {"color": SAMPLES[0], "width": 3},
            fill="tozeroy",
            fillcolor="rgba(0, 158, 115, 0.18)",
        ),
        line(grid, density(grid), "y: scale 1", {"color": SAMPLES[1], "width": 3, "dash": "dash"}),
    ]
    return figure(
        traces,
        "The two populations",
        260,
        xaxis=axis("Value"),
        yaxis=axis("Density", rangemode="tozero"),
    )
