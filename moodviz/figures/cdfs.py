"""The empirical cdfs of two samples, and the largest gap between them."""

from collections.abc import Sequence

import numpy as np

from moodviz.basics.formatting import rounded
from moodviz.figures.template import SAMPLES, TAIL, Spec, axis, figure, line, plain
from moodviz.statistics.gaps import Cdfs

_MOST_STEPS = 400


def two_cdfs(cdfs: Cdfs, names: Sequence[str], gap: float) -> Spec:
    """An infinite value stands just outside the finite ones."""
    finite = cdfs.values[np.isfinite(cdfs.values)]
    low, high = (finite[0], finite[-1]) if len(finite) else (0.0, 0.0)
    margin = (high / 2 - low / 2) / 8 or 1.0
    values = np.clip(cdfs.values, low - margin / 2, high + margin / 2)
    steps = np.linspace(0, len(values) - 1, _MOST_STEPS).round().astype(int)
    shown = np.union1d(steps, [cdfs.widest])
    across = np.r_[low - margin, values[shown], high + margin]
    traces = [
        line(
            across,
            np.r_[0, shares[shown], 1],
            f"{letter}: {name}",
            {"color": colour, "width": 3, "shape": "hv", "dash": dash},
        )
        for letter, name, shares, colour, dash in zip(
            "xy", plain(names), (cdfs.x, cdfs.y), SAMPLES, ("solid", "dot"), strict=False
        )
    ]
    if gap:
        at = cdfs.widest
        middle, ends = values[at : at + 2].mean(), [cdfs.x[at], cdfs.y[at]]
        traces.append(line([middle] * 2, ends, f"D = {rounded(gap)}", {"color": TAIL, "width": 5}))
    vertical = axis("Share at or below", range=[-0.03, 1.03])
    return figure(traces, "Data", 290, xaxis=axis("Value"), yaxis=vertical)
