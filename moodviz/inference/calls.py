"""A test of any design, by the design's name. The pages and the command call this."""

from __future__ import annotations  # so that help() shows the types by their names

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from moodviz.basics.formatting import counted
from moodviz.basics.options import check_choice
from moodviz.errors import InputError
from moodviz.inference import pipeline
from moodviz.inference.given_groups import one_set_of_names
from moodviz.inference.ordering import as_taken_by
from moodviz.inference.results import Result, result_class
from moodviz.reading import Data
from moodviz.samples.conversion import Sample
from moodviz.statistics import DESIGNS
from moodviz.statistics.functions import Function


def design_test(
    design: str,
    samples: Sequence[Sample] | Data,
    test: str | Function | None = None,
    **options: Any,
) -> Result:
    """Test some samples under any design, including one that you have added.

    Parameters
    ----------
    design : str
        A key of `moodviz.statistics.DESIGNS`, such as "two-samples", "pairs" or "groups".
    samples : list of array_like, or what a reader returned
    test : str or callable, optional
        One of the design's tests; by default its first.
    **options
        Those of `two_sample_test` that the design has, and its own.

    Returns
    -------
    Result

    References
    ----------
    Pitman (1937), Supplement to the Journal of the Royal Statistical Society 4, 119-130.

    Examples
    --------
    >>> design_test("pairs", [[5, 7, 9, 8], [4, 5, 6, 4]], "sign").pvalue
    0.125
    """
    check_choice("design", design, DESIGNS)
    chosen = DESIGNS[design]
    test = test or next(iter(chosen.tests))
    chosen = chosen.for_test(chosen.statistic(test, options.get("median_rule", "below")))
    names, notes, further = options.pop("names", None), list[str](), {}
    if not isinstance(samples, Data) and (
        whole := Data.class_for(chosen.reads).checked(samples, names)
    ):
        samples, names, notes = whole, None, list(whole.notes)
    if isinstance(samples, Data):
        data, moved = as_taken_by(chosen.statistic(test), samples)
        notes, further = notes + moved, data.further_names
        names, samples = one_set_of_names([*data.names], names, len(data.names)), data.samples
        options.setdefault("variable", data.variable)
    if len(samples) not in chosen.samples:
        raise InputError(f"The design {design!r} cannot take {counted(len(samples), 'sample')}.")
    names = pipeline.checked_names(names, len(samples)) or None
    labelled = dict(zip(chosen.called(len(samples), names), samples, strict=True))
    result = pipeline.run(result_class(design), chosen, labelled, test, names, **options)
    if further and result.data:
        result = replace(result, data=replace(result.data, **further))  # type: ignore[type-var]
    return replace(result, notes=(*notes, *result.notes))
