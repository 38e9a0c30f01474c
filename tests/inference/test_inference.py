import math
import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from reference import TESTS, example
from scipy import stats

import moodviz
from moodviz import two_sample_test
from moodviz.inference.median_table import median_table
from moodviz.inference.multiplicity import bonferroni, holm

TIED = st.lists(st.integers(0, 4).map(lambda v: v / 10), min_size=2, max_size=5)
SPREAD_OUT = st.lists(st.integers(-999, 999).map(lambda v: v / 100), min_size=2, max_size=5)
SAMPLE = st.one_of(TIED, SPREAD_OUT)


def normal_samples(m, n, places=None, seed=0):
    rng = np.random.default_rng(seed)
    samples = rng.normal(size=m), rng.normal(size=n)
    return samples if places is None else [sample.round(places) for sample in samples]


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("ties", ["midrank", "average-scores"])
@given(x=SAMPLE, y=SAMPLE)
def test_every_test_and_convention_equals_brute_force(test, ties, x, y):
    values = reference.every_statistic(test, x, y, ties)
    mean, variance = reference.moments(values)
    for two_sided in ("double", "distance"):
        for alternative, p in reference.pvalues(test, values, two_sided).items():
            result = two_sample_test(
                x, y, test, ties=ties, two_sided=two_sided, alternative=alternative
            )
            assert (result.pvalue, result.method) == (pytest.approx(p), "exact")
            assert 0 < result.pvalue <= 1
    z = (values[0] - mean) / math.sqrt(variance) if variance else math.nan
    assert (result.statistic, result.z) == pytest.approx(
        (float(values[0]), z), nan_ok=True, abs=1e-9
    )


@given(x=SAMPLE, y=SAMPLE)
def test_counting_equals_the_exchange_enumeration(x, y):
    ranks = stats.rankdata(x + y)
    found = [
        sum((rank - (len(ranks) + 1) / 2) ** 2 for rank in arrangement.x)
        for arrangement in moodviz.exchanges(ranks[: len(x)], ranks[len(x) :])
    ]
    result = two_sample_test(x, y)
    assert result.pvalues["less"].count == sum(value <= found[0] for value in found)
    assert result.pvalues["greater"].count == sum(value >= found[0] for value in found)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_agreement_with_scipy(alternative):
    (x, y), tied = normal_samples(14, 11), normal_samples(30, 25, places=1)
    sides = {"alternative": alternative}

    def p(*arguments, **options):
        return pytest.approx(two_sample_test(*arguments, **sides, **options).pvalue)

    assert stats.mood(x, y, **sides).pvalue == p(x, y, method="normal")
    assert stats.mood(*tied, **sides).pvalue == p(*tied, method="normal", ties="average-scores")
    assert stats.ansari(x, y, **sides).pvalue == p(x, y, "ansari-bradley")
    assert stats.mannwhitneyu(x, y, method="exact", **sides).pvalue == p(x, y, "wilcoxon")
    by_permutation = stats.permutation_test(
        (x[:7], y[:6]), lambda a, b, axis: a.mean(axis) - b.mean(axis), n_resamples=np.inf, **sides
    )
    assert by_permutation.pvalue == p(x[:7], y[:6], "mean-difference")


def test_the_median_table_agrees_with_scipy():
    x, y = normal_samples(30, 25, places=1)
    table = median_table(x, y)
    for yates in (False, True):
        expected = stats.median_test(x, y, ties="above", correction=yates)
        assert table.chi_square(yates) == pytest.approx((expected.statistic, expected.pvalue))
    assert [table.x_counted, table.y_counted] == expected.table[1].tolist()
    fisher = stats.fisher_exact(expected.table, alternative="greater").pvalue
    assert two_sample_test(x, y, "median", alternative="greater").pvalue == pytest.approx(fisher)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("method", ["exact", "monte-carlo", "normal"])
def test_greater_means_that_x_is_more_spread_out_or_larger(test, method):
    location = test in ("median", "wilcoxon", "van-der-waerden", "mean-difference")
    x = [11, 12, 13, 14, 15, 16] if location else [-30, -20, -10, 10, 20, 30]
    result = two_sample_test(
        x, [1, 2, 3, 4, 5, 6], test, alternative="greater", method=method, rng=1
    )
    assert result.pvalue < 0.01 < 0.99 < result.pvalues["less"].value
    assert (result.z < 0) == (test in reference.SMALL_WHEN_GREATER)


