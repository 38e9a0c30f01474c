"""The Critical values page."""

from dataclasses import replace
from fractions import Fraction

import streamlit as st

from moodviz.basics.cache import CACHE
from moodviz.basics.formatting import first_of, listed, number, probability, quoted
from moodviz.basics.options import Rule
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.distribution.adequacy import found_by
from moodviz.distribution.approximations import as_a_heading
from moodviz.distribution.critical_values import (
    CriticalValues,
    critical_values_at,
    usual_row,
    usual_table,
)
from moodviz.distribution.null import Null
from moodviz.engines.problems.base import Problem
from moodviz.errors import InputError
from moodviz.exports import critical
from moodviz.exports.results import METHOD_LABELS
from moodviz.figures.distribution import Region, exact_beside_curve
from moodviz.inference.from_statistic import look_up, value_range
from moodviz.inference.results import PValue
from moodviz.reading.numbers import every_digit, read_cell
from moodviz.statistics import MANN_WHITNEY_U, MOOD, WILCOXON, Statistic
from moodviz.teaching.rejection import Rejection, about_false_alarms, no_ties
from moodviz.ui.widgets import controls, exploring, live, predict, saving, settings, show
from moodviz.ui.widgets.frame import frame

_RULES: dict[Rule, str] = {"conservative": "Conservative", "quantile": "Quantile, as published"}
_HOW_THEY_DIFFER = (
    "The two rules describe nearly the same region. The conservative rule lists the last value "
    "that rejects, so reject **at or beyond** it. The quantile rule, that of the published table "
    "of M, lists the first value that does not, so reject **strictly beyond** it: rejecting at "
    "such a value nearly always exceeds α. A cell is empty where there are too few arrangements "
    "for α."
)


def _values(rejection: Rejection) -> Tabular:
    values = rejection.values
    rows: list[list[Cell]] = []
    for upper in rejection.sides:
        value = values.upper if upper else values.lower
        shown = "none" if value is None else values.null.written(value)
        size = rejection.size_text(rejection.tail_size(upper))
        rows.append(
            [
                "Upper" if upper else "Lower",
                "shared" if rejection.has_uneven_tails else values.alpha,
                shown,
                values.inequality(upper) or ("not found" if values.draws else "never"),
                size,
            ]
        )
    return Tabular(["Tail", "α", "Critical value", "Reject when", "False alarms"], rows)


def _typed_value(text: str, statistic: Statistic, problem: Problem) -> tuple[float, float]:
    """The number, and how far it may have been rounded. "1,250" is whichever can occur."""
    readings = {
        v: mark for v, mark in zip(read_cell(text)[:0:-1], ",.", strict=True) if abs(v) < 1e100
    }
    low, high = map(problem.value, problem.bounds)
    possible = [value for value in readings if low <= value <= high] or list(readings)
    if "," not in text:  # a point is a decimal point
        possible = [value for value, mark in readings.items() if mark == "."] or possible
    if len(possible) != 1:
        settings.keep_out_of_address("value")
        doubt = (
            f"could be {listed(list(map(number, possible)), 'or')}. Leave out any thousands "
            "separator, or add a decimal"
        )
        cause = doubt if possible else f"is not a value of {statistic.symbol}. Type a number"
        raise InputError(f"{quoted(text)} {cause}.")
    places = min(-int(every_digit(text, readings[possible[0]]).as_tuple().exponent), 300)
    # A rank sum is written exactly. A value such as 29/35 cannot be.
    in_quarters = statistic.evenly_spaced and (4 * problem.step).denominator == 1
    return possible[0], 0.5 * 10.0**-places if places >= 2 and not in_quarters else 0.0


def _what_is_expected(null: Null) -> None:
    """W and U are easily mistaken for each other, so each offers the other."""
    statistic, ends = null.statistic, value_range(null)
    span = f", here from {number(ends[0])} to {number(ends[1])}" if ends else ""
    words = f"**{statistic.symbol}** is {statistic.meaning}{span}."
    if statistic is WILCOXON:
        st.caption(f"{words} **It is not U**, which textbooks and SciPy give, and R calls W.")
        st.button("I have U", on_click=settings.choose, kwargs={"test": MANN_WHITNEY_U.name})
    elif statistic is MANN_WHITNEY_U:
        st.caption(f"{words} SciPy gives it, and R calls it W.")
        st.button("I have the rank sum", on_click=settings.choose, kwargs={"test": WILCOXON.name})
    else:
        st.caption(words)


