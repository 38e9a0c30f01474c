"""The true size of the normal test over many sample sizes at once, sharing the counting."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from moodviz import memory
from moodviz.adequacy import largest_gap, true_size
from moodviz.cache import CACHE
from moodviz.distribution import untied_problem
from moodviz.engines import lattice
from moodviz.engines.choose import ExactTails, counting_seconds, whole_table
from moodviz.engines.plan import Law
from moodviz.engines.table import Table
from moodviz.options import ALTERNATIVES, Alternative
from moodviz.problems import Problem, SumProblem
from moodviz.statistics import STATISTICS
from moodviz.tables import Progress

LARGEST_EQUAL = 100
LARGEST_GRID = 30
ALPHAS = (0.1, 0.05, 0.025, 0.02, 0.01, 0.005, 0.0025, 0.001)
# A pair of sizes that would take longer than this on its own is left out, with all larger ones.
_MOST_SECONDS_A_PAIR = 1.0
_PASS_BYTES = 90 * 2**20

Pair = tuple[int, int]


@dataclass(frozen=True)
class Survey:
    """For one test, alpha and alternative. A pair that cannot be counted is absent."""

    sizes: dict[Pair, float]
    gaps: dict[int, float]  # between the cdfs, at m = n

    @property
    def equal(self) -> dict[int, float]:
        return {m: size for (m, n), size in sorted(self.sizes.items()) if m == n}


def _wanted(test: str) -> dict[int, list[int]]:
    """For each total, the values of m."""
    pairs = {(m, m) for m in range(2, LARGEST_EQUAL + 1)}
    pairs |= {(m, n) for m in range(2, LARGEST_GRID + 1) for n in range(2, LARGEST_GRID + 1)}
    by_total = defaultdict(list)
    for m, n in sorted(pairs):
        by_total[m + n].append(m)
    return dict(sorted(by_total.items()))


def _nested(test: str, totals: list[int]) -> bool:
    """Whether each total's scores are the first of the largest one's, as Mood's are."""
    *others, largest = (untied_problem(1, total - 1, test) for total in totals)
    if not isinstance(largest, SumProblem) or lattice.plan_table(largest) is None:
        return False
    scores = largest.every_score()
    return all(np.array_equal(other.every_score(), scores[: other.total]) for other in others)


def _in_one_pass(test: str, wanted: dict[int, list[int]]) -> Iterator[tuple[Problem, Law]]:
    largest = max(wanted)
    scores = untied_problem(1, largest - 1, test).every_score()
    with memory.reserve(_PASS_BYTES):
        for prefix in lattice.nested_tables(scores, largest // 2):
            for m in wanted.get(prefix.seen, []):
                problem, table = untied_problem(m, prefix.seen - m, test), prefix.table(m)
                # With m > n the problem's keys are shifted; both start at the least sum.
                yield problem, table.shifted(problem.bounds[0] - int(table.keys[0]))


def _one_by_one(test: str, wanted: dict[int, list[int]], queries: int) -> Iterator[tuple[Problem, Law]]:
    for total, sizes in wanted.items():
        hardest = untied_problem(total // 2, total - total // 2, test)
        if counting_seconds(hardest, queries) > _MOST_SECONDS_A_PAIR / (1 if len(sizes) == 1 else 4):
            return
        for m in sizes:
            problem = untied_problem(m, total - m, test)
            with ExactTails(problem, queries) as tails:
                yield problem, tails


def _survey(test: str, levels: list[tuple[float, Alternative]], progress: Progress) -> list[Survey]:
    statistic, wanted = STATISTICS[test], _wanted(test)
    sizes: list[dict[Pair, float]] = [{} for _ in levels]
    gaps: dict[int, float] = {}
    for parity in (0, 1):
        part = {total: ms for total, ms in wanted.items() if total % 2 == parity}
        laws = _in_one_pass(test, part) if _nested(test, list(part)) else _one_by_one(test, part, 2 * len(levels))
        for problem, law in laws:
            m, n = problem.m, problem.total - problem.m
            for found, level in zip(sizes, levels, strict=True):
                found[m, n] = true_size(law, problem, statistic, *level)
            if m == n and isinstance(law, Table):
                gaps[m] = largest_gap(law, problem)
            elif m == n and counting_seconds(problem) <= _MOST_SECONDS_A_PAIR / 2:
                gaps[m] = largest_gap(whole_table(problem), problem)
            if abs(m - n) <= 1:
                progress(len(sizes[0]) / sum(map(len, wanted.values())))
    return [Survey(found, gaps) for found in sizes]


def survey(test: str, alpha: float, alternative: Alternative, progress: Progress = lambda done: None) -> Survey:
    """m = n up to 100 and every m, n up to 30, or as far as the test can be counted."""
    return CACHE.get(
        ("survey", test, alpha, alternative), lambda: _survey(test, [(alpha, alternative)], progress)[0]
    )
