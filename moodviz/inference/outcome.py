"""What a test found, and the sentence that reports it."""

from __future__ import annotations  # so that help() shows the types by their names

from dataclasses import dataclass, field
from typing import Any

from moodviz.basics.formatting import (
    SMALLEST_P,
    bounds,
    in_millions,
    in_order,
    number,
    p_equals,
    probability,
    rounded,
)
from moodviz.basics.frames import Tabulated
from moodviz.basics.names import Names
from moodviz.basics.options import (
    Alternative,
    Center,
    MedianRule,
    Method,
    Ties,
    TwoSided,
)
from moodviz.distribution.approximations import in_a_sentence
from moodviz.distribution.null import OfSizes
from moodviz.engines.monte_carlo import CONFIDENCE
from moodviz.engines.problems.base import Problem
from moodviz.reading import Data
from moodviz.samples.pooled import Pooled
from moodviz.statistics import DESIGNS, MANN_WHITNEY_U, WILCOXON, Sizes, Statistic
from moodviz.statistics.effects import EffectSize
from moodviz.statistics.functions import ANY_FUNCTION
from moodviz.statistics.kinds import QuadraticForm

FUNCTION = ANY_FUNCTION.name  # the `test` of a result for a user's function
_MOST_IN_FULL = 1_000_000  # arrangements
MOST_KEPT = 50_000  # scores that a result keeps for its picture, and values for its working


FAR_OUT = 1e-10  # a p-value


@dataclass(frozen=True)
class PValue:
    value: float
    count: int | None = None  # of the arrangements or the random draws, where that is exact
    interval: tuple[float, float] | None = None
    runs: int = field(default=0, repr=False, kw_only=True)  # if it was found by splitting

    @property
    def text(self) -> str:
        """With no more digits than its method has, or as a bound."""
        return probability(self.value, self.interval)

    @property
    def equation(self) -> str:
        return p_equals(self.value, interval=self.interval)


