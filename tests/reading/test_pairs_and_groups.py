"""Reading pairs and any number of groups, and noticing pairs."""

import io
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from files import book, lists, read
from reference import DESIGNS

from moodviz import ChoiceNeededError, InputError, TooLargeError, read_groups, read_pairs

SLEEP = DESIGNS["pairs"]["sleep"]


def file(text):
    return io.BytesIO(text if isinstance(text, bytes) else text.encode())


def columns(x, y):
    return "a,b\n" + "".join(f"{a},{b}\n" for a, b in zip(x, y, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "pre,post\n5,1\n,2\n7,NA\n9,3\n4,6\n",
        "Patient;pre;post\nAl;5,0;1\nBo;;2\nCy;7;\nDi;9;3\nEd;4;6\n",
        "ID\tpre\tpost\n1\t5\t1\n2\t\t2\n3\t7\t\n4\t9\t3\n5\t4\t6\n",
        "pre,5,,7,9,4\npost,1,2,,3,6\n",
        "id,time,v\n1,pre,5\n3,pre,7\n4,pre,9\n5,pre,4\n5,post,6\n4,post,3\n2,post,2\n1,post,1\n",
        "time,v\npre,5\npre,NA\npre,7\npre,9\npre,4\npost,1\npost,2\npost,\npost,3\npost,6\n",
        book(Sheet=[["pre", "post"], [5, 1], [None, 2], [7, None], [9, 3], [4, 6]]),
    ],
    ids=["columns", "names", "numbers", "rows", "long", "long, in order", "workbook"],
)
def test_a_pair_with_a_missing_member_is_left_out_whole(text):
    pairs = read_pairs(file(text))
    assert (lists(pairs), pairs.names) == (([5, 9, 4], [1, 3, 6]), ("pre", "post"))
    assert "Left out 2 pairs with a missing member." in pairs.notes


def test_pairs_from_two_files_and_from_a_frame():
    assert lists(read_pairs(file("5\nNA\n9\n"), file("1\n2\n3\n"))) == ([5, 9], [1, 3])
    assert lists(read_pairs(pd.DataFrame({"a": [5, None, 9], "b": [1, 2, 3]}))) == ([5, 9], [1, 3])


def test_one_column_is_one_sample():
    pairs = read_pairs(file("gain\n1.5\n-2\n0\n"))
    assert (pairs.x.tolist(), pairs.y) == ([1.5, -2, 0], None)


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        (["1 2 3", "4 5"], "has 3 values and .* has 2"),
        (["g,v\na,1\na,2\na,3\nb,4\nb,5\n"], "one length"),
        (["a,b\n1,\n,2\n3,\n,4\n"], "Every pair has a missing member"),
        (["id,g,v\n1,a,1\n1,a,2\n2,a,3\n2,b,4\n1,b,5\n2,b,7\n"], "which values are pairs"),
        (["grade,a,b\nlow,3,1\nmid,2,2\nhigh,1,3\n"], "frequency table"),
    ],
)
def test_what_cannot_be_paired_is_refused(texts, cause):
    options = {"layout": "counts"} if "grade" in texts[0] else {}
    with pytest.raises(InputError, match=cause):
        read_pairs(*map(file, texts), **options)


def rows(text):
    return file(text.replace(" / ", "\n"))


