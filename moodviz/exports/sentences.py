"""What an analysis means, in words."""

from typing import Any

from moodviz.basics.formatting import (
    counted,
    first_of,
    listed,
    number,
    p_equals,
    percent,
    probability,
    quoted,
)
from moodviz.estimation import Estimate
from moodviz.inference.pairwise import BY_PAIR, DUNN, Pairwise
from moodviz.inference.pvalues import smaller_tail
from moodviz.inference.results import Result
from moodviz.reading import Data
from moodviz.statistics import DESIGNS, Aspect, Design

SEVERAL_TESTS = (
    "Choose one test before looking at the data. The smallest of several p-values overstates the "
    "evidence; the adjusted values allow for having looked at all of these. If you did choose one "
    "beforehand, quote its own p-value."
)
_PROCEDURES = {
    BY_PAIR: "Each two are ranked and tested by themselves",
    DUNN: "Dunn's test compares mean ranks among all the data. It is a normal approximation",
}
_MOST_NAMED = 8  # samples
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


def which_differ(found: Pairwise[Any], alpha: float) -> str:
    """With each sample that exceeds others, and those others."""
    if (least := found.least_possible) > alpha:
        floor = f"at least {probability(least)}" if least < 1 else "always 1"
        return (
            f"With samples this small no pair can reach α = {alpha:g}, however far apart they "
            f"lie: an adjusted p-value is {floor}."
        )
    differ = [each for each in found if each.holm.value <= alpha]
    exceeded: dict[str, list[str]] = {}
    for each in differ:
        greater, lesser = (each.first, each.second)[:: 1 if each.is_first_greater else -1]
        exceeded.setdefault(greater, []).append(lesser)
    is_of_spread = found.procedure != DUNN and found[0].result.definition.compares is Aspect.SPREAD
    exceeds = "is more spread out than" if is_of_spread else "is higher than"

    def claim(name: str) -> str:
        return f"{quoted(name)} {exceeds} {listed(first_of(exceeded[name], _MOST_NAMED, quoted))}"

    claims = "; ".join(first_of([*exceeded], _MOST_NAMED, claim))
    share = f"{len(differ):,} of {counted(len(found), 'pair')}"
    said = f"At α = {alpha:g} there is evidence of a difference in {share}"
    return f"{said}: {claims}." if differ else f"{said}."


def how_compared(found: Pairwise[Any]) -> str:
    sides = "two-sided" if found.alternative == "two-sided" else "one-sided"
    number = "each comparison with the control" if found.control else "having tested them all"
    return f"{_PROCEDURES[found.procedure]}, {sides}. Holm's adjustment allows for {number}."


def about_pairwise(found: Pairwise[Any], alpha: float) -> str:
    return f"{how_compared(found)} {which_differ(found, alpha)}"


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
