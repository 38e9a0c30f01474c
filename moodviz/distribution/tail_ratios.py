"""How far out the curve's p-value can be quoted: its ratio to the exact one, along the tail.

This is another question than whether the curve rejects at the right values. A test can have the
right size at α = 0.05 while its p-value at 0.002 is twice too large.
"""

from dataclasses import dataclass, replace

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.cache import cached
from moodviz.basics.formatting import SMALLEST_P
from moodviz.basics.options import EXACT_METHODS, Alternative
from moodviz.distribution.adequacy import BRADLEY, half_a_step, sides
from moodviz.distribution.by_probability import two_sided_pvalues
from moodviz.distribution.histogram import null_histogram
from moodviz.distribution.null import Null
from moodviz.engines.counting import whole_table
from moodviz.engines.curves import after_yates

LARGEST_P, SMALLEST_USUAL_P = 0.1, 0.001  # between these, p-values are usually reported
_FEWEST_HITS = 2000  # of random arrangements in a tail, which is then good to about 2%
_FAINTEST_SMOOTHED = 5e-4  # a tail that smoothing still gives to 1%
_MOST_POINTS = 300  # that are kept of each tail, for drawing


@dataclass(frozen=True, eq=False)
class TailRatios:
    """A ratio is the curve's p-value over the exact one."""

    points: dict[str, tuple[Floats, Floats]]  # of the "lower" and "upper" tail: exact p, and ratio
    usual: tuple[float, float] | None  # the least and the greatest ratio among the usual p-values
    worst: tuple[float, float]  # the exact p and the ratio, where that is furthest from 1
    quotable_to: float | None  # the curve's p is within 10% from `LARGEST_P` down to this
    quotable_throughout: bool  # as far as the tail goes, or is known
    is_exact: bool
    # The largest exact p for which the curve's is negative, as Edgeworth's can be; and that.
    negative_from: tuple[float, float] | None = None


def _tails(null: Null) -> tuple[list[tuple[Floats, Floats]], float]:
    """For the lower and upper tail, values with their tails; and the least that is reliable."""
    histogram = null_histogram(null)
    if histogram.listed and not histogram.draws:
        table = whole_table(null.problem)
        values = null.problem.values(table.keys)
        return [(values, table.below[1:]), (values, table.above[:-1])], SMALLEST_P
    least = _FAINTEST_SMOOTHED if histogram.method == "smoothed" else SMALLEST_P
    at_edges = [(histogram.last, histogram.at_most), (histogram.first, histogram.at_least)]
    return at_edges, _FEWEST_HITS / histogram.draws if histogram.draws else least


def _thinned(exact: Floats, ratio: Floats) -> tuple[Floats, Floats]:
    """Evenly spaced along the logarithm of p, and more densely among the usual p-values."""
    order = np.argsort(exact)
    if len(order) > _MOST_POINTS:
        starts = exact.min(), max(exact.min(), SMALLEST_USUAL_P / 10)
        wanted = np.geomspace(starts, exact.max(), _MOST_POINTS // 2).ravel()
        order = order[np.unique(exact[order].searchsorted(wanted).clip(max=len(order) - 1))]
    return exact[order], ratio[order]


@cached
def tail_ratios(
    null: Null, alternative: Alternative = "two-sided", continuity: bool = False
) -> TailRatios | None:
    """None if no p-value is as small as `LARGEST_P`."""
    if not null.has_its_curve:
        return None
    (tails, least), used = _tails(null), sides(null.statistic, alternative)
    curve = null.approximation
    if continuity and not null.statistic.one_tailed:
        curve = replace(curve, half_step=float(half_a_step(null)))
    found = {}
    for name, (values, tail), is_used in zip(("lower", "upper"), tails, used, strict=True):
        values = after_yates(values, null.problem.yates if continuity else 0)
        by_curve = curve.cdf(values) if name == "lower" else curve.at_least(values)
        exact, by_curve = sum(used) * tail, sum(used) * by_curve  # two sides double it
        if all(used) and null.statistic.two_sided_rule:
            exact = two_sided_pvalues(whole_table(null.problem).probabilities)
            exact = np.where(by_curve < 1, exact, 1)  # each value belongs to one tail
        kept = (np.minimum(exact, by_curve) <= LARGEST_P) & (tail >= least) & (by_curve != 0)
        if is_used and kept.any():
            found[name] = exact[kept], by_curve[kept] / exact[kept]
    if not found:
        return None

    exact, ratio = (np.concatenate(each) for each in zip(*found.values(), strict=True))
    usual = ratio[(exact >= SMALLEST_USUAL_P) & (exact <= LARGEST_P)]
    worst = np.abs(np.log(np.where(ratio > 0, ratio, 1))).argmax()
    first_negative = np.where(ratio < 0, exact, 0).argmax()
    # A reader has only the curve's p-value, so the limit is one of those.
    by_curve, off = exact * ratio, np.abs(ratio - 1) > BRADLEY
    good = by_curve[by_curve > by_curve[off].max(initial=0)]
    return TailRatios(
        points={name: _thinned(*each) for name, each in found.items()},
        usual=(float(usual.min()), float(usual.max())) if len(usual) else None,
        worst=(float(exact[worst]), float(ratio[worst])),
        quotable_to=float(good.min()) if (good < LARGEST_P / 2).any() else None,
        quotable_throughout=not off.any(),
        is_exact=null_histogram(null).method in EXACT_METHODS,
        negative_from=(
            (float(exact[first_negative]), float(by_curve[first_negative]))
            if ratio[first_negative] < 0
            else None
        ),
    )
