"""The design for two samples: its parts, and how its data are prepared.

Its tests are in `statistics/definitions.py`, since groups use the same scores.
"""

from collections import ChainMap
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from moodviz.statistics import definitions
from moodviz.statistics.designs.base import Design, Sizes
from moodviz.statistics.designs.controls import controls_in
from moodviz.statistics.designs.registry import register
from moodviz.statistics.designs.two_samples.arrangements import TwoSampleArrangements
from moodviz.statistics.designs.two_samples.words import TwoSampleWords
from moodviz.statistics.gaps import KOLMOGOROV_SMIRNOV


@dataclass(frozen=True, eq=False, kw_only=True)
class TwoSampleDesign(TwoSampleArrangements, TwoSampleWords, Design):
    def size_fields(self, sizes: Sizes) -> dict[str, Any]:
        return {"m": sizes[0], "n": sizes[1], "all_sizes": ()}


TWO_SAMPLES = TwoSampleDesign(
    name="two-samples",
    function="two_sample_test",
    tests=ChainMap(
        {KOLMOGOROV_SMIRNOV.name: KOLMOGOROV_SMIRNOV},
        definitions.JOINT_TESTS,
        definitions.DISTANCE_TESTS,
        definitions.STATISTICS,
    ),
    other_names=definitions.OTHER_NAMES,
    above={"median": definitions.MEDIAN_ABOVE},
    default_tests=definitions.DEFAULT_TESTS,
    reads="two-samples",
    options=(
        "alternative", "ties", "two_sided", "center", "tie_correction", "continuity", "median_rule",
        "shift",
    ),
    **controls_in(Path(__file__).with_name("controls.toml")),
)  # fmt: skip
register(TWO_SAMPLES)
