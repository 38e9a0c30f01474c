"""A result as a paper reports it: the data, the estimate, the effect size, and the test."""

from collections.abc import Callable
from typing import Protocol

from moodviz.basics.formatting import listed
from moodviz.basics.names import Names
from moodviz.basics.options import significance_level
from moodviz.inference.outcome import Outcome
from moodviz.inference.verdict import verdict
from moodviz.reading import Data
from moodviz.reading.forms import FORMS
from moodviz.samples.summary import Summary
from moodviz.statistics import DESIGNS, Aspect


class Quotable(Protocol):
    def for_a_paper(self, names: Names) -> str: ...


# From the data, their result and a confidence level; None if there is no estimate to quote.
Estimator = Callable[[Data, Outcome, float], Quotable | None]
_ESTIMATORS: list[Estimator] = []


def quote_estimates_from(estimator: Estimator) -> None:
    """Estimates invert tests, so their package lies above this one, and calls this."""
    _ESTIMATORS.append(estimator)


def _the_data(data: Data, names: Names, with_means: bool) -> str:
    if own := data.in_a_sentence(names.samples if names.are_own else data.names):
        return own
    each = []
    for name, sample in zip(names.samples, data.samples, strict=False):
        summary = Summary.of(sample)
        mean = f", mean {summary.mean}, SD {summary.deviation}" if with_means else ""
        about = f"quartiles {summary.quartiles}{mean}, n = {len(sample):,}"
        each.append(f"{summary.median} for {name} ({about})")
    what = " ".join(filter(None, ["The median", names.variable, names.unit and f"({names.unit})"]))
    if names.unit and not names.variable:
        what = f"In {names.unit}, the median"
    return f"{what} was {listed(each)}."


def _the_test(result: Outcome) -> str:
    statistic, design = result.definition, DESIGNS[result.design]
    p = f"{'mid-' if result.mid_p else ''}{result.pvalues[result.alternative].equation}"
    sides = "" if not statistic.has_sides else f"{result.sidedness} "
    # What was done to the data, and the differences of 0 that were left out, decide the p-value.
    tested = design.what_was_tested(result, result.called)
    form = FORMS[design.reads]
    are_given = result.data and not (form.matches_subjects or form.holds_counts)
    sizes = "" if are_given else f" ({design.sizes_text(result)})"
    return (
        f"{statistic.title}{tested}{sizes} gave "
        f"{result.statistic_text()}, {sides}{p} ({result.how_found(with_counts=False)})."
    )


def paragraph(result: Outcome, alpha: float, found: Quotable | None) -> str:
    """With an estimate that has been found already."""
    names, statistic = result.called, result.definition
    with_means = not statistic.on_ranks and statistic.compares is not Aspect.CORRELATION
    effect = result.effect_size
    parts = [
        _the_data(result.data, names, with_means) if result.data else "",
        found.for_a_paper(names) if found else "",
        f"The effect size ({effect.name}) was {effect.text}." if effect else "",
        _the_test(result),
        verdict(result, alpha, as_a_sentence=True),
    ]
    return " ".join(filter(None, parts))


def for_a_paper(result: Outcome, alpha: float) -> str:
    level, data = float(1 - significance_level(alpha)), result.data
    found = (estimator(data, result, level) for estimator in _ESTIMATORS if data)
    return paragraph(result, alpha, next(found, None))
