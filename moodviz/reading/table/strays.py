"""Columns that would pass for one more sample, where nobody has picked the columns."""

import numpy as np

from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading.choices import NO_IDENTIFIER, ChoiceNeededError, Choices
from moodviz.reading.numbers import MISSING
from moodviz.reading.table.arithmetic import last_place
from moodviz.reading.table.columns import Columns
from moodviz.reading.table.words import SUMMARY, named_alike

_FEWEST_ROWS, _PROFILED, _EXAMINED = 4, 2000, 101


def _ask_if_identifiers(columns: Columns, numeric: list[int]) -> None:
    """About a first column of distinct whole numbers, where the others hold another kind."""
    first, *others = (columns.values(column)[:_PROFILED] for column in numeric[:_EXAMINED])
    rest, names = np.concatenate(others), [columns.body.names[column] for column in numeric[:3]]
    rest = rest[~np.isnan(rest)]
    if len(np.unique(first)) < max(len(first), _FEWEST_ROWS) or not (first % 1 == 0).all():
        return
    if (columns.body.given_names and named_alike(names)) or not len(rest) or first.min() < 0:
        return
    consecutive = np.ptp(first) == len(first) - 1 and all(
        np.ptp(o) != np.ptp(first) for o in others
    )
    far = first.min() > 3 * rest.max() or (consecutive and first.min() == 1 and len(first) > 5)
    if far or (rest % 1 != 0).mean() > 0.6:
        question = f"{quoted(names[0])} could hold identifiers, or a sample."
        raise ChoiceNeededError(question, "identifier", [names[0], NO_IDENTIFIER])


def _summarises_rows(columns: Columns, column: int, before: list[int]) -> bool:
    """Whether it is their mean, median or sum: to the last digit, or roughly and by name."""
    table = np.column_stack([columns.values(each)[:_PROFILED] for each in [*before, column]])
    table = table[np.isfinite(table).all(axis=1)]
    data, last = table[:, :-1], table[:, -1]
    if len(last) < 2 or not np.ptp(last):
        return False
    named = SUMMARY.fullmatch(columns.body.names[column])
    shares = data.mean(axis=1), data.sum(axis=1)
    if named:
        summaries = *shares, np.median(data, axis=1), data.std(axis=1, ddof=1)
        return any(np.allclose(last, each, 0.02, np.ptp(last) / 10) for each in summaries)
    # It may have been computed before the others were rounded.
    own, theirs = (min(map(last_place, part[:30].ravel().tolist())) for part in (last, data))
    errors = (0.501 * (own + terms * theirs) for terms in (1, len(before)))
    return len(last) >= _FEWEST_ROWS and any(
        np.allclose(last, each, 1e-6, min(error, float(np.ptp(last)) / 100))
        for each, error in zip(shares, errors, strict=True)
    )


def sample_columns(columns: Columns, choices: Choices, notes: list[str]) -> list[int]:
    """The columns of numbers that are pairs or groups."""
    numeric, body = list(columns.numeric), columns.body
    for column in columns.empty:
        says_so = (body.kinds[:, column] == MISSING).any() or column < max(numeric, default=0)
        if len(numeric) == 1 or (choices.takes_all and says_so):
            raise InputError(
                f"{quoted(body.names[column])} has no values. To go on without it, name the "
                "others in columns (--columns)."
            )
    if len(numeric) > 1 and choices.identifier is None and not body.grid.from_lists:
        _ask_if_identifiers(columns, numeric)
    for width in range(2, min(len(numeric), _EXAMINED)) if choices.takes_all else ():
        rest = numeric[width:]
        if len(rest) < 5 and all(_summarises_rows(columns, c, numeric[:width]) for c in rest):
            notes += [
                f"{quoted(body.names[c])} summarises each row, so it is no group." for c in rest
            ]
            return numeric[:width]
    return numeric
