"""Widgets whose values live in the page's address and carry over from page to page.

A visitor's choices are kept as the text that the address would hold. Each widget checks that
text against its own range every time, so a bad value can only ever give the default.
"""

import math
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from moodviz.ui.widgets.messages import messages

_T = TypeVar("_T")
_Key = TypeVar("_Key", bound=str)
LONGEST = 2000  # characters of a value in the address
_MOST = 50  # values
# In the address of these pages, these keys mean something of their own, and do not carry over.
_PAGES_OWN = {
    ("Power", "shift"), ("Playground", "m"), ("Playground", "n"), ("Practice", "seed"),
    ("Practice", "ties"),
}  # fmt: skip


def _chosen() -> dict[str, str]:
    chosen: dict[str, str] = st.session_state.setdefault("chosen", {})
    return chosen


def _slot(key: str) -> str:
    page = st.session_state["page"]
    return f"{page}:{key}" if (page, key) in _PAGES_OWN else key


def _is_back_or_forward() -> bool | None:
    """Streamlit does not document this. Without it, Back to another page keeps later choices."""
    return getattr(get_script_run_ctx(), "is_history_navigation", None)


def begin(page: str) -> None:
    """Take in the address, unless it is the one that this session wrote itself.

    A link to another page leaves the other choices as they are. Back restores a page whole, so
    what its address leaves out returns to its default.
    """
    address = st.query_params.to_dict()
    written_page, written = st.session_state.get("address", (None, {}))
    if written_page:
        messages().begin(has_the_last_address=address == written or page != written_page)
    # A quick second click comes from a browser that has not yet heard of the new address.
    is_late = messages().hear_address((page, address)) and _is_back_or_forward() is False
    st.session_state.update(page=page, shown={}, address=(page, address))
    if page != written_page or _is_back_or_forward() or (address != written and not is_late):
        if page == written_page or _is_back_or_forward():
            for key in _keys_of_the_page():
                _chosen().pop(_slot(key), None)
        take(address)


def _keys_of_the_page() -> set[str]:
    """Those that it has read so far."""
    keys: set[str] = st.session_state.setdefault(f"keys-{st.session_state['page']}", set())
    return keys


def take(given: Mapping[str, object]) -> None:
    """Settings from an address or a figure, which may be anything.

    What the visitor has just chosen with a control outranks them.
    """
    texts = {key: str(text)[:LONGEST] for key, text in list(given.items())[:_MOST]}
    adjust(**{key: text for key, text in texts.items() if key not in messages().acts})


def peek(key: str) -> str:
    """A setting's text, unchecked, and without putting it in the address."""
    return _chosen().get(_slot(key), "")


def finish() -> None:
    """Write the page's settings to the address, leaving out those at their defaults."""
    if messages().take_what_a_new_session_missed():
        st.rerun()
    shown = st.session_state["shown"]
    address = st.session_state["address"] = st.session_state["page"], shown
    # An earlier run's address may still be on its way to the browser, even after Back.
    is_outdated = messages().addresses[-1] != address
    if shown != st.query_params.to_dict() or is_outdated or _is_back_or_forward():
        st.query_params.from_dict(shown)
        messages().addresses.append(address)
    messages().has_finished = True


def adjust(**texts: object) -> None:
    """Set controls while a page runs, so that they fit each other."""
    _chosen().update({_slot(key): str(text) for key, text in texts.items()})


def choose(**texts: object) -> None:
    """Set controls for the visitor, from a button or another control."""
    adjust(**texts)
    messages().acts.update(texts)


def stored(
    key: str, default: _T, parse: Callable[[str], _T | None], write: Callable[[_T], str] = str
) -> _T:
    """A setting's value, which also goes into the address."""
    _keys_of_the_page().add(key)
    try:
        value = parse(_chosen()[_slot(key)])
    except (KeyError, ValueError):
        value = None
    if value is None or value == default:
        st.session_state["shown"].pop(key, None)
        return default
    st.session_state["shown"][key] = write(value)
    return value


def stored_choice(key: str, names: Iterable[_Key], default: _Key) -> _Key:
    return stored(key, default, lambda text: next((name for name in names if name == text), None))


def _yes_or_no(on: bool) -> str:
    return "yes" if on else "no"


def stored_switch(key: str, default: bool) -> bool:
    return stored(key, default, {"yes": True, "no": False}.get, _yes_or_no)


def _with_commas(names: list[str]) -> str:
    return ",".join(names) or "none"


