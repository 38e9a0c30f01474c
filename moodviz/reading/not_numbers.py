"""A sample's cells that are not plain numbers: units, limits, and codes for missing."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from moodviz.basics.arrays import Bools, Floats
from moodviz.basics.formatting import counted, number, quoted
from moodviz.basics.notes import Note
from moodviz.errors import InputError
from moodviz.reading.grid import Picked
from moodviz.reading.numbers import NUMBER, TEXT
from moodviz.reading.units import is_limit, is_upper_limit, with_unit
from moodviz.samples.coded import meaning_of

_USUAL_CODES = np.array(
    [-9, -99.9, -99.99, -999.9, 999.9, *(s * (10**d - 1) for d in range(2, 8) for s in (-1, 1))]
)


def first_cell(sample: Picked, among: Bools) -> str:
    index = int(among.argmax())
    return f"{quoted(sample.vocabulary.text(sample.codes[index]))} in {sample.place(index)}"


def without_unit(sample: Picked, notes: list[str]) -> tuple[Picked, str]:
    """The sample less the one unit that all its numbers have, and that unit; else as it is."""
    if not (sample.vocabulary.kinds[sample.codes] == TEXT).any():
        return sample, ""
    bare = sample.vocabulary.without_units
    numeric = bare.kinds[sample.codes] == NUMBER
    names, units = np.unique(
        [bare.units[code] for code in sample.codes[numeric].tolist()], return_inverse=True
    )
    if len(names) == 0 or np.count_nonzero(names[units] == "") * 2 >= len(units):
        return sample, ""
    differing = np.zeros(len(numeric), bool)
    differing[numeric] = units != units[0]
    if differing.any():
        raise InputError(
            f"{first_cell(sample, differing)} does not have the unit of "
            f"{first_cell(sample, numeric)}. Write all values in one unit."
        )
    notes.append(f"Dropped {quoted(str(names[0]))} from every value of {quoted(sample.name)}.")
    unit = str(names[0])
    return replace(sample, vocabulary=bare, variable=with_unit(sample.variable, unit)), unit


def check_same_unit(samples: Sequence[Picked], units: Sequence[str], notes: list[str]) -> None:
    named = {unit: sample.name for sample, unit in zip(samples, units, strict=True)}
    if len(named.keys() - {""}) > 1:
        first, second, *_ = (f"{quoted(name)} is in {quoted(u)}" for u, name in named.items() if u)
        raise InputError(f"{first}, but {second}. Write all values in one unit.")
    if len(named) > 1:
        notes.append(f"{quoted(named[''])} has no unit: check that it is on the same scale.")


def limit_error(text: str, place: str) -> InputError:
    side = "above" if is_upper_limit(text) else "below"
    return InputError(
        f"{quoted(text)} in {place} is a limit, not a number. A rank test can take any one value "
        f"{side} the limit instead: write that same value in all such cells, and in any that "
        f"hold a number {side} the limit. Leaving them out would bias the test."
    )


def text_error(sample: Picked, texts: Bools) -> InputError:
    index, others = int(texts.argmax()), int(texts.sum()) - 1
    if is_limit(text := sample.vocabulary.text(sample.codes[index])):
        first = sample.place(index).startswith("row 1,") and others == 0
        hint = " If the first row holds names, set header to yes." if first else ""
        return InputError(f"{limit_error(text, sample.place(index))}{hint}")
    if text.startswith("="):
        return InputError(
            f"{first_cell(sample, texts)} is a formula that was never calculated. "
            "Open the workbook in a spreadsheet, and save it again."
        )
    if re.fullmatch(r"\.{2,}|…|⋮", text):
        return InputError(
            f"{first_cell(sample, texts)} stands for values that were not printed. "
            "Print them all, or save them as CSV."
        )
    more = (
        f", nor {'is' if others == 1 else 'are'} {counted(others, 'more cell')}" if others else ""
    )
    return InputError(
        f"{first_cell(sample, texts)} is not a number{more}. "
        "Correct it, or write NA for a missing value."
    )


def note_likely_codes(samples: Sequence[Floats], notes: list[str]) -> None:
    """-99 or 9999, further from all other values than twice their range, or below their zero."""
    pooled = np.concatenate([np.empty(0), *(each for each in samples if not meaning_of(each))])
    coded = np.isin(pooled, _USUAL_CODES)
    others = pooled[~coded & np.isfinite(pooled)]
    if len(others) < 2:
        return
    low, high = float(others.min()), float(others.max())
    for code in np.unique(pooled[coded]).tolist():
        if max(low - code, code - high) > 2 * (high - low) or code < 0 <= low:
            text = (
                f"{number(code)} looks like a code for missing, but was tested as a value "
                f"({counted(int((pooled == code).sum()), 'cell')}). "
                f"To leave it out, set missing to {number(code)}."
            )
            notes.append(Note.of("likely-code", text))
