"""How the approximation improves as the samples grow."""

import math

import numpy as np

from moodviz.figures.template import (
    EXACT,
    NEUTRAL,
    NORMAL,
    SERIES,
    TAIL,
    Spec,
    axis,
    band,
    dots,
    figure,
    hover,
    line,
    note,
    upright,
)
from moodviz.statistics import DESIGNS, Statistic
from moodviz.teaching.further import Further
from moodviz.teaching.rejection import Finding
from moodviz.teaching.survey import Survey
from moodviz.teaching.true_sizes import LARGEST_EQUAL, LARGEST_GRID, Pair

_TICKS = [2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 100]
_INK = "#15202B"  # on the heatmap's own colours, which do not change with the theme
_MARK_INK = "#566170"  # which also shows in the legend, on either theme
_MARKS: dict[Finding, tuple[str, Spec]] = {
    Finding.ADEQUATE: ("Adequate", {"color": EXACT, "size": 7}),
    Finding.SAME: ("Same decisions as exact", {"color": EXACT, "size": 9, "symbol": "square-open"}),
    Finding.TOO_MANY: (
        "Too many false alarms",
        {"color": TAIL, "size": 11, "symbol": "triangle-up"},
    ),
    Finding.LOST_POWER: ("Lost power", {"color": TAIL, "size": 11, "symbol": "triangle-down-open"}),
    Finding.UNSURE: ("Too close to call", {"color": NEUTRAL, "size": 9, "symbol": "circle-open"}),
}


def true_sizes(
    found: Survey, statistic: Statistic, alpha: float, tolerance: float, title: str
) -> Spec:
    sizes, adequate = found.equal, found.adequate_from(alpha, tolerance)
    each = DESIGNS[statistic.design].each
    x, y = np.array(list(sizes)), np.array([size.size for size in sizes.values()])
    findings = found.findings(tolerance)
    sampled = np.array([(s.draws and s.interval) or (s.size, s.size) for s in sizes.values()]).T
    texts = np.array(
        [
            f"{each}{m}<br>false-alarm rate {size}<br>{findings[m].value}"
            for m, size in sizes.items()
        ]
    )
    last = x[-1] if found.is_finished else LARGEST_EQUAL
    ends, low, high = [0.92 * x[0], 1.04 * last], alpha * (1 - tolerance), alpha * (1 + tolerance)
    traces = [
        band(ends, low, high, f"α ± {tolerance:.0%}"),
        line(
            ends,
            [alpha, alpha],
            "α",
            {"color": NORMAL, "width": 2, "dash": "dash"},
        ),
        line(x, y, "", {"color": EXACT, "width": 1.5}, showlegend=False),
    ]
    if (sampled != y).any():
        errors = {"array": sampled[1] - y, "arrayminus": y - sampled[0], "symmetric": False}
        traces[-1]["error_y"] = errors | {"color": NEUTRAL, "width": 0}
    for finding, (name, marker) in _MARKS.items():
        chosen = np.array([each is finding for each in findings.values()])
        traces.append(dots(x[chosen], y[chosen], name, marker, **hover(texts[chosen].tolist())))
    notes, shapes = [], []
    if adequate is not None:
        side = "left" if adequate**2 < 2 * x[-1] else "right"
        where = ", <br> where checked" if found.skips_sizes_after(adequate) else ""
        text = f" adequate from {adequate}{where} "
        notes.append(note(text, math.log10(adequate), 0.06, xref="x", xanchor=side))
        shapes.append(upright(adequate, {"color": NEUTRAL, "dash": "dot"}))
    vertical = axis(
        "False-alarm rate",
        range=[-0.03 * alpha, 1.08 * max(sampled.max(), high, 1.3 * alpha)],
    )
    return figure(
        traces,
        title,
        420,
        xaxis=axis(each.removesuffix(" = "), type="log", range=np.log10(ends), tickvals=_TICKS),
        yaxis=vertical,
        annotations=notes,
        shapes=shapes,
    )


