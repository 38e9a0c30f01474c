"""How often the tests of spread reject, by simulation."""

from __future__ import annotations  # so that help() shows the types by their names

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from moodviz.basics import options
from moodviz.basics.arrays import Bools, Floats, Ints, read_only
from moodviz.basics.cache import cached
from moodviz.basics.options import Alternative, Center, LookupMethod, Seed
from moodviz.basics.stopping import checkpoint
from moodviz.distribution.adequacy import per_tail, sides
from moodviz.distribution.null import Null
from moodviz.errors import InputError, TooLargeError
from moodviz.samples.observations import numbers
from moodviz.samples.pooled import Pooled
from moodviz.statistics import SPREAD_TESTS, TWO_SAMPLES, rank_statistic_named
from moodviz.teaching.populations import POPULATIONS
from moodviz.teaching.power_curves import (
    BLOCK_CELLS,
    BROWN_FORSYTHE,
    F_TEST,
    MOST_OBSERVATIONS,
    PowerCurve,
    Study,
    shares,
)
from moodviz.teaching.regions import Region, exact_region, normal_region
from moodviz.teaching.rejection import Rejection

RATIOS = (1.0, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0, 3.5, 4.0)


@dataclass(frozen=True, eq=False)
class PowerStudy(Study):
    effect = "ratio"

    m: int
    n: int
    population: str
    shift: float
    alpha: float
    alternative: Alternative
    replicates: int
    ratios: Floats
    curves: tuple[PowerCurve, ...]

    @property
    def effects(self) -> Floats:
        return self.ratios


@cached
def _exact_region(
    null: Null, alpha: float, alternative: Alternative, method: LookupMethod
) -> Region:
    level = per_tail(alpha, alternative, null.statistic.one_tailed)
    used = sides(null.statistic, alternative)
    return exact_region(null.test, null.problem, level, used, method, as_printed=True)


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
    if replicates * len(scales) * (m + n) > MOST_OBSERVATIONS:
        raise TooLargeError("This simulation would take too long. Use fewer replicates or ratios.")
    generator, untied = options.generator(rng), Pooled.untied(m, n)
    names = [tests] if isinstance(tests, str) else tests
    scored = {each.name: each.scored(untied) for each in map(rank_statistic_named, names)}
    regions = []
    for name in scored:
        TWO_SAMPLES.tests[name].check_alternative(alternative)
        null = Null(name, (m, n))
        regions.append(_exact_region(null, alpha, alternative, method))
        if normal:
            regions.append(normal_region(Rejection.of(null, alpha, alternative, method=method)))
    f_rejects = _f_test(m, n, alpha, alternative)

    hits = np.zeros((len(regions) + 2, len(scales)))
    block = max(1, BLOCK_CELLS // (m + n))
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

    power, errors = shares(hits, replicates)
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
