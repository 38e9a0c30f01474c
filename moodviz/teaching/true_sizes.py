"""The true size of the normal test for many pairs of sample sizes at once, sharing the counting."""

import math
from collections import defaultdict
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from moodviz.basics import memory
from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.cache import CACHE, cached
from moodviz.basics.options import COMMON_ALPHAS, Alternative, Method
from moodviz.distribution.adequacy import (
    TrueSize,
    curve_cdf,
    curve_limits,
    largest_gap,
    normal_limits,
    per_tail,
    sides,
)
from moodviz.distribution.critical_values import Progress
from moodviz.distribution.null import Null, untied_problem
from moodviz.engines import choice
from moodviz.engines.counting import lattice, variance_grid, whole_table
from moodviz.engines.null import NullDistribution
from moodviz.engines.problems.subsets import SubsetProblem, SumProblem, VarianceProblem
from moodviz.engines.table import Table
from moodviz.statistics import STATISTICS, Sizes

LARGEST_EQUAL = 100
LARGEST_GRID = 30
_LOG_FEW = math.log(3e9)  # arrangements, which are counted in a few milliseconds
_LISTED_UP_TO = 11
_FINE_LATTICE = 10**5  # steps in a standard deviation
_VARIANCE_PASS_BYTES = 260 * 2**20
_PASS_BYTES = 180 * 2**20
_COMMON_LEVELS = tuple(sorted({alpha / tails for alpha in COMMON_ALPHAS for tails in (1, 2)}))

Pair = tuple[int, int]


def _wanted(test: str, parity: int) -> dict[int, list[int]]:
    """For each even or odd total, the values of m. A sum of scores needs only those up to n."""
    pairs = {(m, m) for m in range(2, LARGEST_EQUAL + 1)}
    pairs |= {(m, n) for m in range(2, LARGEST_GRID + 1) for n in range(2, LARGEST_GRID + 1)}
    by_total = defaultdict(list)
    for m, n in sorted(pairs):
        if (m + n) % 2 == parity and (m <= n or not STATISTICS[test].is_sum):
            by_total[m + n].append(m)
    return dict(sorted(by_total.items()))


@cached
def _nested(test: str) -> bool:
    """Whether the scores for each total begin with those for two fewer, as Mood's do."""
    for parity in (0, 1):
        *others, largest = (untied_problem(2, total - 2, test) for total in _wanted(test, parity))
        if not isinstance(largest, SumProblem) or lattice.plan_table(largest) is None:
            return False
        scores = largest.every_score()
        if not all(np.array_equal(each.every_score(), scores[: each.total]) for each in others):
            return False
    return True


