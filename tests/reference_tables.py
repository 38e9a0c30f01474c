"""Tables of counts by brute force, in exact arithmetic."""

import math
from fractions import Fraction
from itertools import product

import numpy as np


def every_table(rows, columns):
    if len(rows) == 1:
        return [[list(columns)]]
    firsts = (c for c in product(*(range(total + 1) for total in columns)) if sum(c) == rows[0])
    return [
        [list(first), *rest]
        for first in firsts
        for rest in every_table(rows[1:], [a - b for a, b in zip(columns, first, strict=True)])
    ]


def margins(table):
    return np.sum(table, axis=1).tolist(), np.sum(table, axis=0).tolist()


def probability(table):
    rows, columns = margins(table)
    above = math.prod(map(math.factorial, rows + columns))
    return Fraction(above, math.prod(map(math.factorial, [sum(rows), *np.ravel(table).tolist()])))


def chi_square(table):
    rows, columns = margins(table)
    expected = (Fraction(r * c, sum(rows)) for r in rows for c in columns)
    return sum((n - e) ** 2 / e for n, e in zip(np.ravel(table).tolist(), expected, strict=True))


def upper_tail(table, statistic):
    observed = statistic(table)
    every = every_table(*margins(table))
    return float(sum(probability(each) for each in every if statistic(each) >= observed))
