"""By hand: the two cdfs, and the largest gap between them."""

from moodviz.basics.table_formats import Cell, Tabular
from moodviz.engines.problems.base import Problem
from moodviz.inference.outcome import Outcome
from moodviz.inference.working.arithmetic import arithmetic
from moodviz.inference.working.ranks import MOST_ROWS
from moodviz.inference.working.steps import Step, equation, figure
from moodviz.samples.pooled import Pooled
from moodviz.statistics.gaps import LargestGap


@arithmetic.register
def largest_gap(
    statistic: LargestGap, result: Outcome, pooled: Pooled, problem: Problem
) -> list[Step]:
    cdfs, (m, n) = statistic.cdfs(pooled), pooled.sizes

    def shares(place: int) -> tuple[str, str]:
        return f"{round(cdfs.x[place] * m)}/{m}", f"{round(cdfs.y[place] * n)}/{n}"

    first = max(0, min(cdfs.widest - MOST_ROWS // 2, len(cdfs.values) - MOST_ROWS))
    places = range(first, len(cdfs.values))[:MOST_ROWS]
    rows: list[list[Cell]] = [
        [float(cdfs.values[i]), *shares(i), figure(round(cdfs.x[i] - cdfs.y[i], 12))]
        for i in places
    ]
    text = (
        "At each distinct value, find the share of each sample that is at or below it: its cdf. "
        f"D is {statistic.meaning}."
    )
    if len(places) < len(cdfs.values):
        text += f" These are {MOST_ROWS} of the {len(cdfs.values):,} rows, around that gap."
    of_x, of_y = shares(cdfs.widest)
    gap = f"{of_x} − {of_y}" if cdfs.x[cdfs.widest] >= cdfs.y[cdfs.widest] else f"{of_y} − {of_x}"
    line = equation("D", gap, figure(result.statistic)) if result.statistic else "D = 0"
    table = Tabular(["Value", "cdf of x", "cdf of y", "Difference"], rows)
    return [Step("The statistic", text, (line,), table)]
