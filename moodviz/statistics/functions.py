"""A statistic that is just a function of the data. It is called on each arrangement.

It needs no moments and no engine of its own: the design lists or shuffles the arrangements.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from numbers import Real
from typing import Any, Self

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.options import MethodRequest, Seed, Ties, generator
from moodviz.basics.stopping import checkpoint
from moodviz.engines import monte_carlo
from moodviz.engines.curves import SciPyCurve
from moodviz.engines.problems import listed
from moodviz.engines.problems.listed import ListedProblem, Ruler
from moodviz.errors import InputError, TooLargeError
from moodviz.samples.observations import Observations
from moodviz.samples.pooled import Pooled
from moodviz.statistics.arrangements import BY_DESIGN
from moodviz.statistics.kinds import Aspect, Statistic
from moodviz.statistics.scoring import Computed, Scored

Function = Callable[..., float]

# What a function costs is unknown, so these limits count calls, and the values passed in them.
_MOST_CALLS: dict[MethodRequest | None, int] = {None: 20_000, "exact": 3_000_000, "monte-carlo": 0}
_USUAL_CALLS, _MOST_DRAWS, _MOST_CELLS, _BLOCK_CELLS = 200_000, 9_999, 2e8, 2**18
_FEW_DIGITS = (
    "The values differ only in digits that the function's own arithmetic may round away, which "
    "can make or break ties. Subtract a common offset, or use a named test."
)


@dataclass(frozen=True, eq=False)
class _Called(Computed):
    observed_value: float

    @property
    def value(self) -> float:
        return self.observed_value


@dataclass(frozen=True, kw_only=True)
class FunctionStatistic(Statistic):
    """A statistic that is called on each arrangement.

    `function` gets what the design's `rearranged` gives, which is usually the samples. Set
    `on_ranks` if only the order of the values matters; it then has tables of critical values.
    `step` gives, from the sizes, how far apart its values lie, so that each gets a bar of its own.
    `curve_at` gives, from the sizes, an approximating SciPy distribution; name it in `curve`.
    """

    function: Function
    step: Callable[..., Fraction] | None = None
    curve_at: Callable[..., Any] | None = None
    on_ranks: bool = False
    is_sum: bool = False
    method: MethodRequest | None = None  # None for a page, which cannot wait as long as a test
    rng: Seed = 0

    @property
    def adds_values(self) -> bool:
        return False

    @property
    def is_slow(self) -> bool:
        return True

    def for_request(self, method: MethodRequest, rng: Seed) -> Self:
        return replace(self, method=method, rng=rng)

    def check_data(self, data: Observations) -> None:
        if not self.on_ranks:
            data.require_unchanged("A test function")

    def _call(self, *samples: Floats) -> float:
        value: object = self.function(*samples)
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value.item()
        if not isinstance(value, Real | np.bool_) or math.isnan(value):
            what = "a whole result" if hasattr(value, "statistic") else f"{value!r:.60}"
            raise InputError(
                f"The test function returned {what} for an arrangement of the data. "
                "It must return one number, the statistic, for every arrangement."
            )
        return float(value)

    def _values(self, pooled: Pooled, blocks: Iterable[Ints]) -> Floats:
        found = []
        for labels in blocks:
            checkpoint()
            found += [
                self._call(*each) for each in BY_DESIGN[self.design].rearranged(pooled, labels)
            ]
        return np.array(found)

    def _arrangements(self, pooled: Pooled, log_count: float) -> tuple[Iterable[Ints], bool]:
        """Blocks of all of them if they are few, else of random ones; and whether it is those."""
        design, total = BY_DESIGN[self.design], pooled.total
        block = max(1, _BLOCK_CELLS // total)
        most = min(_MOST_CALLS.get(self.method, _USUAL_CALLS), _MOST_CELLS / total)
        if most and log_count <= math.log(most):
            every = design.every(pooled)
            return np.split(every, range(block, len(every), block)), False
        if self.method == "exact":
            raise TooLargeError(
                "These samples have too many arrangements to call a function on each. Use "
                "method='monte-carlo', or one of the named tests."
            )
        draws, rng = monte_carlo.round_draws(_MOST_CELLS / total, _MOST_DRAWS), generator(self.rng)
        counts = (min(block, draws - done) for done in range(0, draws, block))
        return (design.shuffled(pooled, count, rng) for count in counts), True

    def _scored(self, pooled: Pooled, ties: Ties) -> Scored:
        design = BY_DESIGN[self.design]
        sizes = design.sizes_of(pooled)
        blocks, is_sample = self._arrangements(pooled, design.log_arrangements(sizes))
        observed = float(self._values(pooled, [pooled.labels[np.newaxis]])[0])
        values = self._values(pooled, blocks)
        tolerance = listed.tolerance(values, observed, pooled.values[np.isfinite(pooled.values)])
        with_observed = np.append(values, observed)
        ruler = Ruler.of(with_observed, tolerance, self.step(*sizes) if self.step else None)
        keys, counts = np.unique(ruler.keys(values), return_counts=True)
        problem = ListedProblem(
            keys=keys,
            counts=counts,
            offset=Fraction(ruler.least),
            step=ruler.step,
            slack=ruler.slack,
            log_all=design.log_arrangements(sizes),
            is_sample=is_sample,
            is_finite=bool(np.isfinite(with_observed).all()),
            own_curve=SciPyCurve(self.curve, self.curve_at(*sizes)) if self.curve_at else None,
        )

        def to_keys(labels: Ints) -> Ints:
            return ruler.keys(self._values(pooled, [labels]))

        return _Called(problem, pooled.group, pooled.sizes, to_keys, pooled.labels, observed)

    def group_scores(self, pooled: Pooled, ties: Ties = "midrank") -> Floats:
        return pooled.values

    def notes(self, pooled: Pooled, scored: Scored) -> list[str]:
        assert isinstance(scored.problem, ListedProblem)
        notes = []
        if scored.problem.is_sample and not self.one_tailed:
            notes.append("The mean and variance behind z are estimated from the draws.")
        if not self.on_ranks and listed.may_lose_digits(pooled.values):
            notes.append(_FEW_DIGITS)
        return notes


# What a user's own function becomes. A result keeps its name, and not the function.
ANY_FUNCTION = FunctionStatistic(
    name="function",
    label="Function",
    title="The permutation test",
    symbol="T",
    formula="T",
    meaning="the function's value",
    compares=Aspect.ANY,
    rises_with_x=True,
    evenly_spaced=False,
    function=lambda *samples: math.nan,
)
