"""A variable whose cells are dates."""

import re
from dataclasses import replace

import numpy as np

from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading import dates
from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.grid import Picked
from moodviz.reading.not_numbers import first_cell
from moodviz.reading.numbers import NUMBER, TEXT
from moodviz.samples.coded import Timeline

_PROFILED = 200  # cells
_NAMED_AS_DATES = re.compile("dat[eu]|day|month|time|ymd|yyyy", re.IGNORECASE)


def _with_hyphens(text: str) -> str:
    found = re.fullmatch(r"((?:1[89]|20)\d\d)(\d\d)(\d\d)?", text)
    return "-".join(filter(None, found.groups())) if found else text


def _cells_with_dates(sample: Picked) -> dict[int, str]:
    """By their codes; none if it is no variable of dates. 201604 is one by its column's name."""
    first = replace(sample, codes=sample.codes[:_PROFILED])
    if dates.are_mostly_dates(list(first.distinct_texts(NUMBER, TEXT).values())):
        return sample.distinct_texts(NUMBER, TEXT)
    if not _NAMED_AS_DATES.search(sample.name):
        return {}
    cells = {
        code: _with_hyphens(text) for code, text in sample.distinct_texts(NUMBER, TEXT).items()
    }
    return cells if all(map(dates.is_date, cells.values())) else {}


def _why_unreadable(sample: Picked, cells: dict[int, str], order: str | None) -> InputError:
    def first_that_fails(order: str) -> str:
        code = next(code for code, text in cells.items() if not dates.date_in(text, order))
        return first_cell(sample, sample.codes == code)

    for code in (code for code, text in cells.items() if not dates.is_date(text)):
        cell = first_cell(sample, sample.codes == code)
        return InputError(f"{cell} is not a date. Correct it, or write NA for a missing one.")
    if order:
        return InputError(f"{first_that_fails(order)} is no date if dates are {order}.")
    month_first, day_first = map(first_that_fails, dates.DATE_ORDERS)
    return InputError(
        f"{day_first} has its day first, but {month_first} its month. Write all dates one way."
    )


def as_dates(sample: Picked, choices: Choices, notes: list[str]) -> Picked:
    """As the time since the first, if its cells are dates; else as it is."""
    if not (cells := _cells_with_dates(sample)):
        return sample
    codes, texts = list(cells), list(cells.values())
    if not (readings := dates.readings(texts, choices.dates)):
        raise _why_unreadable(sample, cells, choices.dates)
    if len(readings) > 1:
        code, *both = next(row for row in zip(codes, *readings, strict=True) if row[1] != row[2])
        either = " or ".join(map(dates.in_words, both))
        question = f"{first_cell(sample, sample.codes == code)} could be {either}."
        raise ChoiceNeededError(question, "dates", dates.DATE_ORDERS)
    found = np.array(readings[0], "datetime64[us]")
    timeline, first, last = Timeline.of(found), min(readings[0]), max(readings[0])
    notes.append(
        f"Read {quoted(sample.name)} as dates, from {dates.in_words(first)} to "
        f"{dates.in_words(last)}, and counted them in {timeline.unit}s from the first."
    )
    return sample.recoded(dict(zip(codes, timeline.elapsed(found).tolist(), strict=True)), timeline)
