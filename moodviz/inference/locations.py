"""Whether the samples' locations differ enough to distort a test of spread.

The difference must be evident, by the curve of Wilcoxon's or the Kruskal-Wallis test at the 5%
level, and it must not be tiny, as in large samples an evident one can be.
"""

from itertools import accumulate
from statistics import NormalDist

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.engines.curves import ChiSquare
from moodviz.samples.pooled import Pooled

ENOUGH_TO_CENTRE = 10  # values in each sample, by the false alarms that `scripts/centring.py` finds
_LEVEL = 0.05
_EVIDENT_Z = NormalDist().inv_cdf(1 - _LEVEL / 2)
_SMALLEST_SHIFT = 0.05  # from one half, of the share of pairs in which x is the larger
_SMALLEST_SHARE = 0.0075  # of the ranks' variance, that the groups explain


def _warning(how: str, pooled: Pooled) -> str:
    few = (
        f", but needs {ENOUGH_TO_CENTRE} values in each sample"
        if min(pooled.sizes) < ENOUGH_TO_CENTRE
        else ""
    )
    return (
        f"It seems the locations differ: {how}. That distorts this test of spread, so it can find "
        f"a difference where there is none, or miss one. The Brown–Forsythe test allows for "
        f"it{few}."
    )


def _squares(pooled: Pooled) -> float:
    """Of the mid-ranks about their mean."""
    return float((pooled.midranks - (pooled.total + 1) / 2) ** 2 @ pooled.counts)


def warnings_for_rank_sums(pooled: Pooled, rank_sums: Floats) -> dict[int, str]:
    """For arrangements of two samples, given the rank sum of x in each: by its position."""
    m, n, total = pooled.m, pooled.n, pooled.total
    excess = rank_sums - m * (total + 1) / 2
    variance = _squares(pooled) * m * n / (total * (total - 1))
    least = max(_EVIDENT_Z * variance**0.5, _SMALLEST_SHIFT * m * n)
    return {
        i: _warning(f"x is the larger in {0.5 + excess[i] / (m * n):.0%} of all pairs", pooled)
        for i in np.flatnonzero(abs(excess) >= least).tolist()
    }


def shift_warning(pooled: Pooled) -> str | None:
    starts = list(accumulate(pooled.sizes[:-1], initial=0))
    rank_sums = np.add.reduceat(pooled.midranks[pooled.group], starts)
    if len(rank_sums) == 2:
        return warnings_for_rank_sums(pooled, rank_sums[:1]).get(0)
    sizes = np.array(pooled.sizes)
    between = float(((rank_sums - sizes * (pooled.total + 1) / 2) ** 2 / sizes).sum())
    share = between / _squares(pooled) if between else 0.0
    h = share * (pooled.total - 1)
    if share < _SMALLEST_SHARE or h < ChiSquare(len(sizes) - 1).value_above(_LEVEL):
        return None
    return _warning(f"the groups explain {share:.0%} of the ranks' variance", pooled)
