"""By hand: a statistic of two samples, and its mean and variance under the null hypothesis."""

from moodviz.engines.problems.base import Problem
from moodviz.inference.outcome import Outcome
from moodviz.inference.working.arithmetic import arithmetic
from moodviz.inference.working.shared import (
    MOMENTS,
    counted_moments,
    digits_to_subtract,
    in_sample,
    moments_of_a_sum,
    scores_of,
    tie_term,
)
from moodviz.inference.working.steps import Step, added, equation, figure, term
from moodviz.samples.pooled import Pooled
from moodviz.statistics import MANN_WHITNEY_U, MOOD, WILCOXON, Statistic
from moodviz.statistics.kinds import MeanDifference, RankStatistic, RankVariance


def _for_z(result: Outcome, pooled: Pooled) -> tuple[Pooled, str]:
    """The data whose moments z uses, and a sentence if they are not the data themselves."""
    if pooled.tied and not result.tie_correction:
        return Pooled.untied(*pooled.sizes), " As asked, these ignore the ties."
    return pooled, ""


def _both_us(pooled: Pooled) -> Step:
    m, n = pooled.sizes
    ranks, lines, us = pooled.midranks[pooled.group], [], []
    for label, (sample, letter, size) in enumerate([("x", "m", m), ("y", "n", n)]):
        own = in_sample(label, ranks, pooled)
        us.append(own.sum() - size * (size + 1) / 2)
        lines.append(equation(f"W_{sample}", added(own), figure(own.sum())))
        lines.append(
            equation(
                f"U_{sample}",
                f"W_{sample} − {letter}({letter} + 1)/2",
                f"{figure(own.sum())} − {size} × {size + 1}/2",
                figure(us[-1]),
            )
        )
    text = (
        "W is a sample's rank sum. U counts the pairs, one value from each sample, in which that "
        f"sample has the larger, a tie counting a half. The two U's add up to mn = {m * n:,}. The "
        f"steps below use x; many printed tables take the smaller U, {figure(min(us))}."
    )
    return Step("The rank sums, and both U's", text, tuple(lines))


def _moments_of_wilcoxon(statistic: Statistic, pooled: Pooled) -> tuple[str, ...]:
    (m, n), total, symbol = pooled.sizes, pooled.total, statistic.symbol
    mean = equation(
        f"E({symbol})", "m(N + 1)/2", f"{m} × {total + 1}/2", figure(m * (total + 1) / 2)
    )
    if statistic is MANN_WHITNEY_U:
        mean = equation("E(U)", "mn/2", f"{m} × {n}/2", figure(m * n / 2))
    tie_line, ties = tie_term(pooled)
    lines, sides = [mean], ["mn(N + 1)/12", f"{m} × {n} × {total + 1}/12"]
    if lost := ties / (total * (total - 1)):
        share = f"{figure(ties)}/({total} × {total - 1})"
        lines += [tie_line, equation("T", "Σ(t³ − t)/(N(N − 1))", share, figure(lost))]
        sides = ["mn(N + 1 − T)/12", f"{m} × {n} × ({total + 1} − {figure(lost)})/12"]
    return (*lines, equation(f"Var({symbol})", *sides, figure(m * n * (total + 1 - lost) / 12)))


def _moments_of_untied_mood(pooled: Pooled) -> tuple[str, ...]:
    (m, n), total = pooled.sizes, pooled.total
    return (
        equation(
            "E(M)", "m(N² − 1)/12", f"{m} × {total**2 - 1}/12", figure(m * (total**2 - 1) / 12)
        ),
        equation(
            "Var(M)",
            "mn(N + 1)(N² − 4)/180",
            f"{m} × {n} × {total + 1} × {total**2 - 4}/180",
            figure(m * n * (total + 1) * (total**2 - 4) / 180),
        ),
    )


@arithmetic.register
def sum_of_scores(
    statistic: RankStatistic, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    usual, caveat = _for_z(result, pooled)
    sizes = f"Here m = {pooled.m}, n = {pooled.n} and N = {pooled.total}."
    if statistic.usual_name == WILCOXON.name:
        ties = " t counts the values in each tie." if usual.tied else ""
        moments = _moments_of_wilcoxon(statistic, usual)
        return [_both_us(pooled), Step(MOMENTS, sizes + ties + caveat, moments)]
    own = in_sample(0, scores_of(statistic, pooled, result.ties), pooled)
    total = equation(statistic.symbol, added(own), figure(own.sum()))
    if statistic is MOOD and not usual.tied:
        moments = _moments_of_untied_mood(usual)
    else:
        sizes += " They come from the scores a of both samples, whose mean is ā."
        sizes += " The textbook's short formulas assume no ties." if usual.tied else ""
        moments = moments_of_a_sum(
            statistic.symbol, scores_of(statistic, usual, result.ties), usual
        )
    return [
        Step("The statistic", "Add up the scores of x.", (total,)),
        Step(MOMENTS, sizes + caveat, moments),
    ]


@arithmetic.register
def rank_variance(
    statistic: RankVariance, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    own, m = in_sample(0, pooled.midranks[pooled.group], pooled), pooled.m
    lines = (
        equation("mean", f"({added(own)})/{m}", figure(own.mean())),
        equation("V", f"({added(own - own.mean(), '²')})/{m - 1}", figure(own.var(ddof=1))),
    )
    step = Step("The statistic", "Take the sample variance of the ranks of x.", lines)
    usual, caveat = _for_z(result, pooled)
    if usual.tied:
        return [step, counted_moments("V", problem, "With ties there is no short formula. ")]
    n, total = pooled.n, pooled.total
    bracket = 3 * (total + 1) * (m + 1) - m * total
    moments = (
        equation(
            "E(V)", "N(N + 1)/12", f"{total} × {total + 1}/12", figure(total * (total + 1) / 12)
        ),
        equation(
            "Var(V)",
            "nN(N + 1)(3(N + 1)(m + 1) − mN)/(360m(m − 1))",
            f"{n} × {total} × {total + 1} × {bracket}/(360 × {m} × {m - 1})",
            figure(n * total * (total + 1) * bracket / (360 * m * (m - 1))),
        ),
    )
    return [step, Step(MOMENTS, f"Here m = {m}, n = {n} and N = {total}.{caveat}", moments)]


@arithmetic.register
def mean_difference(
    statistic: MeanDifference, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    values, (m, n) = pooled.values[pooled.group], pooled.sizes
    x, y = values[:m], values[m:]
    digits = digits_to_subtract(float(x.mean()), result.statistic)
    line = equation(
        "D",
        f"{figure(x.sum(), digits)}/{m} − {term(y.sum(), digits)}/{n}",
        figure(result.statistic),
    )
    spread = float(values.var(ddof=1))
    variance = equation(
        "Var(D)",
        "s² × (1/m + 1/n)",
        f"{figure(spread)} × (1/{m} + 1/{n})",
        figure(spread * (1 / m + 1 / n)),
    )
    return [
        Step("The statistic", "Take the mean of y from that of x.", (line,)),
        Step(MOMENTS, "s² is the variance of all the values together.", ("E(D) = 0", variance)),
    ]
