"""How often the 99% interval of a far tail, found by splitting, holds the exact p-value.

Each seed gives data with a strong effect that can still be counted. They are tested twice: exactly,
and as if no engine could count or smooth them.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np

import moodviz
from moodviz.basics.arrays import Floats
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.engines import choice
from moodviz.inference.outcome import Outcome

LEAST_COVERAGE = 0.97
Test = Callable[..., Outcome]
Rng = np.random.Generator


def _maybe_tied(values: Floats, tied: bool, rng: Rng) -> Floats:
    """On a scale of five to nine points."""
    if not tied:
        return values
    return np.asarray(np.round(values / np.ptp(values) * rng.integers(4, 9)))


def _two_samples(tests: tuple[str, ...], most: int, rng: Rng, tied: bool) -> Test:
    """x is shifted, or wider, or both. A joint test's tail has a mode for each way to differ."""
    m, n = rng.integers(most // 2, most + 1, size=2)
    shift, scale = rng.choice([0, 1]) * rng.uniform(3, 12) / math.sqrt(m), rng.uniform(1, 8)
    values = np.concatenate([(shift + rng.normal(size=m)) * scale, rng.normal(size=n)])
    values = _maybe_tied(values, tied, rng)
    return partial(moodviz.two_sample_test, values[:m], values[m:], rng.choice(tests))


def _ratings(rng: Rng, is_lopsided: bool) -> Test:
    """Hundreds of values share each score."""
    m, n = rng.integers(100, 600, size=2)
    shift = rng.uniform(4, 11) * math.sqrt(1 / m + 1 / n)
    limits = np.array([-1.2, -0.4, 0.4, 1.2]) + is_lopsided
    x, y = (np.digitize(each, limits) for each in (rng.normal(shift, size=m), rng.normal(size=n)))
    return partial(moodviz.two_sample_test, x, y, "wilcoxon")


def _pairs(rng: Rng, tied: bool) -> Test:
    n = rng.integers(20, 150)
    differences = _maybe_tied(rng.normal(size=n) + rng.uniform(3, 12) / math.sqrt(n), tied, rng)
    test = rng.choice(["signed-rank", "sign", "paired-mean"])
    return partial(moodviz.paired_test, differences.round(2), test=test)


def _groups(tests: tuple[str, ...], rng: Rng, tied: bool) -> Test:
    """Any group may be the high one, so the tail has several modes."""
    test, k = rng.choice(tests), rng.integers(3, 5)
    most = {"jonckheere": 8 if tied else 40, "median": 40}.get(test, 12 if k == 3 else 5)
    sizes = rng.integers(most * 2 // 3 + 1, most + 1, size=k)
    means = np.arange(k) if rng.random() < 0.5 else np.arange(k) == k - 1
    values = np.repeat(means, sizes) * rng.uniform(4, 14) / math.sqrt(most)
    data = _maybe_tied(values + rng.normal(size=len(values)), tied or test == "anova", rng)
    return partial(moodviz.k_sample_test, np.split(data, sizes.cumsum()[:-1]), test)


def _blocks(rng: Rng, tied: bool) -> Test:
    k = int(rng.integers(3, 6))
    count = rng.integers(8, {3: 100, 4: 35, 5: 12}[k])
    means = np.arange(k) if rng.random() < 0.5 else np.arange(k) == k - 1
    table = rng.normal(size=(count, k)) + means * rng.uniform(3, 10) / math.sqrt(count)
    test = rng.choice(["friedman", "friedman", "page"])
    return partial(moodviz.block_test, _maybe_tied(table, tied, rng), test)


def _association(rng: Rng, tied: bool) -> Test:
    """Pearson's data are skewed, so a few points decide."""
    test = rng.choice(["spearman", "kendall", "pearson"])
    n = rng.integers(30, 150) if test == "kendall" and not tied else rng.integers(12, 16)
    x = rng.normal(size=n)
    y = rng.choice([-1, 1]) * x * rng.uniform(4, 16) / math.sqrt(n) + rng.normal(size=n)
    if test == "pearson":
        x, y = (np.round(4 * np.exp(each / each.std())) for each in (x, y))
    first, second = _maybe_tied(x, tied, rng), _maybe_tied(y, tied, rng)
    return partial(moodviz.association_test, first, second, test)


def _table(rng: Rng, is_sparse: bool) -> Test:
    """The excess may lie on any diagonal, so the tail has several modes."""
    r, c, total = [(2, 3, 1500), (2, 5, 200), (3, 3, 120), (3, 4, 90), (4, 4, 50)][rng.integers(5)]
    shares = np.outer(*(rng.dirichlet(np.full(size, 2 if is_sparse else 30)) for size in (r, c)))
    shares *= np.exp(np.eye(r, c) * rng.uniform(8, 25) / math.sqrt(total))
    table = 1 + rng.multinomial(total, shares.ravel() / shares.sum()).reshape(r, c)
    return partial(moodviz.count_test, table, rng.choice(["fisher", "chi-square"]))


KINDS: dict[str, Callable[[Rng, bool], Test]] = {
    "Sums of scores": partial(_two_samples, ("mood", "wilcoxon", "ansari-bradley"), 80),
    "David, Lepage, Cucconi": partial(_two_samples, ("david", "lepage", "cucconi"), 22),
    "Pairs": _pairs,
    "Groups": partial(_groups, ("kruskal-wallis", "kruskal-wallis", "anova", "median")),
    "Trend": partial(_groups, ("jonckheere",)),
    "Blocks": _blocks,
    "Two variables": _association,
    "Counts": _table,
    "Many ratings": _ratings,
}


@dataclass(frozen=True)
class Trial:
    seed: int
    kind: str
    exact: float
    found: Outcome

    @property
    def is_held(self) -> bool:
        low, high = self.found.pvalue_interval or (0, 0)
        return low <= self.exact * (1 + 1e-9) and self.exact <= high


def without_counting(test: Test, **options: Any) -> Outcome:
    with patch.object(choice, "for_a_pvalue", return_value=[]):
        return test(**options)


def trials(method: str) -> Iterator[Trial]:
    """Those of the seeds that can be counted, and that go to splitting."""
    for seed in itertools.count():
        rng, kind = np.random.default_rng(seed), list(KINDS)[seed % len(KINDS)]
        test = KINDS[kind](rng, seed // len(KINDS) % 2 == 1)
        try:
            exact = test(method="exact").pvalue
        except moodviz.TooLargeError:
            continue
        if exact < 0.002:
            found = without_counting(test, method=method, rng=seed)
            if found.is_by_splitting:
                yield Trial(seed, kind, exact, found)


def table(tried: list[Trial]) -> Tabular:
    kinds = defaultdict(list)
    for trial in tried:
        kinds[trial.kind].append(trial)
    rows: list[list[Cell]] = [
        [
            kind,
            len(each),
            sum(trial.is_held for trial in each),
            sum(1 / 1.5 <= trial.found.pvalue / trial.exact <= 1.5 for trial in each),
            f"{min(trial.exact for trial in each):.0e}",
        ]
        for kind, each in {**kinds, "All": tried}.items()
    ]
    return Tabular(["Far tails of", "Problems", "Held", "Within 1.5 times", "Least p"], rows)
