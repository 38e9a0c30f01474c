"""An exact distribution beside the curve that approximates it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.options import EXACT_METHODS
from moodviz.distribution.approximations import Smooth, as_a_heading, in_a_sentence
from moodviz.distribution.histogram import Histogram
from moodviz.distribution.null import Null
from moodviz.engines.curves import ChiSquare
from moodviz.figures.template import (
    EXACT,
    EXACT_MARKER,
    NEUTRAL,
    NORMAL,
    NORMAL_LINE,
    TAIL,
    TAIL_MARKER,
    Spec,
    axis,
    bars,
    figure,
    line,
    note,
    outline,
    stems,
    upright,
)
from moodviz.statistics import Statistic
from moodviz.teaching.rejection import Rejection

_VISIBLE_TAIL = 1e-6  # on a linear scale, the axis stops where less than this is left
_MOST_BARS = 60  # each is a path of its own to a browser, so more are drawn as one outline
_METHOD_NAMES = {"monte-carlo": "Random arrangements", "smoothed": "Smoothed"}
_FURTHER_LINES = (
    {"color": "#009E73", "width": 2.5, "dash": "dash"},
    {"color": "#7B4FD6", "width": 3.5, "dash": "dashdot"},
)


@dataclass(frozen=True)
class Region:
    """Tails to colour, by their probabilities, and values to mark with a line."""

    lower: float = 0.0
    upper: float = 0.0
    name: str = ""
    curve_limits: Sequence[float] = ()
    observed: float | None = None

    @classmethod
    def of(cls, rejection: Rejection) -> "Region":
        name = "Exact rejection region" if rejection.values.is_exact else "Rejection region"
        return cls(
            rejection.tail_size(False), rejection.tail_size(True), name, rejection.curve_limits()
        )


def _span(histogram: Histogram, whole: bool, marks: Sequence[float] = ()) -> list[float]:
    least = _VISIBLE_TAIL * (300 if histogram.curve.least == 0 else 1)  # a long tail
    visible = np.minimum(histogram.at_most, histogram.at_least) >= (0 if whole else least)
    low, high = (
        min([histogram.first[visible][0], *marks]),
        max([histogram.last[visible][-1], *marks]),
    )
    margin = max(histogram.width, 0.02 * (high - low))
    return [float(low - margin), float(high + margin)]


def method_name(histogram: Histogram) -> str:
    return _METHOD_NAMES.get(histogram.method, "Exact")


def exact_name(histogram: Histogram) -> str:
    name = method_name(histogram)
    return f"{name}, in bins" if histogram.binned else name


def _is_dense(histogram: Histogram) -> bool:
    span = histogram.last[-1] - histogram.first[0]
    return bool(histogram.stem_scale or span > (_MOST_BARS + 0.5) * histogram.width)


def _hover(histogram: Histogram, symbol: str) -> Spec:
    """The browser words it, from the numbers."""
    digits = ".4~g" if histogram.method in EXACT_METHODS else ".2~g"
    columns = [
        histogram.first,
        histogram.last,
        histogram.probabilities,
        histogram.at_most,
        histogram.at_least,
    ]
    low, high = "%{customdata[0]:.9~r}", "%{customdata[1]:.9~r}"
    lines = [
        f"<b>{symbol} from {low} to {high}</b>" if histogram.binned else f"<b>{symbol} = {low}</b>"
    ]
    if total := histogram.arrangements or histogram.draws:
        columns.append(np.rint(histogram.probabilities * total))
        lines.append(
            f"%{{customdata[5]:,.0f}} of {total:,} "
            f"{'random ' if histogram.draws else ''}arrangements"
        )
    for i, name in enumerate(
        ("probability", f"P({symbol} ≤ {high})", f"P({symbol} ≥ {low})"), start=2
    ):
        lines.append(f"{name} = %{{customdata[{i}]:{digits}}}")
    return {
        "customdata": np.column_stack(columns),
        "hovertemplate": "<br>".join(lines) + "<extra></extra>",
        "hoverinfo": "all",
    }


def _heights(
    histogram: Histogram, x: Floats, y: Floats, name: str, marker: Spec, **more: object
) -> Spec:
    if histogram.stem_scale:
        return stems(x, y, name, marker["color"], **more)
    if _is_dense(histogram):
        return outline(x, y, histogram.width, name, marker, **more)
    return bars(x, y, name, marker, width=0.85 * histogram.width, **more)


def _lines(histogram: Histogram, further: Sequence[Smooth]) -> list[tuple[Smooth, Spec]]:
    """The curve that is judged, and any that are only laid over it."""
    every = [(histogram.curve, NORMAL_LINE), *zip(further, _FURTHER_LINES, strict=False)]
    return every if histogram.deviation else []


def _mass_traces(
    histogram: Histogram,
    hovering: Spec,
    span: list[float],
    region: Region,
    further: Sequence[Smooth] = (),
) -> list[Spec]:
    x, y, name = histogram.centres, histogram.probabilities, exact_name(histogram)
    dense = _is_dense(histogram)
    traces = [_heights(histogram, x, y, name, EXACT_MARKER, **({} if dense else hovering))]
    inside = histogram.within(region.lower, region.upper)
    if inside.any():
        traces.append(
            _heights(histogram, x[inside > 0], inside[inside > 0], region.name, TAIL_MARKER)
        )
    for curve, style in _lines(histogram, further):
        # Chi-square on 1 df is infinite at 0, so the line starts within the first bar.
        start = curve.least + (histogram.stem_scale or histogram.width) / 4
        grid = np.linspace(max(span[0], start), span[1], 200)
        traces.append(line(grid, histogram.curve_heights(grid, curve), curve.label, style))
    if dense and hovering:
        traces.append(line(x, y, "", {"width": 0, "color": EXACT}, showlegend=False, **hovering))
    return traces


def _cumulative_traces(
    histogram: Histogram,
    hovering: Spec,
    span: list[float],
    region: Region,
    further: Sequence[Smooth] = (),
) -> list[Spec]:
    start = histogram.at_most[0] - histogram.probabilities[0]
    x, y = (
        np.r_[span[0], histogram.last, span[1]],
        np.r_[start, histogram.at_most, histogram.at_most[-1]],
    )
    style = {"color": EXACT, "width": 3, "shape": "linear" if histogram.binned else "hv"}
    traces = [line(x, y, exact_name(histogram), style)]
    inside = histogram.within(region.lower, region.upper) > 0
    if inside.any():
        look = {"mode": "markers", "marker": {"color": TAIL, "size": 8, "symbol": "square"}}
        heights = np.where(inside, histogram.at_most, np.nan)
        thick = {"color": TAIL, "width": 8}
        traces.append(
            line(
                histogram.last,
                heights,
                region.name,
                thick,
                **({} if _is_dense(histogram) else look),
            )
        )
    if hovering:
        unseen = {"width": 0, "color": EXACT}
        traces.append(line(x[1:-1], y[1:-1], "", unseen, showlegend=False, **hovering))
    grid = np.linspace(span[0], span[1], 200)
    curves = _lines(histogram, further)
    return traces + [line(grid, curve.cdf(grid), curve.label, style) for curve, style in curves]


def _marks(region: Region, symbol: str, curve: str) -> tuple[list[Spec], list[Spec]]:
    """Full-height lines as shapes, with entries for the legend."""
    styles = [(limit, f"{curve} rejection limit", NORMAL, "dash") for limit in region.curve_limits]
    if region.observed is not None:
        styles.append((region.observed, f"Observed {symbol}", NEUTRAL, "dot"))
    shapes, entries = [], {}
    for at, name, colour, dash in styles:
        style = {"color": colour, "dash": dash, "width": 2.5}
        shapes.append(upright(at, style))
        entries[name] = line([None], [None], name, style)
    return shapes, list(entries.values())


def _error(histogram: Histogram, cumulative: bool, log: bool) -> tuple[Spec, Spec]:
    """How far off the curve is: a difference, or on a log scale a ratio of tails."""
    # Uneven values have no spacing that would turn a density into a probability.
    of_the_cdf = bool(histogram.stem_scale) and not (cumulative or log)
    cumulative, curve = cumulative or of_the_cdf, histogram.approximation
    exact = histogram.at_most if cumulative else histogram.probabilities
    x = histogram.last if cumulative else histogram.centres
    if not (histogram.binned or cumulative or log):
        # The normal curve is wrong too where the lattice has a value that cannot occur.
        places = np.rint((x - x[0]) / histogram.width).astype(int)
        x, exact = (
            x[0] + histogram.width * np.arange(places[-1] + 1),
            np.bincount(places, exact).astype(float),
        )
    if cumulative:
        normal = curve.cdf(x)
    elif log:  # each value's one-sided p-value
        upper = (x > histogram.mean) | (histogram.curve.least == 0)
        exact = np.where(upper, histogram.at_least, histogram.at_most)
        below, above = curve.cdf(histogram.last), curve.at_least(histogram.first)
        normal = np.where(upper, above, below)
    else:
        # Across a wide bin, the curve's own bend would be taken for the approximation's error.
        normal = histogram.curve_masses() if histogram.binned else histogram.curve_heights(x)
    where = {"yaxis": "y2"}
    law = {"smoothed": "smoothed", "monte-carlo": "sampled"}.get(histogram.method, "exact")
    name = "χ²" if isinstance(histogram.curve, ChiSquare) else in_a_sentence(curve.name)
    if log:
        shown = (exact > 0) & (normal > 0)
        ratio: Floats = np.exp(np.clip(np.log(normal[shown]) - np.log(exact[shown]), -690, 690))
        trace = line(
            x[shown],
            ratio,
            f"Ratio: {name} p ÷ {law} p",
            {"color": NEUTRAL, "width": 2},
            **where,
        )
        # There is room for 1 and the two ends. Plotly would add a label for each digit.
        ends = np.log10([ratio.min(initial=1), ratio.max(initial=1)])
        inside = np.where(abs(ends) > 1, np.trunc(ends), ends)  # a power of ten, if one fits
        ticks = [1, *(float(f"{10**end:.2g}") for end in inside if abs(end) > np.ptp(ends) / 4)]
        return trace, axis("Ratio", type="log", tickvals=ticks)
    marker = {"color": NEUTRAL, "line": {"width": 0}}
    trace = _heights(
        histogram,
        x,
        normal - exact,
        f"Error{' of the cdf' if of_the_cdf else ''}: {name} − {law}",
        marker,
        **where,
    )
    return trace, axis("Error", nticks=3, zeroline=True)


def exact_beside_curve(
    histogram: Histogram,
    statistic: Statistic,
    sizes: str,
    region: Region,
    *,
    cumulative: bool = False,
    log: bool = False,
    error: bool = False,
    hover: bool = True,
    height: int = 410,
    further: Sequence[Smooth] = (),
) -> Spec:
    """`error` adds a strip for the curve's error. `hover` gives Plotly's own label for each bar."""
    symbol = statistic.symbol
    marked = [*region.curve_limits, *([] if region.observed is None else [region.observed])]
    span = _span(histogram, log, marked)
    hovering = _hover(histogram, symbol) if hover else {}
    traces_of = _cumulative_traces if cumulative else _mass_traces
    traces = traces_of(histogram, hovering, span, region, further)
    shapes, entries = _marks(region, symbol, as_a_heading(histogram.curve.name))
    vertical = axis(f"P({symbol} ≤ t)" if cumulative else "Probability", rangemode="tozero")
    if log:
        heights = histogram.at_most if cumulative else histogram.probabilities
        heights = np.log10(heights[heights > 0])
        vertical |= {
            "type": "log",
            "range": [heights.min() - 0.5, heights.max() + 0.3],
            "nticks": 7,
        }
    horizontal = axis(f"t, a value of {symbol}" if cumulative else symbol, range=span)
    layout: Spec = {"xaxis": horizontal, "yaxis": vertical}
    if error and histogram.deviation:
        trace, lower_axis = _error(histogram, cumulative, log)
        traces.append(trace)
        vertical["domain"], horizontal["anchor"] = [0.19, 1], "y2"
        layout["yaxis2"] = lower_axis | {"domain": [0, 0.15]}
    title = f"{statistic.label}: {symbol} at {sizes}"
    return figure(traces + entries, title, height, shapes=shapes, hovermode=hover and "x", **layout)


def curve_alone(null: Null) -> Spec:
    """For a prediction of the exact distribution."""
    usual, statistic, traces = null.problem.curve, null.statistic, []
    if null.has_its_curve:
        least = max(usual.mean - 4 * usual.deviation, usual.least + usual.deviation / 20)
        grid = np.linspace(least, usual.mean + 4 * usual.deviation, 200)
        curve = null.approximation.curve
        traces = [line(grid, curve.density(grid), curve.label, NORMAL_LINE, showlegend=True)]
    axes = {"xaxis": axis(statistic.symbol), "yaxis": axis("Density", rangemode="tozero")}
    return figure(
        traces, f"{statistic.label}: the curve for {statistic.symbol} at {null}", 430, **axes
    )


def four_sizes(histograms: dict[str, Histogram], statistic: Statistic) -> Spec:
    """Figure 1 of the paper on exact critical values: four equal sizes, two by two."""
    traces, titles = [], []
    layout: Spec = {}
    for index, (size, histogram) in enumerate(histograms.items()):
        row, column = divmod(index, 2)
        suffix, left, top = str(index + 1) * bool(index), 0.55 * column, 1 - 0.58 * row
        span = _span(histogram, whole=not statistic.one_tailed)
        where = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}", "showlegend": index == 0}
        traces += [
            trace | where | ({} if trace["name"] else {"showlegend": False})
            for trace in _mass_traces(
                histogram, _hover(histogram, statistic.symbol), span, Region()
            )
        ]
        layout[f"xaxis{suffix}"] = axis(
            statistic.symbol if row else None,
            domain=[left, left + 0.45],
            anchor=f"y{suffix}",
            range=span,
        )
        layout[f"yaxis{suffix}"] = axis(
            None if column else "Probability",
            domain=[round(top - 0.42, 2), top],
            anchor=f"x{suffix}",
            nticks=4,
        )
        titles.append(note(size, left, top, xanchor="left", yanchor="bottom"))
    margin = {"l": 80, "r": 16, "t": 26, "b": 50}
    return figure(
        traces,
        f"{statistic.label}: {statistic.symbol} at four sample sizes",
        520,
        annotations=titles,
        hovermode="x",
        margin=margin,
        **layout,
    )
