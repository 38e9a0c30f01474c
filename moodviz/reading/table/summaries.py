"""Rows among or below the values that are not data: summaries, footnotes, another table."""

import math
import re
from dataclasses import replace

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.reading.choices import ChoiceNeededError
from moodviz.reading.grid import Grid
from moodviz.reading.ledger import Ledger
from moodviz.reading.numbers import BLANK, NUMBER, TEXT
from moodviz.reading.table.arithmetic import (
    ColumnSummaries,
    best_match,
    counts_rows,
    independent_columns,
)
from moodviz.reading.table.body import Body
from moodviz.reading.table.evidence import (
    AMONG_ROW_NUMBERS,
    ANY_LABEL,
    AS_SUMMARY,
    BREAKS_THE_PATTERN,
    DOUBTFUL,
    EXAMINED,
    MOST_ROWS,
    NOTABLE,
    PROFILED,
    SURE,
    score_of_labels,
    weigh_last_rows,
)
from moodviz.reading.table.index import summaries_by_index
from moodviz.reading.table.words import ALSO_NAMES, SUMMARY
from moodviz.reading.units import is_malformed

_MOST_BLOCKS = 200
_FORMULA_OF_A_RANGE = re.compile(r"(of:)?=.*\d\]?:\.?\$?[A-Z]")


def _without(grid: Grid, rows: list[int], reason: str, ledger: Ledger) -> Grid:
    ledger.skip_rows(grid, rows, reason)
    return grid.rows(np.delete(np.arange(len(grid.codes)), rows)) if rows else grid


def _table(grid: Grid, missing: list[float]) -> Floats:
    """The first columns that have numbers."""
    columns = np.flatnonzero((grid.rows(slice(PROFILED)).kinds == NUMBER).any(axis=0))[:EXAMINED]
    values = np.array([grid.values(c) for c in columns.tolist()]).reshape(-1, len(grid.codes)).T
    return np.where(np.isin(values, missing), np.nan, values)


def _formulas(grid: Grid, ledger: Ledger, missing: list[float]) -> Grid:
    """A workbook's rows in which every number is a formula over the cells of its column."""
    rows = [
        row
        for row in np.flatnonzero(np.isin(grid.row_numbers, [n for n, _ in grid.summaries]))[
            :_MOST_BLOCKS
        ].tolist()
        if row
        and all(
            (grid.row_numbers[row], column) in grid.summaries
            for column in np.flatnonzero(grid.rows(slice(row, row + 1)).kinds == NUMBER).tolist()
        )
    ]
    return _without(grid, rows, AS_SUMMARY, ledger)


def _named_by_the_index(grid: Grid, ledger: Ledger, missing: list[float]) -> Grid:
    rows = summaries_by_index(grid, _table(grid, missing)) if grid.index_words else []
    return _without(grid, rows, "as a summary, going by the index", ledger)


def _footnotes(grid: Grid, ledger: Ledger, missing: list[float]) -> Grid:
    """Last rows without numbers: a sentence, anything after a gap, formulas over the rows above."""
    end, first = len(grid.codes), max(1, len(grid.codes) - 3 * MOST_ROWS)
    last = grid.rows(slice(first, None))
    numberless = ~(last.kinds == NUMBER).any(axis=1)
    for row in reversed(range(first, end)):
        if not numberless[row - first]:
            break
        texts = grid.texts(row, 20)
        if any(_FORMULA_OF_A_RANGE.match(text) or "±" in text for text in texts):
            end = row
        elif any(is_malformed(text) or text[:2] in ("..", "…") for text in texts):
            break
        elif (last.kinds[row - first] == TEXT).any():
            sentence = len(texts) == 1 and re.search(r"\S+ \S+ \S|^[*†]|: ", texts[0])
            labelled = any(
                code in grid.codes[:row, i] for i, code in enumerate(grid.codes[row, :20]) if code
            )
            if (sentence or grid.row_numbers[row] > grid.row_numbers[row - 1] + 1) and not labelled:
                end = row
    return _without(grid, list(range(end, len(grid.codes))), "below the values", ledger)


