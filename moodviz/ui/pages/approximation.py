"""The Normal approximation page."""

from collections import Counter
from collections.abc import Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from moodviz.basics.formatting import listed
from moodviz.basics.options import Alternative
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.distribution.adequacy import BRADLEY, within_band
from moodviz.distribution.family import Family
from moodviz.distribution.null import Null
from moodviz.distribution.tail_ratios import tail_ratios
from moodviz.exports.results import METHOD_LABELS
from moodviz.figures import adequacy as figures
from moodviz.figures.distribution import Region, exact_beside_curve
from moodviz.figures.tail_ratios import ratios_along_the_tail
from moodviz.statistics import DESIGNS, MOOD, Design, Statistic
from moodviz.statistics.designs.controls import Prompts
from moodviz.teaching import quoting
from moodviz.teaching.further import FURTHER, Further
from moodviz.teaching.rejection import Finding, Rejection, about_false_alarms
from moodviz.teaching.survey import Survey, first_sizes, survey
from moodviz.teaching.true_sizes import LARGEST_GRID
from moodviz.ui.widgets import controls, exploring, live, predict, saving, settings, show
from moodviz.ui.widgets.frame import frame

_CORRECTED_WITH_TIES = (
    " It is the textbook's, which ignores ties. Ties can make the true steps far wider."
)
_BUILT_IN = (
    "This curve has a continuity correction built in: half of the statistic's true step, which "
    "ties can widen. The normal curve has none unless you ask, so part of any gain comes from that."
)
_START = {
    "test": "",
    "alpha": 0.05,
    "sides": "two-sided",
    "band": round(100 * BRADLEY),
    "corrected": "no",
    **exploring.START,
}
_PROMPTS: Prompts = {"Ask for α = 0.001": {"alpha": 0.001}, "Accept only ±2%": {"band": 2}}
_QUOTED_SIZES = (7, 15, 30, 100)
_CAN_IT_BE_QUOTED = "Can its p-value be quoted?"
_MOST_LISTED = 8  # sizes in a sentence
_THE_PAPER = (
    "The paper behind the published table of M finds the normal curve poor up to 7 + 7. It judges "
    "the whole shape, as this picture does, and not the decision at one α."
)


def _verdict(found: Survey, each: str, alpha: float, tolerance: float) -> str:
    sizes, band = found.decided(alpha, tolerance), f"within {tolerance:.0%} of α = {alpha:g}"
    unsure = [str(size) for size in found.equal if size not in sizes]
    doubt = f" At {listed(unsure)} Monte Carlo cannot tell." if unsure else ""
    if not sizes:
        return f"**Too close to call.**{doubt}"
    start, last = found.adequate_from(alpha, tolerance), max(sizes)
    findings = found.findings(tolerance)

    def why(size: int) -> str:
        if findings[size] is not Finding.SAME:
            return f": {findings[size].value}"
        return (
            f", yet {findings[size].value}: {found.statistic.symbol} has too few values to reach α"
        )

    if start is None:
        if within_band(sizes[last], alpha, tolerance):
            outside = max(n for n, rate in sizes.items() if not within_band(rate, alpha, tolerance))
            return (
                f"**Not reliably adequate by {each}{last}:** the rate of false alarms swings in "
                f"and out of the band. At {outside} it is still {found.equal[outside]}, which is "
                f"not {band}.{doubt}"
            )
        if findings[last] is Finding.SAME:
            return (
                f"**At {each}{last}, the largest checked, it makes {Finding.SAME.value}.** The "
                f"rate of false alarms is {found.equal[last]}, which is not {band}: "
                f"{found.statistic.symbol} has too few values to reach α.{doubt}"
            )
        largest = "that can be told" if last < max(found.equal) else "checked"
        return (
            f"**Not yet adequate at {each}{last}, the largest {largest}:** the rate of false "
            f"alarms is {found.equal[last]}, which is not {band}{why(last)}.{doubt}"
        )
    which = f"every {each.removesuffix(' = ')}" if len(sizes) == last - 1 else "the sizes"
    sentence = (
        f"**Adequate for {which} from {start} up to the {last} checked:** the rate of false "
        f"alarms stays {band}."
    )
    if len(found.equal) < max(found.equal) - 1:
        later = [str(size) for size in sizes if size >= start]
        which = f"the sizes checked from {start}" if later[_MOST_LISTED:] else listed(later)
        sentence = (
            f"**Adequate at {which}:** the rate of false alarms is {band}. Not every size was "
            "checked, and one in between can fall outside."
        )
    if before := [size for size in sizes if size < start]:
        sentence += f" At {before[-1]} it is {found.equal[before[-1]]}{why(before[-1])}."
    first = min(size for size in sizes if within_band(sizes[size], alpha, tolerance))
    if first < start:
        sentence += f" It enters the band at {first}, but leaves it again."
    return sentence + doubt


