"""By hand: the three correlations, and Jonckheere's count of rising pairs."""

import math
from itertools import combinations

import numpy as np

from moodviz.basics.arrays import Ints, wide
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.engines.problems.base import Problem
from moodviz.inference.outcome import Outcome
from moodviz.inference.working.arithmetic import arithmetic
from moodviz.inference.working.ranks import MOST_ROWS, columns_of, lanes_of
from moodviz.inference.working.shared import (
    MOMENTS,
    counted_moments,
    mean_to_subtract,
    sum_of_squares,
)
from moodviz.inference.working.steps import Step, added, equation, figure, term
from moodviz.samples.linked import Bivariate
from moodviz.samples.pooled import Pooled
from moodviz.statistics.correlations import Concordance, ProductMoment, RisingPairs

_WITH_TIES = (
    "Let t be the size of each {}, and u that of each {}. Sum t(t − 1)(2t + 5), t(t − 1)(t − 2) "
    "and t(t − 1) to get a, b and c, and the same for u to get a', b' and c'."
)
_MOST_COMPARED = 2000  # pairs


@columns_of.register
def a_row_for_each_pair(pooled: Bivariate, result: Outcome) -> dict[str, list[Cell]]:
    variables = {"x": pooled.x, "y": pooled}
    columns = {name: each.values[each.group].tolist() for name, each in variables.items()}
    for name, each in variables.items() if result.definition.on_ranks else ():
        columns[f"Rank of {name}"] = each.midranks[each.group].tolist()
    return columns


