"""A walk among the tables that have given margins. Its cost does not grow with their total.

A move adds δ to two cells on a diagonal, and takes it from the two on the other, which keeps the
margins (Diaconis and Sturmfels, 1998, Annals of Statistics 26, 363-397). It is accepted by
Metropolis's rule.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.engines import timings
from moodviz.engines.problems.tables import CellSumProblem, log_factorial
from moodviz.engines.random_tables import random_tables
from moodviz.engines.splitting.walks import Bools, Population, Swaps, Walk, walk_of

_SIGNS = np.array([[1], [1], [-1], [-1]])
_MOVES_A_FREEDOM, _FEWEST_MOVES = 6, 24
_WIDEST = 2.0  # δ, in standard deviations of a count


@dataclass(frozen=True, eq=False)
class Cells(Walk):
    """The places are the cells, row by row, and their labels are the counts."""

    problem: CellSumProblem
    rng: np.random.Generator | None = None

    @property
    def _shape(self) -> tuple[int, int]:
        return len(self.problem.rows), len(self.problem.columns)

    @property
    def swaps_a_level(self) -> int:
        return max(_FEWEST_MOVES, _MOVES_A_FREEDOM * self.problem.curve.freedom)

    @property
    def cost_of_a_swap(self) -> tuple[float, float]:
        return 10 * timings.SWAP, timings.SWAP_CELLS

    def using(self, rng: np.random.Generator) -> Self:
        return replace(self, rng=rng)

    def population(self, labels: Ints | Floats) -> Population:
        keys = self.problem.keys_of_tables(labels.reshape(*self._shape, -1)).astype(float)
        return Population(labels, keys, np.empty((0, len(keys))))

    def at_random(self, count: int, rng: np.random.Generator) -> Population:
        tables = random_tables(self.problem.rows, self.problem.columns, count, rng)
        return self.population(tables.reshape(-1, count))

    def swaps(self, count: int, rng: np.random.Generator) -> Swaps:
        """Two cells that share neither a row nor a column."""
        first = [rng.integers(size, size=count) for size in self._shape]
        second = [
            (each + rng.integers(1, size, size=count)) % size
            for each, size in zip(first, self._shape, strict=True)
        ]
        i, j = ((row * self._shape[1] + column).tolist() for row, column in (first, second))
        return list(zip(i, j, strict=True))

    def swap(
        self, each: Population, i: int, j: int, allowed: Bools, above: Floats, sign: int
    ) -> None:
        """Every table gets a δ of its own, and so needs no coin."""
        assert self.rng is not None
        problem, width, count = self.problem, self._shape[1], len(each.keys)
        (top, left), (bottom, right) = divmod(i, width), divmod(j, width)
        rows, columns = np.array([[top, bottom, top, bottom], [left, right, right, left]])[
            ..., None
        ]
        cells = (rows * width + columns).ravel()
        deviation = (problem.total / (problem.rows[rows] * problem.columns[columns])).sum() ** -0.5
        reach = max(1.0, _WIDEST * deviation) * self.rng.uniform(-1, 1, count) ** 3
        old = each.labels[cells]
        new = old + _SIGNS * (np.sign(reach) * np.ceil(abs(reach))).astype(np.int64)
        new = np.where((new >= 0).all(axis=0), new, old)
        log_ratio = (log_factorial(old) - log_factorial(new)).sum(axis=0)
        gain = (problem.scores(rows, columns, new) - problem.scores(rows, columns, old)).sum(axis=0)
        is_likely_enough = -self.rng.exponential(size=count) < log_ratio
        accepted = is_likely_enough & (sign * (each.keys + gain) > above)
        each.keys += gain * accepted
        each.labels[cells] = np.where(accepted, new, old)


@walk_of.register
def _(problem: CellSumProblem) -> Walk:
    cells = len(problem.rows) * len(problem.columns)
    return Cells(np.zeros((cells, 1)), np.zeros(cells, np.int64), cells, problem)
