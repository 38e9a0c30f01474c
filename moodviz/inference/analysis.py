"""Several tests on one data set, as the Calculator shows them and its report records them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from moodviz.basics import memory
from moodviz.basics.arrays import Floats
from moodviz.basics.lazy import lazy
from moodviz.basics.options import Alternative, MethodRequest
from moodviz.distribution.histogram import Histogram, histogram_of
from moodviz.errors import InputError, TooLargeError
from moodviz.inference.calls import design_test
from moodviz.inference.conventions import Conventions
from moodviz.inference.counterparts import COMPARED, Counterpart, counterpart
from moodviz.inference.median_table import MedianTable, median_table
from moodviz.inference.ordering import as_taken_by
from moodviz.inference.pipeline import BYTES_A_VALUE, requested
from moodviz.inference.results import Result, TwoSampleResult
from moodviz.reading import Data
from moodviz.samples.pooled import Pooled
from moodviz.statistics import DESIGNS, MEDIAN, WILCOXON, Aspect, Design, Statistic
from moodviz.statistics.designs import SIGNED_RANK

SEED = 0  # so that a Monte Carlo result is the same on every run, and can be reproduced


@dataclass(frozen=True)
class Settings:
    alternative: Alternative = "two-sided"
    conventions: Conventions = field(default_factory=Conventions)
    centred: bool = False
    method: MethodRequest = "auto"
    alpha: float = 0.05
    round_to: int | None = None
    shift: float = 0.0
    own: tuple[tuple[str, Any], ...] = ()  # the design's own options, where they are set
    design: str | None = None  # by default that of the data

    @property
    def confidence_level(self) -> float:
        return round(1 - self.alpha, 12)

    def arguments(self, statistic: Statistic) -> dict[str, Any]:
        """Those that its design takes."""
        continuity, is_median = self.conventions.continuity, statistic.name == MEDIAN.name
        by_wilcoxon = statistic.usual_name in (WILCOXON.name, SIGNED_RANK.name)
        every = {
            "alternative": self.alternative if statistic.has_sides else "two-sided",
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
            **dict(self.own),
            "shift": self.shift,
            "rng": SEED,
        }
        known = DESIGNS[statistic.design].option_names
        return {name: value for name, value in every.items() if name in known}

    def in_words(self, design: Design) -> str:
        own = {each.name: each.default for each in design.own_options} | dict(self.own)
        return design.conventions(str(self.conventions), vars(self.conventions) | own)

    def tested(self, data: Data, statistic: Statistic) -> Sequence[Floats]:
        """The samples as that test sees them: ordered, rounded, shifted, centred or subtracted."""
        design = DESIGNS[statistic.design]
        _, request = requested(design, statistic.name, **self.arguments(statistic))
        return design.tested(as_taken_by(statistic, data)[0].samples, statistic, request)


@dataclass(frozen=True, eq=False)
class Analysis:
    samples: Data
    settings: Settings
    results: tuple[Result, ...]
    refusals: tuple[str, ...]  # why a test has no result
    comparisons: Mapping[str, Mapping[str, Any]] = field(
        default_factory=dict
    )  # `pairwise`, by test

    @property
    def design(self) -> Design:
        return DESIGNS[self.settings.design or self.samples.design]

    def result_of(self, test: str) -> Result | None:
        return next((result for result in self.results if result.test == test), None)

    def pooled(self, result: Result) -> Pooled:
        return DESIGNS[result.design].pooled(self.settings.tested(self.samples, result.definition))

    def median_table(self, result: Result) -> MedianTable:
        x, y = self.settings.tested(self.samples, result.definition)
        return median_table(x, y, result.median_rule)

    @lazy
    def counterparts(self) -> dict[str, Counterpart]:
        """For each test of two samples, what the software with these conventions prints."""
        software, found = self.settings.conventions.software, {}
        for result in self.results:
            if software in COMPARED and isinstance(result, TwoSampleResult):
                x, y = self.settings.tested(self.samples, result.definition)
                found[result.test] = counterpart(software, x, y, result)
        return found

    def null_histogram(self, result: Result) -> Histogram | None:
        """The distribution that a p-value came from; None if it came from a curve."""
        if result.is_by_curve:
            return None
        statistic = result.definition
        with memory.reserve(BYTES_A_VALUE * self.samples.total):
            problem = statistic.scored(self.pooled(result), result.ties).problem
        return histogram_of(problem, statistic.evenly_spaced)


def outcome_of(samples: Data, design: str, test: str, arguments: dict[str, Any]) -> Result | str:
    """The result, or why there is none."""
    try:
        return design_test(design, samples, test, **arguments)
    except InputError as error:
        return str(error)
    except TooLargeError:
        return (
            f"{DESIGNS[design].tests[test].title} cannot be exact for these data in "
            "reasonable time. The automatic method smooths or samples instead."
        )


def assembled(samples: Data, settings: Settings, outcomes: Sequence[Result | str]) -> Analysis:
    results = tuple(each for each in outcomes if not isinstance(each, str))
    refusals = tuple(each for each in outcomes if isinstance(each, str))
    return Analysis(samples, settings, results, refusals)


def analyse(samples: Data, tests: Iterable[str], settings: Settings) -> Analysis:
    design = DESIGNS[settings.design or samples.design]
    outcomes = [
        outcome_of(samples, design.name, test, settings.arguments(design.tests[test]))
        for test in tests
    ]
    return assembled(samples, settings, outcomes)
