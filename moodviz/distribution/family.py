"""One null distribution at any sample sizes: a test, a pattern of ties and a curve."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise

from moodviz.distribution.approximations import in_a_sentence
from moodviz.distribution.null import Null
from moodviz.statistics import DESIGNS, Sizes, Statistic


@dataclass(frozen=True)
class TiePattern:
    """The shares of the data that have the least value, the next, and so on."""

    words: str  # follow "for"
    shares: Sizes
    untied: int = 0  # the share that lies above all those, and has no ties

    def tie_sizes(self, total: int) -> Sizes:
        """The cumulative shares are rounded, a half towards the middle, to keep any symmetry."""
        whole, half = sum(self.shares) + self.untied, Fraction(1, 2)
        ends = [0]
        for share in accumulate(self.shares):
            end = Fraction(total * share, whole)
            ends.append(math.floor(end + half) if 2 * share < whole else math.ceil(end - half))
        tied = [last - first for first, last in pairwise(ends) if last > first]
        return *tied, *[1] * (total - ends[-1])


PATTERNS = {
    "ratings-3": TiePattern("ratings on 3 points", (3, 4, 3)),
    "ratings-5": TiePattern("ratings on 5 points", (1, 2, 4, 2, 1)),
    "ratings-7": TiePattern("ratings on 7 points", (1, 2, 4, 6, 4, 2, 1)),
    "half-zeros": TiePattern("data that are half zeros", (1,), untied=1),
}


@dataclass(frozen=True)
class Family:
    statistic: Statistic
    ties: TiePattern | None = None
    other_curve: str = ""  # in place of the textbook's
    scores: tuple[float, ...] = ()  # if the statistic is their sum; they fix the number of values

    def at(self, sizes: Sizes) -> Null:
        name, design = self.statistic.name, self.statistic.design
        null = Null(name, sizes, design, scores=self.scores, other_curve=self.other_curve)
        return null.with_ties(self.ties.tie_sizes(sum(sizes))) if self.ties else null

    @property
    def for_what_data(self) -> str:
        return self.ties.words if self.ties else DESIGNS[self.statistic.design].usual_data

    @property
    def curve(self) -> str:
        return self.other_curve or self.statistic.curve

    @property
    def can_be_corrected(self) -> bool:
        """For continuity. The other curves have that built in, or never have it."""
        return self.statistic.can_be_corrected and not (self.other_curve or self.scores)

    @property
    def curve_name(self) -> str:
        """As a sentence has it."""
        return in_a_sentence(self.curve)
