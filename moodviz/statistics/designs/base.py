"""A design says what an arrangement is, how many there are, and which tests it has.

In every design an arrangement gives each observation a label. That is the number of its sample, or
for the size of a pair's difference its sign: 0 for plus, 1 for minus and 2 for none.
"""

import math
from collections import ChainMap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import counted, listed
from moodviz.basics.options import DesignName, MedianRule, check_choice
from moodviz.engines.exchanges import exchange_blocks
from moodviz.engines.problems.deals import log_multinomial, multinomial
from moodviz.samples.pooled import Pooled
from moodviz.statistics import definitions, other_definitions
from moodviz.statistics.kinds import Statistic

Sizes = tuple[int, ...]
_MOST_LISTED, _MOST_UNEQUAL = 8, 5  # groups: in a sentence, and in a table of unequal sizes


@dataclass(frozen=True, eq=False, kw_only=True)
class Design:
    """As it stands, that of k groups: the values are dealt into samples of fixed sizes."""

    name: DesignName
    label: str
    function: str  # of the library, that tests such data
    tests: Mapping[str, Statistic]  # the first is the usual one
    other_names: Mapping[str, str]
    above: Mapping[str, Statistic]  # the tests that `median_rule="above"` changes
    default_tests: tuple[str, ...]
    first_sizes: Sizes  # that a page opens on
    question: str
    data: str  # what is done with the data, before the statistic is named
    hypothesis: str  # follows "if"
    shuffle: str  # what one random arrangement does
    stage: str  # what stage i of all the arrangements does
    each: str  # goes before a size that all samples share

    @property
    def rank_tests(self) -> list[str]:
        return [name for name, statistic in self.tests.items() if statistic.is_distribution_free]

    def statistic(self, test: str, median_rule: MedianRule = "below") -> Statistic:
        check_choice("test", test, [*self.tests, *self.other_names])
        name = self.other_names.get(test, test)
        return (self.above if median_rule == "above" else {}).get(name, self.tests[name])

    def letters(self, count: int) -> list[str]:
        """What that many samples are called."""
        return [str(j) for j in range(1, count + 1)]

    def lanes(self, pooled: Pooled) -> list[str]:
        """What each label of an arrangement stands for."""
        return self.letters(len(pooled.sizes))

    def size_names(self, sizes: Sizes) -> list[str]:
        return [f"n{j}" for j in self.letters(len(sizes))]

    def describe(self, sizes: Sizes) -> str:
        if len(sizes) > _MOST_LISTED:
            return f"{len(sizes)} groups, {sum(sizes):,} values"
        return f"groups of {listed([f'{size:,}' for size in sizes])}"

    def table_sizes(self, statistic: Statistic, count: int, largest: int = 8) -> list[Sizes]:
        """The rows of a table of critical values for `count` samples, the largest sample first."""
        sizes = range(1 + (count > 3), largest + 1)
        if count > _MOST_UNEQUAL:
            return [(size,) * count for size in sizes]
        ascending = combinations_with_replacement(sizes, count)
        return sorted(row[::-1] for row in ascending if row[-1] > 1)

    def arrangements(self, sizes: Sizes) -> int:
        return multinomial(sizes)

    def log_arrangements(self, sizes: Sizes) -> float:
        return log_multinomial(sizes)

    def pooled(self, samples: Sequence[Floats]) -> Pooled:
        return Pooled.of(*samples)

    def untied(self, sizes: Sizes) -> Pooled:
        return Pooled.untied(*sizes)

    def sizes_of(self, pooled: Pooled) -> Sizes:
        return pooled.sizes

    def every(self, pooled: Pooled) -> Ints:
        """A row of labels for each arrangement, by how many differ from the observed ones."""
        rows = np.full((1, pooled.total), len(pooled.sizes) - 1, np.int8)
        for label, size in enumerate(pooled.sizes[:-1]):
            free = np.nonzero(rows == len(pooled.sizes) - 1)[1].reshape(len(rows), -1)
            picks = np.array(list(combinations(range(free.shape[1]), size)))
            rows = rows.repeat(len(picks), axis=0)
            np.put_along_axis(rows, free[:, picks].reshape(-1, size), label, axis=1)
        return rows[np.argsort(self.stages(pooled, rows), kind="stable")]

    def stages(self, pooled: Pooled, labels: Ints) -> Ints:
        return np.asarray((labels != pooled.labels).sum(axis=1))

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        """The formula for the size of a stage, or (None) of all, if there is a short one."""
        factorials = " ".join(f"{size}!" for size in pooled.sizes)
        return f"{pooled.total}! / ({factorials})" if stage is None else ""

    def shuffled(self, pooled: Pooled, count: int, rng: np.random.Generator) -> Ints:
        return rng.permuted(np.tile(pooled.labels, (count, 1)), axis=1)


