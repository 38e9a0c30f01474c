"""A test's rejection region at a level and alternative, as the pages word it."""

import math
from dataclasses import dataclass, replace
from enum import Enum

from moodviz.basics.formatting import bounds, percent, probability
from moodviz.basics.options import EXACT_METHODS, Alternative, LookupMethod, Rule
from moodviz.distribution.adequacy import (
    BRADLEY,
    TrueSize,
    curve_limits,
    found_by,
    per_tail,
    sides,
    true_size,
)
from moodviz.distribution.critical_values import CriticalValues, critical_values_at, level_of_a_tail
from moodviz.distribution.histogram import Histogram, null_histogram
from moodviz.distribution.null import Null
from moodviz.engines.choice import interval_around
from moodviz.engines.monte_carlo import CONFIDENCE
from moodviz.statistics import DESIGNS, Statistic


def about_false_alarms(statistic: Statistic) -> str:
    return (
        f"A **false alarm** is a rejection although {DESIGNS[statistic.design].hypothesis}: a "
        "type I error. The exact test's rate of them never exceeds α. A curve is **adequate** if "
        f"a test that trusts it keeps that rate within {BRADLEY:.0%} of α (Bradley's criterion)."
    )


def no_ties(null: Null) -> str:
    """To end a verdict with."""
    assumed = "" if null.tie_sizes or null.scores else null.design.assumption
    return f" This assumes {assumed}." if assumed else ""


def _how_often(found: TrueSize) -> str:
    how = "" if found.method in EXACT_METHODS else f"by {found_by(found.method)}"
    if found.draws and found.interval:
        low, high = (f"{100 * float(end):.6g}%" for end in bounds(found.interval))
        how += f"; {CONFIDENCE:.0%} interval {low} to {high}"
    return f"{found.as_percent} of the time" + (f" ({how})" if how else "")


class Finding(Enum):
    """How the test that relies on the curve compares with the exact test, at one α."""

    SAME = "the same decisions as the exact test"
    ADEQUATE = "adequate"
    TOO_MANY = "too many false alarms"
    LOST_POWER = "lost power"
    UNSURE = "too close to call"


def by_size_alone(found: TrueSize, alpha: float, tolerance: float = BRADLEY) -> Finding:
    """Right wherever the exact test comes close to α."""
    adequate = found.is_adequate(alpha, tolerance)
    if adequate is not False:
        return Finding.ADEQUATE if adequate else Finding.UNSURE
    return Finding.TOO_MANY if found.size > alpha else Finding.LOST_POWER


def beside_the_exact_test(
    found: TrueSize, exact: dict[bool, float], alpha: float, tolerance: float = BRADLEY
) -> Finding:
    """`exact` is how often that rejects in each tail that it uses, by whether it is the upper."""
    by_size = by_size_alone(found, alpha, tolerance)
    if found.method not in EXACT_METHODS:
        return by_size
    # Two regions at the same end hold the same values if they have the same probability.
    if all(math.isclose(found.tails[upper], size, rel_tol=1e-9) for upper, size in exact.items()):
        return Finding.SAME
    if by_size is Finding.LOST_POWER and found.size >= sum(exact.values()) * (1 - 1e-9):
        return Finding.TOO_MANY  # in one tail, which has more than its half of α
    return by_size


