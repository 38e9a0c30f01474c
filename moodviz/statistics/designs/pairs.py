"""Pairs, or one sample against a value. Each difference that is not 0 takes either sign."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.basics.formatting import counted, number
from moodviz.basics.notes import Note
from moodviz.basics.options import Alternative
from moodviz.samples import noise
from moodviz.samples.conversion import Sample
from moodviz.samples.differences import paired_observations, prepared_differences
from moodviz.samples.observations import Observations
from moodviz.samples.pooled import Pooled
from moodviz.statistics.designs.base import Design, Example, SizeControl, Sizes
from moodviz.statistics.effects import MATCHED_RANK_BISERIAL
from moodviz.statistics.kinds import SignedMean, SignedRanks, Statistic
from moodviz.statistics.options import Option, Request
from moodviz.statistics.registry import register

SIGNED_RANK = SignedRanks(
    name="signed-rank",
    label="Signed-rank",
    title="Wilcoxon's signed-rank test",
    symbol="V",
    formula=r"V = \sum_{d_i > 0} \operatorname{rank} |d_i|",
    meaning="the ranks of the positive differences, by size, added up",
    score=lambda rank: rank,
    effect=MATCHED_RANK_BISERIAL,
)
SIGN = SignedRanks(
    name="sign",
    label="Sign",
    title="The sign test",
    symbol="S",
    formula=r"S = \#\{i : d_i > 0\}",
    meaning="the number of positive differences",
    score=np.ones_like,
)
PAIRED_MEAN = SignedMean(
    name="paired-mean",
    label="Mean",
    title="The permutation test of the mean",
    symbol="D",
    formula=r"D = \bar d",
    meaning="the mean of the differences themselves",
)


@dataclass(frozen=True, eq=False, kw_only=True)
class _Pairs(Design):
    """The differences' sizes are pooled. A label is 0 for plus, 1 for minus, 2 for neither."""

    def observations(
        self, given: Mapping[str, Sample], statistic: Statistic, request: Request
    ) -> Observations:
        data = paired_observations(given, request.nan_policy, request.shift)
        if len(given) == 1:
            data.require_unchanged(statistic.title, infinite=statistic.on_ranks)
        elif statistic is not SIGN or request.shift or request.round_to is not None:
            # The sign test alone needs no more than an order.
            data.require_numbers(statistic.title, infinite=statistic.on_ranks)
        return data

    def tested(
        self, samples: Sequence[Floats], statistic: Statistic, request: Request
    ) -> Sequence[Floats]:
        d = prepared_differences(samples, request.shift, request.round_to)
        drops_zeros = request.own["zeros"] == "drop" and statistic.on_ranks and d.any()
        return [d[d != 0] if drops_zeros else d]

    def notes(
        self,
        samples: Sequence[Floats],
        tested: Sequence[Floats],
        statistic: Statistic,
        request: Request,
    ) -> tuple[list[str], noise.Noise | None]:
        (d,), notes = tested, []
        if statistic is not SIGN and (len(samples) == 2 or request.shift):
            notes += noise.steps_notes(*samples, shift=request.shift)
        if statistic.adds_values and not notes:
            notes += noise.steps_notes(abs(d), np.zeros(1))
        zeros = len(samples[0]) - int(np.count_nonzero(d))
        if not d.any():
            notes.append("Every difference is 0.")
        elif zeros and statistic.on_ranks:
            when = _WHEN[request.own["zeros"]] if statistic is SIGNED_RANK else ""
            notes.append(Note.of("zeros", f"Left out {counted(zeros, 'difference')} of 0{when}."))
        return notes, noise.noise_in_pairs(samples, d, sums_matter=statistic.adds_values)

    def result_fields(
        self, samples: Sequence[Floats], names: Sequence[str], pooled: Pooled, request: Request
    ) -> dict[str, Any]:
        sizes = {"m": len(samples[0]), "n": len(samples[0]), "all_sizes": self.sizes_of(pooled)}
        return sizes | {"zeros": request.own["zeros"], "is_one_sample": len(samples) == 1}

    def lanes(self, pooled: Pooled) -> list[str]:
        return ["+", "−", "0"][: 3 if pooled.sizes[2] else 2]

    def describe(self, sizes: Sizes) -> str:
        return counted(sizes[0], "difference")

    def table_sizes(self, statistic: Statistic, count: int, largest: int = 50) -> list[Sizes]:
        return [(n,) for n in range(1, largest + 1)]

    def arrangements(self, sizes: Sizes) -> int:
        return 1 << sizes[0]

    def log_arrangements(self, sizes: Sizes) -> float:
        return sizes[0] * math.log(2)

    def pooled(self, samples: Sequence[Floats]) -> Pooled:
        (d,) = samples
        places = [np.flatnonzero(each) for each in (d > 0, d < 0, d == 0)]
        pooled = Pooled.of(*(abs(d[each]) for each in places))
        return replace(pooled, places=np.concatenate(places))

    def untied(self, sizes: Sizes) -> Pooled:
        return Pooled.untied(sizes[0], 0, 0)

    def sizes_of(self, pooled: Pooled) -> Sizes:
        return (pooled.total - pooled.sizes[2],)

    def _flipped(self, pooled: Pooled, flips: Ints) -> Ints:
        return np.asarray(pooled.labels ^ np.pad(flips, [(0, 0), (0, pooled.sizes[2])]), np.int8)

    def every(self, pooled: Pooled) -> Ints:
        (n,) = self.sizes_of(pooled)
        flips = 1 - np.indices((2,) * n, np.int8).reshape(n, 2**n).T
        return self._flipped(pooled, flips[np.argsort(flips.sum(axis=1), kind="stable")])

    def shuffled(self, pooled: Pooled, count: int, rng: np.random.Generator) -> Ints:
        return self._flipped(pooled, rng.random((count, *self.sizes_of(pooled))) < 0.5)

    def rearranged(self, pooled: Pooled, labels: Ints) -> Iterator[tuple[Floats, ...]]:
        """The differences with their new signs, in the order of the pairs."""
        d = pooled.values[pooled.group] * np.where(labels == 1, -1, 1)
        return zip(d if pooled.places is None else d[:, np.argsort(pooled.places)])

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        (n,) = self.sizes_of(pooled)
        return f"2^{n}" if stage is None else f"C({n},{stage})"

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        return (
            f"Differences of one size get their mid-rank, and those of 0 are left out"
            f"{_WHEN[own['zeros']]}; a two-sided p-value is twice the smaller tail."
        )

    def first_step(self, result: Any) -> str:
        parts = ["Call the values d." if result.is_one_sample else self.data]
        if result.zero_differences and result.definition.on_ranks:
            when = _WHEN[result.zeros] if result.definition is SIGNED_RANK else ""
            parts.append(f"Those of 0 are left out{when}.")
        return " ".join([*parts, "Put them in order of their size |d|, and note their signs."])

    def what_was_tested(self, result: Any) -> str:
        if result.is_one_sample:
            return f" against {number(result.shift, 15)}"
        return super().what_was_tested(result)

    def sizes_text(self, result: Any) -> str:
        text, zeros = (
            counted(result.n, "value" if result.is_one_sample else "pair"),
            result.zero_differences,
        )
        return f"{text}, {zeros:,} with a difference of 0" if zeros else text

    def difference(self, result: Any) -> str:
        if not (result.is_one_sample or result.shift):
            return super().difference(result)
        what, value = "x" if result.is_one_sample else "x − y", number(result.shift, 15)
        if result.zero_differences:  # so many can be 0 that the median is too
            return f"that {what} tends to one side of {value}"
        return f"that the centre of {what} differs from {value}"

    def claim(self, result: Any, alternative: Alternative) -> str:
        if not (result.is_one_sample or result.shift):
            return super().claim(result, alternative)
        where = "above" if alternative == "greater" else "below"
        return f"{'x' if result.is_one_sample else 'x − y'} lies {where} {number(result.shift, 15)}"


