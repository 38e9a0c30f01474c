"""Critical values, one pair at a time or as a table."""

from __future__ import annotations  # so that help() shows the types by their names

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import takewhile
from typing import Any

from moodviz.basics.cache import CACHE, cached
from moodviz.basics.frames import Tabulated
from moodviz.basics.options import (
    EXACT_METHODS,
    LOOKUP_METHODS,
    RULES,
    LookupMethod,
    Method,
    Rule,
    check_choice,
    significance_level,
    whole_number,
)
from moodviz.distribution.by_probability import levels_of_the_tails
from moodviz.distribution.null import Null, OfSizes, size_fields
from moodviz.distribution.rough_limits import curve_or_draws
from moodviz.engines import quantiles
from moodviz.engines.choice import answer, for_critical_values, with_tails
from moodviz.engines.counting import counting_seconds
from moodviz.engines.null import NullDistribution
from moodviz.engines.problems.base import Problem
from moodviz.errors import InputError, TooLargeError
from moodviz.statistics import DESIGNS, TWO_SAMPLES, Sizes, Statistic, rank_statistic_named

PUBLISHED_ALPHAS = (0.1, 0.05, 0.025, 0.01, 0.005, 0.0025, 0.001)
LARGEST_TABLE = 50
_MOST_SECONDS_A_ROW, _SECONDS_A_SLOW_ROW = 1.0, 0.05
SEARCHES = 4  # for one pair of critical values

Progress = Callable[[float], object]
Side = tuple[float | None, float]


@dataclass(frozen=True)
class CriticalValues(OfSizes, Tabulated):
    """Where a test rejects at `alpha` in each tail, and how often it then rejects by chance."""

    lower: float | None
    upper: float | None
    lower_size: float
    upper_size: float
    m: int
    n: int
    alpha: float
    test: str
    rule: Rule
    method: Method
    draws: int | None = field(default=None, repr=False)  # under Monte Carlo
    design: str = field(default="two-samples", repr=False)
    all_sizes: Sizes = field(default=(), repr=False)
    tie_sizes: Sizes = field(default=(), repr=False)
    scores: tuple[float, ...] = field(default=(), repr=False)

    @property
    def is_exact(self) -> bool:
        return self.method in EXACT_METHODS

    def _columns(self) -> dict[str, Any]:
        return CriticalValueTable([self])._columns()

    def inequality(self, upper: bool) -> str | None:
        """When to reject on that side, such as "M ≤ 17.25"; None if the test never does."""
        value, size = (self.upper, self.upper_size) if upper else (self.lower, self.lower_size)
        if value is None or size == 0:
            return None
        sign = ("≤≥" if self.rule == "conservative" else "<>")[upper]
        return f"{self.null.statistic.symbol} {sign} {self.null.written(value)}"


class CriticalValueTable(list[CriticalValues], Tabulated):
    def _columns(self) -> dict[str, Any]:
        names = ("alpha", "lower", "upper", "lower_size", "upper_size", "rule", "method")
        sizes = self[0].sizes_by_name() if self else ("m", "n")
        return {
            "test": [values.test for values in self],
            **{name: [values.sizes_by_name()[name] for values in self] for name in sizes},
            **{name: [getattr(values, name) for values in self] for name in names},
        }


def one_side(tail: quantiles.Tail, level: Fraction, rule: Rule, as_printed: bool = True) -> Side:
    """The critical value of a tail, or None; and the probability of rejecting there."""
    inside = tail.reaching(level, strictly=rule == "conservative")
    key = tail.before(inside) if rule == "conservative" else inside
    if key is None:
        return None, tail.beyond(inside)
    problem, value = tail.tails.problem, tail.tails.problem.value(key)
    resolution = _resolution(tail.tails.method) * problem.deviation
    if resolution and as_printed:
        # Digits that the method does not have are left off.
        places = -math.floor(math.log10(resolution * problem.step))
        outwards = math.ceil if tail.upper else math.floor
        value = (
            round(outwards(value * 10**places) / 10**places, places) if resolution > 1 else value
        )
    size = tail.beyond(inside)
    return value, min(size, float(level)) if resolution else size


def _resolution(method: Method) -> Fraction:
    """In standard deviations."""
    if method in EXACT_METHODS:
        return Fraction(0)
    return Fraction(1, 100) if method == "monte-carlo" else Fraction(1, 500)


def _both_sides(
    tails: NullDistribution, statistic: Statistic, levels: tuple[Fraction, Fraction], rule: Rule
) -> tuple[Side, Side]:
    """The lower and the upper. A symmetric distribution's mirror each other, however found."""
    upper = value, size = one_side(quantiles.Tail(tails, upper=True), levels[1], rule)
    problem = tails.problem
    if statistic.one_tailed:
        return (None, 0.0), upper
    if value is None or tails.method in EXACT_METHODS or not problem.is_symmetric:
        return one_side(quantiles.Tail(tails, upper=False), levels[0], rule), upper
    twice_the_mean = 2 * problem.value(problem.moments[0])
    if abs(twice_the_mean) < 1e-9 * abs(value):  # 0, but for the rounding of irrational scores
        return (-value, size), upper
    return (float(Fraction(str(twice_the_mean)) - Fraction(str(value))), size), upper