def _subtotals(grid: Grid, ledger: Ledger, missing: list[float]) -> Grid:
    """Rows with a word among the row numbers, that summarise the block beside them or all rows."""
    kinds = grid.kinds[:, :EXAMINED]
    worded = np.zeros(len(kinds), bool)
    for column in np.flatnonzero(
        (kinds == TEXT).any(axis=0) & (kinds == NUMBER).any(axis=0)
    ).tolist():
        if counts_rows(grid.values(column)[kinds[:, column] == NUMBER]):
            worded |= kinds[:, column] == TEXT
    edges = [0, *(np.flatnonzero(np.diff(worded)) + 1).tolist(), len(worded)]
    if not 2 < len(edges) < _MOST_BLOCKS:
        return grid
    values = _table(grid, missing)
    rows: list[int] = []
    everything = [ColumnSummaries(column) for column in values[~worded].T]
    for i in range(0 if worded[0] else 1, len(edges) - 1, 2):
        run = range(edges[i], edges[i + 1])
        block = values[edges[i - 1] : edges[i]] if i else values[edges[1] : edges[2]]
        blocks = [ColumnSummaries(column) for column in block.T], everything
        matches = [best_match(each, values[row]) for row in run[:MOST_ROWS] for each in blocks]
        if len(run) <= MOST_ROWS and any(m and m[0] * AMONG_ROW_NUMBERS < SURE for m in matches):
            rows += run
    return _without(grid, rows, AS_SUMMARY, ledger)


def _blocks(labels: Ints) -> list[tuple[int, int, int]]:
    """Where each group starts and ends, and the next starts; none unless lone labels part them."""
    starts = np.flatnonzero(np.diff(labels, prepend=-1, append=-1))
    long = np.flatnonzero(np.diff(starts) > 2)
    firsts, ends = starts[long], starts[long + 1]
    if not 1 < len(long) < _MOST_BLOCKS:
        return []
    following = np.append(firsts[1:], len(labels))
    together = np.isin(labels, labels[firsts]).sum() == (ends - firsts).sum()
    if not together or len(set(labels[firsts])) < len(long) or (ends == following).any():
        return []
    return list(zip(firsts.tolist(), ends.tolist(), following.tolist(), strict=True))


def _group_subtotals(grid: Grid, ledger: Ledger, missing: list[float]) -> Grid:
    """Rows with a label of their own after each group's rows, that summarise the group."""
    for column in np.flatnonzero((grid.rows(slice(PROFILED)).kinds == TEXT).any(axis=0))[:EXAMINED]:
        if not (blocks := _blocks(grid.codes[:, column])):
            continue
        values, score, rows = _table(grid, missing), BREAKS_THE_PATTERN, []
        for first, end, following in blocks:
            own = [ColumnSummaries(each) for each in values[first:end].T]
            matches = [best_match(own, row) for row in values[end:following][:MOST_ROWS]]
            score *= matches[0][0] if matches[0] else math.inf
            rows += [end + i for i, match in enumerate(matches) if match]
        if score < SURE:
            return _without(grid, rows, AS_SUMMARY, ledger)
    return grid


def _named_as_summaries(grid: Grid) -> int:
    end = len(grid.codes)
    while end > 2 and SUMMARY.fullmatch(grid.texts(end - 1, 1)[0]):
        label = grid.codes[end - 1][grid.codes[end - 1] > 0][0]
        if (grid.codes == label).sum() > 1:  # a group of that name
            break
        end -= 1
    return end


def _weigh(grid: Grid, missing: list[float]) -> tuple[int, float]:
    values = independent_columns(_table(grid, missing))
    return weigh_last_rows(values, lambda end: score_of_labels(grid, end))


def _first_summaries(grid: Grid, ledger: Ledger, missing: list[float]) -> Grid:
    """Labelled rows that summarise those below them."""
    top = grid.rows(slice(PROFILED))
    upturned = replace(top, codes=top.codes[::-1], row_numbers=-top.row_numbers[::-1])
    rows = len(top.codes)
    if len(grid.codes) > PROFILED or not (top.kinds[0] == TEXT).any():
        return grid
    end, score = _weigh(upturned, missing)
    if score < SURE and score_of_labels(upturned, end) <= ANY_LABEL:
        return _without(grid, list(range(rows - end)), AS_SUMMARY, ledger)
    return grid


def _only_sounds_like_one(grid: Grid, row: int, missing: list[float]) -> bool:
    """Max may be a person and SD a state, among other names and with numbers that match nothing."""
    values = _table(grid, missing)
    return (
        grid.texts(row, 1)[0].casefold() in ALSO_NAMES
        and score_of_labels(grid, row) >= ANY_LABEL
        and best_match([ColumnSummaries(column) for column in values[:row].T], values[row]) is None
    )


