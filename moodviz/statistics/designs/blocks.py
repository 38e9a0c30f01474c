"""Blocks: each subject gets every treatment. The values are shuffled within each subject."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import counted, quoted
from moodviz.basics.options import MOST_GROUPS, check_total
from moodviz.engines.exchanges import every_deal
from moodviz.samples import noise
from moodviz.samples.conversion import Sample
from moodviz.samples.differences import check_aligned
from moodviz.samples.linked import Blocked
from moodviz.samples.observations import Observations, observations_of
from moodviz.samples.pooled import Pooled
from moodviz.statistics.designs.base import Design, Example, SizeControl, Sizes
from moodviz.statistics.effects import KENDALLS_W
from moodviz.statistics.kinds import TREND_CLAIMS, Aspect, Statistic
from moodviz.statistics.options import Request
from moodviz.statistics.registry import register
from moodviz.statistics.within_blocks import SpreadOfTotals, WeightedTotals

FRIEDMAN = SpreadOfTotals(
    name="friedman",
    label="Friedman",
    title="Friedman's test",
    symbol="Q",
    formula=r"Q = \tfrac{12}{bk(k+1)} \sum_j (R_j - \bar R)^2 \text{ (without ties)}",
    meaning="a multiple of the variance of the treatments' rank totals",
    where="$R_j$ is the total of treatment $j$'s ranks",
    compares=Aspect.LOCATION,
    finds="of a difference between the treatments",
    rises_with_x=True,
    evenly_spaced=False,
    one_tailed=True,
    curve="chi-square",
    effect=KENDALLS_W,
)
PAGE = WeightedTotals(
    name="page",
    label="Page",
    title="Page's test",
    symbol="L",
    formula=r"L = \sum_j j\,R_j",
    meaning="each treatment's rank total times its place in the order, added up",
    where="$R_j$ is the total of treatment $j$'s ranks",
    compares=Aspect.TREND,
    finds="of a trend across the treatments",
    claims=TREND_CLAIMS,
    rises_with_x=True,
)


@dataclass(frozen=True, eq=False, kw_only=True)
class _Blocks(Design):
    """A sample is a treatment, and so is a label. Its sizes are b, once for each treatment."""

    def observations(
        self, given: Mapping[str, Sample], statistic: Statistic, request: Request
    ) -> Observations:
        check_aligned(given, "block")
        data = observations_of(given, request.nan_policy, linked_as="block")
        statistic.check_data(data)
        if request.round_to is not None:
            data.require_unchanged("Rounding", infinite=True)
        return data

    def result_fields(
        self, samples: Sequence[Floats], names: Sequence[str], pooled: Pooled, request: Request
    ) -> dict[str, Any]:
        kept = tuple(noise.each_rounded(samples, request.round_to))  # for the pairwise tests
        return self.size_fields(pooled.sizes) | {"names": tuple(names), "samples": kept}

    def called(self, count: int, names: Sequence[str] | None = None) -> list[str]:
        numbered = [f"treatment {j}" for j in self.letters(count)]
        named = zip(numbered, names or (), strict=False)
        return [f"{a} ({quoted(b)})" for a, b in named] or numbered

    def named_sizes(self, sizes: Sizes) -> dict[str, int]:
        return {"blocks": sizes[0], "treatments": len(sizes)}

    def describe(self, sizes: Sizes) -> str:
        return f"{counted(sizes[0], 'block')} of {len(sizes)} treatments"

    def table_sizes(self, statistic: Statistic, count: int, largest: int = 20) -> list[Sizes]:
        return [(blocks,) * count for blocks in range(2, largest + 1)]

    def arrangements(self, sizes: Sizes) -> int:
        return int(math.factorial(len(sizes)) ** sizes[0])

    def log_arrangements(self, sizes: Sizes) -> float:
        return sizes[0] * math.lgamma(len(sizes) + 1)

    def pooled(self, samples: Sequence[Floats]) -> Pooled:
        return Blocked.of(*samples)

    def untied(self, sizes: Sizes) -> Pooled:
        check_total(sum(sizes))
        return Blocked.of(*(np.full(size, j + 1.0) for j, size in enumerate(sizes)))

    def every(self, pooled: Pooled) -> Ints:
        orders = every_deal([1] * len(pooled.sizes))
        picks = np.indices((len(orders),) * pooled.m).reshape(pooled.m, -1).T
        rows = orders[picks].transpose(0, 2, 1).reshape(len(picks), -1)
        return np.asarray(rows[np.argsort(self.stages(pooled, rows), kind="stable")])

    def shuffled(self, pooled: Pooled, count: int, rng: np.random.Generator) -> Ints:
        orders = np.tile(np.arange(len(pooled.sizes), dtype=np.int8), (count, pooled.m, 1))
        return rng.permuted(orders, axis=2).transpose(0, 2, 1).reshape(count, pooled.total)

    def rearranged(self, pooled: Pooled, labels: Ints) -> Iterator[tuple[Floats, ...]]:
        """Each treatment's values, in the order of the blocks."""
        columns = pooled.values[pooled.group].reshape(1, -1, pooled.m)
        sources = np.argsort(labels.reshape(len(labels), -1, pooled.m), axis=1)
        return map(tuple, np.take_along_axis(columns, sources, axis=1))

    def stages(self, pooled: Pooled, labels: Ints) -> Ints:
        moved = (labels != pooled.labels).reshape(len(labels), len(pooled.sizes), pooled.m)
        return np.asarray(moved.any(axis=1).sum(axis=1))

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        orders = math.factorial(len(pooled.sizes))
        if stage is None:
            return f"({len(pooled.sizes)}!)^{pooled.m}"
        return f"C({pooled.m},{stage}) × {orders - 1}^{stage}"

    def first_step(self, result: Any) -> str:
        return "Rank the values within each block. The ranks are in brackets."

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        return (
            "Tied values in a block get their mid-rank. Friedman's p-value is the upper tail, and "
            "Page's two-sided one is twice the smaller tail."
        )