def _limits(
    statistic: Statistic,
    problem: Problem,
    levels: tuple[Fraction, ...],
    rule: Rule,
    method: LookupMethod,
    patient: bool,
    is_two_sided: bool,
) -> tuple[list[tuple[Side, Side]], Method, int | None]:
    """Both sides at each level; how they were found; and from how many draws, if any."""

    def work(tails: NullDistribution) -> tuple[list[tuple[Side, Side]], Method, int | None]:
        shared = (levels_of_the_tails(statistic, problem, level, is_two_sided) for level in levels)
        found = [_both_sides(tails, statistic, each, rule) for each in shared]
        return found, tails.method, tails.draws

    queries = quantiles.queries(problem, SEARCHES * len(levels))
    last_resort = partial(
        curve_or_draws, statistic=statistic, level=min(levels, default=Fraction(1))
    )
    return answer(
        problem, for_critical_values(problem, queries, method, patient, last_resort), work
    )


@cached
def critical_values_at(
    null: Null,
    levels: tuple[Fraction, ...],
    rule: Rule,
    method: LookupMethod,
    patient: bool = False,
    is_two_sided: bool = False,
) -> tuple[CriticalValues, ...]:
    """If `patient`, the quick method counts for up to 2 s even where it could smooth.

    Each level is that of one tail, unless the test `is_two_sided` and shares α out in its own way.
    """
    found, used, draws = _limits(
        null.statistic, null.problem, levels, rule, method, patient, is_two_sided
    )
    alike: dict[str, Any] = {"rule": rule, "method": used, "draws": draws, **size_fields(null)}
    return tuple(
        CriticalValues(lower, upper, lower_size, upper_size, alpha=float(level), **alike)
        for level, ((lower, lower_size), (upper, upper_size)) in zip(levels, found, strict=True)
    )


def conditional_limits(
    statistic: Statistic, problem: Problem, level: Fraction, is_two_sided: bool = False
) -> tuple[list[float | None], Method]:
    """The lower and upper critical value for any data, tied or not; and how they were found."""
    (sides,), used, _ = _limits(
        statistic, problem, (level,), "conservative", "quick", True, is_two_sided
    )
    return [value for value, _ in sides], used


def conditional_tail(problem: Problem, level: Fraction) -> tuple[int | None, float, Method]:
    """The largest key whose lower tail is at most `level`, if any; that tail; its method."""

    def lower(tails: NullDistribution) -> tuple[int | None, float, Method]:
        tail = quantiles.Tail(tails, upper=False)
        inside = tail.reaching(level, strictly=True)
        return tail.before(inside), tail.beyond(inside), tails.method

    return with_tails(problem, quantiles.queries(problem, SEARCHES), "quick", lower)


def level_of_a_tail(alpha: float) -> Fraction:
    level = significance_level(alpha)
    if level > Fraction(1, 2):
        raise InputError(f"alpha is the probability in one tail, so at most 0.5; it is {alpha}.")
    return level


def critical_values(
    m: int,
    n: int,
    alpha: float = 0.05,
    test: str = "mood",
    rule: Rule = "conservative",
    *,
    method: LookupMethod = "exact",
    tie_sizes: Iterable[int] | None = None,
    scores: Iterable[float] | None = None,
) -> CriticalValues:
    """The values at which a rank test rejects, for two samples.

    Parameters
    ----------
    m, n : int
        The sizes of x and y.
    alpha : float, default 0.05
        The level of each tail. For a two-sided test at 0.05, give 0.025.
    test : str, default "mood"
        Any rank test of two samples, such as "wilcoxon" or "mann-whitney-u".
    rule : {"conservative", "quantile"}
        Under "conservative", reject at or beyond a value. Under "quantile", the rule of the
        published table of M, reject only strictly beyond it.
    method : {"exact", "auto", "quick"}
        "exact" raises `TooLargeError` where it cannot be exact. There "auto" gives an approximate
        answer, and "quick" does so wherever counting would be slow.
    tie_sizes : list of int, optional
        How many share the least value, the next, and so on. They add up to all the values.
    scores : list of float, optional
        In place of a test, one for each of the m + n ranks. The statistic is their sum over x.

    Returns
    -------
    CriticalValues
        `lower` and `upper`, which are None if no value is extreme enough, and the probabilities
        `lower_size` and `upper_size` of rejecting there by chance.

    References
    ----------
    Odiase and Ogbonmwan (2005), Journal of Modern Applied Statistical Methods 4(1),
    doi:10.22237/jmasm/1114907340.

    Examples
    --------
    >>> critical_values(8, 9, 0.025, "mann-whitney-u").inequality(upper=False)
    'U ≤ 15'
    """
    check_choice("method", method, LOOKUP_METHODS)
    null = Null.checked(TWO_SAMPLES, (m, n), test, tie_sizes, scores)
    check_choice("rule", rule, RULES)
    return critical_values_at(null, (level_of_a_tail(alpha),), rule, method)[0]


