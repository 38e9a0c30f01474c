"""An exercise: a story, a question and a few numbers, all made from a seed.

Data are drawn until every route that a textbook takes gives the same clear decision, and that is
the one that was meant. `tests/practice/test_problems.py` pins what each seed gives.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from moodviz.basics.cache import cached
from moodviz.basics.lazy import lazy
from moodviz.basics.options import Alternative, check_choice
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.distribution.adequacy import per_tail, sides
from moodviz.distribution.critical_values import conditional_limits, level_of_a_tail
from moodviz.engines.problems.base import Problem
from moodviz.errors import InputError
from moodviz.inference.calls import design_test
from moodviz.inference.results import Result
from moodviz.practice.data import DRAWN, Recipe
from moodviz.practice.dice import Dice
from moodviz.practice.stories import STORIES, Story, claim
from moodviz.reading import Counts
from moodviz.samples.pooled import Pooled
from moodviz.statistics import DESIGNS, Aspect, Design, Statistic

LARGEST_SEED, MOST_EXERCISES = 999_999_999, 200
_RUN = 6  # exercises on a sheet, of which half reject
_MARGIN = 1.2  # no p-value lies within this factor of α

Limits = tuple[float | None, float | None]


def _by_hand() -> dict[str, Statistic]:
    """Every rank test. One whose name an earlier design has taken is named as in groups-mood."""
    found: dict[str, Statistic] = {}
    for design in (design for name, design in DESIGNS.items() if name in STORIES):
        for name in design.rank_tests:
            found[f"{design.name}-{name}" if name in found else name] = design.tests[name]
    return found


TESTS = _by_hand()


@dataclass(frozen=True)
class Exercise:
    test: str  # a key of `TESTS`
    story: Story
    samples: tuple[tuple[float, ...], ...]
    alternative: Alternative
    alpha: float

    @property
    def statistic(self) -> Statistic:
        return TESTS[self.test].for_side(self.alternative)

    @property
    def design(self) -> Design:
        return DESIGNS[self.statistic.design]

    def tested(self, samples: Any = None, **options: Any) -> Result:
        """Its own samples or others, with its alternative unless the options give another."""
        given = self.samples if samples is None else samples
        options = {"alternative": self.alternative} | options
        return design_test(self.design.name, given, self.statistic.name, **options)

    @property
    def counts(self) -> Counts:
        """Where the samples are the rows of a table."""
        return Counts.of(self.samples, names=self.story.names, column_names=self.story.columns)

    @lazy
    def result(self) -> Result:
        if self.story.columns:
            return self.tested(self.counts)
        named: dict[str, Any] = {"names": self.story.names} if self.design.takes_many else {}
        return replace(self.tested(), **named)

    @property
    def rejects(self) -> bool:
        return self.result.pvalue <= self.alpha

    @property
    def level(self) -> float:
        """Of each tail that is used."""
        return per_tail(self.alpha, self.alternative, self.statistic.one_tailed)

    @property
    def has_ties(self) -> bool:
        return bool(self.statistic.on_ranks and self.result.pooled and self.result.pooled.tied)

    def untied(self, sizes: tuple[int, ...] | None = None) -> Problem:
        """What a printed table counts, at its own sizes or at others."""
        return self.statistic.scored(self.design.untied(sizes or self.result.sizes)).problem

    def limits(self, level: float, table_of: tuple[int, ...] | None = None) -> Limits:
        """The lower and upper critical value: of these data, or in a table for those sizes."""
        problem = self.untied(table_of) if table_of else self.result.problem
        assert problem is not None
        both = self.alternative == "two-sided"
        lower, upper = conditional_limits(self.statistic, problem, level_of_a_tail(level), both)[0]
        return lower, upper

    def used(self, limits: Limits) -> Limits:
        """Without the one whose tail does not speak for the alternative."""
        lower, upper = sides(self.statistic, self.alternative)
        return limits[0] if lower else None, limits[1] if upper else None

    @property
    def claim(self) -> str:
        return claim(self.story, self.statistic.compares, self.alternative)

    @property
    def text(self) -> str:
        assumed = " Assume equal medians." if self.statistic.compares is Aspect.SPREAD else ""
        return (
            f"{self.story.setting}{assumed} Is there evidence, at α = {self.alpha:g}, that "
            f"{self.claim}? Use {self.statistic.title_in_a_sentence}."
        )

    @property
    def first_step(self) -> str:
        """After the hypotheses, as an instruction."""
        return "add up the table" if self.story.columns else "rank the data"

    @property
    def labels(self) -> list[str]:
        letters = self.design.letters(len(self.samples))
        return [f"{a}: {name}" for a, name in zip(letters, self.story.names, strict=True)]

    def table(self) -> Tabular:
        """A column for each sample, which fits a phone."""
        if self.story.columns:
            return self.counts.laid_out(self.counts.table.tolist(), with_totals=False)
        header, longest = list(self.labels), max(map(len, self.samples))
        rows: list[list[Cell]] = [
            [f"{each[i]:.{self.story.decimals}f}" if i < len(each) else "" for each in self.samples]
            for i in range(longest)
        ]
        if not self.story.row:
            return Tabular(header, rows)
        return Tabular([self.story.row, *header], [[i, *row] for i, row in enumerate(rows, 1)])


def _locations_are_alike(samples: tuple[tuple[float, ...], ...]) -> bool:
    """Whether each sample's mean rank is within N/9 of the middle. A shift distorts spread."""
    pooled = Pooled.of(*map(np.array, samples))
    doubled = np.bincount(pooled.labels, 2 * pooled.midranks[pooled.group]).astype(int).tolist()
    gaps = (Fraction(a, b) - pooled.total - 1 for a, b in zip(doubled, pooled.sizes, strict=True))
    return all(9 * abs(gap) <= 2 * pooled.total for gap in gaps)


