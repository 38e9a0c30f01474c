"""The words for a table of counts, and for paired answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol, cast

from moodviz.basics.formatting import counted
from moodviz.basics.names import TableNames
from moodviz.basics.options import Alternative
from moodviz.samples.pooled import Pooled
from moodviz.statistics.arrangements import Sizes
from moodviz.statistics.calculation import Aspect
from moodviz.statistics.designs.counts.arrangements import margins_from
from moodviz.statistics.designs.counts.tests import CHI_SQUARE
from moodviz.statistics.designs.words import Reported, Words

_A_CHANGE = "Did the answers change in one direction more than in the other?"


class _OfATable(Reported, Protocol):
    @property
    def table_names(self) -> TableNames: ...
    @property
    def total(self) -> int: ...


@dataclass(frozen=True, eq=False, kw_only=True)
class _TableWords(Words):
    member: str = "row"
    assumption: str = ""
    too_coarse: str = "lopsided"
    about_the_correction: str = "Moves each count half a step towards the one that is expected."
    two_picks: tuple[str, str] | None = ("Labels for the rows", "Labels for the columns")
    questions: ClassVar[Mapping[Aspect, str]] = {Aspect.CHANGE: _A_CHANGE}

    def called(self, count: int, names: Sequence[str] | None = None) -> list[str]:
        return [f"row {i}" for i in range(1, count + 1)]

    def is_named(self, result: Reported) -> bool:
        return True


@dataclass(frozen=True, eq=False, kw_only=True)
class CountWords(_TableWords):
    label: str = "Counts"
    for_what_data: str = "A table of how many in each category"
    question: str = "Are the rows and columns of my table related?"
    data: str = "Each subject is counted in one row and one column. The totals are held fixed."
    hypothesis: str = "the rows and the columns are independent"
    shuffle: str = "deals the same subjects into the rows"
    stage: str = "moves *i* subjects to another row"
    each: str = "m = n = k = "
    usual_data: str = "2 × 2 tables whose four totals are equal"
    correction: str = "Yates's correction"
    observation: str = "subject"
    headings: tuple[str, str] = ("Row", "Column")
    corrections: Mapping[str, str] = field(
        default_factory=lambda: {"none": "None", "all": "Yates's"}
    )

    def lanes(self, pooled: Pooled) -> list[str]:
        return self.called(len(pooled.sizes))

    def on_a_walk(self, result: Reported, pooled: Pooled) -> tuple[list[str], list[str]]:
        names = cast(_OfATable, result).table_names
        return list(names.rows), list(names.columns)

    def size_names(self, sizes: Sizes) -> list[str]:
        if len(sizes) == 3:
            return ["m", "n", "k"]
        rows, columns = (range(1, len(each) + 1) for each in margins_from(sizes))
        return [*(f"r{i}" for i in rows), "", *(f"c{j}" for j in columns)]

    def named_sizes(self, sizes: Sizes) -> dict[str, int]:
        return {name: size for name, size in super().named_sizes(sizes).items() if name}

    def describe(self, sizes: Sizes) -> str:
        rows, columns = margins_from(sizes)
        if len(sizes) > 3:
            return f"a {len(rows)} × {len(columns)} table of {sum(rows):,}"
        return f"rows of {rows[0]:,} + {rows[1]:,}, columns of {columns[0]:,} + {columns[1]:,}"

    def sizes_text(self, result: Reported) -> str:
        rows, columns = margins_from(result.sizes)
        freedom = (len(rows) - 1) * (len(columns) - 1)
        with_freedom = f", {freedom} df" if result.definition.symbol == CHI_SQUARE.symbol else ""
        return f"a {len(rows)} × {len(columns)} table of {sum(rows):,}{with_freedom}"

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        return (
            "Both margins are held fixed. Fisher's two-sided p-value adds up the tables that are "
            "no more probable than the observed one, as R and SciPy do."
        )

    def difference(self, result: Reported) -> str:
        return f"of an association between {cast(_OfATable, result).table_names.variables}"

    def claim(self, result: Reported, alternative: Alternative) -> str:
        names = cast(_OfATable, result).table_names
        higher, lower = map(names.row, (0, 1) if alternative == "greater" else (1, 0))
        return f"the share of {names.column(0)} is higher for {higher} than for {lower}"


@dataclass(frozen=True, eq=False, kw_only=True)
class PairedCountWords(_TableWords):
    label: str = "Paired counts"
    for_what_data: str = "Yes or no, twice from each subject"
    question: str = _A_CHANGE
    data: str = "Only the subjects whose two answers differ are used."
    hypothesis: str = "a change is as likely in one direction as in the other"
    shuffle: str = "gives each change a direction"
    stage: str = "reverses *i* of the changes"
    each: str = "n = "
    usual_data: str = "n subjects whose two answers differ"
    observation: str = "change"
    headings: tuple[str, str] = ("Cell", "Change")
    unvarying: str = "no subject gave two different answers"
    moved: str = "Reversed"
    corrections: Mapping[str, str] = field(
        default_factory=lambda: {"none": "None", "all": "Edwards's"}
    )

    def lanes(self, pooled: Pooled) -> list[str]:
        return ["b", "c", "none"][: 3 if pooled.sizes[2] else 2]

    def describe(self, sizes: Sizes) -> str:
        return counted(sizes[0], "change")

    def sizes_text(self, result: Reported) -> str:
        pairs = counted(cast(_OfATable, result).total, "pair")
        return f"{pairs}, {result.sizes[0]:,} with two different answers"

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        n = pooled.total - pooled.sizes[2]
        return f"2^{n}" if stage is None else f"C({n},{stage})"

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        return "The p-value is binomial, and a two-sided one is twice the smaller tail."

    def claim(self, result: Reported, alternative: Alternative) -> str:
        names = cast(_OfATable, result).table_names
        changes = [f"from {names.row(i)} to {names.column(1 - i)}" for i in (0, 1)]
        more, fewer = changes if alternative == "greater" else changes[::-1]
        return f"more subjects change {more} than {fewer}"
