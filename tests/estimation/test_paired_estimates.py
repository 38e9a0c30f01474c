"""The centre of the differences, and the interval that inverts each test for pairs."""

import math
from itertools import combinations_with_replacement
from statistics import mean, median

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import DESIGNS, every_signed, pvalues
from scipy import stats

from moodviz import paired_estimate, paired_test


def kept(test, d, theta, level):
    values = every_signed(test, [each - theta for each in d], "pratt")
    return pvalues(test, values, "double")["two-sided"] > 1 - level


@pytest.mark.parametrize("name", DESIGNS["pairs"])
def test_the_reference_intervals(name):
    data = DESIGNS["pairs"][name]
    found = paired_estimate(data["x"], data["y"])
    assert {"value": found.value, "low": found.low, "high": found.high} == data["estimate"]


@pytest.mark.parametrize("test", ["signed-rank", "sign"])
@given(st.lists(st.integers(-5, 5), min_size=1, max_size=6), st.sampled_from([0.6, 0.8, 0.9]))
def test_the_interval_spans_what_brute_force_does_not_reject(test, d, level):
    steps = d if test == "sign" else [*map(mean, combinations_with_replacement(d, 2))]
    found = paired_estimate(d, test=test, confidence_level=level)
    tried = {step + side / 4 for step in steps for side in (-1, 0, 1)}
    inside = [theta for theta in tried if kept(test, d, theta, level)]
    low = max((step for step in steps if step <= min(inside)), default=-math.inf)
    high = min((step for step in steps if step >= max(inside)), default=math.inf)
    assert (found.value, found.low, found.high) == (median(steps), low, high)


def test_the_interval_of_the_mean_ends_where_the_test_starts_to_reject():
    d = [1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6]
    found = paired_estimate(d, test="paired-mean", confidence_level=0.9)
    assert found.value == pytest.approx(mean(d))
    near = [end + side for end in (found.low, found.high) for side in (-1e-3, 1e-3)]
    assert [kept("paired-mean", d, theta, 0.9) for theta in near] == [False, True, True, False]


def test_a_large_sample_is_labelled_and_close_to_students_interval():
    d = np.random.default_rng(0).normal(1, size=5000)
    found = paired_estimate(d, test="paired-mean")
    student = stats.ttest_1samp(d, 0).confidence_interval()
    assert (found.low, found.high) == pytest.approx(tuple(student), abs=1e-4)
    assert found.method == "normal"


@pytest.mark.parametrize("test", ["sign", "signed-rank"])
def test_ties_never_empty_an_interval(test):
    found = paired_estimate([3] * 17 + [4] * 6, test=test)
    assert (found.value, found.low) == (3, 3)
    assert found.high == (3 if test == "sign" else 3.5)


@pytest.mark.parametrize("side", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("size", [6, 7, 23, 100, 5000])
def test_the_interval_of_the_median_is_scipys(size, side):
    rng = np.random.default_rng(size)
    for d in (rng.normal(size=size).round(6), rng.integers(1, 6, size)):
        found = paired_estimate(d, test="sign", alternative=side)
        theirs = stats.quantile_test(d, alternative=side).confidence_interval()
        assert (found.low, found.high, found.method) == (*theirs, "exact")


def test_the_notes_say_why_zeros_part_the_interval_from_the_p_value():
    d = np.repeat([-2, -1, 0, 1, 2, 3], [2, 1, 7, 4, 1, 5])
    found = paired_estimate(d)
    assert paired_test(d).pvalue > 0.05 > paired_test(d, zeros="pratt").pvalue
    assert "with 0 itself rejected if zeros are ranked" in str(found)
    assert "7 values of 0 along with the others (Pratt's rule)" in found.notes[0]
    assert "the median may be 0" in paired_estimate([0] * 17 + [1] * 6, test="sign").notes[0]
