"""The figure for a paper."""

import numpy as np
import pytest

import moodviz

X, Y = [3, 3, 3, 5, 8, 9], [1, 2, 2, 4, 6, 7]
NAMED = {"names": ("<b>WT", "KO"), "variable": "IL-6 (pg/mL)"}


def traces(figure):
    return {each.name: (np.array(each.x), np.array(each.y)) for each in figure.data}


def test_every_value_has_a_place_of_its_own_under_its_name():
    figure = moodviz.plot(moodviz.two_sample_test(X, Y, "wilcoxon", **NAMED), "paper")
    across, up = traces(figure)["Value"]
    assert (up.tolist(), across.round().tolist()) == (X + Y, [0] * 6 + [1] * 6)
    assert len(set(zip(across, up, strict=True))) == 12
    assert set(traces(figure)["Median"][1]) == {4, 3}
    assert figure.layout.xaxis.ticktext == ("&lt;b&gt;WT", "KO")
    assert figure.layout.yaxis.title.text == "IL-6 (pg/mL)"


def test_pairs_and_blocks_are_joined_and_groups_are_not():
    for result in (moodviz.paired_test(X, Y), moodviz.block_test(np.c_[X, Y])):
        up = traces(moodviz.plot(result, "paper"))["Subject"][1]
        assert up.reshape(-1, 3)[:, :2].tolist() == np.c_[X, Y].tolist()
    assert "Subject" not in traces(moodviz.plot(moodviz.k_sample_test([X, Y]), "paper"))


def test_size_labels_and_p_are_the_users():
    result = moodviz.association_test(X, Y, names=("Dose", "Gain"))
    usual = moodviz.plot(result, "paper").layout
    assert usual.annotations[0].text == result.pvalues["two-sided"].equation
    own = moodviz.plot(result, "paper", width=127, y_label="Gain (g)", show_p=False).layout
    assert (own.width, own.annotations) == (5 * 96, ())
    assert (own.xaxis.title.text, own.yaxis.title.text) == ("Dose", "Gain (g)")


@pytest.mark.parametrize("look", [{"width": 5}, {"colour": "red"}, {"height": "tall"}])
def test_a_bad_option_is_named(look):
    with pytest.raises(moodviz.InputError, match=min(look)):
        moodviz.plot(moodviz.two_sample_test(X, Y), "paper", **look)
