"""Which of a sample's values are drawn, and their axis, on which they may be ratings or dates."""

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import number
from moodviz.figures.template import Spec, plain
from moodviz.samples.coded import Meaning, Ratings, Timeline

FITTED_LINE = "Theil and Sen's line"
_MOST_DATES = 4  # on an axis


def ticks(meaning: Meaning | None, values: Floats) -> Spec:
    """For `axis`: the words or the dates in place of their numbers."""
    if isinstance(meaning, Ratings):
        count = len(meaning.levels)
        places = np.arange(1.0, count + 1)
        return {"tickvals": places, "ticktext": plain(meaning.levels), "range": [0.6, count + 0.4]}
    if isinstance(meaning, Timeline):
        marks, dates = meaning.round_dates(float(values.min()), float(values.max()), _MOST_DATES)
        return {"tickvals": marks, "ticktext": dates}
    return {}


def written(meaning: Meaning | None, values: Floats) -> list[str]:
    """For a hover text."""
    if meaning is None:
        return [number(value, 12) for value in values.tolist()]
    return [plain([text])[0] for text in meaning.texts(values)]


def evenly_picked(count: int, most: int) -> Ints:
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


def finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)