def _seconds(null: Null, alphas: int) -> float:
    return counting_seconds(null.problem, quantiles.queries(null.problem, SEARCHES * alphas))


def table_for(
    nulls: Sequence[Null],
    rule: Rule,
    alphas: Iterable[float] = PUBLISHED_ALPHAS,
    progress: Progress | None = None,
) -> CriticalValueTable:
    levels, table = tuple(map(level_of_a_tail, alphas)), CriticalValueTable()
    for done, null in enumerate(nulls, start=1):
        table += critical_values_at(null, levels, rule, "exact")
        if progress:
            progress(done / len(nulls))
    return table


def usual_table(
    statistic: Statistic, count: int, rule: Rule, progress: Progress | None = None
) -> CriticalValueTable:
    """What a textbook would list for that many samples, as far as each row is quick to count."""
    rows = DESIGNS[statistic.design].table_sizes(statistic, count)
    most = _SECONDS_A_SLOW_ROW if statistic.is_slow else _MOST_SECONDS_A_ROW

    def table() -> CriticalValueTable:
        nulls = (Null.of(statistic, sizes) for sizes in rows)
        quick = takewhile(lambda null: _seconds(null, len(PUBLISHED_ALPHAS)) <= most, nulls)
        return table_for(list(quick), rule, progress=progress)

    return CACHE.get(("usual table", statistic.name, statistic.design, count, rule), table)


def usual_row(null: Null, rule: Rule) -> tuple[CriticalValues, ...]:
    """One row of that table for any sizes, approximate where counting is slow."""
    levels = tuple(map(level_of_a_tail, PUBLISHED_ALPHAS))
    return critical_values_at(null, levels, rule, "quick", True)


def _nulls_up_to(statistic: Statistic, count: int, max_size: int, alphas: int) -> list[Null]:
    max_size = whole_number("max_size", max_size, least=2)
    largest = Null.of(statistic, (max_size,) * count)
    if max_size > LARGEST_TABLE or _seconds(largest, alphas) > _MOST_SECONDS_A_ROW:
        raise TooLargeError(
            f"A whole table of {statistic.symbol} up to {' + '.join(map(str, largest.sizes))} "
            "would take too long. Choose a smaller size, or look up single critical values."
        )
    rows = largest.design.table_sizes(statistic, count, max_size)
    return [Null.of(statistic, sizes) for sizes in rows]


def rows_up_to(
    statistic: Statistic, count: int, max_size: int, rule: Rule
) -> Iterator[CriticalValueTable]:
    """The rows of a table at the usual levels. Each is counted when it is asked for."""
    nulls = _nulls_up_to(statistic, count, max_size, len(PUBLISHED_ALPHAS))
    return (table_for([null], rule) for null in nulls)


def critical_value_table(
    test: str = "mood",
    max_size: int = 15,
    rule: Rule = "conservative",
    alphas: Iterable[float] = PUBLISHED_ALPHAS,
    progress: Progress | None = None,
) -> CriticalValueTable:
    """A whole table of critical values, in the order of the published one.

    It has a row for every n <= m. Swapping the samples changes David's test, so its table has the
    rows with n > m too.

    Parameters
    ----------
    test : str, default "mood"
        Any rank test of two samples, such as "wilcoxon" or "mann-whitney-u".
    max_size : int, default 15
        The largest m, up to 50.
    rule : {"conservative", "quantile"}
        Under "conservative", reject at or beyond a value. Under "quantile", the rule of the
        published table of M, reject only strictly beyond it.
    alphas : list of float, optional
        The levels of each tail; by default seven from 0.1 to 0.001.
    progress : callable, optional
        It is called with the share that is done.

    Returns
    -------
    list of CriticalValues
        One for each pair of sizes and each level. The list has `to_frame()`.

    References
    ----------
    Odiase and Ogbonmwan (2005), Journal of Modern Applied Statistical Methods 4(1),
    doi:10.22237/jmasm/1114907340.

    Examples
    --------
    >>> last = critical_value_table(max_size=5, alphas=[0.05])[-1]
    >>> last.m, last.n, last.lower, last.upper
    (5, 5, 17.25, 65.25)
    """
    statistic, alphas = rank_statistic_named(test), tuple(alphas)
    check_choice("rule", rule, RULES)
    return table_for(_nulls_up_to(statistic, 2, max_size, len(alphas)), rule, alphas, progress)