@pytest.mark.parametrize(
    "texts",
    [
        ["id,v / 1,1.1 / 2,2.1 / 3,3.1", "id,v / 3,3.2 / 1,1.2 / 2,2.2"],
        ["id,v / 0,9.9 / 1,1.1 / 2,2.1 / 3,3.1", "id,v / 1,1.2 / 2,2.2 / 3,3.2 / 4,7.7"],
        ["who,v / Al,1.1 / Bo,2.1 / Cy,3.1", "who,v / cy,3.2 / al,1.2 / bo,2.2"],
        ["id,pre,id,post / 1,1.1,3,3.2 / 2,2.1,1,1.2 / 3,3.1,2,2.2"],
        ["s,t,v / P1_a,a,1.1 / P2_a,a,2.1 / P3_a,a,3.1 / P3_b,b,3.2 / P2_b,b,2.2 / P1_b,b,1.2"],
        ["s,t,v / a-1,a,1.1 / a-2,a,2.1 / a-3,a,3.1 / b-3,b,3.2 / b-2,b,2.2 / b-1,b,1.2"],
        ["id,t,v / 01,a,1.1 / 02,a,2.1 / 03,a,3.1 / 3,b,3.2 / 2,b,2.2 / 1,b,1.2"],
        ["id,t,v / P1,a,1.1 / P2,a,2.1 / P3,a,3.1 / p3,b,3.2 / p2,b,2.2 / p1,b,1.2"],
        ["id,t,v / 1,a,1.1 / ,b,1.2 / 2,a,9.9 / 3,a,2.1 / ,b,2.2 / 4,b,7.7 / 5,a,3.1 / ,b,3.2"],
    ],
)
def test_identifiers_keep_pairs_together(texts):
    pairs = read_pairs(*map(rows, texts))
    assert lists(pairs) == ([1.1, 2.1, 3.1], [1.2, 2.2, 3.2])
    assert any(note.startswith("Paired the values by") for note in pairs.notes)


def test_two_columns_identify_the_pairs_together():
    cells = [(site, tree) for site in "AB" for tree in (1, 2)]
    lines = [f"{s},{t},pre,{i}.1" for i, (s, t) in enumerate(cells)]
    lines += [f"{s},{t},post,{i}.2" for i, (s, t) in enumerate(cells)][::-1]
    pairs = read_pairs(file("\n".join(["site,tree,t,v", *lines])), group="t", value="v")
    assert pairs.y - pairs.x == pytest.approx([0.1] * 4)


@pytest.mark.parametrize(
    ("texts", "options", "column"),
    [
        (["No,who,t,v / 1,A,a,1.1 / 2,B,a,2.1 / 1,B,b,2.2 / 2,A,b,1.2"], {"group": "t"}, "who"),
        (["rat,t,v / 7,a,1.1 / 4,a,2.1 / 4,b,2.2 / 7,b,1.2"], {"group": "t", "value": "v"}, "rat"),
        (["rat,v / 7,1.1 / 4,2.1", "rat,v / 4,2.2 / 7,1.2"], {"columns": "v"}, "rat"),
        (["id,who,v / 1,Al,1.1 / 2,Bo,2.1", "id,who,v / 1,Bo,2.2 / 2,Al,1.2"], {}, "who"),
        (["rat,v / 3.1,1.1 / 3.2,2.1", "rat,v / 3.2,2.2 / 3.1,1.2"], {"columns": "v"}, "rat"),
        (["a,x,b,y / Al,1.1,Bo,2.2 / Bo,2.1,Al,1.2"], {"layout": "columns"}, "a"),
        (["x,a,y,b / 1.1,Al,2.2,Bo / 2.1,Bo,1.2,Al"], {"layout": "columns"}, "a"),
        (["a,x,b,y / 7,1.1,4,2.2 / 4,2.1,7,1.2"], {"columns": ["x", "y"]}, "a"),
        (
            ["rat,t,v / 3.1,a,1.1 / 3.2,a,2.1 / 3.2,b,2.2 / 3.1,b,1.2"],
            {"group": "t", "value": "v"},
            "rat",
        ),
        (
            ["id,rat,t,v / 1,7,a,1.1 / 2,4,a,2.1 / 1,4,b,2.2 / 2,7,b,1.2"],
            {"group": "t", "value": "v"},
            "rat",
        ),
    ],
)
def test_a_doubtful_identifier_is_asked_about(texts, options, column):
    with pytest.raises(ChoiceNeededError) as asked:
        read_pairs(*map(rows, texts), **options)
    assert (asked.value.option, column in asked.value.choices) == ("identifier", True)
    assert read_pairs(*map(rows, texts), **options, identifier=column).y.tolist() == [1.2, 2.2]
    in_order = read_pairs(*map(rows, texts), **options, identifier="none")
    assert in_order.y.tolist() == [2.2, 1.2]


