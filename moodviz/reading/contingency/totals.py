"""The rows and columns of a table that hold no counts of their own: totals, and percentages."""

import re
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading.choices import ChoiceNeededError

TOTAL = re.compile(
    r"((grand|row|col|column) ?)?(totals?|sums?|summe|gesamt|somme|suma|soma|totale|totaal|σ|∑)"
    r"[:.]?",
    re.IGNORECASE,
)
# These can be labels too: ALL is a leukaemia, and N stands for no.
_ALL = re.compile(r"all|overall", re.IGNORECASE)
_SIZE = re.compile(
    r"n|(sample |group )?size|patients|subjects|participants|trials|at risk|out of|denominator"
    r"|(n|number|no\.) of (patients|subjects)|.*\btotal\b.*",
    re.IGNORECASE,
)
_YES = re.compile(r"y(es)?", re.IGNORECASE)
PERCENTAGE = re.compile(r"\D*(%|\b(per ?cent(age)?|pct|proportion)\b)\D*", re.IGNORECASE)


@dataclass(frozen=True)
class Lines:
    """The rows of a table, or its columns."""

    word: str
    names: list[str]
    counts: Ints  # a row for each

    def _others(self, place: int) -> Ints:
        return np.asarray(np.delete(self.counts, place, axis=0).sum(axis=0))

    def is_the_sum(self, place: int) -> bool:
        return len(self.counts) > 2 and bool((self.counts[place] == self._others(place)).all())

    def named_total(self) -> int | None:
        """The first or the last, if its name leaves no doubt."""
        for place in (len(self.names) - 1, 0):
            name = self.names[place]
            if TOTAL.fullmatch(name) or (_ALL.fullmatch(name) and self.is_the_sum(place)):
                return place
        return None

    def possible_total(self) -> int | None:
        """An unnamed sum at the end; or a line whose name and size could be those of a total."""
        if not self.names[last := len(self.names) - 1]:
            return last if self.is_the_sum(last) else None
        for place in (last, 0):
            name = self.names[place]
            means_no = name.casefold() == "n" and any(map(_YES.fullmatch, self.names))
            is_named_so = (_ALL.fullmatch(name) or _SIZE.fullmatch(name)) and not means_no
            is_the_largest = (self.counts[place] == self.counts.max(axis=0)).all()
            if self.is_the_sum(place) and name.casefold() == "n":
                return place
            if is_named_so and is_the_largest:
                return place
        return None

    def without_total(self, place: int, notes: list[str]) -> Self:
        """It must be right. Beside a single line, as N beside Events, it gives the rest."""
        given, sums, name = self.counts[place], self._others(place), self.names[place]
        names = self.names[:place] + self.names[place + 1 :]
        wrong = np.flatnonzero(given != sums if len(names) > 1 else given < sums)
        if wrong.size:
            raise InputError(
                f"The {self.word} {quoted(name)} has {given[wrong[0]]:,} where the counts add up "
                f"to {sums[wrong[0]]:,}. Check them."
            )
        if len(names) > 1:
            return replace(self, names=names, counts=np.delete(self.counts, place, axis=0))
        notes.append(f'"Others" is {quoted(name)} less {quoted(names[0])}.')
        return replace(self, names=[*names, "Others"], counts=np.array([sums, given - sums]))


def totals_among(rows: Lines, columns: Lines, said: bool | None) -> list[int | None]:
    """The row and the column that hold totals. `said` is the user's word on those in doubt."""
    both = rows, columns
    found = [each.named_total() for each in both]
    possible = [each.possible_total() for each in both]
    is_sure = all(
        named is not None or (place is not None and each.is_the_sum(place))
        for each, named, place in zip(both, found, possible, strict=True)
    )
    for side, (each, place) in enumerate(zip(both, possible, strict=True)):
        if found[side] is not None or place is None or said is False:
            continue
        if not (is_sure or said):
            question = f"The last {each.word} is the sum of the others. Does it hold totals?"
            if name := each.names[place]:
                question = f"Does the {each.word} {quoted(name)} hold totals, or counts of its own?"
            raise ChoiceNeededError(question, "totals", ["yes", "no"])
        found[side] = place
    return found
