"""What every simulation of power is made of: curves, and their table."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

import numpy as np

from moodviz.basics.arrays import Floats, read_only
from moodviz.basics.formatting import probability
from moodviz.basics.frames import Tabulated
from moodviz.basics.options import EXACT_METHODS, Alternative, Method
from moodviz.errors import InputError
from moodviz.statistics import TWO_SAMPLES

F_TEST, BROWN_FORSYTHE, T_TEST = "f", "brown-forsythe", "t"
_OTHER_LABELS = {F_TEST: "F test", BROWN_FORSYTHE: "Brown–Forsythe", T_TEST: "Student's t"}
MOST_OBSERVATIONS = 3e8  # over all points and replicates: under a minute
Z_95 = 1.96  # standard errors in half of a 95% interval
BLOCK_CELLS = 2**17


@dataclass(frozen=True, eq=False)
class PowerCurve:
    test: str  # or "f", "brown-forsythe" or "t"
    critical: Literal["exact", "normal", "f", "t"]  # where its critical values come from
    power: Floats  # the share of replicates that rejected, at each ratio or shift
    standard_error: Floats
    size: float | None  # under its null hypothesis; None where only simulation can tell
    method: Method = "exact"  # how a rank test's critical values and size were found
    centred: bool = False  # whether each sample was first centred on its own median
    own_label: str = field(default="", kw_only=True)  # if not that of the test of two samples
    # False if the test's null hypothesis is false even at shift 0. It then has no size here.
    null_holds: bool = field(default=True, kw_only=True)

    @property
    def label(self) -> str:
        if label := self.own_label or _OTHER_LABELS.get(self.test):
            return label
        statistic = TWO_SAMPLES.tests[self.test]
        label = f"{statistic.label}, centred" if self.centred else statistic.label
        return f"{label}, {statistic.curve} approximation" if self.critical == "normal" else label

    @property
    def size_text(self) -> str:
        if self.size is None:
            return "not known" if self.null_holds else "does not apply"
        return probability(self.size) if self.method in EXACT_METHODS else f"about {self.size:.2g}"


class Study(Tabulated):
    """Curves over the sizes of one `effect`, all from the same draws."""

    effect: ClassVar[str]
    population: str
    alpha: float
    alternative: Alternative
    replicates: int
    curves: tuple[PowerCurve, ...]

    @property
    def effects(self) -> Floats:
        raise NotImplementedError

    def _columns(self) -> dict[str, Any]:
        return {
            "test": [curve.label for curve in self.curves for _ in self.effects],
            self.effect: np.tile(self.effects, len(self.curves)),
            "power": np.concatenate([curve.power for curve in self.curves]),
            "standard_error": np.concatenate([curve.standard_error for curve in self.curves]),
            "size": [curve.size for curve in self.curves for _ in self.effects],
        }

    def _shown(self) -> dict[str, Any]:
        powers = np.array([curve.power for curve in self.curves]).T
        return {"test": [curve.label for curve in self.curves]} | {
            f"{self.effect} {effect:.3g}": [f"{p:.0%}" for p in column]
            for effect, column in zip(self.effects, powers, strict=True)
        }

    def curve(self, test: str, normal: bool = False) -> PowerCurve:
        for curve in self.curves:
            if curve.test == test and (curve.critical == "normal") == normal:
                return curve
        raise InputError(f"This study has no such curve for {test!r}.")


def shares(hits: Floats, replicates: int) -> tuple[Floats, Floats]:
    """Counts as shares of the replicates, and their standard errors."""
    power = read_only(hits / replicates)
    return power, read_only(np.sqrt(power * (1 - power) / replicates))
