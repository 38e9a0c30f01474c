"""What an engine is asked about a table of counts nᵢⱼ, with the row totals rᵢ and column totals cⱼ.

The N subjects are dealt into the rows, and each keeps its column. So both margins stay, and a table
has the probability

    Π rᵢ! Π cⱼ! / (N! Π nᵢⱼ!).

Fisher (1935), Journal of the Royal Statistical Society 98, 39-82. Freeman and Halton (1951),
Biometrika 38, 141-149. The expected count of a cell is eᵢⱼ = rᵢcⱼ/N.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.lazy import lazy
from moodviz.engines import timings
from moodviz.engines.curves import ChiSquare
from moodviz.engines.problems.deals import log_multinomial, multinomial
from moodviz.engines.problems.shuffled import ShuffledProblem
from moodviz.engines.problems.subsets import shape_of_sum
from moodviz.engines.random_tables import random_tables, seconds_a_table

EQUALLY_PROBABLE = 1e-7  # a relative difference that is taken for none, as in R
_REACH = 40, 300  # standard deviations and counts, beyond which no float holds a probability
_UNITS = 2**50  # of a key that cannot be exact, in a sum that is at most 1 for each row
_UNITS_OF_A_LOGARITHM = 2**30


def log_factorial(counts: Ints) -> Floats:
    from scipy.special import gammaln  # slow to import, and most requests do without

    return np.asarray(gammaln(counts + 1.0))


@dataclass(frozen=True, eq=False)
class TableProblem(ShuffledProblem):
    rows: Ints
    columns: Ints

    @lazy
    def total(self) -> int:
        return int(self.rows.sum())

    @property
    def is_two_by_two(self) -> bool:
        return len(self.rows) == len(self.columns) == 2

    @abstractmethod
    def keys_of_tables(self, tables: Ints) -> Ints:
        """From counts by row, column and table."""

    def _given(self) -> tuple[object, ...]:
        return self.rows, self.columns

    @property
    def log_arrangements(self) -> float:
        return log_multinomial(self.rows.tolist())

    def _arrangements(self) -> int:
        return multinomial(self.rows.tolist())

    def random_keys(self, draws: int, rng: np.random.Generator) -> Ints:
        return self.keys_of_tables(random_tables(self.rows, self.columns, draws, rng))

    @property
    def cost_of_a_draw(self) -> tuple[float, int]:
        shape = len(self.rows), len(self.columns)
        return seconds_a_table(*shape) + timings.DRAW_CELL * math.prod(shape), math.prod(shape)


@dataclass(frozen=True, eq=False)
class CornerProblem(TableProblem):
    """The key is the top left count of a 2 × 2 table, which decides the other three."""

    def keys_of_tables(self, tables: Ints) -> Ints:
        return np.asarray(tables[0, 0])

    def tables_of(self, corners: Ints) -> Ints:
        (first, second), left = self.rows.tolist(), int(self.columns[0])
        return np.array([[corners, first - corners], [left - corners, second - left + corners]])

    @lazy
    def moments(self) -> tuple[Fraction, Fraction]:
        (m, n), (k, rest), total = self.rows.tolist(), self.columns.tolist(), self.total
        return Fraction(m * k, total), Fraction(m * n * k * rest, total**2 * (total - 1))

    @lazy
    def bounds(self) -> tuple[int, int]:
        (m, n), k = self.rows.tolist(), int(self.columns[0])
        return max(0, k - n), min(m, k)

    def attained_bound(self, upper: bool) -> int:
        return self.bounds[upper]

    def shape(self) -> tuple[float, float]:
        return shape_of_sum(np.array([1.0, 0.0]), self.columns, int(self.rows[0]))

    @property
    def is_symmetric(self) -> bool:
        return bool(self.rows[0] == self.rows[1] or self.columns[0] == self.columns[1])

    def log_weights(self, around: float) -> tuple[Ints, Floats]:
        """The corners near a value, and the logarithms of their probabilities, less a constant.

        One more in the corner multiplies the probability of a, b, c, d by bc/((a + 1)(d + 1)).
        """
        reach = _REACH[0] * math.sqrt(min(*self.rows, *self.columns)) / 2 + _REACH[1]
        first, last = np.clip([math.floor(around - reach), math.ceil(around + reach)], *self.bounds)
        corners = np.arange(first, last + 1, dtype=np.int64)
        (a, b), (c, d) = self.tables_of(corners[:-1]).astype(float)
        return corners, np.append(0.0, np.cumsum(np.log(b * c / ((a + 1) * (d + 1)))))

    @lazy
    def log_probabilities(self) -> tuple[Ints, Floats]:
        """The corners that have a probability in a float's range, or nearly, with its logarithm."""
        corners, logs = self.log_weights(float(self.moments[0]))
        logs = logs - logs.max()
        return corners, logs - math.log(np.exp(logs).sum())

    def opposite(self, key: int) -> Fraction:
        """Where the corners begin that lie across the mode, and are no more probable.

        That is half a step short of the first, unless the first is just as probable.
        """
        corners, logs = self.log_probabilities
        own = logs[key - corners[0]] if corners[0] <= key <= corners[-1] else -math.inf
        more = corners[logs > own + EQUALLY_PROBABLE]
        likely = corners[logs >= own - EQUALLY_PROBABLE]
        is_below = key < (more[0] if len(more) else likely[-1])
        outermost = int(likely[-1] if is_below else likely[0])
        if outermost != key and outermost not in more:
            return Fraction(outermost)
        return outermost + Fraction(1 if is_below else -1, 2)


