"""Tail probabilities from spectra, each held to its tolerance."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from moodviz.basics.cache import CACHE
from moodviz.basics.formatting import SMALLEST_P
from moodviz.basics.options import Method
from moodviz.engines import checks, timings
from moodviz.engines.effort import Effort
from moodviz.engines.null import Bracketed, NullDistribution
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.signs import SignProblem
from moodviz.engines.problems.subsets import SumProblem
from moodviz.engines.smoothing import spectrum, tilt
from moodviz.engines.smoothing.spectrum import Spectrum
from moodviz.engines.smoothing.transforms import Transform, Transformable
from moodviz.errors import TooLargeError

# The relative errors that a p-value may have: for sums, for David's V, and for either below TINY.
SUM_ERROR, VARIANCE_ERROR, TINY, TINY_ERROR = 1e-4, 1e-3, 1e-6, 0.2
# The error that a spectrum reports may be that many times larger, because it is usually well above
# the true one. Of a guaranteed error the cut-off alone takes 0.7.
_ESTIMATED_WIDER, _GUARANTEED_WIDER = 2.5, 1.55
# An estimated error can be too small: counting has shown true errors of 3.5 times as much.
_ESTIMATE_MARGIN = 5
_SMALL_TIE, _FEW_SCORES = 4, 25
# Peaks are looked for up to this node. Any scores may lie near a lattice, whose peak at node j
# moves a far tail by about 20 / j of itself. Further out, that is well within half the error.
_SUM_REACH, _VARIANCE_REACH = 2**20, 2**16
# A picture or a critical value needs less: this share of a tail, or of FAINT if that is more.
ROUGH_ERROR, FAINT = 5e-3, 1e-3
_ROUGH_SECONDS = 0.22  # for each side
_LEAD = 1.8  # deviations from the mean: the formula has a pole at b = 0


def _refusal() -> TooLargeError:
    return TooLargeError("This distribution is too lumpy, or too large, to be smoothed.")


def _transform(problem: Problem, depth: float, effort: Effort) -> Transform:
    if not isinstance(problem, Transformable) or not problem.deviation:
        raise _refusal()
    a_score = timings.SMOOTHING_SUM_SCORE if problem.is_linear else timings.SMOOTHING_VARIANCE_SCORE
    if a_score * len(problem.scores) > effort.seconds:
        raise _refusal()
    return Transform(problem, depth + math.log(problem.total) / 4)


def _tilt(transform: Transform, x: float, upper: bool, effort: Effort) -> tilt.Tilted | None:
    problem = transform.problem
    target = max(abs(x), min(_LEAD, abs(problem.z(problem.bounds[upper])) / 2))
    return tilt.towards(transform, target if upper else -target, effort)


def _is_rational(problem: Problem) -> bool:
    """Other scores are rounded to a lattice about as fine as a float's."""
    return problem.deviation < 1e13


def _defies_estimates(problem: Problem) -> bool:
    """Large ties among rational or few scores give a sum wide or rare peaks, which probes miss."""
    if not isinstance(problem, SumProblem | SignProblem) or problem.counts.max() <= _SMALL_TIE:
        return False
    return _is_rational(problem) or len(problem.scores) < _FEW_SCORES


def _next_key(problem: Problem, key: int, upper: bool) -> int:
    """The key at which the opposite tail is the complement of this one."""
    return key + (-1 if upper else 1) * (1 + 2 * problem.slack)


def _read(known: Spectrum, key: int, upper: bool) -> tuple[float, float]:
    """A tail and its error, from a spectrum of either side."""
    transform = known.tilted.transform
    if upper == (known.tilted.b > 0):
        return known.tail(transform.edge(key, upper))
    p, error = known.tail(transform.edge(_next_key(transform.problem, key, upper), not upper))
    return 1 - p, error


def _past_the_end(problem: Problem, key: int, upper: bool) -> float | None:
    lowest, highest = problem.bounds
    if upper:
        key -= problem.slack
        return None if lowest < key <= highest else float(key <= lowest)
    key += problem.slack
    return None if lowest <= key < highest else float(key >= highest)