def _outside_the_band(found: Survey, tolerance: float) -> str:
    counts = Counter(found.findings(tolerance).values())
    kinds = (Finding.TOO_MANY, Finding.LOST_POWER, Finding.SAME)
    parts = [f"{counts[kind]} with {kind.value}" for kind in kinds if counts[kind]]
    total = sum(counts[kind] for kind in kinds)
    return f"Of the {total} sizes outside the band: {listed(parts)}." if total > 1 else ""


def _p_values(found: Survey, count: int, continuity: bool) -> None:
    family, each = found.family, DESIGNS[found.statistic.design].each
    by_size = {
        size: ratios
        for size in _QUOTED_SIZES
        if (ratios := tail_ratios(family.at((size,) * count), found.alternative, continuity))
    }
    figure = ratios_along_the_tail(
        {f"{each}{size}": ratios for size, ratios in by_size.items()},
        family.curve_name,
        _CAN_IT_BE_QUOTED,
    )
    live.figure(figure, "tail-ratios", f"The {family.curve_name} p-value over the exact one")
    st.markdown(
        "**A right decision at one α does not make every p-value right.** "
        + quoting.as_the_samples_grow(by_size, each, family.curve_name)
    )
    if family == Family(MOOD):
        st.caption(_THE_PAPER)


def _how_found(found: Survey) -> str:
    rough = {size: each.method for size, each in found.equal.items() if each.interval}
    if not rough:
        return "counted exactly"
    if rough[min(rough)] == "smoothed":
        return f"counted exactly, or from {min(rough)} on smoothed"
    return "counted exactly, or where it has a bar estimated by Monte Carlo, with a 99% interval"


def _title(statistic: Statistic, alpha: float, alternative: Alternative) -> str:
    if statistic.one_tailed:
        return f"{statistic.label}, α = {alpha:g}"
    sides = alternative if alternative == "two-sided" else statistic.side(alternative)
    return f"{statistic.label}, {sides}, α = {alpha:g}"


def _columns() -> Sequence[DeltaGenerator]:
    return st.columns([3, 2], gap="medium")


def _true_sizes(found: Survey, tolerance: float, continuity: bool, name: str) -> None:
    statistic = found.statistic
    title = _title(statistic, found.alpha, found.alternative)
    if found.family.ties:
        title += ", with ties"
    if continuity:
        title += ", corrected"
    live.figure(
        figures.true_sizes(found, statistic, found.alpha, tolerance, title),
        name,
        f"The false-alarm rate of the {found.family.curve_name} test against the sample size",
    )


