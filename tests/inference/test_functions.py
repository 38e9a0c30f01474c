"""Any function is a statistic, in every design."""

import pickle

import numpy as np
import pytest
from scipy import stats

import moodviz
from moodviz import k_sample_test, paired_test

D = np.array([1.2, -0.4, 2.4, 0.0, 1.3, -1.1, 0.8])
GROUPS = [[1.0, 4, 2], [5.0, 3, 8], [9.0, 6]]


def weighted(d):
    """It depends on the order of the pairs."""
    return d @ np.arange(1, len(d) + 1)


def f_ratio(*samples):
    return stats.f_oneway(*samples).statistic


@pytest.mark.parametrize("side", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("function", [np.median, weighted])
def test_a_function_of_the_differences_agrees_with_scipy(function, side):
    theirs = stats.permutation_test(
        (D,), function, permutation_type="samples", alternative=side, vectorized=False
    )
    ours = paired_test(D + 3, test=function, alternative=side, shift=3)
    assert (ours.statistic, ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue))
    assert (ours.method, ours.test, ours.zero_differences) == ("exact", "function", 1)


def test_a_function_of_the_groups_agrees_with_scipy():
    theirs = stats.permutation_test(GROUPS, f_ratio, alternative="greater", vectorized=False)
    ours = k_sample_test(GROUPS, f_ratio, alternative="greater")
    assert (ours.statistic, ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue))
    assert "one-sided (T large)" in str(pickle.loads(pickle.dumps(ours)))
    assert moodviz.plot(ours).data
    with pytest.raises(moodviz.InputError, match="no pairwise form"):
        ours.pairwise()


def test_many_arrangements_are_sampled_or_refused():
    d = np.random.default_rng(0).normal(0.3, size=40).round(2)
    groups = np.split(d, 4)
    for run, named in (
        (lambda **how: paired_test(d, test=np.mean, **how), paired_test(d, test="paired-mean")),
        (
            lambda **how: k_sample_test(groups, lambda *g: g[0].sum(), **how),
            moodviz.two_sample_test(d[:10], d[10:], "mean-difference"),
        ),
    ):
        result = run(rng=0)
        assert (result.method, result) == ("monte-carlo", run(rng=0))
        assert result.pvalue_interval[0] < named.pvalue < result.pvalue_interval[1]
        with pytest.raises(moodviz.TooLargeError, match="too many arrangements"):
            run(method="exact")


def test_every_result_names_its_curve():
    for result, curve in (
        (moodviz.two_sample_test(*GROUPS[:2]), "normal"),
        (paired_test(D, test=np.mean), "normal"),
        (k_sample_test(GROUPS), "chi-square"),
    ):
        assert (result.curve, result.curve_pvalue) == (curve, result.normal_pvalue)
    assert k_sample_test(GROUPS).curve_pvalue == pytest.approx(stats.kruskal(*GROUPS).pvalue)


def test_a_design_refuses_what_it_does_not_have():
    for run, cause in (
        (lambda: moodviz.design_test("groups", GROUPS, zeros="pratt"), "zeros does not apply"),
        (lambda: moodviz.design_test("pairs", GROUPS), "cannot take 3 samples"),
        (lambda: k_sample_test(GROUPS, alternative="less"), "has one tail"),
        (lambda: moodviz.paired_estimate(D, test=np.mean), "A function has no estimate"),
    ):
        with pytest.raises(moodviz.InputError, match=cause):
            run()


def test_a_statistic_like_f_is_not_misread():
    def f(*groups):
        return stats.f_oneway(*groups).statistic

    alike = [[1, 5, 9], [2, 6, 7.1], [3, 4, 8.2]]
    both, upper = (k_sample_test(alike, f, alternative=side) for side in ("two-sided", "greater"))
    assert "pass alternative='greater'" in both.notes[0]
    assert (upper.notes, upper.pvalue > 0.99) == ((), True)
    assert "normal_pvalue" not in upper._repr_html_()
    with pytest.raises(moodviz.InputError, match=r"a whole result.*one number, the statistic"):
        k_sample_test(alike, stats.f_oneway)
