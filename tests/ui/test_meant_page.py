"""The Calculator's questions about order, replicates, rows, ratings and dates."""

import pandas as pd
import pytest
from apptest import figures, opened, ran, text, widget
from browsing import answer, fill, idle, pick
from meant import CASES, LEVELS
from playwright.sync_api import expect

from moodviz.basics.formatting import p_equals
from moodviz.ui.widgets.frame import PAGES
from scripts.dashboard import visit

NAMED = {case.name: case for case in CASES}
MENUS = {
    "layout": "What does the table",
    "value": "The values",
    "replicates": "Of each subject's",
    "levels": "The ratings",
}


def paste(app, first, second=""):
    for box, typed in zip(app.text_area, (first, second), strict=False):
        box.set_value(typed)
    return ran(app)


def menu(app, label):
    return next(
        m for m in (*app.radio, *app.selectbox, *app.multiselect) if m.label.startswith(label)
    )


def answered(name):
    case = NAMED[name]
    app = opened("Calculator", f"design={case.design}&focus={case.test}")
    paste(app, case.file.read_text())
    for column, label in case.where.items():
        ran(menu(app, "Only the rows").set_value(column))
        ran(menu(app, "is one of").set_value([label]))
    for option, said in case.said.items():
        assert " p = " not in text(app)
        if option == "group":  # the page asks for the values at the same time
            menu(app, "The groups").set_value(said)
            ran(menu(app, "The values").set_value(pd.read_csv(case.file).columns[-1]))
        elif option != "columns":
            ran(menu(app, MENUS[option]).set_value(said))
        elif case.design == "groups":
            ran(menu(app, "What does the table").set_value("columns"))
            ran(menu(app, "Which columns").set_value(said))
        else:
            menu(app, "First variable").set_value(said[0])
            ran(menu(app, "Second variable").set_value(said[1]))
    return app


@pytest.mark.parametrize("case", CASES, ids=str)
def test_each_file_gives_its_right_value(case):
    app = answered(case.name)
    assert p_equals(case.pvalue) in text(app)
    assert not case.slope or f"Slope = {case.slope}" in text(app)


def test_the_order_of_a_trend_is_named_and_can_be_changed():
    app = answered("order_groups")
    assert "in the order dose 0, 20, 40" in text(app)
    ran(menu(app, "Order of the trend").set_value(["dose 20", "dose 0"]))
    assert ('Add "dose 40" to the order' in text(app), " p = " in text(app)) == (True, False)
    ran(menu(app, "Order of the trend").select("dose 40"))
    assert ("in the order dose 20, 0, 40" in text(app), "J = 18" in text(app)) == (True, True)
    ran(widget(app, "Tests to list").set_value(["jonckheere"]))
    ran(menu(app, "Test").set_value("kruskal-wallis"))
    assert "Jonckheere–Terpstra: The order is dose 20, 0, 40" in text(app)
    ran(menu(ran(app.switch_page(PAGES["Permutations"])), "Test").set_value("jonckheere"))
    assert "the observed 18" in text(ran(menu(app, "Data").set_value("calculator")))


@pytest.mark.parametrize(("name", "typo"), [("subset", ("3.4", "3.45")), ("words", ("44", "43"))])
def test_the_rows_and_the_ratings_outlast_an_edit(name, typo):
    case = NAMED[name]
    app = paste(answered(name), case.file.read_text().replace(*typo))
    assert p_equals(case.pvalue) in text(app)


def test_a_word_that_is_no_rating_can_be_left_out():
    app = opened("Calculator", "focus=wilcoxon")
    paste(app, "none\nDon't know\nmild\nnone", "severe\nmild\nsevere")
    ran(menu(app, "The ratings").set_value(["none", "mild", "severe"]))
    assert 'Still to place: "Don\'t know"' in text(app)
    assert "W = 6.5" in text(ran(menu(app, "Leave out").set_value(["Don't know"])))


def test_day_and_month_are_asked_about():
    app = opened("Calculator", "design=association&focus=kendall")
    paste(app, "01/03/2020\n02/03/2020\n04/03/2020\n08/03/2020", "1.5 2 3 5")
    assert "could be 1 March 2020 or 3 January 2020" in text(app)
    assert "slope is 0.5 a day" in text(ran(menu(app, "Dates are").set_value("day-first")))


def test_independent_groups_are_warned_of_replicates():
    rows = (
        f"{subject},{'ab'[subject > 3]},{subject + k / 4}"
        for subject in range(1, 7)
        for k in (0, 1)
    )
    app = paste(opened("Calculator", "focus=wilcoxon"), "\n".join(["subject,arm,y", *rows]))
    assert ("tested as independent" in text(app), "m = 6" in str(figures(app))) == (True, True)
    assert "m = 3" in str(figures(ran(menu(app, "Of each subject's").set_value("mean"))))


def test_ratings_are_put_in_order_by_clicking(page, url):
    visit(page, f"{url}Calculator?design=association&focus=kendall")
    fill(page, "Second variable", "")
    idle(page)
    fill(page, "First variable", NAMED["words"].file.read_text())
    for word in LEVELS:
        pick(page, "The ratings", word)
        page.keyboard.press("Escape")
    expect(answer(page)).to_contain_text("p = 0.003175")


def test_an_order_of_appearance_is_queried_unless_the_groups_were_ordered_as_ratings():
    table = "stiffness,age\nsevere,67\nnone,31\nmild,44\nnone,38\nmild,41\nsevere,60"
    app = paste(opened("Calculator", "design=groups&focus=jonckheere"), table)
    assert "only the order in which they first appear" in text(app)
    ran(menu(app, "Design").set_value("association"))
    ran(menu(app, "The ratings").set_value(["none", "mild", "severe"]))
    ran(menu(ran(menu(app, "Design").set_value("groups")), "Test").set_value("jonckheere"))
    assert ("in the order none, mild, severe" in text(app), "Is it" in text(app)) == (True, False)
