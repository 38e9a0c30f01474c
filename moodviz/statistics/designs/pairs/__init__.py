"""The design for pairs, or one sample: its parts, and how its data are prepared."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import counted
from moodviz.basics.notes import Note
from moodviz.samples import noise
from moodviz.samples.conversion import Sample
from moodviz.samples.differences import paired_observations, prepared_differences
from moodviz.samples.observations import Observations
from moodviz.samples.pooled import Pooled
from moodviz.statistics.designs.base import Design
from moodviz.statistics.designs.controls import controls_in
from moodviz.statistics.designs.pairs.arrangements import PairArrangements
from moodviz.statistics.designs.pairs.tests import PAIRED_MEAN
from moodviz.statistics.designs.pairs.tests import SIGN as SIGN
from moodviz.statistics.designs.pairs.tests import SIGNED_RANK as SIGNED_RANK
from moodviz.statistics.designs.pairs.words import FOR_ONE_SAMPLE, WHEN, PairWords
from moodviz.statistics.designs.registry import register
from moodviz.statistics.options import Option, Request
from moodviz.statistics.statistic import Statistic


@dataclass(frozen=True, eq=False, kw_only=True)
class PairDesign(PairArrangements, PairWords, Design):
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
            when = WHEN[request.own["zeros"]] if statistic is SIGNED_RANK else ""
            notes.append(Note.of("zeros", f"Left out {counted(zeros, 'difference')} of 0{when}."))
        return notes, noise.noise_in_pairs(samples, d, sums_matter=statistic.adds_values)

    def result_fields(
        self, samples: Sequence[Floats], names: Sequence[str], pooled: Pooled, request: Request
    ) -> dict[str, Any]:
        sizes = {"m": len(samples[0]), "n": len(samples[0]), "all_sizes": self.sizes_of(pooled)}
        return sizes | {"zeros": request.own["zeros"], "is_one_sample": len(samples) == 1}


_ZEROS = Option(
    "zeros",
    "drop",
    "Textbooks and SciPy drop differences of 0. coin ranks them first, as Pratt does, and so does "
    "R 4.6 below 50 pairs.",
    {"drop": "Dropped before ranking", "pratt": "Ranked, then left out (Pratt)"},
    label="Differences of 0 are",
    key="zeros",
)
_AS_PAIRS = PairDesign(
    name="pairs",
    function="paired_test",
    tests={each.name: each for each in (SIGNED_RANK, SIGN, PAIRED_MEAN)},
    other_names={},
    above={},
    default_tests=("signed-rank", "sign"),
    reads="pairs",
    options=("alternative", "continuity", "shift"),
    own_options=(_ZEROS,),
    **controls_in(Path(__file__).with_name("controls.toml")),
)
_ONE_SAMPLE = replace(
    _AS_PAIRS,
    with_more_samples=None,
    **FOR_ONE_SAMPLE,
    **controls_in(Path(__file__).with_name("one_sample.toml")),
)
PAIRS = replace(_AS_PAIRS, special_cases={"one-sample": _ONE_SAMPLE})
register(PAIRS)
