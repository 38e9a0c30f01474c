"""Keeping pairs together, and noticing two samples that may be pairs."""

from collections.abc import Sequence
from functools import reduce
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import counted, quoted
from moodviz.errors import InputError
from moodviz.reading.choices import NO_IDENTIFIER, ChoiceNeededError
from moodviz.reading.grid import Picked
from moodviz.samples.pooled import Pooled

_FEWEST, _MOST_RANKED = 5, 5000  # pairs
_STRONG, _EVIDENT = 0.6, 3.0  # Spearman's correlation, and its t


def may_identify(name: str, other: str = "") -> ChoiceNeededError:
    question = f"It is unclear which values are pairs: {quoted(name)} may identify them."
    answers = dict.fromkeys([name, other or name, NO_IDENTIFIER])
    return ChoiceNeededError(question, "identifier", list(answers))


def like_subjects(first: NDArray[Any], second: NDArray[Any], numbers: bool = False) -> bool:
    """Whether most labels occur once in a sample, and in the other sample too.

    Rounded measurements do so in part, so it takes more of `numbers`.
    """
    distinct, most = np.unique(first), 0.7 if numbers else 0.5
    shared = np.intersect1d(distinct, second)
    return len(distinct) > most * len(first) and len(shared) > most * len(distinct)


def _pairs_otherwise(first: NDArray[Any], second: NDArray[Any], whole: list[Ints]) -> bool:
    """Whether the labels within a pair differ, though one of them has its match elsewhere."""
    x, y = first[whole[0]], second[whole[1]]
    numbers = x.dtype.kind == "f"
    parted = x[x != y] if numbers else x[(x != y) & (x != "")]
    return bool(np.isin(parted, second).any()) and like_subjects(x, second, numbers)


def ask_about_rivals(first: Picked, second: Picked, whole: list[Ints]) -> None:
    """Numbers may be measurements, so they speak only against pairs made in the rows' order."""
    in_order = np.array_equal(whole[0], whole[1])
    for (name, ours), (_, theirs) in product(first.beside, second.beside):
        alike = ours.dtype.kind == theirs.dtype.kind and (in_order or ours.dtype.kind == "U")
        if alike and _pairs_otherwise(ours, theirs, whole):
            raise may_identify(name, first.keyed_by)


def _has_gaps(sample: Picked) -> bool:
    """Whether blank cells or lines stood among its values, at places that are no longer known."""
    rows = np.broadcast_arrays(*sample.cells)[0]
    skips_lines = not sample.grouped and len(set(np.diff(rows).tolist())) > 1
    return skips_lines or sample.codes[-1] == 0


def _has_keys(first: Picked, second: Picked) -> bool:
    """Whether they are paired by keys. Samples with identifiers of their own must share most."""
    if first.keys is None or second.keys is None:
        return False
    if not first.keyed_by:
        return True
    x, y = first.keys[first.codes > 0], second.keys[second.codes > 0]
    shared = 2 * len(np.intersect1d(x, y)) > min(len(x), len(y))
    if shared and (first.identified or second.identified):
        return True
    in_order = all(a == b for a, b in zip(first.keys, second.keys, strict=False))
    if in_order or not (shared or (first.identified and second.identified)):
        return False
    if not shared:
        raise InputError(
            f"The samples share few of their identifiers, in {quoted(first.keyed_by)}. Correct "
            'them, or set identifier (--identifier) to "none" to pair the rows in order.'
        )
    raise may_identify(first.keyed_by)


def _keys(picked: Sequence[Picked]) -> list[Any]:
    """What says which cells belong together."""
    first, second = picked
    if _has_keys(first, second):
        return [first.keys, second.keys]
    # A list's blank cells come last, wherever they stood, or only pad it to the other's length.
    lengths = [len(np.trim_zeros(sample.codes, "b")) for sample in picked]
    if lengths[0] != lengths[1]:
        raise InputError(
            f"Matched samples need one length, but {quoted(first.name)} has "
            f"{counted(lengths[0], 'value')} and {quoted(second.name)} has {lengths[1]:,}. "
            "Write NA for a missing member, or test them as independent samples."
        )
    if all(map(_has_gaps, picked)):
        raise InputError(
            "Both samples have empty places, so it is unclear which values are pairs. Write NA for "
            "a missing member."
        )
    return [np.arange(len(sample.codes)) for sample in picked]


