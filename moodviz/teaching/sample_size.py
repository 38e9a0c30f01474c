"""How many observations a test needs for a given power, by simulation."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from statistics import NormalDist

from moodviz.basics.options import Alternative, Center
from moodviz.teaching.power import simulate_power
from moodviz.teaching.power_curves import PowerCurve
from moodviz.teaching.shift_power import ShiftPowerStudy, simulate_shift_power

POWER = 0.8
SIZES = (4, 6, 8, 11, 15, 20, 27, 36, 48, 64, 85, 115, 155, 210, 280, 370, 500)
# Every small size, because attained sizes jump there, and power with them.
_SHIFT_SIZES = (*range(2, 64), *(size for size in SIZES if size >= 64))
_REPLICATES = 4000


@dataclass(frozen=True)
class Needed:
    label: str
    size: int | None  # of each sample, or the pairs; None if more than the largest tried
    false_alarms: float  # at the first size tried that has the power, or at the last


def _between(before: tuple[int, float], after: tuple[int, float]) -> int:
    """The normal quantile of the power is nearly a straight line in the root of the size."""
    (a, za), (b, zb) = (
        (math.sqrt(n), NormalDist().inv_cdf(min(max(p, 0.01), 0.999))) for n, p in (before, after)
    )
    return math.ceil((a + (b - a) * (NormalDist().inv_cdf(POWER) - za) / (zb - za)) ** 2 - 1e-9)


def _search(
    curves_at: Callable[[int, Collection[str]], Sequence[PowerCurve]],
    sizes: Sequence[int],
    progress: Callable[[float], object],
) -> list[Needed]:
    """`curves_at` takes a size and the tests that it may leave out. Its curves have two points."""
    found: dict[str, Needed] = {}
    last: dict[str, tuple[int, float]] = {}
    for step, size in enumerate(sizes, start=1):
        settled = {test for test, each in found.items() if each.size}
        for curve in curves_at(size, settled):
            if curve.test in settled:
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
        progress(step / len(sizes))
    return list(found.values())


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

    def curves_at(size: int, settled: Collection[str]) -> Sequence[PowerCurve]:
        return simulate_power(
            size, size, (1, ratio), population=population, shift=shift, alpha=alpha,
            alternative=alternative, tests=[test for test in tests if test not in settled],
            center=center, replicates=_REPLICATES, brown_forsythe=True, method="quick",
        ).curves  # fmt: skip

    return sorted(_search(curves_at, SIZES, progress), key=lambda each: each.size or math.inf)


def sizes_for_shift(
    like: ShiftPowerStudy, shift: float, progress: Callable[[float], object] = lambda done: None
) -> list[Needed]:
    """For the tests of such a study whose null hypothesis holds, in its order, with m = n.

    Good to about 5%. The power of the sign and median tests rises in a sawtooth, so theirs is
    rougher.
    """

    def curves_at(size: int, settled: Collection[str]) -> Sequence[PowerCurve]:
        study = simulate_shift_power(
            size, None if like.n is None else size, (0, shift), population=like.population,
            alpha=like.alpha, alternative=like.alternative, replicates=_REPLICATES,
        )  # fmt: skip
        return [curve for curve in study.curves if curve.null_holds]

    return _search(curves_at, _SHIFT_SIZES, progress)


def size_text(needed: Needed) -> str:
    return f"about {needed.size}" if needed.size else f"over {SIZES[-1]}"
