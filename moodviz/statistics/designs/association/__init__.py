"""The design for two variables: its parts, and how its data are prepared."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from moodviz.basics.arrays import Floats
from moodviz.errors import InputError
from moodviz.samples import noise
from moodviz.samples.conversion import Sample
from moodviz.samples.differences import check_aligned
from moodviz.samples.observations import Observations, two_variables
from moodviz.samples.serial import serial_note
from moodviz.statistics.designs.association.arrangements import AssociationArrangements
from moodviz.statistics.designs.association.tests import KENDALL, PEARSON, SPEARMAN
from moodviz.statistics.designs.association.words import AssociationWords
from moodviz.statistics.designs.base import Design
from moodviz.statistics.designs.controls import controls_in
from moodviz.statistics.designs.registry import register
from moodviz.statistics.options import Request
from moodviz.statistics.statistic import Statistic


@dataclass(frozen=True, eq=False, kw_only=True)
class AssociationDesign(AssociationArrangements, AssociationWords, Design):
    def observations(
        self, given: Mapping[str, Sample], statistic: Statistic, request: Request
    ) -> Observations:
        check_aligned(given)
        data = two_variables(given, request.nan_policy)
        statistic.check_data(data)
        if request.round_to is not None:
            if any(data.timelines):
                raise InputError("Rounding would merge dates. Round the other variable yourself.")
            data.require_unchanged("Rounding", infinite=True)
        if any(data.timelines):
            times, values = data.samples if data.timelines[0] else data.samples[::-1]
            if note := serial_note(times, values):
                return replace(data, notes=(*data.notes, note))
        return data

    def tested(
        self, samples: Sequence[Floats], statistic: Statistic, request: Request
    ) -> Sequence[Floats]:
        samples = noise.each_rounded(samples, request.round_to)
        if len(samples[0]) < 2:
            raise InputError("A correlation needs at least two pairs, and there is only one.")
        for letter, sample in zip("xy", samples, strict=True):
            if sample.min() == sample.max():
                raise InputError(f"Every value of {letter} is the same, so it has no correlation.")
        return samples

    def notes(
        self,
        samples: Sequence[Floats],
        tested: Sequence[Floats],
        statistic: Statistic,
        request: Request,
    ) -> tuple[list[str], noise.Noise | None]:
        found = (noise.noise_in(each, sums_matter=statistic.adds_values) for each in tested)
        return [], next(filter(None, found), None)


ASSOCIATION = AssociationDesign(
    name="association",
    function="association_test",
    tests={each.name: each for each in (SPEARMAN, KENDALL, PEARSON)},
    other_names={},
    above={},
    default_tests=("spearman", "kendall"),
    reads="association",
    **controls_in(Path(__file__).with_name("controls.toml")),
)
register(ASSOCIATION)
