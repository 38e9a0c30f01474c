"""A result's p-value by each curve that applies to its statistic."""

import math
from collections.abc import Container

from moodviz.distribution.adequacy import sides
from moodviz.distribution.approximations import Approximation, approximation, can_be_drawn
from moodviz.engines.refined_curves import FisherF, StudentT
from moodviz.inference.outcome import Outcome
from moodviz.statistics import DESIGNS


def _curve_and_value(result: Outcome, curve: str) -> tuple[Approximation, float] | None:
    """t and F need only the statistic, so they serve where a result has kept no problem."""
    # Differences of 0 are in no size, but Student's test counts them.
    sizes = result.sizes if result.sizes[1:] else (result.n,)
    total, problem = DESIGNS[result.design].freedom(sizes), result.problem
    if problem and not can_be_drawn(curve, problem, total):
        return None
    if curve == StudentT.name:
        return None if math.isnan(result.z) else (Approximation(StudentT(0, 1, total)), result.z)
    if curve == FisherF.name:
        return Approximation(FisherF(len(sizes) - 1, total)), result.statistic
    return (approximation(curve, problem, total), result.statistic) if problem else None


def curve_pvalues(result: Outcome, among: Container[str] | None = None) -> dict[str, float]:
    found, used = {result.curve: result.curve_pvalue}, sides(result.definition, result.alternative)
    for name in result.definition.other_curves:
        if among is not None and name not in among:
            continue
        if both := _curve_and_value(result, name):
            curve, value = both
            lower, upper = curve.cdf(value), curve.at_least(value)
            one_tail = upper if used[1] else lower
            if math.isfinite(lower + upper):
                found[name] = min(1.0, 2 * min(lower, upper)) if all(used) else one_tail
    return found
