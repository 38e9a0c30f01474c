"""The order in which a test of trend takes the groups, and the dates that can give it."""

import io
import json
from datetime import datetime

import pandas as pd
import polars as pl
import pytest
from reference import DATA

import moodviz
from moodviz import ChoiceNeededError, block_test, k_sample_test, read_blocks, read_groups
from moodviz.exports.results import results_data
from moodviz.exports.snippet import python_snippet
from moodviz.inference.analysis import Settings, analyse
from moodviz.reading.dates import readings

DOSES = DATA / "meant" / "order_groups.csv"
LEVELS = ["low", "mid", "high"]


def doses(**options):
    return read_groups(DOSES, layout="groups", **options)


def trend(labels, separator=",", **options):
    """Over a long table that lists those labels first in that order."""
    rows = [f'"{label}"{separator}{7 * i % 11}.5' for i, label in enumerate(labels * 3)]
    text = "\n".join([f"group{separator}value", *rows])
    data = read_groups(io.StringIO(text), group="group", value="value", **options)
    return k_sample_test(data, "jonckheere")


@pytest.mark.parametrize(
    "rising",
    [
        ["5 mg", "10 mg", "200 mg"],
        ["0", "2.5 mg/m2", "10 mg/m2"],
        ["1 day", "2 days", "14 days"],
        ["week 4", "Week 8", "week 12"],
        ["Placebo", "5 mg", "10 mg"],
        ["Baseline", "Week 2", "Week 12"],
        ["<18", "18-29", "30+"],
        ["T-2", "T-9", "T-10"],
        ["-10 °C", "-5 °C", "4 °C"],
        ["$500", "$1,000", "$2,000"],
        ["2019-12-30", "2020-01-02", "2020-11-01"],
        ["Dec 2019", "Feb 2020", "Apr 2020"],
        ["30/01/2020", "02/03/2020", "01/04/2020"],
    ],
)
def test_labels_that_have_an_order_are_sorted_unless_they_rise_or_fall(rising):
    mixed = trend([rising[1], rising[2], rising[0]])
    assert (list(mixed.order), mixed.notes[0][:17]) == (rising, "Sorted the groups")
    assert (list(trend(rising).order), trend(rising).notes) == (rising, ())
    falling = trend(rising[::-1])
    assert (list(falling.order), "falling order" in falling.notes[0]) == (rising[::-1], True)


def test_labels_follow_the_files_decimal_mark():
    assert trend(["1,250 g", "0,5 g", "2 g"], ";").order == ("0,5 g", "1,250 g", "2 g")


@pytest.mark.parametrize("labels", [["mid", "low", "high"], ["1 g", "500 mg", "2 g"]])
def test_other_labels_stay_as_they_come_and_the_result_says_so(labels):
    result = trend(labels)
    assert (list(result.order), "Check that it is the order" in result.notes[0]) == (labels, True)


def test_dates_whose_order_is_in_doubt_are_asked_about():
    labels = ["02/01/2020", "01/03/2020", "03/02/2019"]
    with pytest.raises(ChoiceNeededError, match="whether the day comes first") as asked:
        trend(labels)
    assert asked.value.option == "dates"
    assert trend(labels, dates="day-first").order == (labels[2], labels[0], labels[1])
    assert trend(labels, dates="month-first").order == tuple(labels)  # which fall


def test_other_tests_given_groups_and_wide_tables_keep_their_order():
    assert k_sample_test(doses()).names == ("dose 20", "dose 0", "dose 40")
    assert k_sample_test(doses()).order is None
    given = k_sample_test(doses(groups=[20, 0, 40]), "jonckheere")
    assert (given.order, given.statistic) == (("dose 20", "dose 0", "dose 40"), 18)
    wide = read_blocks(io.StringIO("8 h,2 h,4 h\n1.5,2,7\n3,4.5,1\n2,6,5"))
    assert block_test(wide, "page").order == ("8 h", "2 h", "4 h")
    assert block_test(wide, "page").notes[0].endswith("their names suggest 2 h, 4 h, 8 h.")
    assert trend([2, 0.5, 1], groups=[0.5, 1.0, 2]).order == ("group 0.5", "group 1", "group 2")