def _unequal_sizes(
    found: Survey, statistic: Statistic, alpha: float, alternative: Alternative, tolerance: float
) -> None:
    left, right = st.columns(2, gap="medium")
    with right, controls.row():
        m, n = controls.separate_sizes(DESIGNS[statistic.design], LARGEST_GRID, 5)
    with left:
        figure = figures.size_map(
            found, alpha, tolerance, (m, n), _title(statistic, alpha, alternative)
        )
        live.figure(
            figure,
            "size-map",
            "The false-alarm rate for each m and n",
            picks=("m", "n"),
        )
        st.caption(
            "Plain cells are adequate. Pick a cell, or set m and n, to see that distribution."
        )
    with right:
        rejection = Rejection.of(found.family.at((m, n)), alpha, alternative)
        figure = exact_beside_curve(
            rejection.histogram(), statistic, str(rejection.null), Region.of(rejection)
        )
        verdict = found.finding((m, n), tolerance).value
        st.markdown(f"At {m} + {n} the false-alarm rate is **{found.found[m, n]}**: {verdict}.")
        live.figure(figure, "picked-distribution", f"The distribution at m = {m}, n = {n}")


def _gaps(found: Survey, statistic: Statistic) -> None:
    figure = figures.largest_gaps(found.gaps, statistic, found.family.curve_name)
    live.figure(figure, "largest-gaps", "The largest gap between the cdfs against the sample size")
    st.caption(
        "A small gap does not make a small p-value accurate: far out in a tail, "
        "the gap can exceed the tail itself."
    )


def _does_it_help(plain: Survey, corrected: Survey, tolerance: float) -> str:
    """By the number of sizes at which the test errs. The exact test's decisions are no error."""
    before, after = (Counter(each.findings(tolerance).values()) for each in (plain, corrected))
    errors = [each[Finding.TOO_MANY] + each[Finding.LOST_POWER] for each in (before, after)]
    gain = errors[0] - errors[1]
    effect = "helps" if gain > 2 else "does not help much" if gain > 0 else "does not help"
    return (
        f"The continuity correction {effect} here: the test raises too many false alarms or loses "
        f"power at {errors[1]} of the {before.total()} sizes with it, and at {errors[0]} without."
    )


def _offer(found: Survey, statistic: Statistic, alpha: float) -> None:
    named = DESIGNS[statistic.design].named_sizes

    def table() -> Tabular:
        rows: list[list[Cell]] = [
            [
                *named(sizes).values(),
                found.found[sizes].size,
                METHOD_LABELS[found.found[sizes].method],
            ]
            for sizes in sorted(found.found)
        ]
        names = named(min(found.found))
        return Tabular([*names, f"true size at α = {alpha:g}", "found by"], rows)

    variety = [*(["tied"] if found.family.ties else []), *filter(None, [found.family.other_curve])]
    saving.offer_table(
        "False-alarm rates", "-".join([statistic.name, *variety, "true-size"]), table
    )


def _at_one_size(null: Null, alpha: float, alternative: Alternative, tolerance: float) -> None:
    rejection = Rejection.of(null, alpha, alternative)
    if not null.problem.deviation:
        show.answer(
            "**Every arrangement gives the same value**, so there is nothing to approximate."
        )
        return
    show.answer(
        f"{rejection.verdict(tolerance)} Your scores are for {sum(null.sizes)} values, so there is "
        "no other size to check."
    )
    left, right = _columns()
    with left:
        region = Region.of(rejection)
        figure = exact_beside_curve(rejection.histogram(), null.statistic, str(null), region)
        live.figure(figure, "one-size", f"The distribution at {null}")
        st.caption(about_false_alarms(null.statistic))
    with right:
        if ratios := tail_ratios(null, alternative):
            figure = ratios_along_the_tail({str(null): ratios}, null.curve_name, _CAN_IT_BE_QUOTED)
            live.figure(figure, "tail-ratios", f"The {null.curve_name} p-value over the exact one")
        st.markdown(quoting.how_far_out(ratios, null.curve_name))


def _further(lesson: Further, alpha: float) -> None:
    st.header(lesson.question, anchor=False)
    st.markdown(lesson.answer)
    left, right = st.columns(2, gap="medium")
    with left:
        live.figure(figures.rates_of(lesson, alpha), "further", lesson.title)
    with right:
        show.table(lesson.table, "false-alarm-rates-by-rule", kind="moodviz-small")
        st.caption(lesson.method)


