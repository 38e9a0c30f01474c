"""The report, the snippet and `plot` for pairs, groups and joint tests."""

import io

import numpy as np
import pytest
from reference import DATA, DESIGNS, example

import moodviz
from moodviz.exports.data import summary_table
from moodviz.exports.report import html_report
from moodviz.exports.snippet import python_snippet
from moodviz.inference.analysis import Settings, analyse
from moodviz.statistics import GROUPS, PAIRS

NAMES = ("<img src=x>", "a\nraise SystemExit", "'\"\\")
X, Y = (np.array(DESIGNS["pairs"]["bortz"][each], float) for each in "xy")
MICE = tuple(np.array(each, float) for each in DESIGNS["groups"]["sas-mice"]["samples"])
COAL = moodviz.Samples(*np.array(example("coal"), float), NAMES[:2], ())
CASES = {
    "pairs": (
        moodviz.Pairs(X, Y, NAMES[:2], ()),
        PAIRS.tests,
        {"own": (("zeros", "pratt"),)},
        "50 of 1,024",
    ),
    "one": (moodviz.Pairs(X, None, NAMES[:1], ()), PAIRS.tests, {"shift": 9.5}, "against 9.5"),
    "groups": (moodviz.Groups(MICE, NAMES, ()), GROUPS.tests, {}, "8,604 of 756,756"),
    "centred": (moodviz.Groups(MICE, NAMES, ()), ["mood"], {"centred": True}, "approximate"),
    "joint": (COAL, ["lepage", "cucconi"], {}, "20 of 252"),
}


@pytest.fixture(params=CASES)
def case(request):
    data, tests, settings, words = CASES[request.param]
    return analyse(data, tests, Settings(**settings)), words


def test_the_snippet_reproduces_the_results(case, capsys):
    analysis, _ = case
    exec(python_snippet(analysis), {})
    printed = capsys.readouterr().out
    assert [str(result) for result in analysis.results if str(result) not in printed] == []


def test_the_report_holds_the_result_and_no_markup_of_the_users(case):
    analysis, words = case
    report = html_report(analysis)
    assert (words in report, "<img src=x" in report) == (True, False)


def test_every_result_has_a_picture_and_a_frame(case):
    for result in case[0].results:
        assert result.definition.symbol in moodviz.plot(result).to_json()
        assert result.to_frame().pvalue.tolist() == [result.pvalue]


def test_a_distribution_is_drawn_beside_its_own_curve():
    groups, pairs = moodviz.k_sample_distribution([3, 3, 3]), moodviz.paired_distribution(8)
    assert "chi-square" in moodviz.plot(groups).to_json().lower()
    assert "chi-square" not in moodviz.plot(pairs).to_json().lower()


def test_an_estimate_for_pairs_has_a_picture():
    assert "-0.5" in moodviz.plot(moodviz.paired_estimate(X, Y)).to_json()


RATINGS = "a,b / <b>no,mild / mild,mild / <b>no,bad / bad,bad / <b>no,mild"
LEVELS = ["<b>no", "mild", "bad"]


@pytest.mark.parametrize(
    ("read", "test"),
    [
        (moodviz.read_samples, "wilcoxon"),
        (moodviz.read_pairs, "sign"),
        (moodviz.read_groups, "kruskal-wallis"),
        (moodviz.read_blocks, "friedman"),
        (moodviz.read_association, "kendall"),
    ],
)
def test_ratings_are_shown_and_reproduced_as_their_words(read, test, capsys):
    data = read(io.StringIO(RATINGS.replace(" / ", "\n")), levels=LEVELS)
    analysis = analyse(data, [test], Settings())
    assert summary_table(data).rows[0][2:] == ["<b>no", "<b>no to mild", "<b>no to bad"]
    assert "&lt;b&gt;no" in str(moodviz.plot(data).layout)
    report = html_report(analysis)
    assert ("&lt;b&gt;no, mild, &lt;b&gt;no, bad" in report, "<b>no" in report) == (True, False)
    exec(python_snippet(analysis), {})
    assert capsys.readouterr().out.startswith(str(analysis.results[0]))


def test_dates_are_shown_and_reproduced_as_dates(capsys):
    data = moodviz.read_association(DATA / "meant" / "dates.csv")
    assert summary_table(data).rows[0][2] == "2018-09-17"
    axis = moodviz.plot(data).layout.xaxis
    assert (axis.ticktext[0], axis.tickvals[0]) == ("2017", pytest.approx(265 / 365.25))
    exec(python_snippet(analyse(data, ["kendall"], Settings())), {})
    assert "0.438 a year" in capsys.readouterr().out
