"""What differs where an exercise has a table of counts: its first step, its forms and its slips."""

from collections.abc import Iterator, Sequence

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import listed, number, rounded
from moodviz.engines.curves import after_yates
from moodviz.errors import InputError
from moodviz.practice.marking import Known, Mark, Task
from moodviz.practice.problems import Exercise
from moodviz.practice.route import Form
from moodviz.practice.typed import numbers_in

ABOUT_FREEDOM = "It has (rows − 1) × (columns − 1)."


def _numbers_task(
    title: str, prompt: str, right: dict[str, Floats], slips: Sequence[tuple[str, str, Floats]] = ()
) -> Task:
    """With a box for each list of numbers. A slip has its name, what to say, and all its lists."""

    def judge(given: Sequence[str]) -> Mark:
        typed = []
        for (box, values), text in zip(right.items(), given, strict=True):
            try:
                typed.append(numbers_in(text, [len(values)]))
            except InputError as error:
                raise InputError(f"{box}. {error}") from None

        def wrong(lists: Sequence[Floats]) -> list[str]:
            return [
                f"“{box}”"
                for box, theirs, ours in zip(right, typed, lists, strict=True)
                if not all(map(Known.equals, map(Known, ours.tolist()), theirs))
            ]

        if not (boxes := wrong(list(right.values()))):
            return Mark(True, "")
        for slip, remark, lists in slips:
            if not wrong(list(lists)):
                return Mark(False, remark, slip)
        return Mark(False, f"Look again at {listed(boxes)}.")

    lists = (f"{box}: {' '.join(number(round(v, 2)) for v in each)}" for box, each in right.items())
    return Task(
        title, f"{prompt} Put spaces between the numbers.", "; ".join(lists), judge, [*right]
    )


def first_task(exercise: Exercise) -> Task:
    table, expected = exercise.counts.table, exercise.counts.expected
    if exercise.statistic.has_sides:
        totals = {"The rows' totals": table.sum(axis=1), "The columns' totals": table.sum(axis=0)}
        return _numbers_task("The totals", "Add up each row, and each column.", totals)
    evenly = "That shares them out evenly. Use the row's total × the column's ÷ the grand total."
    even = (np.broadcast_to(table.mean(axis, keepdims=True), table.shape) for axis in (0, 1, None))
    return _numbers_task(
        "The expected counts",
        "Find the count that each cell would be expected to have under the null hypothesis, to "
        "two decimals.",
        dict(zip(exercise.story.names, expected, strict=True)),
        [("even shares", evenly, each) for each in even],
    )


def forms(exercise: Exercise) -> list[Form]:
    """The solution's comes first."""
    result, symbol = exercise.result, exercise.statistic.symbol
    found = [Form(symbol, result.statistic)]
    if result.problem and result.problem.yates:
        remark = f"That has Yates's correction. Without it, {symbol} = {rounded(result.statistic)}."
        corrected = float(after_yates(result.statistic, result.problem.yates))
        found.append(Form(symbol, corrected, remark, "with Yates's correction"))
    return found


def slips(exercise: Exercise) -> Iterator[tuple[str, str, float]]:
    """In the statistic."""
    table, expected = exercise.counts.table, exercise.counts.expected
    if exercise.statistic.has_sides:
        yield "expected", "That is its expected value. Give the count itself.", expected[0, 0]
        return
    squares = (table - expected) ** 2
    yield "not divided", "Divide each square by its expected count.", squares.sum()
    if table.all():
        by_observed = "That divides by the observed counts. Divide by the expected ones."
        yield "by observed", by_observed, (squares / table).sum()
    yield (
        "one row",
        "That is the first row alone. Add every cell's term.",
        (squares / expected)[0].sum(),
    )


def wrong_freedoms(exercise: Exercise) -> set[int]:
    r, c = exercise.counts.table.shape
    return {r - 1, c - 1, r, c, r * c - 1, r * c, r + c - 2, int(exercise.counts.table.sum()) - 1}
