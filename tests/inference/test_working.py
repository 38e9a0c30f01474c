"""The working by hand: every line is recomputed from its own text, as a student would check it."""

import math
import pickle
import re
import shutil
import subprocess
from itertools import combinations, permutations, product

import numpy as np
import pytest
from reference import DATA, example
from scipy import stats

import moodviz
from moodviz.statistics import DESIGNS

_PYTHON = str.maketrans({"×": "*", "−": "-", "²": "**2", "³": "**3"})
EVERY_TEST = [(name, test) for name, design in DESIGNS.items() for test in design.tests]
OPTIONS = {
    "two-samples": [
        {},
        {"ties": "average-scores", "continuity": True},
        {"tie_correction": False, "two_sided": "distance", "median_rule": "above"},
        {"center": "median", "shift": 1.5},
    ],
    "pairs": [{}, {"zeros": "pratt", "continuity": True}, {"shift": 1}],
    "groups": [{}, {"ties": "average-scores", "center": "median"}],
    "blocks": [{}],
    "association": [{}],
    "counts": [{}, {"continuity": True}],
    "paired-counts": [{}, {"continuity": True}],
}


def arithmetic(side):
    """Its value, if it has only numbers."""
    text = re.sub(r"√([\d.e+-]+)", r"\1**0.5", side).translate(_PYTHON)
    return eval(text) if re.fullmatch(r"(min|[\d.e+*/(), -])+", text) else None


def values(working):
    """The last value of each equation by its left side, once all its sides are seen to agree."""
    found = {}
    for line in (line for step in working for line in step.equations if " = " in line):
        name, *sides = line.split(" = ")
        numbers = [value for value in map(arithmetic, sides) if value is not None]
        assert numbers == pytest.approx([numbers[-1]] * len(numbers), rel=2e-3, abs=2e-3), line
        found[name] = numbers[-1]
    return found


def samples_for(design, seed, test=None):
    rng = np.random.default_rng(seed)
    if DESIGNS[design].reads == "counts":
        return rng.integers(1, 6, (2, 3 if test != "mcnemar" and seed % 3 == 1 else 2))
    sizes = {"two-samples": rng.integers(2, 8, 2), "groups": [3, 4, 2], "blocks": [4, 4, 4]}
    sizes = sizes.get(design, [8, 8])
    draw = (
        rng.normal,
        lambda size: rng.integers(0, 7, size),
        lambda size: rng.integers(0, 2, size),
    )
    return [draw[seed % 3](size=size).round(3) for size in sizes]


@pytest.mark.parametrize(("design", "test"), EVERY_TEST)
def test_every_line_adds_up_and_arrives_at_the_result(design, test):
    for seed, options in product(range(9), OPTIONS[design]):
        result = moodviz.design_test(design, samples_for(design, seed, test), test, **options)
        found, symbol = values(result.working()), result.definition.symbol
        statistic = found.get(symbol, found.get(f"{symbol}_x"))
        assert statistic == pytest.approx(result.statistic, rel=1e-4, abs=1e-9)
        assert found["p"] == pytest.approx(result.pvalue, rel=1e-3)
        if "z" in found and not result.continuity:
            z = (statistic - found[f"E({symbol})"]) / math.sqrt(found[f"Var({symbol})"])
            assert (found["z"], z) == pytest.approx((result.z, result.z), abs=2e-3)


def test_both_us_and_the_tied_variance_are_scipys():
    x, y = [1, 2, 2, 5, 7], [2, 3, 5, 8, 9, 9]
    found = values(moodviz.two_sample_test(x, y, "mann-whitney-u", continuity=True).working())
    theirs = stats.mannwhitneyu(x, y, method="asymptotic")
    assert (found["U_x"], found["U_y"]) == (theirs.statistic, stats.mannwhitneyu(y, x).statistic)
    assert found["Var(U)"] == pytest.approx(30 * stats.tiecorrect(stats.rankdata(x + y)), rel=1e-4)
    assert 2 * stats.norm.sf(abs(found["z"])) == pytest.approx(theirs.pvalue, abs=1e-3)


def region(working):
    (step,) = (step for step in working if step.title == "The critical value")
    return (
        re.findall(r"([≤≥]) (\S+)", step.equations[0].replace("−", "-")) if step.equations else []
    )


