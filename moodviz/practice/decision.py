"""The p-values and critical values that a textbook would accept, and those of the usual slips."""

from collections.abc import Iterable, Iterator, Sequence
from statistics import NormalDist

from moodviz.basics.formatting import p_equals, rounded
from moodviz.basics.options import Alternative
from moodviz.distribution.critical_values import critical_values_at, level_of_a_tail
from moodviz.engines.curves import Normal
from moodviz.inference.from_statistic import look_up
from moodviz.practice.marking import Known, Mark, Typed, distinct
from moodviz.practice.problems import Exercise, Limits
from moodviz.practice.ranking import KEPT_ZEROS, differences
from moodviz.practice.statistic import tolerance
from moodviz.statistics import MANN_WHITNEY_U, MOOD, PAIRS, WILCOXON, Aspect
from moodviz.statistics.designs import SIGN
from moodviz.statistics.designs.association.tests import KENDALL, SPEARMAN

WRONG_TAIL, NOT_DOUBLED, DOUBLED = "wrong tail", "not doubled", "doubled"
HINT = "Check the sizes, α, and whether the test is one-sided or two-sided."
_OTHER_TAIL = "That is the other tail. Ask which values of {} speak for the alternative."
_TURNED_ROUND = "The value is right, but the sign is not. Reject where the statistic is extreme."
_OPPOSITE: dict[Alternative, Alternative] = {"less": "greater", "greater": "less"}
_FROM_A_TABLE_OF_Z = 0.025  # the share by which rounding z to two decimals can move p

Tails = dict[Alternative, float]
End = tuple[float, bool]  # a critical value, and whether the test rejects above it


def _routes(exercise: Exercise) -> Iterator[tuple[Tails, str, float]]:
    """Each way to a p-value: its values by alternative, what to say, and their relative error."""
    result = exercise.result
    exact = f"The exact {result.pvalues[exercise.alternative].equation}."
    yield {side: p.value for side, p in result.pvalues.items()}, "", 0
    by_curve = f"That is the {result.curve_name} approximation. {exact}"
    variants = {"tie_correction": False, "continuity": True}
    others = [{name: variants[name]} for name in variants if name in exercise.design.options]
    for options in [{}, *others]:
        curve = exercise.tested(method="normal", **options)
        yield curve.normal_pvalues, by_curve, _FROM_A_TABLE_OF_Z
    if exercise.statistic is SPEARMAN and abs(rho := result.statistic) < 1:
        from scipy.special import stdtr  # slow to import, and most requests do without

        freedom = result.sizes[0] - 2
        below = float(stdtr(freedom, rho * (freedom / (1 - rho**2)) ** 0.5))
        by_t: Tails = {"less": below, "greater": 1 - below, "two-sided": 2 * min(below, 1 - below)}
        yield by_t, f"That is the t approximation. {exact}", _FROM_A_TABLE_OF_Z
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
    if exercise.statistic is SIGN and 0 in differences(exercise):
        x, y = exercise.samples
        lowered = [a - (a == b) for a, b in zip(x, y, strict=True)]  # 0 counts as a minus
        known.append(Known(exercise.tested([lowered, y]).pvalue, KEPT_ZEROS[1], KEPT_ZEROS[0]))
    return distinct(known)


def marked_bounds(exercise: Exercise, bounds: Sequence[tuple[str, Typed]]) -> Mark:
    """A printed table often gives no more than 0.01 < p < 0.025."""
    low = max((typed.value for sign, typed in bounds if sign in ">≥"), default=0.0)
    high = min((typed.value for sign, typed in bounds if sign in "<≤"), default=1.0)
    if not any(low <= each.value <= high for each in known_pvalues(exercise) if not each.slip):
        return Mark(False, f"p does not lie there. {HINT}")
    if not (high <= exercise.alpha if exercise.rejects else low >= exercise.alpha):
        return Mark(False, "That is true, but does not tell whether p is at most α. Narrow it.")
    return Mark(True, f"The exact {p_equals(exercise.result.pvalue)}.")


def _ends(limits: Limits) -> list[End]:
    ends = zip(limits, (False, True), strict=True)
    return [(value, is_upper) for value, is_upper in ends if value is not None]


