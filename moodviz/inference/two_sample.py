"""The library's test of two independent samples."""

from __future__ import annotations  # so that help() shows the types by their names

from collections.abc import Sequence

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
from moodviz.inference import pipeline
from moodviz.inference.results import TwoSampleResult
from moodviz.samples.conversion import Sample
from moodviz.statistics import TWO_SAMPLES
from moodviz.statistics.functions import Function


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
    names: Sequence[str] | None = None,
    variable: str | None = None,
) -> TwoSampleResult:
    """Test whether two independent samples come from the same population.

    The p-value is exact, and allows for ties, unless the result's `method` says otherwise.

    Parameters
    ----------
    x, y : array_like
        The samples.
    test : str or callable, default "mood"
        Of spread: "mood", "david", "ansari-bradley", "siegel-tukey", "klotz"; and, where the
        locations differ, "brown-forsythe" or "fligner-killeen". Of location: "wilcoxon",
        "mann-whitney-u", "median", "mean-difference". Of both: "lepage", "cucconi". Or a function
        of the two samples that returns a number.
    alternative : {"two-sided", "less", "greater"}
        "greater" always means that x is the more spread out, or the larger, sample. "lepage" and
        "cucconi" have one tail, and take only the default.
    ties : {"midrank", "average-scores"}
        Tied values get the score of their mid-rank, or the average of their scores.
    two_sided : {"double", "distance"}
        Twice the smaller tail, or the probability of lying as far from the mean.
    center : {None, "median"}
        "median" first subtracts each sample's own median. The p-value is then approximate, and on
        skewed data too small.
    method : {"auto", "quick", "exact", "monte-carlo", "normal"}
        "auto" is exact where it can be, and else as close as it can get. "quick" takes about a
        second at most. "exact" raises `TooLargeError` where it cannot be exact.
    tie_correction : bool, default True
        If False, z uses the mean and variance that the statistic has without ties.
    continuity : bool, default False
        Whether to correct the normal approximation by half a step of the untied statistic.
    median_rule : {"below", "above"}
        On which side of the pooled median the median test counts.
    round_to : int, optional
        First round the values to that many decimals, so that computed values tie again.
    shift : float, default 0
        Test x - shift against y.
    mid_p : bool, default False
        Whether to count half of the observed value's probability. The test may then exceed α.
    nan_policy : {"raise", "omit"}
        "omit" leaves missing values out, and says so in the result's notes.
    rng : int or numpy.random.Generator, optional
        Makes a Monte Carlo p-value repeatable.
    names : list of str, optional
        What you call the two samples, for `for_a_paper()` and for the verdict of `working()`.
    variable : str, optional
        What was measured, with any unit in brackets, such as "IL-6 (pg/mL)".

    Returns
    -------
    TwoSampleResult
        With `statistic`, `pvalue`, `method`, `notes` and `warning`. It prints as a sentence.

    References
    ----------
    Mood (1954), Annals of Mathematical Statistics 25, 514-522.

    Examples
    --------
    >>> result = two_sample_test([8400, 8230, 8380, 7860, 7930], [7510, 7690, 7720, 8070, 7660])
    >>> result.statistic, round(result.pvalue, 4), result.method
    (39.25, 0.873, 'exact')
    """
    options = {name: value for name, value in locals().items() if name not in ("x", "y")}
    return pipeline.run(TwoSampleResult, TWO_SAMPLES, {"x": x, "y": y}, **options)
