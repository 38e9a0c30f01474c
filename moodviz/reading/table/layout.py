"""Finding the samples in a table: in columns, in rows, in groups or as counts."""

from dataclasses import replace
from itertools import chain

import numpy as np

from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading.choices import ALL_CELLS, ChoiceNeededError, Choices
from moodviz.reading.grid import Picked
from moodviz.reading.ledger import Ledger
from moodviz.reading.table import counts, groups, roles, rows, worded
from moodviz.reading.table.body import Body
from moodviz.reading.table.columns import Columns
from moodviz.reading.table.paired_columns import paired_columns, with_own_subjects
from moodviz.reading.table.replicates import with_replicates
from moodviz.reading.table.words import BLOCK_NAME, UNIT

_MOST_OFFERED = 2000  # columns


def _fewer_than_two(columns: Columns) -> InputError:
    count = "only one column" if columns.numeric else "no column"
    numbering = "".join(
        f" {quoted(name)} only numbers the rows; pick it by name if it is a sample."
        for name in filter(None, map(columns.given_name, columns.identifiers[-1:]))
    )
    return columns.lacking(
        f"There is {count} of numbers. Samples need a column each, a row each, a group column "
        f"with at least two groups, or a file each.{numbering}"
    )


def _names_each_block(columns: Columns) -> bool:
    """Whether the first column does."""
    is_named = 0 in columns.text and BLOCK_NAME.fullmatch(columns.body.names[0])
    return bool(is_named) and columns.count_labels(0) == len(columns.codes)


def _column_samples(columns: Columns, choices: Choices, ledger: Ledger) -> list[Picked]:
    body, samples = columns.body, roles.sample_columns(columns, choices, ledger)
    used, names = list(chain(*samples)), {tuple(v): k for k, v in columns.spans.items()}
    one_will_do = choices.form.takes_one and (choices.columns or not columns.empty)
    if len(samples) < (1 if one_will_do else 2):
        raise _fewer_than_two(columns)
    ledger.roles["columns"] = tuple(names.get((*each,), body.names[each[0]]) for each in samples)
    down = np.arange(len(columns.codes))
    pooled = (body.cells(body.names[each[0]], down, np.c_[each]) for each in samples)
    picked = list(pooled if len(used) > len(samples) else map(columns.picked, used))
    if len(samples) == 1:
        _check_unit_beside(body, used[0])
        ledger.notes.append(f"Read {quoted(picked[0].name)} as one sample, or as differences.")
    elif not body.given_names:
        ledger.notes.append("There is no header. Read each column as one sample.")
    has_a_column_each = len(used) == len(samples)
    if choices.form.matches_subjects and len(used) == len(samples) == 2:
        picked = paired_columns(columns, picked, used, choices)
        for column in used[2:]:
            ledger.mark("label", body.grid.row_numbers, column)
    if has_a_column_each and not picked[0].keyed_by:
        picked = with_replicates(columns, picked, None, used, choices, ledger) or picked
    if choices.form.is_two_way and 0 not in used and _names_each_block(columns):
        used.append(0)
        ledger.mark("label", body.grid.row_numbers, 0)
    columns.set_aside_unused(used, ledger)
    strata = [column for column in columns.labelling if column not in (*used, *columns.dated)]
    if strata and choices.form.has_variables:
        name = quoted(body.names[strata[0]])
        ledger.notes.append(f"The rows of every {name} are tested together. For some, set where.")
    if not (choices.layout or choices.form.matches_subjects) and counts.could_be_counts(columns):
        ledger.notes.append(counts.HINT)
    ledger.notes += [
        f"Read one column of {quoted(body.names[span[0]])}. For all, pick {quoted(name)}."
        for span, name in names.items()
        if span[0] in used and span[1] not in used
    ]
    return picked


def all_samples(body: Body, choices: Choices, ledger: Ledger) -> list[Picked]:
    columns = Columns(body, 2, choices.identifier)
    firsts = {name: span[0] for name, span in columns.spans.items()}
    firsts |= {name: column for column, name in enumerate(body.names[:_MOST_OFFERED])}
    ledger.offers = {name: columns.described(column) for name, column in firsts.items()}
    ledger.names, ledger.identifiers = [*firsts], (*(body.names[c] for c in columns.identifiers),)
    choices = worded.with_roles_of_words(columns, choices)
    layout = ledger.roles["layout"] = roles.layout_of(columns, choices)
    if layout == "rows":
        return rows.row_samples(body, choices, ledger)
    columns.check_row_lengths()
    if layout == "counts":
        return counts.counted_samples(columns, choices, "", ledger)
    read = groups.grouped_samples if layout == "groups" else _column_samples
    return read(columns, choices, ledger)


def _check_unit_beside(body: Body, column: int) -> None:
    """Spaces part "5 kg" and "600 g" from their units."""
    if body.grid.separator == " " and column + 1 < body.kinds.shape[1]:
        units = [*map(body.grid.vocabulary.text, np.unique(body.grid.codes[:, column + 1])[:20])]
        if len(units) > 1 and all(map(UNIT.fullmatch, units)):
            raise InputError(
                f"Some values are in {quoted(units[0])} and some in {quoted(units[1])}. "
                "Write all values in one unit."
            )


def one_sample(body: Body, default_name: str, choices: Choices, ledger: Ledger) -> Picked:
    columns, grid = Columns(body, 1, choices.identifier), body.grid
    if choices.layout == "counts":
        return counts.counted_samples(columns, choices, default_name, ledger)[0]
    pick = choices.columns[0] if choices.columns else None
    if (pick == ALL_CELLS and pick not in body.names) or (
        pick is None and len(grid.codes) == 1 and not body.given_names
    ):
        return body.cells(default_name, *np.indices(grid.codes.shape))
    columns.check_row_lengths()
    candidates = worded.rated(columns, choices) or columns.numeric or columns.text
    candidates = candidates if pick is None else [body.position(pick)]
    if not candidates:
        raise InputError("There are no numbers, only blank and NA cells.")
    if len(candidates) > 1 and (columns.numeric or choices.levels):
        names = [*(body.names[column] for column in candidates), ALL_CELLS]
        question = f"There are {len(candidates):,} columns of numbers, for one sample."
        raise ChoiceNeededError(question, "columns", names)
    column = candidates[0]
    _check_unit_beside(body, column)
    name, used = body.given_names[column] if body.given_names else "", [column]
    sample = columns.picked(column, name or default_name)
    if keyed := with_replicates(columns, [sample], None, used, choices, ledger):
        sample = replace(keyed[0], keyed_by=body.names[used[1]])
    elif choices.form.matches_subjects:
        sample = with_own_subjects(columns, sample, used, choices)
    for other in used[1:]:
        ledger.mark("label", grid.row_numbers, other)
    columns.set_aside_unused(used, ledger)
    if name:
        ledger.notes.append(f"Took {quoted(name)} as the name of the sample.")
    if columns.identifiers and counts.could_be_counts(columns):
        ledger.notes.append(counts.HINT)
    return sample
