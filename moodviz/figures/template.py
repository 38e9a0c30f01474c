"""The look that all figures share."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import isolated, shortened

Spec = dict[str, Any]

# Based on Okabe and Ito's palette, at a lightness that reads on white and on black.
EXACT = "#2B83C6"
NORMAL = "#DD8500"
TAIL = "#C8438B"
SAMPLES = ("#009E73", "#8F6BD0", "#A6761D", "#56B4E9")
SAMPLE_SYMBOLS = ("circle", "diamond", "square", "triangle-up")
NEUTRAL = "#848B96"
BAND = "rgba(132, 139, 150, 0.22)"
SERIES = (EXACT, TAIL, "#009E73", "#8F6BD0", "#56B4E9", "#A6761D")
SERIES_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "star")

NORMAL_LINE = {"color": NORMAL, "width": 3}
EXACT_MARKER = {"color": EXACT, "line": {"width": 0}}
TAIL_MARKER = {
    "color": TAIL,
    "line": {"width": 0},
    "pattern": {
        "shape": "/",
        "fillmode": "overlay",
        "fgcolor": "white",
        "size": 7,
        "solidity": 0.2,
    },
}


def plain(names: Sequence[str], longest: int = 24) -> list[str]:
    """A user's names, which Plotly would otherwise read as HTML."""
    return [
        html.escape(isolated(name), quote=False).replace("$", "&#36;").replace("%", "&#37;")
        for name in shortened(names, longest)
    ]


def sample_marker(lane: int, size: int) -> Spec:
    look = lane % len(SAMPLES)
    return {"color": SAMPLES[look], "symbol": SAMPLE_SYMBOLS[look], "size": size}


def axis(title: str | None = None, **more: Any) -> Spec:
    spec: Spec = {
        "tickfont": {"size": 14},
        "automargin": True,
        "zeroline": False,
        "exponentformat": "power",
        "minexponent": 5,
    }
    if title:
        spec["title"] = {"text": title, "font": {"size": 15}, "standoff": 8}
    return spec | more


def line(x: Any, y: Any, name: str, style: Spec, **more: Any) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines",
        "x": x,
        "y": y,
        "name": name,
        "line": style,
        "hoverinfo": "skip",
    } | more


def bars(x: Any, y: Any, name: str, marker: Spec | None = None, **more: Any) -> Spec:
    marker = marker or EXACT_MARKER
    return {
        "type": "bar",
        "x": x,
        "y": y,
        "name": name,
        "marker": marker,
        "hoverinfo": "skip",
    } | more


def outline(x: Floats, y: Floats, width: float, name: str, marker: Spec, **more: Any) -> Spec:
    """Bars of one width as a single filled path. It drops to 0 wherever they leave a gap."""
    ends_a_run = np.append(np.diff(x) > 1.5 * width, True)
    corners = np.column_stack([x - width / 2, x + width / 2])
    keep = np.column_stack([np.ones(len(x), bool), ends_a_run])
    across = np.r_[corners[0, 0], corners[keep]]
    up = np.r_[0, np.column_stack([y, np.zeros(len(y))])[keep]]
    fill = {"fill": "tozeroy", "fillcolor": marker["color"]}
    if "pattern" in marker:
        fill["fillpattern"] = marker["pattern"] | {"bgcolor": marker["color"]}
    return line(across, up, name, {"width": 0, "shape": "hv", "simplify": False}, **fill | more)


def stems(x: Floats, y: Floats, name: str, colour: str, **more: Any) -> Spec:
    """An upright line for each value. Its foot is just above 0, which a log scale lacks."""
    up = np.column_stack([np.full(len(y), 1e-300), y, np.full(len(y), np.nan)])
    style = {"color": colour, "width": 3 if len(x) < 100 else 1.5}
    return line(np.repeat(x, 3), up.ravel(), name, style, **more)


def hover(texts: list[str]) -> Spec:
    return {"hovertext": texts, "hoverinfo": "text"}


def note(text: str, x: float, y: float, **more: Any) -> Spec:
    """An annotation, placed in fractions of the plotting area unless told otherwise."""
    return {
        "text": text,
        "x": x,
        "y": y,
        "xref": "paper",
        "yref": "paper",
        "showarrow": False,
        "font": {"size": 15},
    } | more


def figure(data: list[Spec], title: str, height: int, **layout: Any) -> Spec:
    """The margins leave no room for the title and the legend, which make their own."""
    shared = {
        "template": {"layout": {}},  # which the browser fills with the light or the dark theme
        "title": {
            "text": title,
            "font": {"size": 15},
            "x": 0,
            "xref": "container",
            "xanchor": "left",
            "y": 1,
            "yanchor": "top",
            "pad": {"t": 8, "b": 8, "l": 4},
            "automargin": True,
        },
        "height": height,
        # Wide enough for the usual labels: Plotly draws everything again if it must widen them.
        "margin": {"l": 74, "r": 22, "t": 8, "b": 50},
        "font": {"size": 14},
        "hoverlabel": {"font": {"size": 14}},
        "barmode": "overlay",
        "dragmode": False,  # so that a finger on a figure scrolls the page
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 0,
            "yref": "container",
            "yanchor": "bottom",
            "font": {"size": 14},
            "traceorder": "normal",
        },
    }
    return {"data": data, "layout": shared | layout}


def dots(x: Any, y: Any, name: str, marker: Spec, **more: Any) -> Spec:
    return line(x, y, name, {}, mode="markers", marker=marker) | more


def band(x: Any, low: Any, high: Any, name: str, **more: Any) -> Spec:
    """The grey area between two lines."""
    x, low, high = np.broadcast_arrays(x, low, high)
    around = np.r_[x, x[::-1]], np.r_[low, high[::-1]]
    return line(*around, name, {"width": 0}, fill="toself", fillcolor=BAND) | more


def upright(at: float, style: Spec) -> Spec:
    """A line of the plot's full height, as a shape."""
    return {"type": "line", "x0": at, "x1": at, "y0": 0, "y1": 1, "yref": "y domain", "line": style}
