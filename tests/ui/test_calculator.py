"""The Calculator under Streamlit's AppTest."""

import re
from types import SimpleNamespace

import numpy as np
import pytest
from apptest import address, enter, figures, opened, ran, text, unfolded, widget
from reference import EXAMPLES, SAMPLES, TESTS

import moodviz
from moodviz.statistics import DESIGNS
from moodviz.ui.pages import calculator
from moodviz.ui.widgets.frame import PAGES


def test_a_bad_token_is_named_and_nothing_typed_is_lost():
    app = enter(opened("Calculator"), "1 2 oops 4", "5 6 7")
    assert '"oops" in row 1, column 3' in app.error[0].value
    assert address(app) == {"data": "typed"}
    ran(widget(app, "Data").set_value("ramsay"))
    ran(app.switch_page(PAGES["Distribution"]))
    ran(app.switch_page(PAGES["Calculator"]))
    assert widget(ran(widget(app, "Data").set_value("typed")), "First sample").value == "1 2 oops 4"


@pytest.mark.parametrize(
    ("x", "y", "words"),
    [
        ("3 3 3", "3 3", "z is undefined"),
        ("1", "2", "needs at least 2 values"),
        ("1 2", "", "Type or paste"),
        ("A\tB\n1\t2\n3\t4\n5\t9", "", "x: A 3 3 2 to 4 1 to 5"),
        ("Inf 1 -Inf 3", "2 Inf Inf Inf 0", "extreme rank"),
        ("1e300 -1e300 0", "1e-300 2", "exact"),
        (
            " ".join(map(str, range(0, 3000, 2))),
            " ".join(map(str, range(1001, 2000, 2))),
            "inversion",
        ),
    ],
    ids=range(7),
)
def test_unusual_data_in_the_calculator_and_the_walk(x, y, words):
    app = enter(opened("Calculator", f"tests={','.join(TESTS)}"), x, y)
    assert words in text(app)
    for test in ("mean-difference", "klotz"):
        ran(widget(app, "Test").set_value(test))
    ran(app.switch_page(PAGES["Permutations"]))
    ran(widget(app, "Data").set_value("calculator"))
    for test in ("mean-difference", "mood"):
        ran(widget(app, "Test").set_value(test))
        for mode in ("shuffle", "exchange"):
            ran(widget(app, "Arrangements").set_value(mode))


def test_doubtful_numbers_are_asked_about():
    app = enter(opened("Calculator"), "1,234 5,678", "1 2")
    assert "could be 1234 or 1.234" in app.info[0].value
    question = [menu for menu in app.selectbox if menu.label == "Decimal mark"][-1]
    assert "1.234 to 5.678" in text(ran(question.set_value("comma")))


def test_an_upload_with_more_columns_offers_a_menu():
    app = opened("Calculator")
    ran(
        app.file_uploader[0].set_value([("three.csv", b"A,B,C\n1,2,9\n4,3,8\n6,5,7\n", "text/csv")])
    )
    widget(app, "First sample").set_value("C")
    ran(widget(app, "Second sample").set_value("A"))
    assert "x: C 3 8 7.5 to 8.5 7 to 9" in text(app)
    files = [
        (name, (SAMPLES / name).read_bytes(), "text/plain")
        for name in ("simfit_large_x.txt", "simfit_large_y.txt")
    ]
    ran(app.file_uploader[0].set_value(files))
    assert "M = 1946.5" in text(ran(widget(app, "Which varies more").click()))


@pytest.mark.parametrize(
    ("data", "software", "figure"),
    [
        ("statxact", "sas", "0.02020"),
        ("ramsay", "scipy", "0.3078"),
        ("statxact", "coin", "0.02273"),
        ("simfit-large", "simfit", "0.8200"),
    ],
)
def test_matching_other_software(data, software, figure):
    app = opened("Calculator", f"data={data}")
    assert figure not in text(app)
    assert figure in text(ran(widget(app, "Match other").set_value(software)))
    assert figure in text(opened("Calculator", "&".join(map("=".join, address(app).items()))))


def test_every_example_loads_with_its_source():
    app = opened("Calculator")
    for name, data in EXAMPLES.items():
        ran(widget(app, "Data").set_value(name))
        assert f"m = {len(data['x'])}, n = {len(data['y'])}" in str(figures(app))
        assert re.search("Freund|SimFit's|StatXact 9|mood.test", text(app))


