"""Exact tail probabilities, from the first of three engines that can give them.

    1. Counting, where it is estimated to be quick.          `_count_if_quick`
    2. Inversion, where its error bound leaves nine digits.  `_invert`
    3. Counting, up to the budget of time and memory.        `_count_within_budget`

An engine steps aside by answering None, as it also does when its answer fails a check. The
estimates never consult a clock, so the same data gets the same engine on every machine.
"""

import math
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace

from moodviz.basics.formatting import SMALLEST_P
from moodviz.basics.options import Method
from moodviz.engines import checks, inversion
from moodviz.engines.counting import QuickestPlan, count_lower_end, count_tails
from moodviz.engines.effort import Effort
from moodviz.engines.null import Bracketed, NullDistribution
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.gaps import GapProblem
from moodviz.engines.problems.subsets import SumProblem, smaller_sample
from moodviz.engines.table import Counted, Table
from moodviz.errors import TooLargeError

QUICK_SECONDS = 0.35
_SEARCH = 4  # with more queries than this, the caller is searching for a quantile


@dataclass(frozen=True)
class _Query:
    """P(K ≥ key) if `upper`, else P(K ≤ key); or, if not `cumulative`, P(K = key)."""

    key: int
    upper: bool
    cumulative: bool = True

    def put_to(self, law: Counted) -> float:
        if not self.cumulative:
            return law.exactly(self.key)
        return law.at_least(self.key) if self.upper else law.at_most(self.key)

    def checked(self, p: float, problem: Problem) -> float:
        checks.check_tail(problem, self.key, self.upper, p)
        return checks.probability(p)


class _End:
    """One end of a sum's distribution. The upper end is mirrored, so that both are lower ends."""

    def __init__(self, problem: SumProblem, upper: bool, margin: int, effort: Effort) -> None:
        """`margin` is how far past a key to count, for the sake of later queries."""
        self.problem, self._pivot = problem.mirrored() if upper else (problem, 0)
        self.inversion = inversion.LowerTail(self.problem, effort)
        self._margin, self._reach = margin, -1
        self._count: QuickestPlan[Counted] | None = None

    def as_lower(self, query: _Query) -> _Query:
        return replace(query, key=self._pivot - query.key, upper=False) if query.upper else query

    def count(self, query: _Query) -> QuickestPlan[Counted]:
        """Counting from this end as far as the query's key."""
        key = self.as_lower(query).key
        if self._count is None or self._count.built is None or self._reach < key:
            self._reach = key + self._margin
            self._count = count_lower_end(self.problem, self._reach)
        return self._count


