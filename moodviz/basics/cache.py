"""One cache for the whole process, bounded in bytes and safe under threads."""

import math
import sys
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast

import cachetools
import numpy as np
from cachetools import LRUCache

from moodviz.basics import stopping

CAPACITY = 96 * 2**20
_LARGE = 2**19  # bytes
_SLOW = 0.25  # seconds of the processor
_SHARES = {"large": 6 / 12, "quick": 5 / 12, "slow": 1 / 12}  # of the capacity
_ENTRY_OVERHEAD = 1024  # the key and the cache's own links

_PLAIN = (float, int, str)

_P = ParamSpec("_P")
_T = TypeVar("_T")


_lifetime = ContextVar("lifetime", default=math.inf)


@contextmanager
def kept_for(seconds: float) -> Iterator[None]:
    """For what is computed from someone's own data."""
    token = _lifetime.set(seconds)
    try:
        yield
    finally:
        _lifetime.reset(token)


def weigh(thing: object) -> int:
    """Bytes held by nested arrays, containers and objects. Shared parts count each time."""
    own = sys.getsizeof(thing)
    if isinstance(thing, _PLAIN):
        return own
    if isinstance(thing, np.ndarray):
        boxed = 40 * thing.size if thing.dtype == object else 0
        return max(own, thing.nbytes) + boxed
    if isinstance(thing, dict):
        # A copy, because another thread may be adding a lazy attribute.
        return own + sum(map(weigh, list(thing.values())))
    if isinstance(thing, list | tuple):
        return own + sum(map(weigh, thing))
    if hasattr(thing, "__dataclass_fields__"):
        return own + weigh(vars(thing))
    return own


class Cache:
    """Least recently used entries go first. Threads that want the same entry compute it once.

    Large entries have a shelf of their own, and so do small ones that were slow to compute. A few
    whole distributions would otherwise push out thousands of small results, and one click by each
    of a class would push out those that everybody then has to wait for.
    """

    def __init__(self, capacity: int) -> None:
        self._shelves: dict[str, LRUCache[Hashable, tuple[Any, int, float]]] = {
            kind: LRUCache(int(share * capacity), getsizeof=lambda entry: entry[1])
            for kind, share in _SHARES.items()
        }
        self._under_way: set[Hashable] = set()
        self._waiting: list[Hashable] = []
        self._changed = threading.Condition()

    @property
    def used(self) -> int:
        return int(sum(shelf.currsize for shelf in self._shelves.values()))

    def peek(self, key: Hashable) -> Any:
        """The entry if it is there, else None. Never waits for a computation."""
        with self._changed:
            return next((shelf[key][0] for shelf in self._shelves.values() if key in shelf), None)

    def get(self, key: Hashable, compute: Callable[[], _T]) -> _T:
        with self._changed:
            self._waiting.append(key)
            try:
                stopping.wait_for(self._changed, lambda: key not in self._under_way)
            finally:
                self._waiting.remove(key)
            if (known := self.peek(key)) is not None:
                return cast(_T, known)
            self._under_way.add(key)
        try:
            start = time.thread_time()
            with stopping.unless(lambda: key in self._waiting):
                value = compute()
            speed = "slow" if time.thread_time() - start > _SLOW else "quick"
            size = weigh(value) + _ENTRY_OVERHEAD
            shelf = self._shelves["large" if size > _LARGE else speed]
            if size <= shelf.maxsize:
                with self._changed:
                    shelf[key] = value, size, _lifetime.get() + time.monotonic()
            return value
        finally:
            with self._changed:
                self._under_way.discard(key)
                self._changed.notify_all()

    def forget_expired(self) -> None:
        with self._changed:
            for shelf in self._shelves.values():
                # Read as a plain cache, which leaves the order of use as it is.
                ends = {key: cachetools.Cache.__getitem__(shelf, key)[2] for key in shelf}
                for key in [key for key, end in ends.items() if end < time.monotonic()]:
                    del shelf[key]

    def clear(self) -> None:
        with self._changed:
            for shelf in self._shelves.values():
                shelf.clear()


CACHE = Cache(CAPACITY)


def cached(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Keep a function's results in the shared cache. Its arguments must be hashable."""

    @wraps(function)
    def wrapper(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        key = (function, args, tuple(kwargs.items()))
        return CACHE.get(key, lambda: function(*args, **kwargs))

    return wrapper


def clear_cache() -> None:
    """Forget every distribution that has been counted, and free its memory (96 MB at most).

    Returns
    -------
    None

    References
    ----------
    docs/architecture.md, "One server, many visitors".

    Examples
    --------
    >>> clear_cache()
    """
    CACHE.clear()
