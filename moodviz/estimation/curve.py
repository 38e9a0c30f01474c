"""The p-value at each supposed value, of which the interval is the part above α."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, singledispatch

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.estimation.paired import Differences
from moodviz.estimation.result import Estimate
from moodviz.estimation.search import Search
from moodviz.estimation.slopes import Slopes
from moodviz.estimation.supposing import Supposing
from moodviz.estimation.verdicts import rough_tail
from moodviz.inference.normal import upper_tail
from moodviz.statistics.scoring import Scored

_POINTS, _MOST_TESTED = 61, 400


def _span(estimate: Estimate) -> list[float]:
    """The marks that must show, on the scale that the search moves along."""
    marks = [estimate.value, estimate.low, estimate.high]
    marks += [] if estimate.is_one_sample else [estimate.null_value]
    marks = [mark for mark in marks if estimate.supposing.least < mark < math.inf]
    unit = float(estimate.supposing.unit)
    return [math.log(mark) if estimate.supposing.is_ratio else mark / unit for mark in marks]


@dataclass(frozen=True)
class _Path:
    """The test along t, which is the shift in whole units or the logarithm of the ratio."""

    error: float
    theta: Callable[[float], float]
    z: Callable[[float], float]
    scored: Callable[[float], Scored]

    @classmethod
    def of(cls, data: Supposing | Differences | Slopes) -> "_Path":
        if isinstance(data, Slopes):
            return cls(data.error, float, data.z, data.scored)
        if isinstance(data, Differences):
            d = data.floats
            return cls(data.error, float, lambda t: data.z(d - t), lambda t: data.scored(d - t))
        search = Search(data)

        def scored(t: float) -> Scored:
            return data.scored(data.moved(search.theta(t)), data.y.floats)

        return cls(search.error, search.theta, search.z, scored)


@singledispatch
def p_curve(estimate: Estimate) -> tuple[Floats, Floats, bool]:
    """Supposed values, their p-values to two digits, and whether those are the normal ones."""
    supposing, search = estimate.supposing, _Path.of(estimate.supposing)
    marks = _span(estimate)
    margin = max(
        0.25 * np.ptp(marks), search.error * (1 if len(marks) + estimate.is_one_sample == 4 else 4)
    )
    # Just beside each mark, so that a step is drawn where it is.
    beside = np.add.outer(marks, [-1e-5 * margin, 1e-5 * margin]).ravel()
    points = np.sort(
        [*np.linspace(min(marks) - margin, max(marks) + 1.0001 * margin, _POINTS), *beside]
    )
    normal = (
        not supposing.is_counted
        if isinstance(supposing, Slopes)
        else supposing.total > _MOST_TESTED
    )

    z = cache(search.z)  # which can take a sort of all the values

    def tail(t: float, x_too_large: bool) -> float:
        if normal:
            return upper_tail(z(t) if x_too_large else -z(t))
        scored = search.scored(t)
        upper = x_too_large == supposing.statistic.rises_with_x
        return rough_tail(scored.problem, scored.observed, upper)

    def p(t: float) -> float:
        if estimate.alternative != "two-sided":
            return tail(t, estimate.alternative == "greater")
        return min(1.0, 2 * tail(t, z(t) > 0))

    values = [supposing.reported(search.theta(t)) for t in points.tolist()]
    return np.array(values), np.array([p(t) for t in points.tolist()]), normal
