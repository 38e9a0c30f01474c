"""Telling what the visitor did from what a browser that is behind only repeats.

A browser's message holds the value of every widget, and Streamlit reports each that differs from
its own as a change. On a slow line that goes wrong in three ways:

- The server has moved a box from 5 to 9, but the browser's next message still says 5.
- The server has written a new address, but the message still has an earlier one.
- A figure's settings and a later press of a button arrive together, and the figure's come last.

A new session, after a restart or a long break, has no values to compare with, and reports nothing.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

Take = Callable[[Any], None]
Address = tuple[str, dict[str, str]]  # a page and its settings


@dataclass
class Messages:
    # The settings that the visitor has chosen since the last run began.
    acts: set[str] = field(default_factory=set)
    # By widget: the value that was last drawn, or that the visitor has chosen since.
    current: dict[str, Any] = field(default_factory=dict)
    # By widget: the values that the server has replaced, which the browser may still send.
    replaced: dict[str, list[Any]] = field(default_factory=dict)
    # By widget: such a value that has come, and how to take it if the visitor chose it again.
    doubted: dict[str, tuple[Any, Take]] = field(default_factory=dict)
    # By widget, until a first run has finished: the value that it was given, and the same.
    unseen: dict[str, tuple[Any, Take]] | None = field(default_factory=dict)
    # The address that the browser last sent, and those written since, oldest first.
    addresses: list[Address] = field(default_factory=list)
    has_finished: bool = False  # whether the last run did, and so wrote its address
    has_a_figure_spoken: bool = False  # whether one has sent its settings since that run began

    def draw(self, widget: str, value: Any, take: Take) -> bool:
        """Whether the browser must be told the widget's value."""
        if self.unseen is not None:
            self.unseen.setdefault(widget, (value, take))
        if widget in st.session_state:
            for old in (st.session_state[widget], self.current.get(widget, value)):
                if old != value:
                    self.replaced.setdefault(widget, []).append(old)
        self.current[widget] = value
        return widget in self.replaced and widget in st.session_state

    def hear(self, widget: str, take: Take) -> None:
        """Streamlit has reported a change of the widget."""
        new = st.session_state.get(widget)
        self.doubted.pop(widget, None)
        if new is None or new == self.current[widget]:  # it has gone, or has caught up
            return
        if new in self.replaced.get(widget, ()):
            self.doubted[widget] = new, take
            return
        if widget in self.replaced:  # the browser may yet draw that over what was just chosen
            self.replaced[widget].append(self.current[widget])
        self.current[widget] = new
        take(new)

    def hear_address(self, address: Address) -> bool:
        """Whether the browser only repeats it. It takes addresses in the order of their writing."""
        if address not in self.addresses:
            self.addresses = [address]
            return False
        del self.addresses[: self.addresses.index(address)]
        return True

    def begin(self, has_the_last_address: bool) -> None:
        """A value in doubt is the visitor's choice only if nothing else explains the message.

        A browser that has the last address has received all that came before it. A busy one may
        not have drawn it yet, and then still sends the values that were replaced.
        """
        is_up_to_date = self.has_finished and has_the_last_address
        is_explained = bool(self.acts) or self.has_a_figure_spoken
        if not is_explained and (is_up_to_date or not self.has_finished):
            for widget, (value, take) in self.doubted.items():
                self.current[widget] = value
                take(value)
        if is_up_to_date and not (is_explained and self.doubted):
            self.replaced.clear()
        self.acts, self.doubted = set(), {}
        self.has_finished = self.has_a_figure_spoken = False

    def take_what_a_new_session_missed(self) -> bool:
        """Whether the browser had a widget at another value than its address gave."""
        unseen, self.unseen = self.unseen or {}, None
        held = ((st.session_state.get(key), value, take) for key, (value, take) in unseen.items())
        missed = [(new, take) for new, value, take in held if new not in (None, value)]
        for new, take in missed:
            take(new)
        return bool(missed)


def messages() -> Messages:
    found: Messages = st.session_state.setdefault("messages", Messages())
    return found


@st.fragment(run_every=24 * 60 * 60)
def run_again_on_reconnecting() -> None:
    """Streamlit does so for a page with a timer. Else Save would ask a session that has gone."""