def test_every_form_of_a_result_names_its_order(command, capsys):
    analysis = analyse(doses(), ["kruskal-wallis", "jonckheere"], Settings())
    result, flags = analysis.results[1], ["--all-groups", "--group", "dose", "--test", "jonckheere"]
    exec(python_snippet(analysis), {})
    for shown in (
        capsys.readouterr().out,
        command("test", DOSES, *flags)[1],
        result._repr_html_(),
        str(result.working()),
        results_data([result]).csv(),
    ):
        assert "dose 0, 20, 40" in shown
    assert analysis.pooled(result).group.tolist() == result.pooled.group.tolist()
    flags += ["--json", "--groups", "40", "20", "0"]
    (printed,) = json.loads(command("test", DOSES, *flags)[1])["results"]
    assert (printed["order"], printed["statistic"]) == (["dose 40", "dose 20", "dose 0"], 0)


def frames(labels):
    given = {"g": [*labels, None] * 2, "v": [4.0, 9.0, 1.0, 7.0, 5.0, 8.0, 2.0, 3.0]}
    return pd.DataFrame(given), pl.DataFrame(given)


@pytest.mark.parametrize("labels", [[10.0, 20.0, 5.0], ["10 mg", "20 mg", "5 mg"], ["b", "c", "a"]])
@pytest.mark.parametrize("test", ["jonckheere", "kruskal-wallis"])
def test_a_polars_group_by_gives_what_pandas_does(labels, test):
    ours, theirs = frames(labels)
    expected = k_sample_test(ours.groupby("g")["v"], test)
    assert expected.notes[0] == "Left out 2 rows without a group."
    assert test != "jonckheere" or expected.statistic == 12
    found = [k_sample_test(theirs.group_by("g"), test) for _ in range(20)]
    assert {(repr(each), each.names) for each in found} == {(repr(expected), expected.names)}


def test_ordered_categories_give_the_order():
    ours, theirs = frames(["mid", "high", "low"])
    ours["g"] = pd.Categorical(ours["g"], LEVELS, ordered=True)
    theirs = theirs.cast({"g": pl.Enum(LEVELS)})
    for given in (
        read_groups(ours),
        read_groups(theirs),
        ours.groupby("g", sort=False, observed=True)["v"],
        theirs.group_by("g"),
        theirs.group_by("g", maintain_order=True),
    ):
        result = moodviz.k_sample_test(given, "jonckheere")
        assert (list(result.order), result.statistic) == (LEVELS, 12)


@pytest.mark.parametrize(
    "text",
    [
        "2016-04-21", "2016/4/21", "2016.04.21", "21/04/2016", "4/21/2016", "21.04.16",
        "21-Apr-16", "21APR2016", "21st April 2016", "April 21, 2016", "Thu, Apr 21 2016",
        "2016-Apr-21", "2016-04-21 00:00:00", "2016-04-21T02:00:00+02:00", "4/21/2016 12:00 AM",
        "2016-04-20 20:30:00-03:30",
    ],
)  # fmt: skip
def test_usual_spellings_of_a_date(text):
    assert readings([text], None) == [[datetime(2016, 4, 21)]]


@pytest.mark.parametrize("text", ["2016-04", "04/2016", "Apr 2016", "Apr-16", "2016 Q2", "2016M04"])
def test_a_month_or_a_quarter_is_its_first_day(text):
    assert readings([text], None) == [[datetime(2016, 4, 1)]]


@pytest.mark.parametrize(
    "text", ["2016", "2016-02-30", "18-24", "Apr 16", "1.2.3", "12:30", "ab-16"]
)
def test_what_is_no_date(text):
    assert readings([text], None) == []
