"""Reading the visitor's data: showing what was read, and asking about what is in doubt."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from moodviz.basics.formatting import one_line
from moodviz.basics.table_formats import markdown_text
from moodviz.errors import MoodvizError
from moodviz.exports.data import grid_html
from moodviz.reading import ChoiceNeededError, Choices, Data, Source, read_sources
from moodviz.reading.ledger import Preview
from moodviz.statistics import Design
from moodviz.ui.pages.calculator import corrections, roles
from moodviz.ui.server import worker
from moodviz.ui.server.session import remembered
from moodviz.ui.widgets import controls, show

Outcome = Data | MoodvizError


def _attempt(sources: Sequence[Source], choices: list[Choices]) -> Outcome:
    try:
        large = sum(len(source.data) for source in sources) > worker.LARGE_TEXT
        return worker.run(large, read_sources, sources, choices)
    except MoodvizError as error:
        # Its traceback would keep the whole file's cells alive for as long as it is remembered.
        error.__context__ = error.__cause__ = None
        return error.with_traceback(None)


def _previews(outcome: Outcome, sources: Sequence[Source]) -> list[Preview | None]:
    """Sources are read in order, so an error leaves the last ones without."""
    found = getattr(outcome, "previews", ())
    return [found[i] if i < len(found) else None for i in range(len(sources))]


def _concerned(asked: ChoiceNeededError, answer: list[str], sources: Sequence[Source]) -> list[int]:
    """The sources that an answer is for. A column of identifiers serves each file that has it."""
    return [
        i
        for i, preview in enumerate(_previews(asked, sources))
        if i == asked.source
        or (asked.option == "identifier" and preview and answer[0] in preview.names)
    ]


def _answer(asked: ChoiceNeededError, version: int, design: Design) -> list[str] | None:
    question = st.empty()
    labels = (
        list(roles.two_labels(design)) if asked.count == 2 else [corrections.LABELS[asked.option]]
    )
    key = f"ask-{version}-{asked.source}-{asked.option}-{hash(tuple(asked.choices))}"
    with controls.row():
        picks = [
            corrections.menu(
                asked.option,
                label,
                asked.choices,
                f"{key}-{label}",
                placeholder="Choose",
                width=300,
            )
            for label in labels
        ]
        if asked.count == 2:
            roles.offer_all(len(asked.choices), design)
    if None in picks:
        question.info(markdown_text(asked.question))
    return None if None in picks else list(filter(None, picks))


def read_asking(
    sources: Sequence[Source], design: Design, messages: DeltaGenerator, below: DeltaGenerator
) -> Data | None:
    """None until every question has its answer. New data starts with none answered."""
    version, alone = hash(tuple(sources)), len(sources) == 1
    holds_all = alone and not sources[0].one_sample
    keys = [f"set-{version}-{i}" for i in range(len(sources))]
    attempts: list[list[Choices]] = []
    waiting = below.container()

    def read(choices: list[Choices]) -> Outcome:
        if choices not in attempts:
            attempts.append(list(choices))
        with waiting, st.spinner("Reading…"):
            slot = f"reading-{attempts.index(choices)}"
            return remembered(slot, (version, *choices), lambda: _attempt(sources, choices))

    shared = replace(corrections.text_format(f"set-{version}"), design=design.reads)
    with below, st.expander("What was read", expanded=holds_all or not sources[0].typed):
        panes = [st.columns([5, 2], gap="medium") for _ in sources]
    choices = []
    for key, (_, beside) in zip(keys, panes, strict=True):
        with beside:
            choices.append(corrections.extent(shared, key, holds_all))
    for i, preview in enumerate(_previews(read(choices), sources)):
        with panes[i][1]:
            choices[i] = corrections.picks(
                choices[i], preview.names if preview else (), keys[i], holds_all
            )

    is_open = False  # whether the visitor has yet to say which column is which
    if holds_all:
        said = roles.ask(
            lambda one: read([one]), choices[0], design, keys[0], messages, panes[0][1]
        )
        is_open, choices = said is None, [said or choices[0]]

    outcome = read(choices)
    asked_about = set()
    while (
        not is_open
        and isinstance(outcome, ChoiceNeededError)
        and (outcome.source, outcome.option) not in asked_about
    ):
        asked_about.add((outcome.source, outcome.option))
        with messages:
            answer = _answer(outcome, version, design)
            if not (alone or answer) and sources[0].typed and outcome.option == "columns":
                st.caption("If one table holds both samples, paste it as x and leave y empty.")
        if answer is None:
            break
        for i in _concerned(outcome, answer, sources):
            choices[i] = corrections.answered(choices[i], outcome.option, answer)
        outcome = read(choices)
    else:
        if isinstance(outcome, MoodvizError) and not is_open:
            with messages:
                show.error(outcome)

    for source, preview, (grid, _) in zip(sources, _previews(outcome, sources), panes, strict=True):
        with grid:
            if not alone:
                st.text(one_line(source.name))
            if preview:
                show.html_table(grid_html(preview), "What each cell was taken for", "moodviz-grid")
            else:
                st.caption("Its cells have not been read yet.")
    return outcome if isinstance(outcome, Data) and not is_open else None
