"""The rules for rejecting that textbooks give, and those that the usual slips lead to."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist

from moodviz.distribution.adequacy import sides
from moodviz.distribution.critical_values import SEARCHES, level_of_a_tail
from moodviz.engines import quantiles
from moodviz.engines.choice import with_tails
from moodviz.engines.curves import ChiSquare, Normal
from moodviz.engines.null import NullDistribution
from moodviz.engines.problems.base import Problem
from moodviz.practice import curves
from moodviz.practice.curves import DOUBLED, EXACT, NOT_DOUBLED, WRONG_FREEDOM, WRONG_TAIL
from moodviz.practice.problems import Exercise
from moodviz.practice.ranking import KEPT_ZEROS
from moodviz.practice.route import Form, Route
from moodviz.practice.statistic import forms_of, values_taken_on
from moodviz.statistics import PAIRS, Aspect
from moodviz.statistics.designs.association.tests import SPEARMAN

CHI_SQUARE = "χ²"


@dataclass(frozen=True)
class Edge:
    """Where one tail ends."""

    is_upper: bool
    is_used: bool  # whether that tail speaks for the alternative
    last: float  # the value nearest to the middle that rejects
    first_kept: float | None = None  # the attainable one after it; None on a curve

    def holds(self, value: float) -> bool:
        return value >= self.last - 1e-9 if self.is_upper else value <= self.last + 1e-9


@dataclass(frozen=True)
class Rule:
    """It is right unless it names a `slip`."""

    symbol: str
    name: str  # of what it is a rule for, as "U for y"
    way: str
    edges: Sequence[Edge]
    observed: Sequence[float]  # what the student may hold against it
    tables_list_upper: bool | None = None  # where they list one end for both, which
    slip: str = ""
    remark: str = ""  # about the slip


def _edges(exercise: Exercise, problem: Problem, level: float) -> list[Edge]:
    used = sides(exercise.statistic, exercise.alternative)

    def find(tails: NullDistribution) -> list[Edge]:
        found = []
        for upper in (True,) if exercise.statistic.one_tailed else (False, True):
            tail = quantiles.Tail(tails, upper)
            kept = tail.reaching(level_of_a_tail(level), strictly=True)
            if (last := tail.before(kept)) is not None:
                found.append(Edge(upper, used[upper], problem.value(last), problem.value(kept)))
        return found

    return with_tails(problem, quantiles.queries(problem, SEARCHES), "quick", find)


def _forms_in_use(exercise: Exercise, route: Route) -> list[Form]:
    """The student's own, and one of each other symbol, which a table may have made them take up."""
    forms = forms_of(exercise)
    given = route.form or forms[0]
    others = [form for form in forms if form.symbol != given.symbol]
    if exercise.alternative == "less":  # tables are for the U that the alternative makes small
        others = [form for form in others if form.slope > 0]
    return [given, *others]


def _in_each_form(
    exercise: Exercise, route: Route, way: str, edges: Sequence[Edge], observed: Sequence[float]
) -> Iterator[Rule]:
    for form in _forms_in_use(exercise, route):
        moved = [
            Edge(
                edge.is_upper == (form.slope > 0),
                edge.is_used,
                form.from_ours(edge.last),
                None if edge.first_kept is None else form.from_ours(edge.first_kept),
            )
            for edge in edges
        ]
        listed = None
        if form.symbol == "U" or exercise.design is PAIRS:
            listed = False
        elif exercise.statistic.compares is Aspect.CORRELATION:
            listed = True
        values = [form.from_ours(value) for value in observed]
        yield Rule(form.symbol, form.name, way, moved, values, listed)


def _counted(exercise: Exercise, route: Route, level: float) -> Iterator[Rule]:
    """As a table has them. Without ties, they are exact."""
    edges, way = _edges(exercise, exercise.untied(), level), EXACT
    if exercise.has_ties:
        way = curves.TABLE
    yield from _in_each_form(exercise, route, way, edges, values_taken_on(exercise, route))


