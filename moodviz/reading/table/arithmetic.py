"""How well a row matches a summary of other rows, as a score of coincidence (see `evidence`)."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.lazy import lazy

_ONE_COLUMN_DISAGREES = 30  # times less convincing
_NEW_DIGITS = _FAR_OUTSIDE = 0.05
_ANY_OF_THE_OTHERS = 6  # with so many summaries besides the mean, one is hit that much more often
_MOST_STEPS, _ESTABLISHED = 500, 5  # of a grid; and how many values settle their decimals
_MEAN_ON_THE_GRID = 0.25  # as it must be for a value to hit it
_COINCIDENCE = 4e-4  # of logarithms or ratios of small counts, however many digits agree
_EASILY_HIT = {
    "count",
    "median",
    "range",
    "first quartile",
    "third quartile",
    "interquartile range",
}


def last_place(value: float) -> float:
    """0.01 for 4.25, and 1 for any whole number."""
    exponent = Decimal(f"{value:.12g}").normalize().as_tuple().exponent
    return float(10.0 ** min(int(exponent), 0))


def _summaries(data: Floats) -> dict[str, float]:
    count, mean, deviation = len(data), float(data.mean()), float(data.std(ddof=1))
    low, first, median, third, high = np.quantile(data, [0, 0.25, 0.5, 0.75, 1]).tolist()
    return {
        "mean": mean,
        "sum": float(data.sum()),
        "count": count,
        "standard deviation": deviation,
        "population deviation": float(data.std()),
        "standard error": deviation / count**0.5,
        "variance": deviation * deviation,
        "variation": deviation / mean if mean else np.nan,
        "variation in per cent": 100 * deviation / mean if mean else np.nan,
        "median": median,
        "least": low,
        "greatest": high,
        "range": high - low,
        "first quartile": first,
        "third quartile": third,
        "interquartile range": third - first,
    }


def _steps(values: Floats, error: float) -> int | None:
    """Of the coarsest even grid between the end values that has a point within `error` of each."""
    if not (width := float(np.ptp(values))):
        return None
    steps = np.arange(1, int(min(_MOST_STEPS, width / error / 6)) + 1)
    places = np.outer(steps, (values - values.min()) / width)
    fitting = steps[abs(places - np.rint(places)).max(axis=1) <= steps * error / width]
    return int(fitting[0]) if len(fitting) else None


def counts_rows(values: Floats) -> bool:
    """1, 2, 3, …, perhaps starting again in each group."""
    upwards, again = values[1:] == values[:-1] + 1, values[1:] == values[:1]
    return (
        len(values) > 1
        and values[0] % 1 == 0
        and bool((upwards | again).all() and upwards.mean() >= 0.5)
    )


def independent_columns(table: Floats) -> Floats:
    """Without those that repeat an earlier one in other units, and so add no evidence."""
    if len(table) < 4:
        return table
    excess = table - table.mean(axis=0)
    with np.errstate(all="ignore"):
        directions = excess / np.linalg.norm(excess, axis=0)
        repeats = abs(directions.T @ directions) > 1 - 1e-9
    return np.asarray(table[:, ~np.triu(repeats, 1).any(axis=0)])


class ColumnSummaries:
    """The mean, sum and other summaries of some values, to compare another row with."""

    def __init__(self, values: Floats) -> None:
        self.data = values[np.isfinite(values)]
        self.usable = len(self.data) > 1 and float(abs(self.data).max()) < 1e100
        # Row numbers have no summary.
        self.usable &= not (
            len(self.data) > 2 and self.data[0] in (0, 1) and counts_rows(self.data)
        )
        if self.usable:
            self.summaries = _summaries(self.data)
            self.place = min(map(last_place, self.data[:30].tolist()))

    def _least_score(self, name: str, value: float) -> float:
        """Digits overstate the evidence where data take few values, as thirds or thousands do."""
        some = self.data[:30]
        both, size = np.append(some, value), float(abs(some).max())
        computed = self.place < 1e-6 * size
        error = max(min(self.place, last_place(value)) * (self.place < 1), 2e-7 * size, 1e-300)
        if not computed and last_place(value) < self.place and len(some) >= _ESTABLISHED:
            return 0.0  # it lies between the data's decimals
        steps = _steps(both, error)
        if computed and name in _EASILY_HIT:
            return 1 / min(len(both) ** 2, steps or np.inf)
        if steps:
            return (_MEAN_ON_THE_GRID if name == "mean" else 1) / steps
        return _COINCIDENCE if computed and name in ("mean", "sum") else 0.0

    @lazy
    def unrounded(self) -> dict[str, float]:
        """How far a summary may be from that of the values before they were rounded."""
        count, place = len(self.data), self.place if self.place < 1 else 0.0
        usual = place * count**-0.5  # three and a half standard errors
        return {"sum": place * count / 2, "mean": usual, "standard deviation": usual}

    def matches(self, value: float, written_to: float) -> Iterator[tuple[str, float]]:
        """The summaries that round to a value, each with its score of coincidence."""
        low, high = self.summaries["least"], self.summaries["greatest"]
        spread, own = max(high - low, self.place), last_place(value)
        finest = min(self.place, written_to)
        for name, exact in self.summaries.items():
            error = abs(value - exact) - 1e-11 * abs(exact)
            places = finest, written_to, own, finest + 2 * self.unrounded.get(name, 0)
            if not error <= 0.501 * max(places):
                continue
            place = min(each for each in places if error <= 0.501 * each)
            new_digits = own < self.place
            score = min(1.0, (place if new_digits else max(place, self.place)) / spread)
            score = max(score, self._least_score(name, value))
            if new_digits and len(self.data) > 2:
                score *= _NEW_DIGITS
            if (distance := max(low - value, value - high)) > spread:
                score *= _FAR_OUTSIDE * (spread / distance if name == "sum" else 1)
            # In tied data, a value often equals the median, the greatest or a rounded mean.
            if ties := np.count_nonzero(self.data == value):
                score = max(score, (ties - 1) / len(self.data)) if name == "mean" else 1.0
            yield name, score


def best_match(columns: list[ColumnSummaries], row: Floats) -> tuple[float, str] | None:
    """The score, and the summary that the row is of most of the columns it has numbers for."""
    pairs = [
        (c, v) for c, v in zip(columns, row.tolist(), strict=True) if c.usable and np.isfinite(v)
    ]
    written_to = min((last_place(value) for _, value in pairs), default=1.0)
    found: dict[str, list[float]] = {}
    for column, value in pairs:
        for name, score in column.matches(value, written_to):
            found.setdefault(name, []).append(score)
    matches = []
    for name, scores in found.items():
        if len(scores) > len(pairs) / 2:
            score = float(np.prod(scores)) * _ONE_COLUMN_DISAGREES ** (len(pairs) - len(scores))
            matches.append((min(1.0, score * (1 if name == "mean" else _ANY_OF_THE_OTHERS)), name))
    return min(matches, default=None)