@dataclass(frozen=True)
class Outcome(OfSizes, Tabulated):
    """What a test found. `Result` describes the fields, and adds what is computed on request."""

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
    design: str = field(default="two-samples", repr=False)
    all_sizes: Sizes = field(default=(), repr=False)
    # For a test of spread: that the samples' locations differ, so that p may mislead.
    warning: str | None = field(default=None, compare=False, kw_only=True)
    # For `working`.
    pooled: Pooled | None = field(default=None, repr=False, compare=False, kw_only=True)
    tie_correction: bool = field(default=True, repr=False, compare=False, kw_only=True)
    # For sentences and figures in the user's own words.
    names: tuple[str, ...] = field(default=(), repr=False, compare=False, kw_only=True)
    variable: str | None = field(default=None, repr=False, compare=False, kw_only=True)
    data: Data | None = field(default=None, repr=False, compare=False, kw_only=True)

    @property
    def called(self) -> Names:
        return Names.of(self.names, self.variable)

    @property
    def definition(self) -> Statistic:
        test = ANY_FUNCTION.function if self.test == FUNCTION else self.test
        statistic = DESIGNS[self.design].statistic(test, self.median_rule)
        return statistic.for_side(self.alternative).for_sizes(self.sizes)

    @property
    def sample_sizes(self) -> Sizes:
        """As the user would count them: with any differences of 0."""
        return self.sizes if len(self.sizes) > 1 else (self.n,)

    @property
    def curve(self) -> str:
        """The name of the usual approximation, such as "normal" or "chi-square"."""
        return self.definition.curve

    @property
    def curve_name(self) -> str:
        return self.definition.curve_name

    @property
    def effect_size(self) -> EffectSize | None:
        """The test's usual one, with its `name` and `value`; None if it has none."""
        effect = self.definition.effect
        return EffectSize(effect.name, effect.of(self)) if effect else None

    @property
    def curve_pvalue(self) -> float:
        """The p-value by that approximation."""
        return self.normal_pvalue

    @property
    def is_by_curve(self) -> bool:
        """Whether `pvalue` itself comes from that one, or from another curve."""
        return self.method in self.definition.curves

    @property
    def is_by_splitting(self) -> bool:
        """Whether it is the Monte Carlo estimate of a far tail, by multilevel splitting."""
        return self.pvalues[self.alternative].runs > 0

    @property
    def order(self) -> tuple[str, ...] | None:
        """For a test of trend: the names of the samples, in the order that was tested."""
        return (self.names or None) if self.definition.is_of_trend else None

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
    def f(self) -> float | None:
        """The F ratio of several groups' values, or of their distances. It rises with Q."""
        if self.definition.on_ranks or not isinstance(self.definition, QuadraticForm):
            return None
        groups, total = len(self.sizes), sum(self.sizes)
        between, within = self.statistic, total - 1 - self.statistic
        all_equal = self.pooled is not None and len(self.pooled.values) == 1
        if all_equal or total == groups or within <= 1e-9:  # nothing varies within the groups
            return None
        return (between / (groups - 1)) / (within / (total - groups))

    def statistic_text(self, u: str = "U") -> str:
        """With the form that a textbook gives instead, if there is one."""
        text = f"{self.definition.symbol} = {rounded(self.statistic)}"
        if self.test == WILCOXON.name:
            return f"{text}, {u} = {number(self.u or 0)}"
        return text if self.f is None else f"{text}, F = {rounded(self.f)}"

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
        """True if `pvalue` only bounds the p-value, which a float or splitting could not reach."""
        stopped_short = self.is_by_splitting and self.pvalue_interval == (0, self.pvalue)
        return self.pvalue <= SMALLEST_P or stopped_short

    @property
    def _curve_column(self) -> str:
        return f"{self.curve.replace('-', '_')}_pvalue"

    def _columns(self) -> dict[str, Any]:
        names = ["alternative", "pvalue", "method", "z"]
        if self.definition.one_tailed:
            names = names[:3] if self.definition.has_sides else names[1:3]
        of_u = [] if self.u is None else ["u", "share_larger", "rank_biserial"]
        low, high = self.pvalue_interval or (self.pvalue, self.pvalue)
        cells = {"test": self.test, "statistic": self.statistic, **self.sizes_by_name()}
        cells |= {"order": in_order(self.order)} if self.order else {}
        cells |= {name: getattr(self, name) for name in names}
        cells |= {self._curve_column: self.curve_pvalue}
        cells |= {name: getattr(self, name) for name in of_u}
        cells |= {"pvalue_low": low, "pvalue_high": high}
        return {name: [cell] for name, cell in cells.items()}

    def _shown(self) -> dict[str, Any]:
        columns = {name: cells for name, cells in self._columns().items() if "pvalue_" not in name}
        p = ("mid-p " if self.mid_p else "") + self.pvalues[self.alternative].text
        columns |= {"pvalue": [p], "method": [self.how_found()]}
        columns[self._curve_column] = [probability(self.normal_pvalue)]
        if self.test == FUNCTION:  # no theory says that it is near normal
            del columns[self._curve_column]
        return columns | ({"warning": [self.warning]} if self.warning else {})

    def _by_splitting(self, in_short: bool) -> str:
        found = self.pvalues[self.alternative]
        low, high = bounds(found.interval or (0, 1))
        if low == "0":
            return (
                f"a Monte Carlo bound with {CONFIDENCE:.0%} confidence: splitting went that far "
                "without reaching the observed value"
            )
        how = "Monte Carlo by splitting"
        if not in_short:
            how = f"Monte Carlo estimate by multilevel splitting in {found.runs} runs"
        return f"{how}, {CONFIDENCE:.0%} interval {low} to {high}"

    def how_found(self, with_counts: bool = True, in_short: bool = False) -> str:
        """`in_short` gives a count of over a million as "87 billion", and the like."""
        if self.is_by_curve:
            doubt = ", which is unreliable for these data" if self.normal_is_unsafe else ""
            if not doubt and self.pvalue < FAR_OUT:
                doubt = ", which this far out can be wrong by powers of ten"
            return f"{in_a_sentence(self.method)} approximation{doubt}"
        if self.is_by_splitting:
            return self._by_splitting(in_short)
        if in_short and self.pvalue_interval and 0 < self.pvalue_interval[0] < 0.99995:
            low, high = bounds(self.pvalue_interval)
            if self.draws:
                return f"Monte Carlo, {CONFIDENCE:.0%} interval {low} to {high}"
            sure = "guaranteed" if self.bracket_is_guaranteed else "estimated"
            return f"smoothed, not exact; {sure} {low} to {high}"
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
        two_tails = self.alternative == "two-sided" and not self.definition.one_tailed
        doubled = two_tails and self.two_sided == "double"
        if not with_counts:
            return "approximate, because the samples were centred" if self.center else "exact"
        if count is not None and in_short and self.arrangements > _MOST_IN_FULL:
            source = f"from all {in_millions(self.arrangements)} arrangements"
        elif count is not None and not doubled:
            source = f"{count:,} of {self.arrangements:,} arrangements"
        elif count is not None and self.pvalue < 1:
            source = f"twice {count // 2:,} of {self.arrangements:,} arrangements"
        if self.center:
            return f"approximate, because the samples were centred; {source}"
        return f"exact, {source}"

    def difference(self) -> str:
        """What a small two-sided p-value is evidence of."""
        return DESIGNS[self.design].difference(self)

    def claim(self, alternative: Alternative) -> str:
        """What a one-sided alternative says of the data."""
        return DESIGNS[self.design].claim(self, alternative)

    def side(self, alternative: Alternative) -> str:
        """The same in short."""
        return self.definition.side(alternative)

    @property
    def sidedness(self) -> str:
        return "two-sided" if self.alternative == "two-sided" else "one-sided"

    def sides(self) -> str:
        """Whether its p-value is one-sided or two-sided; nothing if the test has no choice."""
        if self.alternative != "two-sided":
            return f"one-sided ({self.side(self.alternative)})"
        return "two-sided" if self.definition.has_sides else ""

    def __str__(self) -> str:
        statistic, design = self.definition, DESIGNS[self.design]
        sides = f"{self.sides()} ".lstrip()
        return (
            f"{statistic.title}{design.what_was_tested(self, Names())} gave "
            f"{self.statistic_text('Mann–Whitney U')} ({design.sizes_text(self)}), "
            f"{sides}{'mid-' if self.mid_p else ''}"
            f"{self.pvalues[self.alternative].equation} ({self.how_found()})."
        )
