"""Records what a release gives for a thousand random calls, for the tests of later ones.

Run it with that release installed, and with its format version and commit as the file's name:

    python -m scripts.record_calls tests/data/released/3-77ca4ec.calls
"""

import hashlib
import json
import re
import sys
from collections.abc import Callable
from pathlib import Path
from random import Random
from typing import Any

import moodviz
from moodviz.inference.verdict import verdict
from moodviz.statistics import DESIGNS, Design

CALLS = 1000
# The designs and tests of 77ca4ec, so that a new one does not change which calls are drawn.
_TESTS = {
    "two-samples": "mood david ansari-bradley siegel-tukey klotz median wilcoxon mann-whitney-u "
    "van-der-waerden mean-difference brown-forsythe fligner-killeen lepage cucconi "
    "kolmogorov-smirnov",
    "pairs": "signed-rank sign paired-mean",
    "groups": "kruskal-wallis mood median klotz anova brown-forsythe jonckheere",
    "blocks": "friedman page",
    "association": "spearman kendall pearson",
}
_OPTIONS: dict[str, list[Any]] = {
    "alternative": ["less", "greater"],
    "ties": ["average-scores"],
    "two_sided": ["distance"],
    "center": ["median"],
    "continuity": [True],
    "tie_correction": [False],
    "median_rule": ["above"],
    "shift": [0.5, -1],
    "zeros": ["pratt"],
    "mid_p": [True],
    "round_to": [0],
    "method": ["normal", "monte-carlo"],
}
_ESTIMATES: dict[str, Callable[..., moodviz.Estimate]] = {
    "two-samples": moodviz.estimate,
    "pairs": moodviz.paired_estimate,
    "association": moodviz.association_estimate,
}
_DISTRIBUTIONS: dict[str, Callable[[list[int], str], moodviz.Distribution]] = {
    "two-samples": lambda sizes, test: moodviz.null_distribution(sizes[0], sizes[1], test),
    "pairs": lambda sizes, test: moodviz.paired_distribution(sizes[0], test),
    "groups": moodviz.k_sample_distribution,
    "blocks": lambda sizes, test: moodviz.block_distribution(sizes[0], len(sizes), test),
    "association": lambda sizes, test: moodviz.association_distribution(sizes[0], test),
}
# Since 77ca4ec, a result of a trend names its order.
_ADDED_SINCE = re.compile(r" in the order (group|treatment) [\d, ]*\d| The\sorder\sis\s[^.]*\.")


def _samples(dice: Random, design: Design, largest: int) -> list[list[float]]:
    count = dice.randint(3, 4) if design.takes_many else dice.choice(design.samples)
    sizes = [dice.randint(3, largest) for _ in range(count)]
    if design.reads in ("pairs", "blocks", "association"):
        sizes = sizes[:1] * count
    decimals, shift = dice.choice([0, 1, 4]), dice.choice([0, 1, 3])
    return [
        [round(dice.gauss(shift * j, 2), decimals) for _ in range(size)]
        for j, size in enumerate(sizes)
    ]


def _digest(*texts: object) -> str:
    words = " ".join(_ADDED_SINCE.sub("", " ".join(map(str, texts))).split())
    return hashlib.sha256(words.encode()).hexdigest()[:12]


def _of_a_test(dice: Random, design: Design, test: str) -> list[Any]:
    """Most are small enough to count. The others show which engine is chosen."""
    is_small = dice.random() < 0.85
    small, large = (4, 45) if design.takes_many else (9, dice.choice([45, 45, 400]))
    samples = _samples(dice, design, small if is_small else large)
    known = [name for name in _OPTIONS if name in design.option_names]
    options = {name: dice.choice(_OPTIONS[name]) for name in known if dice.random() < 0.15}
    options |= {"rng": 0} if is_small else {"rng": 0, "method": "quick"}
    result = moodviz.design_test(design.name, samples, test, **options)
    said = [result, *result.notes, result.warning, verdict(result, 0.05), result.effect_size]
    steps = result.working() if is_small else ""
    figures = result.statistic, result.pvalue, result.curve_pvalue
    return [*figures, result.method, _digest(*said), _digest(steps)]


def _of_an_estimate(dice: Random, design: Design, test: str) -> list[Any]:
    found = _ESTIMATES[design.name](*_samples(dice, design, 9), test=test)
    return [found.value, found.low, found.high, found.method, _digest(found)]


def _of_a_distribution(dice: Random, design: Design, test: str) -> list[Any]:
    sizes = [len(each) for each in _samples(dice, design, 4 if design.takes_many else 9)]
    found = _DISTRIBUTIONS[design.name](sizes, test)
    return [found.mean(), found.std(), found.cdf(found.ppf(0.1)), len(found.support)]


def call(seed: int) -> list[Any]:
    """What it is a call of, and its figures; or the kind of its error."""
    dice = Random(seed)
    design = DESIGNS[dice.choice([*_TESTS, "two-samples"])]
    test = dice.choice(_TESTS[design.name].split())
    kinds = (
        [_of_a_test] * 8 + [_of_a_distribution] + [_of_an_estimate] * (design.name in _ESTIMATES)
    )
    try:
        return [design.name, test, *dice.choice(kinds)(dice, design, test)]
    except (moodviz.InputError, moodviz.TooLargeError) as error:
        return [
            design.name,
            test,
            "too large" if isinstance(error, moodviz.TooLargeError) else "bad",
        ]


if __name__ == "__main__":
    Path(sys.argv[1]).write_text("".join(f"{json.dumps(call(i))}\n" for i in range(CALLS)))
