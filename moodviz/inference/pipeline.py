"""The one path from data to a result, for every design and statistic.

1. The design checks the samples, prepares them and pools them.
2. The statistic scores them. That makes a problem for the engines, and the observed key.
3. The first engine that can gives the null distribution's tails; else `beyond_counting` does.
4. `pvalues` makes p-values of those tails.
"""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeVar

from moodviz.basics import memory
from moodviz.basics.formatting import counted
from moodviz.basics.notes import Note
from moodviz.distribution.null import Null
from moodviz.engines import choice
from moodviz.engines.curves import after_yates
from moodviz.engines.null import NullDistribution
from moodviz.engines.problems.base import Problem
from moodviz.errors import InputError, TooLargeError
from moodviz.inference import beyond_counting, cautions, pvalues
from moodviz.inference.beyond_counting import Question
from moodviz.inference.locations import shift_warning
from moodviz.inference.normal import Standardised, curve_tails
from moodviz.inference.outcome import MOST_KEPT
from moodviz.inference.pvalues import PValues, Rule
from moodviz.inference.results import Result
from moodviz.reading import Data, order
from moodviz.samples import noise
from moodviz.samples.conversion import Sample
from moodviz.samples.observations import Observations
from moodviz.samples.pooled import Pooled
from moodviz.statistics import DESIGNS, Aspect, Design, Statistic
from moodviz.statistics.functions import Function
from moodviz.statistics.options import Request

_Result = TypeVar("_Result", bound=Result)

BYTES_A_VALUE = 200  # while ranking and scoring
# The options that a result records.
_RECORDED = ("alternative", "ties", "two_sided", "center", "median_rule", "tie_correction")


def requested(design: Design, test: str | Function, **options: Any) -> tuple[Statistic, Request]:
    """The statistic, and the options after they have been checked."""
    if unknown := options.keys() - design.option_names:
        raise InputError(f"{min(unknown)} does not apply to {design.label.lower()}.")
    own = {each.name: options.pop(each.name, each.default) for each in design.own_options}
    for each in design.own_options:
        each.check(own[each.name])
    statistic = design.statistic(test, options.get("median_rule", "below"))
    if options.get("method") == statistic.curve:  # a test's own curve may be asked for by name
        options["method"] = "normal"
    request = Request(**options, own=own)
    request.check()
    statistic.check_alternative(request.alternative)
    statistic = statistic.for_side(request.alternative)
    if statistic.on_distances:
        request = replace(request, center="median")
    return statistic.for_request(request.method, request.rng), request


def _standardised(
    statistic: Statistic, pooled: Pooled, problem: Problem, key: int, request: Request
) -> Standardised:
    if statistic.one_tailed:
        return Standardised(math.nan)
    if (
        not statistic.can_be_corrected
        or not problem.deviation
        or (request.tie_correction and not request.continuity)
    ):
        return Standardised(problem.z(key))
    untied = Null.of(statistic, DESIGNS[statistic.design].sizes_of(pooled)).problem
    return Standardised.of(
        problem.offset + problem.step * key,
        problem if request.tie_correction else untied,
        correction=untied.step / 2 if request.continuity else Fraction(0),
    )


def _by_an_engine(question: Question, request: Request) -> PValues | None:
    """None if only the textbook's curve is left, or was asked for."""
    if request.method == "normal":
        return None
    engines = choice.for_a_pvalue(question.problem, request.method, request.rng)
    try:
        return choice.answer(question.problem, engines, question.pvalues_from)
    except TooLargeError:
        if request.method == "exact":
            raise
    return beyond_counting.pvalues_of(question, request.method, request.rng)


