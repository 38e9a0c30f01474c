"""The Permutations page."""

from itertools import accumulate

import numpy as np
import streamlit as st

from moodviz.basics.cache import kept_for
from moodviz.basics.formatting import bounds, counted, listed, number, p_equals
from moodviz.basics.notes import note_of_kind
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.engines import monte_carlo
from moodviz.errors import InputError, TooLargeError
from moodviz.exports.results import method_label
from moodviz.figures import walk as figures
from moodviz.inference.analysis import Settings
from moodviz.inference.results import Result
from moodviz.reading import Data
from moodviz.statistics import DESIGNS, Design, Statistic
from moodviz.statistics.designs.base import Prompts
from moodviz.teaching.walkthrough import Question, Walk, most_shuffles
from moodviz.ui.pages.calculator import data_entry, options
from moodviz.ui.server.session import remembered
from moodviz.ui.server.worker import OWN_DATA_SECONDS
from moodviz.ui.widgets import controls, settings, show
from moodviz.ui.widgets.frame import frame

_MODES = {"exchange": "Every arrangement", "shuffle": "Shuffle at random"}
_SHUFFLING: Prompts = {"Estimate it by shuffling": {"mode": "shuffle", "shuffles": 100}}
_OWN = "calculator"


def _which_data(design: Design) -> str:
    def follow_the_calculator(name: str) -> None:
        if name == _OWN:
            settings.choose(test="", both="")

    menu = {name: each.label for name, each in (design.walks or design.examples).items()}
    default = _OWN if data_entry.has_own(design) else next(iter(menu), _OWN)
    menu[_OWN] = "The Calculator's data"
    return settings.menu("walk", "Data", menu, default, then=follow_the_calculator, width=200)


def _data(name: str, design: Design) -> tuple[Data, Settings]:
    """With the question that is asked of it."""
    if name != _OWN:
        asked = Settings(conventions=options.stored_conventions(design), design=design.name)
        return data_entry.example((design.walks or design.examples)[name], design.reads), asked
    if (data := data_entry.current(design)) is None:
        raise InputError("The Calculator has no data that can be read. Enter some there first.")
    return data, options.question(design, data)


def _say_how_prepared(result: Result) -> None:
    done = []
    if result.round_to is not None:
        done.append(f"rounded to {counted(result.round_to, 'decimal')}")
    if result.shift:
        done.append(f"measured from {number(result.shift, 15)}")
    if result.center:
        done.append("measured from each sample's own median")
    if done:
        st.caption(f"The values are {listed(done)}.")
    if result.suggested_round_to is not None:
        st.warning("Rounding noise breaks some ties in this data. The Calculator can round it.")
    if zeros := note_of_kind("zeros", result.notes):
        st.caption(f"{zeros} A difference of 0 has no sign to flip.")


def _tail_words(walk: Walk) -> str:
    observed = f"the observed {number(walk.observed)}"
    if walk.both_tails:
        return f"{walk.statistic.symbol} at least as far from its mean as {observed}"
    return f"{walk.statistic.symbol} at or {'above' if walk.upper else 'below'} {observed}"


def _stages(walk: Walk) -> Tabular:
    stages, sizes = (each.tolist() for each in np.unique(walk.stages, return_counts=True))
    rows: list[list[Cell]] = [
        [stage, walk.design.ways(walk.pooled, stage), size, so_far]
        for stage, size, so_far in zip(stages, sizes, accumulate(sizes), strict=True)
    ]
    rows.append(["All", walk.design.ways(walk.pooled, None), sum(sizes), None])
    if rows[0][1]:
        return Tabular(["Stage", "Ways", "Count", "So far"], rows)
    rows[-1][0] = f"All: {rows[-1][1]}"
    return Tabular(["Stage", "Count", "So far"], [[row[0], *row[2:]] for row in rows])


