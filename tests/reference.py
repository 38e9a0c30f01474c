"""Published figures, and a brute force that shares no code with moodviz."""

import csv
import json
from fractions import Fraction
from itertools import combinations, product
from pathlib import Path
from statistics import NormalDist, median

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
SAMPLES = DATA / "samples"
DESIGNS = json.loads((DATA / "designs.json").read_text())
EXAMPLES = json.loads((DATA / "examples.json").read_text())

RANK_TESTS = ["mood", "david", "ansari-bradley", "siegel-tukey", "klotz", "median", "wilcoxon"]
TESTS = [*RANK_TESTS, "van-der-waerden", "mean-difference"]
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


def _normal_score(rank, total):
    below = Fraction(NormalDist().inv_cdf(min(rank, total + 1 - rank) / (total + 1)))
    return below if 2 * rank <= total + 1 else -below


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
        "van-der-waerden": lambda r: _normal_score(r, total),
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


def every_signed(test, d, zeros="drop"):
    """For each way to give signs to the differences that are not 0, the observed one first."""
    d = [Fraction(str(each)) for each in d]
    ranked = [abs(each) for each in d if each or zeros == "pratt"]
    rank = dict(zip(ranked, scores("wilcoxon", ranked, "midrank"), strict=True))
    term = {
        "sign": lambda v: Fraction(v > 0),
        "signed-rank": lambda v: rank[v] if v > 0 else Fraction(0),
        "paired-mean": lambda v: v / len(d),
    }[test]
    return [sum(map(term, signed), Fraction(0)) for signed in product(*((v, -v) for v in d if v))]


def _deals(left, sizes):
    if not sizes:
        yield []
        return
    for chosen in combinations(left, sizes[0]):
        for rest in _deals([i for i in left if i not in chosen], sizes[1:]):
            yield [chosen, *rest]


def _centred_scores(test, samples, ties):
    found = scores(test, [value for sample in samples for value in sample], ties)
    return [score - Fraction(sum(found)) / len(found) for score in found]


def every_dealt(test, samples, ties="midrank"):
    """Q for each way to deal the values into the groups, the observed one first."""
    a = _centred_scores(test, samples, ties)
    variance = sum(score**2 for score in a) / (len(a) - 1) or 1
    return [
        sum(sum(a[i] for i in group) ** 2 / len(group) for group in deal) / variance
        for deal in _deals(range(len(a)), [len(sample) for sample in samples])
    ]


def every_joint(test, x, y, ties="midrank"):
    """The squared z of Wilcoxon's sum, plus that of the part of the other sum that it leaves."""
    spread, scale = ("ansari-bradley", 1) if test == "lepage" else ("mood", Fraction(1, 2))
    first, second = (every_statistic(each, x, y, ties) for each in ("wilcoxon", spread))
    u, v = ([each - mean for each in row] for row in (first, second) for mean in moments(row)[:1])
    slope = sum(a * b for a, b in zip(u, v, strict=True)) / (sum(a * a for a in u) or 1)
    v = [b - slope * a for a, b in zip(u, v, strict=True)]
    of_u, of_v = moments(u)[1] or 1, moments(v)[1] or 1
    return [scale * (a * a / of_u + b * b / of_v) for a, b in zip(u, v, strict=True)]


def upper_tail(values):
    return sum(value >= values[0] for value in values) / len(values)
