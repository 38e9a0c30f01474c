"""The tests for pairs, and for k groups, as data."""

import numpy as np

from moodviz.statistics.definitions import (
    BROWN_FORSYTHE,
    FLIGNER_KILLEEN,
    MEDIAN_ABOVE,
    STATISTICS,
    WILCOXON,
)
from moodviz.statistics.kinds import (
    MeanDifference,
    QuadraticForm,
    RankStatistic,
    SignedMean,
    SignedRanks,
)

SIGNED_RANK = SignedRanks(
    name="signed-rank",
    label="Signed-rank",
    title="Wilcoxon's signed-rank test",
    symbol="V",
    formula=r"V = \sum_{d_i > 0} \operatorname{rank} |d_i|",
    meaning="the ranks of the positive differences, by size, added up",
    score=lambda rank: rank,
)
SIGN = SignedRanks(
    name="sign",
    label="Sign",
    title="The sign test",
    symbol="S",
    formula=r"S = \#\{i : d_i > 0\}",
    meaning="the number of positive differences",
    score=np.ones_like,
)
PAIRED_MEAN = SignedMean(
    name="paired-mean",
    label="Mean",
    title="The permutation test of the mean",
    symbol="D",
    formula=r"D = \bar d",
    meaning="the mean of the differences themselves",
)
PAIRED_TESTS = (SIGNED_RANK, SIGN, PAIRED_MEAN)

KRUSKAL_WALLIS = QuadraticForm(
    name="kruskal-wallis",
    label="Kruskal–Wallis",
    title="The Kruskal–Wallis test",
    symbol="H",
    formula=r"H = \sum_j n_j (\bar r_j - \bar r)^2 / s_r^2",
    meaning="the weighted sum of the squared distances of the groups' mean ranks from the middle",
    compares=WILCOXON.compares,
    parts=(WILCOXON,),
    design="groups",
)


def _for_groups(part: RankStatistic | MeanDifference) -> QuadraticForm:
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
        design="groups",
    )


# Every two-sample test that sums scores has a form for k groups.
GROUP_TESTS = (
    KRUSKAL_WALLIS,
    *(
        _for_groups(each)
        for each in STATISTICS.values()
        if isinstance(each, RankStatistic) and each.usual_name != WILCOXON.name
    ),
    _for_groups(BROWN_FORSYTHE),
    _for_groups(FLIGNER_KILLEEN),
)
GROUPS_ABOVE = _for_groups(MEDIAN_ABOVE)
