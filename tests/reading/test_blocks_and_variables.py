"""Tables whose rows belong together: blocks, and two variables."""

import io

import numpy as np
import pandas as pd
import pytest

from moodviz import (
    ChoiceNeededError,
    InputError,
    read_association,
    read_blocks,
    read_groups,
    read_pairs,
)

WIDE = pd.DataFrame(
    {"low": [4.1, 5.3, 4.8, 6.0], "mid": [6.2, 5.1, 7.4, 6.6], "high": [7.7, 8.0, 7.1, 9.3]}
)
IDS = {"numbers": [11, 12, 13, 14], "names": ["Ann", "Bo", "Cy", "Di"]}


def file(given):
    text = given.replace(" / ", "\n") if isinstance(given, str) else given.to_csv(index=False)
    return io.BytesIO(text.encode())


def rows(data):
    return sorted(data.table.tolist())


@pytest.mark.parametrize("ids", IDS)
@pytest.mark.parametrize("source", [file, lambda frame: frame])
def test_wide_and_long_tables_give_the_same_blocks(ids, source):
    wide = WIDE.assign(subject=IDS[ids])
    long = wide.melt("subject", var_name="dose", value_name="score")
    shuffled = pd.concat([long[:1], long[4:5], long[8:9], long.drop([0, 4, 8])[::-1]])
    for table in (WIDE, wide, long, shuffled):
        found = read_blocks(source(table))
        assert (found.names, rows(found)) == (tuple(WIDE), sorted(WIDE.to_numpy().tolist()))


def test_a_block_that_lacks_a_value_is_left_out_whole():
    wide = WIDE.assign(id=IDS["numbers"])
    wide.loc[1, "mid"] = wide.loc[2, "high"] = wide.loc[2, "low"] = np.nan
    for table in (wide, wide.melt("id"), wide.melt("id").dropna()):
        found = read_blocks(file(table))
        assert found.table.tolist() == WIDE.to_numpy()[[0, 3]].tolist()
        assert "Left out 2 blocks with a missing member." in found.notes


def test_the_options_put_the_treatments_in_order():
    order = ["high", "low", "mid"]
    long = WIDE.assign(id=IDS["names"]).melt("id")
    for found in (read_blocks(file(WIDE), columns=order), read_blocks(file(long), groups=order)):
        assert found.table.tolist() == WIDE[order].to_numpy().tolist()


def test_few_blocks_of_many_treatments_are_still_rows():
    body = "A,23,58,11,24,34 / B,23,53,10,20,40 / C,23,54,22,21,22"
    assert read_blocks(file(f"Subject,a,b,c,d,e / {body}")).table.shape == (3, 5)
    assert read_blocks(file("23,58,11,24,34 / 23,53,10,20,40 / 23,54,22,21,22")).table.shape == (
        3,
        5,
    )
    with pytest.raises(ChoiceNeededError, match="the columns or the rows"):
        read_blocks(file(body))
    assert read_blocks(file(body), layout="rows").table.shape == (5, 3)


def test_a_file_for_each_treatment_is_matched_by_its_identifiers():
    parts = [WIDE.assign(id=IDS["names"])[["id", name]] for name in WIDE]
    found = read_blocks(file(parts[0]), file(parts[1][::-1]), file(parts[2][1:]))
    assert found.table.tolist() == WIDE.to_numpy()[1:].tolist()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a / 1.5 / 2 / 7", "only one column"),
        ("a: 1 2 3 / b: 4 5 / c: 1 1 2", "one length"),
        ("id,t,v / p,a,1 / q,a,2 / p,b,3 / q,b,5 / p,c,4 / p,c,6", "more than once"),
        ("a,b,c / 1.5,NA,2 / NA,3,4 / 2,7,NA", "Every block has a missing member"),
    ],
)
def test_what_is_no_table_of_blocks(text, cause):
    with pytest.raises(InputError, match=cause):
        read_blocks(file(text))


