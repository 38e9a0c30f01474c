"""The values of the statistic that a textbook would accept, and those that the usual slips give."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from moodviz.basics.formatting import rounded
from moodviz.practice import ranking, tables
from moodviz.practice.marking import Known, Mark, marked, readings
from moodviz.practice.problems import Exercise
from moodviz.practice.ranking import Rows
from moodviz.practice.route import Form, Route
from moodviz.practice.typed import Typed, numbers_in, without_freedom
from moodviz.statistics import PAIRS, TWO_SAMPLES, WILCOXON, RankStatistic, RankVariance
from moodviz.statistics.designs import SIGNED_RANK
from moodviz.statistics.designs.association.tests import KENDALL, SPEARMAN
from moodviz.statistics.gaps import KOLMOGOROV_SMIRNOV

OTHER_SAMPLE = "other sample"
_SHORT_FORMULA = "That is without the allowance for ties, as many textbooks give it. With it, {}."
_FROM_TABLES = ("klotz", "van-der-waerden")


def tolerance(exercise: Exercise, value: float) -> float:
    """A statistic that is built from rounded parts may be a little off."""
    if exercise.statistic.name in _FROM_TABLES:
        return max(0.03, 0.01 * abs(value))
    if exercise.story.columns and not exercise.statistic.evenly_spaced:
        return 0.01 + 0.005 * value
    return 0.0 if exercise.statistic.evenly_spaced else 0.003 * abs(value)


def _from_ranks(exercise: Exercise, ranks: Rows) -> float | None:
    """By the textbook's formula for untied data, whatever ranks it is given."""
    statistic, first, k = exercise.statistic, np.array(ranks[0], float), len(ranks)
    total, sums = sum(map(len, ranks)), np.array([sum(row) for row in ranks])
    if isinstance(statistic, RankStatistic):
        return float(statistic.score(first, total).sum()) + statistic.constant(len(first))
    if isinstance(statistic, RankVariance):
        return float(first.var(ddof=1))
    n = len(first)
    match statistic.name:
        case "signed-rank":
            return float(first @ [d > 0 for d in ranking.differences(exercise) if d])
        case "kruskal-wallis":
            between = (sums**2 / [*map(len, ranks)]).sum()
            return float(12 * between / (total * (total + 1)) - 3 * (total + 1))
        case "friedman":
            return float(12 * (sums @ sums) / (n * k * (k + 1)) - 3 * n * (k + 1))
        case "page":
            return float(sums @ np.arange(1, k + 1))
        case "spearman":
            return float(1 - 6 * ((first - ranks[1]) ** 2).sum() / (n * (n * n - 1)))
        case "kendall":
            x, y = (np.sign(np.subtract.outer(row, row)) for row in ranks)
            return float((x * y).sum() / (n * (n - 1)))
    return None


def _of_u(exercise: Exercise, ours: str) -> Iterator[Form]:
    result = exercise.result
    assert result.u is not None
    to_u, pairs = result.u - result.statistic, result.m * result.n
    if to_u:
        yield Form("U", result.u, f"That is U for x. The solution has {ours}.", "for x", 1, to_u)
    remark = f"That is U for y. The solution has {ours}, for x."
    yield Form("U", pairs - result.u, remark, "for y", -1, pairs - to_u)


def _of_the_negatives(exercise: Exercise, ours: str) -> Iterator[Form]:
    """Tables take the smaller of the two, or the one that the alternative makes small."""
    value, other = exercise.result.statistic, exercise.tested(exercise.samples[::-1]).statistic
    if other <= value or exercise.alternative == "greater":
        about = "for the negative differences"
        remark = f"That is {about}, as tables take it. The solution has {ours}."
        yield Form(exercise.statistic.symbol, other, remark, about, -1, value + other)


def forms_of(exercise: Exercise) -> list[Form]:
    """The solution's comes first."""
    if exercise.story.columns:
        return tables.forms(exercise)
    result, statistic, symbol = exercise.result, exercise.statistic, exercise.statistic.symbol
    ours = f"{symbol} = {rounded(result.statistic)}"
    forms = [Form(symbol, result.statistic, about="for x" if symbol == "U" else "")]
    short = None if statistic.is_sum else _from_ranks(exercise, ranking.ranked(exercise))
    if result.u is not None:
        forms += _of_u(exercise, ours)
    if exercise.design is PAIRS:
        forms += _of_the_negatives(exercise, ours)
    if statistic is KENDALL and short is not None:
        pairs = math.comb(result.sizes[0], 2)
        remark = f"That is C − D, which some tables list. The solution has {ours}."
        forms.append(Form("C − D", round(short * pairs), remark, slope=pairs))
    others = [(short, _SHORT_FORMULA.format(ours), "without the allowance for ties")]
    if "ties" in exercise.design.options:
        averaged = exercise.tested(ties="average-scores", method="normal").statistic
        remark = f"That averages the tied values' scores. Scoring their mid-rank gives {ours}."
        others.append((averaged, remark, "from averaged scores"))
    for value, remark, about in others:
        if value is not None and abs(value - result.statistic) > 1e-9:
            forms.append(Form(symbol, value, remark, about))
    return forms


