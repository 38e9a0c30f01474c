"""Cheap checks at run time, for counting, inversion and smoothed p-values.

An engine that fails one steps aside. Monte Carlo and the rough tails of pictures are not checked.

The number of arrangements and the mean and variance of the key have closed forms, which owe
nothing to any engine.
"""

import math

from moodviz.engines.problems.base import Problem
from moodviz.engines.table import Counted

# Far above a law's rounding, and far below what an overflow or a lost row does.
_MASS_ERROR = 1e-7  # logarithms of factorials near a million are good to about 1e-8
_ROUNDING = 1e-9


class FailedCheckError(ArithmeticError):
    """An engine's result cannot be right."""


class OutgrownError(FailedCheckError):
    """A count has outgrown the memory that its plan estimated. Nothing in it is wrong."""


def check_law(law: Counted, problem: Problem, complete: bool = True) -> None:
    """Its probabilities add up to 1, and have the key's mean.

    A law that is not `complete` lumps its upper part together, which can only lower its mean.
    """
    scale = max(1, problem.bounds[1])
    mass, mean = law.mass_and_mean(scale)
    excess = mean - float(problem.moments[0] / scale) if problem.has_moments else 0.0
    least = -_ROUNDING if complete else -math.inf
    if not (abs(mass - 1) <= _MASS_ERROR and least <= excess <= _ROUNDING):
        raise FailedCheckError(f"The total mass is {mass}, and the mean is off by {excess}.")


def probability(p: float) -> float:
    """p, with its rounding past 0 or 1 removed. Anything further out, or NaN, is a fault."""
    if not -_ROUNDING <= p <= 1 + _ROUNDING:
        raise FailedCheckError(f"{p} is not a probability.")
    return min(max(p, 0.0), 1.0)


def check_tail(problem: Problem, key: int, upper: bool, p: float) -> None:
    """Cantelli's inequality: a tail that starts z deviations out holds at most 1 / (1 + z²)."""
    outwards = problem.z(key) if upper else -problem.z(key)
    if problem.has_moments and outwards > 0 and not p <= 1 / (1 + outwards * outwards) + _ROUNDING:
        raise FailedCheckError(f"No tail that far from the mean holds {p}.")