_WHEN = {"drop": " before ranking", "pratt": " after ranking (Pratt's rule)"}
_ZEROS = Option(
    "zeros",
    "drop",
    "Textbooks and SciPy drop differences of 0. coin ranks them first, as Pratt does, and so does "
    "R 4.6 below 50 pairs.",
    {"drop": "Dropped before ranking", "pratt": "Ranked, then left out (Pratt)"},
    label="Differences of 0 are",
    key="zeros",
)
_EXAMPLES = {
    "sleep": Example(
        "Extra sleep, 10 pairs",
        ("Drug 2", "Drug 1"),
        "Hours of sleep gained by ten patients. Cushny and Peebles (1905), analysed by Student "
        "(1908); R's sleep data.",
        "1.9 0.8 1.1 0.1 -0.1 4.4 5.5 1.6 4.6 3.4",
        "0.7 -1.6 -0.2 -1.2 -0.1 3.4 3.7 0.8 0 2",
    ),
    "darwin": Example(
        "Darwin's maize, 15 pairs",
        ("Crossed", "Self-fertilised"),
        "Heights in inches. Darwin (1876), analysed by Fisher (1935), The Design of Experiments.",
        "23.5 12 21 22 19.125 21.5 22.125 20.375 18.25 21.625 23.25 21 22.125 23 12",
        "17.375 20.375 20 20 18.375 18.625 18.625 15.25 16.5 18 16.25 18 12.75 15.5 18",
    ),
}
_AS_PAIRS = _Pairs(
    name="pairs",
    label="Pairs",
    function="paired_test",
    tests={each.name: each for each in (SIGNED_RANK, SIGN, PAIRED_MEAN)},
    other_names={},
    above={},
    default_tests=("signed-rank", "sign"),
    reads="pairs",
    samples=range(1, 3),
    flag="--paired",
    with_more_samples="blocks",
    options=("alternative", "continuity", "shift"),
    own_options=(_ZEROS,),
    first_sizes=(10,),
    size_controls=(SizeControl("pairs", "n, the pairs"),),
    question="Do the members of my pairs differ?",
    data="Each pair gives one difference, d = x − y.",
    hypothesis="each difference is as likely to be positive as negative",
    shuffle="gives each difference a sign",
    stage="flips *i* of the signs",
    each="n = ",
    how_to_type="Leave y empty for one sample, or paste a table as x.",
    observation="difference",
    headings=("Sign", "Size"),
    moved="Flipped",
    examples=_EXAMPLES,
    walks={
        "sleep": replace(_EXAMPLES["sleep"], label="Sleep, 10 pairs"),
        "tiny": Example("Made-up, 4 pairs", ("x", "y"), "", "7 9 4 8", "5 4 5 5"),
    },
    prompts={
        "Distribution": {
            "Too few to reject": {"pairs": 5},
            "Signs alone": {"test": "sign", "pairs": 20},
        },
        "Permutations": {
            "Just 16 arrangements": {"walk": "tiny", "test": "", "mode": "exchange", "both": "no"},
            "Raw values instead of ranks": {"test": "paired-mean"},
        },
        "Normal approximation": {"A statistic with few values": {"test": "sign"}},
    },
)
_ONE_SAMPLE = replace(
    _AS_PAIRS,
    label="One sample",
    samples=range(1, 2),
    with_more_samples=None,
    size_controls=(SizeControl("pairs", "n, the values"),),
    question="Is my sample centred on a given value?",
    data="Each value gives one difference d, from the value that is tested.",
    how_to_type="Say below which value to test against.",
    examples={
        "intake": Example(
            "Energy intake, 11 women",
            ("Intake",),
            "Daily energy intake in kJ, against the recommended 7725. Altman (1991), Practical "
            "Statistics for Medical Research; R's ISwR package.",
            "5260 5470 5640 6180 6390 6515 6805 7515 7515 8230 8770",
            against="7725",
        )
    },
    walks={"tiny": Example("Made-up, 4 values", ("x",), "", "2 5 -1 3")},
    prompts={
        **_AS_PAIRS.prompts,
        "Permutations": {"Raw values instead of ranks": {"test": "paired-mean"}},
    },
)
PAIRS = replace(_AS_PAIRS, special_cases={"one-sample": _ONE_SAMPLE})
register(PAIRS)
