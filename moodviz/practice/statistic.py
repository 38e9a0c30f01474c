"""The values of the statistic that a textbook would accept, and those that the usual slips give."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from moodviz.basics.formatting import rounded
from moodviz.practice import ranking
from moodviz.practice.marking import Known, distinct
from moodviz.practice.problems import Exercise
from moodviz.practice.ranking import Rows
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


def _other_forms(exercise: Exercise) -> Iterator[tuple[float, str]]:
    result, statistic = exercise.result, exercise.statistic
    ours = f"{statistic.symbol} = {rounded(result.statistic)}"
    if result.u is not None:
        yield result.u, f"That is U for x. The next steps take either U, or {ours}."
        yield result.m * result.n - result.u, f"That is U for y. The solution uses {ours}, for x."
    if exercise.design is PAIRS:
        smaller = min(result.statistic, exercise.tested(exercise.samples[::-1]).statistic)
        yield (
            smaller,
            f"That is the smaller of the two, as tables take it. The solution has {ours}.",
        )
    if statistic is KENDALL:
        n = result.sizes[0]
        excess = (_from_ranks(exercise, ranking.ranked(exercise)) or 0) * n * (n - 1) / 2
        yield excess, f"That is C − D, which some tables list. The solution has {ours}."
    if "ties" in exercise.design.options:
        averaged = exercise.tested(ties="average-scores", method="normal").statistic
        yield (
            averaged,
            f"That averages the tied values' scores. Scoring their mid-rank gives {ours}.",
        )
    if (
        not statistic.is_sum
        and (short := _from_ranks(exercise, ranking.ranked(exercise))) is not None
    ):
        yield short, _SHORT_FORMULA.format(ours)


def _slips(exercise: Exercise) -> Iterator[tuple[str, str, float | None]]:
    statistic, design = exercise.statistic, exercise.design
    if design is TWO_SAMPLES and not statistic.one_tailed:
        swapped = exercise.tested(exercise.samples[::-1], method="normal").statistic
        yield OTHER_SAMPLE, f"That is {statistic.symbol} for y. Use the ranks of x.", swapped
    if design is PAIRS:
        swapped = exercise.tested(exercise.samples[::-1]).statistic
        yield OTHER_SAMPLE, "That is for the negative differences. Use the positive ones.", swapped
    if statistic.same_test_as == WILCOXON.name:
        rank_sum = exercise.result.statistic - statistic.constant(exercise.result.m)
        yield "rank sum", "That is the rank sum of x. For U, take away m(m + 1)/2.", rank_sum
    if exercise.result.u is not None:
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
    answers = [(exercise.result.statistic, ""), *_other_forms(exercise)]
    known = [Known(value, remark, "", tolerance(exercise, value)) for value, remark in answers]
    for slip, remark, value in _slips(exercise):
        if value is not None:
            known.append(Known(value, remark, slip, tolerance(exercise, value)))
    return distinct(known)