@dataclass(frozen=True, eq=False, kw_only=True)
class _TwoSamples(Design):
    def letters(self, count: int) -> list[str]:
        return ["x", "y"]

    def size_names(self, sizes: Sizes) -> list[str]:
        return ["m", "n"]

    def describe(self, sizes: Sizes) -> str:
        return f"m = {sizes[0]:,}, n = {sizes[1]:,}"

    def table_sizes(self, statistic: Statistic, count: int, largest: int = 15) -> list[Sizes]:
        """Swapping the samples changes David's test, so it has the rows with n > m too."""
        swaps = statistic.is_sum or statistic.one_tailed
        sizes = range(1, largest + 1)
        return [(m, n) for m in sizes[1:] for n in sizes if n <= m or not swaps]

    def every(self, pooled: Pooled) -> Ints:
        """In the order of the exchange enumeration."""
        blocks = exchange_blocks(pooled.m, pooled.n)
        in_y = np.concatenate([np.argsort(order, axis=1) >= pooled.m for _, order in blocks])
        return in_y.astype(np.int8)

    def stages(self, pooled: Pooled, labels: Ints) -> Ints:
        return super().stages(pooled, labels) // 2

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        if stage is None:
            return f"C({pooled.total},{pooled.m})"
        return f"C({pooled.m},{stage}) × C({pooled.n},{stage})"


@dataclass(frozen=True, eq=False, kw_only=True)
class _Pairs(Design):
    """Its one sample is that of the differences. Each that is not 0 takes either sign."""

    def letters(self, count: int) -> list[str]:
        return ["x", "y"][:count]

    def lanes(self, pooled: Pooled) -> list[str]:
        return ["+", "−", "0"][: 3 if pooled.sizes[2] else 2]

    def size_names(self, sizes: Sizes) -> list[str]:
        return ["n"]

    def describe(self, sizes: Sizes) -> str:
        return counted(sizes[0], "difference")

    def table_sizes(self, statistic: Statistic, count: int, largest: int = 50) -> list[Sizes]:
        return [(n,) for n in range(1, largest + 1)]

    def arrangements(self, sizes: Sizes) -> int:
        return 1 << sizes[0]

    def log_arrangements(self, sizes: Sizes) -> float:
        return sizes[0] * math.log(2)

    def pooled(self, samples: Sequence[Floats]) -> Pooled:
        (d,) = samples
        return Pooled.of(d[d > 0], -d[d < 0], abs(d[d == 0]))

    def untied(self, sizes: Sizes) -> Pooled:
        return Pooled.untied(sizes[0], 0, 0)

    def sizes_of(self, pooled: Pooled) -> Sizes:
        return (pooled.total - pooled.sizes[2],)

    def _flipped(self, pooled: Pooled, flips: Ints) -> Ints:
        return np.asarray(pooled.labels ^ np.pad(flips, [(0, 0), (0, pooled.sizes[2])]), np.int8)

    def every(self, pooled: Pooled) -> Ints:
        (n,) = self.sizes_of(pooled)
        flips = np.arange(2**n)[::-1, np.newaxis] >> np.arange(n)[::-1] & 1
        return self._flipped(pooled, flips[np.argsort(flips.sum(axis=1), kind="stable")])

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        (n,) = self.sizes_of(pooled)
        return f"2^{n}" if stage is None else f"C({n},{stage})"

    def shuffled(self, pooled: Pooled, count: int, rng: np.random.Generator) -> Ints:
        return self._flipped(pooled, rng.random((count, *self.sizes_of(pooled))) < 0.5)


TWO_SAMPLES = _TwoSamples(
    name="two-samples",
    label="Two samples",
    function="two_sample_test",
    tests=ChainMap(definitions.JOINT_TESTS, definitions.DISTANCE_TESTS, definitions.STATISTICS),
    other_names=definitions.OTHER_NAMES,
    above={"median": definitions.MEDIAN_ABOVE},
    default_tests=definitions.DEFAULT_TESTS,
    first_sizes=(5, 5),
    question="Do my two samples differ?",
    data="Two samples, x and y, are pooled and ranked.",
    hypothesis="both samples come from one population",
    shuffle="deals the same values into two samples",
    stage="exchanges *i* values of x with *i* values of y",
    each="m = n = ",
)
PAIRS = _Pairs(
    name="pairs",
    label="Pairs",
    function="paired_test",
    tests={each.name: each for each in other_definitions.PAIRED_TESTS},
    other_names={},
    above={},
    default_tests=("signed-rank", "sign"),
    first_sizes=(10,),
    question="Do the members of my pairs differ?",
    data="Each pair gives one difference, d = x − y.",
    hypothesis="each difference is as likely to be positive as negative",
    shuffle="gives the same differences their signs",
    stage="flips *i* of the signs",
    each="n = ",
)
GROUPS = Design(
    name="groups",
    label="Several groups",
    function="k_sample_test",
    tests={each.name: each for each in other_definitions.GROUP_TESTS},
    other_names=dict.fromkeys(("wilcoxon", "mann-whitney", "mann-whitney-u"), "kruskal-wallis"),
    above={"median": other_definitions.GROUPS_ABOVE},
    default_tests=("kruskal-wallis", "mood"),
    first_sizes=(5, 5, 5),
    question="Do my groups differ?",
    data="The groups are pooled and ranked.",
    hypothesis="all groups come from one population",
    shuffle="deals the same values into the groups",
    stage="moves *i* values to other groups",
    each="each n = ",
)
DESIGNS: dict[DesignName, Design] = {each.name: each for each in (TWO_SAMPLES, PAIRS, GROUPS)}
