"""Far tails beyond counting: how close splitting comes, and its time beside SciPy's shuffles.

The reference is the mean of three runs with three times the time. `make soak` holds the method
itself to counted p-values.
"""

import math
import resource
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy import stats

import moodviz
from moodviz.basics.arrays import Floats
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.inference import beyond_counting
from moodviz.inference.outcome import Outcome

_RUNS, _FACTOR, _SHUFFLES = 10, 1.5, 99_999
_AIMS = (5e-5, 1e-30)  # for p
_BESIDE_SCIPY, _TIMES_SCIPY = 100, 2  # values, and times its seconds
_SECONDS, _QUICK_SECONDS, _MEGABYTES = 4, 1.2, 350

Samples = list[Floats]


@dataclass(frozen=True)
class Case:
    test: str
    design: str
    sizes: tuple[int, ...]

    def samples(self, effect: float) -> Samples:
        noise = np.random.default_rng(1).normal(size=(len(self.sizes), self.sizes[0]))
        if self.design == "association":
            both = [noise[0], (effect * noise[0] + noise[1]) / math.hypot(effect, 1)]
            return [each.round(1) for each in both] if self.test == "kendall" else both
        if self.design == "two-samples":
            return [(1 + effect) * noise[0] + 2 * effect, noise[1]]
        return [each + effect * place / 2 for place, each in enumerate(noise)]

    def run(self, samples: Samples, **options: Any) -> Outcome:
        return moodviz.design_test(self.design, samples, self.test, **options)

    def aimed_at(self, p: float) -> Samples:
        """Data whose p-value is about that, or as small as these sizes allow."""
        low, high = 0.02, 20.0
        for _ in range(9):
            middle = math.sqrt(low * high)
            found = self.run(self.samples(middle), method="quick", rng=0)
            if found.is_by_curve or found.pvalue_is_bound:  # either can be out by powers of ten
                found = self.run(self.samples(middle), rng=0)
            low, high = (middle, high) if found.pvalue > p else (low, middle)
        return self.samples(low)

    @property
    def values(self) -> int:
        return self.sizes[0] if self.design == "association" else sum(self.sizes)


CASES = [
    *(
        Case(test, "association", (n, n))
        for test in ("spearman", "pearson", "kendall")
        for n in (30, 100, 200)
    ),
    *(
        Case(test, "groups", sizes)
        for test in ("kruskal-wallis", "anova")
        for sizes in ((25,) * 4, (40,) * 5)
    ),
    *(Case("friedman", "blocks", sizes) for sizes in ((16,) * 6, (60,) * 6)),
    *(Case(test, "two-samples", (n, n)) for test in ("lepage", "cucconi") for n in (50, 100)),
]


def _squared_sums(*samples: Floats, axis: int) -> Floats:
    return np.asarray(sum(each.sum(axis=axis) ** 2 for each in samples))


def _kendall(x: Floats, y: Floats, axis: int) -> Floats:
    first, second = np.nonzero(y[:, np.newaxis] < y)
    return np.asarray(np.sign(x[..., second] - x[..., first]).sum(axis=axis))


def _shuffles(case: Case, samples: Samples) -> Callable[[], object]:
    """SciPy at its best: a statistic of sums, on arrays, with the ranks found once."""
    batch = 200 if case.test == "kendall" else 2000  # so that the peak memory is not SciPy's
    run = partial(stats.permutation_test, n_resamples=_SHUFFLES, vectorized=True, batch=batch)
    if case.design != "association":
        kind = "samples" if case.design == "blocks" else "independent"
        return partial(run, samples, _squared_sums, permutation_type=kind)
    x, y = samples
    statistic = partial(_kendall, y=y) if case.test == "kendall" else lambda x, axis: x @ y
    return partial(run, [x], statistic, permutation_type="pairings")


def _timed(work: Callable[[], Any]) -> tuple[Any, float]:
    moodviz.clear_cache()
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def _reference(case: Case, samples: Samples) -> float:
    usual = beyond_counting._seconds_to_split
    with patch.object(beyond_counting, "_seconds_to_split", lambda *given: 3 * usual(*given)):
        return float(np.mean([case.run(samples, rng=100 + i).pvalue for i in range(3)]))


def _rows(case: Case) -> Iterator[list[Cell]]:
    for aim in _AIMS:
        samples = case.aimed_at(aim)
        p = _reference(case, samples)
        runs = [_timed(partial(case.run, samples, rng=seed)) for seed in range(_RUNS)]
        close = sum(1 / _FACTOR <= result.pvalue / p <= _FACTOR for result, _ in runs)
        seconds = float(np.median([each for _, each in runs]))
        rough, quick = _timed(partial(case.run, samples, method="quick", rng=0))
        target: float = _SECONDS
        if case.values <= _BESIDE_SCIPY:
            target = _TIMES_SCIPY * _timed(_shuffles(case, samples))[1]
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        is_met = close >= 0.9 * _RUNS and seconds <= target and quick <= _QUICK_SECONDS
        yield [
            f"{case.test}, {case.values}",
            f"{p:.1e}",
            f"{close} of {_RUNS}",
            *(f"{each:.2f} s" for each in (seconds, target, quick)),
            "a curve" if rough.is_by_curve else "a bound" if rough.pvalue_is_bound else "a p-value",
            f"{megabytes:.0f} MB",
            "met" if is_met and megabytes <= _MEGABYTES else "MISSED",
        ]


def table() -> Tabular:
    header = [
        "Test, values",
        "p",
        f"Within {_FACTOR}",
        "Time",
        "Target",
        "Quick",
        "gives",
        "Peak so far",
        "",
    ]
    return Tabular(header, [row for case in CASES for row in _rows(case)])
