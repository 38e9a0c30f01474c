"""The steps that every test shares: the hypotheses, z, the critical value and the conclusion."""

import math
from statistics import NormalDist

from moodviz.basics.formatting import in_order, listed, p_equals, z_score
from moodviz.basics.options import EXACT_METHODS
from moodviz.distribution.adequacy import found_by, per_tail, sides
from moodviz.distribution.critical_values import conditional_limits, level_of_a_tail
from moodviz.engines.curves import Normal
from moodviz.engines.problems.base import Problem
from moodviz.errors import TooLargeError
from moodviz.inference.outcome import FUNCTION, Outcome
from moodviz.inference.pvalues import smaller_tail
from moodviz.inference.verdict import decide, verdict
from moodviz.inference.working.steps import Step, equation, figure, term
from moodviz.samples.pooled import Pooled
from moodviz.statistics import DESIGNS, MANN_WHITNEY_U, WILCOXON

_CRITICAL = "The critical value"


def hypotheses(result: Outcome, pooled: Pooled) -> Step:
    side = result.alternative
    sought = result.difference() if side == "two-sided" else f"that {result.claim(side)}"
    design = DESIGNS[result.design]
    text = (
        f"Under the null hypothesis, {design.hypothesis}. Then every arrangement is equally "
        f"likely, where one {design.shuffle}. We seek evidence {sought}."
    )
    if result.called.are_own and not design.takes_many:
        each = zip("xy", result.called.samples, strict=False)
        text += f" Here {listed([f'{letter} is {name}' for letter, name in each])}."
    if result.order:
        text += f" The order is {in_order(result.order)}."
    count = design.ways(pooled, None) if result.problem and result.problem.countable else ""
    lines = (f"arrangements = {count} = {result.arrangements}",) if count else ()
    return Step("The hypotheses", text, lines)


def _z(result: Outcome, problem: Problem) -> str:
    if not result.tie_correction and result.definition.on_ranks:
        problem = result.null.problem
    symbol, mean = result.definition.symbol, problem.value(problem.moments[0])
    general, numbers = f"{symbol} − E({symbol})", f"{figure(result.statistic)} − {term(mean)}"
    if result.continuity and result.statistic != mean:
        # Half a step of the untied statistic, towards the mean and not past it.
        half = min(float(result.null.problem.step) / 2, abs(result.statistic - mean))
        moved = f" {'−' if result.statistic > mean else '+'} {figure(half)}"
        general, numbers = general + moved, numbers + moved
    deviation = float(problem.deviation * problem.step)
    return equation(
        "z",
        f"({general})/√Var({symbol})",
        f"({numbers})/√{figure(deviation * deviation)}",
        z_score(result.z).replace("-", "−"),
    )


def _tail_level(result: Outcome, alpha: float) -> float:
    return per_tail(alpha, result.alternative, result.definition.one_tailed)


def _beyond(symbol: str, lower: float | None, upper: float | None) -> str:
    parts = [f"{symbol} ≤ {figure(lower)}"] if lower is not None else []
    parts += [f"{symbol} ≥ {figure(upper)}"] if upper is not None else []
    return " or ".join(parts)


def approximation(result: Outcome, problem: Problem, alpha: float) -> Step | None:
    """No theory says that a user's own function is near any curve."""
    if result.test == FUNCTION:
        return None
    statistic, level = result.definition, _tail_level(result, alpha)
    title = f"The {result.curve_name} approximation"
    if not problem.deviation:
        return Step(title, f"{statistic.symbol} cannot vary, so there is nothing to approximate.")
    lower, upper = sides(statistic, result.alternative)
    lines: tuple[str, ...] = ()
    if not isinstance(shape := problem.curve, Normal):
        low, high = (float(shape.value_above(share)) for share in (1 - level, level))
        region = _beyond(statistic.symbol, low if lower else None, high if upper else None)
        if result.continuity:
            region = _beyond(f"the corrected {statistic.symbol}", None, high)
        has_more_to_say = shape.label.lower() != result.curve
        curve = "This approximation" + f" ({shape.label.lower()})" * has_more_to_say
    else:
        z = round(-NormalDist().inv_cdf(level), 3)
        region = _beyond("z", -z if lower else None, z if upper else None)
        curve = "With a continuity correction, it" if result.continuity else "This approximation"
        lines = (_z(result, problem),) if math.isfinite(result.z) else ()
    text = (
        f"{curve} gives {p_equals(result.curve_pvalue)}, and rejects at α = {alpha:g} if {region}."
    )
    return Step(title, text, lines)


