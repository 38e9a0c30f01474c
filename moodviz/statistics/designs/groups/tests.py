"""The tests of several groups."""

from dataclasses import replace

from moodviz.statistics.calculation import Aspect
from moodviz.statistics.correlations import RisingPairs
from moodviz.statistics.definitions import (
    BROWN_FORSYTHE,
    FLIGNER_KILLEEN,
    MEAN_DIFFERENCE,
    STATISTICS,
    WILCOXON,
)
from moodviz.statistics.effects import EPSILON_SQUARED
from moodviz.statistics.kinds import MeanDifference, QuadraticForm, RankStatistic
from moodviz.statistics.words import TREND_CLAIMS

KRUSKAL_WALLIS = QuadraticForm(
    name="kruskal-wallis",
    label="Kruskal–Wallis",
    title="The Kruskal–Wallis test",
    symbol="H",
    formula=r"H = \sum_j n_j (\bar r_j - \bar r)^2 / s_r^2",
    meaning="the weighted sum of the squared distances of the groups' mean ranks from the middle",
    compares=WILCOXON.compares,
    parts=(WILCOXON,),
    where=(
        "$s_r^2$ is the variance of all $N$ ranks, with the divisor $N - 1$. Without ties, and "
        r"with the rank sums $R_j$, $H = \tfrac{12}{N(N+1)} \sum_j R_j^2 / n_j - 3(N+1)$"
    ),
    design="groups",
    effect=EPSILON_SQUARED,
    other_curves=("f",),
)
# Jonckheere (1954), Biometrika 41, 133-145; Terpstra (1952), Indagationes Mathematicae 14, 327-333.
JONCKHEERE = RisingPairs(
    name="jonckheere",
    label="Jonckheere–Terpstra",
    title="The Jonckheere–Terpstra test",
    symbol="J",
    formula=r"J = \sum_{i < j} U_{ij}",
    meaning="the number of pairs, from two groups, in which the later group has the larger value",
    where="$U_{ij}$ counts those of groups $i$ and $j$, and a tie counts a half",
    compares=Aspect.TREND,
    finds="of a trend across the groups",
    claims=TREND_CLAIMS,
    design="groups",
)


def for_groups(part: RankStatistic | MeanDifference) -> QuadraticForm:
    return QuadraticForm(
        name=part.name,
        label=part.label,
        title=part.title,
        symbol="Q",
        formula=r"Q = \sum_j n_j (\bar a_j - \bar a)^2 / s_a^2",
        meaning=(
            "the weighted sum of the squared distances of the groups' mean scores from that of all"
        ),
        compares=part.compares,
        on_ranks=part.on_ranks,
        on_distances=part.on_distances,
        parts=(part,),
        where="$s_a^2$ is the variance of all $N$ scores, with the divisor $N - 1$",
        design="groups",
    )


# Every two-sample test that sums scores has a form for k groups.
TESTS = (
    KRUSKAL_WALLIS,
    *(
        for_groups(each)
        for each in STATISTICS.values()
        if isinstance(each, RankStatistic) and each.usual_name != WILCOXON.name
    ),
    for_groups(BROWN_FORSYTHE),
    for_groups(FLIGNER_KILLEEN),
    replace(
        for_groups(MEAN_DIFFERENCE),
        name="anova",
        other_curves=("f",),
        label="Analysis of variance",
        title="The analysis of variance by permutation",
        meaning="the weighted sum of the squared distances of the groups' means from that of all",
        formula=r"Q = \sum_j n_j (\bar x_j - \bar x)^2 / s^2",
        where="$s^2$ is the variance of all the values. Q orders the arrangements as F does",
    ),
    JONCKHEERE,
)
