"""Blocks, rank correlation, trend and cdfs: the sizes that must be exact within 2 s and 350 MB."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import moodviz
from moodviz.basics.arrays import Floats

SECONDS, MEGABYTES = 2, 350
Work = Callable[[], moodviz.Result]


def drawn(shape: tuple[int, ...], step: float | None, seed: int = 1) -> Floats:
    """Normal values, rounded to multiples of `step` for ties."""
    values = np.random.default_rng(seed).normal(size=shape)
    return values if step is None else np.round(values / step)


def _one_tie(n: int) -> Floats:
    """The hardest case: each tie makes the states fewer, but the first makes the lattice finer."""
    return np.maximum(drawn((2, n), None).argsort(axis=1), 1.0)


def _blocks(test: str, k: int, b: int, step: float | None) -> Work:
    return partial(moodviz.block_test, drawn((b, k), step), test)


def _a_tie_in_each_block(k: int, b: int) -> Work:
    ranks = drawn((b, k), None).argsort(axis=1)
    tied = np.arange(b)[:, np.newaxis] % (k - 1)
    return partial(moodviz.block_test, ranks - (ranks == tied + 1))


def _variables(test: str, data: Floats) -> Work:
    return partial(moodviz.association_test, data[0], data[1], test)


def _trend(k: int, size: int, step: float | None) -> Work:
    return partial(moodviz.k_sample_test, list(drawn((k, size), step)), "jonckheere")


def _cdfs(step: float | None, shift: float) -> Work:
    x, y = drawn((2, 10_000), step)
    return partial(moodviz.two_sample_test, x + shift / (step or 1), y, "kolmogorov-smirnov")


def works() -> Iterator[tuple[str, str, Work]]:
    """The row of the table, the case, and the work."""
    for k, b in ((3, 100), (4, 30), (5, 10), (6, 5)):
        yield "Friedman, 3 × 100 to 6 × 5", f"{k} × {b}", _blocks("friedman", k, b, None)
    for k, b in ((3, 100), (4, 20), (5, 8)):
        row = "Friedman, tied, 3 × 100 to 5 × 8"
        yield row, f"{k} × {b}, a tie in each block", _a_tie_in_each_block(k, b)
        for step in (0.3, 1.0):
            yield row, f"{k} × {b}, step {step}", _blocks("friedman", k, b, step)
    for each in (None, 0.3, 1.0):
        yield "Page, 8 × 50", f"step {each}", _blocks("page", 8, 50, each)
    yield "Spearman, 16", "untied", _variables("spearman", drawn((2, 16), None))
    yield "Kendall, 200", "untied", _variables("kendall", drawn((2, 200), None))
    for test, n in (("spearman", 15), ("kendall", 14)):
        row = f"{test.capitalize()}, tied, {n}"
        yield row, "one tie in each", _variables(test, _one_tie(n))
        for step in (0.2, 0.5, 1.0):
            yield row, f"step {step}", _variables(test, drawn((2, n), step))
    for k in (2, 4, 10, 40):
        yield "Jonckheere, 200 values", f"{k} groups", _trend(k, 200 // k, None)
    for k, size in ((3, 20), (4, 8)):
        for step in (0.02, 0.3, 1.0, 3.0):
            yield "Jonckheere, tied, 3 × 20 and 4 × 8", f"{k}, step {step}", _trend(k, size, step)
    for each in (None, 0.01, 1.0):
        for shift in (0.0, 0.3):
            yield "Kolmogorov–Smirnov, 10,000 + 10,000", f"{each}, {shift}", _cdfs(each, shift)
