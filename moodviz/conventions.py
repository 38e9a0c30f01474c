"""The conventions of other software, so that its p-values can be reproduced."""

from dataclasses import dataclass

from moodviz.options import Ties, TwoSided


@dataclass(frozen=True)
class Conventions:
    ties: Ties = "midrank"
    two_sided: TwoSided = "double"
    tie_correction: bool = True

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
        return f"Tied values get {ties}; a two-sided p-value is {both}; z {moments}."


@dataclass(frozen=True)
class Software:
    label: str
    conventions: Conventions
    remark: str = ""


SOFTWARE = {
    "moodviz": Software("moodviz's defaults", Conventions()),
    "scipy": Software(
        "SciPy",
        Conventions(ties="average-scores"),
        "scipy.stats.mood gives the normal p-value. scipy.stats.ansari uses mid-ranks instead, "
        "which differs only if a tie spans the middle rank.",
    ),
    "coin": Software("R's coin", Conventions(two_sided="distance")),
    "sas": Software("SAS/StatXact", Conventions("average-scores", "distance")),
    "simfit": Software(
        "SimFit/NAG",
        Conventions(tie_correction=False),
        "For Mood's and David's tests they give the normal p-value. SimFit's one probability for "
        "the median test is one-sided.",
    ),
}
