"""What a power study shows, in words that follow from its numbers."""

import math

from moodviz.basics.formatting import listed
from moodviz.statistics import DAVID, MOOD
from moodviz.teaching.power import PowerStudy
from moodviz.teaching.power_curves import BROWN_FORSYTHE, F_TEST, PowerCurve, Study
from moodviz.teaching.sample_size import POWER, SIZES, Needed

CLEARLY = 3  # standard errors


def overshoots(curve: PowerCurve, study: Study) -> bool:
    """Whether a test clearly rejects more often than α where there is nothing to find."""
    error = math.sqrt(study.alpha * (1 - study.alpha) / study.replicates)
    return bool(curve.power[0] > study.alpha + CLEARLY * error)


def _name(curve: PowerCurve) -> str:
    return "the F test" if curve.test == F_TEST else curve.label


def _ranking(study: PowerStudy, column: int) -> str:
    honest = [c for c in study.curves if c.critical != "normal" and not overshoots(c, study)]
    if not honest:
        return "None of these tests keeps to α here."
    best, *others = sorted(honest, key=lambda curve: -curve.power[column])
    among = "" if len(honest) == len(study.curves) else " of those that keep to α"
    sentence = (
        f"At a ratio of {study.ratios[column]:.3g}, {_name(best)} has the most power{among}: "
        f"{best.power[column]:.0%}"
    )
    if not others:
        return f"{sentence}."
    close = best.power[column] - others[0].power[column] <= 2 * best.standard_error[column]
    return (
        f"{sentence}, {'about level with' if close else 'ahead of'} {_name(others[0])} with "
        f"{others[0].power[column]:.0%}."
    )


def _illusion(curve: PowerCurve, study: PowerStudy) -> str:
    """What a shift does to a test when the spreads are equal."""
    if curve.power[0] < (curve.size or 0):
        return f"makes {curve.label}'s test reject too seldom"
    seen = {"greater": "a wider x", "less": "a narrower x", "two-sided": "a difference in spread"}
    return f"makes {curve.label}'s test see {seen[study.alternative]}"


def _shift(study: PowerStudy) -> str:
    ranks = [curve for curve in study.curves if curve.critical == "exact"]
    shown = [curve for curve in ranks if curve.test in (MOOD.name, DAVID.name)] or ranks[:2]
    rates = listed([f"{curve.label} rejects {curve.power[0]:.1%}" for curve in shown])
    fooled = [curve for curve in shown if overshoots(curve, study)]
    worst = max(fooled or shown, key=lambda curve: abs(curve.power[0] - (curve.size or 0)))
    size = worst.size or 0
    if abs(worst.power[0] - size) <= CLEARLY * math.sqrt(size * (1 - size) / study.replicates):
        headline = "This shift does little harm"
    else:
        headline = f"The shift {_illusion(worst, study)}"
    return f"**{headline}:** with equal spreads, {rates} of the time at α = {study.alpha:g}."


def _centring(study: PowerStudy) -> str:
    centred = [curve for curve in study.curves if curve.centred]
    worst = max(centred, key=lambda curve: curve.power[0])
    headline = "Centring does no harm here"
    if overshoots(worst, study):
        headline = (
            "Centring fails on skewed data"
            if study.population == "skewed"
            else "Centring raises too many false alarms here"
        )
    return (
        f"**{headline}:** with equal spreads, {worst.label}, rejects {worst.power[0]:.1%} of the "
        f"time at α = {study.alpha:g}. Brown–Forsythe rejects "
        f"{study.curve(BROWN_FORSYTHE).power[0]:.1%}."
    )


def _cost_of_approximation(study: PowerStudy, column: int) -> str:
    normal = next(curve for curve in study.curves if curve.critical == "normal")
    exact = study.curve(normal.test)
    size, exact_size = normal.size or 0, exact.size or 0
    if math.isclose(size, exact_size):
        headline = "The normal approximation costs nothing here"
    elif size > study.alpha:
        headline = "The normal approximation buys power with false alarms"
    elif size < exact_size:
        headline = "The normal approximation costs power"
    else:
        headline = "The normal approximation happens to keep to α here"
    return (
        f"**{headline}:** for {exact.label} its true size is {size:.2%} at α = {study.alpha:g}, "
        f"and the exact test's is {exact_size:.2%}. At a ratio of {study.ratios[column]:.3g} "
        f"they reject {normal.power[column]:.0%} and {exact.power[column]:.0%} of the time."
    )


def lesson(study: PowerStudy, column: int) -> str:
    """`column` is the ratio of interest. The first ratio of the study must be 1."""
    f_test, has_ranks = study.curve(F_TEST), any(c.critical == "exact" for c in study.curves)
    if any(curve.centred for curve in study.curves):
        return _centring(study)
    if study.shift and has_ranks:
        return _shift(study)
    if any(curve.critical == "normal" for curve in study.curves):
        return _cost_of_approximation(study, column)
    if overshoots(f_test, study):
        return (
            f"**The F test breaks:** with equal spreads it rejects {f_test.power[0]:.0%} of the "
            f"time at α = {study.alpha:g}. {_ranking(study, column)}"
        )
    return f"**{_ranking(study, column)}**"


def keeps_to(alpha: float, needed: Needed) -> bool:
    return needed.false_alarms <= 1.25 * alpha + 0.002


def sample_size(needed: list[Needed], ratio: float, alpha: float) -> str:
    """The fewest, among the tests whose power does not come from false alarms."""
    honest = [each for each in needed if each.size and keeps_to(alpha, each)]
    if not honest:
        return (
            f"**No test that keeps to α has {POWER:.0%} power** with up to {SIZES[-1]} in each "
            "sample."
        )
    return (
        f"**About {honest[0].size} in each sample** give {POWER:.0%} power against a ratio of "
        f"{ratio:.3g}, with the best test that keeps to α: {honest[0].label}."
    )
