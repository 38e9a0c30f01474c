"""Ties, typed scores and other curves, on the pages without data."""

import numpy as np
import plotly.graph_objects as go
import pytest
from apptest import address, enter, figures, live, opened, ran, text, widget
from scipy import stats

import moodviz
from moodviz.errors import InputError
from moodviz.statistics import TWO_SAMPLES
from moodviz.teaching import in_hand
from moodviz.ui.widgets import typed_lists
from moodviz.ui.widgets.frame import PAGES

THREE = ["Distribution", "Critical values", "Normal approximation"]


@pytest.mark.parametrize(
    ("page", "query", "answer"),
    [
        ("Distribution", "", "looks for a difference in **spread**"),
        ("Distribution", "", "This assumes no ties."),
        ("Distribution", "m=50&pattern=ratings-3", "a false alarm 6.56% of the time"),
        ("Distribution", "m=6&tie_sizes=3,5,4", "the ties have the sizes 3, 5 and 4"),
        ("Distribution", "m=3&scores=1,2,4,8,16,32&alpha=0.1", "S ≤ 7 or S ≥ 56"),
        ("Distribution", "m=15&curve=edgeworth&log=yes", "tail goes negative"),
        ("Distribution", "m=15&curve=edgeworth&also=normal&view=p-values", "An Edgeworth p-value"),
        ("Distribution", "curve=saddlepoint&also=normal,edgeworth&view=cdf", "saddlepoint test"),
        ("Distribution", "design=groups&curve=f&alpha=0.01", "too many false alarms"),
        ("Distribution", "design=groups&curve=f&each=1", "There is no F curve"),
        ("Distribution", "design=groups&pattern=half-zeros", "the sizes 7, 1, 1"),
        ("Distribution", "design=association&curve=t", "The t approximation"),
        ("Distribution", "design=blocks&bins=no&log=yes", "scaled to the height of the lines"),
        ("Distribution", "test=klotz&m=12&bins=no", "The bins come off only"),
        ("Distribution", "view=figure-1&pattern=ratings-5&curve=edgeworth", "ratings on 5 points"),
        ("Distribution", "view=why", "the 32 ways to take one rank from each pair"),
        ("Distribution", "view=why&design=pairs&bar=3", "holds 2 of"),
        ("Distribution", "view=why&test=klotz&m=60", "at most 100 values"),
        ("Distribution", "view=why&scores=1,2,4,8,16,32", "one of them holds 66%"),
        ("Distribution", "scores=1,2,3,4,5,1e15&curve=saddlepoint", "saddlepoint"),
        ("Critical values", "tie_sizes=3,5,4&curve=saddlepoint", "m = 6, n = 6 with ties"),
        ("Critical values", "scores=1,2,4,8,16,32&value=7", "1 of 20"),
        ("Normal approximation", "", "This is for data without ties."),
        ("Normal approximation", "pattern=ratings-3", "Not yet adequate at m = n = 100"),
        ("Normal approximation", "tie_sizes=1,2,4,2,1", "Adequate for every m = n from 38"),
        ("Normal approximation", "curve=edgeworth", "the Edgeworth p-value can be"),
        ("Normal approximation", "scores=1,2,4,8,16,32", "no other size to check"),
    ],
)
def test_an_address_gives_its_answer_and_valid_figures(page, query, answer):
    app = opened(page, query)
    assert answer in text(app)
    assert not app.error
    assert all(go.Figure(figure).layout.title.text for figure in figures(app))
    assert text(opened(page, "&".join(map("=".join, address(app).items())))) == text(app)


@pytest.mark.parametrize("page", THREE[:2])
@pytest.mark.parametrize(
    ("query", "error"),
    [
        ("m=5&tie_sizes=3,5,4", "add up to 12, but the samples hold 10"),
        ("tie_sizes=3,five", "is not the size of a tie"),
        ("scores=1,2,import os", "could be one number or two"),
        ("scores=1 2 x 4", "The score of rank 3"),
        ("m=4&scores=1,2,4", "a score for each of the 8 ranks, and there are 3"),
        ("curve=f", "The F curve does not apply to Mood"),
        ("pattern=data", "The Calculator holds no data"),
    ],
)
def test_a_mistake_is_named_and_the_controls_stay(page, query, error):
    app = opened(page, query)
    assert error in app.error[0].value.replace("\\", "")
    assert widget(app, "m, the size")
    assert widget(app, "Level")