def answer(app):
    return next(each.value for each in app.markdown if "moodviz-figures" in each.value)


def test_own_data_get_no_p_value_until_the_question_is_answered():
    app = enter(opened("Calculator"), "1 2 3 4 5", "6 7 8 9 10")
    assert "p = " not in text(app)
    assert len(figures(app)) == 1
    assert "p = 0.007937" in text(ran(widget(app, "Which is larger").click()))
    assert app.title[0].value == "Which of my two samples is larger?"
    assert "U = 0" in answer(enter(app, "1 2 3 4", "6 7 8 9"))
    assert "W = 10" in answer(ran(widget(app, "Statistic").set_value("wilcoxon")))


@pytest.mark.parametrize("query", ["focus=mood", "tests=mood", "test=mood", "focus=mann-whitney"])
def test_an_address_that_names_a_test_skips_the_question_after_a_reload_too(query):
    app = enter(opened("Calculator", query), "1 2 3 4 5", "6 7 8 9 10")
    again = opened("Calculator", "&".join(map("=".join, address(app).items())))
    assert answer(enter(again, "1 2 3 4 5", "6 7 8 9 10")) == answer(app)


def test_only_the_tests_that_were_asked_for_are_run():
    app = opened("Calculator")
    assert "David" not in text(app)
    assert "David (spread" in text(ran(widget(app, "Run Median, Mood and David").click()))
    assert address(app)["tests"] == "median,mood,david"


def test_a_shift_is_said_once_and_met_with_the_question_of_location():
    app = opened("Calculator")
    assert (text(app).count("locations differ"), len(app.warning)) == (1, 0)
    assert "Brown" not in str([button.label for button in app.button])  # 5 + 5 are too few for it
    assert "Mine 1 is higher than Mine 2" in text(ran(widget(app, "Ask which is larger").click()))


@pytest.mark.parametrize("design", ["two-samples", "pairs", "groups", "blocks", "association"])
def test_every_answer_is_short(design):
    for test in DESIGNS[design].tests:
        app = opened("Calculator", f"design={design}&focus={test}")
        assert len(re.sub("<[^>]+>", " ", answer(app)).split()) <= 50, test
        assert len(app.expander) <= 4


@pytest.mark.parametrize(
    ("x", "control"),
    [("11 12 -99 14 15 -99", "Codes for missing"), (f"{0.4 - 0.3} {0.3 - 0.2} 1", "Round to")],
)
def test_messages_name_controls_and_no_options(x, control):
    app = enter(opened("Calculator", "focus=wilcoxon"), x, "13 16 17 18 10.5")
    said = text(app) + str([button.label for button in app.button])
    assert control in said
    assert not re.search("set missing|round_to|--", said)


@pytest.mark.parametrize(
    ("query", "x", "y", "verdict"),
    [
        ("tests=david", range(1, 11), range(11, 21), "No conclusion about spread: it seems"),
        ("focus=mood", range(1, 11), range(11, 21), "α = 0.05, but it seems the locations differ"),
        (
            "focus=mood&centre=yes",
            range(0, 99, 9),
            range(12),
            "α = 0.05, unless the data are skewed",
        ),
        (
            "tests=brown-forsythe",
            range(0, 99, 9),
            range(12),
            "(x is more spread out) at α = 0.05.<",
        ),
        (
            "tests=brown-forsythe",
            [0, 1, 19, 20],
            range(4),
            "too small for this test to be reliable",
        ),
        ("tests=wilcoxon", [1, 2, 3], [11, 12, 13], "No conclusion, because the samples are too"),
        (
            "focus=mood",
            [1, 2, 3],
            [11, 12, 13],
            "no arrangement of these values gives p below 0.2000",
        ),
        ("tests=wilcoxon", [0] * 20, [0] * 19 + [1], "too small, or too tied"),
        ("tests=wilcoxon&sides=less", [1, 2, 3], [11, 12, 13], "Evidence that x is smaller"),
    ],
)
def test_the_verdict_carries_its_own_caution(query, x, y, verdict):
    app = enter(opened("Calculator", query), *(" ".join(map(str, each)) for each in (x, y)))
    assert verdict in answer(app)


