"""The exercises: their keys against brute force, and what each seed gives."""

import hashlib
import json
from fractions import Fraction

import numpy as np
import on_ranks
import pytest
import reference
import shuffling
from reference import DATA

from moodviz import InputError
from moodviz.exports.sheets import Sheet
from moodviz.inference.verdict import verdict
from moodviz.practice.choosing import study
from moodviz.practice.dice import Dice
from moodviz.practice.problems import TESTS, exercise, exercises

PINNED = json.loads((DATA / "exercises.json").read_text(encoding="utf-8"))


def test_the_dice_are_sha_256_and_nothing_else():
    dice = Dice("mood", 1)
    for throw in (1, 2):
        number = int(hashlib.sha256(f"mood/1/{throw}".encode()).hexdigest()[:16], 16)
        assert dice.between(10, 99) == 10 + number % 90


def fingerprint(problems):
    printed = [(each.samples, each.alternative, each.alpha, each.story.names) for each in problems]
    return hashlib.sha256(json.dumps(printed).encode()).hexdigest()[:16]


@pytest.mark.parametrize("test", PINNED["sheets"])
def test_a_seed_gives_what_is_printed_on_handouts(test):
    """If this fails, mend the code. The recorded values must never change."""
    found = [fingerprint(exercises(test, 1, 4, ties)) for ties in (False, True)]
    assert found == PINNED["sheets"][test]


def test_the_first_problem_of_the_first_seed():
    (first,) = json.loads(Sheet("mood", 1, 1).json())
    assert {key: first[key] for key in PINNED["first"]} == PINNED["first"]
    assert [study(seed).task.answer for seed in range(8)] == PINNED["studies"]
    assert PINNED["sheets"].keys() == TESTS.keys()


@pytest.mark.parametrize("test", on_ranks.TESTS)
@pytest.mark.parametrize("ties", [False, True])
def test_half_reject_and_each_has_a_plain_verdict(test, ties):
    sheet = exercises(test, 1, 6, ties)
    assert sum(each.rejects for each in sheet) == 3
    assert len({each.samples for each in sheet}) == 6
    for each in sheet:
        assert (each.result.method, each.result.warning) == ("exact", None)
        assert verdict(each.result, each.alpha).startswith(("Evidence", "No evidence"))
        assert min(map(min, each.samples)) > 0
        assert each.result.pooled.tied == ties
        assert sum(map(len, each.samples)) <= 24


def test_about_half_of_the_seeds_reject():
    assert 40 <= sum(exercise("wilcoxon", seed).rejects for seed in range(100)) <= 60


def by_brute_force(problem):
    """The statistic, and its p-value."""
    name, design, side = problem.statistic.name, problem.design.name, problem.alternative
    samples = [[Fraction(str(value)) for value in each] for each in problem.samples]
    weights = None
    if design == "pairs":
        every = shuffling.of_pairs(name, *samples)
    elif design == "blocks":
        every, weights = shuffling.of_many_blocks(name, list(zip(*samples, strict=True)))
    elif problem.test == "groups-median":
        every, weights = shuffling.of_counts_below_the_median(samples)
    elif design == "association":
        every = shuffling.of_ranked_variables(name, *samples)
    else:
        every = shuffling.of_samples(name, samples, side)
    if problem.statistic.one_tailed:
        side = "greater"
    elif name in reference.SMALL_WHEN_GREATER:
        side = {"less": "greater", "greater": "less"}.get(side, side)
    excess = np.array(every, float) - float(every[0])
    less, greater = (np.average(sign * excess >= -1e-9, weights=weights) for sign in (-1, 1))
    tails = {"less": less, "greater": greater, "two-sided": min(1, 2 * less, 2 * greater)}
    return float(every[0]), tails[side]


@pytest.mark.parametrize("test", on_ranks.TESTS)
@pytest.mark.parametrize("ties", [False, True])
def test_the_key_agrees_with_brute_force(test, ties):
    for seed in range(5):
        problem = exercise(test, seed, 1, ties)
        statistic, p = by_brute_force(problem)
        assert (problem.result.statistic, problem.result.pvalue) == pytest.approx((statistic, p))
        assert problem.rejects == (p <= problem.alpha)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("mood", -1, 3), "seed must be a whole number from 0 to 999,999,999, not -1"),
        (("mood", "one", 3), "seed must be a whole number"),
        (("mood", 1.5, 3), "seed must be a whole number"),
        (("mood", 1, 0), "count must be a whole number from 1 to 200"),
        (("mood", 1, 201), "count must be a whole number from 1 to 200"),
        (("pearson", 1, 3), "'spearman'"),
    ],
)
def test_a_bad_seed_or_count_is_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        exercises(*arguments)
