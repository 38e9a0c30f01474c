"""The arithmetic that several kinds of statistic have in common."""

import math

import numpy as np

from moodviz.basics.arrays import Floats, wide
from moodviz.basics.options import Ties
from moodviz.engines.problems.base import Problem
from moodviz.inference.working.steps import Step, added, equation, figure, term
from moodviz.samples.pooled import Pooled
from moodviz.statistics import Statistic

MOMENTS = "Its mean and variance"


def scores_of(statistic: Statistic, pooled: Pooled, ties: Ties) -> Floats:
    """Of each observation."""
    return np.asarray(statistic.group_scores(pooled, ties)[pooled.group])


def in_sample(label: int, scores: Floats, pooled: Pooled) -> Floats:
    """Those of one sample, in the order of the table."""
    order = np.argsort(pooled.group, kind="stable")
    return np.asarray(scores[order][pooled.labels[order] == label])


def sum_of_squares(scores: Floats) -> float:
    return float(((scores - scores.mean()) ** 2).sum())


def tie_term(pooled: Pooled) -> tuple[str, float]:
    """Σ(t³ − t) over the groups of t tied values: the equation, and its value."""
    terms = (wide(pooled.counts) ** 3 - pooled.counts)[pooled.counts > 1].astype(float)
    return equation("Σ(t³ − t)", added(terms), figure(terms.sum())), float(terms.sum())


def digits_to_subtract(first: float, difference: float) -> int:
    """Close numbers lose their leading digits in a subtraction."""
    lost = abs(first / difference) if difference and math.isfinite(first / difference) else 1
    return min(15, 5 + math.ceil(math.log10(max(lost, 1))))


def mean_to_subtract(values: Floats) -> str:
    """With enough digits to give the deviations from it again, as for years."""
    mean, spread = float(values.mean()), float(values.std())
    return (
        figure(mean, digits_to_subtract(mean, spread)) if abs(mean) > 10 * spread else figure(mean)
    )


def moments_of_a_sum(symbol: str, scores: Floats, pooled: Pooled) -> tuple[str, ...]:
    """Of m scores drawn from N without replacement."""
    (m, n), total, squares = pooled.sizes, pooled.total, sum_of_squares(scores)
    return (
        equation("ā", f"({added(np.sort(scores))})/{total}", mean_to_subtract(scores)),
        equation("Σ(a − ā)²", added(np.sort(scores) - scores.mean(), "²"), figure(squares)),
        equation(f"E({symbol})", "m ā", f"{m} × {term(scores.mean())}", figure(m * scores.mean())),
        equation(
            f"Var({symbol})",
            "mn/(N(N − 1)) × Σ(a − ā)²",
            f"{m} × {n}/({total} × {total - 1}) × {figure(squares)}",
            figure(m * n / (total * (total - 1)) * squares),
        ),
    )


def counted_moments(symbol: str, problem: Problem, why: str = "") -> Step:
    mean, variance = problem.value(problem.moments[0]), problem.moments[1] * problem.step**2
    lines = f"E({symbol}) = {figure(mean)}", f"Var({symbol}) = {figure(float(variance))}"
    return Step(MOMENTS, f"{why}These are taken over the arrangements.", lines)
