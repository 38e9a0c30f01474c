"""A permutation distribution built one arrangement at a time, in order or at random."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from moodviz.basics.arrays import Bools, Ints
from moodviz.basics.formatting import big_count
from moodviz.basics.lazy import lazy
from moodviz.basics.options import Alternative, Ties
from moodviz.errors import TooLargeError
from moodviz.inference.analysis import Settings
from moodviz.inference.calls import design_test
from moodviz.inference.pvalues import smaller_tail
from moodviz.inference.results import PValue, Result
from moodviz.reading import Data
from moodviz.samples.pooled import Pooled
from moodviz.statistics import DESIGNS, Design, Statistic
from moodviz.statistics.scoring import Scored

MOST_ARRANGEMENTS = 300_000
MOST_OBSERVATIONS, MOST_LANES = 2000, 12
_MOST_CELLS = 10**7
_FORESEEN = 1000  # arrangements


@dataclass(frozen=True, eq=False)
class Walk:
    """Some arrangements of the data, with the statistic of each."""

    statistic: Statistic
    pooled: Pooled
    labels: Ints  # a row an arrangement, a column an observation
    exhaustive: bool
    both_tails: bool  # whether all that is as far from the mean counts, on either side
    side: Alternative | None  # else whose tail counts; None for the observed side of the mean
    ties: Ties
    lanes: Sequence[str] = ()  # in place of the design's
    value_names: Sequence[str] = ()  # of the distinct values, if they are no numbers

    @lazy
    def scored(self) -> Scored:
        return self.statistic.scored(self.pooled, self.ties)

    @lazy
    def keys(self) -> Ints:
        return np.concatenate(
            [
                self.scored.keys_of(part)
                for part in np.array_split(self.labels, 1 + self.labels.size // 2**18)
            ]
        )

    @lazy
    def foreseen(self) -> Ints:
        """The keys of some other random arrangements, which show the range to expect."""
        count = min(_FORESEEN, most_shuffles(self.pooled.total))
        labels = self.design.shuffled(self.pooled, count, np.random.default_rng(0))
        return self.scored.keys_of(labels)

    @property
    def observed(self) -> float:
        return self.scored.value

    @property
    def upper(self) -> bool:
        if self.side:
            return self.statistic.is_upper_tail(self.side)
        return self.statistic.one_tailed or self.scored.observed > self.scored.problem.moments[0]

    @lazy
    def extreme(self) -> Bools:
        """Which arrangements are at least as extreme as the observed one."""
        problem, observed = self.scored.problem, self.scored.observed
        low = high = Fraction(observed)
        if self.both_tails:
            low, high = sorted((low, problem.opposite(observed)))
        below = self.keys <= math.floor(low) + problem.slack
        above = self.keys >= math.ceil(high) - problem.slack
        return np.asarray(below | above if self.both_tails else above if self.upper else below)

    @property
    def as_extreme(self) -> str:
        """What a value on either side must be to count, before "the observed"."""
        by_probability = self.statistic.two_sided_rule == "probability"
        return "no more probable than" if by_probability else "at least as far from its mean as"

    @property
    def design(self) -> Design:
        return DESIGNS[self.statistic.design]

    @lazy
    def stages(self) -> Ints:
        return self.design.stages(self.pooled, self.labels)


def check_drawable(total: int) -> None:
    if total > MOST_OBSERVATIONS:
        raise TooLargeError(
            f"There are {total:,} observations, and no more than {MOST_OBSERVATIONS:,} "
            "can be drawn one by one. Choose a smaller data set."
        )


def whole_walk(
    statistic: Statistic,
    pooled: Pooled,
    both_tails: bool = False,
    *,
    side: Alternative | None = None,
    ties: Ties = "midrank",
) -> Walk:
    """Every arrangement, stage by stage."""
    design = DESIGNS[statistic.design]
    log_count = design.log_arrangements(design.sizes_of(pooled))
    if log_count > math.log(min(MOST_ARRANGEMENTS, _MOST_CELLS / pooled.total)):
        count = big_count(log_count / math.log(10))
        raise TooLargeError(f"These samples have {count} arrangements, too many to walk through.")
    labels = design.every(pooled)
    return Walk(
        statistic, pooled, labels, exhaustive=True, both_tails=both_tails, side=side, ties=ties
    )


def most_shuffles(total: int) -> int:
    return min(100_000, _MOST_CELLS // total)


def random_walk(
    statistic: Statistic,
    pooled: Pooled,
    shuffles: int,
    seed: int,
    both_tails: bool = False,
    *,
    side: Alternative | None = None,
    ties: Ties = "midrank",
) -> Walk:
    """Random arrangements. With the same seed, a longer walk begins with the shorter one."""
    count, rng = min(shuffles, most_shuffles(pooled.total)), np.random.default_rng(seed)
    labels = DESIGNS[statistic.design].shuffled(pooled, count, rng)
    return Walk(
        statistic, pooled, labels, exhaustive=False, both_tails=both_tails, side=side, ties=ties
    )


@dataclass(frozen=True, eq=False)
class Question:
    """A test of some data, and what a walk must count to arrive at its p-value."""

    result: Result
    pooled: Pooled
    alternative: Alternative
    side: Alternative | None  # whose tail is counted; None for both, or for the only one
    times: int  # the p-value is that many times the counted share

    @classmethod
    def of(cls, data: Data, statistic: Statistic, asked: Settings, two_sided: bool) -> "Question":
        """If not `two_sided`, it is one-sided as asked, or else towards the smaller tail."""
        check_drawable(data.total)
        arguments = replace(asked, method="quick").arguments(statistic)
        result = design_test(statistic.design, data, statistic.name, **arguments)
        pooled = DESIGNS[statistic.design].pooled(asked.tested(data, statistic))
        check_drawable(pooled.total)
        statistic = result.definition
        if (lanes := len(DESIGNS[statistic.design].lanes(pooled))) > MOST_LANES:
            raise TooLargeError(
                f"These data need {lanes} rows of dots, and no more than {MOST_LANES} can be "
                "drawn. Choose a smaller data set."
            )
        if statistic.one_tailed:
            return cls(result, pooled, result.alternative, None, times=1)
        _, smaller = smaller_tail(result)
        if not two_sided:
            side = smaller if asked.alternative == "two-sided" else asked.alternative
            return cls(result, pooled, side, side, times=1)
        # Both tails of a symmetric sum can be shown: together they are twice the smaller one.
        problem = result.definition.scored(pooled, result.ties).problem
        if result.two_sided != "double" or (problem.is_linear and problem.is_symmetric):
            return cls(result, pooled, "two-sided", None, times=1)
        return cls(result, pooled, "two-sided", smaller, times=2)

    @property
    def pvalue(self) -> PValue:
        return self.result.pvalues[self.alternative]

    @property
    def sides(self) -> str:
        """Goes before "p"."""
        if not self.result.definition.has_sides:
            return ""
        return "two-sided " if self.alternative == "two-sided" else "one-sided "

    @property
    def _counting(self) -> dict[str, Any]:
        both_tails = self.side is None and not self.result.definition.one_tailed
        return {"both_tails": both_tails, "side": self.side, "ties": self.result.ties}

    def _named(self, walk: Walk) -> Walk:
        lanes, value_names = walk.design.on_a_walk(self.result, self.pooled)
        return replace(walk, lanes=lanes, value_names=value_names)

    def whole_walk(self) -> Walk:
        return self._named(whole_walk(self.result.definition, self.pooled, **self._counting))

    def random_walk(self, shuffles: int, seed: int) -> Walk:
        statistic = self.result.definition
        return self._named(random_walk(statistic, self.pooled, shuffles, seed, **self._counting))
