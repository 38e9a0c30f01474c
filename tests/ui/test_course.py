"""Blocks, two variables, trends and cdfs, wherever the other tests appear."""

import json
import shutil
import subprocess

import numpy as np
import pytest
from apptest import figures, live, opened, ran, text, unfolded, widget
from scipy import stats
from shuffling import COURSE

import moodviz
from moodviz.distribution.family import Family
from moodviz.exports.report import html_report
from moodviz.exports.snippet import python_snippet
from moodviz.inference.analysis import Settings, analyse
from moodviz.statistics import DESIGNS
from moodviz.teaching.survey import survey
from moodviz.ui.pages.calculator.data_entry import example

NEW = {
    "friedman": "blocks",
    "page": "blocks",
    "spearman": "association",
    "kendall": "association",
    "pearson": "association",
    "jonckheere": "groups",
    "anova": "groups",
    "kolmogorov-smirnov": "two-samples",
    "van-der-waerden": "two-samples",
}
OF_RANKS = [test for test in NEW if test not in ("pearson", "anova")]


def analysed(test, name=None, **settings):
    design = DESIGNS[NEW[test]]
    data = example(design.examples[name or next(iter(design.examples))], design.reads)
    return analyse(data, [test], Settings(design=design.name, **settings))


@pytest.mark.parametrize("test", OF_RANKS)
@pytest.mark.parametrize("page", ["Distribution", "Critical values"])
def test_the_pages_without_data(page, test):
    app = opened(page, f"design={NEW[test]}&test={test}")
    assert not app.error
    assert f"{DESIGNS[NEW[test]].tests[test].symbol} ≥" in text(app)
    assert figures(app)


@pytest.mark.parametrize(
    ("address", "region"),
    [
        ("design=blocks&subjects=6&treatments=3", "Q ≥ 7"),
        ("design=blocks&test=page&subjects=3&treatments=5&sides=greater", "L ≥ 150"),
        ("design=association&points=10&sides=greater", "ρ ≥ 0.5636"),
        ("design=association&test=kendall&points=10&sides=greater", "τ ≥ 0.4667"),
        ("design=groups&test=jonckheere&each=6&sides=greater", "J ≥ 75"),
        ("test=kolmogorov-smirnov&m=10", "D ≥ 0.7"),
    ],
)
def test_critical_values_are_those_of_the_printed_tables(address, region):
    assert region in text(opened("Critical values", address))


def test_the_adequacy_of_a_curve():
    found = text(opened("Normal approximation", "design=association&test=kendall"))
    assert "Adequate for every n from" in found


@pytest.mark.parametrize("test", NEW)
def test_the_calculator_its_working_and_its_pictures(test):
    (result,) = analysed(test).results
    app = opened("Calculator", f"design={NEW[test]}&focus={test}&working=yes&interval=yes")
    assert not app.error
    assert result.pvalues["two-sided"].equation in text(app)
    assert "The conclusion" in text(app)
    assert len(figures(app)) >= 2


@pytest.mark.parametrize("test", NEW)
def test_every_arrangement_arrives_at_the_p_value(test):
    design = DESIGNS[NEW[test]]
    result = moodviz.design_test(design.name, example(design.walks["tiny"], design.reads), test)
    app = opened("Permutations", f"design={design.name}&test={test}&walk=tiny&both=yes")
    assert f"of {result.arrangements} arrangements" in text(app)
    assert result.pvalues["two-sided"].equation in text(app)
    assert len({stop["labels"] for stop in live(app)[0]["stops"]}) == result.arrangements
    app = opened("Permutations", f"design={design.name}&test={test}&mode=shuffle")
    assert "of 100 shuffles" in text(app)


def test_the_lesson_of_the_tuna():
    app = ran(widget(opened("Calculator", "design=association"), "The curve rejects").click())
    found = text(unfolded(app, "working"))
    assert all(part in found for part in ("p = 0.05972", "p = 0.04765", "Theil and Sen's slope"))


def test_the_two_cdfs_and_a_one_sided_gap():
    app = opened("Calculator", "data=saliva&focus=kolmogorov-smirnov&sides=less")
    assert "p = 0.04648" in text(app)
    gap = next(
        trace for each in figures(app) for trace in each["data"] if trace["name"][:3] == "D ="
    )
    assert np.ptp(gap["y"]) == pytest.approx(11 / 21)


