"""The null distribution of a rank statistic, with the methods of a scipy.stats distribution."""

from __future__ import annotations  # so that help() shows the types by their names

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from moodviz.basics.arrays import Floats, read_only
from moodviz.basics.cache import CACHE, cached
from moodviz.basics.frames import Tabulated
from moodviz.basics.options import check_groups, whole_number
from moodviz.distribution.approximations import Approximation, numbers_of
from moodviz.distribution.listing import places_of_x
from moodviz.distribution.null import Null, OfSizes, group_sizes, size_fields
from moodviz.engines import quantiles
from moodviz.engines.counting import whole_table
from moodviz.engines.exact import ExactTails
from moodviz.engines.problems.base import Problem
from moodviz.errors import InputError
from moodviz.statistics import ASSOCIATION, BLOCKS, GROUPS, PAIRS, TWO_SAMPLES, Sizes

# A value this close to an attainable one, relatively, is that value: floats cannot hold a third.
_SAME_VALUE = Fraction(1, 10**12)


@dataclass(frozen=True, eq=False)
class Distribution(OfSizes, Tabulated):
    """The distribution of a statistic over all arrangements, without ties or with `tie_sizes`.

    Nothing is counted until it is asked for. Each method takes a number or an array.
    """

    test: str
    m: int
    n: int
    _problem: Problem = field(repr=False)
    design: str = field(default="two-samples", repr=False)
    all_sizes: Sizes = field(default=(), repr=False)
    tie_sizes: Sizes = ()
    scores: tuple[float, ...] = ()

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}={size}" for name, size in self.sizes_by_name().items())
        ties = f", tie_sizes={list(self.tie_sizes)}" if self.tie_sizes else ""
        return f"Distribution(test={self.test!r}, {sizes}{ties})"

    @property
    def support(self) -> Floats:
        """The attainable values, ascending. Raises `TooLargeError` if they are too many."""
        return CACHE.get(
            ("support", self.null),
            lambda: read_only(self._problem.values(whole_table(self._problem).keys)),
        )

    @property
    def probabilities(self) -> Floats:
        return whole_table(self._problem).probabilities

    def _columns(self) -> dict[str, Any]:
        return {"value": self.support, "probability": self.probabilities}

    def _shown(self) -> dict[str, Any]:
        """Without counting anything."""
        cells: dict[str, Any] = {"test": self.test, **self.sizes_by_name()}
        if self._problem.has_moments:
            cells |= {"mean": self.mean(), "std": self.std()}
        return {name: [cell] for name, cell in cells.items()}

    def mean(self) -> float:
        if not self._problem.has_moments:
            return float(self.support @ self.probabilities)
        return self._problem.value(self._problem.moments[0])

    def var(self) -> float:
        if not self._problem.has_moments:
            return float((self.support - self.mean()) ** 2 @ self.probabilities)
        return float(self._problem.moments[1] * self._problem.step**2)

    def std(self) -> float:
        return math.sqrt(self.var())

    def _shape(self) -> tuple[float, float]:
        if not self._problem.deviation:
            return math.nan, math.nan
        if "edgeworth" in self.curves:  # which is built on exact formulas for them
            return self._problem.exact_shape()
        z = (self.support - self.mean()) / self.std()
        return float(z**3 @ self.probabilities), float(z**4 @ self.probabilities - 3)

    def skewness(self) -> float:
        return self._shape()[0]

    def kurtosis(self) -> float:
        """The excess, which is 0 for a normal curve."""
        return self._shape()[1]

    @property
    def curves(self) -> tuple[str, ...]:
        """The names of those that approximate it, the textbook's first."""
        return self.null.statistic.curves

    def curve(self, name: str | None = None) -> Approximation:
        """One of `curves`, with its own `cdf` and `at_least`."""
        return self.null.with_curve(self.curves[0] if name is None else name).approximation

    def arrangements_at(self, value: float) -> Iterator[tuple[float, ...]]:
        """The ranks that x holds, in each arrangement that gives this value.

        Tied values have their mid-rank. For pairs they are the ranks with a plus sign.
        """
        if (given := numbers_of("value", value)).ndim:
            raise InputError(f"value must be one number, not {value!r:.60}.")
        pooled = self.null.pooled
        ranks = (
            pooled.midranks[pooled.group].tolist() if pooled.tied else range(1, pooled.total + 1)
        )
        found = places_of_x(self.null, *keys_at(self._problem, float(given)))
        return (tuple(ranks[place] for place in places) for places in found)

    def pmf(self, t: ArrayLike) -> Any:
        """P(T = t)."""
        return self._each(t, _between)

    def cdf(self, t: ArrayLike) -> Any:
        """P(T <= t)."""
        return self._each(t, lambda tails, _, last: tails.at_most(last))

    def sf(self, t: ArrayLike) -> Any:
        """P(T > t)."""
        return self._each(t, lambda tails, _, last: tails.at_least(last + 1))

    def at_least(self, t: ArrayLike) -> Any:
        """P(T >= t)."""
        return self._each(t, lambda tails, first, _: tails.at_least(first))

    def ppf(self, q: ArrayLike) -> Any:
        """The smallest attainable t with P(T <= t) >= q."""
        levels = numbers_of("q", q)
        if ((levels < 0) | (levels > 1)).any():
            raise InputError(f"q must lie between 0 and 1, not {q!r:.60}.")
        with ExactTails(self._problem, quantiles.queries(self._problem, levels.size)) as tails:
            return _shaped(levels, lambda level: self._problem.value(_quantile(tails, level)))

    def _each(self, t: ArrayLike, query: Callable[[ExactTails, int, int], float]) -> Any:
        values = numbers_of("t", t)
        with ExactTails(self._problem, values.size) as tails:
            return _shaped(values, lambda value: query(tails, *keys_at(self._problem, value)))


