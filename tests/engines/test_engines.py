"""Each engine on its own, whether or not it would be chosen."""

import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import LATTICE_TESTS, TESTS
from scipy import stats

import moodviz
from moodviz.engines import checks, counting, inversion, monte_carlo
from moodviz.engines.counting import lattice
from moodviz.engines.inversion import nodes
from moodviz.engines.problems.subsets import SumProblem
from moodviz.samples.pooled import Pooled
from moodviz.statistics import STATISTICS

SAMPLE = st.sampled_from([2, 12]).flatmap(
    lambda top: st.lists(st.integers(0, top), min_size=2, max_size=6)
)


def scored(test, x, y, ties="midrank"):
    return STATISTICS[test].scored(Pooled.of(np.array(x, float), np.array(y, float)), ties)


def with_ties(test, m, n, pairs=0, levels=None, ties="midrank"):
    values = np.arange(m + n)
    rng = np.random.default_rng(m + n)
    if levels:
        values = rng.integers(levels, size=m + n)
    values[2 * rng.choice((m + n) // 2, pairs, replace=False)] += 1
    return scored(test, values[:m], values[m:], ties).problem


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("countable", [True, False], ids=["in counts", "in scaled weights"])
@given(x=SAMPLE, y=SAMPLE, ties=st.sampled_from(["midrank", "average-scores"]))
def test_every_counting_engine_equals_enumeration(test, countable, x, y, ties):
    data, total = scored(test, x, y, ties), len(x) + len(y)
    if not countable:
        vars(data.problem)["countable"] = None
    keys = data.keys(
        np.array([np.isin(range(total), c) for c in combinations(range(total), len(x))])
    )
    laws = [
        plan.build() for plan in counting.tail_plans(data.problem) if plan and plan.seconds < 0.02
    ]
    assert laws
    for law in laws:
        checks.check_law(law, data.problem)
    for law, key in product(
        laws, [data.observed, data.observed + 1, int(keys.min()), int(keys.max())]
    ):
        expected = (keys <= key).mean(), (keys >= key).mean(), (keys == key).mean()
        assert (law.at_most(key), law.at_least(key), law.exactly(key)) == pytest.approx(expected)
    if isinstance(data.problem, SumProblem) and test not in ("klotz", "van-der-waerden"):
        end = lattice.plan_end(data.problem, data.observed).build()
        assert end.at_most(data.observed) == pytest.approx((keys <= data.observed).mean())


@pytest.mark.parametrize(
    ("test", "m", "n", "pairs"),
    [("mood", 45, 38, 3), ("david", 17, 19, 0), ("david", 19, 14, 4), ("klotz", 12, 11, 2)],
)
def test_halves_equal_the_whole_table(test, m, n, pairs):
    problem = with_ties(test, m, n, pairs)
    table = counting.whole_table(problem)
    halves = next(
        plan for plan in counting.tail_plans(problem) if plan and "halves" in plan.engine
    ).build()
    for key in table.keys[np.linspace(0, len(table.keys) - 1, 7).astype(int)].tolist():
        for query in ("at_most", "at_least", "exactly"):
            assert getattr(halves, query)(key) == pytest.approx(
                getattr(table, query)(key), rel=1e-12, abs=0
            )


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(
    ("m", "n", "levels"), [(18, 172, 3), (40, 29, 5), (9, 400, 6), (30, 35, 4)]
)
def test_engines_agree_where_counts_pass_a_floats_precision(test, m, n, levels):
    problem = with_ties(test, m, n, levels=levels)
    key = int(problem.moments[0] - problem.deviation)
    plans = [plan for plan in counting.tail_plans(problem) if plan and plan.cost(1) < 0.3]
    found = [plan.build().at_most(key) for plan in plans]
    ways = Counter()
    for taken in product(*(range(min(c, problem.size) + 1) for c in problem.counts[1:].tolist())):
        if (rest := problem.size - sum(taken)) >= 0:
            sums = problem.features @ np.array([[rest, *taken]]).T
            weight = math.prod(map(math.comb, problem.counts.tolist(), (rest, *taken)))
            ways[bool(problem.keys(sums)[0] <= key)] += weight
    assert found == pytest.approx(
        [ways[True] / math.comb(m + n, m)] * max(1, len(plans)), rel=1e-12
    )


def _errors(problem, levels, cumulative=True):
    """Of inversion against counting, in both tails; None where it stepped aside."""
    for side in (problem, problem.mirrored()[0]):
        table, tail = lattice.plan_table(side).build(), inversion.LowerTail(side)
        for level in levels:
            key = int(table.keys[table.below[1:].searchsorted(level)])
            found = tail.probability(key, cumulative)
            counted = table.at_most(key) if cumulative else table.exactly(key)
            yield None if found is None else abs(found / counted - 1)


@pytest.mark.parametrize(
    ("test", "m", "n", "options", "levels"),
    [
        ("mood", 100, 100, {}, (0.45, 0.01, 1e-10, 1e-17)),
        ("mood", 70, 70, {"pairs": 2}, (0.45, 0.01)),
        ("mood", 35, 140, {}, (0.3, 1e-3)),
        ("wilcoxon", 200, 200, {"pairs": 3}, (0.45, 1e-5, 1e-40)),
        ("wilcoxon", 150, 150, {"levels": 30}, (0.45, 1e-5, 1e-20)),
        ("wilcoxon", 400, 30, {}, (0.45, 1e-5)),
        ("ansari-bradley", 200, 201, {"levels": 2000}, (0.45, 1e-5, 1e-40)),
        ("siegel-tukey", 90, 100, {"levels": 600}, (0.45, 1e-5, 1e-12)),
    ],
)
def test_inversion_equals_counting(test, m, n, options, levels):
    problem = with_ties(test, m, n, **options)
    assert max(_errors(problem, levels)) < 1e-10
    assert max(_errors(problem, levels[:1], cumulative=False)) < 1e-10


@pytest.mark.parametrize(
    ("test", "size", "pairs"), [("mood", 110, 0), ("wilcoxon", 180, 1), ("siegel-tukey", 160, 2)]
)
def test_screening_by_bisection_finds_every_lobe(test, size, pairs, monkeypatch):
    monkeypatch.setattr(nodes, "_ALWAYS_TRANSFORM", 0)
    monkeypatch.setattr(nodes, "_LONGEST_TRANSFORM", 0)
    assert max(_errors(with_ties(test, size, size, pairs), (0.4, 1e-4))) < 1e-10


@pytest.mark.parametrize(
    ("test", "m", "n", "options"),
    [
        ("mood", 30, 30, {"levels": 4}),
        ("mood", 10, 90, {}),
        ("mood", 20, 20, {"pairs": 5}),
    ],
)
def test_inversion_is_right_or_steps_aside(test, m, n, options):
    errors = list(_errors(with_ties(test, m, n, **options), (0.3, 1e-4, 1e-9, 1e-300)))
    assert None in errors
    assert all(error is None or error < 1e-9 for error in errors)


def _with_groups(total, groups):
    values, rng = np.arange(total), np.random.default_rng(0)
    for size, start in zip(groups, 10 * rng.permutation(total // 10), strict=False):
        values[start : start + size] = start
    rng.shuffle(values)
    return values[: total // 2], values[total // 2 :]


@pytest.mark.parametrize(
    ("test", "groups"), [("siegel-tukey", [2, 3]), ("siegel-tukey", [5]), ("wilcoxon", [2, 4, 3])]
)
def test_lobes_that_share_their_work_equal_counting(test, groups, monkeypatch):
    monkeypatch.setattr(nodes, "_WEIGHT_FOR_BISECTION", 30)
    monkeypatch.setattr(nodes, "_directly", None)
    problem = scored(test, *_with_groups(240, groups)).problem
    assert max(_errors(problem, (0.4, 1e-4))) < 1e-10
    assert max(_errors(problem, (0.4,), cumulative=False)) < 1e-10


@pytest.mark.parametrize("test", LATTICE_TESTS)
def test_ties_of_many_sizes_at_ten_thousand_stay_exact(test):
    result = moodviz.two_sample_test(*_with_groups(20_000, [2, 3, 4, 5, 6, 7]), test)
    assert (result.method, result.pvalue) == (
        "inversion",
        pytest.approx(result.normal_pvalue, abs=1e-4),
    )


def test_inversion_at_ten_thousand_equals_the_edgeworth_series():
    """For Wilcoxon's test the series is off by terms in 1/N², here about 1e-9."""
    size, total = 10_000, 20_000
    d = moodviz.null_distribution(size, size, "wilcoxon")
    kurtosis = -1.2 * (3 * size**2 + total) / (size**2 * (total + 1))
    for z in (-0.5, -2.0):
        t = math.floor(d.mean() + z * d.std())
        u = (t + 0.5 - d.mean()) / d.std()
        expected = stats.norm.cdf(u) - stats.norm.pdf(u) * kurtosis / 24 * (u**3 - 3 * u)
        assert d.cdf(t) == pytest.approx(expected, abs=1e-9)


def test_inversion_equals_gaussian_binomial_coefficients_in_integers():
    m, n, u = 300, 320, 30_000
    counts = np.array([1] + [0] * u, dtype=object)
    for i in range(1, m + 1):
        counts[n + i :] = counts[n + i :] - counts[: -(n + i)]
        for start in range(i):
            counts[start::i] = counts[start::i].cumsum()
    expected = counts.sum() / math.comb(m + n, m)
    problem = with_ties("wilcoxon", m, n)
    found = inversion.LowerTail(problem).probability(problem.bounds[0] + u, True)
    assert found == pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize("test", LATTICE_TESTS)
def test_a_rating_scale_is_exact(test):
    rng = np.random.default_rng(0)
    x, y = rng.integers(5, size=300), rng.integers(5, size=1500)
    exact = moodviz.two_sample_test(x, y, test, alternative="less")
    low, high = moodviz.two_sample_test(
        x, y, test, alternative="less", method="monte-carlo", rng=0
    ).pvalue_interval
    assert exact.method == "exact"
    assert low < exact.pvalue < high


def test_three_levels_with_counts_beyond_a_float():
    x, y = np.repeat([0, 1, 3], [400, 150, 50]), np.repeat([0, 1, 3], [100, 250, 350])
    ways = [[math.comb(group, j) for j in range(601)] for group in (500, 400, 400)]
    hits = sum(
        ways[0][600 - b - c] * ways[1][b] * ways[2][c]
        for b, c in product(range(301), range(101))
        if b + 3 * c <= 300
    )
    result = moodviz.two_sample_test(x, y, "mean-difference", alternative="less")
    assert result.pvalue == pytest.approx(hits / math.comb(1300, 600), rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("test", "m", "n", "levels"),
    [("mood", 4, 150, None), ("wilcoxon", 200, 300, 3), ("david", 12, 7, None)],
)
def test_each_sampler_draws_from_the_counted_distribution(test, m, n, levels):
    problem = with_ties(test, m, n, levels=levels)
    keys = monte_carlo.random_keys(
        problem, monte_carlo.quickest_sampler(problem), 20_000, np.random.default_rng(0)
    )
    table = counting.whole_table(problem)
    sampled = np.sort(keys).searchsorted(table.keys, "right") / len(keys)
    assert np.abs(sampled - table.below[1:]).max() < 0.012


def test_the_sums_of_many_large_scores_keep_every_digit():
    scores = np.unique(np.random.default_rng(0).integers(2**61, size=70_000))
    counts = np.arange(len(scores)) % 9 + 1
    problem = SumProblem(scores, counts, 1, Fraction(0), Fraction(1), 0)
    for power in (1, 2):
        pairs = zip(scores.tolist(), counts.tolist(), strict=True)
        assert problem.power_sum(power) == sum(score**power * count for score, count in pairs)
