"""How often the tests of spread reject, by simulation."""

from __future__ import annotations  # so that help() shows the types by their names

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from moodviz.basics import options
from moodviz.basics.arrays import Bools, Floats, Ints, read_only
from moodviz.basics.formatting import probability
from moodviz.basics.frames import Tabulated
from moodviz.basics.options import EXACT_METHODS, Alternative, Center, LookupMethod, Method, Seed
from moodviz.basics.stopping import checkpoint
from moodviz.distribution.adequacy import normal_limits, per_tail, sides
from moodviz.distribution.null import Null
from moodviz.distribution.untied import keys_at
from moodviz.errors import InputError, TooLargeError
from moodviz.samples.observations import numbers
from moodviz.samples.pooled import Pooled
from moodviz.statistics import SPREAD_TESTS, TWO_SAMPLES, rank_statistic_named
from moodviz.teaching.populations import POPULATIONS
from moodviz.teaching.rejection import Rejection

F_TEST, BROWN_FORSYTHE = "f", "brown-forsythe"
_OTHER_LABELS = {F_TEST: "F test", BROWN_FORSYTHE: "Brown–Forsythe"}
RATIOS = (1.0, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0, 3.5, 4.0)
_MOST_OBSERVATIONS = 3e8  # over all ratios and replicates: under a minute
_BLOCK_CELLS = 2**17


@dataclass(frozen=True, eq=False)
class PowerCurve:
    test: str  # or "f", or "brown-forsythe"
    critical: Literal["exact", "normal", "f"]  # where its critical values come from
    power: Floats  # the share of replicates that rejected, at each ratio
    standard_error: Floats
    size: float | None  # under identical populations; None where only simulation can tell
    method: Method = "exact"  # how a rank test's critical values and size were found
    centred: bool = False  # whether each sample was first centred on its own median

    @property
    def label(self) -> str:
        if self.test in _OTHER_LABELS:
            return _OTHER_LABELS[self.test]
        statistic = TWO_SAMPLES.tests[self.test]
        label = f"{statistic.label}, centred" if self.centred else statistic.label
        return f"{label}, {statistic.curve} approximation" if self.critical == "normal" else label

    @property
    def size_text(self) -> str:
        if self.size is None:
            return "not known"
        return probability(self.size) if self.method in EXACT_METHODS else f"about {self.size:.2g}"


@dataclass(frozen=True, eq=False)
class PowerStudy(Tabulated):
    m: int
    n: int
    population: str
    shift: float
    alpha: float
    alternative: Alternative
    replicates: int
    ratios: Floats
    curves: tuple[PowerCurve, ...]

    def _columns(self) -> dict[str, Any]:
        return {
            "test": [curve.label for curve in self.curves for _ in self.ratios],
            "ratio": np.tile(self.ratios, len(self.curves)),
            "power": np.concatenate([curve.power for curve in self.curves]),
            "standard_error": np.concatenate([curve.standard_error for curve in self.curves]),
            "size": [curve.size for curve in self.curves for _ in self.ratios],
        }

    def _shown(self) -> dict[str, Any]:
        powers = np.array([curve.power for curve in self.curves]).T
        return {"test": [curve.label for curve in self.curves]} | {
            f"ratio {ratio:.3g}": [f"{p:.0%}" for p in column]
            for ratio, column in zip(self.ratios, powers, strict=True)
        }

    def curve(self, test: str, normal: bool = False) -> PowerCurve:
        for curve in self.curves:
            if curve.test == test and (curve.critical == "normal") == normal:
                return curve
        raise InputError(f"This study has no such curve for {test!r}.")


@dataclass(frozen=True)
class _Region:
    """A test rejects at keys up to `lower` and from `upper` on."""

    test: str
    critical: Literal["exact", "normal"]
    lower: float
    upper: float
    size: float
    method: Method

    def rejections(self, keys: Ints) -> int:
        return int(np.count_nonzero((keys <= self.lower) | (keys >= self.upper)))


