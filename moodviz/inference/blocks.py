"""The library's test of several treatments within blocks."""

from __future__ import annotations  # so that help() shows the types by their names

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import numpy as np

from moodviz.basics import options
from moodviz.basics.arrays import Floats
from moodviz.basics.notes import note_of_kind
from moodviz.basics.options import Alternative, MethodRequest, NanPolicy, Seed
from moodviz.errors import InputError
from moodviz.inference import pipeline
from moodviz.inference.given_groups import doubt_about_columns, one_set_of_names
from moodviz.inference.ordering import as_taken_by
from moodviz.inference.paired import paired_test
from moodviz.inference.pairwise import BY_PAIR, Pairwise, compared
from moodviz.inference.results import Result
from moodviz.reading import Blocks, Data
from moodviz.samples.containers import as_pandas
from moodviz.samples.conversion import Sample
from moodviz.statistics import BLOCKS, Statistic
from moodviz.statistics.functions import Function

_SHAPE = (
    "table needs a row for each block and a column for each treatment, as [[1, 2], [4, 3]] has."
)
_ADVICE = "Pass only the treatments' columns, or read_blocks(frame), which also takes a long frame."


@dataclass(frozen=True)
class BlockResult(Result, design="blocks"):
    """A `Result` that also has the treatments' `names`, and `pairwise` tests."""

    names: tuple[str, ...] = field(default=(), repr=False)
    samples: tuple[Floats, ...] = field(default=(), repr=False, compare=False)

    @property
    def has_pairwise(self) -> bool:
        return True

    def pairwise(
        self,
        method: MethodRequest | None = None,
        *,
        procedure: str = BY_PAIR,
        control: str | float | None = None,
        alternative: Alternative = "two-sided",
    ) -> Pairwise[Any]:
        """Which treatments differ? Each two are compared, and the p-values are adjusted by Holm.

        By pair, that is the signed-rank test. Ordered categories have no differences to rank, so
        they get the sign test. Dunn's comparisons use Friedman's ranks, within each block.

        Parameters
        ----------
        method, procedure, control, alternative
            As in `KSampleResult.pairwise`.

        Returns
        -------
        list
            For each two: the names `first` and `second`, their `result`, and the p-value by `holm`.
        """

        def test(x: Floats, y: Floats, how: MethodRequest, side: Alternative) -> Result:
            if (undefined := np.isinf(x) & (x == y)).any():
                block = int(undefined.argmax()) + 1
                raise InputError(f"Both are infinite in block {block}, so it has no difference.")
            name = "sign" if note_of_kind("categories", self.notes) else "signed-rank"
            return paired_test(
                x, y, name, side, method=how, rng=0, mid_p=self.mid_p, variable=self.variable
            )

        return compared(self, self.samples, test, method, procedure, control, alternative)


def _columns_of_rows(table: Any) -> list[Sample]:
    if isinstance(table, np.ndarray) and table.ndim == 2:
        return list(table.T)
    if isinstance(table, str | bytes) or not isinstance(table, Iterable):
        raise InputError(_SHAPE)
    given = list(islice(table, options.MAX_VALUES))
    if not given or any(isinstance(row, str) or not isinstance(row, Iterable) for row in given):
        raise InputError(_SHAPE)
    rows = [list(row) for row in given]
    for number, row in enumerate(rows, start=1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"Block {number} has {len(row)} values, but the first has {len(rows[0])}. "
                "Mark a missing value with NaN."
            )
    return [list(column) for column in zip(*rows, strict=True)]


def _treatments(
    table: Any, statistic: Statistic, notes: list[str]
) -> tuple[list[str] | None, list[Sample]]:
    if isinstance(table, Blocks):
        table, about_the_order = as_taken_by(statistic, table)
        notes += about_the_order
        return list(table.names), list(table.samples)
    if isinstance(table, Data):
        raise InputError(
            "These were not read as blocks, so their rows may differ. Use read_blocks."
        )
    if hasattr(table := as_pandas(table), "columns"):
        if doubt := doubt_about_columns(table, "blocks", _ADVICE):
            warnings.warn(doubt, stacklevel=3)
            notes.append(doubt)
    elif not isinstance(table, Mapping):
        return None, _columns_of_rows(table)
    return [str(name) for name, _ in table.items()], [column for _, column in table.items()]


def block_test(
    table: Any,
    test: str | Function = "friedman",
    alternative: Alternative = "two-sided",
    method: MethodRequest = "auto",
    nan_policy: NanPolicy = "raise",
    rng: Seed = None,
    *,
    round_to: int | None = None,
    mid_p: bool = False,
    names: Sequence[str] | None = None,
    variable: str | None = None,
) -> BlockResult:
    """Test whether treatments differ, where each block, such as a subject, gets them all.

    Parameters
    ----------
    table : 2-D array_like, DataFrame, or what `read_blocks` returned
        A row for each block and a column for each treatment. A dictionary gives the columns.
    test : {"friedman", "page"} or callable
        Page's test looks for a trend across the columns. A function gets one argument for each.
    alternative : {"two-sided", "less", "greater"}
        For Page's test, "greater" is a rising trend. Friedman's has one tail.
    method : {"auto", "quick", "exact", "monte-carlo", "chi-square", "normal"}
        "auto" is exact where it can be, and else uses Monte Carlo.
    nan_policy : {"raise", "omit"}
        "omit" leaves out each block that has a missing value, and says so in the notes.
    rng, round_to, mid_p
        As in `two_sample_test`.
    names : list of str, optional
        What you call the treatments, for `for_a_paper()` and for the verdict of `working()`.
    variable : str, optional
        What was measured, with any unit in brackets, such as "IL-6 (pg/mL)".

    Returns
    -------
    BlockResult
        With `statistic`, `pvalue` and `method`. Its `pairwise()` says which treatments differ.

    References
    ----------
    Friedman (1937), JASA 32, 675-701. Page (1963), JASA 58, 216-230.

    Examples
    --------
    >>> result = block_test([[2, 4, 7], [11, 10, 14], [5, 8, 9], [1, 3, 6]])
    >>> result.statistic, round(result.pvalue, 4)
    (6.5, 0.0417)
    """
    chosen = {name: value for name, value in locals().items() if name not in ("table", "names")}
    notes: list[str] = []
    if isinstance(table, Blocks):
        chosen["variable"] = variable or table.variable
    found, columns = _treatments(table, BLOCKS.statistic(test), notes)
    names = one_set_of_names(found, names, len(columns))
    options.check_groups(len(columns), "treatment")
    given = dict(zip(BLOCKS.called(len(columns), names), columns, strict=True))
    result = pipeline.run(BlockResult, BLOCKS, given, names=names, **chosen)
    return replace(result, notes=(*notes, *result.notes))