@pytest.mark.parametrize("test", [*TESTS, lambda x, y: x.mean() - y.mean()])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"tie_correction": False},
        {"method": "normal"},
        {"two_sided": "distance"},
        {"method": "monte-carlo"},
    ],
)
def test_all_values_equal(test, options):
    result = two_sample_test([0.1] * 3, [0.1] * 4, test, **options)
    assert (result.pvalue, result.normal_pvalue, math.isnan(result.z)) == (1, 1, True)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(
    ("x", "y"), [([3, 3, 3, 3], [1, 2, 3, 5, 8]), ([1, 7, 4], [2]), ([5], [1, 2, 9]), ([1], [2])]
)
def test_a_constant_sample_and_a_sample_of_one(test, x, y):
    if test == "david" and len(x) == 1:
        with pytest.raises(moodviz.InputError, match="at least 2"):
            two_sample_test(x, y, test)
    else:
        expected = reference.pvalues(test, reference.every_statistic(test, x, y), "double")
        assert two_sample_test(x, y, test).pvalue == pytest.approx(expected["two-sided"])


@pytest.mark.parametrize(
    "transform",
    [
        lambda v: v / 10,
        lambda v: v / 3,
        lambda v: v * math.pi,
        lambda v: (10**9 + v) / 10,
        lambda v: v * 1e-200,
        lambda v: np.float32(v / 10),
    ],
    ids=["tenths", "thirds", "pi", "offset", "tiny", "float32"],
)
def test_sums_that_tie_stay_tied(transform):
    x, y = np.array([1, 2, 7, 4, 9]), np.array([3, 0, 5, 6, 8, 3])
    expected = reference.pvalues(
        "mean-difference", reference.every_statistic("mean-difference", x, y), "distance"
    )
    for test in ("mean-difference", lambda a, b: a.mean() - b.mean()):
        if test == "mean-difference" or transform(1) < 1e7:
            found = two_sample_test(transform(x), transform(y), test, two_sided="distance").pvalues
            assert {side: p.value for side, p in found.items()} == pytest.approx(expected)


@pytest.mark.parametrize(
    "small", [[1.0, 2.0, 3.0, 4.0, 5.0], np.random.default_rng(0).normal(size=5).tolist()]
)
def test_a_wild_outlier_does_not_blur_the_other_values(small):
    x, y = [1e25, *small[:2]], small[2:]
    values = reference.every_statistic("mean-difference", x, y)
    expected = reference.pvalues("mean-difference", values, "double")["greater"]
    assert two_sample_test(x, y, "mean-difference", alternative="greater").pvalue == expected


@pytest.mark.parametrize("stray", [30.0, 100 / 3])
def test_centring_subtracts_in_decimals(stray):
    centred = two_sample_test([10.6, 10.7, 10.8, 9.0, stray], [0.1, 0.2, 0.3], center="median")
    by_hand = two_sample_test([-0.1, 0, 0.1, -1.7, 20], [-0.1, 0, 0.1])
    assert (centred.statistic, centred.pvalue) == (by_hand.statistic, by_hand.pvalue)
    assert "approximate" in str(centred)
    assert "exact" not in str(centred)


def test_missing_values_are_refused_or_counted():
    x, y = [1, math.nan, 3, None, 8], pd.Series([2, pd.NA, 4, 5], dtype="Int64")
    with pytest.raises(moodviz.InputError, match="Value 2 of x is missing"):
        two_sample_test(x, y)
    result = two_sample_test(x, y, nan_policy="omit")
    assert result.pvalue == two_sample_test([1, 3, 8], [2, 4, 5]).pvalue
    assert result.notes == ("Left out 2 missing values of x.", "Left out 1 missing value of y.")


@pytest.mark.parametrize(
    "kind",
    [tuple, iter, np.array, pd.Series, lambda v: [Decimal(i) for i in v], lambda v: np.ma.array(v)],
)
def test_samples_of_many_types(kind):
    assert two_sample_test(*map(kind, example("coal"))).statistic == 39.25


@pytest.mark.parametrize(
    ("x", "options", "cause"),
    [
        ([1, math.inf], {"test": "mean-difference"}, "Value 2 of x is infinite"),
        ([1, "2"], {}, 'Value 2 of x is "2"'),
        ([1, 2j], {}, "complex"),
        ("123", {}, "not str"),
        (5, {}, "not int"),
        ([[1, 2], [3, 4]], {}, "of type list"),
        (np.ones((2, 2)), {}, "one dimension"),
        (np.ma.array([1, 2], mask=[0, 1]), {}, "missing"),
        ([2**60 + 1, 2**60], {}, "more digits"),
        ([math.nan], {"nan_policy": "omit"}, "x has no values"),
        ([1, 2], {"alternative": "both"}, "alternative cannot be"),
        ([1, 2], {"center": True}, "center cannot be"),
        ([1, 2], {"tie_correction": "no"}, "True or False"),
        ([1, 2], {"rng": -1}, "rng must be"),
        ([1, 2], {"test": lambda x, y: math.nan}, "one number"),
        ([1, 2], {"test": lambda x, y: x}, "one number"),
    ],
)
def test_bad_input_is_named(x, options, cause):
    with pytest.raises(moodviz.InputError, match=cause):
        two_sample_test(x, [1, 2, 3], **options)


