"""From an outcome to the fields that every design's result has."""

from collections.abc import Sequence
from typing import Any

from moodviz.basics.formatting import counted
from moodviz.basics.notes import Note
from moodviz.basics.options import CURVES, Alternative, MethodRequest
from moodviz.inference.outcomes import Outcome, Request
from moodviz.samples.noise import Noise
from moodviz.statistics import BROWN_FORSYTHE, Aspect, Sizes, Statistic

# The false alarms behind these notes are measured by `scripts/centring.py`.
_ENOUGH_TO_CENTRE = 10  # values in each sample
_CENTRED = "Each sample was centred on its own median, so the p-value is approximate."
_SKEW = Note.of(
    "skew",
    "On skewed data this test raises too many false alarms, and more in larger samples. The "
    "Brown–Forsythe test holds up better.",
)
_HOLDS_UP = (
    f"With {_ENOUGH_TO_CENTRE} or more values in each sample this test holds up on skewed data too."
)
_FEW_TO_CENTRE = Note.of(
    "few-to-centre",
    f"With fewer than {_ENOUGH_TO_CENTRE} values in a sample, its median is too uncertain: the "
    "test can raise twice the false alarms that it claims, most of all on skewed data, or hardly "
    "ever reject.",
)


def method_for(statistic: Statistic | None, method: Any) -> MethodRequest:
    """A test's own curve may be asked for by name."""
    found: MethodRequest = "normal" if statistic and method == statistic.curve else method
    return found


def _centring_notes(statistic: Statistic | None, sizes: Sizes) -> list[str]:
    if statistic and statistic.compares is not Aspect.SPREAD:
        return [_CENTRED, "Centring removes the difference in location that this test looks for."]
    notes = [_CENTRED]
    robust = statistic is not None and statistic.name == BROWN_FORSYTHE.name
    if not robust:
        notes.append(_SKEW)
    if min(sizes) < _ENOUGH_TO_CENTRE:
        notes.append(_FEW_TO_CENTRE)
    elif robust:
        notes.append(_HOLDS_UP)
    return notes


def preparation_notes(
    statistic: Statistic | None, request: Request, sizes: Sizes, rounded: str = "values"
) -> list[str]:
    notes = []
    if request.round_to is not None:
        notes.append(f"The {rounded} were rounded to {counted(request.round_to, 'decimal')}.")
    if request.center:
        notes += _centring_notes(statistic, sizes)
    return notes


def result_fields(
    statistic: Statistic | None,
    outcome: Outcome,
    request: Request,
    alternative: Alternative,
    notes: Sequence[str],
    noisy: Noise | None,
) -> dict[str, Any]:
    """All but those that name the test and the sizes."""
    found, by_curve = outcome.tails.for_test(statistic), outcome.by_curve.for_test(statistic)
    return {
        "statistic": outcome.statistic,
        "pvalue": found[alternative].value,
        "method": outcome.tails.method,
        "pvalue_interval": found[alternative].interval,
        "z": outcome.standardised.z,
        "normal_pvalue": by_curve[alternative].value,
        "alternative": alternative,
        "ties": request.ties,
        "two_sided": request.two_sided,
        "center": request.center,
        "draws": outcome.tails.draws,
        "notes": (*notes, *outcome.notes, *([Note.of("noise", str(noisy))] if noisy else [])),
        "pvalues": found,
        "normal_pvalues": {side: p.value for side, p in by_curve.items()},
        "median_rule": request.median_rule,
        "continuity": outcome.standardised.correction > 0,
        "round_to": None if request.round_to is None else int(request.round_to),
        "suggested_round_to": noisy.decimals if noisy else None,
        "normal_is_unsafe": outcome.normal_is_unsafe,
        "bracket_is_guaranteed": outcome.tails.guaranteed,
        "shift": request.shift,
        "mid_p": bool(request.mid_p) and outcome.tails.method not in CURVES,
        "problem": outcome.problem,
        "warning": outcome.warning,
    }
