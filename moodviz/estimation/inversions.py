"""The inversions of an order of 0, …, n - 1: the pairs in which the larger number comes first.

The numbers are sorted by their binary digits, from the highest. Each inversion is undone at one
digit, the highest in which its two numbers differ. So all are counted, and any can be picked out,
in n log n steps.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Ints


@dataclass(frozen=True)
class _Undone:
    """The inversions that one digit undoes."""

    smaller: Ints  # the numbers that have a 0 there
    passed: Ints  # how many larger ones each of them passes
    first_passed: Ints  # where those larger ones start in `order`
    order: Ints  # of all the numbers, afterwards


def _digit_by_digit(order: Ints) -> Iterator[_Undone]:
    places = np.arange(len(order))
    for digit in reversed(range(len(order).bit_length())):
        half = 1 << digit
        has_a_one = (order & half) > 0
        # Numbers that agree in all higher digits stand together by now, as a block. Each earlier
        # block is full, so half of its numbers have a 1.
        block_start = order - order % (2 * half)
        ones_before = np.cumsum(has_a_one) - has_a_one - block_start // 2
        ones_start = block_start + half
        after = np.empty_like(order)
        after[np.where(has_a_one, ones_start + ones_before, places - ones_before)] = order
        zeros = ~has_a_one
        yield _Undone(order[zeros], ones_before[zeros], ones_start[zeros], after)
        order = after


def count_inversions(order: Ints) -> int:
    return sum(int(undone.passed.sum(dtype=np.int64)) for undone in _digit_by_digit(order))


def inversions_at(order: Ints, wanted: Ints) -> tuple[Ints, Ints]:
    """The larger and the smaller number of some inversions, by their places in a list of all."""
    larger, smaller, before = [], [], 0
    for undone in _digit_by_digit(order):
        ends = before + np.cumsum(undone.passed, dtype=np.int64)
        own = wanted[(wanted >= before) & (wanted < ends[-1])]
        whose = ends.searchsorted(own, "right")
        among_those_passed = own - (ends[whose] - undone.passed[whose])
        larger.append(undone.order[undone.first_passed[whose] + among_those_passed])
        smaller.append(undone.smaller[whose])
        before = int(ends[-1])
    return np.concatenate(larger), np.concatenate(smaller)
