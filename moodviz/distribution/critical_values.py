"""Critical values, one pair at a time or as a table."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import takewhile
from typing import Any

from moodviz.basics.cache import CACHE, cached
from moodviz.basics.formatting import number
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
from moodviz.distribution.null import Null, OfSizes, size_fields
from moodviz.engines import quantiles
from moodviz.engines.choice import with_tails
from moodviz.engines.counting import counting_seconds
from moodviz.engines.null import NullDistribution
from moodviz.errors import InputError, TooLargeError
from moodviz.statistics import (
    DESIGNS,
    TWO_SAMPLES,
    Sizes,
    Statistic,
    rank_statistic_named,
)

PUBLISHED_ALPHAS = (0.1, 0.05, 0.025, 0.01, 0.005, 0.0025, 0.001)
LARGEST_TABLE = 50
_MOST_SECONDS_A_ROW, _SECONDS_A_SLOW_ROW = 1.0, 0.05
_RESOLUTION = {"smoothed": Fraction(1, 500), "monte-carlo": Fraction(1, 100)}  # in deviations
_SEARCHES = 4  # for one pair of critical values

Progress = Callable[[float], object]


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
        return f"{self.null.statistic.symbol} {sign} {number(value)}"


class CriticalValueTable(list[CriticalValues], Tabulated):
    def _columns(self) -> dict[str, Any]:
        names = ("alpha", "lower", "upper", "lower_size", "upper_size", "rule", "method")
        sizes = self[0].sizes_by_name() if self else ("m", "n")
        return {
            "test": [values.test for values in self],
            **{name: [values.sizes_by_name()[name] for values in self] for name in sizes},
            **{name: [getattr(values, name) for values in self] for name in names},
        }


def _one_side(tail: quantiles.Tail, level: Fraction, rule: Rule) -> tuple[float | None, float]:
    inside = tail.reaching(level, strictly=rule == "conservative")
    key = tail.before(inside) if rule == "conservative" else inside
    if key is None:
        return None, tail.beyond(inside)
    problem, value = tail.tails.problem, tail.tails.problem.value(key)
    if resolution := _RESOLUTION.get(tail.tails.method, 0) * problem.deviation:
        # Digits that the method does not have are left off.
        places = -math.floor(math.log10(resolution * problem.step))
        outwards = math.ceil if tail.upper else math.floor
        value = (
            round(outwards(value * 10**places) / 10**places, places) if resolution > 1 else value
        )
    size = tail.beyond(inside)
    return value, min(size, float(level)) if resolution else size


@cached
def critical_values_at(
    null: Null, levels: tuple[Fraction, ...], rule: Rule, method: LookupMethod
) -> tuple[CriticalValues, ...]:
    def side(tails: NullDistribution, level: Fraction, upper: bool) -> tuple[float | None, float]:
        if null.statistic.one_tailed and not upper:
            return None, 0.0
        return _one_side(quantiles.Tail(tails, upper), level, rule)

    def pair(tails: NullDistribution, level: Fraction) -> CriticalValues:
        (lower, lower_size), (upper, upper_size) = (side(tails, level, u) for u in (False, True))
        how: dict[str, Any] = {"rule": rule, "method": tails.method, "draws": tails.draws}
        return CriticalValues(
            lower, upper, lower_size, upper_size, alpha=float(level), **size_fields(null), **how
        )

    problem = null.problem
    queries = quantiles.queries(problem, _SEARCHES * len(levels))
    return with_tails(problem, queries, method, lambda tails: tuple(pair(tails, a) for a in levels))


def _per_tail(alpha: float) -> Fraction:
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
) -> CriticalValues:
    """The critical values for untied samples, with `alpha` in each tail.

    Under "conservative", reject at or beyond a value. Under "quantile", the rule of the
    published table, reject strictly beyond it. Where exact values are out of reach ("auto") or
    slow ("quick"), those methods smooth or sample, and the result's `method` says so.
    """
    check_choice("method", method, LOOKUP_METHODS)
    null = Null.checked(TWO_SAMPLES, (m, n), test)
    check_choice("rule", rule, RULES)
    return critical_values_at(null, (_per_tail(alpha),), rule, method)[0]


def _seconds(null: Null, alphas: int) -> float:
    return counting_seconds(null.problem, quantiles.queries(null.problem, _SEARCHES * alphas))


def _table_for(
    nulls: Sequence[Null],
    rule: Rule,
    alphas: Iterable[float] = PUBLISHED_ALPHAS,
    progress: Progress | None = None,
) -> CriticalValueTable:
    levels, table = tuple(map(_per_tail, alphas)), CriticalValueTable()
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
        return _table_for(list(quick), rule, progress=progress)

    return CACHE.get(("usual table", statistic.name, statistic.design, count, rule), table)


def usual_row(null: Null, rule: Rule) -> tuple[CriticalValues, ...]:
    """One row of that table for any sizes, smoothed or sampled where counting is slow."""
    return critical_values_at(null, tuple(map(_per_tail, PUBLISHED_ALPHAS)), rule, "quick")


def table_up_to(
    statistic: Statistic,
    count: int,
    max_size: int,
    rule: Rule,
    alphas: Iterable[float] = PUBLISHED_ALPHAS,
    progress: Progress | None = None,
) -> CriticalValueTable:
    max_size = whole_number("max_size", max_size, least=2)
    check_choice("rule", rule, RULES)
    alphas, largest = tuple(alphas), Null.of(statistic, (max_size,) * count)
    if max_size > LARGEST_TABLE or _seconds(largest, len(alphas)) > _MOST_SECONDS_A_ROW:
        raise TooLargeError(
            f"A whole table of {statistic.symbol} up to {' + '.join(map(str, largest.sizes))} "
            "would take too long. Choose a smaller size, or look up single critical values."
        )
    rows = largest.design.table_sizes(statistic, count, max_size)
    return _table_for([Null.of(statistic, sizes) for sizes in rows], rule, alphas, progress)


def critical_value_table(
    test: str = "mood",
    max_size: int = 15,
    rule: Rule = "conservative",
    alphas: Iterable[float] = PUBLISHED_ALPHAS,
    progress: Progress | None = None,
) -> CriticalValueTable:
    """The critical values for every n <= m from 2 to `max_size`, in the published order.

    Swapping the samples changes David's test, so its table has the rows with n > m too.
    """
    return table_up_to(rank_statistic_named(test), 2, max_size, rule, alphas, progress)