def test_the_sizes_follow_a_typed_list_or_are_offered():
    app = opened("Distribution", "m=5&scores=1,2,4,8,16,32")
    assert not ran(widget(app, "Use m = 3, n = 3").click()).error
    ran(widget(app, "m, the size").set_value(2))
    assert widget(app, "n, the size").value == 4
    assert not live(app)[0]["sliders"]
    ran(widget(app, "Test").set_value("mood"))
    assert "scores" not in address(app)
    ran(widget(app, "Test").set_value("scores"))
    assert widget(app, "A score for each").value == "1,2,4,8,16,32"


def test_an_empty_box_starts_from_a_list_that_fits():
    app = ran(widget(opened("Distribution", "m=10"), "Ties").set_value("typed"))
    assert widget(app, "Tie sizes").value == "6 8 6"
    assert not ran(widget(app, "Test").set_value("scores")).error


def test_the_ties_of_the_calculator_give_its_p_value_and_stay_out_of_the_address():
    x, y = [1, 1, 2, 5, 5, 5], [2, 3, 3, 3, 4, 4, 5]
    app = enter(opened("Calculator", "focus=mood"), *(" ".join(map(str, each)) for each in (x, y)))
    rate = moodviz.normal_size(6, 7, tie_sizes=[2, 2, 3, 2, 4])
    assert f"{100 * rate:.3g}% false alarms" in text(app) or "same decisions" in text(app)
    result = moodviz.two_sample_test(x, y)
    ran(app.switch_page(PAGES["Critical values"]))
    ran(widget(app, "Ties").set_value("data"))
    ran(widget(app, "Type a value").set_value(str(result.statistic)))
    assert f"{result.pvalue:#.4g}" in text(app)
    assert set(address(app)) == {"pattern", "value"}


def test_the_calculator_shows_students_t_beside_the_permutation_test():
    coal = [8400, 8230, 8380, 7860, 7930], [7510, 7690, 7720, 8070, 7660]
    shown = text(opened("Calculator", "focus=mean-difference"))
    assert f"Student's t gives p = {stats.ttest_ind(*coal).pvalue:.4g}" in shown


def test_the_calculator_says_that_the_curve_fails_for_the_data_in_hand():
    assert "curve is not adequate: trusting it gives 6.35% false" in text(opened("Calculator"))


def test_the_calculator_says_when_t_decides_otherwise():
    darwin = [49, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48]
    result = moodviz.paired_test(darwin, test="paired-mean")
    assert stats.ttest_1samp(darwin, 0).pvalue < 0.05 < result.pvalue
    assert "unlike the exact test it rejects" in in_hand.about_the_curves(result, 0.05)[-1]
    assert "unlike" not in in_hand.about_the_curves(result, 0.01)[-1]


def test_the_ties_of_an_example_are_not_called_the_visitors_own():
    app = opened("Calculator")
    ran(app.switch_page(PAGES["Critical values"]))
    assert "holds an example, not data of yours" in text(ran(widget(app, "Ties").set_value("data")))


def test_the_prompt_holds_savages_scores():
    typed = TWO_SAMPLES.prompts["Exploring"]["Savage's scores"]["scores"]
    assert typed_lists.scores(typed) == pytest.approx(
        np.cumsum(1 / np.arange(16, 0, -1)), abs=0.005
    )


def test_each_prompt_undoes_the_last():
    app = opened("Distribution")
    for prompt in [*TWO_SAMPLES.prompts["Exploring"], "Too few to reject"]:
        assert not ran(widget(app, prompt).click()).error
    assert address(app) == {"m": "3"}


def test_typed_scores_take_fractions_and_any_separator_but_no_decimal_comma():
    assert typed_lists.scores("[−1, 1/4; 2e1\t3]") == (-1, 0.25, 20, 3)
    for text_ in "0,5 1,5", "1 nan", "1 1/0", "":
        with pytest.raises(InputError):
            typed_lists.scores(text_)
