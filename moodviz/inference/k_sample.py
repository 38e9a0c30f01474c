"""The library's test of several independent groups."""

from __future__ import annotations  # so that help() shows the types by their names

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from moodviz.basics.arrays import Floats
from moodviz.basics.options import (
    Alternative,
    Center,
    MedianRule,
    MethodRequest,
    NanPolicy,
    Seed,
    Ties,
)
from moodviz.errors import InputError
from moodviz.inference import pipeline
from moodviz.inference.given_groups import labelled_groups
from moodviz.inference.pairwise import BY_PAIR, Pairwise, compared
from moodviz.inference.results import Result
from moodviz.inference.two_sample import two_sample_test
from moodviz.reading import Groups
from moodviz.samples.conversion import Sample
from moodviz.statistics import GROUPS
from moodviz.statistics.functions import Function
from moodviz.statistics.kinds import QuadraticForm


@dataclass(frozen=True)
class KSampleResult(Result, design="groups"):
    """A `Result` that also has the groups' `names`, and `pairwise` tests."""

    names: tuple[str, ...] = field(default=(), repr=False)
    samples: tuple[Floats, ...] = field(default=(), repr=False, compare=False)  # before centring

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.sizes) - 1

    @property
    def has_pairwise(self) -> bool:
        return isinstance(self.definition, QuadraticForm)

    def pairwise(
        self,
        method: MethodRequest | None = None,
        *,
        procedure: str = BY_PAIR,
        control: str | float | None = None,
        alternative: Alternative = "two-sided",
    ) -> Pairwise[Any]:
        """Which groups differ? Each two are compared, and the p-values are adjusted by Holm.

        Parameters
        ----------
        method : str, optional
            As in `two_sample_test`. With up to 6 groups it is "auto", or "quick" for a pair of
            over 100,000 values. With more it is "quick", or "normal" where all the pairs together
            hold over 100,000 values.
        procedure : {"by-pair", "dunn"}
            "by-pair" gives each two, by themselves, the two-sample test of the same scores. "dunn"
            compares their mean ranks among all the groups, by the normal approximation.
        control : str, optional
            The name of a group. Only the comparisons with it are made, and it is `second` in each.
        alternative : {"two-sided", "less", "greater"}
            "greater" means that `first` is the larger, or the more spread out.

        Returns
        -------
        list
            For each pair: the names `first` and `second`, its `result`, and the p-value by `holm`.
        """
        if not isinstance(self.definition, QuadraticForm):
            return super().pairwise()
        shared = {name: getattr(self, name) for name in ("ties", "median_rule", "center", "mid_p")}
        name = self.definition.parts[0].name

        def test(x: Floats, y: Floats, how: MethodRequest, side: Alternative) -> Result:
            return two_sample_test(
                x, y, name, alternative=side, method=how, rng=0, variable=self.variable, **shared
            )

        return compared(self, self.samples, test, method, procedure, control, alternative)


def k_sample_test(
    samples: Iterable[Sample] | Mapping[Any, Sample] | Groups,
    test: str | Function = "kruskal-wallis",
    ties: Ties = "midrank",
    median_rule: MedianRule = "below",
    method: MethodRequest = "auto",
    nan_policy: NanPolicy = "raise",
    rng: Seed = None,
    *,
    center: Center | None = None,
    round_to: int | None = None,
    mid_p: bool = False,
    alternative: Alternative = "two-sided",
    names: Sequence[str] | None = None,
    variable: str | None = None,
) -> KSampleResult:
    """Test whether several independent samples come from the same population.

    Parameters
    ----------
    samples : list, dict, DataFrame or groupby
        Up to 100 samples. A dictionary names them, and a DataFrame has one in each column. For a
        column of groups, pass `frame.groupby("group")["value"]`. An empty sample is left out.
    test : str or callable, default "kruskal-wallis"
        Or, of location, "median", "van-der-waerden" or "anova"; of spread, "mood",
        "ansari-bradley", "siegel-tukey", "klotz", "brown-forsythe" or "fligner-killeen"; of a
        trend along the samples, "jonckheere". Or a function that takes one argument for each.
    method : {"auto", "quick", "exact", "monte-carlo", "chi-square"}
        "auto" is exact where it can be, and else uses Monte Carlo.
    alternative : {"two-sided", "less", "greater"}
        "greater" is a rising trend for "jonckheere", and suits a function that is large when the
        groups differ. The other tests have one tail.
    ties, median_rule, nan_policy, rng, center, round_to, mid_p
        As in `two_sample_test`.
    names : list of str, optional
        What you call the groups, for `for_a_paper()` and for the verdict of `working()`.
    variable : str, optional
        What was measured, with any unit in brackets, such as "IL-6 (pg/mL)".

    Returns
    -------
    KSampleResult
        With `statistic`, `pvalue`, `method` and `notes`. Its `pairwise()` says which groups differ.

    References
    ----------
    Kruskal and Wallis (1952), JASA 47, 583-621.

    Examples
    --------
    >>> result = k_sample_test([[1, 2, 4, 5], [3, 6, 7, 9], [8, 10, 11, 12]])
    >>> round(result.statistic, 3), round(result.pvalue, 5)
    (8.115, 0.00312)
    """
    chosen = {name: value for name, value in locals().items() if name not in ("samples", "names")}
    if isinstance(test, Iterable) and not isinstance(test, str):
        raise InputError("Pass the samples in one list, as in k_sample_test([a, b, c]).")
    if isinstance(samples, Groups):
        chosen["variable"] = variable or samples.variable
    given, names, notes = labelled_groups(samples, GROUPS.statistic(test), nan_policy, names)
    result = pipeline.run(KSampleResult, GROUPS, given, names=names, **chosen)
    return replace(result, notes=(*notes, *result.notes))
