"""In words: whether a curve would do for the data in hand, with their own sizes and ties."""

from moodviz.basics.formatting import p_equals, percent
from moodviz.basics.options import EXACT_METHODS
from moodviz.distribution.adequacy import (
    TrueSize,
    normal_limits,
    per_tail,
    sides,
    size_beyond,
)
from moodviz.distribution.by_probability import levels_of_the_tails
from moodviz.distribution.critical_values import SEARCHES, level_of_a_tail
from moodviz.engines import quantiles
from moodviz.engines.choice import with_tails
from moodviz.engines.null import NullDistribution
from moodviz.engines.problems.base import Problem
from moodviz.inference.by_curves import curve_pvalues
from moodviz.inference.results import Result
from moodviz.teaching.rejection import Finding, beside_the_exact_test, by_size_alone

_OF_OTHER_SOFTWARE = {"t": "Student's t", "f": "The F approximation"}


def _finding(result: Result, problem: Problem, alpha: float) -> tuple[Finding, TrueSize]:
    """For the textbook's curve, with the variance that allows for ties and no other correction."""
    used = sides(result.definition, result.alternative)
    tail = per_tail(alpha, result.alternative, result.definition.one_tailed)
    found = size_beyond(problem, normal_limits(problem, tail), used, "quick")

    def finding(law: NullDistribution) -> Finding:
        if law.method not in EXACT_METHODS:
            return by_size_alone(found, alpha)
        tails = (quantiles.Tail(law, upper) for upper in (False, True) if used[upper])
        levels = levels_of_the_tails(result.definition, problem, level_of_a_tail(tail), all(used))
        exact = {t.upper: t.beyond(t.reaching(levels[t.upper], strictly=True)) for t in tails}
        return beside_the_exact_test(found, exact, alpha)

    if found.method not in EXACT_METHODS or found.is_adequate(alpha):
        return by_size_alone(found, alpha), found
    return with_tails(problem, quantiles.queries(problem, SEARCHES), "quick", finding), found


def _adequacy(result: Result, alpha: float) -> list[str]:
    if not (result.problem and result.problem.deviation) or result.is_by_curve:
        return []
    finding, found = _finding(result, result.problem, alpha)
    curve = f"{'plain ' if result.continuity else ''}{result.curve_name} curve"
    if finding is Finding.UNSURE:
        return []
    if finding is Finding.SAME:
        return [f"For these data the {curve} makes {finding.value} at α = {alpha:g}."]
    verdict = "adequate" if finding is Finding.ADEQUATE else "not adequate"
    cost = ", so it loses power" if finding is Finding.LOST_POWER else ""
    return [
        f"For these data the {curve} is {verdict}: trusting it gives {found.as_percent} false "
        f"alarms, for α = {percent(alpha)}{cost}."
    ]


def _of_other_software(curve: str, p: float, result: Result, alpha: float) -> str:
    sentence = f"{_OF_OTHER_SOFTWARE[curve]} gives {p_equals(p)}"
    if result.method not in EXACT_METHODS or (p <= alpha) == (result.pvalue <= alpha):
        return f"{sentence}."
    does = "rejects" if p <= alpha else "does not reject"
    return f"{sentence}, so unlike the exact test it {does} at α = {alpha:g}."


def about_the_curves(result: Result, alpha: float) -> list[str]:
    """Edgeworth's series and the saddlepoint are left out: no course asks for them."""
    others = [
        _of_other_software(curve, p, result, alpha)
        for curve, p in curve_pvalues(result, among=_OF_OTHER_SOFTWARE).items()
        if curve in _OF_OTHER_SOFTWARE and curve != result.method and p > 0
    ]
    return [*_adequacy(result, alpha), *others]
