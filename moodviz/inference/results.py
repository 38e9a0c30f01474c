"""The result of a test, and the sentence that reports it."""

from dataclasses import dataclass, field
from typing import Any

from moodviz.basics.formatting import SMALLEST_P, bounds, number, p_equals, probability
from moodviz.basics.frames import Tabulated
from moodviz.basics.options import (
    CURVES,
    Alternative,
    Center,
    DesignName,
    MedianRule,
    Method,
    Ties,
    TwoSided,
)
from moodviz.distribution.null import OfSizes
from moodviz.engines.monte_carlo import CONFIDENCE
from moodviz.engines.problems.subsets import Problem
from moodviz.statistics import (
    DESIGNS,
    MANN_WHITNEY_U,
    TWO_SAMPLES,
    WILCOXON,
    Aspect,
    Sizes,
    Statistic,
)

FUNCTION = "function"  # the `test` of a result for a user's function


@dataclass(frozen=True)
class PValue:
    value: float
    count: int | None = None  # of the arrangements or the random draws, where that is exact
    interval: tuple[float, float] | None = None

    @property
    def text(self) -> str:
        """With no more digits than its method has, or as a bound."""
        return probability(self.value, self.interval)

    @property
    def equation(self) -> str:
        return p_equals(self.value, interval=self.interval)