def _in_one_pass(
    test: str, wanted: dict[int, list[int]]
) -> Generator[tuple[SubsetProblem, Table], None, None]:
    largest = max(wanted)
    scores = untied_problem(2, largest - 2, test).every_score()
    with memory.reserve(_PASS_BYTES):
        for prefix in lattice.nested_tables(scores, largest // 2):
            for m in wanted.get(prefix.seen, []):
                yield untied_problem(m, prefix.seen - m, test), prefix.table(m)


def _central_keys(problem: SubsetProblem) -> list[int]:
    return [int(problem.moments[0] + problem.deviation * i / 10) for i in range(-20, 21, 2)]


@dataclass(frozen=True)
class _Counted:
    test: str
    other_curve: str
    tails: dict[Pair, Floats] = field(default_factory=dict)  # at the `_limits`
    gaps: dict[int, float] = field(default_factory=dict)
    smoothed: set[Pair] = field(default_factory=set)

    def _null(self, problem: SubsetProblem) -> Null:
        return Null(self.test, (problem.m, problem.total - problem.m), other_curve=self.other_curve)

    def _limits(
        self, problem: SubsetProblem, levels: tuple[float, ...]
    ) -> list[list[tuple[int, int]]]:
        """By level, without and with any continuity correction: the last key of each tail."""
        if self.other_curve:
            found = [[curve_limits(self._null(problem), level)] for level in levels]
        else:
            found = [[normal_limits(problem, level, c) for c in (False, True)] for level in levels]
        return [[(math.floor(low), math.ceil(high)) for low, high in pair] for pair in found]

    def add(
        self, problem: SubsetProblem, levels: tuple[float, ...], law: NullDistribution | Table
    ) -> None:
        at_most, at_least = cache(law.at_most), cache(law.at_least)
        # On a lattice this fine, half a step makes no difference that is worth a query.
        used = 1 if problem.deviation > _FINE_LATTICE else 2
        tails = [
            [(at_most(a), at_least(b)) for a, b in pair[:used]]
            for pair in self._limits(problem, levels)
        ]
        self._keep(problem, np.array(tails), law if isinstance(law, Table) else at_most)

    def add_from(
        self, problem: SubsetProblem, levels: tuple[float, ...], cdf: Callable[[Ints], Floats]
    ) -> None:
        """Where every call is a sweep of a large table."""
        limits = np.array(self._limits(problem, levels)) - [0, 1]
        keys = np.unique(
            [*limits.flat, *(_central_keys(problem) if 2 * problem.m == problem.total else ())]
        )
        below = cdf(keys)
        tails = abs(below[keys.searchsorted(limits)] - [0, 1]).round(13)
        self._keep(problem, tails, lambda key: float(below[keys.searchsorted(key)]))

    def _keep(
        self, problem: SubsetProblem, tails: Floats, law: Table | Callable[[int], float]
    ) -> None:
        m, n = problem.m, problem.total - problem.m
        other = (
            self._null(problem).approximation
            if self.other_curve and m == n and problem.deviation
            else None
        )
        if m == n and not isinstance(law, Table) and m <= _LISTED_UP_TO:
            law = whole_table(problem)
        if m == n and isinstance(law, Table):
            self.gaps[m] = largest_gap(law, problem, other)
        elif m == n and callable(law):  # the steps are small by now, and so left out
            keys = _central_keys(problem)
            gaps = np.array([law(key) for key in keys]) - curve_cdf(problem, np.array(keys), other)
            self.gaps[m] = float(abs(gaps).max())
        self.tails[m, n] = tails

    def add_on_its_own(self, problem: SubsetProblem, levels: tuple[float, ...]) -> None:
        def work(null: NullDistribution) -> None:
            self.add(problem, levels, null)
            if null.method == "smoothed":
                self.smoothed.add((problem.m, problem.total - problem.m))

        choice.answer(problem, choice.for_a_survey(_counts_at_once(problem)), work)


def _counts_at_once(problem: SubsetProblem) -> bool:
    """Whether counting takes about as long as smoothing."""
    if not isinstance(problem, SumProblem):
        return False
    return bool(problem.scores[-1] <= 4 * problem.total or problem.log_arrangements < _LOG_FEW)


def _count(test: str, other_curve: str, levels: tuple[float, ...], progress: Progress) -> _Counted:
    counted = _Counted(test, other_curve)
    wanted = [_wanted(test, parity) for parity in (0, 1)]
    pairs = [(m, total - m) for each in wanted for total, sizes in each.items() for m in sizes]

    def report() -> None:
        progress(len(counted.tails) / len(pairs))

    if _nested(test):
        for each in wanted:
            # Closed at once if `progress` interrupts, so that the memory it holds is released.
            with closing(_in_one_pass(test, each)) as laws:
                for problem, table in laws:
                    counted.add(problem, levels, table)
                    report()
    elif isinstance(untied_problem(2, 2, test), VarianceProblem):
        with memory.reserve(_VARIANCE_PASS_BYTES):
            for m, n, cdf in variance_grid.cdfs(LARGEST_GRID):
                counted.add_from(untied_problem(m, n, test), levels, cdf)
                report()
    for m, n in pairs:
        if (m, n) not in counted.tails:
            counted.add_on_its_own(untied_problem(m, n, test), levels)
            report()
    return counted


def every_pair(
    test: str,
    alpha: float,
    alternative: Alternative,
    progress: Progress,
    continuity: bool,
    other_curve: str = "",
) -> tuple[dict[Sizes, TrueSize], dict[int, float]]:
    """At m = n up to 100, and every m and n up to 30; and the gaps between the cdfs at m = n."""
    statistic, level = STATISTICS[test], per_tail(alpha, alternative)
    # The one pass has whole tables in hand, so the other common levels come almost free.
    are_free = level in _COMMON_LEVELS and _nested(test) and not other_curve
    levels = _COMMON_LEVELS if are_free else (level,)
    entry = "survey", test, other_curve, levels
    counted = CACHE.get(entry, lambda: _count(test, other_curve, levels, progress))

    sizes: dict[Sizes, TrueSize] = {}
    used = sides(statistic, alternative)
    for (m, n), tails in counted.tails.items():
        lower, upper = tails[levels.index(level), -1 if continuity else 0].tolist()
        method: Method = "smoothed" if (m, n) in counted.smoothed else "exact"
        if statistic.is_sum:  # the sums of x and y add up to a constant, so their tails swap
            sizes[n, m] = TrueSize.from_tails((upper, lower), used, method)
        sizes[m, n] = TrueSize.from_tails((lower, upper), used, method)
    return sizes, dict(sorted(counted.gaps.items()))
