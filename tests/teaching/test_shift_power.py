"""The power of the tests of location, against formulas, SciPy and brute force."""

import math
import pickle
from itertools import combinations, product

import numpy as np
import pytest
from scipy import stats

import moodviz
from moodviz import simulate_shift_power
from moodviz.teaching.populations import POPULATIONS
from moodviz.teaching.sample_size import sizes_for_shift

ALTERNATIVES = ["two-sided", "less", "greater"]


def tails(alpha, alternative):
    """The levels of the lower and the upper one."""
    return {"two-sided": (alpha / 2,) * 2, "less": (alpha, 0), "greater": (0, alpha)}[alternative]


def power_of_t(m, n, shift, alternative="two-sided"):
    freedom, weight = (m - 1, m) if n is None else (m + n - 2, m * n / (m + n))
    return sum(
        stats.nct.sf(stats.t.isf(level, freedom), freedom, sign * shift * math.sqrt(weight))
        for sign, level in zip((-1, 1), tails(0.05, alternative), strict=True)
        if level
    )


def power_of_signs(m, chance, alternative="two-sided"):
    k, (lower, upper) = np.arange(m + 1), tails(0.05, alternative)
    rejects = (stats.binom.cdf(k, m, 0.5) <= lower) | (stats.binom.sf(k - 1, m, 0.5) <= upper)
    return stats.binom.pmf(k, m, chance) @ rejects


def assert_near(simulated, expected, replicates=5000):
    expected = np.asarray(expected)
    error = np.sqrt(expected * (1 - expected) / replicates)
    assert (abs(simulated - expected) <= 4 * error + 1 / replicates).all()


def scores(m, n):
    """Of each rank, for each rank test. All rise with x."""
    if n is None:
        r = np.arange(1, m + 1)
        normal = stats.norm.ppf(0.5 + r / (2 * (m + 1)))
        return {"signed-rank": r, "sign": np.ones(m), "normal-scores": normal}
    r = np.arange(1, m + n + 1)
    normal = stats.norm.ppf(r / (m + n + 1))
    return {"wilcoxon": r, "median": 1.0 * (r > (m + n) / 2), "van-der-waerden": normal}


def every_sum(score, m, n):
    if n is None:
        return np.array(list(product((0, 1), repeat=m))) @ score
    return np.array([sum(chosen) for chosen in combinations(score, m)])


def rejected(sums, every, alpha, alternative):
    lower, upper = tails(alpha, alternative)
    sums = sums[:, np.newaxis]
    at_most, at_least = (every <= sums + 1e-9).mean(axis=1), (every >= sums - 1e-9).mean(axis=1)
    return (at_most <= lower) | (at_least <= upper)


def drawn(population, m, n, shift, replicates):
    """What the simulation sees with the seed 3."""
    draws = POPULATIONS[population].draw(np.random.default_rng(3), (replicates, m + (n or 0)))
    return draws[:, :m] + shift, draws[:, m:]


@pytest.mark.parametrize("alternative", ALTERNATIVES)
@pytest.mark.parametrize(("m", "n"), [(4, 11), (6, None)])
def test_t_has_the_power_of_the_noncentral_t(m, n, alternative):
    shifts = [-1, 0, 0.5, 1]
    curve = simulate_shift_power(m, n, shifts, alternative=alternative).curve("t")
    assert_near(curve.power, [power_of_t(m, n, shift, alternative) for shift in shifts])
    assert curve.size == 0.05


@pytest.mark.parametrize("alternative", ALTERNATIVES)
@pytest.mark.parametrize(
    ("population", "law"),
    [
        ("normal", stats.norm()),
        ("heavy-tailed", stats.t(3, scale=3**-0.5)),
        ("skewed", stats.expon(-math.log(2))),
    ],
)
def test_the_sign_test_has_the_power_of_the_binomial(population, law, alternative):
    shifts = [-0.5, 0, 0.5]
    study = simulate_shift_power(17, None, shifts, population=population, alternative=alternative)
    expected = [power_of_signs(17, law.sf(-shift), alternative) for shift in shifts]
    assert_near(study.curve("sign").power, expected)


