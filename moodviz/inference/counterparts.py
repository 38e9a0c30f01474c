"""What other software prints for a test, and where that stands among our results or why not.

Each rule is given a result that was found under that software's conventions. The rules follow
SciPy 1.17, R 4.6 and coin 1.4, which the tests compare with, and the manuals of the others.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import number, p_equals
from moodviz.basics.lazy import lazy
from moodviz.distribution.null import untied_problem
from moodviz.engines.problems.subsets import log_binomial
from moodviz.inference import pvalues
from moodviz.inference.conventions import SOFTWARE
from moodviz.inference.median_table import MedianTable, median_table
from moodviz.inference.normal import Standardised
from moodviz.inference.results import TwoSampleResult
from moodviz.inference.two_sample import two_sample_test
from moodviz.samples.pooled import Pooled
from moodviz.statistics import ANSARI_BRADLEY

_PRINT_U = ("scipy.stats.mannwhitneyu", "wilcox.test")


@dataclass(frozen=True)
class Counterpart:
    sentence: str
    pvalue: float | None = None  # what the software prints, where we can reproduce it


@dataclass(frozen=True, eq=False)
class _Case:
    x: Floats  # as the test saw them
    y: Floats
    result: TwoSampleResult

    @lazy
    def pooled(self) -> Pooled:
        return Pooled.of(self.x, self.y)

    @lazy
    def table(self) -> MedianTable:
        return median_table(self.x, self.y, self.result.median_rule)

    @property
    def is_exact(self) -> bool:
        return self.result.method in ("exact", "inversion")

    def untied_below(self, size: int) -> bool:
        return not self.pooled.tied and max(self.result.m, self.result.n) < size

    def prints(self, function: str, p: float, source: str) -> Counterpart:
        has_u = self.result.u is not None and function in _PRINT_U
        u = f"U = {number(self.result.u or 0)} and " if has_u else ""
        return Counterpart(f"{function} prints {u}{p_equals(p)}: {source}.", p)

    def exact(self, function: str) -> Counterpart:
        if self.is_exact:
            return self.prints(function, self.result.pvalue, "the exact p-value in the table")
        return Counterpart(f"{function} prints the exact p-value, which this result approximates.")

    def normal(self, function: str) -> Counterpart:
        corrected = ", with its continuity correction" if self.result.continuity else ""
        source = f"the normal p-value in the table{corrected}"
        return self.prints(function, self.result.normal_pvalue, source)

    def exact_or_normal(self, exact: str, normal: str) -> Counterpart:
        first = self.exact(exact)
        return Counterpart(f"{first.sentence} {self.normal(normal).sentence}", first.pvalue)


Rule = Callable[[_Case], Counterpart]


def _normal_ansari(case: _Case, function: str, keeps_untied_mean: bool) -> Counterpart:
    """SciPy and R score mid-ranks. SciPy measures their sum and spread from the untied mean."""
    pooled, m, n = case.pooled, case.result.m, case.result.n
    scores, total = ANSARI_BRADLEY.group_scores(pooled), m + n
    mean = m * float(scores @ pooled.counts) / total
    why = "It scores that tie's mid-rank, where the table averages the scores"
    if keeps_untied_mean:
        untied = untied_problem(m, n, ANSARI_BRADLEY.name)
        mean = untied.value(untied.moments[0])
        why = "That raises the mean of the mid-ranks' scores, and it keeps the untied mean"
    squares = float(scores**2 @ pooled.counts) - total * (mean / m) ** 2
    deviation = math.sqrt(max(0.0, m * n * squares / (total * (total - 1))))
    z = (float(scores[pooled.group[:m]].sum()) - mean) / deviation if deviation else math.nan
    p = (
        pvalues.by_curve(*Standardised(z).tails, "normal")
        .for_test(ANSARI_BRADLEY)[case.result.alternative]
        .value
    )
    if math.isclose(p, case.result.normal_pvalue, rel_tol=1e-7):
        return case.normal(function)
    source = "a normal p-value that differs from the table's, because a tie spans the middle rank"
    return case.prints(function, p, f"{source}. {why}")


def _scipy_ansari(case: _Case) -> Counterpart:
    function = "scipy.stats.ansari"
    if case.untied_below(55):
        return case.exact(function)
    return _normal_ansari(case, function, keeps_untied_mean=True)


def _fligner(function: str) -> Rule:
    return lambda case: Counterpart(
        f"{function} prints the table's two-sided normal p-value. It subtracts the "
        "medians as floats, which can break ties among decimals and move that p-value a little."
    )


def _by_f(function: str) -> Rule:
    return lambda case: Counterpart(
        f"{function} compares the same distances by the F distribution, so its p-value is near "
        "the table's two-sided ones and equals neither."
    )


def _scipy_wilcoxon(case: _Case) -> Counterpart:
    exact = not case.pooled.tied and min(case.result.m, case.result.n) <= 8
    return (case.exact if exact else case.normal)("scipy.stats.mannwhitneyu")


def _scipy_median(case: _Case) -> Counterpart:
    statistic, p = case.table.chi_square(yates=True)
    if math.isnan(statistic):
        return Counterpart("scipy.stats.median_test refuses data with nothing above the median.")
    source = "always two-sided, from the chi-square with Yates's correction, under the 2 × 2 table"
    return case.prints("scipy.stats.median_test", p, source)


def _scipy_mean(case: _Case) -> Counterpart:
    function = "scipy.stats.permutation_test"
    if min(case.result.m, case.result.n) < 2:
        return Counterpart(f"{function} refuses a sample of one value.")
    if log_binomial(case.pooled.total, case.result.m) > math.log(9999):
        return Counterpart(
            f"{function} draws 9,999 random arrangements, so its p varies around ours."
        )
    if (case.pooled.values % 1 == 0).all():
        return case.exact(function)
    return Counterpart(
        f"{function} lists the same arrangements, but adds decimals as floats. Where that breaks "
        "a tie, it prints less than the exact p-value, and with many ties much less."
    )


def _r_mood(case: _Case) -> Counterpart:
    if np.isinf(case.pooled.values).any():
        return Counterpart("mood.test differs from the table, because it drops infinite values.")
    return case.normal("mood.test")


def _r_ansari(case: _Case) -> Counterpart:
    function, result = "ansari.test", case.result
    if not case.untied_below(50):
        return _normal_ansari(case, function, keeps_untied_mean=False)
    if result.alternative == "two-sided" and case.is_exact:
        middle = (result.m + 1) ** 2 // 4 + result.m * result.n // 2 / 2
        tail = result.pvalues["less" if result.statistic > middle else "greater"].value
        if not math.isclose(theirs := min(1.0, 2 * tail), result.pvalue):
            source = "it doubles the tail on this side of the range's middle, here the larger one"
            return case.prints(function, theirs, source)
    return case.exact(function)


def _r_wilcoxon(case: _Case) -> Counterpart:
    exact = max(case.result.m, case.result.n) < 50
    found = (case.exact if exact else case.normal)("wilcox.test")
    remark = "R calls U by the name W."
    if exact and case.pooled.tied:
        remark += " Older versions, such as R 4.2, print the normal p-value under ties."
    return Counterpart(f"{found.sentence} {remark}", found.pvalue)


def _coin(function: str) -> Rule:
    return lambda case: case.exact_or_normal(
        f'{function} with distribution = "exact"', "By default it"
    )


def _sas(case: _Case) -> Counterpart:
    found = case.exact_or_normal("NPAR1WAY's EXACT statement", "Its asymptotic test")
    remark = " StatXact may leave the correction out." if case.result.continuity else ""
    return Counterpart(found.sentence + remark, found.pvalue)


def _sas_siegel_tukey(case: _Case) -> Counterpart:
    result, exact = case.result, case.exact("NPAR1WAY's EXACT statement")
    corrected = two_sample_test(
        case.x,
        case.y,
        result.test,
        alternative=result.alternative,
        continuity=True,
        method="normal",
    )
    source = "the table's normal p-value after a continuity correction"
    asymptotic = case.prints("Its asymptotic test", corrected.pvalue, source)
    return Counterpart(f"{exact.sentence} {asymptotic.sentence}", exact.pvalue)


def _sas_median(case: _Case) -> Counterpart:
    if case.table.x_counted + case.table.y_counted == case.pooled.total // 2:
        return _sas(case)
    return Counterpart(
        "NPAR1WAY differs from the table: values tied at the median share a score between 0 and 1 "
        "there, and count as not above it here."
    )


def _simfit_median(case: _Case) -> Counterpart:
    from_forty = "From N = 40 on, NAG's g08acf uses a chi-square approximation, and so differs."
    if not case.is_exact:
        return Counterpart(f"SimFit prints the smaller exact one-sided p-value. {from_forty}")
    p = min(case.result.pvalues["less"].value, case.result.pvalues["greater"].value)
    source = "the smaller exact one-sided p-value in the table"
    if case.pooled.total < 40:
        return case.prints("SimFit, like NAG's g08acf below N = 40,", p, source)
    return Counterpart(f"Fisher's test gives {p_equals(p)}: {source}. {from_forty}")


def _simfit_wilcoxon(case: _Case) -> Counterpart:
    return Counterpart(
        "NAG's g08ahf prints U with a normal p-value. That can differ from the table's, which in "
        "this setting is corrected neither for ties nor for continuity."
    )


_RULES: dict[str, dict[str, Rule]] = {
    "scipy": {
        "mood": lambda case: case.normal("scipy.stats.mood"),
        "ansari-bradley": _scipy_ansari,
        "median": _scipy_median,
        "wilcoxon": _scipy_wilcoxon,
        "mean-difference": _scipy_mean,
        "brown-forsythe": _by_f("scipy.stats.levene"),
        "fligner-killeen": _fligner("scipy.stats.fligner"),
    },
    "r": {
        "mood": _r_mood,
        "ansari-bradley": _r_ansari,
        "wilcoxon": _r_wilcoxon,
        "fligner-killeen": _fligner("fligner.test"),
    },
    "coin": {
        "mood": _coin("mood_test"),
        "ansari-bradley": _coin("ansari_test"),
        "klotz": _coin("klotz_test"),
        "fligner-killeen": _fligner("By default fligner_test"),
        "median": _coin("median_test"),
        "wilcoxon": _coin("wilcox_test"),
        "mean-difference": _coin("oneway_test"),
    },
    "sas": {
        **dict.fromkeys(("mood", "ansari-bradley", "klotz", "wilcoxon", "mean-difference"), _sas),
        "siegel-tukey": _sas_siegel_tukey,
        "median": _sas_median,
        "brown-forsythe": _by_f("SAS's PROC GLM, with HOVTEST=BF,"),
    },
    "simfit": {
        **dict.fromkeys(("mood", "david"), lambda case: case.normal("SimFit, like NAG's g08baf,")),
        "median": _simfit_median,
        "wilcoxon": _simfit_wilcoxon,
    },
}
COMPARED = tuple(_RULES)


_NOT_COMPARED = ("kolmogorov-smirnov", "van-der-waerden")


def counterpart(software: str, x: Floats, y: Floats, result: TwoSampleResult) -> Counterpart:
    """x and y are the samples as the test saw them."""
    rule = _RULES[software].get(result.definition.usual_name)
    if rule is None and result.test in _NOT_COMPARED:
        return Counterpart(f"This test has not been compared with {SOFTWARE[software].label}.")
    if rule is None:
        return Counterpart(f"{SOFTWARE[software].label} has no such test to compare with.")
    if math.isnan(result.z) and rule is not _scipy_median:
        return Counterpart("The statistic cannot vary, which other software reports in many ways.")
    found = rule(_Case(x, y, result))
    centred = result.center and not result.definition.on_distances
    if centred or result.round_to is not None:
        given = "centred" if centred else "rounded"
        return Counterpart(f"Given the {given} values: {found.sentence}", found.pvalue)
    return found