def _region(rejection: Rejection, critical: Literal["exact", "normal"]) -> _Region:
    problem, values = rejection.null.problem, rejection.values
    if critical == "exact":
        lower = -math.inf if values.lower is None else keys_at(problem, values.lower)[1]
        upper = math.inf if values.upper is None else keys_at(problem, values.upper)[0]
        size, method = rejection.size, values.method
    else:
        limits, found = normal_limits(problem, values.alpha), rejection.true_size()
        lower, upper, size, method = (
            math.floor(limits[0]),
            math.ceil(limits[1]),
            found.size,
            found.method,
        )
    small, large = sides(rejection.statistic, rejection.alternative)
    return _Region(
        values.test,
        critical,
        lower if small else -math.inf,
        upper if large else math.inf,
        size,
        method,
    )


def _f_test(m: int, n: int, alpha: float, alternative: Alternative) -> Callable[[Floats], Bools]:
    from scipy.special import fdtri  # slow to import, and most requests do without

    tail = per_tail(alpha, alternative)
    lower = fdtri(m - 1, n - 1, tail) if alternative != "greater" else -math.inf
    upper = fdtri(m - 1, n - 1, 1 - tail) if alternative != "less" else math.inf
    return lambda variance_ratio: (variance_ratio <= lower) | (variance_ratio >= upper)


def _brown_forsythe(
    x: Floats, y: Floats, scales: Floats, alpha: float, alternative: Alternative
) -> Ints:
    """Rejections at each scale of x by Student's t on the distances from each sample's median.

    Brown and Forsythe (1974), Journal of the American Statistical Association 69, 364-367.
    """
    from scipy.special import stdtrit

    (m, n), scale = (x.shape[1], y.shape[1]), scales[:, np.newaxis]
    a, b = (abs(each - np.median(each, axis=1, keepdims=True)) for each in (x, y))
    squares = scale**2 * m * a.var(axis=1) + n * b.var(axis=1)
    error = np.sqrt(squares / (m + n - 2) * (1 / m + 1 / n))
    excess = scale * a.mean(axis=1) - b.mean(axis=1)
    excess = {"two-sided": abs(excess), "greater": excess, "less": -excess}[alternative]
    # Two values are equally far from their median, so at 2 + 2 there is no test.
    rejects = excess > -stdtrit(m + n - 2, per_tail(alpha, alternative)) * error
    return np.asarray(rejects.sum(axis=1) * (m + n > 4))