def test_a_distorted_test_stays_marked_beside_the_remedy():
    app = opened("Calculator", "tests=mood,david")
    enter(app, "1 2 3 4 5 6 7 8 9 10", "11 12 13 14 15 16 17 18 19 20")
    shown = text(ran(widget(app, "Compare the spreads by the Brown").click()))
    assert "David (spread, distorted)" in shown
    assert "David: the shift between the samples distorts this test" in shown


def test_the_shift_warning_needs_a_test_of_spread_in_focus():
    app = opened("Calculator", "design=groups")
    assert "locations differ" not in text(app)
    assert "locations differ" in text(ran(widget(app, "Test").set_value("mood")))
    assert "Kruskal–Wallis test" in text(ran(widget(app, "Ask which is larger").click()))


def test_large_samples_are_offered_shuffles_instead():
    app = opened("Permutations", "walk=calculator&data=ramsay")
    assert "too many to walk through" in text(app)
    ran(widget(app, "Shuffle instead").click())
    assert "of 1,100 shuffles" in text(ran(widget(app, "Shuffle 1,000").click()))


def test_noise_is_met_with_an_offer_that_stands_beside_the_answer():
    app = opened("Calculator", "tests=mann-whitney")
    enter(app, f"{0.4 - 0.3} " * 4, f"{0.3 - 0.2} " * 4)
    assert "rounding noise" in app.warning[0].value
    assert "Rounding noise may" not in text(app)  # the estimate does not say it once more
    assert "p = 0.02857" in text(app)
    ran(widget(app, "Round to 1 decimal").click())
    assert "p = 1 two-sided" in text(app)
    assert "p = 0.02857" in text(ran(widget(app, "Undo rounding").click()))
    ran(widget(app, "Round to 1 decimal").click())
    assert "rounded to 1 decimal before the test" in text(
        enter(app, "0.11 0.12 0.13 0.14", "0.07 0.08 0.09 0.1")
    )


def test_a_blind_median_test_offers_the_other_rule():
    app = enter(opened("Calculator", "tests=median"), "0 0 0 0 0", "0 1 2 3")
    ran(widget(app, "Count the values above").click())
    assert "p = 0.09524 two-sided; exact, twice 6 of 126 arrangements A = 0" in text(app)
    assert "Not above" in text(unfolded(app, "working"))


def test_an_address_can_name_the_software():
    app = opened("Calculator", "data=ramsay&software=r&tests=wilcoxon")
    assert "wilcox.test prints U = 185.5 and p = 0.7025" in app.info[0].value
    ran(widget(app, "Continuity").set_value("all"))
    assert (widget(app, "Match other").value, len(app.info)) == ("own", 0)


def test_a_reading_is_corrected_beside_its_grid():
    app = enter(opened("Calculator"), "rating,a,b\nPoor,4,0\nFair,7,3\nGood,5,6", "")
    assert "set layout to counts" in text(app)
    assert "x: a 16 " in text(ran(widget(app, "Layout").set_value("counts")))
    ran(widget(app, "Rows to read").set_value("4-2"))
    assert "rows takes the first and the last" in app.error[0].value
    assert "Hebrew (cp1255)" in widget(app, "Encoding").options


@pytest.mark.parametrize(
    "pasted", ["x <- c(1, 2, 9); y <- c(4, 5)", "a = [1,2,9]\nb = [4,5]", "A: 1 2 9\nB: 4 5"]
)
def test_two_lists_in_the_first_box_are_both_samples(pasted):
    assert "m = 3, n = 2" in str(figures(enter(opened("Calculator", "test=mood"), pasted, "")))


def test_the_quick_answer_comes_first_and_then_the_exact_one(monkeypatch):
    shown, worded = [], calculator.Answer

    def spy(result, alpha, estimate, unfinished):
        shown.append((result.method, unfinished, bool(estimate)))
        return worded.of(result, alpha, estimate, unfinished)

    app = opened("Calculator", "tests=median,klotz&focus=klotz")
    monkeypatch.setattr(calculator, "Answer", SimpleNamespace(of=spy))
    enter(app, " ".join(map(str, range(0, 54, 2))), " ".join(map(str, range(9, 63, 2))))
    assert (shown[0], shown[-1]) == (("smoothed", True, False), ("exact", False, True))
    assert "Looking for" not in text(app)
    for fold in ("working", "median", "several", "python"):
        unfolded(app, fold)
    assert "two_sample_test(x, y, 'klotz')" in app.code[0].value


