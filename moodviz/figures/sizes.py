"""The Distribution page's frames: its answer, figure and notes at one setting of the sliders."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from moodviz.basics.cache import cached
from moodviz.basics.formatting import big_count, first_of, listed, number, probability
from moodviz.basics.options import Alternative
from moodviz.distribution.approximations import as_a_heading
from moodviz.distribution.family import Family, TiePattern
from moodviz.distribution.histogram import MOST_BARS, Histogram, finest_histogram
from moodviz.distribution.null import Null
from moodviz.distribution.tail_ratios import tail_ratios
from moodviz.errors import InputError
from moodviz.figures.distribution import Region, exact_beside_curve
from moodviz.figures.encoding import packed, plain, to_digits
from moodviz.figures.tail_ratios import ratios_along_the_tail
from moodviz.figures.tails import tails_of
from moodviz.statistics import Design, SizeControl, Sizes
from moodviz.teaching import quoting
from moodviz.teaching.rejection import Rejection, no_ties

LARGEST = 30  # on a slider
_MOST_LISTED = 12  # ties
_FOUND_BY = {
    "exact": "Exact probabilities over {} equally likely arrangements, found by counting.",
    "inversion": (
        "Exact probabilities over {} equally likely arrangements, found by numerical inversion, "
        "to nine digits."
    ),
    "smoothed": (
        "Not exact: counting {} arrangements would be slow, so the probabilities are smoothed, "
        "to two digits or better."
    ),
    "monte-carlo": "Not exact: counting {} arrangements would be slow, so these are random ones.",
}


@dataclass(frozen=True)
class Look:
    """All that a frame depends on besides the sizes."""

    alpha: float = 0.05
    alternative: Alternative = "two-sided"
    view: str = "pmf"  # or "cdf", or "p-values"
    log: bool = False
    further_curves: tuple[str, ...] = ()  # laid over the one that is judged
    bins: bool = True


def _further(null: Null, look: Look) -> list[Null]:
    every = (null.with_curve(curve) for curve in look.further_curves)
    return [each for each in every if each.has_its_curve]


def _how_drawn(histogram: Histogram, null: Null, look: Look) -> str:
    count = (
        f"{histogram.arrangements:,}"
        if histogram.arrangements
        else big_count(histogram.log10_arrangements)
    )
    parts = [_FOUND_BY[histogram.method].format(count)]
    if histogram.binned:
        are_even = null.statistic.evenly_spaced and not null.tie_sizes
        why = "too many to draw" if are_even else "unevenly spaced"
        parts.append(
            f"The values are {why}, so they are grouped in bins {number(histogram.width, 4)} wide."
        )
        if not look.bins:
            parts.append(f"The bins come off only for counted values, {MOST_BARS:,} at most.")
    if not histogram.complete:
        parts.append("The far ends of the tails are not drawn.")
    if histogram.deviation and look.view == "pmf":
        scaled = "lines, which are unevenly spaced" if histogram.stem_scale else "bars"
        parts.append(f"The curve is scaled to the height of the {scaled}.")
    if histogram.deviation and not histogram.draws:  # whose gap would be mostly their own noise
        where = "" if histogram.listed else " at the bins' edges"
        parts.append(
            f"The largest gap between the two cdfs{where} is "
            f"{probability(histogram.gap, histogram.interval(histogram.gap))}."
        )
    return " ".join(parts)


def _about_the_ties(null: Null) -> list[str]:
    if not null.tie_sizes:
        return []
    sizes = listed(first_of(null.tie_sizes, _MOST_LISTED))
    return [f"From the least value up, the ties have the sizes {sizes}."]


def _distribution(null: Null, look: Look) -> dict[str, Any]:
    rejection, statistic = Rejection.of(null, look.alpha, look.alternative), null.statistic
    histogram, ratios = rejection.histogram(), tail_ratios(null, look.alternative)
    curve, finest = null.curve_name, finest_histogram(null)
    histogram = histogram if look.bins else finest
    if look.log and ratios:
        answer = quoting.far_tail(ratios, curve)
    elif histogram.deviation:
        answer = rejection.verdict()
    else:
        answer = "**Every arrangement gives the same value**, so there is nothing to approximate."
    answer += no_ties(null)
    spec = exact_beside_curve(
        histogram,
        statistic,
        str(null),
        Region.of(rejection),
        cumulative=look.view == "cdf",
        log=look.log,
        error=True,
        hover=False,
        height=490,
        further=[each.approximation.curve for each in _further(null, look)],
    )
    notes = [quoting.how_far_out(ratios, curve)] if ratios and not look.log else []
    return {
        "answer": answer,
        "spec": spec,
        "name": "distribution",
        "description": f"The distribution of {statistic.symbol} and the {curve} curve",
        "tails": tails_of(finest, statistic, spec["layout"]["xaxis"]["range"]),
        "notes": [*notes, *_about_the_ties(null), _how_drawn(histogram, null, look)],
    }


def _p_values(null: Null, look: Look) -> dict[str, Any]:
    ratios, curve = tail_ratios(null, look.alternative), null.curve_name
    frame = {"answer": f"**{quoting.how_far_out(ratios, curve)}**{no_ties(null)}", "notes": []}
    if not ratios:
        return frame
    title = f"{null.statistic.label}: how far off the {curve} p-value is"
    spec = ratios_along_the_tail({str(null): ratios}, curve, title)
    if further := _further(null, look):
        found = {each.curve: tail_ratios(each, look.alternative) for each in (null, *further)}
        lines = {as_a_heading(name): each for name, each in found.items() if each}
        title = f"{null.statistic.label}: how far off each curve's p-value is, at {null}"
        spec = ratios_along_the_tail(lines, "", title)
    return frame | {
        "spec": spec,
        "name": "tail-ratios",
        "description": f"The {curve} p-value over the exact one",
        "notes": [
            f"Above 1 the {curve} p-value is too large, and understates the evidence. Below 1 it "
            "is too small, and overstates it."
        ],
    }


@cached
def _frame(null: Null, look: Look) -> str:
    try:
        null.pooled  # noqa: B018 (it refuses sizes that do not fit together)
    except InputError as error:
        return packed({"answer": str(error), "notes": []})
    if null.other_curve and not null.has_its_curve:
        answer = f"**There is no {null.curve_name} curve at {null}:** the values are too few."
        return packed({"answer": answer, "notes": []})
    frame = (_p_values if look.view == "p-values" else _distribution)(null, look)
    for trace in frame.get("spec", {}).get("data", ()):
        # A height is only drawn. The numbers that are read come as text.
        for key, digits in (("x", 6), ("y", 4)):
            trace[key] = to_digits(np.asarray(trace[key], float), digits)
    return packed(plain(frame))


@dataclass(frozen=True)
class Sliders:
    """The sliders at some sizes, and the frames that they can reach."""

    design: Design
    null: Null
    look: Look
    is_linked: bool = False
    ties: TiePattern | None = None  # that follows the sliders
    is_fixed: bool = False  # typed scores, or typed ties, are for one number of values

    def at(self, sizes: Sizes) -> Null:
        if self.is_fixed:
            return self.null
        return Family(self.null.statistic, self.ties, self.null.other_curve).at(sizes)

    @property
    def controls(self) -> tuple[SizeControl, ...]:
        """One that sets the size of every sample needs them to be equal."""
        shared = self.design.count_control is not None
        return () if self.is_fixed or (shared and not self.is_linked) else self.design.size_controls

    @property
    def values(self) -> Sizes:
        return self.null.sizes[: len(self.controls)]

    @property
    def is_quick(self) -> bool:
        """Whether the frames of all pairs of sizes take no more than seconds."""
        is_plain = not (self.ties or self.null.other_curve or self.look.further_curves)
        is_plain &= len(self.controls) < 3
        return is_plain and self.null.statistic.evenly_spaced and not self.null.statistic.is_slow

    def _least(self, slider: int) -> int:
        return max(1, self.null.statistic.smallest_m) if slider == 0 else 1

    def reaches(self, values: Sizes) -> bool:
        """Each slider is on its track, or still where a box has put it."""
        return len(values) == len(self.values) and all(
            self._least(i) <= value <= LARGEST or value in self.values
            for i, value in enumerate(values)
        )

    def every_setting(self) -> list[Sizes]:
        """For a saved file, which has only equal sizes where the others would be slow."""
        tracks = [range(self._least(i), LARGEST + 1) for i in range(len(self.controls))]
        return [each for each in product(*tracks) if self.is_quick or len(set(each)) <= 1]

    def frame(self, values: Sizes) -> str:
        sizes = values * len(self.null.sizes) if self.design.count_control else values
        return _frame(self.at(sizes or self.null.sizes), self.look)

    def data(self, frames: dict[Sizes, str]) -> dict[str, Any]:
        """For `browser/sizes.js`."""
        sliders = [
            {"key": each.key, "label": each.label, "symbol": each.symbol}
            | {"least": self._least(i), "most": LARGEST}
            for i, each in enumerate(self.controls)
        ]
        null = self.null
        fixed = (len(null.sizes), self.ties, null.other_curve) if sliders else null
        return {
            "view": "sizes",
            "family": repr((null.design_name, null.test, fixed, self.look)),
            "sliders": sliders,
            "values": self.values,
            "link": " = ".join(each.symbol for each in self.controls) if sliders[1:] else None,
            "isLinked": self.is_linked,
            "isQuick": self.is_quick,
            "frames": {",".join(map(str, values)): frame for values, frame in frames.items()},
        }
