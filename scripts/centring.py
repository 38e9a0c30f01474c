"""How often the tests that estimate a centre raise a false alarm: python -m scripts.centring

It prints the tables of docs/choosing-a-test.md. Each sample is drawn from the same population and
shifted by its own amount, so the spreads are equal, and every rejection is a false alarm.
"""

from collections.abc import Callable, Sequence

import numpy as np

import moodviz
from moodviz.basics.arrays import Floats
from moodviz.samples.centring import centred
from moodviz.statistics import GROUPS, TWO_SAMPLES
from moodviz.teaching.walkthrough import random_walk

Draw = Callable[[np.random.Generator, int], Floats]

POPULATIONS: dict[str, Draw] = {
    "Normal": lambda rng, size: rng.normal(size=size),
    "Heavy-tailed": lambda rng, size: rng.standard_t(3, size),
    "Exponential": lambda rng, size: rng.exponential(size=size),
    "Lognormal": lambda rng, size: rng.lognormal(size=size),
}
TESTS = ("brown-forsythe", "fligner-killeen", "mood")
SIZES = ((4, 4), (5, 5), (10, 10), (10, 30), (50, 50), (10, 10, 10), (50, 50, 50))
ALPHA, REPLICATES, SHUFFLES = 0.05, 2000, 399


def false_alarms(test: str, draw: Draw, sizes: Sequence[int], replicates: int) -> float:
    """Each p-value comes from a few shuffles, which keep the test's size and are quick."""
    design = TWO_SAMPLES if len(sizes) == 2 else GROUPS
    statistic, rng, rejections = design.tests[test], np.random.default_rng(0), 0
    for seed in range(replicates):
        samples = [(draw(rng, size) + shift).round(6) for shift, size in enumerate(sizes)]
        pooled = design.pooled(centred(samples, "median", statistic.on_distances))
        hits = int(random_walk(statistic, pooled, SHUFFLES, seed).extreme.sum())
        rejections += (1 if statistic.one_tailed else 2) * (hits + 1) / (SHUFFLES + 1) <= ALPHA
    return rejections / replicates


def true_ratio_kept(draw: Draw, size: int, ratio: float, center: str | None) -> float:
    """How often Mood's test keeps the true ratio, for populations that share their median."""
    rng, kept = np.random.default_rng(0), 0
    middle = np.median(draw(rng, 10**6))
    for _ in range(REPLICATES):
        x, y = ratio * (draw(rng, size) - middle), draw(rng, size) - middle
        centres = (np.median(x), np.median(y)) if center else [np.median([*x, *y])] * 2
        kept += moodviz.two_sample_test((x - centres[0]) / ratio, y - centres[1]).pvalue > ALPHA
    return kept / REPLICATES


if __name__ == "__main__":
    print("Sizes", *POPULATIONS, sep=" | ")
    for sizes in SIZES:
        rates = (
            " / ".join(f"{100 * false_alarms(test, draw, sizes, REPLICATES):.0f}" for test in TESTS)
            for draw in POPULATIONS.values()
        )
        print(" + ".join(map(str, sizes)), *rates, sep=" | ", flush=True)
    for center, ratio in (("median", 2), (None, 2), (None, 4)):
        kept = (f"{true_ratio_kept(draw, 50, ratio, center):.0%}" for draw in POPULATIONS.values())
        print(f"center={center!r}, ratio {ratio}", *kept, sep=" | ", flush=True)
