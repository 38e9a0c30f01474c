"""Pairs, groups and the joint tests on every page, under Streamlit's AppTest."""

import re
from urllib.parse import parse_qsl

import plotly.graph_objects as go
import pytest
from apptest import address, enter, figures, opened, ran, text, widget
from reference import SAMPLES


@pytest.mark.parametrize(
    ("page", "query", "answer"),
    [
        ("Distribution", "design=pairs", "V ≤ 8 or V ≥ 47"),
        ("Distribution", "design=pairs&test=sign&pairs=20&view=cdf", "S ≤ 5 or S ≥ 15"),
        ("Distribution", "design=one-sample", "V ≤ 8 or V ≥ 47"),
        ("Permutations", "design=one-sample", "of 16 arrangements"),
        ("Distribution", "design=groups", "H ≥ 5.78"),
        ("Distribution", "design=groups&unequal=yes&groups=3 2 2", "H ≥ 4.714286"),
        ("Distribution", "design=groups&k=6&each=20", "these are random ones"),
        ("Distribution", "test=lepage", "chi-square approximation is not adequate"),
        ("Critical values", "design=pairs&value=8", "25 of 1,024"),
        ("Critical values", "design=groups&k=2&value=6.8", "2 of 252"),
        ("Calculator", "design=pairs", "Hodges–Lehmann shift; 95% interval 0.9 to 2.7"),
        ("Calculator", "design=pairs&data=darwin&tests=paired-mean", "twice 863 of 32,768"),
        ("Calculator", "design=groups&data=lungs", "179,294 of 252,252"),
        ("Calculator", "tests=cucconi", "16 of 252"),
        ("Permutations", "design=pairs", "1 of 512 arrangements"),
        ("Permutations", "design=groups", "of 90 arrangements"),
        ("Permutations", "design=groups&walk=lungs&mode=shuffle", "exact p = 0.7108"),
        ("Permutations", "test=lepage", "20 of 252 arrangements"),
        ("Normal approximation", "design=pairs", "Adequate for every n from 12"),
        ("Normal approximation", "design=groups", "Adequate at 8, 10, 15,"),
        ("Calculator", "tests=mood,lepage&sides=greater&focus=lepage", "has no one-sided form"),
    ],
)
def test_each_page_opens_on_its_answer(page, query, answer):
    app = opened(page, query)
    assert answer in text(app)
    assert not app.error
    assert address(app) == dict(parse_qsl(query))
    for figure in figures(app):
        assert go.Figure(figure).layout.title.text


def test_a_design_has_its_own_controls_and_keeps_its_test():
    app = opened("Distribution", "test=klotz")
    ran(widget(ran(widget(app, "Design").set_value("pairs")), "Test").set_value("sign"))
    for design, test, size in [
        ("groups", "kruskal-wallis", "k, the"),
        ("two-samples", "klotz", "m, the"),
        ("one-sample", "signed-rank", "n, the values"),
        ("pairs", "sign", "n, the pairs"),
    ]:
        ran(widget(app, "Design").set_value(design))
        assert (widget(app, "Test").value, bool(widget(app, size))) == (test, True)
    app = opened("Calculator", "focus=mann-whitney-u")
    for design in ("groups", "two-samples"):
        ran(widget(app, "Design").set_value(design))
    assert widget(app, "Test").value == "mann-whitney-u"


def test_power_stays_with_two_samples():
    assert "the F test has the most power" in text(opened("Power", "design=pairs&test=sign"))


def test_bad_sizes_are_named_and_kept():
    app = opened("Distribution", "design=groups&unequal=yes")
    ran(widget(app, "The size of each").set_value("5 0 x"))
    assert "is not a list of 2 to 10 sizes" in text(app)
    assert widget(app, "The size of each").value == "5 0 x"


