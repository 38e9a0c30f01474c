"""Distributions with ties or with one's own scores, against every arrangement written out."""

import math
import pickle
from collections import Counter
from itertools import combinations, islice, permutations, product

import numpy as np
import pytest
from scipy import stats

import moodviz
from moodviz import InputError

SAVAGE = np.cumsum(1 / np.arange(8, 0, -1)).tolist()
OF_THE_RANKS = {
    "mood": lambda x, ranks: ((x - ranks.mean()) ** 2).sum(),
    "wilcoxon": lambda x, ranks: x.sum(),
    "mann-whitney-u": lambda x, ranks: x.sum() - len(x) * (len(x) + 1) / 2,
    "ansari-bradley": lambda x, ranks: np.minimum(x, len(ranks) + 1 - x).sum(),
    "klotz": lambda x, ranks: (stats.norm.ppf(x / (len(ranks) + 1)) ** 2).sum(),
    "david": lambda x, ranks: x.var(ddof=1),
}


def mid_ranks(tie_sizes):
    return stats.rankdata(np.repeat(range(len(tie_sizes)), tie_sizes))


def assert_is_that_of(distribution, values):
    counts = Counter(np.round(values, 9).tolist())
    assert distribution.support == pytest.approx(sorted(counts), abs=1e-8)
    assert distribution.probabilities * len(values) == pytest.approx(
        [counts[v] for v in sorted(counts)]
    )
    assert distribution.skewness() == pytest.approx(stats.skew(values), abs=1e-9)
    assert distribution.kurtosis() == pytest.approx(stats.kurtosis(values), abs=1e-9)


@pytest.mark.parametrize("test", OF_THE_RANKS)
@pytest.mark.parametrize(("m", "ties"), [(6, [3, 5, 4]), (7, [5, 1, 1, 1, 2]), (3, [1] * 8)])
def test_ties_and_the_arrangements_of_each_value(test, m, ties):
    ranks = mid_ranks(ties)
    every = list(combinations(ranks.tolist(), m))
    values = np.array([OF_THE_RANKS[test](np.array(x), ranks) for x in every])
    found = moodviz.null_distribution(m, len(ranks) - m, test, tie_sizes=ties)
    assert_is_that_of(found, values)
    for value in found.support:
        expected = [x for x, each in zip(every, values, strict=True) if abs(each - value) < 1e-8]
        assert sorted(found.arrangements_at(value)) == sorted(expected)


@pytest.mark.parametrize(
    "scores",
    [[1, 2, 4, 8, 16, 32], SAVAGE, [0.1, 0.2, 0.3, -0.7, 0.1, 1 / 3, 2 / 3], [5, -1, 0, 0, 9]],
)
@pytest.mark.parametrize("m", [2, 3, 4])
def test_own_scores(scores, m):
    found = moodviz.null_distribution(m, len(scores) - m, scores=scores)
    assert_is_that_of(found, [sum(each) for each in combinations(scores, m)])
    assert pickle.loads(pickle.dumps(found)).at_least(0.5) == found.at_least(0.5)


def test_tied_ranks_share_the_mean_of_ones_own_scores():
    found = moodviz.null_distribution(2, 3, scores=[1, 2, 4, 8, 16], tie_sizes=[2, 1, 2])
    assert_is_that_of(found, [sum(each) for each in combinations([1.5, 1.5, 4, 12, 12], 2)])


def test_tied_groups():
    values = [0, 0, 0, 1, 2, 2, 3]
    every = [stats.kruskal(p[:3], p[3:5], p[5:]).statistic for p in set(permutations(values))]
    assert_is_that_of(moodviz.k_sample_distribution([3, 2, 2], tie_sizes=[3, 1, 2, 1]), every)


@pytest.mark.parametrize("n", [2, 3, 4, 6])
def test_the_shape_of_spearmans_rho(n):
    every = [np.corrcoef(range(n), each)[0, 1] for each in permutations(range(n))]
    assert_is_that_of(moodviz.association_distribution(n), every)


def test_critical_values_and_the_command_follow_the_ties(command):
    ranks = mid_ranks([3, 5, 4])
    sums = np.array([sum(x) for x in combinations(ranks, 6)])
    found = moodviz.critical_values(6, 6, 0.05, "wilcoxon", tie_sizes=[3, 5, 4])
    assert found.lower == max(v for v in set(sums) if (sums <= v).mean() <= 0.05)
    assert found.upper == min(v for v in set(sums) if (sums >= v).mean() <= 0.05)
    _, csv, _ = command("table", "--test", "wilcoxon", "--sizes", 6, 6, "--tie-sizes", 3, 5, 4)
    assert f"6,6,0.05,{found.lower},{found.upper}," in csv


def test_the_central_spike_takes_one_rank_from_each_pair():
    at_five = sorted(moodviz.null_distribution(5, 5).arrangements_at(41.25))
    assert at_five == sorted(tuple(sorted(x)) for x in product(*((r, 11 - r) for r in range(1, 6))))
    assert len(list(moodviz.null_distribution(7, 7).arrangements_at(113.75))) == 168
    assert list(moodviz.null_distribution(5, 5).arrangements_at(41)) == []
    assert sorted(moodviz.paired_distribution(4).arrangements_at(4)) == [(1, 3), (4,)]


def test_the_first_arrangements_of_very_many_come_at_once():
    found = moodviz.null_distribution(300, 300, "wilcoxon")
    for ranks in islice(found.arrangements_at(90_150), 5):
        assert (len(set(ranks)), sum(ranks)) == (300, 90_150)


def test_values_that_are_all_tied_have_no_shape_and_no_curve():
    found = moodviz.null_distribution(3, 3, tie_sizes=[6])
    assert math.isnan(found.skewness())
    with pytest.raises(InputError, match="all arrangements give the same"):
        found.curve("edgeworth")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"tie_sizes": [3, 2]}, "add up to 5, but the samples hold 6"),
        ({"tie_sizes": [7, -1]}, "whole number"),
        ({"tie_sizes": "3,3"}, "lists how many"),
        ({"scores": [1, 2, 3]}, "one score for each of the m \\+ n = 6 ranks"),
        ({"scores": [1, 2, 3, 4, 5, "six"]}, "rank 6, 'six', is not a finite number"),
        ({"scores": [1, 2, 3, 4, 5, math.nan]}, "not a finite number"),
        ({"scores": range(6), "test": "klotz"}, "not both"),
    ],
)
def test_bad_ties_and_scores_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        moodviz.null_distribution(3, 3, **options)
