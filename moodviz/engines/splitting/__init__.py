"""Far tails, where plain random arrangements would find too few hits.

`levels` has the method, and `walks` the moves between the arrangements of each kind of problem.
The estimate is the mean of independent runs. Its interval is Student's, on the scale of logarithms.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from moodviz.basics import memory
from moodviz.basics.formatting import SMALLEST_P
from moodviz.basics.options import Method
from moodviz.engines import monte_carlo
from moodviz.engines.null import Bracketed, NullDistribution
from moodviz.engines.problems.base import Problem
from moodviz.engines.splitting import tables as _tables  # noqa: F401 (it registers its walk)
from moodviz.engines.splitting.levels import RUNS, Runs, affordable, climb, reach
from moodviz.engines.splitting.walks import Walk, walk_of

_BYTES = 160 * 2**20
_LIFT = 1e-7  # of a standard deviation, where keys are finer than that
_ROUNDING = 1e-11  # of a key that floats have followed through many swaps
_WILD = 1e5  # the scores' range, over that of the middle half of the distinct ones


def usable_walk(problem: Problem) -> Walk | None:
    """None if the problem has none, or if a wild score leaves floats too few digits of the rest."""
    if not (0 < problem.deviation < 1e150 and (walk := walk_of(problem))):
        return None
    for scores in walk.scores[:, 0], walk.labels:
        distinct = np.unique(scores).astype(float)
        if len(distinct) > 3 and np.ptp(distinct) > _WILD * np.ptp(
            distinct[1:][: len(distinct) // 2]
        ):
            return None
    return walk


def _levels(p: float) -> float:
    return 1 - math.log2(max(p, SMALLEST_P))


def expected_error(walk: Walk, p: float, seconds: float) -> float:
    """The standard deviation of the logarithm of an estimate of p; infinite if out of reach."""
    if (levels := _levels(p)) > reach(walk, seconds):
        return math.inf
    return 1.5 * math.sqrt(levels / (RUNS * affordable(walk, levels, seconds)))


def combined(runs: Runs) -> Bracketed:
    """An upper bound if most runs did not arrive. Else those few count as 0."""
    from scipy.special import stdtrit  # slow to import, and most requests do without

    is_bound = runs.arrived.mean() < 0.5
    logs = runs.log_estimates if is_bound else np.where(runs.arrived, runs.log_estimates, -np.inf)
    shares = np.exp(logs - logs.max())
    error = max(
        shares.std(ddof=1) / shares.mean() / math.sqrt(RUNS), math.sqrt(runs.least_variance)
    )
    factor = math.exp(stdtrit(RUNS - 1, (1 + monte_carlo.CONFIDENCE) / 2) * error)
    p = math.exp(logs.max()) * float(shares.mean())
    high = min(1.0, p * factor)
    if is_bound:
        return Bracketed(high, 0.0, high, guaranteed=False, runs=RUNS)
    # Many levels with few arrangements raise the estimate. This allowance is from counted cases.
    levels_an_arrangement = RUNS * runs.least_variance
    low = p / factor / math.exp(levels_an_arrangement**2 / 3)
    return Bracketed(p, low, high, guaranteed=False, runs=RUNS)


@dataclass(eq=False)
class SplitTails(NullDistribution):
    """A tail that the `first_draws` hardly reached is split. They answer for any other."""

    problem: Problem
    walk: Walk
    first_draws: NullDistribution
    guess: float  # of a far tail, by which the time is shared among the levels
    seconds: float  # for each
    rng: np.random.Generator
    method: Method = "monte-carlo"
    _found: dict[tuple[int, bool], Bracketed] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.draws = self.first_draws.draws

    def _split(self, key: int, upper: bool) -> Bracketed:
        problem, sign = self.problem, 1 if upper else -1
        if sign * key > sign * problem.bounds[upper]:
            return Bracketed(0.0, 0.0, 0.0, guaranteed=True, runs=RUNS)
        goal = sign * key - max(0.5, _ROUNDING * abs(key))
        lift = max(0.5, _LIFT * float(problem.deviation))
        with memory.reserve(_BYTES):
            found = combined(
                climb(self.walk, goal, sign, lift, _levels(self.guess), self.seconds, self.rng)
            )
        if not found.low:
            return found
        least = max(math.exp(-problem.log_arrangements), SMALLEST_P)  # one arrangement
        value, low = max(found.value, least), max(found.low, least * (1 - 1e-9))
        return Bracketed(value, low, max(found.high, value * found.high / found.value), False, RUNS)

    def bracketed(self, key: int, upper: bool) -> Bracketed:
        if (key, upper) not in self._found:
            drawn = self.first_draws.bracketed(key, upper)
            self._found[key, upper] = self._split(key, upper) if drawn.value < 0.5 else drawn
        return self._found[key, upper]

    def at_most(self, key: int) -> float:
        return self.bracketed(key, upper=False).value

    def at_least(self, key: int) -> float:
        return self.bracketed(key, upper=True).value