def _if_tied(null: Null) -> str:
    if not null.design.assumption:
        return ""
    if null.tie_sizes:
        return "Check the tie sizes."
    return "If your data have ties, use the Calculator."


def _outside(null: Null, value: float, shown: str) -> str:
    statistic, ends = null.statistic, value_range(null)
    span = f", where it runs from {number(ends[0])} to {number(ends[1])}" if ends else ""
    hint = f"Check the sizes, and which {null.design.member} is first. {_if_tied(null)}"
    if statistic.usual_name == WILCOXON.name:
        other = MANN_WHITNEY_U if statistic is WILCOXON else WILCOXON
        low, high = value_range(replace(null, test=other.name)) or (0, 0)
        if low <= value <= high:
            hint = f"It could be {other.symbol}, {other.meaning}."
    return f"{statistic.symbol} = {shown} cannot occur at {null}{span}. {hint}"


def _p_values(null: Null) -> None:
    statistic, symbol, problem = null.statistic, null.statistic.symbol, null.problem
    (middle,) = critical_values_at(null, (Fraction(2, 5),), "quantile", "quick")
    example = (middle.upper if statistic.one_tailed else middle.lower) or 0.0
    text = settings.text(
        "value",
        f"Type a value of {symbol} for its p-values",
        "",
        placeholder=null.written(example),
    )
    _what_is_expected(null)
    value, rounding = _typed_value(text, statistic, problem) if text.strip() else (example, 0.0)
    looked_up = look_up(null, value, rounding)
    shown = number(value, 15) if text.strip() else null.written(value)
    found, by_curve = looked_up.found, looked_up.by_curve
    if looked_up.is_outside:
        st.warning(_outside(null, value, shown))
        return

    def row(name: str, exact: PValue, normal: PValue) -> list[Cell]:
        is_counted = exact.count is not None and not found.draws
        count = f"{exact.count:,} of {problem.countable:,}" if is_counted else ""
        return [name, exact.text, count, probability(normal.value)]

    rows = [
        row(f"P({symbol} ≤ {shown})", found.lower, by_curve.lower),
        row(f"P({symbol} ≥ {shown})", found.upper, by_curve.upper),
    ]
    if statistic.one_tailed:
        del rows[0]
    else:
        how = "no more probable" if statistic.two_sided_rule else "doubled"
        if looked_up.attainable or not statistic.two_sided_rule:
            rows.append(row(f"Two-sided ({how})", found.both, by_curve.both))
    if text.strip() and not looked_up.attainable:
        near = listed([null.written(each) for each in looked_up.neighbours])
        nearest = f" The nearest that can: {near}." if near else ""
        untied = "" if null.tie_sizes or not null.design.assumption else " without ties"
        st.warning(f"{symbol} = {shown} cannot occur{untied} at {null}.{nearest} {_if_tied(null)}")
    method = METHOD_LABELS.get(found.method, f"rough, by {found_by(found.method)}")
    show.table(
        Tabular(
            [
                "Probability",
                method[0].upper() + method[1:],
                "Arrangements",
                as_a_heading(null.curve),
            ],
            rows,
        ),
        "p-values",
        kind="moodviz-tight",
    )
    if rounding and looked_up.attainable:
        st.caption(f"Every value that rounds to {shown} counts as equal to it.")


def _with_false_alarms() -> bool:
    tip = "In brackets, how often each tail rejects by chance. Books call that its attained size."
    return settings.switch("sizes", "Show false-alarm rates", False, help=tip)