def _question(design: Design) -> str:
    return f"From what sample size is the {exploring.curve_name(design)} approximation good enough?"


def render() -> None:
    with frame("Normal approximation", _question) as page:
        design = page.design
        with page.side:
            usual, for_more = st.container(), st.container()
        with usual:
            explored, _ = exploring.ask(design, page.top, for_more)
            family, statistic = explored.family, explored.statistic
            sizes = explored.ask_for_sizes() if family.scores else ()
            count = controls.sample_count(design)
            with controls.row():
                alpha, alternative = controls.alpha(), controls.alternative(statistic)
            tip = "How far the false-alarm rate may be from α. Bradley's strict criterion is 10%."
            band = settings.whole("band", "Band, ± % of α", 1, 50, round(100 * BRADLEY), help=tip)
            continuity = family.can_be_corrected and settings.switch(
                "corrected", design.correction, False, help=design.about_the_correction
            )
            under_the_switch = st.container()
            controls.try_this(
                {**_PROMPTS, **design.prompts.get("Normal approximation", {})}, _START
            )

        explored.check()
        if predict.is_on():
            for key in {"m", "n"} & {*st.query_params}:  # the map opens on them, once revealed
                settings.stored(key, None, settings.whole_in(2, LARGEST_GRID))
            predict.ask(
                f"As the samples grow, from what {design.each.removesuffix(' = ')} does the "
                f"{family.curve_name} test of {statistic.symbol} keep its false alarms within "
                f"{band}% of α = {alpha:g}? Before that, are they too many or too few?"
            )
            return
        tolerance = band / 100
        if family.scores:
            if null := explored.at(sizes):
                _at_one_size(null, alpha, alternative, tolerance)
            return

        def the_first_sizes() -> None:
            first = first_sizes(family, count, alpha, alternative, continuity)
            with _columns()[0]:
                _true_sizes(first, tolerance, continuity, "first-sizes")

        with show.progress("Counting the larger sizes", the_first_sizes) as progress:
            found = survey(family, count, alpha, alternative, progress, continuity)
        verdict = _verdict(found, design.each, alpha, tolerance)
        show.answer(f"{verdict} This is for {family.for_what_data}.")
        left, right = _columns()
        with left:
            _true_sizes(found, tolerance, continuity, "true-size")
            st.caption(
                f"{about_false_alarms(statistic)} Each rate is {_how_found(found)}. It jumps about "
                f"because the statistic is discrete. {_outside_the_band(found, tolerance)}"
            )
        with right:
            _p_values(found, count, continuity)
        if family.can_be_corrected:
            other = survey(family, count, alpha, alternative, continuity=not continuity)
            plain, corrected = (other, found) if continuity else (found, other)
            about_ties = _CORRECTED_WITH_TIES if family.ties else ""
            under_the_switch.caption(_does_it_help(plain, corrected, tolerance) + about_ties)
        elif family.curve in ("edgeworth", "saddlepoint"):
            under_the_switch.caption(_BUILT_IN)
        _offer(found, statistic, alpha)
        with page.rest:
            if design.name in FURTHER:
                _further(FURTHER[design.name](alpha, tolerance), alpha)
            if found.has_unequal_sizes:
                in_grid = set(map(str, range(2, LARGEST_GRID + 1)))
                show.fold(
                    "And when the sizes differ?",
                    "unequal",
                    lambda: _unequal_sizes(found, statistic, alpha, alternative, tolerance),
                    open_at_first=any(st.query_params.get(key, "") in in_grid for key in "mn"),
                )
            if len(found.gaps) > 1:
                show.fold(
                    "How far apart are the two curves?", "gaps", lambda: _gaps(found, statistic)
                )
