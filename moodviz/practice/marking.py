"""Reading a student's numbers, and holding them against the right answers and the usual slips."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from moodviz.basics.formatting import counted, quoted
from moodviz.errors import InputError

_NUMBER = re.compile(r"([+-]?)(\d{0,9})(?:[.,](\d{1,17}))?(?:e([+-]?\d\d?))?(%?)", re.ASCII)
_BEFORE_A_NUMBER = re.compile(r"[^\s=<>≤≥≈]*\s*[=<>≤≥≈]+\s*|\b(?:or|and)\b|[±()\[\]]")
_NUMBER_FIRST = re.compile(r"(-?[\d.,]+%?)\s*([<>≤≥])\s*[^\s\d<>≤≥.,+−-]+")  # as in 0.01 < p
_TURNED = {"<": ">", ">": "<", "≤": "≥", "≥": "≤"}


@dataclass(frozen=True)
class Mark:
    is_right: bool
    text: str
    slip: str = ""  # the name of the one that was recognised


@dataclass(frozen=True)
class Typed:
    value: float
    half_unit: float = 0.0  # of its last digit
    is_precise: bool = False  # whether it has digits enough to stand for a rounded number


@dataclass(frozen=True)
class Known:
    """An answer that a student may give. It is right unless it names a `slip`."""

    value: float
    remark: str = ""
    slip: str = ""
    tolerance: float = 0.0  # for what is built from rounded parts, or read from a table

    def matches(self, typed: Typed, roughly: bool = False) -> bool:
        rounding = typed.half_unit if typed.is_precise or roughly else 0.0
        return abs(typed.value - self.value) <= rounding + self.tolerance + 1e-9


def _one(word: str) -> Typed | None:
    if word.count("/") == 1:
        top, bottom = map(_one, word.split("/"))
        return Typed(top.value / bottom.value) if top and bottom and bottom.value else None
    found = _NUMBER.fullmatch(word)
    if not (found and (found[2] or found[3])):
        return None
    sign, whole, decimals, power, per_cent = found.groups("")
    unit, digits = 10.0 ** (int(power or 0) - 2 * len(per_cent) - len(decimals)), whole + decimals
    is_precise = int(digits) > 0 and (unit < 0.05 or (unit < 0.5 and int(digits) >= 100))
    return Typed(int(sign + digits) * unit, unit / 2, is_precise)


def numbers_in(text: str, counts: Sequence[int]) -> list[Typed]:
    """One of those `counts` of them. That settles whether 2,5 is one number or two."""
    plain = _BEFORE_A_NUMBER.sub(" ", text.replace("−", "-").replace("½", ".5").lower())
    plain = re.sub(r"\s*/\s*", "/", plain).replace(" %", "%")
    readings = [
        [word.rstrip(".,") for word in re.split(between, plain) if word.rstrip(".,")]
        for between in (r"[\s;]+", r"[\s;,]+")
    ]
    for words in readings:
        typed = list(filter(None, map(_one, words)))
        if len(typed) == len(words) and len(words) in counts:
            return typed
    if stray := next((word for word in readings[1] if not _one(word)), None):
        raise InputError(f"{quoted(stray)} is not a number.")
    given = len(readings[0] if all(map(_one, readings[0])) else readings[1])
    raise InputError(f"This needs {counted(counts[0], 'number')}, and you gave {given or 'none'}.")


def statements_in(text: str) -> list[tuple[str, Typed]]:
    """One or two numbers, each with its sign of inequality or "". "0.01 < p" has the sign ">"."""
    text = re.sub("<=|=<", "≤", re.sub(">=|=>", "≥", text.replace("−", "-")))
    text = _NUMBER_FIRST.sub(lambda found: f" or {_TURNED[found[2]]} {found[1]} or ", text)
    numbers, signs = numbers_in(text, [1, 2]), re.findall("[<>≤≥]", text)
    return list(zip(signs if len(signs) == len(numbers) else ["", ""], numbers, strict=False))


def distinct(known: Sequence[Known]) -> list[Known]:
    """Without the slips that happen to give a right answer."""
    right = [each for each in known if not each.slip]
    slips = (each for each in known if each.slip)
    return right + [a for a in slips if not any(b.matches(Typed(a.value)) for b in right)]


def marked(typed: Typed, known: Sequence[Known], hint: str) -> Mark:
    """The right answers come first in `known`."""
    for each in known:
        if each.matches(typed):
            return Mark(not each.slip, each.remark, each.slip)
    if any(each.matches(typed, roughly=True) for each in known if not each.slip and typed.value):
        return Mark(False, "That is close, but rounded too far. Give more digits.")
    return Mark(False, hint)
