"""Which groups differ? A test of each two, or of each with a control, adjusted for their number."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from numbers import Real
from typing import Any, Generic, TypeVar

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import first_of, listed, quoted
from moodviz.basics.frames import Tabulated
from moodviz.basics.options import ALTERNATIVES, Alternative, MethodRequest, check_choice
from moodviz.basics.stopping import checkpoint
from moodviz.errors import InputError
from moodviz.inference.dunn import DunnResult, dunns_test
from moodviz.inference.multiplicity import adjusted, holm
from moodviz.inference.outcome import Outcome, PValue
from moodviz.reading.grid import as_name
from moodviz.statistics import DESIGNS, Aspect

_MOST_WITHOUT_HASTE = 6  # groups
_MOST_VALUES = 100_000  # in one pair of a few groups, or in all pairs of many
_MOST_KEPT = 5_000_000  # values that all the results together keep, for their working and picture

PROCEDURES = BY_PAIR, DUNN = "by-pair", "dunn"

_Result = TypeVar("_Result", bound=Outcome | DunnResult)
Test = Callable[[Floats, Floats, MethodRequest, Alternative], Outcome]


@dataclass(frozen=True)
class Comparison(Generic[_Result]):
    first: str  # the name of the group that is x in the result
    second: str
    result: _Result
    holm: PValue

    @property
    def is_first_greater(self) -> bool:
        """The direction in which the two differ, if they do."""
        return self.result.pvalues["greater"].value < self.result.pvalues["less"].value


class Pairwise(list[Comparison[_Result]], Tabulated):
    procedure: str = BY_PAIR
    control: str | None = None
    alternative: Alternative = "two-sided"

    @property
    def least_possible(self) -> float:
        """No exact adjusted p-value is below this, whatever the data: each tail has one deal."""
        results = [each.result for each in self if isinstance(each.result, Outcome)]
        if not results or any(result.is_by_curve for result in results):
            return 0.0
        most = max(result.null.design.log_arrangements(result.sizes) for result in results)
        tails = (2 if self.alternative == "two-sided" else 1) / (2 if results[0].mid_p else 1)
        return min(1.0, len(self) * tails * math.exp(-most))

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
            "pvalue": [each.result.pvalues[self.alternative].text for each in self],
            "holm_pvalue": [each.holm.text for each in self],
        }


def _in_all_pairs(samples: Sequence[Floats]) -> int:
    return (len(samples) - 1) * sum(map(len, samples))


def _usual_method(samples: Sequence[Floats], in_this_pair: int) -> MethodRequest:
    if len(samples) <= _MOST_WITHOUT_HASTE:
        return "auto" if in_this_pair <= _MOST_VALUES else "quick"
    return "quick" if _in_all_pairs(samples) <= _MOST_VALUES else "normal"


def _by_pair(
    samples: Sequence[Floats],
    names: Sequence[str],
    test: Test,
    method: MethodRequest | None,
    alternative: Alternative,
) -> Callable[[int, int], Outcome]:
    keeps_data = _in_all_pairs(samples) <= _MOST_KEPT

    def compare(i: int, j: int) -> Outcome:
        checkpoint()
        how = method or _usual_method(samples, len(samples[i]) + len(samples[j]))
        try:
            result = test(samples[i], samples[j], how, alternative)
        except InputError as error:
            both = f"{quoted(names[i])} and {quoted(names[j])}"
            raise InputError(f"{both} cannot be compared by themselves. {error}") from None
        if not keeps_data:
            result = replace(result, pooled=None, problem=None, data=None)
        return replace(result, names=(names[i], names[j]))

    return compare


def place_of_the_control(control: object, names: Sequence[str]) -> int:
    """A number stands for the name that it is written as, as a dose of 0 does."""
    name = as_name(float(control) if isinstance(control, Real) else str(control))
    found = [i for i, each in enumerate(names) if each in (name, str(control))]
    if not found:
        known = listed(first_of(names, 12, quoted), "or")
        raise InputError(f"There is no {quoted(name)} to be the control. Choose {known}.")
    return found[0]


def can_be_by_dunn(result: Outcome) -> bool:
    return result.definition.compares is not Aspect.SPREAD and not result.center


def compared(
    result: Outcome,
    samples: Sequence[Floats],
    test: Test,
    method: MethodRequest | None,
    procedure: str,
    control: object,
    alternative: Alternative,
) -> Pairwise[Any]:
    """After that `result` for those samples. `test` compares two by themselves."""
    check_choice("procedure", procedure, PROCEDURES)
    check_choice("alternative", alternative, ALTERNATIVES)
    names, pairs = result.names, list(combinations(range(len(samples)), 2))
    if control is not None:
        place = place_of_the_control(control, names)
        pairs = [(i, place) for i in range(len(samples)) if i != place]
    compare: Callable[[int, int], Outcome | DunnResult]
    if procedure == BY_PAIR:
        compare = _by_pair(samples, names, test, method, alternative)
    elif not can_be_by_dunn(result):
        raise InputError("Dunn's comparisons are of location, so they cannot follow this test.")
    elif method not in (None, "auto", "quick", "normal"):
        raise InputError("Dunn's comparisons always come from the normal curve. Leave out method.")
    else:
        compare = dunns_test(DESIGNS[result.design].pooled(samples), alternative)
    results = [compare(i, j) for i, j in pairs]
    by_holm = adjusted([each.pvalues[alternative] for each in results], holm)
    found = Pairwise(
        Comparison(names[i], names[j], each, p)
        for (i, j), each, p in zip(pairs, results, by_holm, strict=True)
    )
    found.procedure, found.alternative = procedure, alternative
    found.control = None if control is None else names[pairs[0][1]]
    return found
