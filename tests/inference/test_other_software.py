"""Under each setting, the other software's number is reproduced or its difference explained."""

import json

import numpy as np
import pytest
from reference import DATA, TESTS, example
from scipy import stats

import moodviz
from moodviz import two_sample_test
from moodviz.basics.formatting import probability
from moodviz.inference.analysis import Settings, analyse
from moodviz.inference.conventions import SOFTWARE

RECORDED = json.loads((DATA / "r.json").read_text())
COIN = json.loads((DATA / "coin.json").read_text())
SIDES = ["two-sided", "less", "greater"]
SETS = {name: (data["x"], data["y"]) for name, data in RECORDED.items()} | {
    "untied, large": np.random.default_rng(0).normal(size=(2, 56)).round(6),
    "untied, medium": np.random.default_rng(0).normal(size=(2, 11)),
}


def matched(software, x, y, test, alternative="two-sided", **more):
    samples = moodviz.Samples(np.array(x, float), np.array(y, float), ("x", "y"), ())
    settings = Settings(alternative, SOFTWARE[software].conventions, **more)
    analysis = analyse(samples, [test], settings)
    return analysis.results[0], analysis.counterparts[test]


def assert_prints(counterpart, p):
    assert counterpart.pvalue == pytest.approx(p, rel=1e-8)
    assert probability(counterpart.pvalue) in counterpart.sentence


@pytest.mark.parametrize("name", SETS)
@pytest.mark.parametrize("side", SIDES)
def test_scipy(name, side):
    x, y = SETS[name]
    tests = {"mood": stats.mood, "ansari-bradley": stats.ansari, "wilcoxon": stats.mannwhitneyu}
    for test, function in tests.items():
        theirs = function(x, y, alternative=side)
        result, counterpart = matched("scipy", x, y, test, side)
        assert_prints(counterpart, theirs.pvalue)
        assert result.u == (theirs.statistic if test == "wilcoxon" else None)
        in_table = [pytest.approx(result.pvalue), pytest.approx(result.normal_pvalue)]
        assert (theirs.pvalue in in_table) != ("differs" in counterpart.sentence)
    assert_prints(matched("scipy", x, y, "median", side)[1], stats.median_test(x, y).pvalue)
    counterpart = matched("scipy", x, y, "mean-difference", side, method="auto")[1]
    if len(x) + len(y) > 13:
        assert "random" in counterpart.sentence
    elif name == "tied across the middle, even":
        assert "adds decimals as floats" in counterpart.sentence
    else:
        theirs = stats.permutation_test(
            (x, y), lambda a, b, axis: a.mean(axis) - b.mean(axis), alternative=side
        )
        assert_prints(counterpart, theirs.pvalue)


@pytest.mark.parametrize("name", RECORDED)
def test_base_r(name):
    for test in ("mood", "ansari-bradley", "wilcoxon"):
        for side, p in zip(SIDES, RECORDED[name]["r"][test], strict=True):
            result, counterpart = matched("r", *SETS[name], test, side)
            assert_prints(counterpart, p)
            in_table = [pytest.approx(result.pvalue), pytest.approx(result.normal_pvalue)]
            assert p in in_table or test == "ansari-bradley"


@pytest.mark.parametrize("name", RECORDED)
def test_base_r_ranks_zeros_as_pratt_does_where_it_is_exact(name):
    x = RECORDED[name]["x"]
    options = {"zeros": "pratt"} if len(x) < 50 else {"method": "normal", "continuity": True}
    result = moodviz.paired_test(x, shift=x[1], **options)
    assert [result.pvalues[side].value for side in SIDES] == pytest.approx(
        RECORDED[name]["r"]["signed-rank"]
    )


