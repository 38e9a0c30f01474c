"""The options of a test, as data. Their checks, flags and controls are made from this."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from moodviz.basics import options
from moodviz.basics.options import (
    Alternative,
    Center,
    MedianRule,
    MethodRequest,
    NanPolicy,
    Seed,
    Ties,
    TwoSided,
)


@dataclass(frozen=True)
class Option:
    """A choice among names, or a switch. Each is the flag --name; one with a label is a control."""

    name: str
    default: str | bool
    help: str
    choices: Mapping[str, str] = field(default_factory=dict)  # with their words in a menu
    label: str = ""
    key: str = ""  # in a page's address

    def check(self, value: object) -> None:
        if self.choices:
            options.check_choice(self.name, value, self.choices)
        else:
            options.check_switch(self.name, value)


_SHARED = (
    Option(
        "alternative",
        "two-sided",
        "Greater means that the first sample is more spread out, or larger.",
        {"two-sided": "Two-sided", "less": "x less", "greater": "x greater"},
    ),
    Option(
        "ties",
        "midrank",
        "How tied values are scored. The two agree when there are no ties.",
        {"midrank": "The score of their mid-rank", "average-scores": "The average of their scores"},
        label="Tied values get",
        key="ties",
    ),
    Option(
        "two_sided",
        "double",
        "How two tails make one p-value. The two agree when the distribution is symmetric.",
        {"double": "Twice the smaller tail", "distance": "As far from the mean"},
        label="A two-sided p-value is",
        key="two",
    ),
    Option(
        "tie_correction",
        True,
        "Whether z allows for ties. If not, it uses the mean and variance of untied ranks.",
        label="z allows for ties",
        key="correction",
    ),
    Option(
        "median_rule",
        "below",
        "What the median test counts. The two agree unless a value equals the pooled median.",
        {"below": "Values below the median", "above": "Values above the median"},
        label="The median test counts",
        key="median",
    ),
    Option("continuity", False, "Whether z has a continuity correction."),
    Option("mid_p", False, "Whether to count half of the observed value's probability."),
)
SHARED_OPTIONS = {option.name: option for option in _SHARED}


@dataclass(frozen=True)
class Request:
    """The options of one test. `two_sample_test` describes them."""

    alternative: Alternative = "two-sided"
    ties: Ties = "midrank"
    two_sided: TwoSided = "double"
    center: Center | None = None
    method: MethodRequest = "auto"
    tie_correction: bool = True
    continuity: bool = False
    median_rule: MedianRule = "below"
    round_to: int | None = None
    shift: float = 0
    mid_p: bool = False
    nan_policy: NanPolicy = "raise"
    rng: Seed = None
    own: Mapping[str, Any] = field(default_factory=dict)  # the design's own options

    def check(self) -> None:
        for name, option in SHARED_OPTIONS.items():
            option.check(getattr(self, name))
        options.check_choice("center", self.center, (None, "median"))
        options.check_choice("method", self.method, options.METHODS)
        options.check_choice("nan_policy", self.nan_policy, options.NAN_POLICIES)
        options.check_decimals(self.round_to)
        options.finite_number("shift", self.shift)
        if self.rng is not None:
            options.generator(self.rng)
