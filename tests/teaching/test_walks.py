"""Signs flipped and values dealt, one arrangement at a time; and the curves' true sizes."""

import numpy as np
import pytest
from reference import every_dealt, every_signed, upper_tail
from scipy import stats

from moodviz.distribution.adequacy import true_size
from moodviz.distribution.null import Null
from moodviz.statistics import GROUPS, PAIRS
from moodviz.teaching.walkthrough import random_walk, whole_walk

D, SAMPLES = [1.5, -0.5, 0, 2, 0.5, 3], [[1, 2], [2, 7, 4], [5, 9]]
CASES = [
    *((PAIRS, test, [D], every_signed(test, D, "pratt")) for test in PAIRS.tests),
    (GROUPS, "kruskal-wallis", SAMPLES, every_dealt("wilcoxon", SAMPLES)),
    (GROUPS, "mood", SAMPLES, every_dealt("mood", SAMPLES)),
]


@pytest.mark.parametrize(("design", "test", "samples", "every"), CASES)
def test_a_walk_meets_every_arrangement_once(design, test, samples, every):
    pooled = design.pooled([np.array(each, float) for each in samples])
    walk = whole_walk(design.tests[test], pooled)
    values = walk.scored.problem.values(walk.keys)
    assert sorted(values) == pytest.approx(sorted(every))
    assert (values[0], walk.extreme.mean()) == pytest.approx((every[0], upper_tail(every)))
    assert walk.stages.tolist() == sorted(walk.stages)
    sampled = random_walk(design.tests[test], pooled, 20_000, seed=0)
    assert sampled.extreme.mean() == pytest.approx(upper_tail(every), abs=0.01)


def test_the_true_size_of_the_chi_square_test():
    every = every_dealt("wilcoxon", [[1, 2, 3], [4, 5, 6], [7, 8, 9]])
    size = np.mean([value >= stats.chi2.isf(0.05, 2) for value in every])
    found = true_size(Null("kruskal-wallis", (3, 3, 3), "groups"), 0.05, "two-sided", False)
    assert found.size == pytest.approx(size)


def test_the_true_size_of_the_normal_test_for_pairs():
    z = stats.zscore(np.array(every_signed("signed-rank", range(1, 10)), float))
    found = true_size(Null("signed-rank", (9,), "pairs"), 0.05, "two-sided", False)
    assert found.size == pytest.approx(np.mean(abs(z) >= stats.norm.isf(0.025)))
