"""The two-sample test: from two samples to a result."""

from dataclasses import replace

import numpy as np

from moodviz.basics import options
from moodviz.basics.arrays import Floats
from moodviz.basics.options import (
    Alternative,
    Center,
    MedianRule,
    MethodRequest,
    NanPolicy,
    Seed,
    Ties,
    TwoSided,
)
from moodviz.engines.function import Function
from moodviz.inference import outcomes
from moodviz.inference.reporting import method_for, preparation_notes, result_fields
from moodviz.inference.results import FUNCTION, TwoSampleResult, less_shift
from moodviz.samples import noise
from moodviz.samples.centring import centred, minus_shift
from moodviz.samples.conversion import Sample
from moodviz.samples.observations import Observations, observations
from moodviz.statistics import Statistic, statistic_named


def prepared(
    x: Floats,
    y: Floats,
    center: Center | None = None,
    round_to: int | None = None,
    shift: float = 0,
    distances: bool = False,
) -> tuple[Floats, Floats]:
    """The samples as the test sees them."""
    if round_to is not None:
        x, y = noise.rounded(x, round_to), noise.rounded(y, round_to)
    if shift:
        x, y = minus_shift(x, y, shift)
    x, y = centred((x, y), center, distances)
    return x, y


def _check_data(data: Observations, statistic: Statistic | None, request: outcomes.Request) -> None:
    if statistic is None:
        data.require_unchanged("A test function")
    elif not statistic.on_ranks:
        data.require_numbers(statistic.title)
    if request.center:
        data.require_numbers("Centring", infinite=True)
    if request.shift:
        data.require_numbers("A shift", infinite=True)
    if request.round_to is not None:
        data.require_unchanged("Rounding", infinite=True)


def two_sample_test(
    x: Sample,
    y: Sample,
    test: str | Function = "mood",
    *,
    alternative: Alternative = "two-sided",
    ties: Ties = "midrank",
    two_sided: TwoSided = "double",
    center: Center | None = None,
    method: MethodRequest = "auto",
    tie_correction: bool = True,
    continuity: bool = False,
    median_rule: MedianRule = "below",
    round_to: int | None = None,
    shift: float = 0,
    mid_p: bool = False,
    nan_policy: NanPolicy = "raise",
    rng: Seed = None,
) -> TwoSampleResult:
    """Test whether two independent samples come from the same population.

    test: the name of a test, or a function of the two samples that returns a number.
    alternative: "greater" always means that x is the more spread out, or the larger, sample.
        "lepage" and "cucconi" have one tail, and take only the default.
    ties: tied values get the score of their mid-rank, or the average of their scores.
    two_sided: twice the smaller tail, or the probability of lying as far from the mean.
    center: "median" first subtracts each sample's own median, which makes p approximate.
    method: "auto" is exact where it can be, else smooths, else samples. "quick" also smooths where
        counting would be slow. "exact" raises `TooLargeError` where it cannot be exact.
    tie_correction: False standardises a rank statistic with its untied mean and variance.
    continuity: True corrects the normal approximation by half a step of the untied statistic.
    median_rule: the median test counts the values strictly "below" or "above" the pooled median.
    round_to: first round the values to that many decimals, so that computed values tie again.
    shift: test x - shift against y, subtracting in decimals.
    mid_p: True counts half of the observed value's probability. The test may then exceed its level.
    nan_policy: "omit" leaves missing values out, and says so in the result's notes.
    rng: a seed or a numpy Generator, for Monte Carlo.
    """
    options.check_choice("alternative", alternative, options.ALTERNATIVES)
    options.check_choice("nan_policy", nan_policy, options.NAN_POLICIES)
    statistic = None if callable(test) else statistic_named(test, median_rule)
    if statistic:
        statistic.check_alternative(alternative)
    request = outcomes.Request(
        ties=ties,
        two_sided=two_sided,
        center=center,
        method=method_for(statistic, method),
        tie_correction=tie_correction,
        continuity=continuity,
        median_rule=median_rule,
        round_to=round_to,
        shift=options.finite_number("shift", shift),
        mid_p=mid_p,
        rng=options.generator(rng),
    )
    data = observations(x, y, nan_policy, shift)
    distances = bool(statistic and statistic.on_distances)
    center = "median" if distances else center
    request = replace(request, shift=data.offset, center=center)
    _check_data(data, statistic, request)

    rounded = prepared(data.x, data.y, round_to=round_to)
    first, second = prepared(*rounded, center, shift=request.shift, distances=distances)
    if callable(test):
        outcome = outcomes.of_function(test, first, second, request)
    else:
        assert statistic is not None
        outcome = outcomes.of_statistic(statistic, (first, second), request)
    adds_values = bool(center or (statistic and not statistic.on_ranks))
    noisy = noise.noise_in(np.concatenate(rounded), sums_matter=adds_values)
    if (center or shift) and not noisy:
        noisy = noise.noise_in(np.concatenate([first, second]))
    notes = [*data.notes, *preparation_notes(statistic, request, (len(first), len(second)))]
    if adds_values or request.shift:
        notes += noise.steps_notes(*rounded, shift=request.shift)
    if request.shift:
        notes.append(f"The test compares {less_shift('x', request.shift)} with y.")
    return TwoSampleResult(
        test=statistic.name if statistic else FUNCTION,
        m=len(first),
        n=len(second),
        **result_fields(statistic, outcome, request, alternative, notes, noisy),
    )
