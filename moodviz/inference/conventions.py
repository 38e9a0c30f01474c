"""The conventions of other software, so that its p-values can be reproduced."""

from dataclasses import dataclass
from typing import Literal

from moodviz.basics.options import MedianRule, Ties, TwoSided

Continuity = Literal["none", "wilcoxon", "all"]  # the tests whose z is corrected


@dataclass(frozen=True)
class Conventions:
    ties: Ties = "midrank"
    two_sided: TwoSided = "double"
    tie_correction: bool = True
    median_rule: MedianRule = "below"
    continuity: Continuity = "none"

    def __str__(self) -> str:
        ties = (
            "the score of their mid-rank"
            if self.ties == "midrank"
            else "the average of their scores"
        )
        both = (
            "twice the smaller tail"
            if self.two_sided == "double"
            else "the probability of lying as far from the mean"
        )
        moments = "allows for ties" if self.tie_correction else "uses the untied mean and variance"
        corrected = {
            "none": "",
            "wilcoxon": ", with a continuity correction for Wilcoxon's test",
            "all": ", with a continuity correction",
        }[self.continuity]
        return f"Tied values get {ties}; a two-sided p-value is {both}; z {moments}{corrected}."

    @property
    def software(self) -> str | None:
        """The key in `SOFTWARE` that has these conventions."""
        return next((name for name, each in SOFTWARE.items() if each.conventions == self), None)


@dataclass(frozen=True)
class Software:
    label: str
    conventions: Conventions


SOFTWARE = {
    "moodviz": Software("moodviz's defaults", Conventions()),
    "scipy": Software(
        "SciPy", Conventions(ties="average-scores", median_rule="above", continuity="wilcoxon")
    ),
    "r": Software("Base R 4.6", Conventions(ties="average-scores", continuity="wilcoxon")),
    "coin": Software("R's coin", Conventions(two_sided="distance", median_rule="above")),
    "sas": Software(
        "SAS/StatXact",
        Conventions("average-scores", "distance", median_rule="above", continuity="wilcoxon"),
    ),
    "simfit": Software("SimFit/NAG", Conventions(tie_correction=False)),
}
