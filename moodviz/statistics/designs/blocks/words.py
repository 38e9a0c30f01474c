"""The words for blocks."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from moodviz.basics.formatting import counted, quoted
from moodviz.samples.pooled import Pooled
from moodviz.statistics.arrangements import Sizes
from moodviz.statistics.calculation import Aspect
from moodviz.statistics.designs.words import Reported, Words


@dataclass(frozen=True, eq=False, kw_only=True)
class BlockWords(Words):
    label: str = "Blocks"
    for_what_data: str = "The same subjects, measured more often"
    question: str = "Do my repeated measurements differ?"
    questions: ClassVar[Mapping[Aspect, str]] = {
        Aspect.TREND: "Is there a trend across my repeated measurements?",
    }
    data: str = (
        "Each block, such as a subject, has a value for each treatment, and is ranked by itself."
    )
    hypothesis: str = "the treatments make no difference"
    shuffle: str = "deals each block's own values to the treatments"
    stage: str = "reorders *i* of the blocks"
    each: str = "b = "
    unvarying: str = "each block has the same value for every treatment"
    member: str = "treatment"
    headings: tuple[str, str] = ("Treatment", "Value")

    def called(self, count: int, names: Sequence[str] | None = None) -> list[str]:
        numbered = [f"treatment {j}" for j in self.letters(count)]
        named = zip(numbered, names or (), strict=False)
        return [f"{a} ({quoted(b)})" for a, b in named] or numbered

    def named_sizes(self, sizes: Sizes) -> dict[str, int]:
        return {"blocks": sizes[0], "treatments": len(sizes)}

    def describe(self, sizes: Sizes) -> str:
        return f"{counted(sizes[0], 'block')} of {len(sizes)} treatments"

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        orders = math.factorial(len(pooled.sizes))
        if stage is None:
            return f"({len(pooled.sizes)}!)^{pooled.m}"
        return f"C({pooled.m},{stage}) × {orders - 1}^{stage}"

    def first_step(self, result: Reported) -> str:
        return "Rank the values within each block. The ranks are in brackets."

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        return (
            "Tied values in a block get their mid-rank. Friedman's p-value is the upper tail, and "
            "Page's two-sided one is twice the smaller tail."
        )
