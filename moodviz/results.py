"""The result of a test, and the sentence that reports it."""

import math
from dataclasses import dataclass, field

from moodviz.engines.monte_carlo import CONFIDENCE
from moodviz.formatting import SMALLEST_P, number, p_equals, probability
from moodviz.options import Alternative, Center, Method, Ties, TwoSided
from moodviz.statistics import STATISTICS, Aspect

FUNCTION = "function"  # the `test` of a result for a user's function


@dataclass(frozen=True)
class PValue:
    value: float
    count: int | None = None  # of the arrangements or the random draws, where that is exact
    interval: tuple[float, float] | None = None


@dataclass(frozen=True)
class TwoSampleResult:
    """A test's outcome. `pvalues` and `normal_pvalues` hold all three alternatives."""

    test: str
    statistic: float
    pvalue: float
    method: Method
    pvalue_interval: tuple[float, float] | None
    z: float  # NaN where the statistic cannot vary
    normal_pvalue: float
    alternative: Alternative
    m: int
    n: int
    ties: Ties
    two_sided: TwoSided
    center: Center | None
    draws: int | None  # under Monte Carlo
    notes: tuple[str, ...]
    pvalues: dict[Alternative, PValue] = field(repr=False)
    normal_pvalues: dict[Alternative, float] = field(repr=False)

    @property
    def arrangements(self) -> int:
        return math.comb(self.m + self.n, self.m)

    @property
    def pvalue_is_bound(self) -> bool:
        """True if the p-value is below the range of a float, and `pvalue` only bounds it."""
        return self.pvalue <= SMALLEST_P

    def how_found(self) -> str:
        if self.method == "normal":
            return "normal approximation"
        if self.pvalue_interval:
            low, high = map(probability, self.pvalue_interval)
            return (
                f"Monte Carlo estimate from {self.draws:,} random arrangements, "
                f"{CONFIDENCE:.0%} interval {low} to {high}"
            )
        count = self.pvalues[self.alternative].count
        source = "by numerical inversion" if self.method == "inversion" else "by counting"
        if count is not None and (self.alternative != "two-sided" or self.two_sided == "distance"):
            source = f"{count:,} of {self.arrangements:,} arrangements"
        elif count is not None and self.pvalue < 1:
            source = f"twice {count // 2:,} of {self.arrangements:,} arrangements"
        if self.center:
            return f"approximate, because the samples were centred; {source}"
        return f"exact, {source}"

    def __str__(self) -> str:
        known = STATISTICS.get(self.test)
        title, symbol = (known.title, known.symbol) if known else ("The permutation test", "T")
        sides = "two-sided"
        if self.alternative != "two-sided":
            sides = f"one-sided (x {direction(self.test, self.alternative)})"
        return (
            f"{title} gave {symbol} = {number(self.statistic)} (m = {self.m}, n = {self.n}), "
            f"{sides} {p_equals(self.pvalue)} ({self.how_found()})."
        )


def direction(test: str, alternative: Alternative) -> str:
    """What a one-sided alternative says of x."""
    known = STATISTICS.get(test)
    if known and known.compares is Aspect.SPREAD:
        return "more spread out" if alternative == "greater" else "less spread out"
    return "larger" if alternative == "greater" else "smaller"
