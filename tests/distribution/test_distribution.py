import math
from collections import Counter
from fractions import Fraction
from itertools import islice

import numpy as np
import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from reference import LATTICE_TESTS, RANK_TESTS
from scipy import stats

import moodviz
from moodviz.distribution.null import Null
from moodviz.engines import exact
from moodviz.inference.from_statistic import look_up

SIZES = [(2, 1), (2, 7), (7, 2), (4, 4), (5, 6), (6, 3)]


@pytest.mark.parametrize("test", RANK_TESTS)
@pytest.mark.parametrize(("m", "n"), SIZES)
def test_the_distribution_equals_brute_force(test, m, n):
    values = reference.untied(test, m, n)
    support, counts = zip(*sorted(Counter(values).items()), strict=True)
    support, expected = [float(t) for t in support], np.array(counts) / len(values)
    d = moodviz.null_distribution(m, n, test)
    assert d.arrangements == len(values)
    assert d.support == pytest.approx(support)
    assert d.probabilities == pytest.approx(expected)
    assert d.pmf(support) == pytest.approx(expected)
    assert d.cdf(support) == pytest.approx(expected.cumsum())
    assert d.sf(support) == pytest.approx(1 - expected.cumsum())
    assert d.at_least(support) == pytest.approx(expected[::-1].cumsum()[::-1])
    assert d.ppf(d.cdf(d.support)).tolist() == d.support.tolist()
    assert (d.mean(), d.var()) == pytest.approx([float(v) for v in reference.moments(values)])


@pytest.mark.parametrize(("m", "n"), [(1, 1), (1, 100), (100, 1), (9, 14), (57, 40), (100, 100)])
def test_moods_moments_equal_the_formulas(m, n):
    total, d = m + n, moodviz.null_distribution(m, n)
    mean, variance = m * (total**2 - 1) / 12, m * n * (total + 1) * (total**2 - 4) / 180
    assert (d.mean(), d.var()) == pytest.approx((mean, variance))
    assert d.support @ d.probabilities == pytest.approx(mean, rel=1e-12)
    assert (d.support - mean) ** 2 @ d.probabilities == pytest.approx(variance, rel=1e-12)


@pytest.mark.parametrize(("m", "n"), [(2, 2), (13, 8), (8, 13)])
def test_davids_moments_equal_the_formulas(m, n):
    total, d = m + n, moodviz.null_distribution(m, n, "david")
    variance = (
        n * total * (total + 1) * (3 * (total + 1) * (m + 1) - total * m) / (360 * m * (m - 1))
    )
    assert (d.mean(), d.var()) == pytest.approx((total * (total + 1) / 12, variance))
    assert (d.support - d.mean()) ** 2 @ d.probabilities == pytest.approx(variance)


def test_values_between_and_beyond_the_support():
    d = moodviz.null_distribution(5, 5)
    assert (d.pmf(40), d.pmf(19.25), d.cdf(40), d.at_least(40)) == (0, 0, 110 / 252, 142 / 252)
    assert d.cdf([-math.inf, -1e300, 1e300, math.inf]).tolist() == [0, 0, 1, 1]
    assert (d.ppf(0), d.ppf(1)) == (11.25, 71.25)


def test_the_end_of_a_tail_keeps_its_digits():
    d = moodviz.null_distribution(100, 100)
    assert d.at_least(d.support[-1]) * d.arrangements == pytest.approx(1, rel=1e-12)
    assert d.sf(d.support[-2]) * d.arrangements == pytest.approx(1, rel=1e-12)


def test_results_are_cached_and_read_only():
    d = moodviz.null_distribution(6, 4)
    assert moodviz.null_distribution(np.int64(6), 4, test="mood") is d
    for array in (d.support, d.probabilities):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


