"""Wilcoxon's test with U as its statistic, as textbooks, SciPy and R give it."""

import json

import numpy as np
import pytest
from reference import SAMPLES, example
from scipy import stats

import moodviz

U = "mann-whitney-u"


def test_the_textbook_figures_at_8_and_9():
    d = moodviz.null_distribution(8, 9, U)
    assert (d.support[0], d.support[-1], d.mean()) == (0, 72, 36)
    assert (2 * d.at_least(40), 2 * d.cdf(14)) == pytest.approx((0.7430, 0.03595), rel=1e-3)
    assert moodviz.critical_values(8, 9, 0.025, U).inequality(upper=False) == "U ≤ 15"


@pytest.mark.parametrize("sizes", [(3, 8), (9, 4), (12, 12)])
@pytest.mark.parametrize("side", ["two-sided", "less", "greater"])
def test_statistic_and_p_value_are_scipys(sizes, side):
    x, y = np.split(np.random.default_rng(sum(sizes)).normal(size=sum(sizes)), sizes[:1])
    theirs = stats.mannwhitneyu(x, y, alternative=side, method="exact")
    ours = moodviz.two_sample_test(x, y, U, alternative=side)
    assert (ours.statistic, ours.u) == (theirs.statistic, theirs.statistic)
    assert ours.pvalue == pytest.approx(theirs.pvalue)
    many = moodviz.two_sample_tests([x, x], [y, y], U, alternative=side)
    assert (many.statistic[1], many.pvalue[1]) == pytest.approx(tuple(theirs))


def test_under_ties_only_the_statistic_differs_from_wilcoxons():
    x, y = example("ramsay")
    w, u = (moodviz.two_sample_test(x, y, test) for test in ("mann-whitney", U))
    assert (w.statistic, u.statistic, u.pvalues, u.z) == (395.5, 185.5, w.pvalues, w.z)
    assert str(u).startswith("The Mann–Whitney test gave U = 185.5 (m = 20")
    assert str(moodviz.estimate(x, y, U)) == str(moodviz.estimate(x, y, "wilcoxon"))


def test_the_command_tests_and_tabulates_u(command):
    _, out, _ = command("test", SAMPLES / "coal.csv", "--test", U, "--json")
    assert json.loads(out)["results"][0]["statistic"] == 23
    assert "\n9,8,0.025,15.0,57.0," in command("table", "--test", U)[1]