@pytest.mark.parametrize(
    "text",
    [
        "year,yield / 2001,5.5 / 2002,4 / 2003,7 / 2004,6.5 / 2005,9 / 2006,8",
        "id,year,yield / 1,2001,5.5 / 2,2002,4 / 3,2003,7 / 4,2004,6.5 / 5,2005,9 / 6,2006,8",
        "2001\t5.5 / 2002\t4 / 2003\t7 / 2004\t6.5 / 2005\t9 / 2006\t8",
        "h,w / 2001 mm,5.5 kg / 2002 mm,4 kg / 2003 mm,7 kg / 2004 mm,6.5 kg / 2005 mm,9 kg"
        " / 2006 mm,8 kg / 2007 mm,NA",
        "x: 2001 2002 2003 2004 2005 2006 / y: 5.5 4 7 6.5 9 8",
    ],
)
def test_a_variable_may_count_upwards_or_have_a_unit_of_its_own(text):
    found = read_association(file(text))
    assert (found.x.tolist(), found.y.tolist()) == ([*range(2001, 2007)], [5.5, 4, 7, 6.5, 9, 8])


def test_a_variable_may_look_like_the_codes_of_groups():
    found = read_association(file("dose,y / 0,1.5 / 0,2.5 / 0,3.1 / 1,4.5 / 1,2.2 / 1,6.1"))
    assert found.x.tolist() == [0, 0, 0, 1, 1, 1]


def test_two_variables_among_more_are_asked_for_and_one_is_too_few():
    with pytest.raises(ChoiceNeededError) as asked:
        read_association(file(WIDE))
    assert (asked.value.choices, asked.value.count) == ([*WIDE], 2)
    with pytest.raises(InputError, match="only one"):
        read_association(file("a / 1.5 / 2 / 7"))


def test_a_number_that_is_both_a_position_and_a_name():
    frame = pd.DataFrame(WIDE.to_numpy(), columns=[0, 2, 10])
    assert read_pairs(frame, columns=[0, 10]).names == ("0", "10")
    frame.columns = [2, 5, 10]
    assert (
        'Took 2 as a position. For that name, pass "2".' in read_pairs(frame, columns=[2, 10]).notes
    )


def test_scores_that_resemble_the_patients_numbers_do_not_identify_them():
    scores = np.array(
        [[4, 10, 8, 6, 1, 2, 3, 5, 7, 7], [6, 5, 2, 9] * 2 + [1, 1], [0, 9, 3, 10] * 2 + [4, 2]]
    )
    frame = pd.DataFrame(
        {"patient": range(1, 11), "base": scores[0], "mid": scores[1], "end": scores[2]}
    )
    assert read_pairs(file(frame), columns=["mid", "end"]).y.tolist() == scores[2].tolist()


@pytest.mark.parametrize(
    "labels", [["Subject 1", "Subject 2", "Subject 3"], ["Ann", "Bo Ott", "Cy", "Di"]]
)
def test_lines_that_could_be_blocks_are_asked_about(labels):
    table = WIDE.to_numpy()[: len(labels)].tolist()
    lines = (f"{a}: {' '.join(map(str, row))}" for a, row in zip(labels, table, strict=True))
    text = " / ".join(lines)
    with pytest.raises(ChoiceNeededError, match="Each treatment is a sample"):
        read_blocks(file(text))
    assert read_blocks(file(text), layout="columns").table.tolist() == table
    as_treatments = read_blocks(file(text), layout="rows")
    assert (as_treatments.table.T.tolist(), list(as_treatments.names)) == (table, labels)


def test_a_column_called_block_names_the_blocks():
    found = read_blocks(file("Block,a,b,c,d / I,1.5,2,7,1 / II,3,4.5,1,2 / III,2,6,5,8"))
    assert found.table.tolist() == [[1.5, 2, 7, 1], [3, 4.5, 1, 2], [2, 6, 5, 8]]
    assert not found.notes


def test_labelled_lines_are_the_rows_that_the_user_sees():
    found = read_groups(file("A: 1.5 2 3 7 / B: 4 5 6.5 / C: 3 3 2 8 9"), layout="rows")
    assert found.names == ("A", "B", "C")
    assert [each.tolist() for each in found.samples] == [
        [1.5, 2, 3, 7],
        [4, 5, 6.5],
        [3, 3, 2, 8, 9],
    ]
