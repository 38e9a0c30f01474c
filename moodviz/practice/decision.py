"""The p-values and critical values that a textbook would accept, and those of the usual slips."""

from collections.abc import Iterator
from statistics import NormalDist

from moodviz.basics.formatting import p_equals, rounded
from moodviz.basics.options import Alternative
from moodviz.engines.curves import Normal
from moodviz.inference.from_statistic import look_up
from moodviz.practice.marking import Known, distinct
from moodviz.practice.problems import Exercise, Limits
from moodviz.practice.ranking import KEPT_ZEROS
from moodviz.practice.statistic import tolerance
from moodviz.statistics import MANN_WHITNEY_U, PAIRS, WILCOXON
from moodviz.statistics.designs import SIGN

WRONG_TAIL, NOT_DOUBLED, DOUBLED = "wrong tail", "not doubled", "doubled"
_OTHER_TAIL = "That is the other tail. Ask which values of {} speak for the alternative."
_OPPOSITE: dict[Alternative, Alternative] = {"less": "greater", "greater": "less"}
_FROM_A_TABLE_OF_Z = 0.025  # the share by which rounding z to two decimals can move p

Tails = dict[Alternative, float]


def _routes(exercise: Exercise) -> Iterator[tuple[Tails, str, float]]:
    """Each way to a p-value: its values by alternative, what to say, and their relative error."""
    result = exercise.result
    exact = f"The exact {result.pvalues[exercise.alternative].equation}."
    yield {side: p.value for side, p in result.pvalues.items()}, "", 0
    by_curve = f"That is the {result.curve_name} approximation. {exact}"
    for name, value in (("tie_correction", True), ("tie_correction", False), ("continuity", True)):
        options = {name: value} if name in exercise.design.options else {}
        yield (
            exercise.tested(method="normal", **options).normal_pvalues,
            by_curve,
            _FROM_A_TABLE_OF_Z,
        )
    if result.pooled and result.pooled.tied and exercise.statistic.tail_of == "two-sided":
        untied = look_up(result.null, result.statistic).found.for_test(exercise.statistic)
        from_a_table = f"That is from a table for untied data. {exact}"
        yield {side: p.value for side, p in untied.items()}, from_a_table, 0


def _slips_in_p(exercise: Exercise, tails: Tails) -> Iterator[tuple[str, str, float]]:
    side = exercise.alternative
    if exercise.statistic.one_tailed:
        return
    wrong_tail = WRONG_TAIL, _OTHER_TAIL.format(exercise.statistic.symbol)
    if side == "two-sided":
        smaller, larger = sorted([tails["less"], tails["greater"]])
        yield NOT_DOUBLED, "That is one tail. The test is two-sided, so double it.", smaller
        yield WRONG_TAIL, "That is the larger tail. Take the smaller, and double it.", larger
    else:
        yield *wrong_tail, tails[_OPPOSITE[side]]
        yield DOUBLED, "That is the two-sided p-value. This test has one side.", tails["two-sided"]


def known_pvalues(exercise: Exercise) -> list[Known]:
    known = []
    for tails, remark, error in _routes(exercise):
        p = tails[exercise.alternative]
        known.append(Known(p, remark, "", error * min(p, 1 - p)))
        for slip, text, wrong in _slips_in_p(exercise, tails):
            known.append(Known(wrong, text, slip, error * min(wrong, 1 - wrong)))
    x, y = exercise.samples[0], exercise.samples[-1]
    if exercise.statistic is SIGN and (ties := [a == b for a, b in zip(x, y, strict=True)]).count(
        True
    ):
        lowered = [a - is_zero for a, is_zero in zip(x, ties, strict=True)]  # 0 counts as a minus
        known.append(Known(exercise.tested([lowered, y]).pvalue, KEPT_ZEROS[1], KEPT_ZEROS[0]))
    return distinct(known)


def _as_tables_give_them(exercise: Exercise, limits: Limits) -> list[float]:
    """Tables for U and for pairs list the lower value, for the smaller of the two statistics."""
    statistic = exercise.statistic
    has_two = statistic.usual_name == WILCOXON.name or exercise.design is PAIRS
    values = [each for each in (limits if has_two else exercise.used(limits)) if each is not None]
    if statistic is WILCOXON:
        return values + [each + MANN_WHITNEY_U.constant(exercise.result.m) for each in values]
    if statistic.design == "association":  # whose tables list the size alone
        return values + [abs(each) for each in values]
    return values


def region(exercise: Exercise) -> str:
    """Where the exact test rejects these data's statistic."""
    ends = zip("≤≥", exercise.used(exercise.limits(exercise.level)), strict=True)
    symbol = exercise.statistic.symbol
    return " or ".join(f"{symbol} {sign} {rounded(end)}" for sign, end in ends if end is not None)


def _of_the_curve(exercise: Exercise, level: float) -> list[float]:
    assert exercise.result.problem is not None
    if isinstance(curve := exercise.result.problem.curve, Normal):
        return [NormalDist().inv_cdf(level), -NormalDist().inv_cdf(level)]
    return [float(curve.value_above(level))]


def known_limits(exercise: Exercise) -> list[Known]:
    result, statistic, level = exercise.result, exercise.statistic, exercise.level
    exact = f"For these data, reject if {region(exercise)}."

    def at(level: float, slip: str, remark: str, by_table: str, by_curve: str) -> Iterator[Known]:
        for sizes, said in ((None, remark), (result.sizes, by_table)):
            for value in _as_tables_give_them(exercise, exercise.limits(level, sizes)):
                yield Known(value, said, slip, tolerance(exercise, value))
        yield from (Known(value, by_curve, slip, 0.001) for value in _of_the_curve(exercise, level))

    from_a_table = f"That is from a table for untied data. {exact}"
    by_curve = f"That is for the {result.curve_name} approximation. {exact}"
    known = list(at(level, "", exact, from_a_table, by_curve))
    if not statistic.one_tailed and exercise.alternative == "two-sided":
        said = "That puts all of α in one tail. The test is two-sided, so each gets half."
        known += at(2 * level, NOT_DOUBLED, said, said, said)
    elif not statistic.one_tailed:
        said = "That is for a two-sided test. This one has all of α in one tail."
        other = [end for end in exercise.limits(level) if end is not None]
        known += [Known(end, _OTHER_TAIL.format(statistic.symbol), WRONG_TAIL) for end in other]
        known += at(level / 2, DOUBLED, said, said, said)
    if exercise.design is PAIRS and (given := len(exercise.samples[0])) > result.sizes[0]:
        kept = _as_tables_give_them(exercise, exercise.limits(level, (given,)))
        known += [Known(value, KEPT_ZEROS[1], KEPT_ZEROS[0]) for value in kept]
    return distinct(known)


def in_short(exercise: Exercise) -> str:
    return f"Reject if {region(exercise)}. The exact {p_equals(exercise.result.pvalue)}."