class ExactTails(NullDistribution):
    """Tail probabilities of a problem's keys, by counting or inversion.

    Use it in a `with` block, which holds the memory of whatever was counted. `queries` is about
    how many probabilities will be asked for. Each raises `TooLargeError` if it is out of reach,
    or if all of them together need more than `effort`.
    """

    def __init__(
        self, problem: Problem, queries: int = 2, effort: Effort | None = None, invert: bool = True
    ) -> None:
        self._held = ExitStack()
        self.problem, self._effort = problem, effort or Effort()
        self.method: Method = "exact"
        self._whole = count_tails(problem, queries)
        self._searching = queries > _SEARCH
        self._invertible = invert and isinstance(problem, SumProblem) and inversion.applies(problem)
        self._inversion_is_likely = (
            self._invertible and smaller_sample(problem) >= inversion.SURE_SAMPLE
        )
        self._ends: dict[bool, _End] = {}
        self._known: dict[_Query, float] = {}
        # Between bounds that are attained, a tail of 0 has only underflowed.
        self._floor = 0.0 if problem.attained_bound(upper=False) is None else SMALLEST_P

    def __exit__(self, *error: object) -> None:
        self._held.close()

    # The engines, in order.

    def _answer(self, query: _Query) -> float:
        if query in self._known:
            return self._known[query]
        for engine in (self._count_if_quick, self._invert, self._count_within_budget):
            if (p := engine(query)) is not None:
                self._known[query] = p
                return p
        raise TooLargeError(
            "An exact answer for samples of this size would take too much "
            "time or memory. Use smaller samples, or a test with method='auto', which "
            "smooths or samples instead."
        )

    def _count_if_quick(self, query: _Query) -> float | None:
        if self._counts_whole:
            return self._ask(self._whole, query)
        end = self._end(query)
        if end and ((count := end.count(query)).built or count.seconds <= QUICK_SECONDS):
            return self._count_within_budget(query)
        return None

    def _invert(self, query: _Query) -> float | None:
        end = self._end(query)
        if end and self._invertible:
            with suppress(checks.FailedCheckError):
                p = end.inversion.probability(end.as_lower(query).key, query.cumulative)
                if p is not None:
                    p, self.method = query.checked(p, self.problem), "inversion"
                    return p
        return None

    def _count_within_budget(self, query: _Query) -> float | None:
        """From the nearer end alone, unless the whole law, which serves later queries, is near."""
        if end := self._end(query):
            count, worth = end.count(query), 8 if self._searching else 2
            whole_seconds = self._whole.plan.seconds if self._whole.plan else math.inf
            if count.built or worth * count.seconds <= whole_seconds:
                p = self._ask(count, end.as_lower(query))
                if p is not None:
                    return p
        return self._ask(self._whole, query)

    @property
    def _counts_whole(self) -> bool:
        """Whether one counted law answers every query."""
        whole = self._whole
        if whole.built or whole.seconds > self._effort.seconds:
            return whole.built is not None
        if whole.seconds <= QUICK_SECONDS:
            return True
        return whole.plan is not None and not self._inversion_is_likely

    def _end(self, query: _Query) -> _End | None:
        if isinstance(self.problem, SumProblem) and query.upper not in self._ends:
            margin = int(self.problem.deviation / 2) if self._searching else 0
            self._ends[query.upper] = _End(self.problem, query.upper, margin, self._effort)
        return self._ends.get(query.upper)

    def _ask(self, count: QuickestPlan[Counted], query: _Query) -> float | None:
        if not (count.built or self._effort.affords(count.seconds if count.plan else 0)):
            return None
        with ExitStack() as briefly:
            # An end keeps one row of all that it counted, so its memory is free again at once.
            while law := count.law(self._held if count is self._whole else briefly):
                try:
                    return query.checked(query.put_to(law), count.problem)
                except checks.FailedCheckError:
                    count.step_aside()
        return None

    # What callers ask.

    @property
    def table(self) -> Table | None:
        """The whole distribution, if that is what answers the queries."""
        law = self._whole.law(self._held) if self._counts_whole else None
        return law if isinstance(law, Table) else None

    def at_most(self, key: int) -> float:
        lowest, highest = self.problem.bounds
        if not lowest <= key < highest:
            return float(key >= highest)
        if not self._counts_whole and key > self.problem.moments[0]:
            return 1 - self.at_least(key + 1)
        return max(self._floor, self._answer(_Query(key, upper=False)))

    def at_least(self, key: int) -> float:
        lowest, highest = self.problem.bounds
        if not lowest < key <= highest:
            return float(key <= lowest)
        if not self._counts_whole and key < self.problem.moments[0]:
            return 1 - self.at_most(key - 1)
        return max(self._floor, self._answer(_Query(key, upper=True)))

    def exactly(self, key: int) -> float:
        lowest, highest = self.problem.bounds
        if not lowest <= key <= highest:
            return 0.0
        return self._answer(_Query(key, upper=key > self.problem.moments[0], cumulative=False))

    def bracketed(self, key: int, upper: bool) -> Bracketed:
        if isinstance(self.problem, GapProblem):  # one sweep of its paths gives either tail
            return super().bracketed(key, upper)
        by_halves = self._counts_whole and not self.table and not self.problem.slack
        if by_halves and upper != (key > self.problem.moments[0]):
            # The larger tail follows from the smaller, which saves matching the halves twice.
            outer = self.at_most(key) if upper else self.at_least(key)
            if outer < 0.75:
                return Bracketed.exactly(checks.probability(1 - outer + self.exactly(key)))
        return super().bracketed(key, upper)
