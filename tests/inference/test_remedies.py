"""The tests of spread that allow for a shift, and the false alarms of each remedy on offer."""

import json
import math
from fractions import Fraction
from statistics import median

import numpy as np
import pytest
from reference import SAMPLES, every_dealt, every_statistic, example, pvalues, upper_tail
from scipy import stats

import moodviz
from moodviz import k_sample_test, two_sample_test
from scripts.centring import POPULATIONS, false_alarms

X, Y, Z = [10.8, 11.1, 10.4, 10.1, 11.3, 9.2], [20.8, 20.5, 21, 20.9, 20.8], [3.1, 3.4, 2.2]
SYMMETRIC = ["Normal", "Heavy-tailed"]


def distances(sample):
    exact = [Fraction(str(value)) for value in sample]
    return [float(abs(value - median(exact))) for value in exact]


def skew_notes(result):
    return [note for note in result.notes if "skewed" in note]


def test_brown_forsythe_is_the_mean_difference_of_the_distances():
    every = every_statistic("mean-difference", distances(X), distances(Y))
    result = two_sample_test(X, Y, "brown-forsythe")
    assert result.statistic == pytest.approx(every[0])
    found = {side: p.value for side, p in result.pvalues.items()}
    assert found == pytest.approx(pvalues("mean-difference", every, "double"))
    assert "approximate" in str(result)


def test_brown_forsythe_for_groups_orders_arrangements_as_scipys_f_does():
    groups = [X[:4], Y[:3], Z]
    result = k_sample_test(groups, "brown-forsythe")
    every = every_dealt("mean-difference", [distances(each) for each in groups])
    assert (result.statistic, result.pvalue) == pytest.approx((every[0], upper_tail(every)))
    q, total = result.statistic, 10
    assert q / (total - 1 - q) * (total - 3) / 2 == pytest.approx(stats.levene(*groups).statistic)
    assert result.pairwise()[0].result == two_sample_test(*groups[:2], "brown-forsythe")


@pytest.mark.parametrize("ties", ["midrank", "average-scores"])
def test_fligner_killeen_has_scipys_statistic(ties):
    groups = [*example("ramsay"), [95, 99, 104, 120, 101]]
    many = k_sample_test(groups, "fligner-killeen", ties, method="normal")
    assert (many.statistic, many.pvalue) == pytest.approx(tuple(stats.fligner(*groups)))
    two = two_sample_test(*groups[:2], "fligner-killeen", ties=ties)
    assert (two.z**2, two.normal_pvalue) == pytest.approx(tuple(stats.fligner(*groups[:2])))


def test_fligner_killeen_counts_every_arrangement_of_its_scores():
    ranks = stats.rankdata(distances(X) + distances(Y))
    scores = stats.norm.ppf(0.5 + ranks / 24)
    theirs = stats.permutation_test((scores[:6], scores[6:]), lambda a, b: a.sum())
    ours = two_sample_test(X, Y, "fligner-killeen")
    assert (ours.statistic, ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue))


@pytest.mark.parametrize("test", ["brown-forsythe", "fligner-killeen"])
def test_a_shift_changes_nothing_and_there_is_no_table_without_data(test):
    assert two_sample_test(range(1, 11), range(11, 21), test).pvalue == 1
    assert two_sample_test(np.add(X, 100).round(1), Y, test) == two_sample_test(X, Y, test)
    many = moodviz.two_sample_tests([X, X], [Y, Y], test)
    assert many.pvalue.tolist() == [two_sample_test(X, Y, test).pvalue] * 2
    with pytest.raises(moodviz.InputError, match="no null distribution without data"):
        moodviz.critical_values(5, 5, test=test)


def test_skew_is_mentioned_wherever_a_centre_is_estimated():
    x, y = example("ramsay")
    for found in (
        two_sample_test(x, y, center="median"),
        two_sample_test(x, y, "fligner-killeen"),
        two_sample_test(x, y, "brown-forsythe"),
        k_sample_test([x, y, x], "mood", center="median", method="normal"),
        moodviz.estimate(x, y),
        moodviz.estimate(x, y, center="median"),
    ):
        assert skew_notes(found)
    assert skew_notes(two_sample_test(x, y)) == skew_notes(moodviz.estimate(x, y, center=105)) == []


def test_the_library_and_the_command_say_that_a_shift_distorts_a_test_of_spread(command):
    low, high = np.arange(1.0, 11), np.arange(11.0, 21)
    note = two_sample_test(low, high, "david").warning
    assert note.startswith("It seems the locations differ: x is the larger in 0% of all pairs.")
    assert two_sample_test(low, high, "wilcoxon").warning is None
    assert "cannot be trusted" in moodviz.estimate(low, high).notes[-1]
    many = moodviz.two_sample_tests([low, low + 9.5, low], high, "ansari-bradley")
    assert many.notes == {note: (0, 2)}
    _, out, _ = command("test", SAMPLES / "plants.csv", "--all-groups", "--json")
    results = json.loads(out)["results"]
    assert results[0]["cautions"] == []
    assert results[1]["cautions"][0].startswith(
        "It seems the locations differ: the groups explain 28%"
    )


def test_the_command_says_when_no_result_could_reject(command, tmp_path):
    (tmp_path / "few.csv").write_text("a,b\n1,11\n2,12\n3,13\n")
    assert "too small for this test to reject" in command("test", tmp_path / "few.csv")[1]


def at_most(size, replicates):
    """That size, and three standard errors of a simulation."""
    return size + 3 * math.sqrt(size * (1 - size) / replicates)


@pytest.mark.parametrize("population", POPULATIONS)
@pytest.mark.parametrize("sizes", [(10, 10), (50, 50), (15, 15, 15)])
def test_brown_forsythe_keeps_near_alpha_on_every_population(population, sizes):
    found = false_alarms("brown-forsythe", POPULATIONS[population], sizes, 400)
    assert 0.01 < found < at_most(0.06, 400)


@pytest.mark.parametrize("population", POPULATIONS)
@pytest.mark.parametrize("sizes", [(50, 50), (30, 30, 30)])
def test_centring_keeps_near_alpha_only_on_symmetric_data(population, sizes):
    found = false_alarms("mood", POPULATIONS[population], sizes, 300)
    assert (0.01 < found < at_most(0.05, 300)) if population in SYMMETRIC else found > 0.2


@pytest.mark.parametrize("population", POPULATIONS)
@pytest.mark.parametrize("test", ["lepage", "cucconi"])
def test_the_joint_tests_keep_to_alpha_and_see_a_shift(population, test):
    rng, draw = np.random.default_rng(0), POPULATIONS[population]
    same, shifted = (
        np.mean(
            [
                two_sample_test(draw(rng, 7) + by, draw(rng, 7), test).pvalue <= 0.05
                for _ in range(200)
            ]
        )
        for by in (0, 5)
    )
    assert same < at_most(0.05, 200) < 0.7 < shifted
