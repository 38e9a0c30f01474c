"""By hand: a statistic that adds up squares, over groups or over two scores."""

import math

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.engines.problems.base import Problem
from moodviz.inference.outcome import Outcome
from moodviz.inference.working.arithmetic import arithmetic
from moodviz.inference.working.ranks import lanes_of
from moodviz.inference.working.shared import (
    digits_to_subtract,
    in_sample,
    moments_of_a_sum,
    scores_of,
    sum_of_squares,
    tie_term,
)
from moodviz.inference.working.steps import Step, added, equation, figure, term
from moodviz.samples.pooled import Pooled
from moodviz.statistics import WILCOXON
from moodviz.statistics.kinds import (
    QuadraticForm,
)


def _kruskal_wallis(pooled: Pooled, sums: Floats, value: float) -> tuple[str, ...]:
    total, pairs = pooled.total, list(zip(sums.tolist(), pooled.sizes, strict=True))
    between = sum(each**2 / size for each, size in pairs)
    plain = 12 / (total * (total + 1)) * between - 3 * (total + 1)
    digits = digits_to_subtract(3.0 * (total + 1), value)
    terms = " + ".join(f"{figure(each)}²/{size}" for each, size in pairs)
    tie_line, ties = tie_term(pooled)
    lines = (
        equation("ΣR²/n", terms, figure(between, digits)),
        equation(
            "H'" if ties else "H",
            "12/(N(N + 1)) × ΣR²/n − 3(N + 1)",
            f"12/({total} × {total + 1}) × {figure(between, digits)} − 3 × {total + 1}",
            figure(plain if value else 0),
        ),
    )
    if not ties:
        return lines
    divided = f"{figure(plain if value else 0)}/(1 − {figure(ties)}/{total**3 - total})"
    return (*lines, tie_line, equation("H", "H'/(1 − Σ(t³ − t)/(N³ − N))", divided, figure(value)))


def _between_groups(statistic: QuadraticForm, result: Outcome, pooled: Pooled) -> list[Step]:
    (part,), symbol = statistic.parts, statistic.symbol
    scores = scores_of(part, pooled, result.ties)
    sums, sizes = np.bincount(pooled.labels, scores).astype(float), np.array(pooled.sizes)
    lanes, by_ranks = lanes_of(result, pooled), part is WILCOXON
    rows: list[list[Cell]] = [
        [lane, int(size), figure(each), figure(each / size)]
        for lane, size, each in zip(lanes, sizes, sums, strict=True)
    ]
    table = Tabular(["Group", "n", "Rank sum R" if by_ranks else "Sum of scores", "Mean"], rows)
    if not sum_of_squares(scores):
        return [Step("The statistic", "All the scores are equal.", (f"{symbol} = 0",), table)]
    if by_ranks:
        ties = " The last line allows for groups of t tied values." if pooled.tied else ""
        lines = _kruskal_wallis(pooled, sums, result.statistic)
        return [
            Step(
                "The statistic",
                f"This is the textbook's form of H, with N = {pooled.total}.{ties}",
                lines,
                table,
            )
        ]
    gaps, variance = sums / sizes - scores.mean(), sum_of_squares(scores) / (pooled.total - 1)
    terms = " + ".join(f"{size} × {term(gap)}²" for size, gap in zip(sizes, gaps, strict=True))
    lines = (
        f"ā = {figure(scores.mean())}",
        f"s² = {figure(variance)}",
        equation(
            symbol, "Σ n(mean − ā)²/s²", f"({terms})/{figure(variance)}", figure(result.statistic)
        ),
    )
    text = "All the scores together have the mean ā and the variance s²."
    if result.f is not None:
        text += " F rises with Q, so the two give the same p-value."
        k, rest = len(sizes), pooled.total - 1 - result.statistic
        top, bottom = f"{figure(result.statistic)}/{k - 1}", f"{figure(rest)}/{pooled.total - k}"
        general = "(Q/(k − 1))/((N − 1 − Q)/(N − k))"
        lines += (equation("F", general, f"({top})/({bottom})", figure(result.f)),)
        if not statistic.on_distances:
            text += " η² is the effect size."
            lines += (equation("η²", "Q/(N − 1)", figure(result.statistic / (pooled.total - 1))),)
    return [Step("The statistic", text, lines, table)]


def _two_at_once(statistic: QuadraticForm, result: Outcome, pooled: Pooled) -> list[Step]:
    """The two z's as one distance, allowing for their correlation, which only ties cause."""
    (m, n), total, symbol = pooled.sizes, pooled.total, statistic.symbol
    scores = [scores_of(part, pooled, result.ties) for part in statistic.parts]
    steps, zs = [], []
    for part, each in zip(statistic.parts, scores, strict=True):
        own, variance = (
            in_sample(0, each, pooled),
            m * n / (total * (total - 1)) * sum_of_squares(each),
        )
        lines = [equation(part.symbol, added(own), figure(own.sum()))]
        lines += moments_of_a_sum(part.symbol, each, pooled)
        if variance:
            zs.append((own.sum() - m * each.mean()) / math.sqrt(variance))
            centred = f"({figure(own.sum())} − {figure(m * each.mean())})/√{figure(variance)}"
            lines.append(equation(f"z_{part.symbol}", centred, figure(zs[-1])))
        text = f"Add up the scores a of x. Those of all N = {total} values have the mean ā."
        steps.append(Step(part.title, text, tuple(lines)))
    text, value = f"{symbol} is {statistic.meaning}.", figure(result.statistic)
    halved = "" if statistic.scale == 1 else f"/{1 / statistic.scale}"
    rho = round(float(np.corrcoef(scores[0], scores[1])[0, 1]), 12) if len(zs) == 2 else 1
    if abs(rho) == 1:
        text = "The ties leave at most one score that says anything, so it alone counts."
        numbers = f"{term(zs[0])}²" if zs else "0"
    elif rho:
        text += f" The ties give the two scores the correlation ρ = {figure(rho)}, so 2ρ times the "
        text += "product of the z's is taken away, and the rest is divided by 1 − ρ²."
        product = f"2 × {term(rho)} × {term(zs[0])} × {term(zs[1])}"
        numbers = f"({added(zs, '²')} − {product})/(1 − {term(rho)}²)"
    else:
        numbers = f"({added(zs, '²')})" if halved else added(zs, "²")
    return [*steps, Step("The statistic", text, (equation(symbol, numbers + halved, value),))]


@arithmetic.register
def quadratic_form(
    statistic: QuadraticForm, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    return (_between_groups if statistic.has_one_score else _two_at_once)(statistic, result, pooled)
