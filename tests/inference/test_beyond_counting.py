"""What answers where nothing can count: draws, splitting or a curve."""

import math
import pickle
from functools import partial

import numpy as np
import pytest
from scipy import stats

import moodviz
from moodviz import association_test, k_sample_test
from moodviz.distribution.histogram import null_histogram
from moodviz.distribution.null import Null
from moodviz.inference.from_statistic import look_up
from scripts.soak.far_tails import without_counting

FIFTY = np.arange(50)


def correlated(n, slope, seed=1):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=n)
    return x, slope * x + rng.normal(size=n)


def ratings(n, slope):
    return [np.clip(each.round(), -2, 2) for each in correlated(n, slope)]


def test_eighteen_pairs_in_perfect_order_get_a_pvalue():
    result = association_test(range(18), range(18), rng=0)
    low, high = result.pvalue_interval
    assert low <= 2 / math.factorial(18) <= high < 2 * low
    assert (result.method, result.is_by_splitting) == ("monte-carlo", True)
    assert not result.pvalue_is_bound
    assert "p = 3" in str(result)
    assert "multilevel splitting in 10 runs, 99% interval" in str(result)
    assert pickle.loads(pickle.dumps(result)).is_by_splitting


@pytest.mark.parametrize("method", ["auto", "quick"])
def test_where_scipy_is_out_by_factors_of_4_and_44(method):
    """The references are from long runs of an independent program, good to 10% and 5%."""
    spearman = association_test(FIFTY, FIFTY + 37 * FIFTY % 41, method=method, rng=0)
    assert spearman.pvalue == pytest.approx(3.4e-10, rel=0.35)
    groups = k_sample_test([np.arange(30) + 9.3 * g for g in range(3)], method=method, rng=0)
    assert groups.pvalue == pytest.approx(1.26e-10, rel=0.35)


def test_the_quick_method_reaches_thirty_powers_of_ten_in_five_groups_of_forty():
    groups = np.random.default_rng(1).normal(size=(5, 40)) + 0.7 * np.arange(5)[:, np.newaxis]
    quick, careful = (k_sample_test(list(groups), method=way, rng=0) for way in ("quick", "auto"))
    low, high = quick.pvalue_interval
    assert 1e-35 < low < careful.pvalue < high < 1e-25


def test_a_seed_repeats_the_estimate():
    first, again, other = (
        association_test(*correlated(30, 1), method="quick", rng=rng).pvalue for rng in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(
    "options",
    [
        {"alternative": "less"},
        {"alternative": "greater"},
        {"mid_p": True},
        {"two_sided": "distance"},
    ],
    ids=str,
)
def test_splitting_answers_the_question_that_was_asked(options):
    x, y = np.arange(12) ** 2 // 3 + 20, np.arange(28)
    test = partial(moodviz.two_sample_test, x, y, "mean-difference", **options)
    found, exact = without_counting(test, method="quick", rng=0), test(method="exact")
    assert found.pvalue == pytest.approx(exact.pvalue, rel=0.25)
    assert found.pvalue_interval[0] <= exact.pvalue <= found.pvalue_interval[1]


def test_monte_carlo_by_name_stays_plain():
    result = association_test(range(18), range(18), method="monte-carlo", rng=0)
    assert (result.pvalue, result.draws, result.is_by_splitting) == (2e-05, 99_999, False)


def test_a_tail_beyond_reach_gets_a_bound_below_the_curves_pvalue():
    result = association_test(range(150), range(150), method="quick", rng=0)
    assert result.pvalue_is_bound
    assert 2 / math.factorial(150) < result.pvalue < result.curve_pvalue
    assert " p < " in str(result)


@pytest.mark.parametrize("test", ["kendall", "spearman", "pearson"])
@pytest.mark.parametrize("n", [1000, 50_000])
def test_ratings_get_all_their_draws(test, n):
    result = association_test(*ratings(n, 0.1 / math.sqrt(n)), test, rng=0)
    assert result.draws == 99_999
    assert result.pvalue == pytest.approx(result.curve_pvalue, abs=0.01)


@pytest.mark.parametrize("slope", [0.01, 0.05])
def test_the_best_curve_answers_where_few_draws_are_affordable(slope):
    x, y = correlated(50_000, slope)
    result = association_test(x, y)
    assert (result.method, result.is_by_curve, result.pvalue_interval) == ("t", True, None)
    assert result.pvalue == pytest.approx(stats.spearmanr(x, y).pvalue, rel=1e-6)
    assert "from the t approximation" in " ".join(result.notes)
    assert "t approximation" in result.for_a_paper()


def test_t_is_not_used_near_the_end_of_the_range():
    assert association_test(*correlated(1200, 0.9), method="quick").method == "normal"


def test_no_curve_answers_for_data_that_a_few_values_decide():
    x, y = np.random.default_rng(0).standard_cauchy((2, 3000))
    result = association_test(x, y, "pearson", method="quick", rng=0)
    assert result.method == "monte-carlo"
    assert result.curve_pvalue > result.pvalue_interval[1]


def test_draws_contradict_a_curve_only_when_they_are_far_from_it():
    contradicts = moodviz.engines.monte_carlo.contradicts
    assert [contradicts(hits, 2000, 0.05) for hits in (60, 80, 120, 140)] == [1, 0, 0, 1]
    assert [contradicts(hits, 2000, 1e-9) for hits in (0, 1)] == [0, 1]


def test_a_paragraph_doubts_the_digits_of_a_curve_far_out():
    far, near = (association_test(*correlated(2000, slope), method="normal") for slope in (1, 0.05))
    assert "can be wrong by powers of ten" in far.for_a_paper()
    assert "powers of ten" not in near.for_a_paper()


@pytest.mark.parametrize(("n", "method"), [(1000, "exact"), (5000, "normal")])
def test_a_value_that_is_looked_up_agrees_with_the_critical_values(n, method):
    null, tau = Null("kendall", (n,), "association"), 1.33 / math.sqrt(n)
    z = tau / math.sqrt(2 * (2 * n + 5) / (9 * n * (n - 1)))
    for value in (-tau, tau):
        found = look_up(null, value).found
        assert found.method == method
        assert found.both.value == pytest.approx(2 * stats.norm.sf(z), rel=0.01)
    assert method != "exact" or null_histogram(null).method == "exact"
