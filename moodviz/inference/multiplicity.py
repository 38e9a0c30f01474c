"""P-values adjusted for having run several tests."""

from collections.abc import Callable, Sequence

from moodviz.basics.formatting import SMALLEST_P
from moodviz.inference.outcome import PValue


def _times(p: float, factor: int) -> float:
    """A p-value that is only a bound stays one."""
    return p if p <= SMALLEST_P else min(1.0, factor * p)


def bonferroni(pvalues: Sequence[float]) -> list[float]:
    return [_times(p, len(pvalues)) for p in pvalues]


def holm(pvalues: Sequence[float]) -> list[float]:
    adjusted, highest = [0.0] * len(pvalues), 0.0
    for rank, index in enumerate(sorted(range(len(pvalues)), key=pvalues.__getitem__)):
        highest = max(highest, _times(pvalues[index], len(pvalues) - rank))
        adjusted[index] = highest
    return adjusted


def adjusted(
    found: Sequence[PValue], adjust: Callable[[Sequence[float]], list[float]]
) -> list[PValue]:
    """Both adjustments rise with every p-value, so they carry the intervals' ends along."""
    lows, highs = zip(*(p.interval or (p.value, p.value) for p in found), strict=True)
    every = zip(adjust([p.value for p in found]), adjust(lows), adjust(highs), strict=True)
    return [PValue(p, interval=(low, high) if low < high else None) for p, low, high in every]
