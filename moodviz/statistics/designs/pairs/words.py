"""The words for pairs, or one sample."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol, cast

from moodviz.basics.formatting import counted, number
from moodviz.basics.names import Names
from moodviz.basics.options import Alternative, Zeros
from moodviz.samples.pooled import Pooled
from moodviz.statistics.arrangements import Sizes
from moodviz.statistics.designs.pairs.tests import SIGNED_RANK
from moodviz.statistics.designs.words import Reported, Words

WHEN = {"drop": " before ranking", "pratt": " after ranking (Pratt's rule)"}
FOR_ONE_SAMPLE: dict[str, Any] = {
    "label": "One sample",
    "for_what_data": "One group, against a known value",
    "question": "Is my sample centred on a given value?",
    "data": "Each value gives one difference d, from the value that is tested.",
}


class _OfPairs(Reported, Protocol):
    n: int
    zeros: Zeros
    zero_differences: int
    is_one_sample: bool


def _against_a_value(result: Reported) -> str | None:
    """What is compared with a value, unless x is simply compared with y."""
    names = result.called
    if cast(_OfPairs, result).is_one_sample:
        return names.variable or names.x
    return f"{names.x} − {names.y}" if result.shift else None


@dataclass(frozen=True, eq=False, kw_only=True)
class PairWords(Words):
    label: str = "Pairs"
    for_what_data: str = "The same subjects, measured twice"
    question: str = "Do the members of my pairs differ?"
    data: str = "Each pair gives one difference, d = x − y."
    hypothesis: str = "each difference is as likely to be positive as negative"
    shuffle: str = "gives each difference a sign"
    stage: str = "flips *i* of the signs"
    each: str = "n = "
    observation: str = "difference"
    headings: tuple[str, str] = ("Sign", "Size")
    unvarying: str = "every difference is 0"
    moved: str = "Flipped"

    def lanes(self, pooled: Pooled) -> list[str]:
        return ["+", "−", "0"][: 3 if pooled.sizes[2] else 2]

    def describe(self, sizes: Sizes) -> str:
        return counted(sizes[0], "difference")

    def ways(self, pooled: Pooled, stage: int | None) -> str:
        n = pooled.total - pooled.sizes[2]  # less the zeros
        return f"2^{n}" if stage is None else f"C({n},{stage})"

    def conventions(self, usual: str, own: Mapping[str, Any]) -> str:
        return (
            f"Differences of one size get their mid-rank, and those of 0 are left out"
            f"{WHEN[own['zeros']]}; a two-sided p-value is twice the smaller tail."
        )

    def first_step(self, result: Reported) -> str:
        pairs = cast(_OfPairs, result)
        parts = ["Call the values d." if pairs.is_one_sample else self.data]
        if pairs.zero_differences and result.definition.on_ranks:
            when = WHEN[pairs.zeros] if result.definition is SIGNED_RANK else ""
            parts.append(f"Those of 0 are left out{when}.")
        return " ".join([*parts, "Put them in order of their size |d|, and note their signs."])

    def what_was_tested(self, result: Reported, names: Names) -> str:
        if cast(_OfPairs, result).is_one_sample:
            return f" against {number(result.shift, 15)}"
        return super().what_was_tested(result, names)

    def sizes_text(self, result: Reported) -> str:
        pairs = cast(_OfPairs, result)
        text = counted(pairs.n, "value" if pairs.is_one_sample else "pair")
        zeros = pairs.zero_differences
        return f"{text}, {zeros:,} with a difference of 0" if zeros else text

    def difference(self, result: Reported) -> str:
        if not (what := _against_a_value(result)):
            return super().difference(result)
        value = number(result.shift, 15)
        if cast(_OfPairs, result).zero_differences:  # so many can be 0 that the median is too
            return f"that {what} tends to one side of {value}"
        return f"that the centre of {what} differs from {value}"

    def claim(self, result: Reported, alternative: Alternative) -> str:
        if not (what := _against_a_value(result)):
            return super().claim(result, alternative)
        where = "above" if alternative == "greater" else "below"
        return f"{what} lies {where} {number(result.shift, 15)}"

    def direction(self, result: Reported, alternative: Alternative) -> str:
        if _against_a_value(result):
            return self.claim(result, alternative)
        return super().direction(result, alternative)
