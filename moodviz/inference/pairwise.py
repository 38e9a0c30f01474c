"""Which groups differ? A test of each two, adjusted for having run them all."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, Generic, TypeVar

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import quoted
from moodviz.basics.frames import Tabulated
from moodviz.basics.options import MethodRequest
from moodviz.basics.stopping import checkpoint
from moodviz.errors import InputError
from moodviz.inference.multiplicity import adjusted, holm
from moodviz.inference.outcome import Outcome, PValue

_MOST_WITHOUT_HASTE = 6  # groups
_MOST_VALUES = 100_000  # in one pair of a few groups, or in all pairs of many
_MOST_KEPT = 5_000_000  # values that all the results together keep, for their working and picture

_Result = TypeVar("_Result", bound=Outcome)


@dataclass(frozen=True)
class Comparison(Generic[_Result]):
    first: str  # the name of the group that is x in the result
    second: str
    result: _Result
    holm: PValue


class Pairwise(list[Comparison[_Result]], Tabulated):
    @property
    def least_possible(self) -> float:
        """No exact adjusted p-value is below this, whatever the data: each tail has one deal."""
        results = [each.result for each in self]
        if any(result.is_by_curve for result in results):
            return 0.0
        most = max(result.null.design.log_arrangements(result.sizes) for result in results)
        return min(1.0, len(self) * (1 if results[0].mid_p else 2) * math.exp(-most))

    def _columns(self) -> dict[str, Any]:
        return {
            "first": [each.first for each in self],
            "second": [each.second for each in self],
            "statistic": [each.result.statistic for each in self],
            "pvalue": [each.result.pvalue for each in self],
            "holm_pvalue": [each.holm.value for each in self],
            "method": [each.result.method for each in self],
        }

    def _shown(self) -> dict[str, Any]:
        return self._columns() | {
            "pvalue": [each.result.pvalues["two-sided"].text for each in self],
            "holm_pvalue": [each.holm.text for each in self],
        }


def _in_all_pairs(samples: Sequence[Floats]) -> int:
    return (len(samples) - 1) * sum(map(len, samples))


def _usual_method(samples: Sequence[Floats], in_this_pair: int) -> MethodRequest:
    if len(samples) <= _MOST_WITHOUT_HASTE:
        return "auto" if in_this_pair <= _MOST_VALUES else "quick"
    return "quick" if _in_all_pairs(samples) <= _MOST_VALUES else "normal"


def each_pair(
    samples: Sequence[Floats],
    names: Sequence[str],
    test: Callable[[Floats, Floats, MethodRequest], _Result],
    method: MethodRequest | None,
) -> Pairwise[_Result]:
    pairs, results = list(combinations(range(len(samples)), 2)), []
    keeps_data = _in_all_pairs(samples) <= _MOST_KEPT
    for i, j in pairs:
        checkpoint()
        how = method or _usual_method(samples, len(samples[i]) + len(samples[j]))
        try:
            result = test(samples[i], samples[j], how)
        except InputError as error:
            both = f"{quoted(names[i])} and {quoted(names[j])}"
            raise InputError(f"{both} cannot be compared by themselves. {error}") from None
        if not keeps_data:
            result = replace(result, pooled=None, problem=None, data=None)
        both_names = names[i], names[j]
        results.append(replace(result, names=both_names))
    found = adjusted([result.pvalues["two-sided"] for result in results], holm)
    return Pairwise(
        Comparison(names[i], names[j], result, p)
        for (i, j), result, p in zip(pairs, results, found, strict=True)
    )
