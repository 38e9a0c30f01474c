"""What such a lesson consists of."""

from collections.abc import Callable
from dataclasses import dataclass

from moodviz.basics.arrays import Floats
from moodviz.basics.table_formats import Tabular


@dataclass(frozen=True, eq=False)
class Further:
    question: str
    answer: str  # Markdown
    title: str  # of the figure
    across: str  # what its horizontal axis has
    places: Floats
    rates: dict[str, tuple[Floats, Floats]]  # of false alarms, by test: the mean, and the highest
    table: Tabular
    method: str


FURTHER: dict[str, Callable[[float, float], Further]] = {}  # by design; from α and the tolerance
