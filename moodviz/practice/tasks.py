"""The five steps of an exercise: what each asks, how it is marked, and its answer."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from moodviz.basics.formatting import listed, number, p_equals, rounded
from moodviz.basics.options import ALTERNATIVES
from moodviz.engines.curves import ChiSquare
from moodviz.errors import InputError
from moodviz.practice import curves, decision, ranking, tables
from moodviz.practice.dice import Dice
from moodviz.practice.marking import Mark, Task
from moodviz.practice.problems import Exercise
from moodviz.practice.pvalues import marked_pvalue
from moodviz.practice.ranking import Rows
from moodviz.practice.route import Route
from moodviz.practice.statistic import marked_statistic
from moodviz.practice.typed import numbers_in, statements_in, without_freedom
from moodviz.statistics import PAIRS
from moodviz.statistics.designs import SIGN

_DASH = re.compile(r"(?<!\S)[-–—−](?!\S)")  # which holds the place of a difference of 0


def choice(title: str, prompt: str, marks: Mapping[str, Mark]) -> Task:
    right = next(option for option, mark in marks.items() if mark.is_right and not mark.answer)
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
        mark = Mark(False, "That is the other direction.", curves.WRONG_TAIL)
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


def _marked_signs(exercise: Exercise, ranks: Sequence[float]) -> Mark:
    """Ranks need not carry the signs of their differences. If some do, all must be right."""
    places = [(i, d) for i, d in enumerate(ranking.differences(exercise), start=1) if d]
    wrong = [i for (i, d), rank in zip(places, ranks, strict=True) if d * rank < 0]
    if not wrong:
        return Mark(True, "")
    if len(wrong) == len(ranks):
        return Mark(False, "The ranks are right, but those are the signs of y − x.", "signs")
    where = f"{exercise.story.row.lower()} {wrong[0]}"
    return Mark(
        False, f"The ranks are right, but look again at the sign of x − y for {where}.", "signs"
    )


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
            has_signs = not signs_matter and ("+" in given[0] or min(rows[0]) < 0)
            return _marked_signs(exercise, rows[0]) if has_signs else Mark(True, "")
        pairs = zip(ranks.boxes, plain(rows), plain(ranks.right), strict=True)
        wrong = [f"“{box}”" for box, theirs, ours in pairs if theirs != ours]
        look_again = f"Look again at {listed(wrong)}."
        for slip, remark, slipped in ranks.slips:
            if plain(rows) == plain(slipped):
                return Mark(False, f"{remark} {look_again}" if rows[1:] else remark, slip)
        return Mark(False, look_again)

    written = [" ".join(map(number, row)) for row in ranks.right]
    letters = exercise.story.names if len(written) > 2 else exercise.design.letters(len(written))
    answer = "; ".join(f"{a}: {b}" for a, b in zip(letters, written, strict=True))
    title = "The differences" if are_differences else "The ranks"
    prompt = f"{ranks.prompt} Put spaces between the numbers."
    return Task(title, prompt, answer if written[1:] else written[0], judge, ranks.boxes)


def _statistic(exercise: Exercise) -> Task:
    statistic, value = exercise.statistic, exercise.result.statistic
    assert exercise.result.pooled is not None
    scores = statistic.about_scores(exercise.result.pooled, "midrank")
    return Task(
        "The statistic",
        f"{statistic.symbol} is {statistic.meaning}. {scores}".strip(),
        f"{statistic.symbol} = {rounded(value, 5)}",
        lambda given: marked_statistic(exercise, given[0]),
        [f"The value of {statistic.symbol}"],
    )


def _evidence(exercise: Exercise, route: Route) -> Task:
    markers = {"The critical value": decision.marked_limits, "The p-value": marked_pvalue}

    def one_box(box: str, text: str) -> Mark:
        text, freedom = without_freedom(text)
        curve = curves.curve_of(exercise)
        if isinstance(curve, ChiSquare) and freedom not in (None, curve.freedom):
            said = f"The degrees of freedom are not {freedom}. {curves.about_freedom(exercise)}"
            return Mark(False, said, curves.WRONG_FREEDOM)
        try:
            return markers[box](exercise, route, statements_in(text))
        except InputError as error:
            return Mark(False, str(error))

    def judge(given: Sequence[str]) -> Mark:
        filled = {box: text for box, text in zip(markers, given, strict=True) if text.strip()}
        marks = {box: one_box(box, text) for box, text in filled.items()}
        if not marks:
            raise InputError("Give the critical value, or else the p-value.")
        if wrong := [mark for mark in marks.values() if not mark.is_right]:
            said = (
                f"{box} is right." if mark.is_right else f"{box}: {mark.text}"
                for box, mark in marks.items()
            )
            return Mark(False, " ".join(said), wrong[0].slip)
        decisions = (mark.route.decisions for mark in marks.values() if mark.route)
        return Mark(
            True,
            " ".join(mark.text for mark in marks.values()).strip(),
            next((mark.slip for mark in marks.values() if mark.slip), ""),
            replace(route, decisions=frozenset().union(*decisions)),
            " ".join(f"{box}: {text.strip()}." for box, text in filled.items()),
        )

    prompt = f"Give either one, from a table or from the {exercise.result.curve_name} curve."
    title = "The critical value or the p-value"
    return Task(title, prompt, decision.in_short(exercise), judge, [*markers])


def _beside_the_route(route: Route, rejects: bool) -> str:
    """About the exact test's conclusion, if the student's numbers do not simply lead to it."""
    if (not rejects) not in route.decisions:
        return ""
    if rejects in route.decisions and route.form:
        own = f"{route.form.symbol} = {rounded(route.form.value, 5)}"
        return f" But it is close: going on from your {own}, a table or curve can decide otherwise."
    return " But your own numbers, which are approximate, point the other way."


def _conclusion(exercise: Exercise, route: Route) -> Task:
    """The exact test's is right, and so is the one that follows from accepted answers."""
    exact = f"{p_equals(exercise.result.pvalue)} is {'at most' if exercise.rejects else 'above'} α"
    marks = {}
    for rejects, text in (
        (True, f"Reject the null hypothesis: there is evidence that {exercise.claim}."),
        (False, f"Do not reject it: there is no evidence that {exercise.claim}."),
    ):
        follows = rejects in route.decisions
        if rejects == exercise.rejects:
            said = f"The exact {exact} = {exercise.alpha:g}.{_beside_the_route(route, rejects)}"
            marks[text] = Mark(True, said)
        elif follows:
            said = (
                "That follows from your numbers. But they are approximate, and the exact test "
                f"decides otherwise: its {exact}."
            )
            marks[text] = Mark(True, said, answer=text)
        else:
            compare = "Compare p with α, or the statistic with its critical value. Reject if p ≤ α."
            marks[text] = Mark(False, compare)
    proof = Mark(False, "No test shows that. A large p-value means only that evidence is lacking.")
    marks["Accept the null hypothesis: the data show that it is true."] = proof
    return choice("The conclusion", "What follows?", marks)


def tasks_of(exercise: Exercise, route: Route | None = None) -> list[Task]:
    """The last two steps are marked by the `route` that the student has taken to them."""
    route = route or Route()
    second = tables.first_task if exercise.story.columns else _ranks
    first = [step(exercise) for step in (_hypotheses, second, _statistic)]
    return [*first, _evidence(exercise, route), _conclusion(exercise, route)]
