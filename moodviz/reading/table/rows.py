"""Tables with a sample in each row."""

import re

import numpy as np

from moodviz.basics.formatting import listed, quoted
from moodviz.basics.options import MOST_GROUPS
from moodviz.errors import InputError
from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.grid import Picked
from moodviz.reading.ledger import Ledger
from moodviz.reading.numbers import NUMBER, TEXT
from moodviz.reading.table import evidence
from moodviz.reading.table.body import Body
from moodviz.reading.table.words import BLOCK_NAME, INDEX_NAME, SUMMARY, named_alike
from moodviz.reading.units import is_limit

_MOST_ROW_SAMPLES = 1000
_WIDEST_WITH_SUMMARIES = 2000


def _label_cells(body: Body) -> int:
    """How many cells at the start of each row make up its label."""
    grid, kinds = body.grid, body.kinds
    cells = int(grid.codes.any(axis=0).argmax())
    if kinds.shape[1] > cells + 1 and grid.counts_up(grid.codes[:, cells]):
        cells += bool((kinds[:, cells + 1] == TEXT).all())
    start = cells
    while cells < min(kinds.shape[1], 8) and (kinds[:, cells] == TEXT).all():
        if all(is_limit(grid.text(row, cells)) for row in range(min(len(kinds), 50))):
            break
        cells += 1
    if cells == start:
        return start
    # Spaces split "Mine 1" and "Mine 2", and the numbers belong to the labels.
    alike = len(kinds) > 1 and (grid.codes[:, start:cells] == grid.codes[0, start:cells]).all()
    return cells + bool(alike and grid.separator == " " and cells < kinds.shape[1])


def _stands_before_replicates(body: Body) -> bool:
    """Whether the first column's name breaks the others' pattern, as in Dose, Rep1, Rep2."""
    names = (body.given_names or [])[:3]
    numbered = len(names) == 3 and all(name[-1:].isdigit() for name in names[1:])
    return numbered and named_alike(names[1:]) and not named_alike(names)


def _row_names(body: Body, labels: int) -> list[str]:
    return [
        " ".join(body.grid.text(row, column) for column in range(labels)).strip() or f"Row {number}"
        for row, number in enumerate(body.grid.row_numbers)
    ]


def _names_subjects(body: Body, labels: int, choices: Choices) -> bool:
    usual = [INDEX_NAME, BLOCK_NAME] if choices.form.is_two_way else [INDEX_NAME]
    is_named = any(each.fullmatch(name) for each in usual for name in body.names[:labels])
    return is_named or choices.identifier is not None


def in_rows(body: Body, choices: Choices) -> bool:
    codes, rows = body.grid.codes, len(body.grid.codes)
    if body.grid.from_lists or not 2 <= rows <= _MOST_ROW_SAMPLES:
        return False
    labels = _label_cells(body)
    if choices.columns and body.given_names:
        picks = {pick.strip().casefold() for pick in choices.columns if isinstance(pick, str)}
        headings = {name.casefold() for names in (body.names, *body.other_names) for name in names}
        if picks & headings - {name.casefold() for name in _row_names(body, labels)}:
            return False
    has_a_row_each = choices.form.is_two_way or choices.form.has_variables
    if has_a_row_each and _names_subjects(body, labels, choices):
        return False
    length = int((body.kinds[:, labels:] == NUMBER).sum(axis=1).max())
    if labels and codes[:, :labels].any():
        distinct = len(np.unique(codes[:, :labels], axis=0)) == rows
        if body.given_names:
            return distinct and length > max(2, rows)
        return distinct and (length > rows or length == rows == 2)
    return not body.given_names and rows == 2 and length > 2


def may_be_samples(body: Body, choices: Choices) -> bool:
    """Whether the rows could be samples too: each has a label, which is not that of a subject."""
    rows, labels = len(body.grid.codes), _label_cells(body)
    if body.grid.from_lists or not 2 <= rows <= MOST_GROUPS:
        return False
    length = int((body.kinds[:, labels:] == NUMBER).sum(axis=1).max())
    if not labels and _stands_before_replicates(body):
        labels = bool(INDEX_NAME.fullmatch(body.names[1].rstrip("0123456789 _.")))
    if not labels:
        return not body.given_names and length >= rows
    own = len(np.unique(body.grid.codes[:, :labels], axis=0)) == rows
    return own and length > 1 and not _names_subjects(body, labels, choices)


