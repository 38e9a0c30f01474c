"""Samples in the many forms that Python gives them."""

import datetime
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from reference import RANK_TESTS, TESTS

import moodviz
from moodviz import two_sample_test

X, Y = [1, 4, 2, 2, 0], [3, 1, 4, 4, 3, 2]


def p(x, y, test="wilcoxon", **options):
    result = two_sample_test(x, y, test, nan_policy="omit", **options)
    return {side: found.value for side, found in result.pvalues.items()}


@pytest.mark.parametrize("width", [np.float32, np.float16])
@pytest.mark.parametrize(
    "form",
    [
        list,
        np.ma.array,
        lambda a: np.ma.array(np.append(a, a[:1]), mask=[0, 0, 0, 0, 1]),
        lambda a: np.array(list(a), dtype=object),
        lambda a: [*a, None],
        lambda a: a.tolist(),
        lambda a: a.astype(float),
        lambda a: [0.1] * 4,
        lambda a: a[:, np.newaxis],
    ],
)
def test_a_short_float_is_the_same_number_in_any_container(width, form):
    array = np.full(4, 0.1, width)
    assert p(form(array), array)["two-sided"] == 1


@pytest.mark.parametrize("dtype", ["float32", "Float32", "float32[pyarrow]"])
@pytest.mark.parametrize("category", [False, True])
def test_a_short_float_in_a_series_with_a_missing_value(dtype, category):
    series = pd.Series([0.1] * 4 + [None], dtype=dtype)
    series = series.astype("category") if category else series
    assert p(series, [0.1] * 4)["two-sided"] == 1


@pytest.mark.parametrize("test", ["wilcoxon", "mean-difference"])
@pytest.mark.parametrize(
    "form",
    [
        list,
        np.array,
        lambda v: [Decimal(i) for i in v],
        lambda v: [Decimal(i).scaleb(-30) for i in v],
        lambda v: [Fraction(-i, 7) for i in v],
        lambda v: pd.Series([*v, None], dtype="Int64"),
        lambda v: pd.DataFrame({"a": pd.array([*v, None], dtype="UInt64")}),
        lambda v: pd.Series([*v, None], dtype="int64[pyarrow]"),
        lambda v: pa.array([*v, None]),
        lambda v: pd.Categorical.from_codes([0, 1, 2, 3, -1], v),
        lambda v: np.ma.array([*v, 0], mask=[0, 0, 0, 0, 1]),
        lambda v: np.array(v, "m8[ns]"),
    ],
)
def test_digits_past_a_floats_are_compared(form, test):
    x, y = ([10**18 + i for i in range(start, start + 4)] for start in (0, 4))
    assert p(form(x), form(y), test)["two-sided"] == 2 / 70


@pytest.mark.parametrize("kind", [int, Decimal, Fraction])
def test_digits_that_no_offset_can_save_are_refused(kind):
    with pytest.raises(moodviz.InputError, match="Value 2 of x has more digits"):
        two_sample_test([kind(10**18), kind(10**18 + 1)], [kind(1), kind(2)])


def test_long_decimals_that_stay_distinct_are_taken():
    thirds = [Decimal(v) / 3 for v in X], [v / 3 for v in Y]
    assert p(*thirds, "mean-difference") == p(X, Y, "mean-difference")


def test_a_function_is_not_handed_shifted_values():
    with pytest.raises(moodviz.InputError, match="more digits"):
        two_sample_test([10**18 + 1], [10**18 + 2], lambda a, b: a[0] / b[0])


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(
    ("first", "second"),
    [
        (lambda v: np.array(v, "m8[Y]"), lambda v: np.array(v, "m8[Y]").astype("m8[M]")),
        (lambda v: [np.timedelta64(i, "h") for i in v], lambda v: np.array(v, "m8[60m]")),
        (lambda v: [datetime.timedelta(i) for i in v], lambda v: pd.to_timedelta([*v, None], "D")),
        (lambda v: [pd.Timedelta(i, "ns") for i in v] + [pd.NaT], lambda v: np.array(v, "m8[ns]")),
    ],
)
def test_durations_are_compared_in_one_unit(test, first, second):
    assert p(first(X), second(Y), test) == p(X, Y, test)


def test_a_difference_of_durations_says_its_unit():
    result = two_sample_test(np.array([2, 4], "m8[m]"), np.array([30], "m8[s]"), "mean-difference")
    assert (result.statistic, result.notes) == (150, ("The durations were measured in seconds.",))


def ordered(codes, levels):
    return pd.Categorical([levels[code] for code in codes], list(levels), ordered=True)


@pytest.mark.parametrize("test", RANK_TESTS)
@pytest.mark.parametrize(
    "levels", [["never", "seldom", "at times", "often", "always"], [5, 4, 3, 2, 1]]
)
def test_ordered_categories_are_ranked_in_their_order(test, levels):
    x, y = ordered(X, levels), pd.Series(ordered(Y, levels)).cat.remove_unused_categories()
    assert p(x, y.to_frame(), test) == p(X, Y, test)
    assert f'order: "{levels[0]}" < "{levels[1]}"' in two_sample_test(x, y, test).notes[0]


