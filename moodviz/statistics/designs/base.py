"""What a design declares: its data, its arrangements, its tests and its words.

An arrangement gives each observation a label. As the class stands, the label is the number of a
sample, and the values are dealt into independent samples of fixed sizes. A design overrides the
parts in which it differs.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import in_order, less_shift, quoted
from moodviz.basics.options import Alternative, DesignName, MedianRule, check_choice
from moodviz.engines.exchanges import every_deal
from moodviz.engines.problems.deals import log_multinomial, multinomial
from moodviz.errors import InputError
from moodviz.samples import noise
from moodviz.samples.centring import centred, minus_shift
from moodviz.samples.conversion import Sample
from moodviz.samples.observations import Observations, observations_of
from moodviz.samples.pooled import Pooled
from moodviz.statistics.functions import ANY_FUNCTION, Function
from moodviz.statistics.kinds import Statistic
from moodviz.statistics.options import Option, Request

if TYPE_CHECKING:
    from moodviz.inference.results import Result

Sizes = tuple[int, ...]
Prompts = Mapping[str, Mapping[str, object]]  # a button's words, and the settings that it makes


@dataclass(frozen=True)
class Example:
    """Data as it is typed into the Calculator's two boxes."""

    label: str
    names: tuple[str, ...]
    source: str
    x: str
    y: str = ""  # empty where x holds all the samples
    against: str = "0"  # the value that it is tested against, where the design has one


@dataclass(frozen=True)
class SizeControl:
    key: str  # in a page's address
    label: str  # the symbol, a comma, and what it counts
    largest: int = 1000
    least: int = 1

    @property
    def symbol(self) -> str:
        return self.label.partition(",")[0]


