"""Patterns of ties at any size, and what pictures and surveys make of them and of other curves."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import moodviz
from moodviz.distribution.family import PATTERNS, Family, TiePattern
from moodviz.distribution.histogram import finest_histogram, null_histogram
from moodviz.distribution.tail_ratios import tail_ratios
from moodviz.statistics import BLOCKS, GROUPS, MOOD
from moodviz.teaching.survey import survey


@pytest.mark.parametrize("name", PATTERNS)
def test_a_pattern_fills_every_total_and_keeps_its_shares_and_symmetry(name):
    pattern = PATTERNS[name]
    for total in range(2, 201):
        sizes = pattern.tie_sizes(total)
        assert sum(sizes) == total
        if pattern.untied:
            assert sizes == (total // 2, *[1] * (total - total // 2))
        else:
            assert sizes == sizes[::-1]
    if not pattern.untied:
        assert pattern.tie_sizes(7 * sum(pattern.shares)) == tuple(7 * s for s in pattern.shares)


def test_typed_ties_are_themselves_at_their_own_total():
    assert TiePattern("", (3, 1, 1, 5, 4)).tie_sizes(14) == (3, 1, 1, 5, 4)


def test_the_survey_of_ratings_agrees_with_the_hypergeometric_distribution():
    """On three symmetric levels, M only counts the values of x at the two ends."""
    found = survey(Family(MOOD, PATTERNS["ratings-3"]), 2, 0.05, "two-sided")
    for m in range(5, 101, 5):
        law = stats.hypergeom(2 * m, 6 * m // 5, m)
        counts = np.arange(m + 1)
        rejects = abs(counts - law.mean()) >= stats.norm.isf(0.025) * law.std()
        assert found.equal[m].size == pytest.approx(law.pmf(counts[rejects]).sum())
    assert found.adequate_from(0.05, 0.1) is None


def test_a_last_short_stay_in_the_band_is_not_called_adequate():
    found = survey(Family(MOOD, PATTERNS["ratings-3"]), 2, 0.05, "two-sided")
    early = replace(found, found={s: v for s, v in found.found.items() if s[0] <= 90})
    assert early.equal[90].is_adequate(0.05)
    assert early.adequate_from(0.05, 0.1) is None


def test_a_survey_follows_the_chosen_curve():
    found = survey(Family(MOOD, other_curve="edgeworth"), 2, 0.01, "greater")
    for m, n in (7, 7), (5, 25), (25, 5), (40, 40):
        d = moodviz.null_distribution(m, n)
        rejected = d.curve("edgeworth").at_least(d.support) <= 0.01
        assert found.found[m, n].size == pytest.approx(d.at_least(d.support[rejected][0]))


def test_the_f_curve_raises_more_false_alarms_than_chi_square():
    test = GROUPS.tests["kruskal-wallis"]
    by_f, usual = (tail_ratios(Family(test, None, curve).at((6, 6, 6))) for curve in ("f", ""))
    assert by_f.usual[1] < 0.99 < usual.usual[0]


def test_a_negative_tail_is_reported_and_limits_the_quoting():
    found = tail_ratios(Family(MOOD, other_curve="edgeworth").at((15, 15)))
    d = moodviz.null_distribution(15, 15)
    first = d.support[d.curve("edgeworth").at_least(d.support) < 0][0]
    expected = 2 * d.at_least(first), 2 * d.curve("edgeworth").at_least(first)
    assert found.negative_from == pytest.approx(expected)
    assert not found.quotable_throughout


def test_without_bins_each_value_of_friedmans_statistic_stands_alone():
    null = Family(BLOCKS.tests["friedman"]).at((6, 6, 6))
    stems, d = finest_histogram(null), moodviz.block_distribution(6, 3)
    assert null_histogram(null).binned
    assert stems.first.tolist() == d.support.tolist()
    assert stems.probabilities.tolist() == d.probabilities.tolist()
    assert np.nansum(stems.curve_heights(stems.first)) == pytest.approx(1)
