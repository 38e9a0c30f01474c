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


LONG = ["WT,12.4", "WT,15.1", "WT,9.8", "WT,11", "KO,25", "KO,31", "KO,14", "KO,28"]


def long_table(rows):
    return "\n".join(["Strain,IL-6", *rows])


def test_sorting_the_rows_does_not_reverse_a_one_sided_test():
    app = enter(opened("Calculator", f"{LOCATION}&sides=less"), long_table(LONG), "")
    expected = stats.mannwhitneyu([12.4, 15.1, 9.8, 11], [25, 31, 14, 28], alternative="less")
    assert p_value(app) == expected.pvalue
    ran(app.text_area[0].set_value(long_table(sorted(LONG))))
    assert p_value(app) == expected.pvalue


@pytest.mark.parametrize("labels", [("low", "mid", "high"), ("5 mg", "10 mg", "20 mg")])
def test_sorting_the_rows_does_not_change_a_trend(labels):
    rows = [f"{labels[i // 4]},{i + 0.5}" for i in range(12)]
    app = opened("Calculator", "design=groups&focus=jonckheere&sides=greater")
    for listed in (rows, sorted(rows), rows[::-1]):
        ran(app.text_area[0].set_value(long_table(listed)))
        assert "J = 48" in text(app)


def test_codes_for_missing_outlast_a_reload_and_their_lack_is_a_warning():
    assert address(opened("Calculator", "data=typed&read-missing=-99"))["read-missing"] == "-99"
    app = enter(opened("Calculator"), long_table([*LONG, "KO,-99"]), "")
    assert "looks like a code for missing" in app.warning[0].value
