"""What a result says of noise in the data, of its own digits, and of an unsafe approximation."""

import json

import numpy as np
import pytest
import reference
from reference import TESTS
from scipy import stats

import moodviz
from moodviz import two_sample_test
from moodviz.basics.formatting import bounds, probability
from moodviz.engines import monte_carlo
from moodviz.inference.verdict import Caution, Obstacle, Verdict, decide
from moodviz.samples.pooled import Pooled
from moodviz.statistics import STATISTICS


def changes(baseline, size, seed=0):
    """Differences of readings with one decimal, and the tenths that they stand for."""
    rng = np.random.default_rng(seed)
    before, tenths = 10 * baseline + rng.integers(200, size=size), rng.integers(-9, 9, size=size)
    return (before + tenths) / 10 - before / 10, tenths / 10


def test_change_scores_get_a_note_and_rounding_ties_them():
    x, y = [0.4 - 0.3] * 4, [0.3 - 0.2] * 4
    result = two_sample_test(x, y, "wilcoxon")
    assert (result.pvalue, result.suggested_round_to) == (2 / 70, 1)
    assert "0.09999999999999998 and 0.10000000000000003" in result.notes[0]
    assert "round_to=1" in result.notes[0]
    mended = two_sample_test(x, y, "wilcoxon", round_to=1)
    assert (mended.pvalue, mended.suggested_round_to) == (1, None)
    assert mended.notes[0] == "The values were rounded to 1 decimal."


@pytest.mark.parametrize("baseline", [0, 70, 12_000])
@pytest.mark.parametrize("size", [6, 16, 300])
@pytest.mark.parametrize(
    ("test", "center"), [("mood", None), ("mood", "median"), ("mean-difference", None)]
)
def test_noise_that_changes_a_result_is_noticed_and_removed(baseline, size, test, center):
    for seed in range(8):
        noisy, meant = (np.split(values, 2) for values in changes(baseline, size, seed))
        options = {"center": center, "method": "normal" if size > 20 else "exact"}
        found = two_sample_test(*noisy, test, **options)
        mended = two_sample_test(*noisy, test, round_to=found.suggested_round_to, **options)
        assert mended.pvalue == pytest.approx(two_sample_test(*meant, test, **options).pvalue)


@pytest.mark.parametrize(
    "values",
    [
        np.random.default_rng(0).normal(size=200_000),
        np.random.default_rng(0).normal(size=40) * 1e-200,
        np.random.default_rng(0).lognormal(0, 12, size=400),
        np.random.default_rng(0).normal(1.7e9, 1, size=400),
        np.r_[1e25, 0, np.random.default_rng(0).normal(size=38)],
        np.arange(40) / 3,
        1e16 + 2 * np.arange(10),
        1700000000.1234567 + np.arange(10) * 1e-6,
        [1700000000.124, 1700000000.125, 1700000000.127, 1700000000.128],
        np.random.default_rng(0).beta(0.05, 0.05, 60),
        1000 + np.arange(10) / 1024,
        [1000000000.01, 1000000000.02, 1000000000.01, 1000000000.02],
    ],
)
@pytest.mark.parametrize("test", ["wilcoxon", "mean-difference"])
def test_values_that_really_differ_get_no_note(values, test):
    x, y = np.split(np.array(values), 2)
    assert two_sample_test(x, y, test, method="normal").suggested_round_to is None


@pytest.mark.parametrize(
    ("x", "y", "decimals"),
    [
        ([0.1 + 0.05], [0.15], 1),
        ([1249], [1151], -2),
        ([1e300, 0.1 + 0.2], [1e300, 0.3], 15),
        ([1.1e-30], [0.9e-30], 30),
        ([np.inf, -1e-17], [np.inf, 0], 3),
    ],
)
def test_rounding_ties(x, y, decimals):
    assert two_sample_test(x, y, "wilcoxon", round_to=decimals).pvalues["less"].value > 0.8


@pytest.mark.parametrize("bad", [1.5, "2", True, 10**9])
def test_round_to_is_a_number_of_decimals(bad):
    with pytest.raises(moodviz.InputError, match="round_to must be"):
        two_sample_test([1], [2], round_to=bad)


@pytest.mark.parametrize(
    ("hits", "draws", "text", "ends"),
    [
        (0, 99_999, "< 5.3e-05", ("0", "5.3e-05")),
        (0, 1, "< 1.00", ("0", "1.00")),
        (3, 99_999, "4e-05", ("3e-06", "0.00011")),
        (1234, 99_999, "0.0124", ("0.0114", "0.0133")),
        (43_650, 99_999, "0.437", ("0.432", "0.441")),
        (870, 1999, "0.44", ("0.40", "0.47")),
        (1999, 1999, "> 0.997", ("0.997", "1")),
    ],
)
def test_an_estimate_shows_the_digits_that_it_has(hits, draws, text, ends):
    interval = monte_carlo.interval(hits, draws)
    assert probability(monte_carlo.estimate(hits, draws), interval) == text
    assert bounds(interval) == ends


