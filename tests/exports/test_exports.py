"""What people take away, and that their names stay text in it."""

import ast
import csv
import io
import json
import re

import numpy as np
import plotly.graph_objects as go
import pytest
from reference import TESTS, example

import moodviz
from moodviz.basics.formatting import SMALLEST_P, probability
from moodviz.basics.table_formats import Tabular, markdown_text
from moodviz.distribution.null import Null
from moodviz.estimation.beside import estimate_beside
from moodviz.exports.distributions import distribution_table
from moodviz.exports.report import html_report
from moodviz.exports.results import results_with_estimates
from moodviz.exports.snippet import python_snippet
from moodviz.figures.data import data_figure
from moodviz.inference.analysis import Settings, analyse
from moodviz.inference.conventions import SOFTWARE
from moodviz.inference.verdict import verdict
from moodviz.statistics import DEFAULT_TESTS

NAMES = ("</script><img src=x onerror=alert(1)>", "a\nimport os\r\\input{x} $%'\"")


def analysis_of(name, tests=DEFAULT_TESTS, names=("A", "B"), **settings):
    x, y = (np.array(sample, float) for sample in example(name))
    return analyse(
        moodviz.Samples(x, y, names, (f"A note on {names[0]}.",)), tests, Settings(**settings)
    )


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"conventions": SOFTWARE["sas"].conventions, "alternative": "greater"},
        {"centred": True},
        {"method": "monte-carlo"},
    ],
)
def test_the_snippet_reproduces_the_results(settings, capsys):
    analysis = analysis_of("statxact", TESTS, NAMES, **settings)
    exec(python_snippet(analysis), {})
    samples, level = analysis.samples, analysis.settings.confidence_level
    estimates = [estimate_beside(samples, r, level) for r in analysis.results]
    expected = [*analysis.results, *(each for each in estimates if not isinstance(each, str))]
    assert capsys.readouterr().out.splitlines() == list(map(str, expected))


def test_names_put_no_code_in_the_snippet():
    plain, named = (
        ast.dump(ast.parse(python_snippet(analysis_of("coal", names=n))))
        for n in (("A", "B"), NAMES)
    )
    assert named == plain


def test_the_report_is_complete_and_holds_no_markup_of_the_users():
    report = html_report(analysis_of("coal", names=NAMES))
    for part in (
        "8400, 8230, 8380, 7860, 7930",
        "mid-rank",
        "110 of 252",
        "Holm",
        f"moodviz {moodviz.__version__}",
    ):
        assert part in report
    assert len(re.findall(r"<div id=\S+ class=\"plotly-graph-div\"", report)) == 5
    assert "The scale ratio remains open" in report
    assert "<img src=x" not in report
    assert "&lt;/script&gt;&lt;img" in report


def test_names_are_no_markup_in_a_figure():
    figure = data_figure(moodviz.Samples(np.ones(2), np.arange(3.0), ("<b>x</b>", "$y$ %{x}"), ()))
    go.Figure(figure)
    assert not re.search(r"[<>$%]", json.dumps(figure["layout"]["yaxis"]["ticktext"]))


def test_text_is_no_formula_in_a_spreadsheet_and_numbers_stay_numbers():
    table = Tabular(["=A1", "@b"], [["+1+1", -1.5], [" -cmd", "-1.800"], ["\tx", 0.1 + 0.2]])
    assert list(csv.reader(io.StringIO(table.csv()))) == [
        ["'=A1", "'@b"], ["'+1+1", "-1.5"], ["' -cmd", "-1.800"], ["'\tx", "0.30000000000000004"],
    ]  # fmt: skip


def test_text_is_no_command_in_latex_or_markup_in_html():
    table = Tabular(["a"], [["\\input{x} 5% & $_^~#"], ["[1em]<i>"]])
    assert (
        r"\textbackslash{}input\{x\} 5\% \& \$\_\textasciicircum{}\textasciitilde{}\# \\"
        in table.latex()
    )
    assert "{[}1em{]}" in table.latex()
    assert "[1em]&lt;i&gt;" in table.html()
    assert markdown_text("**[a](b)** $x$") == r"\*\*\[a\](b)\*\* \$x\$"


@pytest.mark.parametrize(
    ("m", "rows"), [(5, 27), (40, len(moodviz.null_distribution(40, 40).support))]
)
def test_the_distribution_downloads_with_every_value(m, rows):
    table, d = distribution_table(Null("mood", (m, m))), moodviz.null_distribution(m, m)
    found = list(csv.DictReader(io.StringIO(table.csv())))
    assert len(found) == rows
    assert [float(row["M"]) for row in found] == d.support.tolist()
    assert [float(row["probability"]) for row in found] == d.probabilities.tolist()


def test_the_report_has_the_working_under_the_chosen_conventions():
    analysis = analysis_of("statxact", ["mood"], conventions=SOFTWARE["sas"].conventions)
    assert "M = 30.25 + 20.25 + 1.25 + 20.25 + 30.25 = 102.25" in html_report(analysis)


def test_a_shift_is_pointed_out_until_it_is_removed():
    assert "92% of all pairs" in analysis_of("coal", ["mood"]).results[0].warning
    assert analysis_of("coal", ["mood"], centred=True).results[0].warning is None
    assert analysis_of("ramsay", ["mood"]).results[0].warning is None


@pytest.mark.parametrize(
    ("name", "test", "words"),
    [
        ("coal", "mood", "No evidence of a difference in spread"),
        ("statxact", "siegel-tukey", "No evidence"),
        ("statxact", "mood", "that A is more spread out than B"),
        ("simfit-large", "median", "that B is higher than A"),
    ],
)
def test_the_verdict_names_the_direction(name, test, words):
    assert words in verdict(analysis_of(name, [test]).results[0], 0.04)


@pytest.mark.parametrize(
    ("p", "text"),
    [
        (0.873015, "0.8730"),
        (0.00012345, "0.0001234"),
        (1.23456e-40, "1.235e-40"),
        (0.99999, "> 0.9999"),
        (1, "1"),
        (SMALLEST_P, "< 1e-300"),
    ],
)
def test_a_p_value_shows_four_digits(p, text):
    assert probability(p) == text


def test_the_results_csv_has_each_estimate_and_its_interval():
    table = results_with_estimates(analysis_of("ramsay", ["wilcoxon", "mood", "david"]))
    rows = [dict(zip(table.header, row, strict=True)) for row in table.rows]
    figures = "test", "estimate", "estimate low", "estimate high", "estimate method"
    shift, ratio = ([row[name] for name in figures] for row in rows if row["parameter"])
    assert shift == ["wilcoxon", -1, -5, 3, "exact"]
    assert (ratio[0], ratio[-1], "skewed" in rows[5]["notes"]) == ("mood", "approximate", True)
