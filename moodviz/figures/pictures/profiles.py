"""A line for each block, across the treatments."""

import numpy as np

from moodviz.basics.formatting import number
from moodviz.figures.template import (
    EXACT,
    NEUTRAL,
    Spec,
    axis,
    figure,
    hover,
    line,
    plain,
    sample_marker,
)
from moodviz.figures.values import evenly_picked, finite, ticks
from moodviz.reading import Data
from moodviz.samples.coded import meaning_of
from moodviz.samples.pooled import median_of

SHOWS = "A line for each block across the treatments, and the medians"
_MOST_PROFILES = 60
_LETTERS_ACROSS = 36  # that fit under the figure


def most_points(data: Data) -> int:
    return _MOST_PROFILES


def draw(data: Data) -> Spec:
    table, places = np.column_stack(data.samples), np.arange(len(data.samples))
    blocks = evenly_picked(len(table), _MOST_PROFILES)
    # One trace for all, with a gap after each block.
    across = np.tile(np.append(places, np.nan), len(blocks))
    up = np.column_stack([table[blocks], np.full(len(blocks), np.nan)]).ravel()
    numbers = np.repeat(blocks + 1, len(places) + 1).tolist()
    texts = [f"block {a}: {number(b, 12)}" for a, b in zip(numbers, up.tolist(), strict=True)]
    look = {"mode": "lines+markers", "marker": sample_marker(0, 6), **hover(texts)}
    medians = np.array([median_of(sample) for sample in data.samples])
    traces = [
        line(across, finite(up), "Block", {"color": NEUTRAL, "width": 1}, **look),
        line(places, finite(medians), "Median", {"color": EXACT, "width": 4}),
    ]
    names = plain(data.names)
    if max(map(len, data.names)) * len(places) > _LETTERS_ACROSS:  # then on two lines, in turn
        names = ["<br>" * (j % 2) + name for j, name in enumerate(names)]
    horizontal = axis(tickvals=places, ticktext=names, range=[-0.3, len(places) - 0.7])
    vertical = axis("Value", **ticks(meaning_of(data.samples[0]), table))
    return figure(traces, "Data", 260, xaxis=horizontal, yaxis=vertical)
