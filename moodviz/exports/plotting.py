"""The dashboard's figures, for a notebook."""

from __future__ import annotations  # so that help() shows the types by their names

from typing import Any

from moodviz.distribution.histogram import histogram_of, null_histogram
from moodviz.distribution.untied import Distribution
from moodviz.errors import InputError
from moodviz.estimation import Estimate
from moodviz.exports.details import result_on
from moodviz.figures.data import data_figure
from moodviz.figures.distribution import Region, exact_beside_curve
from moodviz.figures.estimate import not_rejected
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


def plot(thing: Distribution | Result | Estimate | PowerStudy | ShiftPowerStudy | Data) -> Any:
    """Draw a result as the dashboard does.

    Parameters
    ----------
    thing : Distribution, Result, Estimate, PowerStudy, ShiftPowerStudy, or what a reader returned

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
    spec = _spec(thing)
    import plotly.graph_objects as go  # importing moodviz must not load it

    return go.Figure(spec).update_layout(template="plotly_white")
