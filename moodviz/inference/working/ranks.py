"""The table that every working starts from: the values in order, with their ranks and scores."""

from collections.abc import Sequence

import numpy as np

from moodviz.basics.formatting import less_shift, listed, number
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.inference.outcome import Outcome
from moodviz.inference.working.steps import Step, figure
from moodviz.samples.linked import Bivariate, Blocked
from moodviz.samples.pooled import Pooled
from moodviz.statistics import DESIGNS

MOST_ROWS = 40  # which fit a printed page


def lanes_of(result: Outcome, pooled: Pooled) -> list[str]:
    """What each label stands for: by the groups' own names, where the result has them."""
    return list(getattr(result, "names", ())) or DESIGNS[result.design].lanes(pooled)


def _linked_columns(result: Outcome, pooled: Blocked | Bivariate) -> dict[str, list[Cell]]:
    """A row for each block, or for each pair."""
    if isinstance(pooled, Blocked):
        values, ranks = (
            pooled.as_table(each).T.tolist() for each in (pooled.values, pooled.midranks)
        )
        columns: dict[str, list[Cell]] = {"Block": [*range(1, pooled.m + 1)]}
        for j, name in enumerate(lanes_of(result, pooled)):
            both = zip(values[j], ranks[j], strict=True)
            columns[f"{j + 1}: {name}"] = [f"{number(a, 12)} ({number(b)})" for a, b in both]
        return columns
    variables = {"x": pooled.x, "y": pooled}
    columns = {name: each.values[each.group].tolist() for name, each in variables.items()}
    for name, each in variables.items() if result.definition.on_ranks else ():
        columns[f"Rank of {name}"] = each.midranks[each.group].tolist()
    return columns


def ranks_table(result: Outcome, pooled: Pooled, most: int | None = None) -> Tabular:
    """The observations in ascending order, or the first `most` of them."""
    statistic, design = result.definition, DESIGNS[result.design]
    if isinstance(pooled, Blocked | Bivariate):
        columns = _linked_columns(result, pooled)
        return Tabular(list(columns), list(zip(*columns.values(), strict=True))[:most])
    order = np.argsort(pooled.group, kind="stable")[:most]
    groups, lanes = pooled.group[order], lanes_of(result, pooled)
    lane, value = design.headings
    if result.center:
        value = "Distance from its median" if statistic.on_distances else "Centred value"
    columns = {
        lane: [lanes[label] for label in pooled.labels[order].tolist()],
        value: pooled.values[groups].tolist(),
    }
    if statistic.on_ranks:
        columns["Rank"] = pooled.midranks[groups].tolist()
        for name, scores in statistic.score_columns(pooled, result.ties).items():
            if not np.array_equal(scores, pooled.midranks):
                columns[name] = scores[groups].tolist()
    return Tabular(list(columns), list(zip(*columns.values(), strict=True)))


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


def ranking(result: Outcome, pooled: Pooled) -> Step:
    statistic, table = result.definition, ranks_table(result, pooled, MOST_ROWS)
    parts = [_prepared(result), DESIGNS[result.design].first_step(result)]
    if statistic.on_ranks and pooled.tied:
        parts.append("Tied values share the mean of their ranks.")
    if len(table.header) > 3:
        parts.append(statistic.about_scores(pooled, result.ties))
    count = pooled.m if isinstance(pooled, Blocked) else pooled.total
    if count > MOST_ROWS:
        parts.append(f"These are the first {MOST_ROWS} of {count:,}.")
    rows: list[Sequence[Cell]] = [
        [*row[:3], *(figure(each) if isinstance(each, float) else each for each in row[3:])]
        for row in table.rows
    ]
    title = "The ranks" if statistic.on_ranks else "The values"
    return Step(title, " ".join(filter(None, parts)), table=Tabular(table.header, rows))
