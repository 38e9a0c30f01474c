"""What names a null distribution without data: a design, a rank test and the sample sizes."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, cast

from moodviz.basics.cache import cached
from moodviz.basics.formatting import number
from moodviz.basics.options import check_groups, whole_number
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.subsets import SubsetProblem
from moodviz.errors import InputError
from moodviz.statistics import DESIGNS, Design, Sizes, Statistic


@dataclass(frozen=True)
class Null:
    test: str
    sizes: Sizes
    design_name: str = "two-samples"

    @classmethod
    def of(cls, statistic: Statistic, sizes: Sizes) -> "Null":
        return cls(statistic.name, sizes, statistic.design)

    @classmethod
    def checked(cls, design: Design, sizes: Sizes, test: str) -> "Null":
        names = design.size_names(sizes)
        sizes = tuple(whole_number(*each) for each in zip(names, sizes, strict=True))
        return cls.of(design.rank_statistic(test), sizes)

    @property
    def design(self) -> Design:
        return DESIGNS[self.design_name]

    @property
    def statistic(self) -> Statistic:
        return self.design.tests[self.test]

    @property
    def problem(self) -> Problem:
        return _problem(self)

    def written(self, value: float) -> str:
        """Four digits tell the values of ρ, τ or D apart, unless the samples are large."""
        is_share = abs(value) < 1 and self.statistic.evenly_spaced and self.problem.step > 2e-4
        return number(value, 4 if is_share else 7)

    def __str__(self) -> str:
        return self.design.describe(self.sizes)


@cached
def _problem(null: Null) -> Problem:
    return null.statistic.scored(null.design.untied(null.sizes)).problem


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

    @property
    def sizes(self) -> Sizes:
        return self.all_sizes or (self.m, self.n)

    @property
    def null(self) -> Null:
        return Null(self.test, self.sizes, self.design)

    @property
    def arrangements(self) -> int:
        return self.null.design.arrangements(self.sizes)

    def sizes_by_name(self) -> dict[str, int]:
        return self.null.design.named_sizes(self.sizes)


def size_fields(null: Null) -> dict[str, Any]:
    """The fields of `OfSizes`."""
    return {"test": null.test, "design": null.design_name, **null.design.size_fields(null.sizes)}
