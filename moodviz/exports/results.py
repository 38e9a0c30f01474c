"""Test results as tables and as JSON."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from moodviz.basics.formatting import in_order, probability, rounded, z_score
from moodviz.basics.options import EXACT_METHODS, Alternative, Method
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.distribution.approximations import in_a_sentence
from moodviz.estimation import Estimate
from moodviz.estimation.beside import about_the_interval, estimate_beside
from moodviz.inference.analysis import Analysis
from moodviz.inference.pairwise import DUNN, Pairwise
from moodviz.inference.results import Result
from moodviz.inference.verdict import cautions
from moodviz.statistics import DESIGNS

METHOD_LABELS: dict[Method, str] = {
    "exact": "exact",
    "inversion": "exact (inversion)",
    "smoothed": "smoothed",
    "monte-carlo": "Monte Carlo",
}
_ORDER: tuple[Alternative, ...] = ("less", "greater", "two-sided")
# The attributes of a result that go into JSON unchanged.
_AS_THEY_ARE = (
    "test", "statistic", "pvalue", "method", "alternative", "pvalue_interval", "pvalue_is_bound",
    "curve", "curve_pvalue", "normal_pvalue", "chi_square_pvalue", "normal_is_unsafe",
    "bracket_is_guaranteed", "u", "share_larger", "rank_biserial", "shift", "mid_p", "notes",
    "suggested_round_to", "order", "is_by_splitting",
)  # fmt: skip
_OF_THE_ESTIMATE = (
    "parameter",
    "estimate",
    "estimate low",
    "estimate high",
    "confidence level",
    "estimate method",
)


def method_label(result: Result) -> str:
    if result.center and result.method in (*EXACT_METHODS, "smoothed"):
        return "approximate (centred)"
    label = METHOD_LABELS.get(result.method, in_a_sentence(result.method))
    return label + (", mid-p" if result.mid_p else "")


def normal_label(result: Result) -> str:
    label = result.curve_name + (", corrected" if result.continuity else "")
    return f"{label} (unreliable)" if result.normal_is_unsafe else label


def about_the_order(result: Result) -> str | None:
    """For a table, in which a trend lacks the sentence that names its order."""
    return f"The order is {in_order(result.order)}." if result.order else None


def notes_by_test(results: Sequence[Result]) -> list[str]:
    """Each note once, with the tests that it is about unless it is about all of several."""
    tests: dict[str, list[str]] = {}
    for result in results:
        for note in result.notes:
            tests.setdefault(note, []).append(result.definition.label)
    return [
        note if len(labels) == len(results) > 1 else f"{', '.join(labels)}: {note}"
        for note, labels in tests.items()
    ]


def results_table(results: Sequence[Result]) -> Tabular:
    """For each test, its p-values above those of its curve."""
    sides = [side for side in _ORDER if any(side in result.pvalues for result in results)]
    rows: list[list[Cell]] = []
    for result in results:
        statistic = result.definition
        distorted = ", distorted" if result.warning else ""
        start = [
            f"{statistic.label} ({statistic.compares.value}{distorted})",
            result.statistic_text(),
        ]
        if len(sides) > 1:
            start.append("" if statistic.one_tailed else z_score(result.z))
        if result.method != result.curve:
            found = {side: p.text for side, p in result.pvalues.items()}
            rows.append([*start, method_label(result), *map(found.get, sides)])
            start = [""] * len(start)
        found = {side: probability(p) for side, p in result.normal_pvalues.items()}
        rows.append([*start, normal_label(result), *map(found.get, sides)])
    if len(sides) == 1:
        return Tabular(["Test", "Statistic", "Found by", "p"], rows)
    claims = next(filter(None, (result.definition.claims for result in results)), None)
    words = dict(zip(_ORDER, [*(claims or ("x less", "x greater")), "two-sided"], strict=True))
    return Tabular(["Test", "Statistic", "z", "Found by", *(f"p, {words[s]}" for s in sides)], rows)


def _estimate_cells(found: Estimate | None) -> list[Cell]:
    if found is None:
        return [None] * len(_OF_THE_ESTIMATE)
    how = "exact" if found.is_exact else "approximate"
    what = f"{found.parameter} a {found.per}" if found.per else found.parameter
    return [what, found.value, found.low, found.high, found.confidence_level, how]


def results_data(results: Sequence[Result], estimates: Sequence[Estimate] = ()) -> Tabular:
    """The same for a spreadsheet: a row for each test and alternative, with every digit.

    An estimate stands in the row of the alternative that its interval belongs to.
    """
    by_row = {(found.test, found.alternative): found for found in estimates}

    def notes(result: Result, side: Alternative) -> str:
        found = by_row.get((result.test, side))
        about_it = about_the_interval(found, result) if found else []
        said = [about_the_order(result), *result.notes, result.warning, *about_it]
        return " ".join(filter(None, said))

    header = [
        "test",
        "statistic",
        "z",
        "alternative",
        "pvalue",
        "method",
        "interval low",
        "interval high",
        f"{' or '.join(dict.fromkeys(result.curve for result in results))} pvalue",
        *_OF_THE_ESTIMATE,
        "notes",
        "effect size",
        "effect size value",
    ]
    rows: list[list[Cell]] = [
        [
            result.test,
            result.statistic,
            result.z,
            result.side(side)
            if side != "two-sided"
            else ""
            if result.definition.one_tailed
            else side,
            result.pvalues[side].value,
            method_label(result),
            *(result.pvalues[side].interval or (None, None)),
            result.normal_pvalues[side],
            *_estimate_cells(by_row.get((result.test, side))),
            notes(result, side),
            *(vars(result.effect_size).values() if result.effect_size else (None, None)),
        ]
        for result in results
        for side in _ORDER
        if side in result.pvalues
    ]
    return Tabular(header, rows)


def results_with_estimates(analysis: Analysis) -> Tabular:
    level = analysis.settings.confidence_level
    found = (estimate_beside(analysis.samples, result, level) for result in analysis.results)
    return results_data(analysis.results, [each for each in found if isinstance(each, Estimate)])


def pairwise_table(found: Pairwise[Any]) -> Tabular:
    is_dunn, side = found.procedure == DUNN, found.alternative

    def figures(result: Any) -> list[Cell]:
        if is_dunn:
            return [z_score(result.z), "normal approximation"]
        return [rounded(result.statistic), method_label(result)]

    rows: list[list[Cell]] = [
        [a.first, a.second, *figures(a.result), a.result.pvalues[side].text, a.holm.text]
        for a in found
    ]
    test = "Dunn, z" if is_dunn else "{0.label}, {0.symbol}".format(found[0].result.definition)
    p = "p" if side == "two-sided" else f"p, x {side}"
    return Tabular(["x", "y", test, "Found by", p, "p, by Holm"], rows)


def _estimate_as_json(found: Estimate) -> dict[str, Any]:
    """JSON has no infinity, so an end that is infinite is null, as is what is undefined."""
    figures = {name: getattr(found, name) for name in ("value", "low", "high")}
    return {
        "parameter": found.parameter,
        **{name: value if math.isfinite(value) else None for name, value in figures.items()},
        "intercept": found.intercept,
        "per": found.per,
        "is_empty": math.isnan(found.low),
        "confidence_level": found.confidence_level,
        "center": found.center,
        "method": found.method,
        "is_exact": found.is_exact,
        "notes": found.notes,
        "text": str(found),
    }


def _pairwise_as_json(found: Pairwise[Result] | None) -> list[dict[str, Any]] | None:
    if found is None:
        return None
    return [
        {
            "first": each.first,
            "second": each.second,
            "test": each.result.test,
            "alternative": found.alternative,
            "statistic": each.result.statistic,
            "pvalue": each.result.pvalue,
            "pvalue_interval": each.result.pvalue_interval,
            "method": each.result.method,
            "holm_pvalue": each.holm.value,
            "holm_interval": each.holm.interval,
        }
        for each in found
    ]


def as_json(
    results: Sequence[Result],
    estimates: Sequence[Estimate] = (),
    pairwise: Mapping[str, Pairwise[Result]] | None = None,
    alpha: float = 0.05,
) -> dict[str, Any]:
    by_test, first = {found.test: _estimate_as_json(found) for found in estimates}, results[0]
    has_two = not DESIGNS[first.design].takes_many
    return {
        "m": first.m if has_two else None,
        "n": first.n if has_two else None,
        "design": first.design,
        "sizes": first.sample_sizes,
        "results": [
            {
                **{name: getattr(result, name) for name in _AS_THEY_ARE},
                "z": None if math.isnan(result.z) else result.z,
                "curve_pvalues": result.curve_pvalues,
                "pvalue_text": result.pvalues[result.alternative].text,
                "cautions": cautions(result, alpha),
                "effect_size": result.effect_size and vars(result.effect_size),
                "estimate": by_test.get(result.test),
                "zero_differences": result.sizes_by_name().get("zero_differences"),
                "pairwise": _pairwise_as_json((pairwise or {}).get(result.test)),
            }
            for result in results
        ],
    }
