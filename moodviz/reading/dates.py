"""Dates in their usual spellings, with or without a time of day."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import takewhile
from typing import cast

DAY_FIRST, MONTH_FIRST = DATE_ORDERS = "day-first", "month-first"

_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_PARTS = {
    "YYYY": r"(?P<year>[12]\d{3})",
    "YY": r"(?P<year>[12]\d{3}|\d\d)",
    "MM": r"(?P<month>\d\d?)",
    "MONTH": r"(?P<name>[a-z]{3,9})\.?",
    "DD": r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?",
}
_SPELLINGS = [
    re.compile(re.sub("[A-Z]{2,}", lambda part: _PARTS[part[0]], spelling))
    for spelling in (
        r"YYYY[-/.]MM[-/.]DD",  # 2016-04-11
        r"YYYY[-/m](?P<month>\d\d)",  # 2016-04
        r"MM[-/]YYYY",  # 04/2016
        r"YYYY[- ]?q(?P<quarter>[1-4])",  # 2016 Q2
        r"q(?P<quarter>[1-4])[- ]YYYY",
        r"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<second>\d\d?)(?P=mark) ?YY",  # 11/04/2016
        r"DD[-/ ]?MONTH,?[-/ ]?YY",  # 11 April 2016, 11-Apr-16
        r"MONTH[- ]DD,?[- ]YY",  # April 11, 2016
        r"MONTH(?:,? (?=\d{4})|[-/])YY",  # April 2016, Apr-16
        r"YYYY[- ]MONTH(?:[- ]DD)?",  # 2016-Apr-11
    )
]
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_TIME = re.compile(
    r"(?:t|,? )(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?"
    r" ?(?P<half>[ap]m)? ?(?:z|utc|[a-z]{2,3}t)? ?"
    r"(?:(?P<zone>[-+]\d\d?):?(?P<zone_minutes>\d\d)?)?$"
)
_LAST_SHORT_YEAR = 68  # "68" is 2068 and "69" is 1969, as in POSIX
_LONGEST = 60  # characters


def _month(parts: dict[str, str]) -> int:
    if "name" in parts:
        named = (i for i, month in enumerate(_MONTHS, start=1) if month.startswith(parts["name"]))
        return next(named, 0)
    return 3 * int(parts["quarter"]) - 2 if "quarter" in parts else int(parts["month"])


def _since_midnight(time: re.Match[str]) -> timedelta:
    """In UTC, where its zone is given in hours. A zone's name, such as EST, is ignored."""
    hour, zone = int(time["hour"]), time["zone"] or "+00"
    hour = hour % 12 + 12 * (time["half"] == "pm") if time["half"] else hour
    ahead = timedelta(hours=int(zone), minutes=int(zone[0] + (time["zone_minutes"] or "0")))
    seconds = float(time["second"] or 0)
    return timedelta(hours=hour, minutes=int(time["minute"]), seconds=seconds) - ahead


def date_in(text: str, order: str) -> datetime | None:
    """A month or a quarter is its first day. `order` settles such dates as 03/04/2016."""
    if len(text) > _LONGEST:
        return None
    text = _WEEKDAY.sub("", text.lower())
    if time := _TIME.search(text):
        text = text[: time.start()]
    if not (found := next(filter(None, (each.fullmatch(text) for each in _SPELLINGS)), None)):
        return None
    parts = {name: part for name, part in found.groupdict().items() if part}
    if "first" in parts:
        both = parts["first"], parts["second"]
        parts["day"], parts["month"] = both if order == DAY_FIRST else both[::-1]
    year = int(parts["year"])
    if year < 100:
        year += 2000 if year <= _LAST_SHORT_YEAR else 1900
    try:
        date = datetime(year, _month(parts), int(parts.get("day", 1)))
    except ValueError:
        return None
    return date + _since_midnight(time) if time else date


def is_date(text: str) -> bool:
    return any(date_in(text, order) for order in DATE_ORDERS)


def are_mostly_dates(texts: Sequence[str]) -> bool:
    return 2 * sum(map(is_date, texts)) > len(texts)


def readings(texts: Sequence[str], order: str | None) -> list[list[datetime]]:
    """Each way to read all of them as dates: none, one, or two if day and month can be swapped."""
    found: list[list[datetime]] = []
    could_swap = any(re.match(r"\D*\d\d?[-/.] ?\d\d?[-/.]", text) for text in texts)
    for each in DATE_ORDERS if could_swap and not order else [order or DAY_FIRST]:
        dates = list(takewhile(bool, (date_in(text, each) for text in texts)))
        if len(dates) == len(texts) and dates not in found:
            found.append(cast(list[datetime], dates))
    return found


def in_words(date: datetime) -> str:
    return f"{date.day} {_MONTHS[date.month - 1].capitalize()} {date.year}"