def test_likely_pairs_get_a_question_and_still_a_result():
    app = enter(opened("Calculator", "focus=mood"), (SAMPLES / "sleep.csv").read_text(), "")
    assert ("Are these pairs?" in text(app), "M = " in text(app)) == (True, True)
    assert "V = 45" in text(ran(widget(app, "Test them as pairs").click()))
    assert "Are these pairs?" not in text(opened("Calculator", "data=ramsay"))


def test_three_groups_are_offered_all_together():
    app = enter(opened("Calculator"), "a,b,c\n1,4,7\n2,5,8\n3,6,9", "")
    ran(widget(app, "Compare all 3").click())
    shown = text(ran(widget(app, "Which is larger").click()))
    assert ("6 of 1,680" in shown, "Holm" in shown) == (True, True)


def test_repeated_measures_do_not_pass_for_groups():
    table = "patient,t0,t4,t8\nAl,9,8,6\nBo,5,4,2\nCy,7,6,3\nDi,15,13,12"
    assert "Are these blocks?" in text(
        ran(widget(enter(opened("Calculator"), table, ""), "Compare all").click())
    )
    paired = enter(opened("Calculator", "design=pairs"), table, "")
    assert "4 blocks of 3 treatments" in text(ran(widget(paired, "Compare all").click()))


def test_the_verdict_names_the_value_that_was_tested():
    app = ran(widget(opened("Calculator", "design=pairs"), "Test against").set_value("1,5"))
    assert "No evidence that the centre of Drug 2 − Drug 1 differs from 1.5" in text(app)


def test_a_median_of_zero_is_not_said_to_differ_from_zero():
    shown = text(enter(opened("Calculator", "design=pairs&tests=sign"), "0 " * 10 + "1 2 " * 4, ""))
    assert "Evidence that x tends to one side of 0 (x lies above 0)" in shown
    assert "ties make the estimate of its centre coarse" in shown


def test_the_answer_about_identifiers_serves_both_samples():
    x, y = "id,who,v\n1,Al,1\n2,Bo,5\n3,Cy,9", "id,who,v\n1,Cy,9.5\n2,Al,1.7\n3,Bo,5.2"
    app = enter(opened("Calculator", "design=pairs"), x, y)
    question = next(each for each in app.selectbox if each.key.startswith("record-ask-"))
    assert "V = 0 Wilcoxon" in text(ran(question.set_value("who")))


def test_a_table_beside_a_second_sample_gets_advice():
    app = enter(opened("Calculator"), "a,b\n1.5,7\n9.5,3\n4.5,4", "1 2 3")
    assert "If one table holds both samples" in text(app)


@pytest.mark.parametrize(
    ("typed", "answer"),
    [
        ("a: 1 2 3\nb: 4 5 6\nc: 7 8 9", "no pair can reach α = 0.05"),
        ("101 104 99 108", "would hold a single value"),
    ],
)
def test_typed_groups(typed, answer):
    app = opened("Calculator", "design=groups&focus=kruskal-wallis")
    assert answer in text(ran(widget(app, "The groups").set_value(typed)))


@pytest.mark.parametrize(
    ("x", "y", "answer"),
    [
        ("1 2 3", "1 2 3", "Every difference is 0"),
        ("1 2 3", "1 2", "Matched samples need one length"),
        ("1 NA 3 9", "0 2 1 4", "Left out 1 pair"),
        ("1 -2 3 4", "", "V = 8"),
    ],
)
def test_typed_pairs(x, y, answer):
    app = enter(opened("Calculator", "design=pairs"), x, y)
    assert answer in text(app)
    assert widget(app, "First sample").value == x


@pytest.mark.parametrize(
    ("settings", "improves"), [("", True), ("design=groups&test=median", False)]
)
def test_the_fit_is_said_to_improve_only_where_every_gap_is_smaller(settings, improves):
    said = text(opened("Distribution", f"{settings}&view=figure-1"))
    gaps = [float(gap) for gap in re.findall(r"(0\.\d+) at \d+", said)]
    assert ("The fit improves" in said) == (gaps == sorted(gaps, reverse=True)) == improves
