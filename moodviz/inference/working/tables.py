"""By hand: a table of counts, its expected counts, and the tables that share its totals."""

import math
from fractions import Fraction
from typing import Protocol, cast

import numpy as np

from moodviz.basics.formatting import number, probability
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.engines.curves import after_yates
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.tables import CornerProblem, log_factorial
from moodviz.inference.outcome import Outcome
from moodviz.inference.working.arithmetic import arithmetic
from moodviz.inference.working.ranks import MOST_ROWS, ranking, saved_columns_of
from moodviz.inference.working.shared import MOMENTS
from moodviz.inference.working.steps import Step, added, equation, figure
from moodviz.reading import Counts
from moodviz.samples.pooled import Pooled
from moodviz.samples.tables import CrossTable
from moodviz.statistics.tables import Changes, Corner, Improbability, OfCounts, PearsonsChiSquare


class _OfATable(Protocol):
    @property
    def counts(self) -> Counts: ...


def _counts(result: Outcome) -> Counts:
    return cast(_OfATable, result).counts


@ranking.register
def _the_table(statistic: OfCounts, result: Outcome, pooled: Pooled) -> Step:
    return Step("The table", "Add up each row and each column.", table=_counts(result).in_full())


@saved_columns_of.register
def _each_cell(pooled: CrossTable, result: Outcome) -> dict[str, list[Cell]]:
    counts = _counts(result)
    return {
        "Row": [name for name in counts.names for _ in counts.column_names],
        "Column": [*counts.column_names] * len(counts.names),
        "Count": counts.table.ravel().tolist(),
        "Expected": counts.expected.ravel().tolist(),
    }


def _freedom(counts: Counts) -> str:
    r, c = counts.table.shape
    return equation("df", f"({r} − 1) × ({c} − 1)", str((r - 1) * (c - 1)))


@arithmetic.register
def _chi_square(
    statistic: PearsonsChiSquare, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    counts = _counts(result)
    table, expected = counts.table, counts.expected
    first = f"{table[0].sum()} × {table[:, 0].sum()}/{table.sum()}"
    cells = [list(map(figure, row)) for row in expected.tolist()]
    terms = ((table - expected) ** 2 / expected).ravel()
    lines = [
        equation("first term", f"({table[0, 0]} − {cells[0][0]})²/{cells[0][0]}", figure(terms[0])),
        equation("χ²", added(terms.tolist()), figure(float(terms.sum()))),
        _freedom(counts),
    ]
    text = "In each cell, square the count O less its E, and divide by E. Add up these terms."
    if result.continuity:
        text += " For the curve, Yates first shortens each O − E by a half."
        lines.append(f"corrected χ² = {figure(float(after_yates(terms.sum(), problem.yates)))}")
    return [
        Step(
            "The expected counts",
            "Each E is its row's total times its column's, over the grand total.",
            (equation("first E", first, cells[0][0]),),
            counts.laid_out(cells, with_totals=False),
        ),
        Step("The statistic", text, tuple(lines)),
    ]


def _tables_like_it(problem: CornerProblem, result: Outcome) -> Step:
    corners, logs = problem.log_probabilities
    observed, side = int(result.statistic), result.alternative
    low, high = sorted([Fraction(observed), problem.opposite(observed)])
    extreme = (corners <= math.floor(low)) | (corners >= math.ceil(high))
    if side != "two-sided":
        extreme = corners >= observed if side == "greater" else corners <= observed
    first = np.clip(observed - corners[0] - MOST_ROWS // 2, 0, max(0, len(corners) - MOST_ROWS))
    shown = slice(first, first + MOST_ROWS)
    cells = problem.tables_of(corners[shown]).reshape(4, -1).T.tolist()
    rows: list[list[Cell]] = [
        [*each, probability(max(math.exp(log), 1e-305)), "yes" if is_extreme else ""]
        for each, log, is_extreme in zip(cells, logs[shown], extreme[shown], strict=True)
    ]
    which = {"two-sided": "is no more probable than", "less": "has no larger an A than"}
    text = (
        "With these totals, the top left count A decides the other three, B, C and D. A table is "
        f"as extreme if it {which.get(side, 'has no smaller an A than')} the observed one."
    )
    if len(corners) > MOST_ROWS:
        text += f" These are the {MOST_ROWS} nearest to it, among those that are likely enough."
    (m, n), k = problem.rows.tolist(), int(problem.columns[0])
    own = logs[observed - corners[0]] if observed in corners else -math.inf
    ways = f"C({m},{observed}) × C({n},{k - observed})/C({m + n},{k})"
    line = f"P({observed}) = {ways}" + (f" = {figure(math.exp(own))}" if own > -690 else "")
    header = ["A", "B", "C", "D", "Probability", "As extreme?"]
    return Step(
        "The tables with these totals", text, (f"A = {observed}", line), Tabular(header, rows)
    )


@arithmetic.register
def _corner(statistic: Corner, result: Outcome, pooled: Pooled, problem: Problem) -> list[Step]:
    assert isinstance(problem, CornerProblem)
    (m, n), (k, rest), total = problem.rows.tolist(), problem.columns.tolist(), problem.total
    moments = (
        equation("E(A)", "mk/N", f"{m} × {k}/{total}", figure(m * k / total)),
        equation(
            "Var(A)",
            "m n k (N − k)/(N²(N − 1))",
            f"{m} × {n} × {k} × {rest}/({total}² × {total - 1})",
            figure(m * n * k * rest / (total**2 * (total - 1))),
        ),
    )
    about = "m and n are the rows' totals, k is the first column's, and N is the grand total."
    return [_tables_like_it(problem, result), Step(MOMENTS, about, moments)]


@arithmetic.register
def _improbability(
    statistic: Improbability, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    table = (counts := _counts(result)).table
    margins = np.concatenate([table.sum(axis=1), table.sum(axis=0)])
    log_p = log_factorial(margins).sum() - log_factorial(np.append(table, table.sum())).sum()
    log_gamma = -result.statistic / 2 - log_p
    text = (
        "The table's probability P is the product of the factorials of its totals, over that of N! "
        "and the factorials of its counts. A table is as extreme if it is no more probable. FI "
        "puts that on the scale of chi-square, with a γ that is the same for all these tables."
    )
    logs = f"−2 × ({figure(log_gamma, 7)} − {number(-log_p, 7)})"
    lines = (
        f"log P = {figure(log_p, 7)}",
        equation("FI", "−2 log(γP)", logs, figure(result.statistic)),
    )
    return [Step("The statistic", text, (*lines, _freedom(counts)))]


@arithmetic.register
def _changes(statistic: Changes, result: Outcome, pooled: Pooled, problem: Problem) -> list[Step]:
    (_, b), (c, _) = _counts(result).table.tolist()
    text = (
        "Those who gave the same answer twice tell nothing about a change. Of the others, b are at "
        "the top right, and c at the bottom left."
    )
    moments = (
        equation("E(b)", "(b + c)/2", figure((b + c) / 2)),
        equation("Var(b)", "(b + c)/4", figure((b + c) / 4)),
    )
    about = "b is like the number of heads in b + c tosses of a coin."
    if b + c:
        about += (
            f" Books often give z² as χ² = (b − c)²/(b + c), here {figure((b - c) ** 2 / (b + c))}."
        )
    return [Step("The statistic", text, (f"b = {b}", f"c = {c}")), Step(MOMENTS, about, moments)]
