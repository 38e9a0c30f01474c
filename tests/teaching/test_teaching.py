"""The mathematics behind the three teaching pages."""

import math
from collections import Counter

import numpy as np
import pytest
import reference
from reference import RANK_TESTS, example
from scipy import integrate, stats

import moodviz
from moodviz.distribution.adequacy import adequate_from
from moodviz.distribution.family import Family
from moodviz.distribution.histogram import MOST_BARS, null_histogram
from moodviz.distribution.null import Null
from moodviz.samples.pooled import Pooled
from moodviz.statistics import STATISTICS
from moodviz.teaching import true_sizes
from moodviz.teaching.populations import POPULATIONS
from moodviz.teaching.sample_size import sizes_for_power
from moodviz.teaching.spread_lessons import lesson
from moodviz.teaching.survey import survey
from moodviz.teaching.walkthrough import random_walk, whole_walk

COAL = Pooled.of(*(np.array(sample, float) for sample in example("coal")))


@pytest.mark.parametrize(
    ("alpha", "sizes", "places", "adequate"),
    [
        (
            0.05,
            {4: 0.028571, 5: 0.063492, 6: 0.047619, 7: 0.046620, 10: 0.048107, 15: 0.048906},
            6,
            6,
        ),
        (0.01, {26: 0.008990, 27: 0.009039}, 6, 27),
        (0.001, {81: 0.0008991, 82: 0.0009005}, 7, 82),
    ],
)
def test_the_adequacy_figures(alpha, sizes, places, adequate):
    found = survey(Family(STATISTICS["mood"]), 2, alpha, "two-sided")
    assert {m: round(found.equal[m].size, places) for m in sizes} == sizes
    assert {m: round(moodviz.normal_size(m, m, alpha), places) for m in sizes} == sizes
    assert (found.adequate_from(alpha, 0.1), max(found.equal)) == (adequate, 100)
    assert [round(found.gaps[m], 4) for m in (5, 7, 10, 15)] == [0.0635, 0.0245, 0.0103, 0.0051]


def test_the_first_size_inside_the_band_is_not_the_answer():
    assert adequate_from({2: 0.05, 3: 0.08, 4: 0.051, 5: 0.045}, 0.05) == 4
    assert adequate_from({2: 0.05, 3: 0.08}, 0.05) is None


@pytest.mark.parametrize("test", RANK_TESTS)
@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_true_sizes_equal_brute_force(test, alternative, monkeypatch):
    monkeypatch.setattr(true_sizes, "LARGEST_EQUAL", 8)
    monkeypatch.setattr(true_sizes, "LARGEST_GRID", 7)
    shared = survey(
        Family(STATISTICS[test]), 2, 0.11, alternative
    ).found  # a level that is not cached
    for m, n in [(3, 7), (7, 3), (4, 5), (5, 5)]:
        values = reference.untied(test, m, n)
        mean, variance = reference.moments(values)
        z = np.array([float(v - mean) for v in values]) / math.sqrt(variance)
        z *= -1 if test in reference.SMALL_WHEN_GREATER else 1
        p = {
            "less": stats.norm.cdf(z),
            "greater": stats.norm.sf(z),
            "two-sided": 2 * stats.norm.sf(abs(z)),
        }
        expected = pytest.approx((p[alternative] <= 0.11).mean())
        assert moodviz.normal_size(m, n, 0.11, test, alternative) == expected
        assert shared[m, n].size == expected


@pytest.mark.parametrize(
    ("test", "m", "n"),
    [
        ("mood", 5, 5),
        ("mood", 100, 100),
        ("david", 9, 8),
        ("klotz", 18, 18),
        ("wilcoxon", 1000, 1000),
    ],
)
def test_histograms_are_small_enough_to_draw_and_keep_their_mass(test, m, n):
    histogram, d = null_histogram(Null(test, (m, n))), moodviz.null_distribution(m, n, test)
    assert len(histogram.first) <= MOST_BARS
    assert histogram.probabilities.sum() == pytest.approx(
        1, abs=1e-12 if histogram.complete else 2e-5
    )
    assert histogram.at_most[::9] == pytest.approx(d.cdf(histogram.last[::9]))
    assert histogram.at_least[::9] == pytest.approx(d.at_least(histogram.first[::9]))
    assert histogram.curve_heights(histogram.centres).sum() == pytest.approx(1, abs=0.07)


def test_a_bin_is_compared_with_the_normal_probability_of_that_bin():
    histogram = null_histogram(Null("wilcoxon", (1000, 1000)))
    normal = stats.norm(histogram.mean, histogram.deviation)
    expected = normal.cdf(histogram.last + 0.5) - normal.cdf(histogram.first - 0.5)
    assert histogram.curve_masses() == pytest.approx(expected)


@pytest.mark.parametrize("test", RANK_TESTS)
def test_the_finished_walk_equals_the_counted_distribution(test):
    walk, d = whole_walk(STATISTICS[test], COAL), moodviz.null_distribution(5, 5, test)
    values, counts = np.unique(walk.scored.problem.values(walk.keys), return_counts=True)
    assert values.tolist() == d.support.tolist()
    assert counts / 252 == pytest.approx(d.probabilities)


@pytest.mark.parametrize("test", ["mood", "david", "mean-difference"])
def test_the_walk_follows_the_exchanges_and_ends_at_the_p_value(test):
    x, y = (np.array(sample) for sample in example("statxact")[::-1])
    walk, pooled = whole_walk(STATISTICS[test], Pooled.of(x, y), both_tails=True), np.r_[x, y]
    for in_x, arrangement in zip(walk.labels == 0, moodviz.exchanges(x, y), strict=True):
        assert Counter(pooled[in_x]) == Counter(arrangement.x)
    values = reference.every_statistic(test, x.tolist(), y.tolist())
    assert walk.extreme.mean() == reference.pvalues(test, values, "distance")["two-sided"]


