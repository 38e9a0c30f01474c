"""Two independent samples. Their tests are in `definitions`, since groups use the same scores."""

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.engines.exchanges import exchange_blocks
from moodviz.samples.pooled import Pooled
from moodviz.statistics import definitions
from moodviz.statistics.designs.base import Design, Example, SizeControl, Sizes
from moodviz.statistics.gaps import KOLMOGOROV_SMIRNOV
from moodviz.statistics.kinds import Statistic
from moodviz.statistics.registry import register

if TYPE_CHECKING:
    from moodviz.inference.results import Result


@dataclass(frozen=True, eq=False, kw_only=True)
class _TwoSamples(Design):
    def size_fields(self, sizes: Sizes) -> dict[str, Any]:
        return {"m": sizes[0], "n": sizes[1], "all_sizes": ()}

    def table_sizes(self, statistic: Statistic, count: int, largest: int = 15) -> list[Sizes]:
        """Swapping the samples changes David's test, so it has the rows with n > m too."""
        swaps = statistic.is_sum or statistic.one_tailed
        sizes = range(1, largest + 1)
        return [(m, n) for m in sizes[1:] for n in sizes if n <= m or not swaps]

    def every(self, pooled: Pooled) -> Ints:
        """In the order of the exchange enumeration."""
        blocks = exchange_blocks(pooled.m, pooled.n)
        in_y = np.concatenate([np.argsort(order, axis=1) >= pooled.m for _, order in blocks])
        return in_y.view(np.int8)

    def stages(self, pooled: Pooled, labels: Ints) -> Ints:
        return super().stages(pooled, labels) // 2

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        if stage is None:
            return f"C({pooled.total},{pooled.m})"
        return f"C({pooled.m},{stage}) × C({pooled.n},{stage})"

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        return f"{usual} Greater means that x is more spread out, or larger."

    def sizes_text(self, result: "Result") -> str:
        return f"m = {result.m}, n = {result.n}"


_EXAMPLES = {
    "coal": Example(
        "Coal from two mines",
        ("Mine 1", "Mine 2"),
        "Heat capacity of coal. Freund (1979), Modern Elementary Statistics, p. 278; analysed"
        " by Odiase and Ogbonmwan (2005).",
        "8400 8230 8380 7860 7930",
        "7510 7690 7720 8070 7660",
    ),
    "simfit-small": Example(
        "SimFit, 6 + 6",
        ("X", "Y"),
        "SimFit's tutorial on the median, Mood and David tests; the example of the NAG "
        "routine g08baf.",
        "6 9 12 4 10 11",
        "8 1 3 7 2 5",
    ),
    "simfit-large": Example(
        "SimFit, 16 + 23 with ties",
        ("X", "Y"),
        "SimFit's tutorial on the median, Mood and David tests; the example of the NAG "
        "routine g08acf.",
        "13 6 12 7 12 7 10 7 10 7 10 7 10 8 9 8",
        "17 6 16 8 15 8 15 10 15 10 14 10 14 11 14 11 13 12 13 12 13 12 12",
    ),
    "statxact": Example(
        "StatXact, 5 + 7 with ties",
        ("First", "Second"),
        "The StatXact 9 manual, pp. 182-190, by way of the tests of R's coin.",
        "10.8 11.1 10.4 10.1 11.3",
        "10.8 10.5 11.0 10.9 10.8 10.7 10.8",
    ),
    "saliva": Example(
        "Saliva, 7 + 21",
        ("First", "Second"),
        "For the Kolmogorov–Smirnov test. Applied Nonparametric Statistical Methods, 5th edition, "
        "Example 6.15; R's ANSM5 package.",
        "0.45 0.6 0.8 0.85 0.95 1 1.75",
        "0.4 0.5 0.55 0.65 0.7 0.75 0.9 1.05 1.15 1.25 1.3 1.35 1.45 1.5 1.85 1.9 2.3 2.55 2.7 "
        "2.85 3.85",
    ),
    "ramsay": Example(
        "Serum iron, 20 + 20",
        ("Ramsay", "Jung-Parekh"),
        "Serum iron measured by two methods; the example of R's mood.test.",
        "111 107 100 99 102 106 109 108 104 99 101 96 97 102 107 113 116 113 110 98",
        "107 108 106 98 105 103 110 105 104 100 96 108 103 104 114 114 113 108 106 99",
    ),
}
TWO_SAMPLES = _TwoSamples(
    name="two-samples",
    label="Two samples",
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
    with_more_samples="groups",
    if_paired="pairs",
    options=(
        "alternative", "ties", "two_sided", "center", "tie_correction", "continuity", "median_rule",
        "shift",
    ),
    first_sizes=(5, 5),
    size_controls=(SizeControl("m", "m, the size of x"), SizeControl("n", "n, the size of y")),
    question="Do my two samples differ?",
    data="Two samples, x and y, are pooled and ranked.",
    hypothesis="both samples come from one population",
    shuffle="deals the same values into two samples",
    stage="exchanges *i* values of x with *i* values of y",
    each="m = n = ",
    how_to_type="For a table, paste it as x and leave y empty.",
    examples=_EXAMPLES,
    walks={
        "coal": replace(_EXAMPLES["coal"], label="Coal, 5 + 5"),
        "tiny": Example("Made-up, 3 + 3", ("x", "y"), "", "2 5 9", "4 6 7"),
    },
    prompts={
        "Distribution": {
            "Too few to reject": {"m": 3, "n": 3},
            "The far tails": {"m": 30, "n": 30, "log": "yes"},
            "A small x": {"m": 3, "n": 30, "equal": "no"},
        },
        "Permutations": {
            "Just 20 arrangements": {"walk": "tiny", "test": "", "mode": "exchange", "both": "no"},
            "Raw values instead of ranks": {"test": "mean-difference"},
        },
        "Normal approximation": {"A statistic with few values": {"test": "median"}},
    },
)  # fmt: skip
register(TWO_SAMPLES)
