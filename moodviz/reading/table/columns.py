"""The part that each column of a table plays: values, labels or row numbers."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import first_of, listed, quoted
from moodviz.basics.lazy import lazy
from moodviz.errors import InputError
from moodviz.reading.choices import NO_IDENTIFIER, Pick
from moodviz.reading.dates import are_mostly_dates
from moodviz.reading.grid import Picked, Subjects
from moodviz.reading.ledger import UNUSED_COLUMN, Ledger
from moodviz.reading.numbers import BLANK, NUMBER, TEXT, looks_damaged
from moodviz.reading.table.body import Body
from moodviz.reading.table.identifiers import are_years, identifiers
from moodviz.reading.table.words import GROUP_NAME, INDEX_NAME
from moodviz.reading.units import are_classes, is_limit, is_malformed, without_unit

MOST_GROUPS = 1000
_MOST_EXAMINED = 100  # columns
_PROFILED, _DATES_PROFILED = 2000, 50  # rows


class Columns:
    def __init__(self, body: Body, samples: int, identifier: Pick | None = None) -> None:
        """`samples` is how many are expected of this table."""
        self.body, self.codes, self.samples = body, body.grid.codes, samples
        self.spelt: dict[int, Subjects] = {}  # what `subjects.labels_of` has worked out
        unnamed = identifier == NO_IDENTIFIER and identifier not in body.names
        self.given_identifier = None if identifier is None or unnamed else body.position(identifier)
        numbers, texts = (body.kinds == NUMBER).sum(axis=0), (body.kinds == TEXT).sum(axis=0)
        mostly_numbers = (numbers > 0) & (numbers >= texts)
        for column in np.flatnonzero(texts > numbers)[:_MOST_EXAMINED].tolist():
            mostly_numbers[column] = self._holds_malformed_values(column, numbers[column] > 0)
        mostly_numbers[list(body.grid.index_columns)] = False
        filled = texts + numbers > 0
        filled[list(body.constant)] = False
        self._numeric: list[int] = np.flatnonzero(filled & mostly_numbers).tolist()
        self.text: list[int] = np.flatnonzero(filled & ~mostly_numbers).tolist()

    def _holds_malformed_values(self, column: int, has_numbers: bool) -> bool:
        """Whether its texts are limits such as "<0.2", or damaged numbers among sound ones."""
        codes = self.codes[:_PROFILED, column][self.body.kinds[:_PROFILED, column] == TEXT]
        texts = [self.body.grid.vocabulary.text(code) for code in np.unique(codes).tolist()]
        if texts and all(map(is_limit, texts)):
            return has_numbers or not are_classes(texts)
        doses = all(without_unit(text) != text for text in texts) and len(texts) <= len(codes) / 2
        ranges = any(re.search(r"\d ?[-–] ?\d|\d\+$", text) for text in texts)
        return has_numbers and not (doses or ranges) and all(map(is_malformed, texts))

    def given_name(self, column: int) -> str:
        return self.body.given_names[column] if self.body.given_names else ""

    def values(self, column: int) -> Floats:
        return self.body.grid.values(column)

    @lazy
    def identifiers(self) -> list[int]:
        kinds = self.body.kinds
        with_numbers = [c for c in self._numeric[:_MOST_EXAMINED] if (kinds[:, c] == NUMBER).any()]
        merged = {column for column, *_ in self.body.grid.merged}
        needed = 1 if self.labelling else self.samples
        given = [c for c in with_numbers if c == self.given_identifier]
        others = [c for c in with_numbers if c not in merged and c not in given]
        return given + identifiers(self.body, others, needed)

    @lazy
    def numeric(self) -> list[int]:
        return [column for column in self._numeric if column not in self.identifiers]

    @lazy
    def dated(self) -> list[int]:
        top = self.body.grid.rows(slice(_DATES_PROFILED))
        return [c for c in self.text[:_MOST_EXAMINED] if are_mostly_dates(top.distinct_texts(c))]

    def holds_years(self, column: int) -> bool:
        return are_years(self.values(column)) and not INDEX_NAME.fullmatch(self.given_name(column))

    @lazy
    def empty(self) -> list[int]:
        """Those with a name, and only blank or NA cells under it."""
        named = (c for c, name in enumerate(self.body.given_names or ()) if name)
        return sorted({*named} - {*self._numeric, *self.text, *self.body.constant})

    def named_as_group(self, column: int) -> bool:
        return GROUP_NAME.fullmatch(self.given_name(column)) is not None

    def labels(self, column: int, wanted: Collection[Pick] = ()) -> tuple[list[str], Ints] | None:
        """A column's labels in order of appearance, and each row's (-1 if none); None if many."""
        codes, first, inverse = np.unique(
            self.body.filled_down(column), return_index=True, return_inverse=True
        )
        if len(codes) > MOST_GROUPS:
            return None
        vocabulary = self.body.grid.vocabulary
        # NA is a label where it is `wanted`, or needed to make two: North America, say.
        named = np.isin(vocabulary.kinds[codes], (NUMBER, TEXT))
        named |= [code > 0 and vocabulary.text(code) in wanted for code in codes.tolist()]
        named = named if named.sum() > 1 else vocabulary.kinds[codes] != BLANK
        known: dict[str, int] = {}
        numbered = np.full(len(codes), -1)
        for i in np.argsort(first).tolist():
            if named[i]:
                value = vocabulary.with_point[codes[i]]
                value = vocabulary.with_comma[codes[i]] if np.isnan(value) else value
                label = f"{value:.0f}" if value % 1 == 0 else vocabulary.text(codes[i])
                numbered[i] = known.setdefault(label, len(known))
        return list(known), numbered[inverse]

    def is_grouping(self, column: int) -> bool:
        found = self.labels(column)
        if found is None or len(found[0]) < 2:
            return False
        two_single_values = len(self.codes) == 2 and not any(map(looks_damaged, found[0]))
        return len(found[0]) < len(self.codes) or two_single_values

    @lazy
    def labelling(self) -> list[int]:
        """The text columns that divide the rows into groups."""
        texts = (column for column in self.text[:_MOST_EXAMINED] if column != self.given_identifier)
        return [column for column in texts if self.is_grouping(column)]

    def count_labels(self, column: int) -> int:
        return int(np.count_nonzero(np.unique(self.codes[:, column])))

    @lazy
    def groupings(self) -> list[int]:
        """Those, and the columns of numbers that could: each of their values recurs, on average."""
        first, most = self.numeric[:_MOST_EXAMINED], len(self.codes) / 2
        few = (c for c in first if self.count_labels(c) <= most or self.named_as_group(c))
        return self.labelling + list(filter(self.is_grouping, few))

    @lazy
    def spans(self) -> dict[str, list[int]]:
        """Headings over several columns of numbers, such as replicates, as they can be picked."""
        spans = {}
        for column in filter(self.given_name, self.numeric[:_MOST_EXAMINED]):
            end = column + 1
            while end in self.numeric and not self.given_name(end):
                end += 1
            if len(span := [*range(column, end)]) > 1:
                spans[f"{self.given_name(column)} (all {len(span)} columns)"] = span
        return spans

    def picked(self, column: int, name: str | None = None, rows: Ints | None = None) -> Picked:
        which = np.arange(len(self.codes)) if rows is None else rows
        side_by_side = rows is None and self.samples == 2 and not self.body.grid.from_lists
        sample = self.body.cells(name or self.body.names[column], which, column)
        sample = replace(sample, variable=self.body.heading(column))
        if side_by_side:
            return replace(sample, keys=which, identified=self.has_identifiers)
        return replace(sample, grouped=rows is not None or self.body.is_filtered)

    @lazy
    def has_identifiers(self) -> bool:
        """Whether some column of numbers or of text tells the rows apart."""
        for a, b in pairwise(self.identifiers):
            twins = self.given_name(a) == self.given_name(b)
            if twins and not np.isin(self.values(a), self.values(b)).any():
                return False  # each sample has subjects of its own
        texts = (self.codes[:_PROFILED, column] for column in self.text[:_MOST_EXAMINED])
        named = any(each.all() and len(np.unique(each)) == len(each) for each in texts)
        return named or bool(self.identifiers)

    def set_aside_unused(self, used: list[int], ledger: Ledger) -> None:
        rows = self.body.grid.row_numbers
        for column in sorted({*self.identifiers} - {*used}):
            role = "years, which label the rows" if self.holds_years(column) else "row numbers"
            role = "identifiers" if column == self.given_identifier else role
            ledger.notes.append(f"Took column {column + 1} as {role}.")
            ledger.mark("aside", rows, column, role)
        filled = {*self.numeric, *self.text, *self.empty} - {*self.body.grid.index_columns}
        if names := [quoted(self.body.names[column]) for column in sorted(filled - {*used})]:
            plural = "s" if len(names) > 1 else ""
            ledger.notes.append(f"Did not use the column{plural} {listed(first_of(names, 6))}.")
        others = np.setdiff1d(np.arange(self.codes.shape[1]), used)
        ledger.mark("aside", None, others, UNUSED_COLUMN)

    def lacking(self, message: str) -> InputError:
        """Why there are too few columns of numbers: one is malformed or empty, or the message."""
        body = self.body
        for column in (c for c in self.text if not (self.empty and c in self.labelling)):
            row = int((body.kinds[:, column] == TEXT).argmax())
            text = body.grid.text(row, column)
            if looks_damaged(text) or (body.kinds[:, column] == NUMBER).any():
                return InputError(f"{quoted(text)} in {body.place(row, column)} is not a number.")
        empty = (f"{quoted(body.names[column])} has no values." for column in self.empty)
        return InputError(next(empty, message))

    def described(self, column: int) -> str:
        """Its kind and its first values, for someone who has to pick among the columns."""
        kinds = {
            "dates": self.dated,
            "labels": [*self.labelling, *self.body.constant],
            "text": self.text,
        }
        kinds["years" if self.holds_years(column) else "identifiers"] = self.identifiers
        kind = next((name for name, each in kinds.items() if column in each), "numbers")
        cells = self.codes[:_PROFILED, column].tolist()
        first = [*filter(None, dict.fromkeys(cells) if kind in ("labels", "text") else cells)][:3]
        shown = ", ".join(map(self.body.grid.vocabulary.text, first))
        return f"{kind}: {shown}, …" if first else "empty"

    def check_row_lengths(self) -> None:
        """An unquoted "1,234" in a file separated by commas pushes the rest of its row along."""
        names, grid = self.body.given_names or [], self.body.grid
        spanning = "" in names[1:-1] and any(names[names.index("", 1) :])
        if not names or spanning or grid.from_lists or grid.separator not in (",", " "):
            return
        last = max(i for i, name in enumerate(names) if name or i in self.identifiers or not i)
        for row in np.flatnonzero((self.body.kinds[:, last + 1 :] == NUMBER).any(axis=1))[:1]:
            raise InputError(
                f"Row {grid.row_numbers[row]} has more cells than the header: "
                f"{quoted(grid.separator.join(grid.texts(row, 12)))}. "
                "Put quotes around a cell that holds the separator, or use another separator."
            )
