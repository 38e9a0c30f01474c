"""Random problems for blocks, two variables, trends and cdfs, and what must hold for them."""

from collections.abc import Callable, Iterator
from itertools import combinations

import numpy as np
from scipy import stats

from moodviz.basics.arrays import Floats
from moodviz.statistics import ASSOCIATION, BLOCKS, GROUPS, TWO_SAMPLES
from scripts.soak.cases import SHAPES, Case, Rng
from scripts.soak.trials import UNITS, Trials

_DRAWS = 4000
DESIGN_OF = {
    "friedman": BLOCKS,
    "page": BLOCKS,
    "spearman": ASSOCIATION,
    "kendall": ASSOCIATION,
    "pearson": ASSOCIATION,
    "jonckheere": GROUPS,
    "anova": GROUPS,
    "kolmogorov-smirnov": TWO_SAMPLES,
    "van-der-waerden": TWO_SAMPLES,
}


def _sizes(test: str, rng: Rng) -> list[int]:
    """Mostly within reach of counting, and some just beyond."""
    if DESIGN_OF[test] is BLOCKS:
        k = int(rng.integers(2, 9 if test == "page" else 7))
        most = 50 if test == "page" else {2: 300, 3: 100, 4: 25, 5: 9, 6: 5}[k]
        return [int(rng.integers(2, most + 1))] * k
    if DESIGN_OF[test] is ASSOCIATION:
        return [int(rng.integers(7, rng.choice([12, 17, 60])))] * 2
    if DESIGN_OF[test] is GROUPS:
        return [*map(int, rng.integers(1, rng.choice([5, 9, 25]), rng.integers(2, 6)))]
    return [*map(int, rng.integers(2, rng.choice([15, 60, 400]), 2))]


def course_case_from(seed: int) -> Case:
    rng, test = np.random.default_rng([seed, 1]), list(DESIGN_OF)[seed % len(DESIGN_OF)]
    sizes, shape = _sizes(test, rng), str(rng.choice(list(SHAPES)))
    z, effect = rng.normal(size=sum(sizes)), rng.choice([0, 0.3, 1, -3])
    if DESIGN_OF[test] is ASSOCIATION:
        x, y = np.split(z, 2)
        samples = [SHAPES[shape](x, rng), SHAPES[shape](y + effect * x, rng)]
        for each in samples:
            each[0] += not np.ptp(each)  # a constant has no correlation
    else:
        z += effect * np.repeat(np.linspace(0, 1, len(sizes)), sizes)
        samples = np.split(SHAPES[shape](z, rng), np.cumsum(sizes[:-1]))
    return Case(seed, shape, DESIGN_OF[test], tuple(samples), test, "midrank", "below", "drop")


def _shuffled(values: Floats, rng: Rng) -> Floats:
    """Copies in random orders along the last axis, after one as observed."""
    rows = np.tile(values, (_DRAWS, *[1] * values.ndim))
    rows[1:] = rng.permuted(rows[1:], axis=-1)
    return rows


def _unit_free(values: Floats) -> Floats:
    return np.asarray((values - np.median(values)) / (np.ptp(values) or 1))


def by_definition(case: Case) -> Floats:
    """The statistic, or what rises with it: as observed, and then on random arrangements."""
    rng, test, samples = np.random.default_rng(case.seed), case.test, case.samples
    if case.design is BLOCKS:
        totals = _shuffled(stats.rankdata(np.transpose(samples), axis=1), rng).sum(axis=1)
        return np.asarray((totals * (totals if test == "friedman" else range(len(samples)))).sum(1))
    scored: Callable[[Floats], Floats] = stats.rankdata if case.statistic.on_ranks else _unit_free
    if case.design is ASSOCIATION:
        x, rows = scored(samples[0]), _shuffled(scored(samples[1]), rng)
        i, j = np.triu_indices(len(x), 1)
        signs = np.sign(rows[:, i] - rows[:, j]), np.sign(x[i] - x[j])
        return np.asarray(signs[0] @ signs[1] if test == "kendall" else rows @ x)
    pooled = scored(np.concatenate(samples))
    parts = np.split(_shuffled(pooled, rng), np.cumsum([*map(len, samples)])[:-1], axis=1)
    if test == "van-der-waerden":
        return np.asarray(stats.norm.ppf(parts[0] / (len(pooled) + 1)).sum(axis=1))
    if test == "anova":
        return np.asarray(sum(each.sum(axis=1) ** 2 / each.shape[1] for each in parts))
    if test == "jonckheere":
        pairs = (b[:, None, :] - a[:, :, None] for a, b in combinations(parts, 2))
        return np.asarray(sum(np.sign(each).sum(axis=(1, 2)) for each in pairs))
    gaps = ((parts[0] <= t).mean(axis=1) - (parts[1] <= t).mean(axis=1) for t in np.unique(pooled))
    return np.asarray(np.max([*map(abs, gaps)], axis=0))


class CourseTrials(Trials):
    def shuffles(self) -> Floats:
        return by_definition(self.case)

    def p_is_right_and_stays(self) -> Iterator[str]:
        case, samples = self.case, self.case.samples
        result = self._run(samples, self._is_exact())
        exact = not result.is_by_curve
        if exact:
            yield from self._agrees_with_shuffling(result)
        is_directed = case.design is not ASSOCIATION
        yield from self._same("swapping", result, self._run(samples[::-1], exact), is_directed)
        mirrored = self._run([-each for each in samples], exact)
        yield from self._same("mirroring", result, mirrored, is_directed)
        for name, unit in UNITS.items() if case.whole else ():
            yield from self._same(name, result, self._run([*map(unit, samples)], exact))

    def a_nudge_drops_the_ties(self) -> Iterator[str]:
        """None of these tests is smoothed on a lattice."""
        yield from ()
