"""The true size of the normal test over many sample sizes at once, sharing the counting."""

from collections import defaultdict
from collections.abc import Generator
from contextlib import closing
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
from moodviz.options import Alternative
from moodviz.problems import Problem, SumProblem
from moodviz.statistics import STATISTICS
from moodviz.tables import Progress

LARGEST_EQUAL = 100
LARGEST_GRID = 30
# A pair of sizes that would take longer than this on its own is left out, with all larger ones.
_MOST_SECONDS_A_PAIR = 0.3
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


def _wanted(symmetric: bool) -> dict[int, list[int]]:
    """For each total, the values of m; if `symmetric`, only those up to n."""
    pairs = {(m, m) for m in range(2, LARGEST_EQUAL + 1)}
    pairs |= {(m, n) for m in range(2, LARGEST_GRID + 1) for n in range(2, LARGEST_GRID + 1)}
    by_total = defaultdict(list)
    for m, n in sorted(pairs):
        if m <= n or not symmetric:
            by_total[m + n].append(m)
    return dict(sorted(by_total.items()))


def _nested(test: str, totals: list[int]) -> bool:
    """Whether each total's scores are the first of the largest one's, as Mood's are."""
    *others, largest = (untied_problem(2, total - 2, test) for total in totals)
    if not isinstance(largest, SumProblem) or lattice.plan_table(largest) is None:
        return False
    scores = largest.every_score()
    return all(np.array_equal(other.every_score(), scores[: other.total]) for other in others)


def _in_one_pass(
    test: str, wanted: dict[int, list[int]]
) -> Generator[tuple[Problem, Law], None, None]:
    largest = max(wanted)
    scores = untied_problem(2, largest - 2, test).every_score()
    with memory.reserve(_PASS_BYTES):
        for prefix in lattice.nested_tables(scores, largest // 2):
            for m in wanted.get(prefix.seen, []):
                yield untied_problem(m, prefix.seen - m, test), prefix.table(m)


def _one_by_one(
    test: str, wanted: dict[int, list[int]]
) -> Generator[tuple[Problem, Law], None, None]:
    for total, sizes in wanted.items():
        hardest = untied_problem(total // 2, total - total // 2, test)
        if counting_seconds(hardest, 2) > _MOST_SECONDS_A_PAIR:
            return
        for m in sizes:
            problem = untied_problem(m, total - m, test)
            with ExactTails(problem) as tails:
                yield problem, tails


def _survey(test: str, alpha: float, alternative: Alternative, progress: Progress) -> Survey:
    statistic = STATISTICS[test]
    wanted = _wanted(statistic.is_sum)
    sizes: dict[Pair, float] = {}
    gaps: dict[int, float] = {}
    for parity in (0, 1):
        part = {total: ms for total, ms in wanted.items() if total % 2 == parity}
        count = _in_one_pass if _nested(test, list(part)) else _one_by_one
        # Closed at once if `progress` interrupts, so that the memory it holds is released.
        with closing(count(test, part)) as laws:
            for done, (problem, law) in enumerate(laws):
                m, n = problem.m, problem.total - problem.m
                sizes[m, n] = true_size(law, problem, statistic, alpha, alternative)
                if statistic.is_sum and m < n:
                    # The sums of x and y add up to a constant, so swapping them swaps the tails.
                    sizes[n, m] = sizes[m, n]
                    if alternative != "two-sided":
                        opposite: Alternative = "less" if alternative == "greater" else "greater"
                        sizes[n, m] = true_size(law, problem, statistic, alpha, opposite)
                if m == n and isinstance(law, Table):
                    gaps[m] = largest_gap(law, problem)
                elif m == n and counting_seconds(problem) <= _MOST_SECONDS_A_PAIR:
                    gaps[m] = largest_gap(whole_table(problem), problem)
                if done % 20 == 0:
                    progress((parity + done / sum(map(len, part.values()))) / 2)
    return Survey(sizes, gaps)


def survey(
    test: str, alpha: float, alternative: Alternative, progress: Progress = lambda done: None
) -> Survey:
    """m = n up to 100 and every m, n up to 30, or as far as the test can be counted."""
    key = "survey", test, alpha, alternative
    return CACHE.get(key, lambda: _survey(test, alpha, alternative, progress))
