"""The pictures of why a sum of scores has its shape."""

import numpy as np

from moodviz.engines.curves import Normal
from moodviz.engines.refined_curves import Edgeworth
from moodviz.figures.distribution import Region, exact_beside_curve, method_name
from moodviz.figures.template import (
    EXACT,
    NEUTRAL,
    SAMPLES,
    TAIL,
    Spec,
    axis,
    bars,
    dots,
    figure,
    hover,
    line,
    upright,
)
from moodviz.teaching.why import Why

_SKEWNESS = {"color": "#009E73", "width": 2.5}
_KURTOSIS = {"color": "#8F6BD0", "width": 2.5, "dash": "dash"}
_FARTHEST = 3.0  # standard deviations
_MOST_DOTS = 40


def _ranks(why: Why) -> Spec:
    """The axis that the scores and the arrangements share."""
    total = len(why.scores)
    title = "Place in the order; tied values share a score" if why.null.tie_sizes else "Rank"
    return axis(title, range=[0.4, total + 0.6], **({"dtick": 1} if total <= 20 else {}))


def scores(why: Why) -> Spec:
    ranks = np.arange(1, len(why.scores) + 1)
    texts = [f"rank {r}<br>score {a:.6g}" for r, a in zip(ranks, why.scores, strict=True)]
    trace = bars(ranks, why.scores, "Score", {"color": NEUTRAL}, **hover(texts))
    axes = {"xaxis": _ranks(why), "yaxis": axis("Score", nticks=4)}
    return figure([trace], "The score of each rank", 190, showlegend=False, **axes)


def arrangements(why: Why) -> Spec:
    rows, total = why.arrangements, len(why.scores)
    held = np.zeros((len(rows), total), bool)
    for row, places in enumerate(rows):
        held[row, list(places)] = True
    names = ("Plus sign", "Minus sign") if why.is_of_signs else ("x", "y")
    size = min(8, 330 / total)
    markers = (
        {"color": SAMPLES[0], "size": size},
        {"color": SAMPLES[1], "size": size / 2.5, "symbol": "diamond"},
    )
    traces = [
        dots(np.nonzero(chosen)[1] + 1, np.nonzero(chosen)[0] + 1, name, marker)
        for chosen, name, marker in zip((held, ~held), names, markers, strict=True)
    ]
    title = f"{why.bar_in_words}: {'' if len(rows) == why.count else 'the first '}{len(rows)}"
    title += " arrangement" if len(rows) == 1 else " arrangements"
    vertical = axis("Arrangements", range=[len(rows) + 0.7, 0.3], dtick=1, showticklabels=False)
    height = 70 + max(100, 11 * len(rows))
    return figure(traces, title, height, xaxis=_ranks(why), yaxis=vertical)


def distribution(why: Why) -> Spec:
    found, null = why.histogram, why.null
    spec = exact_beside_curve(found, null.statistic, str(null), Region(), height=230)
    at, height = found.centres[why.bar], found.probabilities[why.bar]
    marker = {"color": TAIL, "size": 13, "symbol": "triangle-down"}
    spec["data"].append(dots([at], [height + 0.07 * found.probabilities.max()], "Opened", marker))
    spec["layout"]["title"]["text"] = "Click a bar to open it"
    return spec


def moments(why: Why) -> Spec:
    shapes = why.shapes()
    if why.family.scores:
        x, here = [sizes[0] for sizes in shapes], why.sizes[0]
        title, across = "With other sizes of x", axis("m")
    else:
        x, here = [sum(sizes) for sizes in shapes], sum(why.sizes)
        ticks = [4, 10, 20, 50, 100, 200, 500, 1000]
        title, across = "As the samples grow", axis("Values in all", type="log", tickvals=ticks)
    skewness, kurtosis = np.array(list(shapes.values())).T.round(10)
    traces = [
        line(x, skewness, "Skewness", _SKEWNESS),
        line(x, kurtosis, "Excess kurtosis", _KURTOSIS),
    ]
    now = upright(here, {"color": NEUTRAL, "dash": "dot"})
    vertical = axis("Normal curve = 0", zeroline=True, nticks=5)
    return figure(traces, title, 220, xaxis=across, yaxis=vertical, shapes=[now])


def tails(why: Why) -> Spec:
    """What each term of Edgeworth's series does to the normal tail beyond z, and what is so."""
    normal, found = Normal(0, 1), why.histogram
    side = np.linspace(1, _FARTHEST, 40)
    z = np.r_[-side[::-1], 0, side]
    traces = []
    for name, style, shape in (
        ("Skewness alone", _SKEWNESS, (why.shape[0], 0.0)),
        ("Kurtosis alone", _KURTOSIS, (0.0, why.shape[1])),
    ):
        series = Edgeworth(0, 1, *shape)
        tail = np.where(z < 0, series.cdf(z), series.sf(z))
        traces.append(line(z, np.where(z == 0, np.nan, tail / normal.sf(abs(z))), name, style))
    # A bar stands for the values around it, so half of it belongs to the tail beyond its middle.
    z = (found.centres - found.mean) / found.deviation
    tail = np.where(z < 0, found.at_most, found.at_least) - found.probabilities / 2
    shown = np.flatnonzero((abs(z) >= 1) & (abs(z) <= _FARTHEST))
    shown = shown[:: 1 + len(shown) // _MOST_DOTS]
    ratio = tail[shown] / normal.sf(abs(z[shown]))
    traces.append(dots(z[shown], ratio, method_name(found), {"color": EXACT, "size": 6}))
    across = axis("Standard deviations from the mean", range=[-_FARTHEST - 0.1, _FARTHEST + 0.1])
    vertical = axis("Tail ÷ normal tail", nticks=5, rangemode="nonnegative")
    return figure(traces, "What each does to the tails", 220, xaxis=across, yaxis=vertical)
