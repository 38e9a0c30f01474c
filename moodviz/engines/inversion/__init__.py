"""Tails of a sum of whole-number scores, by inverting its characteristic function.

Draw item i independently with probability p_i = logistic(a + b s_i), and let C be the number
drawn and S their sum. Given C = size, every subset with the same sum is equally likely, so

    P(K = t) = exp(-a·size - b·t) · Π (1 + exp(a + b s_i)) / C(N, size) · P(C = size, S = t).

The last factor is a Fourier coefficient of φ(u, v) = Π (q_i + p_i exp(iu + iv s_i)). Inverting a
permutation test's characteristic function follows Pagano and Tritchler (1983). The tilt b centres
S near t, which keeps all the digits of a far tail.

    s_i        `Tilt.scores`       a, b     chosen by `tilt_towards`; b is `Tilt.slope`
    p_i, q_i   `Tilt.p`, `.q`      log of the factor before P(C = size, S = t)   `Tilt.log_factor`
    exp(iu)    `CountGrid.turns`   v        2π · `nodes` / `period`

`screen` finds the v at which φ can matter, and bounds it at all the others. `nodes` evaluates it
there, and `spectrum` adds up the formula. Every term that is left out has a bound, so each answer
comes with its error; when that is too large, the engine steps aside.
"""

import math
from dataclasses import dataclass, field

from moodviz.basics.formatting import SMALLEST_P
from moodviz.engines import timings
from moodviz.engines.effort import Effort
from moodviz.engines.inversion.spectrum import Frequencies, spectrum_for
from moodviz.engines.inversion.tilt import tilt_towards
from moodviz.engines.problems.subsets import SumProblem

RELATIVE_ERROR = 5e-10
# A spectrum made for another key is used again only while it has digits to spare, if it
# had any to begin with.
_REUSE_ERROR = 1e-10
# The tail's kernel has a pole at no tilt, so the tilt aims at least this many standard
# deviations below the mean. More would cancel digits near the mean; less needs more nodes.
_LEAD = 2.0
_MOST_SCORES = 200_000
_SMALLEST_SAMPLE = 10
# With a smaller sample it often steps aside, so counting is the better bet where that fits.
SURE_SAMPLE = 15


def applies(problem: SumProblem) -> bool:
    return (
        problem.size >= _SMALLEST_SAMPLE
        and 1 < len(problem.scores) <= _MOST_SCORES
        and problem.scores.dtype != object
    )


@dataclass
class LowerTail:
    """Probabilities of keys up to the mean. Each is None where it cannot be trusted."""

    problem: SumProblem
    effort: Effort = field(default_factory=Effort)
    _spectra: list[tuple[Frequencies, float]] = field(default_factory=list)  # each with its limit

    def probability(self, key: int, cumulative: bool) -> float | None:
        """P(K <= key), or P(K = key). A tail below the range of a float comes back as 0."""
        for known, limit in reversed(self._spectra):
            if known.cumulative == cumulative:
                p, error = known.probability(key)
                if error <= limit:
                    return p
        mean, deviation = float(self.problem.moments[0]), float(self.problem.deviation)
        lowest = self.problem.bounds[0]
        lead = min(_LEAD * deviation, (mean - lowest) / 2) if cumulative else 0.0
        if not self.effort.affords(timings.INVERSION_SCORE * len(self.problem.scores)):
            return None
        tilt = tilt_towards(self.problem, max(min(key, mean - lead), lowest + 0.5))
        tilt.check_mass(self.problem)
        # Chernoff's bound.
        if tilt.slope <= 0 and tilt.log_factor(key) < math.log(SMALLEST_P / 2):
            return 0.0
        spectrum = spectrum_for(tilt, key, cumulative, self.effort)
        if spectrum is None:
            return None
        p, error = spectrum.probability(key)
        self._spectra.append(
            (spectrum, _REUSE_ERROR if 10 * error < _REUSE_ERROR else RELATIVE_ERROR)
        )
        return p if error <= RELATIVE_ERROR else None
