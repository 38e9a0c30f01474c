"""The kinds of statistic, and how each turns pooled observations into a problem for the engines."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.cache import CACHE
from moodviz.basics.formatting import number
from moodviz.basics.options import (
    ALTERNATIVES,
    Alternative,
    MethodRequest,
    Seed,
    Ties,
    check_choice,
)
from moodviz.engines.curves import Kolmogorov
from moodviz.errors import InputError
from moodviz.samples.decimals import WholeNumbers, as_whole_numbers
from moodviz.samples.observations import Observations
from moodviz.samples.pooled import Pooled
from moodviz.statistics.effects import Effect
from moodviz.statistics.scoring import (
    Scored,
    from_zero,
    quadratic_form,
    shared_among_ties,
    sum_of_scores,
    sum_of_signed,
    variance_of_scores,
    whole_scores,
)

_MOST_REMEMBERED = 200  # observations
_EXACT_SUMS = 2**52


class Aspect(Enum):
    SPREAD = "spread"
    LOCATION = "location"
    BOTH = "location or spread"
    ANY = "distribution"
    TREND = "trend"
    CORRELATION = "correlation"


TREND_CLAIMS = "the trend falls", "the trend rises"


class TieRule(Enum):
    """Which score a group of tied values gets."""

    CHOSEN = "as the `ties` option says"
    MIDRANK = "the score of its mid-rank"
    AVERAGE = "the average of the scores of its ranks"
    FIRST_RANK = "the score of its lowest rank"
    LAST_RANK = "the score of its highest rank"


def _first_few(scores: Floats, between: str) -> str:
    terms = [number(score, 3) for score in scores[:5]]
    return between.join([*terms, "…"] if len(scores) > 5 else terms)


@dataclass(frozen=True, kw_only=True)
class Statistic(ABC):
    name: str
    label: str  # for menus and legends
    title: str  # for sentences
    symbol: str
    formula: str  # LaTeX
    meaning: str
    compares: Aspect
    rises_with_x: bool  # whether the statistic is large when x is more spread out, or larger
    smallest_m: int = 1
    on_ranks: bool = True
    evenly_spaced: bool = True  # whether its values lie on a lattice coarse enough to draw
    is_sum: bool = True  # whether it is the sum of `group_scores` over x
    design: str = "two-samples"
    curve: str = "normal"  # which approximates it
    one_tailed: bool = False  # whether it is large for a difference in any direction
    has_estimate: bool = False  # whether inverting it gives a shift or a ratio of scales
    where: str = ""  # what the formula's symbols stand for
    finds: str = ""  # follows "Evidence"; by default "of a difference in" what it compares
    claims: tuple[str, str] | None = None  # what "less" and "greater" say, if not that x is so
    on_distances: bool = False  # whether each value first becomes its distance from its own median
    is_best_known: bool = False  # which puts it first among its like in the Calculator's menu
    same_test_as: str | None = None  # the test that this is, written with another statistic
    effect: Effect | None = None  # its usual effect size
    tail_of: Alternative = "two-sided"  # if it has one tail: the alternative that this speaks for

    @property
    def title_in_a_sentence(self) -> str:
        return self.title.replace("The ", "the ", 1)

    @property
    def curve_name(self) -> str:
        """As a sentence has it."""
        return self.curve.capitalize() if self.curve == Kolmogorov.name else self.curve

    @property
    def has_sides(self) -> bool:
        """Whether it can be tested against a one-sided alternative."""
        return not self.one_tailed

    @property
    def is_of_trend(self) -> bool:
        """Whether it depends on the order of the samples."""
        return self.compares is Aspect.TREND

    def for_side(self, alternative: Alternative) -> "Statistic":
        """Where a one-sided test is not a tail of this statistic, but has one of its own."""
        return self

    @property
    def usual_name(self) -> str:
        return self.same_test_as or self.name

    @property
    def is_distribution_free(self) -> bool:
        """Whether, without ties, its null distribution depends on the sample sizes alone."""
        return self.on_ranks and not self.on_distances

    def constant(self, m: int) -> int:
        """What is added to the scores of x, where the statistic is their sum."""
        return 0

    @property
    def adds_values(self) -> bool:
        return not self.on_ranks

    @property
    def is_slow(self) -> bool:
        """Whether its distribution can take a second at any size, so that pages try fewer sizes."""
        return self.one_tailed

    def side(self, alternative: Alternative) -> str:
        """What a one-sided alternative says, in short."""
        less, greater = self.claims or ("x smaller", "x larger")
        if self.compares is Aspect.SPREAD and not self.claims:
            less, greater = "x less spread out", "x more spread out"
        return greater if alternative == "greater" else less

    def is_upper_tail(self, side: Alternative) -> bool:
        """Whether large values speak for that one-sided alternative."""
        return (side == "greater") == self.rises_with_x

    def for_request(self, method: MethodRequest, rng: Seed) -> "Statistic":
        """For a statistic that lists or draws its own arrangements."""
        return self

    def two_sided_form(self, pooled: Pooled) -> "Statistic | None":
        """One that is easier to count, and as far from its mean as this one is large."""
        return None

    def check_data(self, data: Observations) -> None:
        if not self.on_ranks:
            data.require_numbers(self.title)

    def notes(self, pooled: Pooled, scored: Scored) -> list[str]:
        return []

    def working(self, scores: Floats, labels: Ints) -> str:
        """How the scores, in ascending order of their values, lead up to the last equals sign."""
        if not self.is_sum:
            return self.symbol
        constant = self.constant(int((labels == 0).sum()))
        less = f" − {-constant}" if constant else ""
        return f"{self.symbol} = {_first_few(scores[labels == 0], '+') or 'nothing'}{less}"

    @property
    def has_one_score(self) -> bool:
        """Whether `group_scores` are all that the statistic is made of."""
        return self.is_sum

    def score_columns(self, pooled: Pooled, ties: Ties) -> dict[str, Floats]:
        """For a table of the ranks: each distinct value's scores, under their headings."""
        return {"Score": self.group_scores(pooled, ties)} if self.is_sum else {}

    def about_scores(self, pooled: Pooled, ties: Ties) -> str:
        """How a rank becomes its score, in a sentence."""
        return ""

    def check_alternative(self, alternative: Alternative) -> None:
        check_choice("alternative", alternative, ALTERNATIVES)
        if not self.has_sides and alternative != "two-sided":
            raise InputError(
                f"{self.title} has one tail, which holds differences in every direction, so it "
                "has no one-sided form. Leave the alternative at two-sided."
            )

    def scored(self, pooled: Pooled, ties: Ties = "midrank") -> Scored:
        if pooled.m < self.smallest_m:
            raise InputError(
                f"{self.title} needs at least {self.smallest_m} values in the first sample. "
                "Swap the samples or choose another test."
            )
        return self._scored(pooled, ties)

    @abstractmethod
    def _scored(self, pooled: Pooled, ties: Ties) -> Scored: ...

    @abstractmethod
    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        """What each distinct value contributes, for display."""


