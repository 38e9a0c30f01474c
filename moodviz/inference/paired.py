"""The library's test of pairs, or of one sample against a value."""

from __future__ import annotations  # so that help() shows the types by their names

from collections.abc import Sequence
from dataclasses import dataclass, field

from moodviz.basics.options import Alternative, MethodRequest, NanPolicy, Seed, Zeros
from moodviz.errors import InputError
from moodviz.inference import pipeline
from moodviz.inference.results import Result
from moodviz.reading import Data
from moodviz.samples.conversion import Sample
from moodviz.statistics import PAIRS
from moodviz.statistics.functions import Function


@dataclass(frozen=True)
class PairedResult(Result, design="pairs"):
    """A `Result` whose n is the number of pairs. `sizes` counts the differences that are not 0."""

    zeros: Zeros = field(default="drop", repr=False)
    is_one_sample: bool = field(default=False, repr=False)

    @property
    def zero_differences(self) -> int:
        return self.n - self.sizes[0]

    def sizes_by_name(self) -> dict[str, int]:
        return {"n": self.n, "zero_differences": self.zero_differences}


def members(x: Sample, y: Sample | None) -> dict[str, Sample]:
    if isinstance(x, Data):
        raise InputError("Pass the samples that were read, as in paired_test(pairs.x, pairs.y).")
    return {"x": x} if y is None else {"x": x, "y": y}


def paired_test(
    x: Sample,
    y: Sample | None = None,
    test: str | Function = "signed-rank",
    alternative: Alternative = "two-sided",
    zeros: Zeros = "drop",
    shift: float = 0,
    method: MethodRequest = "auto",
    nan_policy: NanPolicy = "raise",
    rng: Seed = None,
    *,
    continuity: bool = False,
    round_to: int | None = None,
    mid_p: bool = False,
    names: Sequence[str] | None = None,
    variable: str | None = None,
) -> PairedResult:
    """Test whether the differences x - y lie symmetrically about `shift`.

    Parameters
    ----------
    x, y : array_like
        The two members of each pair. Leave y out if x holds the differences, or is one sample.
    test : {"signed-rank", "sign", "paired-mean"} or callable
        A function gets the differences less `shift`, zeros included, and returns a number.
    alternative : {"two-sided", "less", "greater"}
        "greater" means that the differences lie above `shift`.
    zeros : {"drop", "pratt"}
        Differences of 0 are dropped before ranking, or ranked and then left out.
    shift : float, default 0
        The value to test against.
    nan_policy : {"raise", "omit"}
        "omit" leaves out each pair that has a missing member, and says so in the notes.
    round_to : int, optional
        First round the differences to that many decimals.
    method, rng, continuity, mid_p
        As in `two_sample_test`.
    names : list of str, optional
        What you call the samples, for `for_a_paper()` and for the verdict of `working()`.
    variable : str, optional
        What was measured, with any unit in brackets, such as "IL-6 (pg/mL)".

    Returns
    -------
    PairedResult
        With `statistic`, `pvalue`, `method` and `notes`. It prints as a sentence.

    References
    ----------
    Wilcoxon (1945), Biometrics Bulletin 1, 80-83. Pratt (1959), JASA 54, 655-667.

    Examples
    --------
    >>> paired_test([12.1, 14.0, 9.8, 11.5, 13.2], [11.0, 12.2, 9.9, 11.1, 10.1]).pvalue
    0.125
    """
    options = {name: value for name, value in locals().items() if name not in ("x", "y")}
    return pipeline.run(PairedResult, PAIRS, members(x, y), **options)
