"""The design for several groups: its parts, and how its data are prepared."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from moodviz.basics.arrays import Floats
from moodviz.basics.options import (
    MedianRule,
)
from moodviz.errors import InputError
from moodviz.samples import noise
from moodviz.samples.pooled import Pooled
from moodviz.statistics.definitions import MEDIAN_ABOVE
from moodviz.statistics.designs.base import Design
from moodviz.statistics.designs.controls import controls_in
from moodviz.statistics.designs.groups.arrangements import GroupArrangements
from moodviz.statistics.designs.groups.tests import TESTS, for_groups
from moodviz.statistics.designs.groups.words import GroupWords
from moodviz.statistics.designs.registry import register
from moodviz.statistics.designs.two_samples import TWO_SAMPLES
from moodviz.statistics.functions import Function
from moodviz.statistics.options import Request
from moodviz.statistics.statistic import Statistic


@dataclass(frozen=True, eq=False, kw_only=True)
class GroupDesign(GroupArrangements, GroupWords, Design):
    def statistic(self, test: str | Function, median_rule: MedianRule = "below") -> Statistic:
        if isinstance(test, str) and test in TWO_SAMPLES.tests.keys() - {
            *self.tests,
            *self.other_names,
        }:
            raise InputError(
                "Only a test that sums one score has a form for several groups. Choose from "
                f"{', '.join(map(repr, self.tests))}."
            )
        statistic = super().statistic(test, median_rule)
        return replace(statistic, claims=("T small", "T large")) if callable(test) else statistic

    def result_fields(
        self, samples: Sequence[Floats], names: Sequence[str], pooled: Pooled, request: Request
    ) -> dict[str, Any]:
        kept = tuple(noise.each_rounded(samples, request.round_to))  # for the pairwise tests
        return self.size_fields(pooled.sizes) | {"names": tuple(names), "samples": kept}


GROUPS = GroupDesign(
    name="groups",
    function="k_sample_test",
    tests={each.name: each for each in TESTS},
    other_names=dict.fromkeys(("wilcoxon", "mann-whitney", "mann-whitney-u"), "kruskal-wallis"),
    above={"median": for_groups(MEDIAN_ABOVE)},
    default_tests=("kruskal-wallis", "mood"),
    options=("alternative", "ties", "median_rule", "center"),
    **controls_in(Path(__file__).with_name("controls.toml")),
)
register(GROUPS)
