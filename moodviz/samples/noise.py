"""Values that differ by rounding noise alone, as 0.4 - 0.3 and 0.3 - 0.2 do, and the remedy."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.errors import InputError
from moodviz.samples.decimals import LONG, may_be_written, on_a_grid, rounded_from_a_grid

_NOISE = 1e-9  # of a value: a difference of two readings can lose six of sixteen digits
_NARROW_NOISE = 1e-4  # the same for float32, which has seven
_WRITTEN_NOISE = 1e-11  # of a difference that was saved with 15 digits, and so lost its last bits
_FALSE_ALARMS = 1e-3  # about how often unrelated values are as close as noise
_CLEARLY = 1000  # times smaller than any real difference
_MOST_DECIMALS = 9
_MOST_EXAMINED = 1000
_MOST_EXACT_POWER = 22  # of ten, in a float


@dataclass(frozen=True)
class Noise:
    """Two of the numbers that noise keeps apart, and the rounding that would remove it."""

    first: float
    second: float
    decimals: int
    too_coarse: bool = False  # whether sums matter, and thirds would not survive that rounding

    def __str__(self) -> str:
        caveat = " For thirds and the like, multiply them to whole numbers and round to those."
        return (
            f"Some values differ by no more than rounding noise, such as {self.first!r} and "
            f"{self.second!r}, and that can break ties. If they stand for the same number, round "
            f"them first: round_to={self.decimals} (--round-to {self.decimals})."
            f"{caveat if self.too_coarse else ''}"
        )


def rounded(values: Floats, decimals: int) -> Floats:
    """Halves go to the even digit, whichever side of the half their noise has left them on."""
    decimals = int(decimals)  # an unsigned NumPy integer cannot be negated
    with np.errstate(over="ignore"):
        if abs(decimals) > _MOST_EXACT_POWER:
            result = np.array([_rounded_exactly(value, decimals) for value in values.tolist()])
        else:
            up, down = 10.0 ** max(decimals, 0), 10.0 ** max(-decimals, 0)
            scaled = values * up / down
            steady = np.where(np.abs(scaled) < 1e9, scaled.round(6), scaled)
            result = np.where(np.abs(scaled) < 2**52, np.rint(steady) * down / up, values)
    return np.asarray(result + 0.0)  # no -0


def each_rounded(samples: Sequence[Floats], decimals: int | None) -> Sequence[Floats]:
    return samples if decimals is None else [rounded(sample, decimals) for sample in samples]


def _rounded_exactly(value: float, decimals: int) -> float:
    try:
        return round(value, decimals)
    except OverflowError:
        raise InputError(f"round_to={decimals} rounds {value} past the largest float.") from None


def _fewest_decimals(values: Floats, noise: float) -> int:
    """The coarsest rounding that moves no value by much more than the noise."""
    most = math.floor(-math.log10(noise)) - 2
    some = values[:: 1 + len(values) // _MOST_EXAMINED]
    target = rounded(some, most)
    fewer = range(max(min(most, 0), most - 17), most)
    return next((places for places in fewer if (rounded(some, places) == target).all()), most)


def _last_bits(values: Floats) -> Floats:
    """The worth of each value's lowest set bit. A difference keeps that of what was subtracted."""
    fractions, exponents = np.frexp(values)
    digits = np.ldexp(np.abs(fractions), 53).astype(np.int64)
    return np.asarray(np.ldexp((digits & -digits).astype(float), exponents - 53))


