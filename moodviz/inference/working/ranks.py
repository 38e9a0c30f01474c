"""The table that every working starts from: the values in order, with their ranks and scores."""

from collections.abc import Sequence
from functools import singledispatch

import numpy as np

from moodviz.basics.formatting import less_shift, listed
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.inference.outcome import Outcome
from moodviz.inference.working.steps import Step, figure
from moodviz.samples.pooled import Pooled
from moodviz.statistics import DESIGNS, Statistic

MOST_ROWS = 40  # which fit a printed page


def lanes_of(result: Outcome, pooled: Pooled) -> list[str]:
    """What each label stands for: by the groups' own names, where the result has them."""
    design = DESIGNS[result.design]
    return list(result.names) if design.takes_many and result.names else design.lanes(pooled)


@singledispatch
def columns_of(pooled: Pooled, result: Outcome) -> dict[str, list[Cell]]:
    """The observations in ascending order. Data that are pooled otherwise register their own."""
    statistic, design = result.definition, DESIGNS[result.design]
    order = np.argsort(pooled.group, kind="stable")
    groups, lanes = pooled.group[order], lanes_of(result, pooled)
    lane, value = design.headings
    if result.center:
        value = "Distance from its median" if statistic.on_distances else "Centred value"
    columns: dict[str, list[Cell]] = {
        lane: [lanes[label] for label in pooled.labels[order].tolist()],
        value: pooled.values[groups].tolist(),
    }
    if statistic.on_ranks:
        columns["Rank"] = pooled.midranks[groups].tolist()
        for name, scores in statistic.score_columns(pooled, result.ties).items():
            if not np.array_equal(scores, pooled.midranks):
                columns[name] = scores[groups].tolist()
    return columns


@singledispatch
def saved_columns_of(pooled: Pooled, result: Outcome) -> dict[str, list[Cell]]:
    """The same for a spreadsheet, which needs one number in each cell."""
    return columns_of(pooled, result)


def _table(columns: dict[str, list[Cell]]) -> Tabular:
    return Tabular(list(columns), list(zip(*columns.values(), strict=True)))


def ranks_table(result: Outcome, pooled: Pooled) -> Tabular:
    return _table(saved_columns_of(pooled, result))


def _prepared(result: Outcome) -> str:
    done = []
    if result.round_to is not None:
        done.append(f"round to {result.round_to} decimals")
    if result.shift:
        done.append(f"replace each x by {less_shift('x', result.shift)}")
    if result.center:
        distance = "its distance from" if result.definition.on_distances else "its difference from"
        done.append(f"replace each value by {distance} its own sample's median")
    return f"First {listed(done)}." if done else ""


@singledispatch
def ranking(statistic: Statistic, result: Outcome, pooled: Pooled) -> Step:
    """A kind of statistic that ranks nothing registers its own first table."""
    table = _table(columns_of(pooled, result))
    parts = [_prepared(result), DESIGNS[result.design].first_step(result)]
    if statistic.on_ranks and pooled.tied:
        parts.append("Tied values share the mean of their ranks.")
    if len(table.header) > 3:
        parts.append(statistic.about_scores(pooled, result.ties))
    if (count := len(table.rows)) > MOST_ROWS:
        parts.append(f"These are the first {MOST_ROWS} of {count:,}.")
    rows: list[Sequence[Cell]] = [
        [*row[:3], *(figure(each) if isinstance(each, float) else each for each in row[3:])]
        for row in table.rows[:MOST_ROWS]
    ]
    title = "The ranks" if statistic.on_ranks else "The values"
    return Step(title, " ".join(filter(None, parts)), table=Tabular(table.header, rows))
