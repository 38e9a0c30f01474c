"""The curves that a statistic can be referred to, by name, and the tails that each gives."""

from __future__ import annotations  # so that help() shows the types by their names

from dataclasses import dataclass
from typing import Any, Protocol, cast

import numpy as np
from numpy.typing import ArrayLike

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import listed, quoted
from moodviz.engines.curves import ChiSquare
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.subsets import SumProblem
from moodviz.engines.refined_curves import Edgeworth, FisherF, StudentT
from moodviz.engines.saddlepoint import Saddlepoint
from moodviz.errors import InputError
from moodviz.statistics import Statistic

# As a sentence has each, before "curve" or "p-value".
_IN_A_SENTENCE = {"kolmogorov": "Kolmogorov", "edgeworth": "Edgeworth", "f": "F"}
_GRID, _REFINEMENTS = 64, 4


class Smooth(Protocol):
    """What every curve has."""

    @property
    def name(self) -> str: ...
    @property
    def label(self) -> str: ...
    @property
    def least(self) -> float: ...
    def cdf(self, values: Floats) -> Floats: ...
    def sf(self, values: Floats) -> Floats: ...
    def density(self, values: Floats) -> Floats: ...


def in_a_sentence(curve: str) -> str:
    return _IN_A_SENTENCE.get(curve, curve)


def as_a_heading(curve: str) -> str:
    return "Student's t" if curve == StudentT.name else curve.capitalize()


def with_article(curve_name: str) -> str:
    """For the start of a sentence."""
    return f"{'An' if curve_name[0] in 'EF' else 'A'} {curve_name}"


def numbers_of(name: str, given: ArrayLike) -> Floats:
    try:
        if np.asarray(given).dtype.kind not in "US":
            numbers = np.asarray(given, dtype=float)
            if not np.isnan(numbers).any():
                return numbers
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} must be a number or an array of numbers, not {given!r:.60}.")


def _as_given(found: Floats) -> Any:
    return float(found) if np.ndim(found) == 0 else found


@dataclass(frozen=True)
class Approximation:
    """A curve's version of a distribution. Each method takes a number or an array.

    Nothing is clipped: where Edgeworth's series gives a negative tail, so does this.
    """

    curve: Smooth
    half_step: float = 0.0  # by which each tail is taken further inwards

    @property
    def name(self) -> str:
        return self.curve.name

    def cdf(self, t: ArrayLike) -> Any:
        """About P(T <= t)."""
        return _as_given(self.curve.cdf(numbers_of("t", t) + self.half_step))

    def at_least(self, t: ArrayLike) -> Any:
        """About P(T >= t)."""
        return _as_given(self.curve.sf(numbers_of("t", t) - self.half_step))

    def limit(self, tail: float, start: float, end: float) -> float:
        """The first value, going outwards from `start`, whose tail is at most that; else `end`."""
        tail_at = self.at_least if end > start else self.cdf
        for _ in range(_REFINEMENTS):
            grid = np.linspace(start, end, _GRID)
            reached = np.flatnonzero(tail_at(grid) <= tail)
            if not len(reached):
                break
            start, end = grid[max(reached[0] - 1, 0)], grid[reached[0]]
        return float(end)


def check_curve(statistic: Statistic, curve: object) -> None:
    if not (isinstance(curve, str) and curve in statistic.curves):
        raise InputError(
            f"The curve {quoted(str(curve))} does not apply to {statistic.title_in_a_sentence}. "
            f"Choose {listed([quoted(name) for name in statistic.curves], 'or')}."
        )


def can_be_drawn(curve: str, problem: Problem, total_freedom: int) -> bool:
    """A statistic that cannot vary has no curve, and t and F need some freedom to be left."""
    used = problem.curve.freedom if isinstance(problem.curve, ChiSquare) else 1
    return bool(problem.deviation) and (curve not in ("t", "f") or total_freedom > used)


def approximation(curve: str, problem: Problem, total_freedom: int) -> Approximation:
    """Of a problem whose statistic has that curve. `total_freedom` is that of the data."""
    usual, half_step = problem.curve, float(problem.step) / 2
    match curve:
        case Edgeworth.name:
            return Approximation(
                Edgeworth(usual.mean, usual.deviation, *problem.exact_shape()), half_step
            )
        case Saddlepoint.name:
            return Approximation(Saddlepoint(cast(SumProblem, problem)), half_step)
        case StudentT.name:
            return Approximation(StudentT(usual.mean, usual.deviation, total_freedom))
        case FisherF.name:
            return Approximation(FisherF(cast(ChiSquare, usual).freedom, total_freedom))
    return Approximation(usual)
