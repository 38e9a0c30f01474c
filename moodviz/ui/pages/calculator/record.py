"""The visitor's choices that quote their data, such as a column's name, and so are in no address.

Each stays through every edit of the data. While the data lack what it names, the page says so and
does without it. If that comes back, as when a typo is mended, so does the choice.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from moodviz.basics.formatting import listed, quoted
from moodviz.basics.table_formats import markdown_text

Picks = tuple[str, ...]


@dataclass
class _Record:
    picks: dict[str, Picks] = field(default_factory=dict)
    words: dict[str, object] = field(default_factory=dict)  # in which each was last shown
    lapses: dict[str, str] = field(default_factory=dict)  # what does not apply in this run, and why


def _record() -> _Record:
    record: _Record = st.session_state.setdefault("record", _Record())
    return record


def begin() -> None:
    _record().lapses.clear()


def picks(key: str) -> Picks:
    return _record().picks.get(key, ())


def _applicable(key: str, label: str, options: Sequence[str]) -> Picks | None:
    """What was chosen, if anything was and the data still have all of it."""
    chosen = _record().picks.get(key)
    if gone := [quoted(name) for name in chosen or () if name not in options]:
        _record().lapses[key] = f"{listed(gone)} under {quoted(label)}"
        return None
    return chosen


def _kept(key: str, shown: Any, draw: Callable[..., Any], words: object = None) -> None:
    """Draws a widget that shows `shown`, and records what the visitor changes it to.

    After a restart the browser sends values that this session has never seen. They are choices too.
    """
    widget = f"record-{key}"

    def take() -> None:
        if widget in st.session_state:
            value = st.session_state[widget]
            if value is None:
                _record().picks.pop(key, None)
            else:
                _record().picks[key] = (value,) if isinstance(value, str) else tuple(value)

    is_new = widget not in st.session_state
    # The browser knows a choice by its words, and these can quote the first values of a column.
    is_reworded = _record().words.get(key, words) != words
    _record().words[key] = words
    if not is_new and (is_reworded or st.session_state[widget] != shown):
        st.session_state[widget] = shown
    if draw(is_new, key=widget, on_change=take) != shown and is_new:
        take()
        st.rerun()


def one(
    key: str,
    label: str,
    options: Sequence[str],
    usual: str | None = None,
    widget: Callable[..., Any] = st.selectbox,
    **look: Any,
) -> str | None:
    """`usual` stands until the visitor chooses."""
    chosen = _applicable(key, label, options)
    shown = chosen[0] if chosen else usual if usual in options else None

    def draw(is_new: bool, **binding: Any) -> Any:
        index = options.index(shown) if is_new and shown is not None else None
        return widget(label, options, index, **binding, **look)

    _kept(key, shown, draw, shown and look.get("format_func", str)(shown))
    return shown


def several(
    key: str, label: str, options: Sequence[str], usual: Sequence[str] = (), **look: Any
) -> list[str]:
    """Those of the choice that the data still have; `usual` if they have none."""
    _applicable(key, label, options)
    chosen = _record().picks.get(key)
    left = [name for name in chosen or () if name in options]
    shown = left if left or chosen == () else [name for name in usual if name in options]

    def draw(is_new: bool, **binding: Any) -> Any:
        default = shown if is_new else None
        return st.multiselect(label, options, default, select_all=False, **binding, **look)

    _kept(key, shown, draw, [*map(look.get("format_func", str), shown)])
    return shown


def text(key: str, label: str, **look: Any) -> str:
    shown = next(iter(picks(key)), "")

    def draw(is_new: bool, **binding: Any) -> Any:
        return st.text_input(label, shown if is_new else "", max_chars=100, **binding, **look)

    _kept(key, shown, draw)
    return shown.strip()


def _forget(keys: list[str]) -> None:
    for key in keys:
        _record().picks.pop(key, None)


def say_what_lapsed() -> None:
    if lapses := _record().lapses:
        said = f"Your choice of {'; and of '.join(lapses.values())} does not fit these data now."
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(markdown_text(f"{said} It is set aside."))
            st.button("Forget it", on_click=_forget, args=(list(lapses),))
