"""Each page under Streamlit's AppTest."""

import re
from urllib.parse import parse_qsl

import plotly.graph_objects as go
import pytest
from apptest import address, figures, live, opened, ran, text, unfolded, widget
from reference import RANK_TESTS, ROOT, TESTS
from streamlit.testing.v1 import AppTest

from moodviz.ui.widgets.frame import PAGES


@pytest.mark.parametrize(
    ("page", "query", "answer"),
    [
        ("Distribution", "", "too many false alarms.** It raises a false alarm 6.35% of the time"),
        ("Distribution", "view=figure-1", "0.06349 at 5, 0.02448 at 7"),
        ("Distribution", "view=cdf&m=20", "is adequate at α = 0.05"),
        ("Distribution", "view=cdf&log=yes&m=6", "fails in the far tail"),
        ("Distribution", "m=7&alpha=0.01", "not adequate at α = 0.01: lost power"),
        ("Distribution", "test=wilcoxon&m=2", "Neither test can reject here"),
        ("Distribution", "view=p-values&m=3&n=30&equal=no", "should not be quoted here"),
        ("Normal approximation", "", "At m = n = 7 the normal p-value can be 2.3 times the exact"),
        ("Normal approximation", "test=median&alpha=0.1", "outside the band"),
        ("Power", "population=heavy-tailed&shift=1&centred=yes", "Centring does no harm"),
        ("Distribution", "test=klotz&m=30", "the probabilities are smoothed"),
        ("Distribution", "test=david&m=40", "limits found by smoothing"),
        ("Distribution", "test=david&m=4&n=900&equal=no", "these are random ones"),
        ("Critical values", "m=40&alpha=0.001&value=20000%2C5", "P(M ≤ 20000.5)"),
        ("Normal approximation", "test=wilcoxon&corrected=yes", "correction does not help much"),
        ("Critical values", "", "M ≤ 15.25 or M ≥ 67.25"),
        (
            "Critical values",
            "rule=quantile&sides=less",
            "M < 21.25**, a false alarm 3.17% of the time. Reject only",
        ),
        ("Calculator", "", "110 of 252"),
        ("Calculator", "data=statxact", "Evidence of a difference in spread"),
        ("Permutations", "", "110 of 252 arrangements"),
        ("Permutations", "mode=shuffle&shuffles=1000", "against exact p = 0.4365"),
        ("Normal approximation", "", "Adequate for every m = n from 6 up to the 100 checked"),
        ("Power", "", "the F test has the most power"),
    ],
)
def test_each_page_opens_on_its_answer_with_valid_labelled_figures(page, query, answer):
    app = opened(page, query)
    assert answer in text(app)
    assert not app.error
    assert address(app) == dict(parse_qsl(query))
    for figure in figures(app):
        assert go.Figure(figure).layout.title.text


@pytest.mark.parametrize("script", PAGES.values())
def test_each_page_runs_as_a_script_of_its_own(script):
    assert ran(AppTest.from_file(ROOT / script, default_timeout=120)).title[0].value.endswith("?")


def test_the_distribution_figure_holds_the_pmf_the_region_and_the_normal_limits():
    figure = figures(opened("Distribution"))[0]
    exact, region, normal = figure["data"][:3]
    assert (len(exact["x"]), sum(exact["y"]), max(normal["y"])) == pytest.approx(
        (27, 1, 0.0659), abs=1e-3
    )
    assert region["x"] == [11.25, 15.25, 67.25, 71.25]
    assert [shape["x0"] for shape in figure["layout"]["shapes"]] == pytest.approx(
        [17.51, 64.99], abs=0.01
    )