def test_the_picture_is_that_of_the_final_answer_where_the_quick_one_was_a_curve():
    columns = np.random.default_rng(1).normal(size=(60, 6)) + 0.55 * np.arange(6)
    assert moodviz.block_test(columns, method="quick").is_by_curve
    app = opened("Calculator", "design=blocks&focus=friedman")
    ran(
        app.text_area[0].set_value(
            "a b c d e f\n" + "\n".join(" ".join(map(str, row)) for row in columns.round(3))
        )
    )
    assert "by splitting" in text(app)
    assert "no distribution to draw" not in text(app)


def test_the_interval_follows_the_tests_centring_and_level():
    app = opened("Calculator", "data=ramsay&centre=yes")
    assert "1.3 times as spread out as Jung-Parekh (approximate 95% interval 0.8 to 2.4)" in text(
        app
    )
    assert "p for each supposed scale ratio" in str(figures(unfolded(app, "working")))
    app = opened("Calculator", "data=ramsay&tests=wilcoxon&alpha=0.1")
    assert "Hodges–Lehmann shift; 90% interval −4 to 3" in text(app)
    assert "nearest test with one is Mood's test" in text(
        opened("Calculator", "focus=david&working=yes")
    )


def test_large_data_gets_its_estimate_from_the_worker():
    x, y = (" ".join(str(i % size) for i in range(10_500)) for size in (9, 7))
    app = enter(opened("Calculator", "tests=wilcoxon"), x, y)
    assert "x − y = 1 Hodges–Lehmann shift; 95% interval 1 to 1" in text(app)


def test_one_control_chooses_the_test_under_the_question_that_it_answers():
    app = opened("Calculator", "data=ramsay")
    options = widget(app, "Test").options
    questions = [option.partition("?")[0] for option in options]
    assert options[0] == "Which is larger? Mann–Whitney U or Wilcoxon"
    assert questions == sorted(questions, key=questions.index)
    assert "U = 185.5" in answer(ran(widget(app, "Test").set_value("mann-whitney-u")))
    assert address(app) == {"data": "ramsay", "focus": "mann-whitney-u"}


def test_listing_other_tests_leaves_the_answer_alone():
    app = opened("Calculator")
    assert "M = 39.25" in answer(ran(widget(app, "Tests to list").set_value(["klotz"])))
    assert "Klotz (spread" in text(app)


def test_the_answer_is_short_and_says_each_number_once():
    app = opened("Calculator", "design=groups")
    assert ("H = 7.988<" in answer(app), answer(app).count("0.01459")) == (True, 1)
    assert [figure["layout"]["title"]["text"] for figure in figures(app)] == [
        "Kruskal–Wallis: H at groups of 10, 10 and 10",
        "Data",
    ]


def test_the_working_follows_the_test_and_the_level():
    shown = text(opened("Calculator", "focus=wilcoxon&alpha=0.1&working=yes"))
    assert r"U_{y} = W_{y} - n(n + 1)/2 = 17 - 5 \times 6/2 = 2" in shown
    assert r"W \le 19" in shown


def test_one_sample_has_its_own_entry_example_and_box():
    app = ran(widget(opened("Calculator"), "Design").set_value("one-sample"))
    assert "V = 8" in answer(app)
    assert "Intake lies below 7725" in answer(app)
    assert ([box.label for box in app.text_area], address(app)) == (
        ["The values"],
        {"design": "one-sample"},
    )
    ran(widget(app, "The values").set_value("3 5 -1 8 9 4"))
    assert "against 7725" in answer(app)
    ran(widget(app, "Test against").set_value("4"))
    assert "measured from 4" in text(ran(app.switch_page(PAGES["Permutations"])))


def test_one_sample_from_a_wide_file_is_asked_for():
    app = opened("Calculator", "design=one-sample")
    ran(app.file_uploader[0].set_value([("a.csv", b"A,B\n1.5,2\n4.5,\n-6,5\n", "text/csv")]))
    question = next(each for each in app.selectbox if each.key.startswith("record-ask-"))
    assert "V = 3" in answer(ran(question.set_value("A")))
