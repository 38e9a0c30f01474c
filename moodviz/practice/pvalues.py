"""The p-values that a textbook would accept, and those of the usual slips."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from moodviz.basics.formatting import p_equals
from moodviz.distribution.adequacy import sides
from moodviz.distribution.untied import keys_at
from moodviz.engines.choice import with_tails
from moodviz.engines.curves import Normal
from moodviz.inference.normal import upper_tail
from moodviz.inference.results import Result
from moodviz.practice import curves
from moodviz.practice.curves import DOUBLED, HINT, NOT_DOUBLED, WRONG_FREEDOM, WRONG_TAIL
from moodviz.practice.marking import Known, Mark, distinct, marked, readings
from moodviz.practice.problems import Exercise
from moodviz.practice.ranking import KEPT_ZEROS, differences
from moodviz.practice.route import Route
from moodviz.practice.statistic import forms_of, values_taken_on
from moodviz.practice.typed import Statement
from moodviz.statistics.designs import SIGN

_BY_A_CURVE = 0.025  # the share by which rounding on the way, as of z, can move p


@dataclass(frozen=True)
class _Tails:
    """The probabilities of the statistic's lower and upper tail, as one way finds them."""

    lower: float
    upper: float
    way: str
    error: float = 0.0  # relative


def _counted(exercise: Exercise, result: Result, way: str) -> _Tails:
    if exercise.statistic.one_tailed:
        return _Tails(1 - result.pvalue, result.pvalue, way)
    less, greater = result.pvalues["less"].value, result.pvalues["greater"].value
    return (
        _Tails(less, greater, way)
        if exercise.statistic.rises_with_x
        else _Tails(greater, less, way)
    )


def _from_a_table(exercise: Exercise, value: float) -> list[_Tails]:
    """A value that ties have put between two rows may be looked up in either."""
    first, last = keys_at(problem := exercise.untied(), value)
    rows = [(last, first), (first, last)] if last < first else [(last, first)]
    return with_tails(
        problem,
        4,
        "quick",
        lambda tails: [_Tails(tails.at_most(a), tails.at_least(b), curves.TABLE) for a, b in rows],
    )


def _from_curves(exercise: Exercise, route: Route) -> Iterator[_Tails]:
    from scipy.special import stdtr  # slow to import, and most requests do without

    curve, way = curves.curve_of(exercise), curves.by_the_curve(exercise)
    if not isinstance(curve, Normal):
        for value in values_taken_on(exercise, route):
            above = float(curve.sf(np.array(value)))
            yield _Tails(1 - above, above, way, _BY_A_CURVE)
        return
    for z in curves.z_scores(exercise, route):
        yield _Tails(upper_tail(-z), upper_tail(z), way, _BY_A_CURVE)
        yield _Tails(upper_tail(-round(z, 2)), upper_tail(round(z, 2)), way)  # as a table has it
    for t in curves.t_scores(exercise, route):
        below = float(stdtr(exercise.result.sizes[0] - 2, t))
        yield _Tails(below, 1 - below, "the t approximation", _BY_A_CURVE)


def _ways(exercise: Exercise, route: Route) -> Iterator[_Tails]:
    yield _counted(exercise, exercise.result, curves.EXACT)
    # A student who was shown the statistic may still go on from their own book's formula.
    for each in [route] if route.form else map(Route, forms_of(exercise)):
        yield from _from_curves(exercise, each)
        for value in values_taken_on(exercise, replace(each, typed=None)):
            yield from _from_a_table(exercise, value) if exercise.has_ties else ()


def _p_value(exercise: Exercise, tails: _Tails) -> float:
    lower, upper = sides(exercise.statistic, exercise.alternative)
    if lower and upper:
        return min(1.0, 2 * min(tails.lower, tails.upper))
    return tails.upper if upper else tails.lower


def _slips(exercise: Exercise, tails: _Tails) -> Iterator[tuple[str, str, float]]:
    smaller, larger = sorted([tails.lower, tails.upper])
    if exercise.statistic.one_tailed:
        why = curves.one_tail_only(exercise)
        yield WRONG_TAIL, f"That is the lower tail. {why}", tails.lower
        yield DOUBLED, f"That is twice the tail. {why}", 2 * tails.upper
        yield "halved", f"That is half of the tail. {why}", tails.upper / 2
    elif exercise.alternative == "two-sided":
        yield NOT_DOUBLED, "That is one tail. The test is two-sided, so double it.", smaller
        yield WRONG_TAIL, "That is the larger tail. Take the smaller, and double it.", larger
    else:
        other = tails.lower if sides(exercise.statistic, exercise.alternative)[1] else tails.upper
        symbol = exercise.statistic.symbol
        said = f"That is the other tail. Ask which values of {symbol} speak for the alternative."
        yield WRONG_TAIL, said, other
        yield DOUBLED, "That is the two-sided p-value. This test has one side.", min(1, 2 * smaller)


