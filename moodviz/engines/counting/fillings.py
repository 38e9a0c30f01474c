"""A filling says how many values each group has got so far. Its level is their sum."""

import math
from functools import reduce

import numpy as np

from moodviz.basics.arrays import Floats, Ints

_LOG_MOST = math.log(5e6)  # fillings


def log_fillings(sizes: Ints) -> float:
    return float(np.log(sizes + 1.0).sum())


def fewer_fillings_first(first: Ints, second: Ints) -> tuple[Ints, Ints]:
    return (first, second) if log_fillings(first) <= log_fillings(second) else (second, first)


def fillings_by_level(sizes: Ints) -> Floats | None:
    """How many there are at each level; None if there are far too many to go through."""
    if log_fillings(sizes) > _LOG_MOST:
        return None
    return np.asarray(reduce(np.convolve, (np.ones(size + 1) for size in sizes.tolist())))
