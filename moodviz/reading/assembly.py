"""The reader's last step: its samples, in the form that the design takes."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading import order, pairing
from moodviz.reading.choices import Choices
from moodviz.reading.data import Data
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
    names, form = _told_apart(picked), choices.form
    more: dict[str, Any] = {"notes": notes, "previews": previews, "variable": _variable(picked)}
    if form.takes_all:
        more["trend_order"] = order.of_groups(picked, names, choices)
    if not form.matches_subjects:
        if form.takes_all and max(map(len, values)) == 1:
            raise InputError(_SINGLE_VALUES.format(len(values)))
        called = (quoted(names[0]), quoted(names[1])) if form.takes_all else ("x", "y")
        more["looks_paired"] = pairing.signs_of_pairs(picked[:2], cells[:2], called)
    return Data.class_for(choices.design).of(values, names=names, **more)
