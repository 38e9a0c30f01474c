"""A null distribution made fit to draw: one bar a value, or bins where the values are too many."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.cache import cached
from moodviz.basics.formatting import Interval
from moodviz.basics.options import Method
from moodviz.distribution.adequacy import curve_cdf, largest_gap
from moodviz.distribution.bins import Bins
from moodviz.distribution.null import Null
from moodviz.engines import quantiles
from moodviz.engines.choice import interval_around, with_tails
from moodviz.engines.counting import counting_seconds, whole_table
from moodviz.engines.curves import Curve
from moodviz.engines.null import NullDistribution
from moodviz.engines.problems.subsets import Problem
from moodviz.engines.table import Table

MOST_BARS = 2000  # a browser takes minutes to draw 100,000
_QUERIED_BINS = 80
_TABLE_SECONDS = 0.25
# Where the distribution cannot be listed, the bins cover all but this much of each tail.
_UNCOVERED = Fraction(1, 100_000)


@dataclass(frozen=True, eq=False)
class Histogram:
    """Bar i covers the values from `first[i]` to `last[i]`, which are equal unless `binned`."""

    first: Floats
    last: Floats
    width: float
    probabilities: Floats
    at_most: Floats  # P(T <= last)
    at_least: Floats  # P(T >= first)
    binned: bool
    complete: bool  # False if the outermost tails are not covered
    method: Method
    mean: float
    deviation: float
    arrangements: int | None  # where counts are exact
    log10_arrangements: float
    # The largest between the exact cdf and the curve; at the bins' edges if the law is not listed.
    gap: float
    curve: Curve
    draws: int | None = None  # of random arrangements
    listed: bool = True

    @property
    def centres(self) -> Floats:
        return (self.first + self.last) / 2

    def interval(self, p: float) -> Interval | None:
        """Around one of its probabilities, if they are estimates."""
        return interval_around(p, self.method, self.draws)

    def curve_heights(self, values: Floats) -> Floats:
        """The curve's density times the bars' width, so that it shares their axis."""
        return self.curve.density(values) * self.width

    def curve_masses(self) -> Floats:
        """The curve's probability of each bin, from its nearer tail so as to keep its digits."""
        ends = self.centres + np.array([[-0.5], [0.5]]) * self.width
        below, above = np.diff(self.curve.cdf(ends), axis=0), -np.diff(self.curve.sf(ends), axis=0)
        return np.asarray(np.where(self.centres < self.mean, below[0], above[0]))

    def within(self, lower: float, upper: float) -> Floats:
        """The part of each bar that lies in tails of these probabilities."""
        from_below = np.clip(lower - (self.at_most - self.probabilities), 0, self.probabilities)
        from_above = np.clip(upper - (self.at_least - self.probabilities), 0, self.probabilities)
        inside = np.minimum(from_below + from_above, self.probabilities)
        share = np.round(inside / np.maximum(self.probabilities, 1e-300), 6)  # rounding, not mass
        return np.asarray(share * self.probabilities)


def _histogram(
    problem: Problem,
    first: Ints,
    keys_wide: int,
    masses: Floats,
    at_most: Floats,
    at_least: Floats,
    method: Method,
    gap: float,
    complete: bool = True,
) -> Histogram:
    return Histogram(
        first=problem.values(first),
        last=problem.values(first + (keys_wide - 1)),
        width=float(problem.step * keys_wide),
        probabilities=masses,
        at_most=at_most,
        at_least=at_least,
        binned=keys_wide > 1,
        complete=complete,
        method=method,
        mean=problem.value(problem.moments[0]),
        deviation=float(problem.deviation * problem.step),
        arrangements=problem.countable if method == "exact" else None,
        log10_arrangements=problem.log_arrangements / math.log(10),
        gap=gap,
        curve=problem.curve,
    )


def _from_table(
    problem: Problem,
    table: Table,
    evenly_spaced: bool,
    method: Method = "exact",
    most_bars: int = MOST_BARS,
) -> Histogram:
    keys, gap = table.keys, largest_gap(table, problem)
    if problem.curve.least == 0:  # its long thin tail would take most of the bins
        keys = keys[table.above[:-1] > float(_UNCOVERED) / 10]
    bins = Bins.for_keys(keys, evenly_spaced, most_bars)
    if bins.width == 1:
        tails = table.below[1:], table.above[:-1]
        return _histogram(problem, table.keys, 1, table.probabilities, *tails, method, gap)
    index = table.keys.searchsorted(bins.edges)
    below, above, complete = table.below[index], table.above[index], index[-1] == len(table.keys)
    return _from_edges(problem, bins.edges, below, above, method, gap, bool(complete))


def _from_edges(
    problem: Problem,
    edges: Ints,
    below: Floats,
    above: Floats,
    method: Method,
    gap: float,
    complete: bool = True,
) -> Histogram:
    masses = np.maximum(np.where(below[1:] < 0.5, np.diff(below), -np.diff(above)), 0)
    width = int(edges[1] - edges[0])
    return _histogram(
        problem, edges[:-1], width, masses, below[1:], above[:-1], method, gap, complete
    )


def _from_tails(tails: NullDistribution) -> Histogram:
    problem, mean = tails.problem, tails.problem.moments[0]
    if tails.draws and tails.table:
        return replace(_from_table(problem, tails.table, False, tails.method), draws=tails.draws)
    if problem.curve.least == 0 and tails.table:
        return _from_table(problem, tails.table, False)
    uncovered = _UNCOVERED * (10 if tails.method == "smoothed" else 1)
    lowest, highest = (quantiles.Tail(tails, upper).reaching(uncovered) for upper in (False, True))
    keys = Bins.over(lowest, highest, _QUERIED_BINS).edges
    edges = keys.tolist()
    near = np.array([tails.at_most(e - 1) if e <= mean else tails.at_least(e) for e in edges])
    left = np.array([edge <= mean for edge in edges])
    below, above = np.where(left, near, 1 - near), np.where(left, 1 - near, near)
    gap = float(np.abs(below - curve_cdf(problem, keys - 1)).max())
    found = _from_edges(problem, keys, below, above, tails.method, gap, complete=False)
    return replace(found, listed=False)


def histogram_of(problem: Problem, evenly_spaced: bool, most_bars: int = MOST_BARS) -> Histogram:
    """Counted if that is quick. Else from single tails, which may be smoothed or sampled."""
    if counting_seconds(problem) <= _TABLE_SECONDS:
        return _from_table(problem, whole_table(problem), evenly_spaced, most_bars=most_bars)
    return with_tails(problem, _QUERIED_BINS + quantiles.queries(problem, 2), "quick", _from_tails)


@cached
def null_histogram(null: Null, most_bars: int = MOST_BARS) -> Histogram:
    return histogram_of(null.problem, null.statistic.evenly_spaced, most_bars)
