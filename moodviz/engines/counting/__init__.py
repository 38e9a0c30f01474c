"""The quickest of the ways to count a problem, from estimates made before any work.

Each module here registers its own ways, with `plan.way_to_count`.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from typing import Generic, TypeVar

import numpy as np

from moodviz.basics import memory
from moodviz.basics.cache import CACHE
from moodviz.basics.discovery import import_every_module
from moodviz.engines.checks import FailedCheckError, check_law
from moodviz.engines.counting import lattice
from moodviz.engines.counting.plan import Counts, Plan, plans_for
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.signs import SignProblem
from moodviz.engines.problems.subsets import SumProblem
from moodviz.engines.table import Counted, Table
from moodviz.errors import TooLargeError

import_every_module(__name__, __path__)

BUDGET_SECONDS = 4.0
BUDGET_BYTES = 350 * 2**20
_NOT_WORTH_COMPARING = 1e-3  # seconds: a plan this quick is taken without estimating the rest

_MOST_REMEMBERED = 200  # observations, of a problem whose plan is cached

_L = TypeVar("_L", bound=Counted)


def table_plans(problem: Problem) -> Iterator[Plan[Table] | None]:
    """The ways to count the whole distribution; None for one that does not apply."""
    return plans_for(problem, Counts.TABLE)


def tail_plans(problem: Problem) -> Iterator[Plan[Counted] | None]:
    """The ways to count any tail."""
    return plans_for(problem, *Counts)


class QuickestPlan(Generic[_L]):
    """The quickest plan within the budget. If its law fails a check, the next takes its place."""

    def __init__(
        self,
        problem: Problem,
        plans: Callable[[], Iterable[Plan[_L] | None]],
        queries: int = 0,
        purpose: str = "",
    ) -> None:
        """`purpose` names the plans, where they are the same for every equal problem."""
        self.problem, self._plans, self._queries = problem, plans, queries
        self._failed: set[str] = set()
        self.built: _L | None = None
        is_small = (
            isinstance(problem, SumProblem | SignProblem) and problem.total <= _MOST_REMEMBERED
        )
        if is_small and purpose:
            # For small samples, comparing the plans takes longer than looking up a known count.
            entry = "plan", purpose, queries, problem.fingerprint
            (self.plan,) = CACHE.get(entry, lambda: [self._quickest()])
        else:
            self.plan = self._quickest()

    @property
    def seconds(self) -> float:
        """To build the law and answer the queries; infinite if no plan is within the budget."""
        return self.plan.cost(self._queries) if self.plan else math.inf

    def _quickest(self) -> Plan[_L] | None:
        best, least = None, BUDGET_SECONDS
        for plan in filter(None, self._plans()):
            cost = plan.cost(self._queries)
            if cost < least and plan.memory <= BUDGET_BYTES and plan.engine not in self._failed:
                best, least = plan, cost
            if least < _NOT_WORTH_COMPARING:
                break
        return best

    def _build(self, plan: Plan[_L], holding: ExitStack) -> _L:
        def checked() -> _L:
            with np.errstate(all="ignore"):  # the check sees what an overflow leaves behind
                law = plan.build()
                check_law(law, self.problem, plan.complete)
            return law

        key = self.problem.fingerprint, plan.engine
        known: _L | None = CACHE.peek(key)
        if known is not None:
            return known
        holding.enter_context(memory.reserve(plan.memory))
        return CACHE.get(key, checked)

    def law(self, holding: ExitStack) -> _L | None:
        """The law, whose memory `holding` keeps reserved; None if no plan is left."""
        while self.built is None and self.plan:
            try:
                self.built = self._build(self.plan, holding)
            except FailedCheckError:
                self.step_aside()
        return self.built

    def step_aside(self) -> None:
        assert self.plan is not None
        self._failed.add(self.plan.engine)
        self.built, self.plan = None, self._quickest()


def count_tails(problem: Problem, queries: int) -> QuickestPlan[Counted]:
    return QuickestPlan(problem, lambda: tail_plans(problem), queries, purpose="tails")


def count_table(problem: Problem) -> QuickestPlan[Table]:
    return QuickestPlan(problem, lambda: table_plans(problem), purpose="table")


def count_lower_end(problem: SumProblem, key: int) -> QuickestPlan[Counted]:
    return QuickestPlan(problem, lambda: [lattice.plan_end(problem, key)])


def counting_seconds(problem: Problem, queries: int | None = None) -> float:
    """The estimated time to count that many tails, or (None) the whole distribution."""
    return (count_table(problem) if queries is None else count_tails(problem, queries)).seconds


def whole_table(problem: Problem) -> Table:
    with ExitStack() as holding:
        table = count_table(problem).law(holding)
    if table is None:
        raise TooLargeError(
            "Listing every value of this statistic would take too much time or memory. Ask for "
            "tails or quantiles instead, or use smaller samples."
        )
    return table