def _shaped(numbers: Floats, function: Callable[[float], float]) -> Any:
    if numbers.ndim == 0:
        return function(float(numbers))
    return np.array([function(number) for number in numbers.ravel().tolist()]).reshape(
        numbers.shape
    )


def keys_at(problem: Problem, value: float) -> tuple[int, int]:
    """The first and last key that equal a value. The first exceeds the last if none does."""
    lowest, highest = problem.bounds
    if math.isinf(value):
        return (lowest, lowest - 1) if value < 0 else (highest + 1, highest)
    key = (Fraction(value) - problem.offset) / problem.step
    margin = _SAME_VALUE * abs(Fraction(value)) / problem.step
    if problem.step > 1e-9:  # a true lattice, whose neighbouring points must stay apart
        margin = min(margin, Fraction(1, 8))
    margin += problem.slack
    return math.ceil(key - margin), math.floor(key + margin)


def _between(tails: ExactTails, first: int, last: int) -> float:
    if first >= last:
        return tails.exactly(first) if first == last else 0.0
    if first > tails.problem.moments[0]:
        return tails.at_least(first) - tails.at_least(last + 1)
    return tails.at_most(last) - tails.at_most(first - 1)


def _quantile(tails: ExactTails, q: float) -> int:
    if q in (0, 1) and (key := tails.problem.attained_bound(upper=q == 1)) is not None:
        return key
    # The allowance lets ppf(cdf(t)) give t back in spite of rounding.
    if q <= 0.5 or (tails.table and q < 1):
        bar = q * (1 - (4e-16 if tails.table else 1e-12))
        return quantiles.Tail(tails, upper=False).first_key(lambda p: p > bar, q)
    bar = (1 - q) * (1 + 1e-12) + (2e-16 if q < 1 else 0)
    return quantiles.Tail(tails, upper=True).first_key(lambda p: p > bar, 1 - q)


@cached
def _distribution(null: Null) -> Distribution:
    return Distribution(**size_fields(null), _problem=null.problem)


