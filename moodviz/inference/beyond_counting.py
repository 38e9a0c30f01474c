"""The p-values of a problem that no engine can count or smooth, by the best of three ways.

- Plain random arrangements have a relative error of 1/√hits.
- Splitting is considered where those would have too few hits for two good digits.
- The best curve errs by about the next terms of Edgeworth's series. It is considered where few
  draws are affordable, or the other ways would be rough. Its shape must be safe, and some first
  draws must agree with it.

Each error is that of the logarithm of p. The first draws have a fixed seed, so the same data go the
same way every time.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from moodviz.basics.formatting import SMALLEST_P
from moodviz.basics.options import Seed, generator
from moodviz.distribution.approximations import approximation, can_be_drawn
from moodviz.engines import monte_carlo, splitting
from moodviz.engines.choice import FEW_DRAWS, FEWEST_DRAWS, seconds_to_draw
from moodviz.engines.curves import is_unsafe
from moodviz.engines.null import NullDistribution
from moodviz.engines.problems.base import Problem
from moodviz.inference import pvalues
from moodviz.inference.pvalues import PValues, Rule
from moodviz.samples.pooled import Pooled
from moodviz.statistics import DESIGNS, Statistic
from moodviz.statistics.scoring import Scored

_ENOUGH_HITS = 400  # for a standard error of 5%
_ROUGH = 0.2  # an error that leaves less than one good digit
_MOST_FIRST_DRAWS = 4_999
_NEAR_THE_END = 0.25  # z² over N, as at a correlation of a half
_TO_SPLIT = {"auto": (0.3, 2.4), "quick": (0.2, 0.6)}  # the least and the most seconds
_TO_SPLIT_100_VALUES = 0.65  # between those, it grows with the square of their number


@dataclass(frozen=True)
class Question:
    statistic: Statistic
    pooled: Pooled
    scored: Scored
    problem: Problem  # that of `scored`, or a simpler one with the same p-value
    pvalues_from: Callable[[NullDistribution], PValues]
    rule: Rule

    def smaller_tail(self, found: PValues) -> float:
        if self.statistic.one_tailed:
            return found.upper.value
        return min(found.lower.value, found.upper.value)

    def by_curve(self, names: tuple[str, ...] = ()) -> PValues:
        """By the first of those that applies, or else by the textbook's."""
        design, problem = DESIGNS[self.statistic.design], self.scored.problem
        freedom = design.freedom(design.sizes_of(self.pooled))
        apply = (
            n for n in names if n in self.statistic.curves and can_be_drawn(n, problem, freedom)
        )
        name = next(apply, self.statistic.curve)
        curve, value = approximation(name, problem, freedom), self.scored.value
        return pvalues.by_curve(curve.cdf(value), curve.at_least(value), name)


@dataclass(frozen=True)
class _Guess:
    """What is expected of the smaller tail, before any time is spent on it."""

    p: float
    cautious: float  # by the textbook's curve, which overstates a far tail
    by_curve: PValues
    curve_error: float  # infinite if no curve may be used


def _guess(question: Question, first: NullDistribution) -> _Guess:
    """t and F know that a statistic's range is bounded, and are best until near its end.

    There they fall to 0, so only the textbook's curve is offered.
    """
    textbook, bounded = question.by_curve(), question.by_curve(("t", "f"))
    problem, total = question.scored.problem, question.pooled.total
    one_arrangement = math.exp(-question.problem.log_arrangements)
    cautious, p = (max(question.smaller_tail(c), one_arrangement) for c in (textbook, bounded))

    tried = first.draws or 0
    hits = max(0, round(question.smaller_tail(question.pvalues_from(first)) * (tried + 1) - 1))
    (skewness, kurtosis), z = problem.shape(), math.sqrt(-2 * math.log(max(cautious, SMALLEST_P)))
    is_misshapen = is_unsafe(skewness, kurtosis, problem.z(question.scored.observed))
    if is_misshapen or monte_carlo.contradicts(hits, tried, p):
        p = hits / tried if hits else min(cautious, 1 / tried)
        return _Guess(p, 1.0, textbook, math.inf)
    # The last term is about what the bounded range adds.
    error = abs(skewness) * z**3 / 6 + abs(kurtosis) * z**4 / 24 + z**4 / (5 * total)
    return _Guess(p, cautious, textbook if z**2 > _NEAR_THE_END * total else bounded, error)


def _seconds_to_split(question: Question, method: str) -> float:
    """For each far tail that the rule asks for."""
    (least, most), rule = _TO_SPLIT[method], question.rule
    tails = (2 if rule.mid_p else 1) * (1 if rule.two_sided == "double" else 2)
    wanted = _TO_SPLIT_100_VALUES * (question.pooled.total / 100) ** 2
    return min(max(wanted, least), most) / tails


def pvalues_of(question: Question, method: str, rng: Seed) -> PValues | None:
    """None if there is no time even for enough draws."""
    problem, seconds = question.problem, seconds_to_draw(question.problem, method)
    if (draws := monte_carlo.affordable_draws(problem, seconds)) < FEWEST_DRAWS:
        return None
    if not problem.deviation:
        return question.pvalues_from(monte_carlo.sampled(problem, seconds, rng))

    first = monte_carlo.sampled(problem, seconds / 4, np.random.default_rng(0), _MOST_FIRST_DRAWS)
    guess, to_split = _guess(question, first), _seconds_to_split(question, method)
    walk = splitting.usable_walk(problem) if guess.p * draws < _ENOUGH_HITS else None

    def error_of_splitting(p: float) -> float:
        return splitting.expected_error(walk, p, to_split) if walk else math.inf

    draws_error = 1 / math.sqrt(guess.p * draws)
    error = min(draws_error, error_of_splitting(guess.p))
    # Splitting that does not arrive gives a bound, which is of use if it is below the curve's p.
    beats_the_curve = guess.curve_error > 1 and math.isfinite(error_of_splitting(guess.cautious))
    if guess.curve_error < error and (draws <= FEW_DRAWS or error > _ROUGH) and not beats_the_curve:
        return guess.by_curve
    if walk and error_of_splitting(max(guess.p, 0.01 / draws)) < draws_error:
        split = splitting.SplitTails(problem, walk, first, guess.p, to_split, generator(rng))
        return question.pvalues_from(split)
    return question.pvalues_from(monte_carlo.sampled(problem, seconds, rng))
