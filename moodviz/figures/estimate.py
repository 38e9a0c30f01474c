"""The p-value against the supposed shift or ratio. The interval is what is not rejected."""

import math

from moodviz.estimation import Estimate
from moodviz.estimation.curve import p_curve
from moodviz.figures.template import (
    EXACT,
    NEUTRAL,
    NORMAL,
    TAIL,
    Spec,
    axis,
    band,
    dots,
    figure,
    hover,
    line,
)

_AXES = {
    "shift": "Supposed shift, x − y",
    "slope": "Supposed slope of y on x",
    "scale ratio": "Supposed ratio of scales, x to y",
    "odds ratio": "Supposed odds ratio",
}


def not_rejected(estimate: Estimate) -> Spec:
    values, p, normal = p_curve(estimate)
    alpha, ratio = 1 - estimate.confidence_level, estimate.null_value == 1
    traces = []
    if not math.isnan(estimate.low):
        low, high = max(estimate.low, values[0]), min(estimate.high, values[-1])
        name = f"{100 * estimate.confidence_level:.10g}% interval: not rejected"
        traces.append(band([low, high], 0, 1, name))
    texts = [f"{value:.4g}: p about {each:.2g}" for value, each in zip(values, p, strict=True)]
    name, colour = ("p, by the normal curve", NORMAL) if normal else ("p", EXACT)
    traces += [
        line(values, p, name, {"color": colour, "width": 3}, **hover(texts)),
        line(values[[0, -1]], [alpha] * 2, f"α = {alpha:.6g}", {"color": TAIL, "dash": "dash"}),
    ]
    if not estimate.is_one_sample:
        style = {"color": NEUTRAL, "dash": "dot"}
        none = "No slope" if estimate.parameter == "slope" else "No difference"
        traces.append(line([estimate.null_value] * 2, [0, 1], none, style))
    if values[0] <= estimate.value <= values[-1]:
        marker = {"color": colour, "size": 13, "symbol": "triangle-up"}
        traces.append(dots([estimate.value], [0.02], "Estimate", marker))
    supposed = (
        axis(
            _AXES[estimate.parameter],
            type="log",
            dtick="D2" if 8 < values[-1] / values[0] < 1e4 else None,
            tickformat="~g",
        )
        if ratio
        else axis("Supposed centre of x" if estimate.is_one_sample else _AXES[estimate.parameter])
    )
    title = f"{estimate.label}: p for each supposed {estimate.parameter}"
    return figure(traces, title, 360, xaxis=supposed, yaxis=axis("p-value", range=[0, 1.03]))
