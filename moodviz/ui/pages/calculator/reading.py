"""Reading the visitor's data: its controls in their order, and what each cell was taken for."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from moodviz.basics.formatting import one_line
from moodviz.errors import MoodvizError
from moodviz.exports.data import grid_html
from moodviz.reading import Data, Source
from moodviz.statistics import Design
from moodviz.ui.pages.calculator import corrections, ordering, roles, subset
from moodviz.ui.pages.calculator.questions import Dialogue
from moodviz.ui.pages.calculator.wording import for_the_page
from moodviz.ui.widgets import show

_BEFORE_THE_COLUMNS = ("sheet", "delimiter", "header", "rows")  # without these, none is known


def complain(error: MoodvizError, messages: DeltaGenerator) -> None:
    """Where the answer would be; and on a phone, where that is screens away, under the boxes."""
    with messages:
        show.error(for_the_page(error))
    st.html(f'<p class="moodviz-beside-the-box">{escape(for_the_page(error))}</p>')


def _ask_about_columns(
    dialogue: Dialogue, source: int, holds_all: bool, folded: DeltaGenerator
) -> None:
    """Which rows count, and which column is which."""
    names, read = dialogue.columns()[source], partial(dialogue.read_with, source)
    with folded:
        dialogue.take(source, corrections.picks(dialogue.choices[source], names, source, holds_all))
    if len(names) > 1 and not dialogue.is_open:
        is_likely = holds_all and roles.has_spare_columns(dialogue.read())
        with dialogue.messages if is_likely else folded:
            dialogue.take(source, subset.ask(read, dialogue.choices[source], names, source))
    if holds_all and not dialogue.is_open:
        said = roles.ask(read, dialogue.choices[0], dialogue.design, dialogue.messages, folded)
        dialogue.take(source, said)


def read_asking(
    sources: Sequence[Source], design: Design, messages: DeltaGenerator, below: DeltaGenerator
) -> Data | None:
    """None until every question has its answer."""
    dialogue, alone = Dialogue(sources, design, messages, below), len(sources) == 1
    holds_all = alone and not sources[0].one_sample
    beside_the_boxes = st.container()
    missing = corrections.missing_codes()
    with below, st.expander("What was read", expanded=holds_all or not sources[0].typed):
        panes = [st.columns([5, 2], gap="medium") for _ in sources]
        shared = replace(corrections.text_format(), design=design.reads, missing=missing)
    for i, (_, beside) in enumerate(panes):
        with beside:
            dialogue.choices.append(corrections.extent(shared, i, holds_all))
    with messages:
        corrections.say_what_is_set()

    dialogue.settle(_BEFORE_THE_COLUMNS)
    for i, (_, beside) in enumerate(panes):
        _ask_about_columns(dialogue, i, holds_all, beside)
    dialogue.settle()
    dialogue.offer_replicates()
    outcome = dialogue.read()
    if isinstance(outcome, MoodvizError) and not dialogue.is_open:
        with beside_the_boxes:
            complain(outcome, messages)

    for source, preview, (grid, _) in zip(sources, dialogue.previews(), panes, strict=True):
        with grid:
            if not alone:
                st.text(one_line(source.name))
            if preview:
                show.html_table(grid_html(preview), "What each cell was taken for", "moodviz-grid")
            else:
                st.caption("Its cells have not been read yet.")
    if isinstance(outcome, MoodvizError) or dialogue.is_open:
        return None
    return ordering.as_first_listed(outcome)
