"""Fractions held as float32 give the p-values of the whole numbers that they stand for."""

import numpy as np
import pandas as pd
import pytest

import moodviz
from moodviz import paired_test, two_sample_test
from moodviz.samples import narrow


@pytest.mark.parametrize("kind", [float, np.float32])
@pytest.mark.parametrize("parts", [3, 7, 60, 365])
@pytest.mark.parametrize("seed", range(5))
def test_a_shift_ties_with_what_it_equals(seed, parts, kind):
    x, y = np.random.default_rng(seed).integers(-6, 7, (2, 12)) + np.array([[parts + 1], [0]])
    short, whole_shift = (np.float32(x / parts), np.float32(y / parts)), parts + 1
    for run, samples in ((two_sample_test, 2), (paired_test, 2), (paired_test, 1)):
        found = run(*short[:samples], shift=kind(whole_shift / parts))
        assert found.pvalue == run(*(x, y)[:samples], shift=whole_shift).pvalue


@pytest.mark.parametrize("unit", [1 / 3, np.pi])
def test_zeros_and_opposite_values_stay_so(unit):
    d = np.array([-7, -2, -1, 0, 0, 1, 1, 2, 5, 7, 11, 13])
    assert paired_test(np.float32(d * unit)).pvalue == paired_test(d).pvalue


def test_a_value_of_the_sample_can_be_its_shift():
    x = np.float32(np.random.default_rng(0).normal(size=9))
    assert paired_test(x, test="sign", shift=np.median(x)).zero_differences == 1


@pytest.mark.parametrize("dtype", ["float32", "Float32", "float32[pyarrow]"])
@pytest.mark.parametrize("parts", [3, 10])
def test_the_reader_takes_them_as_a_test_does(parts, dtype):
    frame = pd.DataFrame({"x": [0, 2, 3, 3, 1, 6, 9], "y": [3, 5, 8, 6, 11, 4, 7]}) / parts
    read = moodviz.read_samples(frame.astype(dtype))
    assert two_sample_test(read.x, read.y, "mean-difference").pvalue == 380 / 3432


def test_a_shift_with_more_digits_than_a_float_is_refused():
    with pytest.raises(moodviz.InputError, match="shift has more digits"):
        paired_test([10**18] * 6, test="sign", shift=10**18 + 1)
    assert paired_test([10**18] * 6, test="sign", shift=10**18).pvalue == 1


def test_unrelated_values_are_seldom_taken_for_fractions():
    samples = np.float32(np.random.default_rng(0).normal(size=(2000, 3)))
    found = [narrow._as_fractions(np.sort(each).astype(float), np.float32) for each in samples]
    assert sum(each is not None for each in found) <= 4


@pytest.mark.parametrize("value", [1 / 3, 0.3333333, 0.33333334, 3.4028235e38])
def test_they_tie_with_the_long_float_that_they_were_made_from(value):
    long = [value] * 4 + [0.1428571] * (value > 1)
    assert two_sample_test(np.float32(long), long, "wilcoxon").pvalue == 1


@pytest.mark.parametrize(
    ("x", "y", "shift", "count"),
    [
        ([18, 9, 30, 1, 7, 39], [28, 15, 18, 2, 8, 25], np.float32(0.36871266), 42),
        ([4, 21, 19, 38, 37, 0], [38, 21, 4, 19, 22, 19], np.float32(0.4).item(), 52),
    ],
)
def test_a_long_shift_leaves_the_ties_of_decimals(x, y, shift, count):
    assert paired_test(np.float32(x) / 10, np.float32(y) / 10, shift=shift).pvalue == count / 64
