"""The test is of the data that were meant, however the rows of their table are ordered."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from meant import CASES

import moodviz
from moodviz.statistics import DESIGNS

READERS = {
    "two-samples": moodviz.read_samples,
    "pairs": moodviz.read_pairs,
    "groups": moodviz.read_groups,
    "blocks": moodviz.read_blocks,
    "association": moodviz.read_association,
}


def about(value):
    return pytest.approx(value, rel=5e-4)


@pytest.mark.parametrize("case", CASES, ids=str)
def test_the_library_asks_and_then_gives_the_right_value(case):
    options = {"where": case.where}
    for option, answer in case.said.items():
        with pytest.raises(moodviz.ChoiceNeededError) as asked:
            READERS[case.design](case.file, **options)
        assert asked.value.option == option
        assert set(np.atleast_1d(answer)) <= set(asked.value.choices)
        options[option] = answer
    data = READERS[case.design](case.file, **options)
    samples = data.samples if case.design == "association" else [data]
    result = getattr(moodviz, DESIGNS[case.design].function)(*samples, case.test)
    assert (result.statistic, result.pvalue) == about((case.statistic, case.pvalue))
    assert not case.slope or moodviz.association_estimate(*samples).value == about(case.slope)


@pytest.mark.parametrize("case", CASES, ids=str)
def test_the_command_gives_it_too(case, command):
    flags = [DESIGNS[case.design].flag, "--test", case.test, "--json"]
    flags += [f"--where={column}={label}" for column, label in case.where.items()]
    for option, answer in case.said.items():
        flags += [f"--{option}", *np.atleast_1d(answer)]
    (result,) = json.loads(command("test", case.file, *flags)[1])["results"]
    assert (result["statistic"], result["pvalue"]) == about((case.statistic, case.pvalue))
    assert not case.slope or result["estimate"]["value"] == about(case.slope)


# Labels in rising order, and whether the reader can know that.
LABELS = [
    ([0, 5, 20, 100], True),
    (["0.5 mg", "2 mg", "10 mg", "40 mg"], True),
    (["29 Dec 2019", "3 Feb 2020", "14 Apr 2020", "1 Jan 2021"], True),
    (["low", "mid", "high", "top"], False),
]
SUBJECTS = [["subject"], ["who"], ["site", "subject"]]


def long_table(rng, labels, subjects, replicates):
    """Four subjects, with tied values."""
    named = {"who": list("BCDF"), "site": list("aabb"), "subject": [1, 2, 3, 4]}
    named["subject"] = [1, 2, 1, 2] if "site" in subjects else named["subject"]
    frame = pd.DataFrame(named)[subjects].merge(pd.DataFrame({"t": labels}), how="cross")
    frame = frame.merge(pd.DataFrame({"trial": range(1, replicates + 1)}), how="cross")
    return frame.assign(y=rng.integers(20, size=len(frame)) / 10, z=rng.normal(size=len(frame)))


def results(design, frame, **options):
    data = READERS[design](io.StringIO(frame.to_csv(index=False)), **options)
    chosen = DESIGNS[design]
    tests = [*chosen.default_tests, *(n for n, test in chosen.tests.items() if test.is_of_trend)]
    # David's test is of x alone, so it is the one that changes when the samples are swapped.
    return [moodviz.design_test(design, data, test) for test in tests if test != "david"]


@pytest.mark.parametrize("design", READERS)
@given(
    seed=st.integers(0, 10**6),
    labels=st.sampled_from(LABELS),
    subjects=st.sampled_from(SUBJECTS),
    replicates=st.sampled_from([None, "mean", "median"]),
)
def test_shuffling_the_rows_changes_p_only_through_an_order_that_is_named(
    design, seed, labels, subjects, replicates
):
    rng, (labels, have_an_order) = np.random.default_rng(seed), labels
    labels = labels[: 3 if DESIGNS[design].takes_many else 2]
    frame = long_table(rng, labels, subjects, 3 if replicates else 1)
    roles = {"columns": ["y", "z"]} if design == "association" else {"group": "t", "value": "y"}
    roles["replicates"] = replicates
    shuffled = results(design, frame.sample(frac=1, random_state=seed), **roles)
    for after, before in zip(shuffled, results(design, frame, **roles), strict=True):
        if after.order and not have_an_order:
            before = results(design, frame, groups=after.order, **roles)[-1]
        assert after.pvalue == pytest.approx(before.pvalue, rel=1e-9)
        assert not after.order or after.order in (before.order, before.order[::-1])
