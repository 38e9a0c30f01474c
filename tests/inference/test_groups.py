"""The tests for k groups."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import DESIGNS, every_dealt, moments, upper_tail
from scipy import stats

from moodviz import InputError, TooLargeError, k_sample_distribution, k_sample_test, two_sample_test

SCORES = ["wilcoxon", "mood", "ansari-bradley", "siegel-tukey", "klotz", "median"]
PLANTS = DESIGNS["groups"]["plantgrowth"]["samples"]
TIES = st.sampled_from(["midrank", "average-scores"])


def groups(count, largest):
    sample = st.lists(st.integers(0, 9), min_size=1, max_size=largest)
    return st.lists(sample, min_size=count, max_size=count)


@pytest.mark.parametrize("name", DESIGNS["groups"])
@pytest.mark.parametrize("case", ["kruskal-wallis", "mood", "ansari-bradley", "median, above"])
def test_the_reference_counts(name, case):
    data, (test, _, rule) = DESIGNS["groups"][name], case.partition(", ")
    result, known = k_sample_test(data["samples"], test, median_rule=rule or "below"), data[case]
    assert (result.statistic, result.method) == (pytest.approx(known["statistic"]), "exact")
    assert result.arrangements == known["arrangements"]
    assert result.pvalues["two-sided"].count == known["at_least"]


@pytest.mark.parametrize("test", SCORES)
@given(groups(3, 3) | groups(4, 2), TIES)
def test_brute_force(test, samples, ties):
    values, result = every_dealt(test, samples, ties), k_sample_test(samples, test, ties)
    assert result.statistic == pytest.approx(values[0], abs=1e-9)
    assert (result.pvalue, result.method) == (pytest.approx(upper_tail(values)), "exact")


@pytest.mark.parametrize("test", SCORES)
@given(groups(2, 9), TIES)
def test_two_groups_give_the_two_sample_p_value_by_distance(test, samples, ties):
    two = two_sample_test(*samples, test, ties=ties, two_sided="distance")
    result = k_sample_test(samples, test, ties)
    assert result.pvalue == pytest.approx(two.pvalue, rel=1e-9)
    assert result.chi_square_pvalue == pytest.approx(two.normal_pvalue, abs=1e-7)


@pytest.mark.parametrize("sizes", [(3, 4, 5), (40, 25, 60, 33), (3,) * 100])
def test_scipy_has_the_same_statistic_and_chi_square_p_value(sizes):
    rng = np.random.default_rng(0)
    samples = [rng.integers(12, size=size) for size in sizes]
    result = k_sample_test(samples, method="normal")
    assert (result.statistic, result.pvalue) == pytest.approx(tuple(stats.kruskal(*samples)))
    assert result.method == "chi-square"


def test_beyond_counting_the_answer_is_sampled_and_says_so():
    samples = np.random.default_rng(0).normal([[0], [0], [0.3], [0], [0.4]], size=(5, 40))
    result = k_sample_test(samples, method="quick", rng=0)
    low, high = result.pvalue_interval
    assert (result.method, "Monte Carlo" in str(result)) == ("monte-carlo", True)
    assert 0.9 * low < stats.kruskal(*samples).pvalue < 1.1 * high
    with pytest.raises(TooLargeError):
        k_sample_test(samples, method="exact")


@pytest.mark.parametrize("test", SCORES)
def test_monte_carlo_brackets_the_count(test):
    samples = DESIGNS["groups"]["sas-mice"]["samples"]
    low, high = k_sample_test(samples, test, method="monte-carlo", rng=0).pvalue_interval
    assert low <= k_sample_test(samples, test).pvalue <= high


def test_two_large_groups_are_still_exact():
    x, y = np.split(np.random.default_rng(0).normal(size=230), [90])
    result, known = k_sample_test([x, y]), stats.mannwhitneyu(x, y, method="exact")
    assert (result.pvalue, result.method) == (pytest.approx(known.pvalue), "exact")


def test_mood_at_three_groups_of_seven_is_exact_with_many_small_ties():
    samples = [[23, 17, 27, 35, 2, 27, 10], [6, 18, 7, 7, 7, 4, 6], [28, 41, 32, 34, 4, 16, 36]]
    assert k_sample_test(samples, "mood").pvalues["two-sided"].count == 131_791_368  # enumerated


def test_pairwise_tests_are_adjusted_by_holm():
    found = k_sample_test(dict(zip("abc", PLANTS, strict=True))).pairwise()
    p = [
        two_sample_test(PLANTS[i], PLANTS[j], "wilcoxon").pvalue
        for i, j in [(0, 1), (0, 2), (1, 2)]
    ]
    assert [(each.first + each.second, each.result.pvalue) for each in found] == [
        *zip(["ab", "ac", "bc"], p, strict=True)
    ]
    assert found.to_frame().holm_pvalue.tolist() == pytest.approx([p[0], 2 * p[1], 3 * p[2]])


def test_a_frame_gives_a_group_a_column():
    frame = pd.DataFrame({"a": [1, 2, 3], "b": [4, 5, None], "c": [6, 7, 8]})
    result = k_sample_test(frame, nan_policy="omit")
    assert (result.names, result.sizes, result.pvalue) == (("a", "b", "c"), (3, 2, 3), 6 / 560)


@pytest.mark.parametrize(
    ("samples", "test", "cause"),
    [
        ([[1, 2], []], "mood", "group 2"),
        ([[1, 2]], "mood", "at least two"),
        ([[1, 2]] * 101, "mood", "100"),
        ([1, 2, 3], "mood", "list of samples"),
        ([1, 2, 3], [4, 5], "in one list"),
        ([[1, 2], [3, 4]], "david", "sums one score"),
        ([[1, 2], [3, 4]], "mod", "mood"),
    ],
)
def test_refusals_name_the_cause(samples, test, cause):
    with pytest.raises((InputError, TooLargeError), match=cause):
        k_sample_test(samples, test)


@pytest.mark.parametrize("test", SCORES)
@pytest.mark.parametrize("sizes", [(1, 1, 1), (2, 1), (2, 4, 3), (2, 2, 1, 2)])
def test_the_null_distribution(test, sizes):
    every = every_dealt(test, np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1]))
    values, counts = np.unique(np.array(every, float).round(11), return_counts=True)
    law = k_sample_distribution(sizes, test)
    assert law.support == pytest.approx(values, abs=1e-9)
    assert law.pmf(law.support) == pytest.approx(counts / len(every))
    assert (law.mean(), law.var()) == pytest.approx(moments(every), abs=1e-9)


@pytest.mark.parametrize(
    ("groups", "test"),
    [([[1], [2], [3]], "brown-forsythe"), ([[4], [4], [4]], "anova"), ([[4, 4], [4, 4]], "anova")],
)
def test_f_is_left_out_where_nothing_varies_within_the_groups(groups, test):
    result = k_sample_test(groups, test)
    assert (result.f, result.pvalue) == (None, 1)
    assert "gave Q = 0 (" in str(result)
