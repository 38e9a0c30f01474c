"""A statistic that has been listed on every arrangement is counted already."""

from moodviz.engines.counting.plan import Counts, Plan, way_to_count
from moodviz.engines.problems.listed import ListedProblem
from moodviz.engines.table import Table


@way_to_count(Counts.TABLE, ListedProblem)
def plan_table(problem: ListedProblem) -> Plan[Table] | None:
    return None if problem.is_sample else Plan("listing", 0, 0, lambda: problem.table)
