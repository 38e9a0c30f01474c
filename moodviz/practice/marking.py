"""Holding a student's number against the right answers and the usual slips."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from moodviz.errors import InputError
from moodviz.practice.route import Route
from moodviz.practice.typed import Typed


@dataclass(frozen=True)
class Mark:
    is_right: bool
    text: str
    slip: str = ""  # the name of the one that was recognised, also beside a right reading
    route: Route | None = None  # which a right answer leads on to
    answer: str = ""  # the student's own, where that is right and differs from the solution's


@dataclass(frozen=True)
class Task:
    """The student fills its `boxes`, or else picks one of its `options`."""

    title: str
    prompt: str
    answer: str
    judge: Callable[[Sequence[str]], Mark]
    boxes: Sequence[str] = ()
    options: Sequence[str] = ()

    def mark(self, given: Sequence[str]) -> Mark:
        try:
            return self.judge(given)
        except InputError as error:
            return Mark(False, str(error))


@dataclass(frozen=True)
class Known:
    """An answer that a student may give. It is right unless it names a `slip`."""

    value: float
    remark: str = ""
    slip: str = ""
    tolerance: float = 0.0  # for what is built from rounded parts, or read from a table
    way: str = ""  # to this number, as in "the normal approximation"
    rejects: bool | None = None  # whether the test does, by that way

    def equals(self, typed: Typed, tolerance: float = 0.0) -> bool:
        rounding = typed.half_unit if typed.is_precise else 0.0
        return abs(typed.value - self.value) <= rounding + tolerance + 1e-9

    def matches(self, typed: Typed) -> bool:
        return self.equals(typed, self.tolerance)


def distinct(known: Sequence[Known]) -> list[Known]:
    """Without the slips that leave the answer of their own way as it is."""
    right = [each for each in known if not each.slip]

    def changes_nothing(slip: Known) -> bool:
        return any(each.way == slip.way and each.equals(Typed(slip.value)) for each in right)

    return right + [each for each in known if each.slip and not changes_nothing(each)]


def readings(typed: Typed, known: Sequence[Known]) -> list[Known]:
    """Those that round to the number, or failing any, those that are near enough to it."""
    near = [each for each in known if each.matches(typed)]
    return [each for each in near if each.equals(typed)] or near


def marked(typed: Typed, known: Sequence[Known], hint: str) -> Mark:
    """A number alone cannot show which way led to it. If a slip could have, both are said."""
    found = readings(typed, known)
    right = next((each for each in found if not each.slip), None)
    slip = next((each for each in found if each.slip), None)
    if right and slip:
        both = (
            f"That holds if you used {right.way}. But a slip gives the same number, so check that "
            f"this was not yours: “{slip.remark}” {right.remark}"
        )
        return Mark(True, both.strip(), slip.slip)
    if right:
        return Mark(True, right.remark)
    answers = [each for each in known if not each.slip]
    if slip:
        near = next((each for each in answers if each.matches(typed)), None)
        doubt = f" If you used {near.way}, keep more digits, and give another." if near else ""
        return Mark(False, slip.remark + doubt, slip.slip)
    if typed.value and any(
        each.equals(typed, each.tolerance + typed.half_unit) for each in answers
    ):
        return Mark(False, "That is close, but rounded too far. Give more digits.")
    return Mark(False, hint)
