"""Marking a critical value, or an inequality: its number, its tail, and whether it is strict."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from moodviz.basics.formatting import p_equals, rounded
from moodviz.engines.curves import ChiSquare
from moodviz.practice.curves import EXACT, HINT, WRONG_TAIL, curve_of
from moodviz.practice.marking import Known, Mark, distinct, marked, readings
from moodviz.practice.problems import Exercise
from moodviz.practice.route import Route
from moodviz.practice.rules import CHI_SQUARE, Edge, Rule, rules_of
from moodviz.practice.statistic import tolerance
from moodviz.practice.typed import Statement
from moodviz.statistics import MOOD

TURNED_ROUND, STRICT, ONE_TOO_FAR, HALF = "turned round", "strict", "one too far", "half a rule"
_FROM_A_TABLE = 0.001  # how far a printed quantile of a curve may be off


def region(exercise: Exercise) -> str:
    """Where the exact test rejects these data's statistic."""
    ends = zip("≤≥", exercise.used(exercise.limits(exercise.level)), strict=True)
    symbol = exercise.statistic.symbol
    return " or ".join(f"{symbol} {sign} {rounded(end)}" for sign, end in ends if end is not None)


def in_short(exercise: Exercise) -> str:
    said = f"Reject if {region(exercise)}. The exact {p_equals(exercise.result.pvalue)}."
    if exercise.statistic.one_tailed and isinstance(curve := curve_of(exercise), ChiSquare):
        limit = rounded(float(curve.value_above(exercise.alpha)))
        said += f" A table of chi-square, at {curve.freedom} df, has {limit}."
    return said


def _written(rule: Rule) -> str:
    used = sorted((edge for edge in rule.edges if edge.is_used), key=lambda edge: edge.is_upper)
    return " or ".join(
        f"{rule.symbol} {'≥' if edge.is_upper else '≤'} {rounded(edge.last)}" for edge in used
    )


def _about_a_right_rule(exercise: Exercise, rule: Rule) -> str:
    whose = "" if rule.name == rule.symbol else f" with {rule.name},"
    exact = f"The exact test rejects if {region(exercise)}."
    if rule.way == EXACT:
        return (
            exact
            if _written(rule) == region(exercise)
            else f"So,{whose} reject if {_written(rule)}."
        )
    return f"By {rule.way},{whose} reject if {_written(rule)}. {exact}"


def _for_the_name(name: str, rules: Sequence[Rule]) -> Sequence[Rule]:
    """Books differ in their letters, so one that is not ours may stand for any."""
    letters = re.sub(r"(?:_|crit|obs|\*|\d).*", "", name)
    letters = CHI_SQUARE if letters.startswith(("χ", "chi", "x²", "x^")) else letters
    return [rule for rule in rules if rule.symbol.lower() == letters] or rules


def _judged(
    exercise: Exercise, rule: Rule, edge: Edge, said: Statement
) -> Iterator[tuple[float, str, str]]:
    """What the edge's values would be in that statement: each with its slip, if any, and why."""
    values = [edge.last] if edge.first_kept is None else [edge.last, edge.first_kept]
    is_strict = said.sign in ("<", ">") and edge.first_kept is not None
    is_as_listed = not said.sign and edge.is_upper == rule.tables_list_upper
    is_one_sided = not all(each.is_used for each in rule.edges)

    def every(slip: str, why: str) -> Iterator[tuple[float, str, str]]:
        return ((value, slip, why) for value in values)

    if rule.slip:
        if edge.is_used or is_as_listed or said.is_either_way:
            yield values[-1] if is_strict else edge.last, rule.slip, rule.remark
    elif said.is_either_way and is_one_sided:
        yield from every(WRONG_TAIL, "That rejects in both tails. This test has one: say which.")
    elif not (edge.is_used or is_as_listed):
        which = "Small" if edge.is_upper else "Large"
        why = f"That is the other tail. {which} values of {rule.name} speak for the alternative."
        yield from every(WRONG_TAIL, why)
    elif said.sign and edge.is_upper != (said.sign in ">≥"):
        why = "The value is right, but the sign is not. Reject where the statistic is extreme."
        yield from every(TURNED_ROUND, why)
    elif is_strict:
        yield values[-1], "", "Rejecting strictly beyond that value comes to the same. "
        # A table's 0.738 for 0.7381 is short of it, so "more than 0.738" takes it in.
        is_inside = not edge.holds(said.typed.value)
        sign = "≥" if edge.is_upper else "≤"
        why = f"That leaves out the critical value itself, which rejects too. Use {sign}."
        yield (edge.last, "", "") if is_inside else (edge.last, STRICT, why)
    else:
        yield edge.last, "", ""
        if edge.first_kept is None:
            return
        if not said.sign and exercise.statistic is MOOD:  # as the published table of M has them
            yield edge.first_kept, "", "Reject only strictly beyond that value. "
        elif said.sign:
            why = "Rejecting at that value itself would exceed α. Go one step further out."
            yield edge.first_kept, ONE_TOO_FAR, why


def known_limits(
    exercise: Exercise, rules: Sequence[Rule], said: Statement, is_alone: bool
) -> list[Known]:
    """For the number in one statement. An inequality that `is_alone` may leave a tail out."""
    known = []
    for rule in _for_the_name(said.name, rules):
        way = rule.way if rule.name == rule.symbol else f"{rule.way} of {rule.name}"
        used = [edge for edge in rule.edges if edge.is_used]
        decisions = {any(edge.holds(value) for edge in used) for value in rule.observed}
        for edge in rule.edges:
            is_half = is_alone and said.sign and not said.is_either_way
            misleads = is_half and True in decisions and not any(map(edge.holds, rule.observed))
            for value, slip, why in _judged(exercise, rule, edge, said):
                error = _FROM_A_TABLE if edge.first_kept is None else tolerance(exercise, value)
                if slip:
                    known.append(Known(value, why, slip, error, way))
                elif misleads:
                    why = f"That is half of the rule, and {rule.name} lies in the other tail."
                    known.append(Known(value, why, HALF, error, way))
                else:
                    remark = why + _about_a_right_rule(exercise, rule)
                    known += [Known(value, remark, "", error, way, each) for each in decisions]
    return distinct(known)


def marked_limits(exercise: Exercise, route: Route, statements: Sequence[Statement]) -> Mark:
    rules, marks, decisions = rules_of(exercise, route), [], set[bool]()
    for said in statements:
        known = known_limits(exercise, rules, said, is_alone=len(statements) == 1)
        marks.append(marked(said.typed, known, HINT))
        decisions |= {bool(each.rejects) for each in readings(said.typed, known) if not each.slip}
    worst = min(marks, key=lambda mark: (mark.is_right, not mark.slip))
    return replace(worst, route=replace(route, decisions=frozenset(decisions)))
