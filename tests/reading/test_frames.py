"""The types that a DataFrame has and a file does not."""

from datetime import timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import moodviz


def ordered(values, levels=(4, 3, 2, 1)):
    return pd.Categorical(values, levels, ordered=True)


@pytest.mark.parametrize("read", [moodviz.read_samples, moodviz.read_pairs, moodviz.read_groups])
def test_values_never_lose_the_order_of_their_categories(read):
    frame = pd.DataFrame({"a": ordered([1, 4, 1]), "b": ordered([3, 2, 4])})
    with pytest.raises(moodviz.InputError, match='"a" holds ordered categories'):
        read(frame)
    ascending = frame.apply(lambda column: column.cat.reorder_categories([1, 2, 3, 4]))
    assert read(ascending).samples[1].tolist() == [3, 2, 4]


def test_ordered_categories_may_name_the_groups():
    frame = pd.DataFrame({"group": ordered([1, 1, 2, 2]), "value": [1.5, 2.7, 3.1, 4]})
    assert moodviz.read_samples(frame).y.tolist() == [3.1, 4]


def test_a_frequency_table_must_list_its_categories_in_their_order():
    levels = ordered(["low", "mid", "high"], ["low", "mid", "high"])
    frame = pd.DataFrame({"rating": levels, "a": [1, 0, 2], "b": [3, 3, 1]})
    assert moodviz.read_samples(frame, layout="counts").x.tolist() == [1, 3, 3]
    for other in (frame.iloc[[1, 0, 2]], frame.assign(rating=ordered([4, 3, 2]))):
        with pytest.raises(moodviz.InputError, match="ordered categories"):
            moodviz.read_samples(other, layout="counts")


def test_durations_are_read_in_seconds():
    a, b = pd.to_timedelta(["1.5s", None, "1D"]), pd.to_timedelta(["1.234s", "-1ns", "100s"])
    samples = moodviz.read_samples(pd.DataFrame({"a": a, "b": b}))
    assert (samples.x.tolist(), samples.y.tolist()) == ([1.5, 86_400], [1.234, -1e-9, 100])
    assert 'Read the durations in "a" as seconds.' in samples.notes


@pytest.mark.parametrize("dtype", ["m8[s]", "duration[ms][pyarrow]"])
def test_durations_that_repeat_are_values_all_the_same(dtype):
    seconds = pd.DataFrame({"a": [60, 60, 90, 90, 60, 90], "b": [30, 45, 50, 70, 80, 20]})
    samples = moodviz.read_samples(seconds.astype("m8[s]").astype(dtype))
    assert [samples.x.tolist(), samples.y.tolist()] == seconds.T.to_numpy().tolist()


def test_a_dictionary_may_have_a_null_among_its_levels():
    encoded = pa.array([1.5, None, 2.5, 7]).dictionary_encode(null_encoding="encode")
    frame = pd.DataFrame({"a": pd.arrays.ArrowExtensionArray(encoded), "b": [4.1, 8.2, 9.3, 2.7]})
    assert moodviz.read_samples(frame).x.tolist() == [1.5, 2.5, 7]
    assert moodviz.two_sample_test(frame["a"], frame["b"], nan_policy="omit").m == 3


A, B = [12.1, 14.3, 11.8, 13.5, 12.9], [15.2, 16.8, 14.9, 17.1, 15.5]


@pytest.mark.parametrize("label", ["Total", "mean", "All"])
@pytest.mark.parametrize("read", [moodviz.read_samples, moodviz.read_pairs])
def test_a_row_that_the_index_calls_a_summary_is_set_aside(label, read):
    frame = pd.DataFrame({"A": A, "B": B})
    frame.loc[label] = [13, 16]
    found = read(frame)
    assert (found.x.tolist(), found.y.tolist()) == (A, B)
    assert 'Skipped row 7 ("13, 16") as a summary, going by the index.' in found.notes
    overruled = read(frame, rows=(1, 7))
    assert len(overruled.x) == 6
    assert f'the index calls "{label}" as data' in overruled.notes[0]


