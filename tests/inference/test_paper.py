"""Results in the user's own names, and the paragraph for a paper."""

import pickle
import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import moodviz
from moodviz.inference.verdict import verdict
from moodviz.statistics import DESIGNS

WT, KO = [12.1, 14.3, 9.8, 11.5, 13.2, 10.4, 15.0], [18.2, 22.5, 14.9, 19.7, 25.1, 17.3, 21.0]
NAMED = {"names": ("WT", "KO"), "variable": "IL-6 (pg/mL)"}


def test_the_paragraph_has_each_figure_once():
    said = moodviz.two_sample_test(WT, KO, "mann-whitney-u", **NAMED).for_a_paper()
    for name, sample in (("WT", WT), ("KO", KO)):
        low, median, high = np.percentile(sample, [25, 50, 75])
        assert f"{median:g} for {name} (quartiles {low:g} to {high:g}, n = 7)" in said
    gaps = np.sort(np.subtract.outer(WT, KO).ravel())
    interval = f"{gaps[24]:g} pg/mL (95% confidence interval {gaps[8]:g} to {gaps[-9]:g})"
    assert f"Hodges–Lehmann shift (WT − KO) was {interval.replace('-', '−')}" in said
    assert re.findall(r"p = ([\d.]+)", said) == [f"{stats.mannwhitneyu(WT, KO).pvalue:.4g}"]
    assert "(rank-biserial correlation) was −0.96" in said
    assert said.endswith("evidence that IL-6 is higher in KO than in WT.")


@pytest.mark.parametrize("test", ["mann-whitney-u", "median", "mean-difference"])
def test_the_direction_does_not_depend_on_which_is_x(test):
    first = moodviz.two_sample_test(WT, KO, test, names=("WT", "KO"))
    second = moodviz.two_sample_test(KO, WT, test, names=("KO", "WT"))
    assert verdict(first, 0.05) == verdict(second, 0.05)
    assert verdict(first, 0.05) == "Evidence that KO is higher than WT at α = 0.05."


def test_other_designs_speak_in_their_names():
    pairs = moodviz.paired_test(WT, KO, names=("Before (kg)", "After (kg)"), shift=1)
    assert "that Before − After lies below 1" in pairs.for_a_paper()
    related = moodviz.association_test(range(7), sorted(KO)[::-1], names=("Dose", "Gain"))
    assert "Gain falls as Dose rises" in related.for_a_paper()
    groups = [WT, KO, [30, 31, 32]]
    trend = moodviz.k_sample_test(groups, "jonckheere", names=["a", "b", "c"], variable="Yield")
    assert "Yield rises from a to c" in trend.for_a_paper()


@pytest.mark.parametrize(
    ("design", "test"),
    [(name, test) for name, d in DESIGNS.items() for test in d.tests if d.reads != "counts"],
)
def test_every_test_has_a_paragraph_without_letters(design, test):
    result = moodviz.design_test(design, [WT, KO], test, method="quick", rng=0, **NAMED)
    said = pickle.loads(pickle.dumps(result)).for_a_paper()
    assert "12.1 for WT" in said
    assert not re.search(r"\b[xy]\b", said)


def test_ratings_are_reported_as_their_words():
    levels = ["none", "mild", "severe"]
    x, y = (pd.Categorical(levels[:2] + [each] * 5, levels, ordered=True) for each in levels[::2])
    said = moodviz.two_sample_test(x, y, "wilcoxon", names=("a", "b")).for_a_paper()
    assert ("none for a" in said, "severe for b" in said, "shift" in said) == (True, True, False)


@pytest.mark.parametrize("names", ["ab", ["a"], {"a", "b"}])
def test_names_that_do_not_fit_are_refused(names):
    with pytest.raises(moodviz.InputError, match="one for each sample"):
        moodviz.two_sample_test(WT, KO, names=names)


def test_identical_pairs_are_not_blamed_on_their_number():
    assert "every difference is 0" in verdict(moodviz.paired_test(WT, WT), 0.05)
    assert "same value for every" in verdict(moodviz.block_test(np.c_[WT, WT, WT]), 0.05)
