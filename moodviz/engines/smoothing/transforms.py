"""The moment generating function M(b + it) of a standardised key, along a line of fixed b.

For a sum of scores it is one mean over subsets, as `draws` gives them. David's key is m W, with
W = Σd² - T²/m and T = Σd for scores d from any origin. A Gaussian integral removes the T²:

    b < 0:  exp(θW) = sqrt(-θm/π) ∫ exp(θ Σ(d - c)²) dc,
    b > 0:  exp(θW) = sqrt(m/(4πθ)) ∫ exp(-m y²/(4θ)) exp(θ Σd² + i y T) dy.

Each integrand is a sum of scores again. On these two paths its modulus does not grow with t, so
nothing large cancels, and the trapezoid rule converges like a Gaussian. The first also follows
the far lower tail, where x may huddle anywhere and the integrand has several peaks.

    θ = b + it   `theta`      c   `centres`      y   `frequencies`      d   `Items.scores`
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import NormalDist
from typing import ClassVar

import numpy as np

from moodviz.basics.arrays import Complexes, Floats, wide
from moodviz.basics.lazy import lazy
from moodviz.basics.stopping import checkpoint
from moodviz.engines import timings
from moodviz.engines.problems.signs import SignProblem
from moodviz.engines.problems.subsets import SumProblem, VarianceProblem
from moodviz.engines.smoothing.draws import Draws, Items, blocks

_CENTRES = 33  # on which the integrand's size is surveyed
_NO_MATTER = 10**5  # steps in a deviation
_LARGE_GROUPS, _MOST_GUIDES = 4, 45  # the size of a typical value's group; and a count
_SAWTOOTH = 0.55  # twice its root mean square


@dataclass(frozen=True, eq=False)
class Line(ABC):
    """M(b + it) = exp(log_scale) · values(t), leaving out terms below exp(-depth)."""

    items: Items
    b: float
    depth: float

    @property
    @abstractmethod
    def log_scale(self) -> float: ...

    @abstractmethod
    def values(self, t: Floats) -> Complexes: ...

    @abstractmethod
    def seconds(self, t: Floats) -> float: ...

    @property
    @abstractmethod
    def guide(self) -> "SumLine":
        """A sum whose spectrum has peaks like this one's, below the frequency 2π / `grain`."""

    @property
    def guides(self) -> list["SumLine"]:
        """The mean square of their spectra is about this one's."""
        return [self.guide]

    @property
    def grain(self) -> float:
        """The step of a lattice that the guide has, and this law only in part."""
        return 0.0

    @property
    def blur(self) -> float:
        """How far that lattice can move the cut that matches a tail."""
        return 0.0


@dataclass(frozen=True, eq=False)
class SumLine(Line):
    count_is_fixed: ClassVar[bool] = True

    @lazy
    def draws(self) -> Draws:
        return self.items.draws(self.b * self.items.scores)

    @property
    def log_scale(self) -> float:
        return float(self.draws.log_scale)

    def values(self, t: Floats) -> Complexes:
        scores = self.items.scores
        parts = (np.outer(t[part], scores) for part in blocks(len(t), len(scores) + 60))
        return np.concatenate([self.draws.coefficients(phases, self.depth) for phases in parts])

    def seconds(self, t: Floats) -> float:
        return len(t) * self.draws.seconds_a_row(self.depth)

    @property
    def guide(self) -> "SumLine":
        return self