@dataclass(frozen=True, eq=False, kw_only=True)
class Design:
    name: str
    label: str
    function: str  # of the library, that tests such data
    tests: Mapping[str, Statistic]  # the first is the usual one
    other_names: Mapping[str, str]
    above: Mapping[str, Statistic]  # the tests that `median_rule="above"` changes
    default_tests: tuple[str, ...]

    # Its data.
    reads: DesignName = "groups"  # which of the reader's forms it takes
    samples: range = range(2, 3)  # how many the user may give
    flag: str = ""  # that asks the command for it
    with_more_samples: str | None = None  # the design to offer for data that has too many
    if_paired: str | None = None  # the design to offer for data that looks paired

    # Entries of their own in the pages' menu, by name: the same design in other words.
    special_cases: Mapping[str, "Design"] = field(default_factory=dict)

    # Its options, beside `method`, `round_to`, `mid_p`, `nan_policy` and `rng`.
    options: tuple[str, ...] = ("alternative",)  # among the fields of `Request`
    own_options: tuple[Option, ...] = ()

    # Its sizes, on pages without data.
    first_sizes: Sizes  # that a page opens on
    size_controls: tuple[SizeControl, ...] = ()
    count_control: SizeControl | None = None  # if the number of samples is open; they share a size
    list_key: str = ""  # in an address, for their sizes; without it they cannot differ

    # Its words.
    question: str
    data: str  # what is done with the data, before the statistic is named
    hypothesis: str  # follows "if"
    shuffle: str  # what one random arrangement does
    stage: str  # what stage i of all the arrangements does
    each: str  # goes before a size that all samples share
    how_to_type: str = ""
    observation: str = "value"  # what is tested
    member: str = "sample"  # what the user gives two or more of
    headings: tuple[str, str] = ("Sample", "Value")  # over the labels and the pooled values
    moved: str = "Moved"  # an observation whose label has changed

    # Its lessons.
    examples: Mapping[str, Example] = field(default_factory=dict)  # for the Calculator
    walks: Mapping[str, Example] = field(default_factory=dict)  # for Permutations, if other ones
    prompts: Mapping[str, Prompts] = field(default_factory=dict)  # by page

    @property
    def rank_tests(self) -> list[str]:
        """Those that have a null distribution without data."""
        return [name for name, statistic in self.tests.items() if statistic.is_distribution_free]

    @property
    def option_names(self) -> set[str]:
        own = [option.name for option in self.own_options]
        return {"method", "round_to", "mid_p", "nan_policy", "rng", *self.options, *own}

    @property
    def takes_one(self) -> bool:
        return self.samples[-1] == 1

    @property
    def takes_many(self) -> bool:
        return self.samples[-1] > 2

    def statistic(self, test: str | Function, median_rule: MedianRule = "below") -> Statistic:
        if callable(test):
            return replace(ANY_FUNCTION, function=test, design=self.name)
        if not (isinstance(test, str) and test in self.tests):
            check_choice("test", test, [*self.tests, *self.other_names])
        name = self.other_names.get(test, test)
        return (self.above if median_rule == "above" else {}).get(name, self.tests[name])

    def rank_statistic(self, test: str) -> Statistic:
        if not (statistic := self.statistic(test)).is_distribution_free:
            raise InputError(
                "This statistic has no null distribution without data, because it needs the "
                f"observations themselves and not only their ranks. Use {self.function}, or choose "
                "a rank test."
            )
        return statistic

    # From the user's samples to those that are tested.

    def observations(
        self, given: Mapping[str, Sample], statistic: Statistic, request: Request
    ) -> Observations:
        """The samples as numbers, if they suit the test and its options."""
        data = observations_of(given, request.nan_policy, offset=request.shift)
        statistic.check_data(data)
        if request.center:
            data.require_numbers("Centring", infinite=True)
        if request.shift:
            data.require_numbers("A shift", infinite=True)
        if request.round_to is not None:
            data.require_unchanged("Rounding", infinite=True)
        return data

    def tested(
        self, samples: Sequence[Floats], statistic: Statistic, request: Request
    ) -> Sequence[Floats]:
        """The samples as the test sees them: rounded, shifted and centred."""
        samples = noise.each_rounded(samples, request.round_to)
        if request.shift:
            samples = minus_shift(samples[0], samples[1], request.shift)
        return centred(samples, request.center, statistic.on_distances)

    def notes(
        self,
        samples: Sequence[Floats],
        tested: Sequence[Floats],
        statistic: Statistic,
        request: Request,
    ) -> tuple[list[str], noise.Noise | None]:
        """What the user should know about that step, and any rounding noise that breaks ties."""
        samples, notes = noise.each_rounded(samples, request.round_to), []
        adds_values = bool(request.center) or statistic.adds_values
        noisy = noise.noise_in(np.concatenate(samples), sums_matter=adds_values)
        if (request.center or request.shift) and not noisy:
            noisy = noise.noise_in(np.concatenate(tested))
        if adds_values or request.shift:
            notes += noise.steps_notes(*samples, shift=request.shift)
        if request.shift:
            notes.append(f"The test compares {less_shift('x', request.shift)} with y.")
        return notes, noisy

    def result_fields(
        self, samples: Sequence[Floats], names: Sequence[str], pooled: Pooled, request: Request
    ) -> dict[str, Any]:
        """Those that give the sizes, and any that its results have beyond the usual ones."""
        return self.size_fields(self.sizes_of(pooled))

    # Sizes.

    def size_fields(self, sizes: Sizes) -> dict[str, Any]:
        """m is the first size, and n the sum of the others, or m again."""
        return {"m": sizes[0], "n": sum(sizes[1:]) or sizes[0], "all_sizes": sizes}

    def letters(self, count: int) -> list[str]:
        """What that many samples are called."""
        return [str(j) for j in range(1, count + 1)] if self.takes_many else ["x", "y"][:count]

    def called(self, count: int, names: Sequence[str] | None = None) -> list[str]:
        """The same in an error or a note. Among many samples, a name helps to find the one."""
        if not self.takes_many:
            return self.letters(count)
        groups = [f"group {j}" for j in self.letters(count)]
        return (
            [f"{a} ({quoted(b)})" for a, b in zip(groups, names, strict=True)] if names else groups
        )

    def lanes(self, pooled: Pooled) -> list[str]:
        """What each label of an arrangement stands for."""
        return self.letters(len(pooled.sizes))

    def size_names(self, sizes: Sizes) -> list[str]:
        if self.count_control or not self.size_controls:
            return [f"n{j}" for j in range(1, len(sizes) + 1)]
        return [control.symbol for control in self.size_controls]

    def named_sizes(self, sizes: Sizes) -> dict[str, int]:
        """As the columns of a table give them."""
        return dict(zip(self.size_names(sizes), sizes, strict=True))

    def describe(self, sizes: Sizes) -> str:
        return ", ".join(f"{a} = {b:,}" for a, b in zip(self.size_names(sizes), sizes, strict=True))

    def table_sizes(self, statistic: Statistic, count: int, largest: int = 8) -> list[Sizes]:
        """The rows of a table of critical values, where there are `count` sizes."""
        return list(product(range(2, largest + 1), repeat=count))

    def table_row(self, sizes: Sizes) -> Sizes:
        """Under which such a table lists those sizes."""
        return sizes

    # Arrangements.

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
        rows = every_deal(pooled.sizes)
        return rows[np.argsort(self.stages(pooled, rows), kind="stable")]

    def shuffled(self, pooled: Pooled, count: int, rng: np.random.Generator) -> Ints:
        """A row of labels for each of `count` random arrangements."""
        order = rng.permuted(np.tile(np.arange(pooled.total), (count, 1)), axis=1)
        labels = np.empty(order.shape, np.int8)
        np.put_along_axis(labels, order, pooled.labels, axis=1)
        return labels

    def rearranged(self, pooled: Pooled, labels: Ints) -> Iterator[tuple[Floats, ...]]:
        """For each row of labels, the arguments of a statistic that is a function."""
        by_sample = pooled.values[pooled.group][np.argsort(labels, axis=1, kind="stable")]
        return zip(*np.split(by_sample, np.cumsum(pooled.sizes[:-1]), axis=1), strict=True)

    def stages(self, pooled: Pooled, labels: Ints) -> Ints:
        return np.asarray((labels != pooled.labels).sum(axis=1))

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        """The formula for the size of a stage, or (None) of all, if there is a short one."""
        factorials = " ".join(f"{size}!" for size in pooled.sizes)
        return f"{pooled.total}! / ({factorials})" if stage is None else ""

    # A result in words.

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        """For a report. `usual` describes those of two samples."""
        return usual

    def first_step(self, result: "Result") -> str:
        """Of the working by hand: how the table of values and ranks is made."""
        return self.data if result.definition.on_ranks else "The values are pooled."

    def what_was_tested(self, result: "Result") -> str:
        """Follows the test's title."""
        if result.order:
            return f" in the order {in_order(result.order)}"
        return f" of {less_shift('x', result.shift)} against y" if result.shift else ""

    def sizes_text(self, result: "Result") -> str:
        return self.describe(result.sizes)

    def difference(self, result: "Result") -> str:
        """What a small two-sided p-value is evidence of."""
        return result.definition.finds or f"of a difference in {result.definition.compares.value}"

    def claim(self, result: "Result", alternative: Alternative) -> str:
        """What a one-sided alternative says of the data."""
        statistic = result.definition
        if statistic.claims:
            return statistic.side(alternative)
        return f"x is {statistic.side(alternative).removeprefix('x ')} than y"
