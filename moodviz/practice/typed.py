"""Reading what a student types: numbers, lists of them, and inequalities."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from moodviz.basics.formatting import counted, quoted
from moodviz.errors import InputError

_NUMBER = re.compile(r"([+-]?)(\d{0,9})(?:[.,](\d{1,17}))?(?:e([+-]?\d\d?))?(%?)", re.ASCII)
_BEFORE_A_NUMBER = re.compile(r"[^\s=<>≤≥≈]*\s*[=<>≤≥≈]+\s*|\b(?:or|and)\b|[±()\[\]]")
_TURNED = {"<": ">", ">": "<", "≤": "≥", "≥": "≤", "=": "="}
_FREEDOM_WORD = r"(?:d\.?f\.?|degrees? of freedom|ν)"
_FREEDOM = re.compile(
    rf"(?:\bwith |\bon )?(?:(?<![a-z]){_FREEDOM_WORD}\s*[=:]\s*(\d+)"
    rf"|(?<![\d.])(\d+)\s*{_FREEDOM_WORD})"
)
_ASIDES = re.compile(
    r"(?:\bat )?(?:α|alpha)\s*=\s*[\d.,]*\d%?|\breject\b(?: h[0₀o]\b)?|\b(?:if|when)\b"
    r"|(?<=[a-zχ²2])\([\d.,; ]+\)"  # as in χ²(2)
)


@dataclass(frozen=True)
class Typed:
    value: float
    half_unit: float = 0.0  # of its last digit
    is_precise: bool = False  # whether it has digits enough to stand for a rounded number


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


def _plain(text: str) -> str:
    text = text.replace("−", "-").replace("½", ".5").lower()
    return re.sub(r"\s*/\s*", "/", text).replace(" %", "%")


def numbers_in(text: str, counts: Sequence[int]) -> list[Typed]:
    """One of those `counts` of them. That settles whether 2,5 is one number or two."""
    plain = _BEFORE_A_NUMBER.sub(" ", _plain(text))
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


def without_freedom(text: str) -> tuple[str, int | None]:
    """The rest of "5.991 (df = 2)", and the degrees of freedom if it names any."""
    found = _FREEDOM.search(text.lower())
    return (_FREEDOM.sub(" ", text.lower()), int(found[1] or found[2])) if found else (text, None)


@dataclass(frozen=True)
class Statement:
    """As "z > 1.96" is. A number by itself has neither a name nor a sign."""

    typed: Typed
    name: str = ""  # in lower case
    sign: str = ""  # <, ≤, ≥ or >
    is_either_way: bool = False  # as |z| > 1.96 and ±1.96 are


def _words(text: str) -> list[str]:
    text = _ASIDES.sub(" ", _plain(text).replace("+/-", "±").replace("+-", "±"))
    text = re.sub("<=|=<|⩽", "≤", re.sub(">=|=>|⩾", "≥", text)).replace("≈", "=")
    text = re.sub(r"[<>≤≥=]", r" \g<0> ", re.sub(r"±\s*", " ±", text))
    text = re.sub(r"\b(?:or|and)\b|[;()\[\]]|,(?!\d)", " ; ", text)
    words = []
    for word in (each.rstrip(".") for each in text.split()):
        is_a_list = "," in word and not _one(word.lstrip("±")) and all(map(_one, word.split(",")))
        words += word.split(",") if is_a_list else [word]
    return [word for word in words if word]


def statements_in(text: str) -> list[Statement]:
    """One or two, each turned so that its name comes first: "0.01 < p" becomes p > 0.01."""
    words, found, used = _words(text), [], set[str]()

    def is_a_name(word: str) -> bool:
        return word != ";" and word not in _TURNED and not _one(word.lstrip("±"))

    for i, word in enumerate(words):
        if not (typed := _one(word.lstrip("±"))):
            continue
        before, after = words[:i][::-1], words[i + 1 :]
        name, sign = list[str](), ""
        if before and before[0] in _TURNED:
            name, sign = [*takewhile(is_a_name, before[1:])][::-1], before[0]
        elif after[1:] and after[0] in _TURNED and is_a_name(after[1]):
            name, sign = [*takewhile(is_a_name, after[1:])], _TURNED[after[0]]
        used.update(name)
        whole = "".join(name)
        is_either_way = "±" in word or "|" in whole
        typed = replace(typed, value=abs(typed.value)) if "±" in word else typed
        found.append(Statement(typed, whole.replace("|", ""), sign.strip("="), is_either_way))
    if stray := next((word for word in words if is_a_name(word) and word not in used), None):
        raise InputError(f"{quoted(stray)} is not a number.")
    if len(found) not in (1, 2):
        raise InputError(f"This needs one number or two, and you gave {len(found) or 'none'}.")
    return found
