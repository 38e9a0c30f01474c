"""Why a sum of scores has its shape. Each sentence is chosen by the numbers that it quotes."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import big_count, number, percent, probability
from moodviz.basics.lazy import lazy
from moodviz.distribution.adequacy import TrueSize, size_beyond
from moodviz.distribution.family import Family
from moodviz.distribution.histogram import Histogram, finest_histogram, null_histogram
from moodviz.distribution.listing import Places, places_of_x
from moodviz.distribution.null import Null
from moodviz.distribution.untied import keys_at
from moodviz.engines.problems.signs import SignProblem
from moodviz.inference.normal import upper_tail
from moodviz.statistics import Sizes

MOST_ARRANGEMENTS, MOST_RANKS = 32, 100  # that are drawn
# In standard deviations. Kurtosis moves a tail one way up to √3, and the other way beyond it.
FOR_SKEWNESS, FOR_KURTOSIS = Fraction(2), Fraction(5, 2)
_TOTALS = (6, 8, 10, 14, 20, 30, 40, 60, 100, 200)
_GROWTH = 4
_DOMINANT = 0.4  # of the scores' variance
_WIDE_STEP = 0.05  # of the probability, in one bar
_SLIGHT = 0.005  # a skewness or kurtosis that two decimals would not show


def _signed(value: float) -> str:
    return f"{value:.2f}".replace("-", "−")


def _share(found: TrueSize) -> str:
    return found.as_percent if found.size or found.interval else "none"


@dataclass(frozen=True, eq=False)
class Why:
    family: Family
    sizes: Sizes
    wanted: float | None = None  # a value of the statistic, whose bar is to be opened

    @lazy
    def null(self) -> Null:
        return self.family.at(self.sizes)

    @property
    def is_of_signs(self) -> bool:
        """Whether any of the scores can be taken, and not just m of them."""
        return isinstance(self.null.problem, SignProblem)

    @lazy
    def scores(self) -> Floats:
        """Of each rank."""
        pooled = self.null.pooled
        return np.repeat(self.null.statistic.group_scores(pooled), pooled.counts)

    @lazy
    def largest_share(self) -> float:
        """Of the sum's variance, that one score holds. Hájek (1961) needs it to shrink to 0."""
        squares = (self.scores - (0 if self.is_of_signs else self.scores.mean())) ** 2
        return float(squares.max() / squares.sum())

    # One bar.

    @lazy
    def histogram(self) -> Histogram:
        finest = finest_histogram(self.null)
        return finest if len(finest.first) <= 100 else null_histogram(self.null)

    @lazy
    def bar(self) -> int:
        """The nearest to the wanted value. Without one in range, the tallest nearest the mean."""
        bars = self.histogram
        if (
            self.wanted is not None
            and bars.first[0] - bars.width <= self.wanted <= bars.last[-1] + bars.width
        ):
            among, near = bars.probabilities > 0, self.wanted
        else:
            among, near = bars.probabilities >= bars.probabilities.max() * (1 - 1e-9), bars.mean
        return int(np.where(among, abs(bars.centres - near), np.inf).argmin())

    @lazy
    def _keys(self) -> tuple[int, int]:
        """The first and the last of the bar's. Its edges are keys, so rounding finds them."""
        problem, bars = self.null.problem, self.histogram
        if problem.slack or bars.binned:
            ends = (Fraction(each[self.bar]) for each in (bars.first, bars.last))
            first, last = (round((end - problem.offset) / problem.step) for end in ends)
            return (first, last) if bars.binned else (first - problem.slack, last + problem.slack)
        return keys_at(problem, bars.first[self.bar])

    @lazy
    def arrangements(self) -> list[Places]:
        """The first few of the bar's."""
        return list(islice(places_of_x(self.null, *self._keys), MOST_ARRANGEMENTS))

    @property
    def count(self) -> int | None:
        total = self.histogram.arrangements
        return round(self.histogram.probabilities[self.bar] * total) if total else None

    @property
    def bar_in_words(self) -> str:
        bars, symbol, write = self.histogram, self.null.statistic.symbol, self.null.written
        if not bars.binned:
            return f"{symbol} = {write(bars.first[self.bar])}"
        return (
            f"{symbol} from {number(bars.first[self.bar], 6)} to {number(bars.last[self.bar], 6)}"
        )

    @property
    def holds_one_of_each_pair(self) -> bool:
        """At m = n, if ranks r and N + 1 − r share a score, taking one of each gives the mean."""
        if self.is_of_signs or self.sizes[0] != self.sizes[1] or self.null.tie_sizes:
            return False
        first, last = self._keys
        has_the_mean = first <= self.null.problem.moments[0] <= last
        return has_the_mean and bool(
            np.allclose(self.scores, self.scores[::-1], rtol=1e-12, atol=0)
        )

    # The shape.

    def _shape_at(self, sizes: Sizes) -> tuple[float, float] | None:
        problem = self.family.at(sizes).problem
        return problem.exact_shape() if problem.deviation else None

    @lazy
    def shape(self) -> tuple[float, float]:
        """The skewness and the excess kurtosis."""
        return self.null.problem.exact_shape()

    def shapes(self) -> dict[Sizes, tuple[float, float]]:
        """As the samples grow in proportion. Typed scores can only be shared out in other ways."""
        total, first = sum(self.sizes), self.sizes[0]
        every: set[Sizes] = {self.sizes}
        if self.family.scores:
            every |= {(m, total - m) for m in range(1, total, 1 + total // 60)}
        elif self.is_of_signs:
            every |= {(each,) for each in _TOTALS}
        else:
            shares = ((each, round(each * first / total)) for each in _TOTALS)
            every |= {(m, each - m) for each, m in shares if 0 < m < each}
        found = {sizes: self._shape_at(sizes) for sizes in sorted(every, key=lambda s: (sum(s), s))}
        return {sizes: shape for sizes, shape in found.items() if shape}

    def beyond(self, deviations: Fraction) -> TrueSize:
        """The probability of lying so far from the mean."""
        problem = self.null.problem
        mean, reach = problem.moments[0], deviations * problem.deviation
        return size_beyond(problem, (mean - reach, mean + reach), (True, True), "quick")

    # The sentences.

    def _about_the_scores(self) -> str:
        symbol, total = self.null.statistic.symbol, len(self.scores)
        taken = f"{self.sizes[0]} of these {total} scores"
        if self.is_of_signs:
            taken = f"those of these {total} scores that get a plus sign"
        constant = self.null.statistic.constant(self.sizes[0])
        less = f", less {-constant:,}" if constant else ""
        share = f"{100 * self.largest_share:.2g}%"
        if self.largest_share > _DOMINANT:
            return (
                f"**{symbol} adds up {taken}**{less}, and one of them holds {share} of their "
                "variance: a sum becomes normal only when no score holds much."
            )
        return (
            f"**{symbol} adds up {taken}**{less}; none holds more than {share} of their variance, "
            "and that share must shrink for a sum to become normal."
        )

    def _about_the_bar(self) -> str:
        bars, p = self.histogram, self.histogram.probabilities[self.bar]
        if self.count is None:
            about = "about " if bars.interval(p) else ""
            many = (
                f"{about}{probability(p, bars.interval(p))} of {big_count(bars.log10_arrangements)}"
            )
            sentence = f"The bar of **{self.bar_in_words}** holds a share of {many} arrangements"
        else:
            many = f"{self.count:,} of {bars.arrangements:,}"
            sentence = f"The bar of **{self.bar_in_words}** holds {many} arrangements"
        if self.null.tie_sizes and p > _WIDE_STEP and not bars.binned:
            return f"{sentence}: ties leave few sums, so the steps between them are wide."
        if not self.holds_one_of_each_pair:
            return f"{sentence}."
        pairs = 2 ** self.sizes[0]
        ways = f"{pairs:,}" if pairs < 10**15 else big_count(math.log10(pairs))
        which = "the" if pairs == self.count else "among them the"
        return f"{sentence}: {which} {ways} ways to take one rank from each pair of equal scores."

    def _why_symmetric(self) -> str:
        if self.is_of_signs:
            return "Reversing all the signs mirrors the distribution"
        if self.sizes[0] == self.sizes[1]:
            return "With m = n, swapping x and y mirrors the distribution"
        centred = np.sort(self.scores - self.scores.mean())
        if np.allclose(centred, -centred[::-1], rtol=0, atol=1e-12 * np.ptp(centred)):
            return "The scores lie alike on both sides of their mean"
        return ""

    def _later(self, moment: int) -> str:
        larger = tuple(_GROWTH * size for size in self.sizes)
        if self.family.scores or not (shape := self._shape_at(larger)):
            return ""
        value = "nearly 0" if abs(shape[moment]) < _SLIGHT else _signed(shape[moment])
        return f" ({value} with {_GROWTH} times the data)"

    def _about_the_skewness(self) -> str:
        if reason := self._why_symmetric():
            return f"{reason}, so its **skewness** is 0 and its tails are alike."
        skewness, found = self.shape[0], self.beyond(FOR_SKEWNESS)
        lower, upper = (_share(replace(found, size=tail)) for tail in found.tails)
        counted = (
            f"{upper} of the arrangements lie {FOR_SKEWNESS} standard deviations or more above "
            f"the mean, and {lower} as far below"
        )
        if abs(skewness) < _SLIGHT:
            return f"Its **skewness** is nearly 0: {counted}."
        heavy = "upper" if skewness > 0 else "lower"
        start = f"Its **skewness** of {_signed(skewness)}{self._later(0)}"
        if (found.tails[1] - found.tails[0]) * skewness > 0:
            return f"{start} makes the {heavy} tail the heavier: {counted}."
        return f"{start} leans to the {heavy} tail, but does not decide here: {counted}."

    def _about_the_kurtosis(self) -> str:
        kurtosis, found = self.shape[1], self.beyond(FOR_KURTOSIS)
        normal = 2 * upper_tail(float(FOR_KURTOSIS))
        counted = (
            f"{_share(found)} of the arrangements lie beyond {float(FOR_KURTOSIS)} standard "
            f"deviations, where the normal curve has {percent(normal)}"
        )
        if abs(kurtosis) < _SLIGHT:
            return f"Its **excess kurtosis** is nearly 0: {counted}."
        start = f"Its **excess kurtosis** of {_signed(kurtosis)}{self._later(1)}"
        verb = "thicken" if kurtosis > 0 else "thin"
        if (found.size - normal) * kurtosis > 0:
            return f"{start} {verb}s the far tails: {counted}."
        return f"{start} tends to {verb} the far tails, but does not decide here: {counted}."

    def sentences(self) -> list[str]:
        return [
            self._about_the_scores(),
            self._about_the_bar(),
            self._about_the_skewness(),
            self._about_the_kurtosis(),
        ]
