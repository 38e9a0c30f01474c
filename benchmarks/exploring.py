"""What ties and other curves cost: a distribution at 30 + 30, and the start of a survey."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

import moodviz
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.distribution.family import PATTERNS, Family
from moodviz.figures.sizes import Look, Sliders
from moodviz.statistics import GROUPS, TWO_SAMPLES
from moodviz.teaching.survey import first_sizes

_TIMES_THE_UNTIED, _FIRST_PICTURE_SECONDS = 2, 1
_SURVEYED = (TWO_SAMPLES.tests["mood"], 2), (GROUPS.tests["kruskal-wallis"], 3)


def _seconds(work: Callable[[], object]) -> float:
    """The median of five runs, each with an empty cache."""
    times = []
    for _ in range(5):
        moodviz.clear_cache()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def _picture(family: Family) -> str:
    return Sliders(TWO_SAMPLES, family.at((30, 30)), Look(), ties=family.ties).frame((30, 30))


def _row(work: str, seconds: float, target: float) -> list[Cell]:
    return [work, f"{seconds:.3f} s", f"{target:.3f} s", "met" if seconds <= target else "MISSED"]


def table() -> Tabular:
    rows = []
    for test in (TWO_SAMPLES.tests[name] for name in ("mood", "wilcoxon")):
        target = _TIMES_THE_UNTIED * _seconds(partial(_picture, Family(test)))
        tied = max(_seconds(partial(_picture, Family(test, ties))) for ties in PATTERNS.values())
        rows.append(_row(f"{test.label} at 30 + 30, the slowest pattern of ties", tied, target))
    for test, count in _SURVEYED:
        every = (
            Family(test, ties, curve)
            for ties in (None, *PATTERNS.values())
            for curve in ("", *test.other_curves)
        )
        slowest = max(
            _seconds(partial(first_sizes, f, count, 0.05, "two-sided", False)) for f in every
        )
        work = f"{test.label}, the first sizes of a survey, with any ties and curve"
        rows.append(_row(work, slowest, _FIRST_PICTURE_SECONDS))
    return Tabular(["Work", "Time", "Target", ""], rows)