@pytest.mark.parametrize("name", COIN)
def test_coin(name):
    for test, figures in COIN[name]["coin"].items():
        asymptotic = COIN[name]["coin, asymptotic"][test]
        for side, exact, normal in zip(SIDES, figures, asymptotic, strict=True):
            result, counterpart = matched("coin", *SETS[name], test, side)
            assert_prints(counterpart, exact)
            assert result.normal_pvalue == pytest.approx(normal, rel=1e-8)
            assert probability(result.normal_pvalue) in counterpart.sentence


@pytest.mark.parametrize(
    ("software", "data", "test", "words"),
    [
        ("coin", ([1, 2, 3, 4, 6], [5, 7, 8, 9, 10, 11]), "median", "p = 0.01515"),
        ("r", example("ramsay"), "wilcoxon", "U = 185.5 and p = 0.7025"),
        ("scipy", example("statxact"), "ansari-bradley", "p = 0.2836: a normal p-value that diff"),
        ("sas", example("statxact"), "klotz", "p = 0.01010"),
        ("sas", example("statxact"), "median", "tied at the median"),
        ("simfit", example("simfit-small"), "median", "below N = 40, prints p = 0.2835"),
        ("simfit", example("simfit-large"), "median", "prints p = 0.0008809"),
        ("simfit", example("simfit-large"), "david", "prints p = 0.01299"),
        ("simfit", example("ramsay"), "median", "From N = 40 on"),
        ("coin", example("coal"), "wilcoxon", '"exact" prints p = '),
        ("r", ([4, 3, 2], [np.inf, 1]), "mood", "drops infinite values"),
        ("scipy", ([8], [1, 2, 3]), "mean-difference", "refuses a sample of one"),
        ("scipy", example("coal"), "david", "SciPy has no such test"),
        ("sas", example("coal"), "brown-forsythe", "PROC GLM"),
    ],
)
def test_published_figures_are_pointed_to(software, data, test, words):
    assert words in matched(software, *data, test)[1].sentence


@pytest.mark.parametrize("software", list(SOFTWARE)[1:])
@pytest.mark.parametrize("test", TESTS)
def test_an_estimate_is_never_given_as_the_exact_number_of_others(software, test):
    result, counterpart = matched(software, *example("coal"), test, method="monte-carlo")
    assert counterpart.pvalue != result.pvalue or result.pvalue == 1
    assert matched(software, [1, 1], [1, 1], test)[1].pvalue is None


@pytest.mark.parametrize(
    ("x", "y", "rule", "other"),
    [([0, 0, 0, 0, 0], [0, 1, 2, 3], "below", "above"), ([5] * 5, [5, 1, 2, 3], "above", "below")],
)
def test_a_blind_median_test_suggests_the_other_rule(x, y, rule, other):
    blind = two_sample_test(x, y, "median", median_rule=rule)
    assert (blind.pvalue, f"median_rule='{other}'" in blind.notes[-1]) == (1, True)
    side = "less" if other == "above" else "greater"
    assert two_sample_test(x, y, "median", median_rule=other, alternative=side).pvalue == 6 / 126


@pytest.mark.parametrize(
    ("test", "m", "n", "half_step"),
    [("mood", 6, 6, 1), ("mood", 6, 7, 0.5), ("median", 6, 6, 0.5), ("ansari-bradley", 5, 7, 0.5)],
)
def test_the_continuity_correction_is_half_the_untied_step(test, m, n, half_step):
    d = moodviz.null_distribution(m, n, test)
    result = two_sample_test(range(m), [m - 0.5, *range(m, m + n - 2), -1], test, continuity=True)
    away = result.statistic - d.mean()
    assert np.diff(d.support).min() == 2 * half_step
    assert result.z == pytest.approx(np.sign(away) * max(0, abs(away) - half_step) / d.std())
    rejected = (abs(d.support - d.mean()) - half_step) / d.std() >= stats.norm.isf(0.025)
    size = moodviz.normal_size(m, n, test=test, continuity=True)
    assert size == pytest.approx(d.probabilities[rejected].sum())
