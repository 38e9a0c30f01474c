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
from moodviz.distribution.approximations import Approximation, Smooth
from moodviz.distribution.bins import Bins
from moodviz.distribution.null import Null
from moodviz.engines import quantiles
from moodviz.engines.choice import interval_around, with_tails
from moodviz.engines.counting import counting_seconds, whole_table
from moodviz.engines.null import NullDistribution, TabledTails
from moodviz.engines.problems.base import Problem
from moodviz.engines.table import Table

MOST_BARS = 1000  # about one for each pixel
_QUERIED_BINS = 80
_TABLE_SECONDS = 0.25
_MOST_BINNED_WHOLE = 100_000  # values; with more, bins over them all would leave few in sight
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
    curve: Smooth
    draws: int | None  # of random arrangements
    listed: bool
    half_step: float = 0.0  # by which the curve takes each tail further inwards
    # For uneven values, each drawn by itself: what the curve's density is multiplied by.
    stem_scale: float | None = None

    @property
    def approximation(self) -> Approximation:
        return Approximation(self.curve, self.half_step)

    @property
    def centres(self) -> Floats:
        return (self.first + self.last) / 2

    def interval(self, p: float) -> Interval | None:
        """Around one of its probabilities, if they are estimates."""
        return interval_around(p, self.method, self.draws)

    def curve_heights(self, values: Floats, other: Smooth | None = None) -> Floats:
        """The curve's density times the bars' width, so that it shares their axis."""
        return (other or self.curve).density(values) * (self.stem_scale or self.width)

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
    null: NullDistribution, first: Ints, keys_wide: int, below: Floats, above: Floats, gap: float
) -> Histogram:
    """`below` and `above` are the probabilities on either side of each bar's edges."""
    problem = null.problem
    return Histogram(
        first=problem.values(first),
        last=problem.values(first + (keys_wide - 1)),
        width=float(problem.step * keys_wide),
        # Each from its nearer end, which keeps the digits of a far tail.
        probabilities=np.maximum(np.where(below[1:] < 0.5, np.diff(below), -np.diff(above)), 0),
        at_most=below[1:],
        at_least=above[:-1],
        binned=keys_wide > 1,
        complete=bool(below[0] == above[-1] == 0),
        method=null.method,
        mean=problem.value(problem.moments[0]),
        deviation=float(problem.deviation * problem.step),
        arrangements=problem.countable if null.method == "exact" else None,
        log10_arrangements=problem.log_arrangements / math.log(10),
        gap=gap,
        curve=problem.curve,
        draws=null.draws,
        listed=null.table is not None,
    )


def _unbinned(null: NullDistribution, table: Table, gap: float) -> Histogram:
    bars = _histogram(null, table.keys, 1, table.below, table.above, gap)
    return replace(bars, probabilities=table.probabilities)  # a difference would lose digits


def _from_table(null: NullDistribution, table: Table, evenly_spaced: bool) -> Histogram:
    keys, gap = table.keys, largest_gap(table, null.problem)
    if null.problem.curve.least == 0:  # its long thin tail would take most of the bins
        keys = keys[table.above[:-1] > float(_UNCOVERED) / 10]
    bins = Bins.for_keys(keys, evenly_spaced, MOST_BARS)
    if null.problem.curve.least == 0:  # nor may a bin reach below 0
        bins = replace(bins, first=int(keys[0]))
    if bins.width == 1:
        return _unbinned(null, table, gap)
    index = table.keys.searchsorted(bins.edges)
    return _histogram(
        null, bins.edges[:-1], bins.width, table.below[index], table.above[index], gap
    )


def _from_tails(null: NullDistribution) -> Histogram:
    if null.table and (null.draws or len(null.table.keys) <= _MOST_BINNED_WHOLE):
        return _from_table(null, null.table, evenly_spaced=False)
    mean, uncovered = null.problem.moments[0], _UNCOVERED * (10 if null.method == "smoothed" else 1)
    lowest, highest = (quantiles.Tail(null, upper).reaching(uncovered) for upper in (False, True))
    bins = Bins.over(lowest, highest, _QUERIED_BINS)
    edges = bins.edges.tolist()
    near = np.array([null.at_most(e - 1) if e <= mean else null.at_least(e) for e in edges])
    left = np.array([edge <= mean for edge in edges])
    below, above = np.where(left, near, 1 - near), np.where(left, 1 - near, near)
    gap = float(np.abs(below - curve_cdf(null.problem, bins.edges - 1)).max())
    return _histogram(null, bins.edges[:-1], bins.width, below, above, gap)


def histogram_of(problem: Problem, evenly_spaced: bool) -> Histogram:
    """Counted if that is quick. Else from single tails, which may be smoothed or sampled."""
    if counting_seconds(problem) <= _TABLE_SECONDS:
        table = whole_table(problem)
        return _from_table(TabledTails(problem, table), table, evenly_spaced)
    return with_tails(problem, _QUERIED_BINS + quantiles.queries(problem, 2), "quick", _from_tails)


@cached
def null_histogram(null: Null) -> Histogram:
    if not null.other_curve:
        return histogram_of(null.problem, null.statistic.evenly_spaced)
    bars, other = null_histogram(replace(null, other_curve="")), null.approximation
    if bars.listed and not bars.draws:
        gap = largest_gap(whole_table(null.problem), null.problem, other)
    else:
        gap = float(np.abs(bars.at_most - other.cdf(bars.last)).max())
    return replace(bars, curve=other.curve, half_step=other.half_step, gap=gap)


def finest_histogram(null: Null) -> Histogram:
    """Uneven values are drawn in bins. Where they are few, this has each by itself."""
    drawn = null_histogram(null)
    if not (drawn.binned and drawn.listed and not drawn.draws):
        return drawn
    if len((table := whole_table(null.problem)).keys) > MOST_BARS:
        return drawn
    stems = _unbinned(TabledTails(null.problem, table), table, drawn.gap)
    # The textbook curve's heights at the values then add up to 1, as the stems do.
    scale = 1 / float(np.nansum(stems.curve.density(stems.first)))
    return replace(stems, curve=drawn.curve, half_step=drawn.half_step, stem_scale=scale)
