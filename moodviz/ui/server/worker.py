"""Work on large data in a process of its own.

Visitors are threads that share one interpreter lock, so seconds of work on one visitor's million
values would stall all the others. A process uses another core and gives its memory back. The data
travels through pipes, and never touches a file.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any, TypeVar, cast

from moodviz.basics import stopping
from moodviz.basics.cache import kept_for
from moodviz.errors import MoodvizError, TooLargeError
from moodviz.reading import Data

# From about here on, the work outweighs the third of a second that a new process takes to start.
LARGE_TEXT = 400_000  # bytes
_LARGE_SAMPLES = 20_000  # values

OWN_DATA_SECONDS = 120  # in the shared cache, for what is counted from a visitor's data

_T = TypeVar("_T")
_ONE_AT_A_TIME = threading.Lock()


def _apart(job: bytes) -> bytes:
    # It finds modules where this process does. Last comes a checkout that was never installed.
    paths = [*map(str, sys.path), str(Path(__file__).parents[3])]
    start = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import main; main()"
    with (
        subprocess.Popen(
            [sys.executable, "-P", "-c", start, *paths],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        ) as process,
        ThreadPoolExecutor(1) as pipes,
    ):
        answer = pipes.submit(process.communicate, job)
        try:
            while wait([answer], stopping.PATIENCE).not_done:
                stopping.checkpoint()
        finally:
            process.kill()
    if process.returncode:
        raise TooLargeError(
            "The calculation stopped before it finished, perhaps for lack of memory. "
            "Try again, or use smaller samples."
        )
    return answer.result()[0]


def run(large: bool, function: Callable[..., _T], *arguments: Any) -> _T:
    """Call a function that can be imported by name, here or, if the work is `large`, apart."""
    if not large:
        return function(*arguments)
    while not _ONE_AT_A_TIME.acquire(timeout=stopping.PATIENCE):
        stopping.checkpoint()  # so a job that nobody wants leaves the queue
    try:
        outcome = pickle.loads(_apart(pickle.dumps((function, arguments))))
    finally:
        _ONE_AT_A_TIME.release()
    if isinstance(outcome, MoodvizError):
        raise outcome
    return cast(_T, outcome)


def is_large(samples: Data) -> bool:
    return samples.total > _LARGE_SAMPLES


def on_samples(samples: Data, function: Callable[..., _T], *arguments: Any) -> _T:
    with kept_for(OWN_DATA_SECONDS):
        return run(is_large(samples), function, *arguments)


def main() -> None:
    """What the other process runs."""
    if hasattr(os, "nice"):
        os.nice(10)  # the other visitors come first
    try:
        function, arguments = pickle.load(sys.stdin.buffer)
        try:
            outcome = function(*arguments)
        except MoodvizError as error:
            outcome = error
        pickle.dump(outcome, sys.stdout.buffer)
    except (KeyboardInterrupt, BrokenPipeError):  # the server is stopping
        os._exit(1)