@arithmetic.register
def product_moment(
    statistic: ProductMoment, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    assert isinstance(pooled, Bivariate)
    n, value = pooled.total, figure(result.statistic)
    x, y = (statistic.group_scores(each)[each.group] for each in (pooled.x, pooled))
    symbol = statistic.symbol
    if statistic.on_ranks and not pooled.tied:
        squares = figure(float(((x - y) ** 2).sum()))
        text = "In each row, d is the rank of x less the rank of y."
        lines: tuple[str, ...] = (
            equation("Σd²", added(x - y, "²"), squares),
            equation(
                symbol, "1 − 6Σd²/(n(n² − 1))", f"1 − 6 × {squares}/({n} × {n * n - 1})", value
            ),
        )
    else:
        what = "rank" if statistic.on_ranks else "value"
        text = (
            f"Take the mean of x, {mean_to_subtract(x)}, from each of its {what}s, and that of "
            f"y, {mean_to_subtract(y)}, from each of its own. Add up the squares and the products."
        )
        if statistic.on_ranks:
            text = f"With ties the short formula does not hold, so correlate the ranks. {text}"
        across, up = x - x.mean(), y - y.mean()
        xx, yy, xy = sum_of_squares(x), sum_of_squares(y), float(across @ up)
        lines = (
            equation("S_xx", added(across, "²"), figure(xx)),
            equation("S_yy", added(up, "²"), figure(yy)),
            equation("S_xy", added(across * up), figure(xy if result.statistic else 0)),
            equation(
                symbol, "S_xy/(√S_xx × √S_yy)", f"{term(xy)}/(√{figure(xx)} × √{figure(yy)})", value
            ),
        )
    variance = equation(f"Var({symbol})", "1/(n − 1)", f"1/{n - 1}", figure(1 / (n - 1)))
    return [Step("The statistic", text, lines), Step(MOMENTS, "", (f"E({symbol}) = 0", variance))]


def _variance_with_ties(n: int, t: Ints, u: Ints) -> tuple[tuple[str, ...], float]:
    """Of S = C − D: the equations, and its value. Kendall (1945), Biometrika 33, 239-251."""

    def sums(sizes: list[int]) -> tuple[int, int, int]:
        a = sum(math.perm(size, 2) * (2 * size + 5) for size in sizes)
        return a, sum(math.perm(size, 3) for size in sizes), sum(math.perm(s, 2) for s in sizes)

    (a, b, c), (a2, b2, c2) = sums(t[t > 1].tolist()), sums(u[u > 1].tolist())
    whole, pairs, triples = sums([n])[0], math.perm(n, 2), max(math.perm(n, 3), 1)
    variance = (whole - a - a2) / 18 + b * b2 / (9 * triples) + c * c2 / (2 * pairs)
    general = "(N(N − 1)(2N + 5) − a − a')/18 + bb'/(9N(N − 1)(N − 2)) + cc'/(2N(N − 1))"
    numbers = f"({whole} − {a} − {a2})/18 + {b} × {b2}/{9 * triples} + {c} × {c2}/{2 * pairs}"
    lines = (
        f"N = {n}",
        f"a = {a}, b = {b}, c = {c}",
        f"a' = {a2}, b' = {b2}, c' = {c2}",
        equation("V", general, numbers, figure(variance)),
    )
    return lines, variance


@arithmetic.register
def kendall(
    statistic: Concordance, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    assert isinstance(pooled, Bivariate)
    n, x, y, value = pooled.total, pooled.x.group, pooled.group, figure(result.statistic)
    if n > _MOST_COMPARED:
        step = Step("The statistic", "There are too many pairs to write out.", (f"τ = {value}",))
        return [step, counted_moments("τ", problem)]
    is_later = x[:, np.newaxis] < x
    above, below = ((is_later & each).sum(axis=1) for each in (y[:, None] < y, y[:, None] > y))
    c, d, pairs = int(above.sum()), int(below.sum()), math.comb(n, 2)
    text = (
        "For each row, look at the rows with a larger x. C counts those with a larger y, and D "
        "those with a smaller."
    )
    lines = [equation("C", added(above), str(c)), equation("D", added(below), str(d))]
    if not pooled.tied:
        lines.append(equation("τ", "(C − D)/(n(n − 1)/2)", f"({c} − {d})/{pairs}", value))
        numbers = f"2 × {2 * n + 5}/(9 × {n} × {n - 1})"
        variance = figure((4 * n + 10) / (9 * n * (n - 1)))
        moments = "E(τ) = 0", equation("Var(τ)", "2(2n + 5)/(9n(n − 1))", numbers, variance)
        return [Step("The statistic", text, tuple(lines)), Step(MOMENTS, "", moments)]
    tied = [int(wide(each.counts) @ (each.counts - 1)) // 2 for each in (pooled.x, pooled)]
    text += f" Of the {pairs} ways to pick two rows, {tied[0]} tie in x and {tied[1]} in y."
    size = (pairs - tied[0]) * (pairs - tied[1])
    product = equation("P", f"({pairs} − {tied[0]}) × ({pairs} − {tied[1]})", str(size))
    lines += [product, equation("τ", "(C − D)/√P", f"({c} − {d})/√{size}", value)]
    steps, v = _variance_with_ties(n, pooled.x.counts, pooled.counts)
    last = equation("Var(τ)", "V/P", f"{figure(v)}/{size}", figure(v / size))
    about = _WITH_TIES.format("group of tied x's", "group of tied y's")
    return [
        Step("The statistic", text, tuple(lines)),
        Step(MOMENTS, about, ("E(τ) = 0", *steps, last)),
    ]


@arithmetic.register
def jonckheere(
    statistic: RisingPairs, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    names, total, sizes = lanes_of(result, pooled), pooled.total, np.array(pooled.sizes)
    groups = [np.sort(each) for each in np.split(pooled.group, sizes.cumsum()[:-1])]
    rows: list[list[Cell]] = []
    counts = []
    for i, j in combinations(range(len(groups)), 2):
        lower, not_higher = (groups[i].searchsorted(groups[j], s).sum() for s in ("left", "right"))
        counts.append(float(lower + not_higher) / 2)
        rows.append([names[i], names[j], int(lower), int(not_higher - lower), counts[-1]])
    table = Tabular(["Earlier", "Later", "Later is larger", "Tied", "U"], rows[:MOST_ROWS])
    text = "For each two groups, count the pairs of values in which the later group's is larger."
    text += " A tie counts a half." * pooled.tied
    line = equation("J", added(counts), figure(result.statistic))
    step = Step("The statistic", text, (line,), table)
    squares, cubes = int(wide(sizes) @ sizes), int(wide(sizes) ** 2 @ (2 * sizes + 3))
    about = f"The groups have the sizes n, and N = {total} in all."
    mean = equation(
        "E(J)", "(N² − Σn²)/4", f"({total**2} − {squares})/4", figure((total**2 - squares) / 4)
    )
    if pooled.tied:
        steps, v = _variance_with_ties(total, sizes, pooled.counts)
        about += " " + _WITH_TIES.format("of these groups", "group of tied values")
        last = equation("Var(J)", "V/4", figure(v / 4))
        return [step, Step(MOMENTS, about, (mean, *steps[1:], last))]
    whole, general = total**2 * (2 * total + 3), "(N²(2N + 3) − Σn²(2n + 3))/72"
    variance = equation("Var(J)", general, f"({whole} − {cubes})/72", figure((whole - cubes) / 72))
    return [step, Step(MOMENTS, about, (mean, variance))]
