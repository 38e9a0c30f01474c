"""The distribution as the samples grow, on a slider that needs no server."""

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import percent
from moodviz.basics.options import EXACT_METHODS
from moodviz.distribution.histogram import Histogram
from moodviz.figures import player
from moodviz.figures.distribution import exact_name
from moodviz.figures.template import (
    EXACT_MARKER,
    NORMAL_LINE,
    TAIL_MARKER,
    Spec,
    axis,
    figure,
    line,
    outline,
)
from moodviz.teaching.rejection import Finding, Rejection

MOST_BARS = 400
_REACH, _TOP = 4.0, 1.05


def _window(histogram: Histogram) -> tuple[float, float]:
    """Its ends, in standard deviations from the mean."""
    if (curve := histogram.curve).least == 0:
        return max(-_REACH, -curve.mean / curve.deviation - 0.2), _REACH + 1
    return -_REACH, _REACH


def _standardised(histogram: Histogram, values: Floats) -> Floats:
    return (values - histogram.curve.mean) / histogram.curve.deviation


def frame(histogram: Histogram, sizes: str, rejection: Rejection) -> list[Spec]:
    """The distribution in standard deviations, its rejection region, and the verdict."""
    z, width = (
        _standardised(histogram, histogram.centres),
        histogram.width / histogram.curve.deviation,
    )
    near = abs(z) < _window(histogram)[1] + width
    shapes = []
    for masses, name, marker in (
        (histogram.probabilities, "Permutation distribution", EXACT_MARKER),
        (
            histogram.within(rejection.tail_size(False), rejection.tail_size(True)),
            "Rejection region",
            TAIL_MARKER,
        ),
    ):
        shape = outline(z[near], (masses / width)[near].round(4), width, name, marker)
        shapes.append(shape | {"x": shape["x"].round(4)})
    true_size, alpha = rejection.true_size(), rejection.alpha
    finding = rejection.finding(true_size)
    verdict = "same decisions" if finding is Finding.SAME else finding.value
    plain = histogram.method in EXACT_METHODS and not histogram.binned
    how = "" if plain else f"<br>{exact_name(histogram).lower()}"
    share = true_size.as_percent
    words = f"<b>{sizes}: {verdict}</b><br>false alarms: {share}, claimed {percent(alpha)}{how}"
    text = {"mode": "text", "text": [words], "textposition": "bottom left", "showlegend": False}
    return [
        *shapes,
        line([0.98 * _window(histogram)[1]], [0.97 * _TOP], "", {}, textfont={"size": 17}, **text),
    ]


def growth(
    frames: dict[int, list[Spec]], model: Histogram, title: str, prefix: str, start: int
) -> Spec:
    """It opens on the size `start`, or on the nearest. `model` gives the curve."""
    sizes = list(frames)
    active = min(range(len(sizes)), key=lambda i: abs(sizes[i] - start))
    curve, grid = model.curve, np.linspace(*_window(model), 321)
    density = curve.density(curve.mean + curve.deviation * grid) * curve.deviation
    return figure(
        [*frames[sizes[active]], line(grid, density, curve.label, NORMAL_LINE)],
        title,
        470,
        [
            {"name": str(i), "data": data, "traces": [0, 1, 2]}
            for i, data in enumerate(frames.values())
        ],
        xaxis=axis(range=list(_window(model)), ticksuffix=" SD"),
        yaxis=axis("Density", range=[0, _TOP], showgrid=False),
        updatemenus=[player.button_row(player.play_and_pause(350, redraw=False))],
        sliders=[player.slider(list(map(str, sizes)), prefix, active)],
        margin={"l": 56, "r": 10, "t": 76, "b": 10},
    )
