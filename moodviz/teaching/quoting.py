"""In words: how far out a curve's p-value can be quoted."""

import math

from moodviz.basics.formatting import listed
from moodviz.distribution.adequacy import BRADLEY
from moodviz.distribution.approximations import with_article
from moodviz.distribution.tail_ratios import LARGEST_P, SMALLEST_USUAL_P, TailRatios

_WITHIN = f"within {BRADLEY:.0%} of the exact one"
_USUAL = f"for p from {SMALLEST_USUAL_P} to {LARGEST_P}"


def _two_digits(value: float) -> str:
    if value < 0:
        return f"−{_two_digits(-value)}"
    return f"{float(f'{value:.2g}'):,.11g}" if 1e-4 <= value < 1e10 else f"{value:.1e}"


def _limit(found: TailRatios) -> str:
    """Rounded up, so that what is said still holds."""
    assert found.quotable_to is not None
    unit = 10.0 ** (math.floor(math.log10(found.quotable_to)) - 1)
    about = "" if found.is_exact else "about "
    return about + _two_digits(math.ceil(found.quotable_to / unit) * unit)


def _goes_negative(found: TailRatios) -> str:
    if not found.negative_from:
        return ""
    exact, by_curve = map(_two_digits, found.negative_from)
    return f"where the exact p-value is {exact}, it gives {by_curve}"


def how_far_out(found: TailRatios | None, curve: str) -> str:
    if found is None:
        return f"No p-value is as small as {LARGEST_P} at these sizes."
    negative = _goes_negative(found)
    return _how_far(found, curve) + (negative and f" Its tail goes negative: {negative}.")


def _how_far(found: TailRatios, curve: str) -> str:
    if found.quotable_to:
        end = ", the smallest checked" if found.quotable_throughout else ", and no further"
        return (
            f"{with_article(curve)} p-value can be quoted, {_WITHIN}, from {LARGEST_P} down to "
            f"{_limit(found)}{end}."
        )
    ratios = found.usual or (found.worst[1],)
    times = " to ".join(dict.fromkeys(map(_two_digits, ratios)))
    where = _USUAL if found.usual else "in the tail"
    return (
        f"{with_article(curve)} p-value should not be quoted here: {where} it is {times} times "
        "the exact one."
    )


def far_tail(found: TailRatios | None, curve: str) -> str:
    if found is None or found.quotable_throughout:
        return f"**{how_far_out(found, curve)}**"
    if negative := _goes_negative(found):
        return f"**The {curve} curve's tail goes negative:** {negative}. {_how_far(found, curve)}"
    exact, ratio = found.worst
    error = f"{ratio - 1:.0%} too large" if ratio > 1 else f"{1 - ratio:.0%} too small"
    headline = f"The {curve} curve is off in the tail"
    if not 0.5 < ratio < 2:
        error = (
            f"{_two_digits(max(ratio, 1 / ratio))} times too {'large' if ratio > 1 else 'small'}"
        )
        headline = f"The {curve} curve fails in the far tail"
    return (
        f"**{headline}:** where the exact p-value is {_two_digits(exact)}, it gives "
        f"{_two_digits(exact * ratio)}, which is {error}. {how_far_out(found, curve)}"
    )


def as_the_samples_grow(by_size: dict[int, TailRatios], each: str, curve: str) -> str:
    """`each` goes before a size, as "m = n = " does."""
    parts = []
    for size, found in list(by_size.items())[:1]:
        if found.usual and not found.quotable_throughout:
            ratio = max(found.usual, key=lambda end: abs(math.log(end)) if end > 0 else math.inf)
            error = f"{_two_digits(ratio)} times the exact one" if ratio > 0 else "negative"
            parts.append(f"At {each}{size} the {curve} p-value can be {error}, {_USUAL}.")
    limits = [f"{_limit(found)} at {size}" for size, found in by_size.items() if found.quotable_to]
    if not limits:
        return " ".join([*parts, f"At none of these sizes does it stay {_WITHIN}."])
    return " ".join([*parts, f"It stays {_WITHIN} from {LARGEST_P} down to {listed(limits)}."])
