"""Asking the visitor what the reader asks, and reading again with each answer."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from moodviz.basics.table_formats import markdown_text
from moodviz.errors import MoodvizError
from moodviz.reading import ChoiceNeededError, Choices, Data, Source, read_sources
from moodviz.reading.choices import REPLICATES
from moodviz.reading.ledger import Preview
from moodviz.statistics import Design
from moodviz.ui.pages.calculator import corrections, ordering, roles
from moodviz.ui.server import worker
from moodviz.ui.server.session import remembered
from moodviz.ui.widgets import controls

Outcome = Data | MoodvizError

_OF_THE_COLUMNS = ("replicates", "dates")  # whose answers hold for all sources
_AS_INDEPENDENT = (
    "A subject seems to have several values in one sample. They are tested as independent, which "
    "can make p far too small."
)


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


def _answer(asked: ChoiceNeededError, design: Design) -> list[str] | None:
    question = st.empty()
    labels = (
        list(roles.two_labels(design)) if asked.count == 2 else [corrections.LABELS[asked.option]]
    )
    key = f"ask-{asked.source}-{asked.option}"
    if asked.option == "rows":  # with a row more or less, the same numbers are other rows
        key += f"-{asked.choices}"
    if asked.option == "totals":  # its answer is about one row or column
        key += f"-{asked.question}"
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


class Dialogue:
    """The reader's questions about some sources, which are shown in `messages`."""

    def __init__(
        self,
        sources: Sequence[Source],
        design: Design,
        messages: DeltaGenerator,
        below: DeltaGenerator,
    ) -> None:
        self.sources, self.design, self.messages = sources, design, messages
        self.version, self.choices = hash(tuple(sources)), list[Choices]()
        self.is_open = False  # whether something awaits the visitor's answer
        self._waiting = below.container()
        self._attempts: list[list[Choices]] = []
        self._asked: set[tuple[int, str]] = set()

    def read(self, choices: list[Choices] | None = None) -> Outcome:
        given = list(choices or self.choices)
        if given not in self._attempts:
            self._attempts.append(given)
        with self._waiting, st.spinner("Reading…"):
            slot = f"reading-{self._attempts.index(given)}"
            return remembered(slot, (self.version, *given), lambda: _attempt(self.sources, given))

    def read_with(self, source: int, own: Choices) -> Outcome:
        return self.read([own if i == source else each for i, each in enumerate(self.choices)])

    def take(self, source: int, said: Choices | None) -> None:
        self.is_open |= said is None
        self.choices[source] = said or self.choices[source]

    def previews(self) -> list[Preview | None]:
        return _previews(self.read(), self.sources)

    def columns(self) -> tuple[tuple[str, ...], ...]:
        """The names in each source, as far as they are known."""
        return tuple(each.names if each else () for each in self.previews())

    def _answered(self, asked: ChoiceNeededError) -> list[Choices] | None:
        if asked.option == "levels":
            return ordering.levels(asked, self.choices)
        is_of_columns = asked.option in _OF_THE_COLUMNS
        if (answer := _answer(asked, self.design)) is None:
            if self.sources[1:] and self.sources[0].typed and asked.option == "columns":
                st.caption("If one table holds both samples, paste it as x and leave y empty.")
            return None
        concerned = _concerned(asked, answer, self.sources)
        return [
            corrections.answered(each, asked.option, answer)
            if is_of_columns or i in concerned
            else each
            for i, each in enumerate(self.choices)
        ]

    def settle(self, options: Collection[str] | None = None) -> None:
        """Ask about those options, or about any, for as long as the reader does."""
        while not self.is_open and isinstance(asked := self.read(), ChoiceNeededError):
            is_due = options is None or asked.option in options
            if not is_due or (asked.source, asked.option) in self._asked:
                return
            self._asked.add((asked.source, asked.option))
            with self.messages:
                answered = self._answered(asked)
            self.is_open, self.choices = answered is None, answered or self.choices

    def offer_replicates(self) -> None:
        """Where the reader has only warned of them."""
        if self.is_open or self.choices[0].replicates or not isinstance(data := self.read(), Data):
            return
        if any(preview.has_replicates for preview in data.previews):
            label, key = corrections.LABELS["replicates"], "replicates"
            with self.messages, controls.row():
                pick = corrections.menu(
                    "replicates", label, REPLICATES, key, placeholder="Choose", width=300
                )
                if not pick:
                    st.warning(_AS_INDEPENDENT, width=520)
            self.choices = [replace(each, replicates=pick) for each in self.choices]
