"""By hand: Friedman's and Page's statistics, from the treatments' rank totals."""

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import number
from moodviz.basics.table_formats import Cell
from moodviz.engines.problems.base import Problem
from moodviz.inference.outcome import Outcome
from moodviz.inference.working.arithmetic import arithmetic
from moodviz.inference.working.ranks import columns_of, lanes_of, saved_columns_of
from moodviz.inference.working.shared import MOMENTS, digits_to_subtract, tie_term
from moodviz.inference.working.steps import Step, added, equation, figure
from moodviz.samples.linked import Blocked
from moodviz.samples.pooled import Pooled
from moodviz.statistics.within_blocks import SpreadOfTotals, WeightedTotals


@columns_of.register
def a_row_for_each_block(pooled: Blocked, result: Outcome) -> dict[str, list[Cell]]:
    values, ranks = (pooled.as_table(each).T.tolist() for each in (pooled.values, pooled.midranks))
    columns: dict[str, list[Cell]] = {"Block": [*range(1, pooled.m + 1)]}
    for j, name in enumerate(lanes_of(result, pooled)):
        both = zip(values[j], ranks[j], strict=True)
        columns[f"{j + 1}: {name}"] = [f"{number(a, 12)} ({number(b)})" for a, b in both]
    return columns


@saved_columns_of.register
def values_and_then_ranks(pooled: Blocked, result: Outcome) -> dict[str, list[Cell]]:
    columns: dict[str, list[Cell]] = {"Block": [*range(1, pooled.m + 1)]}
    for heading, numbers in (("", pooled.values), ("Rank of ", pooled.midranks)):
        for j, name in enumerate(lanes_of(result, pooled)):
            columns[f"{heading}{j + 1}: {name}"] = pooled.as_table(numbers)[:, j].tolist()
    return columns


def _totals(pooled: Pooled) -> tuple[Floats, list[str], str]:
    """Each treatment's; the lines that add them up; and a sentence."""
    assert isinstance(pooled, Blocked)
    ranks = pooled.as_table(pooled.midranks)
    lines = [
        equation(f"R_{j}", added(column), figure(column.sum()))
        for j, column in enumerate(ranks.T, start=1)
    ]
    text = (
        f"Add up the ranks of each of the k = {len(lines)} treatments in b = {len(ranks)} blocks."
    )
    return ranks.sum(axis=0), lines, text


@arithmetic.register
def friedman(
    statistic: SpreadOfTotals, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    (totals, lines, text), (tie_line, ties) = _totals(pooled), tie_term(pooled)
    b, k = pooled.m, len(totals)
    if ties == b * (k**3 - k):
        return [Step("The statistic", "Within each block, all the values are equal.", ("Q = 0",))]
    squares = float(totals @ totals)
    plain = 12 * squares / (b * k * (k + 1)) - 3 * b * (k + 1) if result.statistic else 0
    shown = figure(squares, digits_to_subtract(3.0 * b * (k + 1), plain))
    lines += [
        equation("ΣR²", added(totals, "²"), shown),
        equation(
            "Q'" if ties else "Q",
            "12/(bk(k + 1)) × ΣR² − 3b(k + 1)",
            f"12/({b} × {k} × {k + 1}) × {shown} − 3 × {b} × {k + 1}",
            figure(plain),
        ),
    ]
    if ties:
        text += " The last line allows for groups of t tied values within a block."
        divided = f"{figure(plain)}/(1 − {figure(ties)}/{b * (k**3 - k)})"
        formula = "Q'/(1 − Σ(t³ − t)/(b(k³ − k)))"
        lines += [tie_line, equation("Q", formula, divided, figure(result.statistic))]
    return [Step("The statistic", text, tuple(lines))]


@arithmetic.register
def page(
    statistic: WeightedTotals, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    (totals, lines, text), (tie_line, ties) = _totals(pooled), tie_term(pooled)
    b, k = pooled.m, len(totals)
    terms = " + ".join(f"{j} × {figure(total)}" for j, total in enumerate(totals, start=1))
    lines.append(equation("L", terms, figure(result.statistic)))
    less = (" − Σ(t³ − t)", f" − {figure(ties)}") if ties else ("", "")
    moments = (
        equation(
            "E(L)", "bk(k + 1)²/4", f"{b} × {k} × {k + 1}²/4", figure(b * k * (k + 1) ** 2 / 4)
        ),
        *([tie_line] if ties else []),
        equation(
            "Var(L)",
            f"k(k + 1)/144 × (b(k³ − k){less[0]})",
            f"{k} × {k + 1}/144 × ({b} × {k**3 - k}{less[1]})",
            figure(k * (k + 1) / 144 * (b * (k**3 - k) - ties)),
        ),
    )
    about_ties = "The variance allows for groups of t tied values within a block." if ties else ""
    return [
        Step("The statistic", f"{text} Weight each total by its place.", tuple(lines)),
        Step(MOMENTS, about_ties, moments),
    ]
