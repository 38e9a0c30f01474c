"""How numbers are written, the same in sentences, tables, figures and the terminal."""

import math
import sys
import unicodedata
from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import Any

Interval = tuple[float, float]

# A p-value never falls below this. One that equals it is an upper bound.
SMALLEST_P = sys.float_info.min

_MOST_IN_ORDER = 12  # names
_ISOLATE, _END_ISOLATE = "\u2068", "\u2069"
# The two joiners are part of the spelling in Persian and in Indian scripts.
_INVISIBLE_BUT_NEEDED = f"\u200c\u200d{_ISOLATE}{_END_ISOLATE}"


def number(value: float, digits: int = 7) -> str:
    """Without trailing zeros. A multiple of a quarter, as most rank statistics are, is exact."""
    if math.isnan(value):
        return "undefined"
    if abs(value) < 1e15 and float(value * 4).is_integer():
        return f"{value + 0.0:.2f}".rstrip("0").rstrip(".")
    return f"{value:.{digits}g}"


def rounded(value: float, digits: int = 4) -> str:
    """For reading: about that many significant digits, but every digit before the point."""
    return number(value, max(digits, len(f"{abs(value):.0f}")) if abs(value) < 1e15 else digits)


def _to_place(value: float, place: int, rounding: Callable[[float], int] = round) -> str:
    """A positive number down to the digit of 10**place, or to its first digit if that is lower."""
    place = min(place, math.floor(math.log10(value)))
    units = rounding(round(value / 10.0**place, 6))
    value = units * 10.0**place
    if value < 0.99e-4:
        return f"{value:.{len(str(units)) - 1}e}"
    return f"{value:.{max(0, -place)}f}"


def _last_good_place(interval: Interval) -> int:
    """That of the first digit of the interval's half-width."""
    return math.floor(math.log10((interval[1] - interval[0]) / 2))


def bounds(interval: Interval) -> tuple[str, str]:
    """The ends of an estimate's interval, rounded outwards."""
    low, high = interval
    if low == 0:
        return "0", "1" if high == 1 else _to_place(
            high, math.floor(math.log10(high)) - 1, math.ceil
        )
    if low == high:
        return probability(low), probability(high)
    place = _last_good_place(interval)
    return _to_place(low, place, math.floor), "1" if high == 1 else _to_place(
        high, place, math.ceil
    )


def probability(p: float, interval: Interval | None = None) -> str:
    """Four significant digits, or as few as its interval supports; a bound where that is all."""
    if math.isnan(p):
        return "undefined"
    if p < 0:  # by Edgeworth's series
        return f"−{probability(-p)}" if -p > SMALLEST_P else "< 1e-300"
    if interval and interval[0] < interval[1]:
        if interval[0] == 0:
            return f"< {bounds(interval)[1]}"
        place = _last_good_place(interval)
        if round(p, -place) >= 1 or interval[0] >= 0.99995:
            return "> 0.9999" if interval[0] >= 0.99995 else f"> {bounds(interval)[0]}"
        if place > math.log10(p) - 3:
            return _to_place(p, place)
    if p in (0, 1):
        return f"{p:.0f}"
    if p <= SMALLEST_P:
        return "< 1e-300"
    if p >= 0.99995:
        return "> 0.9999"
    return f"{p:#.4g}" if p >= 1e-4 else f"{p:.3e}"


def p_equals(p: float, symbol: str = "p", interval: Interval | None = None) -> str:
    text = probability(p, interval)
    return f"{symbol} {text}" if text[0] in "<>" else f"{symbol} = {text}"


def z_score(z: float) -> str:
    return "undefined" if math.isnan(z) else f"{round(z, 3) + 0.0:.3f}"


def percent(share: float) -> str:
    return f"{100 * share:.3g}%" if abs(share) < 1 else f"{100 * share:,.0f}%"


def big_count(log10: float) -> str:
    """A count that is known through its logarithm."""
    if log10 < 12:
        return f"{round(10**log10):,}"
    mantissa, carry = f"{10 ** (log10 % 1):.3e}".split("e")
    return f"about {mantissa}e{int(log10) + int(carry)}"


def in_millions(count: int) -> str:
    """To three digits, such as "87.2 billion"."""
    count = round(count, 3 - len(str(count)))
    words = {"quadrillion": 10**15, "trillion": 10**12, "billion": 10**9, "million": 10**6}
    return next(f"{count / size:g} {word}" for word, size in words.items() if count >= size)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def listed(items: list[str], joiner: str = "and") -> str:
    return f"{', '.join(items[:-1])} {joiner} {items[-1]}" if len(items) > 1 else "".join(items)


def first_of(items: Sequence[Any], most: int, write: Callable[[Any], str] = str) -> list[str]:
    """For `listed`: so many of them, written out, and the number of the others."""
    others = [f"{len(items) - most:,} more"] if len(items) > most else []
    return [*map(write, items[:most]), *others]


def one_line(text: str, limit: int = 60) -> str:
    """A user's text made fit for a message: short, and free of control characters."""
    kept, isolated = [], 0
    for c in text if len(text) <= limit else text[: limit - 1] + "…":
        if c == _END_ISOLATE and not isolated:
            continue
        isolated += (c == _ISOLATE) - (c == _END_ISOLATE)
        kept.append(c if c.isprintable() or c in _INVISIBLE_BUT_NEEDED else " ")
    return "".join(kept) + _END_ISOLATE * isolated


def isolated(text: str) -> str:
    """Right-to-left text would otherwise pull the numbers and marks beside it into its order."""
    if any(unicodedata.bidirectional(c) in ("R", "AL") for c in text):
        return f"{_ISOLATE}{text}{_END_ISOLATE}"
    return text


def quoted(text: str) -> str:
    return f'"{isolated(one_line(text))}"'


def shortened(names: Sequence[str], limit: int) -> list[str]:
    """Names cut to a length. If that would make them alike, the start they share is cut instead."""
    cut = [one_line(name, limit) for name in names]
    if len(set(cut)) == len(set(names)):
        return cut
    shared = sum(
        1 for _ in takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    )
    head = limit // 3
    word = names[0].rfind(" ", max(head, shared - head), shared - 1) + 1 or max(head, shared - 3)
    return [one_line(f"{name[:head]}…{name[word:]}", limit) for name in names]


def less_shift(what: str, shift: float) -> str:
    return f"{what} {'−' if shift > 0 else '+'} {number(abs(shift), 15)}"


def in_order(names: Sequence[str]) -> str:
    """Such as "dose 0, 20, 40": words that stand before each name's number are written once."""
    parts = [name.rpartition(" ") for name in names]
    if len({words for words, _, _ in parts}) == 1 and all(
        last.lstrip("-−.")[:1].isdigit() for _, _, last in parts
    ):
        names = [names[0], *(last for _, _, last in parts[1:])]
    shown = [isolated(one_line(name)) for name in names]
    return ", ".join(shown if len(shown) <= _MOST_IN_ORDER else [*shown[:3], "…", *shown[-2:]])
