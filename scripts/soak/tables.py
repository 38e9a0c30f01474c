"""Random tables of counts, and what must hold for them."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np
from scipy import stats

import moodviz
from moodviz.basics.arrays import Floats, Ints
from moodviz.engines.counting import tail_plans
from moodviz.inference.counts import CountResult

_DRAWS, _SECONDS_AN_ENGINE, _BYTES_AN_ENGINE = 4000, 1.0, 300 * 2**20
_SHAPES = [
    (2, 2, 10**6),
    (2, 3, 2000),
    (2, 7, 150),
    (3, 3, 150),
    (3, 5, 70),
    (4, 4, 60),
    (5, 6, 400),
]


def table_from(seed: int) -> Ints:
    """Even or lopsided, sparse or full, with or without an association; some beyond counting."""
    rng = np.random.default_rng([seed, 2])
    r, c, most = _SHAPES[seed % len(_SHAPES)]
    total = round(math.exp(rng.uniform(math.log(r * c), math.log(most))))
    shares = np.outer(*(rng.dirichlet(np.full(size, rng.choice([1, 30]))) for size in (r, c)))
    shares *= np.exp(rng.normal(size=(r, c)) * rng.choice([0, 2, 6]) / math.sqrt(total))
    table = rng.multinomial(total, shares.ravel() / shares.sum()).reshape(r, c)
    table[np.arange(c) % r, np.arange(c)] += 1  # so that no row or column is empty
    return np.asarray(table)


def _extremity(tables: Ints, test: str) -> Floats:
    """By the definition. The first table is the observed one."""
    rows, columns = tables[0].sum(axis=1), tables[0].sum(axis=0)
    if test == "fisher":
        return np.asarray(-stats.random_table(rows, columns).logpmf(tables))
    expected = stats.contingency.expected_freq(tables[0])
    return np.asarray(((tables - expected) ** 2 / expected).sum(axis=(1, 2)))


def _agrees_with_random_tables(result: CountResult, seed: int) -> bool:
    table = result.table
    drawn = stats.random_table(table.sum(axis=1), table.sum(axis=0), seed=seed).rvs(_DRAWS)
    observed, *others = _extremity(np.concatenate([[table], drawn]), result.test)
    hits = int((np.array(others) >= observed - 1e-7).sum())
    low, high = result.pvalue_interval or (result.pvalue, result.pvalue)
    p = min(max(hits / _DRAWS, low), high)
    return bool(min(stats.binom.cdf(hits, _DRAWS, p), stats.binom.sf(hits - 1, _DRAWS, p)) > 1e-7)


def _engines_agree(result: CountResult) -> bool:
    assert result.problem is not None
    problem = result.problem
    key = int(result.definition.scored(result.pooled).observed) if result.pooled else 0
    plans = (plan for plan in tail_plans(problem) if plan)
    quick = [p for p in plans if p.seconds < _SECONDS_AN_ENGINE and p.memory < _BYTES_AN_ENGINE]
    tails = [plan.build().at_least(key - problem.slack) for plan in quick]
    return bool(np.allclose(tails, tails[:1], rtol=2e-9, atol=1e-300))


def findings_for(seed: int, tally: Counter[str]) -> Iterator[str]:
    table = table_from(seed)
    for test in ("fisher", "chi-square"):
        result, about = (
            moodviz.count_test(table, test, rng=seed),
            f"Seed {seed}, {test} of {table.tolist()}",
        )
        tally["tables"] += 1
        if not result.is_by_curve and not _agrees_with_random_tables(result, seed):
            yield f"{about}: SciPy's random tables disagree with {result.pvalue}"
        if result.method != "exact":
            continue
        if not _engines_agree(result):
            yield f"{about}: the engines disagree"
        same = [moodviz.count_test(each, test, rng=0) for each in (table.T, table[::-1])]
        theirs = [each.pvalue for each in same if each.method == "exact"]
        if test == "fisher" and table.shape == (2, 2):
            theirs.append(stats.fisher_exact(table).pvalue)
        if not np.allclose(theirs, result.pvalue, rtol=1e-6, atol=1e-299):
            yield f"{about}: turned, or by SciPy, p is {theirs} and not {result.pvalue}"
