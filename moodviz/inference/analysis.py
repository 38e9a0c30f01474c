"""Several tests on one data set, as the Calculator shows them and its report records them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from moodviz.basics import memory
from moodviz.basics.lazy import lazy
from moodviz.basics.options import CURVES, Alternative, MethodRequest, Zeros
from moodviz.distribution.histogram import Histogram, histogram_of
from moodviz.errors import InputError, TooLargeError
from moodviz.inference.calls import OPTIONS, as_tested, run_test
from moodviz.inference.conventions import Conventions
from moodviz.inference.counterparts import COMPARED, Counterpart, counterpart
from moodviz.inference.median_table import MedianTable, median_table
from moodviz.inference.outcomes import BYTES_A_VALUE
from moodviz.inference.results import Result, TwoSampleResult
from moodviz.reading import Data
from moodviz.samples.pooled import Pooled
from moodviz.statistics import (
    DESIGNS,
    MEDIAN,
    PAIRS,
    TWO_SAMPLES,
    WILCOXON,
    Aspect,
    Design,
    Statistic,
)
from moodviz.statistics.other_definitions import SIGNED_RANK

SEED = 0  # so that a Monte Carlo result is the same on every run, and can be reproduced


@dataclass(frozen=True)
class Settings:
    alternative: Alternative = "two-sided"
    conventions: Conventions = field(default_factory=Conventions)
    centred: bool = False
    method: MethodRequest = "auto"
    alpha: float = 0.05
    round_to: int | None = None
    zeros: Zeros = "drop"
    shift: float = 0.0

    @property
    def confidence_level(self) -> float:
        return round(1 - self.alpha, 12)

    def arguments(self, statistic: Statistic) -> dict[str, Any]:
        """Those that the function of its design takes."""
        continuity, is_median = self.conventions.continuity, statistic.name == MEDIAN.name
        by_wilcoxon = statistic.usual_name in (WILCOXON.name, SIGNED_RANK.name)
        every = {
            "alternative": "two-sided" if statistic.one_tailed else self.alternative,
            "ties": self.conventions.ties,
            "two_sided": self.conventions.two_sided,
            # The median test is a table, whose margins other software takes as they are.
            "tie_correction": self.conventions.tie_correction or is_median,
            # Centring would remove the very difference that a test of location looks for.
            "center": "median" if self.centred and statistic.compares is Aspect.SPREAD else None,
            "continuity": continuity == "all" or (continuity == "wilcoxon" and by_wilcoxon),
            "median_rule": self.conventions.median_rule if is_median else "below",
            "round_to": self.round_to,
            "method": self.method,
            "zeros": self.zeros,
            "shift": self.shift,
            "rng": SEED,
        }
        return {name: value for name, value in every.items() if name in OPTIONS[statistic.design]}

    def in_words(self, design: Design) -> str:
        if design is TWO_SAMPLES:
            return f"{self.conventions} Greater means that x is more spread out, or larger."
        if design is PAIRS:
            when = "before" if self.zeros == "drop" else "after"
            return (
                f"Differences of one size get their mid-rank, and those of 0 are left out {when} "
                "ranking; a two-sided p-value is twice the smaller tail."
            )
        return f"{str(self.conventions).partition(';')[0]}; the p-value is the upper tail."


@dataclass(frozen=True, eq=False)
class Analysis:
    samples: Data
    settings: Settings
    results: tuple[Result, ...]
    refusals: tuple[str, ...]  # why a test has no result

    @property
    def design(self) -> Design:
        return DESIGNS[self.samples.design]

    def pooled(self, result: Result) -> Pooled:
        return self.design.pooled(as_tested(self.samples, result))

    def median_table(self, result: Result) -> MedianTable:
        x, y = as_tested(self.samples, result)
        return median_table(x, y, result.median_rule)

    @lazy
    def counterparts(self) -> dict[str, Counterpart]:
        """For each test of two samples, what the software with these conventions prints."""
        software, found = self.settings.conventions.software, {}
        for result in self.results:
            if software in COMPARED and isinstance(result, TwoSampleResult):
                x, y = as_tested(self.samples, result)
                found[result.test] = counterpart(software, x, y, result)
        return found

    def null_histogram(self, result: Result) -> Histogram | None:
        """The distribution that a p-value came from; None if it came from a curve."""
        if result.method in CURVES:
            return None
        statistic = result.definition
        with memory.reserve(BYTES_A_VALUE * self.samples.total):
            problem = statistic.scored(self.pooled(result), result.ties).problem
        return histogram_of(problem, statistic.evenly_spaced)


def outcome_of(samples: Data, test: str, arguments: dict[str, Any]) -> Result | str:
    """The result, or why there is none."""
    try:
        return run_test(samples, test, **arguments)
    except InputError as error:
        return str(error)
    except TooLargeError:
        return (
            f"{DESIGNS[samples.design].tests[test].title} cannot be exact for these data in "
            "reasonable time. The automatic method smooths or samples instead."
        )


def assembled(samples: Data, settings: Settings, outcomes: Sequence[Result | str]) -> Analysis:
    results = tuple(each for each in outcomes if not isinstance(each, str))
    refusals = tuple(each for each in outcomes if isinstance(each, str))
    return Analysis(samples, settings, results, refusals)


def analyse(samples: Data, tests: Iterable[str], settings: Settings) -> Analysis:
    known = DESIGNS[samples.design].tests
    outcomes = [outcome_of(samples, test, settings.arguments(known[test])) for test in tests]
    return assembled(samples, settings, outcomes)
