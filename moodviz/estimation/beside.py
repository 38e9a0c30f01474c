"""The estimate that goes with a test's result: the same data, ties, side and centring."""

from collections.abc import Callable
from typing import Any

from moodviz.basics.notes import kind_of
from moodviz.errors import InputError, NeedsNumbersError
from moodviz.estimation import Estimate, without_an_estimate
from moodviz.estimation.association import NO_SLOPE
from moodviz.estimation.result import ESTIMATORS
from moodviz.inference.outcome import Outcome
from moodviz.inference.paired import PairedResult
from moodviz.inference.paper import quote_estimates_from
from moodviz.inference.results import TwoSampleResult
from moodviz.reading import Data
from moodviz.statistics import DESIGNS, TWO_SAMPLES, Aspect
from moodviz.statistics.designs import SIGNED_RANK
from moodviz.statistics.options import Request

_OTHER_TEST = (
    "The interval inverts the permutation test with α shared equally between the tails that are "
    "used, so at its very edge it can disagree with this p-value."
)
_OTHER_ZEROS = (
    "The test leaves out the differences that equal the value tested, and the interval does not, "
    "so the two can disagree."
)


def function_for(result: Outcome) -> Callable[..., Estimate] | None:
    return ESTIMATORS.get(result.design) if result.definition.has_estimate else None


def arguments_for(
    result: Outcome, confidence_level: float, centre: float | None = None
) -> dict[str, Any]:
    """For that function. `centre` is a known common one, which the test itself does not need."""
    shared = {"confidence_level": confidence_level, "alternative": result.alternative}
    if not isinstance(result, TwoSampleResult):
        can_round = "round_to" in DESIGNS[result.design].option_names
        return shared | ({"round_to": result.round_to} if can_round else {})
    of_spread = result.definition.compares is Aspect.SPREAD
    return shared | {
        "ties": result.ties,
        "center": (result.center or centre) if of_spread else None,
    }


def estimate_beside(
    data: Data, result: Outcome, confidence_level: float, centre: float | None = None
) -> Estimate | str | None:
    """Or why there is none; None if the design has no estimates."""
    if (function := function_for(result)) is None:
        if result.definition.compares is Aspect.CORRELATION:
            return NO_SLOPE
        if result.definition.compares is Aspect.ASSOCIATION:  # the effect size is its estimate
            return None
        # Where the locations differ, no other test's ratio will do.
        has_a_neighbour = result.design in ESTIMATORS and not result.definition.on_distances
        return without_an_estimate(result.definition) if has_a_neighbour else None
    samples: list[Any] = list(data.arguments)
    if isinstance(result, TwoSampleResult):
        shift = result.shift if result.definition.compares is Aspect.SPREAD else 0
        request = Request(round_to=result.round_to, shift=shift)
        samples = list(TWO_SAMPLES.tested(samples, result.definition, request))
    try:
        return function(
            *samples, test=result.test, **arguments_for(result, confidence_level, centre)
        )
    except NeedsNumbersError:
        return "Ratings have no distances, so they give no shift, ratio or slope."
    except InputError as error:
        return str(error)


def about_the_interval(found: Estimate, result: Outcome) -> list[str]:
    """Its notes, and where it can disagree with the p-value."""
    repeats = result.suggested_round_to is not None  # then the result has a note on noise too
    notes = [note for note in found.notes if not (repeats and kind_of(note) == "noise")]
    notes = [note for note in notes if kind_of(note) != "serial"]  # the result has that one
    differs = result.alternative == "two-sided" and result.two_sided != "double"
    differs |= result.definition.one_tailed
    if isinstance(result, PairedResult):
        as_the_interval = result.test == SIGNED_RANK.name and result.zeros == "pratt"
        if as_the_interval or result.shift:  # the estimate's own note is about the test against 0
            notes = [note for note in notes if kind_of(note) != "zeros"]
        drops = result.definition.on_ranks and 0 < result.zero_differences < result.n
        if drops and result.shift and not as_the_interval:
            notes.append(_OTHER_ZEROS)
    if differs or result.mid_p or result.is_by_curve or result.method == "monte-carlo":
        return [*notes, _OTHER_TEST]
    return notes


def can_be_quoted(found: Estimate, result: Outcome) -> bool:
    """A ratio measured from a centre that fits neither sample would be a wrong number."""
    return found.is_open or found.center is not None or not result.warning


def _to_quote(data: Data, result: Outcome, confidence_level: float) -> Estimate | None:
    found = estimate_beside(data, result, confidence_level)
    return found if isinstance(found, Estimate) and can_be_quoted(found, result) else None


quote_estimates_from(_to_quote)
