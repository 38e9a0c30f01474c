"""The Calculator's data: a published example, two boxes to type in, or files."""

import re
from collections.abc import Sequence
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from moodviz.basics.cache import cached
from moodviz.basics.formatting import listed, quoted
from moodviz.basics.options import DesignName
from moodviz.basics.table_formats import markdown_text
from moodviz.errors import MoodvizError
from moodviz.reading import Choices, Data, Source, read_sources
from moodviz.reading.source import MAX_MEGABYTES
from moodviz.statistics import Design
from moodviz.statistics.designs import Example
from moodviz.ui.pages.calculator import reading, roles
from moodviz.ui.server import uploads
from moodviz.ui.widgets import settings

_TYPED, _FILES = "typed", "files"
_OF_THE_DATA = ("shift", "round")  # settings
_BOXES = ("First sample, x", "Second sample, y")
# Several lines, the first with a tab, a semicolon or names. A lone column awaits the other box.
_TABLE = re.compile(r"""(?=.*\n)(.*[\t;]|["#,]|[^\W\d].*(,|\n.*\S[ ,]+\S))""")
_LISTS = re.compile(r"[\])][^][(]{0,200}[(\[]|[:=].*\n[^:=]{0,2000}[:=]")
_BOX_TIP = (
    "Separate numbers with spaces, commas, semicolons or line ends. To paste a whole table with "
    "both samples, put it here and leave the other box empty."
)
_NOT_KEPT = {
    _TYPED: "Your numbers are not part of the address, so a reload or a link does not bring them "
    "back. Type or paste them again, and check any choice of columns.",
    _FILES: "Your file is not part of the address, so a reload or a link does not bring it back. "
    "Upload it again, and check any choice of columns.",
}

uploads.keep_off_the_disk()


@cached
def example(chosen: Example, form: DesignName) -> Data:
    texts = zip(chosen.names or ["Table"], (chosen.x, chosen.y), strict=False)
    one_sample = len(chosen.names) == 1
    sources = [Source(label, text, typed=True, one_sample=one_sample) for label, text in texts]
    data = read_sources(sources, [Choices(design=form)] * len(sources))
    vars(data)["looks_paired"] = None  # an example's design is known, however its samples correlate
    return data


def _chosen(design: Design) -> str:
    names = [*design.examples, _TYPED, _FILES]
    return settings.stored_choice("data", names, names[0])


def is_own(design: Design) -> bool:
    return _chosen(design) in (_TYPED, _FILES)


def chosen_example(design: Design) -> Example | None:
    return design.examples.get(_chosen(design))


def current(design: Design) -> Data | None:
    """What the Calculator last read for that design, for other pages."""
    if (name := _chosen(design)) in design.examples:
        return example(design.examples[name], design.reads)
    return st.session_state["own-samples"] if has_own(design) else None


def keep(design: Design, samples: Data | None) -> None:
    """In place of what was read, for other pages."""
    if has_own(design):
        st.session_state["own-samples"] = samples


def has_own(design: Design) -> bool:
    """Whether the Calculator holds data of the visitor's, in the form that the design takes."""
    samples: Data | None = st.session_state.get("own-samples")
    return (
        samples is not None
        and samples.design == design.reads
        and len(samples.samples) in design.samples
        and is_own(design)
    )


def _sources(texts: list[str], design: Design) -> list[Source]:
    first, second = (text.strip() for text in texts)
    if design.takes_one:
        return [Source("Sample", texts[0], typed=True, one_sample=True)] if first else []
    if first and not second:
        if design.takes_many or _is_a_table(first):
            return [Source("Pasted table", texts[0], typed=True)]
        if 1 in design.samples:
            return [Source("Sample", texts[0], typed=True, one_sample=True)]
    names = ("First sample", "Second sample") if first and second else ()
    return [Source(name, text, typed=True) for name, text in zip(names, texts, strict=False)]


def _own_text(design: Design) -> list[str]:
    """What the visitor's boxes hold under that design.

    Designs share their text, except that a single box and a pair of boxes never overwrite each
    other: what was typed into the one is there again on coming back to it.
    """
    shared = first, second = st.session_state.get("own-text", ["", ""])
    if design.takes_one:
        return [st.session_state.get("own-sample", first), ""]
    if design.takes_many and second.strip():
        return [st.session_state.get("own-groups", f"x: {first}\ny: {second}"), ""]
    if design.takes_many and not first.strip():
        return [st.session_state.get("own-groups", ""), ""]
    return list(shared)


def _keep_text(design: Design, first: str, second: str = "") -> None:
    shared = st.session_state.setdefault("own-text", ["", ""])
    if design.takes_one:
        st.session_state["own-sample"] = first
        return
    if design.takes_many:
        st.session_state["own-groups"] = first
    if not (design.takes_many and shared[1].strip()):
        st.session_state["own-text"] = [first, second]


def _is_a_table(text: str) -> bool:
    return bool(_TABLE.match(text) or _LISTS.search(text))