def _every_arrangement(question: Question) -> None:
    try:
        walk = question.whole_walk()
    except TooLargeError as error:
        st.info(f"{error} Shuffling estimates the same p-value.")
        st.button("Shuffle instead", on_click=settings.choose, kwargs={"mode": "shuffle"})
        return
    hits, count = int(walk.extreme.sum()), len(walk.keys)
    kind = "approximate" if question.result.center else "exact"
    so = ". Twice that share is" if question.times == 2 else ", so"
    show.answer(
        f"**{hits:,} of {count:,} arrangements** give {_tail_words(walk)}{so} the {kind} "
        f"{question.sides}{p_equals(min(1, question.times * hits / count))}."
    )
    left, right = st.columns([5, 2], gap="medium")
    with left:
        show.figure(
            figures.animation(walk),
            "exchanges",
            "An animation of the arrangements and their histogram",
        )
    with right:
        st.markdown(
            f"If {walk.design.hypothesis}, every arrangement is equally likely. Stage *i* "
            f"{walk.design.stage}, so each comes up once. The dots show the observed one: press "
            "**Step** or **Play**."
        )
        show.table(_stages(walk), "stages")
        if (frames := len(figures.frame_rows(walk))) < count:
            st.caption(
                f"The animation stops at {frames:,} of the arrangements. "
                "The histogram counts them all."
            )


def _shuffles(question: Question) -> None:
    result, most = question.result, most_shuffles(question.pooled.total)
    count = settings.stored("shuffles", min(100, most), settings.whole_in(0, most))
    seed = settings.stored("run", 0, settings.whole_in(0, 10**6))
    with controls.row():
        for more in (1, 10, 100, 1000):
            st.button(
                f"Shuffle {more:,}",
                on_click=settings.choose,
                kwargs={"shuffles": min(count + more, most)},
                disabled=count == most,
                type="primary",
            )
        st.button("Start again", on_click=settings.choose, kwargs={"shuffles": 0, "run": seed + 1})
    if count == 0:
        show.answer(f"No shuffles yet. Each one {DESIGNS[result.design].shuffle} at random.")
        return

    walk, target, times = question.random_walk(count, seed), question.pvalue, question.times
    hits = int(walk.extreme.sum())
    low, high = (min(1, times * end) for end in monte_carlo.interval(hits, count))
    estimate = p_equals(min(1, times * monte_carlo.estimate(hits, count)), interval=(low, high))
    show.answer(
        f"**{hits:,} of {counted(count, 'shuffle')}** gave {_tail_words(walk)}: "
        f"{'doubled, ' if times == 2 else ''}an estimated {question.sides}{estimate} "
        f"({monte_carlo.CONFIDENCE:.0%} interval {' to '.join(bounds((low, high)))}), "
        f"against {method_label(result)} {target.equation}."
    )
    left, right = st.columns([5, 3], gap="medium")
    with left:
        show.figure(
            figures.latest_shuffle(walk),
            "shuffles",
            "The latest shuffle and the histogram of all so far",
        )
    with right:
        show.figure(
            figures.closing_in(walk, target.value, f"p, {method_label(result)}", times),
            "estimate",
            "The estimate against the number of shuffles",
        )
    st.caption(
        "The estimate counts the observed arrangement too: (hits + 1) / (shuffles + 1). "
        "It is never 0."
    )


def _question(data: Data, statistic: Statistic, asked: Settings, two_sided: bool) -> Question:
    def ask() -> Question:
        with kept_for(OWN_DATA_SECONDS):
            return Question.of(data, statistic, asked, two_sided)

    return remembered("question", (data, statistic.name, asked, two_sided), ask)


def render() -> None:
    with frame("Permutations", "Where does the distribution come from?") as design:
        with (top := controls.row()):
            name = _which_data(design)
            own = name == _OWN
            statistic = controls.which_test(
                design, design.tests, options.focus(design) if own else None
            )
            mode = settings.menu("mode", "Arrangements", _MODES, "exchange", width=190)
        controls.try_this({**design.prompts.get("Permutations", {}), **_SHUFFLING})
        data, asked = _data(name, design)
        with top:
            tip = "A two-sided p-value, by the rule that is chosen on the Calculator."
            two_sided = not statistic.one_tailed and settings.switch(
                "both", "Both tails", own and asked.alternative == "two-sided", help=tip
            )
        question = _question(data, statistic, asked, two_sided)
        _say_how_prepared(question.result)
        (_every_arrangement if mode == "exchange" else _shuffles)(question)
        show.definition(question.result.definition)
