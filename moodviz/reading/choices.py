"""What a user can say about a file, and the error that asks for it."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal, get_args

from moodviz.basics.formatting import first_of, listed, quoted
from moodviz.basics.options import NAN_POLICIES, DesignName, NanPolicy, check_choice
from moodviz.errors import InputError
from moodviz.reading.dates import DATE_ORDERS
from moodviz.reading.forms import FORMS, Form
from moodviz.reading.grid import as_name
from moodviz.reading.numbers import NUMBER, is_text, read_cell

Layout = Literal["columns", "rows", "groups", "counts"]
LAYOUTS: tuple[Layout, ...] = get_args(Layout)
BY_GROUP = "groups"  # the layout with a column of groups
FREQUENCIES = "counts"  # the layout that says how often each ordered value occurs
YES_OR_NO = ("header", "totals")
SEVERAL_PICKS = ("columns", "groups", "levels")  # the options that take more than one name
DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " ", "none": ""}
DECIMALS = {"point": ".", "comma": ","}
ALL_CELLS = "all"  # as a column: every cell belongs to the one sample
NO_IDENTIFIER = "none"  # no column names the subjects, so pairs go by their order
SEPARATE = "separate"  # each of a subject's replicates counts as a subject
MOST_LEVELS = 20  # more distinct words than these are not taken for ratings
REPLICATES = ("mean", "median", SEPARATE)

# A name, or a position counted from 1.
Pick = str | int
# The first and last row, counted from 1. None is the end of the file.
RowRange = tuple[int, int | None]
# Columns, each with the labels that a row may have there.
Conditions = tuple[tuple[Pick, tuple[str, ...]], ...]

_MOST_LISTED = 12
_ADVICE = {
    "two": " To compare them all at once, use read_groups (--all-groups), or if each subject has "
    "them all, read_blocks (--blocks).",
    "layout": " Or name the columns (--columns), or the group and value (--group, --value).",
    "levels": " List them from least to most, and any that are no ratings in missing (--missing).",
    "replicates": " The first two give each subject one value. The last counts every value as a "
    "subject, which is right only if it is one.",
}


class ChoiceNeededError(InputError):
    """The data can be read in several ways. `count` of `choices`, `or_more`, settle `option`."""

    def __init__(
        self,
        question: str,
        option: str,
        choices: Sequence[str],
        count: int = 1,
        or_more: bool = False,
        advice: str | None = None,
    ) -> None:
        self.question, self.option, self.choices, self.count = question, option, choices, count
        self.or_more, self.source = or_more, 0  # which of two files the question is about
        shown = first_of(choices, _MOST_LISTED, quoted)
        many = ("one", "two")[count - 1] + (" or more" if or_more else "")
        options = listed(shown, "or") if many == "one" else f"{many} of {listed(shown)}"
        self.advice = advice = advice or _ADVICE.get("two" if many == "two" else option, "")
        super().__init__(f"{question} Set {option} (--{option}) to {options}.{advice}")

    def __reduce__(self) -> tuple[object, ...]:
        given = self.question, self.option, self.choices, self.count, self.or_more, self.advice
        return type(self), given, vars(self)


@dataclass(frozen=True)
class Choices:
    """Each is worked out from the file where it is None."""

    sheet: Pick | None = None
    layout: Layout | None = None
    columns: tuple[Pick, ...] | None = None
    group: Pick | None = None
    value: Pick | None = None
    groups: tuple[Pick, ...] | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    nan_policy: NanPolicy = "omit"
    rows: RowRange | None = None
    missing: tuple[str | float, ...] = ()
    design: DesignName = "two-samples"
    identifier: Pick | None = None
    dates: str | None = None
    where: Conditions = ()
    replicates: str | None = None
    levels: tuple[str, ...] = ()
    totals: bool | None = None  # whether a line of a table of counts that may hold totals does
    frequencies: Pick | None = None  # beside columns of labels, the one that has their counts

    def __post_init__(self) -> None:
        check_choice("layout", self.layout, (None, *LAYOUTS))
        check_choice("delimiter", self.delimiter, (None, *DELIMITERS, *DELIMITERS.values()))
        check_choice("decimal", self.decimal, (None, *DECIMALS, *DECIMALS.values()))
        check_choice("dates", self.dates, (None, *DATE_ORDERS))
        check_choice("replicates", self.replicates, (None, *REPLICATES))
        check_choice("nan_policy", self.nan_policy, NAN_POLICIES)
        for name in YES_OR_NO:
            if (given := getattr(self, name)) not in (None, True, False):
                raise InputError(f"{name} must be True, False or None, not {given!r}.")
        if not isinstance(self.identifier, Pick | None):
            raise InputError(
                f"identifier takes one column, or 'none'; not {self.identifier!r:.60}."
            )
        if (self.by_group and self.layout in ("columns", "rows", "counts")) or (
            self.columns and (self.by_group or self.layout == "groups")
        ):
            raise InputError(
                "The options contradict each other: columns picks two columns or rows, while "
                "group, value and groups read a group column with a value column."
            )
        if self.levels and self.replicates == "mean":
            raise InputError("Ratings have no mean. Set replicates to median.")
        if self.form.matches_subjects and self.layout == "counts":
            raise InputError("A frequency table does not say which values are pairs.")

    @property
    def form(self) -> Form:
        return FORMS[self.design]

    def check_picked(self, positions: Sequence[object], kind: str) -> None:
        fewest = 1 if self.form.takes_one and kind != "group" else 2
        most, many = (math.inf, "two or more") if self.form.takes_all else (2, "two")
        if not fewest <= len(set(positions)) == len(positions) <= most:
            raise InputError(f"Pick {many} different {kind}s, one for each sample.")

    def is_a_level(self, text: str) -> bool:
        return text.casefold() in map(str.casefold, self.levels)

    def positions(self, picks: Sequence[Pick], names: Sequence[str], kind: str) -> list[int]:
        """Groups go by their labels alone, which may be numbers."""
        found = [position_of(pick, names, kind, by_number=kind != "group") for pick in picks]
        self.check_picked(found, kind)
        return found

    @property
    def separator(self) -> str | None:
        return None if self.delimiter is None else DELIMITERS.get(self.delimiter, self.delimiter)

    @property
    def decimal_mark(self) -> str | None:
        return None if self.decimal is None else DECIMALS.get(self.decimal, self.decimal)

    @property
    def by_group(self) -> bool:
        return (self.group, self.value, self.groups) != (None, None, None)

    @property
    def last_row_given(self) -> bool:
        return self.rows is not None and self.rows[1] is not None

    @property
    def missing_numbers(self) -> list[float]:
        readings = [read_cell(str(code)) for code in self.missing]
        return [c if math.isnan(p) else p for kind, p, c in readings if kind == NUMBER]

    @property
    def missing_texts(self) -> set[str]:
        return {code.strip() for code in self.missing if isinstance(code, str) and is_text(code)}


def row_range(given: object) -> RowRange | None:
    """From (3, 20) or "3-20"; (3, None) and "3-" run to the end."""
    ends = re.split(r"\s*[-–:]\s*|\s+", given.strip()) if isinstance(given, str) else given
    if ends is None:
        return None
    if isinstance(ends, list | tuple) and len(ends) == 2:
        first, last = ("" if end is None else str(end) for end in ends)
        if re.fullmatch(r"0*[1-9]\d{0,8} \d{0,9}", f"{first} {last}", re.ASCII) and (
            not last or int(first) <= int(last)
        ):
            return int(first), int(last) if last else None
    raise InputError(
        f"rows takes the first and the last row, counted from 1, such as 3-20; not {given!r:.60}."
    )


def _one_or_several(given: Any) -> tuple[Any, ...]:
    several = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    return tuple(given) if several else (given,)


def conditions(given: Any) -> Conditions:
    if given is None:
        return ()
    if not isinstance(given, Mapping) or not all(isinstance(key, Pick) for key in given):
        raise InputError(
            "where takes columns and their labels, such as {'station': 'north'}; "
            f"not {given!r:.60}."
        )
    return tuple(
        (column, tuple(as_name(str(label)) for label in _one_or_several(labels)))
        for column, labels in given.items()
    )


def ordered_levels(given: Any) -> tuple[str, ...]:
    """From a list, or from one text with commas between them."""
    if given is None:
        return ()
    each = _one_or_several(given)
    words = str(each[0]).split(",") if len(each) == 1 else each
    levels = tuple(as_name(str(word)) for word in words)
    if isinstance(given, Set) or not 2 <= len({*map(str.casefold, levels)}) == len(levels):
        raise InputError(
            f"levels takes a list of different words, from least to most; not {given!r:.60}."
        )
    return levels


def missing_codes(given: Any) -> tuple[str | float, ...]:
    if given is None:
        return ()
    codes = _one_or_several(given)
    if not all(isinstance(code, str | Real) and not isinstance(code, bool) for code in codes):
        raise InputError(f"missing takes numbers or texts, such as [-99, '.']; not {given!r:.60}.")
    return tuple(code if isinstance(code, str) else float(code) for code in codes)


def position_of(pick: Pick, names: Sequence[str], kind: str, by_number: bool = True) -> int:
    """Where a picked name stands among `names`. A name goes before a position."""
    wanted = str(pick).strip()
    if isinstance(pick, str) and pick in names:
        return names.index(pick)
    if isinstance(pick, str) or not by_number:
        for fold in (str, str.casefold):
            found = [i for i, name in enumerate(names) if fold(name.strip()) == fold(wanted)]
            if found:
                return found[0]
    if by_number and wanted.isascii() and wanted.isdigit() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    if wanted in names:  # a number that is no position
        return names.index(wanted)
    known = listed([quoted(name) for name in names[:_MOST_LISTED]])
    raise InputError(f"There is no {kind} {quoted(wanted)}. The {kind}s are {known}.")
