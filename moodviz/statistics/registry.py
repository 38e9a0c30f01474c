"""The designs by name. Pages and flags are made from whatever is here, and open on the first."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from moodviz.statistics.designs.base import Design

DESIGNS: dict[str, "Design"] = {}


def register(design: "Design") -> None:
    """Add a design to the library, the pages and the command."""
    DESIGNS[design.name] = design


def usual_design() -> "Design":
    return next(iter(DESIGNS.values()))