def _around_decimals(values: Floats, sums_matter: bool) -> Noise | None:
    """Every value is a short decimal, or misses one by its last bits, as differences do."""
    saved = _WRITTEN_NOISE * np.minimum(np.abs(values), values[-1] - values[0])
    noise = np.maximum(16 * _last_bits(values), saved)
    if abs(values[0] - round(float(values[0]), _MOST_DECIMALS)) > noise[0]:
        return None  # a shorter decimal is no nearer
    for decimals in range(_MOST_DECIMALS + 1):
        meant = rounded(values, decimals)
        misses = np.abs(values - meant)
        if (misses <= np.minimum(noise, 10.0**-decimals / _CLEARLY)).all():
            break
    else:
        return None
    if len(same := np.flatnonzero(meant[1:] == meant[:-1])):
        return Noise(float(values[same[0]]), float(values[same[0] + 1]), decimals)
    # The ranks are safe. So are sums, if the misses are small enough for the grid to be found.
    harmless = max(2.0**-45 * np.ptp(values), 2 * math.ulp(np.abs(values).max()))
    worst = misses.argmax()
    missed = sums_matter and len(values) > 2 and misses[worst] > 0
    if missed and (misses[worst] > harmless or may_be_written(values)):
        return Noise(float(values[worst]), float(meant[worst]), decimals)
    return None


def _between_neighbours(values: Floats) -> Noise | None:
    """Some values lie far closer together than the others give reason to expect."""
    low, high = values[:-1], values[1:]
    gaps, sizes = high - low, np.maximum(np.abs(low), np.abs(high))
    # Among k values, the least gap is about spread / k² by chance.
    spread = values[3 * len(values) // 4] - values[len(values) // 4]
    close = gaps <= spread * min(_NOISE, _FALSE_ALARMS / len(values) ** 2)
    close &= (gaps <= _NOISE * sizes) | ((low <= 0) & (high >= 0))
    if max(-values[0], values[-1]) < 1e38 and (values.astype(np.float32) == values).all():
        last_bits = np.maximum(_last_bits(low), _last_bits(high))
        close |= gaps <= np.minimum(16 * last_bits, _NARROW_NOISE * np.minimum(sizes, spread))
    close |= spread <= 8 * np.spacing(sizes)  # the values have no spread but their last bits
    if not close.any():
        return None
    close &= (gaps <= max(spread, gaps.min())) & ((low % 1 != 0) | (high % 1 != 0))
    if not close.any() or _CLEARLY * gaps[close].max() > gaps[~close].min(initial=math.inf):
        return None
    widest = int(np.where(close, gaps, 0).argmax())
    first, second = float(low[widest]), float(high[widest])
    if all(float(f"{value:.14g}") == value for value in (first, second)):
        return None  # both were written down like that
    return Noise(first, second, _fewest_decimals(values, second - first))


def noise_in(pooled: Floats, sums_matter: bool = False) -> Noise | None:
    """Noise that keeps two values apart; or, if `sums_matter`, two sums."""
    values = np.unique(pooled[np.abs(pooled) < 1e300])
    if len(values) < 2:
        return None
    if found := _around_decimals(values, sums_matter):
        return found
    found = _between_neighbours(values)
    if found and sums_matter and min(1, float(np.ptp(values))) < LONG * 10.0**-found.decimals:
        return replace(found, too_coarse=True)
    return found


def noise_in_pairs(samples: Sequence[Floats], d: Floats, sums_matter: bool) -> Noise | None:
    """Noise in the differences `d`, or in the members if it has reached the differences."""
    sizes = np.unique(np.append(abs(d), 0))
    if found := noise_in(sizes, sums_matter):
        return found
    if len(samples) < 2 or not (found := noise_in(np.concatenate(samples), sums_matter=True)):
        return None
    sizes = sizes[np.isfinite(sizes)]
    if len(np.unique(meant := rounded(sizes, found.decimals))) < len(sizes):
        return found
    even = len(sizes) < 3 or on_a_grid(sizes, error=4 * math.ulp(sizes[-1]))
    return found if sums_matter and not even and (meant != sizes).any() else None


def steps_notes(*added: Floats, shift: float = 0) -> list[str]:
    """For values that are added or subtracted: whether long decimals were read as even steps."""
    values = np.unique(np.concatenate([*added, [shift, 0.0] if shift else []]))
    values = values[np.isfinite(values)]
    if not len(values) or (grid := rounded_from_a_grid(values)) is None:
        return []
    return [
        f"The values lie in even steps of about {float(grid.unit):.6g}, but for the rounding of "
        "their last digit. Sums and differences were taken in whole steps, to keep their ties."
    ]
