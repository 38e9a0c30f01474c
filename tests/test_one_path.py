"""The pages, figures, exports and command only ask a design what it declares."""

import ast
import doctest
import json
import math
import re
from dataclasses import replace
from fractions import Fraction

import numpy as np
import plotly.graph_objects as go
import pytest
from apptest import figures, opened, ran, text, unfolded, widget
from reference import ROOT
from scipy import stats

import moodviz
from moodviz.exports.report import html_report
from moodviz.exports.snippet import python_snippet
from moodviz.inference.analysis import Settings, analyse
from moodviz.reading import Data
from moodviz.samples.pooled import Pooled
from moodviz.statistics import DESIGNS, STATISTICS, Aspect, Design, FunctionStatistic
from moodviz.teaching.rejection import Rejection

GENERIC = [
    path
    for folder in ("ui", "figures", "exports", "cli")
    for path in (ROOT / "moodviz" / folder).rglob("*.py")
]


def subclasses(base):
    return {name for each in base.__subclasses__() for name in (each.__name__, *subclasses(each))}


# Of one design's results, its form of data, its pooled values and its parts.
CLASSES = set().union(*map(subclasses, (moodviz.Result, Data, Pooled, Design)))


def names_of_designs(source):
    nodes, designs = list(ast.walk(ast.parse(source))), DESIGNS.values()
    texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
    names = {getattr(node, field, None) for node in nodes for field in ("id", "attr", "name")}
    constants = {each.name.upper().replace("-", "_") for each in designs}
    functions = {each.function for each in designs}
    as_text = {each.name for each in designs} | {each.flag for each in designs if each.flag}
    return (texts & as_text) | (names & (CLASSES | constants | functions))


def test_no_page_figure_export_or_command_names_a_design():
    found = {path.name: names_of_designs(path.read_text(encoding="utf-8")) for path in GENERIC}
    assert {name: each for name, each in found.items() if each} == {}
    assert len(found) > 40


@pytest.mark.parametrize(
    "line",
    [
        "design is PAIRS", "x.design == 'groups'", "from a import KSampleResult", "'--paired'",
        "isinstance(pooled, Blocked)", "Variables", "BlockResult",
    ],
)  # fmt: skip
def test_the_check_sees_each_way_to_name_one(line):
    assert names_of_designs(line)


@pytest.fixture
def documented():
    """What the examples on the architecture page define, the design registered."""
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    examples = doctest.DocTestParser().get_doctest(page, {}, "architecture", None, 0)
    assert doctest.DocTestRunner().run(examples, clear_globs=False).failed == 0
    return examples.globs


def chance_of_runs(r, m, n):
    """Wald and Wolfowitz's formula."""
    k, ways = r // 2, math.comb
    even = 2 * ways(m - 1, k - 1) * ways(n - 1, k - 1)
    odd = ways(m - 1, k) * ways(n - 1, k - 1) + ways(m - 1, k - 1) * ways(n - 1, k)
    return (odd if r % 2 else even) / ways(m + n, m)


def test_one_definition_adds_a_test(documented, monkeypatch):
    monkeypatch.setitem(STATISTICS, "squared-ranks", documented["SQUARED_RANKS"])
    result = moodviz.two_sample_test([5, 6], [1, 2, 3], "squared-ranks", alternative="greater")
    assert (result.statistic, result.pvalue) == (16 + 25, 0.1)
    assert moodviz.critical_values(2, 3, 0.1, "squared-ranks").inequality(upper=True) == "Q ≥ 41"


@pytest.mark.parametrize(
    ("page", "query", "answer"),
    [
        ("Distribution", "", "R ≤ 2 or R ≥ 10"),
        ("Distribution", "m=30", "these are random ones"),
        ("Distribution", "view=p-values", "p-value"),
        (
            "Critical values",
            "m=7&n=6&value=4",
            f"P(R ≤ 4) {sum(chance_of_runs(r, 7, 6) for r in (2, 3, 4)):.4g}",
        ),
        ("Calculator", "", "Evidence that the order is not random (the runs are too few)"),
        ("Permutations", "", "2 of 252 arrangements"),
        ("Permutations", "mode=shuffle", "against exact p = 0.007937"),
        ("Normal approximation", "", "false alarms"),
    ],
)
def test_the_documented_design_is_on_every_page(documented, page, query, answer):
    app = opened(page, f"design=series&{query}")
    assert (answer in text(app), len(app.error)) == (True, 0)
    assert "A series" in widget(app, "Design").options
    for figure in figures(app):
        assert go.Figure(figure).layout.title.text


