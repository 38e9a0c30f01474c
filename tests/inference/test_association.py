"""Spearman's, Kendall's and Pearson's tests, and Theil and Sen's slope."""

import math
from itertools import combinations, permutations

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from shuffling import COURSE, of_variables, tails, z_of

from moodviz import (
    InputError,
    association_distribution,
    association_estimate,
    association_test,
    two_sample_test,
)
from moodviz.engines.counting import table_plans

TESTS = ["spearman", "kendall", "pearson"]
TUNA = COURSE["Kendall: canned tuna"]["data"]


def drawn(seed, n, levels):
    rng = np.random.default_rng(seed)
    x, y = (rng.permutation(np.resize(rng.choice(50, each, False), n)) for each in levels)
    return x.tolist(), (y / 10).tolist()


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("levels", [(6, 6), (6, 3), (2, 6), (4, 5), (3, 2)])
def test_every_arrangement(test, levels):
    for n in (2, 3, 6):
        x, y = drawn(n, n, levels)
        (every, scale), found = of_variables(test, x, y), association_test(x, y, test)
        assert (found.statistic, found.method) == (pytest.approx(every[0] / scale), "exact")
        assert {side: p.value for side, p in found.pvalues.items()} == pytest.approx(tails(every))
        assert found.z == pytest.approx(z_of(every))
        assert found.pvalues["greater"].count == sum(each >= every[0] for each in every)


@pytest.mark.parametrize("levels", [(9, 9), (3, 9), (7, 5)])
def test_each_way_to_count_products_gives_the_same_law(levels):
    problem = association_test(*drawn(0, 9, levels)).problem
    first, *others = (plan.build() for plan in table_plans(problem))
    assert len(others) == 1
    for table in others:
        assert table.keys.tolist() == first.keys.tolist()
        assert table.probabilities == pytest.approx(first.probabilities, rel=1e-12)


def test_pearson_on_values_that_lie_on_no_grid():
    x, y = np.log([2, 3, 4, 6, 8, 12]), np.sqrt([2, 18, 8, 32, 72, 50])  # many sums are equal
    every = [
        round(float(stats.pearsonr(x, y[list(order)]).statistic), 10)
        for order in permutations(range(6))
    ]
    found = association_test(x, y, "pearson")
    assert {side: p.value for side, p in found.pvalues.items()} == pytest.approx(tails(every))
    assert association_test(x, 3 * x + 1, "pearson").statistic == pytest.approx(1, abs=1e-13)


@pytest.mark.parametrize("name", [name for name in COURSE if "Kendall" in name])
def test_published_examples(name):
    data, known = COURSE[name]["data"], COURSE[name]["computed"]
    for test, symbol in (("spearman", "rho"), ("kendall", "tau")):
        found = association_test(data["x"], data["y"], test, "greater")
        expected = known[symbol], known[f"{test}_p_greater"]
        assert (found.statistic, found.pvalue) == pytest.approx(expected)


def test_on_the_tuna_data_the_curve_rejects_and_the_count_does_not():
    found = association_test(TUNA["x"], TUNA["y"], "kendall", "greater")
    assert (round(found.pvalue, 5), round(found.curve_pvalue, 5)) == (0.05972, 0.04765)
    assert "decides otherwise" in str(found.working())


@pytest.mark.parametrize("noise", [0.02, 0.5, 20])
def test_kendall_is_scipys_far_into_the_tail(noise):
    x = np.arange(150) / 150
    y = x + np.random.default_rng(0).normal(0, noise, 150)
    found, usual = association_test(x, y, "kendall"), stats.kendalltau(x, y, method="exact")
    assert found.method == "exact"
    assert (found.statistic, found.pvalue) == pytest.approx(tuple(usual), rel=1e-9, abs=0)


def test_kendalls_farthest_tail():
    law = association_distribution(160, "kendall")
    assert law.at_least(1) == pytest.approx(1 / math.factorial(160), rel=1e-10, abs=0)
    assert association_test(range(200), range(200), "kendall").pvalue_is_bound


@pytest.mark.parametrize("n", [40, 400])
def test_the_coefficients_and_kendalls_curve_under_ties_are_scipys(n):
    x, y = drawn(1, n, (7, 12))
    usual = stats.spearmanr(x, y), stats.kendalltau(x, y), stats.pearsonr(x, y)
    found = [association_test(x, y, test, method="normal") for test in TESTS]
    assert [each.statistic for each in found] == pytest.approx([each[0] for each in usual])
    assert found[1].pvalue == pytest.approx(usual[1].pvalue)


