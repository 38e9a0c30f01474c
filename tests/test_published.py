"""Every figure that others have printed."""

import math

import numpy as np
import pytest
from reference import EXAMPLES, example, published

import moodviz
from moodviz.inference.median_table import median_table
from moodviz.statistics import DESIGNS

CRITICAL = published("mood_critical_values.csv")


def printed(value):
    """Equal to the last digit that was printed."""
    places = len(str(value).partition(".")[2])
    return pytest.approx(value, abs=max(0.5001 * 10**-places, 1e-13))


def test_the_published_critical_values_are_reproduced_but_for_one_misprint():
    differences = []
    for row in CRITICAL:
        m, n = int(row["m"]), int(row["n"])
        found = moodviz.critical_values(m, n, row["alpha"], rule="quantile")
        for side in ("lower", "upper"):
            if getattr(found, side) != row[side]:
                differences.append((m, n, row["alpha"], side, row[side], getattr(found, side)))
    assert 2 * len(CRITICAL) == 1252
    assert differences == [(10, 6, 0.001, "lower", 105.5, 100.5)]


def test_rejecting_at_the_published_value_exceeds_alpha():
    exceeding = 0
    for row in CRITICAL:
        d = moodviz.null_distribution(int(row["m"]), int(row["n"]))
        found = moodviz.critical_values(d.m, d.n, row["alpha"], rule="quantile")
        exceeding += (d.cdf(found.lower) > row["alpha"]) + (d.at_least(found.upper) > row["alpha"])
    assert exceeding == 1241


def test_the_27_rows_for_five_and_five():
    rows, d = published("mood_5_5.csv"), moodviz.null_distribution(5, 5)
    assert d.support.tolist() == [row["M"] for row in rows]
    assert d.probabilities.round(4).tolist() == [row["pmf"] for row in rows]
    wrong = [(row["M"], row["cdf"]) for row in rows if round(d.cdf(row["M"]), 4) != row["cdf"]]
    assert (len(rows), wrong) == (27, [(61.25, 0.9682)])  # a misprint: 244/252 is 0.9683


COMPUTED = [(name, case) for name, data in EXAMPLES.items() for case in data["computed"]]


@pytest.mark.parametrize(("name", "case"), COMPUTED)
def test_counts_of_arrangements(name, case):
    test, ties = case.split(", ")
    expected = EXAMPLES[name]["computed"][case]
    result = moodviz.two_sample_test(*example(name), test, ties=ties, two_sided="distance")
    lower, upper = (
        ("greater", "less") if test in ("median", "ansari-bradley") else ("less", "greater")
    )
    assert result.method == "exact"
    assert expected == {
        "statistic": pytest.approx(result.statistic, rel=1e-12),
        "arrangements": result.arrangements,
        "at_most": result.pvalues[lower].count,
        "at_least": result.pvalues[upper].count,
        "as_far_from_mean": result.pvalues["two-sided"].count,
    }


def _table(name):
    return median_table(*(np.array(sample, float) for sample in example(name)))


FIGURES = {
    "statistic": lambda r, name: r.statistic,
    "statistic, 4 digits": lambda r, name: math.floor(r.statistic + 0.5),
    "z": lambda r, name: r.z,
    "exact lower tail": lambda r, name: r.pvalues["less"].value,
    "exact greater": lambda r, name: r.pvalues["greater"].value,
    "exact two-sided": lambda r, name: r.pvalue,
    "normal two-sided": lambda r, name: r.normal_pvalue,
    "normal greater": lambda r, name: r.normal_pvalues["greater"],
    "normal less": lambda r, name: r.normal_pvalues["less"],
    "x below": lambda r, name: _table(name).x_counted,
    "y below": lambda r, name: _table(name).y_counted,
    "one-sided Fisher": lambda r, name: sum(p for _, p in _table(name).tail),
}
CONVENTIONS = {
    "simfit-large": {"tie_correction": False},
    "statxact": {"ties": "average-scores", "two_sided": "distance"},
    "average scores": {"ties": "average-scores"},
    "mid-ranks": {"two_sided": "distance"},
}
PRINTED = [
    (name, test, figure, value)
    for name, data in EXAMPLES.items()
    for test, figures in data["published"].items()
    for figure, value in figures.items()
]


@pytest.mark.parametrize(("name", "test", "figure", "value"), PRINTED)
def test_printed_results(name, test, figure, value):
    kind, _, convention = figure.partition(", ")
    result = moodviz.two_sample_test(
        *example(name), test, **CONVENTIONS.get(convention or name, {})
    )
    assert FIGURES.get(figure, FIGURES[kind])(result, name) == printed(value)


def test_the_coal_example_reads_as_a_sentence():
    assert str(moodviz.two_sample_test(*example("coal"), alternative="less")) == (
        "Mood's test of dispersion gave M = 39.25 (m = 5, n = 5), one-sided (x less spread out) "
        "p = 0.4365 (exact, 110 of 252 arrangements)."
    )


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_menu_holds_the_published_data(name):
    shipped = DESIGNS["two-samples"].examples[name]
    assert tuple(
        [float(word) for word in text.split()] for text in (shipped.x, shipped.y)
    ) == example(name)
