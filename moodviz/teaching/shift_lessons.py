"""What a study of the tests of location shows, in words that follow from its numbers."""

import math

from moodviz.basics.formatting import percent
from moodviz.teaching.power_curves import Z_95, PowerCurve
from moodviz.teaching.sample_size import POWER, Needed, size_text
from moodviz.teaching.shift_power import ShiftPowerStudy
from moodviz.teaching.spread_lessons import CLEARLY, keeps_to, overshoots

_LITTLE_POINTS, _LITTLE_SHARE = 0.05, 0.1  # a little loss is within both; the share is of t's power
_NEARLY_ALWAYS = 0.99
_SMALL_SIZE = 0.8  # of α


def _is_ahead(study: ShiftPowerStudy, column: int, curve: PowerCurve, other: PowerCurve) -> bool:
    lead, error = study.lead(curve.test, other.test)
    # The error is 0 where the tests never agree, as can happen in a handful of replicates.
    return bool(lead[column] > CLEARLY * max(error[column], 1 / study.replicates))


def _headline(study: ShiftPowerStudy, column: int) -> str:
    t, wilcoxon, *_ = study.curves
    where = "heavy tails" if study.population == "heavy-tailed" else f"{study.population} data"
    if min(t.power[column], wilcoxon.power[column]) >= _NEARLY_ALWAYS:
        return "Wilcoxon's test and t both nearly always find this shift"
    if _is_ahead(study, column, wilcoxon, t):
        return f"Wilcoxon's test beats t here, on {where}"
    if not _is_ahead(study, column, t, wilcoxon):
        return "Wilcoxon's test and t are too close to call"
    loss = t.power[column] - wilcoxon.power[column]
    if loss <= min(_LITTLE_POINTS, _LITTLE_SHARE * t.power[column]):
        return f"Wilcoxon's test loses little to t here, on {where}"
    return f"Student's t beats Wilcoxon's test here, on {where}"


def _margin(study: ShiftPowerStudy, column: int) -> float:
    """Of the gap between t and Wilcoxon, in points; never 0, even if they always agreed."""
    t, wilcoxon, *_ = study.curves
    error = study.lead(wilcoxon.test, t.test)[1][column]
    return math.ceil(1000 * max(Z_95 * error, 3 / study.replicates)) / 10


def _afterthought(study: ShiftPowerStudy, column: int) -> str:
    t, wilcoxon, *others = study.curves
    size = wilcoxon.size or 0
    if size < _SMALL_SIZE * study.alpha and _is_ahead(study, column, t, wilcoxon):
        return f" Wilcoxon's attained size is only {percent(size)}, which costs it power."
    best = max(others, key=lambda curve: curve.power[column])
    if all(_is_ahead(study, column, best, curve) for curve in (t, wilcoxon)):
        return f" Ahead of both: {best.label}, with {best.power[column]:.1%}."
    return ""


def _other_nulls(study: ShiftPowerStudy) -> str:
    t, wilcoxon, *_ = study.curves
    return (
        "**With skewed differences, only the sign test is a test of the median.** At shift 0 the "
        "median is 0, but the mean is not, and there is no symmetry. So the rejections there by t "
        f"(about {t.power[0]:.0%}) and Wilcoxon (about {wilcoxon.power[0]:.0%}) are not power to "
        "find a shift."
    )


def lesson(study: ShiftPowerStudy, column: int) -> str:
    """`column` is the shift of interest. The first shift of the study must be 0."""
    if not study.nulls_hold:
        return _other_nulls(study)
    t, wilcoxon, *_ = study.curves
    at, level = f"a shift of {study.shifts[column]:g}", f"α = {study.alpha:g}"
    # Where t is exact, too many rejections at shift 0 are the simulation's own bad luck.
    too_many = t.size is None and overshoots(t, study)
    if wilcoxon.size == 0:
        but = f", but also {t.power[0]:.1%} with no shift" if too_many else ""
        return (
            f"**With so few values, Wilcoxon's test can never reject at {level}.** At {at}, t "
            f"rejects {t.power[column]:.1%} ± {Z_95 * t.standard_error[column]:.1%} of the "
            f"time{but}."
        )
    rates = (
        f"{at}, Wilcoxon rejects {wilcoxon.power[column]:.1%} of the time and t rejects "
        f"{t.power[column]:.1%}"
    )
    if too_many:
        return (
            f"**Student's t raises too many false alarms here:** with no shift it rejects "
            f"{t.power[0]:.1%} of the time at {level}. That flatters it: at {rates}."
        )
    return (
        f"**{_headline(study, column)}:** at {rates}. The simulation error of the gap is "
        f"±{_margin(study, column):.1f} points.{_afterthought(study, column)}"
    )


def sample_size(study: ShiftPowerStudy, needed: list[Needed], shift: float) -> str:
    """`needed` is from `sizes_for_shift`."""
    aim = f"For {POWER:.0%} power against a shift of {shift:g}"
    if not study.nulls_hold:
        (sign,) = needed
        return (
            f"**{aim}, the sign test needs {size_text(sign)} pairs.** The other tests are left "
            "out, because their null hypotheses are false even at shift 0."
        )
    t, wilcoxon, *_ = needed
    amount = (
        f"{size_text(wilcoxon)} pairs"
        if study.n is None
        else f"{size_text(wilcoxon)} in each sample"
    )
    caution = "" if keeps_to(study.alpha, t) else " At that size t raises too many false alarms."
    return f"**{aim}, Wilcoxon's test needs {amount}, and t {size_text(t)}.**{caution}"


def about_sample_sizes(study: ShiftPowerStudy) -> str:
    equal, coarse = ("", "sign") if study.n is None else (" for equal samples", "median")
    return (
        f"Simulated{equal}, and good to about 5%, or to one observation. The {coarse} test's "
        "number is rougher: its attained size jumps about, so one more observation can lower its "
        "power."
    )
