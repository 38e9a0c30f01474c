"""Observations as whole numbers, so that adding and subtracting them makes and breaks no tie.

The first of three readings that fits is taken:

    1. Decimals, as they were written down: 0.1 + 0.2 equals 0.3.
    2. Points of an even grid, such as thirds or multiples of π, up to their last bits.
       Long decimals that were rounded from such points, as 0.333333333 was, count as these.
    3. Anything else, such as logarithms, with a tolerance for the last bits.
"""

import math
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import INT_ROOM, Floats, Ints
from moodviz.errors import InputError

_EXACT = Context(prec=800)
# A float that needs more digits than this was computed (1/3, log 2), not written down.
_WRITTEN_DIGITS = 15
_PLAINLY_WRITTEN = "{:.12g}"  # hardly any computed float is this short by chance
_MOST_ONE_BY_ONE = 20_000
_LARGEST = 1e307  # differences of larger values can overflow
CHANCE_FIT = 1e-3  # how readily unrelated values may be taken for a grid
_CHANCE_FIT_OF_DECIMALS = 1e-6  # these have an exact reading of their own
LONG = 10**6  # long decimals span that many times their last place
_MANY_PLACES, _SPREADSHEET_DIGITS = 6, 10
_LEAST_NOISE = 2.0**-44  # of a grid's width
_MOST_EXAMINED = 200


@dataclass(frozen=True, eq=False)
class WholeNumbers:
    """Each value is `unit * number`, plus a constant that no test depends on."""

    numbers: Ints
    unit: Fraction
    tolerance: int = 0  # two sums this close are equal


def plainly_written(value: float) -> bool:
    return float(_PLAINLY_WRITTEN.format(value)) == value


def may_be_written(values: Floats) -> bool:
    """Judged by some of them."""
    return _most_digits(values) <= _WRITTEN_DIGITS


