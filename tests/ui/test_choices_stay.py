"""An edit of the data changes no choice. One that cannot apply is set aside, with a word."""

import re

import pytest
from apptest import address, enter, opened, ran, text, widget
from scipy import stats

X, Y = "5.1 6.3 7.2 8.4 9.9 7.7", "2.2 3.1 4.6 5.8 6.1 4.9"
TABLE = "a,b,c\n1,11,2.5\n2,12,0.5\n3,13,4.5\n4,14,3.5\n5,-99,1.5"
LOCATION = "focus=mann-whitney-u"


def p_value(app):
    return pytest.approx(float(re.search(r"p = ([\d.]+\d)", text(app))[1]), rel=1e-3)


def numbers(typed):
    return [float(each) for each in typed.split()]


@pytest.mark.parametrize("start", ["design=pairs", "design=pairs&data=typed"])
def test_a_value_to_test_against_outlasts_new_data_and_a_typo(start):
    app = ran(widget(opened("Calculator", start), "Test against").set_value("2"))
    enter(enter(app, X, Y.replace("3.1", "3.1 3.1")), X, Y)
    differences = [a - b - 2 for a, b in zip(numbers(X), numbers(Y), strict=True)]
    assert p_value(app) == stats.wilcoxon(differences).pvalue
    assert address(app)["shift"] == "2"


def test_codes_and_columns_outlast_an_edit():
    app = enter(opened("Calculator", LOCATION), TABLE, "")
    ran(widget(app, "What does the table have?").set_value("columns"))
    ran(widget(app, "First sample").set_value("c"))
    ran(widget(app, "Second sample").set_value("b"))
    ran(widget(app, "Codes for missing").set_value("-99"))
    ran(app.text_area[0].set_value(TABLE + "\n6,15,5.5"))
    expected = stats.mannwhitneyu([2.5, 0.5, 4.5, 3.5, 1.5, 5.5], [11, 12, 13, 14, 15]).pvalue
    assert p_value(app) == expected
    assert address(app)["read-missing"] == "-99"

    ran(app.text_area[0].set_value(TABLE.replace("b", "bb")))
    assert 'Your choice of "b"' in text(app).replace("\\", "")
    assert "p = " not in text(app)
    assert p_value(ran(app.text_area[0].set_value(TABLE + "\n6,15,5.5"))) == expected


def test_a_folded_setting_stands_beside_the_answer():
    app = enter(opened("Calculator", f"{LOCATION}&read-rows=1-4"), "a,b\n1,5\n2,6\n3,7\n4,8", "")
    assert p_value(app) == 0.1
    assert "Rows: 1-4" in text(app).replace("\\", "")
    assert p_value(ran(widget(app, "Read it automatically").click())) == 2 / 70


@pytest.mark.parametrize("starts_with_two", [True, False])
def test_typed_groups_outlast_an_edit_under_two_samples(starts_with_two):
    groups = "a: 1 2 3\nb: 4 5 6\nc: 7 8 9"
    app = enter(opened("Calculator"), X, Y) if starts_with_two else opened("Calculator")
    ran(widget(ran(widget(app, "Design").set_value("groups")), "The groups").set_value(groups))
    ran(widget(app, "Design").set_value("two-samples"))
    ran(app.text_area[1].set_value(Y + " 1"))
    assert widget(ran(widget(app, "Design").set_value("groups")), "The groups").value == groups


def test_a_table_pasted_over_an_example_replaces_all_of_it():
    app = opened("Calculator", LOCATION)
    ran(app.text_area[0].set_value("a\tb\n1\t5\n2\t6\n3\t7"))
    assert (app.text_area[1].value, p_value(app)) == ("", 0.1)
