"""By hand: the three correlations, and Jonckheere's count of rising pairs."""

import math
from itertools import combinations

import numpy as np

from moodviz.basics.table_formats import Cell, Tabular
from moodviz.engines.problems.subsets import Problem
from moodviz.inference.results import Result
from moodviz.inference.working.ranks import MOST_ROWS, lanes_of
from moodviz.inference.working.shared import MOMENTS, counted_moments, sum_of_squares
from moodviz.inference.working.steps import Step, added, equation, figure, term
from moodviz.samples.linked import Bivariate
from moodviz.samples.pooled import Pooled

_WITH_TIES = "The ties change the variance from that of the textbook's formula. "
_MOST_COMPARED = 2000  # pairs


def product_moment(result: Result, pooled: Pooled) -> list[Step]:
    assert isinstance(pooled, Bivariate)
    statistic, n, value = result.definition, pooled.total, figure(result.statistic)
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
            f"Take the mean of x, {figure(x.mean())}, from each of its {what}s, and that of y, "
            f"{figure(y.mean())}, from each of its own. Add up the squares and the products."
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


def kendall(result: Result, pooled: Pooled, problem: Problem) -> list[Step]:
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
    tied = [int(each.counts @ (each.counts - 1)) // 2 for each in (pooled.x, pooled)]
    text += f" Of the {pairs} ways to pick two rows, {tied[0]} tie in x and {tied[1]} in y."
    size = (pairs - tied[0]) * (pairs - tied[1])
    product = equation("P", f"({pairs} − {tied[0]}) × ({pairs} − {tied[1]})", str(size))
    lines += [product, equation("τ", "(C − D)/√P", f"({c} − {d})/√{size}", value)]
    return [Step("The statistic", text, tuple(lines)), counted_moments("τ", problem, _WITH_TIES)]


def jonckheere(result: Result, pooled: Pooled, problem: Problem) -> list[Step]:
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
    if pooled.tied:
        return [step, counted_moments("J", problem, _WITH_TIES)]
    squares, cubes = int(sizes @ sizes), int(sizes**2 @ (2 * sizes + 3))
    whole = total**2 * (2 * total + 3)
    moments = (
        equation(
            "E(J)", "(N² − Σn²)/4", f"({total**2} − {squares})/4", figure((total**2 - squares) / 4)
        ),
        equation(
            "Var(J)",
            "(N²(2N + 3) − Σn²(2n + 3))/72",
            f"({whole} − {cubes})/72",
            figure((whole - cubes) / 72),
        ),
    )
    return [step, Step(MOMENTS, f"The groups have the sizes n, and N = {total} in all.", moments)]
