"""A filling says how many values each group has got so far. Its level is their sum."""

import math
from functools import reduce

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.engines.problems.deals import log_multinomial

_LOG_MOST = math.log(5e6)  # fillings
_LOG_LARGEST_FLOAT = 700


def log_fillings(sizes: Ints) -> float:
    return float(np.log(sizes + 1.0).sum())


def fewer_fillings_first(first: Ints, second: Ints) -> tuple[Ints, Ints]:
    return (first, second) if log_fillings(first) <= log_fillings(second) else (second, first)


def fillings_by_level(sizes: Ints) -> Floats | None:
    """How many there are at each level; None if they, or the deals, are far too many."""
    if log_fillings(sizes) > _LOG_MOST or log_multinomial(sizes.tolist()) > _LOG_LARGEST_FLOAT:
        return None
    return np.asarray(reduce(np.convolve, (np.ones(size + 1) for size in sizes.tolist())))
