"""Two variables, measured on the same subjects. One is shuffled against the other."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import counted, number
from moodviz.engines.exchanges import every_deal
from moodviz.errors import InputError
from moodviz.samples import noise
from moodviz.samples.conversion import Sample
from moodviz.samples.differences import check_aligned
from moodviz.samples.linked import Bivariate
from moodviz.samples.observations import Observations, two_variables
from moodviz.samples.pooled import Pooled
from moodviz.samples.serial import serial_note
from moodviz.statistics.correlations import Concordance, ProductMoment
from moodviz.statistics.designs.base import Design, Example, SizeControl, Sizes
from moodviz.statistics.kinds import Aspect, Statistic
from moodviz.statistics.options import Request
from moodviz.statistics.registry import register

_WORDS: dict[str, Any] = {
    "compares": Aspect.CORRELATION,
    "finds": "of a correlation",
    "claims": ("y falls as x rises", "y rises with x"),
}
SPEARMAN = ProductMoment(
    name="spearman",
    label="Spearman",
    title="Spearman's rank correlation test",
    symbol="ρ",
    formula=r"\rho = 1 - \tfrac{6 \sum d_i^2}{n(n^2 - 1)} \text{ (without ties)}",
    meaning="the correlation between the ranks of x and the ranks of y",
    where="$d_i$ is the difference between a pair's two ranks",
    **_WORDS,
)
KENDALL = Concordance(
    name="kendall",
    label="Kendall",
    title="Kendall's rank correlation test",
    symbol="τ",
    formula=r"\tau = \tfrac{C - D}{n(n-1)/2} \text{ (without ties)}",
    meaning="how much more often two points rise together than not, as a share",
    where=(
        "$C$ counts the pairs of points that x and y put in the same order, and $D$ those that "
        "they put in opposite orders"
    ),
    has_estimate=True,
    **_WORDS,
)
PEARSON = ProductMoment(
    name="pearson",
    label="Pearson",
    title="The permutation test of Pearson's correlation",
    symbol="r",
    formula=r"r = S_{xy} / \sqrt{S_{xx} S_{yy}}",
    meaning="the correlation of the values themselves",
    where=r"$S_{xy} = \sum (x_i - \bar x)(y_i - \bar y)$",
    on_ranks=False,
    evenly_spaced=False,
    **_WORDS,
)


@dataclass(frozen=True, eq=False, kw_only=True)
class _Association(Design):
    """The values of y are pooled. A label says which x a value goes with."""

    def observations(
        self, given: Mapping[str, Sample], statistic: Statistic, request: Request
    ) -> Observations:
        check_aligned(given)
        data = two_variables(given, request.nan_policy)
        statistic.check_data(data)
        if request.round_to is not None:
            if any(data.timelines):
                raise InputError("Rounding would merge dates. Round the other variable yourself.")
            data.require_unchanged("Rounding", infinite=True)
        if any(data.timelines):
            times, values = data.samples if data.timelines[0] else data.samples[::-1]
            if note := serial_note(times, values):
                return replace(data, notes=(*data.notes, note))
        return data

    def tested(
        self, samples: Sequence[Floats], statistic: Statistic, request: Request
    ) -> Sequence[Floats]:
        samples = noise.each_rounded(samples, request.round_to)
        if len(samples[0]) < 2:
            raise InputError("A correlation needs at least two pairs, and there is only one.")
        for letter, sample in zip("xy", samples, strict=True):
            if sample.min() == sample.max():
                raise InputError(f"Every value of {letter} is the same, so it has no correlation.")
        return samples

    def notes(
        self,
        samples: Sequence[Floats],
        tested: Sequence[Floats],
        statistic: Statistic,
        request: Request,
    ) -> tuple[list[str], noise.Noise | None]:
        found = (noise.noise_in(each, sums_matter=statistic.adds_values) for each in tested)
        return [], next(filter(None, found), None)

    def lanes(self, pooled: Pooled) -> list[str]:
        assert isinstance(pooled, Bivariate)
        return [f"x = {number(value, 4)}" for value in pooled.x.values[pooled.x.group].tolist()]

    def describe(self, sizes: Sizes) -> str:
        return counted(sizes[0], "pair")

    def table_sizes(self, statistic: Statistic, count: int, largest: int = 40) -> list[Sizes]:
        return [(n,) for n in range(2, largest + 1)]

    def arrangements(self, sizes: Sizes) -> int:
        return math.factorial(sizes[0])

    def log_arrangements(self, sizes: Sizes) -> float:
        return math.lgamma(sizes[0] + 1)

    def pooled(self, samples: Sequence[Floats]) -> Pooled:
        return Bivariate.of_pairs(*samples)

    def untied(self, sizes: Sizes) -> Pooled:
        ranks = Pooled.untied(*sizes).values
        return Bivariate.of_pairs(ranks, ranks)

    def every(self, pooled: Pooled) -> Ints:
        rows = every_deal([1] * pooled.total)
        return np.asarray(rows[np.argsort(self.stages(pooled, rows), kind="stable")])

    def shuffled(self, pooled: Pooled, count: int, rng: np.random.Generator) -> Ints:
        return rng.permuted(np.tile(pooled.labels, (count, 1)), axis=1)

    def rearranged(self, pooled: Pooled, labels: Ints) -> Iterator[tuple[Floats, ...]]:
        """x as it was given, and y in its new order."""
        assert isinstance(pooled, Bivariate)
        assert pooled.places is not None
        as_given = np.argsort(pooled.places)
        rows = pooled.values[pooled.group][np.argsort(labels, axis=1)[:, as_given]]
        return ((pooled.x.values[pooled.x.group[as_given]], y) for y in rows)

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        return f"{pooled.total}!" if stage is None else ""

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        return (
            "Tied values get their mid-rank, and Kendall's τ is tau-b. A two-sided p-value is "
            "twice the smaller tail."
        )

    def first_step(self, result: Any) -> str:
        return self.data if result.definition.on_ranks else "Put the pairs in order of x."


_EXAMPLES = {
    "tuna": Example(
        "Canned tuna, 9 lots",
        ("Lightness", "Panel's score"),
        "Hunter's measure of lightness, and a consumer panel's score. Hollander and Wolfe (1973), "
        "Nonparametric Statistical Methods, p. 187; the example of R's cor.test.",
        "44.4 45.9 41.9 53.3 44.7 44.1 50.7 45.2 60.1",
        "2.6 3.1 2.5 5 3.6 4 5.2 2.8 3.8",
    ),
    "rankings": Example(
        "Two rankings of 7",
        ("British", "American"),
        "British and American rankings. Applied Nonparametric Statistical Methods, 5th edition, "
        "Example 10.8; R's ANSM5 package.",
        "1 2 3 4 5 6 7",
        "3 1 2 5 4 7 6",
    ),
}
ASSOCIATION = _Association(
    name="association",
    label="Association",
    function="association_test",
    tests={each.name: each for each in (SPEARMAN, KENDALL, PEARSON)},
    other_names={},
    above={},
    default_tests=("spearman", "kendall"),
    reads="association",
    flag="--association",
    first_sizes=(8,),
    size_controls=(SizeControl("points", "n, the pairs", least=2),),
    question="Are my two variables related?",
    data="Each subject has an x and a y. Each variable is ranked by itself.",
    hypothesis="x and y are independent",
    shuffle="gives each x one of the y's",
    stage="moves *i* of the y's to another x",
    each="n = ",
    how_to_type="Keep the subjects in the same order in both, or paste a table as x.",
    member="variable",
    headings=("x", "y"),
    examples=_EXAMPLES,
    walks={
        "tiny": Example("Made-up, 4 pairs", ("x", "y"), "", "1 3 4 7", "12 10 15 19"),
        "rankings": _EXAMPLES["rankings"],
        "tuna": replace(_EXAMPLES["tuna"], label="Tuna, 9 pairs"),
    },
    prompts={
        "Distribution": {
            "Too few to reject": {"points": 4},
            "The far tails": {"test": "kendall", "points": 30, "log": "yes"},
        },
        "Calculator": {
            "The curve rejects, the count does not": {
                "data": "tuna", "focus": "kendall", "sides": "greater", "alpha": 0.05,
                "working": "yes",
            },
        },
        "Permutations": {
            "Published data": {"walk": "rankings", "test": "", "mode": "exchange"},
            "Raw values instead of ranks": {"test": "pearson"},
        },
        "Normal approximation": {"Kendall's τ": {"test": "kendall"}},
    },
)  # fmt: skip
register(ASSOCIATION)
