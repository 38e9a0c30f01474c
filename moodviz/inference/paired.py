"""The tests for pairs, or for one sample against a value: from the differences to a result."""

from dataclasses import dataclass, field, replace

import numpy as np

from moodviz.basics import options
from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import counted, number
from moodviz.basics.options import Alternative, MethodRequest, NanPolicy, Seed, Zeros
from moodviz.errors import InputError
from moodviz.inference import outcomes
from moodviz.inference.reporting import preparation_notes, result_fields
from moodviz.inference.results import Result
from moodviz.reading import Data
from moodviz.samples import noise
from moodviz.samples.conversion import Sample
from moodviz.samples.differences import differences
from moodviz.samples.observations import Observations, observations_of
from moodviz.statistics import PAIRS, Statistic
from moodviz.statistics.other_definitions import SIGN, SIGNED_RANK


@dataclass(frozen=True)
class PairedResult(Result):
    """n is the number of pairs, and `sizes` holds that of the differences which are not 0."""

    zeros: Zeros = field(default="drop", repr=False)
    is_one_sample: bool = field(default=False, repr=False)

    @property
    def zero_differences(self) -> int:
        return self.n - self.sizes[0]

    def sizes_by_name(self) -> dict[str, int]:
        return {"n": self.n, "zero_differences": self.zero_differences}

    def _sizes_text(self) -> str:
        zeros = (
            f", {self.zero_differences:,} with a difference of 0" if self.zero_differences else ""
        )
        return counted(self.n, "value" if self.is_one_sample else "pair") + zeros

    def _of_what(self) -> str:
        if self.is_one_sample:
            return f" against {number(self.shift, 15)}"
        return super()._of_what()

    def difference(self) -> str:
        if not (self.is_one_sample or self.shift):
            return super().difference()
        what = "x" if self.is_one_sample else "x − y"
        if self.zero_differences:  # so many can be 0 that the median is too
            return f"that {what} tends to one side of {number(self.shift, 15)}"
        return f"that the centre of {what} differs from {number(self.shift, 15)}"

    def claim(self, alternative: Alternative) -> str:
        if not (self.is_one_sample or self.shift):
            return super().claim(alternative)
        where = "above" if alternative == "greater" else "below"
        return f"{'x' if self.is_one_sample else 'x − y'} lies {where} {number(self.shift, 15)}"


def paired_observations(
    x: Sample, y: Sample | None, nan_policy: NanPolicy, shift: float = 0
) -> Observations:
    if isinstance(x, Data):
        raise InputError("Pass the samples that were read, as in paired_test(pairs.x, pairs.y).")
    options.check_choice("nan_policy", nan_policy, options.NAN_POLICIES)
    first, second = (getattr(each, "index", None) for each in (x, y))
    if hasattr(first, "equals") and hasattr(second, "equals"):  # two pandas Series
        assert first is not None
        if not first.equals(second) and first.isin(second).any():
            raise InputError(
                "x and y have index labels in common, but not place by place, so it is unclear "
                "which values are pairs. Align them, or pass their values alone."
            )
    given = {"x": x} if y is None else {"x": x, "y": y}
    return observations_of(given, nan_policy, paired=True, offset=shift)


def prepared_differences(
    samples: tuple[Floats, ...], shift: float = 0, round_to: int | None = None
) -> Floats:
    """x - y - shift; or x - shift for one sample."""
    if round_to is None:
        return differences(*samples, shift=shift)
    return differences(noise.rounded(differences(*samples), round_to), shift=shift)


def taking_part(d: Floats, statistic: Statistic, zeros: Zeros) -> Floats:
    return d[d != 0] if zeros == "drop" and statistic.on_ranks and d.any() else d


def _zero_notes(d: Floats, statistic: Statistic, zeros: Zeros) -> list[str]:
    count = len(d) - np.count_nonzero(d)
    if count == len(d):
        return ["Every difference is 0."]
    if not count or not statistic.on_ranks:
        return []
    when = ""
    if statistic is SIGNED_RANK:
        when = " before ranking" if zeros == "drop" else " after ranking (Pratt's rule)"
    return [f"Left out {counted(int(count), 'difference')} of 0{when}."]


def paired_test(
    x: Sample,
    y: Sample | None = None,
    test: str = "signed-rank",
    alternative: Alternative = "two-sided",
    zeros: Zeros = "drop",
    shift: float = 0,
    method: MethodRequest = "auto",
    nan_policy: NanPolicy = "raise",
    rng: Seed = None,
    *,
    continuity: bool = False,
    round_to: int | None = None,
    mid_p: bool = False,
) -> PairedResult:
    """Test whether the differences x - y lie symmetrically about `shift`.

    y: None if x holds the differences, or is one sample to test against `shift`.
    test: "signed-rank", "sign" or "paired-mean".
    alternative: "greater" means that the differences lie above `shift`.
    zeros: differences of 0 are dropped before ranking, or ("pratt") ranked and then left out.
    nan_policy: "omit" leaves out each pair that has a missing member, and says so in the notes.
    round_to: first round the differences to that many decimals.

    The other options are those of `two_sample_test`.
    """
    statistic = PAIRS.statistic(test)
    statistic.check_alternative(alternative)
    options.check_choice("zeros", zeros, options.ZEROS)
    request = outcomes.Request(
        method=method,
        continuity=continuity,
        round_to=round_to,
        shift=options.finite_number("shift", shift),
        mid_p=mid_p,
        rng=options.generator(rng),
    )
    data = paired_observations(x, y, nan_policy, shift)
    request = replace(request, shift=data.offset)
    if y is None:
        data.require_unchanged(statistic.title, infinite=statistic.on_ranks)
    elif statistic is not SIGN or shift or round_to is not None:  # signs need an order alone
        data.require_numbers(statistic.title, infinite=statistic.on_ranks)

    d = prepared_differences(data.samples, request.shift, round_to)
    outcome = outcomes.of_statistic(statistic, [taking_part(d, statistic, zeros)], request)
    noisy = noise.noise_in_pairs(data.samples, d, sums_matter=not statistic.on_ranks)
    notes = [*data.notes, *preparation_notes(statistic, request, (len(d),), rounded="differences")]
    subtracted = statistic is not SIGN and (y is not None or shift)
    steps = noise.steps_notes(*data.samples, shift=request.shift) if subtracted else []
    notes += steps or ([] if statistic.on_ranks else noise.steps_notes(abs(d), np.zeros(1)))
    notes += _zero_notes(d, statistic, zeros)
    return PairedResult(
        test=statistic.name,
        m=len(d),
        n=len(d),
        design=PAIRS.name,
        all_sizes=(int(np.count_nonzero(d)),),
        zeros=zeros,
        is_one_sample=y is None,
        **result_fields(statistic, outcome, request, alternative, notes, noisy),
    )
