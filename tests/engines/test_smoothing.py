"""Smoothing against counting, wherever both reach."""

from functools import partial

import numpy as np
import pytest

import moodviz
from moodviz import two_sample_test
from moodviz.engines import monte_carlo
from moodviz.engines.effort import Effort
from moodviz.engines.exact import ExactTails
from moodviz.engines.smoothing import SmoothedTails, peaks, transforms
from moodviz.samples.pooled import Pooled
from moodviz.statistics import STATISTICS

SHAPES = {
    "untied": lambda v: v,
    "rounded": lambda v: v.round(1),
    "ratings": lambda v: np.clip((1.5 * v).round(), -3, 3),
    "zeros": lambda v: np.where(v < 0.25, 0, np.exp(v)),
}


def data(shape, m, n, spread=1.0, shift=0.0):
    values = np.random.default_rng(m + n).normal(size=m + n)
    values[:m] = shift + spread * values[:m]
    return np.split(SHAPES[shape](values), [m])


@pytest.mark.parametrize(
    ("test", "shape", "m", "n", "error", "answered"),
    [
        ("klotz", "untied", 21, 21, 1e-4, 3),
        ("mean-difference", "untied", 18, 18, 1e-4, 2),
        ("mean-difference", "rounded", 60, 40, 1e-4, 6),
        ("mood", "untied", 20, 200, 1e-4, 6),
        ("mood", "zeros", 50, 50, 1e-4, 6),
        ("siegel-tukey", "rounded", 30, 30, 1e-4, 6),
        ("david", "untied", 22, 22, 1e-3, 4),
        ("david", "untied", 40, 10, 1e-3, 3),
        ("david", "rounded", 20, 20, 1e-3, 2),
    ],
)
def test_an_answer_is_close_and_bracketed_or_not_given(test, shape, m, n, error, answered):
    problem, given = STATISTICS[test].scored(Pooled.of(*data(shape, m, n))).problem, 0
    with ExactTails(problem, 6) as counted:
        for tenths in (-40, -25, -3, 10, 25, 45):
            key, upper = int(problem.moments[0] + problem.deviation * tenths / 10), tenths > 0
            slack = problem.slack
            exact = counted.at_least(key - slack) if upper else counted.at_most(key + slack)
            try:
                found = SmoothedTails(problem, Effort(0.3)).tail(key, upper)
            except moodviz.TooLargeError:
                continue
            assert found.low <= exact <= found.high
            assert exact < 1e-6 or found.value == pytest.approx(exact, rel=error)
            given += exact > 1e-6 or found.low > 0 or found.guaranteed
    assert given >= answered


@pytest.mark.parametrize("test", ["klotz", "david"])
@pytest.mark.parametrize("deviations", [-2, 1, 2])
def test_a_few_ratings_are_too_lumpy_to_smooth(test, deviations):
    problem = STATISTICS[test].scored(Pooled.of(*data("ratings", 20, 20))).problem
    key = int(problem.moments[0] + deviations * problem.deviation)
    with pytest.raises(moodviz.TooLargeError, match="too lumpy"):
        SmoothedTails(problem, Effort(0.3)).tail(key, upper=deviations > 0)


@pytest.mark.parametrize("b", [-4, -1, 1, 4])
@pytest.mark.parametrize("test", ["david", "klotz"])
def test_the_generating_function_is_that_of_the_counted_law(test, b):
    problem = STATISTICS[test].scored(Pooled.of(*data("rounded", 9, 7))).problem
    with ExactTails(problem, 10**6) as counted:
        z, probabilities = problem.z_scores(counted.table.keys), counted.table.probabilities
    t, line = np.array([0, 0.7, 6, 40]), transforms.Transform(problem, 25).line(b)
    expected = np.exp(np.outer(b + 1j * t, z)) @ probabilities
    found = np.exp(line.log_scale) * line.values(t)
    np.testing.assert_allclose(found, expected, atol=1e-7 * expected[0].real)


@pytest.mark.parametrize("two_sided", ["double", "distance"])
def test_a_smoothed_result_says_so_and_repeats(two_sided):
    x, y = data("untied", 100, 60, spread=1.4)
    first, again = (two_sample_test(x, y, "klotz", two_sided=two_sided, rng=i) for i in (1, 2))
    assert (first, first.method, first.bracket_is_guaranteed) == (again, "smoothed", True)
    low, high = first.pvalue_interval
    assert low < first.pvalue < high < low * 1.001
    assert "smoothed, not exact; guaranteed to lie between" in str(first)
    sampled = two_sample_test(x, y, "klotz", two_sided=two_sided, method="monte-carlo", rng=0)
    assert sampled.pvalue_interval[0] < first.pvalue < sampled.pvalue_interval[1]
    assert "estimated to lie between" in str(two_sample_test(x, y, "david"))
    with pytest.raises(moodviz.TooLargeError):
        two_sample_test(x, y, "klotz", method="exact")


def test_quick_smooths_what_auto_counts_slowly():
    x, y = data("untied", 27, 27)
    counted, quick = (two_sample_test(x, y, "klotz", method=how) for how in ("auto", "quick"))
    assert (counted.method, quick.method) == ("exact", "smoothed")
    assert quick.pvalue == pytest.approx(counted.pvalue, rel=1e-4)
    assert two_sample_test(x, y, "mood", method="quick").method == "exact"


