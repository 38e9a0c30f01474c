"""The result of a test: its outcome, with its working by hand and its pairwise tests."""

from __future__ import annotations  # so that help() shows the types by their names

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from moodviz.basics.options import Alternative, MethodRequest
from moodviz.basics.table_formats import Tabular
from moodviz.errors import InputError
from moodviz.inference.by_curves import curve_pvalues
from moodviz.inference.outcome import Outcome
from moodviz.inference.outcome import PValue as PValue
from moodviz.inference.pairwise import BY_PAIR, Pairwise
from moodviz.inference.paper import for_a_paper
from moodviz.inference.working import Working, working_of

_CLASSES: dict[str, type[Result]] = {}


@dataclass(frozen=True)
class Result(Outcome):
    """The outcome of a test. It prints as a sentence, and `to_frame()` gives a row of a table.

    Attributes
    ----------
    statistic, pvalue : float
    method : str
        How the p-value was found. "exact" and "inversion" are exact. "smoothed" and "monte-carlo"
        have limits in `pvalue_interval`. Any other is the name of an approximating curve.
    pvalues : dict
        A `PValue` for each alternative that the test has.
    curve, curve_pvalue : str, float
        The usual approximation, such as "normal", and its p-value. `normal_pvalue` is that same
        number, whatever the curve. For your own function it is only a normal curve with the same
        mean and variance, and can be far off.
    curve_pvalues : dict
        The p-value by that curve and by each other that applies, such as "t".
    effect_size : EffectSize or None
        The rank-biserial correlation, epsilon² or Kendall's W, where the test has one of those.
    order : tuple of str or None
        For a test of trend: the names of the samples, in the order that was tested.
    notes : tuple of str
        What was left out, and why a p-value is not exact.
    warning : str or None
        For a test of spread: that the samples' locations differ, so that p may mislead.

    docs/library.md lists the others.
    """

    def __init_subclass__(cls, design: str | None = None) -> None:
        """A subclass that names a design is the class of its results."""
        if design:
            _CLASSES[design] = cls

    @property
    def curve_pvalues(self) -> dict[str, float]:
        """By the name of each curve that applies, the textbook's first. None of them is exact."""
        return curve_pvalues(self)

    def own_table(self) -> tuple[Tabular, str] | None:
        """One that is shown beside the data under this test, with its caption."""
        return None

    @property
    def has_pairwise(self) -> bool:
        return False

    def pairwise(
        self,
        method: MethodRequest | None = None,
        *,
        procedure: str = BY_PAIR,
        control: str | float | None = None,
        alternative: Alternative = "two-sided",
    ) -> Pairwise[Any]:
        """Where there are several groups: a test of each two."""
        raise InputError("This test has no pairwise form.")

    def for_a_paper(self, alpha: float = 0.05) -> str:
        """A paragraph that reports the test, in the `names` and the `variable` that it was given.

        It has the sizes, medians and quartiles, the estimate with its 1 − `alpha` interval, the
        effect size, the test with one p-value, and the conclusion.
        """
        return for_a_paper(self, alpha)

    def working(self, alpha: float = 0.05) -> Working:
        """The calculation by hand, as steps. It prints as text, and has `latex()` and `html()`.

        `alpha` is the level of the whole test, for its critical values and its conclusion.
        """
        return working_of(self, alpha)


@dataclass(frozen=True)
class TwoSampleResult(Result, design="two-samples"):
    """A `Result` for two independent samples, of sizes m and n."""


def result_class(design: str) -> type[Result]:
    return _CLASSES.get(design, Result)


def pairwise_beside(
    result: Result, options: Mapping[str, Any] | None = None
) -> Pairwise[Any] | str:
    """Its pairwise tests, or why there are none. The result stands either way."""
    try:
        return result.pairwise(**options or {})
    except InputError as error:
        return f"There are no pairwise tests. {error}"
