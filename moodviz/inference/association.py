"""The library's test of a correlation between two variables."""

from __future__ import annotations  # so that help() shows the types by their names

from collections.abc import Sequence

from moodviz.basics.options import Alternative, MethodRequest, NanPolicy, Seed
from moodviz.errors import InputError
from moodviz.inference import pipeline
from moodviz.inference.results import Result
from moodviz.reading import Data
from moodviz.samples.conversion import Sample
from moodviz.statistics import ASSOCIATION
from moodviz.statistics.functions import Function


def association_test(
    x: Sample,
    y: Sample,
    test: str | Function = "spearman",
    alternative: Alternative = "two-sided",
    method: MethodRequest = "auto",
    nan_policy: NanPolicy = "raise",
    rng: Seed = None,
    *,
    round_to: int | None = None,
    mid_p: bool = False,
    names: Sequence[str] | None = None,
    variable: str | None = None,
) -> Result:
    """Test whether two variables, measured on the same subjects, are independent.

    Parameters
    ----------
    x, y : array_like
        One value of each for every subject. They need not share a unit or a kind, and may be dates.
    test : {"spearman", "kendall", "pearson"} or callable
        Kendall's is tau-b. A function gets x and a rearranged y, and returns a number.
    alternative : {"two-sided", "less", "greater"}
        "greater" means a positive correlation.
    nan_policy : {"raise", "omit"}
        "omit" leaves out each pair that has a missing member, and says so in the notes.
    method, rng, round_to, mid_p
        As in `two_sample_test`.
    names : list of str, optional
        What you call the two variables, for `for_a_paper()` and for the verdict of `working()`.
    variable : str, optional
        What was measured, with any unit in brackets, such as "IL-6 (pg/mL)".

    Returns
    -------
    Result
        Its `statistic` is the coefficient.

    References
    ----------
    Spearman (1904), American Journal of Psychology 15, 72-101. Kendall (1945), Biometrika 33,
    239-251. Pitman (1937), Supplement to the Journal of the Royal Statistical Society 4, 225-232.

    Examples
    --------
    >>> result = association_test([1, 2, 3, 4, 5, 6, 7], [3, 1, 2, 5, 4, 7, 6])
    >>> round(result.statistic, 4), round(result.pvalue, 4)
    (0.8214, 0.0341)
    """
    options = {name: value for name, value in locals().items() if name not in ("x", "y")}
    if isinstance(x, Data):
        raise InputError("Pass the variables that were read, as in association_test(d.x, d.y).")
    return pipeline.run(Result, ASSOCIATION, {"x": x, "y": y}, **options)
