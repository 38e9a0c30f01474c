"""A table of counts, as the reader gives it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

import numpy as np

from moodviz.basics.arrays import Floats, Ints, read_only
from moodviz.basics.formatting import first_of, isolated, listed, one_line, percent
from moodviz.basics.names import TableNames
from moodviz.basics.options import DesignName
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.errors import InputError
from moodviz.reading.data import Data
from moodviz.reading.ledger import Preview
from moodviz.reading.table.body import distinct_names
from moodviz.samples.tables import counts_in, expected_counts

_MOST_DESCRIBED = 24  # cells


def _names(given: Sequence[str] | None, count: int, line: str) -> tuple[str, ...]:
    if given and len(given) != count:
        raise InputError(f"There are {count} {line}s, so they take a list of {count} names.")
    filled = [str(name) or f"{line} {i}" for i, name in enumerate(given or [""] * count, start=1)]
    return tuple(distinct_names(filled))


@dataclass(frozen=True, eq=False)
class Counts(Data):
    """`table` has the counts. Its rows have the `names`, and its columns the `column_names`."""

    design: ClassVar[DesignName] = "counts"
    picture: ClassVar[str] = "shares"
    table: Ints
    names: tuple[str, ...]
    column_names: tuple[str, ...]
    notes: tuple[str, ...] = ()
    headings: tuple[str, str] = ("", "")  # the variables that the rows and the columns stand for
    previews: tuple[Preview, ...] = field(default=(), repr=False)
    variable: str | None = field(default=None, repr=False, kw_only=True)
    are_paired: bool = field(default=False, repr=False, kw_only=True)  # as a test of changes has it

    @classmethod
    def of(cls, samples: Any, **fields: Any) -> Self:
        """An empty row or column is left out, except from 2 × 2: paired answers can have one."""
        table = counts_in(samples)
        rows = _names(fields.pop("names", None), len(table), "row")
        columns = _names(fields.pop("column_names", None), table.shape[1], "column")
        whole = cls(read_only(table), rows, columns, **fields)
        if not table.any():
            raise InputError("Every count is 0.")
        return whole if table.shape == (2, 2) else whole._without_empty_lines()

    def _without_empty_lines(self) -> Self:
        rows, columns, called = self.table.any(axis=1), self.table.any(axis=0), self.table_names
        for kept, line in ((rows, "row"), (columns, "column")):
            if kept.sum() < 2:
                raise InputError(f"Only one {line} has any counts, so there is nothing to compare.")
        empty = [
            *map(called.row, np.flatnonzero(~rows).tolist()),
            *map(called.column, np.flatnonzero(~columns).tolist()),
        ]
        if not empty:
            return self
        return replace(
            self,
            table=read_only(self.table[np.ix_(rows, columns)]),
            names=tuple(np.array(self.names, object)[rows]),
            column_names=tuple(np.array(self.column_names, object)[columns]),
            notes=(*self.notes, f"Left out {listed(first_of(empty, 8))}: all counts there are 0."),
        )

    @classmethod
    def checked(cls, samples: Any, names: Sequence[str] | None) -> Self:
        return cls.of(samples, names=names)

    @property
    def samples(self) -> tuple[Floats, ...]:
        return tuple(self.table.astype(float))

    @property
    def expected(self) -> Floats:
        """The counts that the totals lead one to expect, if rows and columns are unrelated."""
        return expected_counts(self.table)

    @property
    def table_names(self) -> TableNames:
        return TableNames(self.names, self.column_names, self.headings)

    @property
    def letters(self) -> list[str]:
        return [str(i) for i in range(1, len(self.names) + 1)]

    @property
    def arguments(self) -> tuple[Any, ...]:
        return (self,)

    @property
    def further_names(self) -> dict[str, Any]:
        paired = {"are_paired": True} if self.are_paired else {}
        return {"column_names": self.column_names, "headings": self.headings} | paired

    def with_answers_aligned(self) -> tuple[Self, list[str]]:
        rows, columns = ([n.casefold() for n in each] for each in (self.names, self.column_names))
        paired = replace(self, are_paired=True)
        if len(rows) != 2 or rows != columns[::-1]:
            return paired, []
        turned = replace(paired, table=self.table[:, ::-1], column_names=self.column_names[::-1])
        return turned, ["The columns were swapped, to have the answers in the order of the rows."]

    def as_compared(self, names: Sequence[str]) -> "Counts":
        """With those names for its rows. Paired answers are compared by their two occasions."""
        if not self.are_paired:
            return replace(self, names=tuple(names))
        answers = (
            row if row.casefold() == column.casefold() else f"{row} / {column}"
            for row, column in zip(names, self.column_names, strict=True)
        )
        occasions = self.headings if all(self.headings) else ("First answer", "Second answer")
        margins = np.array([self.table.sum(axis=1), self.table.sum(axis=0)])
        return Counts(margins, occasions, tuple(answers))

    def laid_out(self, cells: Sequence[Sequence[Cell]], with_totals: bool = True) -> Tabular:
        """Those cells in place of the counts, under the table's names."""

        def shown(name: str) -> str:
            return isolated(one_line(name))

        corner = " \\ ".join(map(shown, filter(None, self.headings)))
        header = [corner, *map(shown, self.column_names)]
        rows: list[list[Cell]] = [
            [shown(n), *row] for n, row in zip(self.names, cells, strict=True)
        ]
        if not with_totals:
            return Tabular(header, rows)
        across, down = (self.table.sum(axis=axis).tolist() for axis in (1, 0))
        rows = [[*row, total] for row, total in zip(rows, across, strict=True)]
        return Tabular([*header, "Total"], [*rows, ["Total", *down, sum(down)]])

    def in_full(self) -> Tabular:
        return self.laid_out(self.table.tolist())

    def in_a_sentence(self, names: Sequence[str]) -> str:
        called, totals = replace(self.table_names, rows=tuple(names)), self.table.sum(axis=1)
        if self.are_paired:
            both = self.as_compared(names)
            changes = (
                f"{self.table[i, 1 - i]:,} changed from {called.row(i)} to {called.column(1 - i)}"
                for i in (0, 1)
            )
            return f"{both.in_a_sentence(both.names)} In all, {listed([*changes])}."
        if self.table.size > _MOST_DESCRIBED or not totals.all():
            return f"The table has {len(totals)} rows and {len(called.columns)} columns."

        def share(i: int, j: int) -> str:
            count = int(self.table[i, j])
            return f"{count:,} of {totals[i]:,} ({percent(count / totals[i])}) for {called.row(i)}"

        def of_column(j: int) -> str:
            shares = listed([share(i, j) for i in range(len(totals))])
            return f"The share of {called.column(j)} was {shares}."

        return " ".join(map(of_column, range(len(called.columns)) if called.columns[2:] else [0]))

    def as_json(self) -> dict[str, Any]:
        return {
            "table": self.table.tolist(),
            "expected": self.expected.tolist(),
            "column_names": self.column_names,
        }

    def _columns(self) -> dict[str, Any]:
        first, *others = distinct_names([self.headings[0] or "row", *self.column_names])
        return {first: self.names, **dict(zip(others, self.table.T.tolist(), strict=True))}

    def _shown(self) -> dict[str, Any]:
        return self._columns()
