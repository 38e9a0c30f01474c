"""A point for each pair of two variables."""

from contextlib import suppress

import numpy as np

from moodviz.errors import InputError
from moodviz.estimation.slopes import intercept_of, median_slope, slopes_between
from moodviz.figures.template import (
    NEUTRAL,
    Spec,
    axis,
    dots,
    figure,
    hover,
    line,
    plain,
    sample_marker,
)
from moodviz.figures.values import FITTED_LINE, evenly_picked, finite, ticks, written
from moodviz.reading import Data
from moodviz.samples.coded import Ratings, meaning_of

SHOWS = "A scatter plot of y against x"
_MOST_POINTS, _MOST_FITTED = 400, 20_000


def most_points(data: Data) -> int:
    return _MOST_POINTS


def draw(data: Data) -> Spec:
    """The line has Theil and Sen's slope, and half of the points on either side."""
    x, y = data.samples
    shown = np.argsort(x, kind="stable")[evenly_picked(len(x), _MOST_POINTS)]
    points, counts = np.unique(np.column_stack([x, y])[shown], axis=0, return_counts=True)
    repeats = [f"×{count}" if count > 1 else "" for count in counts.tolist()]
    of_x, of_y = meaning_of(x), meaning_of(y)
    both = written(of_x, points[:, 0]), written(of_y, points[:, 1])
    texts = [f"{a}, {b}" for a, b in zip(*both, strict=True)]
    look = {"text": repeats, "textposition": "top right", "mode": "markers+text", **hover(texts)}
    marker = sample_marker(0, 10 if len(points) < 40 else 5)
    traces = [
        dots(finite(points[:, 0]), finite(points[:, 1]), "", marker, showlegend=False, **look)
    ]
    with suppress(InputError):  # a value is infinite
        is_rated = isinstance(of_x, Ratings) or isinstance(of_y, Ratings)
        if not is_rated and len(x) <= _MOST_FITTED and (slopes := slopes_between(x, y)).size:
            slope, ends = median_slope(slopes), np.array([x.min(), x.max()])
            heights = intercept_of(x, y, slope) + slope * ends
            style = {"color": NEUTRAL, "width": 2, "dash": "dash"}
            traces.append(line(ends, heights, FITTED_LINE, style, showlegend=True))
    first, second = plain(data.names)
    across, up = axis(f"x: {first}", **ticks(of_x, x)), axis(f"y: {second}", **ticks(of_y, y))
    return figure(traces, "Data", 290, xaxis=across, yaxis=up)