@pytest.mark.parametrize("test", TESTS)
def test_a_variable_of_two_values_gives_a_test_of_two_samples(test):
    x, y = np.repeat([0, 1], [11, 9]), np.random.default_rng(2).integers(12, size=20)
    twin = two_sample_test(y[11:], y[:11], "mean-difference" if test == "pearson" else "wilcoxon")
    assert association_test(x, y, test).pvalue == pytest.approx(twin.pvalue)


@pytest.mark.parametrize("test", TESTS)
def test_monte_carlo_agrees_with_counting(test):
    x, y = drawn(3, 10, (8, 6))
    low, high = association_test(x, y, test, method="monte-carlo", rng=0).pvalue_interval
    assert low < association_test(x, y, test).pvalue < high


def test_a_function_gets_x_and_a_rearranged_y():
    x, y = drawn(4, 6, (4, 6))
    found = association_test(x, y, lambda a, b: float(np.corrcoef(a, b)[0, 1]))
    twin = association_test(x, y, "pearson")
    assert (found.statistic, found.pvalue) == pytest.approx((twin.statistic, twin.pvalue))


def test_the_variables_need_not_be_of_one_kind():
    rating = pd.Categorical([*"lhmhlm"], categories=[*"lmh"], ordered=True)
    waits = pd.to_timedelta([1, 9, 4, 7, 3, 8], "s")
    expected = association_test([1, 3, 2, 3, 1, 2], [1, 9, 4, 7, 3, 8]).pvalue
    assert association_test(rating, waits).pvalue == expected
    with pytest.raises(InputError, match="ordered categories have none"):
        association_test(rating, waits, "pearson")


def test_a_pair_with_a_missing_member_is_left_out_whole():
    found = association_test([*TUNA["x"], None], [*TUNA["y"], 1], nan_policy="omit")
    assert (found.n, found.notes) == (9, ("Left out 1 pair with a missing member.",))


@pytest.mark.parametrize(
    ("x", "y", "cause"),
    [
        ([1, 2, 3], [5, 5, 5], "Every value of y is the same"),
        ([1], [2], "at least two pairs"),
        ([1, 2, 3], [1, 2], "one length"),
        ([1, 2, None], [1, 2, 3], "Value 3 of x is missing"),
    ],
)
def test_refusals_name_the_cause(x, y, cause):
    for function in (association_test, association_estimate):
        with pytest.raises(InputError, match=cause):
            function(x, y)


@pytest.mark.parametrize("levels", [9, 4])
@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_the_interval_holds_the_slopes_that_kendalls_test_does_not_reject(levels, alternative):
    x = np.array(drawn(5, 9, (levels, 9))[0])
    y = x / 7 + np.random.default_rng(5).normal(size=9)
    found = association_estimate(x, y, confidence_level=0.9, alternative=alternative)
    assert (found.value, found.is_exact) == (pytest.approx(stats.theilslopes(y, x).slope), True)
    steps = sorted(
        (y[j] - y[i]) / (x[j] - x[i]) for i, j in combinations(range(9), 2) if x[i] != x[j]
    )
    for slope in np.convolve([steps[0] - 2, *steps, steps[-1] + 2], [0.5, 0.5], "valid"):
        p = association_test(x, y - slope * x, "kendall", alternative).pvalue
        assert (found.low < slope < found.high) == (p > 0.1)


def test_too_few_pairs_bound_no_slope_and_many_use_the_curve():
    found = association_estimate([1, 2, 3, 4], [2, 5, 4, 9])
    assert (found.low, found.high) == (-math.inf, math.inf)
    x, y = np.random.default_rng(6).normal(size=(2, 900))
    found, usual = association_estimate(x, y), stats.theilslopes(y, x)
    assert (found.low, found.high) == pytest.approx(usual[2:], abs=1e-4)
    assert (found.method, found.is_exact) == ("normal", False)


def test_a_median_slope_of_ratings_is_said_to_tell_nothing():
    x = np.arange(200)
    y = (x > 150) * (x - 150) * (x % 3 > 0)
    found = association_estimate(x, y)
    assert (found.low, found.high, association_test(x, y, "kendall", rng=0).pvalue < 1e-3) == (
        0,
        0,
        True,
    )
    assert str(found).startswith("A median slope tells nothing here")
    assert not any("cautious" in note for note in found.notes)
