"""Published figures, and a brute force that shares no code with moodviz."""

import csv
import json
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from statistics import NormalDist, median

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
SAMPLES = DATA / "samples"
EXAMPLES = json.loads((DATA / "examples.json").read_text())

RANK_TESTS = ["mood", "david", "ansari-bradley", "siegel-tukey", "klotz", "median", "wilcoxon"]
TESTS = [*RANK_TESTS, "mean-difference"]
LATTICE_TESTS = ["mood", "ansari-bradley", "siegel-tukey", "wilcoxon"]
SMALL_WHEN_GREATER = {"ansari-bradley", "siegel-tukey", "median"}


def published(name):
    with (DATA / name).open() as file:
        return [{key: float(text) for key, text in row.items()} for row in csv.DictReader(file)]


def example(name):
    return EXAMPLES[name]["x"], EXAMPLES[name]["y"]


def _siegel_tukey_ranks(total):
    left, dealt = list(range(1, total + 1)), {}
    for rank in range(1, total + 1):
        dealt[left.pop(0 if rank % 4 in (0, 1) else -1)] = rank
    return dealt


def scores(test, values, ties):
    values = [Fraction(str(value)) for value in values]
    total, ordered = len(values), sorted(values)
    if test == "mean-difference":
        return values
    if test == "median":
        return [Fraction(value < median(values)) for value in values]
    score = {
        "mood": lambda r: (r - Fraction(total + 1, 2)) ** 2,
        "ansari-bradley": lambda r: min(r, total + 1 - r),
        "siegel-tukey": _siegel_tukey_ranks(total).get,
        "klotz": lambda r: Fraction(NormalDist().inv_cdf(min(r, total + 1 - r) / (total + 1)) ** 2),
    }.get(test, lambda r: r)
    ranks = [[Fraction(i + 1) for i, v in enumerate(ordered) if v == value] for value in values]
    if ties == "average-scores" or test == "siegel-tukey":
        return [Fraction(sum(map(score, group))) / len(group) for group in ranks]
    return [score(sum(group) / len(group)) for group in ranks]


def statistic(test, chosen, rest):
    if test == "david":
        centre = sum(chosen) / len(chosen)
        return sum((rank - centre) ** 2 for rank in chosen) / (len(chosen) - 1)
    if test == "mean-difference":
        return sum(chosen) / len(chosen) - sum(rest) / len(rest)
    return sum(chosen)


def every_statistic(test, x, y, ties="midrank"):
    """Exact fractions, the observed one first."""
    pooled = scores(test, [*x, *y], ties)
    return [
        statistic(
            test, [pooled[i] for i in chosen], [s for i, s in enumerate(pooled) if i not in chosen]
        )
        for chosen in combinations(range(len(pooled)), len(x))
    ]


def untied(test, m, n):
    return every_statistic(test, range(m), range(m, m + n))


def moments(values):
    mean = sum(values) / len(values)
    return mean, sum((value - mean) ** 2 for value in values) / len(values)


def pvalues(test, values, two_sided):
    observed, mean = values[0], moments(values)[0]
    lower = sum(value <= observed for value in values) / len(values)
    upper = sum(value >= observed for value in values) / len(values)
    far = sum(abs(value - mean) >= abs(observed - mean) for value in values) / len(values)
    less, greater = (upper, lower) if test in SMALL_WHEN_GREATER else (lower, upper)
    both = min(1, 2 * min(lower, upper)) if two_sided == "double" else far
    return {"less": less, "greater": greater, "two-sided": both}
