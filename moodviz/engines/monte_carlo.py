"""Random arrangements, for when all of them cannot be counted.

If b of B random arrangements are at least as extreme as the observed one, then

    p = (b + 1) / (B + 1),

which is a valid p-value for any B: Phipson and Smyth (2010), Statistical Applications in Genetics
and Molecular Biology 9(1). The interval for the exact p-value is that of Clopper and Pearson
(1934), Biometrika 26, 404-413. In the code, b is `hits` and B is `draws`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.options import Seed, generator
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.null import TabledTails
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.deals import DealtProblem
from moodviz.engines.problems.listed import ListedProblem
from moodviz.engines.problems.pairings import PairingProblem
from moodviz.engines.problems.scores import ScoresProblem
from moodviz.engines.problems.shuffled import ShuffledProblem
from moodviz.engines.problems.signs import SignProblem
from moodviz.engines.problems.subsets import SubsetProblem
from moodviz.engines.random_tables import random_rows, random_tables, seconds_a_table
from moodviz.engines.table import Table

CONFIDENCE = 0.99
DRAWS = 99_999
_BLOCK_CELLS = 2**18


@dataclass(frozen=True)
class Sampler:
    seconds_a_draw: float
    cells_a_draw: int
    sums: Callable[[int, np.random.Generator], Ints]  # a column a draw: its sums, or its key


def _by_counts(problem: SubsetProblem, method: Literal["count", "marginals"]) -> Sampler:
    """Draw how many of each tie group are taken."""
    groups, features = len(problem.scores), problem.features

    def sums(draws: int, rng: np.random.Generator) -> Ints:
        taken = rng.multivariate_hypergeometric(problem.counts, problem.size, draws, method=method)
        return np.asarray(features @ taken.T)

    if method == "marginals":
        seconds = timings.DRAW_BY_MARGINALS_GROUP * groups
    else:
        seconds = timings.DRAW_BY_COUNT_VALUE * problem.size + timings.DRAW_BY_COUNT_GROUP * groups
    return Sampler(seconds, groups, sums)


def _by_positions(problem: SubsetProblem) -> Sampler:
    """Draw positions with replacement and redraw the repeats: quick for a small sample."""

    def sums(draws: int, rng: np.random.Generator) -> Ints:
        positions = rng.integers(problem.total, size=(draws, problem.size))
        while True:
            positions.sort(axis=1)
            repeats = positions[:, 1:] == positions[:, :-1]
            if not repeats.any():
                return np.asarray(features[:, positions].sum(axis=2))
            positions[:, 1:][repeats] = rng.integers(problem.total, size=repeats.sum())

    features = np.repeat(problem.features, problem.counts, axis=1)
    return Sampler(timings.DRAW_POSITION * problem.size, problem.size, sums)


def _signs(problem: SignProblem) -> list[Sampler]:
    """Toss a coin for each score, or draw how many of each tie group get a plus."""
    scores, groups = problem.every_score(), len(problem.scores)

    def tossed(draws: int, rng: np.random.Generator) -> Ints:
        return np.asarray(rng.integers(2, size=(draws, len(scores)), dtype=bool) @ scores)[None]

    def by_counts(draws: int, rng: np.random.Generator) -> Ints:
        return np.asarray(problem.features @ rng.binomial(problem.counts, 0.5, (draws, groups)).T)

    return [
        Sampler(timings.DRAW_COIN * (len(scores) + 1), len(scores) + 1, tossed),
        Sampler(timings.DRAW_BINOMIAL * (groups + 1), groups + 1, by_counts),
    ]


def _tables(problem: PairingProblem) -> Sampler:
    """Draw how often each value of one variable meets each of the other. N does not matter."""
    rows, columns = problem.counts, problem.other_counts

    def keys(draws: int, rng: np.random.Generator) -> Ints:
        return problem.keys_of_tables(random_tables(rows, columns, draws, rng))[np.newaxis]

    cells = len(rows) * len(columns)
    return Sampler(
        seconds_a_table(len(rows), len(columns)) + timings.DRAW_CELL * cells, cells, keys
    )


def _deals(problem: DealtProblem) -> list[Sampler]:
    """Shuffle all the scores, or draw how many of each tie group each sample gets."""
    scores, sizes = problem.every_score(), problem.sizes
    starts = np.cumsum([0, *sizes[:-1]])

    def shuffled(draws: int, rng: np.random.Generator) -> Ints:
        rows = rng.permuted(np.broadcast_to(scores, (draws, len(scores))), axis=1)
        return np.asarray(np.add.reduceat(rows, starts, axis=1).T[:-1])

    def by_counts(draws: int, rng: np.random.Generator) -> Ints:
        dealt = random_rows(sizes, problem.counts, draws, rng)
        return np.array([problem.scores @ each for each in dealt][:-1])

    groups, to_key = len(problem.scores), timings.DRAW_KEY_A_SAMPLE * len(sizes)
    return [
        Sampler(timings.DRAW_SHUFFLED_VALUE * len(scores) + to_key, len(scores), shuffled),
        Sampler(seconds_a_table(len(sizes), groups) + to_key, groups, by_counts),
    ]


def _samplers(problem: Problem) -> list[Sampler]:
    if isinstance(problem, ShuffledProblem):
        return [Sampler(*problem.cost_of_a_draw, lambda *a: problem.random_keys(*a)[np.newaxis])]
    if isinstance(problem, SignProblem):
        return _signs(problem)
    if isinstance(problem, DealtProblem) and len(problem.sizes) > 2:
        return _deals(problem)
    assert isinstance(problem, SubsetProblem)
    samplers = [_by_counts(problem, "count"), _by_counts(problem, "marginals")]
    if problem.size * 10 < len(problem.scores):
        samplers.append(_by_positions(problem))
    return samplers


def quickest_sampler(problem: Problem, tables: bool = True) -> Sampler:
    samplers = _samplers(problem)
    if tables and isinstance(problem, PairingProblem):
        samplers.append(_tables(problem))
    best = min(samplers, key=lambda sampler: sampler.seconds_a_draw)
    if isinstance(problem, ScoresProblem) and problem.scores.dtype == object:
        return Sampler(best.seconds_a_draw * timings.BIG_INTEGERS, best.cells_a_draw, best.sums)
    return best


def random_keys(problem: Problem, sampler: Sampler, draws: int, rng: np.random.Generator) -> Ints:
    block = max(4, _BLOCK_CELLS // sampler.cells_a_draw)
    blocks = []
    for done in range(0, draws, block):
        checkpoint()
        blocks.append(sampler.sums(min(block, draws - done), rng))
    sums = np.concatenate(blocks, axis=1)
    return problem.keys(sums) if isinstance(problem, ScoresProblem) else np.asarray(sums[0])


def estimate(hits: float, draws: int) -> float:
    """The observed arrangement counts as one more draw, so the estimate is never 0."""
    return (hits + 1) / (draws + 1)


def interval(hits: int, draws: int) -> tuple[float, float]:
    """Clopper and Pearson's interval for the probability of a hit."""
    from scipy.special import betaincinv  # slow to import, and most requests do without

    outside = (1 - CONFIDENCE) / 2
    low = betaincinv(hits, draws - hits + 1, outside) if hits else 0.0
    high = betaincinv(hits + 1, draws - hits, 1 - outside) if hits < draws else 1.0
    return float(low), float(high)


