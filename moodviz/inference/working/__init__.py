"""A test as a student would write it out: ranks, statistic, z, critical value, conclusion.

The arithmetic is the textbook's, done on the scores themselves and not taken from the engines.
"""

import numpy as np

from moodviz.basics.discovery import import_every_module
from moodviz.basics.options import significance_level
from moodviz.errors import InputError
from moodviz.inference.outcome import MOST_KEPT, Outcome
from moodviz.inference.working import decision
from moodviz.inference.working.arithmetic import arithmetic
from moodviz.inference.working.ranks import ranking
from moodviz.inference.working.steps import Step, Working

import_every_module(__name__, __path__)

__all__ = ["Step", "Working", "working_of"]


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
            ranking(result.definition, result, result.pooled),
            *arithmetic(result.definition, result, result.pooled, result.problem),
            decision.approximation(result, result.problem, alpha),
            decision.critical_value(result, result.problem, alpha),
            decision.p_value(result),
            decision.effect_size(result),
            decision.conclusion(result, alpha),
        ]
    return Working(step for step in steps if step)