def _one_row(chosen: CriticalValues) -> None:
    """Ties and typed scores are for one number of values, so they have no whole table."""
    null = chosen.null
    row = list(usual_row(null, chosen.rule))
    how_to_read = critical.how_to_read(row)
    if null.tie_sizes:
        how_to_read += f" The ties have the sizes {listed(first_of(null.tie_sizes, 40))}."
    st.header("At other levels", anchor=False)
    with controls.row():
        st.markdown(how_to_read)
        layout = critical.published_layout(row, _with_false_alarms())
    if not layout.rows:
        st.caption("No value is extreme enough at any of the usual levels.")
        return
    show.html_table(layout.html(), "critical values at other levels")
    if row[0].is_exact:
        saving.offer_table(
            "At other levels",
            f"{null.test}-{chosen.rule}{'-tied' if null.tie_sizes else ''}-row",
            lambda: critical.one_row_each(row),
            lambda: layout.latex(how_to_read, keys=len(chosen.sizes_by_name())),
        )


def _whole_table(statistic: Statistic, chosen: CriticalValues) -> None:
    rule = chosen.rule
    st.header("The whole table", anchor=False)
    with show.progress("Counting the table") as progress:
        table = usual_table(statistic, len(chosen.sizes), rule, progress)
    if not table:
        st.caption("With so many groups, even the smallest sizes are slow to count.")
        return
    with controls.row():
        st.markdown(critical.how_to_read(table))
        sizes = _with_false_alarms()
    which = "table layout", statistic.name, statistic.design, len(chosen.sizes), rule, sizes
    layout = CACHE.get(which, lambda: critical.published_layout(table, sizes))
    shown, cell = critical.with_chosen(layout, chosen, usual_row(chosen.null, rule), sizes)
    show.html_table(shown.html(chosen=cell), "table of critical values", "moodviz-short")
    saving.offer_table(
        "The whole table",
        f"{statistic.name}-{rule}-table",
        lambda: critical.one_row_each(table),
        lambda: layout.latex(critical.how_to_read(table), keys=len(chosen.sizes_by_name())),
    )
    st.caption(_HOW_THEY_DIFFER)
    if statistic is MOOD:
        st.caption(
            "Every value here is computed. Under the quantile rule they equal the published ones, "
            "except for one misprint: at m = 10, n = 6, α = 0.001 the lower value was printed as "
            "105.50, and is 100.50."
        )


def _region(rejection: Rejection) -> None:
    statistic = rejection.statistic
    region = replace(Region.of(rejection), curve_limits=())
    figure = exact_beside_curve(rejection.histogram(), statistic, str(rejection.null), region)
    live.figure(
        figure, "rejection-region", f"The distribution of {statistic.symbol}, and where it rejects"
    )


def render() -> None:
    with frame("Critical values", "Where does the test reject?") as page:
        with page.side:
            usual, for_more = st.container(), st.container()
            with usual:
                explored, _ = exploring.ask(page.design, page.top, for_more)
                statistic, sizes = explored.statistic, explored.ask_for_sizes()
                with controls.row():
                    alpha, alternative = controls.alpha(), controls.alternative(statistic)
                rule = settings.menu("rule", "Rule", _RULES, "conservative", help=_HOW_THEY_DIFFER)
            st.caption(f"In symbols, {show.formula(statistic)}")
        if not (null := explored.at(sizes)):
            return
        if predict.is_on():
            predict.ask(f"At {null} and α = {alpha:g}, which values of {statistic.symbol} reject?")
            predict.curve(null)
            return
        rejection = Rejection.of(null, alpha, alternative, rule, patient=True)
        sentence = f"At {null} and α = {alpha:g}, {rejection.clause()}."
        if rule == "quantile" and rejection.inequalities:
            sentence += " Reject only strictly beyond a published value, never at it."
        if rejection.has_uneven_tails and rejection.inequalities:
            sentence += " Its tails need not share α evenly. The table below gives each a half."
        show.answer(sentence + no_ties(null))
        left, right = st.columns([4, 3], gap="medium")
        with left:
            _region(rejection)
        with right:
            try:
                _p_values(null)
            except InputError as error:
                show.error(error)
            with st.expander("Each tail's critical value"):
                show.table(_values(rejection), "critical-values")
                st.caption(about_false_alarms(statistic))
        with page.rest:
            if null.tie_sizes or null.scores:
                _one_row(rejection.values)
            else:
                _whole_table(statistic, rejection.as_a_table_lists_them())