@pytest.mark.parametrize("alternative", ALTERNATIVES)
@pytest.mark.parametrize("n", [8, None])
def test_the_decisions_are_scipys(n, alternative):
    m, shift, how = 11, -0.5 if alternative == "less" else 0.5, {"alternative": alternative}
    study = simulate_shift_power(m, n, [shift], population="skewed", replicates=200, rng=3, **how)
    x, y = drawn("skewed", m, n, shift, 200)
    if n is None:
        pvalues = {
            "t": stats.ttest_1samp(x, 0, axis=1, **how).pvalue,
            "signed-rank": stats.wilcoxon(x, axis=1, method="exact", **how).pvalue,
            "sign": np.array([stats.binomtest(k, m, **how).pvalue for k in (x > 0).sum(axis=1)]),
        }
    else:
        below = (x < np.median(np.hstack([x, y]), axis=1, keepdims=True)).sum(axis=1)
        law = stats.hypergeom(m + n, (m + n) // 2, m)
        one_sided = {"greater": law.cdf(below), "less": law.sf(below - 1)}
        pvalues = {
            "t": stats.ttest_ind(x, y, axis=1, **how).pvalue,
            "wilcoxon": stats.mannwhitneyu(x, y, axis=1, method="exact", **how).pvalue,
            "median": one_sided.get(alternative, 2 * np.minimum(*one_sided.values())),
        }
    for test, p in pvalues.items():
        assert study.curve(test).power[0] == (p <= 0.05).mean(), test
    t, wilcoxon, _ = pvalues
    gaps = 1.0 * (pvalues[wilcoxon] <= 0.05) - (pvalues[t] <= 0.05)
    assert np.ravel(study.lead(wilcoxon, t)) == pytest.approx([gaps.mean(), gaps.std() / 200**0.5])


@pytest.mark.parametrize("alternative", ALTERNATIVES)
@pytest.mark.parametrize("alpha", [0.05, 0.125])
@pytest.mark.parametrize(("m", "n"), [(3, 3), (7, 4), (4, 8), (2, None), (4, None), (10, None)])
def test_sizes_and_decisions_are_those_of_brute_force(m, n, alpha, alternative):
    shift = -0.7 if alternative == "less" else 0.7
    study = simulate_shift_power(
        m, n, [shift], alpha=alpha, alternative=alternative, replicates=300, rng=3
    )
    x, y = drawn("normal", m, n, shift, 300)
    ranks = stats.rankdata(abs(x) if n is None else np.hstack([x, y]), axis=1).astype(int)[:, :m]
    for test, score in scores(m, n).items():
        every, curve = every_sum(score, m, n), study.curve(test)
        sums = (score[ranks - 1] * (x > 0 if n is None else 1)).sum(axis=1)
        assert curve.size == pytest.approx(rejected(every, every, alpha, alternative).mean()), test
        assert curve.power[0] == rejected(sums, every, alpha, alternative).mean(), test
        assert curve.method == "exact"


@pytest.mark.parametrize(("n", "population"), [(45, "skewed"), (None, "heavy-tailed")])
def test_sizes_hold_where_normal_scores_are_smoothed(n, population):
    study = simulate_shift_power(60, n, [0], population=population, replicates=20_000)
    assert [curve.size_text for curve in study.curves[::3]] == ["not known", "about 0.05"]
    for curve in study.curves[1:]:
        assert_near(curve.power, curve.size, 20_000)
    with pytest.raises(moodviz.TooLargeError):
        simulate_shift_power(60, n, method="exact")


def test_skewed_differences_meet_only_the_sign_tests_null_hypothesis():
    study = simulate_shift_power(60, shifts=[0], population="skewed")
    for curve in study.curves:
        is_sign = curve.test == "sign"
        assert (curve.null_holds, curve.size is not None, curve.power[0] < 0.1) == (is_sign,) * 3
    assert study.to_frame()["null_holds"].tolist() == [False, False, True, False]
    assert "neither a false alarm nor power" in study._repr_html_()
    assert moodviz.plot(study).layout.title.text == "Rejections with 60 pairs, skewed"


def test_a_study_is_seeded_and_can_be_tabulated_plotted_and_pickled():
    study, same, other = (simulate_shift_power(6, 7, replicates=200, rng=s) for s in (1, 1, 2))
    frame = pickle.loads(pickle.dumps(study)).to_frame()
    assert (frame.equals(same.to_frame()), frame.equals(other.to_frame())) == (True, False)
    assert frame["shift"].tolist() == 4 * study.shifts.tolist()
    figure = moodviz.plot(study)
    assert figure.layout.title.text == "Power at 6 + 7, normal"
    assert figure.data[1].name == "Wilcoxon rank-sum (size 0.03497)"


@pytest.mark.parametrize(
    "bad",
    [
        {"m": 1},
        {"n": 1},
        {"n": [0, 1]},
        {"shifts": []},
        {"shifts": [math.nan]},
        {"shifts": [math.inf]},
        {"shifts": ["far"]},
        {"population": "cauchy"},
        {"alpha": 5},
        {"alpha": 0.6, "alternative": "less"},
        {"alternative": "up"},
        {"replicates": 0},
        {"rng": -1},
        {"method": "normal"},
    ],
)
def test_a_bad_argument_is_named(bad):
    with pytest.raises(moodviz.InputError, match=rf"(?i)\b{next(iter(bad))}\b"):
        simulate_shift_power(**{"m": 8} | bad)


def test_a_long_simulation_is_refused():
    with pytest.raises(moodviz.TooLargeError, match="fewer replicates"):
        simulate_shift_power(15, replicates=10**9)


@pytest.mark.filterwarnings("ignore:divide by zero encountered in _nct_sf")  # in SciPy 1.13
@pytest.mark.parametrize(("n", "shift"), [(None, 0.5), (None, 1.5), (2, 1.0)])
def test_sample_sizes_are_those_of_the_exact_power(n, shift):
    def fewest(power):
        return next(size for size in range(2, 99) if power(size) >= 0.8)

    t, wilcoxon, sign, _ = sizes_for_shift(simulate_shift_power(2, n, replicates=1), shift)
    exact = fewest(lambda size: power_of_t(size, size if n else None, shift))
    assert t.size == pytest.approx(exact, rel=0.05, abs=1)
    assert t.size <= wilcoxon.size < sign.size
    if n is None:
        exact = fewest(lambda size: power_of_signs(size, stats.norm.cdf(shift)))
        assert sign.size == pytest.approx(exact, rel=0.1)