def _outcome(
    statistic: Statistic, pooled: Pooled, request: Request
) -> tuple[dict[str, Any], list[str]]:
    """The fields of a result that come from the statistic's distribution, and its notes."""
    with memory.reserve(BYTES_A_VALUE * len(pooled.group)):
        scored = asked = statistic.scored(pooled, request.ties)
        if (simpler := statistic.two_sided_form(pooled)) and request.method != "normal":
            asked = simpler.scored(pooled, request.ties)
        problem, key, asked_key = scored.problem, scored.observed, asked.observed
        standardised = _standardised(statistic, pooled, problem, key, request)
    cautions.check_for_a_mean(problem, request)
    yates = problem.yates if request.continuity else 0.0
    tails = curve_tails(problem, after_yates(scored.value, yates), standardised)
    by_curve = pvalues.by_curve(*tails, statistic.curve)

    rule = Rule(
        "distance" if simpler else request.two_sided,
        bool(request.mid_p),
        statistic.one_tailed and not simpler,
    )

    def pvalues_from(null: NullDistribution) -> PValues:
        found = pvalues.at(null, asked_key, rule)
        return replace(found, upper=found.both) if simpler else found

    question = Question(statistic, pooled, scored, asked.problem, pvalues_from, rule)
    found, unsafe = _by_an_engine(question, request), None
    if not found and problem.deviation:
        found, unsafe = by_curve, cautions.shape_warning(problem, key, statistic.curve)
    elif not found:  # no curve approximates what cannot vary: its whole mass lies in each tail
        found = pvalues.by_curve(1.0, 1.0, statistic.curve)
    notes = cautions.about_the_method(statistic, found, request)
    notes += [*statistic.notes(pooled, scored), *([unsafe] if unsafe else [])]
    notes += cautions.about_the_statistic(statistic, pooled, scored, request)
    by_side, curve_by_side = found.for_test(statistic), by_curve.for_test(statistic)
    fields = {
        "statistic": scored.value,
        "pvalue": by_side[request.alternative].value,
        "pvalue_interval": by_side[request.alternative].interval,
        "pvalues": by_side,
        "method": found.method,
        "draws": found.draws,
        "bracket_is_guaranteed": found.guaranteed,
        "mid_p": bool(request.mid_p) and found.method not in statistic.curves,
        "z": standardised.z,
        "continuity": standardised.correction > 0 or yates > 0,
        "normal_pvalue": curve_by_side[request.alternative].value,
        "normal_pvalues": {side: p.value for side, p in curve_by_side.items()},
        "normal_is_unsafe": unsafe is not None,
        "problem": problem if problem.length <= MOST_KEPT else None,
    }
    return fields, notes


def checked_names(
    names: Iterable[object] | None, count: int, variable: object = None
) -> tuple[str, ...]:
    if not isinstance(variable, str | None):
        raise InputError(f"variable takes a text, such as 'IL-6 (pg/mL)'; not {variable!r:.60}.")
    if names is None:
        return ()
    is_a_list = isinstance(names, Iterable) and not isinstance(names, str | Set)
    given = tuple(map(str, names)) if is_a_list else (str(names),)
    if len(given) != count:
        raise InputError(f"names takes a list of {counted(count, 'name')}, one for each sample.")
    return given


def _kept(
    design: Design, data: Observations, request: Request, names: Sequence[str], variable: str | None
) -> Data | None:
    """The samples as the reader would give them, for a summary, an estimate and a figure."""
    if not (samples := data.as_given(noise.each_rounded(data.samples, request.round_to))):
        return None
    form = Data.class_for(design.reads)
    return form.of(samples, names=tuple(names), notes=(), variable=variable)


def run(
    result_class: type[_Result],
    design: Design,
    samples: Mapping[str, Sample],
    test: str | Function,
    names: Sequence[str] | None = None,
    variable: str | None = None,
    **options: Any,
) -> _Result:
    """`samples` are keyed by what errors and notes call them, and `names` are the user's own."""
    statistic, request = requested(design, test, **options)
    names = checked_names(names, len(samples), variable)
    data = design.observations(samples, statistic, request)
    if request.shift:  # as it was read beside the values, so that it can tie with them
        request = replace(request, shift=data.offset)
    tested = design.tested(data.samples, statistic, request)
    pooled = design.pooled(tested)
    if (for_these := statistic.for_sizes(design.sizes_of(pooled))) is not statistic:
        for_these.check_alternative(request.alternative)
        statistic = for_these
    request = replace(request, two_sided=statistic.two_sided_rule or request.two_sided)
    fields, about_the_test = _outcome(statistic, pooled, request)

    about_the_data, noisy = design.notes(data.samples, tested, statistic, request)
    notes = [*data.notes, *cautions.about_the_preparation(statistic, request, pooled.sizes)]
    notes += [*about_the_data, *about_the_test, *([Note.of("noise", str(noisy))] if noisy else [])]
    if statistic.is_of_trend and names and (doubt := order.against_the_names(names)):
        notes.insert(0, doubt)
    is_exposed = statistic.compares is Aspect.SPREAD and not request.center
    called = names or (tuple(samples) if design.takes_many else ())
    own_fields = design.result_fields(data.samples, called or list(samples), pooled, request)
    own_fields.setdefault("names", called)
    return result_class(
        test=statistic.name,
        design=design.name,
        **own_fields,
        variable=variable,
        data=_kept(design, data, request, names or tuple(samples), variable),
        **fields,
        **{name: getattr(request, name) for name in _RECORDED},
        shift=float(request.shift),
        round_to=None if request.round_to is None else int(request.round_to),
        notes=tuple(notes),
        pooled=pooled if len(pooled.group) <= MOST_KEPT else None,
        warning=shift_warning(pooled) if is_exposed else None,
        suggested_round_to=noisy.decimals if noisy else None,
    )
