"""The library's estimate of the slope of y on x."""

from __future__ import annotations  # so that help() shows the types by their names

import math

import numpy as np

from moodviz.basics import options
from moodviz.basics.formatting import rounded
from moodviz.basics.notes import Note
from moodviz.basics.options import Alternative, NanPolicy
from moodviz.errors import InputError
from moodviz.estimation.result import Estimate, estimator_of
from moodviz.estimation.slopes import Slopes, intercept_of, median_slope, slopes_between
from moodviz.inference.pipeline import requested
from moodviz.samples.coded import Timeline
from moodviz.samples.conversion import Sample
from moodviz.statistics import ASSOCIATION

NO_SLOPE = "For Theil and Sen's slope, with its interval, use Kendall's test."
_STRAIGHT = "The interval assumes a straight line, with the same scatter about it at every x."
_TIES = "The ties in y make the interval cautious, so it can hold 0 though the test rejects."
_BY_THE_CURVE = "With so many pairs, the ends of the interval come from the normal curve."
_FLAT = Note.of(
    "flat-median",
    "Two points with the same y have a slope of 0. On ratings, or with many zeros, those fill the "
    "middle of the slopes, even where y clearly rises or falls. Report τ instead.",
)


def _line_in_words(intercept: float, of_x: Timeline | None, of_y: Timeline | None) -> str:
    at = f"on {of_x.texts(np.zeros(1))[0]}, the first date" if of_x else "where x is 0"
    unit = f" y is counted in {of_y.unit}s from its first date." if of_y else ""
    return f"The line's intercept is {rounded(intercept)}, its height {at}.{unit}"


@estimator_of("association")
def association_estimate(
    x: Sample,
    y: Sample,
    test: str = "kendall",
    confidence_level: float = 0.95,
    alternative: Alternative = "two-sided",
    nan_policy: NanPolicy = "raise",
    *,
    round_to: int | None = None,
) -> Estimate:
    """Theil and Sen's slope of y on x, with the interval that inverts Kendall's test.

    Parameters
    ----------
    x, y : array_like
        One value of each for every subject. x may be dates.
    test : {"kendall"}
    confidence_level : float, default 0.95
    alternative : {"two-sided", "less", "greater"}
        "greater" gives a lower end only, and "less" an upper.
    nan_policy, round_to
        As in `association_test`.

    Returns
    -------
    Estimate
        Its `value` is the median of the slopes between every two points. Over dates it is `per`
        "year", or "day" if they span less. `intercept` is the median of y - value * x.

    References
    ----------
    Sen (1968), JASA 63, 1379-1389.

    Examples
    --------
    >>> found = association_estimate([1, 2, 3, 4, 5, 6], [2, 5, 5, 9, 10, 14])
    >>> round(found.value, 3), found.low, found.high
    (2.333, 1.0, 4.0)
    """
    statistic, request = requested(
        ASSOCIATION, test, alternative=alternative, nan_policy=nan_policy, round_to=round_to
    )
    if not statistic.has_estimate:
        raise InputError(NO_SLOPE)
    alpha = options.share_left_out(confidence_level)
    data = ASSOCIATION.observations({"x": x, "y": y}, statistic, request)
    data.require_numbers("A slope")
    across, up = ASSOCIATION.tested(data.samples, statistic, request)
    found = Slopes(across, slopes_between(across, up))
    beyond = found.left_out(alpha / 2 if alternative == "two-sided" else alpha)
    low = found.slopes[beyond] if beyond >= 0 and alternative != "less" else -math.inf
    high = found.slopes[-1 - beyond] if beyond >= 0 and alternative != "greater" else math.inf
    slope = median_slope(found.slopes)
    intercept = intercept_of(across, up, slope)
    notes = [*data.notes, _STRAIGHT]
    is_tied = len(np.unique(up)) < len(up)
    ends = {"two-sided": (low, high), "greater": (low,), "less": (high,)}[alternative]
    if is_tied and not any((slope, *ends)):
        notes = [*data.notes, _FLAT]
    else:
        notes += [_TIES] if is_tied and low <= 0 <= high else []
        notes.append(_line_in_words(intercept, *data.timelines))
        notes += [] if found.is_counted else [_BY_THE_CURVE]
    in_time, _ = data.timelines
    return Estimate(
        test=statistic.name,
        parameter="slope",
        value=slope,
        low=float(low),
        high=float(high),
        confidence_level=float(confidence_level),
        alternative=alternative,
        center=None,
        method="exact" if found.is_counted else "normal",
        notes=tuple(notes),
        supposing=found,
        intercept=intercept,
        per=in_time.unit if in_time else None,
    )
