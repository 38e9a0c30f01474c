"""Labels, workings and saved tables that a reader can check against the data."""

import re

import numpy as np
import pytest

import moodviz
from moodviz.basics.table_formats import latex_text
from moodviz.inference.working.ranks import ranks_table


@pytest.mark.parametrize("alternative", ["less", "greater"])
def test_a_one_sided_gap_is_always_in_the_upper_tail(alternative):
    x, y = [1, 2, 3, 7, 9], [4, 5, 6, 8, 10]
    result = moodviz.two_sample_test(x, y, "kolmogorov-smirnov", alternative=alternative)
    names = [each.name for each in moodviz.plot(result).data]
    assert any(name.startswith("D ≥") for name in names)
    assert not any("≤" in name for name in names)


def test_pearsons_deviations_follow_from_the_mean_as_it_is_written():
    years = [2001, 2002, 2004, 2005, 2009, 2010, 2012]
    step = moodviz.association_test(years, [1.5, 2, 2.2, 4, 3, 8, 9], "pearson").working()[2]
    mean = float(re.search(r"mean of x, ([\d.]+),", step.text)[1])
    assert f"(−{mean - 2001:.5g})²" in step.equations[0]


def test_the_ranks_of_blocks_are_saved_as_numbers():
    result = moodviz.block_test(np.array([[9.6, 1, 2], [3, 3, 5]]))
    rows = ranks_table(result, result.pooled).rows
    assert rows == [(1, 9.6, 1, 2, 3, 1, 2), (2, 3, 3, 5, 1.5, 1.5, 3)]


def test_greek_names_are_plain_latex():
    assert latex_text("TNF-α (µg), Δλ") == r"TNF-$\alpha$ ($\mu$g), $\Delta$$\lambda$"
    assert latex_text("Ομάδα Βίος ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ αβγδεζηθικλμνξοπρστυφχψω").isascii()
