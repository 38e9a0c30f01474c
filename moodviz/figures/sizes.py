"""The Distribution page's frames: its answer, figure and notes at one setting of the sliders."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from moodviz.basics.cache import cached
from moodviz.basics.formatting import big_count, number, probability
from moodviz.basics.options import Alternative
from moodviz.distribution.histogram import Histogram, finest_histogram
from moodviz.distribution.null import Null
from moodviz.distribution.tail_ratios import tail_ratios
from moodviz.figures.distribution import Region, exact_beside_curve
from moodviz.figures.encoding import packed, plain, to_digits
from moodviz.figures.tail_ratios import ratios_along_the_tail
from moodviz.figures.tails import tails_of
from moodviz.statistics import Design, SizeControl, Sizes, Statistic
from moodviz.teaching import quoting
from moodviz.teaching.rejection import Rejection

LARGEST = 30  # on a slider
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


def _how_drawn(histogram: Histogram, statistic: Statistic) -> str:
    count = (
        f"{histogram.arrangements:,}"
        if histogram.arrangements
        else big_count(histogram.log10_arrangements)
    )
    parts = [_FOUND_BY[histogram.method].format(count)]
    if histogram.binned:
        why = "too many to draw" if statistic.evenly_spaced else "unevenly spaced"
        parts.append(
            f"The values are {why}, so they are grouped in bins {number(histogram.width, 4)} wide."
        )
    if not histogram.complete:
        parts.append("The far ends of the tails are not drawn.")
    if histogram.deviation:
        parts.append(
            f"The {statistic.curve_name} density is multiplied by the bars' spacing to fit their "
            "axis."
        )
    if histogram.deviation and not histogram.draws:  # whose gap would be mostly their own noise
        where = "" if histogram.listed else " at the bins' edges"
        parts.append(
            f"The largest gap between the two cdfs{where} is "
            f"{probability(histogram.gap, histogram.interval(histogram.gap))}."
        )
    return " ".join(parts)


def _distribution(null: Null, look: Look) -> dict[str, Any]:
    rejection, statistic = Rejection.of(null, look.alpha, look.alternative), null.statistic
    histogram, ratios = rejection.histogram(), tail_ratios(null, look.alternative)
    curve = statistic.curve_name
    if look.log and ratios:
        answer = quoting.far_tail(ratios, curve)
    elif histogram.deviation:
        answer = rejection.verdict()
    else:
        answer = "**Every arrangement gives the same value**, so there is nothing to approximate."
    spec = exact_beside_curve(
        histogram,
        statistic,
        str(null),
        Region.of(rejection),
        cumulative=look.view == "cdf",
        log=look.log,
        error=True,
        hover=False,
        height=496,
    )
    notes = [quoting.how_far_out(ratios, curve)] if ratios and not look.log else []
    return {
        "answer": answer,
        "spec": spec,
        "name": "distribution",
        "description": f"The distribution of {statistic.symbol} and the {curve} curve",
        "tails": tails_of(finest_histogram(null), statistic, spec["layout"]["xaxis"]["range"]),
        "notes": [*notes, _how_drawn(histogram, statistic)],
    }


def _p_values(null: Null, look: Look) -> dict[str, Any]:
    ratios, curve = tail_ratios(null, look.alternative), null.statistic.curve_name
    frame = {"answer": f"**{quoting.how_far_out(ratios, curve)}**", "notes": []}
    if not ratios:
        return frame
    title = f"{null.statistic.label}: how far off the {curve} p-value is"
    return frame | {
        "spec": ratios_along_the_tail({str(null): ratios}, curve, title),
        "name": "tail-ratios",
        "description": f"The {curve} p-value over the exact one",
        "notes": [
            f"Above 1 the {curve} p-value is too large, and understates the evidence. Below 1 it "
            "is too small, and overstates it."
        ],
    }


@cached
def _frame(null: Null, look: Look) -> str:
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

    @property
    def controls(self) -> tuple[SizeControl, ...]:
        """One that sets the size of every sample needs them to be equal."""
        shared = self.design.count_control is not None
        return () if shared and not self.is_linked else self.design.size_controls

    @property
    def values(self) -> Sizes:
        return self.null.sizes[: len(self.controls)]

    @property
    def is_quick(self) -> bool:
        """Whether the frames of all pairs of sizes take no more than seconds."""
        return self.null.statistic.evenly_spaced and not self.null.statistic.is_slow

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
        return _frame(Null.of(self.null.statistic, sizes or self.null.sizes), self.look)

    def data(self, frames: dict[Sizes, str]) -> dict[str, Any]:
        """For `browser/sizes.js`."""
        sliders = [
            {"key": each.key, "label": each.label, "symbol": each.symbol}
            | {"least": self._least(i), "most": LARGEST}
            for i, each in enumerate(self.controls)
        ]
        fixed = len(self.null.sizes) if sliders else self.null.sizes
        return {
            "view": "sizes",
            "family": repr((self.null.design_name, self.null.test, fixed, self.look)),
            "sliders": sliders,
            "values": self.values,
            "link": " = ".join(each.symbol for each in self.controls) if sliders[1:] else None,
            "isLinked": self.is_linked,
            "isQuick": self.is_quick,
            "frames": {",".join(map(str, values)): frame for values, frame in frames.items()},
        }
