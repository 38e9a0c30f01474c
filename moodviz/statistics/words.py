"""The words for a statistic: its names, what it claims, and its arithmetic written out."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import number
from moodviz.basics.options import Alternative, Ties
from moodviz.engines.curves import Kolmogorov
from moodviz.samples.pooled import Pooled
from moodviz.statistics.calculation import Aspect, Calculation
from moodviz.statistics.effects import Effect
from moodviz.statistics.scoring import Scored

# What a test of each aspect asks, in the order of a menu.
QUESTIONS = {
    Aspect.LOCATION: "Which is larger?",
    Aspect.SPREAD: "Which varies more?",
    Aspect.BOTH: "Either of those?",
    Aspect.ANY: "Any difference?",
    Aspect.TREND: "A trend?",
    Aspect.CORRELATION: "Related?",
    Aspect.ASSOCIATION: "Related?",
    Aspect.CHANGE: "Asked twice: a change?",
}
TREND_CLAIMS = "the trend falls", "the trend rises"


def _first_few(scores: Floats, between: str) -> str:
    terms = [number(score, 3) for score in scores[:5]]
    return between.join([*terms, "…"] if len(scores) > 5 else terms)


@dataclass(frozen=True, kw_only=True)
class StatisticWords(Calculation):
    label: str  # for menus and legends
    title: str  # for sentences
    symbol: str
    formula: str  # LaTeX
    meaning: str
    where: str = ""  # what the formula's symbols stand for
    finds: str = ""  # follows "Evidence"; by default "of a difference in" what it compares
    claims: tuple[str, str] | None = None  # what "less" and "greater" say, if not that x is so
    effect: Effect | None = None  # its usual effect size

    @property
    def title_in_a_sentence(self) -> str:
        return self.title.replace("The ", "the ", 1)

    @property
    def curve_name(self) -> str:
        """As a sentence has it."""
        return self.curve.capitalize() if self.curve == Kolmogorov.name else self.curve

    def comparative(self, alternative: Alternative) -> str:
        """What x is under a one-sided alternative, unless `claims` says otherwise."""
        if self.compares is Aspect.SPREAD:
            return "more spread out" if alternative == "greater" else "less spread out"
        return "larger" if alternative == "greater" else "smaller"

    def side(self, alternative: Alternative, x: str = "x") -> str:
        """What a one-sided alternative says, in short."""
        if self.claims:
            return self.claims[alternative == "greater"]
        return f"{x} {self.comparative(alternative)}"

    def notes(self, pooled: Pooled, scored: Scored) -> list[str]:
        return []

    def working(self, scores: Floats, labels: Ints) -> str:
        """How the scores, in ascending order of their values, lead up to the last equals sign."""
        if not (self.is_sum and (labels == 0).any()):
            return self.symbol
        constant = self.constant(int((labels == 0).sum()))
        less = f" − {-constant}" if constant else ""
        return f"{self.symbol} = {_first_few(scores[labels == 0], '+')}{less}"

    def score_columns(self, pooled: Pooled, ties: Ties) -> dict[str, Floats]:
        """For a table of the ranks: each distinct value's scores, under their headings."""
        return {"Score": self.group_scores(pooled, ties)} if self.is_sum else {}

    def about_scores(self, pooled: Pooled, ties: Ties) -> str:
        """How a rank becomes its score, in a sentence."""
        return ""


# What the kinds of statistic say otherwise. A kind lists one of these last among its bases.


@dataclass(frozen=True, kw_only=True)
class RankScoreWords(StatisticWords):
    scoring: str = ""  # follows "The score of rank r is"

    @abstractmethod
    def _averages(self, ties: Ties) -> bool: ...

    def about_scores(self, pooled: Pooled, ties: Ties) -> str:
        rule = f"The score of rank r, among N = {pooled.total}, is {self.scoring}."
        shared = "Tied values share the mean of the scores of their ranks."
        parts = [
            rule if self.scoring else "",
            shared if pooled.tied and self._averages(ties) else "",
        ]
        return " ".join(filter(None, parts))


class VarianceWords(StatisticWords):
    def working(self, scores: Floats, labels: Ints) -> str:
        return f"{self.symbol} = variance of {_first_few(scores[labels == 0], ', ')}"


class MeanDifferenceWords(StatisticWords):
    def working(self, scores: Floats, labels: Ints) -> str:
        x, y = (number(scores[labels == label].mean(), 6) for label in (0, 1))
        return f"{self.symbol} = {x} − {y}"


class QuadraticFormWords(StatisticWords):
    parts: tuple[StatisticWords, ...]

    def working(self, scores: Floats, labels: Ints) -> str:
        sums = ", ".join(number(each, 4) for each in np.bincount(labels, scores).tolist())
        return f"Score sums {sums}: {self.symbol}" if self.has_one_score else self.symbol

    def score_columns(self, pooled: Pooled, ties: Ties) -> dict[str, Floats]:
        heading = "Score" if self.has_one_score else f"Score for {self.parts[-1].symbol}"
        return {heading: self.group_scores(pooled, ties)}

    def about_scores(self, pooled: Pooled, ties: Ties) -> str:
        return self.parts[-1].about_scores(pooled, ties)


class SignedRankWords(StatisticWords):
    def score_columns(self, pooled: Pooled, ties: Ties) -> dict[str, Floats]:
        return {}  # the signs and the ranks say it all


class SignedMeanWords(StatisticWords):
    def working(self, scores: Floats, labels: Ints) -> str:
        plus, minus = (number(scores[labels == label].sum(), 6) for label in (0, 1))
        return f"{self.symbol} = ({plus} − {minus}) / {len(scores)}"


class RankTotalWords(StatisticWords):
    def working(self, scores: Floats, labels: Ints) -> str:
        totals = ", ".join(map(number, np.bincount(labels, scores).tolist()))
        return f"Rank totals {totals}: {self.symbol}"


class WeightedTotalWords(StatisticWords):
    def working(self, scores: Floats, labels: Ints) -> str:
        totals = enumerate(np.bincount(labels, scores).tolist(), start=1)
        return f"{self.symbol} = {' + '.join(f'{j} × {number(each)}' for j, each in totals)}"