class SmoothedTails(NullDistribution):
    """For p-values. A query raises `TooLargeError` if it cannot be trusted within the effort."""

    method: Method = "smoothed"

    def __init__(self, problem: Problem, effort: Effort, surely_to: float | None = None) -> None:
        """With `surely_to`, that is the tolerance, and no estimated bracket is tried."""
        self.problem, self._effort, self._surely = problem, effort, surely_to is not None
        self._is_sum = problem.is_linear
        self._tolerance = surely_to or (SUM_ERROR if self._is_sum else VARIANCE_ERROR)
        self._transform = _transform(problem, 25 if self._is_sum else 19, effort)
        self._spectra: list[Spectrum] = []

    def _trusted(self, known: Spectrum, key: int, upper: bool) -> Bracketed | None:
        p, error = _read(known, key, upper)
        allowed = (
            p * self._tolerance * (_GUARANTEED_WIDER if known.guaranteed else _ESTIMATED_WIDER)
        )
        if not known.guaranteed:  # a peak beyond all that was searched could add this much
            error = max(error, min(p, 1 - p) * self._tolerance / 2)
        if not (error <= (TINY_ERROR * p if p + error < TINY else allowed) and 0 < p <= 1 + error):
            return None
        if not known.guaranteed:
            error *= _ESTIMATE_MARGIN
        return Bracketed(min(p, 1.0), max(p - error, 0.0), min(p + error, 1.0), known.guaranteed)

    def _new_spectra(self, tilted: tilt.Tilted, x: float) -> Iterator[Spectrum | None]:
        """With a guaranteed bracket if that is to be had, and then with an estimated one."""
        z = (x - tilted.mean) / tilted.deviation
        # About what the tail is, as a share of Chernoff's bound.
        share = math.exp(-min(z * z / 2, 8)) / (1 + 2.5 * abs(tilted.b) * tilted.deviation)
        allowed = self._tolerance * share * (3 if tilted.log_chernoff(x) < math.log(TINY) else 0.3)
        period = tilted.period(x, tilted.log_chernoff(x) + math.log(allowed / 40))
        step = float(1 / self.problem.deviation)
        if self._is_sum:
            with self._effort.part(0.85) as most:
                found = spectrum.guaranteed(tilted, period, step, self._tolerance, allowed, most)
            yield found
        if self._surely or _defies_estimates(self.problem):
            return
        reach = _SUM_REACH if self._is_sum else _VARIANCE_REACH
        yield spectrum.estimated(
            tilted, period, step, allowed, self._effort, reach, wary=self._is_sum
        )

    def _outer(self, key: int, upper: bool) -> Bracketed:
        """The tail that lies away from the mean."""
        for known in self._spectra:
            if found := self._trusted(known, key, upper):
                return found
        x = self._transform.edge(key, upper)
        if (tilted := _tilt(self._transform, x, upper, self._effort)) is None:
            raise _refusal()
        innermost = self.problem.z(key + (-1 if upper else 1) * self.problem.slack)
        margin = 1e-2 + abs(tilted.b) * self._transform.rounding
        bound = math.exp(min(0.0, tilted.log_chernoff(innermost) + margin))
        for new in filter(None, self._new_spectra(tilted, x) if bound > SMALLEST_P else ()):
            if (found := self._trusted(new, key, upper)) and found.low <= bound:
                self._spectra.append(new)
                return found
        if bound < TINY:
            bound = max(bound, SMALLEST_P)
            return Bracketed(bound, 0.0, bound, self._is_sum)
        raise _refusal()

    def at_most(self, key: int) -> float:
        return self.bracketed(key, upper=False).value

    def at_least(self, key: int) -> float:
        return self.bracketed(key, upper=True).value

    def bracketed(self, key: int, upper: bool) -> Bracketed:
        problem = self.problem
        key += problem.slack if upper else -problem.slack  # the rest of this module adds it back
        if (p := _past_the_end(problem, key, upper)) is not None:
            return Bracketed.exactly(p)
        with np.errstate(all="ignore"), suppress(checks.FailedCheckError):  # overflows fail checks
            if upper == (key > problem.moments[0]):
                found = self._outer(key, upper)
            else:
                found = self._outer(_next_key(problem, key, upper), not upper).complement()
            checks.check_tail(
                problem, key + (-problem.slack if upper else problem.slack), upper, found.low
            )
            return found
        raise _refusal()


def _rough_spectrum(problem: Problem, upper: bool) -> Spectrum | None:
    """One that serves its whole side, to ROUGH_ERROR."""
    effort = Effort(_ROUGH_SECONDS)
    transform = _transform(problem, 13, effort)
    with np.errstate(all="ignore"):
        if (tilted := _tilt(transform, 0.0, upper, effort)) is None:
            return None
        allowed = ROUGH_ERROR * min(0.04, 0.3 * math.exp(-tilted.log_chernoff(0.0)))
        period = tilted.period(0.0, math.log(ROUGH_ERROR * FAINT / 5))
        lumpy = len(transform.problem.scores) < transform.problem.total / 2.5
        step = float(1 / problem.deviation)
        return spectrum.estimated(tilted, period, step, allowed, effort, 2**11 if lumpy else 0)


def rough_limits(p: float) -> tuple[float, float]:
    error = ROUGH_ERROR * max(min(p, 1 - p), FAINT)
    return max(0.0, p - error), min(1.0, p + error)


class RoughTails(NullDistribution):
    """For a picture or a critical value. Raises `TooLargeError` where it cannot be trusted."""

    method: Method = "smoothed"

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def _tail(self, key: int, upper: bool) -> float:
        problem = self.problem
        if (p := _past_the_end(problem, key, upper)) is not None:
            return p
        side = key > problem.moments[0]
        entry = "rough spectrum", problem.fingerprint, side
        if known := CACHE.get(entry, lambda: [_rough_spectrum(problem, side)])[0]:
            p, error = _read(known, key, upper)
            if (
                error <= _ESTIMATED_WIDER * ROUGH_ERROR * max(min(p, 1 - p), FAINT)
                and -error <= p <= 1 + error
            ):
                return min(max(p, 0.0), 1.0)
        raise _refusal()

    def bracketed(self, key: int, upper: bool) -> Bracketed:
        p = self.at_least(key) if upper else self.at_most(key)
        return Bracketed(p, *rough_limits(p), guaranteed=False)

    def at_most(self, key: int) -> float:
        return self._tail(key - self.problem.slack, upper=False)

    def at_least(self, key: int) -> float:
        return self._tail(key + self.problem.slack, upper=True)
