"""What an analysis means, in words."""

from moodviz.basics.formatting import number, p_equals, percent, probability
from moodviz.estimation import Estimate
from moodviz.inference.pairwise import Pairwise
from moodviz.inference.pvalues import smaller_tail
from moodviz.inference.results import Result
from moodviz.reading import Data
from moodviz.statistics import DESIGNS, Design

SEVERAL_TESTS = (
    "Choose one test before looking at the data. The smallest of several p-values overstates the "
    "evidence; the adjusted values allow for having looked at all of these. If you did choose one "
    "beforehand, quote its own p-value."
)
_PAIRWISE = (
    "Each two are ranked and tested by themselves, two-sided. Holm's adjustment allows for having "
    "tested them all."
)
_OF_COUNTS = (
    "They make a small table of whole numbers. These tests take each as one measurement, which is "
    "wrong if it says how many fell into a category."
)
TWO_MOOD_TESTS = (
    "Mood's median test compares locations. Mood's test of dispersion is a different test, which "
    "compares spreads."
)


def _pairs(result: Result) -> str:
    if result.share_larger is None:
        return f" The effect size is {result.effect_size}." if result.effect_size else ""
    return (
        f" A value of {result.called.x} exceeds one of {result.called.y} "
        f"{percent(result.share_larger)} of the time "
        f"(rank-biserial correlation {result.rank_biserial:.2f})."
    )


def rejected_end(found: Estimate, result: Result, alpha: float) -> str:
    """Follows the interval. Under ties a closed one can end at the very value that is rejected."""
    if result.shift and result.shift in (found.low, found.high) and result.pvalue <= alpha:
        return f". That end, {number(result.shift, 15)}, is itself rejected"
    return ""


def evidence(result: Result) -> str:
    """The result, its tail as a count, and its curve's p-value for comparison."""
    if result.is_by_curve:
        return f"{result}{_pairs(result)}"
    corrected = ", corrected for continuity," if result.continuity else ""
    sentence = (
        f"{result}{_pairs(result)} The {result.curve_name} approximation{corrected} gives "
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


def about_pairwise(found: Pairwise[Result], alpha: float) -> str:
    differ = sum(each.holm.value <= alpha for each in found)
    if (least := found.least_possible) > alpha:
        floor = f"at least {probability(least)}" if least < 1 else "always 1"
        return (
            f"{_PAIRWISE} With samples this small no pair can reach α = {alpha:g}, however far "
            f"apart they lie: an adjusted p-value is {floor}."
        )
    return f"{_PAIRWISE} At α = {alpha:g} it finds a difference in {differ:,} of {len(found):,}."


def pairing_warning(data: Data) -> str | None:
    if not data.looks_paired:
        return None
    return f"{data.looks_paired} These tests assume independent samples."


def other_designs(data: Data, design: Design) -> list[tuple[Design, str]]:
    """Those that the data may be meant for, each with the reason to think so."""
    doubts = [
        (design.if_counts, _OF_COUNTS if data.looks_like_counts else None),
        (design.if_paired, pairing_warning(data)),
    ]
    return [(DESIGNS[other], doubt) for other, doubt in doubts if other and doubt]
