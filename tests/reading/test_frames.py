"""The types that a DataFrame has and a file does not."""

import pandas as pd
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
    assert 'Dropped "s" from every value of "a".' in samples.notes
