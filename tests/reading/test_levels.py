"""Ratings that are saved as words, against the same tests of their codes."""

import io
import json
import pickle

import numpy as np
import pandas as pd
import pytest
from files import as_file, book
from scipy import stats

import moodviz
from moodviz import ChoiceNeededError, InputError, read_association, read_pairs, read_samples

PAIN = ["none", "mild", "severe"]
AGREEMENT = ["Strongly disagree", "Neither agree, nor disagree", "Strongly agree"]
NUMBERED = ["1 - Never", "2 - Sometimes", "3 - Always"]
X, Y = [1, 2, 1, 1, 3], [3, 2, 3, 2, 3]


def words(codes, levels=PAIN):
    return [levels[code - 1] for code in codes]


def forms(levels):
    wide = pd.DataFrame({"old": words(X, levels), "new": words(Y, levels)})
    long = wide.rename_axis("id").reset_index().melt("id", var_name="arm", value_name="answer")
    yield [wide]
    yield [io.BytesIO(book(one=[list(wide), *wide.to_numpy().tolist()]))]
    yield [io.StringIO("\n".join(wide[name])) for name in wide]
    for separator in ",;\t":
        for frame in (wide, long, long[["arm", "answer"]], long[["answer", "arm"]]):
            yield [io.StringIO(frame.to_csv(index=False, sep=separator))]


@pytest.mark.parametrize("levels", [PAIN, AGREEMENT, NUMBERED])
@pytest.mark.parametrize("read", [read_samples, read_pairs, moodviz.read_groups])
def test_the_words_are_offered_and_then_counted_in_their_order(read, levels):
    for files in forms(levels):
        with pytest.raises(ChoiceNeededError, match="is not a number") as asked:
            read(*files)
        assert (asked.value.option, sorted(asked.value.choices)) == ("levels", sorted(levels))
    for files in forms(levels):
        assert [each.tolist() for each in read(*files, levels=levels).samples] == [X, Y]


@pytest.mark.parametrize(
    "texts",
    [
        ["none mild None none severe", "severe, mild, severe, mild, severe"],
        ["pain / none / mild / none / none / severe", "severe; mild; severe / mild; severe"],
        ["old: none mild none none severe / new: severe, mild, severe, mild, severe"],
        ["old new / none severe / mild mild / none severe / none mild / severe severe"],
        ["none,severe / mild,mild / none,severe / none,mild / severe,severe"],
    ],
)
def test_words_as_they_are_typed(texts):
    read = read_samples(*map(as_file, texts), levels=PAIN)
    assert (read.x.tolist(), read.y.tolist()) == (X, Y)


def test_a_scale_may_have_words_at_its_ends_alone():
    levels = ["1 - Never", "2", "3 - Always"]
    text = pd.DataFrame({"old": words(X, levels), "new": words(Y, levels)}).to_csv(index=False)
    read = read_samples(io.StringIO(text), levels=levels)
    assert (read.x.tolist(), read.y.tolist()) == (X, Y)


def test_ratings_serve_rank_tests_and_nothing_that_needs_distances():
    read = read_samples(pd.DataFrame({"old": words(X), "new": words(Y)}), levels=PAIN)
    x, y = pickle.loads(pickle.dumps(read)).samples
    assert moodviz.two_sample_test(x, y, "mann-whitney-u").statistic == stats.mannwhitneyu(X, Y)[0]
    assert moodviz.paired_test(x[1:], y[1:], "sign").pvalue == 0.5
    for refused in (
        lambda: moodviz.two_sample_test(x, y, "mean-difference"),
        lambda: moodviz.estimate(x, y, "wilcoxon"),
        lambda: moodviz.association_test(x, y, "pearson"),
        lambda: moodviz.association_estimate(x, y),
        lambda: moodviz.paired_test(x, y),
    ):
        with pytest.raises(InputError, match="needs distances"):
            refused()
    assert moodviz.two_sample_test(np.asarray(x), y + 0, "mean-difference").statistic == -1


