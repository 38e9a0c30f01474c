"""By hand: a statistic of signed differences, and its mean and variance."""

from moodviz.engines.problems.base import Problem
from moodviz.inference.outcome import Outcome
from moodviz.inference.working.arithmetic import arithmetic
from moodviz.inference.working.shared import (
    MOMENTS,
    digits_to_subtract,
    in_sample,
    scores_of,
    tie_term,
)
from moodviz.inference.working.steps import Step, added, equation, figure
from moodviz.samples.pooled import Pooled
from moodviz.statistics.designs import SIGNED_RANK
from moodviz.statistics.kinds import SignedMean, SignedRanks


@arithmetic.register
def signed_scores(
    statistic: SignedRanks, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    scores, symbol = scores_of(statistic, pooled, "midrank"), statistic.symbol
    plus, minus = (in_sample(label, scores, pooled) for label in (0, 1))
    n, total, squares = len(plus) + len(minus), scores.sum(), (scores**2).sum()
    if statistic is not SIGNED_RANK:
        text = f"Count the positive differences. The other {len(minus)} are negative."
        moments = (
            equation(f"E({symbol})", "n/2", f"{n}/2", figure(n / 2)),
            equation(f"Var({symbol})", "n/4", f"{n}/4", figure(n / 4)),
        )
        return [
            Step("The statistic", text, (f"{symbol} = {len(plus)}",)),
            Step(MOMENTS, f"Here n = {n} differences are not 0.", moments),
        ]
    text = (
        "V adds up the ranks of the positive differences, and V' those of the negative ones. Many "
        f"printed tables take the smaller, {figure(min(plus.sum(), minus.sum()))}."
    )
    sums = (
        equation("V", added(plus), figure(plus.sum())),
        equation("V'", added(minus), figure(minus.sum())),
    )
    tie_line, ties = tie_term(pooled)
    about = f"Here n = {n} differences are not 0."
    mean = ["n(n + 1)/4", f"{n} × {n + 1}/4"]
    variance = ["n(n + 1)(2n + 1)/24", f"{n} × {n + 1} × {2 * n + 1}/24"]
    if n < pooled.total:  # the zeros took the lowest ranks
        about, ties = f"{about} The sums are over their ranks r.", 0
        mean, variance = ["Σr/2", f"{figure(total)}/2"], ["Σr²/4", f"{figure(squares)}/4"]
    elif ties:
        about += " t counts the differences that share one absolute value."
        variance = [f"{variance[0]} − Σ(t³ − t)/48", f"{variance[1]} − {figure(ties)}/48"]
    lines = (
        equation("E(V)", *mean, figure(total / 2)),
        *([tie_line] if ties else []),
        equation("Var(V)", *variance, figure(squares / 4)),
    )
    return [Step("The statistic", text, sums), Step(MOMENTS, about, lines)]


@arithmetic.register
def signed_mean(
    statistic: SignedMean, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    sizes, n = pooled.values[pooled.group], pooled.total
    plus, minus = (float(in_sample(label, sizes, pooled).sum()) for label in (0, 1))
    digits, squares = digits_to_subtract(plus, plus - minus), float((sizes**2).sum())
    line = equation(
        "D", f"({figure(plus, digits)} − {figure(minus, digits)})/{n}", figure(result.statistic)
    )
    variance = equation("Var(D)", "Σd²/n²", f"{figure(squares)}/{n}²", figure(squares / n**2))
    text = "Add up the positive differences, take away the negative ones, and divide by n."
    return [Step("The statistic", text, (line,)), Step(MOMENTS, "", ("E(D) = 0", variance))]