@pytest.mark.parametrize(("m", "n"), [(700, 901), (18, 172), (172, 18), (30, 30)])
def test_the_median_statistic_is_hypergeometric(m, n):
    d = moodviz.null_distribution(m, n, "median")
    expected = stats.hypergeom(m + n, (m + n) // 2, m).cdf(d.support)
    assert d.cdf(d.support)[expected > 1e-290] == pytest.approx(
        expected[expected > 1e-290], rel=1e-9, abs=0
    )


def _by_definition(values, level, rule):
    support = sorted(set(values))

    def share(holds):
        return Fraction(sum(map(holds, values)), len(values))

    at_most = {t: share(lambda v, t=t: v <= t) for t in support}
    at_least = {t: share(lambda v, t=t: v >= t) for t in support}
    if rule == "quantile":
        lower = min(t for t in support if at_most[t] >= level)
        upper = min(t for t in support if at_most[t] > 1 - level)
        return lower, upper, 1 - at_least[lower], 1 - at_most[upper]
    lower = max((t for t in support if at_most[t] <= level), default=None)
    upper = min((t for t in support if at_least[t] <= level), default=None)
    return lower, upper, at_most.get(lower, 0), at_least.get(upper, 0)


@pytest.mark.parametrize("test", RANK_TESTS)
@pytest.mark.parametrize("rule", ["conservative", "quantile"])
@pytest.mark.parametrize("listed", [True, False], ids=["from the table", "by searching"])
def test_critical_values_follow_their_definitions(test, rule, listed, monkeypatch):
    moodviz.clear_cache()
    if not listed:
        monkeypatch.setattr(exact.ExactTails, "table", None)
    for m, n in [(3, 3), (3, 2), (3, 7), (6, 4)]:  # alpha times the arrangements is often whole
        values = reference.untied(test, m, n)
        for alpha in ("0.5", "0.1", "0.05", "0.025", "0.001"):
            found = moodviz.critical_values(m, n, float(alpha), test, rule)
            expected = [
                v if v is None else float(v) for v in _by_definition(values, Fraction(alpha), rule)
            ]
            assert [found.lower, found.upper, found.lower_size, found.upper_size] == pytest.approx(
                expected
            )


@given(
    st.integers(2, 40),
    st.integers(1, 40),
    st.integers(1, 500),
    st.sampled_from([*LATTICE_TESTS, "median"]),
)
def test_the_conservative_rule_never_exceeds_alpha(m, n, thousandths, test):
    alpha, d = thousandths / 1000, moodviz.null_distribution(m, n, test)
    found = moodviz.critical_values(m, n, alpha, test)
    assert max(found.lower_size, found.upper_size) <= alpha * (1 + 1e-12)
    assert found.lower_size == pytest.approx(0 if found.lower is None else d.cdf(found.lower))
    assert found.upper_size == pytest.approx(0 if found.upper is None else d.at_least(found.upper))


@pytest.mark.parametrize("test", LATTICE_TESTS)
def test_lookups_work_at_a_thousand_and_a_thousand(test):
    d, found = (
        moodviz.null_distribution(1000, 1000, test),
        moodviz.critical_values(1000, 1000, 0.025, test),
    )
    assert found.method == "inversion"
    assert d.cdf(found.lower) == pytest.approx(found.lower_size, rel=1e-9)
    assert found.lower_size <= 0.025 < d.cdf(d.ppf(0.025))
    assert d.ppf(d.cdf(found.upper)) == found.upper
    assert d.pmf(found.upper) == pytest.approx(
        d.at_least(found.upper) - d.sf(found.upper), rel=1e-5
    )
    assert moodviz.normal_size(1000, 1000, test=test) == pytest.approx(0.05, abs=1e-4)
    with pytest.raises(moodviz.TooLargeError, match="tails or quantiles"):
        _ = d.support


@pytest.mark.parametrize("m", [3, 30, 200])
def test_lookups_work_for_lopsided_sizes(m):
    found = moodviz.critical_values(m, 1000, 0.05)
    assert (
        0.0499
        < min(found.lower_size, found.upper_size)
        <= max(found.lower_size, found.upper_size)
        <= 0.05
    )


def test_looking_up_a_value_tells_whether_it_can_occur():
    assert look_up(Null("mood", (5, 5)), 39.25).attainable
    missing = look_up(Null("mood", (5, 5)), 19.25)
    assert (missing.attainable, missing.neighbours, missing.found.lower.count) == (
        False,
        (17.25, 21.25),
        8,
    )
    assert look_up(Null("mood", (5, 5)), 1000).is_outside
    rounded = look_up(Null("david", (6, 6)), 9.467, 0.0005)
    tails = rounded.found
    assert (rounded.attainable, tails.lower.count, tails.upper.count) == (True, 205, 727)


def test_exchanges_come_in_the_published_order():
    found = list(moodviz.exchanges([1, 2, 3, 4, 5], [6, 7, 8, 9, 10]))
    assert [found[number - 1].x for number in (1, 2, 37, 100)] == [
        (1, 2, 3, 4, 5), (6, 2, 3, 4, 5), (6, 2, 7, 4, 5), (1, 2, 6, 10, 5),
    ]  # fmt: skip
    assert found[36].y == (1, 3, 8, 9, 10)
    assert list(Counter(a.exchanged for a in found).values()) == [1, 25, 100, 100, 25, 1]
    assert len({frozenset(a.x) for a in found}) == 252


def test_exchanges_are_lazy():
    first = list(islice(moodviz.exchanges(range(500), range(500, 1000)), 3))
    assert [(a.exchanged, a.x[0]) for a in first] == [(0, 0), (1, 500), (1, 501)]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: moodviz.null_distribution(0, 5), "m must be a whole number"),
        (lambda: moodviz.null_distribution(5, 2.5), "n must be a whole number"),
        (lambda: moodviz.null_distribution(True, 5), "m must be"),
        (lambda: moodviz.null_distribution(5, 5, "moody"), "Choose from"),
        (lambda: moodviz.null_distribution(5, 5, "mean-difference"), "without data"),
        (lambda: moodviz.null_distribution(1, 5, "david"), "at least 2"),
        (lambda: moodviz.null_distribution(5, 5).cdf("3"), "must be a number"),
        (lambda: moodviz.null_distribution(5, 5).ppf(1.5), "between 0 and 1"),
        (lambda: moodviz.critical_values(5, 5, 5), "between 0 and 1"),
        (lambda: moodviz.critical_values(5, 5, 0.95), "one tail"),
        (lambda: moodviz.critical_values(5, 5, math.nan), "finite number"),
        (lambda: moodviz.critical_values(5, 5, rule="best"), "rule cannot be"),
        (lambda: moodviz.exchanges([], [1]), "x has no values"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(moodviz.InputError, match=cause):
        call()


def test_sizes_past_the_limit_are_refused():
    with pytest.raises(moodviz.TooLargeError, match="1,000,000"):
        moodviz.null_distribution(10**9, 10**9)
