"""The designs by name. Pages and flags are made from whatever is here, and open on the first."""

from typing import cast

from moodviz.basics.options import MedianRule
from moodviz.statistics.arrangements import BY_DESIGN
from moodviz.statistics.designs.base import Design
from moodviz.statistics.statistic import Statistic

DESIGNS = cast(dict[str, Design], BY_DESIGN)


def register(design: Design) -> None:
    """Add a design to the library, the pages and the command."""
    DESIGNS[design.name] = design


def usual_design() -> Design:
    return next(iter(DESIGNS.values()))


def statistic_named(test: str, median_rule: MedianRule = "below") -> Statistic:
    """A test of two samples."""
    return DESIGNS["two-samples"].statistic(test, median_rule)


def rank_statistic_named(test: str) -> Statistic:
    """A test of two samples whose null distribution depends on the sample sizes alone."""
    return DESIGNS["two-samples"].rank_statistic(test)
