"""What an analysis means, in words. Nothing here quotes a name from the user's data."""

from moodviz.basics.formatting import p_equals, percent, probability
from moodviz.basics.options import CURVES, Alternative
from moodviz.estimation import NOISE_NOTE, Estimate
from moodviz.inference.analysis import Analysis
from moodviz.inference.paired import PairedResult
from moodviz.inference.pairwise import Pairwise
from moodviz.inference.results import Result
from moodviz.reading import Data
from moodviz.statistics import DAVID
from moodviz.statistics.other_definitions import SIGNED_RANK

SEVERAL_TESTS = (
    "Choose one test before looking at the data. The smallest of several p-values overstates the "
    "evidence; the adjusted values allow for having looked at all of these."
)
_OTHER_TEST = (
    "The interval inverts the permutation test with α shared equally between the tails that are "
    "used, so at its very edge it can disagree with this p-value."
)
_OTHER_ZEROS = (
    "The interval ranks differences of 0 as Pratt does, so it can disagree with this p-value."
)
_PAIRWISE = (
    "Each pair of groups is ranked and tested by itself, two-sided. Holm's adjustment allows for "
    "having tested them all."
)
TWO_MOOD_TESTS = (
    "Mood's median test compares locations. Mood's test of dispersion is a different test, which "
    "compares spreads."
)


def smaller_tail(result: Result) -> tuple[bool, Alternative]:
    """Whether it is the statistic's upper tail, and the one-sided alternative it belongs to."""
    greater = result.pvalues["greater"].value < result.pvalues["less"].value
    return greater == result.definition.rises_with_x, "greater" if greater else "less"


def verdict(result: Result, alpha: float) -> str:
    side = result.alternative
    claim = result.difference()
    if side != "two-sided":
        claim = f"that {result.claim(side)}"
    if result.pvalue_interval and result.pvalue_interval[0] <= alpha < result.pvalue_interval[1]:
        how = "Monte Carlo estimate" if result.draws else "smoothed p-value"
        return f"Too close to α = {alpha:g} for this {how} to decide."
    if result.normal_is_unsafe:
        return f"No conclusion: the {result.curve} approximation is unreliable for these data."
    if result.pvalue > alpha:
        return f"No evidence {claim} at α = {alpha:g}."
    if side == "two-sided" and not result.definition.one_tailed:
        claim += f" ({result.claim(smaller_tail(result)[1]).removesuffix(' than y')})"
    return f"Evidence {claim} at α = {alpha:g}."


def _pairs(result: Result) -> str:
    if result.share_larger is None:
        return ""
    return (
        f" x is the larger in {percent(result.share_larger)} of all pairs "
        f"(rank-biserial correlation {result.rank_biserial:.2f})."
    )


def about_the_interval(found: Estimate, result: Result) -> list[str]:
    """Its notes, and where it can disagree with the p-value."""
    repeats = result.suggested_round_to is not None  # then the result has a note on noise too
    notes = [note for note in found.notes if not (repeats and note.startswith(NOISE_NOTE))]
    differs = result.alternative == "two-sided" and result.two_sided == "distance"
    if isinstance(result, PairedResult) and result.test == SIGNED_RANK.name:
        differs_by_zeros = result.zeros == "drop" and 0 < result.zero_differences < result.n
        if differs_by_zeros:
            return [*notes, _OTHER_ZEROS]
    if differs or result.mid_p or result.method in ("normal", "monte-carlo"):
        return [*notes, _OTHER_TEST]
    return notes


def evidence(result: Result) -> str:
    """The result, its tail as a count, and its curve's p-value for comparison."""
    if result.method in CURVES:
        return f"{result}{_pairs(result)}"
    corrected = ", corrected for continuity," if result.continuity else ""
    sentence = (
        f"{result}{_pairs(result)} The {result.curve} approximation{corrected} gives "
        f"{p_equals(result.normal_pvalue)}."
    )
    if result.alternative != "two-sided" or result.definition.one_tailed:
        return sentence
    upper, side = smaller_tail(result)
    return (
        f"{sentence} The {'upper' if upper else 'lower'} tail alone has "
        f"{result.pvalues[side].equation} (normal: "
        f"{probability(result.normal_pvalues[side])})."
    )


def about_pairwise(found: Pairwise, alpha: float) -> str:
    differ = sum(each.holm.value <= alpha for each in found)
    if (least := found.least_possible) > alpha:
        return (
            f"{_PAIRWISE} With groups this small no pair can reach α = {alpha:g}, however far "
            f"apart they lie: an adjusted p-value is at least {probability(least)}."
        )
    return f"{_PAIRWISE} At α = {alpha:g} it finds a difference in {differ:,} of {len(found):,}."


def pairing_warning(data: Data) -> str | None:
    if not data.looks_paired:
        return None
    if len(data.samples) == 2:
        return f"{data.looks_paired} These tests assume independent samples."
    return (
        f"{data.looks_paired} These tests assume independent groups. There is no test here for "
        "three or more measurements of each subject, but any two can be tested as pairs."
    )


def shift_warning(analysis: Analysis) -> str | None:
    if analysis.shift is None:
        return None
    warning = (
        f"The locations differ: {analysis.shift}. That distorts a test of spread. Centring on the "
        "medians removes the shift, but makes p approximate."
    )
    if DAVID.name not in analysis.design.tests:
        return warning
    return (
        f"{warning} David's test does not mistake a shifted x for a wider one, though it can "
        "mistake it for a narrower one. Lepage's and Cucconi's tests look for both "
        "differences at once."
    )
