"""Both samples on one axis."""

import numpy as np

from moodviz.arrays import Floats
from moodviz.figures.template import (
    NEUTRAL,
    SAMPLE_SYMBOLS,
    SAMPLES,
    Spec,
    axis,
    figure,
    hover,
    line,
    plain,
)
from moodviz.formatting import number

MOST_POINTS = 400  # of a sample; a larger one is drawn as this many of its quantiles


def _points(sample: Floats, lane: int, tied_values: Floats) -> list[Spec]:
    ordered = np.sort(sample)
    if len(ordered) > MOST_POINTS:
        ordered = ordered[np.linspace(0, len(ordered) - 1, MOST_POINTS).round().astype(int)]
    _, first, counts = np.unique(ordered, return_index=True, return_counts=True)
    # Equal values stand in a stack, centred on the lane.
    place = np.arange(len(ordered)) - np.repeat(first + (counts - 1) / 2, counts)
    height = -lane + place * min(0.2, 0.7 / counts.max())
    tied = np.isin(ordered, tied_values)
    marker = {
        "color": SAMPLES[lane],
        "symbol": SAMPLE_SYMBOLS[lane],
        "size": 11 if len(ordered) < 60 else 6,
    }
    texts = [
        number(value) + ", tied" * is_tied
        for value, is_tied in zip(ordered.tolist(), tied.tolist(), strict=True)
    ]
    traces = [
        line(
            ordered, height, "", {}, mode="markers", marker=marker, showlegend=False, **hover(texts)
        )
    ]
    if tied.any() and len(ordered) < 60:
        ring = {"symbol": "circle-open", "size": 17, "color": NEUTRAL}
        traces.append(
            line(
                ordered[tied],
                height[tied],
                "Tied",
                {},
                mode="markers",
                marker=ring,
                legendgroup="tied",
            )
        )
    return traces


def both_samples(x: Floats, y: Floats, names: tuple[str, str]) -> Spec:
    values, counts = np.unique(np.concatenate([x, y]), return_counts=True)
    traces, medians = [], []
    for lane, sample in enumerate((x, y)):
        traces += _points(sample, lane, values[counts > 1])
        median = float(np.median(sample / 2) * 2)
        style = {"color": NEUTRAL, "width": 3}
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
    labels = [f"{letter}: {plain(name)}" for letter, name in zip("xy", names, strict=True)]
    lanes = axis(tickvals=[0, -1], ticktext=labels, range=[-1.55, 0.55])
    legend = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "font": {"size": 13}}
    margin = {"l": 10, "r": 10, "t": 30, "b": 10}
    return figure(
        medians + traces,
        "Data",
        170,
        xaxis=axis("Value"),
        yaxis=lanes,
        legend=legend | {"x": 0.08},
        margin=margin,
    )
