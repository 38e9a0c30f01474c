"""The dashboard's figures, for a notebook."""

from __future__ import annotations  # so that help() shows the types by their names

from dataclasses import fields
from typing import Any, Literal

from moodviz.basics.options import check_choice
from moodviz.distribution.histogram import histogram_of, null_histogram
from moodviz.distribution.untied import Distribution
from moodviz.errors import InputError
from moodviz.estimation import Estimate
from moodviz.exports.details import result_on
from moodviz.figures.data import data_figure
from moodviz.figures.distribution import Region, exact_beside_curve
from moodviz.figures.estimate import not_rejected
from moodviz.figures.paper import Look, for_a_paper
from moodviz.figures.power import power_curves
from moodviz.figures.template import Spec
from moodviz.inference.results import Result
from moodviz.reading import Data
from moodviz.teaching.power import PowerStudy
from moodviz.teaching.shift_power import ShiftPowerStudy


def _spec(thing: object) -> Spec:
    match thing:
        case Distribution(null=null):
            return exact_beside_curve(null_histogram(null), null.statistic, str(null), Region())
        case Result(problem=None):
            raise InputError(
                "This result has no distribution to draw: its samples have "
                "over 50,000 distinct scores, or an earlier release made it, or it is one of very "
                "many pairwise tests."
            )
        case Result(problem=problem) if problem:
            return result_on(histogram_of(problem, thing.definition.evenly_spaced), thing)
        case Estimate():
            return not_rejected(thing)
        case PowerStudy() | ShiftPowerStudy():
            return power_curves(thing)
        case Data():
            return data_figure(thing)
    raise InputError(
        "plot takes a distribution, a result, an estimate, a power study or samples, "
        f"not {type(thing).__name__}."
    )


def _for_a_paper(thing: object, look: dict[str, Any]) -> Spec:
    if unknown := look.keys() - {each.name for each in fields(Look)}:
        raise InputError(f"A figure for a paper has no option {min(unknown)}.")
    match thing:
        case Data():
            return for_a_paper(thing, None, Look(**look))
        case Result(data=Data() as data):
            return for_a_paper(data, thing, Look(**look))
    raise InputError("A figure for a paper takes samples, or a result that has kept its own.")


def plot(
    thing: Distribution | Result | Estimate | PowerStudy | ShiftPowerStudy | Data,
    kind: Literal["paper"] | None = None,
    **look: Any,
) -> Any:
    """Draw a result as the dashboard does.

    Parameters
    ----------
    thing : Distribution, Result, Estimate, PowerStudy, ShiftPowerStudy, or what a reader returned
    kind : None or "paper"
        "paper" draws every value of a result or of samples, as the Calculator does for a paper.
    **look
        For that figure: `width` and `height` in millimetres, `x_label`, `y_label`, and `show_p`.

    Returns
    -------
    plotly.graph_objects.Figure
        Its legend says so where a distribution is not exact.

    References
    ----------
    docs/teaching.md explains the colours.

    Examples
    --------
    >>> plot(null_distribution(5, 5)).layout.title.text
    'Mood: M at m = 5, n = 5'
    """
    check_choice("kind", kind, (None, "paper"))
    if look and not kind:
        raise InputError(f'{min(look)} is for a figure for a paper: plot(result, "paper", ...).')
    spec = _for_a_paper(thing, look) if kind else _spec(thing)
    import plotly.graph_objects as go  # importing moodviz must not load it

    return go.Figure(spec) if kind else go.Figure(spec).update_layout(template="plotly_white")