@dataclass(frozen=True, eq=False)
class _SignLine(SumLine):
    """Signs are independent, so M(θ) = Π cosh(θ s / 2). `peaks` bounds it as it does any sum."""

    count_is_fixed: ClassVar[bool] = False

    @lazy
    def draws(self) -> Draws:
        real = self.b * self.items.scores
        log_cosh = np.logaddexp(real / 2, -real / 2) - math.log(2)
        return replace(self.items.draws(real, np.zeros(())), log_scale=log_cosh @ self.items.counts)

    def values(self, t: Floats) -> Complexes:
        items, lean, found = self.items, self.draws.p - self.draws.q, []
        for part in blocks(len(t), len(items.scores)):
            checkpoint()
            half = np.outer(t[part], items.scores / 2)
            terms = np.cos(half) + 1j * lean * np.sin(half)
            found.append(math.prod(terms[:, a:b].prod(axis=1) ** c for c, a, b in items.powers))
        return np.concatenate(found)

    def seconds(self, t: Floats) -> float:
        waves = len(self.items.scores) + 3 * len(self.items.powers)
        return len(t) * waves * timings.SMOOTHING_WAVE


@dataclass(frozen=True, eq=False)
class _VarianceLine(Line):
    mean: float  # of W, in its standard deviations
    symmetric: bool  # whether the scores are; the integrand is then even

    @property
    @abstractmethod
    def centre(self) -> float:
        """Where the mean of x lies under the tilt."""

    @abstractmethod
    def _half_range_and_step(self, theta: Complexes) -> tuple[Floats, Floats]: ...

    @abstractmethod
    def _integrand(self, theta: Complexes, offsets: Floats) -> Complexes: ...

    def _about(self, centre: float) -> SumLine:
        items = self.items
        return SumLine(
            Items((items.scores - centre) ** 2, items.counts, items.m), self.b, self.depth
        )

    @lazy
    def guide(self) -> SumLine:
        return self._about(self.centre)

    @property
    def guides(self) -> list[SumLine]:
        """Large tie groups fall into phase only for some means of x, so many of those are tried."""
        items, weights = self.items, self.guide.draws.weights
        if wide(items.counts) @ items.counts < _LARGE_GROUPS * items.total:
            return [self.guide]
        d = items.scores - np.average(items.scores, weights=weights)
        means = NormalDist(self.centre, math.sqrt(weights @ d**2) / items.m + 1e-12)
        count = _MOST_GUIDES if len(d) < 30 else _MOST_GUIDES // 5
        centres = [means.inv_cdf((i + 0.5) / count) for i in range(count)]
        return [self._about(centre) for centre in centres]

    @property
    def grain(self) -> float:
        """Given T, the sum of squared ranks moves in steps of 2."""
        return float(2 * (np.ptp(self.items.scores) / (self.items.total - 1)) ** 2)

    @lazy
    def blur(self) -> float:
        """Each value that T can take, given the key and the large tie groups, errs on its own."""
        items, d = self.items, self.items.scores - self.centre
        free = items.counts < max(4, items.total / 20)
        root = np.sqrt(self.guide.draws.weights[free])
        known = np.column_stack([root, root * d[free] ** 2])
        rest = (
            root * d[free] - known @ np.linalg.lstsq(known, root * d[free])[0]
            if free.any()
            else root
        )
        values_of_total = 1 + 3.5 * math.sqrt(float(rest @ rest) / (self.grain / 2))
        return _SAWTOOTH * self.grain / math.sqrt(values_of_total)

    def values(self, t: Floats) -> Complexes:
        theta = self.b + 1j * t
        reach, step = self._half_range_and_step(theta)
        right = np.ceil(reach / step).astype(int)
        left = 0 * right if self.symmetric else right
        starts = np.cumsum(left + 1 + right) - (left + 1 + right)
        node = np.repeat(np.arange(len(t)), left + 1 + right)
        offsets = (np.arange(len(node)) - (starts + left)[node]) * step[node]
        parts = blocks(len(node), len(self.items.scores) + 60)
        terms = np.concatenate([self._integrand(theta[node[i]], offsets[i]) for i in parts])
        if self.symmetric:
            terms[offsets > 0] *= 2
        return np.asarray(np.add.reduceat(terms, starts) * step * np.exp(-1j * t * self.mean))

    def seconds(self, t: Floats) -> float:
        reach, step = self._half_range_and_step(self.b + 1j * t)
        return float(
            ((1 if self.symmetric else 2) * reach / step + 1).sum() + _CENTRES
        ) * self.guide.draws.seconds_a_row(self.depth)


