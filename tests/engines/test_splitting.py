"""Splitting against counting, and each walk against the statistic that it follows."""

from itertools import islice

import numpy as np
import pytest

import moodviz
from moodviz.basics import stopping
from moodviz.engines import monte_carlo
from moodviz.engines.counting import whole_table
from moodviz.engines.splitting.levels import climb
from moodviz.engines.splitting.walks import walk_of
from scripts.soak import far_tails

A, B = [1, 2, 2, 4, 7, 9, 9], [3, 1, 4, 4, 8, 6, 9]
SMALL = {
    **{
        test: moodviz.two_sample_test(A, B[:5], test)
        for test in ("mood", "david", "lepage", "cucconi")
    },
    **{
        test: moodviz.k_sample_test([A[:3], A[3:], B[:3]], test)
        for test in ("kruskal-wallis", "anova", "jonckheere")
    },
    **{test: moodviz.association_test(A, B, test) for test in ("spearman", "pearson", "kendall")},
    **{
        test: moodviz.block_test(np.column_stack([A, B, A[::-1]]), test)
        for test in ("friedman", "page")
    },
    "signed-rank": moodviz.paired_test(A, B),
}


@pytest.mark.parametrize("test", SMALL)
def test_free_swaps_lead_from_one_arrangement_to_the_counted_distribution(test):
    problem, rng, count = SMALL[test].problem, np.random.default_rng(0), 20_000
    walk = walk_of(problem)
    each = walk.population(np.repeat(walk.labels[:, np.newaxis], count, axis=1))
    for i, j in walk.swaps(600, rng):
        walk.swap(each, i, j, rng.random(count) < 0.5, np.full(count, -np.inf), 1)
    assert each.keys == pytest.approx(walk.population(each.labels).keys, rel=1e-9, abs=1e-3)
    table = whole_table(problem)
    between = (table.keys[1:] + table.keys[:-1]) / 2
    found = np.sort(each.keys).searchsorted(between) / count
    assert found == pytest.approx(table.below[1:-1], abs=0.015)


@pytest.mark.parametrize("test", ["spearman", "kendall", "jonckheere"])
def test_random_tables_have_the_counted_distribution(test):
    problem, draws = SMALL[test].problem, 50_000
    sampler = monte_carlo._tables(problem)
    keys = np.sort(monte_carlo.random_keys(problem, sampler, draws, np.random.default_rng(0)))
    table = whole_table(problem)
    assert keys.searchsorted(table.keys, "right") / draws == pytest.approx(
        table.below[1:], abs=0.01
    )


def test_the_interval_holds_the_exact_pvalue_in_every_design():
    tried = list(islice(far_tails.trials("quick"), 24))
    assert {trial.kind for trial in tried} == set(far_tails.KINDS)
    assert sum(trial.is_held for trial in tried) >= 23
    assert sum(1 / 2 < trial.found.pvalue / trial.exact < 2 for trial in tried) >= 21


def test_swaps_reach_every_place_of_a_large_tie():
    ratings = np.arange(5).repeat(200)
    walk = walk_of(moodviz.association_test(ratings, ratings, method="normal").problem)
    swaps = np.array(walk.swaps(5000, np.random.default_rng(0)))
    assert (ratings[swaps[:, 0]] < ratings[swaps[:, 1]]).sum() == 5000
    assert len(np.unique(swaps)) > 990 > 40 > np.bincount(swaps.ravel()).max()


def test_it_stops_when_the_visitor_leaves():
    def has_left():
        raise InterruptedError

    walk = walk_of(SMALL["spearman"].problem)
    with stopping.watched_by(has_left), pytest.raises(InterruptedError):
        climb(walk, np.inf, 1, 0.5, 100, 10, np.random.default_rng(0))
