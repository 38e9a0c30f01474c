"""Reading a table of counts, or two columns of labels to be counted.

`cells` makes a grid of the source. If that has a row for each subject, `labels` counts them, each
as often as any `frequencies` say. Else `table` finds its names and counts, and sets `totals` aside.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from moodviz.errors import InputError
from moodviz.reading.choices import FREQUENCIES, Choices
from moodviz.reading.contingency import cells, labels, table
from moodviz.reading.contingency.data import Counts
from moodviz.reading.ledger import Ledger
from moodviz.reading.source import Source


def _check(sources: Sequence[Source], choices: Choices) -> None:
    if len(sources) != 1:
        raise InputError("A table of counts is read from one file, which holds all of it.")
    if choices.layout == FREQUENCIES:
        raise InputError(
            "The layout counts reads ordered values with their frequencies, as samples for a rank "
            "test. A table of counts needs no layout."
        )
    if choices.by_group or choices.levels or choices.replicates or choices.layout == "groups":
        raise InputError(
            "group, value, groups, levels and replicates do not apply to counts. Name two columns "
            "of labels in columns, and choose rows with where."
        )


def has_rows_of_labels(frame: Any) -> bool:
    return labels.has_a_row_a_subject(cells.of_a_frame(frame))


def counts_from(sources: Sequence[Source], choices: Choices, ledger: Ledger) -> Counts:
    _check(sources, choices)
    grid = ledger.open(
        cells.grid_of(sources[0], choices, ledger).with_missing(choices.missing_texts)
    )
    is_by_subject = choices.layout == "columns" or choices.columns or choices.frequencies
    if is_by_subject or (choices.layout is None and labels.has_a_row_a_subject(grid)):
        found = labels.counted_labels(grid, choices, ledger)
    else:
        found = table.counts_with_names(grid, choices, ledger)
    ledger.close()
    preview = ledger.preview()
    return replace(
        found, notes=(*ledger.notes, *found.notes), previews=(preview,) if preview else ()
    )
