"""The samples on one axis, with a row of dots for each."""

from collections.abc import Sequence

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import number
from moodviz.figures.template import (
    NEUTRAL,
    Spec,
    axis,
    band,
    dots,
    figure,
    hover,
    line,
    plain,
    sample_marker,
)
from moodviz.figures.values import ticks
from moodviz.reading import Data
from moodviz.samples.coded import meaning_of
from moodviz.samples.differences import differences
from moodviz.samples.pooled import median_of, quartiles

SHOWS = "The samples on one axis, with their medians and ties"
_MOST_POINTS = 400  # of each of two samples
_MOST_LABELLED, _FEWEST_WITH_QUARTILES = 25, 12


def most_points(data: Data) -> int:
    return max(_MOST_LABELLED, 2 * _MOST_POINTS // max(2, len(data.samples)))


def _points(sample: Floats, lane: int, tied_values: Floats, most: int) -> list[Spec]:
    sample = sample[np.isfinite(sample)]
    values, counts = np.unique(sample, return_counts=True)
    few = len(values) <= _MOST_LABELLED
    if not few:  # a point for each observation, or for evenly spaced quantiles
        ranks = np.linspace(0, len(sample) - 1, min(len(sample), most)).round().astype(int)
        shown = np.cumsum(counts).searchsorted(ranks, "right")
        values, counts = values[shown], counts[shown]
    # Steps of the golden ratio keep neighbours apart, and are the same every time.
    heights = -lane + (0 if few else 0.7) * ((0.618034 * np.arange(len(values))) % 1 - 0.5)
    repeats = [f"×{count:,}" if count > 1 else "" for count in counts.tolist()]
    texts = [
        f"{number(value, 12)} {times}"
        for value, times in zip(values.tolist(), repeats, strict=True)
    ]
    marker = sample_marker(lane, 11 if few else 5)
    trace = dots(values, heights, "", marker, **hover(texts))
    labels = {"text": repeats, "textposition": "top right", "textfont": {"size": 12}}
    traces = [trace | labels | {"mode": "markers+text"} if few else trace]
    if few and (tied := np.isin(values, tied_values)).any():
        ring = {"symbol": "circle-open", "size": 18, "color": NEUTRAL}
        traces.append(dots(values[tied], heights[tied], "Tied", ring, legendgroup="tied"))
    return traces


def _span(values: Floats) -> Spec:
    """Plotly loses points whose range is only their last bits, so such a range is widened."""
    if len(values) < 2 or values[-1] / 2 - values[0] / 2 > 1e-13 * abs(values[0]):
        return {}
    return {"range": sorted(float(values[0]) * (1 + side * 1e-3) for side in (-1, 1))}


def _links(x: Floats, y: Floats) -> Spec:
    across = np.column_stack([x, y, np.full(len(x), np.nan)]).ravel()
    return line(across, np.tile([0, -1, np.nan], len(x)), "Pair", {"color": NEUTRAL, "width": 1})


def _rows_of_dots(
    samples: Sequence[Floats], labels: list[str], links: list[Spec], most: int
) -> Spec:
    values, counts = np.unique(np.concatenate(samples), return_counts=True)
    # Pairs are tied by their differences, so equal values mean nothing there.
    tied, traces, medians = values[(counts > 1) & (not links)], [], [*links]
    for lane, sample in enumerate(samples):
        traces += _points(sample, lane, tied, most)
        if not np.isfinite(median := median_of(sample)):
            continue
        style = {"color": NEUTRAL, "width": 3}
        if len(sample) > _FEWEST_WITH_QUARTILES and np.isfinite(ends := quartiles(sample)).all():
            medians.append(
                band(ends, -lane - 0.44, -lane + 0.44, "Middle half", legendgroup="half")
            )
        texts = [f"median {number(median)}"] * 2
        medians.append(
            line(
                [median] * 2,
                [-lane - 0.44, -lane + 0.44],
                "Median",
                style,
                legendgroup="median",
                **hover(texts),
            )
        )
    listed: set[str] = set()
    for trace in medians + traces:
        trace["showlegend"] = bool(trace["name"]) and trace["name"] not in listed
        listed.add(trace["name"])
    count = len(samples)
    lanes = axis(
        tickvals=[-j for j in range(count)],
        ticktext=labels,
        range=[0.5 - count, 0.65],
    )
    return figure(
        medians + traces,
        "Data",
        70 + count * (50 if count <= 4 else 30),
        xaxis=axis(
            "Value", **(ticks(meaning_of(samples[0]), values) or _span(values[np.isfinite(values)]))
        ),
        yaxis=lanes,
    )


def draw(data: Data) -> Spec:
    """A few pairs are joined by lines. Of many, the differences show more."""
    labels = [f"{a}: {name}" for a, name in zip(data.letters, plain(data.names), strict=True)]
    samples, links = data.samples, []
    if data.are_linked:
        if len(samples[0]) <= _MOST_LABELLED:
            links = [_links(*samples)]
        elif not meaning_of(samples[0]):  # ratings have none
            samples, labels = (differences(*samples),), ["x − y"]
    return _rows_of_dots(samples, labels, links, most_points(data))
