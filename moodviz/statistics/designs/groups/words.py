"""The words for several groups."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from moodviz.basics.formatting import listed
from moodviz.statistics.arrangements import Sizes
from moodviz.statistics.calculation import Aspect
from moodviz.statistics.designs.words import Words
from moodviz.statistics.options import SHARED_OPTIONS

_MOST_LISTED = 8  # groups in a sentence


@dataclass(frozen=True, eq=False, kw_only=True)
class GroupWords(Words):
    label: str = "Several groups"
    for_what_data: str = "Different subjects, in three or more"
    question: str = "Do my groups differ?"
    questions: ClassVar[Mapping[Aspect, str]] = {
        Aspect.LOCATION: "Are some of my groups larger than others?",
        Aspect.SPREAD: "Do some of my groups vary more than others?",
        Aspect.TREND: "Is there a trend across my groups?",
    }
    data: str = "The groups are pooled and ranked."
    hypothesis: str = "all groups come from one population"
    shuffle: str = "deals the same values into the groups"
    stage: str = "moves *i* values to other groups"
    each: str = "each n = "
    member: str = "group"

    def describe(self, sizes: Sizes) -> str:
        if len(sizes) > _MOST_LISTED:
            return f"{len(sizes)} groups, {sum(sizes):,} values"
        return f"groups of {listed([f'{size:,}' for size in sizes])}"

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        scored = SHARED_OPTIONS["ties"].choices[own["ties"]].lower()
        return f"Tied values get {scored}; the p-value is the upper tail, unless it is of a trend."
