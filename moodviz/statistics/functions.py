"""Any function T of the two samples, called on each arrangement or on random ones.

This is the definition of a permutation test, with nothing to shorten it:

    P(T ≥ t) = #{arrangements with T ≥ t - ε} / C(N, m).

The arrangements come in the order of Odiase and Ogbonmwan (2005), from `exchanges`. In the
code, T is `function`, t is `observed`, and ε, which allows for T's rounding, is `tolerance`.
"""

import math
from collections.abc import Callable, Iterable
from numbers import Real

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.engines.exchanges import exchange_blocks
from moodviz.errors import InputError

Function = Callable[[Floats, Floats], float]

_BLOCK_CELLS = 2**18
_LAST_BITS = 1e-14
_LARGEST_SHARE = 1e-4


def _call(function: Function, x: Floats, y: Floats) -> float:
    value: object = function(x, y)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, Real | np.bool_) or math.isnan(value):
        raise InputError(
            f"The test function returned {value!r:.60} for an arrangement of the data. "
            "It must return one number for every arrangement."
        )
    return float(value)


def _evaluate(function: Function, x: Floats, y: Floats, blocks: Iterable[Ints]) -> Floats:
    pooled, m = np.concatenate([x, y]), len(x)
    rows = (row for order in blocks for row in pooled[order])
    return np.fromiter((_call(function, row[:m], row[m:]) for row in rows), float)


def observed_value(function: Function, x: Floats, y: Floats) -> float:
    return _call(function, x.copy(), y.copy())


def every_value(function: Function, x: Floats, y: Floats) -> Floats:
    return _evaluate(function, x, y, (order for _, order in exchange_blocks(len(x), len(y))))


def random_values(
    function: Function, x: Floats, y: Floats, draws: int, rng: np.random.Generator
) -> Floats:
    total = len(x) + len(y)
    block = max(1, _BLOCK_CELLS // total)
    blocks = (
        rng.permuted(np.tile(np.arange(total), (min(block, draws - done), 1)), axis=1)
        for done in range(0, draws, block)
    )
    return _evaluate(function, x, y, blocks)


def mean_and_deviation(values: Floats) -> tuple[float, float]:
    """NaN if a value is infinite. Scaled first, so that no square overflows or vanishes."""
    if not np.isfinite(values).all():
        return math.nan, math.nan
    scale = 2.0 ** (math.frexp(np.abs(values).max())[1] - 1)
    return scale * float((values / scale).mean()), scale * float((values / scale).std())


def tolerance(values: Floats, observed: float, data: Floats) -> float:
    """How close two of the function's values must be to count as equal.

    Rounding inside the function is unknown. It is taken to be the last bits of the value itself,
    and of the data where an offset cancels; but never more than a small share of the typical
    distance between values.
    """
    distances = np.abs(values[np.isfinite(values)] / 2 - observed / 2)
    if not math.isfinite(observed) or not len(distances):
        return 0.0
    size, width = float(np.abs(data).max()), float(np.ptp(data / 2))
    typical = 2 * float(np.quantile(distances, 0.75))
    if (
        typical <= 100 * _LAST_BITS * abs(observed) or typical <= _LAST_BITS * size
    ):  # most arrangements may be tied
        typical = 2 * float(distances.max())
    cancelled = max(1.0, size / width) if width else 1.0
    return min(_LAST_BITS * (abs(observed) + typical * cancelled), _LARGEST_SHARE * typical)


def may_lose_digits(data: Floats) -> bool:
    """Whether neighbouring values usually differ in digits that sums of floats round away."""
    gaps = np.diff(np.unique(data / 2))
    return len(gaps) > 0 and bool(np.median(gaps) < 100 * _LAST_BITS * np.abs(data).max())