def test_max_among_names_is_a_name():
    frame = pd.DataFrame({"A": A, "B": B}, index=["Ann", "Bo", "Cy", "Di", "Max"])
    assert moodviz.read_samples(frame).x.tolist() == A
    assert moodviz.read_samples(frame.reset_index()).x.tolist() == A


@pytest.mark.parametrize("summary", ["sum", "mean"])
def test_margins_are_found_wherever_sorting_has_put_them(summary):
    long = pd.DataFrame({"A": A, "B": B}).rename_axis("site").reset_index().melt("site")
    table = long.pivot_table("value", "site", "variable", summary, margins=True)
    samples = moodviz.read_samples(table.sort_values("A", ascending=False), columns=["A", "B"])
    assert sorted(samples.x) == sorted(A)


def test_subtotals_are_found_at_any_level_of_the_index():
    block = pd.DataFrame({"A": A, "B": B})
    blocks = {"p": block, "q": block + 1.5}
    frame = pd.concat({k: pd.concat([b, b.agg(["sum"])]) for k, b in blocks.items()})
    assert moodviz.read_samples(frame).total == 20


def test_a_label_that_only_sounds_like_a_summary_gets_a_note():
    frame = pd.DataFrame({"A": A, "B": B}, index=["Bad", "Average", "Fair", "Good", "Best"])
    samples = moodviz.read_samples(frame)
    assert samples.x.tolist() == A
    assert 'Read what the index calls "Average" as data.' in samples.notes[0]


@pytest.mark.parametrize(
    ("values", "options"),
    [([], {}), ([np.nan] * 3, {}), (A, {"rows": (50, 60)}), ([], {"group": "a", "value": "b"})],
)
def test_an_empty_frame_is_refused(values, options):
    with pytest.raises(moodviz.InputError, match="The DataFrame has no values"):
        moodviz.read_samples(pd.DataFrame({"a": values, "b": values}), **options)


@pytest.mark.parametrize("labels", [{}, {"id": [1, 2, 3, 4, 5, "Total"]}])
def test_a_total_is_found_as_in_a_file(labels):
    columns = {"A": [47, 54, 55, 53, 55], "B": [55, 48, 51, 54, 54], "C": [50, 53, 51, 55, 54]}
    frame = pd.DataFrame(labels | {name: [*each, sum(each)] for name, each in columns.items()})
    assert [s.tolist() for s in moodviz.read_groups(frame).samples] == list(columns.values())


@pytest.mark.parametrize(
    "typed",
    [
        np.float32,
        lambda values: [Decimal(str(value)) for value in values],
        lambda values: pd.to_timedelta([round(1000 * value) for value in values], unit="ms"),
        lambda values: pd.Series([timedelta(seconds=value) for value in values], dtype=object),
    ],
)
def test_typed_numbers_have_no_decimal_mark(typed):
    a, b = [1.234, 5.678, 2.345, 9.871], [7, 2, 9, 4]
    samples = moodviz.read_samples(pd.DataFrame({"a": typed(a), "b": typed(b)}), decimal="comma")
    assert (samples.x.tolist(), samples.y.tolist()) == (a, b)


def test_durations_beside_numbers_are_refused():
    frame = pd.DataFrame({"A": pd.to_timedelta(A, unit="min"), "B": B})
    with pytest.raises(moodviz.InputError, match='"A" holds durations and "B" holds numbers'):
        moodviz.read_samples(frame)
    with pytest.raises(moodviz.InputError, match="Give it in seconds"):
        moodviz.two_sample_test(frame["A"], frame["A"], shift=timedelta(seconds=1))


def test_ordered_words_alone_are_refused_by_name():
    words = pd.Categorical(["low", "high", "high", "low"], ["low", "high"], ordered=True)
    with pytest.raises(moodviz.InputError, match='"rating" holds ordered categories'):
        moodviz.read_samples(pd.DataFrame({"arm": list("aabb"), "rating": words}))
