"""The Permutations page."""

from itertools import accumulate

import numpy as np
import streamlit as st

from moodviz.basics.cache import kept_for
from moodviz.basics.formatting import bounds, counted, listed, number, p_equals, rounded
from moodviz.basics.notes import note_of_kind
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.engines import monte_carlo
from moodviz.errors import InputError, TooLargeError
from moodviz.exports.results import method_label
from moodviz.figures.encoding import plain
from moodviz.figures.estimating import closing_in
from moodviz.figures.player import player_data, stops_of
from moodviz.inference.analysis import Settings
from moodviz.inference.results import Result
from moodviz.reading import Data
from moodviz.statistics import Design, Statistic
from moodviz.statistics.designs.controls import Prompts
from moodviz.teaching.walkthrough import Question, Walk, most_shuffles
from moodviz.ui.pages.calculator import data_entry, options, which_test
from moodviz.ui.server.session import remembered
from moodviz.ui.server.worker import OWN_DATA_SECONDS
from moodviz.ui.widgets import controls, live, predict, settings, show
from moodviz.ui.widgets.frame import Page, frame

_MODES = {"exchange": "Every arrangement", "shuffle": "Shuffle at random"}
_SHUFFLING: Prompts = {"Estimate it by shuffling": {"mode": "shuffle", "shuffles": 0}}
_OWN = "calculator"
_FEWEST_TO_ESTIMATE = 10  # shuffles


def _from_no_shuffles(mode: str) -> None:
    """A visitor sees one shuffle before many. An address that gives no number has a hundred."""
    settings.choose(shuffles=0)


def _which_data(design: Design) -> str:
    def follow_the_calculator(name: str) -> None:
        if name == _OWN:
            settings.choose(test="", both="")

    menu = {name: each.label for name, each in (design.walks or design.examples).items()}
    default = _OWN if data_entry.has_own(design) else next(iter(menu), _OWN)
    menu[_OWN] = "The Calculator's data"
    return settings.menu("walk", "Data", menu, default, then=follow_the_calculator)


def _data(name: str, design: Design) -> tuple[Data, Settings]:
    """With the question that is asked of it."""
    if name != _OWN:
        asked = Settings(conventions=options.stored_conventions(design), design=design.name)
        return data_entry.example((design.walks or design.examples)[name], design.reads), asked
    if (data := data_entry.current(design)) is None:
        raise InputError("The Calculator has no data that can be read. Enter some there first.")
    return data, options.question(design)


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
    observed = f"the observed {rounded(walk.observed)}"
    if walk.both_tails:
        return f"{walk.statistic.symbol} {walk.as_extreme} {observed}"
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


def _play(walk: Walk, question: Question, seed: int | None = None) -> None:
    """The player starts again when the question or the seed changes, but not for more shuffles."""
    data = plain(player_data(walk))
    family = [data[part] for part in ("rows", "observed", "start")], str(question.result)
    live.show("player", data | {"family": str(hash(repr((family, question.side, seed))))})


def _every_arrangement(page: Page, question: Question) -> None:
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
    _play(walk, question)
    with page.rest:
        st.markdown(
            f"If {walk.design.hypothesis}, every arrangement is equally likely. Stage *i* "
            f"{walk.design.stage}, so each comes up once. The dots start as observed: press "
            "**Step** or **Play**. A ring marks a dot that has changed its row."
        )
        if (stops := len(stops_of(walk))) < count:
            st.caption(
                f"The player stops at {stops:,} of the arrangements. The histogram counts them all."
            )
        show.table(_stages(walk), "stages")


def _estimated(walk: Walk, question: Question) -> str:
    count, hits, times = len(walk.keys), int(walk.extreme.sum()), question.times
    tail = (
        "as far out"
        if walk.both_tails
        else f"{'≥' if walk.upper else '≤'} {rounded(walk.observed)}"
    )
    counts = f"**{hits:,} of {counted(count, 'shuffle')}** gave {walk.statistic.symbol} {tail}"
    against = f"{method_label(question.result)} {question.pvalue.equation}"
    if count < _FEWEST_TO_ESTIMATE:
        return f"{counts}: too few yet to estimate the {against}."
    low, high = (min(1, times * end) for end in monte_carlo.interval(hits, count))
    estimate = p_equals(min(1, times * monte_carlo.estimate(hits, count)), interval=(low, high))
    return (
        f"{counts}: {'doubled, ' if times == 2 else ''}an estimated {question.sides}{estimate} "
        f"({monte_carlo.CONFIDENCE:.0%} interval {' to '.join(bounds((low, high)))}), "
        f"against {against}."
    )


def _shuffles(page: Page, question: Question) -> None:
    most = most_shuffles(question.pooled.total)
    count = settings.stored("shuffles", min(100, most), settings.whole_in(0, most))
    seed = settings.stored("run", 0, settings.whole_in(0, 10**6))
    walk = question.random_walk(count, seed)
    begin = f"**Shuffle once, and watch.** A shuffle {walk.design.shuffle} at random."
    show.answer(_estimated(walk, question) if count else begin)
    with st.container(horizontal=True, key="shuffles"):
        for more in (1, 10, 100, 1000):
            st.button(
                f"Shuffle {more:,}",
                on_click=settings.choose,
                kwargs={"shuffles": min(count + more, most)},
                disabled=count == most,
                type="primary",
            )
        st.button("Start again", on_click=settings.choose, kwargs={"shuffles": 0, "run": seed + 1})
    _play(walk, question, seed)
    if count:
        with page.rest:
            name = f"p, {method_label(question.result)}"
            figure = closing_in(walk, question.pvalue.value, name, question.times)
            live.figure(figure, "estimate", "The estimate against the number of shuffles")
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
    with frame("Permutations", "Where does the distribution come from?") as page:
        design = page.design
        with page.side:
            mode = settings.radio(
                "mode", "Arrangements", _MODES, "exchange", then=_from_no_shuffles
            )
            name = _which_data(design)
            own = name == _OWN
            chosen = which_test.focus(design) if own else None
            statistic = controls.which_test(design, design.tests, chosen.name if chosen else None)
            switch = st.container()
            controls.try_this({**design.prompts.get("Permutations", {}), **_SHUFFLING})
        data, asked = _data(name, design)
        with switch:
            tip = "A two-sided p-value, by the rule that is chosen on the Calculator."
            two_sided = not statistic.one_tailed and settings.switch(
                "both", "Both tails", own and asked.alternative == "two-sided", help=tip
            )
        question = _question(data, statistic, asked, two_sided)
        with page.side:
            _say_how_prepared(question.result)
            show.definition(question.result.definition)
        if predict.is_on():
            result = question.result
            predict.ask(
                f"These data give {statistic.symbol} = {rounded(result.statistic)}. What share of "
                "their arrangements will be at least as extreme?"
            )
            predict.data(data)
            return
        (_every_arrangement if mode == "exchange" else _shuffles)(page, question)
