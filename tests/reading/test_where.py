"""Testing some of the rows, and the name of what was measured."""

import io
import json

import openpyxl
import pandas as pd
import pytest
from files import as_file
from reference import DATA

from moodviz import InputError, read_association, read_groups, read_pairs, read_samples

STATIONS = DATA / "meant" / "subset.csv"
FRAME = pd.read_csv(STATIONS)


@pytest.mark.parametrize(
    ("where", "query"),
    [
        ({"station": "north"}, "station == 'north'"),
        ({"Station": "NORTH"}, "station == 'north'"),
        ({"station": ["north", "south"]}, "year > 0"),
        ({"year": range(2012, 2015), 1: "south"}, "2012 <= year < 2015 and station == 'south'"),
        ({"year": [2011.0, "2016"]}, "year in (2011, 2016)"),
    ],
)
def test_the_rows_are_those_that_pandas_selects(where, query):
    expected = FRAME.query(query)
    for given in (STATIONS, FRAME):
        read = read_association(given, where=where)
        assert (read.names, read.y.tolist()) == (("year", "level"), expected["level"].tolist())
        assert read.notes[0].startswith(f"Kept {len(expected)} of {len(FRAME)} rows, where ")


def test_a_column_left_with_one_label_is_no_sample_and_no_grouping():
    text = "year,sex,group,y / 1,F,a,1.5 / 1,F,b,4 / 2,F,a,9 / 1,F,a,2 / 1,M,b,7 / 1,F,b,5.5"
    read = read_samples(as_file(text), where={"year": 1, "sex": "F"})
    assert (read.x.tolist(), read.y.tolist(), read.variable) == ([1.5, 2], [4, 5.5], "y")
    shown = read.previews[0].rows
    assert (shown[2][1].role, shown[4][4].reason) == ("label", "not among the chosen rows")


def test_it_applies_to_each_of_two_files():
    files = [as_file(f"sex,y / F,{k} / M,0.5 / F,{2 * k} / F,{5 * k}") for k in (1.5, 2.5)]
    assert read_pairs(*files, where={"sex": "F"}).y.tolist() == [2.5, 5, 12.5]


def test_a_workbooks_dates_and_merged_cells_can_be_chosen():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["site", "day", "a", "b"])
    for i, site in enumerate(["east", None, None, "west", None, None]):
        book.active.append([site, pd.Timestamp(2020, 1, 1 + i % 3), 1.5 + i * i, 7.25 - i])
    book.active.merge_cells("A2:A4")
    book.active.merge_cells("A5:A7")
    book.save(file)
    where = {"site": "west", "day": ["2020-01-02", pd.Timestamp(2020, 1, 3)]}
    read = read_samples(io.BytesIO(file.getvalue()), where=where, columns=["a", "b"])
    assert read.x.tolist() == [17.5, 26.5]


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"station": "nort"}, 'No row has "nort" in "station". It has "north" and "south"'),
        ({"site": "north"}, 'There is no column "site"'),
        ({"station": "north", "level": FRAME["level"].iloc[-1]}, "There is no row where"),
        ({"station": []}, 'to one or more of "north" and "south"'),
        ("station=north", "where takes columns and their labels"),
    ],
)
def test_a_condition_that_cannot_be_met_is_an_error(where, message):
    with pytest.raises(InputError, match=message):
        read_association(STATIONS, where=where)


def test_a_plain_list_has_no_rows_to_choose():
    with pytest.raises(InputError, match="plain list"):
        read_samples(as_file("1 2 3"), as_file("4 5 6"), where={1: 2})


@pytest.mark.parametrize("flags", ["year=2011 --where year=2013", "year=2011,2013"])
def test_the_flag_takes_several_labels(command, flags):
    flags = f"--json --group station --value level --where {flags}".split()
    printed = json.loads(command("test", STATIONS, *flags)[1])
    assert (printed["sizes"], printed["variable"]) == ([2, 2], "level")
    assert "such as station=north" in command("test", STATIONS, "--where", "north")[2]


@pytest.mark.parametrize(
    ("text", "variable"),
    [
        ("g,IL-6 (pg/mL) / a,1.5 / b,2 / a,4 / b,7", "IL-6 (pg/mL)"),
        ("g,weight / a,1.5 kg / b,2 kg / a,4 kg / b,7 kg", "weight (kg)"),
        ("g,weight_kg / a,1.5 kg / b,2 kg / a,4 kg / b,7 kg", "weight_kg"),
        ("group,weight / -,[kg] / a,1.5 / b,2 / a,4 / b,7", "weight (kg)"),
        ("a,1.5 / b,2 / a,4 / b,7", None),
        ("old,new / 1.5,2 / 4,7", None),
    ],
)
def test_the_variable_is_the_name_of_the_values_with_their_unit(text, variable):
    assert read_groups(as_file(text)).variable == read_samples(as_file(text)).variable == variable


def test_a_label_in_another_spelling_is_pointed_out():
    text = "type,a,b / Aa,1.5,2 / AA,4,7 / Aa,3,9.5 / aa,8,6"
    read = read_samples(as_file(text), where={"type": "Aa"})
    assert (read.x.tolist(), read.notes[0][:29]) == ([1.5, 3], '"type" also has "AA" and "aa"')