def _strictly_beyond(exercise: Exercise) -> _Tails:
    """Each tail is 1 less the other, and so without the observed value."""
    counted = _counted(exercise, exercise.result, curves.EXACT)
    if not exercise.statistic.one_tailed:
        return replace(counted, lower=1 - counted.upper, upper=1 - counted.lower)
    problem = exercise.result.problem
    assert problem is not None
    last = keys_at(problem, exercise.result.statistic)[1]
    return replace(counted, upper=with_tails(problem, 1, "quick", lambda t: t.at_least(last + 1)))


def known_pvalues(exercise: Exercise, route: Route) -> list[Known]:
    known, exact = [], f"The exact {p_equals(exercise.result.pvalue)}."

    def add(p: float, remark: str, slip: str, tails: _Tails) -> None:
        error = tails.error * min(p, abs(1 - p))
        known.append(Known(p, remark, slip, error, tails.way, p <= exercise.alpha))

    for tails in _ways(exercise, route):
        remark = "" if tails.way == curves.EXACT else f"That is from {tails.way}. {exact}"
        add(_p_value(exercise, tails), remark, "", tails)
        for slip, said, p in _slips(exercise, tails):
            add(p, said, slip, tails)
    beyond = _strictly_beyond(exercise)
    if (p := _p_value(exercise, beyond)) > 1e-9:
        said = "That leaves out the observed value. Count what is at least as extreme."
        add(p, said, "strictly beyond", beyond)
    if exercise.story.columns and exercise.statistic.has_sides:
        counted = _counted(exercise, exercise.result, curves.EXACT)
        said = "That is the probability of this table alone. Add those that are more extreme."
        add(counted.lower + counted.upper - 1, said, "one table", counted)
    for curve, said in curves.with_wrong_freedom(exercise):
        for value in values_taken_on(exercise, route):
            p = float(curve.sf(np.array(value)))
            known.append(Known(p, said, WRONG_FREEDOM, _BY_A_CURVE * min(p, 1 - p)))
    if exercise.statistic is SIGN and 0 in differences(exercise):
        x, y = exercise.samples
        lowered = [a - (a == b) for a, b in zip(x, y, strict=True)]  # 0 counts as a minus
        known.append(Known(exercise.tested([lowered, y]).pvalue, KEPT_ZEROS[1], KEPT_ZEROS[0]))
    return distinct(known)


def _marked_bounds(exercise: Exercise, route: Route, bounds: Sequence[Statement]) -> Mark:
    """A printed table often gives no more than 0.01 < p < 0.025."""
    low = max((each.typed.value for each in bounds if each.sign in (">", "≥")), default=0.0)
    high = min((each.typed.value for each in bounds if each.sign in ("<", "≤")), default=1.0)
    right = (each.value for each in known_pvalues(exercise, route) if not each.slip)
    if not any(low <= p <= high for p in right):
        return Mark(False, f"p does not lie there. {HINT}")
    if low < exercise.alpha < high:
        return Mark(False, "That is true, but does not tell whether p is at most α. Narrow it.")
    onwards = replace(route, decisions=frozenset([high <= exercise.alpha]))
    return Mark(True, f"The exact {p_equals(exercise.result.pvalue)}.", route=onwards)


def marked_pvalue(exercise: Exercise, route: Route, statements: Sequence[Statement]) -> Mark:
    if all(each.sign for each in statements):
        return _marked_bounds(exercise, route, statements)
    if statements[1:] and not statements[1].sign:  # else it goes on as "p = 0.03 < 0.05" does
        return Mark(False, "Give one p-value, or bounds such as 0.01 < p < 0.025.")
    typed, known = statements[0].typed, known_pvalues(exercise, route)
    decisions = {bool(each.rejects) for each in readings(typed, known) if not each.slip}
    onwards = replace(route, decisions=frozenset({*decisions, typed.value <= exercise.alpha}))
    return replace(marked(typed, known, HINT), route=onwards)
