"""A sample's median, quartiles, range, mean and standard deviation, written out."""

from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import isolated, number, one_line, rounded
from moodviz.samples.coded import Meaning, meaning_of
from moodviz.samples.pooled import median_of, quartiles


@dataclass(frozen=True)
class Summary:
    median: str
    quartiles: str
    range: str
    mean: str = ""  # ratings, dates and infinite values have none
    deviation: str = ""  # with the divisor n − 1

    @classmethod
    def of(cls, sample: Floats) -> "Summary":
        meaning = meaning_of(sample)
        return _of_ratings_or_dates(sample, meaning) if meaning else _of_numbers(sample)


def _of_ratings_or_dates(sample: Floats, meaning: Meaning) -> Summary:
    """Those that occur, since there is none between two ratings."""
    places = (len(sample) - 1) * np.array([0, 0.25, 0.5, 0.5, 0.75, 1])
    places[:3], places[3:] = np.floor(places[:3]), np.ceil(places[3:])
    texts = meaning.texts(np.sort(sample)[places.astype(int)])
    least, first, lower, upper, third, greatest = (isolated(one_line(text)) for text in texts)
    median = lower if lower == upper else f"{lower} to {upper}"
    return Summary(median, f"{first} to {third}", f"{least} to {greatest}")


def _of_numbers(sample: Floats) -> Summary:
    low, high = float(sample.min()), float(sample.max())
    digits = next((d for d in (4, 6, 10) if number(low, d - 2) != number(high, d - 2)), 15)
    median, first, third, least, greatest = (
        rounded(v, digits) for v in (median_of(sample), *quartiles(sample).tolist(), low, high)
    )
    with np.errstate(all="ignore"):
        mean = float(sample.mean())
        deviation = float(sample.std(ddof=1)) if len(sample) > 1 else np.nan
    return Summary(
        median,
        f"{first} to {third}",
        f"{least} to {greatest}",
        rounded(mean, digits) if np.isfinite(mean) else "",
        rounded(deviation if low < high else 0, 3) if np.isfinite(deviation) else "",
    )
