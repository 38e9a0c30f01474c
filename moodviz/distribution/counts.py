"""The null distribution of a statistic of a table of counts, from its margins."""

from __future__ import annotations  # so that help() shows the types by their names

from collections.abc import Iterable

from moodviz.basics.options import check_groups, whole_number
from moodviz.distribution.null import Null, size_fields
from moodviz.distribution.untied import Distribution
from moodviz.errors import InputError, TooLargeError
from moodviz.samples.tables import LARGEST_TOTAL
from moodviz.statistics import COUNTS, Sizes
from moodviz.statistics.designs.counts.arrangements import sizes_from


def _totals(line: str, given: Iterable[int]) -> Sizes:
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"{line}s lists each {line}'s total, as [4, 4] does; not {given!r:.60}.")
    totals = tuple(whole_number(f"Each {line}'s total", each) for each in given)
    check_groups(len(totals), line)
    return totals


def count_distribution(
    rows: Iterable[int], columns: Iterable[int], test: str = "fisher"
) -> Distribution:
    """The exact null distribution over all the tables that have these margins.

    Parameters
    ----------
    rows, columns : list of int
        Their totals.
    test : {"fisher", "chi-square"}
        Fisher's statistic is the top left count of a 2 × 2 table, and else Freeman and Halton's FI.

    Returns
    -------
    Distribution
        With `pmf`, `cdf`, `sf`, `at_least`, `ppf`, `mean`, `std`, `support` and `probabilities`.

    References
    ----------
    Fisher (1935), Journal of the Royal Statistical Society 98, 39-82.

    Examples
    --------
    >>> (70 * count_distribution([4, 4], [4, 4]).probabilities).round().tolist()
    [1.0, 16.0, 36.0, 16.0, 1.0]
    """
    if COUNTS.statistic(test).name not in COUNTS.rank_tests:
        raise InputError(
            "McNemar's test does not hold the margins fixed. For n changed answers, its "
            "distribution is paired_distribution(n, 'sign')."
        )
    down, across = _totals("row", rows), _totals("column", columns)
    if sum(down) != sum(across):
        raise InputError(f"The rows add up to {sum(down):,}, but the columns to {sum(across):,}.")
    if sum(down) > LARGEST_TOTAL:
        raise TooLargeError(f"The total is above {LARGEST_TOTAL:,}, which is the limit.")
    null = Null(test, sizes_from(down, across), COUNTS.name)
    return Distribution(**size_fields(null), _problem=null.problem)
