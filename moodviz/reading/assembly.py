"""The reader's last step: its samples, in the form that the design takes."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from moodviz.basics.arrays import Floats
from moodviz.errors import InputError
from moodviz.reading import order, pairing
from moodviz.reading.choices import Choices
from moodviz.reading.data import Blocks, Data, Groups, Pairs, Samples, Variables
from moodviz.reading.grid import Picked
from moodviz.reading.ledger import Preview

_SINGLE_VALUES = (
    "Each of the {} groups would hold a single value. Give each group a column or a line of its "
    "own, with all its values."
)


def _told_apart(picked: Sequence[Picked]) -> tuple[str, ...]:
    times = Counter(sample.name for sample in picked)
    return tuple(
        sample.name if times[sample.name] == 1 else f"{sample.name} ({i})"
        for i, sample in enumerate(picked, start=1)
    )


def _variable(picked: Sequence[Picked]) -> str | None:
    """The heading that all the samples have. Where each has its own, those are their names."""
    headings = {sample.variable for sample in picked}
    return (headings.pop() or None) if len(headings) == 1 else None


def assembled(
    picked: Sequence[Picked],
    cells: Sequence[Floats],
    values: Sequence[Floats],
    choices: Choices,
    notes: tuple[str, ...],
    previews: tuple[Preview, ...],
) -> Data:
    """`cells` has a number or NaN for each cell that was picked, and `values` those to test."""
    names, design = _told_apart(picked), choices.design
    shared: dict[str, Any] = {"notes": notes, "previews": previews, "variable": _variable(picked)}
    if choices.takes_all:
        shared["trend_order"] = order.of_groups(picked, names, choices)
    if design == "groups":
        if max(map(len, values)) == 1:
            raise InputError(_SINGLE_VALUES.format(len(values)))
        doubt = pairing.signs_of_pairs(picked[:2], cells[:2], ("group 1", "group 2"))
        return Groups(tuple(values), names, looks_paired=doubt, **shared)
    if design == "blocks":
        return Blocks(tuple(values), names, **shared)
    if design == "association":
        return Variables(values[0], values[1], names, **shared)
    if design == "pairs":
        return Pairs(values[0], values[1] if values[1:] else None, names, **shared)
    doubt = pairing.signs_of_pairs(picked, cells)
    return Samples(values[0], values[1], (names[0], names[1]), looks_paired=doubt, **shared)
