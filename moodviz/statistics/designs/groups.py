"""Several independent groups. The values are dealt into groups of the observed sizes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement
from typing import Any

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import listed
from moodviz.basics.options import MOST_GROUPS, MedianRule
from moodviz.errors import InputError
from moodviz.samples import noise
from moodviz.samples.pooled import Pooled
from moodviz.statistics.correlations import RisingPairs
from moodviz.statistics.definitions import (
    BROWN_FORSYTHE,
    FLIGNER_KILLEEN,
    MEAN_DIFFERENCE,
    MEDIAN_ABOVE,
    STATISTICS,
    WILCOXON,
)
from moodviz.statistics.designs.base import Design, Example, SizeControl, Sizes
from moodviz.statistics.designs.two_samples import TWO_SAMPLES
from moodviz.statistics.effects import EPSILON_SQUARED
from moodviz.statistics.functions import Function
from moodviz.statistics.kinds import (
    TREND_CLAIMS,
    Aspect,
    MeanDifference,
    QuadraticForm,
    RankStatistic,
    Statistic,
)
from moodviz.statistics.options import Request
from moodviz.statistics.registry import register

KRUSKAL_WALLIS = QuadraticForm(
    name="kruskal-wallis",
    label="Kruskal–Wallis",
    title="The Kruskal–Wallis test",
    symbol="H",
    formula=r"H = \sum_j n_j (\bar r_j - \bar r)^2 / s_r^2",
    meaning="the weighted sum of the squared distances of the groups' mean ranks from the middle",
    compares=WILCOXON.compares,
    parts=(WILCOXON,),
    where=(
        "$s_r^2$ is the variance of all $N$ ranks, with the divisor $N - 1$. Without ties, and "
        r"with the rank sums $R_j$, $H = \tfrac{12}{N(N+1)} \sum_j R_j^2 / n_j - 3(N+1)$"
    ),
    design="groups",
    effect=EPSILON_SQUARED,
)
# Jonckheere (1954), Biometrika 41, 133-145; Terpstra (1952), Indagationes Mathematicae 14, 327-333.
JONCKHEERE = RisingPairs(
    name="jonckheere",
    label="Jonckheere–Terpstra",
    title="The Jonckheere–Terpstra test",
    symbol="J",
    formula=r"J = \sum_{i < j} U_{ij}",
    meaning="the number of pairs, from two groups, in which the later group has the larger value",
    where="$U_{ij}$ counts those of groups $i$ and $j$, and a tie counts a half",
    compares=Aspect.TREND,
    finds="of a trend across the groups",
    claims=TREND_CLAIMS,
    design="groups",
)


def _for_groups(part: RankStatistic | MeanDifference) -> QuadraticForm:
    return QuadraticForm(
        name=part.name,
        label=part.label,
        title=part.title,
        symbol="Q",
        formula=r"Q = \sum_j n_j (\bar a_j - \bar a)^2 / s_a^2",
        meaning=(
            "the weighted sum of the squared distances of the groups' mean scores from that of all"
        ),
        compares=part.compares,
        on_ranks=part.on_ranks,
        on_distances=part.on_distances,
        parts=(part,),
        where="$s_a^2$ is the variance of all $N$ scores, with the divisor $N - 1$",
        design="groups",
    )


# Every two-sample test that sums scores has a form for k groups.
_TESTS = (
    KRUSKAL_WALLIS,
    *(
        _for_groups(each)
        for each in STATISTICS.values()
        if isinstance(each, RankStatistic) and each.usual_name != WILCOXON.name
    ),
    _for_groups(BROWN_FORSYTHE),
    _for_groups(FLIGNER_KILLEEN),
    replace(
        _for_groups(MEAN_DIFFERENCE),
        name="anova",
        label="Analysis of variance",
        title="The analysis of variance by permutation",
        meaning="the weighted sum of the squared distances of the groups' means from that of all",
        formula=r"Q = \sum_j n_j (\bar x_j - \bar x)^2 / s^2",
        where="$s^2$ is the variance of all the values. Q orders the arrangements as F does",
    ),
    JONCKHEERE,
)
_MOST_LISTED, _MOST_UNEQUAL = 8, 5  # groups: in a sentence, and in a table of unequal sizes


@dataclass(frozen=True, eq=False, kw_only=True)
class _Groups(Design):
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

    def describe(self, sizes: Sizes) -> str:
        if len(sizes) > _MOST_LISTED:
            return f"{len(sizes)} groups, {sum(sizes):,} values"
        return f"groups of {listed([f'{size:,}' for size in sizes])}"

    def table_sizes(self, statistic: Statistic, count: int, largest: int = 8) -> list[Sizes]:
        sizes = range(1 + (count > 3), largest + 1)
        if count > _MOST_UNEQUAL:
            return [(size,) * count for size in sizes]
        rows = map(self.table_row, combinations_with_replacement(sizes, count))
        return sorted(row for row in rows if row[0] > 1)

    def table_row(self, sizes: Sizes) -> Sizes:
        """The order of the groups does not matter, so the largest comes first."""
        return tuple(sorted(sizes, reverse=True))

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        return f"{usual.partition(';')[0]}; the p-value is the upper tail, unless it is of a trend."


_EXAMPLES = {
    "plants": Example(
        "Plant growth, 10 + 10 + 10",
        (),
        "Dried weights of plants. Dobson (1983), An Introduction to Statistical Modelling; R's "
        "PlantGrowth data.",
        "Control: 4.17 5.58 5.18 6.11 4.5 4.61 5.17 4.53 5.33 5.14\n"
        "Treatment 1: 4.81 4.17 4.41 3.59 5.87 3.83 6.03 4.89 4.32 4.69\n"
        "Treatment 2: 6.31 5.12 5.54 5.5 5.37 5.29 4.92 6.15 5.8 5.26",
    ),
    "lungs": Example(
        "Lung clearance, 5 + 4 + 5",
        (),
        "Half-times of mucociliary clearance. Hollander, Wolfe and Chicken, Nonparametric "
        "Statistical Methods, Example 6.1.",
        "Normal: 2.9 3 2.5 2.6 3.2\nObstructive: 3.8 2.7 4 2.4\nAsbestosis: 2.8 3.4 3.7 2.2 2",
    ),
    "feedback": Example(
        "Knowledge of results, 6 + 6 + 6",
        (),
        "Pieces processed with more and more knowledge of one's performance, for the test of "
        "trend. Hollander, Wolfe and Chicken, Nonparametric Statistical Methods, Example 6.2.",
        "No knowledge: 40 35 38 43 44 41\nRough: 38 40 47 44 40 42\nAccurate: 48 40 45 43 46 44",
    ),
}
_THREE = {"k": 3, "unequal": "no"}
GROUPS = _Groups(
    name="groups",
    label="Several groups",
    function="k_sample_test",
    tests={each.name: each for each in _TESTS},
    other_names=dict.fromkeys(("wilcoxon", "mann-whitney", "mann-whitney-u"), "kruskal-wallis"),
    above={"median": _for_groups(MEDIAN_ABOVE)},
    default_tests=("kruskal-wallis", "mood"),
    samples=range(2, MOST_GROUPS + 1),
    flag="--all-groups",
    if_paired="blocks",
    options=("alternative", "ties", "median_rule", "center"),
    first_sizes=(5, 5, 5),
    size_controls=(SizeControl("each", "n, in each", largest=200),),
    count_control=SizeControl("k", "k, the groups", largest=10),
    list_key="groups",
    question="Do my groups differ?",
    data="The groups are pooled and ranked.",
    hypothesis="all groups come from one population",
    shuffle="deals the same values into the groups",
    stage="moves *i* values to other groups",
    each="each n = ",
    member="group",
    how_to_type="Paste a table, or give each group a line: a name, a colon, and its values.",
    examples=_EXAMPLES,
    walks={
        # First, since even small groups have too many arrangements to stop at each.
        "tiny": Example("Made-up, 2 + 2 + 2", (), "", "a: 1 3\nb: 2 6\nc: 7 9"),
        "lungs": replace(_EXAMPLES["lungs"], label="Lungs, 5 + 4 + 5"),
    },
    prompts={
        "Distribution": {
            "The far tail": _THREE | {"each": 8, "log": "yes"},
            "Many small groups": _THREE | {"k": 5, "each": 2},
        },
        "Calculator": {
            "A trend is easier to find": {
                "data": "feedback",
                "focus": "jonckheere",
                "sides": "greater",
                "tests": "kruskal-wallis",
            },
        },
        "Permutations": {
            "Published data": {"walk": "lungs", "test": "", "mode": "exchange"},
            "Spread instead of location": {"test": "mood"},
        },
        "Normal approximation": {"A statistic with few values": {"test": "median"}},
    },
)
register(GROUPS)
