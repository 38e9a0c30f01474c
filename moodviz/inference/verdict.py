"""What a result says at a level α: first as data, then in words."""

from dataclasses import dataclass
from enum import Enum, auto

from moodviz.basics.formatting import probability
from moodviz.basics.notes import Kind, note_of_kind
from moodviz.basics.options import Alternative
from moodviz.inference.outcome import Outcome
from moodviz.inference.pvalues import least_possible, smaller_tail
from moodviz.statistics import DESIGNS


class Obstacle(Enum):
    """Why there is no conclusion."""

    TOO_CLOSE = auto()  # α lies within the p-value's interval
    UNRELIABLE_CURVE = auto()
    UNVARYING = auto()  # every arrangement has the same statistic, because the values are equal
    CANNOT_REJECT = auto()  # whatever the arrangement
    SHIFT = auto()  # which may be all that a test of spread has found


class Caution(Enum):
    """What must be read with a conclusion. A verdict has the first that holds; notes have all."""

    SHIFT = auto()  # which can hide a difference in spread. Under a rejection it is an obstacle
    FEW_TO_CENTRE = auto()  # the samples' own medians are too uncertain to subtract
    SKEW = auto()  # under which centred tests reject too often
    SERIAL = auto()  # successive values are correlated, so the arrangements are not equally likely


# The kinds of note that give rise to them.
NOTES: dict[Caution | None, Kind] = {
    Caution.FEW_TO_CENTRE: "few-to-centre",
    Caution.SKEW: "skew",
    Caution.SERIAL: "serial",
}


@dataclass(frozen=True)
class Verdict:
    rejects: bool | None  # None where there is an obstacle
    direction: Alternative | None = None  # of a rejection, unless the test has only one tail
    caution: Caution | None = None
    obstacle: Obstacle | None = None


def _least_above(result: Outcome, alpha: float) -> float | None:
    """The least p-value of any arrangement of the data, if even that exceeds α."""
    least = least_possible(result) if result.pvalue > alpha else None
    return least if least is not None and least > alpha else None


def _values_are_equal(result: Outcome) -> bool:
    """Within each block, if there are blocks. Of pairs, every difference is then 0."""
    if not sum(result.sizes):
        return True
    if (pooled := result.pooled) is None or result.center or len(result.sizes) < 2:
        return False
    return len(pooled.values) == (1 if pooled.blocks is None else pooled.m)


def _obstacle(result: Outcome, alpha: float) -> Obstacle | None:
    if result.pvalue_interval and result.pvalue_interval[0] <= alpha < result.pvalue_interval[1]:
        return Obstacle.TOO_CLOSE
    if result.normal_is_unsafe:
        return Obstacle.UNRELIABLE_CURVE
    if _least_above(result, alpha):
        return Obstacle.UNVARYING if _values_are_equal(result) else Obstacle.CANNOT_REJECT
    return Obstacle.SHIFT if result.warning and result.pvalue <= alpha else None


def _caution(result: Outcome, rejects: bool) -> Caution | None:
    if result.warning:
        return Caution.SHIFT
    noted = [caution for caution, kind in NOTES.items() if note_of_kind(kind, result.notes)]
    # Skew and serial correlation make p too small, and so put only a rejection in doubt.
    return next((each for each in noted if rejects or each is Caution.FEW_TO_CENTRE), None)


def decide(result: Outcome, alpha: float) -> Verdict:
    if obstacle := _obstacle(result, alpha):
        return Verdict(None, obstacle=obstacle)
    rejects = result.pvalue <= alpha
    direction: Alternative | None = None
    if rejects and result.alternative != "two-sided":
        direction = result.alternative
    elif rejects and not result.definition.one_tailed:
        direction = smaller_tail(result)[1]
    return Verdict(rejects, direction, _caution(result, rejects))


# In words.

_CAUTIONS = {
    None: "",
    Caution.SHIFT: ", but it seems the locations differ, which distorts this test",
    Caution.FEW_TO_CENTRE: ", but these samples are too small for this test to be reliable",
    Caution.SKEW: ", unless the data are skewed, which misleads this test",
    Caution.SERIAL: ", but values that are next in time are alike, which makes p too small",
}


def cannot_reject(result: Outcome, alpha: float) -> str | None:
    """Where no arrangement of the data would give a p-value as small as α."""
    if (least := _least_above(result, alpha)) is None:
        return None
    if _values_are_equal(result):
        return f"{DESIGNS[result.design].unvarying}, so there is nothing to test"
    few = result.arrangements * alpha < 2  # even if each tail ended in a single arrangement
    coarse = "" if few else f", or too {DESIGNS[result.design].too_coarse},"
    cause = f"the samples are too small{coarse}"
    return (
        f"{cause} for this test to reject at α = {alpha:g}: no arrangement of these values gives "
        f"p below {probability(least)}"
    )


def _no_conclusion(obstacle: Obstacle, result: Outcome, alpha: float) -> str:
    match obstacle:
        case Obstacle.TOO_CLOSE:
            how = "Monte Carlo estimate" if result.draws else "smoothed p-value"
            return f"Too close to α = {alpha:g} for this {how} to decide."
        case Obstacle.UNRELIABLE_CURVE:
            curve = f"the {result.curve_name} approximation"
            return f"No conclusion: {curve} is unreliable for these data."
        case Obstacle.UNVARYING | Obstacle.CANNOT_REJECT:
            return f"No conclusion, because {cannot_reject(result, alpha)}."
        case Obstacle.SHIFT:
            return (
                "No conclusion about spread: it seems the locations differ, and that alone can "
                "make this test reject."
            )


def _claim(result: Outcome, direction: Alternative | None) -> str:
    design = DESIGNS[result.design]
    if result.alternative != "two-sided":
        return f"that {result.claim(result.alternative)}"
    if not direction:
        return result.difference()
    if design.is_named(result) and result.claim(direction) != result.side(direction):
        return f"that {result.claim(direction)}"
    return f"{result.difference()} ({design.direction(result, direction)})"


def verdict(result: Outcome, alpha: float, as_a_sentence: bool = False) -> str:
    """`decide`, in words: as a headline, or as a sentence for a paper."""
    found = decide(result, alpha)
    if found.obstacle:
        return _no_conclusion(found.obstacle, result, alpha)
    claim, caution = _claim(result, found.direction), _CAUTIONS[found.caution]
    if as_a_sentence:
        evidence = "evidence" if found.rejects else "no evidence"
        return f"At α = {alpha:g} there was {evidence} {claim}{caution}."
    return f"{'Evidence' if found.rejects else 'No evidence'} {claim} at α = {alpha:g}{caution}."


def cautions(result: Outcome, alpha: float) -> list[str]:
    """What must be read with the p-value, where no verdict says it."""
    reason = cannot_reject(result, alpha)
    found = [reason and f"{reason[0].upper()}{reason[1:]}.", result.warning]
    return [each for each in found if each]
