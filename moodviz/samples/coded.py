"""Floats that stand for ratings or for dates, and remember which."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from moodviz.basics.arrays import Floats

Dates = NDArray[np.datetime64]

_SECONDS = {"day": 86_400, "year": 31_557_600}  # a year of 365.25 days


@dataclass(frozen=True)
class Ratings:
    """The least is 1, the next is 2, and so on."""

    levels: tuple[str, ...]

    def texts(self, values: Floats) -> list[str]:
        return [self.levels[round(value) - 1] for value in values.tolist()]


@dataclass(frozen=True)
class Timeline:
    """A date is the time since the `start`: in years, or in days if all lie within one."""

    start: np.datetime64
    unit: Literal["day", "year"]

    @classmethod
    def of(cls, dates: Dates) -> "Timeline":
        present = dates[~np.isnat(dates)]
        span = (present.max() - present.min()) / np.timedelta64(1, "D")
        return cls(present.min(), "day" if span < 365 else "year")

    def elapsed(self, dates: Dates) -> Floats:
        return np.asarray((dates - self.start) / np.timedelta64(_SECONDS[self.unit], "s"))

    def dates(self, values: Floats) -> Dates:
        milliseconds = np.rint(np.asarray(values) * (1000 * _SECONDS[self.unit]))
        return np.asarray(self.start + milliseconds.astype("timedelta64[ms]"))

    def texts(self, values: Floats) -> list[str]:
        """As ISO 8601 has them, with a time of day only if some date has one."""
        dates = self.dates(values)
        unit = next((u for u in ("D", "s") if (dates.astype(f"M8[{u}]") == dates).all()), "ms")
        return list(map(str, dates.astype(f"M8[{unit}]")))

    def round_dates(self, low: float, high: float, most: int) -> tuple[Floats, list[str]]:
        """For an axis: whole years between two values, or else months, days or minutes."""
        first, last = self.dates(np.array([low, high]))
        for unit in ("Y", "M", "D", "m"):
            start, end = (each.astype(f"M8[{unit}]") for each in (first, last))
            if (steps := int((end - start).astype(int))) >= 2:
                break
        dates = start + np.arange(steps + 1, step=steps // most + 1) + (start < first)
        return self.elapsed(dates.astype("M8[us]")), list(map(str, dates))


Meaning = Ratings | Timeline


class Coded(np.ndarray[Any, np.dtype[np.float64]]):
    """An array with a `meaning`. Its parts keep that, and what is computed from it does not."""

    meaning: Meaning | None

    def __array_finalize__(self, source: object) -> None:
        self.meaning = getattr(source, "meaning", None)

    def __array_wrap__(self, result: Any, context: Any = None, return_scalar: bool = False) -> Any:
        plain = np.asarray(result)
        return plain[()] if plain.ndim == 0 else plain

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return coded, (np.asarray(self), self.meaning)


def coded(values: Floats, meaning: Meaning | None) -> Floats:
    if meaning is None:
        return values
    marked = values.view(Coded)
    marked.meaning = meaning
    return marked


def meaning_of(sample: object) -> Meaning | None:
    return sample.meaning if isinstance(sample, Coded) else None
