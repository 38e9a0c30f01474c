"""Brute force for blocks, two variables, trends and cdfs. It shares no code with moodviz."""

import json
import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations, product
from operator import add

import numpy as np
import reference
from reference import DATA

COURSE = {each["name"]: each for each in json.loads((DATA / "course.json").read_text())}


def ranks(values):
    return [
        sum(v < a for v in values) + Fraction(sum(v == a for v in values) + 1, 2) for a in values
    ]


def sign(a):
    return (a > 0) - (a < 0)


def friedman(rows):
    k = len(rows[0])
    totals = [sum(column) - Fraction(len(rows) * (k + 1), 2) for column in zip(*rows, strict=True)]
    spread = sum((rank - Fraction(k + 1, 2)) ** 2 for row in rows for rank in row)
    return (k - 1) * sum(total**2 for total in totals) / spread if spread else 0


def page(rows):
    return sum(j * rank for row in rows for j, rank in enumerate(row, start=1))


def of_blocks(test, table):
    """The statistic of every arrangement, the observed one first."""
    statistic = {"friedman": friedman, "page": page}[test]
    return [statistic(rows) for rows in product(*(permutations(ranks(row)) for row in table))]


def of_many_blocks(test, table):
    """Arrangements with the same totals count as one: the statistics, and how many have each."""
    rows = [[float(rank) for rank in ranks(row)] for row in table]
    totals = Counter({(0,) * len(rows[0]): 1})
    for row in rows:
        before, totals = totals, Counter()
        for (so_far, ways), order in product(before.items(), permutations(row)):
            totals[tuple(map(add, so_far, order))] += ways
    every, k = np.array([*totals]), len(rows[0])
    spread = np.var(rows, axis=1).sum()
    values = (k - 1) * every.var(axis=1) / spread if test == "friedman" else every @ range(1, k + 1)
    return values, [*totals.values()]


def of_ranked_variables(test, x, y):
    """As floats, for speed."""
    x, rows = np.array(ranks(x), float), np.array([*permutations(map(float, ranks(y)))])
    if test == "kendall":
        i, j = np.triu_indices(len(x), 1)
        x, rows = np.sign(x[i] - x[j]), np.sign(rows[:, i] - rows[:, j])
    else:
        x, rows = x - x.mean(), rows - x.mean()
    return rows @ x / math.sqrt((x @ x) * (rows[0] @ rows[0]))


def of_variables(test, x, y):
    """Exact numerators, the observed one first; and what divides them all."""
    x, y = ([Fraction(str(value)) for value in each] for each in (x, y))
    if test == "kendall":

        def inner(a, b):
            return sum(sign(p - q) * sign(r - s) for (p, r), (q, s) in combinations(zip(a, b), 2))  # noqa: B905
    else:
        x, y = (ranks(each) if test == "spearman" else each for each in (x, y))
        x, y = ([value - sum(each) / len(each) for value in each] for each in (x, y))

        def inner(a, b):
            return sum(p * q for p, q in zip(a, b, strict=True))

    return [inner(x, each) for each in permutations(y)], math.sqrt(inner(x, x) * inner(y, y))


def deals(samples):
    """Every way to deal their values again, the observed one first."""
    values = [value for sample in samples for value in sample]
    if len(samples) == 1:
        yield [values]
        return
    for chosen in combinations(range(len(values)), len(samples[0])):
        rest, later = iter(v for i, v in enumerate(values) if i not in chosen), samples[1:]
        for others in deals([[next(rest) for _ in sample] for sample in later]):
            yield [[values[i] for i in chosen], *others]


def jonckheere(samples):
    pairs = (pair for two in combinations(samples, 2) for pair in product(*two))
    return sum(Fraction(sign(b - a) + 1, 2) for a, b in pairs)


def largest_gap(x, y, alternative):
    gaps = [
        Fraction(sum(v <= t for v in x), len(x)) - Fraction(sum(v <= t for v in y), len(y))
        for t in [*x, *y]
    ]
    return {"less": max(gaps), "greater": -min(gaps), "two-sided": max(map(abs, gaps))}[alternative]