@dataclass(frozen=True)
class Rejection:
    null: Null
    values: CriticalValues
    alpha: float
    alternative: Alternative
    method: LookupMethod

    @classmethod
    def of(
        cls,
        null: Null,
        alpha: float,
        alternative: Alternative,
        rule: Rule = "conservative",
        method: LookupMethod = "quick",
        patient: bool = False,
    ) -> "Rejection":
        tail = level_of_a_tail(per_tail(alpha, alternative, null.statistic.one_tailed))
        own_way = alternative == "two-sided" and null.statistic.two_sided_rule is not None
        plain = replace(null, other_curve="")
        (values,) = critical_values_at(plain, (tail,), rule, method, patient, own_way)
        return cls(null, values, alpha, alternative, method)

    @property
    def statistic(self) -> Statistic:
        return self.null.statistic

    @property
    def sides(self) -> list[bool]:
        """False for the lower tail and True for the upper, of those that are used."""
        used = sides(self.statistic, self.alternative)
        return [upper for upper in (False, True) if used[upper]]

    @property
    def has_uneven_tails(self) -> bool:
        """Whether the test may put more than half of α in one."""
        return len(self.sides) == 2 and self.statistic.two_sided_rule is not None

    def as_a_table_lists_them(self) -> CriticalValues:
        """With the same α in each tail."""
        if not self.has_uneven_tails:
            return self.values
        levels = (level_of_a_tail(self.values.alpha),)
        return critical_values_at(self.values.null, levels, self.values.rule, self.method)[0]

    def tail_size(self, upper: bool) -> float:
        size = self.values.upper_size if upper else self.values.lower_size
        return size if upper in self.sides else 0.0

    def size_text(self, size: float) -> str:
        if self.values.method in self.statistic.curves:
            return f"about {size:.2g}"
        text = probability(size, interval_around(size, self.values.method, self.values.draws))
        return f"about {text}" if self.values.draws and text[0] != "<" else text

    @property
    def inequalities(self) -> str:
        return " or ".join(filter(None, map(self.values.inequality, self.sides)))

    def true_size(self) -> TrueSize:
        return true_size(self.null, self.alpha, self.alternative, method=self.method)

    @property
    def size(self) -> float:
        return self.tail_size(False) + self.tail_size(True)

    def finding(self, found: TrueSize, tolerance: float = BRADLEY) -> Finding:
        if not self.values.is_exact:
            return by_size_alone(found, self.alpha, tolerance)
        exact = {upper: self.tail_size(upper) for upper in self.sides}
        return beside_the_exact_test(found, exact, self.alpha, tolerance)

    def _both_alike(self, found: TrueSize) -> str:
        too_few = f"{self.statistic.symbol} has too few values to reach α"
        if not self.inequalities:
            return f"**Neither test can reject here:** {too_few} = {self.alpha:g}."
        sentence = (
            f"**At α = {self.alpha:g} the {self.null.curve_name} test makes "
            f"{Finding.SAME.value}.** Both {self._when('reject')}."
        )
        return (
            sentence
            if found.is_adequate(self.alpha)
            else f"{sentence} No cut-off comes closer without exceeding it: {too_few}."
        )

    def verdict(self, tolerance: float = BRADLEY) -> str:
        found, curve = self.true_size(), self.null.curve_name
        finding, level = self.finding(found, tolerance), f"α = {self.alpha:g}"
        if finding is Finding.SAME:
            return self._both_alike(found)
        if finding is Finding.TOO_MANY and self.values.is_exact and not self.inequalities:
            return (
                f"**The exact test never rejects at {level}:** {self.statistic.symbol} has too few "
                f"values to reach α. The {curve} test does reject, and so raises {finding.value}, "
                f"{_how_often(found)}."
            )
        headline = f"is {finding.value} at {level}"
        if finding in (Finding.TOO_MANY, Finding.LOST_POWER):
            in_one = (
                " in one tail" if finding is Finding.TOO_MANY and found.size <= self.alpha else ""
            )
            headline = f"is not adequate at {level}: {finding.value}{in_one}"
        return (
            f"**The {curve} approximation {headline}.** It raises a false alarm "
            f"{_how_often(found)}. {self.sentence()}"
        )

    def _when(self, verb: str) -> str:
        if not self.values.is_exact:
            return (
                f"{verb} when, roughly, **{self.inequalities}** (limits found by "
                f"{found_by(self.values.method)}, because counting would be slow)"
            )
        return (
            f"{verb} when **{self.inequalities}**, a false alarm {percent(self.size)} of the time"
        )

    def clause(self) -> str:
        if self.values.draws and not self.inequalities:
            return "no critical value was found: the random arrangements are too few for this α"
        if not self.inequalities:
            return (
                "the exact test never rejects: no value is extreme enough, because "
                f"{self.statistic.symbol} has too few values to reach α"
            )
        return f"the exact test {self._when('rejects')}"

    def sentence(self) -> str:
        clause = self.clause()
        return f"{clause[0].upper()}{clause[1:]}."

    def histogram(self) -> Histogram:
        return null_histogram(self.null)

    def curve_limits(self) -> list[float]:
        problem = self.null.problem
        keys = curve_limits(self.null, self.values.alpha)
        return [problem.value(keys[upper]) for upper in self.sides if problem.deviation]
