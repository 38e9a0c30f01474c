"""Each test as data. A rank test added to `STATISTICS` appears on every page and command."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.statistics.effects import RANK_BISERIAL
from moodviz.statistics.kinds import (
    Aspect,
    MeanDifference,
    PairCount,
    QuadraticForm,
    RankStatistic,
    RankVariance,
    Statistic,
    TieRule,
)


def _from_nearer_end(rank: Floats, total: int) -> Floats:
    return np.minimum(rank, total + 1 - rank)


def _siegel_tukey_rank(rank: Floats, total: int) -> Floats:
    """1, 4, 5, 8, 9, … from the bottom and 2, 3, 6, 7, … from the top, until they meet."""
    from_top = total + 1 - rank
    return np.asarray(np.minimum(2 * rank - rank % 2, 2 * from_top - 1 + from_top % 2))


def _klotz_score(rank: Floats, total: int) -> Floats:
    from scipy.special import ndtri  # slow to import, and most requests do without

    # From the nearer end, so that mirrored ranks get the very same float.
    return np.asarray(ndtri(_from_nearer_end(rank, total) / (total + 1)) ** 2)


def _normal_score(rank: Floats, total: int) -> Floats:
    from scipy.special import ndtri

    # From the nearer end, so that the scores of mirrored ranks cancel exactly.
    below = ndtri(_from_nearer_end(rank, total) / (total + 1))
    return np.asarray(np.where(2 * rank > total + 1, -below, below))


def _half_normal_score(rank: Floats, total: int) -> Floats:
    from scipy.special import ndtri

    return np.asarray(ndtri(0.5 + rank / (2 * (total + 1))))


MOOD = RankStatistic(
    name="mood",
    label="Mood",
    title="Mood's test of dispersion",
    symbol="M",
    formula=r"M = \sum_{i \in x} \left(r_i - \tfrac{N+1}{2}\right)^2",
    meaning="the squared distances of the ranks of x from the middle rank, added up",
    compares=Aspect.SPREAD,
    rises_with_x=True,
    score=lambda rank, total: (rank - (total + 1) / 2) ** 2,
    scoring="(r − (N + 1)/2)²",
)
DAVID = RankVariance(
    name="david",
    label="David",
    title="David's test",
    symbol="V",
    formula=r"V = \tfrac{1}{m-1} \sum_{i \in x} (r_i - \bar r)^2",
    meaning="the variance of the ranks of x about their own mean",
    compares=Aspect.SPREAD,
    rises_with_x=True,
    smallest_m=2,
    evenly_spaced=False,
    is_sum=False,
)
ANSARI_BRADLEY = RankStatistic(
    name="ansari-bradley",
    label="Ansari–Bradley",
    title="The Ansari–Bradley test",
    symbol="AB",
    formula=r"AB = \sum_{i \in x} \min(r_i,\ N + 1 - r_i)",
    meaning="the ranks of x counted from the nearer end, added up",
    compares=Aspect.SPREAD,
    rises_with_x=False,
    score=_from_nearer_end,
    scoring="the smaller of r and N + 1 − r",
)
SIEGEL_TUKEY = RankStatistic(
    name="siegel-tukey",
    label="Siegel–Tukey",
    title="The Siegel–Tukey test",
    symbol="ST",
    formula=r"ST = \sum_{i \in x} a(r_i), \quad a = 1, 4, 5, \ldots, 6, 3, 2",
    meaning="ranks dealt out from the two ends in turn, added up over x",
    compares=Aspect.SPREAD,
    rises_with_x=False,
    score=_siegel_tukey_rank,
    scoring="dealt from the ends in turn: 1 from the bottom, 2 and 3 from the top, and so on",
    tie_rule=TieRule.AVERAGE,
)
KLOTZ = RankStatistic(
    name="klotz",
    label="Klotz",
    title="Klotz's test",
    symbol="K",
    formula=r"K = \sum_{i \in x} \Phi^{-1}\!\left(\tfrac{r_i}{N+1}\right)^2",
    meaning="the squared normal scores of x, added up",
    compares=Aspect.SPREAD,
    rises_with_x=True,
    score=_klotz_score,
    scoring="the square of the normal quantile at r/(N + 1)",
    denominator=None,
    sums_can_tie=False,
    evenly_spaced=False,
)
MEDIAN = RankStatistic(
    name="median",
    label="Median",
    title="Mood's median test",
    symbol="B",
    formula=r"B = \#\{i \in x : x_i < \text{pooled median}\}",
    meaning="the number of values of x strictly below the pooled median",
    compares=Aspect.LOCATION,
    rises_with_x=False,
    # A tie group lies strictly below the pooled median when it ends in the lower half.
    score=lambda rank, total: (rank <= total / 2).astype(float),
    scoring="1 if its value lies strictly below the pooled median, and else 0",
    tie_rule=TieRule.LAST_RANK,
    has_estimate=False,
)
MEDIAN_ABOVE = replace(
    MEDIAN,
    symbol="A",
    formula=r"A = \#\{i \in x : x_i > \text{pooled median}\}",
    meaning="the number of values of x strictly above the pooled median",
    rises_with_x=True,
    score=lambda rank, total: (rank > (total + 1) / 2).astype(float),
    scoring="1 if its value lies strictly above the pooled median, and else 0",
    tie_rule=TieRule.FIRST_RANK,
)
WILCOXON = RankStatistic(
    name="wilcoxon",
    label="Wilcoxon",
    title="Wilcoxon's rank-sum test",
    symbol="W",
    formula=r"W = \sum_{i \in x} r_i",
    meaning="the ranks of x, added up",
    compares=Aspect.LOCATION,
    rises_with_x=True,
    score=lambda rank, total: rank,
    effect=RANK_BISERIAL,
)
MANN_WHITNEY_U = PairCount(
    name="mann-whitney-u",
    label="Mann–Whitney U",
    title="The Mann–Whitney test",
    symbol="U",
    formula=r"U = \sum_{i \in x} r_i - \tfrac{m(m+1)}{2}",
    meaning="the number of pairs of an x and a y in which x is the larger, a tie counting a half",
    compares=Aspect.LOCATION,
    rises_with_x=True,
    score=WILCOXON.score,
    same_test_as=WILCOXON.name,
    is_best_known=True,
    effect=RANK_BISERIAL,
)
# Van der Waerden (1952), Indagationes Mathematicae 14, 453-458.
VAN_DER_WAERDEN = RankStatistic(
    name="van-der-waerden",
    label="Van der Waerden",
    title="Van der Waerden's test",
    symbol="X",
    formula=r"X = \sum_{i \in x} \Phi^{-1}\!\left(\tfrac{r_i}{N+1}\right)",
    meaning="the normal scores of x, added up",
    compares=Aspect.LOCATION,
    rises_with_x=True,
    score=_normal_score,
    scoring="the normal quantile at r/(N + 1)",
    denominator=None,
    sums_can_tie=False,
    evenly_spaced=False,
)
MEAN_DIFFERENCE = MeanDifference(
    name="mean-difference",
    label="Mean difference",
    title="The permutation test of the mean difference",
    symbol="D",
    formula=r"D = \bar x - \bar y",
    meaning="the mean of x minus the mean of y, on the observations themselves",
    has_estimate=True,
    compares=Aspect.LOCATION,
    rises_with_x=True,
    on_ranks=False,
    evenly_spaced=False,
    is_sum=False,
)

# Brown and Forsythe (1974), Journal of the American Statistical Association 69, 364-367.
BROWN_FORSYTHE = MeanDifference(
    name="brown-forsythe",
    label="Brown–Forsythe",
    title="The Brown–Forsythe test",
    symbol="D",
    formula=r"D = \overline{|x - \tilde x|} - \overline{|y - \tilde y|}",
    meaning="the mean distance of x from its median minus that of y from its own",
    compares=Aspect.SPREAD,
    rises_with_x=True,
    on_ranks=False,
    on_distances=True,
    evenly_spaced=False,
    is_sum=False,
)
# In the form of Conover, Johnson and Johnson (1981), Technometrics 23, 351-361.
FLIGNER_KILLEEN = RankStatistic(
    name="fligner-killeen",
    label="Fligner–Killeen",
    title="The Fligner–Killeen test",
    symbol="FK",
    formula=r"FK = \sum_{i \in x} \Phi^{-1}\!\left(\tfrac12 + \tfrac{r_i}{2(N+1)}\right)",
    meaning="normal scores of the ranked distances from each sample's median, added up over x",
    compares=Aspect.SPREAD,
    rises_with_x=True,
    on_distances=True,
    score=_half_normal_score,
    scoring="the normal quantile at 1/2 + r/(2(N + 1))",
    tie_rule=TieRule.MIDRANK,
    has_estimate=False,
    denominator=None,
    sums_can_tie=False,
    evenly_spaced=False,
)
# Apart from `STATISTICS`, each of whose tests can be exact.
DISTANCE_TESTS: dict[str, Statistic] = {
    statistic.name: statistic for statistic in (BROWN_FORSYTHE, FLIGNER_KILLEEN)
}

LEPAGE = QuadraticForm(
    name="lepage",
    label="Lepage",
    title="Lepage's test",
    symbol="L",
    formula=r"L = z_W^2 + z_{AB}^2 \text{ (without ties)}",
    meaning="the squared z of Wilcoxon's test plus that of the Ansari–Bradley test",
    compares=Aspect.BOTH,
    parts=(WILCOXON, ANSARI_BRADLEY),
)
CUCCONI = QuadraticForm(
    name="cucconi",
    label="Cucconi",
    title="Cucconi's test",
    symbol="C",
    formula=r"C = \tfrac12 (z_W^2 + z_M^2) \text{ (without ties)}",
    meaning="the mean of the squared z of Wilcoxon's test and that of Mood's",
    compares=Aspect.BOTH,
    parts=(WILCOXON, MOOD),
    scale=Fraction(1, 2),
)
# Apart from `STATISTICS`, each of whose tests takes any alternative.
JOINT_TESTS: dict[str, Statistic] = {statistic.name: statistic for statistic in (LEPAGE, CUCCONI)}

STATISTICS: dict[str, Statistic] = {
    statistic.name: statistic
    for statistic in (
        MOOD, DAVID, ANSARI_BRADLEY, SIEGEL_TUKEY, KLOTZ, MEDIAN, WILCOXON, MANN_WHITNEY_U,
        VAN_DER_WAERDEN, MEAN_DIFFERENCE,
    )
}  # fmt: skip
RANK_TESTS = tuple(name for name, statistic in STATISTICS.items() if statistic.on_ranks)
SPREAD_TESTS = tuple(name for name in RANK_TESTS if STATISTICS[name].compares is Aspect.SPREAD)
# The three that SimFit reports together.
DEFAULT_TESTS = (MEDIAN.name, MOOD.name, DAVID.name)
OTHER_NAMES = {"mann-whitney": WILCOXON.name}