@dataclass(frozen=True)
class Result(OfSizes, Tabulated):
    """A test's outcome. `pvalues` and `normal_pvalues` hold every alternative that it has.

    Where the usual approximation is chi-square, the "normal" p-values are that curve's.
    """

    test: str
    statistic: float
    pvalue: float
    method: Method
    pvalue_interval: tuple[float, float] | None
    z: float  # NaN where the statistic cannot vary, or has one tail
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
    median_rule: MedianRule = field(default="below", repr=False)
    continuity: bool = field(default=False, repr=False)  # whether z was corrected
    round_to: int | None = field(default=None, repr=False)
    suggested_round_to: int | None = field(default=None, repr=False)  # where noise breaks ties
    normal_is_unsafe: bool = field(default=False, repr=False)  # set if p is the normal one
    bracket_is_guaranteed: bool | None = field(default=None, repr=False)  # set if p is smoothed
    shift: float = field(default=0.0, repr=False)
    mid_p: bool = field(default=False, repr=False)
    problem: Problem | None = field(default=None, repr=False, compare=False)  # for `plot`
    design: DesignName = field(default="two-samples", repr=False)
    all_sizes: Sizes = field(default=(), repr=False)
    # For a test of spread: that the samples' locations differ, so that p may mislead.
    warning: str | None = field(default=None, compare=False, kw_only=True)

    @property
    def definition(self) -> Statistic:
        """Of a named test."""
        return DESIGNS[self.design].statistic(self.test, self.median_rule)

    @property
    def curve(self) -> str:
        """The name of the usual approximation."""
        return "normal" if self.test == FUNCTION else self.definition.curve

    @property
    def chi_square_pvalue(self) -> float | None:
        return self.normal_pvalue if self.curve == "chi-square" else None

    @property
    def u(self) -> float | None:
        """Mann and Whitney's U: the pairs in which x is the larger, a tie counting a half."""
        if self.test == WILCOXON.name:
            return self.statistic + MANN_WHITNEY_U.constant(self.m)
        return self.statistic if self.test == MANN_WHITNEY_U.name else None

    @property
    def share_larger(self) -> float | None:
        """U as a share of all pairs."""
        return None if self.u is None else self.u / (self.m * self.n)

    @property
    def rank_biserial(self) -> float | None:
        """The share of pairs in which x is the larger, less that in which y is."""
        return None if self.share_larger is None else 2 * self.share_larger - 1

    @property
    def pvalue_is_bound(self) -> bool:
        """True if the p-value is below the range of a float, and `pvalue` only bounds it."""
        return self.pvalue <= SMALLEST_P

    @property
    def _curve_column(self) -> str:
        return f"{self.curve.replace('-', '_')}_pvalue"

    def _columns(self) -> dict[str, Any]:
        names = ["alternative", "pvalue", "method", "z"]
        if self.curve != "normal":
            names = ["pvalue", "method"]
        names += [self._curve_column]
        names += [] if self.u is None else ["u", "share_larger", "rank_biserial"]
        low, high = self.pvalue_interval or (self.pvalue, self.pvalue)
        cells = {"test": self.test, "statistic": self.statistic, **self.sizes_by_name()}
        cells |= {name: getattr(self, name) for name in names}
        cells |= {"pvalue_low": low, "pvalue_high": high}
        return {name: [cell] for name, cell in cells.items()}

    def _shown(self) -> dict[str, Any]:
        columns = {name: cells for name, cells in self._columns().items() if "pvalue_" not in name}
        p = ("mid-p " if self.mid_p else "") + self.pvalues[self.alternative].text
        return columns | {
            "pvalue": [p],
            "method": [self.how_found()],
            self._curve_column: [probability(self.normal_pvalue)],
            **({"warning": [self.warning]} if self.warning else {}),
        }

    def how_found(self) -> str:
        if self.method in CURVES:
            doubt = ", which is unreliable for these data" if self.normal_is_unsafe else ""
            return f"{self.method} approximation{doubt}"
        if self.pvalue_interval and self.method == "smoothed":
            sure = "guaranteed" if self.bracket_is_guaranteed else "estimated"
            if self.pvalue_interval[0] == 0:
                return f"not exact: a bound, {sure} by smoothing"
            if self.pvalue_interval[0] >= 0.99995:
                return f"smoothed, not exact; {sure} to exceed 0.9999"
            low, high = bounds(self.pvalue_interval)
            centred = ", and the samples were centred" if self.center else ""
            doubt = "" if self.bracket_is_guaranteed else ", with no guarantee"
            return f"smoothed, not exact{centred}; {sure} to lie between {low} and {high}{doubt}"
        if self.pvalue_interval and self.pvalue_interval[0] == 0:
            return (
                f"a Monte Carlo bound with {CONFIDENCE:.0%} confidence: none of {self.draws:,} "
                "random arrangements was as extreme"
            )
        if self.pvalue_interval:
            low, high = bounds(self.pvalue_interval)
            return (
                f"Monte Carlo estimate from {self.draws:,} random arrangements, "
                f"{CONFIDENCE:.0%} interval {low} to {high}"
            )
        count = self.pvalues[self.alternative].count
        source = "by numerical inversion" if self.method == "inversion" else "by counting"
        doubled = (self.alternative, self.two_sided, self.curve) == (
            "two-sided",
            "double",
            "normal",
        )
        if count is not None and not doubled:
            source = f"{count:,} of {self.arrangements:,} arrangements"
        elif count is not None and self.pvalue < 1:
            source = f"twice {count // 2:,} of {self.arrangements:,} arrangements"
        if self.center:
            return f"approximate, because the samples were centred; {source}"
        return f"exact, {source}"

    def difference(self) -> str:
        """What a small two-sided p-value is evidence of."""
        return f"of a difference in {self.definition.compares.value}"

    def claim(self, alternative: Alternative) -> str:
        """What a one-sided alternative says of the data."""
        return f"x is {direction(self.test, alternative)} than y"

    def side(self, alternative: Alternative) -> str:
        """The same in short."""
        return f"x {direction(self.test, alternative)}"

    def _of_what(self) -> str:
        return f" of {less_shift('x', self.shift)} against y" if self.shift else ""

    def __str__(self) -> str:
        title, symbol = "The permutation test", "T"
        if self.test != FUNCTION:
            title, symbol = self.definition.title, self.definition.symbol
        also = f", Mann–Whitney U = {number(self.u or 0)}" if self.test == WILCOXON.name else ""
        sides = "two-sided " if self.curve == "normal" else ""
        if self.alternative != "two-sided":
            sides = f"one-sided ({self.side(self.alternative)}) "
        return (
            f"{title}{self._of_what()} gave {symbol} = {number(self.statistic)}{also} "
            f"({self._sizes_text()}), {sides}{'mid-' if self.mid_p else ''}"
            f"{self.pvalues[self.alternative].equation} ({self.how_found()})."
        )

    def _sizes_text(self) -> str:
        return str(self.null)


@dataclass(frozen=True)
class TwoSampleResult(Result):
    def _sizes_text(self) -> str:
        return f"m = {self.m}, n = {self.n}"


def less_shift(what: str, shift: float) -> str:
    return f"{what} {'−' if shift > 0 else '+'} {number(abs(shift), 15)}"


def direction(test: str, alternative: Alternative) -> str:
    """What a one-sided alternative says of x."""
    known = TWO_SAMPLES.tests.get(test)
    if known and known.compares is Aspect.SPREAD:
        return "more spread out" if alternative == "greater" else "less spread out"
    return "larger" if alternative == "greater" else "smaller"
