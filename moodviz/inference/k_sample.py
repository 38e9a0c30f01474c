"""The tests for k groups: from the samples to a result."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import numpy as np

from moodviz.basics import options
from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import quoted
from moodviz.basics.options import Center, MedianRule, MethodRequest, NanPolicy, Seed, Ties
from moodviz.distribution.null import Null, size_fields
from moodviz.errors import InputError
from moodviz.inference import outcomes
from moodviz.inference.pairwise import Pairwise, each_pair
from moodviz.inference.reporting import method_for, preparation_notes, result_fields
from moodviz.inference.results import Result
from moodviz.reading import Groups
from moodviz.samples import noise
from moodviz.samples.centring import centred
from moodviz.samples.containers import refuse_other_tables
from moodviz.samples.conversion import Sample
from moodviz.samples.observations import observations_of
from moodviz.statistics import GROUPS, TWO_SAMPLES, Statistic
from moodviz.statistics.kinds import QuadraticForm


@dataclass(frozen=True)
class KSampleResult(Result):
    names: tuple[str, ...] = field(default=(), repr=False)
    samples: tuple[Floats, ...] = field(default=(), repr=False, compare=False)  # before centring

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.sizes) - 1

    def pairwise(self, method: MethodRequest | None = None) -> Pairwise:
        """The two-sample test of the same scores on each pair of groups, adjusted by Holm.

        method: by default "auto" for up to 6 groups and "quick" for more; or "normal" where the
            pairs hold over 100,000 values together.
        """
        assert isinstance(self.definition, QuadraticForm)
        shared = {name: getattr(self, name) for name in ("ties", "median_rule", "center", "mid_p")}
        return each_pair(self.samples, self.names, self.definition.parts[0].name, method, shared)


def _statistic(test: Any, median_rule: MedianRule) -> Statistic:
    if isinstance(test, Iterable) and not isinstance(test, str):
        raise InputError("Pass the samples in one list, as in k_sample_test([a, b, c]).")
    known = [*GROUPS.tests, *GROUPS.other_names]
    if callable(test) or (isinstance(test, str) and test in TWO_SAMPLES.tests.keys() - known):
        raise InputError(
            "Only a test that sums one score has a form for several groups. Choose from "
            f"{', '.join(map(repr, GROUPS.tests))}."
        )
    return GROUPS.statistic(test, median_rule)


def _named(given: Any) -> tuple[list[str] | None, list[Sample]]:
    if isinstance(given, Groups):
        return list(given.names), list(given.samples)
    refuse_other_tables(given)
    if isinstance(given, Mapping) or hasattr(given, "columns"):  # or a DataFrame, by its columns
        return [str(name) for name, _ in given.items()], [sample for _, sample in given.items()]
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        given = [0]
    samples = list(islice(given, options.MAX_VALUES))
    if any(np.isscalar(sample) for sample in samples):
        raise InputError("samples must be a list of samples, such as [[1, 2], [3, 4], [5, 6]].")
    return None, samples


def prepared_groups(
    samples: Sequence[Floats],
    center: Center | None = None,
    round_to: int | None = None,
    distances: bool = False,
) -> Sequence[Floats]:
    """The samples as the test sees them."""
    if round_to is not None:
        samples = [noise.rounded(sample, round_to) for sample in samples]
    return centred(samples, center, distances)


def _outcome(
    statistic: Statistic, samples: Sequence[Floats], request: outcomes.Request
) -> outcomes.Outcome:
    """For two groups Q is z², and the engines for one sum reach much further."""
    if len(samples) > 2 or request.method == "normal":
        return outcomes.of_statistic(statistic, samples, request)
    assert isinstance(statistic, QuadraticForm)
    of_q = outcomes.of_statistic(statistic, samples, replace(request, method="normal"))
    of_z = outcomes.of_statistic(
        statistic.parts[0], samples, replace(request, two_sided="distance")
    )
    if of_z.tails.method == "normal":
        return replace(
            of_q, notes=[outcomes.TOO_LARGE_TO_SAMPLE.format(statistic.curve), *of_q.notes]
        )
    tails = replace(of_z.tails, upper=of_z.tails.both)
    return replace(of_q, tails=tails, notes=of_z.notes, normal_is_unsafe=False)


def k_sample_test(
    samples: Iterable[Sample] | Mapping[Any, Sample] | Groups,
    test: str = "kruskal-wallis",
    ties: Ties = "midrank",
    median_rule: MedianRule = "below",
    method: MethodRequest = "auto",
    nan_policy: NanPolicy = "raise",
    rng: Seed = None,
    *,
    center: Center | None = None,
    round_to: int | None = None,
    mid_p: bool = False,
) -> KSampleResult:
    """Test whether several independent samples come from the same population.

    samples: a list of up to 100, a dictionary of them by name, or a DataFrame with one a column.
    test: "kruskal-wallis", or a rank test that sums scores, such as "mood" or "median".
    method: "auto" is exact where it can be, else samples. "normal" takes the chi-square curve.

    The other options are those of `two_sample_test`.
    """
    statistic = _statistic(test, median_rule)
    options.check_choice("nan_policy", nan_policy, options.NAN_POLICIES)
    request = outcomes.Request(
        ties=ties,
        center=center,
        method=method_for(statistic, method),
        median_rule=median_rule,
        round_to=round_to,
        mid_p=mid_p,
        rng=options.generator(rng),
    )
    names, given = _named(samples)
    options.check_groups(len(given))
    labels = [f"group {j}" for j in GROUPS.letters(len(given))]
    called = [f"{a} ({quoted(b)})" for a, b in zip(labels, names, strict=True)] if names else labels
    data = observations_of(dict(zip(called, given, strict=True)), nan_policy)
    if statistic.on_distances:
        center, request = "median", replace(request, center="median")
        data.require_numbers(statistic.title, infinite=statistic.on_ranks)
    if center:
        data.require_numbers("Centring", infinite=True)
    if round_to is not None:
        data.require_unchanged("Rounding", infinite=True)

    rounded = prepared_groups(data.samples, round_to=round_to)
    outcome = _outcome(
        statistic, prepared_groups(rounded, center, distances=statistic.on_distances), request
    )
    sizes = tuple(map(len, rounded))
    noisy = noise.noise_in(np.concatenate(rounded), sums_matter=bool(center))
    notes = [*data.notes, *preparation_notes(statistic, request, sizes)]
    notes += noise.steps_notes(*rounded) if center else []
    return KSampleResult(
        **size_fields(Null.of(statistic, sizes)),
        names=tuple(names or labels),
        samples=tuple(rounded),
        **result_fields(statistic, outcome, request, "two-sided", notes, noisy),
    )
