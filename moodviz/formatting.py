"""How numbers are written, the same in sentences, tables, figures and the terminal."""

import math
import sys

# A p-value never falls below this. One that equals it is an upper bound.
SMALLEST_P = sys.float_info.min


def number(value: float, digits: int = 7) -> str:
    """Without trailing zeros. A multiple of a quarter, as most rank statistics are, is exact."""
    if math.isnan(value):
        return "undefined"
    if abs(value) < 1e15 and float(value * 4).is_integer():
        return f"{value + 0.0:.2f}".rstrip("0").rstrip(".")
    return f"{value:.{digits}g}"


def probability(p: float) -> str:
    """Four significant digits; a bound where a float can go no lower."""
    if p in (0, 1):
        return f"{p:.0f}"
    if p <= SMALLEST_P:
        return "< 1e-300"
    if p >= 0.99995:
        return "> 0.9999"
    return f"{p:#.4g}" if p >= 1e-4 else f"{p:.3e}"


def p_equals(p: float, symbol: str = "p") -> str:
    text = probability(p)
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


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def listed(items: list[str], joiner: str = "and") -> str:
    return f"{', '.join(items[:-1])} {joiner} {items[-1]}" if len(items) > 1 else "".join(items)


def one_line(text: str, limit: int = 60) -> str:
    """A user's text made fit for a message: short, and free of control characters."""
    text = "".join(c if c.isprintable() else " " for c in text[: limit + 1])
    return text if len(text) <= limit else text[: limit - 1] + "…"


def quoted(text: str) -> str:
    return f'"{one_line(text)}"'
