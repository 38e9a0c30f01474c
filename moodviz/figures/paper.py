"""A figure for a paper: every value, upright, in black and grey, at the size that it is printed."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import number
from moodviz.basics.names import Names
from moodviz.errors import InputError
from moodviz.figures.pictures import picture_of
from moodviz.figures.template import Spec, dots, line, note, plain
from moodviz.figures.values import ticks
from moodviz.inference.outcome import Outcome
from moodviz.reading import Data
from moodviz.reading.forms import FORMS
from moodviz.samples.coded import meaning_of
from moodviz.samples.pooled import median_of

SMALLEST_MM, LARGEST_MM = 40, 300
MOST_VALUES = 20_000
_PIXELS_A_MM = 96 / 25.4  # as browsers and SVG count them
_LONGEST_LABEL = 200
_FONT = {"family": "Arial, Helvetica, sans-serif", "size": 12, "color": "black"}  # 9 points
_ROWS, _STEP, _WIDEST = 30, 0.12, 0.7  # of a swarm, in shares of the gap between two samples


@dataclass(frozen=True, kw_only=True)
class Look:
    """A label that is None comes from the data."""

    width: float = 85  # millimetres: one column of a journal
    height: float = 75
    x_label: str | None = None
    y_label: str | None = None
    show_p: bool = True

    def __post_init__(self) -> None:
        for name, size in (("width", self.width), ("height", self.height)):
            if not (isinstance(size, Real) and SMALLEST_MM <= size <= LARGEST_MM):
                raise InputError(
                    f"{name} takes {SMALLEST_MM} to {LARGEST_MM} mm; not {size!r:.60}."
                )


def _label(text: str) -> str:
    return plain([str(text)], _LONGEST_LABEL)[0]


def _axis(title: str, **more: object) -> Spec:
    frame = {"showline": True, "linecolor": "black", "ticks": "outside", "tickcolor": "black"}
    plain_axis = {"showgrid": False, "zeroline": False, "automargin": True, "fixedrange": True}
    heading = {"text": _label(title), "font": _FONT, "standoff": 6}
    return {"title": heading, "exponentformat": "power", **frame, **plain_axis, **more}


def _marker(count: int) -> Spec:
    size = 6 if count <= 100 else 4 if count <= 1000 else 2
    return {"color": "#999999", "size": size, "line": {"color": "black", "width": size / 12}}


def _offsets(sample: Floats, low: float, high: float) -> Floats:
    """Values that would cover each other stand side by side."""
    rows = np.rint(_ROWS * (sample / 2 - low / 2) / (high / 2 - low / 2 or 1))
    offsets = np.zeros(len(sample))
    most = np.unique(rows, return_counts=True)[1].max()
    for row in np.unique(rows):
        count = int((rows == row).sum())
        offsets[rows == row] = (np.arange(count) - (count - 1) / 2) * min(_STEP, _WIDEST / most)
    return offsets


def _upright(samples: Sequence[Floats], are_joined: bool) -> list[Spec]:
    every = np.concatenate(samples)
    places = [j + _offsets(each, every.min(), every.max()) for j, each in enumerate(samples)]
    traces = []
    if are_joined:  # one trace for all, with a gap after each subject
        gap = np.full(len(samples[0]), np.nan)
        across, up = (np.column_stack([*each, gap]).ravel() for each in (places, samples))
        traces.append(line(across, up, "Subject", {"color": "#999999", "width": 0.7}))
    traces.append(dots(np.concatenate(places), every, "Value", _marker(len(every))))
    ends = [end for j in range(len(samples)) for end in (j - 0.3, j + 0.3, np.nan)]
    medians = np.repeat([median_of(each) for each in samples], 3)
    return [*traces, line(np.array(ends), medians, "Median", {"color": "black", "width": 2})]


def _scatter(x: Floats, y: Floats) -> list[Spec]:
    points, counts = np.unique(np.column_stack([x, y]), axis=0, return_counts=True)
    repeats = [f"×{count}" if count > 1 else "" for count in counts.tolist()]
    labels = {"text": repeats, "textposition": "top right", "mode": "markers+text"}
    return [dots(points[:, 0], points[:, 1], "Value", _marker(len(x))) | labels]


def usual_labels(data: Data, names: Sequence[str], variable: str | None) -> tuple[str, str]:
    """Of the horizontal axis and the vertical one."""
    if FORMS[data.design].has_variables:
        return names[0], names[1]
    return "", variable or "Value"


def _names_along(names: Sequence[str]) -> Spec:
    places, span = list(range(len(names))), [-0.6, len(names) - 0.4]
    texts = {"ticktext": plain(names, _LONGEST_LABEL), "ticklabeloverflow": "allow"}
    return {"tickvals": places, "range": span, **texts}


def _p_value(result: Outcome) -> str:
    sides = ", one-sided" if result.alternative != "two-sided" else ""
    sides += f", against {number(result.shift, 15)}" if result.shift else ""
    equation = result.pvalues[result.alternative].equation
    return _label(f"{'mid-' if result.mid_p else ''}{equation}{sides}")


def for_a_paper(data: Data, result: Outcome | None, look: Look) -> Spec:
    samples, form = data.samples, FORMS[data.design]
    if data.total > MOST_VALUES:
        raise InputError(f"A figure of every value takes at most {MOST_VALUES:,} of them.")
    if not all(np.isfinite(each).all() for each in samples):
        raise InputError("A figure of every value has no place for an infinite one.")
    names = result.names if result and result.names else data.names
    x_label, y_label = usual_labels(data, names, result.variable if result else data.variable)
    own_layout: Spec = {}
    if own := getattr(picture_of(data), "for_a_paper", None):
        traces, names, (x_label, y_label), own_layout = own(data, names, result and result.variable)
        across, up = _names_along(names), {"tickformat": ".0%", "range": [0, 1]}
    elif form.has_variables:
        traces = _scatter(*samples)
        across, up = (ticks(meaning_of(each), each) for each in samples)
    else:
        called = Names.of(names)
        if called.unit and not (result.variable if result else data.variable):
            # As in "Before (kg)" and "After (kg)".
            names, y_label = called.samples, f"{y_label} ({called.unit})"
        traces = _upright(samples, are_joined=form.matches_subjects and len(samples) > 1)
        across, up = _names_along(names), ticks(meaning_of(samples[0]), samples[0])
    stated = [_p_value(result)] if result and look.show_p else []
    layout = {
        "template": {"layout": {}},
        "width": round(look.width * _PIXELS_A_MM),
        "height": round(look.height * _PIXELS_A_MM),
        "font": _FONT,
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "showlegend": False,
        "margin": {"l": 40, "r": 10, "t": 24 if stated else 10, "b": 26},
        "xaxis": _axis(x_label if look.x_label is None else look.x_label, **across),
        "yaxis": _axis(y_label if look.y_label is None else look.y_label, **up),
        "annotations": [note(text, 0.5, 1, yanchor="bottom", font=_FONT) for text in stated],
    }
    return {"data": traces, "layout": layout | own_layout}
