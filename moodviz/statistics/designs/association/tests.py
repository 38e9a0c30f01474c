"""The tests of two variables."""

from typing import Any

from moodviz.statistics.calculation import Aspect
from moodviz.statistics.correlations import Concordance, ProductMoment

_WORDS: dict[str, Any] = {
    "compares": Aspect.CORRELATION,
    "finds": "of a correlation",
    "claims": ("y falls as x rises", "y rises with x"),
}
SPEARMAN = ProductMoment(
    name="spearman",
    other_curves=("edgeworth", "t"),
    label="Spearman",
    title="Spearman's rank correlation test",
    symbol="ρ",
    formula=r"\rho = 1 - \tfrac{6 \sum d_i^2}{n(n^2 - 1)} \text{ (without ties)}",
    meaning="the correlation between the ranks of x and the ranks of y",
    where="$d_i$ is the difference between a pair's two ranks",
    **_WORDS,
)
KENDALL = Concordance(
    name="kendall",
    label="Kendall",
    title="Kendall's rank correlation test",
    symbol="τ",
    formula=r"\tau = \tfrac{C - D}{n(n-1)/2} \text{ (without ties)}",
    meaning="how much more often two points rise together than not, as a share",
    where=(
        "$C$ counts the pairs of points that x and y put in the same order, and $D$ those that "
        "they put in opposite orders"
    ),
    has_estimate=True,
    **_WORDS,
)
PEARSON = ProductMoment(
    name="pearson",
    other_curves=("t",),
    label="Pearson",
    title="The permutation test of Pearson's correlation",
    symbol="r",
    formula=r"r = S_{xy} / \sqrt{S_{xx} S_{yy}}",
    meaning="the correlation of the values themselves",
    where=r"$S_{xy} = \sum (x_i - \bar x)(y_i - \bar y)$",
    on_ranks=False,
    evenly_spaced=False,
    **_WORDS,
)
