"""An engine that goes wrong steps aside, and what once went wrong stays right."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import moodviz
from moodviz import two_sample_test
from moodviz.engines import checks, counting, inversion
from moodviz.engines.counting import lattice, tie_groups, variance_halves
from moodviz.samples.pooled import Pooled
from moodviz.statistics import STATISTICS, TWO_SAMPLES

X, Y = [3, 9, 14, 20, 21, 2, 30], [1, 5, 8, 13, 17, 18, 25, 26]


@pytest.fixture(autouse=True)
def _empty_cache():
    moodviz.clear_cache()
    yield
    moodviz.clear_cache()


@pytest.mark.parametrize(
    ("test", "counted"), [("wilcoxon", 0.33918129580213774), ("ansari-bradley", 0.123996175456766)]
)
def test_inversion_keeps_every_node_when_a_quarter_of_the_values_are_tied(test, counted):
    rng = np.random.default_rng(112)
    values, order = rng.normal(size=800), rng.permutation(800)
    values[order[:112]] = values[order[112:224]]
    result = two_sample_test(values[:400], values[400:], test)
    assert (result.pvalue, result.method) == (pytest.approx(counted, rel=1e-9), "inversion")


@pytest.mark.parametrize("test", ["wilcoxon", "ansari-bradley", "siegel-tukey"])
def test_three_decimals_and_a_real_effect_are_exact(test):
    rng = np.random.default_rng(0)
    x, y = rng.normal(0.3, 1.3, 1000).round(3), rng.normal(size=1000).round(3)
    assert two_sample_test(x, y, test, method="exact").pvalue < 1e-5


def test_a_half_with_more_subsets_than_a_float_holds():
    x, y = np.arange(330) % 9, np.arange(5000) % 11
    y[-1] = 5000
    result = two_sample_test(x, y, "mean-difference", alternative="less")
    assert (result.pvalue, result.method) == (pytest.approx(3.86555926523e-9, rel=1e-10), "exact")


@pytest.mark.parametrize(("m", "n"), [(330, 5000), (250, 9000), (420, 3000), (940, 950)])
def test_the_halves_keep_far_tails_at_every_scale(m, n):
    ones = (m + n) // 2
    values = np.arange(m + n) < ones
    problem = STATISTICS["mean-difference"].scored(Pooled.of(values[:m] * 1.0, values[m:] * 1.0))
    law = lattice.plan_halves(problem.problem).build()
    checks.check_law(law, problem.problem)
    for key in (m // 8, m // 2):
        ways = sum(math.comb(ones, k) * math.comb(m + n - ones, m - k) for k in range(key + 1))
        assert law.at_most(key) == pytest.approx(ways / math.comb(m + n, m), rel=1e-11, abs=0)


def _overflowing(counts):
    counts[len(counts) // 2] = math.inf


def _doubling(counts):
    counts *= 2


def _shifting(counts):
    counts[:] = np.roll(counts, 1)


@pytest.mark.parametrize("damage", [_overflowing, _doubling, _shifting])
def test_a_damaged_lattice_gives_way_to_another_engine(damage, monkeypatch):
    expected, rows, calls = two_sample_test(X, Y), lattice._Count.rows, []

    def damaged(count, one):
        found = rows(count, one)
        calls.append(damage(found[-1]))
        return found

    moodviz.clear_cache()
    monkeypatch.setattr(lattice._Count, "rows", damaged)
    assert two_sample_test(X, Y) == expected
    assert calls


@pytest.mark.parametrize("test", ["mood", "david", "klotz"])
def test_every_law_notices_the_wrong_problem(test):
    problem = STATISTICS[test].scored(Pooled.untied(7, 8)).problem
    other = replace(problem, m=6)
    plans = [plan for plan in counting.tail_plans(problem) if plan]
    assert len(plans) >= 2
    for plan in plans:
        with pytest.raises(checks.FailedCheckError):
            checks.check_law(plan.build(), other)


@pytest.mark.parametrize("wrong", [math.nan, math.inf, -0.1, 1.0])
def test_with_no_sound_engine_left_the_answer_is_not_called_exact(wrong, monkeypatch):
    for law in (
        lattice.Table,
        lattice._Halves,
        tie_groups.Halves,
        variance_halves._Halves,
    ):
        monkeypatch.setattr(law, "at_most", lambda self, key: wrong)
        monkeypatch.setattr(law, "at_least", lambda self, key: wrong)
    monkeypatch.setattr(inversion.LowerTail, "probability", lambda *arguments: wrong)
    x, y = range(12), range(6, 18)
    assert two_sample_test(x, y, "wilcoxon", rng=0).method == "smoothed"
    with pytest.raises(moodviz.TooLargeError):
        two_sample_test(x, y, "wilcoxon", method="exact")


def test_a_tilt_that_loses_mass_is_noticed():
    problem = STATISTICS["mood"].scored(Pooled.untied(200, 300)).problem
    tilt = inversion.tilt_towards(problem, problem.moments[0] - 3 * problem.deviation)
    tilt.check_mass(problem)
    with pytest.raises(checks.FailedCheckError):
        replace(tilt, p=tilt.p * 1.0001).check_mass(problem)


def test_an_outlier_costs_inversion_no_digits():
    x, y = np.repeat([1, 0, -300_000], [110, 289, 1]), np.repeat([1, 0], [290, 110])
    scored = STATISTICS["mean-difference"].scored(TWO_SAMPLES.pooled([x * 1.0, y * 1.0]))
    found = inversion.LowerTail(scored.problem).probability(scored.observed, cumulative=True)
    # Half the arrangements give x the outlier; the rest of x is then hypergeometric.
    assert found == pytest.approx(stats.hypergeom.cdf(110, 799, 400, 399) / 2, rel=2e-12, abs=0)