@dataclass(frozen=True, eq=False)
class _LowerLine(_VarianceLine):
    @lazy
    def _survey(self) -> tuple[Floats, Floats, Floats]:
        """Centres that span all those that matter, with the level and the log size at each."""
        d = self.items.scores
        bell = math.sqrt(self.depth / (-self.b * self.items.m))
        low, high = d.min() - bell, d.max() + bell
        while True:
            centres = np.linspace(low, high, _CENTRES)
            real = self.b * (d - centres[:, np.newaxis]) ** 2
            levels = self.items.level(real)
            sizes = self.items.draws(real, levels).log_scale
            first, last = np.flatnonzero(sizes > sizes.max() - self.depth)[[0, -1]]
            kept = slice(max(first - 1, 0), last + 2)
            if last - first > _CENTRES // 4:
                return centres[kept], levels[kept], sizes[kept]
            low, high = centres[kept][[0, -1]]

    @property
    def _middle(self) -> float:
        return 0.0 if self.symmetric else float(self._survey[0].mean())

    @property
    def centre(self) -> float:
        centres, _, sizes = self._survey
        return float(np.average(centres, weights=np.exp(sizes - sizes.max())))

    @property
    def log_scale(self) -> float:
        return float(self._survey[2].max()) - self.b * self.mean

    def _half_range_and_step(self, theta: Complexes) -> tuple[Floats, Floats]:
        step = np.pi / abs(theta) * math.sqrt(-self.b / (self.items.m * self.depth))
        return np.full(len(theta), abs(self._survey[0] - self._middle).max()), step

    def _integrand(self, theta: Complexes, offsets: Floats) -> Complexes:
        surveyed, levels, sizes = self._survey
        centres = self._middle + offsets
        squares = (self.items.scores - centres[:, np.newaxis]) ** 2
        # A level changes with c by about -b c², which interpolation would follow poorly.
        level = np.interp(centres, surveyed, levels + self.b * surveyed**2) - self.b * centres**2
        draws = self.items.draws(self.b * squares, level)
        means = draws.coefficients(theta.imag[:, np.newaxis] * squares, self.depth)
        return np.asarray(
            np.sqrt(-theta * self.items.m / np.pi) * np.exp(draws.log_scale - sizes.max()) * means
        )

    def seconds(self, t: Floats) -> float:
        return 1.5 * super().seconds(t)


@dataclass(frozen=True, eq=False)
class _UpperLine(_VarianceLine):
    @lazy
    def centre(self) -> float:
        """The origin at which T has the mean 0, by Newton's steps on a convex function."""
        items, centre = self.items, 0.0
        for _ in range(30):
            d = items.scores - centre
            draws = items.draws(self.b * d**2)
            total, w = float(draws.p * items.counts @ d), draws.weights
            variance = float(w @ (d - w @ d / w.sum()) ** 2)
            if total**2 < 0.1 * variance:
                break
            centre += 0.8 * total / (items.m + 2 * self.b * variance)
        return centre

    @property
    def log_scale(self) -> float:
        return self.guide.log_scale - self.b * self.mean

    def _half_range_and_step(self, theta: Complexes) -> tuple[Floats, Floats]:
        d, m, draws = self.items.scores - self.centre, self.items.m, self.guide.draws
        largest_total = math.sqrt(2 * self.depth * (draws.weights @ d**2)) + abs(d).max()
        step = 2 * np.pi / (largest_total + math.sqrt(self.depth * m / self.b))
        return 2 * abs(theta) * math.sqrt(self.depth / (self.b * m)), np.full(len(theta), step)

    def _integrand(self, theta: Complexes, offsets: Floats) -> Complexes:
        d, m, frequencies = self.items.scores - self.centre, self.items.m, offsets
        phases = np.outer(theta.imag, d**2) + np.outer(frequencies, d)
        bell = np.sqrt(m / (4 * np.pi * theta)) * np.exp(-m * frequencies**2 / (4 * theta))
        return np.asarray(bell * self.guide.draws.coefficients(phases, self.depth))