def size_map(found: Survey, alpha: float, tolerance: float, picked: Pair, title: str) -> Spec:
    steps, sizes = list(range(2, LARGEST_GRID + 1)), {k: v.size for k, v in found.found.items()}
    errors = [[100 * (sizes[m, n] / alpha - 1) for m in steps] for n in steps]
    reach = 100 * max(0.5, 2 * tolerance)
    edge = 50 * tolerance / reach
    scale = [
        [0, "#0B7A75"],
        [0.5 - edge, "#A5D8D3"],
        [0.5 - edge, "#F4F4F2"],
        [0.5 + edge, "#F4F4F2"],
        [0.5 + edge, "#F0B5D3"],
        [1, "#B02A75"],
    ]
    bar = {
        "title": {"text": "False alarms against α", "side": "right"},
        "ticksuffix": "%",
        "tickformat": "+",
        "thickness": 12,
    }
    heat = {
        "type": "heatmap",
        "x": steps,
        "y": steps,
        "z": errors,
        "zmin": -reach,
        "zmax": reach,
        "colorscale": scale,
        "colorbar": bar,
        "hoverinfo": "skip",
    }
    # A heatmap's cells cannot be selected, so each has a marker, which also shows its side.
    traces: list[Spec] = [heat]
    cells = {(m, n): found.finding((m, n), tolerance) for m in steps for n in steps}
    for finding, (name, look) in _MARKS.items():
        chosen = [pair for pair, each in cells.items() if each is finding]
        shown = finding is not Finding.ADEQUATE
        opacity = {"opacity": 1 if shown else 0}
        texts = [
            f"m = {m}, n = {n}<br>false-alarm rate {found.found[m, n]}<br>{finding.value}"
            for m, n in chosen
        ]
        marker = {"symbol": look.get("symbol", "square"), "size": 7, "color": _MARK_INK} | opacity
        whether_picked = {"selected": {"marker": opacity}, "unselected": {"marker": opacity}}
        x, y = [m for m, _ in chosen], [n for _, n in chosen]
        traces.append(dots(x, y, name, marker, showlegend=shown, **whether_picked, **hover(texts)))
    m, n = picked
    box = {
        "type": "rect",
        "x0": m - 0.5,
        "x1": m + 0.5,
        "y0": n - 0.5,
        "y1": n + 0.5,
        "line": {"color": _INK, "width": 3},
    }
    span = {"range": [1.5, LARGEST_GRID + 0.5], "showgrid": False, "fixedrange": True}
    return figure(
        traces,
        title,
        480,
        xaxis=axis("m", **span),
        yaxis=axis("n", **span),
        shapes=[box],
        hovermode="closest",
    )


def largest_gaps(gaps: dict[int, float], statistic: Statistic, curve: str) -> Spec:
    each = DESIGNS[statistic.design].each
    texts = [f"{each}{size}<br>largest gap {gap:.2g}" for size, gap in gaps.items()]
    trace = line(
        list(gaps),
        list(gaps.values()),
        "Largest gap",
        {"color": EXACT, "width": 2},
        mode="lines+markers",
        **hover(texts),
    )
    sizes = axis(each.removesuffix(" = "), type="log", tickvals=_TICKS)
    gap = axis(f"Exact cdf against {curve} cdf", type="log", dtick="D2", tickformat="~g")
    return figure(
        [trace],
        f"{statistic.label}: the largest gap between the cdfs",
        460,
        xaxis=sizes,
        yaxis=gap,
        showlegend=False,
    )


def rates_of(lesson: Further, alpha: float) -> Spec:
    ends = lesson.places[[0, -1]]
    traces = [line(ends, [alpha, alpha], "α", {"color": NORMAL, "width": 2, "dash": "dash"})]
    for (name, (mean, highest)), colour in zip(lesson.rates.items(), SERIES, strict=False):
        for what, rates, dash in (("mean", mean, "solid"), ("highest", highest, "dot")):
            texts = [f"{name}, {what}: {rate:.2%}" for rate in rates]
            style = {"color": colour, "width": 3, "dash": dash}
            traces.append(line(lesson.places, rates, f"{name}, {what}", style, **hover(texts)))
    vertical = axis("False-alarm rate", rangemode="tozero")
    return figure(traces, lesson.title, 380, xaxis=axis(lesson.across), yaxis=vertical)