def _standardised(
    exercise: Exercise, route: Route, level: float, lost_freedom: int = 2
) -> Iterator[Rule]:
    """For z and t. Their sign is that of the student's own form of the statistic."""
    from scipy.special import stdtrit  # slow to import, and most requests do without

    direction = math.copysign(1, route.form.slope if route.form else 1)
    used = sides(exercise.statistic, exercise.alternative)[:: int(direction)]
    scales = [("z", curves.by_the_curve(exercise), NormalDist().inv_cdf(level), curves.z_scores)]
    if exercise.statistic is SPEARMAN:
        lower = float(stdtrit(exercise.result.sizes[0] - lost_freedom, level))
        scales.append(("t", "the t approximation", lower, curves.t_scores))
    for symbol, way, lower, scores in scales:
        edges = [Edge(False, used[0], lower), Edge(True, used[1], -lower)]
        observed = [direction * each for each in scores(exercise, route)]
        yield Rule(symbol, symbol, way, edges, observed, tables_list_upper=True)


def _of_a_curve(
    exercise: Exercise, route: Route, level: float, other: ChiSquare | None = None
) -> Iterator[Rule]:
    if isinstance(curve := other or curves.curve_of(exercise), Normal):
        yield from _standardised(exercise, route, level)
        return
    scales = {exercise.statistic.symbol: 1.0}
    if isinstance(curve, ChiSquare):  # Cucconi's C is half of a chi-square
        scales[CHI_SQUARE] = curve.scale
    for symbol, scale in scales.items():
        edge = Edge(True, True, float(curve.value_above(level)) / scale)
        observed = [value / scale for value in values_taken_on(exercise, route)]
        yield Rule(symbol, symbol, curves.by_the_curve(exercise), [edge], observed)


def _slips(exercise: Exercise, route: Route) -> Iterator[Rule]:
    level = exercise.level

    def slipped(slip: str, remark: str, *rules: Rule) -> Iterator[Rule]:
        return (replace(rule, slip=slip, remark=remark) for rule in rules)

    def at(other: float) -> list[Rule]:
        return [*_counted(exercise, route, other), *_of_a_curve(exercise, route, other)]

    if exercise.statistic.one_tailed:
        why = curves.one_tail_only(exercise)
        yield from slipped(DOUBLED, f"That leaves half of α in the tail. {why}", *at(level / 2))
        lower = _of_a_curve(exercise, route, 1 - level)
        yield from slipped(WRONG_TAIL, f"That is the lower tail. {why}", *lower)
        for curve, said in curves.with_wrong_freedom(exercise):
            yield from slipped(WRONG_FREEDOM, said, *_of_a_curve(exercise, route, level, curve))
    elif exercise.alternative == "two-sided":
        said = "That puts all of α in one tail. The test is two-sided, so each gets half."
        yield from slipped(NOT_DOUBLED, said, *at(2 * level))
    else:
        said = "That is for a two-sided test. This one has all of α in one tail."
        yield from slipped(DOUBLED, said, *at(level / 2))
    if exercise.statistic is SPEARMAN:
        for lost in 0, 1:
            said = f"That is for t with df = {exercise.result.sizes[0] - lost}. It has n − 2."
            *_, of_t = _standardised(exercise, route, level, lost)
            yield from slipped(WRONG_FREEDOM, said, of_t)
    if exercise.design is PAIRS and (given := len(exercise.samples[0])) > exercise.result.sizes[0]:
        edges = _edges(exercise, exercise.untied((given,)), level)
        # The negative ranks of more pairs have another total, so take the table as it is.
        own = _in_each_form(exercise, Route(), curves.TABLE, edges, [])
        yield from slipped(*KEPT_ZEROS, *own)


def rules_of(exercise: Exercise, route: Route) -> list[Rule]:
    """The exact one for these data, in the student's own form, comes first."""
    result, level = exercise.result, exercise.level
    assert result.problem is not None
    rules: list[Rule] = []
    if exercise.has_ties:
        edges = _edges(exercise, result.problem, level)
        rules += _in_each_form(exercise, route, EXACT, edges, values_taken_on(exercise, route))
    rules += [*_counted(exercise, route, level), *_of_a_curve(exercise, route, level)]
    return [*rules, *_slips(exercise, route)]