@pytest.mark.parametrize("test", ["mood", "wilcoxon", "ansari-bradley", "david", "lepage"])
@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
def test_under_ties_the_critical_value_rejects_just_where_p_does(test, alternative):
    pooled, outcomes = np.array([1, 2, 2, 3, 5, 5, 5, 8, 9]), set()
    alternative = "two-sided" if test == "lepage" else alternative
    for chosen in map(list, combinations(range(9), 4)):
        x, y = pooled[chosen], np.delete(pooled, chosen)
        result = moodviz.two_sample_test(x, y, test, alternative=alternative)
        shown = float(f"{result.statistic:.5g}")
        rejects = any(
            shown <= float(limit) if sign == "≤" else shown >= float(limit)
            for sign, limit in region(result.working(0.1))
        )
        assert rejects == (result.pvalue <= 0.1)
        outcomes.add(rejects)
    assert outcomes == {True, False}


def test_the_published_example_reads_as_in_the_paper():
    text = str(moodviz.two_sample_test(*example("coal")).working())
    for line in (
        "M = 0.25 + 0.25 + 6.25 + 12.25 + 20.25 = 39.25",
        "M ≤ 15.25 or M ≥ 67.25",
        "p = 2 × 110/252 = 0.8730",
        "it seems the locations differ",
    ):
        assert line in text


def test_what_is_not_exact_says_so():
    x, y = np.random.default_rng(0).normal(size=(2, 80))
    text = str(moodviz.two_sample_test(x, y, "klotz", method="quick").working())
    assert ("These limits are rough" in text, "smoothed, not exact" in text) == (True, True)
    assert "the first 40 of 160" in text
    by_curve = moodviz.two_sample_test(x, y, method="normal").working()
    assert "The critical value" not in [step.title for step in by_curve]
    own = moodviz.two_sample_test([1, 5, 9], [2, 3], lambda a, b: a.max() - b.max()).working()
    assert ("T = 6" in str(own), "approximation" in str(own)) == (True, False)


@pytest.mark.parametrize("x", [[1e300, -1e300, 0], [1e9 + 0.1, 1e9 + 0.3], [3, 3, 3]])
@pytest.mark.parametrize("test", DESIGNS["two-samples"].tests)
def test_extreme_and_constant_data_have_a_working(x, test):
    assert moodviz.two_sample_test(x, [x[0]] * 2, test).working()[-1].title == "The conclusion"


def test_refusals_name_their_cause():
    stored = pickle.loads((DATA / "released" / "2-cb5d74b.pickle").read_bytes())["paired"]
    for result in (stored, moodviz.paired_test(np.arange(50_001) - 9.5, test="sign")):
        with pytest.raises(moodviz.InputError, match="over 50,000 values, or an earlier release"):
            result.working()
    for alpha in (0, 0.9, "5%"):
        with pytest.raises(moodviz.InputError, match="alpha"):
            moodviz.paired_test([1, 2]).working(alpha)


def every_latex():
    return "\n".join(
        moodviz.design_test(design, samples_for(design, seed, test), test, **options)
        .working()
        .latex()
        for (design, test), seed in product(EVERY_TEST, (0, 1))
        for options in OPTIONS[design][-2:]
    )


def test_the_latex_is_ascii():
    assert set(re.findall(r"[^\x00-\x7f]", every_latex())) == set()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles_without_packages(tmp_path):
    document = rf"\documentclass{{article}}\begin{{document}}{every_latex()}\end{{document}}"
    (tmp_path / "working.tex").write_text(document)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "working.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1000:]


def test_the_conclusion_says_where_the_approximation_decides_otherwise():
    x, y = [12, 15, 15, 18, 20, 22, 25], [9, 10, 12, 14, 15, 18]
    steps = moodviz.two_sample_test(x, y, "wilcoxon").working()
    assert steps[0].equations == ("arrangements = C(13,7) = 1716",)
    assert re.match("p is above α, so we do not reject.*decides otherwise", steps[-1].text)


def test_groups_keep_their_names_as_text():
    steps = moodviz.k_sample_test({"<b>": [1, 2], "5%": [3, 4]}).working()
    assert [row[0] for row in steps[2].table.rows] == ["<b>", "5%"]
    assert ("<td>&lt;b&gt;</td>" in steps.html(), r"5\% &" in steps.latex()) == (True, True)


def test_the_variances_with_ties_are_those_of_all_arrangements():
    x, y = [1, 1, 1, 2, 3, 3], [5, 4, 5, 5, 7, 7]
    taus = [stats.kendalltau(x, each).statistic for each in permutations(y)]
    rising = [
        sum(
            (b > a) + (b == a) / 2
            for (i, a), (j, b) in combinations(zip(x, each, strict=True), 2)
            if i < j
        )
        for each in permutations(y)
    ]
    for result, values in (
        (moodviz.association_test(x, y, test="kendall"), taus),
        (moodviz.k_sample_test([y[:3], y[3:4], y[4:]], test="jonckheere"), rising),
    ):
        (line,) = re.findall(r"Var\(.\) = V/.* = (\S+)", str(result.working()))
        assert float(line) == pytest.approx(np.var(values), rel=1e-4)
