"""Edgeworth's series, the saddlepoint, t and F: against SciPy, and against measured tables."""

import numpy as np
import pytest
from scipy import integrate, stats

import moodviz
from moodviz import InputError

MOOD = moodviz.null_distribution


def ratios(distribution, curve, tails=2, least=0.001):
    """The least and greatest ratio of the curve's upper tail to the exact one, and of the lower."""
    values, curve = distribution.support, distribution.curve(curve)
    exact = [distribution.at_least(values), distribution.cdf(values)][:tails]
    by_curve = [curve.at_least(values), curve.cdf(values)]
    exact, by_curve = np.concatenate(exact), np.concatenate(by_curve[:tails])
    doubled = exact * (1 if distribution.null.statistic.one_tailed else 2)
    found = (by_curve / exact)[(least <= doubled) & (doubled <= 0.1)]
    return found.min(), found.max()


@pytest.mark.parametrize(
    ("distribution", "tails", "table"),
    [
        (MOOD(7, 7), 2, [(0.92, 2.32), (0.78, 1.33), (0.53, 1.15)]),
        (MOOD(10, 10), 2, [(0.96, 2.19), (0.99, 1.16), (0.92, 1.05)]),
        (MOOD(15, 15), 2, [(0.98, 1.74), (1.00, 1.03), (0.99, 1.00)]),
        (MOOD(5, 25), 1, [(0.72, 0.86), (0.96, 1.36), (0.90, 1.07)]),
        (moodviz.association_distribution(12), 2, [(0.96, 4.7), None, (0.57, 0.96)]),
        (moodviz.k_sample_distribution([6, 6, 6]), 1, [(0.99, 4.4), (0.49, 0.97)]),
        (moodviz.block_distribution(12, 4), 1, [(0.98, 2.1), (0.52, 0.98)]),
    ],
)
def test_how_far_each_curves_p_value_is_off(distribution, tails, table):
    for curve, expected in zip(distribution.curves, table, strict=True):
        if expected:
            assert ratios(distribution, curve, tails) == pytest.approx(expected, rel=0.02), curve


def test_far_out_edgeworths_tail_is_negative_and_the_saddlepoints_holds():
    assert ratios(MOOD(15, 15), "edgeworth", least=1e-6)[0] < 0
    assert ratios(MOOD(15, 15), "saddlepoint", least=1e-5) == pytest.approx((0.97, 1.02), abs=0.01)
    # Further out the exact tail is itself jagged, by about this much.
    assert ratios(MOOD(15, 15), "saddlepoint", least=1e-6) == pytest.approx((1, 1), abs=0.065)


