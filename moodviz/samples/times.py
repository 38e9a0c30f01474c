"""A variable of Python's, NumPy's or pandas's dates, as the time since the first."""

import datetime
from itertools import islice
from typing import Any

import numpy as np

from moodviz.errors import InputError
from moodviz.samples.coded import Timeline, coded
from moodviz.samples.containers import as_pandas

_PROFILED = 100  # values


def _holds_dates(sample: Any) -> bool:
    if not (isinstance(sample, list | tuple) or getattr(sample, "ndim", None) == 1):
        return False
    if (kind := getattr(getattr(sample, "dtype", None), "kind", "O")) != "O":
        return bool(kind == "M")
    dated = datetime.date | np.datetime64
    first = islice(sample, _PROFILED)
    return any(isinstance(item, dated) or type(item).__name__ == "Period" for item in first)


def as_elapsed(name: str, sample: Any) -> Any:
    """Anything but dates stays as it is. Times with a zone are taken in UTC."""
    if not _holds_dates(given := as_pandas(sample)):
        return sample
    import pandas as pd

    series = pd.Series(given)
    if isinstance(series.dtype, pd.PeriodDtype):
        series = series.dt.start_time
    if series.dtype == object:
        for place, item in enumerate(series, start=1):
            if not (isinstance(item, datetime.date | np.datetime64) or pd.isna(item)):
                raise InputError(f"Value {place} of {name} is {item!r:.40}, among dates.")
    in_utc = pd.to_datetime(series.astype(object), utc=True).dt.tz_localize(None)
    dates = in_utc.to_numpy("datetime64[us]")
    if np.isnat(dates).all():
        return np.full(len(dates), np.nan)
    timeline = Timeline.of(dates)
    return coded(timeline.elapsed(dates), timeline)
