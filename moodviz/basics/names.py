"""What the user calls the samples and their variable, for sentences about them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from moodviz.basics.formatting import isolated, one_line, quoted

# What samples are called when nobody has named them.
_STAND_INS = {"x", "y", "sample", "first sample", "second sample", "first", "second"}
_SAYS_LITTLE = re.compile(r"yes|no|true|false|.|[\d.]+", re.IGNORECASE)
_WITH_A_UNIT = re.compile(r"(.*\S)\s*[(\[]([^][()]+)[)\]]")


def name_and_unit(heading: str) -> tuple[str, str]:
    """IL-6 and pg/mL, from "IL-6 (pg/mL)". The unit is empty if there is none."""
    found = _WITH_A_UNIT.fullmatch(heading.strip())
    return (found[1], found[2]) if found else (heading.strip(), "")


def _shown(text: str) -> str:
    return isolated(one_line(text))


@dataclass(frozen=True)
class Names:
    samples: tuple[str, ...] = ("x", "y")
    variable: str = ""  # without its unit
    unit: str = ""
    are_own: bool = False  # whether the samples' names are the user's

    @classmethod
    def of(cls, names: Sequence[str], variable: str | None = None) -> "Names":
        quantity, unit = map(_shown, name_and_unit(variable or ""))
        if all(name.casefold() in _STAND_INS for name in names):
            return cls(("x", "y"), quantity, unit)
        parts = [name_and_unit(name) for name in names]
        units = {each for _, each in parts}
        if not unit and len(units) == 1 and len({name for name, _ in parts}) == len(names):
            names, unit = [name for name, _ in parts], _shown(units.pop())  # as in "Before (kg)"
        return cls(tuple(map(_shown, names)), quantity, unit, are_own=True)

    @property
    def x(self) -> str:
        return self.samples[0]

    @property
    def y(self) -> str:
        return self.samples[-1]

    def exceeds(self, comparative: str, x_is_greater: bool) -> str:
        """Such as "IL-6 is higher in KO than in WT", with the greater sample first."""
        greater, lesser = (self.x, self.y) if x_is_greater else (self.y, self.x)
        if self.variable:
            return f"{self.variable} is {comparative} in {greater} than in {lesser}"
        return f"{greater} is {comparative} than {lesser}"


@dataclass(frozen=True)
class TableNames:
    """Of a table of counts. Unnamed rows are "row 1" and so on, and likewise the columns."""

    rows: tuple[str, ...]
    columns: tuple[str, ...]
    headings: tuple[str, str] = ("", "")  # the variables that the rows and the columns stand for

    def _called(self, name: str, side: int, stand_in: str) -> str:
        """A label such as "yes" needs its variable, if that is known."""
        if name == stand_in:
            return name
        is_in_both = name in self.rows and name in self.columns
        needs_more = self.headings[side] and (is_in_both or _SAYS_LITTLE.fullmatch(name))
        return quoted(f"{self.headings[side]}: {name}" if needs_more else name)

    def row(self, i: int) -> str:
        return self._called(self.rows[i], 0, f"row {i + 1}")

    def column(self, j: int) -> str:
        return self._called(self.columns[j], 1, f"column {j + 1}")

    @property
    def variables(self) -> str:
        if all(self.headings):
            return " and ".join(map(_shown, self.headings))
        return "the rows and the columns"