def test_the_switch_keeps_the_sizes_equal():
    app = ran(widget(opened("Critical values"), "m, the").set_value(8))
    assert widget(app, "n, the").value == 8
    assert widget(ran(widget(app, "n, the").set_value(9)), "m, the").value == 8
    assert not widget(app, "m = n").value
    ran(widget(app, "m, the").set_value(4))
    assert (widget(app, "n, the").value, address(app)) == (9, {"m": "4", "n": "9", "equal": "no"})
    assert widget(ran(widget(app, "m = n").set_value(True)), "n, the").value == 4
    assert not widget(opened("Critical values", "m=8&n=3"), "m = n").value


@pytest.mark.parametrize(
    ("query", "values", "is_linked"),
    [
        ("view=grow", [5, 5], True),
        ("view=grow&design=pairs", [10], False),
        ("view=grow&design=groups&k=4&each=3", [3], True),
        ("m=8&n=3", [8, 3], False),
        ("m=100", [100, 100], True),
        ("design=groups&unequal=yes", [], False),
    ],
)
def test_the_sliders_start_where_the_address_says(query, values, is_linked):
    (data,) = live(opened("Distribution", query))
    assert (data["values"], data["isLinked"], len(data["sliders"])) == (
        values,
        is_linked,
        len(values),
    )
    assert "reject" in data["answer"]


@pytest.mark.parametrize("page", ["Distribution", "Critical values"])
def test_a_rate_is_said_once(page):
    assert ("3.17%" in text(opened(page)), "0.03175" in text(opened(page))) == (True, False)


@pytest.mark.parametrize(
    ("query", "tests", "x"),
    [
        ("test=klotz&m=3&x=1,2.5,99&y=4,5,6", ["klotz", "wilcoxon"], [1, 2.5, 99]),
        ("test=median&m=3&x=1,4,99&y=4,5,6", ["mood", "median"], [12, 51, 90]),  # a tie
        ("m=3&x=1,nan,101&y=4,5,6", ["mood", "wilcoxon"], [12, 51, 90]),
    ],
)
def test_the_playground_takes_its_tests_and_its_dots_from_the_address(query, tests, x):
    (data,) = live(opened("Playground", query))
    assert ([test["name"] for test in data["tests"]], data["samples"][0]) == (tests, x)


def test_choices_carry_over_to_the_next_page():
    app = opened("Distribution", "test=wilcoxon&m=9&n=4&alpha=0.01")
    app.query_params.clear()
    ran(app.switch_page(PAGES["Critical values"]))
    assert "At m = 9, n = 4 and α = 0.01, the exact test rejects when **W" in text(app)
    assert address(app)["test"] == "wilcoxon"


BAD = [
    "m",
    "n",
    "test",
    "tests",
    "compare",
    "alpha",
    "sides",
    "view",
    "band",
    "shuffles",
    "run",
    "replicates",
    "ratio",
    "shift",
    "seed",
    "data",
    "walk",
    "mode",
    "rule",
    "image",
    "focus",
    "location",
    "x",
]


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("bad", ["99999999999", "-7", "nan", "<b>"])
def test_a_bad_address_falls_back_to_the_defaults(page, bad):
    keys = [key for key in BAD if (page, key) != ("Practice", "seed")]  # which is an error there
    app = opened(page, "&".join(f"{key}={bad}" for key in keys))
    assert (text(app), address(app)) == (text(opened(page)), {})


@pytest.mark.parametrize("page", ["Distribution", "Critical values"])
@pytest.mark.parametrize("test", RANK_TESTS)
@pytest.mark.parametrize(("m", "n"), [(1, 1), (2, 1), (1, 1000), (1000, 2), (1000, 1000)])
def test_sizes_at_both_ends_give_an_answer(page, test, m, n):
    app = opened(page, f"test={test}&m={m}&n={n}&log={'yes' if m == n else 'no'}")
    assert re.search("rejects? when|too few values|same value|p-value", text(app))
    assert not app.error
    assert figures(app) or any('class="chosen"' in each.proto.body for each in app.get("html"))


