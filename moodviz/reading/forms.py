"""The forms of data that the reader knows. Its rules ask a form what it is like, not its name."""

from dataclasses import dataclass

from moodviz.basics.options import DesignName


@dataclass(frozen=True, kw_only=True)
class Form:
    # What the values of one subject make, such as a pair; "" where the samples are independent.
    # Then a missing cell is dropped and the rest move up. Else its whole row is left out.
    row: str = ""
    takes_one: bool = False  # whether a single sample will do
    takes_all: bool = False  # whether it takes every sample that is there, and not just two
    has_variables: bool = False  # whether each sample is another quantity, on a scale of its own
    holds_counts: bool = False  # whether its cells count subjects; `contingency/` reads those

    @property
    def matches_subjects(self) -> bool:
        return bool(self.row)

    @property
    def has_treatments(self) -> bool:
        """Whether its samples are one quantity, which each subject gives once for each."""
        return self.matches_subjects and not self.has_variables

    @property
    def is_two_way(self) -> bool:
        """Whether subjects cross any number of treatments, so that either could be the samples."""
        return self.matches_subjects and self.takes_all


# By the name that a design's `reads` gives. `data.py` has the class that each is read into.
FORMS: dict[DesignName, Form] = {
    "two-samples": Form(),
    "pairs": Form(row="pair", takes_one=True),
    "groups": Form(takes_all=True),
    "blocks": Form(row="block", takes_all=True),
    "association": Form(row="pair", has_variables=True),
    "counts": Form(takes_all=True, holds_counts=True),
}
