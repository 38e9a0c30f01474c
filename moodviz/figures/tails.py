"""What pointing at a bar says: its tail as a count, and the exact and the curve's p-values."""

from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import SMALLEST_P, probability, rounded
from moodviz.distribution.approximations import as_a_heading
from moodviz.distribution.by_probability import two_sided_pvalues
from moodviz.distribution.histogram import Histogram
from moodviz.figures.distribution import method_name
from moodviz.statistics import Statistic

_MOST_COUNTED = 10**7  # arrangements; a larger count says less than its share does


def tails_of(
    histogram: Histogram, statistic: Statistic, span: list[float]
) -> dict[str, Any] | None:
    """For each bar within the span, the smaller of its two tails. A bin is taken whole."""
    if not histogram.deviation:
        return None
    shown = (histogram.centres >= span[0]) & (histogram.centres <= span[1])
    upper = ((histogram.at_least < histogram.at_most) | statistic.one_tailed)[shown]
    values = np.where(upper, histogram.first[shown], histogram.last[shown])
    exact = np.where(upper, histogram.at_least[shown], histogram.at_most[shown])
    curve = histogram.approximation
    by_curve = np.where(upper, curve.at_least(values), curve.cdf(values))

    def row(name: str, exact: Floats, by_curve: Floats) -> list[object]:
        return [
            name,
            [probability(p, histogram.interval(p)) for p in exact.tolist()],
            [probability(p) for p in np.where(by_curve == 0, SMALLEST_P, by_curve).tolist()],
        ]

    rows = [row("p" if statistic.one_tailed else "One-sided p", exact, by_curve)]
    if not statistic.one_tailed:
        smaller = np.minimum(by_curve, np.where(upper, curve.cdf(values), curve.at_least(values)))
        both = np.minimum(1, 2 * exact)
        if statistic.two_sided_rule:
            both = two_sided_pvalues(histogram.probabilities)[shown]
        if not (statistic.two_sided_rule and histogram.binned):
            rows.append(row("Two-sided p", both, np.minimum(1, 2 * smaller)))
    total = histogram.arrangements or 0
    return {
        "at": histogram.centres[shown],
        "width": histogram.width,
        "firstUpper": int((~upper).sum()),
        "symbol": statistic.symbol,
        "value": [rounded(value, 7) for value in values.tolist()],
        "count": np.rint(exact * total).astype(int) if 0 < total <= _MOST_COUNTED else None,
        "total": f"{total:,} arrangements",
        "heading": ["", method_name(histogram), as_a_heading(curve.name)],
        "rows": rows,
    }
