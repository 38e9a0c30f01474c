"""What the pages and the command offer for a design: its controls, examples and prompts."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from moodviz.basics.options import (
    MOST_GROUPS,
)
from moodviz.statistics.arrangements import Sizes

Prompts = Mapping[str, Mapping[str, object]]  # a button's words, and the settings that it makes


@dataclass(frozen=True)
class Example:
    """Data as it is typed into the Calculator's two boxes."""

    label: str
    names: tuple[str, ...]
    source: str
    x: str
    y: str = ""  # empty where x holds all the samples
    against: str = "0"  # the value that it is tested against, where the design has one


@dataclass(frozen=True)
class SizeControl:
    key: str  # in a page's address
    label: str  # the symbol, a comma, and what it counts
    largest: int = 1000
    least: int = 1

    @property
    def symbol(self) -> str:
        return self.label.partition(",")[0]


@dataclass(frozen=True, eq=False, kw_only=True)
class Controls:
    # Its data.
    samples: range = range(2, 3)  # how many the user may give
    flag: str = ""  # that asks the command for it
    with_more_samples: str | None = None  # the design to offer for data that has too many
    if_paired: str | None = None  # the design to offer for data that looks paired
    if_counts: str | None = None  # and for data that look like a table of counts
    how_to_type: str = ""
    # What the Calculator asks before it tests the visitor's data, and the test for each answer.
    first_questions: Mapping[str, str] = field(default_factory=dict)

    # Its sizes, on pages without data.
    first_sizes: Sizes  # that a page opens on
    size_controls: tuple[SizeControl, ...] = ()
    count_control: SizeControl | None = None  # if the number of samples is open; they share a size
    list_key: str = ""  # in an address, for their sizes; without it they cannot differ
    first_tests: Mapping[str, str] = field(default_factory=dict)  # by page, if not its usual one
    takes_ties: bool = False  # whether a list of tie sizes describes its ties
    takes_scores: bool = False  # whether a visitor's own scores make a statistic

    # Its lessons.
    examples: Mapping[str, Example] = field(default_factory=dict)  # for the Calculator
    walks: Mapping[str, Example] = field(default_factory=dict)  # for Permutations, if other ones
    prompts: Mapping[str, Prompts] = field(default_factory=dict)  # by page

    @property
    def takes_one(self) -> bool:
        return self.samples[-1] == 1

    @property
    def takes_many(self) -> bool:
        return self.samples[-1] > 2


def _example(given: Mapping[str, Any]) -> Example:
    return Example(**{"source": "", **given, "names": tuple(given.get("names", ()))})


def controls_in(file: Path) -> dict[str, Any]:
    """The fields of `Controls`, from TOML.

    `samples` has the `least` number, and the `most` if there is a limit. A walk, which is the data
    that the Permutations page rearranges, takes what it lacks from the example of its name.
    """
    given = tomllib.loads(file.read_text(encoding="utf-8"))
    samples, examples = given["samples"], given.get("examples", {})
    walks = {name: examples.get(name, {}) | own for name, own in given.get("walks", {}).items()}
    count_control = given.get("count_control")
    return given | {
        "samples": range(samples["least"], samples.get("most", MOST_GROUPS) + 1),
        "first_sizes": tuple(given["first_sizes"]),
        "size_controls": tuple(SizeControl(**each) for each in given.get("size_controls", ())),
        "count_control": count_control and SizeControl(**count_control),
        "examples": {name: _example(each) for name, each in examples.items()},
        "walks": {name: _example(each) for name, each in walks.items()},
    }
