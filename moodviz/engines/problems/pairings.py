"""What an engine is asked about two variables: n values of one are paired with n of the other.

All n! pairings are equally likely. The first variable has the distinct `scores`, with their
`counts`, and the second has `others`, with `other_counts`.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Floats, Ints, wide
from moodviz.basics.lazy import lazy
from moodviz.engines import timings
from moodviz.engines.problems.base import lie_alike
from moodviz.engines.problems.deals import log_multinomial, multinomial
from moodviz.engines.problems.shuffled import ShuffledProblem, shuffled_rows
from moodviz.engines.problems.subsets import shape_of_sum

_MOST_COMPARED = 300  # values, of which every two are compared


@dataclass(frozen=True, eq=False)
class PairingProblem(ShuffledProblem):
    scores: Ints | Floats
    counts: Ints
    others: Ints | Floats
    other_counts: Ints

    @lazy
    def total(self) -> int:
        """The number of pairs."""
        return int(self.counts.sum())

    @abstractmethod
    def keys_of_rows(self, rows: Ints) -> Ints:
        """A row holds the first variable's scores, as they go with the second's in order."""

    @abstractmethod
    def keys_of_tables(self, tables: Ints) -> Ints:
        """`tables[i, j]` has, for each table, how often the ith score goes with the jth other."""

    def _given(self) -> tuple[object, ...]:
        return self.scores, self.counts, self.others, self.other_counts

    @property
    def log_arrangements(self) -> float:
        return math.lgamma(self.total + 1)

    def _arrangements(self) -> int:
        return math.factorial(self.total)

    def every_score(self) -> Ints | Floats:
        return np.repeat(self.scores, self.counts)

    @lazy
    def every_other(self) -> Ints | Floats:
        return np.repeat(self.others, self.other_counts)

    def random_keys(self, draws: int, rng: np.random.Generator) -> Ints:
        return self.keys_of_rows(shuffled_rows(self.every_score(), draws, rng))

    def shape(self) -> tuple[float, float]:
        """To the first order in 1/n: Pitman (1937), Supplement to the JRSS 4, 225-232."""
        both = (self.scores, self.counts), (self.others, self.other_counts)
        first, second = (shape_of_sum(each / each[-1], counts, 1) for each, counts in both)
        return first[0] * second[0] / math.sqrt(self.total), first[1] * second[1] / self.total


def _sum_and_squares(scores: Ints | Floats, counts: Ints) -> tuple[Fraction, Fraction]:
    """The sum, and the sum of the squared distances from the mean."""
    first, second = (Fraction(float(scores**power @ counts)) for power in (1.0, 2.0))
    return first, second - first**2 / int(counts.sum())


@dataclass(frozen=True, eq=False)
class ProductProblem(PairingProblem):
    """The key is the sum of the products of the paired scores, as in Spearman's ρ and Pearson's r.

    The scores are floats from 0. Without `slack` they are whole, and so small that sums are exact.
    """

    def keys_of_rows(self, rows: Ints) -> Ints:
        return np.asarray(np.rint(rows @ self.every_other).astype(np.int64))

    def keys_of_tables(self, tables: Ints) -> Ints:
        return np.asarray(np.rint(self.scores @ (self.others @ tables)).astype(np.int64))

    @property
    def cost_of_a_draw(self) -> tuple[float, int]:
        return timings.DRAW_SHUFFLED_VALUE * self.total, self.total

    @lazy
    def moments(self) -> tuple[Fraction, Fraction]:
        a, squares_of_a = _sum_and_squares(self.scores, self.counts)
        b, squares_of_b = _sum_and_squares(self.others, self.other_counts)
        return a * b / self.total, squares_of_a * squares_of_b / (self.total - 1)

    @lazy
    def bounds(self) -> tuple[int, int]:
        """The sum is least when the two run against each other, and greatest when they agree."""
        rising = self.every_score()
        low, high = self.keys_of_rows(np.array([rising[::-1], rising])).tolist()
        return low - self.slack, high + self.slack

    @property
    def is_symmetric(self) -> bool:
        return lie_alike(self.scores, self.counts) or lie_alike(self.others, self.other_counts)

    def attained_bound(self, upper: bool) -> int | None:
        return None if self.slack else self.bounds[upper]

    def exact_shape(self) -> tuple[float, float]:
        """A power of the sum has a term for each way in which its indices can coincide."""
        n, by_distinct_indices = self.total, []
        for scores, counts in (self.scores, self.counts), (self.others, self.other_counts):
            centred = scores / scores[-1] - np.average(scores / scores[-1], weights=counts)
            s2, s3, s4 = (float(centred**power @ counts) for power in (2, 3, 4))
            s3, s4 = s3 / s2**1.5, s4 / s2**2  # so that the squares add up to 1
            by_distinct_indices.append([s3, -s3, 2 * s3, s4, -s4, 1 - s4, 2 * s4 - 1, 3 - 6 * s4])
        # The third power has the patterns iii, iij, ijk; the fourth iiii, iiij, iijj, iijk, ijkl.
        ways, indices = [1, 3, 1, 1, 4, 3, 6, 1], [1, 2, 3, 1, 2, 2, 3, 4]
        terms = [
            times * a * b / math.perm(n, count) if count <= n else 0.0
            for times, count, a, b in zip(ways, indices, *by_distinct_indices, strict=True)
        ]
        return sum(terms[:3]) * (n - 1) ** 1.5, sum(terms[3:]) * (n - 1) ** 2 - 3


def untied_pairs(counts: Ints) -> int:
    """How many of the ways to pick two observations give two different values."""
    return (int(counts.sum()) ** 2 - int(wide(counts) @ counts)) // 2


@dataclass(frozen=True, eq=False)
class ConcordanceProblem(PairingProblem):
    """Kendall's S is the number of concordant pairs of observations, less the discordant ones.

    With P = `comparable`, S lies between -P and P. The key is (S + P) / `stride`. Only the order
    of the scores matters. Kendall (1945), Biometrika 33, 239-251, gives the variance under ties.
    """

    def comparable(self) -> int:
        return min(untied_pairs(self.counts), untied_pairs(self.other_counts))

    @property
    def is_symmetric(self) -> bool:
        """Reversing one variable's order negates S."""
        return any((each == each[::-1]).all() for each in (self.counts, self.other_counts))

    @property
    def has_an_untied_side(self) -> bool:
        return self.total in (len(self.counts), len(self.other_counts))

    @property
    def stride(self) -> int:
        """With an untied side, each comparable pair is concordant or else discordant."""
        return 2 if self.has_an_untied_side else 1

    def _excess(self, rows: Ints) -> Ints:
        """S."""
        fixed = self.every_other
        if self.total <= _MOST_COMPARED:
            first, second = np.nonzero(fixed[:, np.newaxis] < fixed)
            rows = rows.astype(np.int16)
            return np.asarray(np.sign(rows[:, second] - rows[:, first]).sum(axis=1, dtype=np.int64))
        from scipy.stats import kendalltau  # slow to import, but it sorts instead of comparing

        root = math.sqrt(untied_pairs(self.counts) * untied_pairs(self.other_counts))
        taus = (kendalltau(fixed, row, method="asymptotic").statistic for row in rows)
        return np.array([round(tau * root) if root else 0 for tau in taus], np.int64)

    def keys_of_rows(self, rows: Ints) -> Ints:
        return np.asarray((self._excess(rows) + self.comparable()) // self.stride)

    def keys_of_tables(self, tables: Ints) -> Ints:
        """Each cell is concordant with those above and to its left, and discordant to its right."""
        above = wide(tables).cumsum(axis=0) - tables
        to_here = above.cumsum(axis=1)
        left, right = to_here - above, to_here[:, -1:] - to_here
        excess = (tables * (left - right)).sum(axis=(0, 1))
        return np.asarray((excess + self.comparable()) // self.stride)

    @property
    def cost_of_a_draw(self) -> tuple[float, int]:
        n = self.total
        if n <= _MOST_COMPARED:
            return timings.DRAW_SHUFFLED_VALUE * n + timings.DRAW_COMPARED_PAIR * n * n, n * n // 8
        return timings.DRAW_SORT + timings.DRAW_SORTED_VALUE * n, n

    @lazy
    def moments(self) -> tuple[Fraction, Fraction]:
        def tie_sums(counts: Ints) -> list[int]:
            """Σ t(t - 1) and Σ t(t - 1)(t - 2), over the groups of t tied values."""
            tied = counts[counts > 1].tolist()
            return [sum(math.perm(t, taken) for t in tied) for taken in (2, 3)]

        (a2, a3), (b2, b3) = tie_sums(self.counts), tie_sums(self.other_counts)
        n2, n3 = math.perm(self.total, 2), math.perm(self.total, 3)
        variance = Fraction((n2 - a2) * (n2 - b2), 2 * n2)
        variance += Fraction((n3 - a3) * (n3 - b3), 9 * n3) if n3 else 0
        return Fraction(self.comparable(), self.stride), variance / self.stride**2

    @lazy
    def bounds(self) -> tuple[int, int]:
        return 0, 2 * self.comparable() // self.stride

    def attained_bound(self, upper: bool) -> int | None:
        return self.bounds[upper] if self.has_an_untied_side else None

    def shape(self) -> tuple[float, float]:
        """That of the product of the mid-ranks, which S approaches."""
        ranks = (np.cumsum(each) - each / 2 for each in (self.counts, self.other_counts))
        first, second = map(shape_of_sum, ranks, (self.counts, self.other_counts), (1, 1))
        return first[0] * second[0] / math.sqrt(self.total), first[1] * second[1] / self.total


@dataclass(frozen=True, eq=False)
class TrendProblem(ConcordanceProblem):
    """The first variable numbers some groups. Arrangements that fill them alike count as one."""

    @property
    def log_arrangements(self) -> float:
        return log_multinomial(self.counts.tolist())

    def _arrangements(self) -> int:
        return multinomial(self.counts.tolist())
