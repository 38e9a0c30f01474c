"""From the cells of a sample to its numbers, which means settling the decimal mark."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from moodviz.basics.arrays import Bools, Floats, Ints
from moodviz.basics.formatting import counted, listed, number, quoted
from moodviz.errors import InputError
from moodviz.reading.choices import DECIMALS, ChoiceNeededError, Choices
from moodviz.reading.digits import check_digits
from moodviz.reading.grid import Picked, Vocabulary
from moodviz.reading.not_numbers import first_cell, text_error
from moodviz.reading.numbers import BLANK, MISSING, NUMBER, TEXT, infinity

_NAMES = {mark: name for name, mark in DECIMALS.items()}


def _needing(vocabulary: Vocabulary, codes: Ints | slice) -> dict[str, Bools]:
    """For each decimal mark, the cells that are numbers under it alone."""
    point, comma = (np.isfinite(v[codes]) for v in (vocabulary.with_point, vocabulary.with_comma))
    return {".": point & ~comma, ",": comma & ~point}


def _proven(vocabulary: Vocabulary, codes: Ints | slice) -> str | None:
    marks = [mark for mark, cells in _needing(vocabulary, codes).items() if cells.any()]
    return marks[0] if len(marks) == 1 else None


def _customary(samples: Sequence[Picked], doubtful: str) -> str | None:
    """The mark that goes with the file's separator, unless the whole numbers speak against it.

    1.234 is a decimal except among semicolons. 1,234 is a decimal among semicolons and a
    thousand among commas; elsewhere nothing tells.
    """
    mark = "." if "." in doubtful else ","
    separator = samples[0].separator
    if mark == "." and separator == ",":
        return "."
    custom = {(",", ";"): ",", (",", ","): "."}.get((mark, separator))
    if mark == "." and separator != ";":
        custom = "."
    point, comma = (
        np.abs(np.concatenate([getattr(s.vocabulary, values)[s.codes] for s in samples]))
        for values in ("with_point", "with_comma")
    )
    whole, as_decimals = point[point == comma], np.minimum(point, comma)[point != comma]
    if custom == mark:
        against = ((whole >= 100) & (whole < 1000)).any() and np.nanmin(as_decimals) < 10
    else:
        against = ((whole < 100) | (whole >= 1000)).any()
    return None if against else custom


def _decimal_mark(sample: Picked, samples: Sequence[Picked], notes: list[str]) -> str:
    vocabulary = sample.vocabulary
    needing = _needing(vocabulary, sample.codes)
    if needing["."].any() and needing[","].any():
        raise InputError(
            f"{first_cell(sample, needing['.'])} needs a decimal point, but "
            f"{first_cell(sample, needing[','])} needs a decimal comma. Write them the same way."
        )
    point, comma = vocabulary.with_point[sample.codes], vocabulary.with_comma[sample.codes]
    doubtful = np.isfinite(point) & np.isfinite(comma) & (point != comma)
    if not doubtful.any():
        return "," if needing[","].any() else "."
    first = int(doubtful.argmax())
    text = vocabulary.text(sample.codes[first])
    evidence = [_proven(each.vocabulary, each.codes) for each in (sample, *samples)]
    mark = next(filter(None, evidence), None)
    if mark is None or mark not in text:
        mark = mark or _proven(vocabulary, slice(None)) or _customary(samples, text)
        if mark is None:
            readings = f"{number(point[first])} or {number(comma[first])}"
            question = f"{first_cell(sample, doubtful)} could be {readings}."
            raise ChoiceNeededError(question, "decimal", list(DECIMALS))
        if mark != "." or "." not in text or sample.separator != ",":
            value = number((point if mark == "." else comma)[first])
            notes.append(
                f"Took the {_NAMES[mark]} as the decimal mark, so {quoted(text)} is {value}."
            )
    return mark


def _infinities(sample: Picked, kinds: Ints) -> Floats:
    """The value of each cell that says infinity, and 0 for the others."""
    signed = np.zeros(len(sample.vocabulary.cells))
    for code in np.unique(sample.codes[kinds == TEXT]).tolist():
        signed[code] = infinity(sample.vocabulary.text(code)) or 0.0
    return np.asarray(signed[sample.codes])


def _settled(
    sample: Picked, samples: Sequence[Picked], choices: Choices, notes: list[str]
) -> tuple[Floats, Bools]:
    """Each cell's value under the sample's decimal mark, and which are codes for missing."""
    point, comma = (
        v[sample.codes] for v in (sample.vocabulary.with_point, sample.vocabulary.with_comma)
    )
    # A code says nothing about the decimal mark. But "-9.999" is -9999 under only one of them.
    plain = ~(abs(point - comma) > 0) & np.isin(np.fmin(point, comma), choices.missing_numbers)
    sample = replace(sample, codes=np.where(plain, 0, sample.codes))
    mark = choices.decimal_mark or _decimal_mark(sample, samples, notes)
    values = point if mark == "." else comma
    if (unreadable := (sample.vocabulary.kinds[sample.codes] == NUMBER) & np.isnan(values)).any():
        raise InputError(
            f"{first_cell(sample, unreadable)} is not a number with a decimal {_NAMES[mark]}."
        )
    check_digits(sample, samples, mark, notes)
    return values, plain | np.isin(values, choices.missing_numbers)


def values_of(
    sample: Picked, samples: Sequence[Picked], choices: Choices, notes: list[str]
) -> Floats:
    """A number for each cell of `sample`, NaN if it is missing.

    The other `samples` may help to settle the decimal mark.
    """
    kinds = sample.vocabulary.kinds[sample.codes]
    if sample.meaning:  # then its numbers are ours, and none of them is a code for missing
        choices = replace(choices, missing=())
    infinities = _infinities(sample, kinds)
    infinite = infinities != 0
    if (texts := (kinds == TEXT) & ~infinite).any():
        raise text_error(sample, texts)
    values, coded = _settled(sample, samples, choices, notes)
    values[infinite], values[coded] = infinities[infinite], np.nan
    repeats = np.ones(len(kinds), np.int8) if sample.repeats is None else sample.repeats
    present = ~np.isnan(values) & (repeats > 0)
    if not present.any():
        raise InputError(f"{quoted(sample.name)} has no values. Each sample needs at least one.")
    gaps = (kinds == MISSING) | coded | ((kinds == BLANK) & (np.cumsum(present[::-1])[::-1] > 0))
    if choices.nan_policy == "raise" and gaps.any():
        raise InputError(
            f"The value in {sample.place(int(gaps.argmax()))} is missing. "
            "Set nan_policy to omit to leave it out."
        )
    if infinite.any():
        notes.append(
            f"Read {counted(int(infinite.sum()), 'cell')} of {quoted(sample.name)} as infinite, "
            "which a rank test takes as the extreme rank."
        )
    absent = {"blank cell": kinds == BLANK, "NA cell": kinds == MISSING, "coded cell": coded}
    counts = {noun: int(repeats[cells].sum()) for noun, cells in absent.items()}
    if left_out := [counted(count, noun) for noun, count in counts.items() if count]:
        notes.append(f"Left out {listed(left_out)} of {quoted(sample.name)}.")
    return values