def test_the_command_shows_a_bound_and_takes_the_new_options(command, tmp_path):
    file = tmp_path / "apart.csv"
    file.write_text("a,b\n" + "".join(f"{i},{i + 100}\n" for i in range(35)))
    flags = "--test", "mann-whitney", "--method", "monte-carlo", "--seed", 0
    output = command("test", file, *flags)[1]
    assert "Monte Carlo  < 5.3e-05  > 0.99994" in output
    assert "2.000e-05" not in output
    found = json.loads(command("test", file, *flags, "--json", "--round-to", -3)[1])["results"][0]
    assert (found["test"], found["u"], found["pvalue"]) == ("wilcoxon", 35 * 35 / 2, 1)


@pytest.mark.parametrize("test", [test for test in TESTS if test != "david"])
@pytest.mark.parametrize("m", [1, 3, 6, 8])
def test_the_skewness_and_kurtosis_equal_brute_force(test, m):
    values = [1, 2, 2, 3, 5, 8, 13, 13, 90]
    x, y = values[:m], values[m:]
    every = np.array(reference.every_statistic(test, x, y), dtype=float)
    problem = STATISTICS[test].scored(Pooled.of(np.array(x, float), np.array(y, float))).problem
    assert problem.shape() == pytest.approx((stats.skew(every), stats.kurtosis(every)), abs=1e-9)


@pytest.mark.parametrize(("sigma", "m", "unsafe"), [(0.5, 90_000, False), (3.0, 40_000, True)])
def test_the_normal_fallback_warns_of_skewness(sigma, m, unsafe):
    values = np.random.default_rng(1).lognormal(0, sigma, 440_000)
    result = two_sample_test(values[:m], values[m:], "mean-difference", method="quick")
    assert (result.method, result.normal_is_unsafe) == ("normal", unsafe)
    assert ("unreliable" in str(result)) == ("skewness" in result.notes[-1]) == unsafe


def test_one_outlier_between_equal_samples_is_unsafe_without_any_skewness():
    x, y = np.r_[1e6, np.arange(99)], np.arange(100)
    assert two_sample_test(x, y, "mean-difference", method="normal").normal_is_unsafe
    assert not two_sample_test(x, y, "wilcoxon", method="normal").notes


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_a_functions_z_survives_any_scale(scale):
    x, y = np.array([1.0, 5, 9]), np.array([2.0, 3, 4])
    found = two_sample_test(scale * x, scale * y, lambda a, b: a.sum())
    assert found.z == pytest.approx(two_sample_test(x, y, "mean-difference").z)


@pytest.mark.parametrize(
    ("x", "y"),
    [
        (np.float32([0.4] * 4) - np.float32(0.3), np.float32([0.3] * 4) - np.float32(0.2)),
        ([0.1 + 0.2 - 0.3] * 4, [0] * 4),
        ([4100.02 - 4100.01] * 4, [1000.02 - 1000.01] * 4),
        ([250000.02 - 250000.01] * 4 + [0.05, 0.02], [130000.02 - 130000.01] * 4 + [0.05, 0.02]),
        ([1 / 3] * 4, [1 - 2 / 3] * 4),
        ([(72.3 - 72.1) / 3, 5, 7 / 3], [0.2 / 3, 5, 7 / 3]),
    ],
)
def test_noise_of_any_size_and_type_is_noticed(x, y):
    decimals = two_sample_test(x, y, "wilcoxon").suggested_round_to
    assert decimals is not None
    assert two_sample_test(x, y, "wilcoxon", round_to=np.uint8(decimals)).u == len(x) ** 2 / 2
    assert two_sample_test([1, 2], [3, 4], "wilcoxon", round_to=np.uint8(decimals)).u == 0


@pytest.mark.parametrize(
    ("x", "test", "alternative", "expected"),
    [
        (range(10, 16), "wilcoxon", "two-sided", Verdict(True, "greater")),
        (range(10, 16), "wilcoxon", "less", Verdict(False)),
        (range(10, 16), "lepage", "two-sided", Verdict(True)),
        (range(10, 16), "mood", "two-sided", Verdict(False, caution=Caution.SHIFT)),
        ([10], "wilcoxon", "two-sided", Verdict(None, obstacle=Obstacle.CANNOT_REJECT)),
    ],
)
def test_a_verdict_is_data(x, test, alternative, expected):
    assert decide(two_sample_test(x, range(6), test, alternative=alternative), 0.05) == expected
