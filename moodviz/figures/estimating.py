"""The estimate of a p-value as the shuffles add up."""

import numpy as np

from moodviz.basics.formatting import probability
from moodviz.engines import monte_carlo
from moodviz.figures.template import (
    EXACT,
    TAIL,
    Spec,
    axis,
    band,
    figure,
    hover,
    line,
)
from moodviz.teaching.walkthrough import Walk


def closing_in(walk: Walk, target: float, target_name: str, times: int = 1) -> Spec:
    """The estimate after each shuffle, in the band where 95% of such estimates fall.

    The p-value is `times` the tail that the walk counts.
    """
    shuffles = np.unique(np.geomspace(1, len(walk.keys), 300).round().astype(int))
    hits = np.cumsum(walk.extreme)[shuffles - 1]
    estimates, tail = np.minimum(1, times * (hits + 1) / (shuffles + 1)), target / times
    grid = np.geomspace(1, max(1000, len(walk.keys)), 60)
    centre, margin = (
        (grid * tail + 1) / (grid + 1),
        1.96 * np.sqrt(grid * tail * (1 - tail)) / (grid + 1),
    )
    low, high = (np.clip(times * edge, 0, 1) for edge in (centre - margin, centre + margin))
    ends = np.minimum(1, times * np.array([*map(monte_carlo.interval, hits, shuffles)])).tolist()
    texts = [
        f"after {count:,}: {probability(p, tuple(interval))}"
        for count, p, interval in zip(shuffles.tolist(), estimates.tolist(), ends, strict=True)
    ]
    traces = [
        band(grid, low, high, "About 95% of runs"),
        line(
            grid[[0, -1]], [target] * 2, target_name, {"color": EXACT, "width": 3, "dash": "dash"}
        ),
        line(
            shuffles,
            estimates,
            "Estimate",
            {"color": TAIL, "width": 2.5},
            mode="lines+markers",
            marker={"size": 4},
            **hover(texts),
        ),
    ]
    horizontal = axis("Shuffles", type="log", dtick=1, tickformat=",d")
    return figure(
        traces,
        "The estimate closes in",
        300,
        xaxis=horizontal,
        yaxis=axis("p-value", range=[0, 1.02]),
    )
