"""Many tests at once give what a loop gives."""

import numpy as np
import pandas as pd
import pytest
from reference import TESTS
from scipy import stats

import moodviz
from moodviz import two_sample_test, two_sample_tests

RNG = np.random.default_rng(3)
X = np.concatenate([RNG.normal(size=(9, 7)), RNG.integers(2, size=(20, 7)), np.ones((2, 7))])
Y = np.concatenate([RNG.normal(size=(9, 4)), RNG.integers(2, size=(20, 4)), np.ones((2, 4))])


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"alternative": "less", "ties": "average-scores"},
        {"alternative": "greater", "median_rule": "above"},
        {"two_sided": "distance"},
        {"center": "median", "continuity": True},
    ],
)
def test_every_figure_is_that_of_the_single_test(test, options):
    many = two_sample_tests(X, Y, test, **options)
    singles = [two_sample_test(x, y, test, **options) for x, y in zip(X, Y, strict=True)]
    for name in ("statistic", "pvalue", "z", "normal_pvalue"):
        expected = [getattr(result, name) for result in singles]
        np.testing.assert_allclose(getattr(many, name), expected, rtol=1e-12, atol=1e-14)
    assert many.method.tolist() == [result.method for result in singles]


def test_axes_broadcast_as_in_scipy():
    x, y = RNG.normal(size=(6, 3, 5)), RNG.normal(size=(8, 1, 5))
    expected = stats.mannwhitneyu(x, y, axis=0, method="exact").pvalue
    np.testing.assert_allclose(two_sample_tests(x, y, "wilcoxon", axis=0).pvalue, expected)
    assert two_sample_tests([1, 2, 3], [4, 5, 6], "wilcoxon").pvalue == pytest.approx(0.1)


def test_missing_values_and_noise_are_not_passed_over():
    x = np.array([[1, 2, 3, 9], [1, np.nan, 3, 9], [0.4 - 0.3, 1, 2, 3], [5, 6, 7, 9]])
    y = [0.3 - 0.2, 4.0, 8.0]
    with pytest.raises(moodviz.InputError, match=r"At \[1\]: Value 2 of x is missing"):
        two_sample_tests(x, y)
    many = two_sample_tests(np.ma.masked_invalid(x), y, nan_policy="omit")
    assert many.pvalue[1] == two_sample_test([1, 3, 9], y).pvalue
    assert list(two_sample_tests(x, y, nan_policy="omit").notes.values()) == [(1,), (2,)]
    for bad in ([[1, 2], [3]], np.ones((3, 2)), np.ones((0, 2)), 5):
        with pytest.raises(moodviz.InputError):
            two_sample_tests(bad, np.ones((2, 2)))


def test_masks_types_and_labels_are_not_lost():
    masked, y = np.ma.masked_greater(X[:3], 1), Y[0]
    expected = [two_sample_test(row, y, nan_policy="omit").pvalue for row in masked]
    assert two_sample_tests(list(masked), y, axis=1, nan_policy="omit").pvalue.tolist() == expected
    frame = pd.DataFrame({"a": [0.1, 0.2], "b": [0.3, 0.4]})
    with pytest.raises(moodviz.InputError, match="one order"):
        two_sample_tests(frame, frame[["b", "a"]], axis=0)
    nested = [[np.ma.array([5, 6, 7, 0], mask=[0, 0, 0, 1])]]
    assert greater(nested, [1, 2, 3, 4], nan_policy="omit") == [[1 / 35]]
    assert greater([list(nested[0][0])], [1, 2, 3, 4], nan_policy="omit") == [1 / 35]


@pytest.mark.parametrize("dtype", ["float32", "Float32", "float32[pyarrow]", "Sparse[float32]"])
def test_short_floats_keep_their_ties(dtype):
    frame = pd.DataFrame({"a": [0.1] * 4, "b": [0.1] * 4})
    for narrow in (frame.astype(dtype), frame.astype({"a": dtype})):
        assert greater(narrow, frame, axis=0) == [1, 1]


def ordered(values, levels=(8, 7, 6, 5, 4, 3, 2, 1)):
    return pd.Series(pd.Categorical(values, levels, ordered=True))


def greater(x, y, **options):
    return two_sample_tests(x, y, "wilcoxon", alternative="greater", **options).pvalue.tolist()


def test_ordered_categories_keep_their_order():
    high, low = ordered([1, 2, 3, 4]), ordered([5, 6, 7, 8])
    assert greater(high, low) == 1 / 70
    assert greater([high, ordered([1, 2, 3, None])], low, nan_policy="omit") == [1 / 70, 1 / 35]
    frames = pd.DataFrame({"a": high, "b": low}), pd.DataFrame({"a": low, "b": high})
    assert greater(*frames, axis=0) == [1 / 70, 1]
    assert greater(ordered([*"aab"], [*"cba"]), ordered([*"bcc"], [*"cba"])) == 2 / 20
    with pytest.raises(moodviz.InputError, match="same categories"):
        greater([high, ordered([1, 2, 3, 4], [1, 2, 3, 4])], low)
    with pytest.raises(moodviz.InputError, match="needs distances"):
        two_sample_tests([high], [low], "mean-difference")


def test_large_integers_keep_their_digits_beside_floats_and_gaps():
    low = pd.Series([10**18 + i for i in range(4)] + [None], dtype="Int64")
    assert greater(low + 4, low, nan_policy="omit") == 1 / 70
    assert greater([low + 4], [low], nan_policy="omit") == [1 / 70]
    assert greater([[10**18 + 2, 10**18 + 3, np.nan]], [low[:2]], nan_policy="omit") == [1 / 6]
    frame = pd.DataFrame({"a": low[:4].astype("int64"), "b": [0.5, 1, 2, 3]})
    assert greater(frame + 4, frame, axis=0) == [1 / 70, 1 / 70]


def test_stacking_gives_no_value_another_type():
    days = np.array([1, 2], "m8[D]")
    with pytest.raises(moodviz.InputError, match="x holds numbers and y holds durations"):
        greater([days, np.array([3, 4])], days)
    assert greater([[np.float32(0.1)] * 4, [0.1] * 4], [0.1] * 4) == [1, 1]