def stored_list(
    key: str, known: Container[str], default: Sequence[str], other_names: Mapping[str, str]
) -> list[str]:
    def parse(text: str) -> list[str] | None:
        if text == "none":
            return []
        names = (other_names.get(name, name) for name in text.split(","))
        return [name for name in dict.fromkeys(names) if name in known] or None

    return stored(key, list(default), parse, _with_commas)


def in_the_address() -> list[str]:
    """The settings that this run has found away from their defaults, so far."""
    return list(st.session_state["shown"])


def keep_in_address(prefix: str) -> None:
    """The settings whose keys start so, although their controls are not on the page just now."""
    for key in [key for key in _chosen() if key.startswith(prefix)]:
        stored(key, "", str)


def keep_out_of_address(key: str) -> None:
    st.session_state["shown"].pop(key, None)


def _bound(
    key: str,
    value: Any,
    argument: Mapping[str, Any],
    write: Callable[[Any], str] = str,
    then: Callable[[Any], None] | None = None,
    resend: bool = False,
) -> dict[str, Any]:
    """The arguments that make a widget show `value` and report changes.

    Streamlit wants the value through `argument` or through its state, never through both.
    """
    widget = f"{st.session_state['page']}-{key}"

    def take_in(new: Any) -> None:
        choose(**{key: write(new)})
        if then:
            then(new)

    if messages().draw(widget, value, take_in) or (resend and widget in st.session_state):
        st.session_state[widget], argument = value, {}
    return {"key": widget, "on_change": lambda: messages().hear(widget, take_in), **argument}


def _one_of(
    widget: Callable[..., object],
    key: str,
    label: str,
    options: Mapping[_Key, str],
    default: _Key,
    then: Callable[[_Key], None] | None = None,
    **look: Any,
) -> _Key:
    names, value = list(options), stored_choice(key, options, default)
    # The browser knows a choice by its words. If they change, it would fall back to the first.
    slot = f"words-{st.session_state['page']}-{key}"
    is_reworded = st.session_state.get(slot, options[value]) != options[value]
    st.session_state[slot] = options[value]
    binding = _bound(key, value, {"index": names.index(value)}, then=then, resend=is_reworded)
    widget(label, names, format_func=options.__getitem__, **binding, **look)
    return value


def menu(key: str, label: str, options: Mapping[_Key, str], default: _Key, **more: Any) -> _Key:
    return _one_of(st.selectbox, key, label, options, default, **more)


def radio(key: str, label: str, options: Mapping[_Key, str], default: _Key, **more: Any) -> _Key:
    return _one_of(st.radio, key, label, options, default, horizontal=True, **more)


def several(
    key: str,
    label: str,
    options: Mapping[str, str],
    default: Sequence[str],
    other_names: Mapping[str, str] | None = None,
    then: Callable[[list[str]], None] | None = None,
    **look: Any,
) -> list[str]:
    value = stored_list(key, options, default, other_names or {})
    st.multiselect(
        label,
        list(options),
        format_func=options.__getitem__,
        **_bound(key, value, {"default": value}, _with_commas, then),
        **look,
    )
    return value


def whole_in(low: int, high: int) -> Callable[[str], int | None]:
    return lambda text: int(text) if low <= int(text) <= high else None


def whole(
    key: str,
    label: str,
    low: int,
    high: int,
    default: int,
    then: Callable[[int], None] | None = None,
    **look: Any,
) -> int:
    value = stored(key, default, whole_in(low, high))
    st.number_input(
        label, low, high, step=1, **_bound(key, value, {"value": value}, then=then), **look
    )
    return value


def steps(key: str, label: str, options: Sequence[float], default: float, **look: Any) -> float:
    """A slider over a few fixed numbers."""
    write = "{:g}".format
    value = stored(
        key,
        default,
        lambda text: next((o for o in options if math.isclose(o, float(text))), None),
        write,
    )
    st.select_slider(
        label, options, format_func=write, **_bound(key, value, {"value": value}, write), **look
    )
    return value


def switch(
    key: str,
    label: str,
    default: bool,
    then: Callable[[bool], None] | None = None,
    is_reversed: bool = False,
    **look: Any,
) -> bool:
    """One that `is_reversed` is on while its setting is "no"."""
    value = stored_switch(key, default)
    is_on = value != is_reversed
    binding = _bound(key, is_on, {"value": is_on}, lambda on: _yes_or_no(on != is_reversed), then)
    st.toggle(label, **binding, **look)
    return value


def text(key: str, label: str, default: str, longest: int = 40, **look: Any) -> str:
    value = stored(key, default, lambda text: text or None)[:longest]
    st.text_input(label, max_chars=longest, **_bound(key, value, {"value": value}), **look)
    return value
