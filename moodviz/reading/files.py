"""The library's way into the reader: files or DataFrames, with options."""

from __future__ import annotations  # so that help() shows the types by their names

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace
from typing import Any, cast

import numpy as np

from moodviz.basics.options import MOST_GROUPS, DesignName, NanPolicy
from moodviz.errors import InputError
from moodviz.reading.choices import (
    Choices,
    Layout,
    Pick,
    RowRange,
    conditions,
    missing_codes,
    ordered_levels,
    row_range,
)
from moodviz.reading.contingency.data import Counts
from moodviz.reading.data import Blocks, Data, Groups, Pairs, Samples, Variables
from moodviz.reading.forms import FORMS
from moodviz.reading.grid import as_name
from moodviz.reading.reader import read_sources
from moodviz.reading.source import File, load

Picks = Pick | Sequence[Pick] | None
Rows = RowRange | str | None
Codes = Iterable[float | str] | float | str | None
Where = Mapping[Pick, Any] | None

OPTIONS = [field.name for field in fields(Choices) if field.name != "design"]


def _picks(name: str, given: Any, design: DesignName) -> tuple[Pick, ...] | None:
    if given is None:
        return None
    picks = tuple(given) if isinstance(given, list | tuple) else (given,)
    if name == "groups":  # which are labels, and so may be any numbers
        picks = tuple(as_name(float(p)) if isinstance(p, float | np.number) else p for p in picks)
    takes_all = FORMS[design].takes_all
    most, words = (MOST_GROUPS, f"up to {MOST_GROUPS}") if takes_all else (2, "one or two")
    if not 1 <= len(picks) <= most or not all(isinstance(pick, str | int) for pick in picks):
        what = "labels" if name == "groups" else "names, or positions from 1"
        raise InputError(f"{name} takes {words} {what}; not {given!r:.60}.")
    return picks


def _for_each(name: str, picks: tuple[Pick, ...] | None, files: int) -> Sequence[Pick | None]:
    if picks and len(picks) not in (1, files):
        raise InputError(f"{name} takes one name for all the files, or one for each.")
    return [picks[i % len(picks)] if picks else None for i in range(files)]


def read(design: DesignName, files: Sequence[File | Any], **options: Any) -> Data:
    """From one file with all the samples, or from one for each."""
    if unknown := options.keys() - OPTIONS:
        raise InputError(f"There is no option {min(unknown)!r}. Choose from {', '.join(OPTIONS)}.")
    sheets, picks, groups = (
        _picks(name, options.pop(name, None), design) for name in ("sheet", "columns", "groups")
    )
    options |= {
        "rows": row_range(options.get("rows")),
        "missing": missing_codes(options.get("missing")),
        "where": conditions(options.get("where")),
        "levels": ordered_levels(options.get("levels")),
    }
    shared = Choices(design=design, columns=picks, groups=groups, **options)
    if len(files) == 1:
        if sheets and len(sheets) > 1:
            raise InputError("To read a sample from each of two sheets, give the file twice.")
        each = [replace(shared, sheet=sheets[0] if sheets else None)]
    elif shared.by_group or shared.layout not in (None, "counts"):
        raise InputError(
            "layout, group, value and groups apply to one file that holds both samples."
        )
    else:
        each = [
            replace(shared, sheet=sheet, columns=None if pick is None else (pick,))
            for sheet, pick in zip(
                _for_each("sheet", sheets, len(files)),
                _for_each("columns", picks, len(files)),
                strict=True,
            )
        ]
    return read_sources([load(file) for file in files], each)


def read_samples(
    file: File | Any,
    second: File | Any | None = None,
    *,
    sheet: Picks = None,
    layout: Layout | None = None,
    columns: Picks = None,
    group: Pick | None = None,
    value: Pick | None = None,
    groups: Picks = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    nan_policy: NanPolicy = "omit",
    rows: Rows = None,
    missing: Codes = None,
    identifier: Pick | None = None,
    dates: str | None = None,
    where: Where = None,
    replicates: str | None = None,
    levels: Picks = None,
) -> Samples:
    """Read two samples from text, a workbook or a DataFrame, or from two files with one each.

    Every option is worked out from the file. Where that cannot be done, a `ChoiceNeededError` names
    the option to set. Columns and sheets are given by name, or by position counted from 1.

    Parameters
    ----------
    file, second : path, open file or DataFrame
    sheet : str or int, optional
        The sheet of a workbook. With two files, one for both or a list with one for each.
    layout : {"columns", "rows", "groups", "counts"}, optional
        A sample in each column, a sample in each row, a column of groups beside one of values, or
        a frequency table.
    columns : list, optional
        The two columns (or rows) to compare. With two files, one for both or one for each.
    group, value : str or int, optional
        The column of groups, and that of values.
    groups : list, optional
        The two groups to compare.
    header : bool, optional
        Whether the first row holds names.
    delimiter : {"comma", "semicolon", "tab", "space", "pipe", "none"}, optional
        Or the character itself.
    decimal : {"point", "comma"}, optional
        Or the character itself.
    encoding : str, optional
        Such as "cp1251".
    nan_policy : {"omit", "raise"}
        Whether NA cells, and blank ones between values, are left out with a note, or refused.
    rows : (int, int), optional
        The first and last row to read, header included, counted from 1 as in the file.
    missing : list, optional
        Further cells that mean "missing", such as [-99, "."].
    identifier : str or int, optional
        The column that names the subjects, and so is no sample; or "none".
    dates : {"day-first", "month-first"}, optional
        How to read such dates as 03/04/2016.
    where : dict, optional
        Keeps only some rows, as {"station": "north", "year": [2011, 2012]} does.
    replicates : {"mean", "median", "separate"}, optional
        What to do where a subject has several values in one sample.
    levels : list, optional
        The words among the values, from least to most, such as ["none", "mild", "severe"].

    Returns
    -------
    Samples
        With `x`, `y`, their `names`, and `notes` on whatever was left out. `variable` is the name
        of the values' column with its unit, or None if each sample has a name of its own.

    References
    ----------
    docs/input-files.md lists the layouts, and what is set aside or asked about.

    Examples
    --------
    >>> from io import StringIO
    >>> samples = read_samples(StringIO("old,new\\n1.5,2\\n3,4.5\\n2,6"))
    >>> samples.names, samples.y.tolist()
    (('old', 'new'), [2.0, 4.5, 6.0])
    """
    given = locals()
    files = [file] if second is None else [file, second]
    return cast(Samples, read("two-samples", files, **{name: given.get(name) for name in OPTIONS}))


