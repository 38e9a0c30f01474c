"""The true size of the test that relies on a curve, as the samples grow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, takewhile

from moodviz.basics.lazy import lazy
from moodviz.basics.options import EXACT_METHODS, Alternative
from moodviz.distribution.adequacy import TrueSize, adequate_from, true_size, within_band
from moodviz.distribution.critical_values import Progress
from moodviz.distribution.family import Family
from moodviz.distribution.histogram import null_histogram
from moodviz.engines.counting import counting_seconds
from moodviz.statistics import STATISTICS, Sizes, Statistic
from moodviz.teaching.rejection import Finding, Rejection, by_size_alone
from moodviz.teaching.true_sizes import LARGEST_EQUAL, LARGEST_GRID, every_pair

_LADDER = (2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 30, 50, 100)
_AT_ONCE = 0.05  # seconds of counting
_FIRST_SIZES, _IN_NO_TIME = range(2, 11), 0.01  # seconds for each
# With this many lattice points in a standard deviation, and this many arrangements, the exact test
# comes within 1% of any common α.
_FINE_LATTICE, _LOG_MANY = 1000, math.log(1e7)


def _quick(family: Family, count: int, sizes: range, seconds: float) -> list[int]:
    def is_quick(size: int) -> bool:
        return counting_seconds(family.at((size,) * count).problem) < seconds

    return list(takewhile(is_quick, sizes))


def _growing_sizes(family: Family, count: int) -> Sequence[int]:
    """Of a slow or tied statistic only a ladder, and the sizes that are counted at once."""
    if not (family.statistic.is_slow or family.ties):
        return range(2, LARGEST_EQUAL + 1)
    largest = LARGEST_EQUAL if family.ties else LARGEST_GRID
    return sorted({*_LADDER, *_quick(family, count, range(2, largest + 1), _AT_ONCE)})


@dataclass(frozen=True)
class Survey:
    """For one test, alpha and alternative."""

    family: Family
    alpha: float
    alternative: Alternative
    found: dict[Sizes, TrueSize]
    gaps: dict[int, float]  # between the cdfs, at equal sizes
    is_finished: bool = True

    @property
    def statistic(self) -> Statistic:
        return self.family.statistic

    @lazy
    def equal(self) -> dict[int, TrueSize]:
        """By the size that all samples share."""
        return {key[0]: self.found[key] for key in sorted(self.found) if len(set(key)) == 1}

    def skips_sizes_after(self, size: int) -> bool:
        return any(each not in self.equal for each in range(size, max(self.equal)))

    @property
    def has_unequal_sizes(self) -> bool:
        return len(self.found) > len(self.equal)

    def finding(self, sizes: Sizes, tolerance: float) -> Finding:
        """Only a true size below the band is compared with the exact test's, which takes time."""
        found, null = self.found[sizes], self.family.at(sizes)
        by_size = by_size_alone(found, self.alpha, tolerance)
        if by_size is not Finding.LOST_POWER or found.method not in EXACT_METHODS:
            return by_size
        if null.problem.deviation > _FINE_LATTICE and null.problem.log_arrangements > _LOG_MANY:
            return by_size
        return Rejection.of(null, self.alpha, self.alternative).finding(found, tolerance)

    def findings(self, tolerance: float) -> dict[int, Finding]:
        """At equal sizes."""
        equal = (sizes for sizes in sorted(self.found) if len(set(sizes)) == 1)
        return {sizes[0]: self.finding(sizes, tolerance) for sizes in equal}

    def decided(self, alpha: float, tolerance: float) -> dict[int, float]:
        """At equal sizes, but for those that Monte Carlo leaves too close to call."""
        return {
            size: each.size
            for size, each in self.equal.items()
            if each.is_adequate(alpha, tolerance) is not None
        }

    def adequate_from(self, alpha: float, tolerance: float) -> int | None:
        if not self.is_finished:  # a larger size may still fall outside the band
            return None
        sizes = self.decided(alpha, tolerance)
        if self.family.ties:
            # The rate then swings through the band and out again. A last stay in it that is no
            # longer than an earlier one may be just another swing.
            inside = (within_band(size, alpha, tolerance) for size in sizes.values())
            stays = [len([*run]) for is_inside, run in groupby(inside) if is_inside]
            if stays[1:] and stays[-1] <= max(stays[:-1]):
                return None
        return adequate_from(sizes, alpha, tolerance)


def first_sizes(
    family: Family, count: int, alpha: float, alternative: Alternative, continuity: bool
) -> Survey:
    """Something to show while the whole survey is counted."""
    sizes = _quick(family, count, _FIRST_SIZES, _IN_NO_TIME) or _FIRST_SIZES[:1]
    nulls = (family.at((size,) * count) for size in sizes)
    found = {null.sizes: true_size(null, alpha, alternative, continuity) for null in nulls}
    return Survey(family, alpha, alternative, found, {}, is_finished=False)


def survey(
    family: Family,
    count: int,
    alpha: float,
    alternative: Alternative,
    progress: Progress = lambda done: None,
    continuity: bool = False,
) -> Survey:
    """For `count` samples."""
    if family.statistic is STATISTICS.get(name := family.statistic.name) and not family.ties:
        found, gaps = every_pair(name, alpha, alternative, progress, continuity, family.other_curve)
        return Survey(family, alpha, alternative, found, gaps)
    found, gaps, sizes = {}, {}, _growing_sizes(family, count)
    for done, size in enumerate(sizes, start=1):
        null = family.at((size,) * count)
        found[null.sizes] = true_size(null, alpha, alternative, continuity)
        if null.has_its_curve and not found[null.sizes].draws:  # which would show its own noise
            gaps[size] = null_histogram(null).gap
        progress(done / len(sizes))
    return Survey(family, alpha, alternative, found, gaps)
