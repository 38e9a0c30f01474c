"""Tables of counts on each page, in the exports and at the command."""

import base64
import gzip
import io
import json

import numpy as np
import pytest
from apptest import figures, opened, ran, text, unfolded, widget
from reference_tables import chi_square, every_table, probability
from scipy import stats

import moodviz
from moodviz.distribution.adequacy import true_size
from moodviz.distribution.null import Null
from moodviz.distribution.tail_ratios import tail_ratios
from moodviz.exports.report import html_report
from moodviz.exports.snippet import python_snippet
from moodviz.figures.sizes import Look, Sliders
from moodviz.inference.analysis import Settings, analyse
from moodviz.statistics import COUNTS
from moodviz.teaching.further.expected_counts import every_rate, rates_at

TREATMENTS = "A B C\nYes 2 8 6\nNo 8 2 4"
SKEWED = "design=counts&row1=7&row2=14&column1=6"


@pytest.mark.parametrize(
    ("page", "query", "said"),
    [
        ("Distribution", "design=counts&row1=4&row2=4&column1=4", "A ≤ 0 or A ≥ 4"),
        ("Distribution", "design=counts&test=chi-square&view=figure-1", "as the samples grow"),
        ("Distribution", "design=counts&row1=2&row2=2&column1=4", "Make k less than m + n"),
        ("Distribution", "design=paired-counts", "b ≤ 1 or b ≥ 9"),
        ("Critical values", f"{SKEWED}&value=0", "Two-sided (no more probable) 0.06089"),
        ("Critical values", f"{SKEWED}&alpha=0.1", "A ≤ 0 or A ≥ 5"),
        ("Critical values", "design=counts&test=chi-square", "χ² ≥ 7.2"),
        ("Calculator", "design=counts", "p = 0.4857"),
        ("Calculator", "design=counts&sides=greater", "p = 0.2429"),
        ("Calculator", "design=counts&data=jobs", "Of the 16, 8 are below 5"),
        ("Calculator", "design=counts&data=jobs&sides=less", "Only Fisher's test of a 2 × 2"),
        ("Calculator", "design=counts&focus=mcnemar", "2 with two different answers"),
        (
            "Calculator",
            "design=paired-counts",
            'more subjects change from "First survey: Approve" to',
        ),
        ("Permutations", "design=counts", "17 of 70 arrangements"),
        (
            "Permutations",
            "design=counts&both=yes",
            "34 of 70 arrangements** give A no more probable",
        ),
        ("Permutations", "design=counts&test=chi-square", "34 of 70 arrangements"),
        ("Permutations", "design=counts&walk=treatments&mode=shuffle", "against exact p = 0.03"),
        ("Permutations", "design=paired-counts", "9 of 256 arrangements"),
        ("Normal approximation", "design=counts", "Yates's correction, those that pass"),
        ("Normal approximation", "design=paired-counts", "whose two answers differ"),
    ],
)
def test_each_page(page, query, said):
    shown = text(opened(page, query))
    assert said in shown
    assert " ties" not in shown


@pytest.mark.parametrize("test", COUNTS.tests)
def test_the_folds_of_the_calculator_open(test):
    app = unfolded(opened("Calculator", f"design=counts&focus={test}"), "working")
    assert "The conclusion" in text(app)
    assert "odds ratio" in text(app)
    assert figures(app)
    share = "4 of 8 (50%)" if test == "mcnemar" else "3 of 4 (75%)"
    assert share in "".join(each.value for each in unfolded(app, "paper").code)


def test_samples_that_look_like_counts_are_offered_the_design():
    app = opened("Calculator")
    assert "Are these counts?" not in text(app)
    ran(app.text_area[0].set_value(TREATMENTS.replace(" ", "\t").replace("A", "\tA")))
    ran(widget(app, "Compare all 3").click()) if "Compare all 3" in text(app) else None
    assert "Are these counts?" in text(app)
    assert "p = 0.03" in text(ran(widget(app, "Test them as counts").click()))


def test_columns_of_labels_are_asked_for_in_their_own_words():
    app = opened("Calculator", "design=counts")
    rows = "\n".join(f"{'ab'[i % 2]},{'cd'[i < 9]},{'ef'[i % 2 or i > 15]}" for i in range(20))
    ran(app.text_area[0].set_value(f"arm,site,result\n{rows}"))
    ran(widget(app, "Labels for the rows").set_value("arm"))
    ran(widget(app, "Labels for the columns").set_value("result"))
    assert f"p = {stats.fisher_exact([[8, 2], [0, 10]]).pvalue:.4g}" in text(app)


