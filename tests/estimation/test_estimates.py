"""Estimates against recorded figures and a plain inversion of the test."""

import json
import math
import pickle
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np
import pytest
from reference import DATA

import moodviz
from moodviz import estimate, two_sample_test
from moodviz.estimation import search, steps

RECORDED = json.loads((DATA / "estimates.json").read_text())
SPREAD = ["mood", "ansari-bradley", "siegel-tukey", "klotz"]


@pytest.mark.parametrize(
    ("name", "case"),
    [(name, case) for name, each in RECORDED.items() for case in each["estimates"]],
)
def test_every_recorded_estimate(name, case):
    found = estimate(
        RECORDED[name]["x"],
        RECORDED[name]["y"],
        case["test"],
        case["confidence_level"],
        center=case.get("center"),
    )
    expected = case["value"], case["low"], math.inf if case["high"] is None else case["high"]
    assert ((found.value, found.low, found.high), found.method) == (
        pytest.approx(expected),
        "exact",
    )


def kept_by_brute_force(x, y, test, alpha, alternative="two-sided", ties="midrank"):
    """For every step and gap, in exact fractions: its two ends, and whether the test keeps it."""
    ratio = test in SPREAD
    pairs = [(Fraction(a), Fraction(b)) for a in x for b in y]
    points = sorted({a / b for a, b in pairs if a * b > 0} if ratio else {a - b for a, b in pairs})
    ends = [0 if ratio else -math.inf, *points, math.inf]
    outside = [points[0] / 2 if ratio else points[0] - 1, points[-1] + 1] if points else [1, 1]
    inside = [outside[0], *((a + b) / 2 for a, b in pairwise(points)), outside[1]]
    places = [(p, p, p) for p in points] + [
        (t, *e) for t, e in zip(inside, pairwise(ends), strict=False)
    ]
    found = []
    for theta, low, high in sorted(places):
        moved = [Fraction(a) / theta if ratio else Fraction(a) - theta for a in x]
        order = sorted({*moved, *map(Fraction, y)})
        ranked = ([order.index(v) for v in each] for each in (moved, y))
        p = two_sample_test(*ranked, test, alternative=alternative, ties=ties).pvalue
        found.append((float(low), float(high), p > alpha * (1 + 1e-9)))
    return found


def hull(found):
    kept = [each for each in found if each[2]]
    return (kept[0][0], kept[-1][1]) if kept else (math.nan, math.nan)


@pytest.mark.parametrize("test", ["wilcoxon", *SPREAD])
def test_small_samples_agree_with_a_plain_inversion(test):
    rng = np.random.default_rng(len(test))
    for trial in range(18):
        x, y = (
            np.rint(rng.normal(size=rng.integers(1, 9)) * [2, 5, 900][trial % 3]).tolist()
            for _ in "xy"
        )
        options = {
            "alternative": ["two-sided", "less", "two-sided", "greater"][trial % 4],
            "ties": ["midrank", "average-scores"][trial % 2],
        }
        alpha = float(rng.choice([0.05, 0.2, 0.5]))
        found = estimate(
            x, y, test, round(1 - alpha, 2), center=0 if test in SPREAD else None, **options
        )
        low, high = hull(kept_by_brute_force(x, y, test, alpha, **options))
        if not math.isnan(low):
            low = found.supposing.least if options["alternative"] == "less" else low
            high = math.inf if options["alternative"] == "greater" else high
        assert (found.low, found.high) == pytest.approx((low, high), nan_ok=True), (x, y)
        assert test != "wilcoxon" or found.value == np.median(np.subtract.outer(x, y))


def test_an_interval_spans_its_holes():
    rng, holes = np.random.default_rng(0), 0
    while holes < 1:
        x, y = np.rint(rng.normal(size=(2, 7)) * 9).tolist()
        found = kept_by_brute_force(x, y, "mood", 0.2)
        if sum(a[2] != b[2] for a, b in pairwise(found)) > 2:
            holes, result = holes + 1, estimate(x, y, "mood", 0.8, center=0)
            assert (result.low, result.high) == pytest.approx(hull(found))


@pytest.mark.parametrize("test", ["wilcoxon", "mood"])
def test_shortcuts_change_nothing_where_they_are_used(test):
    x, y = np.rint(np.random.default_rng(2).normal(size=(2, 24)) * 4).tolist()
    found = estimate(x, y, test, center=0 if test in SPREAD else None)
    assert (found.low, found.high) == pytest.approx(hull(kept_by_brute_force(x, y, test, 0.05)))


@pytest.mark.parametrize("test", ["wilcoxon", "mean-difference", "mood", "ansari-bradley"])
def test_an_exact_interval_covers_as_often_as_it_claims(test):
    values, covered = {-7.3, -3.1, -1.2, -0.4, 0.9, 2.6, 5.5, 11.8}, []
    for x in combinations(sorted(values), 4):
        found = estimate(x, sorted(values - {*x}), test, 0.8, center=0 if test in SPREAD else None)
        assert found.is_exact
        covered.append(found.low <= found.null_value <= found.high)
    assert 0.8 <= np.mean(covered) < 1


