"""The Power page's tests of location, and what it says of them."""

import pytest
from apptest import address, figures, opened, ran, text, unfolded, widget

from moodviz import simulate_shift_power
from moodviz.teaching.sample_size import Needed
from moodviz.teaching.shift_lessons import lesson, sample_size

LITTLE, WINS = "loses little to t here, on normal data", "Wilcoxon's test beats t here, on heavy"


def test_the_menu_chooses_the_question_and_the_address_keeps_it():
    app = opened("Power")
    assert app.title[0].value == "Which test of spread should I use?"
    app = ran(widget(app, "Compare tests of").set_value("location-pairs"))
    assert app.title[0].value == "Which test of location should I use for pairs?"
    assert address(app) == {"question": "location-pairs"}
    assert figures(app)[0]["layout"]["title"]["text"] == "Power with 15 pairs, normal"
    assert "Sign 0.03516" in text(app)
    app = ran(widget(app, "Compare tests of").set_value("spread"))
    assert address(app) == {}


@pytest.mark.parametrize(
    ("question", "answers"),
    [
        ("location-two-samples", [LITTLE, WINS, "attained size is only 2.86%"]),
        ("location-pairs", [LITTLE, WINS, "not power to find a shift", "can never reject"]),
    ],
)
def test_each_prompt_shows_what_it_claims(question, answers):
    app = opened("Power", f"question={question}&sides=less&alpha=0.001&population=uniform")
    for label, answer in zip([button.label for button in app.button], answers, strict=True):
        assert answer in text(ran(widget(app, label).click())), label


@pytest.mark.parametrize("seed", range(1, 6))
@pytest.mark.parametrize("sizes", [(30, 30), (20, None)])
def test_the_classic_result_is_no_luck_of_the_seed(sizes, seed):
    for population, words in (("normal", LITTLE), ("heavy-tailed", WINS)):
        study = simulate_shift_power(*sizes, [0, 0.5], population=population, rng=seed)
        assert words in lesson(study, 1)


@pytest.mark.parametrize(
    ("sizes", "shift", "options", "words"),
    [
        ((30, 30), 0.5, {"replicates": 100}, "too close to call"),
        ((60, None), 1, {}, "both nearly always find"),
        ((12, 12), 1, {"population": "uniform"}, "t beats Wilcoxon's test here, on uniform"),
        ((30, 30), 0.5, {"population": "uniform"}, "Ahead of both: Normal scores"),
        ((3, 40), 1, {"population": "skewed", "alternative": "greater"}, "too many false alarms"),
        ((4, None), 1, {"population": "uniform"}, "with no shift"),
    ],
)
def test_the_verdict_follows_the_simulation(sizes, shift, options, words):
    assert words in lesson(simulate_shift_power(*sizes, [0, shift], **options), 1)


def test_the_fold_says_how_many_and_a_downward_shift_is_negative():
    app = unfolded(opened("Power", "question=location-pairs&sides=less&effect=1"), "how-many")
    assert "shift of -1, Wilcoxon's test needs about 9 pairs, and t about 8" in text(app)
    assert "Rejects at shift 0 Rejects at shift -1" in text(app)


def test_the_fold_warns_of_a_t_that_does_not_keep_to_alpha():
    needed = [Needed("t", 4, 0.08), Needed("Wilcoxon", None, 0.05)]
    said = sample_size(simulate_shift_power(4, 4, replicates=1), needed, 1)
    assert "over 500 in each sample, and t about 4.** At that size t raises too many" in said


def test_skewed_differences_are_not_compared_for_power():
    app = unfolded(opened("Power", "question=location-pairs&population=skewed"), "how-many")
    assert "Student's t does not apply" in text(app)
    assert "the sign test needs about 6 pairs.** The other tests are left out" in text(app)
    assert "beats" not in text(app)
    assert "Power" not in figures(app)[0]["layout"]["title"]["text"]


@pytest.mark.parametrize(
    "query",
    [
        "question=location-two-samples&m=2&n=2&alpha=0.001&sides=less&effect=1.5",
        "question=location-two-samples&m=100&n=2&population=skewed&alpha=0.2&replicates=1000",
        "question=location-pairs&pairs=100&effect=0.25",
        "question=location-pairs&pairs=1&effect=9&sides=up",
        "question=nothing",
    ],
)
def test_controls_at_their_ends_and_beyond(query):
    app = opened("Power", query)
    assert (len(app.error), len(figures(app))) == (0, 2)
