"""The tests of a table of counts."""

import math
from typing import Any, Protocol, cast

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.samples.tables import expected_counts
from moodviz.statistics.effects import Effect, Figures
from moodviz.statistics.tables import Changes, Corner, Improbability, PearsonsChiSquare


class _OfATable(Figures, Protocol):
    table: Ints


def _cramers_v(figures: Figures) -> float:
    table = cast(_OfATable, figures).table
    expected = expected_counts(table)
    chi_square = float(np.sum((table - expected) ** 2 / expected))
    return math.sqrt(chi_square / (table.sum() * (min(table.shape) - 1)))


CRAMERS_V = Effect(
    "Cramér's V",
    "√(χ²/(N(q − 1))), where q is the lesser of the numbers of rows and of columns. It runs from 0 "
    "to 1",
    _cramers_v,
)
_FISHER: dict[str, Any] = {
    "name": "fisher",
    "label": "Fisher",
    "title": "Fisher's exact test",
    "effect": CRAMERS_V,
}
FISHER = Corner(
    **_FISHER,
    symbol="A",
    formula=r"P(A) = \binom{m}{A} \binom{n}{k - A} \big/ \binom{m + n}{k}",
    meaning="the count at the top left",
    where="$m$ and $n$ are the rows' totals, and $k$ is the first column's",
    claims=("odds ratio < 1", "odds ratio > 1"),
    if_larger=Improbability(
        **_FISHER,
        symbol="FI",
        formula=r"FI = -2 \log (\gamma P)",
        meaning="a measure of how improbable the table is",
        where=r"$P$ is the table's probability, and $\gamma$ depends on its totals alone",
    ),
)
CHI_SQUARE = PearsonsChiSquare(
    name="chi-square",
    label="Chi-square",
    title="Pearson's chi-square test",
    symbol="χ²",
    formula=r"\chi^2 = \sum (O - E)^2 / E",
    meaning="how far the counts are from those expected, added up over the cells",
    where="$O$ is a count, and $E$ is its row's total times its column's, over the grand total",
    effect=CRAMERS_V,
)
MCNEMAR = Changes(
    name="mcnemar",
    label="McNemar",
    title="McNemar's test",
    symbol="b",
    formula=r"P(b) = \binom{b + c}{b} \big/ 2^{b + c}",
    meaning="the count at the top right, of those who changed in one direction",
    where="$c$ is the count at the bottom left, of those who changed in the other",
    finds="of more changes in one direction than in the other",
    claims=("b is the rarer change", "b is the commoner change"),
)
