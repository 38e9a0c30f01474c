"""The words for a design: for its samples, its arrangements and its results."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Protocol

from moodviz.basics.formatting import in_order, less_shift, quoted
from moodviz.basics.names import Names
from moodviz.basics.options import Alternative
from moodviz.samples.pooled import Pooled
from moodviz.statistics.arrangements import Sizes
from moodviz.statistics.calculation import Aspect
from moodviz.statistics.designs.controls import Controls
from moodviz.statistics.words import StatisticWords

_CORRECTIONS = {"none": "None", "wilcoxon": "For Wilcoxon's test", "all": "For every rank test"}


class Reported(Protocol):
    """What a sentence may quote about a test that was run."""

    @property
    def definition(self) -> StatisticWords: ...
    @property
    def sizes(self) -> Sizes: ...
    @property
    def shift(self) -> float: ...
    @property
    def order(self) -> tuple[str, ...] | None: ...
    @property
    def called(self) -> Names: ...


@dataclass(frozen=True, eq=False, kw_only=True)
class Words(Controls):
    label: str
    for_what_data: str = ""  # follows the label in the Calculator's menu
    question: str
    # The heading for a test of each aspect, where that is not simply `question`.
    questions: ClassVar[Mapping[Aspect, str]] = {}
    data: str  # what is done with the data, before the statistic is named
    hypothesis: str  # follows "if"
    shuffle: str  # what one random arrangement does
    stage: str  # what stage i of all the arrangements does
    each: str  # goes before a size that all samples share
    observation: str = "value"  # what is tested
    member: str = "sample"  # what the user gives two or more of
    headings: tuple[str, str] = ("Sample", "Value")  # over the labels and the pooled values
    unvarying: str = "all the values are equal"  # where every arrangement has the same statistic
    moved: str = "Moved"  # an observation whose label has changed
    assumption: str = "no ties"  # of a distribution without data, if it needs one
    usual_data: str = "data without ties"  # that a survey of sizes is for
    too_coarse: str = "tied"  # why data that are not few can fail to reach α
    two_picks: tuple[str, str] | None = None  # labels for picking two columns, if not as samples
    correction: str = "Continuity correction"
    about_the_correction: str = (
        "Moves the statistic towards its mean by half the step that it has without ties."
    )
    corrections: Mapping[str, str] = field(default_factory=lambda: _CORRECTIONS)  # for a menu

    # Its samples and their sizes.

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

    def on_a_walk(self, result: Reported, pooled: Pooled) -> tuple[list[str], list[str]]:
        """The lanes for those data; and a word for each distinct value, if it is no number."""
        return self.lanes(pooled), []

    def size_names(self, sizes: Sizes) -> list[str]:
        if self.count_control or not self.size_controls:
            return [f"n{j}" for j in range(1, len(sizes) + 1)]
        return [control.symbol for control in self.size_controls]

    def named_sizes(self, sizes: Sizes) -> dict[str, int]:
        """As the columns of a table give them."""
        return dict(zip(self.size_names(sizes), sizes, strict=True))

    def describe(self, sizes: Sizes) -> str:
        return ", ".join(f"{a} = {b:,}" for a, b in zip(self.size_names(sizes), sizes, strict=True))

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        """The formula for the size of a stage, or (None) of all, if there is a short one."""
        factorials = " ".join(f"{size}!" for size in pooled.sizes)
        return f"{pooled.total}! / ({factorials})" if stage is None else ""

    # A result.

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        """For a report. `usual` describes those of two samples; `own` has the options by name."""
        return usual

    def first_step(self, result: Reported) -> str:
        """Of the working by hand: how the table of values and ranks is made."""
        return self.data if result.definition.on_ranks else "The values are pooled."

    def what_was_tested(self, result: Reported, names: Names) -> str:
        """Follows the test's title."""
        if result.order:
            return f" in the order {in_order(result.order)}"
        return f" of {less_shift(names.x, result.shift)} against {names.y}" if result.shift else ""

    def sizes_text(self, result: Reported) -> str:
        return self.describe(result.sizes)

    def is_named(self, result: Reported) -> bool:
        """Whether its sentences have words of the user's."""
        return bool(result.called.variable) or (result.called.are_own and not self.takes_many)

    def difference(self, result: Reported) -> str:
        """What a small two-sided p-value is evidence of."""
        statistic, names = result.definition, result.called
        if statistic.finds:
            return statistic.finds + (f" in {names.variable}" if names.variable else "")
        aspect = statistic.compares.value
        if not self.is_named(result):
            return f"of a difference in {aspect}"
        samples = f"the {self.member}s" if self.takes_many else f"{names.x} and {names.y}"
        if names.variable:
            return f"that {names.variable} differs in {aspect} between {samples}"
        return f"of a difference in {aspect} between {samples}"

    def claim(self, result: Reported, alternative: Alternative) -> str:
        """What a one-sided alternative says of the data."""
        statistic, names, is_greater = result.definition, result.called, alternative == "greater"
        if result.order and names.variable:
            change = "rises" if is_greater else "falls"
            return f"{names.variable} {change} from {names.samples[0]} to {names.samples[-1]}"
        if statistic.claims:
            return statistic.side(alternative)
        if not self.is_named(result):
            return f"x is {statistic.comparative(alternative)} than y"
        if result.shift:
            names = replace(names, samples=(less_shift(names.x, result.shift), names.y))
        is_of_spread = statistic.compares is Aspect.SPREAD
        return names.exceeds("more spread out" if is_of_spread else "higher", is_greater)

    def direction(self, result: Reported, alternative: Alternative) -> str:
        """The same, after a sentence has said that x and y differ."""
        if result.definition.claims:
            return self.claim(result, alternative)
        return f"x is {result.definition.comparative(alternative)}"