def _is_clear(exercise: Exercise, rejects: bool) -> bool:
    """Whether the curve, the count and a printed table all decide so, with room to spare."""

    def agrees(p: float) -> bool:
        p = round(p, 9)
        return p * _MARGIN < exercise.alpha if rejects else exercise.alpha * _MARGIN < p < 0.95

    if exercise.statistic.compares is Aspect.SPREAD and not _locations_are_alike(exercise.samples):
        return False
    curves = [{}, {"continuity": True}] if "continuity" in exercise.design.options else [{}]
    if not all(agrees(exercise.tested(method="normal", **each).pvalue) for each in curves):
        return False
    if not agrees(exercise.result.pvalue):
        return False
    value = exercise.result.statistic
    for sizes in (None, exercise.result.sizes):
        lower, upper = exercise.used(exercise.limits(exercise.level, sizes))
        is_low = lower is not None and value <= lower + 1e-9
        is_high = upper is not None and value >= upper - 1e-9
        if (lower, upper) == (None, None) or (is_low or is_high) != rejects:
            return False
    return True


def whole_between(name: str, value: object, least: int, most: int) -> int:
    text = str(value).strip()
    if not (text.isascii() and text.isdigit() and len(text) < 12 and least <= int(text) <= most):
        raise InputError(
            f"The {name} must be a whole number from {least} to {most:,}, not {value!r:.40}."
        )
    return int(text)


@cached
def _exercise(test: str, seed: int, number: int, ties: bool) -> Exercise:
    statistic, name = TESTS[test], (test, seed, "tied" if ties else "untied")
    run, place = divmod(number - 1, _RUN)
    rejects = Dice(*name, "run", run).shuffled([True, False] * (_RUN // 2))[place]
    dice = Dice(*name, number)
    # A table has a side only if it is 2 × 2.
    stories = [s for s in STORIES[statistic.design] if not (statistic.has_sides and s.columns[2:])]
    story, alpha = dice.pick(stories), dice.pick([0.05, 0.05, 0.1])
    alternatives: list[Alternative] = ["two-sided", "two-sided", "less", "greater"]
    if statistic.compares is Aspect.TREND:
        del alternatives[:2]
    alternative = dice.pick(alternatives) if statistic.has_sides else "two-sided"
    while True:
        direction = {"less": -1, "greater": 1}.get(alternative) or dice.pick([-1, 1])
        effect = direction * (dice.between(2, 4) if rejects else dice.between(0, 1))
        recipe = Recipe(statistic, len(story.names), effect, ties, len(story.columns))
        drawn = DRAWN[statistic.design](recipe, dice)
        samples = tuple(
            tuple((story.centre + value) / 10**story.decimals for value in each) for each in drawn
        )
        if _is_clear(found := Exercise(test, story, samples, alternative, alpha), rejects):
            break
    return found


def exercise(test: str, seed: object, number: object = 1, ties: bool = False) -> Exercise:
    """The exercise that has this number on the seed's sheet."""
    check_choice("test", test, TESTS)
    seed = whole_between("seed", seed, 0, LARGEST_SEED)
    return _exercise(test, seed, whole_between("exercise", number, 1, MOST_EXERCISES), ties)


def exercises(test: str, seed: object, how_many: object, ties: bool = False) -> list[Exercise]:
    last = whole_between("count", how_many, 1, MOST_EXERCISES)
    return [exercise(test, seed, number, ties) for number in range(1, last + 1)]
