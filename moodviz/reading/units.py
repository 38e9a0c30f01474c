"""Cells that are a number and something more: a unit, a currency, or a limit."""

import re
from collections.abc import Iterable

from moodviz.reading.numbers import is_number, looks_damaged, trimmed

_CURRENCY = r"[A-Z]{0,2}[$¢-¥₠-₿฿]|(?:[A-Z]{3}|Rs\.?|kr\.?)(?=\s)"
_WORD = r"(?:[^\W\d_]|[²³°]){1,12}"
_UNIT = rf"[%‰°℃]|{_CURRENCY}|{_WORD}(?:\^?-?[23])?(?:[/·]\d* ?{_WORD}(?:\^?[23])?){{0,2}}\.?"
_QUANTITY = re.compile(
    rf"(?P<sign>[-+−]?)(?:(?P<before>{_CURRENCY})\s?)?"
    rf"(?P<number>[-+−]?[.,]?\d(?:[\d.,'’\s]*\d)?(?:[eE][-+]?\d+)?)\s?(?P<after>{_UNIT})?"
)
_LIMIT = re.compile(
    r"(?P<side>[<≤＜]|[>≥＞])=? ?(?:(?P<bound>[-−]?[.,]?\d[\d.,]*)\S* ?\S*|[a-z]{2,4})"
    r"|n\.? ?d\.?|b[dq]l|blo?[dq]|l?lo[dq]|non-?detect|(?:not |un)detect\w*|below .*(limit|tion)",
    re.IGNORECASE,
)


def quantity(cell: str) -> tuple[str, str] | None:
    """The number and the unit of a cell such as "12%", "-$5" or "3,5 mg/l"."""
    found = _QUANTITY.fullmatch(trimmed(cell)) if len(cell) < 50 else None
    if found is None or bool(found["before"]) == bool(found["after"]):
        return None
    unit = found["before"] or found["after"]
    # "1 day" and "2 days" have one unit.
    return found["sign"] + found["number"], unit.removesuffix("s") if len(unit) > 3 else unit


def without_unit(cell: str) -> str:
    found = None if is_number(cell) else quantity(cell)
    return found[0] if found and is_number(found[0]) else cell


def with_unit(name: str, unit: str) -> str:
    """Such as "weight (kg)", unless the name has the unit already."""
    is_named = re.search(rf"(?<![^\W_]){re.escape(unit)}(?![^\W_])", name)
    return f"{name} ({unit})" if name and unit and not is_named else name


def is_limit(text: str) -> bool:
    """Whether a cell says only that its value lies beyond a limit: "<0.2", ">60" or "ND"."""
    return _LIMIT.fullmatch(text) is not None


def is_malformed(text: str) -> bool:
    """Whether it stands for a value, though it is no number: 1O.5, or <0.1."""
    return looks_damaged(text) or is_limit(text)


def is_upper_limit(text: str) -> bool:
    return text[:1] in ">≥＞"


def are_classes(texts: Iterable[str]) -> bool:
    """Whether limits divide a scale between them, as "<60" and "≥60" do, and so are names."""
    limits = [found for found in map(_LIMIT.fullmatch, texts) if found and found["bound"]]
    below, above = (
        {found["bound"] for found in limits if is_upper_limit(found["side"]) == upper}
        for upper in (False, True)
    )
    return bool(below & above)
