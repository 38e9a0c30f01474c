"""An interval by hand, against SciPy's distributions and the interval that is reported."""

import numpy as np
import pytest
from scipy import stats

import moodviz

X, Y = np.random.default_rng(3).normal(size=(2, 9)).round(4)
FUNCTIONS = {
    "shift": lambda **more: moodviz.estimate(X, Y, "wilcoxon", **more),
    "walsh": lambda **more: moodviz.paired_estimate(X, Y, **more),
    "median": lambda **more: moodviz.paired_estimate(X, Y, "sign", **more),
    "slope": lambda **more: moodviz.association_estimate(X, Y, **more),
}


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("kind", FUNCTIONS)
def test_without_ties_counting_in_gives_the_reported_interval(kind, alternative):
    found = FUNCTIONS[kind](alternative=alternative)
    steps = found.working()
    assert steps[-1].title == "The confidence attained"
    assert "Allowing for them" not in str(steps)
    assert float(steps[1].text.split()[-1][:-1].replace("−", "-")) == pytest.approx(found.value)


def test_the_confidence_attained_is_that_of_the_null_distribution():
    def attained(kind):
        return float(FUNCTIONS[kind]().working()[-1].equations[0].split()[-1])

    assert attained("median") == pytest.approx(1 - 2 * stats.binom.cdf(1, 9, 0.5), abs=1e-5)
    p = stats.mannwhitneyu([*range(7), 17.5, 30], range(10, 19), method="exact")
    assert (p.statistic, attained("shift")) == (17, pytest.approx(1 - p.pvalue, abs=1e-5))


def test_other_intervals_and_tiny_samples_say_how_they_were_found():
    assert "does not reject" in str(moodviz.estimate(X, Y, "mood").working())
    assert "too few" in str(moodviz.estimate([1, 2], [3, 5], "wilcoxon").working())
