"""Random whole numbers that are the same on every machine and in every release.

A seed is printed on handouts, so nothing here may depend on a library's generator, or on floats.
"""

import hashlib
from collections.abc import Sequence
from typing import TypeVar

_T = TypeVar("_T")


class Dice:
    """Throw number i is the SHA-256 of the words that name these dice, and i."""

    def __init__(self, *words: str | int) -> None:
        self._name, self._thrown = "/".join(map(str, words)), 0

    def between(self, least: int, most: int) -> int:
        self._thrown += 1
        digest = hashlib.sha256(f"{self._name}/{self._thrown}".encode()).digest()
        return least + int.from_bytes(digest[:8], "big") % (most - least + 1)

    def pick(self, among: Sequence[_T]) -> _T:
        return among[self.between(0, len(among) - 1)]

    def shuffled(self, items: Sequence[_T]) -> list[_T]:
        left = list(items)
        return [left.pop(self.between(0, len(left) - 1)) for _ in items]

    def bell(self) -> int:
        """From -15 to 15, nearly normal, with a standard deviation of 5.5."""
        return sum(self.between(-5, 5) for _ in range(3))
