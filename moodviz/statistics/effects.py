"""The usual effect sizes. Each follows from the statistic and the sizes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, cast


@dataclass(frozen=True)
class EffectSize:
    name: str
    value: float

    @property
    def text(self) -> str:
        return f"{self.value:.2f}".replace("-0.00", "0.00").replace("-", "−")

    def __str__(self) -> str:
        return f"{self.name} = {self.text}"


class Figures(Protocol):
    """What an effect size is found from."""

    @property
    def statistic(self) -> float: ...
    @property
    def sizes(self) -> tuple[int, ...]: ...
    @property
    def rank_biserial(self) -> float | None: ...


class _OfPairs(Figures, Protocol):
    zeros: str
    zero_differences: int


@dataclass(frozen=True)
class Effect:
    """How a test's effect size is found."""

    name: str
    meaning: str
    of: Callable[[Figures], float]


def _signed_share(figures: Figures) -> float:
    """(V⁺ − V⁻) / (V⁺ + V⁻). Under Pratt's rule the zeros have taken the lowest ranks."""
    pairs = cast(_OfPairs, figures)
    (count,), skipped = pairs.sizes, pairs.zero_differences * (pairs.zeros == "pratt")
    ranks = count * (count + 1) / 2 + count * skipped
    return float(2 * pairs.statistic / ranks - 1) if count else 0.0


# Kerby (2014), Comprehensive Psychology 3, article 1.
RANK_BISERIAL = Effect(
    "rank-biserial correlation",
    "the share of pairs in which x is the larger, less that in which y is",
    lambda figures: figures.rank_biserial or 0.0,
)
MATCHED_RANK_BISERIAL = Effect(
    "rank-biserial correlation",
    "the share of the ranks that has a plus sign, less that with a minus",
    _signed_share,
)
EPSILON_SQUARED = Effect(
    "epsilon²",
    "H/(N − 1), the share of the ranks' variance that lies between the groups",
    lambda figures: figures.statistic / (sum(figures.sizes) - 1),
)
KENDALLS_W = Effect(
    "Kendall's W",
    "Q/(b(k − 1)), from 0 to 1 when all blocks rank the treatments alike",
    lambda figures: figures.statistic / (figures.sizes[0] * (len(figures.sizes) - 1)),
)
