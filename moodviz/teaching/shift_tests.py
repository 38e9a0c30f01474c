"""The tests of location whose power is compared, each deciding many samples at once."""

from dataclasses import dataclass

import numpy as np

from moodviz.basics.arrays import Bools, Floats
from moodviz.basics.cache import cached
from moodviz.basics.options import Alternative, LookupMethod
from moodviz.distribution.adequacy import per_tail, sides
from moodviz.samples.pooled import Pooled
from moodviz.statistics import MEDIAN, PAIRS, TWO_SAMPLES, VAN_DER_WAERDEN, WILCOXON, Sizes
from moodviz.statistics.designs.pairs import SIGN, SIGNED_RANK
from moodviz.statistics.scoring import Scored, sum_of_signed, whole_scores
from moodviz.teaching.regions import Region, exact_region

NORMAL_SCORES = "normal-scores"
DESIGNS = (TWO_SAMPLES, PAIRS)
# In the same order for both designs, so that counterparts get the same colour.
_OF_TWO_SAMPLES = {
    WILCOXON.name: "Wilcoxon rank-sum",
    MEDIAN.name: "Mood's median",
    VAN_DER_WAERDEN.name: "Normal scores",
}
_OF_PAIRS = {
    SIGNED_RANK.name: "Wilcoxon signed-rank",
    SIGN.name: "Sign",
    NORMAL_SCORES: "Normal scores",
}


@dataclass(frozen=True)
class RankTest:
    label: str
    scored: Scored
    region: Region
    needs_symmetry: bool  # whether its null hypothesis says more than that the median is 0

    def rejects(self, marked: Bools) -> Bools:
        """Each row is from `by_rank`."""
        return self.region.rejects(self.scored.keys(marked))


def _signed_normal_scores(untied: Pooled) -> Scored:
    """The sum, over the positive differences, of Φ⁻¹(1/2 + r/(2(n + 1)))."""
    from scipy.special import ndtri  # slow to import, and most requests do without

    real = ndtri(0.5 + untied.midranks / (2 * (untied.total + 1)))
    whole = whole_scores(real, untied.total, sums_can_tie=False)
    return sum_of_signed(whole.numbers, untied, whole.unit)


@cached
def rank_tests(
    sizes: Sizes, alpha: float, alternative: Alternative, method: LookupMethod
) -> tuple[RankTest, ...]:
    """Wilcoxon's, the sign or median test, and normal scores. One size means so many pairs."""
    design, labels = (PAIRS, _OF_PAIRS) if len(sizes) == 1 else (TWO_SAMPLES, _OF_TWO_SAMPLES)
    untied, level = design.untied(sizes), per_tail(alpha, alternative)
    tests = []
    for name, label in labels.items():
        if name == NORMAL_SCORES:
            scored, used = _signed_normal_scores(untied), sides(SIGNED_RANK, alternative)
        else:
            scored, used = design.tests[name].scored(untied), sides(design.tests[name], alternative)
        region = exact_region(name, scored.problem, level, used, method)
        tests.append(RankTest(label, scored, region, name in (SIGNED_RANK.name, NORMAL_SCORES)))
    return tuple(tests)


def by_rank(x: Floats, y: Floats | None) -> Bools:
    """For each row, which ranks belong to x; without y, which belong to positive differences."""
    if y is None:
        return np.asarray(np.take_along_axis(x > 0, np.argsort(abs(x), axis=1), axis=1))
    return np.asarray(np.argsort(np.hstack([x, y]), axis=1) < x.shape[1])


def t_rejects(
    x: Floats, y: Floats | None, shifts: Floats, alpha: float, alternative: Alternative
) -> Bools:
    """Student's t, pooled or of one sample: a row for each shift of x, a column for each sample."""
    from scipy.special import stdtrit

    samples = [x] if y is None else [x, y]
    sizes = [sample.shape[1] for sample in samples]
    freedom = sum(sizes) - len(sizes)
    variance = sum(sample.shape[1] * sample.var(axis=1) for sample in samples) / freedom
    error = np.sqrt(variance * sum(1 / size for size in sizes))
    excess = shifts[:, np.newaxis] + x.mean(axis=1) - (0 if y is None else y.mean(axis=1))
    excess = {"two-sided": abs(excess), "greater": excess, "less": -excess}[alternative]
    return np.asarray(excess > -stdtrit(freedom, per_tail(alpha, alternative)) * error)