def test_repeated_measures_lead_to_blocks():
    rows = np.random.default_rng(0).normal(10, 2, (7, 3)).round(2)
    table = "id,a,b,c\n" + "\n".join(f"s{i},{a},{b},{c}" for i, (a, b, c) in enumerate(rows))
    app = ran(widget(opened("Calculator", "design=groups"), "The groups").set_value(table))
    app = ran(widget(app, "Test them as blocks").click())
    assert "7 blocks of 3 treatments" in text(app)


@pytest.mark.parametrize("test", NEW)
def test_the_report_and_the_python_that_repeats_it(test, capsys):
    analysis = analysed(test)
    exec(python_snippet(analysis), {})
    assert str(analysis.results[0]) in capsys.readouterr().out
    assert "By hand" in html_report(analysis)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_working_compiles(tmp_path):
    results = [analysed(test).results[0] for test in NEW]
    results += [
        moodviz.association_test([1, 2, 2, 5], [3, 3, 1, 8], t) for t in ("spearman", "kendall")
    ]
    body = "".join(result.working().latex() for result in results)
    (tmp_path / "a.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "a"], cwd=tmp_path, capture_output=True, check=False
    )
    assert done.returncode == 0, done.stdout[-600:]


def test_the_command(command, tmp_path):
    table = np.array(COURSE["Friedman: pulse rates"]["data"]["blocks"])
    np.savetxt(path := tmp_path / "pulse.csv", table, "%d", ",", header="a,b,c", comments="")
    (found,) = json.loads(command("test", path, "--blocks", "--json")[1])["results"]
    assert found["pvalue"] == pytest.approx(0.0027220508)
    assert found["effect_size"] == {"name": "Kendall's W", "value": pytest.approx(10.571429 / 14)}
    assert len(found["pairwise"]) == 3
    out = command("test", path, "--association", "--columns", "a", "c", "--json")[1]
    rho, tau = json.loads(out)["results"]
    assert rho["statistic"] == pytest.approx(stats.spearmanr(table[:, 0], table[:, 2])[0])
    assert tau["estimate"]["value"] == pytest.approx(stats.theilslopes(table[:, 2], table[:, 0])[0])
    out = command("table", "--test", "friedman", "--treatments", 3, "--max-size", 6)[1]
    assert out.startswith("blocks,treatments,alpha,")
    assert "\n6,3,0.05,,7" in out


@pytest.mark.parametrize(
    ("address", "typed", "p"),
    [
        ("design=association&points=6", "0.829", "0.05833"),  # 42 of 720
        ("design=association&points=6", "0.8285714", "0.05833"),
        ("design=association&points=6", "-0,83", "0.05833"),
        ("design=association&test=kendall&points=10", "0.4667", "0.07255"),
        ("test=kolmogorov-smirnov&m=6", "0.667", "0.1429"),  # 132 of 924
    ],
)
def test_a_value_that_was_rounded_up_stays_in_its_own_tail(address, typed, p):
    app = opened("Critical values", f"{address}&value={typed}")
    assert p in text(app)
    assert not app.warning


def test_a_table_of_correlations_has_four_digits():
    assert "-0.7381, 0.7381" in text(opened("Critical values", "design=association"))


def test_friedmans_curve_is_judged_at_every_small_size():
    """At 12 blocks its true size is 0.0580, though at 10 and 15 it is within the band."""
    found = survey(Family(DESIGNS["blocks"].tests["friedman"]), 3, 0.05, "two-sided")
    assert found.equal[12].size == pytest.approx(0.0580, abs=1e-4)
    assert found.adequate_from(0.05, 0.1) > 12


@pytest.mark.parametrize(
    ("test", "theirs"), [("anova", stats.f_oneway), ("brown-forsythe", stats.levene)]
)
def test_f_stands_beside_q(test, theirs):
    groups = [[4.2, 5.6, 5.2, 6.1], [4.8, 4.2, 3.6], [6.3, 5.1, 5.5, 9.0]]
    result, f = moodviz.k_sample_test(groups, test=test), theirs(*groups).statistic
    assert result.f == pytest.approx(f)
    assert f"F = {f:.4g}" in str(result)
    assert moodviz.k_sample_test(groups).f is None