@pytest.mark.parametrize(
    ("texts", "options", "cause"),
    [
        (["id,v / 1,1.1 / 2,2.1", "id,v / 7,2.2 / 8,1.2"], {}, "share few of their identifiers"),
        (["id,t,v / 1,a,1.1 / 2,a,2.1 / 3,b,2.2 / 4,b,1.2"], {}, "which values are pairs"),
        (["id,t,v / 1,a,1.1 / 1,a,2.1 / 1,b,2.2 / 2,b,1.2"], {"identifier": "id"}, '"1" more than'),
        (["pre,post / 1.1, / 2.1, / 3.1,"], {}, '"post" has no values'),
    ],
)
def test_identifiers_that_pair_nothing_are_refused(texts, options, cause):
    with pytest.raises(InputError, match=cause):
        read_pairs(*map(rows, texts), **options)


BLOCK = ["12.1,11.0,8.8", "14.3,12.2,9.1", "9.8,9.9,7.5", "11.5,11.9,10.2", "13.2,10.1,8.1"]


def test_identifiers_and_numbered_names_do_not_pass_for_data():
    text = "\n".join(["rat,A,B,C", *(f"{i},{row}" for i, row in zip("31254", BLOCK, strict=True))])
    with pytest.raises(ChoiceNeededError, match='"rat" is unlike'):
        read_groups(file(text))
    assert read_groups(file(text), identifier="rat").names == ("A", "B", "C")
    assert len(read_groups(file(text), identifier="none").names) == 4
    for header in ("1,2,3", "0,10,20"):
        with pytest.raises(ChoiceNeededError, match="names or values"):
            read_groups(file("\n".join([header, *BLOCK])))


@pytest.mark.parametrize(("name", "digits"), [("Mean", 1), ("Ø", 2)])
def test_a_column_of_row_means_is_no_group(name, digits):
    lines = [f"{row},{np.array(row.split(','), float).mean():.{digits}f}" for row in BLOCK]
    groups = read_groups(file("\n".join([f"A,B,C,{name}", *lines])))
    assert (groups.names, "summarises" in groups.notes[0]) == (("A", "B", "C"), True)


def test_an_empty_column_is_never_passed_over_in_silence():
    assert '"Notes"' in read_groups(rows("A,B,Notes / 1,5, / 4,3, / 2,9,")).notes[0]


def test_two_samples_that_look_paired_say_why():
    assert "identifier" in read("ID,pre,post\n1,5,1\n2,3,8\n3,9,3\n").looks_paired
    assert "correlated" in read(columns(SLEEP["x"], SLEEP["y"])).looks_paired


def test_independent_samples_seldom_look_paired():
    drawn = np.random.default_rng(0).normal(size=(200, 2, 10)).round(3)
    assert sum(bool(read(columns(*each)).looks_paired) for each in drawn) <= 8


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a,b,c\n1,3,5\n2,4,6\n,4,\n", {}),
        ("a,b,z,c\n1,3,0,5\n2,4,0,6\n,4,0,\n", {"columns": ["a", "b", "c"]}),
        ("a: 1 2\nb: 3 4 4\nc: 5 6\n", {}),
        ("dose,v\na,1\nb,3\nc,5\na,2\nb,4\nc,6\nb,4\n", {}),
        ("dose,v\nz,0\na,1\nb,3\nc,5\na,2\nb,4\nc,6\nb,4\n", {"groups": list("abc")}),
        ("v,a,b,c\n1,1,0,0\n2,1,0,0\n3,0,1,0\n4,0,2,0\n5,0,0,1\n6,0,0,1\n", {"layout": "counts"}),
    ],
)
def test_groups_in_every_layout(text, options):
    groups = read_groups(file(text), **options)
    assert [each.tolist() for each in groups.samples] == [[1, 2], [3, 4, 4], [5, 6]]
    assert groups.names == ("a", "b", "c")


