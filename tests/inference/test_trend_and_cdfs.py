"""Jonckheere–Terpstra, Kolmogorov–Smirnov, the analysis of variance, and the effect sizes."""

import math
from statistics import fmean, pvariance

import numpy as np
import pytest
from scipy import stats
from shuffling import COURSE, deals, jonckheere, largest_gap, tails, z_of

import moodviz
from moodviz import k_sample_test, paired_test, two_sample_test
from moodviz.engines.counting import paths

KS, SIDES = "kolmogorov-smirnov", ["two-sided", "less", "greater"]
SCIPYS = {"two-sided": "two-sided", "less": "greater", "greater": "less"}


def drawn(sizes, levels, seed=0):
    rng = np.random.default_rng([seed, levels])
    return [rng.integers(levels, size=size).tolist() for size in sizes]


@pytest.mark.parametrize("sizes", [(3, 4), (2, 3, 2), (1, 2, 2, 2), (1, 1, 1, 1, 1)])
@pytest.mark.parametrize("levels", [1, 2, 5, 10**6])
def test_jonckheere_on_every_arrangement(sizes, levels):
    groups = drawn(sizes, levels)
    every, found = [*map(jonckheere, deals(groups))], k_sample_test(groups, "jonckheere")
    assert (found.statistic, found.method) == (every[0], "exact")
    assert {side: p.value for side, p in found.pvalues.items()} == pytest.approx(tails(every))
    assert found.z == pytest.approx(z_of(every), nan_ok=True)
    assert found.pvalues["less"].count == sum(each <= every[0] for each in every)


@pytest.mark.parametrize("name", [name for name in COURSE if name.startswith("Jonckheere")])
def test_published_examples_of_jonckheeres_test(name):
    found, known = (
        k_sample_test(COURSE[name]["data"]["groups"], "jonckheere"),
        COURSE[name]["computed"],
    )
    assert found.statistic == known["J"]
    for side in SIDES[1:]:
        assert found.pvalues[side].value == pytest.approx(known[f"exact_p_{side}_given_ties"])


def test_jonckheere_without_ties():
    law = moodviz.k_sample_distribution([6, 6, 6], "jonckheere")
    assert law.at_least([75, 79]) == pytest.approx([0.048969121, 0.023063713])
    found = k_sample_test(np.arange(120).reshape(3, 40), "jonckheere", alternative="greater")
    assert found.pvalue == pytest.approx(1 / found.arrangements, rel=1e-10, abs=0)


def test_jonckheere_of_two_groups_is_mann_whitney():
    x, y = drawn((30, 25), 8)
    twin = two_sample_test(y, x, "mann-whitney-u")
    found = k_sample_test([x, y], "jonckheere")
    assert (found.statistic, found.pvalue) == pytest.approx((twin.statistic, twin.pvalue))


@pytest.mark.parametrize("sizes", [(1, 1), (1, 5), (4, 4), (6, 4), (3, 7)])
@pytest.mark.parametrize("levels", [1, 3, 7, 10**6])
@pytest.mark.parametrize("side", SIDES)
def test_the_largest_gap_on_every_arrangement(sizes, levels, side, monkeypatch):
    x, y = drawn(sizes, levels)
    every, found = (
        [largest_gap(*two, side) for two in deals([x, y])],
        two_sample_test(x, y, KS, alternative=side),
    )
    assert (found.statistic, found.method) == (pytest.approx(float(every[0])), "exact")
    assert found.pvalues[side].count == sum(each >= every[0] for each in every)
    key, share = int(every[0] / found.problem.step), every.count(every[0]) / len(every)
    for plan, few in ((paths.plan_table, 0), (paths.plan_tails, 0), (paths.plan_tails, 300)):
        monkeypatch.setattr(paths, "_FEW", few)  # in floats, and in whole numbers
        law = plan(found.problem).build()
        assert (law.at_least(key), law.exactly(key)) == pytest.approx((found.pvalue, share))


