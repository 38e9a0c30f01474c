"""Removes a visitor's data soon after they leave.

Streamlit keeps a departed visitor's session in case they reconnect, and drops it only when another
leaves. It documents no way to end one, so this relies on methods that may change. If they do, the
pages still work, and the log says that the data stays.
"""

import gc
import logging
import threading
import time
from collections import Counter
from typing import Any
from weakref import WeakValueDictionary

import streamlit as st
from streamlit import runtime

from moodviz.basics.cache import CACHE

LAPSED = "With this version of Streamlit, moodviz cannot delete a visitor's data after they leave."
_SWEEPS = 8  # in the time for which Streamlit lets a visitor reconnect
_log = logging.getLogger("moodviz")
_started = threading.Lock()


class _Token:
    """It lives in a session's state, and so for as long as the visitor's data does."""

    def __init__(self, state: object) -> None:
        self.state = state

    def empty_the_state(self) -> None:
        """Streamlit's own loop holds on to the last session that it served, even if ended."""
        type(self.state).__init__(self.state)


_tokens: WeakValueDictionary[str, _Token] = WeakValueDictionary()


def _empty(session: str) -> None:
    if token := _tokens.get(session):
        token.empty_the_state()


def _sweep(server: runtime.Runtime, absences: Counter[str]) -> Counter[str]:
    """Ends the sessions that Streamlit would soon lose sight of."""
    absences = Counter(
        {id_: absences[id_] + 1 for id_ in [*_tokens] if not server.is_active_session(id_)}
    )
    for id_, sweeps in absences.items():
        if sweeps == _SWEEPS - 2:
            server.clear_user_info_for_session(id_)  # which ends a session that is not connected
        elif sweeps == _SWEEPS - 1:
            _empty(id_)
            gc.collect()  # a session's parts refer to each other
        elif sweeps == 2 * _SWEEPS:
            _log.warning(LAPSED)
    server.media_file_mgr.remove_orphaned_files()
    return absences


def _keep_sweeping(server: runtime.Runtime) -> None:
    absences = Counter[str]()
    try:
        while True:
            time.sleep(st.get_option("server.disconnectedSessionTTL") / _SWEEPS)
            CACHE.forget_expired()
            absences = _sweep(server, absences)
    except Exception:
        _log.warning(LAPSED, exc_info=True)


def watch() -> None:
    """Call it on every view. Under AppTest there is no server."""
    try:
        if not (runtime.exists() and type(server := runtime.get_instance()) is runtime.Runtime):
            return
        if _started.acquire(blocking=False):
            threading.Thread(target=_keep_sweeping, args=[server], daemon=True).start()
        if "token" not in st.session_state:
            run: Any = runtime.scriptrunner.get_script_run_ctx()
            st.session_state["token"] = _tokens[run.session_id] = _Token(run.session_state._state)
    except (AttributeError, TypeError):
        _log.warning(LAPSED, exc_info=True)