def test_the_command_leaves_out_a_usual_test_that_ratings_do_not_suit(command, tmp_path):
    pd.DataFrame({"old": words(X), "new": words(Y)}).to_csv(file := tmp_path / "a.csv", index=False)
    printed = json.loads(command("test", file, "--paired", "--json", "--levels", *PAIN)[1])
    assert [(each["test"], each["estimate"]) for each in printed["results"]] == [("sign", None)]
    flags = ["--paired", "--test", "signed-rank", "--levels", "none,mild,severe"]
    assert "for pairs, that is the sign test" in command("test", file, *flags)[2]


def test_a_word_that_is_no_level_is_named_or_left_out():
    text = "g,pain / a,none / a,unsure / b,mild / a,mild / b,severe / b,-9"
    with pytest.raises(InputError, match=r'"unsure" in row 3, column 2 .* not among the levels'):
        read_samples(as_file(text), levels=PAIN)
    read = read_samples(as_file(text), levels=PAIN, missing=["unsure", -9, 2])
    assert (read.x.tolist(), read.y.tolist(), read.variable) == ([1, 2], [2, 3], "pain")


def test_two_variables_can_have_a_scale_each():
    frame = pd.DataFrame({"pain": words(X), "mood": words(Y, AGREEMENT), "age": [3, 9, 2, 1, 7.3]})
    read = read_association(frame[["pain", "mood"]], levels=[*AGREEMENT, *PAIN])
    assert (read.x.tolist(), (read.y + 1).tolist()) == (X, Y)
    assert read_association(frame[["age", "pain"]], levels=PAIN).x.tolist() == [3, 9, 2, 1, 7.3]
    with pytest.raises(ChoiceNeededError, match='"pain", "mood" and "age"'):
        read_association(frame, levels=[*AGREEMENT, *PAIN])


def test_levels_order_a_frequency_table_and_the_replicates_of_ratings():
    text = "pain,a,b / mild,1,2 / none,3,0 / severe,1,3"
    assert sorted(read_samples(as_file(text), layout="counts", levels=PAIN).x) == sorted(X)
    text = "id,t,pain / 1,a,none / 1,a,severe / 1,b,mild / 2,a,mild / 2,b,severe / 2,b,severe"
    read = read_pairs(as_file(text), levels=PAIN, replicates="median")
    assert (read.x.tolist(), read.y.tolist()) == ([1, 2], [2, 3])
    with pytest.raises(InputError, match="Ratings have no mean"):
        read_pairs(as_file(text), levels=PAIN, replicates="mean")


@pytest.mark.parametrize("levels", [["none"], ["none", "None"], {"none", "mild"}])
def test_levels_that_give_no_order_are_refused(levels):
    with pytest.raises(InputError, match="levels takes a list of different words"):
        read_samples(as_file("a,b / none,mild"), levels=levels)


@pytest.mark.parametrize("zone", ["GMT+1", "EST"])
def test_a_forms_export_has_no_numbers(zone):
    remarks = ["", "waited 2 hours", "", "fine", ""]
    rows = [
        f"2024/03/0{day + 1} 1:15:22 PM {zone},{sex},{PAIN[code - 1]},{remarks[day]}"
        for sex, codes in (("F", X), ("M", Y))
        for day, code in enumerate(codes)
    ]
    text = "\n".join(["Timestamp,Gender,Pain,Remarks", *rows])
    read = read_samples(io.StringIO(text), group="Gender", levels=PAIN)
    assert (read.x.tolist(), read.y.tolist()) == (X, Y)


def test_levels_can_be_those_of_the_groups():
    frame = pd.DataFrame({"pain": words([3, 1, 2, 2, 1, 3]), "age": [61, 30, 45, 52, 38, 70]})
    groups = moodviz.read_groups(frame, group="pain", value="age", levels=PAIN)
    result = moodviz.k_sample_test(groups, "jonckheere")
    assert (list(result.order), result.statistic) == (PAIN, 12)
