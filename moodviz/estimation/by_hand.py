"""An interval as a textbook finds it: put some candidates in order, and count in from each end.

Hollander, Wolfe and Chicken (2014), Nonparametric Statistical Methods, 3.3, 3.6, 4.3 and 9.3.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.options import EXACT_METHODS, Alternative, share_left_out
from moodviz.distribution.critical_values import conditional_tail
from moodviz.distribution.null import Null
from moodviz.engines.problems.base import Problem
from moodviz.estimation.paired import Differences
from moodviz.estimation.slopes import Slopes
from moodviz.estimation.supposing import Supposing
from moodviz.inference.working.steps import Step, Working, equation, figure
from moodviz.statistics import MANN_WHITNEY_U, WILCOXON
from moodviz.statistics.designs import SIGN, SIGNED_RANK

_MOST_CANDIDATES, _MOST_SHOWN, _DIGITS = 20_000, 60, 7


class Found(Protocol):
    @property
    def supposing(self) -> Supposing | Differences | Slopes: ...
    @property
    def low(self) -> float: ...
    @property
    def high(self) -> float: ...
    @property
    def confidence_level(self) -> float: ...
    @property
    def alternative(self) -> Alternative: ...
    @property
    def estimator(self) -> str: ...


@dataclass(frozen=True)
class _Candidates:
    what: str  # follows "List"
    values: Floats  # ascending
    problem: Problem  # of untied data: its key rises by 1 for each candidate above the true value
    counter: str  # the statistic that does so


def _differences(data: Supposing) -> _Candidates | None:
    sizes = int(data.x.counts.sum()), int(data.y.counts.sum())
    if data.test not in (WILCOXON.name, MANN_WHITNEY_U.name) or math.prod(sizes) > _MOST_CANDIDATES:
        return None
    x, y = (side.floats.repeat(side.counts) for side in (data.x, data.y))
    with np.errstate(invalid="ignore"):
        values = np.sort(np.subtract.outer(x, y).ravel()) * float(data.unit)
    what = f"the {len(x)} × {len(y)} differences of an x and a y"
    return _Candidates(what, values, Null.of(MANN_WHITNEY_U, sizes).problem, "U")


def _of_pairs(data: Differences) -> _Candidates | None:
    d, n = data.floats * float(data.unit), data.total
    each = "values" if data.is_one_sample else "differences"
    if data.test == SIGN.name and n <= _MOST_CANDIDATES:
        return _Candidates(f"the {n} {each}", d, Null.of(SIGN, (n,)).problem, SIGN.symbol)
    if data.test != SIGNED_RANK.name or math.comb(n + 1, 2) > _MOST_CANDIDATES:
        return None
    averages = np.sort(np.add.outer(d, d)[np.triu_indices(n)] / 2)
    what = f"the Walsh averages: the mean of each two {each}, and of each with itself"
    return _Candidates(what, averages, Null.of(SIGNED_RANK, (n,)).problem, SIGNED_RANK.symbol)


def _candidates(data: Supposing | Differences | Slopes) -> _Candidates | None:
    if isinstance(data, Supposing):
        return _differences(data)
    if isinstance(data, Differences):
        return _of_pairs(data)
    if not isinstance(data.slopes, np.ndarray) or len(data.slopes) > _MOST_CANDIDATES:
        return None
    what = "the slopes between each two points that differ in x"
    return _Candidates(what, data.slopes, data.problem, "C")


def _in_a_line(values: Floats) -> str:
    texts = [figure(value, _DIGITS) for value in values.tolist()]
    return ", ".join(texts if len(texts) <= _MOST_SHOWN else [*texts[:20], "…", *texts[-20:]])


def _between(low: float, high: float) -> str:
    return " to ".join(figure(end, _DIGITS).replace("inf", "∞") for end in (low, high))


def _by_inversion(found: Found) -> Step:
    text = (
        "Suppose a value, take it out of the data, and test what is left. The interval holds every "
        f"value that the test does not reject: {_between(found.low, found.high)}."
    )
    return Step("The interval", text)


def _counting_in(found: Found, each: _Candidates, tails: int, place: int) -> Step:
    values, count = each.values, len(each.values)
    low = -math.inf if found.alternative == "less" else float(values[place - 1])
    high = math.inf if found.alternative == "greater" else float(values[count - place])
    ends = "each end" if tails == 2 else "the low end" if high == math.inf else "the high end"
    text = f"Count in to number {place} from {ends} of the list: {_between(low, high)}."
    if not np.allclose([low, high], [found.low, found.high], rtol=1e-9, atol=0):
        text += (
            " That is the textbook's rule, for data without ties. Allowing for them gives "
            f"{_between(found.low, found.high)}, which is the interval that is reported."
        )
    return Step("The interval", text)


def working_of(found: Found) -> Working:
    if (each := _candidates(found.supposing)) is None or not np.isfinite(each.values).all():
        return Working([_by_inversion(found)])
    median = figure(float(np.median(each.values)), _DIGITS)
    steps = [
        Step("The candidates", f"List {each.what}. In order: {_in_a_line(each.values)}."),
        Step("The estimate", f"The {found.estimator} is their median, {median}."),
    ]
    tails = 2 if found.alternative == "two-sided" else 1
    level = Fraction(share_left_out(found.confidence_level)) / tails
    critical, tail, method = conditional_tail(each.problem, level)
    if method not in EXACT_METHODS:
        return Working([*steps, _by_inversion(found)])
    about = (
        f"{each.counter} counts the candidates that lie above the true value. Find the largest c "
        f"for which, without ties, P({each.counter} ≤ c) is at most {float(level):g}."
    )
    if critical is None:
        none = Step("The critical value", f"{about} There is none: the data are too few.")
        return Working([*steps, none, _by_inversion(found)])
    critical -= each.problem.bounds[0]  # the least key is that of no candidate above
    attained = equation(
        f"1 − {'2 × ' if tails == 2 else ''}{figure(tail)}", figure(1 - tails * tail)
    )
    confidence = (
        "The count moves in whole steps, so the textbook's interval has at least the confidence "
        "that was asked for. Without ties it has exactly this much:"
    )
    return Working(
        [
            *steps,
            Step(
                "The critical value", about, (f"P({each.counter} ≤ {critical}) = {figure(tail)}",)
            ),
            _counting_in(found, each, tails, critical + 1),
            Step("The confidence attained", confidence, (attained,)),
        ]
    )
