"""What a result says at a level α, with whatever must be read beside it."""

from moodviz.basics.formatting import probability
from moodviz.basics.notes import note_of_kind
from moodviz.inference.pvalues import least_possible, smaller_tail
from moodviz.inference.results import Result
from moodviz.statistics import DESIGNS


def cannot_reject(result: Result, alpha: float) -> str | None:
    """Where no arrangement of the data would give a p-value as small as α."""
    least = least_possible(result) if result.pvalue > alpha else None
    if least is None or least <= alpha:
        return None
    few = result.arrangements * alpha < 2  # even if each tail ended in a single arrangement
    cause = "the samples are too small" if few else "the samples are too small, or too tied,"
    return (
        f"{cause} for this test to reject at α = {alpha:g}: no arrangement of these values gives "
        f"p below {probability(least)}"
    )


def _caution(result: Result, rejects: bool) -> str:
    if result.warning:
        return ", but it seems the locations differ, which distorts this test"
    if note_of_kind("few-to-centre", result.notes):
        return ", but these samples are too small for this test to be reliable"
    if rejects and note_of_kind("skew", result.notes):
        return ", unless the data are skewed, which misleads this test"
    if rejects and note_of_kind("serial", result.notes):
        return ", but values that are next in time are alike, which makes p too small"
    return ""


def verdict(result: Result, alpha: float) -> str:
    side = result.alternative
    claim = result.difference()
    if side != "two-sided":
        claim = f"that {result.claim(side)}"
    if result.pvalue_interval and result.pvalue_interval[0] <= alpha < result.pvalue_interval[1]:
        how = "Monte Carlo estimate" if result.draws else "smoothed p-value"
        return f"Too close to α = {alpha:g} for this {how} to decide."
    if result.normal_is_unsafe:
        return f"No conclusion: the {result.curve_name} approximation is unreliable for these data."
    if reason := cannot_reject(result, alpha):
        return f"No conclusion, because {reason}."
    rejects = result.pvalue <= alpha
    if rejects and result.warning:
        return (
            "No conclusion about spread: it seems the locations differ, and that alone can make "
            "this test reject."
        )
    if rejects and side == "two-sided" and not result.definition.one_tailed:
        claim += f" ({DESIGNS[result.design].direction(result, smaller_tail(result)[1])})"
    found = "Evidence" if rejects else "No evidence"
    return f"{found} {claim} at α = {alpha:g}{_caution(result, rejects)}."


def cautions(result: Result, alpha: float) -> list[str]:
    """What must be read with the p-value, where no verdict says it."""
    reason = cannot_reject(result, alpha)
    found = [reason and f"{reason[0].upper()}{reason[1:]}.", result.warning]
    return [each for each in found if each]