Transformable = SumProblem | SignProblem | VarianceProblem


class Transform:
    """Of (key - mean) / deviation."""

    def __init__(self, problem: Transformable, depth: float) -> None:
        self.problem, self.depth = problem, depth
        top = int(problem.scores[-1])
        shares = (problem.scores / top).astype(float)
        if not isinstance(problem, SignProblem):
            shares -= shares @ problem.counts / problem.total
        if isinstance(problem, VarianceProblem):
            scale, m = top * math.sqrt(problem.m / problem.deviation), problem.m
        else:
            scale = float(top / problem.deviation)
            m = problem.size if isinstance(problem, SumProblem) else (problem.total + 1) // 2
        self.items = Items.of(shares * scale, problem.counts, m)
        # How far floats can move a sum. Beside a wild value that can be as far as the rest spread.
        self.rounding = 2 * m * math.ulp(scale)

    def line(self, b: float) -> Line:
        if isinstance(self.problem, SignProblem):
            return _SignLine(self.items, b, self.depth)
        if isinstance(self.problem, SumProblem):
            return SumLine(self.items, b, self.depth)
        scores, counts = self.problem.scores, self.problem.counts
        mean = float(self.problem.moments[0] / self.problem.deviation)
        symmetric = bool(
            (scores + scores[::-1] == scores[-1]).all() and (counts == counts[::-1]).all()
        )
        return (_UpperLine if b > 0 else _LowerLine)(self.items, b, self.depth, mean, symmetric)

    @lazy
    def _residues(self) -> Floats:
        """For David's key: the joint distribution of Σs and Σs², each modulo 8."""
        problem = self.problem
        assert isinstance(problem, VarianceProblem)
        roots_of_unity = np.exp(2j * np.pi * np.arange(8) / 8)
        # The frequencies for the count, the sum and the sum of squares; and a score's residue.
        a, b, c, s = np.ogrid[:8, :8, :8, :8]
        chance = problem.m / problem.total  # with which each score is taken, independently
        factors = 1 + chance * (roots_of_unity[(a + b * s + c * s * s) % 8] - 1)
        sizes = np.bincount(problem.scores % 8, problem.counts, 8).astype(int)
        given_the_count = np.fft.fftn((factors**sizes).prod(axis=3))[problem.m % 8].real
        return np.asarray(given_the_count / given_the_count.sum())

    def edge(self, key: int, upper: bool) -> float:
        """Where a smooth curve must be cut to match the tail that ends at a key and includes it.

        This is the continuity correction. For a sum it is half a step.
        """
        problem, inwards = self.problem, -1 if upper else 1
        if not isinstance(problem, VarianceProblem):
            return problem.z(key + inwards * (problem.slack + Fraction(1, 2)))
        if problem.deviation > _NO_MATTER * 8 * problem.m:
            return problem.z(key)
        excess = float(key - problem.moments[0]) + inwards * self._half_step(
            problem.m, key, inwards
        )
        return excess / float(problem.deviation)

    def _half_step(self, m: int, key: int, inwards: int) -> float:
        """For David's key, m Σs² - (Σs)², which has no one step.

        Given Σs, and Σs² modulo 8, the keys lie on a lattice with the step 8m. Its last point in
        the tail falls short of `key` by some amount, and its cut is half a step from that point.
        This is the mean of those cuts, measured from `key`.
        """
        step = 8 * m
        sums, squares = np.ogrid[:step, :8]  # Σs modulo 8m, and Σs² modulo 8
        shortfall = (inwards * (key % step - m * squares + sums**2)) % step
        # The m values of Σs that agree modulo 8 are taken as equally likely.
        by_residues = shortfall.reshape(m, 8, 8).mean(axis=0)
        return step / 2 - float((by_residues * self._residues).sum())
