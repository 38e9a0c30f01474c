"""How many observations a test of spread needs for a given power, by simulation."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

from moodviz.basics.options import Alternative, Center
from moodviz.teaching.power import simulate_power

POWER = 0.8
SIZES = (4, 6, 8, 11, 15, 20, 27, 36, 48, 64, 85, 115, 155, 210, 280, 370, 500)
_REPLICATES = 4000


@dataclass(frozen=True)
class Needed:
    label: str
    size: int | None  # of each sample; None if more than the largest tried
    false_alarms: float  # at the first size tried that has the power, or at the last


def _between(before: tuple[int, float], after: tuple[int, float]) -> int:
    """The normal quantile of the power is nearly a straight line in the root of the size."""
    (a, za), (b, zb) = (
        (math.sqrt(n), NormalDist().inv_cdf(min(max(p, 0.01), 0.999))) for n, p in (before, after)
    )
    return math.ceil((a + (b - a) * (NormalDist().inv_cdf(POWER) - za) / (zb - za)) ** 2 - 1e-9)


def sizes_for_power(
    ratio: float,
    population: str,
    shift: float,
    alpha: float,
    alternative: Alternative,
    tests: tuple[str, ...],
    progress: Callable[[float], object] = lambda done: None,
    center: Center | None = None,
) -> list[Needed]:
    """For those rank tests, Brown–Forsythe and F, with m = n. Good to about 5%."""
    found: dict[str, Needed] = {}
    last: dict[str, tuple[int, float]] = {}
    for step, size in enumerate(SIZES, start=1):
        unsettled = [test for test in tests if test not in found or not found[test].size]
        study = simulate_power(
            size, size, (1, ratio), population=population, shift=shift, alpha=alpha,
            alternative=alternative, tests=unsettled, center=center,
            replicates=_REPLICATES, brown_forsythe=True, method="quick",
        )  # fmt: skip
        for curve in study.curves:
            if curve.test in found and found[curve.test].size:
                continue
            false_alarms, power = curve.power.tolist()
            needed = None
            if power >= POWER:
                needed = _between(last[curve.test], (size, power)) if curve.test in last else size
            found[curve.test], last[curve.test] = (
                Needed(curve.label, needed, false_alarms),
                (size, power),
            )
        if all(each.size for each in found.values()):
            break
        progress(step / len(SIZES))
    return sorted(found.values(), key=lambda each: each.size or math.inf)