def _numbered_like_data(grid: Grid, end: int) -> bool:
    """Whether row numbers run on through the last rows, which have no label of their own."""
    return grid.counts_up(grid.codes[:, 0]) and score_of_labels(grid, end) >= ANY_LABEL


def _still_in_a_group(grid: Grid, row: int) -> bool:
    """Whether it has the label of the row above it, which the last row lacks."""
    above, own, last = grid.codes[[row - 1, row, -1]]
    return bool(((own == above) & (own != last) & (grid.vocabulary.kinds[own] == TEXT)).any())


def _last_summaries(grid: Grid, ledger: Ledger, missing: list[float]) -> Grid:
    rows, named = len(grid.codes), _named_as_summaries(grid)
    end, score = _weigh(grid, missing)
    while end < rows and _still_in_a_group(grid, end):  # a coincidence just above a summary
        end += 1
    if score < SURE and _numbered_like_data(grid, end):
        score = SURE
    if named < rows and score >= SURE and _only_sounds_like_one(grid, named, missing):
        end, score = named, DOUBTFUL if grid.from_frame else SURE
    elif named < rows:
        end, score = min(named, end if score < DOUBTFUL else rows), 0.0
    # A heading such as "Mean, Mean" goes with the summaries under it.
    while 2 < end < rows and set(grid.rows(slice(end - 1, end)).kinds.flat) <= {BLANK, TEXT}:
        if any(map(is_malformed, grid.texts(end - 1, 20))):
            break
        end -= 1
    if score < SURE:
        return _without(grid, list(range(end, rows)), AS_SUMMARY, ledger)
    if score < DOUBTFUL:
        question = f"From row {grid.quoted_row(end)} on, it may be data or a summary of it."
        ranges = [f"{ledger.first_row}-{last}" for last in grid.row_numbers[[end - 1, -1]]]
        raise ChoiceNeededError(question, "rows", ranges)
    if score < NOTABLE:
        _mention(grid, end, ledger)
    return grid


def _mention(grid: Grid, end: int, ledger: Ledger) -> None:
    ledger.notes.append(
        f"Row {grid.quoted_row(end)} was read as data, but may summarise the rows above it. "
        f"To leave it out, set rows to {ledger.first_row}-{grid.row_numbers[end - 1]}."
    )


def _another_table(grid: Grid, ledger: Ledger, missing: list[float]) -> Grid:
    """A gap, then a row of names over more numbers."""
    has_numbers = (grid.kinds == NUMBER).any(axis=1)
    after_gap = np.flatnonzero(np.diff(grid.row_numbers) > 1) + 1
    starts = [
        row
        for row in after_gap[~has_numbers[after_gap]][:_MOST_BLOCKS].tolist()
        if has_numbers[row:].any()
        and (len(grid.texts(row, 2)) > 1 or not has_numbers[row + 1])
        and (grid.rows(slice(row, row + 1)).kinds == TEXT).any()
        and not any(map(is_malformed, grid.texts(row, 20)))
    ]
    if not starts:
        return grid
    numbers = grid.row_numbers
    firsts, ends = [ledger.first_row, *numbers[starts].tolist()], [*starts, len(numbers)]
    ranges = [f"{first}-{numbers[end - 1]}" for first, end in zip(firsts, ends, strict=True)]
    question = f"Another table seems to start at row {grid.quoted_row(starts[0])}."
    raise ChoiceNeededError(question, "rows", ranges)


_BY_ARITHMETIC = [_subtotals, _group_subtotals, _last_summaries, _first_summaries]
_FOR_FILES = [_formulas, _another_table, _footnotes, *_BY_ARITHMETIC]
_FOR_FRAMES = [_named_by_the_index, *_BY_ARITHMETIC]


def only_data(body: Body, last_row_given: bool, missing: list[float], ledger: Ledger) -> Body:
    """Where the user has said which row is the last, only certain evidence goes against that."""
    grid = body.grid
    if not (body.kinds == NUMBER).any():
        return body
    if not last_row_given:
        for rule in _FOR_FRAMES if grid.from_frame else _FOR_FILES:
            grid = rule(grid, ledger, missing)
        return replace(body, grid=grid)
    grid = _group_subtotals(_subtotals(grid, ledger, missing), ledger, missing)
    end, score = _weigh(grid, missing)
    if score < SURE:
        _mention(grid, end, ledger)
    return replace(body, grid=grid)
