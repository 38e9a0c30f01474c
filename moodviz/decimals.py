"""Arithmetic on observations as they were written down, not as binary floats hold them."""

import math
from decimal import Context, Decimal
from fractions import Fraction

import numpy as np

from moodviz.arrays import INT_ROOM, Floats, Ints

# Enough digits for the difference of any two floats to be exact.
_EXACT = Context(prec=800)
# A float that needs more digits than this was computed (1/3, log 2), not written down.
_WRITTEN_DIGITS = 15
_MOST_DECIMALS_ONE_BY_ONE = 20_000


def _fixed_point(values: Floats) -> tuple[Ints, int] | None:
    """The values as whole multiples of 10**-places, if floats can hold those exactly."""
    largest = float(np.abs(values).max())
    width = float(values.max()) - float(values.min())
    for places in range(23):
        scale = 10.0**places
        # Sixteen digits still count as written when most are a common offset, as in timestamps.
        if largest * scale >= (2**52 if width * scale < 1e12 else 10**_WRITTEN_DIGITS):
            break
        whole = np.rint(values * scale)
        if np.array_equal(whole / scale, values):
            return whole.astype(np.int64), places
    return None


def _long_decimals(values: Floats) -> tuple[Ints, int] | None:
    """The same for short decimals of very different sizes, in Python integers."""
    if len(values) > _MOST_DECIMALS_ONE_BY_ONE:
        return None
    written = [Decimal(repr(value)).normalize(_EXACT) for value in values.tolist()]
    if any(len(number.as_tuple().digits) > _WRITTEN_DIGITS for number in written):
        return None
    places = max(-int(number.as_tuple().exponent) for number in written)
    whole = [int(number.scaleb(places, _EXACT)) for number in written]
    return np.array(whole, dtype=object), places


def as_whole_numbers(values: Floats, terms: int) -> tuple[Ints, Fraction, bool]:
    """Write distinct ascending values as whole numbers times a unit.

    Returns the numbers, the unit and whether that is exact. It is for decimals. Computed
    values are rounded near their last bit, so their sums of `terms` need a tolerance.
    """
    decimal = _fixed_point(values) or _long_decimals(values)
    if decimal is not None:
        return decimal[0], Fraction(10) ** -decimal[1], True
    sizes = np.sort(np.abs(values[values != 0]))
    typical = float(sizes[(len(sizes) - 1) // 2])
    largest = float(sizes[-1])
    # The unit follows the typical value, or one wild outlier would blur all the others.
    fine = math.frexp(min(largest, 64 * typical))[1] - 53
    fitting = math.frexp(largest)[1] + (4 * terms).bit_length() - (INT_ROOM.bit_length() - 1)
    if fitting <= max(fine, math.frexp(typical)[1] - 46 + terms.bit_length()):
        exponent = max(fine, fitting)
        whole = np.rint(np.ldexp(values, -exponent)).astype(np.int64)
        return whole, Fraction(2) ** exponent, False
    unit = Fraction(2) ** fine
    return np.array([round(Fraction(v) / unit) for v in values.tolist()], dtype=object), unit, False


def minus_median(sample: Floats) -> Floats:
    """Subtract the median in decimals, so that 10.8 - 10.7 and 0.3 - 0.2 stay tied."""
    values, position = np.unique(sample, return_inverse=True)
    low, high = np.sort(position)[[(len(sample) - 1) // 2, len(sample) // 2]]
    if fixed := _fixed_point(values):
        whole, places = fixed
        centred = (2 * whole - whole[low] - whole[high]) / (2 * 10.0**places)
    else:
        middle = (Decimal(repr(float(values[index]))) for index in (low, high))
        median = _EXACT.divide(_EXACT.add(*middle), 2)
        differences = (_EXACT.subtract(Decimal(repr(v)), median) for v in values.tolist())
        centred = np.fromiter(map(float, differences), float, len(values))
    return np.asarray(centred[position])
