"""A test as a student would write it out: ranks, statistic, z, critical value, conclusion.

The arithmetic is the textbook's, done on the scores themselves and not taken from the engines.
"""

import math

import numpy as np

from moodviz.basics.options import significance_level
from moodviz.engines.problems.base import Problem
from moodviz.errors import InputError
from moodviz.inference.outcome import MOST_KEPT, Outcome
from moodviz.inference.working import (
    blocks,
    correlations,
    decision,
    forms,
    gaps,
    signs,
    two_samples,
)
from moodviz.inference.working.ranks import ranking
from moodviz.inference.working.shared import counted_moments
from moodviz.inference.working.steps import Step, Working, figure
from moodviz.samples.pooled import Pooled
from moodviz.statistics.correlations import Concordance, ProductMoment, RisingPairs
from moodviz.statistics.gaps import LargestGap
from moodviz.statistics.kinds import (
    MeanDifference,
    QuadraticForm,
    RankStatistic,
    RankVariance,
    SignedMean,
    SignedRanks,
)
from moodviz.statistics.within_blocks import SpreadOfTotals, WeightedTotals

__all__ = ["Step", "Working", "working_of"]


def _statistic(result: Outcome, pooled: Pooled, problem: Problem) -> list[Step]:
    match statistic := result.definition:
        case RankStatistic():
            return two_samples.sum_of_scores(statistic, result, pooled)
        case RankVariance():
            return two_samples.rank_variance(result, pooled, problem)
        case MeanDifference():
            return two_samples.mean_difference(result, pooled)
        case SignedRanks():
            return signs.signed_scores(statistic, pooled)
        case SignedMean():
            return signs.signed_mean(result, pooled)
        case SpreadOfTotals():
            return blocks.friedman(result, pooled)
        case WeightedTotals():
            return blocks.page(result, pooled)
        case ProductMoment():
            return correlations.product_moment(result, pooled)
        case Concordance():
            return correlations.kendall(result, pooled, problem)
        case RisingPairs():
            return correlations.jonckheere(result, pooled)
        case LargestGap():
            return gaps.largest_gap(statistic, result, pooled)
        case QuadraticForm(has_one_score=True):
            return forms.between_groups(statistic, result, pooled)
        case QuadraticForm():
            return forms.two_at_once(statistic, result, pooled)
    value = f"{statistic.symbol} = {figure(result.statistic)}"
    step = Step("The statistic", f"{statistic.symbol} is {statistic.meaning}.", (value,))
    has_z = not statistic.one_tailed and math.isfinite(result.z)
    return [step, counted_moments(statistic.symbol, problem)] if has_z else [step]


def working_of(result: Outcome, alpha: float) -> Working:
    if significance_level(alpha) > 0.5:
        raise InputError(f"alpha must be at most 0.5; it is {alpha}.")
    if result.pooled is None or result.problem is None:
        raise InputError(
            f"This result has no working by hand: it has over {MOST_KEPT:,} values, or an "
            "earlier release made it, or it is one of very many pairwise tests."
        )
    with np.errstate(all="ignore"):  # the square of a huge value is shown as inf
        steps = [
            decision.hypotheses(result, result.pooled),
            ranking(result, result.pooled),
            *_statistic(result, result.pooled, result.problem),
            decision.approximation(result, result.problem, alpha),
            decision.critical_value(result, result.problem, alpha),
            decision.p_value(result),
            decision.effect_size(result),
            decision.conclusion(result, alpha),
        ]
    return Working(step for step in steps if step)