def _boxes(name: str, design: Design) -> list[Source]:
    """Typing over an example makes it the visitor's own data, which the menu can bring back."""
    shown = design.examples.get(name)
    texts = [shown.x, shown.y] if shown else _own_text(design)
    keys = _BOXES[: 1 if design.takes_one or design.takes_many else 2]

    def typed() -> None:
        first, second = [*(st.session_state.get(key, "") for key in keys), ""][:2]
        if shown and second == shown.y and _is_a_table(first.strip()):
            second = ""  # the table takes the place of the whole example
        if shown and not settings.peek("shift"):
            settings.choose(shift=shown.against)  # as it stands on the page
        _keep_text(design, first, second)
        settings.choose(data=_TYPED)

    is_restored = False
    for key, text in zip(keys, texts, strict=False):
        label = roles.two_labels(design)[_BOXES.index(key)]
        look: dict[str, Any] = {"label": label, "height": 76, "help": _BOX_TIP}
        if len(keys) == 1:
            look = {
                "label": f"The {design.member if design.takes_many else 'value'}s",
                "height": 160,
            }
        if key not in st.session_state:
            look["value"] = text
        elif st.session_state[key] != text:
            st.session_state[key] = text
        is_restored |= (
            st.text_area(key=key, on_change=typed, persist_state="session", **look) != text
        )
    if is_restored:  # the server has restarted, and the browser still had the text
        typed()
        st.rerun()
    return _sources(texts, design)


def _uploader() -> None:
    def uploaded() -> None:
        # Kept apart from the widget, which forgets its files when the visitor changes page.
        files = st.session_state["upload"]
        st.session_state["own-files"] = [(file.name, file.getvalue()) for file in files]
        settings.choose(data=_FILES if files else _TYPED if "own-text" in st.session_state else "")

    tip = "CSV, text or a workbook: one file with all the samples, or one file for each."
    st.file_uploader(
        "Or upload a file",
        accept_multiple_files=True,
        key="upload",
        on_change=uploaded,
        help=tip,
        max_upload_size=MAX_MEGABYTES,
    )


def _read(
    sources: Sequence[Source], design: Design, messages: DeltaGenerator, below: DeltaGenerator
) -> Data | None:
    if len(sources) > 1 and design.takes_one:
        messages.error("Upload one file. There is only one sample to test.")
    elif not sources and design.takes_one:
        messages.info("Type or paste the values into the box, or upload a file.")
    elif len(sources) > 2 and not design.takes_many:
        messages.error("Upload one file with both samples, or two files with one each.")
        with messages:
            roles.offer_all(len(sources), design)
    elif not sources and design.takes_many:
        messages.info(f"Type or paste the {design.member}s into the box, or upload a file.")
    elif not sources:
        messages.info(f"Type or paste a {design.member} into each box, or upload a file.")
    else:
        return reading.read_asking(sources, design, messages, below)
    return None


def _change_data(name: str) -> None:
    """An example has its own value to test against. The visitor's is there again on coming back."""
    is_own, was_own = (each in (_TYPED, _FILES) for each in (name, st.session_state["last-data"]))
    if was_own and not is_own:
        st.session_state["own-settings"] = {key: settings.peek(key) for key in _OF_THE_DATA}
    if not is_own:
        settings.choose(**dict.fromkeys(_OF_THE_DATA, ""))
    elif not was_own:
        settings.choose(**st.session_state.pop("own-settings", {}))
    if name == _TYPED:  # so that boxes never filled are not taken for boxes that a reload emptied
        st.session_state.setdefault("own-text", ["", ""])


def ask(design: Design, messages: DeltaGenerator, below: DeltaGenerator) -> Data | None:
    """The samples; or None, with the reason in `messages`. What was read is shown `below`."""
    files = st.session_state.get("own-files", [])
    menu = {name: each.label for name, each in design.examples.items()}
    menu[_TYPED] = "My own numbers"
    if files or settings.stored("data", "", str) == _FILES:
        menu[_FILES] = "My uploaded file"
    name = settings.menu("data", "Data", menu, next(iter(menu)), then=_change_data)
    st.session_state["last-data"] = name
    if name in design.examples:
        st.caption(markdown_text(design.examples[name].source))
    else:
        st.caption(
            markdown_text(listed([quoted(file) for file, _ in files]))
            if name == _FILES
            else f"Leave a box to apply it. {design.how_to_type}"
        )
    try:
        try:
            with st.container():
                uploaded = [Source(file, data, one_sample=design.takes_one) for file, data in files]
                sources = uploaded if name == _FILES else _boxes(name, design)
        finally:
            _uploader()
        with st.container():
            if name in design.examples:
                return example(design.examples[name], design.reads)
            st.session_state["own-samples"] = None
            if not sources:
                settings.keep_in_address("read-")
            if not sources and (name == _FILES or "own-text" not in st.session_state):
                messages.warning(_NOT_KEPT[name])
                return None
            samples = st.session_state["own-samples"] = _read(sources, design, messages, below)
            return samples
    except MoodvizError as error:
        reading.complain(error, messages)
        return None
