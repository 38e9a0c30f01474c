"""Slopes that are too many to list, against the list of them all and against SciPy."""

import numpy as np
import pytest
from scipy import stats

import moodviz
from moodviz.estimation import many_slopes
from moodviz.estimation.inversions import count_inversions, inversions_at
from moodviz.estimation.many_slopes import ManySlopes
from moodviz.estimation.slopes import slopes_between

KINDS = {
    "normal": lambda rng, n: rng.normal(size=(2, n)),
    "ratings": lambda rng, n: rng.integers(1, 6, (2, n)).astype(float),
    "decimals": lambda rng, n: rng.normal(size=(2, n)).round(1),
    "zeros": lambda rng, n: (
        np.arange(n) / 365.25,
        rng.exponential(size=n) * (rng.random(n) < 0.3),
    ),
    "a line": lambda rng, n: (np.arange(n) * 0.1, 7.3 - np.arange(n) * 0.03),
    "far from 0": lambda rng, n: (1.7e9 + rng.random(n), 1e6 + rng.normal(size=n).round(2)),
    "far apart in size": lambda rng, n: (1e-120 * rng.random(n), 1e150 * rng.standard_cauchy(n)),
}


@pytest.mark.parametrize("n", [2, 3, 8, 9, 37])
def test_every_inversion_is_counted_and_picked_once(n):
    order = np.random.default_rng(n).permutation(n)
    expected = sorted((a, b) for i, a in enumerate(order) for b in order[i:] if a > b)
    assert count_inversions(order) == len(expected)
    assert sorted(zip(*inversions_at(order, np.arange(len(expected))), strict=True)) == expected


@pytest.mark.parametrize("kind", KINDS)
def test_any_slope_is_the_one_that_the_list_has(kind, monkeypatch):
    monkeypatch.setattr(many_slopes, "_MOST_LISTED", 50)
    monkeypatch.setattr(many_slopes, "_DRAWN", 200)
    rng = np.random.default_rng(1)
    x, y = KINDS[kind](rng, 300)
    listed, many = slopes_between(x, y), ManySlopes.of(x, y)
    assert many.size == len(listed)
    for k in [0, -1, *rng.integers(len(listed), size=12).tolist()]:
        assert many[k] == pytest.approx(listed[k], rel=1e-14, abs=0)
        assert many.searchsorted(listed[k], "left") <= k % len(listed)
        assert many.searchsorted(listed[k], "right") > k % len(listed)


def test_ten_years_of_days_agree_with_scipy():
    days = np.arange(3650.0)
    y = 0.002 * days + np.random.default_rng(2).standard_t(3, len(days))
    found, theirs = (
        moodviz.association_estimate(days, y),
        stats.theilslopes(y, days, method="joint"),
    )
    assert (found.value, found.intercept) == pytest.approx(theirs[:2], rel=1e-12)
    assert (found.low, found.high) == pytest.approx(theirs[2:], rel=1e-5)
    assert "not rejected" in moodviz.plot(found).to_json()
