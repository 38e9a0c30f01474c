"""The populations that power is simulated from, each with median 0 and standard deviation 1."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from moodviz.basics.arrays import Floats


@dataclass(frozen=True)
class Population:
    name: str
    label: str
    description: str
    draw: Callable[[np.random.Generator, tuple[int, int]], Floats]
    density: Callable[[Floats], Floats]
    is_symmetric: bool = field(default=True, kw_only=True)


_ROOT_3, _LOG_2 = math.sqrt(3), math.log(2)

POPULATIONS = {
    population.name: population
    for population in (
        Population(
            "normal",
            "Normal",
            "normal",
            lambda rng, shape: rng.standard_normal(shape),
            lambda t: np.exp(-(t**2) / 2) / math.sqrt(2 * math.pi),
        ),
        Population(
            "uniform",
            "Uniform",
            "uniform",
            lambda rng, shape: rng.uniform(-_ROOT_3, _ROOT_3, shape),
            lambda t: np.where(np.abs(t) <= _ROOT_3, 1 / (2 * _ROOT_3), 0.0),
        ),
        Population(
            "heavy-tailed",
            "Heavy-tailed",
            "Student's t with 3 degrees of freedom",
            lambda rng, shape: rng.standard_t(3, shape) / _ROOT_3,
            lambda t: 2 / (math.pi * (1 + t**2) ** 2),
        ),
        Population(
            "skewed",
            "Skewed",
            "exponential",
            lambda rng, shape: rng.standard_exponential(shape) - _LOG_2,
            lambda t: (t >= -_LOG_2) * np.exp(-np.abs(t + _LOG_2)),
            is_symmetric=False,
        ),
    )
}