def simulate_power(
    m: int,
    n: int,
    ratios: Iterable[float] = RATIOS,
    *,
    population: str = "normal",
    shift: float = 0.0,
    alpha: float = 0.05,
    alternative: Alternative = "two-sided",
    tests: Iterable[str] = SPREAD_TESTS,
    normal: bool = False,
    replicates: int = 5000,
    rng: Seed = 0,
    brown_forsythe: bool = False,
    method: LookupMethod = "exact",
    center: Center | None = None,
) -> PowerStudy:
    """Simulate how often each test of spread rejects, beside the F test.

    All curves use the same draws, so their differences are more precise than their standard errors
    suggest.

    Parameters
    ----------
    m, n : int
        The sizes of x and y.
    ratios : list of float, optional
        How many times wider the population of x is than that of y.
    population : {"normal", "uniform", "heavy-tailed", "skewed"}
        That of y. It has median 0 and standard deviation 1.
    shift : float, default 0
        It is added to x.
    alpha : float, default 0.05
        A two-sided test puts half in each tail.
    alternative : {"two-sided", "less", "greater"}
    tests : list of str, optional
        Rank tests, which use their exact critical values; by default those of spread.
    normal : bool, default False
        Whether to add each rank test with the normal approximation's critical values.
    replicates : int, default 5000
    rng : int or numpy.random.Generator, default 0
    brown_forsythe : bool, default False
        Whether to add that test, in its usual form with Student's t.
    method : {"exact", "auto", "quick"}
        As in `critical_values`.
    center : {None, "median"}
        With "median", the rank tests see each sample less its own median.

    Returns
    -------
    PowerStudy
        Its `curve(test)` has the `power` at each ratio, with its `standard_error`.

    References
    ----------
    Brown and Forsythe (1974), JASA 69, 364-367.

    Examples
    --------
    >>> study = simulate_power(15, 15, ratios=[1, 2], tests=["mood"])
    >>> study.curve("mood").power.round(1).tolist()
    [0.0, 0.5]
    """
    m, n = options.whole_number("m", m, least=2), options.whole_number("n", n, least=2)
    replicates = options.whole_number("replicates", replicates)
    options.check_choice("method", method, options.LOOKUP_METHODS)
    options.check_choice("center", center, (None, "median"))
    options.check_choice("population", population, POPULATIONS)
    options.check_choice("alternative", alternative, options.ALTERNATIVES)
    alpha, shift = (
        float(options.significance_level(alpha)),
        float(options.exact_decimal("shift", shift)),
    )
    scales = numbers("ratios", ratios)
    if scales.min() < 1e-6 or scales.max() > 1e6 or abs(shift) > 1e6:
        raise InputError("ratios must lie between 1e-6 and 1e6, and shift between -1e6 and 1e6.")
    if replicates * len(scales) * (m + n) > _MOST_OBSERVATIONS:
        raise TooLargeError("This simulation would take too long. Use fewer replicates or ratios.")
    generator, untied = options.generator(rng), Pooled.untied(m, n)
    names = [tests] if isinstance(tests, str) else tests
    scored = {each.name: each.scored(untied) for each in map(rank_statistic_named, names)}
    regions = []
    for name in scored:
        TWO_SAMPLES.tests[name].check_alternative(alternative)
        rejection = Rejection.of(Null(name, (m, n)), alpha, alternative, method=method)
        regions += [
            _region(rejection, "exact"),
            *([_region(rejection, "normal")] if normal else []),
        ]
    f_rejects = _f_test(m, n, alpha, alternative)

    hits = np.zeros((len(regions) + 2, len(scales)))
    block = max(1, _BLOCK_CELLS // (m + n))
    for done in range(0, replicates, block):
        checkpoint()
        draws = POPULATIONS[population].draw(generator, (min(block, replicates - done), m + n))
        x, y = draws[:, :m], draws[:, m:]
        variance_ratio = x.var(axis=1, ddof=1) / y.var(axis=1, ddof=1)
        if brown_forsythe:
            hits[-2] += _brown_forsythe(x, y, scales, alpha, alternative)
        if center:
            x, y = (each - np.median(each, axis=1, keepdims=True) for each in (x, y))
        for column, scale in enumerate(scales):
            moved = scale * x + (0 if center else shift)
            in_x = np.argsort(np.hstack([moved, y]), axis=1) < m  # by rank
            keys = {name: each.keys(in_x) for name, each in scored.items()}
            hits[:-2, column] += [region.rejections(keys[region.test]) for region in regions]
            hits[-1, column] += np.count_nonzero(f_rejects(scale**2 * variance_ratio))

    power = read_only(hits / replicates)
    errors = read_only(np.sqrt(power * (1 - power) / replicates))
    curves = [
        PowerCurve(
            r.test,
            r.critical,
            power[i],
            errors[i],
            None if center else r.size,
            r.method,
            bool(center),
        )
        for i, r in enumerate(regions)
    ]
    if brown_forsythe:
        curves.append(PowerCurve(BROWN_FORSYTHE, "f", power[-2], errors[-2], None))
    curves.append(
        PowerCurve(F_TEST, "f", power[-1], errors[-1], alpha if population == "normal" else None)
    )
    return PowerStudy(
        m, n, population, shift, alpha, alternative, replicates, read_only(scales), tuple(curves)
    )