def test_a_function_is_enumerated_and_cannot_damage_the_data():
    def sorting(x, y):
        x.sort()
        return np.median(x) - np.median(y)

    x, y = normal_samples(6, 5)
    before = x.copy()
    expected = stats.permutation_test(
        (x, y), lambda a, b: np.median(a) - np.median(b), n_resamples=np.inf
    )
    result = two_sample_test(x, y, sorting)
    assert (result.pvalue, result.method) == (pytest.approx(expected.pvalue), "exact")
    assert (x == before).all()


def test_a_function_beyond_enumeration_is_sampled_or_refused():
    x, y = normal_samples(20, 20, places=2)
    with pytest.raises(moodviz.TooLargeError, match="monte-carlo"):
        two_sample_test(x, y, lambda a, b: a.sum(), method="exact")
    result = two_sample_test(x, y, lambda a, b: a.sum(), rng=1)
    low, high = result.pvalue_interval
    assert low < two_sample_test(x, y, "mean-difference").pvalue < high


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("places", [None, 1, 0])
def test_twenty_and_twenty_is_exact_and_inside_the_monte_carlo_interval(test, places):
    x, y = normal_samples(20, 20, places)
    for ties in ("midrank", "average-scores"):
        exact = two_sample_test(x, y, test, ties=ties, alternative="less")
        sampled = two_sample_test(
            x, y, test, ties=ties, alternative="less", method="monte-carlo", rng=2
        )
        low, high = sampled.pvalue_interval
        assert (exact.method, exact.pvalue_interval) == ("exact", None)
        assert abs(exact.pvalue - sampled.pvalue) < 0.8 * (high - low)


def test_monte_carlo_is_seeded_labelled_and_never_zero():
    x, y = normal_samples(60, 60)
    sampled = {"method": "monte-carlo", "rng": 3}
    first, again = (two_sample_test(50 * x, y, "klotz", **sampled) for _ in range(2))
    assert first == again == pickle.loads(pickle.dumps(first))
    assert (first.method, first.pvalue) == ("monte-carlo", 2 / 100_000)
    expected = stats.binomtest(0, 99_999).proportion_ci(0.99)
    assert first.pvalue_interval == pytest.approx((0, 2 * expected.high))
    assert "p < 0.00011 (a Monte Carlo bound with 99% confidence: none of 99,999" in str(first)
    assert "out of reach" in two_sample_test(*normal_samples(4, 3000), "david").notes[0]
    with pytest.raises(moodviz.TooLargeError):
        two_sample_test(x, y, "klotz", method="exact")


def test_the_normal_approximation_comes_last_with_its_reason():
    result = two_sample_test(*normal_samples(150_000, 150_000), "david")
    assert (result.method, result.pvalue) == ("normal", result.normal_pvalue)
    assert "too large" in result.notes[0]


@pytest.mark.parametrize("test", ["wilcoxon", "mood", "median"])
def test_a_p_value_below_the_range_of_a_float_is_a_bound(test):
    x, y = np.arange(2000.0), np.arange(2000.0) + 2000
    if test == "mood":
        x, y = np.r_[x[:1000], y[1000:]], np.r_[x[1000:], y[:1000]]
    result = two_sample_test(x, y, test, method="exact")
    assert result.pvalue > 0
    assert result.normal_pvalue > 0
    assert result.pvalue_is_bound
    assert "p < 1e-300" in str(result)


def test_the_most_extreme_arrangement_of_a_large_sample_is_counted():
    result = two_sample_test(range(400), range(400, 800), "wilcoxon", alternative="less")
    assert result.pvalue * math.comb(800, 400) == pytest.approx(1, rel=1e-12)


def test_adjusted_p_values():
    assert bonferroni([0.01, 0.04, 0.5]) == pytest.approx([0.03, 0.12, 1])
    assert holm([0.04, 0.01, 0.03]) == pytest.approx([0.06, 0.03, 0.06])
