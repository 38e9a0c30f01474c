"""The way that a student has taken through an exercise. Each step is marked in its light."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Form:
    """One textbook's way to state the statistic T. It is `slope` × T + `offset`."""

    symbol: str
    value: float  # for the exercise's data
    remark: str = ""
    about: str = ""  # what tells it from another form with that symbol, as "for y" does
    slope: float = 1.0
    offset: float = 0.0

    @property
    def name(self) -> str:
        return f"{self.symbol} {self.about}".strip()

    def from_ours(self, value: float) -> float:
        return self.slope * value + self.offset

    def to_ours(self, value: float) -> float:
        return (value - self.offset) / self.slope


@dataclass(frozen=True)
class Route:
    """A step that was shown, and not answered, leaves it as it is."""

    form: Form | None = None  # of the statistic that was accepted
    typed: float | None = None  # its value, as the student rounded it
    decisions: frozenset[bool] = frozenset()  # whether the accepted answers reject; it may be both
