"""Each sentence of "Why this shape?", against a list of all the arrangements."""

import re
from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from moodviz.distribution.family import PATTERNS, Family
from moodviz.statistics import MOOD, PAIRS, TWO_SAMPLES
from moodviz.statistics.own_scores import sum_of
from moodviz.teaching.why import Why

SUMS = [
    TWO_SAMPLES.tests[name] for name in TWO_SAMPLES.rank_tests if TWO_SAMPLES.tests[name].is_sum
]
DOUBLING = tuple(2.0**i for i in range(12))
CASES = [
    *(
        (Family(test, ties), sizes)
        for test in SUMS
        for ties in (None, PATTERNS["ratings-5"], PATTERNS["half-zeros"])
        for sizes in ((5, 5), (7, 7), (3, 11), (9, 4))
    ),
    *((Family(PAIRS.tests[name]), (n,)) for name in PAIRS.rank_tests for n in (6, 11)),
    *((Family(sum_of(DOUBLING), scores=DOUBLING), sizes) for sizes in ((6, 6), (2, 10))),
]


def numbers(sentence):
    found = re.findall(r"none(?= of the| as far)|−?\d[\d,]*(?:\.\d+)?", sentence)
    return [
        0 if each == "none" else float(each.replace("−", "-").replace(",", "")) for each in found
    ]


@pytest.mark.parametrize(("family", "sizes"), CASES)
def test_each_sentence_is_true(family, sizes):
    why = Why(family, sizes)
    if not why.null.problem.deviation:  # the median test, where the median is the least value
        assert len(set(why.scores)) == 1
        return
    a, places = why.scores, range(sum(sizes))
    taken = range(len(a) + 1) if len(sizes) == 1 else sizes[:1]
    subsets = [each for size in taken for each in combinations(places, size)]
    sums = np.array([a[list(each)].sum() for each in subsets]) + family.statistic.constant(sizes[0])
    z = stats.zscore(sums)
    scores, bar, skewness, kurtosis = why.sentences()

    squares = (a if len(sizes) == 1 else a - a.mean()) ** 2
    assert numbers(scores)[-1] == pytest.approx(100 * squares.max() / squares.sum(), rel=0.05)

    first, last = why.histogram.first[why.bar], why.histogram.last[why.bar]
    inside = {
        each for each, s in zip(subsets, sums, strict=True) if first - 1e-9 <= s <= last + 1e-9
    }
    assert f"holds {len(inside):,} of {len(subsets):,} arrangements" in bar
    assert set(why.arrangements) <= inside
    assert len(set(why.arrangements)) == min(len(inside), 32)
    if "from each pair" in bar:
        paired = [
            each for each in inside if len({min(r, len(a) - 1 - r) for r in each}) == sizes[0]
        ]
        assert f"the {len(paired):,} ways" in bar
        assert ("among them" in bar) == (len(paired) < len(inside))
        assert a == pytest.approx(a[::-1])

    upper, lower = 100 * np.mean(z >= 2 - 1e-9), 100 * np.mean(z <= -2 + 1e-9)
    if "tails are alike" in skewness:
        assert np.sort(z) == pytest.approx(-np.sort(z)[::-1], abs=1e-9)
    else:
        assert numbers(skewness)[0] == pytest.approx(stats.skew(z), abs=0.0051)
        assert numbers(skewness)[-3:] == pytest.approx([upper, 2, lower], rel=0.005)
        assert "upper tail the heavier" not in skewness or upper > lower
        assert "lower tail the heavier" not in skewness or upper < lower

    far, normal = 100 * np.mean(abs(z) >= 2.5 - 1e-9), 200 * stats.norm.sf(2.5)
    assert numbers(kurtosis)[0] == pytest.approx(stats.kurtosis(z), abs=0.0051)
    assert numbers(kurtosis)[-3:] == pytest.approx([far, 2.5, normal], rel=0.005)
    assert "thins" not in kurtosis or far < normal
    assert "thickens" not in kurtosis or far > normal


def test_the_central_spike_is_one_rank_from_each_pair():
    assert "holds 32 of 252 arrangements: the 32 ways" in Why(Family(MOOD), (5, 5)).sentences()[1]
    assert (
        "168 of 3,432 arrangements: among them the 128" in Why(Family(MOOD), (7, 7)).sentences()[1]
    )


def test_a_wanted_value_opens_the_nearest_bar_and_one_out_of_range_the_tallest():
    opened = [Why(Family(MOOD), (5, 5), value).bar_in_words for value in (11, 69.9, 500)]
    assert opened == ["M = 11.25", "M = 71.25", "M = 41.25"]


def test_the_moments_shrink_as_the_samples_grow_in_proportion():
    shapes = Why(Family(MOOD), (5, 25)).shapes()
    assert shapes[5, 25][0] == pytest.approx(0.22, abs=0.005)
    assert np.all(np.abs(shapes[33, 167]) < np.abs(shapes[5, 25]) / 2)
