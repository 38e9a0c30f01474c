"""The Practice page. What a student has done lives in the session, and is stored nowhere."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from urllib.parse import urlencode

import streamlit as st

from moodviz.basics.table_formats import markdown_text
from moodviz.distribution.histogram import histogram_of
from moodviz.exports import details
from moodviz.exports.sheets import Sheet
from moodviz.practice import choosing, problems
from moodviz.practice.marking import Task
from moodviz.practice.problems import LARGEST_SEED, MOST_EXERCISES, TESTS, Exercise
from moodviz.practice.route import Route
from moodviz.practice.tasks import tasks_of
from moodviz.statistics import DESIGNS, MANN_WHITNEY_U, MOOD
from moodviz.ui.widgets import controls, live, saving, settings, show
from moodviz.ui.widgets.frame import Page, frame

_BY_HAND, _CHOOSE = "by-hand", "which-test"
_KINDS = {_BY_HAND: "Work a test by hand", _CHOOSE: "Choose the test"}
_OTHER_SIDE = {"less": "greater", "greater": "less", "two-sided": "two-sided"}
_TITLES = {_BY_HAND: "Can I do the test by hand?", _CHOOSE: "Which test suits this study?"}
_STATISTIC, _EVIDENCE = 2, 3  # the steps that come with more than their prompt


@dataclass
class _Progress:
    # A line for each finished step, by its title, so that a double click counts once.
    done: dict[str, str] = field(default_factory=dict)
    said: str = ""  # about the last answer
    route: Route = field(default_factory=Route)


def _check(task: Task, progress: _Progress, keys: Sequence[str]) -> None:
    mark = task.mark([st.session_state.get(key) or "" for key in keys])
    progress.said = f"**{'Right' if mark.is_right else 'Not yet'}.** {markdown_text(mark.text)}"
    if mark.is_right:
        answer = markdown_text(mark.answer or task.answer)
        progress.done[task.title] = f"✓ **{task.title}.** {answer}"
        progress.route = mark.route or progress.route


def _reveal(task: Task, progress: _Progress) -> None:
    why = task.mark([task.answer]).text if task.options else ""
    progress.said = f"**Shown:** {markdown_text(f'{task.answer} {why}')}"
    progress.done[task.title] = f"**{task.title}** (shown)**.** {markdown_text(task.answer)}"


def _form(task: Task, progress: _Progress, key: str, more: str = "") -> None:
    """It is marked on Enter, and keeps what was typed."""
    keys = [f"{key}-{i}" for i in range(len(task.boxes) or 1)]
    with st.container(key=f"step-{len(progress.done)}"), st.form(key, border=False):
        st.markdown(f"**{task.title}.** {markdown_text(task.prompt)} {more}")
        if task.options:
            st.radio(
                task.title,
                task.options,
                None,
                markdown_text,
                keys[0],
                label_visibility="collapsed",
                persist_state="session",
            )
        for box, each in zip(task.boxes, keys, strict=False):
            look = {"max_chars": 120, "autocomplete": "off", "persist_state": "session"}
            st.text_input(box, key=each, **look)  # type: ignore[call-overload]
        with controls.row():
            check = partial(_check, task, progress, keys)
            st.form_submit_button("Check", type="primary", on_click=check)
            st.form_submit_button("Show this step", on_click=partial(_reveal, task, progress))


def _work_through(
    tasks_on: Callable[[Route], Sequence[Task]], name: str, more: Callable[[Route], dict[int, str]]
) -> bool:
    """Whether every step is done. A visitor who comes back finds the problem as it was left."""
    progress: _Progress = st.session_state.setdefault(f"practice-{name}", _Progress())
    tasks = tasks_on(progress.route)
    step, finished = len(progress.done), len(progress.done) == len(tasks)
    st.container().markdown("  \n".join(progress.done.values()))
    where = f"Step {step + 1} of {len(tasks)}." if len(tasks) > 1 else "Choose one."
    show.answer(f"{progress.said} {'' if finished else where}")
    with st.container():
        if not finished:
            _form(
                tasks[step], progress, f"practice-{name}-{step}", more(progress.route).get(step, "")
            )
    return finished


def _another(label: str, seed: str, number: int = MOST_EXERCISES) -> None:
    """The next on the sheet, or after its last, the first of the next seed."""
    following = {"number": number + 1}
    if number == MOST_EXERCISES:
        following = {"seed": (int(seed) + 1) % (LARGEST_SEED + 1), "number": 1}
    st.button(label, on_click=settings.choose, kwargs=following)


def _table_link(exercise: Exercise, route: Route) -> str:
    """To the critical values of the student's own statistic, at these sizes, α and alternative."""
    design, sizes = exercise.design, exercise.result.sizes
    address: dict[str, object] = {"design": design.name, "test": exercise.statistic.name}
    if design.list_key:
        address |= {"unequal": "yes", design.list_key: " ".join(map(str, sizes))}
    else:
        address |= {each.key: size for each, size in zip(design.size_controls, sizes, strict=False)}
        address |= {design.count_control.key: len(sizes)} if design.count_control else {}
    is_beyond_the_controls = not design.count_control and len(sizes) > len(design.size_controls)
    if exercise.statistic.tail_of != "two-sided" or is_beyond_the_controls:  # of that page
        return ""
    address |= {"alpha": exercise.alpha, "sides": exercise.alternative}
    if route.form and route.form.symbol == MANN_WHITNEY_U.symbol:
        address["test"] = MANN_WHITNEY_U.name
    if route.form and route.form.slope < 0:  # it has the same distribution, and the other tail
        address["sides"] = _OTHER_SIDE[exercise.alternative]
    return f"[Open the table](Critical_values?{urlencode(address)})."


