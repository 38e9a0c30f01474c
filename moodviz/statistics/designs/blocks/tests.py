"""The tests of blocks."""

from moodviz.statistics.calculation import Aspect
from moodviz.statistics.effects import KENDALLS_W
from moodviz.statistics.within_blocks import SpreadOfTotals, WeightedTotals
from moodviz.statistics.words import TREND_CLAIMS

FRIEDMAN = SpreadOfTotals(
    name="friedman",
    other_curves=("f",),
    label="Friedman",
    title="Friedman's test",
    symbol="Q",
    formula=r"Q = \tfrac{12}{bk(k+1)} \sum_j (R_j - \bar R)^2 \text{ (without ties)}",
    meaning="a multiple of the variance of the treatments' rank totals",
    where="$R_j$ is the total of treatment $j$'s ranks",
    compares=Aspect.LOCATION,
    finds="of a difference between the treatments",
    rises_with_x=True,
    evenly_spaced=False,
    one_tailed=True,
    curve="chi-square",
    effect=KENDALLS_W,
)
PAGE = WeightedTotals(
    name="page",
    label="Page",
    title="Page's test",
    symbol="L",
    formula=r"L = \sum_j j\,R_j",
    meaning="each treatment's rank total times its place in the order, added up",
    where="$R_j$ is the total of treatment $j$'s ranks",
    compares=Aspect.TREND,
    finds="of a trend across the treatments",
    claims=TREND_CLAIMS,
    rises_with_x=True,
)
