"""The options that public functions share, and their validation."""

from collections.abc import Collection
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Literal, get_args

import numpy as np

from moodviz.errors import InputError, TooLargeError

Alternative = Literal["two-sided", "less", "greater"]
Ties = Literal["midrank", "average-scores"]
TwoSided = Literal["double", "distance", "probability"]  # the last is Fisher's own
Center = Literal["median"]
MedianRule = Literal["below", "above"]
MethodRequest = Literal["auto", "exact", "monte-carlo", "normal", "quick"]
LookupMethod = Literal["exact", "auto", "quick"]
Method = str  # "exact", "inversion", "smoothed", "monte-carlo", or the name of a curve
DesignName = str  # of one of the forms in `reading/forms.py`
Zeros = Literal["drop", "pratt"]
NanPolicy = Literal["raise", "omit"]
Rule = Literal["conservative", "quantile"]
Seed = int | np.random.Generator | None

ALTERNATIVES: tuple[Alternative, ...] = get_args(Alternative)
TIES: tuple[Ties, ...] = get_args(Ties)
METHODS: tuple[MethodRequest, ...] = get_args(MethodRequest)
LOOKUP_METHODS: tuple[LookupMethod, ...] = get_args(LookupMethod)
EXACT_METHODS: tuple[Method, ...] = ("exact", "inversion")
NAN_POLICIES: tuple[NanPolicy, ...] = get_args(NanPolicy)
RULES: tuple[Rule, ...] = get_args(Rule)

COMMON_ALPHAS = (0.2, 0.1, 0.05, 0.025, 0.02, 0.01, 0.005, 0.0025, 0.002, 0.001)
MAX_VALUES = 1_000_000
MOST_GROUPS = 100
MOST_DECIMALS = 330


def check_choice(name: str, value: object, choices: Collection[str | None]) -> None:
    if not (value is None or isinstance(value, str)) or value not in choices:
        listed = ", ".join(repr(choice) for choice in choices)
        raise InputError(f"{name} cannot be {value!r}. Choose from {listed}.")


def check_switch(name: str, value: object) -> None:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, not {value!r}.")


def check_decimals(round_to: object) -> None:
    if round_to is None:
        return
    if (
        type(round_to) is bool
        or not isinstance(round_to, Integral)
        or abs(int(round_to)) > MOST_DECIMALS
    ):
        raise InputError(
            f"round_to must be a whole number of decimals from -{MOST_DECIMALS} to "
            f"{MOST_DECIMALS}, not {round_to!r}."
        )


def whole_number(name: str, value: object, least: int = 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def check_total(total: int) -> None:
    if total > MAX_VALUES:
        raise TooLargeError(
            f"The samples hold {total:,} values together and the limit is {MAX_VALUES:,}. "
            "Use smaller samples."
        )


def check_groups(count: int, member: str = "group") -> None:
    if count > MOST_GROUPS:
        raise TooLargeError(
            f"There are {count:,} {member}s and the limit is {MOST_GROUPS}. Merge some, or choose "
            "fewer."
        )
    if count < 2:
        raise InputError(f"A comparison needs at least two {member}s, not {count}.")


def exact_decimal(name: str, value: object) -> Fraction:
    """The number as it was written: 0.05 is 1/20, not the float nearest to it."""
    if not isinstance(value, bool) and isinstance(value, Real | Decimal):
        try:
            return Fraction(str(value))
        except ValueError:
            pass
    advice = " Give it in seconds." if isinstance(value, timedelta | np.timedelta64) else ""
    raise InputError(f"{name} must be a finite number, not {value!r}.{advice}")


def finite_number(name: str, value: object) -> float:
    if type(value) is int and abs(value) <= 2**53:
        return float(value)
    if abs(exact := exact_decimal(name, value)) > 1e300:
        raise InputError(f"{name} is too large.")
    if abs(exact) > 2**53 and exact not in (float(exact), Fraction(repr(float(exact)))):
        raise InputError(f"{name} has more digits than a float can hold. Subtract it yourself.")
    return float(exact)


def share_left_out(confidence_level: object) -> Fraction:
    """By an interval at that level: α."""
    confidence = exact_decimal("confidence_level", confidence_level)
    if not 0 < confidence < 1:
        raise InputError(
            f"confidence_level must lie between 0 and 1, as 0.95 does; it is {confidence_level}."
        )
    return 1 - confidence


def significance_level(alpha: object) -> Fraction:
    level = exact_decimal("alpha", alpha)
    if not 0 < level < 1:
        raise InputError(f"alpha must lie between 0 and 1, as 0.05 does; it is {alpha}.")
    return level


def generator(rng: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise InputError(
            f"rng must be a whole number of at least 0 or a numpy Generator, not {rng!r}."
        ) from None
