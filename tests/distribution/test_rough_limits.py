"""Critical values beyond quick counting: counted, from a curve or from draws, and symmetric."""

from fractions import Fraction

import numpy as np
import pytest

import moodviz
from moodviz.distribution.critical_values import conditional_limits, critical_values_at
from moodviz.distribution.null import Null
from moodviz.distribution.rough_limits import curve_or_draws
from moodviz.engines import quantiles
from moodviz.engines.counting import whole_table
from moodviz.engines.exact import ExactTails
from moodviz.statistics import DESIGNS
from moodviz.teaching.rejection import Rejection

LEVEL = Fraction(1, 40)


def null_of(design, test, sizes):
    return Null.of(DESIGNS[design].tests[test], sizes)


def limits(*null, level=LEVEL):
    return critical_values_at(null_of(*null), (level,), "conservative", "quick")[0]


def test_kendall_at_1000_pairs_is_counted():
    found = limits("association", "kendall", (1000,))
    assert (found.method, round(found.upper, 5), found.lower) == ("exact", 0.04139, -found.upper)


def test_jonckheere_of_ten_large_groups_comes_from_the_curve():
    found = limits("groups", "jonckheere", (200,) * 10)
    deviation = ((2000**2 * 4003 - 10 * 200**2 * 403) / 72) ** 0.5
    assert (found.method, found.lower + found.upper) == ("normal", 2 * 900_000)
    assert found.upper == pytest.approx(900_000 + 1.96 * deviation, abs=15)


@pytest.mark.parametrize(("n", "published"), [(25, 0.398), (30, 0.362), (60, 0.255), (100, 0.197)])
def test_spearman_agrees_with_the_published_table(n, published):
    """Zar (1972), Journal of the American Statistical Association 67, 578-580."""
    found = limits("association", "spearman", (n,))
    assert (found.method, found.lower) == ("edgeworth", -found.upper)
    assert found.upper == pytest.approx(published, abs=0.001)
    clause = Rejection.of(found.null, 0.05, "two-sided").clause()
    assert "roughly" in clause
    assert "found by the Edgeworth curve" in clause


def test_the_working_has_the_same_limits():
    result = moodviz.association_test(range(30), np.arange(30) * 7 % 30, method="quick", rng=0)
    assert "-0.3624" in str(result.working()).replace("−", "-")


def test_draws_answer_where_they_can_tell_that_the_curve_is_wrong():
    assert limits("groups", "kruskal-wallis", (20, 20, 20)).method == "monte-carlo"
    assert limits("groups", "kruskal-wallis", (1000, 1000, 1000)).method == "chi-square"


def test_draws_of_a_symmetric_distribution_give_symmetric_limits():
    x, y = np.arange(40), np.exp(np.arange(40) % 37 / 3)
    result = moodviz.association_test(x, y, "pearson", method="normal")
    (lower, upper), method = conditional_limits(result.definition, result.problem, LEVEL)
    assert (method, lower) == ("monte-carlo", -upper)


def test_no_curve_answers_further_out_than_draws_can_check():
    found = limits("association", "spearman", (30,), level=Fraction(1, 10**8))
    assert (found.method, found.upper) == ("monte-carlo", None)


@pytest.mark.parametrize(
    "null",
    [
        ("association", "spearman", (14,)),
        ("association", "kendall", (300,)),
        ("groups", "kruskal-wallis", (9, 9, 9)),
        ("groups", "jonckheere", (60, 70, 80)),
        ("blocks", "friedman", (200, 200, 200)),
        ("two-samples", "kolmogorov-smirnov", (700, 901)),
    ],
    ids=str,
)
def test_the_rough_limit_has_about_the_right_false_alarms(null):
    null = null_of(*null)
    rough = quantiles.Tail(curve_or_draws(null.problem, null.statistic, LEVEL), upper=True)
    with ExactTails(null.problem) as exact:
        size = quantiles.Tail(exact, upper=True).beyond(rough.reaching(LEVEL, strictly=True))
    assert size == pytest.approx(0.025, rel=0.12)


def test_what_is_called_symmetric_is():
    rng, said = np.random.default_rng(0), set()
    for _ in range(25):
        x, y, z = rng.integers(1, 5, size=(3, 6))
        for result in (
            *(moodviz.two_sample_test(x, y[:5], test) for test in ("mood", "wilcoxon")),
            *(moodviz.association_test(x, y, test) for test in ("pearson", "kendall")),
            moodviz.k_sample_test([x[:2], y[:3], z[:2]], "jonckheere"),
            moodviz.block_test(np.column_stack([x, y, z]), "page"),
        ):
            said.add(result.problem.is_symmetric)
            if result.problem.is_symmetric:
                table = whole_table(result.problem)
                assert set(table.keys + table.keys[::-1]) == {2 * result.problem.moments[0]}
                assert table.probabilities == pytest.approx(table.probabilities[::-1])
    assert said == {False, True}
