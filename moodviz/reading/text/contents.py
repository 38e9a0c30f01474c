"""What a text holds, tried in this order: printed vectors, code, labelled lists, a table."""

from dataclasses import replace
from itertools import chain, zip_longest

from moodviz.basics.formatting import counted
from moodviz.reading.choices import Choices
from moodviz.reading.grid import Grid, Picked
from moodviz.reading.ledger import Ledger
from moodviz.reading.source import Source, decode
from moodviz.reading.text import code, labelled, printed, separators, worded
from moodviz.reading.text.code import Listed
from moodviz.reading.text.lines import Lines
from moodviz.reading.text.lists import listed_sample
from moodviz.reading.text.spaces import spaced_rows

_LIST_FORMS = (labelled.printed_vectors, labelled.printed_series, code.json_table, code.lists_in)


def only_rows(text: str, first: int, last: int | None, ledger: Ledger) -> str:
    """With the others blanked, so that they have no say in the separator."""
    lines = text.split("\n")
    rows = ((number, [line.strip()]) for number, line in enumerate(lines, start=1))
    for _ in ledger.within(rows, first, last):
        pass
    return "\n" * (first - 1) + "\n".join(lines[first - 1 : last])


def _grid_of_lists(lists: list[Listed], ledger: Ledger) -> Grid:
    """Named lists are columns under their names. Those of a nested list are its rows."""
    names = [each.name for each in lists]
    if len(lists) > 2 and not any(names[1:]) and len({len(each.words) for each in lists}) == 1:
        ledger.notes.append(f"Read {counted(len(lists), 'list')} as the rows of a table.")
        return Grid.of(enumerate((each.words for each in lists), start=1), ",")
    if len(lists) > 1 and not any(names[1:]):
        names = [""] * len(lists)
    names = (
        [name or f"List {i}" for i, name in enumerate(names, start=1)] if len(lists) > 1 else names
    )
    rows = zip_longest(*(each.words for each in lists), fillvalue="")
    return replace(Grid.of(chain([(0, names)], enumerate(rows, start=1)), ","), from_lists=True)


def contents(
    source: Source, name: str, choices: Choices, alone: bool, ledger: Ledger
) -> Grid | Picked:
    """A table; or, where the source does not stand `alone` and is a plain list, its sample."""
    notes = ledger.notes
    text = decode(source.data, choices.encoding, notes)
    if choices.rows:
        text = only_rows(text, *choices.rows, ledger)
    text = printed.without_console_marks(text, notes)
    for find in _LIST_FORMS:
        if lists := find(text):
            return _grid_of_lists(lists, ledger)
    lines = Lines.of(labelled.without_item_numbers(text, notes), notes)
    if not alone and (lists := worded.list_of_dates(lines, choices)):
        return _grid_of_lists(lists, ledger)
    if lists := labelled.labelled_lists(lines.text, choices, notes):
        if choices.layout:  # which speaks of the rows and columns that the user sees
            return Grid.of(((each.row, [each.name, *each.words]) for each in lists), ",")
        return replace(_grid_of_lists(lists, ledger), separator="")
    if alone and (lists := worded.labelled_words(lines, choices)):
        return _grid_of_lists(lists, ledger)
    if between_words := worded.separator_of_a_table(lines, choices, alone):
        return Grid.of(lines.rows(between_words), between_words)
    if lists := worded.list_of_words(lines, choices):
        return _grid_of_lists(lists, ledger)
    separator = lines.declared_separator if choices.separator is None else choices.separator
    if separator in (None, " ") and (frame := printed.frame_rows(lines)):
        return replace(Grid.of(frame, ","), has_row_names=True)
    if alone and choices.form.takes_one and separator is None and "\n" not in lines.text.strip():
        alone = False  # a single line can hold no pairs, but it can hold one sample
    if alone and separator is None:
        separator = separators.separator_for_two(lines.sample)
    elif not alone and separator != "":
        separator = separators.separator_for_one(lines.sample, source.typed, separator)
    if separator is None:
        return listed_sample(lines.text, name, source.typed, choices, ledger)
    rows = spaced_rows(lines, notes) if separator == " " else lines.rows(separator)
    if choices.header is None and (header := lines.header_in_a_comment(separator)):
        notes.append(f"The comment in row {header[0]} gave the columns their names.")
        rows = chain([header], rows)
    return replace(
        Grid.of(rows, separator), has_row_names=printed.shows_row_names(lines, separator)
    )