def test_it_takes_typed_data_and_exports_it(documented, capsys):
    app = ran(widget(opened("Calculator", "design=series"), "The values").set_value("1 9 2 8 3 7"))
    assert "R = 6 The runs test" in text(app)
    assert "Var}}(R) = 1.2" in text(unfolded(app, "working"))
    data = moodviz.Pairs(np.array([1, 9, 2, 8, 3, 7.0]), None, ("Series",), ())
    analysis = analyse(data, ["runs"], Settings(design="series"))
    exec(python_snippet(analysis), {})
    assert capsys.readouterr().out.strip() == str(analysis.results[0])
    assert "twice 2 of 20 arrangements" in html_report(analysis)


def test_it_is_in_the_command(documented, command, tmp_path):
    (file := tmp_path / "series.csv").write_text(
        "level\n" + "\n".join(["4", "1", "3", "2", "7", "5", "9", "8"])
    )
    _, out, _ = command("test", file, "--series", "--alternative", "less", "--json")
    (result,) = json.loads(out)["results"]
    assert (result["statistic"], result["pvalue"]) == pytest.approx((2, chance_of_runs(2, 4, 4)))
    assert "5,5,0.025,2.0,10.0" in command("table", "--test", "runs", "--max-size", "5")[1]
    assert "Use --series" in command("test", file, "--test", "runs")[2]


@pytest.fixture
def largest_gap(monkeypatch):
    """Kolmogorov and Smirnov's D has one tail, its own curve, and no formula for its moments."""

    def gap(x, y):
        both = np.concatenate([x, y])[:, np.newaxis]
        return abs((x <= both).mean(axis=1) - (y <= both).mean(axis=1)).max()

    statistic = FunctionStatistic(
        **dict.fromkeys(("name", "label", "title", "formula", "meaning"), "gap"),
        symbol="D",
        compares=Aspect.ANY,
        rises_with_x=True,
        one_tailed=True,
        on_ranks=True,
        function=gap,
        step=lambda m, n: Fraction(1, math.lcm(m, n)),
        curve="kolmogorov",
        curve_at=lambda m, n: stats.kstwobign(scale=math.sqrt(1 / m + 1 / n)),
    )
    tests = {**DESIGNS["two-samples"].tests, "gap": statistic}
    monkeypatch.setitem(DESIGNS, "two-samples", replace(DESIGNS["two-samples"], tests=tests))
    yield
    moodviz.clear_cache()


def test_a_statistic_may_have_one_tail_and_a_curve_of_its_own(largest_gap):
    x, y = np.split(np.random.default_rng(3).normal(size=13), [7])
    result, theirs = moodviz.design_test("two-samples", [x, y], "gap"), stats.ks_2samp(x, y)
    assert (result.statistic, result.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue))
    by_curve = stats.kstwobign.sf(theirs.statistic * math.sqrt(42 / 13))
    assert (result.curve, result.curve_pvalue) == ("kolmogorov", pytest.approx(by_curve))
    asked = moodviz.design_test("two-samples", [x, y], "gap", method="kolmogorov")
    assert "(Kolmogorov approximation)" in str(asked)
    for page in ("Distribution", "Critical values"):
        assert re.search(r"D ≥ 0\.8333", text(opened(page, "test=gap&m=6")))
    assert "The Kolmogorov approximation gives" in text(
        unfolded(opened("Calculator", "tests=gap"), "working")
    )


def test_a_sampled_critical_value_is_not_passed_off_as_exact(largest_gap):
    assert "about 0." in text(opened("Critical values", "test=gap&m=12"))
    sampled = replace(moodviz.critical_values(2, 2, 0.001), method="monte-carlo", draws=999)
    clause = Rejection(sampled.null, sampled, 0.002, "two-sided", "quick").clause()
    assert clause.startswith("no critical value was found")


def test_another_design_of_many_samples_keeps_its_own_sizes_and_table(monkeypatch, command):
    groups = DESIGNS["groups"]
    test = replace(groups.tests["kruskal-wallis"], name="own", design="equal")
    equal = replace(groups, name="equal", flag="--equal", tests={"own": test}, list_key="")
    monkeypatch.setitem(DESIGNS, "equal", equal)
    assert "Unequal" not in [each.label for each in opened("Distribution", "design=equal").toggle]
    assert command("table", "--test", "own", "--groups", "4", "--max-size", "2")[0] == 0


def test_no_rule_of_the_reader_compares_the_name_of_a_form():
    for path in (ROOT / "moodviz" / "reading").rglob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        compared = [ast.unparse(node.left) for node in nodes if isinstance(node, ast.Compare)]
        assert [each for each in compared if each.endswith("design")] == [], path.name
