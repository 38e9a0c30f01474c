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
