"""Random tables of counts with given margins, a cell at a time. Their total does not matter."""

from collections.abc import Iterator, Sequence

import numpy as np

from moodviz.basics.arrays import Ints, wide
from moodviz.engines import timings


def random_rows(
    rows: Sequence[int], columns: Ints, draws: int, rng: np.random.Generator
) -> Iterator[Ints]:
    """Each row in turn, with a column for each draw. The last is what the others leave."""
    left = np.repeat(wide(columns)[:, np.newaxis], draws, axis=1)
    for total in rows[:-1]:
        taken, wanted, later = np.empty_like(left), np.full(draws, total), left.sum(axis=0)
        for column in range(len(columns)):
            later -= left[column]
            taken[column] = rng.hypergeometric(left[column], later, wanted)
            wanted -= taken[column]
        left -= taken
        yield taken
    yield left


def random_tables(rows: Ints, columns: Ints, draws: int, rng: np.random.Generator) -> Ints:
    """By row, column and draw."""
    return np.array(list(random_rows(rows.tolist(), columns, draws, rng)))


def seconds_a_table(rows: int, columns: int) -> float:
    a_cell = timings.DRAW_HYPERGEOMETRIC + columns * timings.DRAW_HYPERGEOMETRIC_GROUP
    return a_cell * columns * (rows - 1)