def _as_tables_give_them(exercise: Exercise, limits: Limits) -> list[End]:
    """Tables for U and for pairs list the lower value, for the smaller of the two statistics."""
    statistic, n = exercise.statistic, exercise.result.sizes[0]
    both, used = _ends(limits), _ends(exercise.used(limits))
    if statistic is WILCOXON:
        return used + [(w + MANN_WHITNEY_U.constant(n), is_upper) for w, is_upper in both]
    if statistic is MANN_WHITNEY_U or exercise.design is PAIRS:
        return both
    if statistic is KENDALL:  # some tables list C − D
        used += [(round(tau * n * (n - 1) / 2), is_upper) for tau, is_upper in used]
    if statistic.compares is Aspect.CORRELATION:  # whose tables list the size alone
        return used + [(abs(value), True) for value, _ in used]
    return used


def region(exercise: Exercise) -> str:
    """Where the exact test rejects these data's statistic."""
    ends = zip("≤≥", exercise.used(exercise.limits(exercise.level)), strict=True)
    symbol = exercise.statistic.symbol
    return " or ".join(f"{symbol} {sign} {rounded(end)}" for sign, end in ends if end is not None)


def _of_the_curve(exercise: Exercise, level: float) -> list[End]:
    assert exercise.result.problem is not None
    if not isinstance(curve := exercise.result.problem.curve, Normal):
        return [(float(curve.value_above(level)), True)]
    lower = [NormalDist().inv_cdf(level)]
    if exercise.statistic is SPEARMAN:
        from scipy.special import stdtrit

        lower.append(float(stdtrit(exercise.result.sizes[0] - 2, level)))
    return [end for value in lower for end in _ends((value, -value))]


def _by_the_quantile_rule(exercise: Exercise) -> list[End]:
    """As the published table of M has them: the first values that do not reject."""
    level = level_of_a_tail(exercise.level)
    (values,) = critical_values_at(exercise.result.null, (level,), "quantile", "quick")
    return _as_tables_give_them(exercise, (values.lower, values.upper))


def known_limits(exercise: Exercise, sign: str = "") -> list[Known]:
    """For a value that the student gives after that sign of inequality, or after none."""
    result, statistic, level = exercise.result, exercise.statistic, exercise.level
    exact, known = f"For these data, reject if {region(exercise)}.", []

    def add(ends: Iterable[End], remark: str, slip: str = "", least_error: float = 0.0) -> None:
        for value, is_upper in ends:
            error = least_error or tolerance(exercise, value)
            if sign and not slip and is_upper != (sign in ">≥"):
                known.append(Known(value, _TURNED_ROUND, "turned round", error))
            else:
                known.append(Known(value, remark, slip, error))

    def add_at(level: float, slip: str, remark: str, by_table: str, by_curve: str) -> None:
        add(_as_tables_give_them(exercise, exercise.limits(level)), remark, slip)
        add(_as_tables_give_them(exercise, exercise.limits(level, result.sizes)), by_table, slip)
        add(_of_the_curve(exercise, level), by_curve, slip, 0.001)

    from_a_table = f"That is from a table for untied data. {exact}"
    add_at(level, "", exact, from_a_table, f"That is for an approximation by a curve. {exact}")
    is_strict = sign in ("<", ">") or (statistic is MOOD and not sign)
    if is_strict and statistic.tail_of == "two-sided":
        add(_by_the_quantile_rule(exercise), f"Reject only strictly beyond that value. {exact}")
    if not statistic.one_tailed and exercise.alternative == "two-sided":
        said = "That puts all of α in one tail. The test is two-sided, so each gets half."
        add_at(2 * level, NOT_DOUBLED, said, said, said)
    elif not statistic.one_tailed:
        add(_ends(exercise.limits(level)), _OTHER_TAIL.format(statistic.symbol), WRONG_TAIL)
        said = "That is for a two-sided test. This one has all of α in one tail."
        add_at(level / 2, DOUBLED, said, said, said)
    if exercise.design is PAIRS and (given := len(exercise.samples[0])) > result.sizes[0]:
        add(_as_tables_give_them(exercise, exercise.limits(level, (given,))), *KEPT_ZEROS[::-1])
    return distinct(known)


def in_short(exercise: Exercise) -> str:
    return f"Reject if {region(exercise)}. The exact {p_equals(exercise.result.pvalue)}."