@pytest.mark.parametrize("size", [40, 900])
def test_the_very_end_of_a_tail_is_a_bound(size):
    values = np.random.default_rng(0).normal(size=size)
    result = two_sample_test(values + 100, values, "mean-difference", alternative="greater")
    assert 0 < result.pvalue < 1e-15
    assert result.pvalue >= 1 / result.arrangements
    assert "p < " in str(result)


@pytest.mark.parametrize(("test", "m", "n"), [("david", 26, 26), ("klotz", 23, 23)])
def test_lookups_are_exact_unless_more_is_asked_for(test, m, n):
    exact, quick = (moodviz.critical_values(m, n, 0.01, test, method=h) for h in ("exact", "quick"))
    assert (exact.method, quick.method) == ("exact", "smoothed")
    assert (quick.lower, quick.upper) == pytest.approx((exact.lower, exact.upper), rel=1e-3)
    for look_up in (moodviz.critical_values, moodviz.normal_size):
        with pytest.raises(moodviz.TooLargeError):
            look_up(90, 90, test=test)
    assert moodviz.normal_size(90, 90, test=test, method="auto") == pytest.approx(0.05, abs=1e-3)


def test_an_atom_at_the_end_is_not_bounded_away():
    scored = STATISTICS["david"].scored(Pooled.of(np.zeros(4), np.r_[np.zeros(11), 1:8]))
    with pytest.raises(moodviz.TooLargeError):  # 15 zeros give P(V = 0) = 0.187
        SmoothedTails(scored.problem, Effort(0.3)).tail(scored.observed, upper=False)


@pytest.mark.parametrize(
    ("x", "y", "counted"),
    [
        ([9, 17, 28, 24, 17, 5, 0], [6, 14, 24, 25, 15, 11, 5], 0.224741),
        ([443, 318, 378, 861], [404, 327, 467, 802], 0.00114859),
        ([42, 33, 45, 38, 42], [41, 36, 51, 40, 32], 0.229449),
        ([12, 15, 17, 16, 17, 14, 9], [19, 7, 14, 15, 10, 10, 25], 0.00438406),
    ],
)
def test_peaks_that_few_large_tie_groups_make_are_allowed_for(x, y, counted):
    result = two_sample_test(*(np.repeat(range(len(c)), c) for c in (x, y)), "david", rng=0)
    assert result.pvalue_interval[0] <= counted <= result.pvalue_interval[1]


def test_a_p_value_just_below_one_is_not_called_one():
    result = two_sample_test(
        [*range(99), 49.5], np.arange(100) / 100 + 49.005, "klotz", alternative="less"
    )
    assert "p > 0.9999 (smoothed, not exact; estimated to exceed 0.9999)" in str(result)


@pytest.mark.parametrize("deviations", [-3, -2, -1])
def test_one_huge_tie_group_is_counted_and_never_smoothed(deviations):
    values = np.repeat(range(25), [308, 2, 3, 1, 1, 2, 2, 3, 1, 4, *[1] * 6, 2, *[1] * 8])
    problem = STATISTICS["siegel-tukey"].scored(Pooled.of(values[:70], values[70:])).problem
    key = int(problem.moments[0] + deviations * problem.deviation)
    with pytest.raises(moodviz.TooLargeError, match="too lumpy"):
        SmoothedTails(problem, Effort(2)).tail(key, upper=False)
    rng = np.random.default_rng(0)
    drawn = monte_carlo.random_keys(problem, monte_carlo.quickest_sampler(problem), 100_000, rng)
    low, high = monte_carlo.interval(int((drawn <= key).sum()), len(drawn))
    with ExactTails(problem) as counted:
        assert low <= counted.at_most(key) <= high


@pytest.mark.parametrize("nodes", [1, 1000, 4096])
def test_both_ways_of_adding_waves_agree_with_the_plain_sum(nodes):
    turns, weights = np.random.default_rng(0).uniform([[-3], [0]], [[3], [1]], (2, 20))
    plain = abs(np.exp(2j * np.pi * np.outer(np.arange(nodes), turns)) @ weights)
    np.testing.assert_allclose(peaks._waves_by_blocks(turns, weights, nodes), plain, atol=1e-9)
    excess = peaks._waves_by_fourier(turns, weights, nodes) - plain
    assert -1e-9 < excess.min() <= excess.max() < 0.5 * weights.sum()


@pytest.mark.parametrize("width", [7_000, 10_000, 20_000, 60_000])
@pytest.mark.parametrize("paired", [False, True])
def test_values_that_lie_near_whole_numbers_get_no_bracket_that_misses(paired, width):
    """Nudged apart, the samples lose every arrangement that tied with them, but their own."""
    rng = np.random.default_rng(1)
    x, y = rng.integers(0, width, (2, 50 if paired else 30)) + np.array([[width // 5], [0]])
    run = (
        partial(moodviz.paired_test, test="paired-mean", alternative="greater")
        if paired
        else partial(two_sample_test, test="mean-difference", alternative="greater")
    )
    whole, half = run(x, y, method="exact"), run(x, y, method="exact", mid_p=True)
    right = 2 * half.pvalue - whole.pvalue + 1 / whole.arrangements
    nudged = run(x + rng.random(len(x)) / 1e4, y - rng.random(len(y)) / 1e4, rng=0)
    assert nudged.pvalue_interval[0] <= right <= nudged.pvalue_interval[1]
    assert nudged.method == "monte-carlo" or nudged.pvalue == pytest.approx(right, rel=1e-4)