def null_distribution(
    m: int,
    n: int,
    test: str = "mood",
    *,
    tie_sizes: Iterable[int] | None = None,
    scores: Iterable[float] | None = None,
) -> Distribution:
    """The exact null distribution of a rank statistic, for two samples.

    Parameters
    ----------
    m, n : int
        The sizes of x and y.
    test : str, default "mood"
        Any rank test of two samples, such as "wilcoxon" or "mann-whitney-u".
    tie_sizes : list of int, optional
        How many share the least value, the next, and so on. They add up to all the values.
    scores : list of float, optional
        In place of a test, one for each of the m + n ranks. The statistic is their sum over x.

    Returns
    -------
    Distribution
        With `pmf`, `cdf`, `sf`, `at_least`, `ppf`, `mean`, `std`, `support` and `probabilities`.

    References
    ----------
    Odiase and Ogbonmwan (2005), Journal of Modern Applied Statistical Methods 4(1),
    doi:10.22237/jmasm/1114907340.

    Examples
    --------
    >>> d = null_distribution(5, 5)
    >>> d.mean(), round(d.cdf(39.25), 4)
    (41.25, 0.4365)
    """
    return _distribution(Null.checked(TWO_SAMPLES, (m, n), test, tie_sizes, scores))


def paired_distribution(n: int, test: str = "signed-rank") -> Distribution:
    """The exact null distribution of a statistic for pairs, without ties or zeros.

    Parameters
    ----------
    n : int
        The number of differences.
    test : {"signed-rank", "sign"}

    Returns
    -------
    Distribution
        With `pmf`, `cdf`, `sf`, `at_least`, `ppf`, `mean`, `std`, `support` and `probabilities`.

    References
    ----------
    Wilcoxon (1945), Biometrics Bulletin 1, 80-83.

    Examples
    --------
    >>> round(paired_distribution(10).cdf(8), 4)
    0.0244
    """
    return _distribution(Null.checked(PAIRS, (n,), test))


def k_sample_distribution(
    sizes: Iterable[int], test: str = "kruskal-wallis", *, tie_sizes: Iterable[int] | None = None
) -> Distribution:
    """The exact null distribution of a rank statistic, for several groups.

    Parameters
    ----------
    sizes : list of int
        The size of each group.
    test : str, default "kruskal-wallis"
        Or another rank test for groups, such as "mood".
    tie_sizes : list of int, optional
        How many share the least value, the next, and so on. They add up to all the values.

    Returns
    -------
    Distribution
        With `pmf`, `cdf`, `sf`, `at_least`, `ppf`, `mean`, `std`, `support` and `probabilities`.

    References
    ----------
    Kruskal and Wallis (1952), JASA 47, 583-621.

    Examples
    --------
    >>> round(k_sample_distribution([5, 5, 5]).at_least(5.78), 4)
    0.0488
    """
    return _distribution(Null.checked(GROUPS, group_sizes(sizes), test, tie_sizes))


def block_distribution(blocks: int, treatments: int, test: str = "friedman") -> Distribution:
    """The exact null distribution of a statistic for blocks, without ties.

    Parameters
    ----------
    blocks, treatments : int
        How many there are of each.
    test : {"friedman", "page"}

    Returns
    -------
    Distribution
        With `pmf`, `cdf`, `sf`, `at_least`, `ppf`, `mean`, `std`, `support` and `probabilities`.

    References
    ----------
    Friedman (1937), JASA 32, 675-701. Page (1963), JASA 58, 216-230.

    Examples
    --------
    >>> round(block_distribution(6, 3).at_least(7), 4)
    0.0289
    """
    check_groups(count := whole_number("treatments", treatments), "treatment")
    return _distribution(Null.checked(BLOCKS, (whole_number("blocks", blocks),) * count, test))


def association_distribution(n: int, test: str = "spearman") -> Distribution:
    """The exact null distribution of a rank correlation, without ties.

    Parameters
    ----------
    n : int
        The number of pairs, from 2.
    test : {"spearman", "kendall"}

    Returns
    -------
    Distribution
        With `pmf`, `cdf`, `sf`, `at_least`, `ppf`, `mean`, `std`, `support` and `probabilities`.

    References
    ----------
    Kendall (1938), Biometrika 30, 81-93.

    Examples
    --------
    >>> round(association_distribution(9, "kendall").at_least(4 / 9), 4)
    0.0597
    """
    return _distribution(Null.checked(ASSOCIATION, (whole_number("n", n, least=2),), test))
