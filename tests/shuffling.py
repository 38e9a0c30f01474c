"""Brute force for blocks, two variables, trends and cdfs. It shares no code with moodviz."""

import json
import math
from fractions import Fraction
from itertools import combinations, permutations, product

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


def tails(values):
    """For a statistic that is large when the alternative is "greater"."""
    less = sum(value <= values[0] for value in values) / len(values)
    greater = sum(value >= values[0] for value in values) / len(values)
    return {"less": less, "greater": greater, "two-sided": min(1, 2 * less, 2 * greater)}


def z_of(values):
    mean = sum(values) / Fraction(len(values))
    variance = sum((value - mean) ** 2 for value in values) / len(values)
    return float(values[0] - mean) / math.sqrt(variance) if variance else math.nan
