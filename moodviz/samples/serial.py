"""Whether values that follow each other in time are alike, beyond their trend."""

import math

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.notes import Note
from moodviz.samples.pooled import Pooled

_FEWEST, _LEAST = 10, 0.1  # values; and a correlation that is worth a word


def _centred_ranks(values: Floats) -> Floats:
    pooled = Pooled.of(values)
    return np.asarray(pooled.midranks[pooled.group] - (len(values) + 1) / 2)


def serial_note(times: Floats, values: Floats) -> Note | None:
    """By the correlation of each rank with the next, once a line in the ranks of time is taken out.

    Among independent values it has a standard error of about 1/√n.
    """
    order = np.argsort(times, kind="stable")
    when, ranks = _centred_ranks(times[order]), _centred_ranks(values[order])
    if len(times) < _FEWEST or not when.any():
        return None
    left = ranks - when * (when @ ranks) / (when @ when)
    r = float(left[1:] @ left[:-1]) / max(float(left @ left), 1.0)
    if r < max(_LEAST, 2 / math.sqrt(len(times))):
        return None
    return Note.of(
        "serial",
        f"Values that are next in time are alike (serial correlation {r:.2f}), as with seasons, "
        "weather or a trend that bends. The test takes them as independent, so p is too small and "
        "the interval too narrow. Test values that lie further apart, such as yearly means.",
    )
