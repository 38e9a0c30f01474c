"""Independent draws whose expected count is the sample size and whose expected sum is a target."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from moodviz.basics.arrays import Floats, Ints
from moodviz.engines.checks import FailedCheckError
from moodviz.engines.problems.subsets import SumProblem

_MANY_UNTIED = 100
_SURE = 30  # an item whose log odds rise by this much is as good as drawn


@dataclass(frozen=True, eq=False)
class Tilt:
    """An item with score s is drawn with probability p = logistic(a + slope * s)."""

    scores: Ints  # measured from `centre`, which makes the count and the sum uncorrelated
    counts: Ints
    size: int
    centre: int
    coarseness: int  # the scores that occur once are multiples of this
    slope: float
    p: Floats
    q: Floats  # 1 - p, to full relative precision
    anchor: int  # the sum of the scores that are as good as drawn
    log_factor_at_anchor: float
    complete: bool = True  # False if some items are left out

    def part(self, which: Ints) -> "Tilt":
        """Some of the items, for their factor of the characteristic function."""
        scores, counts, p, q = (
            column[which] for column in (self.scores, self.counts, self.p, self.q)
        )
        return replace(
            self, scores=scores, counts=counts, p=p, q=q, complete=len(scores) == len(self.scores)
        )

    def centred(self, key: int) -> int:
        return key - self.centre * self.size

    def log_factor(self, key: int) -> float:
        """log of P(sum = key) among subsets, over the tilted P(count = size and sum = key)."""
        return self.log_factor_at_anchor - self.slope * (self.centred(key) - self.anchor)

    def check_mass(self, problem: SumProblem) -> None:
        """Undoing the tilt must give every arrangement 1 / C(N, m). Try it on the lowest."""
        drawn = np.clip(self.size - (np.cumsum(self.counts) - self.counts), 0, self.counts)
        left = self.counts - drawn
        tilted = float((drawn * np.log(self.p) + left * np.log(self.q)).sum())
        log_mass = tilted + self.log_factor(problem.bounds[0]) + problem.log_arrangements
        if not abs(log_mass) <= 1e-10 * (1 + abs(tilted) + problem.total):
            raise FailedCheckError(f"The tilt changes the total mass by exp({log_mass}).")

    @property
    def weights(self) -> Floats:
        """Each group's share of the variance of the count."""
        return np.asarray(self.counts * self.p * self.q)

    @property
    def deviation(self) -> float:
        return math.sqrt(float((self.weights * self.scores.astype(float) ** 2).sum()))

    def cumulant(self, exponents: Floats | float) -> float:
        """log E exp(Σ exponents of the drawn items)."""
        with np.errstate(divide="ignore"):
            terms = np.logaddexp(np.log(self.q), np.log(self.p) + exponents)
        return float((self.counts * terms).sum())


def _logistic(logit: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(-np.clip(logit, -700, 700))))


def _stirling_error(n: int) -> float:
    """log n! less Stirling's formula."""
    if n < 40:
        return math.lgamma(n + 1) - (n + 0.5) * math.log(n) + n - 0.5 * math.log(2 * math.pi)
    return 1 / (12 * n) - 1 / (360 * n**3) + 1 / (1260 * n**5) - 1 / (1680 * n**7)


def _log_binomial_peak(total: int, size: int) -> float:
    """log P(count = size) at probability size / total. Differences of lgamma lose 1e-10 here."""
    rest = total - size
    errors = _stirling_error(total) - _stirling_error(size) - _stirling_error(rest)
    return errors + 0.5 * math.log(total / (2 * math.pi * size * rest))


def _solve(x: Floats, counts: Ints, size: int, target: float) -> tuple[float, float]:
    """Damped Newton steps on a convex function. Any tilt is valid, so roughly right will do."""

    def objective(a: float, b: float) -> float:
        return float((counts * np.logaddexp(0, a + b * x)).sum()) - a * size - b * target

    a, b = math.log(size / (counts.sum() - size)), 0.0
    value = objective(a, b)
    for _ in range(60):
        p = _logistic(a + b * x)
        weights = counts * p * (1 - p) + 1e-300
        middle = (weights * x).sum() / weights.sum()
        excess, surplus = (counts * p).sum() - size, (counts * p * x).sum() - target
        step_b = (surplus - middle * excess) / max((weights * (x - middle) ** 2).sum(), 1e-30)
        step_a = excess / weights.sum() - middle * step_b
        if excess * step_a + surplus * step_b < 1e-4:
            break
        for damping in 0.5 ** np.arange(30):
            if (trial := objective(a - damping * step_a, b - damping * step_b)) < value:
                a, b, value = a - damping * step_a, b - damping * step_b, trial
                break
        else:
            break
    return float(a), float(b)


def tilt_towards(problem: SumProblem, target: float | Fraction) -> Tilt:
    size, counts, span = problem.size, problem.counts, float(problem.scores[-1])
    x = problem.scores / span
    a, b = _solve(x, counts, size, float(target) / span)
    log_variances = -np.logaddexp(0, a + b * x) - np.logaddexp(0, -a - b * x)
    weights = counts * np.exp(log_variances - log_variances.max())  # else all could underflow
    centre = round(span * float((weights * x).sum() / weights.sum()))
    untied, coarseness = problem.scores[counts == 1], 1
    if len(untied) > _MANY_UNTIED:
        coarseness = int(np.gcd.reduce(np.diff(untied)))
        centre -= (centre - int(untied[0])) % coarseness
    scores, slope = problem.scores - centre, b / span

    # Measured against even odds of size / total, the terms stay small and keep their digits.
    share = size / problem.total
    base = math.log(share / (1 - share))
    level = a + slope * centre - base
    change = level + slope * scores
    # An outlier's slope · score would swamp the rest, only to cancel against the key's. Such
    # scores are taken from the key instead, as whole numbers.
    sure = change >= _SURE
    anchor = int(scores[sure].astype(object) @ counts[sure])
    gains = np.where(
        sure,
        level + np.logaddexp(math.log1p(-share) - change, math.log(share)),
        np.log1p(share * np.expm1(np.minimum(change, _SURE))),
    )
    factor = float((counts * gains).sum()) - level * size - _log_binomial_peak(problem.total, size)
    p, q = _logistic(base + change), _logistic(-base - change)
    return Tilt(scores, counts, size, centre, coarseness, slope, p, q, anchor, factor)