def _most_digits(values: Floats) -> int:
    some = values[:: 1 + len(values) // _MOST_EXAMINED].tolist()
    return max(len(Decimal(repr(value)).normalize(_EXACT).as_tuple().digits) for value in some)


def _fixed_point(values: Floats) -> WholeNumbers | None:
    """Multiples of a power of ten that floats hold exactly."""
    largest = float(np.abs(values).max())
    width = float(values[-1]) - float(values[0])
    for places in range(23):
        scale = 10.0**places
        # Sixteen digits still count as written when most are a common offset, as in timestamps.
        limit = 2**53 if places == 0 else 2**52 if width * scale < 1e12 else 10**_WRITTEN_DIGITS
        if largest * scale >= limit:
            break
        whole = np.rint(values * scale)
        if np.array_equal(whole / scale, values):
            return WholeNumbers(whole.astype(np.int64), Fraction(1, 10**places))
    return None


def _long_decimals(values: Floats) -> WholeNumbers | None:
    """The same for short decimals of very different sizes, in Python integers."""
    if len(values) > _MOST_ONE_BY_ONE:
        return None
    written = []
    for value in values.tolist():
        written.append(Decimal(repr(value)).normalize(_EXACT))
        if len(written[-1].as_tuple().digits) > _WRITTEN_DIGITS:
            return None
    places = max(-int(number.as_tuple().exponent) for number in written)
    whole = [int(number.scaleb(places, _EXACT)) for number in written]
    return WholeNumbers(np.array(whole, dtype=object), Fraction(10) ** -places)


def on_a_grid(values: Floats, error: float, most_chance: float = CHANCE_FIT) -> WholeNumbers | None:
    """The coarsest even grid between the end values that has a point within `error` of each."""
    width = Fraction(values[-1]) - Fraction(values[0])
    if len(values) <= 2:
        return WholeNumbers(np.arange(len(values)), width or Fraction(1))
    places = (values - values[0]) / float(width)  # from 0 to 1
    noise = max(error / float(width), _LEAST_NOISE)
    # Fractions with denominators up to this lie too far apart for the noise to confuse them.
    most_steps, steps = int(math.sqrt(0.1 / noise)), 1
    while (off := np.abs(places - np.rint(places * steps) / steps) > noise).any():
        nearest = Fraction(places[off.argmax()]).limit_denominator(max(1, most_steps))
        finer = math.lcm(steps, nearest.denominator)
        if not steps < finer <= most_steps:
            return None
        steps = finer
    points = np.rint(places * steps).astype(np.int64)
    if (np.diff(points) == 0).any():  # distinct values stay distinct
        return None
    chance = steps * (2 * noise * steps) ** (len(values) - 2)
    return WholeNumbers(points, width / steps) if chance < most_chance else None


def rounded_from_a_grid(values: Floats) -> WholeNumbers | None:
    """The points that long decimals were rounded from, as when a spreadsheet saves thirds."""
    size = float(np.abs(values).max())
    if len(values) < 3 or size > _LARGEST or (digits := _most_digits(values)) > _WRITTEN_DIGITS:
        return None
    place = Decimal(repr(size)).adjusted() + 1 - digits
    error = 10.0**place
    # Cents are meant as written, however large the sums of money.
    long = -place >= _MANY_PLACES or (-place > 2 and digits >= _SPREADSHEET_DIGITS)
    if not long or place < -300 or values[-1] - values[0] < LONG * error:
        return None
    grid = on_a_grid(values, error + 4 * math.ulp(size), _CHANCE_FIT_OF_DECIMALS)
    if grid is None:
        return None
    written, steps = [Fraction(repr(value)) for value in values.tolist()], grid.numbers.tolist()
    step = (written[-1] - written[0]) / steps[-1]
    if all(value == written[0] + step * k for value, k in zip(written, steps, strict=True)):
        return None
    # Steps that are short decimals needed no rounding, so digits that miss them may be real.
    drift = abs(step - round(step, -place - 3)) * steps[-1]
    return grid if drift > 2 * max(error, _LEAST_NOISE * (values[-1] - values[0])) else None


def _exponent(size: float) -> int:
    """The least e with size < 2**e."""
    return math.frexp(size)[1]


def _with_tolerance(values: Floats, terms: int) -> WholeNumbers:
    """Rounded to a power of two, so that sums of `terms` that should tie lie within 4 * terms."""
    sizes, gaps = np.abs(values), np.diff(values)
    typical = float(np.quantile(sizes[sizes > 0], 0.5, method="lower"))
    # From the usual gap between neighbours, which neither an offset nor an outlier changes.
    spread = _exponent(float(np.quantile(gaps, 0.75, method="lower"))) + len(gaps).bit_length()
    # The unit is the values' last bit, but a tiny share of their spread at most …
    exponent = min(_exponent(min(sizes.max(), 64 * typical)) - 53, spread - 43)
    # … and all the tolerance is a quarter of any gap that is more than last bits itself.
    last_bits = 4 * np.minimum(np.spacing(sizes[1:]), 2.0**exponent)
    keeping_gaps = _exponent(gaps[gaps > last_bits].min()) - 1 - (16 * terms).bit_length()
    exponent = min(exponent, keeping_gaps)

    # Python integers are slow, so a somewhat coarser unit is taken if that lets sums fit int64.
    # Between thousands of values the least gap is mere chance, and far below what is resolved.
    room = INT_ROOM.bit_length() - 1
    reach = _exponent(values[-1] - values[0]) + (2 * terms).bit_length()
    fitting = max(reach, _exponent(sizes.max()) + 2) - room
    crowded = len(values) > 1000 and terms > 50
    if fitting <= spread - 46 + terms.bit_length() and (fitting <= keeping_gaps or crowded):
        exponent = max(exponent, fitting)
    unit, tolerance = Fraction(2) ** exponent, 4 * terms if exponent <= keeping_gaps else 0

    if exponent >= fitting and len(values) > _MOST_ONE_BY_ONE // 10:
        return WholeNumbers(np.rint(np.ldexp(values, -exponent)).astype(np.int64), unit, tolerance)
    few = len(values) <= _MOST_ONE_BY_ONE
    meant = (Fraction(repr(v) if few and plainly_written(v) else v) for v in values.tolist())
    return WholeNumbers(np.array([round(v / unit) for v in meant], dtype=object), unit, tolerance)


def as_whole_numbers(values: Floats, terms: int) -> WholeNumbers:
    """Distinct ascending values, for sums of up to `terms` of them."""
    if np.isinf(values).any():
        raise InputError("An infinite value cannot be added up. Use a rank test.")
    if np.abs(values).max() > _LARGEST:
        raise InputError("The values are too large to subtract. Divide them by a constant.")
    return (
        rounded_from_a_grid(values)
        or _fixed_point(values)
        or _long_decimals(values)
        or on_a_grid(values, error=4 * math.ulp(np.abs(values).max()))
        or _with_tolerance(values, terms)
    )