def _dividing_heading(body: Body, labels: int) -> str | None:
    """One that stands over some of each row's values, as Mutant does beside Wild type."""
    for names in (body.given_names or [], *body.other_names):
        headings = [*dict.fromkeys(filter(None, names[labels:]))]
        over = len(names) - labels - len(headings)
        if over > 1 and len(headings) > 1 and not any(map(SUMMARY.fullmatch, headings)):
            return headings[0]
    return None


def doubt(body: Body, choices: Choices) -> str | None:
    """Why a block of numbers could be read down as well as across."""
    rows, labels = len(body.grid.codes), _label_cells(body)
    if not in_rows(body, choices):
        square = not body.given_names and rows == 2 and not body.grid.codes[:, :labels].any()
        is_open = (square or (choices.form.takes_all and rows > 2)) and may_be_samples(
            body, choices
        )
        is_open &= not choices.form.is_two_way
    elif heading := _dividing_heading(body, labels):
        return f"{quoted(heading)} heads only some columns. Rows as samples would pool them all."
    else:  # rep1, rep2, … are no samples
        is_open = rows > 2 and bool(body.given_names) and not named_alike(body.names[labels:][:3])
        is_open |= choices.form.is_two_way  # whose rows are usually the blocks, however few
    return "The samples could be the columns or the rows." if is_open else None


def _end_of_values(body: Body, labels: int, ledger: Ledger) -> int:
    """Summaries may follow each row's values, under headings such as Mean and SD."""
    grid, width = body.grid, len(body.names)
    if not labels + 3 <= width <= _WIDEST_WITH_SUMMARIES:
        return width
    headings = (body.given_names or [""] * width)[labels:]
    values = np.array([grid.values(column)[:12] for column in range(labels, width)])

    def heading_chance(end: int) -> float:
        shapes = [evidence.shape(heading) for heading in headings[: end + 1]]
        if SUMMARY.fullmatch(headings[end]):
            return evidence.SURE / 10
        breaks = len(set(shapes[:-1])) == 1 and shapes[-1] != shapes[0]
        return evidence.BREAKS_THE_PATTERN if breaks else 1.0

    end, chance = evidence.weigh_last_rows(values, heading_chance)
    names = listed([quoted(name) for name in body.names[labels + end :]])
    # A question would have no option to answer it, so a named column goes on less evidence.
    if chance < evidence.SURE or (chance < evidence.DOUBTFUL and heading_chance(end) < 1):
        ledger.notes.append(f"Skipped {names} {evidence.AS_SUMMARY}.")
        ledger.mark("aside", None, np.arange(labels + end, width), evidence.AS_SUMMARY)
        return labels + end
    if chance < evidence.NOTABLE:
        ledger.notes.append(f"Read {names} as data. If that is a summary of each row, remove it.")
    return width


def row_samples(body: Body, choices: Choices, ledger: Ledger) -> list[Picked]:
    grid, labels = body.grid, _label_cells(body)
    if not 2 <= len(grid.codes) <= _MOST_ROW_SAMPLES:
        raise InputError(f"There are {len(grid.codes):,} rows of values, so they are no samples.")
    if not labels and _stands_before_replicates(body):
        labels = 1
        ledger.notes.append(f"Took {quoted(body.names[0])} as the names of the rows.")
    names = ledger.names = _row_names(body, labels)
    numbered = [re.fullmatch(r"(.*?)[ :=(\[]+[+-]?\d[\d.]*", name) for name in names]
    stems = {found[1] for found in numbered if found}
    if all(numbered) and len(stems) > 1 and grid.separator in (",", ";") and not choices.layout:
        raise InputError(
            f"{quoted(names[0])} in {body.place(0, 0)} looks like a label with the first value. "
            f"Put a colon or a {quoted(grid.separator)} after each label."
        )
    if choices.columns is None and len(names) > 2 and not choices.form.takes_all:
        raise ChoiceNeededError(f"There are {len(names)} rows of numbers.", "columns", names, 2)
    pair = choices.positions(choices.columns or range(1, len(names) + 1), names, "row")
    ledger.notes.append("Read each row as one sample.")
    ledger.skip_rows(grid, [row for row in range(len(names)) if row not in pair], "as not picked")
    ledger.mark("name", None, np.arange(labels))
    across = np.arange(labels, _end_of_values(body, labels, ledger))
    return [body.cells(names[row], row, across, keys=across - labels) for row in pair]