@pytest.mark.parametrize(("m", "places"), [(6, 1), (6, 2), (6, 17), (3, 2), (9, 2)])
def test_the_mean_differences_ends_are_order_statistics_of_the_exchanges(m, places):
    x, y = np.split(np.random.default_rng(1).normal(size=12).round(places), [m])
    meeting = sorted(
        np.mean(a) - np.mean(b)
        for k in range(1, 7)
        for a in combinations(x, k)
        for b in combinations(y, k)
    )
    found, rank = estimate(x, y, "mean-difference"), math.floor(0.025 * math.comb(12, m)) - 1
    assert (found.low, found.high) == pytest.approx((meeting[rank], meeting[-1 - rank]), abs=2e-5)
    assert found.value == pytest.approx(x.mean() - y.mean())


@pytest.mark.parametrize("test", ["wilcoxon", "mood", "mean-difference"])
def test_the_search_for_large_samples_is_close_and_says_it_is_approximate(test, monkeypatch):
    x, y = np.random.default_rng(4).normal(size=(2, 40)).round(3)
    exact = estimate(x, y, test)
    monkeypatch.setattr(steps, "_MOST_PAIRS", 0)
    monkeypatch.setattr(search, "_MOST_TESTED", 0)
    close = estimate(x, y, test)
    assert (close.value, close.low, close.high) == pytest.approx(
        (exact.value, exact.low, exact.high), abs=0.02
    )
    assert (close.method, "approximate 95% interval" in str(close)) == ("approximate", True)
    assert "bisection" in close.notes[0]


def test_equal_values_a_sample_of_one_and_values_at_the_centre():
    same = estimate([3] * 5, [3] * 5, "wilcoxon")
    assert (same.value, same.low, same.high) == (0, 0, 0)
    assert estimate([3] * 5, [3] * 5, "mean-difference").high == pytest.approx(0, abs=1e-4)
    ratio = estimate([3] * 5, [3] * 5)
    assert (math.isnan(ratio.value), ratio.low, ratio.high) == (True, 0, math.inf)
    one = estimate([5], [1, 2, 3], "wilcoxon")
    assert (one.value, one.low, one.high) == (3, -math.inf, math.inf)
    assert "the data bound it on neither side" in str(one)
    flat = estimate([0] * 6, [-3, -2, -1, 1, 2, 3], center=0)
    assert (flat.value, math.isnan(flat.low), "rejects every value" in flat.notes[0]) == (
        0,
        True,
        True,
    )
    assert estimate([1, 2, math.inf], [0, 0.5, 1], "wilcoxon").value == 1.5


def test_sentences_and_refusals():
    x, y = RECORDED["ramsay"]["x"], RECORDED["ramsay"]["y"]
    found = estimate(x, y, center="median")
    assert (
        str(found)
        == "x is about 1.3 times as spread out as y (approximate 95% interval 0.8 to 2.4)."
    )
    assert pickle.loads(pickle.dumps(found)) == found
    assert (
        str(estimate(x, y, "mann-whitney"))
        == "x is about 1 lower than y (95% interval for x − y: −5 to 3)."
    )
    for options, cause in [
        ({"test": "david"}, "nearest test with one is Mood's test"),
        ({"test": "median"}, "nearest test with one is Wilcoxon's rank-sum"),
        ({"test": "wilcoxon", "center": 0}, "center applies"),
        ({"center": "mean"}, "center must be"),
        ({"confidence_level": 95}, "between 0 and 1"),
    ]:
        with pytest.raises(moodviz.InputError, match=cause):
            estimate(x, y, **options)


WIDE, NARROW = np.array([1, 4, -6, 9, 12, -15, 3.0]), [2, -1, 0, 5, -3, 1.5, -2]


@pytest.mark.parametrize("shift", [0, 1e3, 1e6, 1e9])
def test_a_large_shift_moves_the_mean_s_interval_and_keeps_its_width(shift):
    found = estimate(WIDE + shift, NARROW, "mean-difference")
    assert (found.low - shift, found.high - shift) == pytest.approx((-43 / 6, 49 / 6), abs=1e-3)


def test_a_large_shift_keeps_the_width_of_a_bisected_interval():
    x, y = np.random.default_rng(0).normal(size=(2, 1500)).round(5)
    near, far = (estimate((x + shift).round(5), y, "wilcoxon") for shift in (0, 1e6))
    assert (far.low - 1e6, far.high - 1e6) == pytest.approx((near.low, near.high), abs=1e-4)


def test_no_sentence_calls_samples_level_that_the_test_tells_apart():
    empty = estimate([0] * 30 + [1] * 20, [0] * 45 + [1] * 5, "wilcoxon")
    assert str(empty).startswith("No single shift fits")
    x, y = (np.repeat(range(1, 6), counts) for counts in ([5, 10, 15, 10, 10], [12, 12, 16, 8, 2]))
    assert "0 to 1, with 0 itself rejected" in str(estimate(x, y, "wilcoxon"))
    assert "rejected" not in str(estimate(x, x, "wilcoxon"))


def test_a_table_says_that_an_estimated_centre_is_not_exact():
    assert estimate(WIDE, NARROW).to_frame()["is_exact"].tolist() == [False]


def test_noise_that_breaks_ties_gets_a_note():
    found = moodviz.estimate([0.4 - 0.3] * 4, [0.3 - 0.2] * 4, "wilcoxon")
    assert "Rounding noise may break ties: round the values to 1 decimal first." in found.notes
