"""The differences of pairs, subtracted without making or breaking a tie."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.options import NanPolicy
from moodviz.errors import InputError
from moodviz.samples import noise
from moodviz.samples.centring import kept_apart
from moodviz.samples.conversion import Sample
from moodviz.samples.decimals import as_whole_numbers
from moodviz.samples.observations import Observations, observations_of


def _finite_differences(x: Floats, y: Floats, shift: float) -> Floats:
    # Whole numbers have an origin of their own, so a shift is measured from 0.
    values = np.unique(np.concatenate([x, y, [shift, 0.0] if shift else []]))
    whole = as_whole_numbers(values, terms=4)
    exact = whole.numbers[values.searchsorted(x)] - whole.numbers[values.searchsorted(y)]
    if shift:
        exact -= whole.numbers[values.searchsorted(shift)] - whole.numbers[values.searchsorted(0)]
    sizes, place = np.unique(np.append(abs(exact), 0), return_inverse=True)
    starts = np.append(True, np.diff(sizes) > whole.tolerance)
    nearest = sizes[starts].astype(object) * whole.unit.numerator / whole.unit.denominator
    size = kept_apart(nearest.astype(float))[np.cumsum(starts)[place[:-1]] - 1]
    return np.asarray(np.where(exact < 0, -size, size) + 0.0)


def differences(x: Floats, y: Floats | None = None, *, shift: float = 0) -> Floats:
    """x - y - shift. 0.4 - 0.3 has the size of 0.2 - 0.3, and 2/3 - 1/3 that of 1/3 - 0."""
    if y is None and not shift:
        return x
    y = np.zeros(len(x)) if y is None else y
    if (undefined := np.isinf(x) & (x == y)).any():
        raise InputError(
            f"Both members of pair {int(undefined.argmax()) + 1} are infinite, so it has no "
            "difference. Leave it out."
        )
    finite = np.isfinite(x) & np.isfinite(y)
    found = np.where(x > y, np.inf, -np.inf)
    if finite.any():
        found[finite] = _finite_differences(x[finite], y[finite], shift)
    return found


def check_aligned(given: Mapping[str, Sample], row: str = "pair") -> None:
    """Values are matched by place, so the indexes of pandas Series must not say otherwise."""
    found: dict[str, Any] = {name: getattr(each, "index", None) for name, each in given.items()}
    indexes = {name: index for name, index in found.items() if hasattr(index, "equals")}
    for (name, ours), (other, theirs) in combinations(indexes.items(), 2):
        if not ours.equals(theirs) and ours.isin(theirs).any():
            raise InputError(
                f"{name} and {other} have index labels in common, but not place by place, so it is "
                f"unclear which values are {row}s. Align them, or pass their values alone."
            )


def paired_observations(
    given: Mapping[str, Sample], nan_policy: NanPolicy, shift: float = 0
) -> Observations:
    """Of x and y, matched by position; or of x alone."""
    check_aligned(given)
    return observations_of(given, nan_policy, linked_as="pair", offset=shift)


def prepared_differences(
    samples: Sequence[Floats], shift: float = 0, round_to: int | None = None
) -> Floats:
    """x - y - shift; or x - shift for one sample."""
    if round_to is None:
        return differences(*samples, shift=shift)
    return differences(noise.rounded(differences(*samples), round_to), shift=shift)
