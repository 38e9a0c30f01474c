"""The words for two variables."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from moodviz.basics.formatting import counted, number
from moodviz.basics.options import Alternative
from moodviz.samples.linked import Bivariate
from moodviz.samples.pooled import Pooled
from moodviz.statistics.arrangements import Sizes
from moodviz.statistics.designs.words import Reported, Words


@dataclass(frozen=True, eq=False, kw_only=True)
class AssociationWords(Words):
    label: str = "Association"
    for_what_data: str = "Two quantities, from each subject"
    question: str = "Are my two variables related?"
    data: str = "Each subject has an x and a y. Each variable is ranked by itself."
    hypothesis: str = "x and y are independent"
    shuffle: str = "gives each x one of the y's"
    stage: str = "moves *i* of the y's to another x"
    each: str = "n = "
    member: str = "variable"
    headings: tuple[str, str] = ("x", "y")

    def lanes(self, pooled: Pooled) -> list[str]:
        assert isinstance(pooled, Bivariate)
        return [f"x = {number(value, 4)}" for value in pooled.x.values[pooled.x.group].tolist()]

    def describe(self, sizes: Sizes) -> str:
        return counted(sizes[0], "pair")

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        return f"{pooled.total}!" if stage is None else ""

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        return (
            "Tied values get their mid-rank, and Kendall's τ is tau-b. A two-sided p-value is "
            "twice the smaller tail."
        )

    def first_step(self, result: Reported) -> str:
        return self.data if result.definition.on_ranks else "Put the pairs in order of x."

    def difference(self, result: Reported) -> str:
        names = result.called
        if not names.are_own:
            return super().difference(result)
        return f"of a correlation between {names.x} and {names.y}"

    def claim(self, result: Reported, alternative: Alternative) -> str:
        names = result.called
        if not (names.are_own and result.definition.claims):
            return super().claim(result, alternative)
        if alternative == "greater":
            return f"{names.y} rises with {names.x}"
        return f"{names.y} falls as {names.x} rises"
