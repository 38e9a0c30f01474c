"""The curve's p-value over the exact one, along the tail."""

import numpy as np

from moodviz.distribution.adequacy import BRADLEY
from moodviz.distribution.tail_ratios import LARGEST_P, TailRatios
from moodviz.figures.template import (
    NEUTRAL,
    SERIES,
    SERIES_SYMBOLS,
    Spec,
    axis,
    band,
    dots,
    figure,
    hover,
    line,
)

_SMALLEST_P = 1e-4
_MOST_MARKED = 30  # points of a tail
_TICKS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10, 20, 50, 100]


def _distinct_tails(found: TailRatios) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """A symmetric distribution needs one line for both."""
    first, *others = found.points.values()
    if all(a.shape == first[0].shape and np.allclose(b, first[1]) for a, b in others):
        return {"": first}
    return {f", {name} tail": points for name, points in found.points.items()}


def ratios_along_the_tail(by_sizes: dict[str, TailRatios], curve: str, title: str) -> Spec:
    """Without the name of a `curve`, the lines are those of several."""
    low, high, ends = 1 - BRADLEY, 1 + BRADLEY, [1.3 * LARGEST_P, _SMALLEST_P]
    traces = [band(ends, low, high, f"± {BRADLEY:.0%}")]
    heights = [low / 1.2, high * 1.2]
    negative: list[float] = []
    for i, (sizes, found) in enumerate(by_sizes.items()):
        for name, (exact, ratio) in _distinct_tails(found).items():
            exact, ratio = exact[exact >= _SMALLEST_P], ratio[exact >= _SMALLEST_P]
            if (ratio < 0).any():
                negative.extend(exact[ratio < 0].tolist())
                exact, ratio = exact[ratio > 0], ratio[ratio > 0]
            texts = [
                f"{sizes}<br>exact p {p:.3g}<br>{curve or 'its'} p {p * times:.3g}"
                for p, times in zip(exact.tolist(), ratio.tolist(), strict=True)
            ]
            dash = "dash" if "lower" in name else "solid"
            traces.append(
                line(
                    exact,
                    ratio,
                    sizes + name + ("" if found.is_exact else " (estimated)"),
                    {"color": SERIES[i], "width": 2.5, "dash": dash},
                    mode="lines+markers" if len(exact) <= _MOST_MARKED else "lines",
                    marker={"symbol": SERIES_SYMBOLS[i], "size": 7},
                    **hover(texts),
                )
            )
            heights += ratio.tolist()
    if negative:  # which a logarithmic axis cannot show
        heights.append(floor := min(heights) / 1.2)
        marker = {"color": NEUTRAL, "symbol": "x", "size": 9}
        traces.append(dots(negative, [floor] * len(negative), "Negative", marker))
    return figure(
        traces,
        title,
        420,
        xaxis=axis("Exact p-value", type="log", range=np.log10(ends), dtick=1, tickformat="~g"),
        yaxis=axis(
            "The curve's p ÷ exact p" if len(curve) < 2 else f"{curve.capitalize()} p ÷ exact p",
            type="log",
            range=np.log10([min(heights) / 1.05, max(heights) * 1.05]),
            tickvals=_TICKS,
            tickformat="~g",
        ),
        hovermode="closest",
    )