def test_large_samples_are_not_enumerated():
    with pytest.raises(moodviz.TooLargeError, match="137,846,528,820 arrangements"):
        whole_walk(STATISTICS["mood"], Pooled.untied(20, 20))


def test_more_shuffles_extend_the_earlier_ones_and_close_in():
    few, many = (random_walk(STATISTICS["mood"], COAL, count, seed=0) for count in (10, 20_000))
    assert (many.labels[:10] == few.labels).all()
    assert many.extreme.mean() == pytest.approx(110 / 252, abs=0.012)


@pytest.mark.parametrize("population", POPULATIONS)
@pytest.mark.parametrize(
    ("m", "n", "alternative"), [(5, 5, "two-sided"), (12, 7, "less"), (8, 13, "greater")]
)
def test_under_the_null_each_rejection_rate_is_the_attained_size(population, m, n, alternative):
    study = moodviz.simulate_power(
        m, n, [1], population=population, alternative=alternative, normal=True, replicates=40_000
    )
    curves = [curve for curve in study.curves if curve.size is not None]
    assert len(curves) == 10 + (population == "normal")
    for curve in curves:
        assert abs(curve.power[0] - curve.size) <= 4 * math.sqrt(
            curve.size * (1 - curve.size) / 40_000
        )


def test_the_simulated_f_test_has_its_theoretical_power():
    curve = moodviz.simulate_power(
        15, 10, [2], tests=[], alternative="greater", replicates=40_000
    ).curve("f")
    expected = stats.f.sf(stats.f.isf(0.05, 14, 9) / 4, 14, 9)
    assert abs(curve.power[0] - expected) < 4 * curve.standard_error[0]


@pytest.mark.parametrize("population", POPULATIONS.values(), ids=POPULATIONS)
def test_each_population_is_drawn_from_the_density_that_is_shown(population):
    draws = population.draw(np.random.default_rng(0), (100_000, 1))
    for point in (0.0, 1.0):
        expected = integrate.quad(
            lambda t: population.density(np.float64(t)), point, 200, points=[1.7, 1.8, 5]
        )[0]
        assert (draws > point).mean() == pytest.approx(expected, abs=0.006)
    assert np.median(draws) == pytest.approx(0, abs=0.02)


def test_power_is_seeded():
    first, again, other = (
        moodviz.simulate_power(6, 6, rng=seed).curve("mood").power for seed in (1, 1, 2)
    )
    assert first.tolist() == again.tolist() != other.tolist()


@pytest.mark.parametrize(
    ("m", "n", "options", "words"),
    [
        (8, 24, {"shift": 1.5, "alternative": "greater"}, "makes Mood's test see a wider x"),
        (15, 15, {"shift": 1.5}, "makes David's test see a difference in spread"),
        (15, 15, {"population": "heavy-tailed"}, "The F test breaks"),
        (5, 5, {"normal": True}, "buys power with false alarms"),
        (15, 15, {}, "the F test has the most power"),
    ],
)
def test_each_lesson_follows_from_the_simulation(m, n, options, words):
    assert words in lesson(
        moodviz.simulate_power(m, n, [1, 2], tests=["mood", "david"], **options), 1
    )


def test_a_simulation_that_is_too_long_or_ill_posed_is_refused():
    with pytest.raises(moodviz.TooLargeError, match="fewer replicates"):
        moodviz.simulate_power(15, 15, replicates=10**9)
    with pytest.raises(moodviz.InputError, match="ratios"):
        moodviz.simulate_power(15, 15, [0])


@pytest.mark.parametrize("test", ["david", "klotz"])
def test_every_true_size_is_found_and_is_exact_or_close(test):
    found = survey(Family(STATISTICS[test]), 2, 0.05, "greater")
    assert list(found.equal) == list(range(2, 101)) == list(found.gaps)
    assert found.equal[100].method == "smoothed"
    for m, n in [(2, 2), (3, 30), (30, 4), (9, 14), (21, 22), (23, 23)]:
        exact = moodviz.normal_size(m, n, test=test, alternative="greater")
        each = found.found[m, n]
        assert each.size == pytest.approx(exact, rel=2e-3 if each.method == "smoothed" else 1e-9)


def test_brown_forsythe_rejects_where_scipys_levene_does():
    study = moodviz.simulate_power(9, 14, [2], tests=[], brown_forsythe=True, replicates=400, rng=5)
    draws = np.random.default_rng(5).standard_normal((400, 23))
    pvalues = stats.levene(2 * draws[:, :9], draws[:, 9:], center="median", axis=1).pvalue
    assert study.curve("brown-forsythe").power[0] == (pvalues < 0.05).mean()


def test_the_f_tests_sample_size_is_that_of_its_exact_power():
    def power(n):
        low, high = stats.f.ppf([0.025, 0.975], n - 1, n - 1) / 1.5**2
        return stats.f.cdf(low, n - 1, n - 1) + stats.f.sf(high, n - 1, n - 1)

    best, *others = sizes_for_power(1.5, "normal", 0, 0.05, "two-sided", ("mood",))
    assert best.label == "F test"
    assert best.size == pytest.approx(next(n for n in range(3, 99) if power(n) >= 0.8), rel=0.05)
    assert all(each.size > best.size for each in others)