def _solution(exercise: Exercise) -> None:
    result = exercise.result
    assert result.problem is not None
    st.header("The solution", anchor=False)
    show.working(result.working(exercise.alpha))
    figure = details.result_on(
        histogram_of(result.problem, result.definition.evenly_spaced), result
    )
    symbol = result.definition.symbol
    live.figure(figure, "null-distribution", f"The observed {symbol} on its exact distribution")


def _offer_sheets(sheet: Sheet) -> None:
    name = f"moodviz-{sheet.test}{'-tied' if sheet.ties else ''}-{sheet.seed}"
    saving.offer(
        "The same, with its key",
        saving.File("HTML", f"{name}-key.html", "text/html", partial(sheet.html, True)),
        saving.File("LaTeX", f"{name}-key.tex", "application/x-tex", partial(sheet.latex, True)),
        saving.File("JSON", f"{name}.json", "application/json", sheet.json),
    )
    saving.offer(
        f"A sheet of {sheet.count} problems",
        saving.File("HTML", f"{name}.html", "text/html", sheet.html),
        saving.File("LaTeX", f"{name}.tex", "application/x-tex", sheet.latex),
    )


def _seed() -> str:
    tip = "The same seed gives the same problem, on any computer."
    return settings.text("seed", "Seed", "1", help=tip, width=146).strip()


def _by_hand(page: Page) -> None:
    with page.side:
        menu = {name: f"{DESIGNS[each.design].label}: {each.label}" for name, each in TESTS.items()}
        test = settings.menu("test", "Test", menu, MOOD.name)
        ties = TESTS[test].on_ranks and settings.switch("ties", "With ties", False)
        with controls.row():
            seed = _seed()
            tip = "Its place on the sheet of that seed."
            number = settings.text("number", "Problem", "1", help=tip, width=146).strip()
        button = st.container()
        with st.expander("A sheet for a class"):
            count = settings.whole("count", "Problems", 1, MOST_EXERCISES, 10)
            st.caption("**Save**, in the menu, has the sheet and its key.")
    exercise = problems.exercise(test, seed, number, ties)
    _offer_sheets(Sheet(test, int(seed), count, ties))
    with button:
        _another("Another problem", seed, int(number))
    st.markdown(markdown_text(exercise.text))
    data, work = st.columns([2, 3], gap="medium")
    with data:
        show.html_table(exercise.table().html(), "The data", "moodviz-narrow")
    statistic = exercise.statistic
    formula = f"${statistic.formula}$" + (f", where {statistic.where}." if statistic.where else "")

    def more(route: Route) -> dict[int, str]:
        return {_STATISTIC: formula, _EVIDENCE: _table_link(exercise, route)}

    with work:
        finished = _work_through(
            partial(tasks_of, exercise), f"{test}-{seed}-{number}-{ties}", more
        )
    if finished:
        _solution(exercise)


def _choosing(page: Page) -> None:
    with page.side:
        seed = _seed()
    study = choosing.study(seed)
    st.markdown(markdown_text(study.text))
    _work_through(lambda _: [study.task], f"study-{seed}", lambda _: {})
    _another("Another study", seed)


def _title() -> str:
    return _TITLES[settings.stored_choice("kind", _KINDS, _BY_HAND)]


def render() -> None:
    with frame("Practice", lambda _: _title(), every_design=False, can_predict=False) as page:
        with page.side:
            kind = settings.menu("kind", "Exercise", _KINDS, _BY_HAND)
        (_by_hand if kind == _BY_HAND else _choosing)(page)
