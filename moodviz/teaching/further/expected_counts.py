"""How the rule "every expected count at least 5" fares, counted over all small 2 × 2 tables."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.cache import cached
from moodviz.basics.formatting import percent
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.engines.curves import ChiSquare
from moodviz.engines.problems.tables import log_factorial
from moodviz.inference.counts import RULE_OF_THUMB
from moodviz.statistics import COUNTS
from moodviz.teaching.further.lesson import FURTHER, Further

LARGEST_TOTAL = 100
_CLASSES = (0, 1, 2, RULE_OF_THUMB, 10, np.inf)  # of the least expected count
_LARGEST_DRAWN = 20


@dataclass(frozen=True, eq=False)
class Rates:
    """Each has an entry for each set of margins."""

    least_expected: Floats
    plain: Floats
    yates: Floats


def rates_at(total: int, alpha: float) -> Rates:
    """A table can be turned so that its first row has the total m ≤ N/2, and its column k ≤ m."""
    k, m = (each[:, np.newaxis] + 1 for each in np.triu_indices(total // 2))
    a = np.minimum(np.arange(total // 2 + 1), k)
    is_possible = np.arange(total // 2 + 1) <= k
    cells = a, m - a, k - a, total - m - k + a
    weights = np.exp(-sum(map(log_factorial, cells))) * is_possible
    probabilities = weights / weights.sum(axis=1, keepdims=True)

    # χ² = (|a − e|/σ)², with e = mk/N and σ² = mk(N − m)(N − k)/N³. Yates takes ½ from |a − e|.
    expected = m * k / total
    sigma = np.sqrt(expected * (total - m) * (total - k)) / total
    limit = float(ChiSquare(1).value_above(alpha)) ** 0.5 * sigma
    plain, yates = (
        (probabilities * (abs(a - expected) - half >= limit)).sum(axis=1) for half in (0, 0.5)
    )
    return Rates(expected.ravel(), plain, yates)


@cached
def every_rate(alpha: float) -> Rates:
    each = [vars(rates_at(total, alpha)).values() for total in range(2, LARGEST_TOTAL + 1)]
    return Rates(*map(np.concatenate, zip(*each, strict=True)))


def _table(found: Rates) -> Tabular:
    rows: list[list[Cell]] = []
    for low, high in pairwise(_CLASSES):
        chosen = (found.least_expected >= low) & (found.least_expected < high)
        name = f"{low} or more" if high == np.inf else f"{low} to under {high}"
        both = found.plain[chosen], found.yates[chosen]
        rows.append(
            [name, *(percent(float(way(each))) for each in both for way in (np.mean, np.max))]
        )
    return Tabular(["Least expected", "Mean", "Highest", "Yates's mean", "Yates's highest"], rows)


def _answer(found: Rates, alpha: float, tolerance: float) -> str:
    passes, most = found.least_expected >= RULE_OF_THUMB, alpha * (1 + tolerance)
    plain, yates = found.plain[passes], found.yates[passes]
    headline = "is no guarantee" if plain.max() > most else "keeps false alarms in bounds"
    return (
        f"**At α = {alpha:g} the rule {headline}.** Among the tables that pass it, chi-square "
        f"raises a false alarm {percent(plain.mean())} of the time on average. But that depends on "
        f"the totals: it exceeds {percent(most)} for {np.mean(plain > most):.0%} of them, and "
        f"reaches {percent(plain.max())}. Among those that fail the rule, it reaches "
        f"{percent(found.plain[~passes].max())}. With Yates's correction, those that pass average "
        f"{percent(yates.mean())} and reach {percent(yates.max())}. A rate below α costs power."
    )


def lesson(alpha: float, tolerance: float) -> Further:
    found = every_rate(alpha)
    whole = np.floor(found.least_expected)
    places = np.arange(_LARGEST_DRAWN + 1.0)

    def by_place(rates: Floats) -> tuple[Floats, Floats]:
        groups = [rates[whole == place] for place in places]
        return np.array([each.mean() for each in groups]), np.array([each.max() for each in groups])

    return Further(
        question=f"Is “every expected count at least {RULE_OF_THUMB}” a good rule?",
        answer=_answer(found, alpha, tolerance),
        title=f"False alarms of chi-square, α = {alpha:g}",
        across="The least expected count, rounded down",
        places=places,
        rates={"Plain": by_place(found.plain), "Yates's": by_place(found.yates)},
        table=_table(found),
        method=(
            f"Counted exactly for all {len(whole):,} sets of totals that a 2 × 2 table of up to "
            f"{LARGEST_TOTAL} subjects can have, up to symmetry. Where a study fixes only its "
            "rows' totals, its rate is a weighted mean of these, and so varies less."
        ),
    )


FURTHER[COUNTS.name] = lesson