def test_many_short_labelled_lines_are_groups():
    assert read_groups(file("a: 1 3\nb: 2 6\nc: 7 9")).names == ("a", "b", "c")


def test_a_group_from_each_file():
    groups = read_groups(file("1 2"), file("3 4 4"), file("5 6"))
    assert [each.tolist() for each in groups.samples] == [[1, 2], [3, 4, 4], [5, 6]]


def test_a_mistyped_label_makes_no_group_in_silence():
    def labelled(labels):
        return file("g,v\n" + "".join(f"{g},{i * 7 % 11}\n" for i, g in enumerate(labels.split())))

    with pytest.raises(InputError, match=r'"ctrl" and "Ctrl\." look like one label'):
        read_groups(labelled("ctrl ctrl ctrl Ctrl. a a b b"))
    assert '"crtl": check' in read_groups(labelled("ctrl ctrl ctrl ctrl crtl a a")).notes[-1]
    assert read_groups(labelled("AA AA Aa Aa aa aa")).names == ("AA", "Aa", "aa")


def test_more_than_a_hundred_groups_are_refused():
    text = "g,v\n" + "".join(f"g{i // 2},{i * 7 % 13}\n" for i in range(202))
    with pytest.raises(TooLargeError, match="101 groups and the limit is 100"):
        read_groups(file(text))


def long_table(codes, names, seed):
    """Six values for each code, shuffled. The first column is a second factor."""
    rng = np.random.default_rng(seed)
    table = {"block": [1, 2] * 3 * len(codes), "dose": np.repeat(codes, 6)}
    table["group"], table["y"] = table["dose"], rng.normal(20, 5, 6 * len(codes)).round(1)
    frame = pd.DataFrame(table)[names].sample(frac=1, random_state=seed)
    return frame, frame.to_csv(index=False)


@pytest.mark.parametrize("codes", [(0.5, 1, 2), (0, 10, 50), (0.1, 0.2, 0.4, 0.8)])
@pytest.mark.parametrize("names", [["y", "dose"], ["block", "dose", "y"]])
def test_codes_of_groups_do_not_pass_for_a_group(codes, names):
    frame, text = long_table(codes, names, seed=len(codes))
    with pytest.raises(ChoiceNeededError, match="a sample, or the codes of groups"):
        read_groups(file(text))
    found = read_groups(file(text), group="dose", value="y").samples
    expected = [each.tolist() for _, each in frame.groupby("dose", sort=False)["y"]]
    assert [each.tolist() for each in found] == expected


@pytest.mark.parametrize(("name", "dropped"), [("dose", 0), ("group", 1)])
def test_fractional_codes_do_not_pass_for_one_of_two_samples(name, dropped):
    frame, _ = long_table((0.5, 1, 2), ["y", name], seed=0)
    with pytest.raises(ChoiceNeededError, match="a sample, or the codes of groups"):
        read(frame[dropped:].to_csv(index=False))


def test_columns_of_ratings_are_groups_without_a_question():
    for ratings in np.random.default_rng(0).integers(1, 6, size=(50, 15, 3)):
        text = pd.DataFrame(ratings, columns=["tea", "milk", "juice"]).to_csv(index=False)
        assert np.array_equal(read_groups(file(text)).samples, ratings.T)


def test_a_shuffled_column_called_id_is_no_sample():
    text = "id,t,v / 3,a,3.1 / 3,b,3.2 / 1,a,1.1 / 2,b,2.2 / 2,a,2.1 / 1,b,1.2"
    assert lists(read_pairs(rows(text))) == ([3.1, 1.1, 2.1], [3.2, 1.2, 2.2])
    assert "identifier" in read(text.replace(" / ", "\n")).looks_paired


