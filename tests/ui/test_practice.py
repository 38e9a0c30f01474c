"""The Practice page, and the pages that keep their answers back."""

import json
import re

import pytest
from apptest import address, figures, live, opened, ran, text, widget
from browsing import Line, answer, idle, saved
from playwright.sync_api import expect

from moodviz.practice import decision
from moodviz.practice.problems import exercise
from moodviz.practice.ranking import ranked
from moodviz.practice.tasks import tasks_of
from scripts.dashboard import visit


@pytest.mark.parametrize("test", ["mood", "sign", "jonckheere", "page", "kendall", "groups-median"])
def test_every_step_can_be_shown_and_the_solution_is_the_working_by_hand(test):
    app, problem = opened("Practice", f"test={test}&seed=7&ties=yes"), exercise(test, 7, ties=True)
    assert problem.story.setting in text(app)
    for done in range(5):
        assert (figures(app), "p =" in text(app)) == ([], done == 4)
        app = ran(widget(app, "Show this step").click())
    assert all(step.title in text(app) for step in problem.result.working(problem.alpha))
    assert f"Observed {problem.statistic.symbol}" in str(figures(app))
    following = address(ran(widget(app, "Another problem").click()))
    assert (following["seed"], following["number"]) == ("7", "2")


def test_the_page_follows_the_statistic_that_was_accepted():
    app = opened("Practice", "test=friedman&ties=yes")
    for _ in range(2):
        app = ran(widget(app, "Show this step").click())
    for box, typed in (("The value of Q", "8.333"), ("The p-value", "0.0155")):
        widget(app, box).set_value(typed)
        app = ran(widget(app, "Check").click())
        assert "**Right.**" in text(app)
    assert "without the allowance for ties" in text(app)


def test_tied_and_untied_sheets_are_saved_under_different_names():
    untied, tied = (
        {each.key for each in opened("Practice", ties).get("download_button")}
        for ties in ("", "ties=yes")
    )
    assert len(untied) == 5
    assert not untied & tied


def test_the_link_to_the_table_has_the_exercises_sizes_level_and_alternative():
    for test in ("wilcoxon", "signed-rank", "kruskal-wallis", "friedman", "spearman"):
        app, problem = opened("Practice", f"test={test}"), exercise(test, 1)
        for _ in range(3):
            app = ran(widget(app, "Show this step").click())
        (link,) = re.findall(r"\(Critical_values\?(\S+)\)", text(app))
        table = opened("Critical values", link)
        assert f"At {problem.result.null} and α = {problem.alpha:g}," in text(table)
        assert address(table).get("sides", "two-sided") == problem.alternative


@pytest.mark.parametrize("bad", ["seed=abc", "seed=-1", "number=0", "kind=which-test&seed=1.5"])
def test_a_bad_seed_is_an_error_and_not_another_problem(bad):
    app = opened("Practice", bad)
    assert "must be a whole number" in app.error[0].value
    assert widget(app, "Seed")


def test_choosing_a_test_says_why():
    app = opened("Practice", "kind=which-test&seed=3")
    for option in widget(app, "The test").options:
        widget(app, "The test").set_value(option)
        app = ran(widget(app, "Check").click())
        if "Right" in text(app):
            break
        assert "Not yet" in text(app)
    assert "and the question is whether" in text(app)


@pytest.mark.parametrize(
    ("page", "settings"),
    [
        *(("Distribution", f"view={view}") for view in ("pmf", "cdf", "p-values", "figure-1")),
        ("Distribution", "design=blocks"),
        ("Playground", ""),
        ("Critical values", "value=20"),
        ("Calculator", "working=yes&interval=yes"),
        ("Calculator", "design=association&focus=kendall"),
        ("Calculator", "design=groups"),
        ("Permutations", ""),
        ("Permutations", "mode=shuffle"),
        ("Normal approximation", "band=5"),
        ("Power", ""),
        ("Power", "question=location-pairs"),
    ],
)
def test_predict_first_sends_no_answer_until_it_is_revealed(page, settings):
    app = opened(page, f"{settings}&reveal=no")
    sent = text(app) + json.dumps(live(app), ensure_ascii=False)
    assert "Predict first" in text(app)
    assert not re.search(r"p [=<] \d|\d% of the time|dequate|vidence|Theil|\"Exact|\"bar\"", sent)
    assert all("summary-of-the-data" in each.key for each in app.get("download_button"))
    revealed = ran(widget(app, "Reveal the answer").click())
    assert (text(revealed), address(revealed)) == (
        text(plain := opened(page, settings)),
        address(plain),
    )


