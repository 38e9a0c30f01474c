"""A design: its three parts, its tests, and how the user's samples become those that are tested.

As the class stands, it is one of independent samples. A design overrides what it does otherwise.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import less_shift
from moodviz.basics.options import DesignName, MedianRule, check_choice
from moodviz.errors import InputError
from moodviz.samples import noise
from moodviz.samples.centring import centred, minus_shift
from moodviz.samples.conversion import Sample
from moodviz.samples.differences import check_aligned
from moodviz.samples.observations import Observations, observations_of
from moodviz.samples.pooled import Pooled
from moodviz.statistics.arrangements import Arrangements
from moodviz.statistics.arrangements import Sizes as Sizes
from moodviz.statistics.designs.controls import Example as Example
from moodviz.statistics.designs.controls import SizeControl as SizeControl
from moodviz.statistics.designs.words import Words
from moodviz.statistics.functions import ANY_FUNCTION, Function
from moodviz.statistics.options import Option, Request
from moodviz.statistics.statistic import Statistic


@dataclass(frozen=True, eq=False, kw_only=True)
class Design(Arrangements, Words):
    """`Arrangements` has its mathematics, `Words` its words, and their base `Controls` the rest."""

    name: str
    function: str  # of the library, that tests such data
    reads: DesignName = "groups"  # which of the reader's forms it takes
    tests: Mapping[str, Statistic]  # the first is the usual one
    other_names: Mapping[str, str]
    above: Mapping[str, Statistic]  # the tests that `median_rule="above"` changes
    default_tests: tuple[str, ...]

    # Entries of their own in the pages' menu, by name: the same design in other words.
    special_cases: Mapping[str, "Design"] = field(default_factory=dict)

    # Its options, beside `method`, `round_to`, `mid_p`, `nan_policy` and `rng`.
    options: tuple[str, ...] = ("alternative",)  # among the fields of `Request`
    own_options: tuple[Option, ...] = ()

    @property
    def rank_tests(self) -> list[str]:
        """Those that have a null distribution without data."""
        return [name for name, statistic in self.tests.items() if statistic.is_distribution_free]

    @property
    def option_names(self) -> set[str]:
        own = [option.name for option in self.own_options]
        return {"method", "round_to", "mid_p", "nan_policy", "rng", *self.options, *own}

    def statistic(self, test: str | Function, median_rule: MedianRule = "below") -> Statistic:
        if callable(test):
            return replace(ANY_FUNCTION, function=test, design=self.name)
        if not (isinstance(test, str) and test in self.tests):
            check_choice("test", test, [*self.tests, *self.other_names])
        name = self.other_names.get(test, test)
        return (self.above if median_rule == "above" else {}).get(name, self.tests[name])

    def for_test(self, statistic: Statistic) -> "Design":
        """Where one of its tests takes the same data, but rearranges them in another way."""
        return self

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
        if self.linked_as:
            check_aligned(given, self.linked_as)
        data = observations_of(
            given, request.nan_policy, offset=request.shift, linked_as=self.linked_as
        )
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

    def size_fields(self, sizes: Sizes) -> dict[str, Any]:
        """m is the first size, and n the sum of the others, or m again."""
        return {"m": sizes[0], "n": sum(sizes[1:]) or sizes[0], "all_sizes": sizes}
