"""The tables and the figure that show where a result came from."""

import numpy as np

from moodviz.basics.formatting import number, probability, rounded
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.distribution.histogram import Histogram
from moodviz.exports.results import method_label
from moodviz.figures.distribution import Region, exact_beside_curve
from moodviz.figures.template import Spec
from moodviz.inference import multiplicity
from moodviz.inference.analysis import Analysis
from moodviz.inference.median_table import MedianTable
from moodviz.inference.multiplicity import bonferroni, holm
from moodviz.inference.pvalues import smaller_tail
from moodviz.inference.results import Result


def observed_on_null(analysis: Analysis, result: Result) -> Spec | None:
    histogram = analysis.null_histogram(result)
    return None if histogram is None else result_on(histogram, result)


def result_on(histogram: Histogram, result: Result) -> Spec:
    statistic = result.definition
    upper, side = (True, result.alternative) if statistic.one_tailed else smaller_tail(result)
    if result.alternative != "two-sided":
        side = result.alternative
        upper = statistic.is_upper_tail(side)
    p = result.pvalues[side].value
    name = f"{statistic.symbol} {'≥' if upper else '≤'} {rounded(result.statistic)}"
    region = Region(0 if upper else p, p if upper else 0, name, observed=result.statistic)
    if statistic.two_sided_rule and result.alternative == "two-sided":
        rest = max(0.0, result.pvalue - p)
        tails = (rest, p) if upper else (p, rest)
        region = Region(*tails, "No more probable", observed=result.statistic)
    return exact_beside_curve(histogram, statistic, str(result.null), region)


def adjusted(analysis: Analysis) -> Tabular:
    found = [result.pvalues[result.alternative] for result in analysis.results]
    columns = found, *(multiplicity.adjusted(found, adjust) for adjust in (bonferroni, holm))
    rows = [
        [result.definition.label, method_label(result), *(p.text for p in each)]
        for result, *each in zip(analysis.results, *columns, strict=True)
    ]
    return Tabular(["Test", "Found by", "p", "Bonferroni", "Holm"], rows)


def two_by_two(table: MedianTable, names: tuple[str, ...]) -> Tabular:
    rows = zip("xy", names, (table.x_counted, table.y_counted), (table.m, table.n), strict=True)
    median = "the median" if np.isnan(table.pooled_median) else number(table.pooled_median, 12)
    side = f"{table.rule.capitalize()} {median}"
    return Tabular(
        ["Sample", side, f"Not {table.rule}", "Total"],
        [[f"{letter}: {name}", count, size - count, size] for letter, name, count, size in rows],
    )


def tail_tables(table: MedianTable) -> Tabular:
    both = table.x_counted + table.y_counted
    rows: list[list[Cell]] = [[count, both - count, probability(p)] for count, p in table.tail]
    return Tabular([f"x {table.rule}", f"y {table.rule}", "Probability"], rows)


def chi_square(table: MedianTable) -> Tabular:
    versions = {
        "Pearson's": table.chi_square(),
        "With Yates's correction": table.chi_square(yates=True),
    }
    rows = [[name, number(value, 4), probability(p)] for name, (value, p) in versions.items()]
    return Tabular(["Approximation", "Chi-square", "p, two-sided"], rows)
