"""Random problems, each of which its seed brings back."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import get_args

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.options import TIES, MedianRule, Ties, Zeros
from moodviz.statistics import GROUPS, PAIRS, TWO_SAMPLES, Design, Statistic

FEWEST, MOST = 15, 20_000  # values in all
_OF_THE_COURSE = ("jonckheere", "anova", "kolmogorov-smirnov", "van-der-waerden")

Rng = np.random.Generator


def _with_outliers(z: Floats, rng: Rng) -> Floats:
    values = np.rint(z * rng.choice([1, 3, 30]))
    wild = rng.choice(len(z), rng.integers(1, 4), replace=False)
    values[wild] = np.rint(rng.choice([-1, 1], len(wild)) * 10 ** rng.uniform(2, 6, len(wild)))
    return np.asarray(values)


def _some_pairs(z: Floats, rng: Rng) -> Floats:
    """Untied ranks, of which up to half then join a neighbour."""
    ranks = z.argsort().argsort()
    return np.asarray(ranks - (ranks % 2) * (rng.random(len(z)) < rng.uniform(0, 0.5)), float)


def _mostly_zeros(z: Floats, rng: Rng) -> Floats:
    above = z - np.quantile(z, rng.choice([0.6, 0.9, 0.98]))
    return np.asarray(np.ceil(np.maximum(above, 0) * rng.choice([2, 10, 300])))


# From normal draws to data. All but the last give whole numbers, which any unit keeps apart.
SHAPES: dict[str, Callable[[Floats, Rng], Floats]] = {
    "untied": lambda z, rng: z.argsort().argsort().astype(float),
    "light ties": lambda z, rng: np.rint(z * len(z) * rng.choice([1, 10])),
    "some pairs": _some_pairs,
    "rounded": lambda z, rng: np.rint(z * rng.choice([3, 10, 100])),
    "heavy ties": lambda z, rng: np.clip(np.rint(z * 1.5), -rng.integers(4), rng.integers(1, 4)),
    "skewed counts": lambda z, rng: np.floor(np.exp(np.minimum(z, 8))),
    "mostly zeros": _mostly_zeros,
    "outliers": _with_outliers,
    "computed": lambda z, rng: np.exp(z * rng.choice([0.1, 1, 4])) * 10 ** rng.uniform(-90, 90),
}


def _with_a_wild_value(values: Floats, rng: Rng) -> Floats:
    wild = np.rint(rng.choice([-1, 1]) * 10 ** rng.uniform(7, 14))
    return np.where(np.arange(len(values)) == rng.integers(len(values)), wild, values)


# What is then done to whole numbers, for tests that add them up: ties on a very fine lattice.
CHANGES: dict[str, Callable[[Floats, Rng], Floats]] = {
    "logarithms": lambda values, rng: np.sign(values) * np.log1p(abs(values)),
    "roots": lambda values, rng: np.sign(values) * np.sqrt(abs(values)),
    "one wild value": _with_a_wild_value,
}


@dataclass(frozen=True, eq=False)
class Case:
    seed: int
    shape: str
    design: Design
    samples: tuple[Floats, ...]
    test: str
    ties: Ties
    median_rule: MedianRule
    zeros: Zeros

    @property
    def statistic(self) -> Statistic:
        return self.design.statistic(self.test, self.median_rule)

    @property
    def whole(self) -> bool:
        """Whether the values are whole numbers that a shift or another unit leaves apart."""
        return self.shape in SHAPES and self.shape != "computed"

    def __str__(self) -> str:
        sizes = " + ".join(str(len(sample)) for sample in self.samples)
        rule = self.zeros if self.design is PAIRS else self.ties
        return f"seed {self.seed}: {self.test}, {sizes}, {self.shape}, {rule}"


def _total(most: int, rng: Rng) -> int:
    return round(float(FEWEST * (most / FEWEST) ** rng.random()))


def _sizes(design: Design, test: str, most: int, rng: Rng) -> list[int]:
    """A quadratic form is counted only in small samples, so most of its cases are small."""
    if design is PAIRS:
        return [_total(most, rng) // 2] * 2
    if design.tests[test].one_tailed:
        most = min(most, int(rng.choice([24, 40, 40, 400])))
    total = _total(most, rng)
    if design is GROUPS:
        count = int(rng.choice([2, 3, 3, 3, 4, 5, 7]))
        uneven = 1 + rng.multinomial(total - count, rng.dirichlet([2] * count))
        return [*map(int, uneven)] if rng.random() < 0.6 else [total // count] * count
    lopsided = round(2 * (total / 4) ** rng.random())
    smaller = int(rng.choice([total // 2, int(rng.integers(2, total // 2)), lopsided, lopsided]))
    m = int(rng.choice([smaller, total - smaller]))
    return [m, total - m]


def _counted(design: Design) -> list[str]:
    """The others are these same counts on distances or under another name, or are `course`'s."""
    own = (
        name for name, each in design.tests.items() if not (each.on_distances or each.same_test_as)
    )
    return [name for name in own if name not in _OF_THE_COURSE]


def case_from(seed: int, most: int = MOST) -> Case:
    rng = np.random.default_rng(seed)
    design = (TWO_SAMPLES, PAIRS, TWO_SAMPLES, GROUPS)[seed % 4]
    # The mean difference meets the widest range of scores, so it gets more than its share.
    often: list[str] = (
        ["mean-difference", "mean-difference", "mood"] if design is TWO_SAMPLES else []
    )
    test = str(rng.choice(np.array([*_counted(design), *often])))
    sizes = _sizes(design, test, most, rng)
    z, m = rng.normal(size=sum(sizes)), sizes[0]
    effect = rng.choice([0, 1, 4, 15]) / np.sqrt(min(sizes))  # from none to a far tail
    z[:m] = z[:m] * np.exp(np.clip(effect * rng.normal() / 2, -1, 1)) + effect * rng.normal()
    shape = str(rng.choice(list(SHAPES)))
    values = SHAPES[shape](z, rng)
    ties, rule, zeros = (rng.integers(2) for _ in range(3))
    if shape != "computed" and not design.tests[test].on_ranks and rng.random() > 0.6:
        change = str(rng.choice(list(CHANGES)))
        shape, values = f"{shape}, {change}", CHANGES[change](values, rng)
    samples = tuple(np.split(values, np.cumsum(sizes[:-1])))
    conventions = TIES[ties], get_args(MedianRule)[rule], get_args(Zeros)[zeros]
    return Case(seed, shape, design, samples, test, *conventions)