def read_pairs(file: File | Any, second: File | Any | None = None, **options: Any) -> Pairs:
    """Read pairs, or one sample. A pair with a missing member is left out, with a note.

    Columns are paired row by row. Two groups, or two files, are paired by a column of identifiers
    if there is one, and else in their order.

    Parameters
    ----------
    file, second : path, open file or DataFrame
    **options
        Those of `read_samples`.

    Returns
    -------
    Pairs
        With `x`, `y`, `names` and `notes`. `y` is None if the file has a single column.

    References
    ----------
    docs/input-files.md lists the layouts, and what is set aside or asked about.

    Examples
    --------
    >>> from io import StringIO
    >>> pairs = read_pairs(StringIO("before,after\\n1.5,2\\n3,NA\\n2,6"))
    >>> pairs.x.tolist(), pairs.y.tolist()
    ([1.5, 2.0], [2.0, 6.0])
    """
    return cast(Pairs, read("pairs", [file] if second is None else [file, second], **options))


def read_groups(file: File | Any, *others: File | Any, **options: Any) -> Groups:
    """Read every group or column of one file, or one group from each of several files.

    Parameters
    ----------
    file, *others : path, open file or DataFrame
    **options
        Those of `read_samples`. `columns` and `groups` may name any number, and give the order
        for a test of trend.

    Returns
    -------
    Groups
        With `samples`, `names` and `notes`. `k_sample_test` takes it as it is.

    References
    ----------
    docs/input-files.md lists the layouts, and what is set aside or asked about.

    Examples
    --------
    >>> from io import StringIO
    >>> read_groups(StringIO("a,b,c\\n1.5,2,7\\n3,4.5,1\\n2,6,5")).names
    ('a', 'b', 'c')
    """
    return cast(Groups, read("groups", [file, *others], **options))


def read_blocks(file: File | Any, *others: File | Any, **options: Any) -> Blocks:
    """Read a value of each treatment for every block, such as a subject.

    Parameters
    ----------
    file, *others : path, open file or DataFrame
        A row for each block; or columns of identifiers, treatments and values; or a file for each
        treatment. A block that lacks a value is left out, with a note.
    **options
        Those of `read_samples`. `columns` and `groups` also put the treatments in order.

    Returns
    -------
    Blocks
        With `table`, `names` and `notes`. `block_test` takes it as it is.

    References
    ----------
    docs/input-files.md lists the layouts, and what is set aside or asked about.

    Examples
    --------
    >>> from io import StringIO
    >>> read_blocks(StringIO("id,a,b,c\\n1,1.5,2,7\\n2,3,NA,1\\n3,2,6,5")).table.tolist()
    [[1.5, 2.0, 7.0], [2.0, 6.0, 5.0]]
    """
    return cast(Blocks, read("blocks", [file, *others], **options))


def read_association(file: File | Any, second: File | Any = None, **options: Any) -> Variables:
    """Read two variables that were measured on the same subjects.

    Parameters
    ----------
    file, second : path, open file or DataFrame
        A table with a column for each variable, or a file for each.
    **options
        Those of `read_samples`.

    Returns
    -------
    Variables
        With `x`, `y`, `names` and `notes`.

    References
    ----------
    docs/input-files.md lists the layouts, and what is set aside or asked about.

    Examples
    --------
    >>> from io import StringIO
    >>> read_association(StringIO("dose,gain\\n1,2.5\\n2,4\\n3,3.5\\n4,7")).x.tolist()
    [1.0, 2.0, 3.0, 4.0]
    """
    files = [file] if second is None else [file, second]
    return cast(Variables, read("association", files, **options))


def read_counts(file: File | Any, **options: Any) -> Counts:
    """Read a table of counts, or count two columns of labels.

    Parameters
    ----------
    file : path, open file or DataFrame
        A table with or without names and totals; or a row for each subject, or for each
        combination of labels with its "Freq" or "count". Labels are put in alphabetical order.
    **options
        Those of `read_samples` about the file and its rows. `columns` names the two columns of
        labels. `frequencies` names the column of counts beside them, or is "none". `totals` says
        whether a row or column that may hold totals, such as "N", does.

    Returns
    -------
    Counts
        With `table`, `expected`, `names`, `column_names` and `notes`. `count_test` takes it.

    References
    ----------
    docs/input-files.md lists the layouts, and what is set aside or asked about.

    Examples
    --------
    >>> from io import StringIO
    >>> read_counts(StringIO(",A,B,Total\\nYes,2,8,10\\nNo,8,2,10")).table.tolist()
    [[2, 8], [8, 2]]
    """
    return cast(Counts, read("counts", [file], **options))
