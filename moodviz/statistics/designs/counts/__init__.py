"""The two designs for a table of counts: of two variables, and of paired answers.

Their samples are the table's rows, which `reading.Counts` has checked.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.options import MAX_VALUES, MedianRule
from moodviz.errors import InputError, TooLargeError
from moodviz.samples import noise
from moodviz.samples.pooled import Pooled
from moodviz.statistics.arrangements import Sizes
from moodviz.statistics.designs.base import Design
from moodviz.statistics.designs.controls import controls_in
from moodviz.statistics.designs.counts.arrangements import CountArrangements, margins_from
from moodviz.statistics.designs.counts.tests import CHI_SQUARE, FISHER, MCNEMAR
from moodviz.statistics.designs.counts.words import CountWords, PairedCountWords
from moodviz.statistics.designs.pairs.arrangements import PairArrangements
from moodviz.statistics.designs.registry import register
from moodviz.statistics.functions import Function
from moodviz.statistics.options import Request
from moodviz.statistics.statistic import Statistic


@dataclass(frozen=True, eq=False, kw_only=True)
class _OfATable(Design):
    @property
    def option_names(self) -> set[str]:
        return super().option_names - {"round_to", "nan_policy"}

    def statistic(self, test: str | Function, median_rule: MedianRule = "below") -> Statistic:
        if callable(test):
            raise InputError("A table of counts takes no function. Choose one of its tests.")
        return super().statistic(test, median_rule)

    def notes(
        self,
        samples: Sequence[Floats],
        tested: Sequence[Floats],
        statistic: Statistic,
        request: Request,
    ) -> tuple[list[str], noise.Noise | None]:
        is_in_vain = request.continuity and np.shape(samples) != (2, 2)
        return ["Yates's correction is only for a 2 × 2 table."] if is_in_vain else [], None

    def result_fields(
        self, samples: Sequence[Floats], names: Sequence[str], pooled: Pooled, request: Request
    ) -> dict[str, Any]:
        return self.size_fields(self.sizes_of(pooled)) | {"table": np.array(samples, np.int64)}


@dataclass(frozen=True, eq=False, kw_only=True)
class CountDesign(CountArrangements, CountWords, _OfATable):
    @property
    def rank_tests(self) -> list[str]:
        return [name for name, test in self.tests.items() if self.for_test(test) is self]

    def for_test(self, statistic: Statistic) -> Design:
        return PAIRED_COUNTS if statistic is MCNEMAR else self

    def tested(
        self, samples: Sequence[Floats], statistic: Statistic, request: Request
    ) -> Sequence[Floats]:
        for axis, line in ((1, "row"), (0, "column")):
            if not np.sum(samples, axis=axis).all():
                raise InputError(
                    f"A {line} of this 2 × 2 table is empty, so there is nothing to compare."
                )
        return samples

    def size_fields(self, sizes: Sizes) -> dict[str, Any]:
        return super().size_fields(margins_from(sizes)[0]) | {"all_sizes": sizes}


@dataclass(frozen=True, eq=False, kw_only=True)
class PairedCountDesign(PairArrangements, PairedCountWords, _OfATable):
    def tested(
        self, samples: Sequence[Floats], statistic: Statistic, request: Request
    ) -> Sequence[Floats]:
        """A difference of 1 for each subject at the top right, and of -1 at the bottom left."""
        if (shape := np.shape(samples)) != (2, 2):
            raise InputError(
                "McNemar's test needs a 2 × 2 table, with each subject's first answer in the rows "
                f"and the second in the columns. This one is {shape[0]} × {shape[1]}."
            )
        changes = [int(samples[0][1]), int(samples[1][0])]
        if sum(changes) > MAX_VALUES:
            raise TooLargeError(f"McNemar's test takes at most {MAX_VALUES:,} changed answers.")
        return [np.repeat([1.0, -1.0], changes) if any(changes) else np.zeros(1)]


_SHARED: dict[str, Any] = {
    "function": "count_test",
    "reads": "counts",
    "other_names": {},
    "above": {},
    "options": ("alternative", "continuity"),
}
COUNTS = CountDesign(
    name="counts",
    tests={each.name: each for each in (FISHER, CHI_SQUARE, MCNEMAR)},
    default_tests=("fisher", "chi-square"),
    **_SHARED,
    **controls_in(Path(__file__).with_name("controls.toml")),
)
PAIRED_COUNTS = PairedCountDesign(
    name="paired-counts",
    tests={MCNEMAR.name: MCNEMAR},
    default_tests=("mcnemar",),
    **_SHARED,
    **controls_in(Path(__file__).with_name("paired.toml")),
)
register(COUNTS)
register(PAIRED_COUNTS)
