"""The tests of pairs, or one sample."""

import numpy as np

from moodviz.statistics.effects import MATCHED_RANK_BISERIAL
from moodviz.statistics.kinds import SignedMean, SignedRanks

SIGNED_RANK = SignedRanks(
    name="signed-rank",
    label="Signed-rank",
    title="Wilcoxon's signed-rank test",
    symbol="V",
    formula=r"V = \sum_{d_i > 0} \operatorname{rank} |d_i|",
    meaning="the ranks of the positive differences, by size, added up",
    score=lambda rank: rank,
    effect=MATCHED_RANK_BISERIAL,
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
