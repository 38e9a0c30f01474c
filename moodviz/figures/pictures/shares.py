"""A bar for each row of a table of counts, divided into its columns' shares."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from moodviz.basics.formatting import percent
from moodviz.figures.template import NEUTRAL, SAMPLES, Spec, axis, bars, figure, hover, plain
from moodviz.reading import Data

SHOWS = "A bar for each row, divided into the shares of its columns"
_COLOURS = (*SAMPLES, NEUTRAL)
_PATTERNS = ("x", "/", ".")  # for each further round of the colours
_LEAST_LABELLED = 0.07  # of a bar


def most_points(data: Data) -> int:
    return data.total


def _parts(data: Data, markers: Sequence[Spec], is_upright: bool) -> list[Spec]:
    """A trace for each column, with the counts written in."""
    table = np.array(data.samples, np.int64)
    shares, places = table / np.maximum(table.sum(axis=1, keepdims=True), 1), np.arange(len(table))
    traces = []
    for j, name in enumerate(plain(data.further_names["column_names"])):
        cells = list(zip(table[:, j].tolist(), shares[:, j].tolist(), strict=True))
        look: dict[str, Any] = {
            "orientation": "v" if is_upright else "h",
            "text": [f"{n:,}" if share >= _LEAST_LABELLED else "" for n, share in cells],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            **hover([f"{name}: {n:,} ({percent(share)} of the row)" for n, share in cells]),
        }
        x, y = (places, shares[:, j]) if is_upright else (shares[:, j], places)
        traces.append(bars(x, y, name, markers[j], **look))
    return traces


def draw(data: Data) -> Spec:
    rows, columns = np.shape(data.samples)
    markers = [
        {"color": _COLOURS[place]} | ({"pattern": {"shape": _PATTERNS[turn % 3]}} if turn else {})
        for turn, place in (divmod(j, len(_COLOURS)) for j in range(columns))
    ]
    across = axis("Share of the row", tickformat=".0%", range=[0, 1])
    down = axis(tickvals=np.arange(rows), ticktext=plain(data.names), autorange="reversed")
    height = min(130 + 34 * rows, 600)
    return figure(
        _parts(data, markers, is_upright=False),
        "Data",
        height,
        xaxis=across,
        yaxis=down,
        barmode="stack",
    )


def for_a_paper(
    data: Data, names: Sequence[str], variable: str | None
) -> tuple[list[Spec], Sequence[str], tuple[str, str], Spec]:
    """Its traces in greys, the bars' names, the axes' labels, and what it needs of the layout."""
    compared = data.as_compared(names)
    greys = np.linspace(70, 240, len(compared.samples[0])).astype(int).tolist()
    edge = {"color": "black", "width": 0.5}
    markers = [{"color": f"rgb({g}, {g}, {g})", "line": edge} for g in greys]
    of_rows, of_columns = compared.further_names["headings"]
    below = {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "x": 0}
    title = {"text": plain([variable or of_columns])[0], "font": {"size": 12}}
    legend = {"title": title, "traceorder": "normal", **below}
    layout = {"barmode": "stack", "showlegend": True, "legend": legend}
    return _parts(compared, markers, is_upright=True), compared.names, (of_rows, "Share"), layout
