"""One far tail, by adaptive multilevel splitting.

A rare event is reached through levels that are each far from rare:

    P(K ≥ k) = P(K > l₁) × P(K > l₂ | K > l₁) × … × P(K ≥ k | K > lₗₐₛₜ).

Start with random arrangements. Keep the more extreme half, which sets a level. Copy those, and stir
each copy by swaps that are accepted only above the level, so that they become random arrangements
among all that lie above it. Repeat until half have passed k, and multiply the shares that were
kept. See Cérou and Guyader (2007), Stochastic Analysis and Applications 25, 417-443.

Each arrangement carries a small random lift, which is added to its key and breaks ties.

Several runs go side by side, each with its own levels. They are offered the same swaps, which is
quick, but each arrangement tosses its own coin for each. Given the swaps, the runs are independent.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass
from itertools import count

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.splitting.walks import Population, Walk

RUNS = 10
FEWEST, MOST = 40, 1000  # arrangements in a run
_MOST_CELLS = 6_000_000  # labels of all arrangements
_SWAPS_A_LIFT = 32
_OVERTIME = 1.25  # times the seconds or the levels that were planned
# Copies are never quite stirred apart, which raises the estimate a little at each level, and the
# more so the fewer they are. So a run climbs at most this many levels for each of its arrangements.
_LEVELS_AN_ARRANGEMENT = 3
_MOST_LEVELS = 750  # which keeps an estimate within the range of a float


def seconds_a_level(walk: Walk, each: int) -> float:
    """With that many arrangements in each run."""
    fixed, an_arrangement = walk.cost_of_a_swap
    copying = timings.SPLITTING_COPIED_BYTE * walk.labels.nbytes + timings.SPLITTING_ARRANGEMENT
    return walk.swaps_a_level * (fixed + RUNS * each * an_arrangement) + RUNS * each * copying


def affordable(walk: Walk, levels: float, seconds: float) -> int:
    """How many arrangements each run can have. It may be fewer than the `FEWEST`, or none."""
    fixed = seconds_a_level(walk, 0)
    each = (seconds / levels - fixed) / (seconds_a_level(walk, 1) - fixed)
    return int(max(0, min(each, MOST, _MOST_CELLS / RUNS / len(walk.labels))))


def reach(walk: Walk, seconds: float) -> int:
    """The most levels that can be climbed well."""

    def is_too_many(levels: int) -> bool:
        return affordable(walk, levels, seconds) < max(FEWEST, levels / _LEVELS_AN_ARRANGEMENT)

    return bisect_left(range(1, _MOST_LEVELS), True, key=is_too_many)


@dataclass(frozen=True)
class Runs:
    log_estimates: Floats  # of each run; only an upper bound for one that did not arrive
    arrived: np.ndarray
    least_variance: float  # of the logarithm of their mean, if the stirring were perfect


def _lifts(heights: Floats, levels: Floats, most: float, rng: np.random.Generator) -> Floats:
    """Uniform up to the `most`, given that they keep each height above its level."""
    least = np.clip(levels - heights, 0, most)
    return np.asarray(least + (most - least) * rng.random(len(heights)))


def _stir(
    walk: Walk, each: Population, levels: Floats, sign: int, lift: float, rng: np.random.Generator
) -> None:
    swaps, size = walk.swaps(walk.swaps_a_level, rng), len(levels)
    for start in range(0, len(swaps), _SWAPS_A_LIFT):
        checkpoint()
        above = levels - _lifts(sign * each.keys, levels, lift, rng)
        bits = np.frombuffer(rng.bytes(_SWAPS_A_LIFT * size // 8), np.uint8)
        coins = np.unpackbits(bits).view(bool).reshape(_SWAPS_A_LIFT, size)
        for (i, j), allowed in zip(swaps[start : start + _SWAPS_A_LIFT], coins, strict=False):
            walk.swap(each, i, j, allowed, above, sign)


def climb(
    walk: Walk,
    goal: float,
    sign: int,
    lift: float,
    levels_expected: float,
    seconds: float,
    rng: np.random.Generator,
) -> Runs:
    """The probability that `sign` × the key, called the height, is at least the `goal`."""
    walk, most_levels = walk.using(rng), max(reach(walk, seconds), 1)
    levels_expected = min(levels_expected, most_levels)
    each = max(FEWEST, affordable(walk, levels_expected, seconds))
    population, levels = walk.at_random(RUNS * each, rng), np.full(RUNS, -np.inf)
    logs, running, arrived = np.zeros(RUNS), np.arange(RUNS), np.zeros(RUNS, bool)
    spent, variance, history = 0.0, 0.0, []
    for done in count():
        heights = sign * population.keys
        lifted = heights + _lifts(heights, levels[running].repeat(each), lift, rng)
        heights, lifted = heights.reshape(-1, each), lifted.reshape(-1, each)
        kept = each // 2
        order = lifted.argpartition(each - kept - 1, axis=1)
        middle = np.take_along_axis(lifted, order[:, [each - kept - 1]], axis=1)[:, 0]
        variance += 1 / (RUNS * each) * len(running) / RUNS

        is_last = done > _OVERTIME * most_levels or spent > _OVERTIME * seconds
        ends = (middle >= goal) | (middle <= levels[running]) | is_last
        passed = (heights[ends] >= goal).mean(axis=1)
        arrived[running[ends]] = passed > 0
        logs[running[ends]] += np.log(np.where(passed > 0, passed, 1))
        if ends.all():
            break
        running = running[~ends]
        levels[running] = middle[~ends]
        logs[running] += math.log(kept / each)

        # The levels come closer together as they rise, so twice the present pace allows for that.
        history.append(float(levels[running].mean()))
        recent = history[-8:]
        pace = (recent[-1] - recent[0]) / max(len(recent) - 1, 1)
        to_come = max(levels_expected - done, 1)
        if pace > 0 and done > 4:
            to_come = max(to_come, min(2 * (goal - recent[-1]) / pace, most_levels - done))
        survivors = (order[:, each - kept :] + each * np.arange(len(order))[:, np.newaxis])[~ends]
        each = max(FEWEST, min(each, affordable(walk, to_come + 2, seconds - spent)))
        copies = rng.permuted(survivors, axis=1)[:, np.arange(each) % kept]
        population = population.copies_of(copies.ravel())
        _stir(walk, population, levels[running].repeat(each), sign, lift, rng)
        spent += seconds_a_level(walk, each)
    return Runs(logs, arrived, variance)
