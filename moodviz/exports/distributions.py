"""A null distribution as a table."""

from dataclasses import replace

from moodviz.basics.options import EXACT_METHODS
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.distribution.histogram import null_histogram
from moodviz.distribution.null import Null
from moodviz.engines.counting import counting_seconds, whole_table
from moodviz.exports.results import METHOD_LABELS

_MOST_ROWS = 300_000
_MOST_SECONDS = 1.0


def distribution_table(null: Null, as_drawn: bool = False) -> Tabular:
    """Every attainable value; or the figure's bins, if asked for or if the values are too many."""
    problem, histogram = null.problem, null_histogram(replace(null, other_curve=""))
    symbol = null.statistic.symbol
    columns = (
        {f"{symbol} from": histogram.first, f"{symbol} to": histogram.last}
        if histogram.binned
        else {symbol: histogram.first}
    )
    tails = histogram.probabilities, histogram.at_most, histogram.at_least
    if (
        histogram.binned
        and histogram.method == "exact"
        and not as_drawn
        and counting_seconds(problem) <= _MOST_SECONDS
    ):
        table = whole_table(problem)
        if len(table.keys) <= _MOST_ROWS:
            columns = {symbol: problem.values(table.keys)}
            tails = table.probabilities, table.below[1:], table.above[:-1]
    cells: dict[str, list[Cell]] = {name: values.tolist() for name, values in columns.items()}
    if histogram.arrangements:
        cells["arrangements"] = [round(p * histogram.arrangements) for p in tails[0].tolist()]
    cells |= {
        name: p.tolist()
        for name, p in zip(("probability", "at most", "at least"), tails, strict=True)
    }
    if histogram.method not in EXACT_METHODS:
        cells["found by"] = [METHOD_LABELS[histogram.method]] * len(histogram.first)
    return Tabular(list(cells), list(zip(*cells.values(), strict=True)))
