"""Data whose rows belong together: a line for each block, and a point for each pair."""

from contextlib import suppress

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import number
from moodviz.errors import InputError
from moodviz.estimation.slopes import intercept_of, median_slope, slopes_between
from moodviz.figures.template import (
    EXACT,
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
from moodviz.figures.values import ticks, written
from moodviz.reading import Data
from moodviz.samples.coded import Ratings, meaning_of
from moodviz.samples.pooled import median_of

MOST_PROFILES, _MOST_POINTS, _MOST_FITTED = 60, 400, 20_000
_LETTERS_ACROSS = 36  # that fit under the figure
FITTED_LINE = "Theil and Sen's line"


def _evenly_picked(count: int, most: int) -> Ints:
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


def _finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)


def profiles(data: Data) -> Spec:
    table, places = np.column_stack(data.samples), np.arange(len(data.samples))
    blocks = _evenly_picked(len(table), MOST_PROFILES)
    # One trace for all, with a gap after each block.
    across = np.tile(np.append(places, np.nan), len(blocks))
    up = np.column_stack([table[blocks], np.full(len(blocks), np.nan)]).ravel()
    numbers = np.repeat(blocks + 1, len(places) + 1).tolist()
    texts = [f"block {a}: {number(b, 12)}" for a, b in zip(numbers, up.tolist(), strict=True)]
    look = {"mode": "lines+markers", "marker": sample_marker(0, 6), **hover(texts)}
    medians = np.array([median_of(sample) for sample in data.samples])
    traces = [
        line(across, _finite(up), "Block", {"color": NEUTRAL, "width": 1}, **look),
        line(places, _finite(medians), "Median", {"color": EXACT, "width": 4}),
    ]
    names = plain(data.names)
    if max(map(len, data.names)) * len(places) > _LETTERS_ACROSS:  # then on two lines, in turn
        names = ["<br>" * (j % 2) + name for j, name in enumerate(names)]
    horizontal = axis(tickvals=places, ticktext=names, range=[-0.3, len(places) - 0.7])
    vertical = axis("Value", **ticks(meaning_of(data.samples[0]), table))
    return figure(traces, "Data", 260, xaxis=horizontal, yaxis=vertical)


def scatter(data: Data) -> Spec:
    """The line has Theil and Sen's slope, and half of the points on either side."""
    x, y = data.samples
    shown = np.argsort(x, kind="stable")[_evenly_picked(len(x), _MOST_POINTS)]
    points, counts = np.unique(np.column_stack([x, y])[shown], axis=0, return_counts=True)
    repeats = [f"×{count}" if count > 1 else "" for count in counts.tolist()]
    of_x, of_y = meaning_of(x), meaning_of(y)
    both = written(of_x, points[:, 0]), written(of_y, points[:, 1])
    texts = [f"{a}, {b}" for a, b in zip(*both, strict=True)]
    look = {"text": repeats, "textposition": "top right", "mode": "markers+text", **hover(texts)}
    marker = sample_marker(0, 10 if len(points) < 40 else 5)
    traces = [
        dots(_finite(points[:, 0]), _finite(points[:, 1]), "", marker, showlegend=False, **look)
    ]
    with suppress(InputError):  # a value is infinite
        is_rated = isinstance(of_x, Ratings) or isinstance(of_y, Ratings)
        if not is_rated and len(x) <= _MOST_FITTED and len(slopes := slopes_between(x, y)):
            slope, ends = median_slope(slopes), np.array([x.min(), x.max()])
            heights = intercept_of(x, y, slope) + slope * ends
            style = {"color": NEUTRAL, "width": 2, "dash": "dash"}
            traces.append(line(ends, heights, FITTED_LINE, style, showlegend=True))
    first, second = plain(data.names)
    across, up = axis(f"x: {first}", **ticks(of_x, x)), axis(f"y: {second}", **ticks(of_y, y))
    return figure(traces, "Data", 290, xaxis=across, yaxis=up)
