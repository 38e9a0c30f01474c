"""A rank statistic that a user defines is counted with its own scores, whatever they are."""

import math
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from reference import pvalues

import moodviz
from moodviz.statistics import STATISTICS, Aspect, RankStatistic

X, Y = [4, 6, 7, 9], [1, 2, 3, 5, 8]
# Each with something in exact arithmetic that orders samples as the sum of its scores does.
SCORES = {
    "share": (lambda r, total: r / (total + 1), sum),
    "negative": (lambda r, total: (r - 7) / 3, sum),
    "large": (lambda r, total: 1e15 * r**2 / 7, lambda ranks: sum(r * r for r in ranks)),
    "small": (lambda r, total: r / 1e9, sum),
    "harmonic": (lambda r, total: -1 / r, lambda ranks: -sum(1 / r for r in ranks)),
    "logarithm": (lambda r, total: np.log(r), math.prod),
}


@pytest.fixture
def define(monkeypatch):
    def add(score, **more):
        words = dict.fromkeys(("name", "label", "title", "symbol", "formula", "meaning"), "own")
        own = RankStatistic(
            **words, compares=Aspect.LOCATION, rises_with_x=True, score=score, **more
        )
        monkeypatch.setitem(STATISTICS, "own", own)

    yield add
    moodviz.clear_cache()


def test_a_share_of_the_ranks_is_not_rounded_to_quarters(define):
    define(SCORES["share"][0])
    result = moodviz.two_sample_test(X, Y, "own")
    assert (result.statistic, result.pvalue) == pytest.approx((2.6, 24 / 126))


@pytest.mark.parametrize("denominator", [4, None])
@pytest.mark.parametrize("name", SCORES)
@pytest.mark.parametrize(
    ("x", "y"), [(X, Y), ([2, 3, 4], [1, 5, 6, 7, 8]), ([2, 2, 5], [1, 3, 5, 8])]
)
def test_sums_that_are_equal_tie(define, name, denominator, x, y):
    score, order = SCORES[name]
    define(score, denominator=denominator)
    both = [*x, *y]
    ranks = [sum(v < value for v in both) + Fraction(both.count(value) + 1, 2) for value in both]
    expected = pvalues("own", [order(each) for each in combinations(ranks, len(x))], "double")
    result = moodviz.two_sample_test(x, y, "own")
    assert {side: p.value for side, p in result.pvalues.items()} == pytest.approx(expected)


def test_fractions_reach_as_far_as_whole_ranks(define):
    define(SCORES["share"][0])
    x, y = np.random.default_rng(0).normal(size=(2, 80)).round(1)
    for ties in ("midrank", "average-scores"):
        result = moodviz.two_sample_test(x, y, "own", ties=ties, method="exact")
        assert result.pvalue == pytest.approx(moodviz.two_sample_test(x, y, "wilcoxon").pvalue)


def test_an_infinite_score_is_refused(define):
    define(lambda r, total: np.where(r == total, np.inf, r))
    with pytest.raises(moodviz.InputError, match="finite number"):
        moodviz.two_sample_test(X, Y, "own")
