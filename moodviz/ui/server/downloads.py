"""Keeps a file that was made on demand until its visitor's browser has fetched it.

Streamlit gives such a file no owner, and deletes it once two scripts have finished, whoever ran
them. A class, or one figure that fetches its frames, can do that before the browser asks.
"""

import logging
import threading
from collections.abc import Callable

from streamlit import runtime
from streamlit.runtime.scriptrunner import add_script_run_ctx, get_script_run_ctx

LAPSED = "With this version of Streamlit, saving a file can fail while the server is busy."
_log = logging.getLogger("moodviz")


def _give_to(session: str, content: bytes, name: str, mime: str) -> None:
    """Streamlit knows a file by these three, so the one that it serves is this one."""
    try:
        server = runtime.get_instance()
        server.media_file_mgr.add(content, mime, name, name, is_for_static_download=True)
        if not server.is_active_session(session):  # the visitor left while it was made
            server.media_file_mgr.clear_session_refs(session)
    except (AttributeError, TypeError):
        _log.warning(LAPSED, exc_info=True)


def kept(make: Callable[[], bytes], name: str, mime: str) -> Callable[[], bytes]:
    """For a download button. The file goes with the visitor's next view, or when they leave."""
    visitor = get_script_run_ctx()
    if visitor is None:
        return make

    def make_and_keep() -> bytes:
        content = make()
        # The owner is the session of the thread that adds a file, and this thread has none.
        adding = threading.Thread(target=_give_to, args=(visitor.session_id, content, name, mime))
        add_script_run_ctx(adding, visitor).start()
        adding.join()
        return content

    return make_and_keep