def _matched(picked: Sequence[Picked], values: Sequence[Floats]) -> tuple[list[Ints], int]:
    """The places of the members of whole pairs, and the number of broken ones."""
    present = [np.flatnonzero(~np.isnan(each)) for each in values]
    keys = [each[there] for each, there in zip(_keys(picked), present, strict=True)]
    shared, *places = np.intersect1d(keys[0], keys[1], return_indices=True)
    as_in_x = np.argsort(places[0])
    whole = [there[place[as_in_x]] for there, place in zip(present, places, strict=True)]
    return whole, len(keys[0]) + len(keys[1]) - 2 * len(shared)


def whole_pairs(picked: Sequence[Picked], values: Sequence[Floats], notes: list[str]) -> list[Ints]:
    """`values` has NaN for each cell that holds none."""
    whole, broken = _matched(picked, values)
    if len(whole[0]) == 0:
        raise InputError("Every pair has a missing member, so there is nothing to test.")
    ask_about_rivals(picked[0], picked[1], whole)
    by_keys = _has_keys(*picked)
    if by_keys and picked[0].keyed_by:
        notes.append(f"Paired the values by {quoted(picked[0].keyed_by)}.")
    if broken:
        notes.append(f"Left out {counted(broken, 'pair')} with a missing member.")
    lengths = [len(np.trim_zeros(sample.codes, "b")) for sample in picked]
    if lengths[0] != lengths[1] and not (picked[0].identified or picked[1].identified):
        notes.append("One sample ends before the other: check that these are pairs.")
    return whole


def whole_blocks(
    picked: Sequence[Picked], values: Sequence[Floats], notes: list[str]
) -> list[Ints]:
    """Each treatment is paired with the first. A block is whole if it is in all of those pairs."""
    matches, subjects = [], set()
    for other, own in zip(picked[1:], values[1:], strict=True):
        two, their_values = (picked[0], other), (values[0], own)
        matches.append(_matched(two, their_values)[0])
        ask_about_rivals(*two, matches[-1])
        for keys, each in zip(_keys(two), their_values, strict=True):
            subjects.update(keys[~np.isnan(each)].tolist())
    whole = reduce(np.intersect1d, (first for first, _ in matches))
    if len(whole) == 0:
        sizes = [int(np.count_nonzero(~np.isnan(each))) for each in values]
        fewest = (
            f"{quoted(picked[sizes.index(min(sizes))].name)} has {counted(min(sizes), 'value')}"
        )
        hint = f" {fewest}: check its spelling." if 2 * min(sizes) < max(sizes) else ""
        raise InputError(f"Every block has a missing member, so there is nothing to test.{hint}")
    if picked[0].keyed_by and _has_keys(*picked[:2]):
        notes.append(f"Matched the values by {quoted(picked[0].keyed_by)}.")
    if broken := len(subjects) - len(whole):
        notes.append(f"Left out {counted(broken, 'block')} with a missing member.")
    return [whole, *(own[np.isin(first, whole)] for first, own in matches)]


def _midranks(values: Floats) -> Floats:
    pooled = Pooled.of(values)
    return pooled.midranks[pooled.group]


def _correlation(x: Floats, y: Floats) -> float:
    """Spearman's. Sorted columns are correlated whatever they hold, and so count as 0."""
    in_order = all(
        (each[1:] >= each[:-1]).all() or (each[1:] <= each[:-1]).all() for each in (x, y)
    )
    if in_order or min(len(np.unique(x)), len(np.unique(y))) < 2:
        return 0.0
    return float(np.corrcoef(_midranks(x), _midranks(y))[0, 1])


def signs_of_pairs(
    picked: Sequence[Picked], values: Sequence[Floats], called: tuple[str, str] = ("x", "y")
) -> str | None:
    """Why two samples may not be independent, if there is a reason."""
    if any(sample.repeats is not None for sample in picked):
        return None
    try:
        whole, broken = _matched(picked, values)
    except InputError:
        return None
    count = len(whole[0])
    # A column that merely ends sooner is a smaller sample; gaps within are missing members.
    ends_sooner = all(np.array_equal(places, np.arange(count)) for places in whole)
    if count < 2 or broken > (count / 4 if ends_sooner else count):
        return None
    if picked[0].identified:
        return f"Each value of {called[0]} shares an identifier with one of {called[1]}."
    if count < _FEWEST:
        return None
    some = slice(None, None, 1 + count // _MOST_RANKED)
    r = _correlation(values[0][whole[0][some]], values[1][whole[1][some]])
    if abs(r) >= _STRONG and r * r * (count - 2) >= _EVIDENT**2 * (1 - r * r):
        both = " and ".join(called)
        doubt = " Rows that are sorted by another column can do that too." * picked[0].grouped
        return (
            f"Taken side by side, {both} are strongly correlated (Spearman's ρ = {r:.2f}).{doubt}"
        )
    return None
