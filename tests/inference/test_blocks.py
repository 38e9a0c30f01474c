"""Friedman's and Page's tests, against brute force, published figures and SciPy."""

import math
from statistics import fmean, pvariance

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from shuffling import COURSE, of_blocks, tails, z_of

from moodviz import (
    InputError,
    TooLargeError,
    block_distribution,
    block_test,
    paired_test,
    read_blocks,
)
from moodviz.exports.report import html_report
from moodviz.inference.analysis import Settings, analyse

HYPNOSIS = COURSE["Friedman: hypnosis (tied)"]["data"]["blocks"]


@pytest.mark.parametrize(("blocks", "treatments"), [(1, 3), (7, 2), (4, 3), (2, 4), (1, 6)])
@pytest.mark.parametrize("levels", [2, 4, 1000])
def test_every_arrangement(blocks, treatments, levels):
    for table in np.random.default_rng(levels).integers(levels, size=(3, blocks, treatments)):
        every, found = of_blocks("friedman", table.tolist()), block_test(table)
        assert (found.statistic, found.method) == (pytest.approx(float(every[0])), "exact")
        assert found.pvalues["two-sided"].count == sum(each >= every[0] for each in every)
        variance = found.problem.moments[1] * found.problem.step**2
        assert variance == pvariance(every)

        every, found = of_blocks("page", table.tolist()), block_test(table, "page")
        assert found.statistic == every[0]
        assert {side: p.value for side, p in found.pvalues.items()} == pytest.approx(tails(every))
        assert found.z == pytest.approx(z_of(every), nan_ok=True)


@pytest.mark.parametrize("name", [name for name in COURSE if name.startswith("Friedman")])
def test_published_examples_of_friedmans_test(name):
    case, table = COURSE[name], COURSE[name]["data"]["blocks"]
    found, usual = block_test(table), stats.friedmanchisquare(*np.transpose(table))
    assert found.pvalue == pytest.approx(case["computed"]["exact_p"], rel=1e-7)
    assert found.statistic == pytest.approx(case["published"]["statistic"], abs=5e-4)
    assert (found.statistic, found.curve_pvalue) == pytest.approx(tuple(usual))
    assert (found.curve, found.effect_size.name) == ("chi-square", "Kendall's W")


@pytest.mark.parametrize("name", [name for name in COURSE if name.startswith("Page")])
def test_published_examples_of_pages_test(name):
    found = block_test(COURSE[name]["data"]["blocks"], "page", "greater")
    assert found.statistic == COURSE[name]["computed"]["L"]
    assert found.pvalue == pytest.approx(COURSE[name]["computed"]["exact_p_greater"], rel=1e-6)


def test_page_without_ties_is_scipys():
    table = np.random.default_rng(0).normal(np.arange(6) / 5, size=(12, 6))
    found = block_test(table, "page", "greater")
    assert found.pvalue == pytest.approx(stats.page_trend_test(table, method="exact").pvalue)
    assert found.curve_pvalue == pytest.approx(
        stats.page_trend_test(table, method="asymptotic").pvalue
    )


@pytest.mark.parametrize(("blocks", "treatments"), [(100, 3), (12, 4), (5, 5)])
def test_blocks_that_all_agree_have_the_least_p_value(blocks, treatments):
    table, orders = np.tile(np.arange(treatments), (blocks, 1)), math.factorial(treatments)
    found = block_test(table)
    assert found.pvalue == pytest.approx(float(orders) ** (1 - blocks), rel=1e-10, abs=0)
    assert found.effect_size.value == pytest.approx(1)
    rising = block_test(table, "page", "greater").pvalue
    assert rising == pytest.approx(float(orders) ** -blocks, rel=1e-10, abs=0)


def test_two_treatments_are_the_sign_test():
    table = np.random.default_rng(1).integers(5, size=(40, 2))
    assert block_test(table).pvalue == pytest.approx(paired_test(*table.T, "sign").pvalue)


@pytest.mark.parametrize("test", ["friedman", "page"])
def test_monte_carlo_and_a_function_agree_with_counting(test):
    table = np.array([[1, 2, 2], [3, 5, 4], [2, 1, 7], [4, 6, 6], [1, 3, 9]])
    side = "greater" if test == "page" else "two-sided"
    exact = block_test(table, test, side).pvalue
    low, high = block_test(table, test, side, "monte-carlo", rng=0).pvalue_interval
    assert low < exact < high

    def own(*columns):
        totals = stats.rankdata(np.transpose(columns), axis=1).sum(axis=0)
        return totals @ (totals if test == "friedman" else [1, 2, 3])

    assert block_test(table[:4], own, "greater").pvalue == pytest.approx(
        block_test(table[:4], test, side).pvalue
    )


def test_beyond_counting_it_says_monte_carlo():
    table = np.random.default_rng(2).normal(size=(12, 9))
    found = block_test(table, method="quick", rng=0)
    assert found.method == "monte-carlo"
    assert found.pvalue == pytest.approx(found.curve_pvalue, abs=0.03)
    with pytest.raises(TooLargeError):
        block_test(table, method="exact")