@dataclass(frozen=True, kw_only=True)
class RankStatistic(Statistic):
    """The sum over x of a score that depends on the rank alone."""

    score: Callable[[Floats, int], Floats]  # of the ranks and N
    denominator: int | None = 4  # a hint: scores times this are whole. It is checked before use
    tie_rule: TieRule = TieRule.CHOSEN
    has_estimate: bool = True
    sums_can_tie: bool = True  # False if only the same scores ever have the same sum
    scoring: str = ""  # follows "The score of rank r is"

    def _averages(self, ties: Ties) -> bool:
        return self.tie_rule is TieRule.AVERAGE or (
            self.tie_rule is TieRule.CHOSEN and ties == "average-scores"
        )

    def about_scores(self, pooled: Pooled, ties: Ties) -> str:
        rule = f"The score of rank r, among N = {pooled.total}, is {self.scoring}."
        shared = "Tied values share the mean of the scores of their ranks."
        parts = [
            rule if self.scoring else "",
            shared if pooled.tied and self._averages(ties) else "",
        ]
        return " ".join(filter(None, parts))

    def whole_scores(self, pooled: Pooled, ties: Ties) -> WholeNumbers:
        """For each tie group."""
        total, averaged = pooled.total, self._averages(ties)
        if self.tie_rule is TieRule.LAST_RANK:
            ranks = pooled.last_ranks.astype(float)
        elif self.tie_rule is TieRule.FIRST_RANK:
            ranks = pooled.last_ranks - pooled.counts + 1.0
        else:
            ranks = np.arange(1.0, total + 1) if averaged else pooled.midranks
        real = np.asarray(self.score(ranks, total), float)
        if real.shape != ranks.shape or not np.isfinite(real).all():
            raise InputError(f"The score of {self.name!r} must give each rank a finite number.")
        whole = whole_scores(real, total, self.denominator, self.sums_can_tie)
        return shared_among_ties(whole, pooled) if averaged and pooled.tied else whole

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        if pooled.tied or pooled.total > _MOST_REMEMBERED:
            return self._summed(pooled, ties)
        # Without ties the problem depends on the sizes alone, and only the places are new.
        entry = "untied", self, pooled.sizes
        known = CACHE.get(entry, lambda: self._summed(Pooled.untied(*pooled.sizes), ties))
        return Scored(known.problem, known.place[pooled.group], pooled.sizes)

    def _summed(self, pooled: Pooled, ties: Ties) -> Scored:
        whole = self.whole_scores(pooled, ties)
        tolerance = 2 * min(pooled.m, pooled.n) * whole.tolerance
        constant = Fraction(self.constant(pooled.m))
        return sum_of_scores(whole.numbers, pooled, whole.unit, tolerance, constant)

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        whole = self.whole_scores(pooled, ties)
        return np.asarray(whole.numbers * float(whole.unit.numerator) / whole.unit.denominator)


