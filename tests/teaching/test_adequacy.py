"""The three questions about a curve, against brute force."""

from collections import Counter
from itertools import product

import numpy as np
import pytest
from reference import untied
from scipy import stats

import moodviz
from moodviz.distribution.family import Family
from moodviz.distribution.null import Null
from moodviz.distribution.tail_ratios import tail_ratios
from moodviz.statistics import STATISTICS
from moodviz.teaching.rejection import Finding, Rejection
from moodviz.teaching.survey import first_sizes, survey


def p_values(test, m, n):
    """Two-sided, for every arrangement: exact, and by the normal curve."""
    values = np.array(untied(test, m, n), float)
    at_most, at_least = stats.rankdata(values, "max"), stats.rankdata(-values, "max")
    exact = 2 * np.minimum(at_most, at_least) / len(values)
    return exact, 2 * stats.norm.sf(abs(stats.zscore(values)))


@pytest.mark.parametrize("test", ["mood", "wilcoxon", "david", "median"])
def test_a_finding_says_how_the_two_regions_differ(test):
    seen = Counter()
    for m, n in product(range(3, 8), range(2, 7)):
        exact, normal = p_values(test, m, n)
        for alpha in (0.01, 0.05, 0.1):
            by_exact, by_normal = exact <= alpha * (1 + 1e-12), normal <= alpha
            rejection = Rejection.of(Null(test, (m, n)), alpha, "two-sided")
            finding = rejection.finding(rejection.true_size())
            seen[finding] += 1
            assert (finding is Finding.SAME) == (by_exact == by_normal).all()
            assert {
                Finding.TOO_MANY: (by_normal & ~by_exact).any(),
                Finding.LOST_POWER: by_normal.mean() < min(by_exact.mean(), 0.9 * alpha),
                Finding.ADEQUATE: abs(by_normal.mean() / alpha - 1) <= 0.1 + 1e-9,
            }.get(finding, True)
    assert min(seen[Finding.SAME], seen[Finding.TOO_MANY]) > 0


def test_wilcoxon_at_7_and_3_decides_as_the_exact_test_does():
    verdict = Rejection.of(Null("wilcoxon", (7, 3)), 0.05, "two-sided").verdict()
    assert "the same decisions as the exact test" in verdict
    assert verdict.endswith("W has too few values to reach α.")


def test_the_survey_agrees_with_each_size_taken_alone():
    found = survey(Family(STATISTICS["mood"]), 2, 0.001, "two-sided")
    for sizes in [*product((2, 3, 5, 9, 20, 30), repeat=2), (60, 60)]:
        rejection = Rejection.of(Null("mood", sizes), 0.001, "two-sided")
        assert found.finding(sizes, 0.1) is rejection.finding(rejection.true_size())


@pytest.mark.parametrize("continuity", [False, True])
def test_the_first_sizes_are_the_surveys_own_but_give_no_verdict(continuity):
    question = Family(STATISTICS["mood"]), 2, 0.05, "two-sided"
    first, whole = first_sizes(*question, continuity), survey(*question, continuity=continuity)
    assert list(first.equal) == list(range(2, 11))
    for size, found in first.equal.items():
        assert found.size == pytest.approx(whole.equal[size].size)
    assert first.adequate_from(0.05, 0.1) is None
    assert whole.adequate_from(0.05, 0.1) is not None


@pytest.mark.parametrize(("size", "largest"), [(5, 1.00), (6, 2.15), (7, 2.32), (15, 1.74)])
def test_the_largest_ratio_among_the_usual_p_values(size, largest):
    assert tail_ratios(Null("mood", (size, size))).usual[1] == pytest.approx(largest, abs=0.005)


@pytest.mark.parametrize(
    ("test", "m", "n"), [("mood", 7, 7), ("mood", 8, 7), ("ansari-bradley", 8, 8)]
)
def test_a_p_value_that_can_be_quoted_is_within_a_tenth_and_the_next_is_not(test, m, n):
    exact, normal = p_values(test, m, n)
    limit = tail_ratios(Null(test, (m, n))).quotable_to
    off = (abs(normal / exact - 1) > 0.1) & (np.minimum(exact, normal) <= 0.1)
    good = normal[(normal > normal[off].max()) & (normal < 0.05)]
    assert limit == (pytest.approx(good.min()) if len(good) else None)


def test_centred_mood_fails_on_the_power_page_as_it_does_in_the_test():
    study = moodviz.simulate_power(
        50, 50, [1], population="skewed", shift=1, tests="mood", center="median"
    )
    curve = study.curve("mood")
    assert (curve.label, curve.size) == ("Mood, centred", None)
    assert curve.power[0] == pytest.approx(0.29, abs=0.03)
