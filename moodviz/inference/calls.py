"""The library's call for whatever the reader gave, so that callers need not know the design."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any

from moodviz.basics.arrays import Floats
from moodviz.basics.options import DesignName
from moodviz.inference.k_sample import KSampleResult, k_sample_test, prepared_groups
from moodviz.inference.paired import PairedResult, paired_test, prepared_differences, taking_part
from moodviz.inference.results import Result
from moodviz.inference.two_sample import prepared, two_sample_test
from moodviz.reading import Data, Groups

FUNCTIONS: dict[DesignName, Callable[..., Result]] = {
    "two-samples": two_sample_test,
    "pairs": paired_test,
    "groups": k_sample_test,
}
OPTIONS = {name: set(inspect.signature(each).parameters) for name, each in FUNCTIONS.items()}


def run_test(data: Data, test: str, **options: Any) -> Result:
    given = [data] if isinstance(data, Groups) else data.samples
    return FUNCTIONS[data.design](*given, test=test, **options)


def as_tested(data: Data, result: Result) -> Sequence[Floats]:
    """The samples that the result's design pooled: rounded, centred, shifted or subtracted."""
    if isinstance(result, PairedResult):
        d = prepared_differences(data.samples, result.shift, result.round_to)
        return [taking_part(d, result.definition, result.zeros)]
    distances = result.definition.on_distances
    if isinstance(result, KSampleResult):
        return prepared_groups(data.samples, result.center, result.round_to, distances)
    x, y = data.samples
    return prepared(x, y, result.center, result.round_to, result.shift, distances)
