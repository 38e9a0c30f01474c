"""Bins hold equal numbers of lattice points, in every figure."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import DESIGNS

from moodviz.distribution.bins import Bins
from moodviz.distribution.histogram import null_histogram
from moodviz.distribution.null import Null
from moodviz.figures.player import player_data
from moodviz.samples.differences import differences
from moodviz.statistics import PAIRS
from moodviz.teaching.walkthrough import whole_walk


@given(st.integers(0, 50), st.integers(0, 5000), st.integers(1, 400))
def test_bins_cover_the_keys_and_overhang_both_ends_equally(lowest, span, most):
    bins = Bins.over(lowest, lowest + span, most)
    assert set(np.diff(bins.edges)) == {bins.width}
    assert 0 <= lowest - bins.edges[0] == bins.edges[-1] - 1 - (lowest + span) < bins.width
    assert bins.count <= most + 1


@pytest.mark.parametrize(("test", "sizes"), [("wilcoxon", (50, 51)), ("mood", (20, 20))])
def test_a_binned_symmetric_distribution_is_symmetric(test, sizes):
    histogram = null_histogram(Null(test, sizes))
    assert histogram.binned
    np.testing.assert_allclose(histogram.probabilities, histogram.probabilities[::-1], atol=1e-12)


@pytest.mark.parametrize(("test", "binned"), [("signed-rank", False), ("paired-mean", True)])
def test_the_flipped_signs_of_the_sleep_data_are_drawn_symmetric(test, binned):
    data = DESIGNS["pairs"]["sleep"]
    pooled = PAIRS.pooled([differences(np.array(data["x"]), np.array(data["y"]))])
    figure = player_data(whole_walk(PAIRS.tests[test], pooled))["spec"]
    counts = list(figure["data"][-1]["y"])
    assert (counts, sum(counts)) == (counts[::-1], 512)
    assert ("in bins" in figure["layout"]["xaxis"]["title"]["text"]) == binned
    assert binned or max(counts) <= 16
