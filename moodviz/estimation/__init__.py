"""How large is the difference? The shifts, or ratios of scales, that a test does not reject.

`supposing`   the samples as they would be under a supposed value θ
`verdicts`    whether the test rejects there
`steps`       every θ at which a rank test changes, where those are few enough to list
`search`      the ends by bisection, for the mean difference and for large samples
`paired`      all of that for pairs, whose tests are monotone in θ
`curve`       p against θ, for a figure
`by_hand`     the textbook's way to the same interval
`beside`      the estimate that goes with a test's result
"""

from __future__ import annotations  # so that help() shows the types by their names

import math
from fractions import Fraction
from numbers import Real

import numpy as np

from moodviz.basics import options
from moodviz.basics.formatting import counted
from moodviz.basics.notes import Note
from moodviz.basics.options import Alternative, NanPolicy, Ties
from moodviz.errors import InputError
from moodviz.estimation import paired, search, steps
from moodviz.estimation.result import Estimate, estimator_of
from moodviz.estimation.supposing import Supposing
from moodviz.estimation.verdicts import Verdicts
from moodviz.inference.locations import shift_warning
from moodviz.inference.paired import members
from moodviz.samples import noise
from moodviz.samples.conversion import Sample
from moodviz.samples.differences import paired_observations, prepared_differences
from moodviz.samples.observations import observations
from moodviz.samples.pooled import Pooled
from moodviz.statistics import MOOD, PAIRS, WILCOXON, Aspect, Statistic, statistic_named
from moodviz.statistics.designs import SIGNED_RANK

__all__ = ["Estimate", "estimate", "paired_estimate"]

_SKEW = Note.of("skew", "On skewed data it misses the true ratio far more often than it claims.")
_NO_COMMON_CENTRE = (
    "The locations differ, so the pooled median is the centre of neither sample, and this ratio "
    "cannot be trusted."
)
_WHY = {
    "smoothed": "The interval is approximate: near its ends the p-values had to be smoothed.",
    "monte-carlo": "The interval is approximate: near its ends the p-values had to be sampled.",
    "normal": (
        "The interval is approximate: these samples are too large for more than the normal curve."
    ),
    "approximate": (
        "The interval is approximate: there are too many pairs to try every value, so its ends "
        "were found by bisection, with the null distribution as it is at the estimate."
    ),
}


def without_an_estimate(statistic: Statistic) -> str:
    nearest = MOOD if statistic.compares is Aspect.SPREAD else WILCOXON
    return f"{statistic.title} has no estimate. The nearest test with one is {nearest.title}."


def _check(test: object, center: object) -> None:
    if not isinstance(test, str):
        raise InputError(
            "A function has no estimate. The nearest test with one is 'mean-difference'."
        )
    statistic = statistic_named(test)
    if not statistic.has_estimate:
        raise InputError(without_an_estimate(statistic))
    if center is not None and statistic.compares is Aspect.LOCATION:
        raise InputError("center applies to a ratio of scales. Centring would remove a shift.")
    if not (
        center is None
        or isinstance(center, Real)
        or (isinstance(center, str) and center == "median")
    ):
        raise InputError(f"center must be None, 'median' or a number, not {center!r:.60}.")


def _notes(
    supposing: Supposing | paired.Differences, center: object, found: steps.Found
) -> list[str]:
    notes = [_WHY[found.method]] if found.method in _WHY else []
    if supposing.is_ratio and not isinstance(center, Real):
        which = "each sample's own median" if center else "the pooled median"
        notes.append(f"The interval is approximate, because the centre is estimated, by {which}.")
        notes.append(_SKEW)
    if math.isnan(found.low):
        notes.append(
            "The test rejects every value: the samples differ in more than this, or ties leave "
            "no value between too little and too much."
        )
    elif found.has_holes:
        notes.append("The test rejects a few values inside the interval too.")
    if math.isnan(found.value):
        notes.append("Every value fits these data equally well, so there is no estimate.")
    return notes


def _zero_notes(data: paired.Differences, found: steps.Found) -> list[str]:
    """Why the interval and the p-value against 0 can disagree."""
    zeros = int((data.numbers == 0).sum())
    if not 0 < zeros < data.total:
        return []
    which = counted(zeros, "value" if data.is_one_sample else "difference")
    if data.statistic is SIGNED_RANK:
        text = (
            f"The interval ranks the {which} of 0 along with the others (Pratt's rule). The test "
            "drops zeros before ranking unless told otherwise, so its p-value can disagree."
        )
    elif found.rejects_null_end:
        text = (
            f"The sign test leaves out the {which} of 0, and the interval for the median does "
            "not. So the test can reject 0 though the median may be 0."
        )
    else:
        return []
    return [Note.of("zeros", text)]


def _verdicts(confidence_level: float, alternative: Alternative) -> Verdicts:
    options.check_choice("alternative", alternative, options.ALTERNATIVES)
    level = options.share_left_out(confidence_level) / (2 if alternative == "two-sided" else 1)
    # x is too large at a θ that is too small, so each alternative rules out one side.
    return Verdicts(Fraction(level), alternative != "less", alternative != "greater")


