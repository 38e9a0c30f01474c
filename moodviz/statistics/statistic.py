"""A statistic: its mathematics, its words, and how the pages treat it."""

from dataclasses import dataclass

from moodviz.basics.options import ALTERNATIVES, Alternative, Ties, check_choice
from moodviz.errors import InputError
from moodviz.samples.observations import Observations
from moodviz.samples.pooled import Pooled
from moodviz.statistics.calculation import Calculation
from moodviz.statistics.scoring import Scored
from moodviz.statistics.words import StatisticWords


@dataclass(frozen=True, kw_only=True)
class OnThePages(Calculation):
    evenly_spaced: bool = True  # whether its values lie on a lattice coarse enough to draw
    is_best_known: bool = False  # which puts it first among its like in the Calculator's menu

    @property
    def is_slow(self) -> bool:
        """Whether its distribution can take a second at any size, so that pages try fewer sizes."""
        return self.one_tailed


@dataclass(frozen=True, kw_only=True)
class Statistic(OnThePages, StatisticWords):
    """The three parts together, with the checks that name it in an error."""

    def check_data(self, data: Observations) -> None:
        if not self.on_ranks:
            data.require_numbers(self.title)

    def check_alternative(self, alternative: Alternative) -> None:
        check_choice("alternative", alternative, ALTERNATIVES)
        if not self.has_sides and alternative != "two-sided":
            raise InputError(
                f"{self.title} has one tail, which holds differences in every direction, so it "
                "has no one-sided form. Leave the alternative at two-sided."
            )

    def scored(self, pooled: Pooled, ties: Ties = "midrank") -> Scored:
        if pooled.m < self.smallest_m:
            raise InputError(
                f"{self.title} needs at least {self.smallest_m} values in the first sample. "
                "Swap the samples or choose another test."
            )
        return self._scored(pooled, ties)

    def for_sizes(self, sizes: tuple[int, ...]) -> "Statistic":
        """Where the test has another statistic for data of another shape."""
        return self

    def two_sided_form(self, pooled: Pooled) -> "Statistic | None":
        """One that is easier to count, and as far from its mean as this one is large."""
        return None
