"""How often the tests of location reject, by simulation."""

from __future__ import annotations  # so that help() shows the types by their names

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from moodviz.basics import options
from moodviz.basics.arrays import Floats, read_only
from moodviz.basics.options import Alternative, LookupMethod, Seed
from moodviz.basics.stopping import checkpoint
from moodviz.errors import InputError, TooLargeError
from moodviz.samples.observations import numbers
from moodviz.teaching.populations import POPULATIONS
from moodviz.teaching.power_curves import (
    BLOCK_CELLS,
    MOST_OBSERVATIONS,
    T_TEST,
    PowerCurve,
    Study,
    shares,
)
from moodviz.teaching.shift_tests import by_rank, rank_tests, t_rejects

SHIFTS = (0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5)
_OTHER_NULLS = (
    "The sign test asks whether the differences have median 0, and t whether they have mean 0. The "
    "signed-rank and normal-scores tests ask whether they are symmetric about 0. For skewed "
    "differences at shift 0, only the first is true. What the other three tests reject there is "
    "neither a false alarm nor power to find a shift, and their curves cannot be compared with the "
    "sign test's."
)


@dataclass(frozen=True, eq=False)
class ShiftPowerStudy(Study):
    effect = "shift"

    m: int
    n: int | None  # None for m pairs
    population: str
    alpha: float
    alternative: Alternative
    replicates: int
    shifts: Floats
    curves: tuple[PowerCurve, ...]  # t, Wilcoxon, sign or median, normal scores
    together: Floats = field(repr=False)  # the share that both of two curves reject, at each shift

    @property
    def effects(self) -> Floats:
        return self.shifts

    @property
    def nulls_hold(self) -> bool:
        """Whether shift 0 is the null hypothesis of every test, so that their power compares."""
        return all(curve.null_holds for curve in self.curves)

    @property
    def notes(self) -> tuple[str, ...]:
        return () if self.nulls_hold else (_OTHER_NULLS,)

    def _columns(self) -> dict[str, Any]:
        holds = [curve.null_holds for curve in self.curves for _ in self.shifts]
        return super()._columns() | {"null_holds": holds}

    def lead(self, test: str, other: str) -> tuple[Floats, Floats]:
        """How much more often `test` rejects than `other` at each shift, and the standard error.

        Both see the same samples, so only those on which they disagree add to the error.
        """
        first, second = self.curve(test), self.curve(other)
        both = self.together[self.curves.index(first), self.curves.index(second)]
        lead, disagree = first.power - second.power, first.power + second.power - 2 * both
        return lead, np.sqrt(np.maximum(disagree - lead**2, 0) / self.replicates)


def simulate_shift_power(
    m: int,
    n: int | None = None,
    shifts: Iterable[float] = SHIFTS,
    *,
    population: str = "normal",
    alpha: float = 0.05,
    alternative: Alternative = "two-sided",
    replicates: int = 5000,
    rng: Seed = 0,
    method: LookupMethod = "quick",
) -> ShiftPowerStudy:
    """Simulate how often each test of location rejects, for two samples or for pairs.

    For two samples the tests are "t" (pooled), "wilcoxon", "median" and "van-der-waerden". For
    pairs they are "t", "signed-rank", "sign" and "normal-scores". All see the same draws.

    The rank tests use conservative critical values, so a curve's attained `size` can be well below
    alpha, which costs it power.

    Skewed differences have median 0 at shift 0, but are not symmetric and do not have mean 0. Only
    the sign test's null hypothesis is then true. The other curves have `null_holds=False` and no
    `size`, and their rejections are not power to find a shift.

    Parameters
    ----------
    m, n : int
        The sizes of x and y. Without n, there are m pairs.
    shifts : list of float, optional
        What is added to x, or to each difference, in standard deviations of the population. By
        default 0 to 1.5; give negative ones with the alternative "less".
    population : {"normal", "uniform", "heavy-tailed", "skewed"}
        That of both samples, or of the differences. It has median 0 and standard deviation 1.
    alpha : float, default 0.05
        A two-sided test puts half in each tail.
    alternative : {"two-sided", "less", "greater"}
    replicates : int, default 5000
    rng : int or numpy.random.Generator, default 0
    method : {"quick", "auto", "exact"}
        As in `critical_values`; each curve's `method` says what was used. Normal scores are slow
        to count: "exact" raises `TooLargeError` by 25 + 25, or 40 pairs.

    Returns
    -------
    ShiftPowerStudy
        Its `curve(test)` has the `power` at each shift, with its `standard_error`, and
        `lead(test, other)` has the difference between two curves, with its own.

    References
    ----------
    docs/library.md, "Distributions and power".

    Examples
    --------
    >>> study = simulate_shift_power(30, 30, [0.5], population="heavy-tailed")
    >>> [study.curve(test).power.round(1).tolist() for test in ("t", "wilcoxon")]
    [[0.6], [0.7]]
    """
    m = options.whole_number("m", m, least=2)
    n = None if n is None else options.whole_number("n", n, least=2)
    replicates = options.whole_number("replicates", replicates)
    options.check_choice("method", method, options.LOOKUP_METHODS)
    options.check_choice("population", population, POPULATIONS)
    options.check_choice("alternative", alternative, options.ALTERNATIVES)
    alpha, moves = float(options.significance_level(alpha)), numbers("shifts", shifts)
    if abs(moves).max() > 1e6:
        raise InputError("shifts must lie between -1e6 and 1e6.")
    sizes = (m,) if n is None else (m, n)
    if replicates * len(moves) * sum(sizes) > MOST_OBSERVATIONS:
        raise TooLargeError("This simulation would take too long. Use fewer replicates or shifts.")
    generator, tests = options.generator(rng), rank_tests(sizes, alpha, alternative, method)

    together = np.zeros((1 + len(tests), 1 + len(tests), len(moves)))
    block = max(1, BLOCK_CELLS // max(sum(sizes), len(moves)))
    for done in range(0, replicates, block):
        checkpoint()
        draws = POPULATIONS[population].draw(generator, (min(block, replicates - done), sum(sizes)))
        x, y = draws[:, :m], None if n is None else draws[:, m:]
        by_t = t_rejects(x, y, moves, alpha, alternative)
        for column, shift in enumerate(moves):
            marked = by_rank(x + shift, y)
            rejected = np.array([by_t[column], *(test.rejects(marked) for test in tests)], np.int64)
            together[:, :, column] += rejected @ rejected.T

    power, errors = shares(np.diagonal(together).T, replicates)
    is_lopsided = n is None and not POPULATIONS[population].is_symmetric
    t_size = alpha if population == "normal" else None
    curves = [PowerCurve(T_TEST, "t", power[0], errors[0], t_size, null_holds=not is_lopsided)]
    for row, test in enumerate(tests, start=1):
        holds, region = not (is_lopsided and test.needs_symmetry), test.region
        curves.append(
            PowerCurve(
                region.test,
                region.critical,
                power[row],
                errors[row],
                region.size if holds else None,
                region.method,
                own_label=test.label,
                null_holds=holds,
            )
        )
    return ShiftPowerStudy(
        m, n, population, alpha, alternative, replicates, read_only(moves), tuple(curves),
        read_only(together / replicates),
    )  # fmt: skip