def test_categories_that_are_ascending_numbers_stay_numbers():
    x = ordered([0, 1, 2], [1, 10, 100])
    assert two_sample_test(x, [7], "mean-difference").statistic == 30


@pytest.mark.parametrize(
    "form",
    [
        lambda v: np.array(v)[:, np.newaxis],
        lambda v: pd.DataFrame({"a": v}),
        lambda v: [[i] for i in v],
        lambda v: np.ma.array(v)[:, np.newaxis],
    ],
)
def test_a_single_column_is_a_sample(form):
    assert p(form(X), form(Y)) == p(X, Y)


@pytest.mark.parametrize("test", RANK_TESTS)
@pytest.mark.parametrize("center", [None, "median"])
def test_infinities_are_the_extreme_ranks(test, center):
    def extreme(big):
        return p([big, 1, -big, 5, 2], [-3, 4, 2, Decimal(big), 0], test, center=center)

    assert extreme(math.inf) == extreme(1000)


@pytest.mark.parametrize(
    ("x", "y", "options", "cause"),
    [
        (np.array([1], "m8[Y]"), np.array([1], "m8[D]"), {}, "months or years and y holds dur"),
        (np.array([1], "m8[s]"), [1], {}, "y holds numbers"),
        ([np.timedelta64(1, "s"), 2], [1], {}, "x mixes"),
        (np.array(["2020-01-01"], "M8[D]"), [1], {}, "starting date"),
        (ordered([0], "ab"), ordered([0], "ba"), {}, "same order"),
        (ordered([0], [2, 1]), ordered([0], [1, 2]), {}, "x holds ordered categories"),
        (pd.Categorical(["a", "b"]), [1], {}, "no order"),
        (ordered([0], "ab"), ordered([1], "ab"), {"test": "mean-difference"}, "distances"),
        (ordered([0], "ab"), ordered([1], "ab"), {"center": "median"}, "distances"),
        ([math.inf], [1], {"center": "median"}, "median is infinite"),
        ([math.inf], [1], {"test": lambda a, b: a[0]}, "Value 1 of x is infinite"),
        ([10**400], [1], {}, "range of a float"),
        ([Decimal("1e-999999999")], [1], {}, "range of a float"),
        (np.array(3), [1], {}, "one dimension"),
    ],
)
def test_what_cannot_be_compared_is_named(x, y, options, cause):
    with pytest.raises(moodviz.InputError, match=cause):
        two_sample_test(x, y, **options)


@pytest.mark.parametrize(
    "unit", [lambda v: 1000 + v / 1024, lambda v: 2**27 + 16 * v, lambda v: v / 3, lambda v: v / 10]
)
def test_short_floats_keep_the_ties_of_their_sums(unit):
    x, y = np.array([2, 9, 8, 23, 30]), np.array([1, 11, 10, 20, 6, 18])
    narrow = unit(x).astype(np.float32), unit(y).astype(np.float32)
    assert p(*narrow, "mean-difference") == p(x, y, "mean-difference")
    assert p(*narrow, "mood", center="median") == p(x, y, "mood", center="median")


def test_large_integers_that_stay_distinct_can_be_ranked():
    x, y = np.random.default_rng(0).integers(10**18, size=(2, 8))
    assert p(x, y) == p(x / 1e18, y / 1e18)
    with pytest.raises(moodviz.InputError, match="more digits"):
        two_sample_test(x, y, "mean-difference")


@pytest.mark.parametrize("other", [np.float32(0.1), 0.1])
def test_a_long_double_that_was_written_down_ties_with_the_same_decimal(other):
    assert two_sample_test([np.longdouble("0.1")] * 4, [other] * 4, "wilcoxon").pvalue == 1


def test_an_arrow_dictionary_keeps_its_order_and_its_nulls():
    levels = [40, 30, 20, 10]
    columns = {"x": [40, 40, 30, 30, None], "y": [20, 20, 10, 10, None]}
    table = pa.table({name: pd.Categorical(v, levels, ordered=True) for name, v in columns.items()})
    for held in (table, table.to_pandas(types_mapper=pd.ArrowDtype)):
        assert p(held["x"], held["y"])["less"] == 1 / 70
        many = moodviz.two_sample_tests([held["x"]], held["y"], "wilcoxon", nan_policy="omit")
        assert many.pvalue.tolist() == [2 / 70]
    encoded = pa.chunked_array([[1, 2, 3, None, None]]).dictionary_encode()
    assert p(encoded, [4, 5, 6])["less"] == 1 / 20


def test_a_sparse_series_keeps_its_short_floats():
    sparse = pd.Series([0.1] * 4 + [np.nan], dtype="Sparse[float32]")
    assert p(sparse, [0.1] * 4)["two-sided"] == 1
