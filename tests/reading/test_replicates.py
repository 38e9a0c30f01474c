"""Subjects with several values under one treatment, against pandas's pivot table."""

import numpy as np
import pandas as pd
import pytest
from files import as_file
from reference import DATA

from moodviz import ChoiceNeededError, InputError, read_blocks, read_groups, read_pairs

TRIALS = pd.read_csv(DATA / "meant" / "trials.csv")
ROLES = {"group": "font", "value": "speed"}
WIDE = TRIALS.pivot(index=["subject", "trial"], columns="font", values="speed").reset_index()
FONTS = list(dict.fromkeys(TRIALS["font"]))
LETTERS = TRIALS["subject"].map("Q{}".format)
TABLES = {
    "subject and trial": TRIALS,
    "trial first": TRIALS[["trial", "subject", "font", "speed"]],
    "no trials": TRIALS.drop(columns="trial"),
    "trials that count on": TRIALS.assign(trial=TRIALS.groupby("font").cumcount() + 1),
    "rows that are numbered": TRIALS.assign(trial=range(len(TRIALS))).rename(
        columns={"trial": "id"}
    ),
    "days": TRIALS.assign(trial=TRIALS["trial"].map("day {}".format)).rename(
        columns={"trial": "on"}
    ),
    "other names": TRIALS.rename(columns={"subject": "reader", "trial": "page"}),
    "other names, in words": TRIALS.assign(reader=LETTERS)[["reader", "font", "speed"]],
    "within sites": TRIALS.assign(site=np.where(TRIALS["subject"] > 2, "b", "a")).assign(
        subject=TRIALS["subject"] % 2
    ),
}


def rows(table):
    return sorted(np.round(table, 9).tolist())


def pivot(frame, how):
    return rows(frame.pivot_table("speed", "subject", "font", how)[FONTS].to_numpy())


@pytest.mark.parametrize("name", TABLES)
def test_replicates_are_asked_about_and_then_averaged(name):
    text = TABLES[name].sample(frac=1, random_state=1).to_csv(index=False)
    for read, fonts in ((read_blocks, FONTS), (read_pairs, FONTS[:2])):
        with pytest.raises(ChoiceNeededError, match=r"more than once in .* \(3 times\)") as asked:
            read(as_file(text), groups=fonts, **ROLES)
        assert (asked.value.option, *asked.value.choices) == (
            "replicates",
            "mean",
            "median",
            "separate",
        )
    for how in ("mean", "median"):
        blocks = read_blocks(as_file(text), groups=FONTS, replicates=how, **ROLES)
        assert rows(blocks.table) == pivot(TRIALS, how)
    assert len(read_blocks(as_file(text), replicates="separate", **ROLES).table) == 12


def test_separate_replicates_are_matched_by_their_trial_or_else_within_their_subject():
    shuffled = TRIALS.sample(frac=1, random_state=2)
    by_subject = shuffled.sort_values("trial", kind="stable").drop(columns="trial")
    for frame in (shuffled, by_subject):
        blocks = read_blocks(frame, groups=FONTS, replicates="separate", **ROLES)
        assert rows(blocks.table) == rows(WIDE[FONTS].to_numpy())


@pytest.mark.parametrize(
    "names", [("site", "subject"), ("subject", "centre"), ("cage", "mouse"), ("school", "desk")]
)
def test_two_columns_still_name_a_subject_together(names):
    frame = TRIALS.rename(columns=dict(zip(("subject", "trial"), names, strict=True)))
    assert rows(read_blocks(frame, groups=FONTS, **ROLES).table) == rows(WIDE[FONTS].to_numpy())


def test_what_a_subject_has_only_one_of_raises_no_question():
    once = TRIALS.assign(subject=TRIALS["subject"] * 10 + TRIALS["trial"], site=LETTERS)
    blocks_as_reps = once.drop(columns=["trial", "site"]).rename(columns={"subject": "rep"})
    in_order = TRIALS.assign(sex=np.where(TRIALS["subject"] > 2, "F", "M"))[
        ["sex", *ROLES.values()]
    ]
    for frame in (once, blocks_as_reps, in_order):
        assert len(read_blocks(frame, **ROLES).table) == 12
    assert "changed nothing" in read_blocks(once, replicates="mean", **ROLES).notes[-1]
    assert len(read_blocks(TRIALS, identifier="none", **ROLES).table) == 12


def test_one_row_too_many_or_too_few_is_asked_about_too():
    means = TRIALS.groupby(["subject", "font"], as_index=False, sort=False)["speed"].first()
    for frame in (pd.concat([means, TRIALS.iloc[[-1]]]), TRIALS.iloc[1:]):
        with pytest.raises(ChoiceNeededError, match='"subject" has'):
            read_blocks(frame, **ROLES)
        assert rows(read_blocks(frame, replicates="mean", **ROLES).table) == pivot(frame, "mean")


def test_a_wide_table_or_a_file_for_each_treatment_can_have_replicates():
    files = [TRIALS[TRIALS["font"] == font][["subject", "speed"]] for font in FONTS]
    for given, options in (([WIDE], {"columns": FONTS}), (files, {})):
        with pytest.raises(ChoiceNeededError, match="Set replicates"):
            read_blocks(*given, **options)
        assert rows(read_blocks(*given, replicates="mean", **options).table) == pivot(
            TRIALS, "mean"
        )
        separate = read_blocks(*given, replicates="separate", **options)
        assert rows(separate.table) == rows(WIDE[FONTS].to_numpy())


def test_independent_groups_get_a_note_and_take_the_option():
    assert any("testing them as independent" in note for note in read_groups(TRIALS, **ROLES).notes)
    groups = read_groups(TRIALS, replicates="median", **ROLES)
    assert rows(np.column_stack(groups.samples)) == pivot(TRIALS, "median")
    assert {cell.role for cell in groups.previews[0].rows[3].values()} == {
        "label",
        "value",
        "aside",
    }


def test_equal_means_tie():
    text = "id,t,y / 1,a,0.1 / 1,a,0.2 / 1,a,0.3 / 1,b,0.2 / 2,a,0.7 / 2,a,0.1 / 2,b,0.4"
    pairs = read_pairs(as_file(text), group="t", value="y", replicates="mean")
    assert pairs.x.tolist() == pairs.y.tolist() == [0.2, 0.4]
    text = text.replace("0.7", "Inf").replace("a,0.1 / 2,b", "a,-Inf / 2,b")
    with pytest.raises(InputError, match="both infinities"):
        read_pairs(as_file(text), group="t", value="y", replicates="mean")


def test_a_place_may_be_the_subject_or_hold_several():
    frame = TRIALS.assign(site=LETTERS)[["site", "font", "speed"]]
    with pytest.raises(ChoiceNeededError, match=r'identifier.* to "site" or "none"'):
        read_blocks(frame, **ROLES)
    with pytest.raises(ChoiceNeededError, match="Set replicates"):
        read_blocks(frame, identifier="site", **ROLES)
    assert len(read_blocks(frame, replicates="mean", **ROLES).table) == 4