def test_the_distribution_without_data():
    every, law = of_blocks("friedman", [[1, 2, 3]] * 4), block_distribution(4, 3)
    assert law.support.tolist() == sorted(set(map(float, every)))
    assert (law.mean(), law.var()) == pytest.approx((fmean(every), float(pvariance(every))))
    assert block_distribution(3, 5, "page").at_least(158) == pytest.approx(0.0024924769)


def test_pairwise_tests_are_signed_rank_tests_adjusted_by_holm():
    frame = pd.DataFrame(COURSE["Friedman: pulse rates"]["data"]["blocks"], columns=[*"abc"])
    found = block_test(frame).pairwise()
    assert [each.first + each.second for each in found] == ["ab", "ac", "bc"]
    assert found[0].result.pvalue == found[2].result.pvalue == 2 / 2**7
    assert found[0].holm.value == 3 * 2 / 2**7
    assert found[1].result.pvalue == paired_test(frame.a, frame.c).pvalue


def test_ordered_categories_have_no_differences_to_rank():
    scale = pd.CategoricalDtype(["poor", "fair", "good"], ordered=True)
    words = {"a": ["poor", "fair", "poor"], "b": ["good"] * 3, "c": ["fair", "poor", "good"]}
    found = block_test(pd.DataFrame(words).astype(scale))
    assert found.pvalue == block_test([[1, 3, 2], [2, 3, 1], [1, 3, 3]]).pvalue
    assert {each.result.test for each in found.pairwise()} == {"sign"}


def test_a_block_with_a_missing_value_is_left_out_whole():
    table = [*HYPNOSIS, [1, None, 3, 4, 5]]
    found = block_test(table, nan_policy="omit")
    assert found.pvalue == block_test(HYPNOSIS).pvalue
    assert found.notes == ("Left out 1 block with a missing member.",)
    with pytest.raises(InputError, match="Value 4 of treatment 2 is missing"):
        block_test(table)


def test_blocks_without_any_difference():
    found = block_test([[1, 1, 1], [5, 5, 5]])
    assert (found.statistic, found.pvalue) == (0, 1)
    assert "Every arrangement gives the same" in found.notes[0]


def test_a_frame_with_identifiers_or_in_long_form_is_not_taken_in_silence():
    wide = pd.DataFrame(np.add(HYPNOSIS * 2, 0.5), columns=[*"abcde"])
    wide = wide.assign(id=range(1, 7))
    with pytest.warns(UserWarning, match='"id" seems to number the rows'):
        block_test(wide)
    with pytest.raises(InputError, match="read_blocks"):
        block_test(wide.melt("id"))


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ([[1], [2]], {}, "at least two treatments"),
        ([1, 2, 3], {}, "a row for each block"),
        ([], {}, "a row for each block"),
        ([[1, 2, 3], [4, 5]], {}, "Block 2 has 2 values"),
        ({"a": [1, 2], "b": [3]}, {}, "one length"),
        (HYPNOSIS, {"alternative": "greater"}, "one tail"),
        (HYPNOSIS, {"test": "mood"}, "friedman"),
    ],
)
def test_refusals_name_the_cause(table, options, cause):
    with pytest.raises(InputError, match=cause):
        block_test(table, **options)


def test_too_many_blocks_are_refused_before_any_is_made():
    with pytest.raises(TooLargeError, match="3,000,000,000,000 values"):
        block_distribution(10**12, 3)


def test_series_whose_indexes_disagree_are_not_matched_by_place():
    frame = pd.DataFrame(np.arange(12).reshape(4, 3), list("abcd"), ["low", "mid", "high"])
    columns = {**frame, "high": frame["high"][::-1]}
    with pytest.raises(InputError, match=r'"low".*"high".* which values are blocks'):
        block_test(columns)
    assert block_test(pd.DataFrame(columns)).statistic == 8
    own_labels = {name: column.add_prefix(name) for name, column in frame.items()}
    assert block_test(own_labels).statistic == 8


def test_friedmans_result_outlasts_a_pair_that_cannot_be_compared(command, tmp_path):
    (file := tmp_path / "times.csv").write_text("a,b,c\n1.5,2,7\n3,Inf,Inf\n2,6,9\n4,5,8.5\n")
    status, out, err = command("test", file, "--blocks")
    table = [[1.5, 2, 7], [3, 99, 99], [2, 6, 9], [4, 5, 8.5]]
    assert (status, str(block_test(table)) in out) == (0, True)
    assert '"b" and "c" cannot be compared by themselves. Both are infinite in block 2' in err
    report = html_report(analyse(read_blocks(file), ["friedman"], Settings()))
    assert "There are no pairwise tests" in report


def test_many_large_pairwise_results_keep_no_copies_of_the_data(monkeypatch):
    result = block_test(np.random.default_rng(1).normal(size=(8, 4)))
    whole = result.pairwise()
    monkeypatch.setattr("moodviz.inference.pairwise._MOST_KEPT", 50)
    lean = result.pairwise()
    assert (lean, whole[0].result.pooled.total) == (whole, 8)
    assert {(each.result.pooled, each.result.problem) for each in lean} == {(None, None)}