def round_draws(affordable: float, most: int) -> int:
    """One less than a round number, which makes (hits + 1) / (draws + 1) a short decimal."""
    choices = (most, DRAWS, 49_999, 19_999, 9_999, 4_999, 1_999, 999)
    return next((draws for draws in choices if draws <= min(most, affordable)), 199)


def contradicts(hits: int, draws: int, p: float) -> bool:
    """Whether so few or so many hits would come less than once in a thousand times."""
    from scipy.special import bdtr, bdtrc  # slow to import, and most requests do without

    return bool(min(bdtr(hits, draws, p), bdtrc(hits - 1, draws, p)) < 0.0005)


def affordable_draws(problem: Problem, seconds: float) -> int:
    return round_draws(seconds / quickest_sampler(problem).seconds_a_draw, DRAWS)


def sampled(
    problem: Problem, seconds: float, rng: Seed, most: int = DRAWS, tables: bool = True
) -> TabledTails:
    """With as many draws as fit in those seconds."""
    if isinstance(problem, ListedProblem):  # which was made by drawing them
        return TabledTails(problem, problem.table, "monte-carlo", problem.listed)
    sampler = quickest_sampler(problem, tables)
    draws = round_draws(seconds / sampler.seconds_a_draw, most)
    keys = random_keys(problem, sampler, draws, generator(rng))
    return TabledTails(problem, Table.tally(keys, np.ones(draws), draws), "monte-carlo", draws)