def critical_value(result: Outcome, problem: Problem, alpha: float) -> Step | None:
    """That of these very data: ties change it from the one in a printed table."""
    if result.is_by_curve:
        return None
    statistic, level = result.definition, _tail_level(result, alpha)
    used = sides(statistic, result.alternative)
    try:
        limits, method = conditional_limits(statistic, problem, level_of_a_tail(level), all(used))
    except TooLargeError:
        return Step(_CRITICAL, "It would take too long to find.")
    lower, upper = (limit if is_used else None for limit, is_used in zip(limits, used, strict=True))
    if lower is None and upper is None:
        if statistic.two_sided_rule:
            return Step(_CRITICAL, f"There is none: no value has a p-value as small as {alpha:g}.")
        tail = "a tail" if all(used) else "the tail"
        return Step(_CRITICAL, f"There is none: no value leaves as little as {level:g} in {tail}.")
    lines = [_beyond(statistic.symbol, lower, upper)]
    if statistic is WILCOXON:
        less = MANN_WHITNEY_U.constant(result.m)
        lines.append(_beyond("U", *(None if w is None else w + less for w in (lower, upper))))
    parts = [
        f"At most {level:g} of the arrangements may lie in {'each' if all(used) else 'the'} tail."
    ]
    if all(used) and statistic.two_sided_rule:
        parts = [f"The least probable values reject, as long as they add up to at most {alpha:g}."]
    if method not in EXACT_METHODS:
        parts.append(f"These limits are rough, as they were found by {found_by(method)}.")
    elif statistic.on_ranks and result.pooled and result.pooled.tied:
        parts.append("These limits allow for the ties, which a printed table does not.")
    if result.mid_p or (all(used) and result.two_sided == "distance"):
        parts.append("The p-value below follows another rule, so the two can disagree.")
    return Step(_CRITICAL, " ".join([*parts, "Reject if:"]), tuple(lines))


def _counted(result: Outcome) -> tuple[str, ...]:
    """The p-value from its tail."""
    statistic, side = result.definition, result.alternative
    found = result.pvalues[side]
    if found.count is None or result.draws:
        return ()
    doubled = side == "two-sided" and not statistic.one_tailed
    if doubled and result.two_sided != "double":
        return (equation("p", f"{found.count}/{result.arrangements}", found.text),)
    upper = statistic.one_tailed or statistic.is_upper_tail(side)
    if doubled:
        upper, side = smaller_tail(result)
    tail, share = result.pvalues[side], f"{result.pvalues[side].count}/{result.arrangements}"
    event = f"P({statistic.symbol} {'≥' if upper else '≤'} {figure(result.statistic)})"
    if not doubled:
        return (equation("p", event, share, f"{tail.value:#.4g}"),)
    twice = f"2 × {share}" if tail.value <= 0.5 else f"min(1, 2 × {share})"
    return equation(event, share), equation("p", twice, f"{found.value:#.4g}")


def p_value(result: Outcome) -> Step:
    if lines := _counted(result):
        return Step("The p-value", "Count the arrangements that are at least as extreme.", lines)
    found, name = result.pvalues[result.alternative], "mid-p" if result.mid_p else "p"
    stated = p_equals(found.value, name, found.interval)
    return Step("The p-value", f"{stated} ({result.how_found()}).")


def effect_size(result: Outcome) -> Step | None:
    if not (effect := result.definition.effect):
        return None
    text = f"Its usual measure is {effect.meaning}: {result.effect_size}."
    return Step("The size of the effect", text)


def conclusion(result: Outcome, alpha: float) -> Step:
    parts, rejects = [verdict(result, alpha)], decide(result, alpha).rejects
    if rejects is not None:
        decision = "at most α, so we reject" if rejects else "above α, so we do not reject"
        parts.insert(0, f"p is {decision} the null hypothesis.")
        if result.test != FUNCTION and rejects != (result.curve_pvalue <= alpha):
            parts.append(
                f"The {result.curve_name} approximation decides otherwise. We follow the p-value "
                "of the arrangements, which is what it approximates."
            )
    return Step("The conclusion", " ".join([*parts, *result.notes]))
