"""The Playground's answers against brute force, and its lessons against what they promise."""

from itertools import combinations, product

import numpy as np
import pytest
from scipy import stats

import moodviz
from moodviz.figures.playground import playground_data
from moodviz.statistics import MOOD, SPREAD_TESTS, STATISTICS, WILCOXON
from moodviz.teaching.playground import LARGEST, SMALLEST, first_samples, from_address, prompts

SIZES = list(product(range(SMALLEST, LARGEST + 1), repeat=2))
BY_HAND = {
    "mood": lambda ranks, total: ((ranks - (total + 1) / 2) ** 2).sum(),
    "david": lambda ranks, total: round(ranks.var(ddof=1), 9),
    "klotz": lambda ranks, total: round((stats.norm.ppf(ranks / (total + 1)) ** 2).sum(), 9),
    "wilcoxon": lambda ranks, total: ranks.sum(),
}


def looked_up(test, ranks):
    return test["answers"][test["answerFor"][sum(2 ** (int(rank) - 1) for rank in ranks)]]


@pytest.mark.parametrize("name", BY_HAND)
@pytest.mark.parametrize("side", ["two-sided", "less"])
def test_every_set_of_ranks_has_its_exact_p_value_and_tail(name, side):
    data = playground_data((STATISTICS[name], WILCOXON), first_samples(4, 5), 0.05, side)
    test, sets = data["tests"][0], list(map(np.array, combinations(range(1, 10), 4)))
    every = np.array([BY_HAND[name](ranks, 9) for ranks in sets])
    counts = [count for _, count in test["values"]]
    for ranks, value in zip(sets, every, strict=True):
        answer, tails = looked_up(test, ranks), ((every <= value).sum(), (every >= value).sum())
        p = tails[0] / 126 if side == "less" else min(1, 2 * min(tails) / 126)
        assert answer["value"] == pytest.approx(value)
        assert float(answer["p"].removeprefix("p = ")) == pytest.approx(p, rel=6e-4)
        place = answer["place"]
        drawn = sum(counts[place:] if answer["isUpper"] else counts[: place + 1])
        assert drawn == (tails[0] if side == "less" else min(tails))


def test_a_verdict_on_spread_warns_of_a_shift_just_where_the_calculator_does():
    (test, _) = playground_data((MOOD, WILCOXON), first_samples(5, 5), 0.05, "two-sided")["tests"]
    for x in combinations(range(1, 11), 5):
        warning = moodviz.two_sample_test(x, sorted({*range(1, 11)} - {*x})).warning
        assert ("locations differ" in looked_up(test, x)["verdict"]) == bool(warning)


@pytest.mark.parametrize(("m", "n"), SIZES)
def test_every_prompt_has_untied_dots_on_the_line(m, n):
    for prompt in prompts(MOOD, m, n, "two-sided"):
        texts = [",".join(map(str, sample)) for sample in prompt.samples]
        assert from_address(texts, m, n) == prompt.samples


@pytest.mark.parametrize(("m", "n"), SIZES)
def test_the_lessons_are_true_at_every_size(m, n):
    outlier, shift, smallest, _ = (each.samples for each in prompts(MOOD, m, n, "two-sided"))
    assert max(outlier[0]) > max(outlier[1])
    x, y = map(np.array, shift)
    assert x.std(ddof=1) > 2 * y.std(ddof=1)
    assert (x + 40).min() > y.max()
    assert (x + 40).max() <= 100
    for test in SPREAD_TESTS:
        before, after = (
            moodviz.two_sample_test(each, y, test, alternative="greater") for each in (x, x + 40)
        )
        assert before.pvalue < 0.11
        assert after.pvalue > max(0.05, before.pvalue)
    assert stats.mannwhitneyu(*smallest).pvalue == pytest.approx(2 / before.arrangements)