@pytest.mark.parametrize(
    ("page", "query"),
    [
        ("Power", "m=2&n=2&normal=yes&shift=-2&alpha=0.001&sides=less&ratio=4"),
        ("Power", "m=100&n=2&population=skewed&alpha=0.2&replicates=1000"),
        ("Power", "m=100&n=100&population=uniform&shift=2"),
        ("Power", "compare=none&normal=yes&shift=1"),
        ("Normal approximation", "test=median&band=1&alpha=0.001&m=2&n=30"),
        ("Normal approximation", "test=wilcoxon&band=50&alpha=0.2&sides=less&m=30"),
        ("Permutations", "mode=shuffle&shuffles=0"),
        ("Permutations", "mode=shuffle&shuffles=1&test=median"),
        ("Permutations", "mode=shuffle&shuffles=100000&both=yes"),
        *(("Permutations", f"walk=tiny&test={test}") for test in TESTS),
        ("Calculator", "tests=none"),
        (
            "Calculator",
            f"tests={','.join(TESTS)}&centre=yes&method=monte-carlo&sides=less&focus=klotz",
        ),
        ("Calculator", "method=normal&focus=david"),
    ],
)
def test_controls_at_their_ends(page, query):
    assert not opened(page, query).error


@pytest.mark.parametrize("page", ["Distribution", "Permutations", "Normal approximation", "Power"])
def test_each_prompt_sets_the_controls_and_changes_the_answer(page):
    app = opened(page)
    answers = {text(app)}
    for label in [button.label for button in app.button][:3]:
        answers.add(text(ran(widget(app, label).click())))
        assert address(app)
    assert len(answers) == 4


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("21.25", "P(M ≤ 21.25) 0.06349 16 of 252"),
        ("21,25", "P(M ≤ 21.25) 0.06349"),
        ("21,250", "P(M ≤ 21.25) 0.06349"),
        ("40", "cannot occur without ties"),
        ("500", "cannot occur"),
        ("abc", '"abc" is not a value'),
        ("nan", "is not a value"),
    ],
)
def test_typing_a_value_of_the_statistic(value, words):
    app = ran(widget(opened("Critical values"), "Type a value").set_value(value))
    assert words in text(app)
    assert "The whole table" in app.header[0].value


def test_a_student_who_has_u_is_led_to_it():
    app = opened("Critical values", "test=wilcoxon&m=8&n=9&value=14")
    assert "W is the ranks of x, added up, here from 36 to 108" in text(app).replace("*", "")
    assert "It could be U" in app.warning[0].value
    assert "P(W ≤ 14)" not in text(app)
    assert "Two-sided (doubled) 0.03595" in text(ran(widget(app, "I have U").click()))
    assert "U ≤ 15 or U ≥ 57" in text(app)
    assert " 8 9 22, 50 18, 54 15, 57 11, 61 9, 63 7, 65 5, 67 " in text(app)
    assert "Two-sided (doubled) 0.7430" in text(ran(widget(app, "Type a value").set_value("40")))


@pytest.mark.parametrize(
    "query",
    [
        "value=500",
        "value=3",
        "test=david&value=50",
        "test=david&m=60&value=-1",
        "design=groups&value=13",
    ],
)
def test_a_value_outside_the_range_gets_a_hint_and_no_p_value(query):
    app = opened("Critical values", query)
    assert "Check the sizes" in app.warning[0].value
    assert "P(" not in text(app)


def test_the_power_page_says_how_many_observations_are_needed():
    app = unfolded(opened("Power"), "how-many")
    assert re.search(r"About 1[89] in each sample.* F test", text(app))
    assert "Brown–Forsythe" in text(app)


def test_a_click_that_overtakes_the_new_address_undoes_nothing():
    app = ran(widget(opened("Critical values"), "Test").set_value("wilcoxon"))
    app.query_params.clear()
    app = ran(widget(app, "Level α").set_value("0.01"))
    assert address(app) == {"test": "wilcoxon", "alpha": "0.01"}