def test_a_name_given_twice_does_not_send_two_files_back_to_their_order():
    texts = "who,v / Al,1.1 / Bo,2.1 / Bo,3.1 / Di,4.1", "who,v / Di,4.2 / Cy,3.2 / Bo,2.2 / Al,1.2"
    with pytest.raises(ChoiceNeededError, match='"who" may identify'):
        read_pairs(*map(rows, texts))
    with pytest.raises(InputError, match='"Bo" more than once'):
        read_pairs(*map(rows, texts), identifier="who")


@pytest.mark.parametrize(
    "texts",
    [
        ["id,who,v / 1,Al,1.1 / 2,Bo,2.1 / 3,Cy,3.1", "id,who,v / 3,Cy,3.2 / 2,Bob,2.2 / 1,Al,1.2"],
        ["id,sex,v / 1,f,1.1 / 2,m,2.1 / 3,f,3.1", "id,sex,v / 1,f,1.2 / 2,m,2.2 / 3,f,3.2"],
        ["he,x,she,y / Al,1.1,Di,1.2 / Bo,2.1,Eve,2.2 / Cy,3.1,Fay,3.2"],
        ["who,x,who,y / Al,1.1,Al,1.2 / Bo,2.1,Bo,2.2 / Cy,3.1,Cy,3.2"],
    ],
)
def test_columns_that_make_no_other_pairs_raise_no_question(texts):
    assert lists(read_pairs(*map(rows, texts))) == ([1.1, 2.1, 3.1], [1.2, 2.2, 3.2])


def test_gaps_do_not_hide_pairs_but_a_shorter_column_is_a_sample():
    assert read("id,a,b\n1,5,1\n2,,8\n3,9,3\n4,2,\n5,7,7\n").looks_paired
    assert not read("id,a,b\n1,5,1\n2,4,8\n3,9,3\n4,2,\n5,7,\n").looks_paired


def test_a_given_identifier_is_not_matched_with_a_column_of_ranks():
    text = "rat,x,y,rank / 1,1.1,1.2,3 / 2,2.1,2.2,1 / 3,3.1,3.2,2"
    pairs = read_pairs(rows(text), columns=["x", "y"], identifier="rat")
    assert lists(pairs) == ([1.1, 2.1, 3.1], [1.2, 2.2, 3.2])


