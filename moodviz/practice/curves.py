"""The curves that textbooks refer a statistic to, and the usual slips in reading their tables."""

import math
from collections.abc import Iterator

from moodviz.engines.curves import ChiSquare, Curve
from moodviz.engines.problems.base import Problem
from moodviz.practice import tables
from moodviz.practice.problems import Exercise
from moodviz.practice.route import Route
from moodviz.practice.statistic import values_taken_on
from moodviz.statistics.designs.association.tests import SPEARMAN

WRONG_TAIL, NOT_DOUBLED, DOUBLED = "wrong tail", "not doubled", "doubled"
WRONG_FREEDOM = "degrees of freedom"
HINT = "Check the sizes, α, and whether the test is one-sided or two-sided."
EXACT, TABLE = "the exact distribution", "a table for untied data"


def curve_of(exercise: Exercise) -> Curve:
    assert exercise.result.problem is not None
    return exercise.result.problem.curve


def by_the_curve(exercise: Exercise) -> str:
    return f"the {exercise.result.curve_name} approximation"


def z_scores(exercise: Exercise, route: Route) -> list[float]:
    """With and without the allowances for ties and for continuity. The solution's comes first."""
    statistic, options = exercise.statistic, exercise.design.options
    problems: list[Problem | None] = [exercise.result.problem, exercise.untied()]
    if "ties" in options:
        problems.append(exercise.tested(ties="average-scores", method="normal").problem)
    halves = [0.0]
    if statistic.evenly_spaced and statistic is not SPEARMAN:
        halves.append(float(exercise.untied().step) / 2)
    found = []
    for problem in filter(None, problems):
        for value in values_taken_on(exercise, route):
            gap = value - problem.curve.mean
            gaps = [math.copysign(max(abs(gap) - half, 0), gap) for half in halves]
            found += [round(each / problem.curve.deviation, 12) for each in gaps]
    return list(dict.fromkeys(found))


def t_scores(exercise: Exercise, route: Route) -> list[float]:
    """Spearman's ρ as Student's t, with n − 2 degrees of freedom."""
    if exercise.statistic is not SPEARMAN:
        return []
    freedom = exercise.result.sizes[0] - 2
    return [
        rho * math.sqrt(freedom / (1 - rho**2)) if abs(rho) < 1 else math.copysign(math.inf, rho)
        for rho in values_taken_on(exercise, route)
    ]


def about_freedom(exercise: Exercise) -> str:
    if exercise.story.columns:
        return tables.ABOUT_FREEDOM
    if len(exercise.samples) == 2:
        return "The statistic adds up two squares, so it has 2."
    return f"There is one fewer than there are {exercise.design.member}s."


def with_wrong_freedom(exercise: Exercise) -> Iterator[tuple[ChiSquare, str]]:
    """Each chi-square curve that a miscount leads to, and what to say."""
    if not isinstance(curve := curve_of(exercise), ChiSquare):
        return
    k, first = len(exercise.samples), len(exercise.samples[0])
    total = sum(map(len, exercise.samples))
    counts = {curve.freedom - 1, curve.freedom + 1, first - 1, first, total - k, total - 1, total}
    counts.add((first - 1) * (k - 1))
    if exercise.story.columns:
        counts = tables.wrong_freedoms(exercise)
    for freedom in sorted(counts - {0, curve.freedom}):
        said = f"That is for chi-square with df = {freedom}. {about_freedom(exercise)}"
        yield ChiSquare(freedom, curve.scale), said


def one_tail_only(exercise: Exercise) -> str:
    symbol = exercise.statistic.symbol
    return f"Only a large {symbol} speaks against the null hypothesis, so use the upper tail alone."
