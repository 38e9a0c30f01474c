"""The evidence that rows are summaries, as a score of coincidence.

The score is 1 for rows that look like any data, and falls as they look more like a summary. That a
row equals the mean of those above is one piece; that its label breaks its column's pattern is
another. The pieces multiply, as chances would, but their weights are chosen: it is no probability.
"""

import re
from collections.abc import Callable

import numpy as np

from moodviz.basics.arrays import Bools, Floats
from moodviz.basics.formatting import listed, number, quoted
from moodviz.reading.grid import Grid
from moodviz.reading.numbers import NUMBER, TEXT
from moodviz.reading.table.arithmetic import ColumnSummaries, best_match, counts_rows, last_place
from moodviz.reading.units import is_malformed

# Below these scores, rows are set aside, asked about, and mentioned.
SURE, DOUBTFUL, NOTABLE = 1e-5, 5e-4, 5e-3
# The scores of a row with such a label.
AMONG_ROW_NUMBERS, BREAKS_THE_PATTERN, ANY_LABEL, _AFTER_A_GAP = 1e-4, 2e-3, 0.1, 0.02
MOST_ROWS, EXAMINED, PROFILED = 14, 12, 2000
_UNEXPLAINED_ROW = 30  # times less convincing
AS_SUMMARY = "as a summary of the values"


def shape(text: str) -> str:
    return re.sub(r"\d+", "0", text)


def score_of_labels(grid: Grid, end: int) -> float:
    """The score of coincidence for the labels of the rows from `end` on."""
    above, rest = grid.rows(slice(max(0, end - 300), end)), grid.rows(slice(end, None))
    score, kinds = 1.0, above.kinds
    for column in np.flatnonzero(rest.kinds[0, :EXAMINED] == TEXT).tolist():
        label, codes = rest.text(0, column), above.codes[:, column]
        if (grid.codes[-600:, column] == rest.codes[0, column]).sum() > 1 or is_malformed(label):
            continue
        labels = [grid.vocabulary.text(code) for code in np.unique(codes).tolist()]
        if len(labels) == 1 and labels[0]:  # then this is the second group
            continue
        shapes = set(map(shape, labels))
        if (kinds[:, column] == NUMBER).all() and counts_rows(above.values(column)) and end > 2:
            others = np.delete(rest.kinds[0], column) == NUMBER
            score = min(score, AMONG_ROW_NUMBERS if others.sum() > 1 else BREAKS_THE_PATTERN)
        elif (
            (len(shapes) == 1 and shape(label) not in shapes)
            or 1 < len(labels) <= len(codes) / 2
            or (kinds[:, column] == NUMBER).all()
        ):
            fewer = (rest.kinds[0] == NUMBER).sum() < (kinds[:, column + 1 :] == NUMBER).sum(
                axis=1
            ).min()
            score = min(score, AMONG_ROW_NUMBERS if fewer and end > 2 else BREAKS_THE_PATTERN)
        else:
            score = min(score, ANY_LABEL)
    gap = grid.row_numbers[end] - grid.row_numbers[end - 1] > np.diff(above.row_numbers).max(
        initial=1
    )
    return score * _AFTER_A_GAP if gap else score


def weigh_last_rows(values: Floats, label_score: Callable[[int], float]) -> tuple[int, float]:
    """Where the data most likely ends, and the score of coincidence for the rows after that."""
    best = len(values), 1.0
    for end in range(max(2, len(values) - MOST_ROWS), len(values)):
        label = label_score(end)
        # A long table is examined only where a label, or a look at its first rows, gives cause.
        if len(values) > PROFILED and label == 1 and end < len(values) - 3:
            continue
        columns = [ColumnSummaries(column) for column in values[:end].T]
        first = best_match(columns, values[end])
        # The less its label says, the better the first row's numbers must match.
        if label > AMONG_ROW_NUMBERS and first is None:
            continue
        if label > BREAKS_THE_PATTERN and not (first and first[0] < 0.5 and end > 2):
            continue
        matches = [first, *(best_match(columns, row) for row in values[end + 1 :])]
        found = {name: score for score, name in filter(None, matches)}  # none counts twice
        score = label * float(np.prod(list(found.values())))
        explained = len(found) >= len(matches) / 2
        if label <= AMONG_ROW_NUMBERS:
            explained = all(label_score(row) < 1 for row in range(end, len(values)))
        elif label > BREAKS_THE_PATTERN:
            score *= _UNEXPLAINED_ROW ** (len(matches) - len(found))
        if explained and score < best[1]:
            best = end, score
    return best


def own_summaries(name: str, values: Floats, keep: bool, notes: list[str]) -> Bools:
    """Which of a sample's last values summarise the others, as under columns of unequal length.

    With `keep`, they are only mentioned.
    """
    present, found = np.flatnonzero(~np.isnan(values)), np.zeros(len(values), bool)
    if len(present) > PROFILED:
        return found
    end, score = weigh_last_rows(values[present, np.newaxis], lambda _: 1.0)
    last = listed([number(value) for value in values[present[end:]].tolist()])
    # Round made-up numbers often hit their mean, so a lone value must have new digits too.
    lone = len(present) - end == 1 and last_place(values[present[-1]]) >= min(
        map(last_place, values[present[:end]].tolist())
    )
    if score < SURE and not (lone or keep):
        found[present[end:]] = True
        notes.append(f"Skipped {last} at the end of {quoted(name)} {AS_SUMMARY}.")
    elif score < DOUBTFUL:
        notes.append(f"Read {last} at the end of {quoted(name)} as data, not {AS_SUMMARY}.")
    return found