NAMES = {
    "numbers": [str(i) for i in range(1, 13)],
    "codes": [str(1000 + 37 * i) for i in range(12)],
    "decimals": [f"{1 + i // 3}.{1 + i % 3}" for i in range(12)],
    "texts": ["Al", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ida", "Jo", "Kim", "Lu"],
}


def shuffled_study(rng):
    """Subject i has the values 50 + i + 0.25 and 50 + i + 0.75, in some form with some flaw."""
    names = NAMES[rng.choice(list(NAMES))][: rng.integers(6, 13)]
    key, flaw = str(rng.choice(["id", "rat", "Name"])), rng.choice(["none", "twice", "absent"])
    parts = []
    for time, part in (("pre", 0.25), ("post", 0.75)):
        order = rng.permutation(len(names))
        parts.append(pd.DataFrame({key: np.take(names, order), time: 50 + order + part}))
    if flaw == "twice":
        parts[0].loc[0, key] = parts[0].loc[1, key]
    if flaw == "absent":
        parts = [part.drop(index=0) for part in parts]
    if rng.random() < 0.3:
        for part in parts:
            part.insert(0, "row id", range(1, len(part) + 1))
    form = rng.choice(["files", "long", "side by side"])
    if form == "files":
        return parts, {"columns": ["pre", "post"]}
    if form == "long":
        long = pd.concat(part.melt(part.columns[:-1], var_name="time") for part in parts)
        return [long], {"group": "time", "value": "value"}
    second = parts[1].rename(columns={key: key + rng.choice(["", "2"])})
    return [pd.concat([parts[0], second], axis=1)], {"columns": ["pre", "post"]}


def test_shuffled_subjects_are_paired_rightly_or_not_at_all():
    rng, read_at_once = np.random.default_rng(0), 0
    for _ in range(300):
        frames, options = shuffled_study(rng)
        texts = [frame.to_csv(index=False) for frame in frames]
        with suppress(InputError):
            pairs = read_pairs(*map(file, texts), **options)
            assert set(pairs.y - pairs.x) == {0.5}, texts
            read_at_once += 1
    assert read_at_once > 50


@pytest.mark.parametrize(
    ("header", "labels"),
    [("Drug,Rep1,Rep2,Rep3", "ABCDE"), (",I,II,III", "ABCDE"), ("Dose,Rep 1,Rep 2,Rep 3", "01259")],
)
def test_replicates_across_do_not_pass_for_groups(header, labels):
    text = "\n".join([header, *map(",".join, zip(labels, BLOCK, strict=True))])
    with pytest.raises(ChoiceNeededError, match="the columns or the rows"):
        read_groups(file(text))
    groups = read_groups(file(text), layout="rows")
    assert (groups.names, groups.samples[0].tolist()) == (tuple(labels), [12.1, 11.0, 8.8])


def test_each_block_may_number_its_own_subjects():
    blocks = [[(10 * j + i, v) for j, v in enumerate(r.split(","))] for i, r in enumerate(BLOCK, 1)]
    lines = [",".join(f"{mouse},{value}" for mouse, value in row) for row in blocks]
    groups = read_groups(file("\n".join(["Mouse,A,Mouse,B,Mouse,C", *lines])))
    assert (groups.names, groups.looks_paired) == (("A", "B", "C"), None)


def test_codes_far_from_the_other_column_are_asked_about():
    codes = [1, 3, 1, 2, 1, 3, 2, 1, 3, 2, 1, 3, 1]
    text = "race,bwt\n" + "".join(f"{code},{2500 + i * 97 % 61}\n" for i, code in enumerate(codes))
    with pytest.raises(ChoiceNeededError, match="a sample, or the codes of groups"):
        read(text)


def test_a_coded_column_is_offered_as_the_groups():
    frame, text = long_table((0.5, 1, 2), ["block", "dose", "y"], seed=0)
    with pytest.raises(ChoiceNeededError, match=r'layout.* to "columns" or "groups"'):
        read_pairs(file(text))
    frame["block"] = frame["block"].map({1: "east", 2: "west"})
    with pytest.raises(ChoiceNeededError, match='to "block" or "dose"'):
        read_groups(file(frame.to_csv(index=False)), layout="groups")


def test_doses_beside_a_word_may_be_names():
    text = "\n".join(["Control,10,12", *BLOCK])
    with pytest.raises(ChoiceNeededError, match="names or values"):
        read_groups(file(text))
    assert read_groups(file(text), header=True).names == ("Control", "10", "12")


def test_a_group_called_na_can_be_named():
    text = "region,v / EU,1 / EU,5 / NA,2 / NA,7 / APAC,9 / APAC,4"
    with pytest.raises(InputError, match="If a group is called NA"):
        read_groups(rows(text))
    assert read_groups(rows(text), groups=["EU", "NA", "APAC"]).samples[1].tolist() == [2, 7]


def test_rounded_measurements_are_not_offered_as_identifiers():
    frame = pd.DataFrame(np.random.default_rng(0).normal(15, 4, (200, 4)).round(1))
    text = frame.to_csv(index=False, header=["FL", "RW", "CL", "CW"])
    assert read_pairs(file(text), columns=["CL", "CW"]).y.tolist() == frame[3].tolist()
