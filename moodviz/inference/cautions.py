"""The notes that a result carries: how its data were prepared, and why p may not be exact."""

import math

from moodviz.basics.formatting import counted
from moodviz.basics.notes import Note
from moodviz.distribution.approximations import in_a_sentence
from moodviz.engines.curves import is_unsafe
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.listed import ListedProblem
from moodviz.engines.problems.tables import CellSumProblem
from moodviz.errors import InputError
from moodviz.inference.locations import ENOUGH_TO_CENTRE
from moodviz.inference.outcome import FAR_OUT
from moodviz.inference.pvalues import PValues
from moodviz.samples.pooled import Pooled
from moodviz.statistics import BROWN_FORSYTHE, DESIGNS, MEDIAN, Aspect, Sizes, Statistic
from moodviz.statistics.functions import FunctionStatistic
from moodviz.statistics.options import Request
from moodviz.statistics.scoring import Scored

# The false alarms behind these notes are measured by `scripts/centring.py`.
_CENTRED = "Each sample was centred on its own median, so the p-value is approximate."
_SKEW = Note.of(
    "skew",
    "On skewed data this test raises too many false alarms, and more in larger samples. The "
    "Brown–Forsythe test holds up better.",
)
_HOLDS_UP = (
    f"With {ENOUGH_TO_CENTRE} or more values in each sample this test holds up on skewed data too."
)
_FEW_TO_CENTRE = Note.of(
    "few-to-centre",
    f"With fewer than {ENOUGH_TO_CENTRE} values in a sample, its median is too uncertain: the "
    "test can raise twice the false alarms that it claims, most of all on skewed data, or hardly "
    "ever reject.",
)
_BOTH_TAILS = (
    "An unusually small value also counts as extreme. If only large ones show that the groups "
    "differ, as with F, pass alternative='greater'."
)


def _centring_notes(statistic: Statistic, sizes: Sizes) -> list[str]:
    if statistic.compares in (Aspect.LOCATION, Aspect.BOTH, Aspect.TREND):
        return [_CENTRED, "Centring removes the difference in location that this test looks for."]
    notes = [_CENTRED]
    robust = statistic.name == BROWN_FORSYTHE.name
    if not robust:
        notes.append(_SKEW)
    if min(sizes) < ENOUGH_TO_CENTRE:
        notes.append(_FEW_TO_CENTRE)
    elif robust:
        notes.append(_HOLDS_UP)
    return notes


def about_the_preparation(statistic: Statistic, request: Request, sizes: Sizes) -> list[str]:
    notes = []
    if request.round_to is not None:
        what, decimals = DESIGNS[statistic.design].observation, counted(request.round_to, "decimal")
        notes.append(f"The {what}s were rounded to {decimals}.")
    if request.center:
        notes += _centring_notes(statistic, sizes)
    return notes


def about_the_method(statistic: Statistic, found: PValues, request: Request) -> list[str]:
    """Why it is not the exact one, unless the user chose it."""
    used, tails = (
        found.method,
        [found.upper] if statistic.one_tailed else [found.lower, found.upper],
    )
    if any(tail.runs and tail.interval and not tail.interval[0] for tail in tails):
        return [
            "An exact p-value is out of reach for these data, and the tail lies too far out to be "
            "estimated. So only a bound is given, and p may be far smaller."
        ]
    if used == "monte-carlo" and request.method == "quick":
        return ["No other answer is quick for these data, so p is a Monte Carlo estimate."]
    if used == "monte-carlo" and request.method == "auto":
        return ["An exact p-value is out of reach for these data, so it is a Monte Carlo estimate."]
    if used in statistic.curves and request.method != "normal":
        is_far = min(tail.value for tail in tails) < FAR_OUT
        return [
            "These samples are too large both for an exact p-value and for enough Monte Carlo "
            f"draws, so it comes from the {in_a_sentence(used)} approximation."
            + (
                " This far out, that shows p to be tiny, but its digits are not to be trusted."
                if is_far
                else ""
            )
        ]
    return []


def check_for_a_mean(problem: Problem, request: Request) -> None:
    needs_one = request.two_sided == "distance" or request.method == "normal"
    if needs_one and isinstance(problem, ListedProblem) and not problem.is_finite:
        raise InputError(
            "The test function is infinite for some arrangements, so it has no mean. "
            "Use two_sided='double' and a method other than 'normal'."
        )


def shape_warning(problem: Problem, key: int, curve: str) -> str | None:
    (skewness, kurtosis), z = problem.shape(), problem.z(key)
    if math.isnan(z) or not is_unsafe(skewness, kurtosis, z):
        return None
    if isinstance(problem, CellSumProblem):
        return (
            f"The least expected count is {problem.least_expected:.3g}, so the {curve} p-value can "
            "be out by a tenth or more. An exact one, or Monte Carlo, does not depend on that."
        )
    whose = (
        "The statistic's" if curve == "normal" else "For the smallest sample, the summed scores'"
    )
    return (
        f"{whose} distribution is far from normal (skewness {skewness:.2f}, excess "
        f"kurtosis {kurtosis:.2f}), so the {curve} p-value is unreliable. Monte Carlo does not "
        "depend on that shape."
    )


def _blind_median(request: Request) -> Note:
    """The median test counts nothing when the median is the least value, or the greatest."""
    rule = request.median_rule
    end, other = ("least", "above") if rule == "below" else ("greatest", "below")
    return Note.of(
        "blind-median",
        f"The pooled median is the {end} value, so nothing lies {rule} it. Count the values "
        f"{other} it instead: median_rule='{other}' (--median-rule {other}).",
    )


def about_the_statistic(
    statistic: Statistic, pooled: Pooled, scored: Scored, request: Request
) -> list[str]:
    notes = []
    if not scored.problem.deviation:
        no_z = "" if statistic.one_tailed else " and z is undefined"
        notes.append(f"Every arrangement gives the same statistic, so p is 1{no_z}.")
        if statistic.name == MEDIAN.name and len(pooled.values) > 1 and not scored.value:
            notes.append(_blind_median(request))
    if request.continuity and not statistic.can_be_corrected:
        notes.append("This statistic has no fixed step, so there is no continuity correction.")
    of_many = DESIGNS[statistic.design].takes_many and isinstance(statistic, FunctionStatistic)
    if of_many and not statistic.one_tailed and request.alternative == "two-sided":
        notes.append(_BOTH_TAILS)
    if statistic.one_tailed and not request.tie_correction and pooled.tied:
        notes.append("This statistic always allows for ties.")
    return notes