@dataclass(frozen=True, kw_only=True)
class PairCount(RankStatistic):
    """The ranks of x add up to 1 + 2 + … + m, and one more for each y below a value of x."""

    def constant(self, m: int) -> int:
        return -m * (m + 1) // 2


@dataclass(frozen=True, kw_only=True)
class RankVariance(Statistic):
    """The sample variance of the ranks of x. Both tie conventions give mid-ranks."""

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        return variance_of_scores((2 * pooled.midranks).astype(np.int64), pooled, Fraction(1, 2))

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return pooled.midranks

    def working(self, scores: Floats, labels: Ints) -> str:
        return f"{self.symbol} = variance of {_first_few(scores[labels == 0], ', ')}"


@dataclass(frozen=True, kw_only=True)
class MeanDifference(Statistic):
    """With the grand total fixed, the difference of the means rises with the sum of x."""

    def whole_scores(self, pooled: Pooled, ties: Ties) -> WholeNumbers:
        """For a quadratic form, which ignores their origin and unit. Its sums must fit 64 bits."""
        numbers = from_zero(as_whole_numbers(pooled.values, pooled.total).numbers)
        if int(numbers[-1]) * pooled.total < _EXACT_SUMS:
            return WholeNumbers(numbers.astype(np.int64), Fraction(1))
        return whole_scores((numbers / numbers[-1]).astype(float), pooled.total)

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        m, n = pooled.m, pooled.n
        whole = as_whole_numbers(pooled.values, min(m, n))
        grand_total = whole.unit * int(whole.numbers.astype(object) @ pooled.counts)
        return sum_of_scores(
            whole.numbers,
            pooled,
            unit=whole.unit * Fraction(m + n, m * n),
            tolerance=whole.tolerance,
            shift=-grand_total / n,
        )

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return pooled.values

    def working(self, scores: Floats, labels: Ints) -> str:
        x, y = (number(scores[labels == label].mean(), 6) for label in (0, 1))
        return f"{self.symbol} = {x} − {y}"