@pytest.mark.parametrize(
    ("test", "shares", "sizes"),
    [
        ("mood", [3, 4, 3], [0.0198, 0.0604, 0.0225, 0.0641, 0.0656]),
        ("mood", [1, 2, 4, 2, 1], [0.0365, 0.0327, 0.0577, 0.0545, 0.0486]),
        ("wilcoxon", [2, 2, 2, 2, 2], [0.0425, 0.0555, 0.0595, 0.0566, 0.0571]),
    ],
)
def test_false_alarms_under_ties(test, shares, sizes):
    found = [
        moodviz.normal_size(m, m, 0.05, test, tie_sizes=[share * m // 5 for share in shares])
        for m in (10, 15, 20, 30, 50)
    ]
    assert found == pytest.approx(sizes, abs=6e-5)


@pytest.mark.parametrize("curve", ["normal", "edgeworth", "saddlepoint"])
@pytest.mark.parametrize("ties", [None, [4, 6, 1, 1, 4]])
def test_a_curves_false_alarms_are_those_of_its_p_values(curve, ties):
    found = MOOD(7, 9, tie_sizes=ties)
    by_curve = found.curve(curve)
    p = 2 * np.minimum(by_curve.cdf(found.support), by_curve.at_least(found.support))
    expected = found.probabilities[p <= 0.05].sum()
    assert moodviz.normal_size(7, 9, tie_sizes=ties, curve=curve) == pytest.approx(expected)


def test_the_saddlepoint_of_the_sign_test_is_close_to_the_binomial():
    curve, counts = moodviz.paired_distribution(40, "sign").curve("saddlepoint"), np.arange(1, 39)
    assert curve.at_least(counts) == pytest.approx(stats.binom.sf(counts - 1, 40, 0.5), rel=0.02)
    assert (curve.at_least(41), curve.cdf(-1)) == (0, 0)


@pytest.mark.parametrize(
    "distribution",
    [MOOD(9, 14), moodviz.association_distribution(9), moodviz.block_distribution(7, 4)],
)
def test_each_density_belongs_to_its_tails(distribution):
    low, high = distribution.mean() + np.array([-0.5, 1.5]) * distribution.std()
    for name in distribution.curves:
        curve, grid = distribution.curve(name).curve, np.linspace(low, high, 201)
        area = integrate.simpson(curve.density(grid), x=grid)
        slack = 1e-3 if name == "saddlepoint" else 1e-6  # whose density is a difference of tails
        assert area == pytest.approx(np.diff(curve.cdf(grid[[0, -1]]))[0], rel=slack)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("size", [6, 12, 60_000])
def test_t_is_scipys(alternative, size):
    x, y = np.random.default_rng(size).normal(size=(2, size)).round(1 if size < 100 else 9)
    y[0] = x[0]  # a difference of 0, which Student's test counts
    options = {"alternative": alternative, "method": "normal"}
    for ours, theirs in (
        (
            moodviz.two_sample_test(x, y[1:], "mean-difference", **options),
            lambda **o: stats.ttest_ind(x, y[1:], **o),
        ),
        (
            moodviz.paired_test(x, y, "paired-mean", **options),
            lambda **o: stats.ttest_rel(x, y, **o),
        ),
        (
            moodviz.association_test(x, y, "spearman", **options),
            lambda **o: stats.spearmanr(x, y, **o),
        ),
        (
            moodviz.association_test(x, y, "pearson", **options),
            lambda **o: stats.pearsonr(x, y, **o),
        ),
    ):
        assert ours.curve_pvalues["t"] == pytest.approx(
            theirs(alternative=alternative).pvalue, rel=1e-6
        )
        assert next(iter(ours.curve_pvalues.items())) == ("normal", ours.curve_pvalue)


def test_f_is_scipys_on_the_values_or_their_ranks():
    table = np.random.default_rng(1).normal([0, 0.5, 1], size=(7, 3)).round(0)
    ranks = stats.rankdata(table).reshape(7, 3)
    for test, values in (("anova", table), ("kruskal-wallis", ranks)):
        found = moodviz.k_sample_test(list(table.T), test, method="normal").curve_pvalues
        assert found["f"] == pytest.approx(stats.f_oneway(*values.T).pvalue)
    q = stats.friedmanchisquare(*table.T).statistic
    iman_davenport = stats.f.sf(6 * q / (7 * 2 - q), 2, 12)
    assert moodviz.block_test(table).curve_pvalues["f"] == pytest.approx(iman_davenport)


def test_a_results_curves_are_those_of_its_distribution():
    result = moodviz.two_sample_test(
        [1, 2, 9, 10, 12, 15], [4, 5, 6, 7, 8, 11], alternative="greater"
    )
    expected = {
        name: MOOD(6, 6).curve(name).at_least(result.statistic) for name in MOOD(6, 6).curves
    }
    assert result.curve_pvalues == pytest.approx(expected)
    assert [*moodviz.two_sample_test([1, 1], [1, 1], "mean-difference").curve_pvalues] == ["normal"]


def test_a_curve_that_does_not_apply_is_named():
    with pytest.raises(InputError, match=r'"t" does not apply to Mood.*"normal", "edgeworth" or'):
        MOOD(5, 5).curve("t")


@pytest.mark.parametrize("wild", [1e6, 1e14, 1e300])
def test_a_wild_value_gives_finite_p_values_or_none(wild):
    for x in [wild, -wild, 0], [wild, 1, 3]:
        found = moodviz.two_sample_test(x, [1 / wild, 2], "mean-difference").curve_pvalues
        assert "t" in found
        assert np.isfinite([*found.values()]).all()
