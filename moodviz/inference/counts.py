"""The library's tests of a table of counts."""

from __future__ import annotations  # so that help() shows the types by their names

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import number
from moodviz.basics.names import TableNames
from moodviz.basics.options import Alternative, MethodRequest, Seed
from moodviz.basics.table_formats import Tabular
from moodviz.errors import InputError
from moodviz.inference.calls import design_test
from moodviz.inference.results import Result
from moodviz.reading import Counts, Data, read_counts
from moodviz.reading.choices import NO_IDENTIFIER
from moodviz.reading.contingency import has_rows_of_labels
from moodviz.samples.containers import as_pandas
from moodviz.samples.tables import expected_counts
from moodviz.statistics import COUNTS, Sizes

RULE_OF_THUMB = 5  # the least expected count that textbooks ask for


@dataclass(frozen=True)
class CountResult(Result, design="counts"):
    """A `Result` that also has the `table` that was tested, and its `expected` counts."""

    table: Ints = field(repr=False, compare=False, kw_only=True)

    @property
    def counts(self) -> Counts:
        """The table with its names."""
        assert isinstance(self.data, Counts)
        return replace(self.data, names=self.names, are_paired=False)

    @property
    def table_names(self) -> TableNames:
        return self.counts.table_names

    @property
    def total(self) -> int:
        return int(self.table.sum())

    @property
    def sample_sizes(self) -> Sizes:
        return tuple(self.table.sum(axis=1).tolist())

    @property
    def expected(self) -> Floats:
        return expected_counts(self.table)

    @property
    def degrees_of_freedom(self) -> int:
        """Of the chi-square curve."""
        return (len(self.table) - 1) * (len(self.table[0]) - 1)

    def own_table(self) -> tuple[Tabular, str] | None:
        small = int((self.expected < RULE_OF_THUMB).sum())
        about = f"None is below {RULE_OF_THUMB}"
        if small:
            verb = "are" if small > 1 else "is"
            about = f"Of the {self.table.size}, {small} {verb} below {RULE_OF_THUMB}"
        cells = [[number(e, 12) for e in row] for row in self.expected.round(2).tolist()]
        table = self.counts.laid_out(cells, with_totals=False)
        return Tabular(["Expected", *table.header[1:]], table.rows), (
            f"These counts are expected if rows and columns are unrelated. {about}, the least that "
            "textbooks ask for before trusting the chi-square curve. An exact p-value needs no "
            f"such rule. The association's strength, from 0 to 1, is {self.effect_size}."
        )


@dataclass(frozen=True)
class PairedCountResult(CountResult, design="paired-counts"):
    def own_table(self) -> None:
        """Expected counts have no part in a test of changes."""


def _of_a_frame(frame: Any) -> Counts:
    """As it stands, but for its totals."""
    try:
        found = read_counts(frame, layout="rows", identifier=NO_IDENTIFIER)
    except InputError as error:
        raise InputError(
            f"{error} For such options, or to count labels, use read_counts."
        ) from None
    if has_rows_of_labels(frame):
        raise InputError(
            "This seems to have columns of labels, and not counts. To count them, use read_counts. "
            "If it is a table of counts, use read_counts with layout='rows'."
        )
    return found


def as_counts(table: Any, names: Sequence[str] | None = None) -> tuple[Counts, Sequence[str]]:
    """With the notes that the user has not seen yet."""
    if isinstance(table, Counts):
        renamed = names is not None and Counts.of(table.table, names=names, **table.further_names)
        return renamed or table, ()
    if isinstance(table, Data):
        raise InputError("These were read as samples, and not as counts. Use read_counts.")
    if hasattr(table := as_pandas(table), "columns"):
        found = _of_a_frame(table)
    elif isinstance(table, Mapping):
        found = Counts.of(list(table.values()), names=list(map(str, table)))
    else:
        found = Counts.of(table, names=names)
        return found, found.notes
    return as_counts(found, names)[0], found.notes


def count_test(
    table: Any,
    test: str = "fisher",
    alternative: Alternative = "two-sided",
    method: MethodRequest = "auto",
    rng: Seed = None,
    *,
    continuity: bool = False,
    mid_p: bool = False,
    names: Sequence[str] | None = None,
    variable: str | None = None,
) -> CountResult:
    """Test whether the rows and the columns of a table of counts are independent.

    Parameters
    ----------
    table : list of rows, array, dict of rows, DataFrame, or what `read_counts` returned
        An empty row or column is left out, and a DataFrame's "Total" or "All", with a note.
    test : {"fisher", "chi-square", "mcnemar"}
        Fisher's two-sided p-value adds up the tables that are no more probable. For 2 × 2 its
        statistic is the top left count. McNemar's test is for paired answers: the first in the
        rows, and the second in the columns. Its statistic is the top right count.
    alternative : {"two-sided", "less", "greater"}
        For Fisher's and McNemar's test of a 2 × 2 table. "greater" is the statistic's upper tail.
    method, rng, mid_p
        As in `two_sample_test`. Monte Carlo draws random tables with the same margins.
    continuity : bool, default False
        Whether `curve_pvalue` has Yates's correction. The table must be 2 × 2.
    names : list of str, optional
        What you call the rows.
    variable : str, optional
        What the columns stand for, in a figure.

    Returns
    -------
    CountResult
        Its `effect_size` is Cramér's V, except for McNemar's test.

    References
    ----------
    Fisher (1935), Journal of the Royal Statistical Society 98, 39-82. Freeman and Halton (1951),
    Biometrika 38, 141-149. McNemar (1947), Psychometrika 12, 153-157.

    Examples
    --------
    >>> round(count_test([[3, 1], [1, 3]]).pvalue, 4)
    0.4857
    """
    options = {name: value for name, value in locals().items() if name not in ("table", "names")}
    counts, notes = as_counts(table, names)
    result = design_test(COUNTS.name, counts, **options)
    assert isinstance(result, CountResult)
    return replace(result, notes=(*notes, *result.notes))
