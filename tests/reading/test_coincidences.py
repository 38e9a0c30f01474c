"""Data of few distinct values often equal a summary of the rows above, to every digit."""

import io

import numpy as np
import pandas as pd
import pytest

import moodviz

UNITS = {
    "thirds": lambda counts: counts / 3,
    "per cent of 12": lambda counts: counts / 12 * 100,
    "pounds in kilograms": lambda counts: counts * 0.45359237,
    "thousands": lambda counts: counts * 1000,
    "standardised": lambda counts: (counts - 7.13) / 2.917,
    "logarithms": np.log,
    "roots": np.sqrt,
}


def frames(unit, count):
    rng = np.random.default_rng(0)
    for rows in [6, 12] * count:
        yield pd.DataFrame(UNITS[unit](rng.integers(1, 16, (rows, 2))), columns=["a", "b"])


def read(frame):
    return moodviz.read_samples(io.BytesIO(frame.to_csv(index=False).encode()), columns=["a", "b"])


@pytest.mark.parametrize("unit", UNITS)
def test_none_is_taken_for_a_summary(unit):
    for frame in frames(unit, 10):
        assert read(frame).total == frame.size


@pytest.mark.parametrize("unit", UNITS)
def test_their_real_summaries_are_still_set_aside(unit):
    for frame in frames(unit, 2):
        assert read(pd.concat([frame, frame.agg(["mean", "std"])])).total == frame.size


def test_thirds_give_the_p_value_of_the_whole_numbers():
    frame = pd.DataFrame({"a": [10, 12, 7, 9, 15, 3], "b": [7, 3, 3, 5, 12, 13]})
    samples = moodviz.read_samples(frame / 3)
    assert moodviz.two_sample_test(samples.x, samples.y, "wilcoxon").pvalue == 440 / 924


def text(rows):
    return io.BytesIO("\n".join(rows.split()).encode())


def test_weak_matches_of_ratios_do_not_add_up_to_summaries():
    rows = "A,B 2,2.5 0.25,1.66666666666667 1,0.5 0.4,0.75 0.833333333333333,6 "
    rows += "0.6,0.166666666666667 4,3 5,0.25 0.5,0.25"
    assert moodviz.read_samples(text(rows)).total == 18


def test_a_value_just_above_a_summary_stays_in_its_group():
    a = "611 833 556 778 1167 833 1111 1278 1111 944 833 1056 1278 556 889"
    b = "667 778 778 778 667 722 1222 1000 944 556 722 1278 722 1111 889"
    groups = {"a": a.split(), "b": b.split()}
    rows = [f"{name},{36 + int(v) / 1000:.3f}" for name in groups for v in groups[name]]
    samples = moodviz.read_samples(text(f"group,value {' '.join(rows)} ,0.226"))
    assert (len(samples.x), len(samples.y)) == (15, 15)


def test_a_total_may_be_that_of_the_unrounded_values():
    rng = np.random.default_rng(1)
    for rows in [4, 8, 30] * 4:
        frame = pd.DataFrame(rng.normal(50, 10, (rows, 2)), columns=["a", "b"])
        assert read(pd.concat([frame, frame.agg(["sum"])]).round(2)).total == frame.size


def test_a_mean_of_rounded_thirds_is_asked_about():
    rows = "A,B 2.333,2.667 3.000,2.667 4.667,4.000 3.333,2.333 3.333,2.917"
    with pytest.raises(moodviz.ChoiceNeededError, match=r"From row 6 .* data or a summary"):
        moodviz.read_samples(text(rows))


def test_a_group_that_is_close_to_the_mean_of_the_others_is_kept():
    rows = "A,B,C 101,104,106 350,342,349 720,731,722 980,975,972 512,519,511"
    assert len(moodviz.read_groups(text(rows)).samples) == 3


@pytest.mark.parametrize("names", ["baseline,treatment", "ctrl,trt"])
def test_ratings_under_treatment_are_no_codes(names):
    samples = moodviz.read_samples(text(f"{names} 2,4 3,5 1,4 2,5 3,5 2,4 4,4 1,5"))
    assert samples.y.tolist() == [4, 5, 4, 5, 5, 4, 4, 5]


def test_codes_beside_a_baseline_still_are():
    rows = "baseline,treatment 2.1,0 3.4,1 1.2,0 2.8,1 3.9,1 2.5,0 4.4,0 1.7,1"
    assert moodviz.read_samples(text(rows)).y.tolist() == [3.4, 2.8, 3.9, 1.7]
