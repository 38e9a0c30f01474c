"""Dunn's comparisons: the difference of two mean ranks, among the ranks of all the groups.

    z = (R̄ᵢ − R̄ⱼ) / √(S² (1/nᵢ + 1/nⱼ)),

where S² is the variance of all the ranks, which allows for ties. In blocks, the ranks are those
within each block, and S² is the mean of the blocks' variances. z is referred to the normal curve.
See Dunn (1964), Technometrics 6, 241-252.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import rounded, z_score
from moodviz.basics.options import Alternative
from moodviz.engines.curves import Normal
from moodviz.inference import pvalues
from moodviz.inference.normal import Standardised
from moodviz.inference.outcome import PValue
from moodviz.samples.linked import Blocked
from moodviz.samples.pooled import Pooled


@dataclass(frozen=True)
class DunnResult:
    """One comparison. Its `statistic` is z, which is positive if the first has the higher ranks."""

    statistic: float
    mean_ranks: tuple[float, float]
    alternative: Alternative
    pvalues: dict[Alternative, PValue] = field(repr=False)
    test: ClassVar[str] = "dunn"
    method: ClassVar[str] = Normal.name
    pvalue_interval: ClassVar[None] = None
    is_by_curve: ClassVar[bool] = True

    @property
    def z(self) -> float:
        return self.statistic

    @property
    def pvalue(self) -> float:
        return self.pvalues[self.alternative].value

    def __str__(self) -> str:
        ranks = " and ".join(map(rounded, self.mean_ranks))
        sides = "two-sided" if self.alternative == "two-sided" else "one-sided"
        return (
            f"Dunn's test gave z = {z_score(self.z)} (mean ranks {ranks}), {sides} "
            f"{self.pvalues[self.alternative].equation} (normal approximation)."
        )


def _ranks(pooled: Pooled) -> tuple[Sequence[Floats], float]:
    """Of each sample; and S²."""
    if isinstance(pooled, Blocked):
        table = pooled.as_table(pooled.midranks)
        return list(table.T), float(table.var(axis=1, ddof=1).mean())
    ranks = pooled.midranks[pooled.group]
    return np.split(ranks, np.cumsum(pooled.sizes[:-1])), float(ranks.var(ddof=1))


def dunns_test(pooled: Pooled, alternative: Alternative) -> Callable[[int, int], DunnResult]:
    """Of any two samples, by their places. Where all values tie, z is 0 and p is 1."""
    ranks, variance = _ranks(pooled)
    means, sizes = [float(each.mean()) for each in ranks], pooled.sizes

    def compare(i: int, j: int) -> DunnResult:
        error = (variance * (1 / sizes[i] + 1 / sizes[j])) ** 0.5
        z = (means[i] - means[j]) / error if error else 0.0
        found = pvalues.by_curve(*(Standardised(z).tails if error else (1.0, 1.0)), Normal.name)
        sides: dict[Alternative, PValue] = {
            "less": found.lower,
            "greater": found.upper,
            "two-sided": found.both,
        }
        return DunnResult(z, (means[i], means[j]), alternative, sides)

    return compare
