"""A purse of estimated seconds, for engines whose cost shows only as they go."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass
class Effort:
    """Costs are counts of operations times `timings`. No clock is read, so results repeat."""

    seconds: float = math.inf

    def affords(self, seconds: float) -> bool:
        """Spends them if it has them."""
        if seconds > self.seconds:
            return False
        self.seconds -= seconds
        return True

    @contextmanager
    def part(self, share: float) -> Iterator["Effort"]:
        """A purse of that share. What is left of it comes back."""
        part = Effort(given := self.seconds * share)
        yield part
        if math.isfinite(given):
            self.seconds -= given - part.seconds
