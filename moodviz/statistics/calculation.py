"""The mathematics of a statistic: what it is computed from, and which of its tails count."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import Enum
from typing import Self

from moodviz.basics.arrays import Floats
from moodviz.basics.options import Alternative, MethodRequest, Seed, Ties, TwoSided
from moodviz.samples.pooled import Pooled
from moodviz.statistics.scoring import Scored


class Aspect(Enum):
    SPREAD = "spread"
    LOCATION = "location"
    BOTH = "location or spread"
    ANY = "distribution"
    TREND = "trend"
    CORRELATION = "correlation"
    ASSOCIATION = "association"
    CHANGE = "change"


@dataclass(frozen=True, kw_only=True)
class Calculation(ABC):
    name: str
    design: str = "two-samples"
    compares: Aspect
    rises_with_x: bool  # whether the statistic is large when x is more spread out, or larger
    smallest_m: int = 1
    on_ranks: bool = True
    on_distances: bool = False  # whether each value first becomes its distance from its own median
    is_sum: bool = True  # whether it is the sum of `group_scores` over x
    one_tailed: bool = False  # whether it is large for a difference in any direction
    tail_of: Alternative = "two-sided"  # if it has one tail: the alternative that this speaks for
    curve: str = "normal"  # which approximates it
    two_sided_rule: TwoSided | None = None  # if the test has its own
    other_curves: tuple[str, ...] = ()  # that do so too
    has_estimate: bool = False  # whether inverting it gives a shift or a ratio of scales
    same_test_as: str | None = None  # the test that this is, written with another statistic

    @abstractmethod
    def _scored(self, pooled: Pooled, ties: Ties) -> Scored: ...

    @abstractmethod
    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        """What each distinct value contributes, for display."""

    def constant(self, m: int) -> int:
        """What is added to the scores of x, where the statistic is their sum."""
        return 0

    @property
    def curves(self) -> tuple[str, ...]:
        """The textbook's comes first."""
        return self.curve, *self.other_curves

    @property
    def has_one_score(self) -> bool:
        """Whether `group_scores` are all that the statistic is made of."""
        return self.is_sum

    @property
    def adds_values(self) -> bool:
        return not self.on_ranks

    @property
    def is_distribution_free(self) -> bool:
        """Whether, without ties, its null distribution depends on the sample sizes alone."""
        return self.on_ranks and not self.on_distances

    @property
    def can_be_corrected(self) -> bool:
        """Whether its curve has a continuity correction."""
        return self.on_ranks and not self.one_tailed

    @property
    def is_of_trend(self) -> bool:
        """Whether it depends on the order of the samples."""
        return self.compares is Aspect.TREND

    @property
    def usual_name(self) -> str:
        return self.same_test_as or self.name

    @property
    def has_sides(self) -> bool:
        """Whether it can be tested against a one-sided alternative."""
        return not self.one_tailed

    def is_upper_tail(self, side: Alternative) -> bool:
        """Whether large values speak for that one-sided alternative."""
        return (side == "greater") == self.rises_with_x

    def for_side(self, alternative: Alternative) -> Self:
        """Where a one-sided test is not a tail of this statistic, but has one of its own."""
        return self

    def for_request(self, method: MethodRequest, rng: Seed) -> Self:
        """For a statistic that lists or draws its own arrangements."""
        return self
