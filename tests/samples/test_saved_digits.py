"""Computed values that a spreadsheet or a float32 has cut to fewer digits."""

from itertools import combinations

import numpy as np
import pytest

from moodviz import k_sample_test, paired_test, two_sample_test

X, Y = np.array([7, 5, 8, 14, 10, 8, 10, 10, 9]), np.array([5, 5, 6, 13, 9, 8, 8, 8, 10])
TESTS = {
    "mean difference": lambda x, y, **more: two_sample_test(x, y, "mean-difference", **more),
    "centred": lambda x, y, **more: two_sample_test(x, y, center="median", **more),
    "groups": lambda x, y, **more: k_sample_test([x, y], "mood", center="median", **more),
    "signed-rank": paired_test,
    "paired mean": lambda x, y, **more: paired_test(x, y, "paired-mean", **more),
}


def saved(values, form=".15g"):
    return [float(format(value, form)) for value in values]


def says(result, words):
    return sum(words in note for note in result.notes)


def test_thirds_from_a_spreadsheet_keep_their_ties():
    assert paired_test(saved(X / 3), saved(Y / 3), "paired-mean").pvalue == 8 / 128


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("form", [".15g", ".10g", ".7f"])
@pytest.mark.parametrize(("step", "origin"), [(1 / 3, 0), (np.pi, 0), (5 / 9, 36)])
def test_long_decimals_give_the_p_value_of_their_steps(test, form, step, origin):
    result = TESTS[test](saved(X * step + origin, form), saved(Y * step + origin, form))
    assert result.pvalue == TESTS[test](X, Y).pvalue
    assert says(result, f"even steps of about {step:.6g}") == 1


@pytest.mark.parametrize("step", [0.1, 0.45359237, 1 / 1024])
def test_exact_multiples_need_no_note(step):
    assert not says(TESTS["mean difference"](saved(X * step), saved(Y * step)), "steps")


@pytest.mark.parametrize(
    ("whole", "places"),
    [
        ([3333, 13333, 23333, 6667, 10000, 20000], 4),
        ([1833333, 1416667, 916667, 1166667, 1500000, 1333333], 2),
        ([10**9 + 1, 4 * 10**9, 5 * 10**9, 2 * 10**9, 3 * 10**9, 6 * 10**9], 9),
    ],
)
def test_other_decimals_are_taken_as_written(whole, places):
    values = [number / 10**places for number in whole]
    count = sum(sum(some) >= sum(whole[:3]) for some in combinations(whole, 3))
    result = two_sample_test(values[:3], values[3:], "mean-difference", alternative="greater")
    assert result.pvalue == count / 20


@pytest.mark.parametrize("test", ["mean difference", "signed-rank", "paired mean"])
def test_saved_change_scores_get_a_note_that_mends_them(test):
    x, y = np.array([4, 2, -7, -4, 3, -8, -8]), np.array([4, -2, 0, -7, 0, -1, 2])
    first, second = saved((100 + x / 10) - 100), saved((100.2 + y / 10) - 100.2)
    assert says(TESTS[test](first, second), "round_to=1") == 1
    mended = TESTS[test](first, second, round_to=1)
    assert mended.pvalue == TESTS[test](x, y).pvalue
    assert not says(mended, "round_to")


def test_so_do_float32_change_scores():
    def change(after, before):
        return np.float32(np.array(after) / 3) - np.float32(np.array(before) / 3)

    x = change([13, 5, 5, 14, 11, 4, 13], [15, 6, 7, 14, 8, 6, 13])
    y = change([11, 15, 7, 13, 5, 5, 14], [12, 13, 9, 13, 7, 8, 13])
    assert says(two_sample_test(x, y, "wilcoxon"), "round_to=4")
    assert two_sample_test(x, y, "wilcoxon", round_to=4).pvalue == pytest.approx(0.9301, abs=5e-5)
    assert says(two_sample_test(x, y, "mean-difference"), "multiply them to whole numbers")


def test_a_shift_of_one_step_ties_float32_values():
    pound = 0.45359237
    x, y = np.float32((X + 150) * pound), np.float32((Y + 150) * pound)
    expected = two_sample_test(X - 1, Y, "wilcoxon").pvalue
    result = two_sample_test(x, y, "wilcoxon", shift=pound)
    assert result.pvalue == expected
    assert says(result, "0.45359237 with y")