@pytest.mark.parametrize("name", [name for name in COURSE if " KS" in name])
def test_published_examples_of_the_largest_gap(name):
    data, known = COURSE[name]["data"], COURSE[name]["computed"]
    found = two_sample_test(data["x"], data["y"], KS)
    assert (found.statistic, found.pvalue) == pytest.approx(
        (known["D"], known["exact_p_two_sided"])
    )


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(("m", "n", "shift"), [(37, 52, 0.3), (300, 300, -1.5), (400, 250, 1)])
def test_the_largest_gap_without_ties_is_scipys(m, n, shift, side):
    rng = np.random.default_rng(m)
    x, y = rng.normal(shift, size=m), rng.normal(size=n)
    found, usual = (
        two_sample_test(x, y, KS, alternative=side),
        stats.ks_2samp(x, y, SCIPYS[side], "exact"),
    )
    assert found.method == "exact"
    assert (found.statistic, found.pvalue) == pytest.approx(usual[:2], rel=1e-9, abs=0)
    t = found.statistic * math.sqrt(m * n / (m + n))
    limit = stats.kstwobign.sf(t) if side == "two-sided" else math.exp(-2 * t * t)
    assert (found.curve, found.curve_pvalue) == (
        "kolmogorov",
        pytest.approx(limit, rel=1e-9, abs=0),
    )


def test_the_distribution_of_the_largest_gap_has_its_own_moments():
    every = [largest_gap(*two, "two-sided") for two in deals([range(4), range(4, 9)])]
    law = moodviz.null_distribution(4, 5, KS)
    assert (law.mean(), law.var()) == pytest.approx((fmean(every), float(pvariance(every))))


@pytest.mark.parametrize("levels", [4, 10**6])
def test_monte_carlo_agrees_with_counting(levels):
    x, y, z = drawn((30, 25, 4), levels, seed=1)
    for test in (
        lambda **how: two_sample_test(x, y, KS, **how),
        lambda **how: k_sample_test([x[:9], y[:7], z], "jonckheere", **how),
    ):
        low, high = test(method="monte-carlo", rng=1).pvalue_interval
        assert low <= test().pvalue <= high


def test_the_analysis_of_variance_orders_arrangements_as_f_does():
    groups = [[2.5, 4.1, 3.3], [5.2, 4.1], [6.8, 3.9, 7.7]]
    every = [round(stats.f_oneway(*each).statistic, 9) for each in deals(groups)]
    found = k_sample_test(groups, "anova")
    assert found.pvalue == pytest.approx(tails(every)["greater"])
    assert f"= {every[0]:.5g}\n" in str(found.working())
    offset = [[round(value / 10 + 1.7e9, 2) for value in group] for group in groups]
    assert k_sample_test(offset, "anova").pvalue == found.pvalue
    assert found.pairwise()[0].result.test == "mean-difference"


def test_effect_sizes():
    x, y, z = [1.5, 4, 4, 7, 9], [2, 4, 3, 1, 9], [8, 6, 11]
    larger = np.sign(np.subtract.outer(x, y)).mean()
    for test in ("wilcoxon", "mann-whitney-u"):
        assert two_sample_test(x, y, test).effect_size.value == pytest.approx(larger)
    d = np.subtract(x, y)
    for zeros, kept in (("drop", d[d != 0]), ("pratt", d)):
        signed = np.sign(kept) * stats.rankdata(abs(kept))
        found = paired_test(x, y, zeros=zeros).effect_size
        assert found.value == pytest.approx(signed.sum() / abs(signed).sum())
    found = k_sample_test([x, y, z]).effect_size
    assert (found.name, found.value) == ("epsilon²", pytest.approx(stats.kruskal(x, y, z)[0] / 12))
    assert two_sample_test(x, y).effect_size is paired_test(x, y, "sign").effect_size is None


def test_a_result_with_kolmogorovs_curve_makes_a_table():
    result = moodviz.two_sample_test([1, 2, 4, 7], [3, 5, 6, 8], "kolmogorov-smirnov")
    assert result.to_frame()["kolmogorov_pvalue"].tolist() == [result.curve_pvalue]
    assert "kolmogorov" in result._repr_html_()
