"""The words for two samples."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from moodviz.samples.pooled import Pooled
from moodviz.statistics.calculation import Aspect
from moodviz.statistics.designs.words import Reported, Words


@dataclass(frozen=True, eq=False, kw_only=True)
class TwoSampleWords(Words):
    label: str = "Two samples"
    for_what_data: str = "Different subjects, in two groups"
    question: str = "Do my two samples differ?"
    questions: ClassVar[Mapping[Aspect, str]] = {
        Aspect.LOCATION: "Which of my two samples is larger?",
        Aspect.SPREAD: "Which of my two samples varies more?",
        Aspect.BOTH: "Do my two samples differ in location or spread?",
        Aspect.ANY: "Do my two samples differ in any way?",
    }
    data: str = "Two samples, x and y, are pooled and ranked."
    hypothesis: str = "both samples come from one population"
    shuffle: str = "deals the same values into two samples"
    stage: str = "exchanges *i* values of x with *i* values of y"
    each: str = "m = n = "

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        if stage is None:
            return f"C({pooled.total},{pooled.m})"
        return f"C({pooled.m},{stage}) × C({pooled.n},{stage})"

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        return f"{usual} Greater means that x is more spread out, or larger."

    def sizes_text(self, result: Reported) -> str:
        return "m = {}, n = {}".format(*result.sizes)