def _slips(exercise: Exercise, takes_either: bool) -> Iterator[tuple[str, str, float | None]]:
    if exercise.story.columns:
        yield from tables.slips(exercise)
        return
    statistic, design = exercise.statistic, exercise.design
    if design is TWO_SAMPLES and not statistic.one_tailed and statistic.symbol != "U":
        swapped = exercise.tested(exercise.samples[::-1], method="normal").statistic
        yield OTHER_SAMPLE, f"That is {statistic.symbol} for y. Use the ranks of x.", swapped
    if design is PAIRS and not takes_either:
        swapped = exercise.tested(exercise.samples[::-1]).statistic
        yield OTHER_SAMPLE, "That is for the negative differences. Use the positive ones.", swapped
    if statistic.same_test_as == WILCOXON.name:
        rank_sum = exercise.result.statistic - statistic.constant(exercise.result.m)
        yield "rank sum", "That is the rank sum of x. For U, take away m(m + 1)/2.", rank_sum
    if exercise.result.u is not None and any(a == b for a, b in product(*exercise.samples)):
        wins = sum(a > b for a, b in product(*exercise.samples))
        yield "ties in U", "That leaves out the tied pairs. Each adds a half to U.", wins
    if statistic is SPEARMAN:
        squares = sum((a - b) ** 2 for a, b in zip(*ranking.ranked(exercise), strict=True))
        yield "unfinished", "That is Σd². Now put it into the formula.", squares
    if statistic is SIGNED_RANK:
        yield *ranking.KEPT_ZEROS, exercise.tested(zeros="pratt").statistic
    if "ties" in design.options and statistic.name != "median":
        yield *ranking.EACH_BY_ITSELF, _from_ranks(exercise, ranking.each_by_itself(exercise))
    if exercise.result.pooled and exercise.result.pooled.tied and statistic.name != "median":
        for rank in ranking.WITHOUT_MID_RANKS:
            ranks = ranking.ranked(exercise, rank)
            value = _from_ranks(exercise, ranks)
            if value is None and design is not PAIRS and statistic is not KOLMOGOROV_SMIRNOV:
                value = exercise.tested(ranks, method="normal").statistic
            yield *ranking.MID_RANKS, value


def known_statistics(exercise: Exercise) -> list[Known]:
    forms = forms_of(exercise)
    known = [Known(f.value, f.remark, "", tolerance(exercise, f.value), f.name) for f in forms]
    # A slip that gives the value of the solution, or of its formula for untied data, did no harm.
    harmless = [Typed(f.value) for f in forms if (f.slope, f.offset) == (1, 0)]
    for slip, remark, value in _slips(exercise, any(form.slope < 0 for form in forms)):
        if value is not None:
            each = Known(value, remark, slip, tolerance(exercise, value))
            known += [] if any(map(each.equals, harmless)) else [each]
    return known


def marked_statistic(exercise: Exercise, text: str) -> Mark:
    (typed,), known = numbers_in(without_freedom(text)[0], [1]), known_statistics(exercise)
    mark = marked(typed, known, "Check the formula, and your arithmetic.")
    if not mark.is_right:
        return mark
    meant = {each.way for each in readings(typed, known)}
    forms = [form for form in forms_of(exercise) if form.name in meant]
    named = [form for form in forms if text.strip().upper().startswith(form.symbol)]
    form = (named or forms)[0]
    answer = f"{form.symbol} = {rounded(form.value, 5)}" + (f", {form.about}" if form.about else "")
    return replace(mark, route=Route(form, typed.value), answer=answer)


def values_taken_on(exercise: Exercise, route: Route) -> list[float]:
    """Of the solution's statistic: its own, and what the student's form and rounding make of it."""
    values = [exercise.result.statistic]
    if form := route.form:
        values += [form.to_ours(each) for each in (form.value, route.typed) if each is not None]
    return list(dict.fromkeys(round(value, 12) for value in values))
