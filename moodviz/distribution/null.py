"""What names a null distribution without data: a design, a rank test, the sizes and any ties."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, replace
from typing import Any, cast

from moodviz.basics.cache import cached
from moodviz.basics.formatting import number
from moodviz.basics.options import check_groups, whole_number
from moodviz.distribution.approximations import (
    Approximation,
    approximation,
    can_be_drawn,
    check_curve,
    in_a_sentence,
)
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.subsets import SubsetProblem
from moodviz.errors import InputError
from moodviz.samples.pooled import Pooled
from moodviz.statistics import DESIGNS, Design, Sizes, Statistic
from moodviz.statistics.own_scores import OWN_SCORES, checked_scores, sum_of


@dataclass(frozen=True)
class Null:
    test: str
    sizes: Sizes
    design_name: str = "two-samples"
    tie_sizes: Sizes = ()  # how many share the least value, the next, and so on; empty without ties
    scores: tuple[float, ...] = ()  # one for each rank, if they are the user's own
    other_curve: str = ""  # to compare it with, in place of the textbook's

    @classmethod
    def of(cls, statistic: Statistic, sizes: Sizes) -> "Null":
        return cls(statistic.name, sizes, statistic.design)

    @classmethod
    def checked(
        cls,
        design: Design,
        sizes: Sizes,
        test: str,
        tie_sizes: Iterable[int] | None = None,
        scores: Iterable[float] | None = None,
    ) -> "Null":
        names = design.size_names(sizes)
        sizes = tuple(whole_number(*each) for each in zip(names, sizes, strict=True))
        if (tie_sizes is not None and not design.takes_ties) or (
            scores is not None and not design.takes_scores
        ):
            raise InputError("Tie sizes are for two samples or groups, and scores for two samples.")
        if scores is None:
            null = cls.of(design.rank_statistic(test), sizes)
        elif test in (OWN_SCORES, next(iter(design.tests))):  # which is the default
            null = cls(OWN_SCORES, sizes, design.name, scores=checked_scores(scores, sum(sizes)))
        else:
            raise InputError(
                f"Give scores or a test, not both: {test!r:.40} has scores of its own."
            )
        return null if tie_sizes is None else null.with_ties(_checked_ties(tie_sizes, sum(sizes)))

    def with_ties(self, tie_sizes: Sizes) -> "Null":
        return replace(self, tie_sizes=tie_sizes if max(tie_sizes, default=1) > 1 else ())

    def with_curve(self, curve: str) -> "Null":
        check_curve(self.statistic, curve)
        return replace(self, other_curve="" if curve == self.statistic.curve else curve)

    @property
    def design(self) -> Design:
        return DESIGNS[self.design_name]

    @property
    def statistic(self) -> Statistic:
        if self.scores:
            return sum_of(self.scores)
        return self.design.tests[self.test].for_sizes(self.sizes)

    @property
    def pooled(self) -> Pooled:
        """A stand-in for any data with these sizes and ties."""
        if self.tie_sizes:
            return Pooled.with_ties(self.tie_sizes, self.sizes)
        return self.design.untied(self.sizes)

    @property
    def problem(self) -> Problem:
        return _problem(replace(self, other_curve="") if self.other_curve else self)

    @property
    def curve(self) -> str:
        return self.other_curve or self.statistic.curve

    @property
    def curve_name(self) -> str:
        """As a sentence has it."""
        return in_a_sentence(self.curve)

    @property
    def has_its_curve(self) -> bool:
        return can_be_drawn(self.curve, self.problem, self.design.freedom(self.sizes))

    @property
    def approximation(self) -> Approximation:
        if not self.has_its_curve:
            raise InputError(
                f"There is no {self.curve_name} curve at {self}: the values are too few, or all "
                "arrangements give the same statistic."
            )
        return approximation(self.curve, self.problem, self.design.freedom(self.sizes))

    def written(self, value: float) -> str:
        """Four digits tell the values of ρ, τ or D apart, unless the samples are large."""
        is_share = abs(value) < 1 and self.statistic.evenly_spaced and self.problem.step > 2e-4
        return number(value, 4 if is_share else 7)

    def __str__(self) -> str:
        return self.design.describe(self.sizes) + (" with ties" if self.tie_sizes else "")


@cached
def _problem(null: Null) -> Problem:
    return null.statistic.scored(null.pooled).problem


def _checked_ties(given: object, total: int) -> Sizes:
    if isinstance(given, str | bytes | Set | Mapping) or not isinstance(given, Iterable):
        raise InputError(
            "tie_sizes lists how many share the least value, the next, and so on, as [3, 5, 4] "
            f"does; not {given!r:.60}."
        )
    sizes = tuple(whole_number("Each tie size", size) for size in given)
    if sum(sizes) != total:
        raise InputError(
            f"The tie sizes add up to {sum(sizes):,}, but the samples hold {total:,} values. "
            "Count a value without a tie as 1."
        )
    return sizes


def untied_problem(m: int, n: int, test: str) -> SubsetProblem:
    """For two samples, and a statistic of their scores."""
    return cast(SubsetProblem, Null(test, (m, n)).problem)


def group_sizes(given: Iterable[int]) -> Sizes:
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(
            f"sizes must list the size of each group, as [5, 5, 5] does; not {given!r}."
        )
    sizes = tuple(given)
    check_groups(len(sizes))
    return sizes


class OfSizes:
    """A record about samples of given sizes, which `all_sizes` lists unless they are m and n.

    For groups, m is the size of the first and n that of the rest. For pairs both are their number.
    """

    test: str
    m: int
    n: int
    design: str
    all_sizes: Sizes
    tie_sizes: Sizes = ()
    scores: tuple[float, ...] = ()

    @property
    def sizes(self) -> Sizes:
        return self.all_sizes or (self.m, self.n)

    @property
    def null(self) -> Null:
        return Null(self.test, self.sizes, self.design, self.tie_sizes, self.scores)

    @property
    def arrangements(self) -> int:
        return self.null.design.arrangements(self.sizes)

    def sizes_by_name(self) -> dict[str, int]:
        return self.null.design.named_sizes(self.sizes)


def size_fields(null: Null) -> dict[str, Any]:
    """The fields of `OfSizes`."""
    own = {"tie_sizes": null.tie_sizes, "scores": null.scores}
    return (
        {"test": null.test, "design": null.design_name} | null.design.size_fields(null.sizes) | own
    )
