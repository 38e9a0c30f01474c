"""A reload, new data or another page never changes the question without saying so."""

import re

import pytest
from apptest import address, enter, figures, opened, ran, text, widget
from reference import SAMPLES

from moodviz.ui.widgets.frame import PAGES

X, Y = "12 15 9 22 30 4 17 15", "14 13 16 15 12 18 11 14 13 19"


def reloaded(app, page="Calculator"):
    return opened(page, "&".join(map("=".join, address(app).items())))


def moved(app, page):
    app.query_params.clear()
    return ran(app.switch_page(PAGES[page]))


def p_value(app):
    return re.search(r"p = ([\d.]+\d)", text(app))[1]


def test_the_value_tested_against_survives_a_reload():
    app = opened("Calculator", "design=pairs&data=darwin")
    assert p_value(app) == "0.04126"
    ran(widget(app, "Test against").set_value("2"))
    assert address(app)["shift"] == "2"
    assert p_value(app) == p_value(reloaded(app)) != "0.04126"
    assert p_value(opened("Calculator", "design=pairs&data=darwin&against=2")) == p_value(app)


def test_an_example_has_its_own_and_gives_it_back():
    app = enter(opened("Calculator", "design=pairs&shift=2"), X, X[::-1])
    assert widget(ran(widget(app, "Data").set_value("sleep")), "Test against").value == "0"
    assert widget(ran(widget(app, "Data").set_value("typed")), "Test against").value == "2"


def test_correcting_one_value_keeps_it():
    ratings = "4 5 3 4 4 2 5 3 4 3 5 4 3 1 4 4 3 5 4 3"
    app = enter(opened("Calculator", "design=pairs"), ratings, "")
    assert p_value(ran(widget(app, "Test against").set_value("3"))) == "0.02197"
    assert "That end, 3, is itself rejected" in text(app)
    for edited in (f"{ratings} 4", f"2 {ratings[2:]} 4", f"2 {ratings[2:]} 4".replace(" 1 ", " ")):
        assert widget(enter(app, edited, ""), "Test against").value == "3"


def test_the_power_pages_shift_is_another_thing():
    app = moved(opened("Calculator", "design=pairs&shift=1.5"), "Power")
    assert widget(app, "Shift of x").value == 0
    app = moved(ran(widget(app, "Shift of x").set_value(1.0)), "Calculator")
    assert widget(app, "Test against").value == "1.5"


def test_a_reload_says_that_own_data_is_gone_and_shows_no_other():
    typed, uploaded = enter(opened("Calculator"), X, Y), opened("Calculator")
    file = ("a.csv", (SAMPLES / "statxact.csv").read_bytes(), "text/csv")
    ran(uploaded.file_uploader[0].set_value([file]))
    for app, advice in ((typed, "Type or paste them again"), (uploaded, "Upload it again")):
        assert advice in reloaded(app).warning[0].value
        assert "p = " not in text(reloaded(app))
    assert not ran(widget(opened("Calculator"), "Data").set_value("typed")).warning


@pytest.mark.parametrize(
    "query",
    [
        "",
        "focus=david",
        "focus=david&two=distance",
        "tests=wilcoxon&sides=less",
        "tests=wilcoxon,klotz&focus=klotz&ties=average-scores",
        "focus=median&median=above",
        "centre=yes",
        "tests=brown-forsythe",
        "software=sas",
    ],
)
def test_permutations_arrives_at_the_calculators_p_value(query):
    app = enter(opened("Calculator", f"test=mood&{query}"), X, Y)
    expected = p_value(app)
    assert p_value(moved(app, "Permutations")) == expected
    ran(widget(ran(widget(app, "Estimate it by shuffling").click()), "Shuffle 10").click())
    assert widget(app, "Data").value == "calculator"
    assert re.search(r"against .* p = ([\d.]+\d)", text(app))[1] == expected


def test_permutations_follows_the_rule_for_zeros_and_a_later_change_of_test():
    app = enter(
        opened("Calculator", "design=pairs&zeros=pratt&walk=calculator"), "0 0 1 -2 3 4 5", ""
    )
    expected = p_value(app)
    assert p_value(moved(app, "Permutations")) == expected
    expected = p_value(ran(widget(moved(app, "Calculator"), "Test").set_value("sign")))
    assert p_value(moved(app, "Permutations")) == expected == "0.3750"


def test_one_sample_keeps_a_value_that_was_typed_before_the_data():
    app = ran(widget(opened("Calculator", "design=one-sample"), "Test against").set_value("5"))
    ran(widget(app, "The values").set_value("5.1 4.8 5.6 5.3 5.0 5.9 4.7 5.4 5.5 5.2"))
    assert p_value(app) == "0.07422"
    for design in ("two-samples", "one-sample"):
        ran(widget(app, "Design").set_value(design))
    assert (widget(app, "Test against").value, p_value(app)) == ("5", "0.07422")


@pytest.mark.parametrize(
    ("design", "box", "starts", "typed"),
    [
        ("one-sample", "The values", X, "1 2 4"),
        ("groups", "The groups", f"x: {X}\ny: {Y}", "A: 1 2\nB: 3 5\nC: 4 9"),
    ],
)
def test_a_single_box_never_overwrites_one_of_two(design, box, starts, typed):
    app = enter(opened("Calculator", "focus=mood"), X, Y)
    before = p_value(app)
    assert widget(ran(widget(app, "Design").set_value(design)), box).value == starts
    assert figures(ran(widget(app, box).set_value(typed)))
    assert p_value(ran(widget(app, "Design").set_value("two-samples"))) == before
    assert widget(ran(widget(app, "Design").set_value(design)), box).value == typed