@dataclass(frozen=True, eq=False)
class CellSumProblem(TableProblem):
    """The key adds up a score for the count in each cell. The statistic is nearly chi-square."""

    has_moments: ClassVar[bool] = False

    @abstractmethod
    def scores(self, row: Ints | int, column: Ints | int, counts: Ints) -> Ints:
        """Of those counts in those cells. The three broadcast."""

    def keys_of_tables(self, tables: Ints) -> Ints:
        row, column = np.indices((*tables.shape[:2], 1))[:2]
        return np.asarray(self.scores(row, column, tables).sum(axis=(0, 1)))

    @property
    def curve(self) -> ChiSquare:
        return ChiSquare((len(self.rows) - 1) * (len(self.columns) - 1))

    @lazy
    def moments(self) -> tuple[Fraction, Fraction]:
        """Those of the curve. They only guide searches, and place a picture."""
        freedom = self.curve.freedom
        return (freedom - self.offset) / self.step, 2 * freedom / self.step**2

    @property
    def least_expected(self) -> float:
        return float(self.rows.min() * (self.columns.min() / self.total))

    def shape(self) -> tuple[float, float]:
        """A count has a skewness of about 1/√e, and a sum of squares feels only its square."""
        return 1 / self.least_expected, 0.0


@dataclass(frozen=True, eq=False)
class ChiSquareProblem(CellSumProblem):
    """Pearson's Σ (n − e)²/e is N Σ n²/(rc) − N. The key is that sum, in whole units."""

    units: int = _UNITS

    @classmethod
    def of(cls, rows: Ints, columns: Ints) -> "ChiSquareProblem":
        total, exact = int(rows.sum()), math.lcm(*rows.tolist()) * math.lcm(*columns.tolist())
        units = min(exact, _UNITS)
        slack = 0 if units == exact else 8 * len(rows) * len(columns)
        offset, step = Fraction(-total), Fraction(total, units)
        return cls(rows, columns, units, offset=offset, step=step, slack=slack)

    def scores(self, row: Ints | int, column: Ints | int, counts: Ints) -> Ints:
        product = self.rows[row] * self.columns[column]
        if not self.slack:
            return np.asarray(counts**2 * (self.units // product))
        return np.asarray(np.rint(counts**2 / product * self.units).astype(np.int64))

    @lazy
    def bounds(self) -> tuple[int, int]:
        return self.units - self.slack, self.units * min(
            map(len, (self.rows, self.columns))
        ) + self.slack

    @property
    def yates(self) -> float:
        """X² = N(ad − bc)²/(r₁r₂c₁c₂), and Yates takes N/2 from |ad − bc|."""
        margins = math.prod([*self.rows.tolist(), *self.columns.tolist()])
        return math.sqrt(self.total**3 / margins) / 2 if self.is_two_by_two else 0.0


@dataclass(frozen=True, eq=False)
class ProbabilityProblem(CellSumProblem):
    """The key is Σ log n!, in whole units, and so grows as a table's probability P falls.

    The statistic is −2 log(γP), where 1/γ is the height of the normal density that approximates P
    at the expected table. See Mehta and Patel (1983), JASA 78, 427-434.
    """

    @classmethod
    def of(cls, rows: Ints, columns: Ints) -> "ProbabilityProblem":
        r, c, total = len(rows), len(columns), int(rows.sum())
        twice_log_gamma = (
            (r - 1) * (c - 1) * math.log(2 * math.pi)
            - (r * c - 1) * math.log(total)
            + (c - 1) * np.log(rows).sum()
            + (r - 1) * np.log(columns).sum()
        )
        margins = log_factorial(np.concatenate([rows, columns])).sum() - math.lgamma(total + 1)
        # A logarithm as large as that of N! has only so many digits.
        equal = max(EQUALLY_PROBABLE, 1e-15 * math.lgamma(total + 1))
        return cls(
            rows,
            columns,
            offset=Fraction(float(-twice_log_gamma - 2 * margins)),
            step=Fraction(2, _UNITS_OF_A_LOGARITHM),
            slack=round(equal * _UNITS_OF_A_LOGARITHM),
        )

    def scores(self, row: Ints | int, column: Ints | int, counts: Ints) -> Ints:
        return np.asarray(np.rint(log_factorial(counts) * _UNITS_OF_A_LOGARITHM).astype(np.int64))

    @lazy
    def bounds(self) -> tuple[int, int]:
        """The counts of a row have factorials whose product is at most that of its total."""
        return 0, int(self.scores(0, 0, self.rows).sum()) + len(self.rows) * len(self.columns)