def test_the_command_offers_the_design_and_runs_it(command, tmp_path):
    (file := tmp_path / "trial.csv").write_bytes(b"Trial 7\r\n;A;B;C\r\nYes;2;8;6\r\nNo;8;2;4\r\n")
    assert "use --counts" in command("test", file, "--layout", "rows")[2]
    found = json.loads(command("test", file, "--counts", "--json")[1])
    assert (found["table"], found["sizes"]) == ([[2, 8, 6], [8, 2, 4]], [16, 14])
    assert found["results"][0]["pvalue"] == moodviz.count_test(found["table"]).pvalue
    file.write_text("794 150\n86 570")
    assert "b = 150" in command("test", file, "--counts", "--test", "mcnemar")[1]
    assert command("table", "--test", "fisher", "--sizes", "4", "4", "4")[0] == 0


@pytest.mark.parametrize("table", [[[3, 1], [1, 3]], [[2, 8, 6], [8, 2, 4]]], ids=str)
def test_the_script_repeats_the_analysis_and_names_stay_text(table, capsys):
    data = moodviz.Counts.of(
        table,
        names=["<b>x</b>", "it's"],
        headings=("<i>", "$"),
        column_names=[*"abc"][: len(table[0])],
    )
    analysis = analyse(data, COUNTS.tests, Settings())
    exec(python_snippet(analysis))
    printed, report = capsys.readouterr().out, html_report(analysis)
    assert all(str(result) in printed for result in analysis.results)
    assert len(table[0]) > 2 or str(moodviz.count_estimate(data)) in printed
    assert "<b>x</b>" not in report.split("</head>")[1].replace(report.split("<script")[1], "")
    figure = moodviz.plot(analysis.results[0], "paper")
    assert np.array([trace.y for trace in figure.data]).sum(axis=0) == pytest.approx(1)


def test_a_paper_on_paired_answers_compares_the_two_occasions():
    text = "Before/After,No,Yes\nYes,150,794\nNo,570,86"
    result = moodviz.count_test(moodviz.read_counts(io.StringIO(text)), "mcnemar")
    said, figure = result.for_a_paper(), moodviz.plot(result, "paper")
    assert '944 of 1,600 (59%) for "Before" and 880 of 1,600 (55%) for "After"' in said
    assert '150 changed from "Before: Yes" to "After: No"' in said
    assert list(figure.data[0].y) == [0.59, 0.55]
    assert figure.layout.xaxis.ticktext == ("Before", "After")
    assert "2 df" in moodviz.count_test([[2, 8, 6], [8, 2, 4]], "chi-square").for_a_paper()


def test_pointing_at_a_bar_gives_fishers_own_pvalue():
    packed = Sliders(COUNTS, Null("fisher", (7, 14, 6), "counts"), Look()).frame((7, 14, 6))
    tails = json.loads(gzip.decompress(base64.b64decode(packed)))["tails"]
    assert tails["rows"][1][1][0] == "0.06089"


def listed_rate(m, n, k, alpha, yates):
    tables = every_table([m, n], [k, m + n - k])
    return sum(probability(t) for t in tables if stats.chi2_contingency(t, yates).pvalue <= alpha)


@pytest.mark.parametrize("total", [4, 9, 24])
def test_the_rates_of_the_rule_are_those_of_scipys_test_on_every_table(total):
    found = rates_at(total, 0.05)
    margins = [(k, m) for k in range(1, total // 2 + 1) for m in range(k, total // 2 + 1)]
    for yates, rates in ((False, found.plain), (True, found.yates)):
        listed = [float(listed_rate(m, total - m, k, 0.05, yates)) for k, m in margins]
        assert rates == pytest.approx(listed)
        nulls = (Null("chi-square", (m, total - m, k), "counts") for k, m in margins)
        assert [true_size(each, 0.05, "two-sided", yates).size for each in nulls] == pytest.approx(
            listed
        )


def test_the_rule_is_said_to_be_no_guarantee_because_it_is_none():
    found = every_rate(0.05)
    worst = found.plain[found.least_expected >= 5].max()
    assert f"reaches {worst:.1%}" in text(opened("Normal approximation", "design=counts"))
    assert worst == pytest.approx(float(listed_rate(13, 13, 13, 0.05, False)))


def test_the_ratio_of_pvalues_follows_yatess_correction():
    exact, ratio = tail_ratios(Null("chi-square", (10, 10, 10), "counts"), continuity=True).points[
        "upper"
    ]
    table = [[8, 2], [2, 8]]
    assert chi_square(table) == pytest.approx(7.2)
    assert exact[-1] * ratio[-1] == pytest.approx(stats.chi2_contingency(table).pvalue)