@estimator_of("two-samples")
def estimate(
    x: Sample,
    y: Sample,
    test: str = "mood",
    confidence_level: float = 0.95,
    alternative: Alternative = "two-sided",
    ties: Ties = "midrank",
    center: str | float | None = None,
    nan_policy: NanPolicy = "raise",
) -> Estimate:
    """Estimate the shift x - y, or the ratio of scales x / y, with a confidence interval.

    The interval holds every value that the test does not reject.

    Parameters
    ----------
    x, y : array_like
        The samples.
    test : str, default "mood"
        "wilcoxon" or "mean-difference" gives the shift. "mood", "ansari-bradley", "siegel-tukey"
        or "klotz" gives the ratio.
    confidence_level : float, default 0.95
    alternative : {"two-sided", "less", "greater"}
        "greater" gives only a lower end, and "less" only an upper one.
    center : None, "median" or float
        What a ratio's scales are measured from: the pooled median, each sample's own, or a known
        centre. Only a known one keeps the interval exact; the others fail on skewed data.
    ties, nan_policy
        As in `two_sample_test`.

    Returns
    -------
    Estimate
        With `value`, `low`, `high`, `is_exact` and `notes`. It prints as a sentence.

    References
    ----------
    Bauer (1972), JASA 67.

    Examples
    --------
    >>> print(estimate([6, 9, 12, 4, 10, 11], [8, 1, 3, 7, 2, 5], "wilcoxon"))
    x is about 4 higher than y (95% interval for x − y: 1 to 9).
    """
    _check(test, center)
    options.check_choice("ties", ties, options.TIES)
    options.check_choice("nan_policy", nan_policy, options.NAN_POLICIES)
    verdicts = _verdicts(confidence_level, alternative)
    known = isinstance(center, Real) and options.finite_number("center", center)
    statistic, data = statistic_named(test), observations(x, y, nan_policy, center if known else 0)
    if isinstance(center, Real):
        center = data.offset
        data.require_unchanged("A known centre", infinite=True)
    data.require_numbers("An estimate", infinite=statistic.on_ranks)

    supposing = Supposing.of(statistic, data.x, data.y, ties, center)
    found = steps.invert(supposing, verdicts) or search.invert(supposing, verdicts)
    low = found.low if verdicts.rejects_too_small or math.isnan(found.low) else supposing.least
    high = found.high if verdicts.rejects_too_large or math.isnan(found.low) else math.inf
    notes = [*data.notes, *_notes(supposing, center, found)]
    if supposing.is_ratio and center is None and shift_warning(Pooled.of(data.x, data.y)):
        notes.append(_NO_COMMON_CENTRE)
    if statistic.on_ranks and (noisy := noise.noise_in(np.concatenate([data.x, data.y]))):
        decimals = counted(noisy.decimals, "decimal")
        notes.append(
            Note.of(
                "noise", f"Rounding noise may break ties: round the values to {decimals} first."
            )
        )
    return Estimate(
        statistic.name,
        "scale ratio" if supposing.is_ratio else "shift",
        found.value,
        low,
        high,
        options.finite_number("confidence_level", confidence_level),
        alternative,
        center,
        found.method,
        tuple(notes),
        supposing,
        found.rejects_null_end,
    )


@estimator_of("pairs")
def paired_estimate(
    x: Sample,
    y: Sample | None = None,
    test: str = "signed-rank",
    confidence_level: float = 0.95,
    alternative: Alternative = "two-sided",
    nan_policy: NanPolicy = "raise",
    *,
    round_to: int | None = None,
) -> Estimate:
    """Estimate the centre of the differences x - y, or of one sample, with a confidence interval.

    Parameters
    ----------
    x, y : array_like
        The two members of each pair. Leave y out for one sample.
    test : {"signed-rank", "sign", "paired-mean"}
        These estimate the median of the averages of two differences, the median, and the mean.
    confidence_level : float, default 0.95
    alternative : {"two-sided", "less", "greater"}
        "greater" gives only a lower end, and "less" only an upper one.
    nan_policy, round_to
        As in `paired_test`.

    Returns
    -------
    Estimate
        With `value`, `low`, `high`, `is_exact` and `notes`. It prints as a sentence.

    References
    ----------
    Pratt (1959), JASA 54, 655-667, whose rule for zeros the signed-rank interval follows.

    Examples
    --------
    >>> print(paired_estimate([3, 4, 4, 5, 2, 4, 3, 5, 4], test="sign"))
    The centre of x is about 4 (95% interval 3 to 5).
    """
    if callable(test):
        raise InputError("A function has no estimate. The nearest test with one is 'paired-mean'.")
    statistic, verdicts = PAIRS.statistic(test), _verdicts(confidence_level, alternative)
    options.check_choice("nan_policy", nan_policy, options.NAN_POLICIES)
    data = paired_observations(members(x, y), nan_policy)
    (data.require_unchanged if y is None else data.require_numbers)("An estimate")
    options.check_decimals(round_to)
    d = prepared_differences(data.samples, round_to=round_to)
    supposing = paired.Differences.of(statistic, d, y is None)
    found = paired.invert(supposing, verdicts)
    return Estimate(
        statistic.name,
        "shift",
        found.value,
        found.low,
        found.high,
        options.finite_number("confidence_level", confidence_level),
        alternative,
        None,
        found.method,
        (*data.notes, *_notes(supposing, None, found), *_zero_notes(supposing, found)),
        supposing,
        found.rejects_null_end,
    )
