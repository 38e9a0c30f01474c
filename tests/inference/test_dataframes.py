"""DataFrames of pandas, Polars and Arrow: their indexes, their groups and their empty samples."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import stats

import moodviz
from moodviz import InputError, k_sample_test, read_groups, read_pairs, two_sample_tests

BEFORE = pd.DataFrame({"id": [7, 3, 9, 4, 1, 6], "v": [10.5, 31.2, 52.1, 18.9, 44.0, 25.3]})
AFTER = BEFORE.assign(v=BEFORE["v"] + np.arange(1, 7) / 10).iloc[[3, 5, 0, 4, 1, 2]]
LONG = pd.DataFrame(
    {"dose": np.repeat([1, 2, 3], 4), "y": np.resize([20.5, 31.1, 25.2, 28.4, 22.9], 12)}
)
SAMPLES = [each.tolist() for _, each in LONG.groupby("dose")["y"]]
KINDS = [pd.DataFrame, pl.from_pandas, pa.Table.from_pandas]


def test_a_named_index_pairs_the_values():
    long = pd.concat([BEFORE.assign(t="pre"), AFTER.assign(t="post")])
    frames = BEFORE.set_index("id"), AFTER.set_index("id")
    for given in (
        [long.set_index("id")],
        [long.set_index(["t", "id"])],
        frames,
        [frame["v"] for frame in frames],
    ):
        pairs = read_pairs(*given)
        assert moodviz.paired_test(pairs.x, pairs.y).pvalue == 2 / 64


def test_a_named_index_can_hold_the_groups_and_is_never_a_sample():
    assert [each.tolist() for each in read_groups(LONG.set_index("dose")).samples] == SAMPLES
    wide = BEFORE.assign(w=BEFORE["v"][::-1].to_numpy()).rename(columns={"id": "rat"})
    for frame in (wide.set_index("rat"), wide.assign(rat=list("aabbcc")).set_index("rat")):
        assert read_groups(frame).names == read_pairs(frame, columns=[1, 2]).names == ("v", "w")


@pytest.mark.parametrize("kind", KINDS)
def test_the_codes_of_groups_are_not_tested_as_a_sample_in_silence(kind):
    for groups in (LONG["dose"], LONG["dose"].map("dose {}".format)):
        with pytest.raises(InputError, match=r'"group" holds groups.*read_groups'):
            k_sample_test(kind(pd.DataFrame({"group": groups, "y": LONG["y"]})))
    with pytest.warns(UserWarning, match='"dose" could hold a sample, or the codes.*read_groups'):
        assert "read_groups" in k_sample_test(kind(LONG)).notes[0]


@pytest.mark.parametrize(
    "grouped",
    [
        LONG.groupby("dose")["y"],
        LONG.groupby("dose"),
        pl.from_pandas(LONG).group_by("dose", maintain_order=True),
    ],
)
def test_a_groupby_is_its_groups(grouped):
    result = k_sample_test(grouped)
    assert (result.names, result.notes) == (("1", "2", "3"), ())
    assert result.statistic == pytest.approx(stats.kruskal(*SAMPLES).statistic)


def test_a_groupby_says_what_it_lacks():
    with pytest.raises(InputError, match="Say which column has the values"):
        k_sample_test(LONG.assign(z=LONG["y"]).groupby("dose"))
    unlabelled = LONG.assign(dose=LONG["dose"].where(LONG.index > 0))
    assert k_sample_test(unlabelled.groupby("dose")["y"]).notes == (
        "Left out 1 row without a group.",
    )


def test_an_empty_group_is_left_out_with_a_note():
    for empty in ([], [np.nan, None]):
        result = k_sample_test({"a": [1, 2], "b": empty, "c": [3, 5]}, nan_policy="omit")
        assert (result.names, result.pvalue) == (("a", "c"), pytest.approx(2 / 6))
        assert result.notes[0] == 'Left out group 2 ("b"), which has no values.'
    with pytest.raises(InputError, match="missing"):
        k_sample_test([[1, 2], [np.nan], [3, 5]])


@pytest.mark.parametrize("empty", [[0], [1], [0, 1, 2]])
def test_an_empty_row_does_not_stop_a_batch(empty):
    x = np.array([[1.0, 2, 3], [4, 5, 9], [9, 10, 11]])
    expected = two_sample_tests(x, [6.0, 7, 8], "wilcoxon").pvalue
    x[empty], expected[empty] = np.nan, np.nan
    many = two_sample_tests(x, [6.0, 7, 8], "wilcoxon", nan_policy="omit")
    np.testing.assert_array_equal(many.pvalue, expected)
    assert np.flatnonzero(many.method == "none").tolist() == empty
    assert many.notes["A sample has no values, so there is no test."] == tuple(empty)


@pytest.mark.parametrize("kind", KINDS[1:])
def test_polars_and_arrow_tables_read_as_pandas_does(kind):
    wide = pd.DataFrame({"Oak": [1.5, None, 4, 2.5], "Elm": [3, 5.5, 6, 0.5]})
    assert read_pairs(kind(wide)).y.tolist() == [3, 6, 0.5]
    assert len({str(k_sample_test(each, nan_policy="omit")) for each in (kind(wide), wide)}) == 1
    many = (
        two_sample_tests(each, [0, 9], axis=0, nan_policy="omit") for each in (kind(wide), wide)
    )
    assert len({tuple(each.pvalue) for each in many}) == 1
    labelled = LONG.assign(dose=pd.Categorical(LONG["dose"].map("dose {}".format)))
    assert [each.tolist() for each in read_groups(kind(labelled)).samples] == SAMPLES


def test_a_lazy_frame_is_refused_by_name():
    with pytest.raises(InputError, match="LazyFrame is not a table in memory"):
        read_groups(pl.from_pandas(LONG).lazy())


def test_a_polars_enum_is_ordered_categories():
    levels = ["low", "mid", "high"]
    x, y = ["low", "mid", "low", "low"], ["high", "mid", None, "high"]
    results = [
        moodviz.two_sample_test(kind(x), kind(y), "wilcoxon", nan_policy="omit")
        for kind in (
            lambda words: pl.Series(words, dtype=pl.Enum(levels)),
            lambda words: pd.Categorical(words, levels, ordered=True),
        )
    ]
    assert results[0] == results[1]
    with pytest.raises(InputError, match="have no order"):
        moodviz.two_sample_test(pl.Series(x, dtype=pl.Categorical), x)


@pytest.mark.parametrize("column", [pl.Series, pa.array, lambda values: pa.chunked_array([values])])
def test_a_column_of_polars_or_arrow_is_a_file_of_one_sample(column):
    read = moodviz.read_samples(column([1.5, None, 4.0]), column([3.0, 5.5]))
    assert (read.x.tolist(), read.y.tolist()) == ([1.5, 4], [3, 5.5])


def test_arrows_batches_and_views_of_text_are_read():
    labels = pa.array(LONG["dose"].map("dose {}".format).tolist(), pa.string_view())
    for kind in (pa.table, pa.record_batch):
        read = read_groups(kind({"dose": labels, "y": LONG["y"].tolist()}))
        assert [each.tolist() for each in read.samples] == SAMPLES


def test_integers_of_128_bits_keep_every_digit():
    given = {"a": [10**20 + k for k in (1, 2, 7)], "b": [10**20 + k for k in (4, 5, 9)]}
    frame = pl.DataFrame(given, schema=dict.fromkeys(given, pl.Int128))
    assert moodviz.two_sample_test(frame["a"], frame["b"], "wilcoxon").statistic == 8
    assert k_sample_test(frame).pvalue == k_sample_test(given).pvalue
    assert moodviz.read_samples(frame.select(pl.all() % 10)).y.tolist() == [4, 5, 9]
