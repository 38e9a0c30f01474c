"""The steps that differ between the kinds of statistic. Each kind's module registers its own."""

import math
from functools import singledispatch

from moodviz.engines.problems.base import Problem
from moodviz.inference.outcome import Outcome
from moodviz.inference.working.shared import counted_moments
from moodviz.inference.working.steps import Step, figure
from moodviz.samples.pooled import Pooled
from moodviz.statistics import Statistic


@singledispatch
def arithmetic(
    statistic: Statistic, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    """From the ranks to the statistic and its moments. Of any other kind, the values alone."""
    value = f"{statistic.symbol} = {figure(result.statistic)}"
    step = Step("The statistic", f"{statistic.symbol} is {statistic.meaning}.", (value,))
    has_z = not statistic.one_tailed and math.isfinite(result.z)
    return [step, counted_moments(statistic.symbol, problem)] if has_z else [step]
