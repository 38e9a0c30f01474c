"""The Playground's samples and its lessons. Values lie from 0 to 100, and no two are equal."""

import math
from dataclasses import dataclass

import numpy as np

from moodviz.basics.options import Alternative
from moodviz.statistics import Statistic

Positions = tuple[list[float], list[float]]  # of the dots of x and of y

SMALLEST, LARGEST = 3, 8  # sizes of a sample
INVITATION = (
    "**Drag a dot, or shift or stretch a sample.** Each dot shows its rank. The tests see only the "
    "ranks, so nothing changes until one dot passes another."
)


@dataclass(frozen=True)
class Prompt:
    label: str
    samples: Positions
    text: str


def _spaced(low: float, high: float, count: int) -> list[float]:
    return [float(value) for value in np.linspace(low, high, count).round()]


def _apart(x: list[float], y: list[float]) -> Positions:
    return x, [value + 1 if value in x else value for value in y]


def first_samples(m: int, n: int) -> Positions:
    return _apart(_spaced(12, 90, m), _spaced(31, 66, n))


def _around(m: int, n: int) -> Positions:
    """Half of x on either side of y, with room to shift all of x past it."""
    below = m // 2
    x = _spaced(4, 2 + 3 * below, below) + _spaced(50 - 3 * (m - below), 48, m - below)
    return x, _spaced(17, 35, n)


def from_address(texts: tuple[str, str], m: int, n: int) -> Positions | None:
    """None unless they are samples of these sizes that the page can show."""
    try:
        x, y = ([round(float(word), 1) for word in text.split(",")] for text in texts)
    except ValueError:
        return None
    fits = (len(x), len(y), len({*x, *y})) == (m, n, m + n)
    return (x, y) if fits and all(0 <= value <= 100 for value in x + y) else None


def prompts(spread: Statistic, m: int, n: int, side: Alternative) -> list[Prompt]:
    count = math.comb(m + n, m)
    doubled = f", and a two-sided one below 2/{count:,}" if side == "two-sided" else ""
    x, y = _apart(_spaced(8, 56, m), _spaced(20, 46, n))
    return [
        Prompt(
            "An outlier",
            (x, y),
            "**Drag the last dot of x as far right as it goes.** The mean and the variance of x "
            "would soar. But it has the last rank already, so neither test notices.",
        ),
        Prompt(
            f"A shift fools {spread.label}",
            _around(m, n),
            "Here x is far more spread out than y. **Now shift x to the right, past all of y.** "
            "Its spread is what it was, but the test of spread no longer sees it.",
        ),
        Prompt(
            "How small can p be?",
            (_spaced(56, 92, m), _spaced(8, 44, n)),
            f"**Try to make either p smaller.** This is one of just {count:,} arrangements, so a "
            f"one-sided p cannot fall below 1/{count:,}{doubled}. Smaller samples stop sooner.",
        ),
        Prompt("Start again", first_samples(m, n), INVITATION),
    ]
