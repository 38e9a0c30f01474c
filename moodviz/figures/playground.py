"""The Playground's data: for each test, its answer to every set of ranks that x can hold.

Without ties a rank test sees nothing else, so `browser/playground.js` only has to look one up.
"""

from dataclasses import asdict, replace
from typing import Any

import numpy as np

from moodviz.basics.cache import cached
from moodviz.basics.formatting import number, rounded
from moodviz.basics.options import Alternative
from moodviz.figures.encoding import plain
from moodviz.figures.tally import Tally
from moodviz.inference.calls import design_test
from moodviz.inference.locations import warnings_for_rank_sums
from moodviz.inference.pvalues import smaller_tail
from moodviz.inference.results import Result
from moodviz.inference.verdict import verdict
from moodviz.samples.pooled import Pooled
from moodviz.statistics import Aspect, Statistic
from moodviz.teaching.playground import INVITATION, Positions, prompts
from moodviz.teaching.walkthrough import whole_walk


def _answer(result: Result, alpha: float, place: int) -> dict[str, Any]:
    statistic, side = result.definition, result.alternative
    is_upper = smaller_tail(result)[0] if side == "two-sided" else statistic.is_upper_tail(side)
    return {
        "place": place,
        "value": result.statistic,
        "statistic": f"{statistic.symbol} = {rounded(result.statistic)}",
        "isUpper": is_upper,
        "tail": f"{statistic.symbol} {'≥' if is_upper else '≤'} observed",
        "p": result.pvalues[side].equation,
        "how": f"{result.sides()}; {result.how_found()}",
        "verdict": verdict(result, alpha),
    }


@cached
def _results(
    statistic: Statistic, m: int, n: int, side: Alternative
) -> tuple[list[tuple[Result, int]], dict[str, Any]]:
    """Each distinct result with the place of its value, and the data that does not depend on α."""
    pooled, ranks = Pooled.untied(m, n), np.arange(1, m + n + 1)
    walk = whole_walk(statistic, pooled)
    in_x = walk.labels == 0
    keys, places, counts = np.unique(walk.keys, return_inverse=True, return_counts=True)
    # A verdict on spread also says whether the locations differ, so a value can have two answers.
    is_shifted = np.zeros(len(in_x), int)
    if statistic.compares is Aspect.SPREAD:
        is_shifted[list(warnings_for_rank_sums(pooled, in_x @ pooled.midranks))] = 1
    _, examples, which = np.unique(2 * places + is_shifted, return_index=True, return_inverse=True)
    results = []
    for row in examples:
        samples = ranks[in_x[row]], ranks[~in_x[row]]
        result = design_test(statistic.design, samples, statistic.name, alternative=side)
        results.append((replace(result, pooled=None), int(places[row])))
    tally = Tally(walk.scored.problem, keys)
    bar, symbol = tally.bins.index(keys), statistic.symbol
    tallest = int(np.bincount(bar, counts).max())
    data = {
        "name": statistic.name,
        "title": f"{statistic.compares.value.capitalize()}, by {statistic.label}",
        "heading": f"{'Score' if statistic.is_sum else 'Rank'} for {symbol}",
        "scores": [number(score, 3) for score in statistic.group_scores(pooled)],
        "spec": tally.figure(f"Every arrangement's {symbol}", symbol, "", 0, tallest),
        "description": f"The exact distribution of {symbol}, with the observed value's tail",
        "values": np.column_stack([bar, counts]),
        # A set of ranks is a number, in which rank r sets the bit r - 1.
        "answerFor": dict(zip((in_x @ 2 ** (ranks - 1)).tolist(), which.tolist(), strict=True)),
    }
    return results, plain(data)


@cached
def _test(statistic: Statistic, m: int, n: int, alpha: float, side: Alternative) -> dict[str, Any]:
    results, data = _results(statistic, m, n, side)
    return data | {"answers": [_answer(result, alpha, place) for result, place in results]}


def playground_data(
    tests: tuple[Statistic, Statistic], samples: Positions, alpha: float, side: Alternative
) -> dict[str, Any]:
    """`tests` are one of spread and one of location."""
    m, n = map(len, samples)
    return {
        "view": "playground",
        "family": repr(([test.name for test in tests], m, n, alpha, side)),
        "samples": samples,
        "tests": [_test(test, m, n, alpha, side) for test in tests],
        "invitation": INVITATION,
        "prompts": [asdict(prompt) for prompt in prompts(tests[0], m, n, side)],
    }


def without_answers(data: dict[str, Any]) -> dict[str, Any]:
    """For a prediction: the dots and their scores, and a question in place of each answer."""
    tests = [
        {"heading": test["heading"], "scores": test["scores"]}
        | {"question": f"**Predict first.** {test['title']}: will it reject? Guess its p-value."}
        for test in data["tests"]
    ]
    prompts = [prompt | {"text": data["invitation"]} for prompt in data["prompts"]]
    return data | {"family": f"{data['family']} unanswered", "tests": tests, "prompts": prompts}