def test_a_hidden_link_to_the_map_of_sizes_keeps_its_cell():
    app = opened("Normal approximation", "m=4&n=9&reveal=no")
    assert address(app) == {"m": "4", "n": "9", "reveal": "no"}
    assert "At 4 + 9 the false-alarm rate" in text(ran(widget(app, "Reveal").click()))


def test_the_switch_hides_the_answer():
    app = ran(widget(opened("Calculator"), "Predict first").set_value(True))
    assert (address(app), "0.8730" in text(app)) == ({"reveal": "no"}, False)


def test_the_playground_hides_and_reveals_its_answers(page, url):
    visit(page, f"{url}Playground?reveal=no")
    page.get_by_role("slider", name="x1").press("End")
    expect(answer(page)).to_contain_text("Predict first")
    expect(page.locator(".nsewdrag:visible")).to_have_count(0)
    page.get_by_role("button", name="Reveal the answer").click()
    expect(answer(page)).to_contain_text("p = ")
    expect(page.locator(".nsewdrag:visible")).to_have_count(2)
    expect(page.get_by_role("slider", name="x1")).to_have_attribute("aria-valuenow", "100")


def test_clicks_that_outrun_the_server_finish_one_step(page, url):
    line = Line(page)
    visit(page, f"{url}Practice")
    line.is_cut = True
    for clicks in range(1, 7):
        page.get_by_role("button", name="Show this step").click()
        line.wait_until_it_holds(b"Show this step", clicks)
    line.mend()
    expect(answer(page)).to_contain_text("Shown")
    idle(page)
    expect(answer(page)).to_contain_text("Step 2 of 5")


@pytest.mark.parametrize("width", [1366, 390])
def test_an_exercise_by_keyboard(page, url, width):
    page.set_viewport_size({"width": width, "height": 800})
    visit(page, f"{url}Practice?test=mood&seed=1")
    problem, keyboard = exercise("mood", 1), page.keyboard
    hypotheses, *_, conclusion = tasks_of(problem)

    def pick(task):
        keyboard.press("Space")
        for _ in range(task.options.index(task.answer)):
            keyboard.press("ArrowDown")
        keyboard.press("Tab")
        keyboard.press("Enter")

    def arrives_at(step, label):
        expect(answer(page)).to_contain_text(step)
        expect(label).to_be_focused()
        idle(page)

    def box(name):
        return page.get_by_role("textbox", name=name)

    for _ in range(30):  # past the menu and the table
        keyboard.press("Tab")
        if page.evaluate("document.activeElement.type") == "radio":
            break
    pick(hypotheses)
    arrives_at("Step 2", box("Ranks of x"))
    for size in map(len, problem.samples):
        keyboard.type(" ".join(map(str, range(1, size + 1))))
        keyboard.press("Tab")
    keyboard.press("Enter")
    expect(answer(page)).to_contain_text("each sample by itself")
    expect(answer(page)).to_be_in_viewport()
    for _ in range(2):
        keyboard.press("Shift+Tab")
    for ranks in ranked(problem):
        keyboard.press("ControlOrMeta+a")
        keyboard.type(" ".join(f"{rank:g}" for rank in ranks))
        keyboard.press("Tab")
    keyboard.press("Enter")
    arrives_at("Step 3", box("The value of M"))
    keyboard.type(f"{problem.result.statistic:g}".replace(".", ",") + "\n")
    arrives_at("Step 4", box("The critical value"))
    keyboard.type(decision.region(problem).split()[-1] + "\n")
    arrives_at("Step 5", page.get_by_role("radio").first)
    pick(conclusion)
    expect(page.get_by_role("heading", name="The solution")).to_be_visible()
    expect(page.locator(".nsewdrag")).to_have_count(1)
    assert page.get_by_test_id("stMain").evaluate("(main) => main.scrollWidth") <= width
    assert problem.story.setting in saved(page, "HTML").path().read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("query", "typed", "link"),
    [
        ("test=signed-rank&seed=13&number=2&ties=yes", "9.5", "sides=less"),
        ("test=mann-whitney-u&seed=12&number=3&ties=yes", "1", "sides=less"),
    ],
)
def test_the_table_is_that_of_the_students_own_statistic(query, typed, link):
    app = opened("Practice", query)
    for _ in range(2):
        ran(widget(app, "Show this step").click())
    widget(app, "The value of").set_value(typed)
    assert link in text(ran(widget(app, "Check").click()))
