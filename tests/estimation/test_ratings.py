"""Every interval covers the truth on five-point ratings, where ties are at their worst."""

import math

import numpy as np
import pytest

from moodviz import estimate, paired_estimate

SYMMETRIC, SKEWED = [0.1, 0.2, 0.4, 0.2, 0.1], [0.02, 0.08, 0.55, 0.3, 0.05]  # both have median 3
REPLICATES = 100
LEAST = 0.95 - 3 * math.sqrt(0.95 * 0.05 / REPLICATES)


def coverage(interval, truth, shares):
    rng = np.random.default_rng(0)
    found = [
        interval(lambda size: rng.choice([1, 2, 3, 4, 5], size, p=shares))
        for _ in range(REPLICATES)
    ]
    return np.mean([each.low - 1e-4 <= truth <= each.high + 1e-4 for each in found])


@pytest.mark.parametrize("size", [12, 100])
@pytest.mark.parametrize(
    ("test", "shares", "truth"),
    [
        ("sign", SYMMETRIC, 3),
        ("sign", SKEWED, 3),
        ("signed-rank", SYMMETRIC, 3),
        ("signed-rank", SKEWED, 3.5),  # the median of the mean of two ratings
        ("paired-mean", SYMMETRIC, 3),
        ("paired-mean", SKEWED, 3.28),
    ],
)
def test_the_centre_of_one_sample(test, shares, truth, size):
    assert coverage(lambda draw: paired_estimate(draw(size), test=test), truth, shares) >= LEAST


@pytest.mark.parametrize("shares", [SYMMETRIC, SKEWED])
@pytest.mark.parametrize("test", ["wilcoxon", "mean-difference"])
def test_a_shift(test, shares):
    assert coverage(lambda draw: estimate(draw(30) + 1, draw(20), test), 1, shares) >= LEAST


@pytest.mark.parametrize("center", [3, None, "median"])
@pytest.mark.parametrize("test", ["mood", "ansari-bradley", "siegel-tukey", "klotz"])
def test_a_ratio_of_scales(test, center):
    def interval(draw):
        return estimate(3 + 2 * (draw(20) - 3), draw(20), test, center=center)

    assert coverage(interval, 2, SYMMETRIC) >= LEAST