def of_pairs(test, x, y):
    d = [a - b for a, b in zip(x, y, strict=True) if a != b]
    sizes = ranks([*map(abs, d)]) if test == "signed-rank" else [1] * len(d)
    choices = [(size, 0) if each > 0 else (0, size) for size, each in zip(sizes, d, strict=True)]
    return [sum(chosen) for chosen in product(*choices)]


def _places(sizes):
    """A row for each deal, the observed one first: the places that each sample gets, in turn."""
    rows = np.arange(sum(sizes))[np.newaxis]
    for start, size in zip(np.cumsum([0, *sizes]), sizes[:-1], strict=False):
        rest = range(start, sum(sizes))
        orders = [
            [*range(start), *chosen, *(i for i in rest if i not in chosen)]
            for chosen in combinations(rest, size)
        ]
        rows = rows[:, orders].reshape(-1, sum(sizes))
    return rows


def of_samples(test, samples, alternative):
    """As floats, for speed: any rank statistic of independent samples, on every deal."""
    values, sizes = [value for each in samples for value in each], [*map(len, samples)]
    parts = np.split(_places(sizes), np.cumsum(sizes)[:-1], axis=1)

    def dealt(name):
        return [np.array(reference.scores(name, values, "midrank"), float)[p] for p in parts]

    if test == "kolmogorov-smirnov":
        x, y = dealt("wilcoxon")
        gaps = np.array([(x <= t).mean(1) - (y <= t).mean(1) for t in range(len(values) + 1)])
        return {"less": gaps, "greater": -gaps, "two-sided": abs(gaps)}[alternative].max(axis=0)
    if test == "jonckheere":
        pairs = (b[:, None] - a[:, :, None] for a, b in combinations(dealt("wilcoxon"), 2))
        return sum((np.sign(each) + 1).sum(axis=(1, 2)) / 2 for each in pairs)
    joint = {"lepage": "ansari-bradley", "cucconi": "mood"}
    if test in joint or len(samples) > 2:
        names = ["wilcoxon", joint[test]] if test in joint else [test]
        sums = np.array([[part.sum(axis=1) for part in dealt(name)] for name in names])
        excess = sums - sums.mean(axis=2, keepdims=True)
        scores = np.array([reference.scores(name, values, "midrank") for name in names], float)
        inverse = np.linalg.inv(np.atleast_2d(np.cov(scores)))
        q = np.einsum("ajr,ab,bjr,j->r", excess, inverse, excess, 1 / np.array(sizes))
        return q / 2 if test == "cucconi" else q
    x = dealt(test)[0]
    if test == "david":
        return x.var(axis=1, ddof=1)
    return x.sum(axis=1) - (sizes[0] * (sizes[0] + 1) / 2 if test == "mann-whitney-u" else 0)


def of_counts_below_the_median(samples):
    """Q for each way to share those values among the groups, and how many deals give it."""
    sizes, middle = np.array([*map(len, samples)]), np.median(np.concatenate(samples))
    seen = tuple(sum(value < middle for value in each) for each in samples)
    tables = product(*(range(size + 1) for size in sizes))
    tables = [seen, *(each for each in tables if sum(each) == sum(seen) and each != seen)]
    share, total = sum(seen) / sizes.sum(), sizes.sum()
    squares = ((np.array(tables) - share * sizes) ** 2 / sizes).sum(axis=1)
    ways = [math.prod(map(math.comb, sizes, each)) for each in tables]
    return squares / (share * (1 - share) * total / (total - 1)), ways


def tails(values):
    """For a statistic that is large when the alternative is "greater"."""
    less = sum(value <= values[0] for value in values) / len(values)
    greater = sum(value >= values[0] for value in values) / len(values)
    return {"less": less, "greater": greater, "two-sided": min(1, 2 * less, 2 * greater)}


def z_of(values):
    mean = sum(values) / Fraction(len(values))
    variance = sum((value - mean) ** 2 for value in values) / len(values)
    return float(values[0] - mean) / math.sqrt(variance) if variance else math.nan
