"""The one reader behind pasted text, uploads, the library and the command."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import PurePath

import numpy as np

from moodviz.basics import memory
from moodviz.basics.arrays import Floats, Ints, read_only
from moodviz.basics.formatting import isolated, one_line, quoted
from moodviz.basics.options import MAX_VALUES, check_groups
from moodviz.errors import InputError, MoodvizError
from moodviz.reading import not_numbers, pairing
from moodviz.reading.assembly import assembled
from moodviz.reading.averages import one_for_each_subject
from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.contingency import counts_from
from moodviz.reading.data import Data
from moodviz.reading.data import Samples as Samples  # where old pickles look for it
from moodviz.reading.frames import as_meant, frame_grid, with_types
from moodviz.reading.grid import Grid, Picked
from moodviz.reading.ledger import Ledger, Preview, Role
from moodviz.reading.meanings import check_meanings, with_meaning
from moodviz.reading.numbers import BLANK, MISSING, NUMBER
from moodviz.reading.source import Source, refuse_foreign, too_many_values
from moodviz.reading.table import counts, layout
from moodviz.reading.table.body import Body
from moodviz.reading.table.evidence import AS_SUMMARY, own_summaries
from moodviz.reading.table.header import find_body
from moodviz.reading.table.index import note_index_words
from moodviz.reading.table.measured import with_measured_columns
from moodviz.reading.table.summaries import only_data
from moodviz.reading.table.where import only_where
from moodviz.reading.text.contents import contents
from moodviz.reading.values import values_of
from moodviz.reading.workbooks.sheet import is_workbook, workbook_grid
from moodviz.samples.coded import coded

_BYTES_A_BYTE = 20  # of the file, while it is read
_NO_REPLICATES = (
    "No subject was found with several values in one sample, so replicates changed nothing. If "
    "there are some, name their column in identifier."
)


def _body(grid: Grid, choices: Choices, samples: int, ledger: Ledger) -> Body:
    grid = counts.upright(grid, choices, ledger.notes)
    grid = ledger.open(with_measured_columns(grid.with_missing(choices.missing_texts), samples))
    body = find_body(grid, choices, ledger)
    ledger.names = body.names
    if grid.from_frame or not grid.from_lists:
        body = only_data(body, choices.last_row_given, choices.missing_numbers, ledger)
        note_index_words(body.grid, ledger.notes)
    return only_where(body, choices, ledger)


def _picked(source: Source, choices: Choices, alone: bool, ledger: Ledger) -> list[Picked]:
    """All the samples of a source that stands `alone`, or else its one sample."""
    name = source.name if source.typed else PurePath(source.name).stem
    refuse_foreign(source)
    found: Grid | Picked
    if source.frame is not None:
        found = frame_grid(source.frame, choices)
    elif isinstance(source.data, bytes) and is_workbook(source.data):
        found = workbook_grid(source.data, choices, ledger)
    elif choices.sheet is not None:
        raise InputError("A sheet was named, but this is a text file, not a workbook.")
    else:
        found = contents(source, name, choices, alone, ledger)
    if isinstance(found, Picked):
        if choices.where:
            raise InputError("where chooses among the rows of a table, and this is a plain list.")
        return [found]
    if alone:
        picked = layout.all_samples(_body(found, choices, 2, ledger), choices, ledger)
    else:
        picked = [layout.one_sample(_body(found, choices, 1, ledger), name, choices, ledger)]
    return (
        picked if source.frame is None else with_types(source.frame, picked, choices, ledger.notes)
    )


def _count(sample: Picked) -> int:
    numbers = sample.vocabulary.kinds[sample.codes] == NUMBER
    return int(numbers.sum() if sample.repeats is None else sample.repeats[numbers].sum())


def _without_summaries(sample: Picked, values: Floats, choices: Choices, ledger: Ledger) -> Floats:
    """Marks the cells that hold no value, and gives NaN for each."""
    rows, columns = np.broadcast_arrays(*sample.cells)
    ledger.mark("aside", rows[np.isnan(values)], columns[np.isnan(values)], "missing")
    if sample.repeats is not None or sample.meaning:
        return values
    summary = own_summaries(sample.name, values, choices.last_row_given, ledger.notes)
    ledger.mark("aside", rows[summary], columns[summary], AS_SUMMARY)
    return np.where(summary, np.nan, values)


def _entered(sample: Picked, values: Floats, kept: Ints, role: Role, ledger: Ledger) -> Floats:
    """Marks the cells that are `kept`, and gives their values."""
    rows, columns = np.broadcast_arrays(*sample.cells)
    used = kept
    if sample.has_replicates and sample.keys is not None:
        used = np.flatnonzero(np.isin(sample.keys, sample.keys[kept]))
    ledger.mark(role, rows[used], columns[used])
    ledger.mark("aside", rows, columns, "without a partner")
    times = 1 if sample.repeats is None else sample.repeats[kept]
    return coded(read_only(values[kept].repeat(times)), sample.meaning)


class _Reading:
    """One source that holds all the samples, or several that hold one each."""

    def __init__(self, sources: Sequence[Source], choices: Sequence[Choices]) -> None:
        self.sources, self.choices = sources, choices
        self.ledgers = [
            Ledger(source.name, each.rows[0] if each.rows else 1)
            for source, each in zip(sources, choices, strict=False)
        ]

    def prefix(self, index: int) -> str:
        """Where there are two sources, notes and errors say which one they are about."""
        return f"{isolated(one_line(self.sources[index].name))}: " if len(self.sources) > 1 else ""

    @contextmanager
    def about(self, index: int) -> Iterator[Ledger]:
        try:
            yield self.ledgers[index]
        except ChoiceNeededError as error:
            what = error.option, error.choices, error.count, error.or_more
            asked = ChoiceNeededError(self.prefix(index) + error.question, *what)
            asked.source = index
            raise asked from None
        except MoodvizError as error:
            raise type(error)(f"{self.prefix(index)}{error}") from None

    def previews(self) -> tuple[Preview, ...]:
        return tuple(filter(None, (ledger.preview() for ledger in self.ledgers)))

    def _picked(self, about_all: list[str]) -> tuple[list[Picked], list[int]]:
        """The cells of each sample, and the source that it is from."""
        picked, units, origins = [], [], []
        for index, source in enumerate(self.sources):
            with self.about(index) as ledger:
                alone = len(self.sources) == 1 and not source.one_sample
                for cells in _picked(source, self.choices[index], alone, ledger):
                    meant = with_meaning(cells, self.choices[index], ledger.notes)
                    sample, unit = not_numbers.without_unit(meant, ledger.notes)
                    is_empty = np.isin(
                        sample.vocabulary.kinds[sample.codes], (BLANK, MISSING)
                    ).all()
                    if is_empty and self.choices[index].form.takes_all:
                        ledger.notes.append(f"Left out {quoted(sample.name)}, which has no values.")
                        ledger.mark("aside", *sample.cells, "missing")
                        continue
                    picked.append(sample)
                    units.append(unit)
                    origins.append(index)
        if self.choices[0].form.takes_all:
            check_groups(
                len(picked), "treatment" if self.choices[0].form.matches_subjects else "group"
            )
        elif len(picked) < 2 and not self.choices[0].form.takes_one:
            raise InputError("There is only one list of numbers, and this needs two.")
        if sum(map(_count, picked)) > MAX_VALUES:
            raise too_many_values()
        if not self.choices[0].form.has_variables:
            not_numbers.check_same_unit(picked, units, about_all)
        check_meanings(picked, self.choices[0], about_all)
        return picked, origins

    def data(self) -> Data:
        form, about_all = self.choices[0].form, list[str]()
        if form.holds_counts:
            return counts_from(self.sources, self.choices[0], self.ledgers[0])
        picked, origins = self._picked(about_all)
        found = []
        for index, sample in zip(origins, picked, strict=True):
            with self.about(index) as ledger:
                cells = values_of(sample, picked, self.choices[index], ledger.notes)
                cells = _without_summaries(sample, cells, self.choices[index], ledger)
                if sample.has_replicates:
                    cells = one_for_each_subject(sample, cells, str(self.choices[index].replicates))
                found.append(cells)
        if self.choices[0].replicates and not any(each.has_replicates for each in self.ledgers):
            about_all.append(_NO_REPLICATES)
        if any(sample.narrow for sample in picked):
            found = as_meant(picked, found)
        kept = [np.flatnonzero(~np.isnan(cells)) for cells in found]
        if form.is_two_way:
            kept = pairing.whole_blocks(picked, found, about_all)
        elif self.choices[0].form.matches_subjects and len(picked) == 2:
            kept = pairing.whole_pairs(picked, found, about_all)
        roles: list[Role] = (
            ["value"] * len(picked) if self.choices[0].form.takes_all else ["x", "y"]
        )
        values = [
            _entered(sample, cells, used, role, self.ledgers[index])
            for sample, cells, used, role, index in zip(
                picked, found, kept, roles, origins, strict=False
            )
        ]
        not_numbers.note_likely_codes(values, about_all)
        for ledger in self.ledgers:
            ledger.close()
        own = [self.prefix(i) + note for i, each in enumerate(self.ledgers) for note in each.notes]
        notes = tuple(dict.fromkeys(own + about_all))
        return assembled(picked, found, values, self.choices[0], notes, self.previews())


def read_sources(sources: Sequence[Source], choices: Sequence[Choices]) -> Data:
    """An error carries `previews` of as much as was understood."""
    reading = _Reading(sources, choices)
    size = sum(len(source.data) for source in sources)
    with memory.reserve(min(memory.CAPACITY, _BYTES_A_BYTE * size)):
        try:
            # Values near a float's limit overflow in the rules' arithmetic, and then match nothing.
            with np.errstate(over="ignore", invalid="ignore"):
                return reading.data()
        except MoodvizError as error:
            vars(error)["previews"] = reading.previews()
            raise
