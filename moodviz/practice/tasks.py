"""The five steps of an exercise: what each asks, how it is marked, and its answer."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from moodviz.basics.formatting import number, rounded
from moodviz.basics.options import ALTERNATIVES
from moodviz.errors import InputError
from moodviz.practice import decision, ranking
from moodviz.practice.dice import Dice
from moodviz.practice.marking import Mark, marked, numbers_in, statements_in
from moodviz.practice.problems import Exercise
from moodviz.practice.ranking import Rows
from moodviz.practice.statistic import known_statistics
from moodviz.statistics import PAIRS
from moodviz.statistics.designs import SIGN

_DASH = re.compile(r"(?<!\S)[-–—−](?!\S)")  # which holds the place of a difference of 0


@dataclass(frozen=True)
class Task:
    """The student fills its `boxes`, or else picks one of its `options`."""

    title: str
    prompt: str
    answer: str
    judge: Callable[[Sequence[str]], Mark]
    boxes: Sequence[str] = ()
    options: Sequence[str] = ()

    def mark(self, given: Sequence[str]) -> Mark:
        try:
            return self.judge(given)
        except InputError as error:
            return Mark(False, str(error))


def choice(title: str, prompt: str, marks: Mapping[str, Mark]) -> Task:
    right = next(option for option, mark in marks.items() if mark.is_right)
    nothing = Mark(False, "Choose one of the answers.")
    return Task(title, prompt, right, lambda given: marks.get(given[0], nothing), (), [*marks])


def _hypotheses(exercise: Exercise) -> Task:
    result, null = exercise.result, exercise.design.hypothesis
    any_difference = f"there is {result.difference().removeprefix('of ')}"

    def both(first: str, second: str) -> str:
        return f"Null: {first}. Alternative: {second}."

    marks = {}
    for side in ALTERNATIVES if exercise.statistic.has_sides else ALTERNATIVES[:1]:
        claim = any_difference if side == "two-sided" else result.claim(side)
        mark = Mark(False, "That is the other direction.", decision.WRONG_TAIL)
        if side == exercise.alternative:
            mark, sought = Mark(True, ""), claim
        elif side == "two-sided":
            mark = Mark(False, "The question names a direction, so the test is one-sided.")
        elif exercise.alternative == "two-sided":
            mark = Mark(False, "The question names no direction, so the test is two-sided.")
        marks[both(null, claim)] = mark
    if len(exercise.samples) > 2 and not exercise.statistic.has_sides:
        every = f"every {exercise.design.member} differs from every other"
        marks[both(null, every)] = Mark(False, "It is enough that one differs from the rest.")
    turned = "The null hypothesis says that nothing is going on. We seek evidence against it."
    marks[both(sought, null)] = Mark(False, turned)
    order = Dice("hypotheses", str(exercise.samples)).shuffled([*marks])
    return choice("The hypotheses", "Which are they?", {each: marks[each] for each in order})


def _ranks(exercise: Exercise) -> Task:
    ranks = ranking.ranks_of(exercise)
    are_differences = exercise.statistic is SIGN
    # Ranks may carry the signs of their differences.
    signs_matter = are_differences or exercise.design is not PAIRS

    def plain(rows: Rows) -> Rows:
        rows = [[round(v if signs_matter else abs(v), 6) for v in row] for row in rows]
        return rows if ranks.keeps_order else [sorted(row) for row in rows]

    def judge(given: Sequence[str]) -> Mark:
        rows = []
        for i, (box, text) in enumerate(zip(ranks.boxes, given, strict=True)):
            counts = [len(each[i]) for each in (ranks.right, *(slip[2] for slip in ranks.slips))]
            try:
                rows.append([typed.value for typed in numbers_in(_DASH.sub("0", text), counts)])
            except InputError as error:
                raise InputError(f"{box}. {error}") from None
        if not signs_matter and len(rows[0]) > len(ranks.right[0]):
            rows = [[rank for rank in rows[0] if rank]]  # a 0 only holds its pair's place
        if plain(rows) == plain(ranks.right):
            return Mark(True, "")
        for slip, remark, slipped in ranks.slips:
            if plain(rows) == plain(slipped):
                return Mark(False, remark, slip)
        pairs = zip(ranks.boxes, plain(rows), plain(ranks.right), strict=True)
        box = next(box for box, theirs, ours in pairs if theirs != ours)
        return Mark(False, f"Look again at the box “{box}”.")

    listed = [" ".join(map(number, row)) for row in ranks.right]
    letters = exercise.story.names if len(listed) > 2 else exercise.design.letters(len(listed))
    answer = "; ".join(f"{a}: {b}" for a, b in zip(letters, listed, strict=True))
    title = "The differences" if are_differences else "The ranks"
    prompt = f"{ranks.prompt} Put spaces between the numbers."
    return Task(title, prompt, answer if listed[1:] else listed[0], judge, ranks.boxes)


def _statistic(exercise: Exercise) -> Task:
    statistic, value = exercise.statistic, exercise.result.statistic

    def judge(given: Sequence[str]) -> Mark:
        (typed,) = numbers_in(given[0], [1])
        return marked(typed, known_statistics(exercise), "Check the formula, and your arithmetic.")

    assert exercise.result.pooled is not None
    scores = statistic.about_scores(exercise.result.pooled, "midrank")
    prompt = f"{statistic.symbol} is {statistic.meaning}. {scores}".strip()
    answer = f"{statistic.symbol} = {rounded(value, 5)}"
    return Task("The statistic", prompt, answer, judge, [f"The value of {statistic.symbol}"])


def _evidence(exercise: Exercise) -> Task:
    def judge(given: Sequence[str]) -> Mark:
        limits, p = (text.strip() for text in given)
        if not (limits or p):
            raise InputError("Give the critical value, or else the p-value.")
        marks = [
            marked(typed, decision.known_limits(exercise, sign), decision.HINT)
            for sign, typed in (statements_in(limits) if limits else ())
        ]
        if p and (bounds := statements_in(p))[0][0]:
            marks.append(decision.marked_bounds(exercise, bounds))
        elif p:
            (typed,) = numbers_in(p, [1])
            marks.append(marked(typed, decision.known_pvalues(exercise), decision.HINT))
        return next((mark for mark in marks if not mark.is_right), marks[0])

    prompt = f"Give either one, from a table or from the {exercise.result.curve_name} curve."
    boxes = ["The critical value", "The p-value"]
    return Task(
        "The critical value or the p-value", prompt, decision.in_short(exercise), judge, boxes
    )


def _conclusion(exercise: Exercise) -> Task:
    compared = f"p is {'at most' if exercise.rejects else 'above'} α = {exercise.alpha:g}."
    compare = "Compare p with α, or the statistic with its critical value. Reject if p ≤ α."
    marks = {
        f"Reject the null hypothesis: there is evidence that {exercise.claim}.": exercise.rejects,
        f"Do not reject it: there is no evidence that {exercise.claim}.": not exercise.rejects,
    }
    proof = Mark(False, "No test shows that. A large p-value means only that evidence is lacking.")
    options = {text: Mark(right, compared if right else compare) for text, right in marks.items()}
    options["Accept the null hypothesis: the data show that it is true."] = proof
    return choice("The conclusion", "What follows?", options)


def tasks_of(exercise: Exercise) -> list[Task]:
    return [step(exercise) for step in (_hypotheses, _ranks, _statistic, _evidence, _conclusion)]