@dataclass(frozen=True, kw_only=True)
class QuadraticForm(Statistic):
    """How far the samples' sums of one or two scores lie from their means, all in one number."""

    parts: tuple[RankStatistic | MeanDifference, ...]
    scale: Fraction = Fraction(1)
    rises_with_x: bool = True
    evenly_spaced: bool = False
    is_sum: bool = False
    curve: str = "chi-square"
    one_tailed: bool = True

    def two_sided_form(self, pooled: Pooled) -> Statistic | None:
        """With two groups and one score, the form is z²."""
        return self.parts[0] if self.has_one_score and len(pooled.sizes) == 2 else None

    def working(self, scores: Floats, labels: Ints) -> str:
        sums = ", ".join(number(each, 4) for each in np.bincount(labels, scores).tolist())
        return f"Score sums {sums}: {self.symbol}" if self.has_one_score else self.symbol

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        rows = [from_zero(part.whole_scores(pooled, ties).numbers) for part in self.parts]
        # Beside the ranks, a parabola in them gives the same form as their squares, which
        # `engines.counting.variance` counts quickly.
        if len(rows) == 2 and _on_a_parabola(*rows):
            rows[1] = rows[0] ** 2
        return quadratic_form(np.stack(rows), pooled, self.scale)

    @property
    def has_one_score(self) -> bool:
        return len(self.parts) == 1

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return self.parts[-1].group_scores(pooled, ties)

    def score_columns(self, pooled: Pooled, ties: Ties) -> dict[str, Floats]:
        heading = "Score" if self.has_one_score else f"Score for {self.parts[-1].symbol}"
        return {heading: self.group_scores(pooled, ties)}

    def about_scores(self, pooled: Pooled, ties: Ties) -> str:
        return self.parts[-1].about_scores(pooled, ties)


def _on_a_parabola(x: Ints, y: Ints) -> bool:
    """Whether the second divided differences of a few points are all equal, and not 0."""
    if not 3 <= len(x) <= 1000:
        return False
    slopes = np.diff(y).astype(object) * Fraction(1) / np.diff(x).astype(object)
    bends = set(np.diff(slopes) / (x[2:] - x[:-2]).astype(object))
    return len(bends) == 1 and 0 not in bends


@dataclass(frozen=True, kw_only=True)
class SignedRanks(Statistic):
    """The sum, over the positive differences, of a score of the rank of their size."""

    score: Callable[[Floats], Floats]  # twice that of a mid-rank is whole
    compares: Aspect = Aspect.LOCATION
    rises_with_x: bool = True
    smallest_m: int = 0
    has_estimate: bool = True
    design: str = "pairs"

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        doubled = np.rint(2 * self.group_scores(pooled)).astype(np.int64)
        return sum_of_signed(doubled, pooled, Fraction(1, 2))

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return np.where(pooled.values > 0, self.score(pooled.midranks), 0)

    def score_columns(self, pooled: Pooled, ties: Ties) -> dict[str, Floats]:
        return {}  # the signs and the ranks say it all


@dataclass(frozen=True, kw_only=True)
class SignedMean(Statistic):
    """The mean difference is (2 Σ positive sizes - Σ all sizes) / n."""

    compares: Aspect = Aspect.LOCATION
    rises_with_x: bool = True
    smallest_m: int = 0
    on_ranks: bool = False
    evenly_spaced: bool = False
    is_sum: bool = False
    has_estimate: bool = True
    design: str = "pairs"

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        values = np.union1d(pooled.values, [0.0])
        whole = as_whole_numbers(values, pooled.total)
        sizes = (whole.numbers - whole.numbers[0])[values.searchsorted(pooled.values)]
        unit, every = whole.unit / pooled.total, int(sizes.astype(object) @ pooled.counts)
        return sum_of_signed(sizes, pooled, 2 * unit, whole.tolerance, shift=-unit * every)

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return pooled.values

    def working(self, scores: Floats, labels: Ints) -> str:
        plus, minus = (number(scores[labels == label].sum(), 6) for label in (0, 1))
        return f"{self.symbol} = ({plus} − {minus}) / {len(scores)}"
