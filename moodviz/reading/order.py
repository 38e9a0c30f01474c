"""The order in which a test of trend takes the groups of a long table."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from moodviz.basics.formatting import in_order
from moodviz.reading import dates
from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.grid import Picked
from moodviz.reading.numbers import read_cell
from moodviz.reading.table.words import BASELINES

# One number, with any words around it: "20", "0.5 mg/l", "week 12", "T-2".
_NUMBERED = re.compile(
    r"(?P<before>\D*?)(?P<number>(?:(?<!\w)[-+−])?[.,]?\d(?:[\d.,]*\d)?(?:e[-+]?\d+)?)"
    r"(?P<after>(?:\D|(?<=m)[23]\b|(?<=\^)\d|(?<=/)\d+)*)"
)
_CLASS = re.compile(r"(?P<below><)?[≥>]? ?(?P<start>\d+)(?: ?[-–] ?\d+|\+)?(?P<unit>\D*)")
_BEFORE_ALL = BASELINES | {"baseline", "screening", "vehicle"}
_NO_ORDER = (
    "The trend takes the groups in the order in which they come, since their labels are not "
    "numbers in one unit, dates or ordered categories. Check that it is the order you meant."
)


@dataclass(frozen=True)
class Order:
    places: tuple[int, ...]  # of the groups, in the order of the trend
    note: str = ""
    doubt: str = ""  # about dates. It matters to a trend alone, so it is asked only then
    is_arbitrary: bool = False  # whether it is only that in which the groups first appear

    def settled(self) -> tuple[int, ...]:
        if self.doubt:
            raise ChoiceNeededError(self.doubt, "dates", dates.DATE_ORDERS)
        return self.places


def _numbers(labels: Sequence[str], choices: Choices) -> list[float] | None:
    """If the labels differ in nothing else. 0 needs no unit, and "1 day" has that of "2 days"."""
    found = [_NUMBERED.fullmatch(label.casefold()) for label in labels]
    parts = list(filter(None, found))
    around = {
        (each["before"].strip(), each["after"].strip().removesuffix("s"))
        for each in parts
        if each[0] != "0"
    }
    if len(parts) < len(labels) or len(around) > 1:
        return None
    _, with_point, with_comma = zip(*(read_cell(each["number"]) for each in parts), strict=True)
    both = [with_comma, with_point] if choices.decimal_mark == "," else [with_point, with_comma]
    return next((list(each) for each in both if not any(map(math.isnan, each))), None)


def _keys(labels: Sequence[str], choices: Choices) -> list[float] | None:
    """Numbers; or those with one baseline, which comes first; or classes such as 18-29 and 45+."""
    others = [label for label in labels if label.casefold() not in _BEFORE_ALL]
    if len(others) < max(2, len(labels) - 1):
        return None
    classes = [_CLASS.fullmatch(label) for label in others]
    keys = _numbers(others, choices)
    if not keys and all(classes) and len({each["unit"] for each in filter(None, classes)}) == 1:
        keys = [int(each["start"]) - bool(each["below"]) / 2 for each in filter(None, classes)]
    known = dict(zip(others, keys or (), strict=False))
    return [known.get(label, -math.inf) for label in labels] if keys else None


def by_keys(names: Sequence[str], keys: Sequence[Any]) -> Order:
    """Groups that already rise or fall by their keys stay as they are. Others are sorted."""
    as_given = tuple(range(len(names)))
    rising = tuple(sorted(as_given, key=keys.__getitem__))
    if rising == as_given:
        return Order(as_given)
    if rising == as_given[::-1]:
        falling = f"The groups come in falling order, {in_order(names)}, and the trend follows it."
        return Order(as_given, falling)
    sorted_names = in_order([names[j] for j in rising])
    return Order(rising, f"Sorted the groups for the trend: {sorted_names}.")


def by_labels(names: Sequence[str], labels: Sequence[str], choices: Choices) -> Order:
    """`labels` are the cells that the groups' `names` were made from."""
    as_given = tuple(range(len(names)))
    if found := dates.readings(labels, choices.dates):
        orders = [by_keys(names, each) for each in found]
        if any(each == sorted(each) for each in found):
            return Order(as_given)
        if orders[0] == orders[-1]:
            return orders[0]
        doubt = f"The order of {in_order(names)} depends on whether the day comes first."
        return Order(as_given, doubt=doubt)
    keys = _keys(labels, choices)
    return by_keys(names, keys) if keys else Order(as_given, _NO_ORDER, is_arbitrary=True)


def against_the_names(names: Sequence[str]) -> str | None:
    """A note, if groups that are taken as they stand neither rise nor fall by their names."""
    places = by_labels(names, names, Choices()).places
    if places == tuple(range(len(names))):
        return None
    suggested = in_order([names[j] for j in places])
    return f"The trend takes the groups as they were given, though their names suggest {suggested}."


def of_groups(picked: Sequence[Picked], names: Sequence[str], choices: Choices) -> Order | None:
    """None where the user has given the order: by `groups`, or as columns, rows or files."""
    if choices.groups or not picked[0].label:
        return None
    if None not in (categories := [sample.category for sample in picked]):
        return by_keys(names, categories)
    if all(choices.is_a_level(sample.label) for sample in picked):
        levels = [level.casefold() for level in choices.levels]
        places = [levels.index(sample.label.casefold()) for sample in picked]
        return Order(tuple(sorted(range(len(picked)), key=places.__getitem__)))
    if picked[0].separator == ";" and not choices.decimal:
        choices = replace(choices, decimal="comma")
    return by_labels(names, [sample.label for sample in picked], choices)