_EXAMPLES = {
    "hypnosis": Example(
        "Hypnosis, 3 subjects × 5 emotions",
        (),
        "Skin potential under five suggested emotions. The StatXact 6 manual, pp. 448-449, by way "
        "of the tests of R's coin.",
        "Subject, Fear, Happiness, Depression, Calmness, Agitation\n"
        "I, 23, 58, 11, 24, 34\nII, 23, 53, 10, 20, 40\nIII, 23, 54, 22, 21, 22",
    ),
    "pulse": Example(
        "Pulse rates, 7 people × 3 times",
        (),
        "Pulse rates at three times. Applied Nonparametric Statistical Methods, 5th edition, "
        "Example 7.6; R's ANSM5 package.",
        "Time 1: 72 96 88 92 74 76 82\nTime 2: 120 120 132 120 101 96 112\n"
        "Time 3: 76 95 104 96 84 72 76",
    ),
    "cotton": Example(
        "Cotton, 3 blocks × 5 doses",
        (),
        "Strength of cotton at falling doses of potash, for Page's test. Hollander, Wolfe and "
        "Chicken, Nonparametric Statistical Methods, Example 7.2.",
        "Block, Dose 144, Dose 108, Dose 72, Dose 54, Dose 36\n"
        "I, 7.46, 7.17, 7.76, 8.14, 7.63\nII, 7.68, 7.57, 7.73, 8.15, 8\n"
        "III, 7.21, 7.8, 7.74, 7.87, 7.93",
    ),
}
BLOCKS = _Blocks(
    name="blocks",
    label="Blocks",
    function="block_test",
    tests={each.name: each for each in (FRIEDMAN, PAGE)},
    other_names={},
    above={},
    default_tests=("friedman",),
    reads="blocks",
    samples=range(2, MOST_GROUPS + 1),
    flag="--blocks",
    first_sizes=(6, 6, 6),
    size_controls=(SizeControl("subjects", "b, the blocks", largest=200),),
    count_control=SizeControl("treatments", "k, the treatments", largest=8),
    question="Do my repeated measurements differ?",
    data="Each block, such as a subject, has a value for each treatment, and is ranked by itself.",
    hypothesis="the treatments make no difference",
    shuffle="deals each block's own values to the treatments",
    stage="reorders *i* of the blocks",
    each="b = ",
    how_to_type="Paste a table with a row for each block, or give each treatment a line.",
    member="treatment",
    headings=("Treatment", "Value"),
    examples={name: _EXAMPLES[name] for name in ("pulse", "hypnosis", "cotton")},
    walks={
        "tiny": Example("Made-up, 3 blocks of 3", (), "", "a: 2 11 5\nb: 4 10 8\nc: 7 14 9"),
        "pulse": replace(_EXAMPLES["pulse"], label="Pulse rates, 7 blocks of 3"),
    },
    prompts={
        "Distribution": {
            "Too few to reject": {"treatments": 3, "subjects": 2},
            "The far tail": {"treatments": 3, "subjects": 20, "log": "yes"},
            "Page's test of trend": {"test": "page", "treatments": 4, "subjects": 4},
        },
        "Permutations": {
            "Published data": {"walk": "pulse", "test": "", "mode": "exchange"},
            "A trend instead": {"test": "page"},
        },
        "Normal approximation": {"Five treatments": {"treatments": 5}},
    },
)
register(BLOCKS)
