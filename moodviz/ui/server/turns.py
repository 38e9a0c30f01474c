"""Page views take turns, in order of arrival.

Thirty threads that run at once spend much of their time handing over the interpreter lock, and
the longest page waits longest. A turn expires, so a long calculation holds nobody up.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_TURN = 0.25  # seconds


class _Turn:
    def __init__(self) -> None:
        self.begun, self.ended = threading.Event(), threading.Event()
        self.expires = 0.0


_latest: list[_Turn] = []
_arriving = threading.Lock()


@contextmanager
def turn() -> Iterator[None]:
    mine = _Turn()
    with _arriving:
        ahead, _latest[:] = _latest[:], [mine]
    try:
        for other in ahead:
            other.begun.wait()
            other.ended.wait(other.expires - time.monotonic())
        mine.expires = time.monotonic() + _LONGEST_TURN
        mine.begun.set()
        yield
    finally:
        mine.begun.set()
        mine.ended.set()


def are_taken() -> bool:
    """Whether some page is being made, or waits to be."""
    return any(not each.ended.is_set() for each in _latest[:])
